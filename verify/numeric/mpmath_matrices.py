"""Matrices of mpmath's numbers, as lists of rows: its own keep theirs in a dictionary, and are slow."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass

from verify.numeric.arithmetic import Unsure, Value

Rows = list[list[Value]]


@dataclass(frozen=True)
class Matrix:
    """It has the names that flint's matrices have. `mp` is the context of its entries."""

    mp: Value
    rows: Rows

    def nrows(self) -> int:
        return len(self.rows)

    def ncols(self) -> int:
        return len(self.rows[0])

    def entries(self) -> list[Value]:
        return [entry for row in self.rows for entry in row]

    def transpose(self) -> Matrix:
        return Matrix(self.mp, [list(column) for column in zip(*self.rows, strict=True)])

    def __getitem__(self, place: tuple[int, int]) -> Value:
        return self.rows[place[0]][place[1]]

    def __add__(self, other: Matrix) -> Matrix:
        return self._entrywise(operator.add, other)

    def __sub__(self, other: Matrix) -> Matrix:
        return self._entrywise(operator.sub, other)

    def __neg__(self) -> Matrix:
        return self * -1

    def __mul__(self, other: Value) -> Matrix:
        if not isinstance(other, Matrix):
            return Matrix(self.mp, [[entry * other for entry in row] for row in self.rows])
        columns = other.transpose().rows
        return Matrix(self.mp, [[self.mp.fdot(row, column) for column in columns] for row in self.rows])

    def _entrywise(self, operation: Callable[[Value, Value], Value], other: Matrix) -> Matrix:
        pairs = zip(self.rows, other.rows, strict=True)
        return Matrix(self.mp, [list(map(operation, *pair)) for pair in pairs])

    def det(self) -> Value:
        return self.characteristic()[0] * (-1) ** self.nrows()

    def inverse(self) -> Matrix:
        """By the elimination of Gauss and Jordan."""
        size = self.nrows()
        rows = [row + [self.mp.mpf(i == j) for j in range(size)] for i, row in enumerate(self.rows)]
        for k in range(size):
            best = _pivot(rows, k, k)
            rows[k], rows[best] = rows[best], rows[k]
            if not (pivot := rows[k][k]):
                raise Unsure("a matrix is too close to singular")
            rows[k] = [entry / pivot for entry in rows[k]]
            rows = [row if i == k else _less(row, row[k], rows[k]) for i, row in enumerate(rows)]
        return Matrix(self.mp, [row[size:] for row in rows])

    def characteristic(self) -> list[Value]:
        """The coefficients, lowest first, by the recurrence for the leading blocks of a Hessenberg matrix."""
        rows, zero = self._hessenberg(), self.mp.zero
        size = len(rows)
        blocks = [[self.mp.one] + [zero] * size]
        for k in range(size):
            polynomial, weight = [zero, *blocks[k][:-1]], self.mp.one
            for i in range(k, -1, -1):
                polynomial = _less(polynomial, weight * rows[i][k], blocks[i])
                weight *= rows[i][i - 1]
            blocks.append(polynomial)
        return blocks[-1]

    def _hessenberg(self) -> Rows:
        """A similar matrix with zeros below its first subdiagonal, by elimination."""
        rows = [row[:] for row in self.rows]
        for k in range(1, len(rows) - 1):
            best = _pivot(rows, k, k - 1)
            rows[k], rows[best] = rows[best], rows[k]
            for row in rows:
                row[k], row[best] = row[best], row[k]
            if not rows[k][k - 1]:
                continue
            factors = [row[k - 1] / rows[k][k - 1] for row in rows[k + 1 :]]
            for i, factor in enumerate(factors, k + 1):
                rows[i] = [self.mp.zero] * k + _less(rows[i][k:], factor, rows[k][k:])
            for row in rows:
                row[k] += self.mp.fdot(factors, row[k + 1 :])
        return rows


def _pivot(rows: Rows, first: int, column: int) -> int:
    return max(range(first, len(rows)), key=lambda i: abs(rows[i][column]))


def _less(row: list[Value], factor: Value, other: list[Value]) -> list[Value]:
    if not factor:
        return row
    return [x - factor * y if y else x for x, y in zip(row, other, strict=True)]
