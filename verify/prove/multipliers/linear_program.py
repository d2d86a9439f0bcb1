"""A polynomial as a combination of others, with exact weights that are not negative."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq_mat

from verify.prove.numbers.normal.ratios import Polynomial, fraction

Spend = Callable[[float], None]
_MAX_ITERATIONS = 1_500


def size_of(polynomial: Polynomial) -> Any:
    """Its largest coefficient, by which it is scaled before it meets floating point."""
    return max(map(abs, polynomial.coeffs()), default=1)


def coefficient_matrix(polynomials: Sequence[Polynomial]) -> Any:
    """Sparse, with a row for each monomial and a column for each polynomial."""
    from scipy.sparse import csc_matrix

    places: dict[tuple[int, ...], int] = {}
    rows: list[int] = []
    values: list[float] = []
    starts = [0]
    for polynomial in polynomials:
        rows += [places.setdefault(monomial, len(places)) for monomial in polynomial.monoms()]
        values += map(float, polynomial.coeffs())
        starts.append(len(rows))
    return csc_matrix((values, rows, starts), shape=(len(places), len(polynomials)))


def combination(
    target: Polynomial,
    rays: Sequence[Polynomial],
    free: Sequence[Polynomial],
    spend: Spend,
    costs: Sequence[float] | None = None,
) -> list[Fraction] | None:
    """Weights for `rays`, none negative, and then for `free`, with which they add up to `target` exactly.

    HiGHS finds a vertex, where few weights are not 0, and those are solved for in rationals. Rays of low cost are
    preferred. None proves nothing.
    """
    from scipy.optimize import linprog

    columns = [*rays, *free]
    if not columns:
        return None
    spend(3 + sum(map(len, columns)) / 250)
    matrix = coefficient_matrix([part / size_of(part) for part in (*columns, target)])
    spend(matrix.shape[0] * matrix.nnz / 100_000)
    result = linprog(
        [*(costs or [1] * len(rays)), *[0] * len(free)],
        A_eq=matrix[:, :-1],
        b_eq=matrix[:, -1].toarray().ravel(),
        bounds=[(0, None)] * len(rays) + [(None, None)] * len(free),
        method="highs-ds",
        options={"maxiter": _MAX_ITERATIONS, "primal_feasibility_tolerance": 1e-9},
    )
    if not result.success:
        return None
    support = sorted(result.x.nonzero()[0], key=lambda place: -abs(result.x[place]))
    spend(len(support) * matrix.shape[0] / 500)
    if (solution := _solved(target, [columns[place] for place in support])) is None:
        return None
    weights = [Fraction(0)] * len(columns)
    for place, weight in zip(support, solution, strict=True):
        weights[place] = weight
    return weights if min(weights[: len(rays)], default=0) >= 0 else None


def _solved(target: Polynomial, columns: Sequence[Polynomial]) -> list[Fraction] | None:
    """A column that depends on earlier ones gets the weight 0."""
    parts = [*columns, target]
    monomials = dict.fromkeys(monomial for part in parts for monomial in part.monoms())
    rows = {monomial: row for row, monomial in enumerate(monomials)}
    matrix = fmpq_mat(len(rows), len(parts))
    for column, part in enumerate(parts):
        for monomial, coefficient in part.terms():
            matrix[rows[monomial], column] = coefficient
    reduced, rank = matrix.rref()
    weights, pivot = [Fraction(0)] * len(columns), 0
    for row in range(rank):
        while not reduced[row, pivot]:
            pivot += 1
        if pivot == len(columns):
            return None
        weights[pivot] = fraction(reduced[row, len(columns)])
    return weights
