"""Matplotlib figures in one style, as files. It needs no screen and leaves pyplot's state alone."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from verify.judging.cells import TableResult
from verify.report.saving import format_of, save
from verify.scripts.folders import Folder
from verify.scripts.plots import Plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# No date in a file, so that the same input gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
}
FORMATS = tuple(_METADATA)
_WIDTH, _HEIGHT = 5.6, 3.9  # inches
_PIXELS_PER_INCH = 100
_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444"]  # safe for all eyes
_STYLE: dict[str, Any] = {
    "font.size": 9.5,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#666666",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "lines.linewidth": 1.6,
    "svg.hashsalt": "verify",
}


@dataclass(frozen=True, repr=False)
class Picture:
    """Something to draw on axes. A notebook shows it."""

    draw: Callable[[Axes], object]

    def content(self, format: str, *, sharpness: float = 2) -> bytes:
        from matplotlib import style
        from matplotlib.figure import Figure

        colours = {"axes.prop_cycle": f"cycler(color={[colour[1:] for colour in _COLOURS]})"}
        with style.context(["default", _STYLE | colours]):
            figure, file = Figure(figsize=(_WIDTH, _HEIGHT), layout="constrained"), io.BytesIO()
            self.draw(figure.add_subplot())
            figure.savefig(file, format=format, dpi=sharpness * _PIXELS_PER_INCH, metadata=_METADATA[format])
        return file.getvalue()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .png, .svg or .pdf file."""
        save(os.fspath(path), self.content(format_of(os.fspath(path), FORMATS)))

    def __repr__(self) -> str:
        return "<Picture>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.content("png", sharpness=1.5), {"width": round(_WIDTH * _PIXELS_PER_INCH)}


def drawn(plot: Plot, folder: Folder, tables: Sequence[TableResult] = ()) -> bytes:
    """A script's plot as SVG."""
    with folder.imports(), folder.blaming(f"the plot {plot.id}", plot.origin):
        return Picture(lambda axes: plot.draw(axes, *[tables] * plot.tables)).content("svg")
