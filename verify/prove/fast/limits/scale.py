"""The scale of growth: monomials such as x^a*log(x)^b*exp(c*x*log(x)), ordered by their size for large x."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from verify.language.tree import ZERO, Name, Relation, Term, apply, number, product
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.normal.algebra import Algebra
from verify.prove.fast.numbers.normal.powers import exponential
from verify.prove.ratios import Ratio

Exponent = Fraction | Ratio
OPS = {1: ">", 0: "==", -1: "<"}
_SIGN_WORK = 150


class OpenCase(GiveUp):
    """The answer depends on the sign of `term`, which is defined and has one of `signs`."""

    def __init__(self, term: Term, signs: list[int]) -> None:
        self.term, self.signs = term, signs


@dataclass(frozen=True)
class Monomial:
    """exp(c1*b1 + c2*b2 + …), where b1, b2, … tend to infinity, each more slowly than the one before.

    Each b is a monomial, or a number j for the j-fold logarithm of x. So x itself is exp(1*log(x)).
    """

    logarithm: tuple[tuple[int | Monomial, Exponent], ...] = ()


UNIT = Monomial()


def iterated_log(count: int) -> Monomial:
    return Monomial(((count + 1, Fraction(1)),))


def as_monomial(base: int | Monomial) -> Monomial:
    return iterated_log(base) if isinstance(base, int) else base


def exp_of(large: Monomial, coefficient: Ratio) -> Monomial:
    base: int | Monomial = large
    match large.logarithm:
        case ((int(count), power),) if count and power == 1:
            base = count - 1
    return Monomial(((base, coefficient if coefficient.constant is None else coefficient.constant),))


def decided_sign(context: Context, value: Ratio) -> int:
    """The sign that `value` has everywhere here, or else OpenCase."""
    algebra = context.algebra
    signs = sorted(algebra.sign(value), reverse=True)
    if len(signs) > 1 and _is_logarithm(algebra, value):
        return decided_sign(context, exponential(algebra, value) - 1)
    if len(signs) > 1:
        term = algebra.term(algebra.reduced(value))
        context.vouch(term)  # as every ratio is
        for sign, op in ((0, "!="), (1, "<="), (-1, ">=")):
            excluded = Relation(op, term, ZERO)
            if len(signs) > 1 and sign in signs and context.prove(excluded, Tier.STANDARD, work=_SIGN_WORK):
                signs.remove(sign)
        if len(signs) > 1:
            scale, factors = value.factors
            for factor, _ in factors if factors != [(value / scale, 1)] else ():
                decided_sign(context, factor)  # a factor makes a plainer case distinction
            raise OpenCase(term, signs)
    if not signs:
        raise GiveUp
    return signs[0]


def _is_logarithm(algebra: Algebra, value: Ratio) -> bool:
    """Of a quotient, which makes a plainer case distinction."""
    whole = all(c.denominator == 1 and sum(powers.values()) == 1 for c, powers in value.monomials())
    return whole and value.bottom == 1 and all(algebra.atoms[i].op == "log" for i in value.generators)


class Scale:
    """Exponents are free of x. Other ratios may hold phases: names that stand for something that varies
    with x.

    A phase occurs only inside continuous periodic functions. So a ratio is bounded as x grows, and one
    that is not 0 for any value of the phases stays away from 0.
    """

    def __init__(self, context: Context, variable: Name) -> None:
        self.context, self.algebra, self.variable = context, context.algebra, variable
        self.phases: set[str] = set()

    def phases_in(self, value: Ratio) -> set[str]:
        atoms = self.algebra.atoms
        return {name for index in value.generators for name in atoms[index].term.names} & self.phases

    def sign(self, value: Exponent) -> int:
        if isinstance(value, Fraction):
            return (value > 0) - (value < 0)
        try:
            return decided_sign(self.context, value)
        except OpenCase as open_case:
            if open_case.term.names & self.phases:
                raise GiveUp from None
            raise

    def times(self, left: Monomial, right: Monomial, power: int = 1) -> Monomial:
        """left*right^power"""
        first, second = list(left.logarithm), [(base, c * power) for base, c in right.logarithm]
        merged = []
        while first and second:
            if order := self._compare_bases(first[0][0], second[0][0]):
                merged.append((first if order > 0 else second).pop(0))
                continue
            (base, a), (_, b) = first.pop(0), second.pop(0)
            exponent = a + b
            if isinstance(exponent, Ratio):
                exponent = self.algebra.reduced(exponent)
                exponent = exponent if exponent.constant is None else exponent.constant
            if exponent:
                merged.append((base, exponent))
        return Monomial((*merged, *first, *second))

    def trend(self, monomial: Monomial) -> int:
        """1 if it tends to infinity, -1 if to 0, and 0 if it is 1."""
        return next((sign for _, exponent in monomial.logarithm if (sign := self.sign(exponent))), 0)

    def compare(self, left: Monomial, right: Monomial) -> int:
        self.context.search.spend(0.01)
        return self.trend(self.times(left, right, -1))

    def _compare_bases(self, left: int | Monomial, right: int | Monomial) -> int:
        if isinstance(left, int) and isinstance(right, int):
            return (left < right) - (left > right)
        return self.compare(as_monomial(left), as_monomial(right))

    def term(self, monomial: Monomial) -> Term:
        factors = []
        for base, exponent in monomial.logarithm:
            power = number(exponent) if isinstance(exponent, Fraction) else self.algebra.term(exponent)
            if isinstance(base, int) and base:
                inner: Term = self.variable
                for _ in range(base - 1):
                    inner = apply("log", inner)
                factors.append(inner if exponent == 1 else inner**power)
            else:
                inner = self.term(as_monomial(base))
                factors.append(apply("exp", inner if exponent == 1 else power * inner))
        return product(factors)
