"""Where a product of integers is a constant, each factor is no larger than that."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.tree import ZERO, Relation, Term, number
from verify.prove.context import Tier
from verify.prove.numbers.normal.ratios import Ratio, denominator
from verify.prove.witnesses.logic.remainders import Remainders
from verify.prove.witnesses.signed_forms import constant, gap, plain

Range = tuple[Term, tuple[int, Line], tuple[int, Line]]  # an integer, and its least and greatest values

_LARGEST = 130


def factor_range(state: Remainders) -> Range | None:
    """Of a linear factor in an equation such as x^2 - y^2 == 13 or x*y + x + y == 29."""
    for line, value, zero in state.equations():
        if len(value.generators) != 2 or denominator(value) > 1:
            continue
        for scale, whole in _products(value):
            size, factors = (whole - value * scale).constant, whole.factors[1]
            linear = (f for f, _ in factors if f.num.total_degree() <= 1)
            if size and abs(size) <= _LARGEST and len(factors) > 1 and (factor := next(linear, None)):
                first, second = map(state.ground.term, (factor, whole / factor))
                fact = Relation("==", first * second, number(size))
                equation = state.ground.by_form(fact, plain(scale) * (gap(line) - zero))
                return _range(factor, whole / factor, int(size), equation, state)
    return None


def _products(value: Ratio) -> Iterator[tuple[Ratio, Ratio]]:
    """Multiples of the polynomial, each with another constant term with which it may have factors."""
    yield Ratio.of(1), value - value.offset
    x, y = value.generators
    if value.degree(x) == value.degree(y) == 1 and (slope := value.coefficients(x)[1]).degree(y):
        yield slope.coefficients(y)[1], slope * value.coefficients(y)[1]


def _range(factor: Ratio, other: Ratio, size: int, equation: Line, state: Remainders) -> Range:
    """The other factor is not 0, so its square is at least 1."""
    f, g, bound = state.ground.term(factor), state.ground.term(other), number(abs(size))
    ground = state.ground.afresh([state.integer(other)])
    excess = gap(equation) * plain(f * g + number(size))  # of (f*g)^2 over the square of the constant
    positive = ground.by_form(Relation(">", g**2, ZERO), constant(size**2) + excess, plain(f) ** 2)
    whole = ground.having(positive).theorem("integer-gap", a=g**2, b=ZERO)
    form = plain(f) ** 2 * gap(whole) - excess
    ground.learn(ground.by_form(Relation(">=", bound**2, f**2), form))
    high = ground.theorem("no-smaller-power", a=bound, b=f, k=number(2))
    low = ground.theorem("no-smaller-power", a=bound, b=-f, k=number(2))
    greatest = abs(size), ground.by_form(Relation("<=", f, bound), -gap(high))
    if natural := state.ground.prove(Relation(">=", f, ZERO), Tier.QUICK):
        return f, (0, natural), greatest
    return f, (-abs(size), ground.by_form(Relation(">=", f, number(-abs(size))), gap(low))), greatest
