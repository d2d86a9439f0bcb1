"""The rows of a claim's grid, summed up and as a table, for the terminal and the reports."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from verify.judging.results import value_text
from verify.numeric.evidence import GRID_DIGITS, Row

_HOLDS = {True: "yes", False: "NO", None: "-"}
_LONGEST_SIDE = GRID_DIGITS + 10  # characters: a number fits, and a spectrum or a matrix is cut


def grid_summary(rows: Sequence[Row]) -> str:
    """Only a row with an answer counts as a check, and only one by mpmath as a check in mpmath."""
    holding = Counter(row.arithmetic for row in rows if row.holds)
    failing = sum(row.holds is False for row in rows)
    outside = sum(row.is_outside for row in rows)
    unanswered = sum(row.holds is None for row in rows) - outside
    in_mpmath = holding["mpmath"]
    parts = [f"holds at {in_mpmath:,} point{'s' * (in_mpmath != 1)} in mpmath at {GRID_DIGITS} digits"]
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
        ["margin", *("" if row.margin is None else f"{row.margin:.3g}" for row in rows)],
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
