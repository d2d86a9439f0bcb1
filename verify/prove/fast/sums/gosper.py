"""Gosper's and Zeilberger's algorithms. They only propose: whoever uses an answer proves the telescoping."""

from __future__ import annotations

from collections.abc import Sequence

from verify.prove.effort import GiveUp
from verify.prove.fast.sums.summands import Index
from verify.prove.ratios import ONE, ZERO, Ratio

_MAX_SHIFT = 12
_MAX_DEGREE = 14
_MAX_TERMS = 300
_SPARE_DEGREES = 2  # leading terms may cancel


def certificate(
    index: Index, growth: Ratio, target: Ratio, helpers: Sequence[Ratio] = ()
) -> tuple[Ratio, list[Ratio]] | None:
    """A rational y and constants q with growth(k)*y(k + 1) - y(k) == target(k) - sum of q*helper(k)."""
    common = ONE
    for value in (target, *helpers):
        common *= (value * common).bottom
    above, below, carried = _without_shifts(index, growth * common / index.shifted(common))
    below = index.shifted(below, -1)
    wanted = [value * common * carried for value in (*helpers, target)]
    degree_of = [len(index.coefficients(value)) for value in (above, below, *wanted)]
    degree = max(max(degree_of[2:]) - max(degree_of[:2]) + 1, 0) + _SPARE_DEGREES
    if degree > _MAX_DEGREE:
        return None
    k = index.value
    columns = [above * (k + 1) ** power - below * k**power for power in range(degree + 1)]
    solution = _solved([index.coefficients(column) for column in (*columns, *wanted)])
    if solution is None:
        return None
    polynomial = sum((value * k**power for power, value in enumerate(solution[: degree + 1])), ZERO)
    return below * polynomial / carried / common, solution[degree + 1 :]


def multiplier(index: Index, later: Ratio, now: Ratio) -> Ratio:
    """A constant q, for which the sum of later - q*now may have a closed form."""
    if not index.varying(quotient := index.algebra.reduced(later / now)):
        return quotient
    match index.parts(later), index.parts(now):
        case [first], [second] if first.atoms == second.atoms:
            if found := certificate(index, index.growth(first.atoms), first.rational, [second.rational]):
                return found[1][0]
    return ONE


def _without_shifts(index: Index, growth: Ratio) -> tuple[Ratio, Ratio, Ratio]:
    """a, b, c with growth == a(k)/b(k)*c(k + 1)/c(k), where no factor of a(k) is one of any b(k + h), h >
    0."""
    carried = ONE
    for shift in range(1, _MAX_SHIFT + 1):
        shared = Ratio(growth.num.gcd(index.shifted(growth.bottom, shift).num))
        if index.varying(shared):
            growth = growth / shared * index.shifted(shared, -shift)
            for step in range(1, shift + 1):
                carried *= index.shifted(shared, -step)
    return growth.top, growth.bottom, carried


def _solved(columns: list[list[Ratio]]) -> list[Ratio] | None:
    """Weights with which the other columns add up to the last."""
    height = max(map(len, columns))
    rows = [[column[row] if row < len(column) else ZERO for column in columns] for row in range(height)][::-1]
    pivots: dict[int, list[Ratio]] = {}
    for place in range(len(columns) - 1):
        if (found := next((row for row in rows if row[place]), None)) is not None:
            rows.remove(found)
            pivot = [value / found[place] for value in found]
            if any(len(value.num) + len(value.den) > _MAX_TERMS for value in pivot):
                raise GiveUp
            for row in (*rows, *pivots.values()):
                if factor := row[place]:
                    row[:] = [a - factor * b if b else a for a, b in zip(row, pivot, strict=True)]
            pivots[place] = pivot
    if any(row[-1] for row in rows):
        return None
    return [pivots[place][-1] if place in pivots else ZERO for place in range(len(columns) - 1)]
