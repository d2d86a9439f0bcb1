"""A plot as a script declares it. Nothing is computed, and Matplotlib is not loaded, until it is shown."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from verify.scripts import outlets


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
        return outlets.plot_png(self)
