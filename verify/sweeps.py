"""Sweeping a statement over a grid from Python: in a notebook, or for a script's plot."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from verify.claims import Claim
from verify.errors import InputError
from verify.language.printer import show
from verify.language.problem import Problem, read_problem
from verify.numeric import sweep as grid
from verify.numeric.evidence import Row
from verify.report.margins import Margins
from verify.report.notebook import rows_markdown, tally
from verify.report.pictures import Picture
from verify.topic import Givens, as_givens, as_statement

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Sweep:
    """A row for each point of the grid, the last name varying fastest. A notebook shows it as a table."""

    problem: Problem
    over: Mapping[str, Sequence[str]]
    rows: tuple[Row, ...]

    def plot(self) -> Picture:
        """The margin over one or two names, to show in a notebook or to `save`."""
        margins = self._margins()
        return Picture(lambda axes: margins.draw(axes, show(self.problem.statement)))

    def draw(self, axes: Axes) -> None:
        """The same on Matplotlib axes, with no title."""
        self._margins().draw(axes)

    def _margins(self) -> Margins:
        margins = Margins(self.over)
        for row in self.rows:
            margins.add(row)
        return margins

    def __repr__(self) -> str:
        return f"<Sweep of {show(self.problem.statement)}, {tally(self.rows)}>"

    def _repr_markdown_(self) -> str:
        return rows_markdown(self.problem, self.over, self.rows)


def sweep(statement: Any, given: Givens = (), *, over: Mapping[str, Any], digits: int = 50) -> Sweep:
    """Evaluate both sides of a statement or a claim on a grid. Bad input raises InputError.

    `over` maps a name to its values: text as `--over` takes it, or numbers. A float is read as it prints.

    >>> [row.holds for row in sweep("2^n > n^2", over={"n": "1..5"}).rows]
    [True, False, False, False, True]
    """
    text, implied = (
        (statement.statement, statement.given) if isinstance(statement, Claim) else as_statement(statement)
    )
    problem = read_problem(text, dict.fromkeys((*implied, *as_givens(given))))
    if not isinstance(over, Mapping):
        raise InputError('over maps each name to its values, as in {"n": "2..50", "c": [0.1, 0.5]}')
    if not isinstance(digits, int):
        raise InputError(f"digits must be an integer, not {type(digits).__name__}")
    ranges = dict(grid.parse_range(f"{name}={_listed(values)}") for name, values in over.items())
    return Sweep(problem, ranges, tuple(grid.sweep(problem, ranges, digits=digits)))


def _listed(values: Any) -> str:
    return (
        str(values)
        if isinstance(values, str) or not isinstance(values, Iterable)
        else ",".join(map(str, values))
    )
