"""The powers of a small matrix as a table of formulas: proposed from its eigenvalues, and proved by induction."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.tree import Apply, Name, Relation, apply, block, children, number
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.entries.inducting import Induction
from verify.prove.witnesses.entries.small_matrices import Rows, literal
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.growth_scale import GrowthScale


def power_table(power: Apply, far: Ground, scale: GrowthScale) -> Line:
    """By Newton's interpolation of z^m at the eigenvalues, which must be real."""
    base, count = power.args
    m, table = far.fresh("m", power), sides(literal(base, far).fact)[1]
    rows = [[far.number(cell)[0] for cell in children(row)] for row in children(table)]
    nodes = sorted(_eigenvalues(rows, m, far, scale), key=lambda node: node.key)
    for gap in dict.fromkeys(a - b for place, a in enumerate(nodes) for b in (Ratio.of(0), *nodes[:place])):
        if gap:
            scale.require_nonzero(far.term(gap))
    result = _zeros(rows)
    for place, node in reversed(list(enumerate(nodes))):  # by Horner's rule
        weight = _divided_difference(nodes[: place + 1], m, far)
        result = _plus(_times(result, _plus(rows, -node)), weight)
    formula = Relation("==", base**m, block([map(far.term, row) for row in result]))
    start = number(sum(not node for node in nodes))
    begun = far.having(scale.exactly(Relation(">=", count, start)))
    return Induction(formula, m, count).starting(start, begun)


def _zeros(rows: Rows) -> Rows:
    return [[Ratio.of(0) for _ in row] for row in rows]


def _plus(rows: Rows, amount: Ratio) -> Rows:
    return [[value + amount * int(i == j) for j, value in enumerate(row)] for i, row in enumerate(rows)]


def _times(left: Rows, right: Rows) -> Rows:
    columns = list(zip(*right, strict=True))
    return [[sum(map(Ratio.__mul__, row, column), Ratio.of(0)) for column in columns] for row in left]


def _eigenvalues(rows: Rows, z: Name, far: Ground, scale: GrowthScale) -> Iterator[Ratio]:
    """The characteristic polynomial is that of Faddeev and LeVerrier."""
    [index] = far.speller.number(z).generators
    polynomial, coefficient, running = Ratio.of(1), Ratio.of(1), _zeros(rows)
    for k in range(1, len(rows) + 1):
        running = _times(rows, _plus(running, coefficient))
        coefficient = -sum((row[i] for i, row in enumerate(running)), Ratio.of(0)) / k
        polynomial = polynomial * Ratio.generator(index) + coefficient
    for factor, times in polynomial.top.factors[1]:
        match factor.coefficients(index):
            case [b, a]:
                yield from [-b / a] * times
            case [c, b, a] if scale.sign_of_term(square := far.term(b * b - a * c * 4)) > 0:
                root = far.number(apply("sqrt", square))[0]
                yield from [(root - b) / (a * 2), (-root - b) / (a * 2)] * times
            case [_, _, _, *_]:
                raise GiveUp


def _divided_difference(nodes: list[Ratio], m: Name, far: Ground) -> Ratio:
    first, last = nodes[0], nodes[-1]
    if first != last:
        later, earlier = (_divided_difference(part, m, far) for part in (nodes[1:], nodes[:-1]))
        return (later - earlier) / (last - first)
    if not first:
        return Ratio.of(0)
    value: Ratio = far.speller.number(far.term(first) ** m) if first != 1 else Ratio.of(1)
    for k in range(len(nodes) - 1):
        value *= (far.speller.number(m) - k) / (first * (k + 1))
    return value
