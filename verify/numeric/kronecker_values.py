"""`vec`, `hadamard` and `kron` of values: far faster than by the formulas for their entries."""

from __future__ import annotations

from typing import TYPE_CHECKING

from verify.numeric.arithmetic import Value

if TYPE_CHECKING:
    from verify.numeric.evaluate import Evaluation


def rearranged(at: Evaluation, op: str, first: Value, second: Value) -> Value:
    rows, columns, times = first.nrows(), first.ncols(), at.arithmetic.multiply
    if op == "vec":
        return at.tabulate(rows * columns, 1, lambda i, _: first[i % rows, i // rows])
    if op == "hadamard":
        return at.tabulate(rows, columns, lambda i, j: times(first[i, j], second[i, j]))
    p, q = second.nrows(), second.ncols()
    return at.tabulate(rows * p, columns * q, lambda i, j: times(first[i // p, j // q], second[i % p, j % q]))
