"""An arithmetic of truncated power series in a small t > 0, whose coefficients are those of another arithmetic.

A series with k coefficients is its polynomial plus o(t^(k - 1)). What does not vary stays a value of the other
arithmetic, which may itself be one of series.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial, reduce

from flint import fmpq

from verify.numeric.arithmetic import (
    HALF,
    NOUGHT,
    UNIT,
    Arithmetic,
    OutOfReach,
    Undefined,
    Unsure,
    Value,
    entries_of,
    is_matrix,
)


@dataclass(frozen=True, eq=False)
class Jet:
    ring: Jets
    terms: list[Value]

    def __neg__(self) -> Jet:
        return replace(self, terms=[-term for term in self.terms])


class MatrixJet(Jet):
    """Its coefficients are matrices, and it has the names that flint's matrices have."""

    def nrows(self) -> int:
        return int(self.terms[0].nrows())

    def ncols(self) -> int:
        return int(self.terms[0].ncols())

    def entries(self) -> list[Jet]:
        return [Jet(self.ring, [*terms]) for terms in zip(*map(entries_of, self.terms), strict=True)]

    def transpose(self) -> MatrixJet:
        return MatrixJet(self.ring, [term.transpose() for term in self.terms])

    def __getitem__(self, place: tuple[int, int]) -> Jet:
        return Jet(self.ring, [term[place] for term in self.terms])

    def __add__(self, other: Value) -> MatrixJet:
        return MatrixJet(self.ring, [*map(self.ring.base.plus, self.terms, self.ring.terms(other))])

    def __sub__(self, other: Value) -> MatrixJet:
        return self + -other

    def __mul__(self, other: Value) -> MatrixJet:
        return MatrixJet(self.ring, self.ring.convolved(self.terms, self.ring.terms(other)))

    def inverse(self) -> MatrixJet:
        base = self.ring.base
        with _only_a_limit():
            found = [base.inverse(self.terms[0])]
        for _ in self.terms[1:]:
            found.append(-base.times(found[0], base.dot(self.terms[1:], found[::-1])))
        return MatrixJet(self.ring, found)

    def det(self) -> Value:
        """By the recurrence of Faddeev and LeVerrier, which does not need it to be invertible."""
        ring, size = self.ring, self.nrows()
        power, coefficient = self, UNIT
        identity = ring.matrix(size, size, [fmpq(int(i == j)) for i in range(size) for j in range(size)])
        for k in range(1, size + 1):
            if k > 1:
                power = self * (power + ring.times(identity, coefficient))
            coefficient = ring.multiply(reduce(ring.add, (power[i, i] for i in range(size))), fmpq(-1, k))
        return -coefficient if size % 2 else coefficient


@contextmanager
def _only_a_limit() -> Iterator[None]:
    """A first coefficient is a limit: a function may be undefined there, and defined at every small t."""
    try:
        yield
    except Undefined:
        raise Unsure("a term has no power series here") from None


class Jets(Arithmetic):
    def __init__(self, base: Arithmetic, length: int) -> None:
        super().__init__(base.bits, base.exact_bits)
        self.base, self.length, self.cost, self.careful = base, length, base.cost, base.careful
        self.met_kink = False  # whether a sign was asked of what tends to 0: the other side may then differ

    def varies(self, *values: Value) -> bool:
        return any(isinstance(value, Jet) and value.ring is self for value in values)

    def terms(self, x: Value) -> list[Value]:
        if self.varies(x):
            return list(x.terms)
        zero = self.base.times(x, NOUGHT) if is_matrix(x) else NOUGHT
        return [x] + [zero] * (self.length - 1)

    def convolved(self, left: list[Value], right: list[Value]) -> list[Value]:
        return [self.base.dot(left, right[k::-1]) for k in range(min(len(left), len(right)))]

    def line(self, start: Value, slope: Value) -> Jet:
        return (MatrixJet if is_matrix(start) else Jet)(self, [start, *self.terms(slope)[:-1]])

    def slope(self, x: Value) -> Jet:
        """Its derivative in t, which has one coefficient fewer."""
        return Jet(self, [self.base.multiply(term, fmpq(k)) for k, term in enumerate(self.terms(x))][1:])

    def accumulated(self, start: Value, slope: Value) -> Jet:
        later = (self.base.divide(term, fmpq(k)) for k, term in enumerate(self.terms(slope), 1))
        return Jet(self, [start, *later][: self.length])

    def lift(self, x: Value) -> Value:
        return x if self.varies(x) else self.base.lift(x)

    def pi(self) -> Value:
        return self.base.pi()

    def combine(self, operation: Callable[[Value, Value], Value], x: Value, y: Value) -> Value:
        base = self.base
        if not self.varies(x, y):
            return base.combine(operation, x, y)
        left, right = self.terms(x), self.terms(y)
        if operation is operator.mul:
            return Jet(self, self.convolved(left, right))
        if operation is not operator.truediv:
            return Jet(self, [base.combine(operation, *pair) for pair in zip(left, right, strict=False)])
        found: list[Value] = []
        with _only_a_limit():
            for term in left[: len(right)]:
                rest = reduce(base.subtract, map(base.multiply, right[1:], found[::-1]), term)
                found.append(base.divide(rest, right[0]))
        return Jet(self, found)

    def _leading(self, x: Jet) -> int:
        """The place of the first coefficient that is not 0; if all are, their number."""
        place = next((k for k, term in enumerate(x.terms) if self.base.sure_sign(term)), len(x.terms))
        self.met_kink |= place > 0
        return place

    def inexact_sign(self, x: Value) -> int | None:
        if not self.varies(x):
            return self.base.sign(x)
        place = self._leading(x)
        return self.base.sign(x.terms[place]) if place < len(x.terms) else None

    def inexact_floor(self, x: Value) -> fmpq:
        if not self.varies(x):
            return self.base.floor(x)
        whole = self.base.floor(x.terms[0])
        return whole - 1 if self.order(x, whole) < 0 else whole

    def inexact_call(self, function: str, x: Value) -> Value:
        if not self.varies(x):
            return self.base.inexact_call(function, x)
        if function == "abs":
            return x  # it has no sign, so all its coefficients are 0
        if function not in _SLOPES:
            raise OutOfReach(f"no method finds the derivative of {function}")
        with _only_a_limit():
            return self._composed(self.base.call(function, x.terms[0]), partial(_SLOPES[function], self), x)

    def _composed(self, start: Value, outer_slope: Callable[[Jet], Value], x: Jet) -> Jet:
        """f(x), from f' at a series that is one coefficient shorter."""
        if len(x.terms) == 1:
            return Jet(self, [start])
        return self.accumulated(start, self.multiply(outer_slope(Jet(self, x.terms[:-1])), self.slope(x)))

    def inexact_power(self, base: Value, exponent: Value) -> Value:
        if not self.varies(base, exponent):
            return self.base.power(base, exponent)
        if self.varies(exponent):
            return self.call("exp", self.multiply(exponent, self.call("log", base)))
        if place := self._leading(base):
            rest = Jet(self, base.terms[place:])
            return self._from_zero(rest, self.multiply(exponent, fmpq(place)), exponent)

        def slope(u: Jet) -> Value:
            return self.multiply(exponent, self.power(u, self.subtract(exponent, UNIT)))

        return self._composed(self.base.power(base.terms[0], exponent), slope, base)

    def _from_zero(self, rest: Jet, order: Value, exponent: Value) -> Jet:
        """t^order*rest^exponent."""
        if type(order) is not fmpq or order <= 0:
            raise Unsure("a term has no power series here")
        zeros = [NOUGHT] * min(int(order.ceil()), self.length)
        later = self.terms(self.power(rest, exponent)) if order.q == 1 else []
        return Jet(self, [*zeros, *later][: self.length])

    def matrix(self, rows: int, columns: int, entries: Sequence[Value]) -> Value:
        if not self.varies(*entries):
            return self.base.matrix(rows, columns, entries)
        layers = zip(*map(self.terms, entries), strict=False)
        return MatrixJet(self, [self.base.matrix(rows, columns, layer) for layer in layers])

    def alike(self, left: Value, right: Value) -> tuple[Value, Value]:
        if not self.varies(left, right):
            return self.base.alike(left, right)
        return MatrixJet(self, self.terms(left)), right

    def inverse(self, matrix: Value) -> Value:
        return matrix.inverse() if self.varies(matrix) else self.base.inverse(matrix)

    def _fixed(self, matrix: Value, what: str) -> Value:
        if self.varies(matrix):
            raise OutOfReach(f"no method finds the derivative of {what}")
        return matrix

    def characteristic(self, matrix: Value) -> list[Value]:
        return self.base.characteristic(self._fixed(matrix, "eig"))

    def spectral(self, measure: str, matrix: Value) -> tuple[Value, bool]:
        return self.base.spectral(measure, self._fixed(matrix, measure))

    def of_matrix(self, function: str, matrix: Value) -> Value:
        return self.base.of_matrix(function, self._fixed(matrix, function))


def _less_square(ring: Jets, u: Value) -> Value:
    return ring.subtract(UNIT, ring.multiply(u, u))


_SLOPES: dict[str, Callable[[Jets, Jet], Value]] = {
    "exp": lambda ring, u: ring.call("exp", u),
    "log": lambda ring, u: ring.divide(UNIT, u),
    "sin": lambda ring, u: ring.call("cos", u),
    "cos": lambda ring, u: -ring.call("sin", u),
    "asin": lambda ring, u: ring.power(_less_square(ring, u), -HALF),
    "acos": lambda ring, u: -ring.power(_less_square(ring, u), -HALF),
    "atan": lambda ring, u: ring.divide(UNIT, ring.add(UNIT, ring.multiply(u, u))),
    "sinh": lambda ring, u: ring.call("cosh", u),
    "cosh": lambda ring, u: ring.call("sinh", u),
    "tanh": lambda ring, u: _less_square(ring, ring.call("tanh", u)),
}
