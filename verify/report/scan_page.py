"""A scan as one HTML page that needs no server, no network and no JavaScript."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

from markupsafe import Markup

from verify.errors import InputError
from verify.judging.results import Result
from verify.language.problem import read_givens
from verify.language.recursion import deep_recursion
from verify.language.tree import Given
from verify.report.html import page_environment
from verify.report.lettering import names_as_in
from verify.report.paper_math import paper_math
from verify.scan.inputs.sources import Message
from verify.scan.reading import Shown, Written
from verify.scan.scanner import Scan, Step
from verify.scan.settling.statuses import Use

# The gravest first: a display takes the colour of its gravest step.
MEANINGS = {
    "suspect": "refuted, and true after one edit",
    "needs-context": "not settled by what the scan could read",
    "unread": "its notation was not understood",
    "holds": "proved under the givens shown",
}


@dataclass(frozen=True)
class Entry:
    """A display with its steps."""

    number: int
    shown: Shown
    steps: list[Step]
    new_headings: list[tuple[int, str]]  # those that open just before it, each with its depth

    @property
    def counts(self) -> dict[str, int]:
        counts = Counter[str](step.outcome.status for step in self.steps)
        return {status: counts[status] for status in MEANINGS if counts[status]}

    @property
    def lines(self) -> range:
        own = [step.written.line for step in self.steps if step.written.file == self.shown.file]
        return range(self.shown.line, max([self.shown.line, *own]) + 1)


@deep_recursion
def scan_html(scan: Scan) -> str:
    entries = list(_entries(scan))
    environment = page_environment()
    environment.filters["paper_math"] = paper_math
    environment.globals["place"] = partial(_place, _common_folder(scan))
    environment.globals |= {"MEANINGS": MEANINGS, "in_names_of": _in_names_of, "parsed": _parsed}
    return environment.get_template("scan.html").render(
        scan=scan,
        title=PurePath(scan.paper).name or scan.paper,
        entries=entries,
        suspects=[step for step in scan.steps if step.outcome.status == "suspect"],
        display_at={(entry.shown.file, line): entry.number for entry in entries for line in entry.lines},
    )


def _common_folder(scan: Scan) -> str:
    """It is left out of each place: a page is sent on, and its reader has the paper somewhere else."""
    start = os.path.commonprefix([shown.file for shown in scan.displays])
    return start[: max(start.rfind("/"), start.rfind(os.sep)) + 1]


def _place(folder: str, thing: Written | Shown | Use | Message) -> str:
    return f"{thing.file.removeprefix(folder)}:{thing.line}"


def _entries(scan: Scan) -> Iterator[Entry]:
    steps: list[list[Step]] = [[] for _ in scan.displays]
    for step in scan.steps:
        steps[step.written.display].append(step)
    before: tuple[str, ...] = ()
    for index, shown in enumerate(scan.displays):
        path = shown.headings
        opened = [
            (depth, heading) for depth, heading in enumerate(path) if path[: depth + 1] != before[: depth + 1]
        ]
        if path and path != before and not opened:  # back in the section, after a lemma
            opened = [(len(path) - 1, f"{path[-1]}, continued")]
        yield Entry(index + 1, shown, steps[index], opened)
        before = path


def _in_names_of(result: Result | None, caller: Callable[[], Markup]) -> Markup:
    """A letter may be a sequence in one step and a function in the next."""
    with names_as_in([result.problem] if result else []):
        return caller()


def _parsed(text: str, result: Result | None) -> Given | None:
    try:
        found = read_givens(text, result.problem.givens if result else ())
    except InputError:
        return None
    return found[0] if len(found) == 1 else None
