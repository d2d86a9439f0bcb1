"""`verify check`: judge one statement."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace

from verify.commands.options import (
    add_full,
    add_json,
    add_judging,
    add_rechecked,
    as_asked,
    print_answer,
    raise_bugs,
)
from verify.judging.results import Result
from verify.judging.runner import judge_claims, with_fix
from verify.report.claim_text import write_result
from verify.report.exporting import FORMATS, NothingToExport, exported
from verify.report.json_output import results_json
from verify.report.saving import format_of, save
from verify.scripts.claims import Claim

_EXIT_CODES = {"proved": 0, "refuted": 1, "conditional": 3, "checked": 3, "undecided": 3}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "exit: 0 proved, 1 refuted, 2 bad input, 3 conditional, checked or undecided, 4 a bug"
    parser.add_argument("statement", metavar="STATEMENT", help="put -- before one that starts with a minus")
    about = "a hypothesis, declaration or definition; may be repeated"
    parser.add_argument("--given", action="append", default=[], metavar="TEXT", help=about)
    add_json(parser)
    add_full(parser)
    add_rechecked(parser)
    about = "also write the certificate (.json), or the derivation in plain SymPy (.py, .ipynb)"
    parser.add_argument("--export", metavar="FILE", help=about)
    add_judging(parser)


def execute(options: argparse.Namespace) -> int:
    kind = format_of(options.export, FORMATS) if options.export is not None else None
    claim = Claim(Result.ANONYMOUS, options.statement, tuple(options.given))
    result = with_fix(judge_claims([claim], timeout=options.timeout)[claim.id], timeout=options.timeout)
    result = as_asked(replace(result, must_be_rechecked=options.rechecked), options)
    print_answer(options, lambda: results_json([result]), lambda page: write_result(page, result))
    raise_bugs([result])
    if kind:
        try:
            save(options.export, exported(result, kind))
        except NothingToExport as error:
            print(f"{options.export} is not written: {error}", file=sys.stderr)
    return _EXIT_CODES["conditional" if result.falls_short else result.verdict]
