"""The options that commands share, and what they do."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from verify.errors import InputError, ToolkitBug
from verify.judging.results import TIMEOUT, Result, Run
from verify.report.layout import Page, progress_bar
from verify.scripts.folders import Folder, short_path
from verify.scripts.loading import Audit, gather, load


def add_id(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="a claim's id, as `verify run` lists it")


def add_paths(parser: argparse.ArgumentParser) -> None:
    about = "proof scripts, or folders of them (default: the bundled audit)"
    parser.add_argument("paths", nargs="*", default=[], metavar="PATH", help=about)


def add_judging(parser: argparse.ArgumentParser) -> None:
    about = "cut a claim off after this long (default: %(default)g)"
    parser.add_argument("--timeout", type=seconds, default=TIMEOUT, metavar="SECONDS", help=about)
    parser.add_argument("--jobs", type=count, metavar="N", help="workers (default: one a core)")


def add_rechecked(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rechecked", action="store_true", help="count a proof with a hole as not proved")


def add_full(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--full", action="store_true", help="every step of the proof, not only the idea")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON value and nothing else")


def seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a positive number of seconds, found {text!r}")


def count(text: str) -> int:
    if not text.isdecimal() or len(text) > 9 or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a positive integer, found {text!r}")
    return int(text)


def audit_of(options: argparse.Namespace) -> Audit:
    """The scripts that the paths name, or the script that is running itself."""
    if options.script is None:
        return load(options.paths)
    if options.paths:
        raise InputError("a script that runs itself takes no path; use `verify run`", options.paths[0])
    file = options.script.get("__file__", "")
    folder = Path(file).resolve().parent if file else Path.cwd()
    return gather([(Folder(folder), options.script)], (short_path(file),) if file else ())


def judged(audit: Audit, options: argparse.Namespace) -> Run:
    from verify.judging.runner import run_audit

    with progress_bar("judging") as progress:
        run = run_audit(audit, timeout=options.timeout, jobs=options.jobs, progress=progress)
    return run.requiring_rechecks() if getattr(options, "rechecked", False) else run


def as_asked(result: Result, options: argparse.Namespace) -> Result:
    return replace(result, steps=result.full_steps) if options.full else result


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def print_answer(
    options: argparse.Namespace, as_json: Callable[[], object], write: Callable[[Page], None]
) -> None:
    if options.json:
        print_json(as_json())
    else:
        write(page := Page(sys.stdout))
        page.print()


def exit_code(run: Run) -> int:
    """0 if all came out as expected, or else 1. A bug is raised, so print the results first."""
    raise_bugs((*run.results, *run.support))
    return int(bool(run.unexpected))


def raise_bugs(results: Iterable[Result]) -> None:
    if bugs := [f"{result.id}: {result.bug}" for result in results if result.bug]:
        raise ToolkitBug("\n".join(bugs))
