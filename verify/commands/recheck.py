"""`verify recheck`: the kernel alone, on certificates from anywhere. It needs only SymPy and mpmath."""

from __future__ import annotations

import argparse
import json
import os
import stat
import sys
from dataclasses import asdict, dataclass, replace

from verify.kernel.certificates import MAX_BYTES, parsed
from verify.kernel.refusals import NotACertificate, Rejected
from verify.kernel.replay import replay
from verify.language.printer import show
from verify.report.layout import Page, printable

# Worst first: of several files, the worst decides.
_EXIT_CODES = {"not a certificate": 2, "rejected": 1, "accepted in part": 3, "accepted": 0}


@dataclass(frozen=True)
class _Outcome:
    file: str
    outcome: str
    reason: str = ""
    verdict: str = ""  # what an accepted certificate shows: proved, or refuted
    statement: str = ""  # as the kernel read it
    given: tuple[str, ...] = ()
    defaults: tuple[str, ...] = ()
    holes: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    cited: tuple[str, ...] = ()


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "exit: 0 accepted, 1 rejected, 2 not a certificate, "
        "3 accepted but for holes, side conditions or cited lemmas"
    )
    parser.add_argument("files", nargs="+", metavar="FILE.json", help="as `verify export` writes them")
    parser.add_argument("--json", action="store_true", help="print one JSON value and nothing else")


def execute(options: argparse.Namespace) -> int:
    outcomes = [*map(_rechecked, options.files)]
    if options.json:
        print(json.dumps({"format": 1, "certificates": [*map(asdict, outcomes)]}, indent=2))
    else:
        for outcome in outcomes:
            _print(outcome)
    return next(code for name, code in _EXIT_CODES.items() if any(o.outcome == name for o in outcomes))


def _rechecked(path: str) -> _Outcome:
    try:
        accepted = replay(parsed(_read(path)))
    except NotACertificate as error:
        return _Outcome(path, "not a certificate", str(error))
    except Rejected as error:
        return _Outcome(path, "rejected", str(error))
    problem = accepted.claim.problem
    cited = [
        f"{part.id}: {part.statement}" + "".join(f"; {text}" for text in part.given)
        for part in accepted.cited
    ]
    outcome = _Outcome(
        path, "accepted", "", "proved", show(problem.statement), tuple(map(show, problem.givens))
    )
    outcome = replace(outcome, defaults=problem.defaults, holes=tuple(accepted.holes))
    outcome = replace(outcome, needs=tuple(accepted.needs), cited=tuple(cited))
    return (
        replace(outcome, outcome="accepted in part") if outcome.holes or outcome.needs or cited else outcome
    )


def _read(path: str) -> bytes:
    try:
        if stat.S_ISDIR(os.stat(path).st_mode):
            raise NotACertificate("it is a folder")
        with open(path, "rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise NotACertificate(f"it cannot be read: {getattr(error, 'strerror', error)}") from None


def _print(outcome: _Outcome) -> None:
    if outcome.outcome == "not a certificate":
        return print(
            printable(f"error: {outcome.file}: not a certificate: {outcome.reason}"), file=sys.stderr
        )
    page = Page(sys.stdout)
    page.paragraph(f"{outcome.file}: {outcome.outcome}", style="bold")
    page.field("at", outcome.reason)
    page.field("refutes" if outcome.verdict == "refuted" else "proves", outcome.statement)
    page.field("given", ";  ".join(outcome.given))
    page.field("assumed", ", ".join(outcome.defaults))
    page.field("holes", *outcome.holes)
    page.field("needs", *outcome.needs)
    page.field("cites", *outcome.cited)
    page.print()
