"""Expansions of a function of x as x grows, in powers, logarithms and exponentials, with a bound on the rest.

A coefficient counts as zero only if it cancels exactly, and as nonzero only if its ball leaves out zero.
Whatever depends on any other coefficient is `Unsure`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cmp_to_key
from typing import TypeVar

from flint import arb, fmpq

from verify.numeric.arithmetic import NOUGHT, UNIT, Unsure, Value
from verify.numeric.evaluate import Evaluation

# A monomial is exp(c1*g1 + c2*g2 + …), kept as its pairs (g, c) with the fastest g first. Each g tends
# to infinity: it is another monomial, or a number k that stands for the k-fold logarithm of x.
Monomial = tuple[tuple["int | Monomial", Value], ...]
CONSTANT: Monomial = ()
Scale = TypeVar("Scale", bound="int | Monomial")


@dataclass(frozen=True)
class Transseries:
    """The sum of the terms, largest first, plus O(rest) unless `rest` is None."""

    terms: tuple[tuple[Monomial, Value], ...]
    rest: Monomial | None = None

    @property
    def size(self) -> Monomial | None:
        """A monomial m such that the function is O(m); None for the zero function."""
        return self.terms[0][0] if self.terms else self.rest


def _is_zero(value: Value) -> bool:
    return value.is_zero() if type(value) is arb else type(value) is fmpq and not value


def constant(value: Value) -> Transseries:
    return Transseries(() if _is_zero(value) else ((CONSTANT, value),))


def _monomial(scale: int | Monomial) -> Monomial:
    return ((scale + 1, UNIT),) if isinstance(scale, int) else scale


VARIABLE = Transseries(((_monomial(0), UNIT),))


class Expansions:
    """The operations, each keeping at most `length` terms."""

    def __init__(self, at: Evaluation, length: int) -> None:
        self.arithmetic, self.budget, self.length = at.arithmetic, at.budget, length

    def compare(self, first: int | Monomial, second: int | Monomial) -> int:
        """1 if first/second tends to infinity, -1 if to zero, and 0 if they are the same."""
        if isinstance(first, int) and isinstance(second, int):
            return (first < second) - (first > second)
        if first is second:
            return 0
        quotient = self._times(_monomial(first), self._raised(_monomial(second), -UNIT))
        return self.arithmetic.sure_sign(quotient[0][1]) if quotient else 0

    def _collected(self, pairs: Iterable[tuple[Scale, Value]]) -> tuple[tuple[Scale, Value], ...]:
        merged: list[tuple[Scale, Value]] = []
        order = cmp_to_key(self.compare)
        for scale, factor in sorted(pairs, key=lambda pair: order(pair[0]), reverse=True):
            if merged and self.compare(merged[-1][0], scale) == 0:
                factor = self.arithmetic.add(merged.pop()[1], factor)
            merged.append((scale, factor))
        return tuple(pair for pair in merged if not _is_zero(pair[1]))

    def _times(self, first: Monomial, second: Monomial) -> Monomial:
        return self._collected(first + second) if first and second else first or second

    def _raised(self, monomial: Monomial, exponent: Value) -> Monomial:
        return tuple((scale, self.arithmetic.multiply(factor, exponent)) for scale, factor in monomial)

    def _cut(self, terms: Iterable[tuple[Monomial, Value]], *rests: Monomial | None) -> Transseries:
        known = [rest for rest in rests if rest is not None]
        rest = max(known, key=cmp_to_key(self.compare)) if known else None
        kept = self._collected(term for term in terms if rest is None or self.compare(term[0], rest) > 0)
        return Transseries(kept[: self.length], kept[self.length][0] if len(kept) > self.length else rest)

    def add(self, *parts: Transseries) -> Transseries:
        return self._cut((term for part in parts for term in part.terms), *(part.rest for part in parts))

    def multiply(self, first: Transseries, second: Transseries) -> Transseries:
        self.budget.spend(1 + len(first.terms) * len(second.terms))
        terms = (
            (self._times(m, n), self.arithmetic.multiply(c, d))
            for m, c in first.terms
            for n, d in second.terms
        )
        pairs = ((first.rest, second.size), (first.size, second.rest))
        return self._cut(terms, *(self._times(m, n) for m, n in pairs if m is not None and n is not None))

    def scaled(self, series: Transseries, factor: Value) -> Transseries:
        return self.multiply(series, constant(factor))

    def sign(self, series: Transseries) -> int:
        """The sign from some point on."""
        if series.size is None:
            return 0
        if not series.terms or not (sign := self.arithmetic.sign(series.terms[0][1])):
            raise Unsure("a leading coefficient may be zero")
        return sign

    def split(self, series: Transseries) -> tuple[Transseries, Value, Transseries]:
        """The part that grows, the constant, and the part that tends to zero."""
        if series.rest is not None and self.compare(series.rest, CONSTANT) >= 0:
            raise Unsure("the expansion is too short")
        large, level, small = (
            tuple(term for term in series.terms if self.compare(term[0], CONSTANT) == side)
            for side in (1, 0, -1)
        )
        return Transseries(large), level[0][1] if level else NOUGHT, Transseries(small, series.rest)

    def grows(self, series: Transseries) -> bool:
        """True if it tends to an infinity. If False, it has a finite limit or `split` is unsure."""
        return bool(series.terms and self.compare(series.terms[0][0], CONSTANT) > 0 and self.sign(series))

    def limit(self, series: Transseries) -> Value:
        return self.sign(series) * math.inf if self.grows(series) else self.split(series)[1]

    def taylor(self, small: Transseries, coefficient: Callable[[int], Value]) -> Transseries:
        """A power series, convergent or asymptotic, of something that tends to zero."""
        if small.size is None:
            return constant(coefficient(0))
        total = Transseries((), self._raised(small.size, fmpq(self.length)))
        power = constant(UNIT)
        for order in range(self.length):
            total = self.add(total, self.scaled(power, coefficient(order)))
            power = self.add(self.multiply(power, small), Transseries((), total.rest))
        return total

    def _factored(self, series: Transseries) -> tuple[Monomial, Value, Transseries]:
        """As m*c*(1 + small)."""
        if not self.sign(series):
            raise Unsure("the function is zero")
        (monomial, factor), *others = series.terms
        inverse = Transseries(((self._raised(monomial, -UNIT), self.arithmetic.divide(UNIT, factor)),))
        return monomial, factor, self.multiply(Transseries(tuple(others), series.rest), inverse)

    def power(self, base: Transseries, exponent: Value) -> Transseries:
        if type(exponent) is fmpq and exponent.q == 1 and 0 <= exponent <= 8:
            return self.multiply(base, self.power(base, exponent - 1)) if exponent else constant(UNIT)
        monomial, factor, small = self._factored(base)
        leading = Transseries(((self._raised(monomial, exponent), self.arithmetic.power(factor, exponent)),))
        return self.multiply(
            leading, self.taylor(small, lambda k: self.arithmetic.binomial(exponent, fmpq(k)))
        )

    def log(self, series: Transseries) -> Transseries:
        monomial, factor, small = self._factored(series)
        return self.add(
            Transseries(tuple((_monomial(scale), c) for scale, c in monomial)),
            constant(self.arithmetic.call("log", factor)),
            self.taylor(small, lambda k: fmpq((-1) ** (k + 1), k) if k else NOUGHT),
        )

    def exp(self, series: Transseries) -> Transseries:
        if series.rest is not None and self.compare(series.rest, CONSTANT) >= 0 and self.sign(series) < 0:
            # Too little is known for a leading term, but half the leading exponent is a bound.
            return Transseries((), self._raised(series.terms[:1], fmpq(1, 2)))
        large, level, small = self.split(series)
        leading = Transseries(((large.terms, self.arithmetic.call("exp", level)),))
        return self.multiply(leading, self.taylor(small, lambda k: fmpq(1, math.factorial(k))))
