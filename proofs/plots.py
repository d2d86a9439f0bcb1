"""The report's plots. Each function runs only when its plot is shown, and imports what it needs then."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import pi
from typing import TYPE_CHECKING

import verify
from verify import Topic

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from verify.judging.cells import TableResult

topic = Topic("Plots")

SIZES = [2, 3, 4, 6, 8, 12, 20, 30, 50, 100, 200, 500, 1_000, 3_000, 10_000, 100_000, 1_000_000]
GRID = {"n": "2,3,4,6,8,11,15,20,30,40", "c": "0.1..0.9:0.1,0.99"}
STATUS_STYLES = {
    "reproduced": ("o", "#17683a"),
    "differs": ("x", "#b3261e"),
    "underdetermined": ("^", "#c98a00"),
}


def scaled_gap(n: int, c: Fraction) -> float:
    """cnκ(1 − ρ), which is cnκ/‖ΓᵀQ⁻¹Γ‖ by the claim rate-from-norm."""
    from algorithms.closed_form import sharp_norm

    return float(c * n * (1 - c + c * n) / (1 - c)) / float(sharp_norm(n, c))


def constants(axes: Axes) -> None:
    for c in ("0.1", "0.5", "0.8", "0.99"):
        axes.plot(SIZES, [scaled_gap(n, Fraction(c)) for n in SIZES], marker=".", label=f"$c$ = {c}")
    for value, label, style, side in (
        (4 * pi**2, r"Thm. 3.1 at $c$ = 1: $4\pi^2$ = 39.48", ":", "bottom"),
        (2 * pi**2, r"Thm. 3.1 at $c$ = 1/2: $2\pi^2$ = 19.74", ":", "bottom"),
        (3 * pi**2 / (12 - pi**2), r"Thm. 3.2: $3\pi^2/(12-\pi^2)$ = 13.90", ":", "bottom"),
        (168 / 17, "repaired: 168/17 = 9.882", "-", "bottom"),
        (pi**2, r"the limit: $\pi^2$ = 9.870", "--", "top"),
    ):
        axes.axhline(value, color="#444444", linestyle=style, linewidth=0.9)
        lift = (0, 2 if side == "bottom" else -5)
        axes.annotate(
            label, (SIZES[-1], value), lift, textcoords="offset points", ha="right", va=side, size=8.5
        )
    axes.set(xscale="log", yscale="log", xlabel="$n$", ylabel=r"$cn\kappa\,(1-\rho)$", ylim=(0.2, 60))
    axes.set_yticks([0.2, 0.5, 1, 2, 5, 10, 20, 50], "0.2 0.5 1 2 5 10 20 50".split())  # noqa: SIM905
    axes.legend(loc="lower right")


def approach(axes: Axes) -> None:
    for c in ("0.1", "0.5", "0.8", "0.99"):
        axes.plot(SIZES, [pi**2 - scaled_gap(n, Fraction(c)) for n in SIZES], marker=".", label=f"$c$ = {c}")
    axes.set(xscale="log", yscale="log", xlabel="$n$", ylabel=r"$\pi^2 - cn\kappa\,(1-\rho)$")
    axes.legend()


def margin_of(statement: str) -> Callable[[Axes], None]:
    def draw(axes: Axes) -> None:
        from printed_lower_bound import LINES
        from settings import WORST_CASE

        verify.sweep(statement, [*WORST_CASE, *LINES], over=GRID, digits=6).draw(axes)

    return draw


def convergence(axes: Axes) -> None:
    import algorithms

    curves = algorithms.convergence(algorithms.Quadratic(algorithms.worst_case(20, 0.8)))
    for name, errors in curves.items():
        style = "--" if name == "sGS-CD" else "-"  # it lies on GBS-CD
        axes.plot(range(1, len(errors)), errors[1:], style, label=name)
    axes.set(xscale="log", yscale="log", xlabel="epoch", ylabel="relative error", ylim=(1e-8, 2))
    axes.legend(loc="lower left")


def compare(axes: Axes, cells: list[tuple[float, float | None, str]]) -> None:
    """Each cell is its printed value, its recomputed value and its status."""
    axes.axhline(0, color="#444444", linewidth=0.8)
    for status, (marker, colour) in STATUS_STYLES.items():
        points = [
            (value, 100 * (printed / value - 1))
            for printed, value, found in cells
            if found == status and value
        ]
        if points:
            label = f"{status} ({len(points)})"
            axes.plot(
                *zip(*points, strict=True), marker, color=colour, markersize=4.5, alpha=0.8, label=label
            )
    axes.set_yscale("symlog", linthresh=1, linscale=0.6)
    axes.yaxis.set_major_formatter(lambda percent, _: f"{percent:,.0f}%".replace("-", "−"))
    axes.set(xscale="log", xlabel="recomputed value", ylabel="printed, relative to recomputed")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, handletextpad=0.1, columnspacing=1)


def printed_rates(axes: Axes) -> None:
    from experiments_cd import topic as experiments

    table = next(table for table in experiments.tables if table.name == "Table 5")
    cells: list[tuple[float, float | None, str]] = []
    for cell in (cell for cell in table.cells if dict(cell.point)["n"] <= 100):
        value = table.compute(cell.column, *dict(cell.point).values())
        agrees = cell.printed.agrees(Fraction(str(value)), Fraction(str(value)), truncated=table.truncated)
        cells.append((float(cell.printed.value), value, "reproduced" if agrees else "differs"))
    compare(axes, cells)


def printed_cells(axes: Axes, tables: Sequence[TableResult]) -> None:
    compare(axes, [(float(c.cell.printed.value), c.computed, c.status) for t in tables for c in t.cells])


topic.plot(
    "constants",
    constants,
    title="The constant in the lower bound",
    caption="cnκ(1 − ρ) for sGS-CD and GBS-CD on the worst case, from the closed form of the norm. A bound "
    "1 − ρ ≤ C/(cnκ) is true where the curves stay below C; the lower C, the stronger it is. The lines of "
    "168/17 and π² are 0.13% apart.",
)
topic.plot(
    "approach",
    approach,
    title="The approach to π²",
    caption="The distance of the same curves from π². It is positive at every point, and falls as 1/n.",
)
topic.plot(
    "margin-35a",
    margin_of("norm(Gamma^T*Q^-1*Gamma) >= line35a"),
    title="Where Eq. (35a) fails",
    caption="The margin ‖ΓᵀQ⁻¹Γ‖ − line (35a), in ball arithmetic. The step is false in the crossed cells.",
)
topic.plot(
    "margin-35b",
    margin_of("line35a >= line35b"),
    title="Where Eq. (35b) fails",
    caption="The margin line (35a) − line (35b). The step is false in the crossed cells, which include the "
    "large n that the paper needs.",
)
topic.plot(
    "convergence",
    convergence,
    title="The six methods on the worst case",
    caption="‖Axᵏ‖/‖Ax⁰‖ at n = 20 and c = 0.8, from one seeded start. The two symmetrized orders, which "
    "have the same spectrum, are the slowest.",
)
topic.plot(
    "printed-rates",
    printed_rates,
    title="Table 5, printed against recomputed",
    caption="The cells with n ≤ 100. A cell is reproduced if it agrees to the digits printed, which are "
    "often only two. The two at −90% are a misprinted rate and its ratio.",
)
topic.plot(
    "printed-cells",
    printed_cells,
    title="Tables 3 to 9, printed against recomputed",
    caption="Every cell with a finite value; of random runs, the median. A cell is underdetermined, not "
    "wrong, where the paper leaves out what would decide it.",
    tables=True,
)
