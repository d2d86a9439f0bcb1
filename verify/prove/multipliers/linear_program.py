"""A polynomial as a combination of others, with exact weights that are not negative."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from flint import fmpq_mat

from verify.prove.ratios import Polynomial, fraction

Spend = Callable[[float], None]
_MAX_ITERATIONS = 1_500
_MAX_DENSE = 30_000  # entries of a tableau
_TINY = 500  # too few for rounding errors to pile up, so HiGHS is not asked for a second opinion


def size_of(polynomial: Polynomial) -> Any:
    """Its largest coefficient, by which it is scaled before it meets floating point."""
    return max(map(abs, polynomial.coeffs()), default=1)


def _entries(polynomials: Sequence[Polynomial]) -> tuple[list[float], list[int], list[int]]:
    """The coefficients, the row of each (one for each monomial), and where each polynomial's start."""
    places: dict[tuple[int, ...], int] = {}
    rows: list[int] = []
    values: list[float] = []
    starts = [0]
    for polynomial in polynomials:
        rows += [places.setdefault(monomial, len(places)) for monomial in polynomial.monoms()]
        values += map(float, polynomial.coeffs())
        starts.append(len(rows))
    return values, rows, starts


def coefficient_matrix(polynomials: Sequence[Polynomial]) -> Any:
    """Sparse, with a row for each monomial and a column for each polynomial."""
    from scipy.sparse import csc_matrix

    values, rows, starts = _entries(polynomials)
    return csc_matrix((values, rows, starts), shape=(max(rows, default=-1) + 1, len(polynomials)))


def combination(
    target: Polynomial,
    rays: Sequence[Polynomial],
    free: Sequence[Polynomial],
    spend: Spend,
    costs: Sequence[float] | None = None,
) -> list[Fraction] | None:
    """Weights for `rays`, none negative, and then for `free`, with which they add up to `target` exactly.

    The simplex method finds a vertex, where few weights are not 0, and those are solved for in rationals.
    Rays of low cost are preferred. None proves nothing.
    """
    columns = [*rays, *free]
    if not columns:
        return None
    spend(3 + sum(map(len, columns)) / 250)
    scaled = [part / size_of(part) for part in (*columns, target)]
    values, rows, starts = _entries(scaled)
    height, prices = max(rows, default=0) + 1, [*(costs or [1] * len(rays)), *[0] * len(free)]
    spend(height * len(values) / 100_000)

    def exact(vertex: Any) -> list[Fraction] | None:
        support = sorted(vertex.nonzero()[0], key=lambda place: -abs(vertex[place]))
        spend(len(support) * height / 500)
        if (solution := _solved(target, [columns[place] for place in support])) is None:
            return None
        weights = [Fraction(0)] * len(columns)
        for place, weight in zip(support, solution, strict=True):
            weights[place] = weight
        return weights if min(weights[: len(rays)], default=0) >= 0 else None

    if height * len(columns) <= _MAX_DENSE:
        from verify.prove.multipliers.dense_simplex import Stalled, vertex_of  # only now, as it loads NumPy

        with suppress(Stalled):
            if (vertex := vertex_of(values, rows, starts, prices, len(rays))) is None:
                return None
            if (weights := exact(vertex)) or height * len(columns) <= _TINY:
                return weights
    vertex = _by_highs(coefficient_matrix(scaled), prices, len(rays))
    return None if vertex is None else exact(vertex)


def _by_highs(matrix: Any, prices: Sequence[float], rays: int) -> Any:
    from scipy.optimize import linprog

    result = linprog(
        prices,
        A_eq=matrix[:, :-1],
        b_eq=matrix[:, -1].toarray().ravel(),
        bounds=[(0, None)] * rays + [(None, None)] * (len(prices) - rays),
        method="highs-ds",
        options={"maxiter": _MAX_ITERATIONS, "primal_feasibility_tolerance": 1e-9},
    )
    return result.x if result.success else None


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
