"""A plot as a script declares it. Nothing is computed, and Matplotlib is not loaded, until it is shown."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Plot:
    """`draw` takes Matplotlib axes and, if `tables` is set, the recomputed tables."""

    id: str
    draw: Callable[..., object]
    title: str = ""
    caption: str = ""
    tables: bool = False
    origin: str = ""

    def __repr__(self) -> str:
        return f"<Plot {self.id}>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        from verify.report.notebook import plot_png

        return plot_png(self)
