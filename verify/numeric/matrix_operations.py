"""The operations on matrices in any arithmetic, each charged to a bound on work."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import reduce

from flint import fmpq_mat

from verify.language.input_limits import MAX_MATRIX_SIZE
from verify.numeric.arithmetic import (
    NOUGHT,
    UNIT,
    Arithmetic,
    OutOfReach,
    Undefined,
    Value,
    is_matrix,
    rows_of,
    size_of,
)
from verify.numeric.balls import Balls
from verify.numeric.spectra import root_of_square


@dataclass
class Budget:
    """Work left, in units of about one operation on short numbers."""

    left: int

    def spend(self, work: int) -> None:
        if work > self.left:
            raise OutOfReach("the value takes too much work")
        self.left -= work


@dataclass
class Basis:
    """What the values so far rest on."""

    rigorous: bool = True  # False once an estimate has been used
    subsequence: bool = False  # whether a limit over the reals was taken of what is only a sequence
    methods: list[str] = field(default_factory=list)  # how limits and series were found


class MatrixOperations:
    arithmetic: Arithmetic
    budget: Budget
    basis: Basis

    def size(self, value: Value) -> int:
        size = self.arithmetic.whole(value, "a size")
        if size < 1:
            raise Undefined("a size is below 1")
        if size > MAX_MATRIX_SIZE:
            raise OutOfReach("a matrix is too large")
        return size

    def tabulate(self, rows: int, columns: int, entry: Callable[[int, int], Value]) -> Value:
        self.budget.spend(rows * columns)
        entries = [entry(i, j) for i in range(rows) for j in range(columns)]
        return self.arithmetic.matrix(rows, columns, entries)

    def spend_on(self, matrix: Value, products: int) -> None:
        """Charge for something that costs about as much as that many products with this matrix."""
        rows, columns = matrix.nrows(), matrix.ncols()
        length = 1 + self.arithmetic.bits // 256
        if type(matrix) is fmpq_mat:
            length = 1 + max(matrix[rows - 1, j].height_bits() for j in (0, columns // 2, columns - 1)) // 96
        self.budget.spend(products * (4 + rows * columns * (16 + min(rows, columns)) * length // 64))

    def product(self, left: Value, right: Value) -> Value:
        self.spend_on(left, max(1, right.ncols() // left.ncols()) if hasattr(right, "ncols") else 1)
        return operator.mul(*self.arithmetic.alike(left, right))

    def weighted(self, values: Iterable[Value], weights: Iterable[Value]) -> Value:
        """The sum of these multiples, of numbers or of matrices."""
        pairs = zip(values, weights, strict=True)
        parts = (self.product(x, c) if is_matrix(x) else self.arithmetic.multiply(x, c) for x, c in pairs)
        return reduce(self.arithmetic.plus, parts)

    def identity(self, size: int) -> Value:
        return self.tabulate(size, size, lambda i, j: UNIT if i == j else NOUGHT)

    def unit(self, size: int, index: Value) -> Value:
        if not 1 <= (place := self.arithmetic.whole(index, "an index")) <= size:
            raise Undefined("an index is out of range")
        return self.tabulate(size, 1, lambda i, j: UNIT if i + 1 == place else NOUGHT)

    def matrix_power(self, matrix: Value, exponent: Value) -> Value:
        count = self.arithmetic.whole(exponent, "the exponent of a matrix")
        if count < 0:
            self.spend_on(matrix, 6)
            matrix, count = self.arithmetic.inverse(matrix), -count
        if count == 0:
            return self.identity(matrix.nrows())
        is_long = type(matrix) is fmpq_mat and count > 2
        if is_long and count * max(x.height_bits() for x in matrix.entries()) > self.arithmetic.exact_bits:
            matrix, _ = self.arithmetic.alike(matrix, self.arithmetic.lift(UNIT))
        result = matrix
        for digit in bin(count)[3:]:
            result = self.product(result, result)
            if digit == "1":
                result = self.product(result, matrix)
        return result

    def measure(self, name: str, matrix: Value) -> Value:
        arithmetic = self.arithmetic
        if name in ("pinv", "rank", "root"):
            self.spend_on(matrix, {"rank": 3, "pinv": 12, "root": 100}[name])
            return arithmetic.of_matrix(name, matrix)
        if name == "trace":
            return reduce(arithmetic.add, (matrix[i, i] for i in range(matrix.nrows())))
        if name == "det":
            self.spend_on(matrix, 3)
            return matrix.det()
        if name == "frobenius" or (name == "norm" and 1 in size_of(matrix)):
            self.budget.spend(2 * matrix.nrows() * matrix.ncols())
            square = arithmetic.dot(entries := matrix.entries(), entries)
            if isinstance(arithmetic, Balls):
                return root_of_square(arithmetic, square)
            return arithmetic.call("sqrt", square)
        self.spend_on(matrix, 30 if name == "norm" or matrix == matrix.transpose() else 30 + matrix.nrows())
        value, certain = arithmetic.spectral(name, matrix)
        self.basis.rigorous &= certain
        return value

    def entry(self, matrix: Value, row: Value, column: Value) -> Value:
        i, j = (self.arithmetic.whole(index, "an index") for index in (row, column))
        if not (1 <= i <= matrix.nrows() and 1 <= j <= matrix.ncols()):
            raise Undefined("an index is out of range")
        return matrix[i - 1, j - 1]

    def blocks(self, cells: list[list[Value]]) -> Value:
        lines: list[list[Value]] = []
        for row in cells:
            grids = map(rows_of, row)
            lines += [[entry for part in parts for entry in part] for parts in zip(*grids, strict=True)]
        return self.tabulate(len(lines), len(lines[0]), lambda i, j: lines[i][j])

    def masked(self, matrix: Value, keeps: Callable[[int, int], bool]) -> Value:
        return self.tabulate(*size_of(matrix), lambda i, j: matrix[i, j] if keeps(i, j) else NOUGHT)

    def rearranged(self, op: str, first: Value, second: Value) -> Value:
        """`vec`, `hadamard` or `kron`: far faster than by the formulas for their entries."""
        (rows, columns), (p, q), times = size_of(first), size_of(second), self.arithmetic.multiply
        if op == "vec":
            return self.tabulate(rows * columns, 1, lambda i, _: first[i % rows, i // rows])
        if op == "hadamard":
            return self.tabulate(rows, columns, lambda i, j: times(first[i, j], second[i, j]))
        return self.tabulate(
            rows * p, columns * q, lambda i, j: times(first[i // p, j // q], second[i % p, j % q])
        )
