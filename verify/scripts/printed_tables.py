"""Printed numbers as a script records them, and what it means for a computed value to agree with one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from verify.errors import InputError

Status = Literal["reproduced", "differs", "underdetermined"]

_NUMBER = re.compile(r"([-+]?)(?=\.?\d)(\d{0,200})(?:\.(\d{0,200}))?(?:[eE]([-+]?\d{1,3}))?", re.ASCII)
_ENTRY = re.compile(r"[^\s&|]+")
_BLANKS = ("-", "–", "—")


@dataclass(frozen=True)
class Printed:
    """A number as it was printed. `unit` is the worth of its last digit."""

    text: str
    value: Fraction
    unit: Fraction
    scientific: bool

    def agrees(self, low: Fraction, high: Fraction, *, truncated: bool = False) -> bool:
        """Whether some value from `low` to `high` rounds to this one or, if allowed, is cut off to it."""
        size = abs(self.value)
        if self.value < 0 or (not size and high < 0):
            low, high = -high, -low
        # Below 1.0e-2 comes 9.9e-3, whose last digit is worth a tenth as much.
        leads_decade = self.scientific and str(size / self.unit).rstrip("0") == "1"
        below = self.unit / (20 if leads_decade else 2)
        return high >= size - below and (low < size + self.unit if truncated else low <= size + self.unit / 2)


@dataclass(frozen=True)
class Cell:
    """`why` is the script's reason for expecting anything but `reproduced`."""

    point: tuple[tuple[str, Any], ...]
    column: str
    printed: Printed
    expect: Status = "reproduced"
    why: str = ""

    @property
    def row(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self.point)


@dataclass(frozen=True)
class Table:
    name: str
    cells: tuple[Cell, ...]
    compute: Callable[..., Any]
    title: str = ""
    reading: str = ""  # what was assumed where the source is silent
    truncated: bool = False
    measure: Callable[[], Iterable[str]] | None = None
    origin: str = ""


def read_printed(text: str) -> Printed:
    match = _NUMBER.fullmatch(text.replace("−", "-"))
    if not match:
        raise InputError("a printed cell is a number such as 51431, 2.0 or 4.2e-2, or - for a blank", text)
    sign, whole, decimals, exponent = match.groups("")
    unit = Fraction(10) ** (int(exponent or 0) - len(decimals))
    value = int(sign + whole + decimals) * unit
    if abs(value) > 1e308:
        raise InputError("a printed cell is at most 1e308 in size", text)
    return Printed(text, value, unit, scientific=bool(exponent))


def printed_cells(
    rows: str | Sequence[str],
    columns: Sequence[str],
    printed: Mapping[Any, str],
    differs: Mapping[tuple[Any, ...], str],
    underdetermined: str | Mapping[tuple[Any, ...], str],
) -> tuple[Cell, ...]:
    """The cells that the arguments of `Topic.table` describe, row by row."""
    names, columns = _names("rows", [rows] if isinstance(rows, str) else rows), _names("columns", columns)
    if not isinstance(printed, Mapping):
        raise InputError('printed maps the key of each row to its cells, as in {100: "8.7 2.0"}')
    numbers: dict[tuple[Any, ...], Printed] = {}
    for key, line in printed.items():
        values = key if isinstance(key, tuple) else (key,)
        if len(values) != len(names):
            raise InputError(f"the row {key!r} must give one value for each of {', '.join(names)}")
        if not isinstance(line, str):
            raise InputError(f'the row {key!r} must be text, as in "8.7 2.0": a number forgets its precision')
        entries = _ENTRY.findall(line)
        if len(entries) != len(columns):
            raise InputError(f"the row {key!r} has {len(entries)} cells for {len(columns)} columns", line)
        if values != key and values in printed:
            raise InputError(f"the row {key!r} is given twice")
        for column, entry in zip(columns, entries, strict=True):
            if entry not in _BLANKS:
                numbers[column, *values] = read_printed(entry)
    if not numbers:
        raise InputError("the table has no printed cell")
    if isinstance(underdetermined, str):
        underdetermined = dict.fromkeys(numbers, underdetermined)
    expected = _expectations(numbers, {"differs": differs, "underdetermined": underdetermined})
    return tuple(
        Cell(tuple(zip(names, key[1:], strict=True)), key[0], number, *expected.get(key, ("reproduced", "")))
        for key, number in numbers.items()
    )


def _names(argument: str, names: Sequence[str]) -> tuple[str, ...]:
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise InputError(f"{argument} must be a list of names")
    if len(set(names)) < len(names):
        raise InputError(f"{argument} has the same name twice")
    return tuple(names)


def _expectations(
    numbers: Mapping[tuple[Any, ...], Printed], reasons: Mapping[Status, Mapping[tuple[Any, ...], str]]
) -> dict[tuple[Any, ...], tuple[Status, str]]:
    expected: dict[tuple[Any, ...], tuple[Status, str]] = {}
    for status, cells in reasons.items():
        if not isinstance(cells, Mapping) or not all(isinstance(why, str) for why in cells.values()):
            raise InputError(f"{status} maps a cell's column and row key to a reason")
        for key, why in cells.items():
            if key not in numbers:
                raise InputError(
                    f"{status} names {key!r}, which is no cell; the first is {next(iter(numbers))!r}"
                )
            if key in expected:
                raise InputError(f"the cell {key!r} cannot both differ and be underdetermined")
            expected[key] = status, why
    return expected
