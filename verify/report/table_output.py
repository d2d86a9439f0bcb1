"""Recomputed tables: what every format says of them, then as JSON, and as text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, get_args

from verify.judging.cells import CellResult, TableResult
from verify.report.json_output import FORMAT
from verify.report.layout import Page, columns, counted, padded, printable, titled
from verify.scripts.printed_tables import Printed, Status

MARKS = {"reproduced": "", "differs": "≠", "underdetermined": "?"}
_COLOURS = {"reproduced": "green", "differs": "red", "underdetermined": "yellow"}
_LINES = ("printed", "computed", "least", "greatest")
_LONGEST = 12  # characters of a figure before it is shown with an exponent


def title_of(result: TableResult) -> str:
    return titled(result.table.name, result.table.title)


def by_row(result: TableResult) -> dict[str, dict[str, CellResult | None]]:
    """Each row has every column."""
    cells = {(cell.cell.row, cell.cell.column): cell for cell in result.cells}
    return {row: {column: cells.get((row, column)) for _, column in cells} for row, _ in cells}


def figures(result: CellResult) -> list[str]:
    """The printed value, the computed one, and of random runs the least and the greatest."""
    printed = result.cell.printed
    return [printed.text, *(_figure(value, printed) for value in (result.computed, *(result.spread or ())))]


def notes_on(result: TableResult) -> list[str]:
    places: dict[str, list[str]] = {}
    for cell in result.cells:
        notes = [] if cell.status == "reproduced" else [f"{MARKS[cell.status]} {cell.cell.why}"]
        if not cell.as_expected:
            notes = [f"Expected {_expectation(cell)}"]
        for note in notes + ["Some runs gave no finite value"] * bool(cell.failed_runs):
            places.setdefault(note, []).append(f"{cell.cell.column} at {cell.cell.row}")
    notes = [
        note if len(at) == len(result.cells) else f"{note} ({'; '.join(at)})" for note, at in places.items()
    ]
    return [*notes, *result.measured]


def tally(results: Sequence[TableResult]) -> str:
    cells = [cell for result in results for cell in result.cells]
    surprises = sum(not cell.as_expected for cell in cells)
    return _cell_counts(cells) + f"; {surprises} not as expected" * bool(surprises)


def _expectation(result: CellResult) -> str:
    return "to differ" if result.cell.expect == "differs" else "to be reproduced"


def _figure(value: float | None, printed: Printed) -> str:
    """A computed value in the style of the printed one, with a digit more unless it is a whole count."""
    if value is None:
        return "none"
    text = Decimal(printed.text.replace("−", "-")).as_tuple()
    decimals = 0 if printed.unit == 1 and value.is_integer() else 1 - int(text.exponent)
    if not printed.scientific:
        fixed = f"{value:.{decimals}f}"
        if len(fixed) <= max(_LONGEST, len(printed.text) + 2) and (float(fixed) or not value):
            return fixed
    mantissa, exponent = f"{value:.{max(2, len(text.digits))}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def _cell_counts(cells: Sequence[CellResult]) -> str:
    counts = Counter(cell.status for cell in cells)
    parts = [f"{counts[status]} {status}" for status in get_args(Status) if counts[status]]
    return f"{counted(len(cells), 'cell')}: {', '.join(parts)}".replace("differs", "differing")


def tables_json(results: Sequence[TableResult]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "cells": [_cell_json(result.table.name, cell) for result in results for cell in result.cells],
        "tables": [
            {"name": r.table.name, "title": r.table.title, "reading": r.table.reading, "measured": r.measured}
            for r in results
        ],
    }


def _cell_json(table: str, result: CellResult) -> dict[str, Any]:
    cell = result.cell
    return {
        "table": table,
        "row": cell.row,
        "point": {name: str(value) for name, value in cell.point},
        "column": cell.column,
        "printed": float(cell.printed.value),
        "printed_text": cell.printed.text,
        "computed": result.computed,
        "spread": result.spread,
        "runs": result.runs,
        "failed_runs": result.failed_runs,
        "agrees": result.agrees,
        "status": result.status,
        "expected": cell.expect,
        "as_expected": result.as_expected,
        "why": cell.why,
    }


def write_tables(page: Page, results: Sequence[TableResult]) -> None:
    for result in results:
        _write_table(page, result)
    as_expected = all(cell.as_expected for result in results for cell in result.cells)
    page.gap()
    page.paragraph("≠ differs; ? underdetermined: the source leaves out what would decide it.", style="dim")
    page.paragraph(
        tally(results) + "; all as expected" * as_expected, style="bold" if as_expected else "bold red"
    )


def _write_table(page: Page, result: TableResult) -> None:
    table, cells = result.table, result.cells
    page.heading(title_of(result))
    page.field("reading", table.reading)
    if runs := sorted({cell.runs for cell in cells if cell.runs > 1}):
        page.field("runs", f"{' or '.join(map(str, runs))} for a cell; their median is shown as computed")
    _write_grid(page, cells)
    page.gap()
    reasons = Counter((c.status, c.cell.why) for c in cells if c.as_expected and c.status != "reproduced")
    for (status, why), count in reasons.items():
        page.paragraph(f"{MARKS[status]} {why}", indent=2, hang=2)
        for cell in cells:
            if count < len(cells) and (cell.status, cell.cell.why) == (status, why):
                page.paragraph(_comparison(cell), indent=6, hang=2)
    for cell in cells:
        if cell.failed_runs:
            lack = f"{cell.failed_runs} of {counted(cell.runs, 'run')} gave no finite value"
            page.paragraph(f"{cell.cell.column} at {cell.cell.row}: {lack}", indent=2, hang=2)
        if not cell.as_expected:
            surprise = f"! expected {_expectation(cell)}: {_comparison(cell)}"
            page.paragraph(surprise, indent=2, hang=2, style="bold red")
    page.field("measured", *result.measured)
    page.paragraph(_cell_counts(cells), indent=2)


def _comparison(result: CellResult) -> str:
    printed, computed, *_ = figures(result)
    return f"{result.cell.column} at {result.cell.row} is printed {printed}, computed {computed}"


def _write_grid(page: Page, cells: Sequence[CellResult]) -> None:
    """As many columns side by side as the page holds, then the next ones below."""
    grid = {(cell.cell.row, cell.cell.column): cell for cell in cells}
    rows, names = (list(dict.fromkeys(keys)) for keys in zip(*grid, strict=True))
    texts = {key: figures(cell) for key, cell in grid.items()}
    rooms = {name: columns(printable(name)) + 2 for name in names}
    for (_, name), lines in texts.items():
        rooms[name] = max(rooms[name], *(len(line) + 2 for line in lines))
    row_room = max(columns(printable(row)) for row in rows)
    lead = 2 + row_room + 2 + len("computed")
    for block in _blocks(rooms, page.width - lead):
        page.gap()
        heads = "".join(_right(f"{printable(name)}  ", rooms[name] + 1) for name in block)
        page.lines.append(" " * lead + page.styled(heads.rstrip(), "bold"))
        for row in rows:
            for number in range(max(len(texts.get((row, name), ())) for name in block)):
                line = f"  {padded('' if number else printable(row), row_room)}  "
                line += page.styled(_LINES[number].ljust(len("computed")), "dim")
                for name in block:
                    text = "".join(texts.get((row, name), ())[number : number + 1])
                    status = grid[row, name].status if text and number == 1 else ""
                    shown = _right(f"{text} {MARKS.get(status, ''):1}", rooms[name] + 1)
                    line += page.styled(shown, _COLOURS.get(status, "dim" if number > 1 else ""))
                page.lines.append(line.rstrip())


def _blocks(rooms: dict[str, int], width: int) -> list[list[str]]:
    """The columns in as few blocks as fit the width, all about equally long."""
    names = list(rooms)
    for count in range(1, len(names) + 1):
        size = -(-len(names) // count)
        blocks = [names[first : first + size] for first in range(0, len(names), size)]
        if all(sum(rooms[name] + 1 for name in block) <= width for block in blocks):
            break
    return blocks


def _right(text: str, room: int) -> str:
    return " " * (room - columns(text)) + text
