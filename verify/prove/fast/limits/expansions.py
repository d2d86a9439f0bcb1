"""Arithmetic on expansions c1*m1 + c2*m2 + … + O(m). Whatever is cut off goes into the error term."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key
from math import factorial

from verify.prove.effort import GiveUp
from verify.prove.fast.limits.scale import UNIT, Monomial, Scale, as_monomial, exp_of
from verify.prove.fast.numbers.normal import powers
from verify.prove.ratios import ONE, ZERO, Ratio

Piece = tuple[Monomial, Ratio]


class Imprecise(GiveUp):
    """More terms might settle it."""


@dataclass(frozen=True)
class Expansion:
    """The monomials fall, and all are above the error. With no error, it is exact for large x."""

    pieces: tuple[Piece, ...] = ()
    error: Monomial | None = None

    @property
    def size(self) -> Monomial | None:
        """The function is O(size); None if it is 0."""
        return self.pieces[0][0] if self.pieces else self.error

    def __neg__(self) -> Expansion:
        return Expansion(tuple((monomial, -value) for monomial, value in self.pieces), self.error)


def constant(value: Ratio | Fraction | int) -> Expansion:
    return Expansion(((UNIT, Ratio.of(value)),) if value else ())


class Arithmetic:
    """Each operation that returns has also shown that its result is defined for large x."""

    def __init__(self, scale: Scale, order: int) -> None:
        self.scale, self.algebra, self.order = scale, scale.algebra, order

    def collect(self, pieces: Iterable[Piece], errors: Iterable[Monomial | None]) -> Expansion:
        compare = self.scale.compare
        by_size = cmp_to_key(compare)
        error = max((e for e in errors if e is not None), key=by_size, default=None)
        visible = [piece for piece in pieces if error is None or compare(piece[0], error) > 0]
        merged: list[Piece] = []
        for monomial, value in sorted(visible, key=lambda piece: by_size(piece[0]), reverse=True):
            if merged and not compare(merged[-1][0], monomial):
                value += merged.pop()[1]
            merged.append((monomial, value))
        self.scale.context.search.spend(0.05 * len(visible))
        kept = [(monomial, simple) for monomial, value in merged if (simple := self.algebra.reduced(value))]
        return Expansion(tuple(kept[: self.order]), kept[self.order][0] if kept[self.order :] else error)

    def add(self, *parts: Expansion) -> Expansion:
        return self.collect([p for part in parts for p in part.pieces], [part.error for part in parts])

    def multiply(self, left: Expansion, right: Expansion) -> Expansion:
        times = self.scale.times
        errors = [times(a.error, b.size) for a, b in ((left, right), (right, left)) if a.error and b.size]
        pieces = []
        for place, (monomial, value) in enumerate(left.pieces):
            room = max(self.order - place, 0)
            pieces += [(times(monomial, other), value * factor) for other, factor in right.pieces[:room]]
            errors += [times(monomial, other) for other, _ in right.pieces[room : room + 1]]
        return self.collect(pieces, errors)

    def leading(self, value: Expansion) -> Expansion:
        """The same, starting with a coefficient that is not 0; or exactly 0."""
        for place, (_, coefficient) in enumerate(value.pieces):
            if 0 not in self.algebra.sign(coefficient) or self.scale.sign(coefficient):
                return Expansion(value.pieces[place:], value.error)
        if value.error:
            raise Imprecise
        return Expansion()

    def sign(self, value: Expansion) -> int:
        """For all large x."""
        pieces = self.leading(value).pieces
        return self.scale.sign(pieces[0][1]) if pieces else 0

    def parts(self, value: Expansion) -> tuple[Expansion, Ratio, Expansion]:
        """What may grow, the constant term, and what tends to 0."""
        if value.error and self.scale.trend(value.error) >= 0:
            raise Imprecise
        large, middle, small = (
            tuple(piece for piece in value.pieces if self.scale.trend(piece[0]) == trend)
            for trend in (1, 0, -1)
        )
        return Expansion(large), middle[0][1] if middle else ZERO, Expansion(small, value.error)

    def taylor(self, small: Expansion, coefficient: Callable[[int], Ratio | Fraction | int]) -> Expansion:
        """A power series that converges near 0, at something that tends to 0."""
        if not small.size:
            return constant(coefficient(0))
        result = Expansion((), UNIT)
        for power in range(self.order, -1, -1):
            result = self.add(self.multiply(result, small), constant(coefficient(power)))
        return result

    def _factored(self, value: Expansion) -> tuple[Monomial, Ratio, Expansion]:
        """m, c and e with value == c*m*(1 + e), where e tends to 0."""
        value = self.leading(value)
        if not value.pieces:
            raise GiveUp
        (monomial, coefficient), *rest = value.pieces
        pieces = tuple((self.scale.times(m, monomial, -1), c / coefficient) for m, c in rest)
        error = value.error and self.scale.times(value.error, monomial, -1)
        return monomial, coefficient, Expansion(pieces, error)

    def power(self, value: Expansion, count: int) -> Expansion:
        if count < 0:
            monomial, coefficient, rest = self._factored(value)
            first = Expansion(((self.scale.times(UNIT, monomial, -1), ONE / coefficient),))
            return self.power(self.multiply(first, self.taylor(rest, lambda j: (-1) ** j)), -count)
        result = constant(1)
        for digit in bin(count)[2:]:
            result = self.multiply(result, result)
            result = self.multiply(result, value) if digit == "1" else result
        return result

    def log(self, value: Expansion) -> Expansion:
        monomial, coefficient, rest = self._factored(value)
        if self.scale.sign(coefficient) <= 0:
            raise GiveUp
        return self.add(
            Expansion(tuple((as_monomial(base), Ratio.of(power)) for base, power in monomial.logarithm)),
            constant(powers.logarithm(self.algebra, self.algebra.reduced(coefficient))),
            self.taylor(rest, lambda j: j and Fraction((-1) ** (j + 1), j)),
        )

    def exp(self, value: Expansion) -> Expansion:
        large, middle, small = self.parts(value)
        monomial = UNIT
        for base, coefficient in large.pieces:
            if self.scale.phases_in(coefficient):
                raise GiveUp
            monomial = self.scale.times(monomial, exp_of(base, coefficient))
        first = Expansion(((monomial, powers.exponential(self.algebra, middle)),))
        return self.multiply(first, self.taylor(small, lambda j: Fraction(1, factorial(j))))
