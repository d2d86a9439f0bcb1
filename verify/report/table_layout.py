"""A recomputed table in rows and columns, for the formats that have tables of their own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from verify.judging.cells import CellResult, TableResult
from verify.report.table_output import cell_counts, figure
from verify.scripts.printed_tables import Status

MARKS = {"reproduced": "", "differs": "≠", "underdetermined": "?"}


@dataclass(frozen=True)
class GridCell:
    printed: str
    computed: str
    spread: str
    status: Status


@dataclass(frozen=True)
class TableGrid:
    title: str
    reading: str
    columns: list[str]
    rows: dict[str, list[GridCell | None]]
    notes: list[str]
    tally: str


def grid_of(result: TableResult) -> TableGrid:
    table, cells = result.table, {(cell.cell.row, cell.cell.column): cell for cell in result.cells}
    rows, columns = (list(dict.fromkeys(keys)) for keys in zip(*cells, strict=True))
    shown = {key: _cell(cell) for key, cell in cells.items()}
    return TableGrid(
        ": ".join(filter(None, (table.name, table.title))),
        table.reading,
        columns,
        {row: [shown.get((row, column)) for column in columns] for row in rows},
        [*_notes(result.cells), *result.measured],
        tally([result]),
    )


def tally(results: Iterable[TableResult]) -> str:
    cells = [cell for result in results for cell in result.cells]
    surprises = sum(not cell.as_expected for cell in cells)
    return cell_counts(cells) + f"; {surprises} not as expected" * bool(surprises)


def _cell(result: CellResult) -> GridCell:
    printed = result.cell.printed
    spread = " to ".join(figure(end, printed) for end in result.spread or ())
    return GridCell(printed.text, figure(result.computed, printed), spread, result.status)


def _notes(cells: tuple[CellResult, ...]) -> list[str]:
    places: dict[str, list[str]] = {}
    for cell in cells:
        notes = [] if cell.status == "reproduced" else [f"{MARKS[cell.status]} {cell.cell.why}"]
        if not cell.as_expected:
            notes = ["Expected to differ" if cell.cell.expect == "differs" else "Expected to be reproduced"]
        for note in notes + ["Some runs gave no finite value"] * bool(cell.failed_runs):
            places.setdefault(note, []).append(f"{cell.cell.column} at {cell.cell.row}")
    return [note if len(at) == len(cells) else f"{note} ({'; '.join(at)})" for note, at in places.items()]
