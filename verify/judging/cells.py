"""From an audit's printed tables to judged cells."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from statistics import median
from typing import Any

from verify.errors import InputError
from verify.scripts.folders import Folder
from verify.scripts.loading import Audit
from verify.scripts.printed_tables import Cell, Status, Table


@dataclass(frozen=True)
class CellResult:
    """Of several runs, `computed` is the median and `spread` the range of those that gave a finite value.

    `agrees` is the comparison alone, which an underdetermined cell has too.
    """

    cell: Cell
    computed: float | None  # None if no run gave a finite value
    spread: tuple[float, float] | None
    runs: int
    failed_runs: int
    agrees: bool

    @property
    def status(self) -> Status:
        if self.cell.expect == "underdetermined":
            return "underdetermined"
        return "reproduced" if self.agrees else "differs"

    @property
    def as_expected(self) -> bool:
        """A known misprint is shown by a value that differs, not by the lack of one."""
        return self.status == self.cell.expect and (self.computed is not None or self.status != "differs")


@dataclass(frozen=True)
class TableResult:
    table: Table
    cells: tuple[CellResult, ...]
    measured: tuple[str, ...] = ()


def tables_of(audit: Audit, matching: str = "") -> list[tuple[Table, Folder]]:
    """The tables whose name, title or topic holds `matching`, in any case. Nothing is computed."""
    return [
        (table, audit.folders[topic])
        for topic in audit.topics
        for table in topic.tables
        if any(matching.casefold() in text.casefold() for text in (table.name, table.title, topic.title))
    ]


def recompute(
    audit: Audit, matching: str = "", progress: Callable[[int, int], None] = lambda done, total: None
) -> list[TableResult]:
    """Compute and judge every cell of `tables_of`. `progress` is told how many are done, out of how many."""
    tables, results = tables_of(audit, matching), []
    done, total = 0, sum(len(table.cells) for table, _ in tables)
    for table, folder in tables:
        with folder.imports():
            cells = []
            for cell in table.cells:
                with folder.blaming(f"{table.name}, {cell.row}, {cell.column}", table.origin):
                    values = _values(table.compute(cell.column, *(value for _, value in cell.point)))
                cells.append(_judge(cell, values, table.truncated))
                progress(done := done + 1, total)
            with folder.blaming(table.name, table.origin):
                measured = table.measure() if table.measure else ()
                sentences = (measured,) if isinstance(measured, str) else tuple(map(str, measured))
        results.append(TableResult(table, tuple(cells), sentences))
    return results


def _judge(cell: Cell, values: list[Fraction | None], truncated: bool) -> CellResult:
    finite = sorted(value for value in values if value is not None)
    if not finite:
        return CellResult(cell, None, None, len(values), len(values), agrees=False)
    spread = (float(finite[0]), float(finite[-1])) if len(values) > 1 else None
    agrees = cell.printed.agrees(finite[0], finite[-1], truncated=truncated)
    return CellResult(cell, float(median(finite)), spread, len(values), len(values) - len(finite), agrees)


def _values(computed: Any) -> list[Fraction | None]:
    single = isinstance(computed, str | bytes | dict) or getattr(computed, "shape", None) == ()
    values = list(computed) if isinstance(computed, Iterable) and not single else [computed]
    if not values:
        raise InputError("compute gave no value")
    return [_exact(value) for value in values]


def _exact(value: Any) -> Fraction | None:
    """The number as it prints, so that the double 0.15 is the tie that it looks like. None if not finite."""
    try:
        if isinstance(value, str | bytes | bool | complex):
            raise TypeError
        double = float(value)
    except TypeError:
        raise InputError(f"compute must give a real number or several, not {type(value).__name__}") from None
    if not math.isfinite(double):
        return None
    try:
        return Fraction(str(value))
    except ValueError:
        return Fraction(repr(double))
