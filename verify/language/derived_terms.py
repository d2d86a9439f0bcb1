"""The words that a declaration can overrule, and what those of them mean that other terms can say."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial

from verify.language.fact_terms import held, sides
from verify.language.shapes import dimensions, is_square, tidy
from verify.language.substitution import fresh
from verify.language.term_parts import op_of
from verify.language.tree import DERIVATIVES, EXTREMES, ONE, Apply, Binder, Fact, Name, Term, apply, subterms

# With the number of their arguments. Each is parsed as a `call`, since the givens may make it a sequence.
WORDS = {
    **dict.fromkeys(["pinv", "vec", "rank", "cond", "sigma_min", "sigma_max", "gamma", "inv"], 1),
    **dict.fromkeys(["kron", "hadamard", "unit", "mod"], 2),
}
BY_ENTRIES = ("unit", "hadamard", "kron", "vec")
LETTERS = {"gamma": "gamma", "Gamma": "gamma", "kappa": "cond"}  # words unless they are values too
NORMS = {"norm1": "1", "norm_oo": "oo"}
OF_MATRICES = frozenset({"pinv", "vec", "rank", "sigma_min", "kron", "hadamard", *NORMS})  # of any shape
DERIVED = OF_MATRICES | {"unit", "gamma"}
_BEYOND_FAST_PROVERS = DERIVED | {"root", "integral", *EXTREMES, *DERIVATIVES}


def is_for_witnesses(fact: Fact) -> bool:
    """Whether it holds something that the fast provers do not know, and so must not be shown."""
    return bool(held(fact)) or not _BEYOND_FAST_PROVERS.isdisjoint(map(op_of, subterms(*sides(fact))))


@lru_cache(maxsize=4096)
def definition_of(term: Term) -> Term | None:
    """It has the same value wherever `term` is defined."""
    if not isinstance(term, Apply) or term.op not in DERIVED:
        return None
    i, j = (Name(fresh(name, (), term)) for name in "ij")
    if term.op in BY_ENTRIES:
        entry = entry_of(term, i, j, partial(apply, "entry"))
        return Binder("matrix", (i.name, j.name), entry, dimensions(term))
    match term.op, term.args:
        case "norm1" | "norm_oo", (matrix,):
            lines = [(i, dimensions(matrix)[0]), (j, dimensions(matrix)[1])]
            entry = apply("entry", matrix, *(ONE if size == ONE else index for index, size in lines))
            summed, compared = lines if term.op == "norm1" else lines[::-1]
            return _over("maximum", _over("sum", apply("abs", entry), *summed), *compared)
        case "rank", (matrix,):
            return apply("trace", matrix * apply("pinv", matrix))
        case "sigma_min", (matrix,):
            # The larger of the two Gram matrices is singular.
            tall, wide = (apply("lambda_min", gram) for gram in (matrix.T * matrix, matrix * matrix.T))
            return apply("sqrt", tall if is_square(matrix) else apply("max", tall, wide))
        case "gamma", (x,):
            shift = apply("max", 0, apply("floor", 1 - x))
            return apply("factorial", x + shift - 1) / _over("prod", x + i - 1, i, shift)
    return None


def entry_of(term: Apply, i: Term, j: Term, at: Callable[[Term, Term, Term], Term]) -> Term:
    """Of one of BY_ENTRIES, given how to write the entries of its arguments."""
    first, last = term.args[0], term.args[-1]
    if term.op == "unit":
        return apply("delta", i, last)
    if term.op == "hadamard":
        return at(first, i, j) * at(last, i, j)
    if term.op == "vec":
        column, row = _divided(i, *dimensions(first)[::-1])
        return at(first, row, column)
    (down, row), (across, column) = map(_divided, (i, j), dimensions(first), dimensions(last))
    return at(first, down, across) * at(last, row, column)


def _divided(index: Term, count: Term, length: Term) -> tuple[Term, Term]:
    """In which of so many stretches of this length an index lies, and where in it."""
    if ONE in (count, length):
        return ONE if count == ONE else index, ONE if length == ONE else index
    before = apply("floor", (index - 1) / length)
    return before + 1, tidy(index - length * before)


def _over(op: str, body: Term, index: Name, end: Term) -> Term:
    return body if end == ONE else Binder(op, (index.name,), body, (ONE, end))
