"""Balls cannot show that a matrix is symmetric, but the way in which they were computed can."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq_mat

from verify.language.shapes import shape
from verify.language.tree import Apply, Term
from verify.numeric.arithmetic import Value


def is_symmetric(term: Term, value_of: Callable[[Term], Value]) -> bool:
    if not shape(term):
        return True
    if type(value := value_of(term)) is fmpq_mat:
        return bool(value == value.transpose())
    match term:
        case Apply("root"):
            return True
        case Apply("+" | "-" | "neg" | "/" | "^" | "T" | "pinv", args):
            return all(is_symmetric(arg, value_of) for arg in args)
        case Apply("*"):
            pairs = zip(factors := _matrices_in(term), reversed(factors), strict=True)
            return all(y == x.T or x == y.T or (x == y and is_symmetric(x, value_of)) for x, y in pairs)
    is_square = value.nrows() == value.ncols()
    return is_square and all(value[i, j] == value[j, i] for i in range(value.nrows()) for j in range(i))


def _matrices_in(term: Term) -> list[Term]:
    if isinstance(term, Apply) and term.op == "*":
        return [factor for arg in term.args if shape(arg) for factor in _matrices_in(arg)]
    return [term]
