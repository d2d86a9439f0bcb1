"""Section 6: the epochs and rates of coordinate descent on the worst case, Tables 3 to 5."""

from collections.abc import Iterator
from functools import cache
from math import log
from typing import Any

from verify import Finding, Topic

topic = Topic("Experiments on coordinate descent", order=6)

STARTS = 100


@cache
def epochs(method: str, n: int) -> Any:
    """One count for each start; all methods get the same starts."""
    import numpy as np
    from algorithms import DESCENT, count_epochs, run

    problem, starts = worst_problem(n, 0.8), np.random.default_rng(0).random((STARTS, n))
    if DESCENT[method].random:
        return run(DESCENT[method], problem, starts, tolerance=1e-8, seed=1).epochs
    return count_epochs(DESCENT[method].update_matrix(problem), problem, starts, tolerance=1e-8)


def epoch_ratio(column: str, n: int) -> Any:
    slow, fast = column.split("/")
    return epochs(slow, n) / epochs(fast, n)


@cache
def rate(column: str, n: int, c: float) -> float:
    """1 − ρ of a method, or the quotient of two methods' 1 − ρ."""
    from algorithms import DESCENT, spectral_radius

    if "/" in column:
        fast, slow = column.split("/")
        return rate(fast, n, c) / rate(slow, n, c)
    return 1 - spectral_radius(DESCENT[column].update_matrix(worst_problem(n, c)))


def worst_problem(n: int, c: float) -> Any:
    from algorithms import Quadratic, worst_case

    return Quadratic(worst_case(n, c))


def epoch_growth(method: str) -> float:
    """The power of n by which GBS-CD's epochs outgrow this method's, from n = 100 to 600."""
    from statistics import median

    small, large = (median(epoch_ratio(f"GBS-CD/{method}", n)) for n in (100, 600))
    return log(large / small) / log(6)


def measure_epoch_growth() -> Iterator[str]:
    for method, claimed in (("GD", "n"), ("R-CD", "n^2"), ("RP-CD", "n^2")):
        power = epoch_growth(method)
        yield f"From n = 100 to 600, GBS-CD/{method} grows as n^{power:.2f}; the paper says {claimed}."


def measure_rate_growth() -> Iterator[str]:
    for method, claimed in (("GD", "n"), ("R-CD", "n^2"), ("RP-CD", "n^2")):
        power = log(rate(f"{method}/GBS-CD", 1000, 0.99) / rate(f"{method}/GBS-CD", 100, 0.99), 10)
        growth = f"{method}/GBS-CD grows as n^{power:.2f}"
        yield f"From n = 100 to 1000 at c = 0.99, {growth}; the paper says {claimed}."


topic.table(
    "Table 3",
    title="Epochs of CD to a relative error of 1e-8, c = 0.8",
    reading=f"The error is ‖Ax‖/‖Ax⁰‖, from {STARTS} seeded starts uniform on [0, 1]ⁿ. "
    "GD takes the step 1/λ_max, and an epoch of R-CD is n draws with replacement.",
    rows="n",
    columns=["GBS-CD", "sGS-CD", "C-CD", "GD", "R-CD", "RP-CD"],
    printed={
        100: "  51431    51431   25749   5942  103  88",
        200: " 200184   200184  100377  11617  103  89",
        600: "1735996  1735996  869123  33627  100  88",
    },
    compute=epochs,
)

topic.table(
    "Table 4",
    title="Ratios of the epochs of CD, c = 0.8",
    reading="The counts of Table 3, divided start by start.",
    rows="n",
    columns=[f"{slow}/{fast}" for slow in ("GBS-CD", "sGS-CD") for fast in ("GD", "C-CD", "R-CD", "RP-CD")],
    printed={
        100: " 8.7  2.0    499.3    584.4  |   8.7  2.0    499.3    584.4",
        200: "17.2  2.0   1943.5   2249.3  |  17.2  2.0   1943.5   2249.3",
        600: "51.6  2.0  17360.0  19727.2  |  51.6  2.0  17360.0  19727.2",
    },
    compute=epoch_ratio,
    measure=measure_epoch_growth,
)

INHERITED = "follows from the misprinted 1 − ρ in its row"
ROUNDED = "a quotient of rounded values, printed to more digits than they carry"

topic.table(
    "Table 5",
    title="1 − ρ of the (expected) update matrices of CD, and its ratios to that of GBS-CD",
    reading="An epoch of R-CD is n draws; RP-CD's matrix is the mean over all orders. "
    "The table rounds some values and truncates others, so both are accepted.",
    rows=["n", "c"],
    columns=["GBS-CD", "sGS-CD", "GD", "C-CD", "R-CD", "RP-CD"]
    + [f"{fast}/GBS-CD" for fast in ("GD", "C-CD", "R-CD", "RP-CD")],
    printed={
        (20, 0.50): "  4.2e-2  4.2e-2  4.8e-2  7.6e-2  4.0e-1  5.2e-1  |    1.1  1.8    9.3   12.1",
        (20, 0.80): "  7.4e-3  7.4e-3  1.2e-2  1.4e-2  1.8e-2  2.0e-1  |    1.6  1.9    2.4   26.8",
        (20, 0.99): "  2.5e-4  2.5e-4  5.0e-4  4.9e-4  1.0e-2  1.0e-2  |    2.0  2.0   40.0   41.2",
        (100, 0.50): " 1.9e-3  1.9e-3  9.9e-3  3.8e-3  3.9e-1  5.0e-1  |    5.1  2.0  202.1  259.1",
        (100, 0.80): " 3.0e-4  3.0e-4  2.5e-3  6.4e-4  1.8e-1  2.0e-1  |    8.1  2.1  586.3  651.5",
        (100, 0.99): " 1.0e-5  1.0e-5  1.0e-4  2.0e-5  1.0e-2  1.0e-2  |   10.0  2.0    1e3    1e3",
        (1000, 0.50): "1.9e-5  1.9e-5  9.9e-4  3.9e-5  3.9e-1  5.0e-1  |   50.7  2.0  1.9e4  2.5e4",
        (1000, 0.80): "3.0e-6  3.0e-6  2.5e-4  6.2e-6  1.8e-1  2.0e-1  |   81.2  2.0  5.8e4  6.4e4",
        (1000, 0.99): "1.0e-7  1.0e-7  1.0e-5  2.0e-7  1.0e-2  1.0e-2  |  100.0  2.0  9.9e4  9.9e4",
    },
    compute=rate,
    truncated=True,
    differs={
        ("R-CD", 20, 0.8): "misprint: the exponent is off by one",
        ("C-CD", 100, 0.8): "misprint: the second digit is wrong",
        ("R-CD/GBS-CD", 20, 0.8): INHERITED,
        ("C-CD/GBS-CD", 100, 0.8): INHERITED,
        ("RP-CD/GBS-CD", 20, 0.5): ROUNDED,
        ("RP-CD/GBS-CD", 20, 0.8): ROUNDED,
        ("R-CD/GBS-CD", 20, 0.99): ROUNDED,
        ("R-CD/GBS-CD", 100, 0.5): ROUNDED,
        ("RP-CD/GBS-CD", 100, 0.5): ROUNDED,
        ("R-CD/GBS-CD", 100, 0.8): ROUNDED,
        ("RP-CD/GBS-CD", 100, 0.8): ROUNDED,
        ("GD/GBS-CD", 1000, 0.8): ROUNDED,
        ("GD/GBS-CD", 1000, 0.99): ROUNDED,
        ("RP-CD/GBS-CD", 20, 0.99): "a slip: it fits neither the exact values nor the printed ones",
    },
    measure=measure_rate_growth,
)

topic.finding(
    Finding(
        "misprint",
        "Two of the 54 values of 1 − ρ are wrong: R-CD at n = 20, c = 0.8 is 1.8e-1, not 1.8e-2, and C-CD at "
        "n = 100, c = 0.8 is 6.1e-4, not 6.4e-4. Their two ratios inherit the error, nine more ratios are "
        "quotients of rounded values, and 41.2 should be 41.8. `verify tables -k 'Table 5'` recomputes them.",
    ),
    where="Table 5",
    title="Two misprinted rates",
)
topic.remark(
    "The ratio 17360 belongs to n = 600, not n = 100, and 51.6/8.7 is 5.93, not 5.88.", where="Section 6"
)

if __name__ == "__main__":
    topic.main()
