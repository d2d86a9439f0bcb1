"""A summand as rational functions of its index, times powers, factorials and other functions of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import factorial, prod

from verify.language.tree import Apply, Name, Term, number
from verify.prove.effort import GiveUp
from verify.prove.fast.numbers.normal import powers
from verify.prove.fast.numbers.normal.algebra import Algebra
from verify.prove.fast.numbers.normal.discrete import falling
from verify.prove.ratios import ONE, ZERO, Ratio

_MAX_SLOPE = 6


def powered_factors(term: Term, power: int = 1) -> Iterator[tuple[Term, int]]:
    """Each with 1, or with -1 if it divides. The square of a binomial coefficient counts as two factors."""
    match term:
        case Apply("*" | "/" as op, (left, right)):
            yield from powered_factors(left, power)
            yield from powered_factors(right, power if op == "*" else -power)
        case Apply("neg", (inner,)):
            yield from [(number(-1), 1), *powered_factors(inner, power)]
        case Apply("^", (Apply("binomial") as base, exponent)) if exponent == number(2):
            yield from [(base, power)] * 2
        case _:
            yield term, power


def falling_coefficients(polynomial: Ratio, generator: int) -> list[Ratio]:
    """In the basis 1, k, k*(k - 1), …: its differences at 0, over factorials."""
    points = range(polynomial.degree(generator) + 1)
    values, found = [polynomial.rewritten(generator, 1, Ratio.of(point)) for point in points], list[Ratio]()
    while values:
        found.append(values[0] / factorial(len(found)))
        values = [b - a for a, b in pairwise(values)]
    return found


@dataclass(frozen=True)
class Part:
    rational: Ratio
    atoms: tuple[tuple[int, int], ...]  # the other generators that vary with the index, and their powers

    @property
    def kernel(self) -> Ratio:
        return prod((Ratio.generator(index) ** power for index, power in self.atoms), start=ONE)


class Index:
    """Ratios as functions of one name."""

    def __init__(self, algebra: Algebra, name: Name) -> None:
        self.algebra, self.name, self.value = algebra, name, algebra.ratio(name)
        if [algebra.atoms[index].term for index in self.value.generators] != [name]:
            raise GiveUp  # an equality has fixed it
        (self.generator,) = self.value.generators

    def varying(self, value: Ratio) -> list[int]:
        return [index for index in value.generators if self.name.name in self.algebra.atoms[index].term.names]

    def is_rational(self, value: Ratio) -> bool:
        return set(self.varying(value)) <= {self.generator}

    def at(self, rational: Ratio, point: Ratio | int) -> Ratio:
        return rational.rewritten(self.generator, 1, Ratio.of(point))

    def shifted(self, rational: Ratio, amount: int = 1) -> Ratio:
        return self.at(rational, self.value + amount)

    def coefficients(self, polynomial: Ratio) -> list[Ratio]:
        """Lowest first."""
        if self.varying(polynomial.bottom) or not self.is_rational(polynomial):
            raise GiveUp
        return [value / polynomial.bottom for value in polynomial.coefficients(self.generator)]

    def line(self, value: Ratio) -> tuple[Ratio, Ratio]:
        """a and b with value == a + b*index."""
        start, slope, *higher = (*self.coefficients(value), ZERO, ZERO)
        if any(higher):
            raise GiveUp
        return start, slope

    def falling_coefficients(self, polynomial: Ratio) -> list[Ratio]:
        return falling_coefficients(polynomial, self.generator) if self.coefficients(polynomial) else []

    def parts(self, value: Ratio) -> list[Part]:
        """They add up to `value`."""
        below: dict[int, int] = {}
        for factor, power in value.bottom.factors[1]:
            if not self.is_rational(factor):
                if factor != Ratio.generator(factor.generators[0]):
                    raise GiveUp
                below[factor.generators[0]] = power
        bottom = value.bottom / Part(ONE, tuple(below.items())).kernel
        special = [index for index in self.varying(value) if index != self.generator]
        groups: dict[tuple[tuple[int, int], ...], Ratio] = defaultdict(lambda: ZERO)
        for coefficient, monomial in value.monomials():
            exponents = ((index, monomial.get(index, 0) - below.get(index, 0)) for index in special)
            plain = (Ratio.generator(i) ** power for i, power in monomial.items() if i not in special)
            groups[tuple(pair for pair in exponents if pair[1])] += prod(plain, start=Ratio.of(coefficient))
        return [Part(top / bottom, atoms) for atoms, top in groups.items()]

    def growth(self, atoms: Iterable[tuple[int, int]]) -> Ratio:
        """The factor by which their product changes as the index goes up by 1, wherever nothing is 0."""
        result = ONE
        for index, power in atoms:
            atom = self.algebra.atoms[index]
            match atom.op, atom.args:
                case _ if self.name.name not in atom.term.names:
                    factor = ONE
                case "exp", (argument,):
                    factor = powers.exponential(self.algebra, self.line(argument)[1])
                case "power", (base, exponent) if not self.varying(base):
                    factor = base ** self._whole_slope(exponent)
                case "factorial", (argument,):
                    factor = self._factorial_growth(argument)
                case "binomial", (top, count):
                    above, *below = map(self._factorial_growth, (top, count, top - count))
                    factor = above / below[0] / below[1]
                case _:
                    raise GiveUp
            result *= factor**power
        return self.algebra.reduced(result)

    def _whole_slope(self, value: Ratio) -> int:
        slope = self.line(value)[1].constant
        if slope is None or slope.denominator != 1 or abs(slope) > _MAX_SLOPE:
            raise GiveUp
        return int(slope)

    def _factorial_growth(self, argument: Ratio) -> Ratio:
        slope = self._whole_slope(argument)
        return falling(argument + slope, slope) if slope >= 0 else ONE / falling(argument, -slope)
