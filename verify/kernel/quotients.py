"""Quotients of SymPy polynomials over the rationals. They are expanded and compared, and never cancelled."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import cache
from typing import Any

from verify.kernel.refusals import Meter, insist

Polynomial = Any  # an element of a SymPy polynomial ring
_NO_FACTORS: Counter[Polynomial] = Counter()  # shared, so never changed in place
RING_SIZES = (8, 24, 96)  # a small ring is faster, so a larger one is taken only when it is needed


class RingTooSmall(Exception):
    """There are more distinct atoms than generators."""


@cache
def _ring(size: int) -> Any:
    from sympy import QQ, ring  # only now, as it takes longer than most commands do

    return ring(f"x:{size}", QQ)[0]


class Quotients:
    """Makes the quotients of one ring, and charges for their arithmetic."""

    def __init__(self, size: int, meter: Meter) -> None:
        self.ring, self.meter = _ring(size), meter
        self.one = Quotient(self, self.ring.one)

    def of(self, value: Fraction | int) -> Quotient:
        constant = self.ring.domain(value.numerator, value.denominator)
        return self.one if value == 1 else Quotient(self, self.ring.ground_new(constant))

    def generator(self, index: int) -> Quotient:
        if index >= self.ring.ngens:
            raise RingTooSmall
        return Quotient(self, self.ring.gens[index])

    def spend(self, units: int) -> None:
        self.meter.spend(units)

    def times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self.spend(_length(left) * _length(right) * (1 + self.ring.ngens // 24))
        return left * right

    def scaled(self, polynomial: Polynomial, factors: Counter[Polynomial]) -> Polynomial:
        for factor in factors.elements():
            polynomial = self.times(polynomial, factor)
        return polynomial


def _length(polynomial: Polynomial) -> int:
    """Its number of terms, where one with a long coefficient counts as several."""
    bits = [c.numerator.bit_length() + c.denominator.bit_length() for c in polynomial.values()]
    return len(bits) + sum(bits) // 512


class Quotient:
    """`top` over the product of `bottom`. Whoever divides must know that the divisor is not 0."""

    def __init__(self, field: Quotients, top: Polynomial, bottom: Counter[Polynomial] = _NO_FACTORS) -> None:
        self.field, self.top, self.bottom = field, top, bottom if top else _NO_FACTORS

    def __bool__(self) -> bool:
        return bool(self.top)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient) and not self + -other

    def __neg__(self) -> Quotient:
        return Quotient(self.field, -self.top, self.bottom)

    def __add__(self, other: Quotient) -> Quotient:
        common, left, right = self.bottom, self.top, other.top
        if self.bottom is not other.bottom:
            common = self.bottom | other.bottom
            left, right = (self.field.scaled(side.top, common - side.bottom) for side in (self, other))
        self.field.spend(1 + (_length(left) + _length(right)) // 4)
        return Quotient(self.field, left + right, common)

    def __mul__(self, other: Quotient) -> Quotient:
        if self is self.field.one or other is self.field.one:
            self.field.spend(1)
            return other if self is self.field.one else self
        bottom = self.bottom + other.bottom if self.bottom and other.bottom else self.bottom or other.bottom
        return Quotient(self.field, self.field.times(self.top, other.top), bottom)

    def __truediv__(self, other: Quotient) -> Quotient:
        insist(other, "a denominator is 0")
        lead, below = other.top.LC, self.bottom.copy()
        if not other.top.is_ground:
            below[other.top.quo_ground(lead)] += 1
        top = self.field.scaled(self.top.quo_ground(lead), other.bottom - below)
        return Quotient(self.field, top, below - other.bottom)
