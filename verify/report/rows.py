"""The rows of a sweep or of a claim's grid: summed up, as a table, or as a stream of text, CSV or JSON."""

from __future__ import annotations

import csv
import json
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace

from verify.judging.results import point_text, value_text
from verify.language.printer import show
from verify.language.problem import Problem
from verify.numeric.evidence import GRID_DIGITS, Row
from verify.report.json_output import FORMAT
from verify.report.layout import Page, counted, padded
from verify.report.saving import replacing

Output = Iterator[Callable[[Row], None]]  # of a context that gives a function of one row
_HOLDS = {True: "yes", False: "NO", None: "-"}
_NAME_ROOM = 6
_LONGEST_SIDE = GRID_DIGITS + 10  # characters: a number fits, and a spectrum or a matrix is cut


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
        sides = filter(None, (row.left, row.right, row.note))
        line(*values, _HOLDS[row.holds], margin_text(row), row.arithmetic, *sides)

    page = Page(sys.stdout)
    page.heading(show(problem.statement))
    if drawn := [variable.name for variable in problem.variables if variable.name not in over]:
        page.paragraph(f"Seeded values that meet the givens are drawn for {', '.join(drawn)}.", style="dim")
    page.print()
    line(*names, "holds", "margin", "by", "left", "right")
    yield write
    summary = f"{counted(tally.total(), 'point')} at {digits} digits: {answers(tally)}"
    if arithmetics:
        summary += "; " + ", ".join(f"{count:,} by {name}" for name, count in arithmetics.items())
    page = Page(sys.stdout)
    if tightest and tightest[0].margin:
        place = point_text({name: tightest[0].point[name] for name in over})
        page.paragraph(f"least margin {tightest[0].margin:.3g}" + f", at {place}" * bool(place))
    page.paragraph(summary, style="bold")
    page.print()


def answers(tally: Counter[bool | None]) -> str:
    unanswered = f", no answer at {tally[None]:,}" * bool(tally[None])
    return f"holds at {tally[True]:,}, fails at {tally[False]:,}{unanswered}"


def margin_text(row: Row) -> str:
    return "" if row.margin is None else f"{row.margin:.3g}"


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
    with replacing(path, or_device=True) as draft, open(draft, "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)

        def write(row: Row) -> None:
            values = (value_text(row.point.get(name, "")) for name in names)
            holds = "" if row.holds is None else str(row.holds).lower()
            writer.writerow([*values, row.left, row.right, holds, row.margin, row.arithmetic, row.note])

        writer.writerow([*names, "left", "right", "holds", "margin", "arithmetic", "note"])
        yield write


def grid_summary(rows: Sequence[Row]) -> str:
    """Only a row with an answer counts as a check, and only one by mpmath as a check in mpmath."""
    holding = Counter(row.arithmetic for row in rows if row.holds)
    failing = sum(row.holds is False for row in rows)
    outside = sum(row.is_outside for row in rows)
    unanswered = sum(row.holds is None for row in rows) - outside
    parts = [f"holds at {counted(holding['mpmath'], 'point')} in mpmath at {GRID_DIGITS} digits"]
    others = (
        (holding["arb"], "holds at {:,} in Arb alone"),
        (failing, "fails at {:,}"),
        (unanswered, "no answer at {:,}"),
        (outside, "{:,} outside the givens"),
    )
    return ", ".join(parts + [words.format(count) for count, words in others if count])


def grid_cells(rows: Sequence[Row]) -> list[list[str]]:
    """The heads, then a line for each row. A column that is empty throughout is left out."""
    numbers = (name for row in rows for name, value in row.point.items() if isinstance(value, str))
    columns = [
        [name, *(value_text(row.point.get(name, "")) for row in rows)] for name in dict.fromkeys(numbers)
    ]
    columns += [
        ["holds", *(_HOLDS[row.holds] for row in rows)],
        ["margin", *map(margin_text, rows)],
        ["by", *(row.arithmetic for row in rows)],
        ["left", *(_abridged(row.left) for row in rows)],
        ["right", *(_abridged(row.right) for row in rows)],
        ["note", *(row.note for row in rows)],
    ]
    return [list(line) for line in zip(*(column for column in columns if any(column[1:])), strict=True)]


def _abridged(side: str) -> str:
    """A list keeps its last member whole: of a real spectrum, that is the largest eigenvalue."""
    if side.startswith("the roots of the polynomial"):
        return "roots of its characteristic polynomial"
    if len(side) <= _LONGEST_SIDE or ", " not in side:
        return side
    if side.startswith("{"):
        return f"{{…, {side.rpartition(', ')[2]}"
    return f"{side[:_LONGEST_SIDE]}…"
