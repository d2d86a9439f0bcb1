"""`verify recheck`: the kernel alone, on certificates from anywhere. It needs only SymPy and mpmath."""

from __future__ import annotations

import argparse
import gzip
import io
import json
import os
import signal
import stat
import sys
import threading
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from importlib import import_module

from verify.judging.results import point_text
from verify.kernel.certificates import MAX_BYTES, Part, parsed
from verify.kernel.refusals import Meter, NotACertificate, Rejected
from verify.kernel.replay import Replayed, replay, replay_part
from verify.language.printer import show
from verify.language.problem import Problem
from verify.numeric.evidence import PointText
from verify.report.layout import Page, printable

MAX_SECONDS = 30  # for one file
_GZIP_MARK = b"\x1f\x8b"
_GROUND_TYPES = "SYMPY_GROUND_TYPES"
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
    counterexample: PointText | None = None
    holes: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    cited: tuple[str, ...] = ()


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "exit: 0 accepted, 1 rejected, 2 not a certificate, "
        "3 accepted but for holes, side conditions or cited lemmas"
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILE.json", help="as `verify export` writes them, or gzipped"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON value and nothing else")


def execute(options: argparse.Namespace) -> int:
    _load_plain_sympy()
    memory = _Memory()
    outcomes = [_rechecked(path, memory) for path in options.files]
    if options.json:
        print(json.dumps({"format": 1, "certificates": [*map(asdict, outcomes)]}, indent=2))
    else:
        for outcome in outcomes:
            _print(outcome)
    return next(code for name, code in _EXIT_CODES.items() if any(o.outcome == name for o in outcomes))


def _load_plain_sympy() -> None:
    """SymPy would compute with FLINT where that is installed. The search does, so the kernel should not."""
    if _GROUND_TYPES not in os.environ:
        os.environ[_GROUND_TYPES] = "python"
        import_module("sympy")
        del os.environ[_GROUND_TYPES]


class _TimeIsUp(BaseException):
    """Not an Exception, so that nothing in between takes it for its own."""


@contextmanager
def _backstop() -> Iterator[None]:
    """The kernel counts its work, but not all that reading a statement can cost."""

    def stop(*_: object) -> None:
        raise _TimeIsUp

    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return
    earlier = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, MAX_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, earlier)


class _Memory:
    """Certificates of one audit repeat its lemmas. A proof counts as the same only beside the very same lemmas."""

    def __init__(self) -> None:
        self.known: dict[str, tuple[Replayed, dict[str, Problem], int]] = {}

    def replay_part(self, part: Part, lemmas: Mapping[str, Problem], meter: Meter) -> Replayed:
        if known := self.known.get(text := json.dumps(vars(part))):
            proof, used, work = known
            if all(lemmas.get(name) is problem for name, problem in used.items()):
                meter.spend(work)  # so that a file has the same fate alone
                return proof
        before, proof = meter.left, replay_part(part, lemmas, meter)
        names = (str(line.witness["name"]) for line in proof.lines if line.kind == "lemma")
        self.known[text] = proof, {name: lemmas[name] for name in names}, before - meter.left
        return proof


def _rechecked(path: str, memory: _Memory) -> _Outcome:
    try:
        with _backstop():
            accepted = replay(parsed(_read(path)), memory.replay_part)
    except _TimeIsUp:
        return _Outcome(path, "rejected", f"it takes more than the limit of {MAX_SECONDS} s of the processor")
    except NotACertificate as error:
        return _Outcome(path, "not a certificate", str(error))
    except Rejected as error:
        return _Outcome(path, "rejected", str(error))
    problem, part = accepted.claim.problem, accepted.claim.part
    return _Outcome(
        path,
        "accepted in part" if accepted.holes or accepted.needs or accepted.cited else "accepted",
        verdict="refuted" if part.refutes else "proved",
        statement=show(problem.statement),
        given=tuple(map(show, problem.givens)),
        defaults=problem.defaults,
        counterexample=part.steps[-1]["witness"]["point"] if part.refutes else None,
        holes=tuple(accepted.holes),
        needs=tuple(accepted.needs),
        cited=tuple("; ".join((f"{lemma.id}: {lemma.statement}", *lemma.given)) for lemma in accepted.cited),
    )


def _read(path: str) -> bytes:
    try:
        if stat.S_ISDIR(os.stat(path).st_mode):
            raise NotACertificate("it is a folder")
        with open(path, "rb") as file:
            content = file.read(MAX_BYTES + 1)
        if content.startswith(_GZIP_MARK):  # as a report offers a long one
            return gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        return content
    except (OSError, ValueError, EOFError, zlib.error) as error:
        raise NotACertificate(f"it cannot be read: {getattr(error, 'strerror', None) or error}") from None


def _print(outcome: _Outcome) -> None:
    if outcome.outcome == "not a certificate":
        return print(
            printable(f"error: {outcome.file}: not a certificate: {outcome.reason}"), file=sys.stderr
        )
    page = Page(sys.stdout)
    page.paragraph(f"{outcome.file}: {outcome.outcome}", style="bold")
    page.field("cause", outcome.reason)
    page.field("refutes" if outcome.verdict == "refuted" else "claim", outcome.statement)
    page.field("given", ";  ".join(outcome.given))
    page.field("assumed", ", ".join(outcome.defaults))
    page.field("at", point_text(outcome.counterexample or {}))
    page.field("holes", *outcome.holes)
    page.field("needs", *outcome.needs)
    page.field("cites", *outcome.cited)
    page.print()
