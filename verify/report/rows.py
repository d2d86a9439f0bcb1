"""The rows of a sweep as text, CSV or JSON. Each output is a context that gives a function of one row."""

from __future__ import annotations

import csv
import json
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace

from verify.errors import InputError
from verify.judging.results import point_text, value_text
from verify.language.printer import show
from verify.language.problem import Problem
from verify.numeric.evidence import Row
from verify.report.claim_text import counted
from verify.report.json_output import FORMAT
from verify.report.layout import Page, padded

Output = Iterator[Callable[[Row], None]]
_HOLDS = {True: "yes", False: "NO", None: "-"}
_NAME_ROOM = 6


@contextmanager
def text_rows(problem: Problem, over: Mapping[str, Sequence[str]], digits: int, *, each: bool) -> Output:
    """A line for `each` row, or else only the summary."""
    names = [*over, *(v.name for v in problem.variables if not v.shape and v.name not in over)]
    rooms = [max(_NAME_ROOM, len(n), *(len(value) for value in over.get(n, [])[-100:])) for n in names]
    rooms += [len("holds"), len("-1.23e-100"), len("mpmath"), digits + 3]
    tally: Counter[bool | None] = Counter()
    arithmetics: Counter[str] = Counter()
    tightest: list[Row] = []

    def line(*cells: str) -> None:
        if each:
            print("  ".join([*map(padded, cells, rooms), *cells[len(rooms) :]]).rstrip(), flush=True)

    def write(row: Row) -> None:
        point = row.point | as_typed(over, tally.total())
        tally[row.holds] += 1
        arithmetics.update([row.arithmetic] * bool(row.arithmetic))
        if row.margin is not None:
            tightest[:] = [min([*tightest, replace(row, point=point)], key=lambda found: found.margin or 0)]
        values = (value_text(point.get(name, "")) for name in names)
        margin = "" if row.margin is None else f"{row.margin:.3g}"
        line(
            *values, _HOLDS[row.holds], margin, row.arithmetic, *filter(None, (row.left, row.right, row.note))
        )

    page = Page(sys.stdout)
    page.heading(show(problem.statement))
    if drawn := [variable.name for variable in problem.variables if variable.name not in over]:
        page.paragraph(f"Seeded values that meet the givens are drawn for {', '.join(drawn)}.", style="dim")
    page.print()
    line(*names, "holds", "margin", "by", "left", "right")
    yield write
    parts = [f"holds at {tally[True]:,}", f"fails at {tally[False]:,}"]
    parts += [f"no answer at {tally[None]:,}"] * bool(tally[None])
    summary = f"{counted(tally.total(), 'point')} at {digits} digits: {', '.join(parts)}"
    if arithmetics:
        summary += "; " + ", ".join(f"{count:,} by {name}" for name, count in arithmetics.items())
    page = Page(sys.stdout)
    if tightest and tightest[0].margin:
        place = point_text({name: tightest[0].point[name] for name in over})
        page.paragraph(f"least margin {tightest[0].margin:.3g}" + f", at {place}" * bool(place))
    page.paragraph(summary, style="bold")
    page.print()


def as_typed(over: Mapping[str, Sequence[str]], row_number: int) -> dict[str, str]:
    """A row's values as the user wrote them: `1-1e-12` reads better than its fraction."""
    typed = {}
    for name in reversed(list(over)):
        row_number, place = divmod(row_number, len(over[name]))
        typed[name] = over[name][place]
    return typed


@contextmanager
def json_rows(id: str, digits: int) -> Output:
    head = json.dumps({"format": FORMAT, "id": id, "digits": digits}).removesuffix("}")
    print(f'{head}, "rows": [')
    held: list[str] = []  # one line, until it is known whether a comma follows it

    def write(row: Row) -> None:
        if held:
            print(f"{held.pop()},")
        held.append(f"  {json.dumps(asdict(row))}")

    yield write
    print(*held, "]}", sep="\n")


@contextmanager
def csv_rows(path: str, problem: Problem) -> Output:
    """An earlier file at `path` is replaced only once the sweep is complete."""
    names = [variable.name for variable in problem.variables]
    is_device = os.path.exists(path) and not os.path.isfile(path)
    target = os.path.realpath(path)
    draft = path if is_device else f"{target}.{os.getpid()}.part"
    try:
        with open(draft, "w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)

            def write(row: Row) -> None:
                values = (value_text(row.point.get(name, "")) for name in names)
                holds = "" if row.holds is None else str(row.holds).lower()
                writer.writerow([*values, row.left, row.right, holds, row.margin, row.arithmetic, row.note])

            writer.writerow([*names, "left", "right", "holds", "margin", "arithmetic", "note"])
            yield write
        if not is_device:
            os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", origin=path) from error
    finally:
        if not is_device:
            with suppress(OSError):
                os.remove(draft)
