"""`verify sweep`: both sides of a claim on a grid. Rows are passed on as they come, so memory stays flat."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from math import prod

from verify.commands.options import add_id, add_json, add_paths, audit_of, count
from verify.errors import InputError
from verify.judging.runner import problem_of
from verify.language.printer import show
from verify.numeric.evidence import Row
from verify.numeric.grid import parse_range, sweep
from verify.report.layout import erase_bar, progress_bar
from verify.report.margins import Margins
from verify.report.pictures import FORMATS, Picture
from verify.report.rows import csv_rows, json_rows, text_rows
from verify.report.saving import format_of


def configure(parser: argparse.ArgumentParser) -> None:
    add_id(parser)
    add_paths(parser)
    about = "n=2..50, c=0.1..0.9:0.1 or c=0.5,1-1e-12; may be repeated. Other names get seeded values"
    parser.add_argument("--over", action="append", default=[], metavar="NAME=VALUES", help=about)
    parser.add_argument("--digits", type=count, default=50, help="significant digits (default: 50)")
    about = "auto, the default, takes mpmath while that is quick and Arb beyond"
    parser.add_argument("--arithmetic", choices=["auto", "mpmath", "arb"], default="auto", help=about)
    parser.add_argument("--csv", metavar="FILE", help="write the rows to this file instead of the terminal")
    about = "draw the margin over one or two names, in a .png, .svg or .pdf file"
    parser.add_argument("--plot", metavar="FILE", help=about)
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    claim = audit_of(options).claim(options.id)
    problem, over = problem_of(claim), _ranges(options.over)
    problem.refuse_unknowns("evaluated on a grid")
    numbers = [variable.name for variable in problem.variables if not variable.shape]
    if numbers and not over:
        raise InputError(f"say what to sweep, as in --over {numbers[0]}=2..10; it has {', '.join(numbers)}")
    rows = sweep(problem, over, digits=options.digits, arithmetic=options.arithmetic)
    margins = Margins(over) if options.plot is not None and format_of(options.plot, FORMATS) else None
    total, failed = prod(map(len, over.values())), False
    with ExitStack() as stack:
        outputs: list[Callable[[Row], None]] = []
        if options.csv:
            outputs.append(stack.enter_context(csv_rows(options.csv, problem)))
        if options.json:
            outputs.append(stack.enter_context(json_rows(claim.id, options.digits)))
        else:
            outputs.append(stack.enter_context(text_rows(problem, over, options.digits, each=not outputs)))
        outputs += [margins.add] if margins else []
        scrolling = sys.stdout.isatty() and (options.json or not options.csv)
        progress = stack.enter_context(progress_bar("sweeping", under_output=scrolling))
        for done, row in enumerate(rows, 1):
            if scrolling:
                erase_bar()
            for output in outputs:
                output(row)
            failed |= row.holds is False
            progress(done, total)
    if margins:
        Picture(lambda axes: margins.draw(axes, show(problem.statement))).save(options.plot)
    return int(failed and claim.expect != "refuted")


def _ranges(texts: list[str]) -> dict[str, Sequence[str]]:
    over: dict[str, Sequence[str]] = {}
    for text in texts:
        name, values = parse_range(text)
        if over.setdefault(name, values) is not values:
            raise InputError(f"{name} is given two ranges; join them with a comma", text)
    return over
