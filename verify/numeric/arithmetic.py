"""The meaning of each operation on numbers, shared by every arithmetic.

A rational stays an exact `fmpq` while it is short. What becomes of the rest is up to a subclass.
"""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from flint import fmpq, fmpz

Value = Any  # a number or a matrix of the arithmetic in use
NOUGHT, HALF, UNIT = fmpq(0), fmpq(1, 2), fmpq(1)
SIGNS = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}  # of left - right
_LONGEST_PRODUCT = 2_000
_NO_SIGN = "a number is too close to zero to tell its sign"
_RATIONAL_AT = {
    **dict.fromkeys(("sin", "tan", "asin", "atan", "sinh", "tanh"), (NOUGHT, NOUGHT)),
    **dict.fromkeys(("exp", "cos", "cosh"), (NOUGHT, UNIT)),
    **dict.fromkeys(("log", "acos"), (UNIT, NOUGHT)),
}


class Undefined(Exception):
    """The term certainly has no value here."""


class Unsure(Exception):
    """This arithmetic cannot tell; a finer one may."""


class OutOfReach(Unsure):
    """The value would take too much work, or no method finds it."""


class Doubted(Unsure):
    """The term seems to have no value here, though that is not certain."""


def is_matrix(value: Value) -> bool:
    return hasattr(value, "nrows")


def entries_of(value: Value) -> list[Value]:
    """A number is its own one entry."""
    return value.entries() if is_matrix(value) else [value]


def rows_of(value: Value) -> list[list[Value]]:
    entries, width = entries_of(value), value.ncols() if is_matrix(value) else 1
    return [entries[start : start + width] for start in range(0, len(entries), width)]


def size_of(matrix: Value) -> tuple[int, int]:
    return matrix.nrows(), matrix.ncols()


def rationals(listed: str) -> tuple[fmpq, ...]:
    return tuple(map(fmpq, listed.split()))


def nearest_fraction(x: float | Fraction, largest_denominator: int) -> fmpq:
    return fmpq(*Fraction(x).limit_denominator(largest_denominator).as_integer_ratio())


class Arithmetic(ABC):
    cost = 1  # of an operation, in the units of a budget
    careful = False  # whether to spend work on certainty where an estimate would do

    def __init__(self, bits: int, exact_bits: int) -> None:
        self.bits, self.exact_bits = bits, exact_bits

    @abstractmethod
    def lift(self, x: Value) -> Value:
        """`x` as an inexact number."""

    @abstractmethod
    def pi(self) -> Value: ...

    @abstractmethod
    def inexact_sign(self, x: Value) -> int | None: ...

    @abstractmethod
    def inexact_floor(self, x: Value) -> fmpq: ...

    @abstractmethod
    def inexact_call(self, function: str, x: Value) -> Value:
        """An elementary function, `abs` or `gamma`, inside its domain."""

    @abstractmethod
    def inexact_power(self, base: Value, exponent: Value) -> Value:
        """For a positive base."""

    @abstractmethod
    def matrix(self, rows: int, columns: int, entries: Sequence[Value]) -> Value: ...

    @abstractmethod
    def alike(self, left: Value, right: Value) -> tuple[Value, Value]:
        """A matrix and a matrix or number, in types that can be added or multiplied."""

    @abstractmethod
    def inverse(self, matrix: Value) -> Value: ...

    @abstractmethod
    def characteristic(self, matrix: Value) -> list[Value]:
        """The coefficients of the characteristic polynomial, lowest first."""

    @abstractmethod
    def spectral(self, measure: str, matrix: Value) -> tuple[Value, bool]:
        """`norm`, `rho`, `lambda_max` or `lambda_min`, and whether it is certainly defined."""

    @abstractmethod
    def of_matrix(self, function: str, matrix: Value) -> Value:
        """`pinv`, `rank`, or `root`, which takes an inexact matrix for symmetric if it may be."""

    def combine(self, operation: Callable[[Value, Value], Value], x: Value, y: Value) -> Value:
        if type(x) is fmpq is type(y):
            result = operation(x, y)
            return result if result.height_bits() <= self.exact_bits else self.lift(result)
        if operation is operator.mul and ((type(x) is fmpq and not x) or (type(y) is fmpq and not y)):
            return NOUGHT
        return operation(self.lift(x), self.lift(y))

    def add(self, x: Value, y: Value) -> Value:
        return self.combine(operator.add, x, y)

    def subtract(self, x: Value, y: Value) -> Value:
        return self.combine(operator.sub, x, y)

    def multiply(self, x: Value, y: Value) -> Value:
        return self.combine(operator.mul, x, y)

    def divide(self, x: Value, y: Value) -> Value:
        if self.sure_sign(y) == 0:
            raise Undefined("division by zero")
        return x if type(x) is fmpq and not x else self.combine(operator.truediv, x, y)

    def plus(self, x: Value, y: Value) -> Value:
        """Of two numbers or two matrices."""
        return operator.add(*self.alike(x, y)) if is_matrix(x) else self.add(x, y)

    def times(self, x: Value, y: Value) -> Value:
        """A number times a number, or a matrix times either."""
        return operator.mul(*self.alike(x, y)) if is_matrix(x) else self.multiply(x, y)

    def dot(self, lefts: Iterable[Value], rights: Iterable[Value]) -> Value:
        return reduce(self.plus, map(self.times, lefts, rights))

    def sign(self, x: Value) -> int | None:
        if type(x) is fmpq:
            return 0 if not x else 1 if x > 0 else -1
        return self.inexact_sign(x)

    def sure_sign(self, x: Value) -> int:
        if (sign := self.sign(x)) is None:
            raise Unsure(_NO_SIGN)
        return sign

    def compare(self, x: Value, y: Value) -> int | None:
        """The sign of x - y. A float is an infinity."""
        if isinstance(x, float) or isinstance(y, float):
            left, right = (side if isinstance(side, float) else 0.0 for side in (x, y))
            return (left > right) - (left < right)
        return self.sign(self.subtract(x, y))

    def order(self, x: Value, y: Value) -> int:
        """As `compare`, where that must be known."""
        if (sign := self.compare(x, y)) is None:
            raise Unsure(_NO_SIGN)
        return sign

    def floor(self, x: Value) -> fmpq:
        return fmpq(x.floor()) if type(x) is fmpq else self.inexact_floor(x)

    def is_whole(self, x: Value) -> bool:
        return x.q == 1 if type(x) is fmpq else self.order(x, self.floor(x)) == 0

    def whole(self, x: Value, role: str) -> int:
        if type(x) is fmpq and x.q == 1:  # nearly every index
            return int(x.p)
        if not self.is_whole(x):
            raise Undefined(f"{role} is not an integer")
        return int(self.floor(x).p)

    def extreme(self, direction: int, *values: Value) -> Value:
        """The maximum for direction 1, the minimum for -1."""
        return reduce(partial(self._further, direction), values)

    def _further(self, direction: int, x: Value, y: Value) -> Value:
        gap = self.subtract(x, y)
        if (sign := self.sign(gap)) is not None:
            return x if sign == direction else y
        spread = self.multiply(fmpq(direction), self.call("abs", gap))
        return self.divide(self.add(self.add(x, y), spread), fmpq(2))

    def power(self, base: Value, exponent: Value) -> Value:
        if type(exponent) is fmpq and exponent.q == 1:
            if not exponent:
                return UNIT
            if type(base) is fmpq and base and base.height_bits() * abs(exponent.p) <= self.exact_bits:
                return base ** int(exponent.p)
            if type(base) is not fmpq and 0 < exponent <= 16:
                half = self.power(base, fmpq(exponent.p // 2))
                square = self.multiply(half, half)
                return self.multiply(square, base) if exponent.p % 2 else square
        sign = self.sure_sign(base)
        if sign == 0:
            if self.sure_sign(exponent) < 0:
                raise Undefined("division by zero")
            return NOUGHT if self.sure_sign(exponent) else UNIT
        if sign < 0:
            odd = self.whole(exponent, "the exponent of a negative number") % 2
            return -self.power(-base, exponent) if odd else self.power(-base, exponent)
        if type(base) is fmpq and base == 1:
            return UNIT
        if type(base) is fmpq is type(exponent) and 1 < exponent.q <= base.height_bits():
            degree = int(exponent.q)
            root = fmpq(base.p.root(degree), base.q.root(degree))
            if root**degree == base:
                return self.power(root, fmpq(exponent.p))
        return self.inexact_power(base, exponent)

    def call(self, function: str, x: Value) -> Value:
        match function:
            case "sqrt":
                if self.sure_sign(x) < 0:
                    raise Undefined("the square root of a negative number")
                return self.power(x, HALF)
            case "abs" if (sign := self.sign(x)) is not None:
                return -x if sign < 0 else x
            case "floor":
                return self.floor(x)
            case "ceil":
                return -self.floor(-x)
            case "factorial":
                if self.sure_sign(self.add(x, UNIT)) <= 0:
                    raise Undefined("the factorial of a number that is at most -1")
                if type(x) is fmpq and x.q == 1 and x.p * x.height_bits() <= self.exact_bits:
                    return fmpq(fmpz.fac_ui(int(x.p)))
                return self.inexact_call("gamma", self.add(x, UNIT))
            case "log" if self.sure_sign(x) <= 0:
                raise Undefined("the logarithm of a number that is not positive")
            case "asin" | "acos" if self.order(self.call("abs", x), UNIT) > 0:
                raise Undefined(f"{function} of a number outside [-1, 1]")
            case "tan":
                return self.divide(self.call("sin", x), self.call("cos", x))
        if type(x) is fmpq and x == _RATIONAL_AT[function][0]:
            return _RATIONAL_AT[function][1]
        return self.inexact_call(function, x)

    def binomial(self, x: Value, lower: Value) -> Value:
        k = self.whole(lower, "the lower index of a binomial")
        if k < 0:
            return NOUGHT
        if type(x) is fmpq and x.q == 1:
            if x < 0:
                return self.multiply(fmpq((-1) ** (k % 2)), self.binomial(k - 1 - x, lower))
            if k > x:
                return NOUGHT
            if x <= self.exact_bits:
                return fmpq(fmpz.bin_uiui(int(x.p), k))
            k = min(k, int(x.p) - k)
        if k > 64 and self.sign(rest := self.subtract(x, fmpq(k))) == 1:
            top, first, second = (self.call("factorial", z) for z in (x, fmpq(k), rest))
            return self.divide(top, self.multiply(first, second))
        if k > _LONGEST_PRODUCT:
            raise OutOfReach("a binomial is too large")
        result = UNIT
        for step in range(k):
            result = self.divide(self.multiply(result, self.subtract(x, fmpq(step))), fmpq(step + 1))
        return result
