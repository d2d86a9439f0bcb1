"""The margin of a claim over a grid, drawn: a curve for one parameter, a map for two."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from verify.errors import InputError
from verify.numeric.evidence import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.colors import Normalize

_HOLDS, _FAILS, _NO_ANSWER = "#0072b2", "#b3261e", "#c8c8c8"
_MOST_TICKS, _MOST_MARKS, _MOST_DECADES = 12, 2_500, 12
_WIDE = 300  # a ratio of sizes beyond which a scale is logarithmic


class Margins:
    """Gathers the rows of a sweep over `over`, in its order, keeping only what is drawn."""

    def __init__(self, over: Mapping[str, Sequence[str]]) -> None:
        self.varied = {name: values for name, values in over.items() if len(values) > 1}
        if not 1 <= len(self.varied) <= 2:
            raise InputError(f"a plot needs one or two names with several values, not {len(self.varied)}")
        self.fixed = [f"{name} = {values[0]}" for name, values in over.items() if len(values) == 1]
        self.margins: list[float] = []
        self.holds: list[bool | None] = []

    def add(self, row: Row) -> None:
        self.margins.append(math.nan if row.margin is None or row.holds is None else row.margin)
        self.holds.append(row.holds)

    def draw(self, axes: Axes, statement: str = "") -> None:
        (self._curve if len(self.varied) == 1 else self._map)(axes)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0, handletextpad=0.1)
        if statement:
            title = textwrap.wrap(", ".join([statement, *self.fixed]), 68, max_lines=3, placeholder=" …")
            axes.set_title("\n".join(title), parse_math=False, pad=20)

    def _places(self, holds: bool | None) -> list[int]:
        return [place for place, found in enumerate(self.holds) if found is holds]

    def _curve(self, axes: Axes) -> None:
        ((name, texts),) = self.varied.items()
        xs = _numbers(texts)
        if xs is None:
            xs = list(map(float, range(len(texts))))
            axes.set_xticks(*_ticks(texts))
        elif min(xs) > 0 and max(xs) > _WIDE * min(xs) and sorted(xs)[len(xs) // 2] < max(xs) / 10:
            axes.set_xscale("log")
        axes.axhline(0, color="#444444", linewidth=0.8)
        axes.plot(
            *zip(*sorted(zip(xs, self.margins, strict=True)), strict=True), color="#999999", linewidth=1
        )
        for holds, marker, colour, label in (
            (True, "o", _HOLDS, "holds"),
            (False, "x", _FAILS, "fails"),
            (None, "|", "#888888", "no answer"),
        ):
            if places := self._places(holds):
                ys = [0 if math.isnan(self.margins[place]) else self.margins[place] for place in places]
                dense = len(places) > _MOST_MARKS
                style = {"color": colour, "label": label, "markersize": 4, "rasterized": dense}
                axes.plot([xs[place] for place in places], ys, marker, **style)  # type: ignore[arg-type]
        least, most = self._extent()
        if most > _WIDE * least:
            axes.set_yscale("symlog", linthresh=least)
        axes.set(xlabel=name, ylabel="margin")

    def _map(self, axes: Axes) -> None:
        import numpy as np
        from matplotlib import colormaps
        from matplotlib.colors import ListedColormap

        (across, columns), (up, rows) = self.varied.items()
        margins = np.reshape(self.margins, (len(columns), len(rows))).T
        colours = ListedColormap(colormaps["RdBu"](np.linspace(0.12, 0.88, 255))).with_extremes(
            bad=_NO_ANSWER
        )
        image = axes.imshow(
            margins, colours, self._norm(), aspect="auto", origin="lower", interpolation="none"
        )
        axes.figure.colorbar(image, ax=axes, label="margin")
        marks = [(False, "x", "fails"), (None, "_", "no answer")]
        marks += [(True, ".", "holds")] * bool(np.isnan(margins).all())  # a property has no margin to colour
        for holds, marker, label in marks:
            if (places := self._places(holds)) and len(self.holds) <= _MOST_MARKS:
                size = min(5, 120 / max(margins.shape))
                xs, ys = np.divmod(places, len(rows))
                axes.plot(xs, ys, marker, color="black", markersize=size, markeredgewidth=0.7, label=label)
        axes.set_xticks(*_ticks(columns))
        axes.set_yticks(*_ticks(rows, room=1000))
        axes.set(xlabel=across, ylabel=up)
        axes.grid(False)

    def _extent(self) -> tuple[float, float]:
        """The least and the greatest size of a margin, as far as one scale can show both."""
        sizes = [abs(margin) for margin in self.margins if 0 < abs(margin) < math.inf] or [1.0]
        least = max(min(sizes), max(sizes) / 10**_MOST_DECADES, 1e-300)
        return 10.0 ** math.floor(math.log10(least)), max(sizes)

    def _norm(self) -> Normalize:
        from matplotlib.colors import Normalize, SymLogNorm

        least, most = self._extent()
        if most > _WIDE * least:
            return SymLogNorm(max(least, 10.0 ** (math.floor(math.log10(most)) - 4)), vmin=-most, vmax=most)
        return Normalize(-most, most)


def _numbers(texts: Sequence[str]) -> list[float] | None:
    """The values as places on an axis, unless one is an expression such as 1-1e-12, or too large."""
    try:
        parts = [text.partition("/") for text in texts]
        numbers = [float(top) / float(bottom or 1) for top, _, bottom in parts]
    except (ValueError, ZeroDivisionError):
        return None
    return numbers if all(map(math.isfinite, numbers)) else None


def _ticks(texts: Sequence[str], room: int = 48) -> tuple[range, list[str]]:
    """As many labels as fit side by side in `room` characters."""

    def label(text: str) -> str:
        value = _numbers([text]) if "/" in text else None
        return f"{value[0]:g}" if value and float(f"{value[0]:g}") == value[0] else text

    longest = max(len(label(texts[place])) for place in (0, len(texts) // 2, -1))
    places = range(0, len(texts), -(-len(texts) // max(2, min(_MOST_TICKS, room // (longest + 1)))))
    return places, [label(texts[place]) for place in places]
