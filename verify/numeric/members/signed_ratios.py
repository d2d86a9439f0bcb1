"""Quotients of polynomials in symbols of known sign, and the signs that they plainly have."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cache
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from verify.numeric.arithmetic import NOUGHT, OutOfReach
from verify.numeric.spectra import gram_matrix, is_definite

Signs = frozenset[int]
ANY, NONNEGATIVE, POSITIVE = frozenset({-1, 0, 1}), frozenset({0, 1}), frozenset({1})
_MOST_SYMBOLS, _MOST_TERMS = 64, 400
_RING = fmpq_mpoly_ctx.get(("s", _MOST_SYMBOLS), "lex")
_UNIT = _RING.constant(1)


@dataclass(slots=True)
class Ratio:
    """`bottom` is 0 at no values that the symbols may have."""

    top: Any
    bottom: Any

    @staticmethod
    def of(value: fmpq | int) -> Ratio:
        return Ratio(_RING.constant(value), _UNIT)

    @staticmethod
    def reduced(top: Any, bottom: Any) -> Ratio:
        if len(top) + len(bottom) > _MOST_TERMS:
            raise OutOfReach("a formula for the later terms is too long")
        if bottom.is_one():
            return Ratio(top, _UNIT)
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return Ratio(top / common, bottom / common)

    def __add__(self, other: Ratio) -> Ratio:
        if self.bottom is other.bottom:
            return Ratio.reduced(self.top + other.top, self.bottom)
        return Ratio.reduced(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio.reduced(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Ratio) -> Ratio:
        """By what is never 0."""
        return Ratio.reduced(self.top * other.bottom, self.bottom * other.top)

    @property
    def constant(self) -> fmpq | None:
        if not (self.top.is_constant() and self.bottom.is_constant()):
            return None
        return (
            NOUGHT
            if self.top.is_zero()
            else self.top.leading_coefficient() / self.bottom.leading_coefficient()
        )


@cache
def _first_symbols(count: int) -> tuple[Any, dict[int, int]]:
    return fmpq_mpoly_ctx.get(("s", count), "lex"), {place: place for place in range(count)}


class Symbols:
    def __init__(self) -> None:
        self.places: dict[Hashable, int] = {}
        self.kinds: list[Signs] = []

    def symbol(self, key: Hashable, kind: Signs) -> Ratio:
        """The same symbol for the same key."""
        if (key, kind) not in self.places:
            if len(self.kinds) == _MOST_SYMBOLS:
                raise OutOfReach("the later terms need too many symbols")
            self.places[key, kind] = len(self.kinds)
            self.kinds.append(kind)
        return Ratio(_RING.gen(self.places[key, kind]), _UNIT)

    def signs(self, x: Ratio) -> Signs:
        """All that it may have."""
        return frozenset(a * b for a in self._signs(x.top) for b in self._signs(x.bottom) if b)

    def _signs(self, polynomial: Any) -> Signs:
        if polynomial.is_constant():
            return frozenset(
                {0 if polynomial.is_zero() else 1 if polynomial.leading_coefficient() > 0 else -1}
            )
        found, is_strict = set[int](), False
        # Reading the exponents of all the ring's symbols is slow, so the polynomial is first cut down to these.
        for powers, factor in polynomial.project_to_context(*_first_symbols(len(self.kinds))).terms():
            used = [(kind, power) for kind, power in zip(self.kinds, powers, strict=False) if power]
            found |= {-1, 1} if any(k == ANY and p % 2 for k, p in used) else {1 if factor > 0 else -1}
            is_strict |= all(kind == POSITIVE for kind, _ in used)
        if len(found) < 2:
            return frozenset(found if is_strict else {0, *found})
        return self._of_quadratic(polynomial) if polynomial.total_degree() == 2 else ANY

    def _of_quadratic(self, polynomial: Any) -> Signs:
        gram = gram_matrix(polynomial)
        for sign in (1, -1):
            if is_definite(gram * sign, False):
                return frozenset({sign} if gram.det() else {0, sign})
        return ANY
