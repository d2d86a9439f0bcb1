"""What `verify.sweep` returns: rows that show themselves as a table, and draw their margin."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from verify.language.printer import show
from verify.language.problem import Problem
from verify.numeric.evidence import Row
from verify.report.margins import Margins
from verify.report.notebook import rows_markdown, tally
from verify.report.pictures import Picture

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
