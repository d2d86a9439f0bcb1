"""What `verify.sweep` returns: rows that show themselves as a table, and draw their margin."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from verify.language.printer import show
from verify.language.problem import Problem
from verify.language.recursion import deep_recursion
from verify.numeric.evidence import Row
from verify.report.layout import counted
from verify.report.lettering import symbol
from verify.report.margins import Margins
from verify.report.markdown import display
from verify.report.markup import blocks, cells, phrase, text
from verify.report.pictures import Picture
from verify.report.rows import answers, as_typed, margin_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ROWS = 24
_HOLDS = {True: "yes", False: "**no**", None: ""}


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

    def _tally(self) -> str:
        return f"{counted(len(self.rows), 'point')}: {answers(Counter(row.holds for row in self.rows))}"

    def __repr__(self) -> str:
        return f"<Sweep of {show(self.problem.statement)}, {self._tally()}>"

    @deep_recursion
    def _repr_markdown_(self) -> str:
        """A long sweep shows its first and last rows."""
        noted = any(row.note for row in self.rows)

        def line(number: int) -> list[str]:
            row, typed = self.rows[number], as_typed(self.over, number)
            values = [*(typed[name] for name in self.over), row.left, row.right, margin_text(row)]
            return [*map(text, values), _HOLDS[row.holds], *[text(row.note)] * noted]

        names = [phrase((symbol(name),)) for name in self.over]
        heads = [*names, "left", "right", "margin", "holds", *["note"] * noted]
        numbers, half = range(len(self.rows)), _MOST_ROWS // 2
        if len(numbers) <= _MOST_ROWS:
            lines = list(map(line, numbers))
        else:
            lines = [*map(line, numbers[:half]), ["…"] * len(heads), *map(line, numbers[-half:])]
        return blocks(display(self.problem.statement), cells(heads, lines), f"{self._tally()}.")
