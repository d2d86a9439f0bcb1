"""`vec`, `hadamard` and `kron` of values: far faster than by the formulas for their entries."""

from __future__ import annotations

from collections.abc import Callable

from verify.numeric.arithmetic import Value

Table = tuple[int, int, Callable[[int, int], Value]]  # rows, columns, and the entry at each place


def rearranged(op: str, first: Value, second: Value, times: Callable[[Value, Value], Value]) -> Table:
    rows, columns = first.nrows(), first.ncols()
    if op == "vec":
        return rows * columns, 1, lambda i, _: first[i % rows, i // rows]
    if op == "hadamard":
        return rows, columns, lambda i, j: times(first[i, j], second[i, j])
    p, q = second.nrows(), second.ncols()
    return rows * p, columns * q, lambda i, j: times(first[i // p, j // q], second[i % p, j % q])
