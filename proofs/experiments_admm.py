"""Section 7.3 and Appendix E: the epochs of ADMM, Tables 6 to 9, and Conjecture 7.1."""

from collections.abc import Iterator
from functools import cache, partial
from math import log
from typing import Any

from settings import APPENDIX_E

from verify import Topic

topic = Topic("Experiments on ADMM", order=7.3)

STARTS = 5
MATRICES = 25
TOLERANCE = 1e-5


def problem_of(Q: Any) -> Any:
    """Eq. (42): minimise xᵀQx subject to Qx = 0, with σ = β = 1."""
    from algorithms import Constrained

    return Constrained(H=2 * Q, A=Q)


@cache
def epochs(column: str, n: int, c: float) -> Any:
    """A method's count for each start, or the quotient of two methods' counts."""
    import numpy as np
    from algorithms import ADMM, count_epochs, run, worst_case

    if "/" in column:
        slow, fast = column.split("/")
        return epochs(slow, n, c=c) / epochs(fast, n, c=c)
    method, problem = ADMM[column], problem_of(worst_case(n, c))
    starts = np.random.default_rng(0).random((STARTS, n))
    if method.random:
        return run(method, problem, starts, tolerance=TOLERANCE, seed=1).epochs
    return count_epochs(method.update_matrix(problem), problem, starts, tolerance=TOLERANCE)


@cache
def epochs_on_random_matrices(column: str, family: str, n: int) -> Any:
    """One count for each seeded matrix; all methods get the same matrices and starts."""
    import numpy as np
    from algorithms import ADMM, circulant_hankel, count_epochs, sampled_sweep_inverse, tridiagonal

    method, counts = ADMM[column], []
    for rng in map(np.random.default_rng, range(MATRICES)):
        A = {"circulant Hankel": circulant_hankel, "tridiagonal": tridiagonal}[family](n, rng)
        problem = problem_of(A.T @ A)
        estimate = {"W": sampled_sweep_inverse(problem.K)} if method.random else {}
        M = method.update_matrix(problem, **estimate)
        counts += [*count_epochs(M, problem, rng.random(n), tolerance=TOLERANCE)]
    return np.array(counts)


@cache
def rate(method: str, n: int, c: float) -> float:
    """1 − ρ of the (expected) update matrix."""
    from algorithms import ADMM, spectral_radius, worst_case

    return 1 - spectral_radius(ADMM[method].update_matrix(problem_of(worst_case(n, c))))


def rate_gap(method: str, n: int, c: float = 0.95) -> float:
    """How many times slower than RP-ADMM a method is in the long run."""
    return log(1 - rate("RP-ADMM", n, c)) / log(1 - rate(method, n, c))


def measure_conjecture(sizes: tuple[int, ...] = (100, 200, 400, 800)) -> Iterator[str]:
    """At the text's c and at the captions'. Unlike a count, a rate needs no start and no measure of error."""
    for c in (0.95, 0.3):
        for method in ("GBS-ADMM", "sGS-ADMM"):
            gaps = ", ".join(f"{rate_gap(method, n, c) / n**2:.4f}" for n in sizes)
            yield f"In rate, at c = {c}, {method} is g·n² times slower than RP-ADMM: g = {gaps}."
    yield (
        f"These are for n = {', '.join(map(str, sizes))}. Were the gap n²/log n, as in Conjecture 7.1, "
        f"g would never level off, and would fall by {1 - log(sizes[-2], sizes[-1]):.0%} in the last step."
    )


def sgs_advantage(family: str, n: int) -> float:
    """The median, over the matrices, of GBS-ADMM's epochs divided by sGS-ADMM's."""
    import numpy as np

    gbs, sgs = (epochs_on_random_matrices(method, family, n) for method in ("GBS-ADMM", "sGS-ADMM"))
    both = np.isfinite(gbs + sgs)
    return float(np.median(gbs[both] / sgs[both]))


def measure_fastest() -> Iterator[str]:
    for family in ("circulant Hankel", "tridiagonal"):
        ratios = ", ".join(f"{sgs_advantage(family, n):.2f}" for n in (25, 50, 100))
        yield (
            f"On one and the same {family} matrix of n = 25, 50, 100, GBS-ADMM takes in the median {ratios} "
            "times the epochs of sGS-ADMM, which the paper finds the fastest."
        )


LITERAL = (
    f"The objective xᵀQx, the constraint Qx = 0, σ = β = 1, λ⁰ = 0, the error ‖x‖/‖x⁰‖, and {STARTS} seeded "
    "starts uniform on [0, 1]ⁿ. GBS-ADMM has its dual sign corrected."
)
UNSTATED = "The paper does not give σ, β, the start or the measure of error"
UNSTATED_TOO = UNSTATED + ", nor what its ALM is, and its text says c = 0.95 where the caption says 0.3."

topic.table(
    "Table 6",
    title="Epochs of ADMM to a relative error of 1e-5, c = 0.3",
    reading=LITERAL + " ALM minimises exactly, so with λ⁰ = λ* it ends after one epoch.",
    rows="n",
    columns=["GBS-ADMM", "sGS-ADMM", "RP-ADMM", "ALM"],
    printed={
        100: " 10709   13326   95   3696",
        200: " 54932   71877  126   8607",
        400: "266344  391654  168  18044",
    },
    compute=partial(epochs, c=0.3),
    underdetermined=UNSTATED_TOO,
)

topic.table(
    "Table 7",
    title="Ratios of the epochs of ADMM, c = 0.3",
    reading="The counts of Table 6, divided start by start.",
    rows="n",
    columns=[f"{slow}/{fast}" for slow in ("GBS-ADMM", "sGS-ADMM") for fast in ("RP-ADMM", "ALM")],
    printed={
        100: " 112.7   2.9  |   140.2   3.6",
        200: " 436.0   6.4  |   570.5   8.4",
        400: "1585.4  14.7  |  2331.3  21.7",
    },
    compute=partial(epochs, c=0.3),
    underdetermined=UNSTATED_TOO,
    measure=measure_conjecture,
)

topic.table(
    "Table 8",
    title="Epochs of ADMM to a relative error of 1e-5, and their ratios, c = 0.1",
    reading=LITERAL,
    rows="n",
    columns=["GBS-ADMM", "sGS-ADMM", "RP-ADMM", "GBS-ADMM/RP-ADMM", "sGS-ADMM/RP-ADMM"],
    printed={
        100: " 98  103  21  |   4.9   5.1",
        200: "202  276  19  |  10.6  14.5",
        400: "382  757  18  |  21.2  42.0",
    },
    compute=partial(epochs, c=0.1),
    underdetermined=UNSTATED + ".",
)

topic.table(
    "Table 9",
    title="Epochs of ADMM to a relative error of 1e-5, Q = AᵀA for a random A",
    reading=f"As for Table 8, on {MATRICES} seeded matrices with one start each. For RP-ADMM it is the mean "
    "iterate that is counted, with the update matrix averaged over 100 seeded orders and their reverses.",
    rows=["A", "n"],
    columns=["GBS-ADMM", "sGS-ADMM", "RP-ADMM"],
    printed={
        ("circulant Hankel", 25): "  28600  28473   27282",
        ("circulant Hankel", 50): " 136130  24816  279340",
        ("circulant Hankel", 100): "715607  66105  752492",
        ("tridiagonal", 25): "        8145   1630    5169",
        ("tridiagonal", 50): "        6340   4267   35092",
        ("tridiagonal", 100): "      43219  14645   26649",
    },
    compute=epochs_on_random_matrices,
    underdetermined=UNSTATED + ", nor its random matrices, which change the counts a hundredfold.",
    measure=measure_fastest,
)

topic.remark(
    "Tables 6 to 9 cannot be recomputed from the paper, which gives no σ, β, start, measure of error, ALM or "
    "seed, and says c = 0.95 where the captions say 0.3. Its literal reading gives other counts, and the "
    "same conclusion on the worst case: sGS-ADMM and GBS-ADMM are far slower than RP-ADMM.",
    where="Section 7.3",
)
topic.remark(
    "The rates show no log n: at c = 0.95 and σ = β = 1, sGS-ADMM is 0.10·n² times slower than RP-ADMM at "
    "each of n = 100, 200 and 400. That is measured, not proved; `verify tables -k 'Table 7'` goes further.",
    where="Conjecture 7.1",
)
topic.remark("The ratios at n = 100 imply 20 epochs for RP-ADMM, not 21.", where="Table 8", order=APPENDIX_E)

if __name__ == "__main__":
    topic.main()
