"""Matrices entry by entry."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import isqrt

from verify.kernel.derivatives import times
from verify.kernel.premises import Step, body_at
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.settled_terms import settle
from verify.kernel.sum_steps import conclude, fold, offset
from verify.language.definedness import in_range, is_infinite
from verify.language.derived_terms import BY_ENTRIES, entry_of
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape, tidy
from verify.language.substitution import fresh
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Name,
    Property,
    Relation,
    Term,
    apply,
    block,
    children,
    number,
    total,
)

SMALL = 12  # up to this size, a sum over a row is written out
_SIGN_OF_ENTRIES = {"has positive entries": ">", "has nonnegative entries": ">="}
_WHERE_ZERO = {"lower triangular": "<", "upper triangular": ">", "diagonal": "!="}  # row against column


def entry(step: Step) -> None:
    """An entry, a 1×1 product, a trace or a small determinant is what the definitions make it."""
    match sides(step.fact)[0]:
        case Apply("entry", (matrix, i, j)) as term:
            rows, columns = dimensions(matrix)
            step.require(*in_range(i, ONE, rows), *in_range(j, ONE, columns))
        case Apply("scalar" | "trace") as term:
            pass
        case Apply("det", (matrix,)) as term if places_in(matrix):
            pass
        case _:
            raise Rejected("its left side must be an entry, a 1×1 product, a trace or a small determinant")
    conclude(step, Entries(step.setting.meter).unfolded(term))


def entrywise(step: Step) -> None:
    """Matrices are equal, or one has a sign or a pattern of zeros, if so at each row and column."""
    sizes = dimensions(sides(step.fact)[0])
    names, formula = step.fresh_names(2), Entries(step.setting.meter).at
    i, j = (ONE if size == ONE else Name(name) for name, size in zip(names, sizes, strict=True))
    assumed = [*in_range(i, ONE, sizes[0]), *in_range(j, ONE, sizes[1])]
    assumed = [fact for fact in assumed if sides(fact)[0] != ONE]
    match step.fact:
        case Relation("==", left, right) if shape(left):
            each = Relation("==", formula(left, i, j), formula(right, i, j))
        case Property(matrix, name) if name in _SIGN_OF_ENTRIES:
            each = Relation(_SIGN_OF_ENTRIES[name], formula(matrix, i, j), ZERO)
        case Property(matrix, name) if name in _WHERE_ZERO:
            assumed.append(Relation(_WHERE_ZERO[name], i, j))
            each = Relation("==", formula(matrix, i, j), ZERO)
        case Property(matrix, "symmetric"):
            each = Relation("==", formula(matrix, i, j), formula(matrix, j, i))
        case _:
            raise Rejected("it does not speak of the entries of a matrix")
    step.require_under(names, assumed, each)


def written_out(step: Step) -> None:
    """Small matrices are equal if each pair of entries multiplies out alike, or is known to be equal."""
    fact = step.fact
    if not (isinstance(fact, Relation) and fact.op == "==" and (places := places_in(fact.left))):
        raise Rejected(f"it must equate matrices of at most {SMALL} rows and columns")
    formula = Entries(step.setting.meter).at
    for i, j in places:
        left, right = formula(fact.left, i, j), formula(fact.right, i, j)
        if not step.expands_to_zero(left - right):
            step.require(Relation("==", left, right))


def places_in(matrix: Term) -> list[tuple[Term, Term]]:
    """Row by row; none unless it is a small matrix."""
    counts = [offset(size, ZERO) or 0 for size in shape(matrix) or (ZERO,)]
    if not all(0 < count <= SMALL for count in counts):
        return []
    return [(number(i + 1), number(j + 1)) for i, j in product(*map(range, counts))]


class Entries:
    """Formulas for entries, by the definitions of the operations. They hold for indices that are in range."""

    def __init__(self, meter: Meter) -> None:
        self.meter, self.found = meter, dict[tuple[Term, Term, Term], Term]()

    def unfolded(self, term: Apply) -> Term:
        """Of an entry, a 1×1 product, a trace, or a small determinant by its first row."""
        matrix, *indices = term.args
        if term.op == "det":
            cells = [self.at(matrix, *place) for place in places_in(matrix)]
            size = isqrt(len(cells))
            return _expansion([cells[start : start + size] for start in range(0, len(cells), size)])
        if term.op != "trace":
            return self.at(matrix, *(indices or (ONE, ONE)))
        return _summed(lambda k: self.at(matrix, k, k), fresh("i", (), matrix), dimensions(matrix)[0])

    def at(self, matrix: Term, i: Term, j: Term) -> Term:
        if (matrix, i, j) not in self.found:
            formula = self._formula(matrix, i, j)
            self.meter.spend(20 + formula.weight)
            self.found[matrix, i, j] = settle(formula)
        return self.found[matrix, i, j]

    def _formula(self, matrix: Term, i: Term, j: Term) -> Term:
        match matrix:
            case _ if not shape(matrix):
                return matrix
            case Binder("matrix"):
                return body_at(matrix, i, j)
            case Binder("sum", (name,), _, ends) if not is_infinite(matrix):
                index = Name(fresh(name, (), matrix, i, j))
                return fold("sum", self.at(body_at(matrix, index), i, j), index, *ends)
            case Apply("zeros" | "ones" as op):
                return ZERO if op == "zeros" else ONE
            case Apply("I"):
                return _delta(i, j)
            case Apply("+" | "-" | "neg" as op, args):
                return apply(op, *(self.at(arg, i, j) for arg in args))
            case Apply("T", (inner,)):
                return self.at(inner, j, i)
            case Apply("*", (left, right)) if shape(left) and shape(right):
                name, size = fresh("k", (), matrix, i, j), dimensions(left)[1]
                return _summed(lambda k: times(self.at(left, i, k), self.at(right, k, j)), name, size)
            case Apply("*", (left, right)):
                return times(self.at(left, i, j), self.at(right, i, j))
            case Apply("/", (top, bottom)):
                return self.at(top, i, j) / bottom
            case Apply("^", (base, exponent)) if (power := offset(exponent, ZERO) or 0) in range(1, 5):
                return self.at(base if power == 1 else base ** (power - 1) * base, i, j)
            case Apply(op) if op in BY_ENTRIES:
                return entry_of(matrix, i, j, self.at)
            case Apply("diagonal", (inner,)):
                return times(_delta(i, j), self.at(inner, i, j))
            case Apply("tril", (inner,)) if (below := offset(i, j)) is not None:
                return self.at(inner, i, j) if below >= 0 else ZERO
            case Apply("block", rows):
                cells = [children(row) for row in rows]
                down = _blocks_at(i, [dimensions(row[0])[0] for row in cells])
                across = _blocks_at(j, [dimensions(cell)[1] for cell in cells[0]])
                return total(
                    times(times(in_row, in_column), self.at(cells[r][c], row, column))
                    for (r, in_row, row), (c, in_column, column) in product(down, across)
                )
        return matrix if shape(matrix) == (ONE, ONE) else apply("entry", matrix, i, j)


def _expansion(rows: list[list[Term]]) -> Term:
    value = rows[0][0] if len(rows) == 1 else ZERO
    for place, cell in enumerate(rows[0] if len(rows) > 1 else ()):
        minor = [row[:place] + row[place + 1 :] for row in rows[1:]]
        part = times(cell, minor[0][0] if len(minor) == 1 else apply("det", block(minor)))
        value = value - part if place % 2 else value + part if place else part
    return value


def _summed(term: Callable[[Term], Term], name: str, size: Term) -> Term:
    if 0 < (count := offset(size, ZERO) or 0) <= SMALL:
        return total(term(number(k + 1)) for k in range(count))
    return fold("sum", term(Name(name)), Name(name), ONE, size)


def _blocks_at(index: Term, sizes: list[Term]) -> list[tuple[int, Term, Term]]:
    """The blocks in which the index may lie, each with an indicator that it does, and its place there."""
    found, before = [], ZERO
    for place, size in enumerate(sizes):
        end = tidy(before + size)
        if size == ONE:
            is_inside = _delta(index, end)
        else:
            from_start = _exceeds(index, before) if place else ONE
            is_inside = tidy(from_start - (_exceeds(index, end) if place < len(sizes) - 1 else ZERO))
        if is_inside != ZERO:
            found.append((place, is_inside, ONE if size == ONE else tidy(index - before)))
        before = end
    return found


def _exceeds(index: Term, bound: Term) -> Term:
    gap = offset(index, bound)
    return apply("min", 1, apply("max", 0, tidy(index - bound))) if gap is None else number(int(gap > 0))


def _delta(i: Term, j: Term) -> Term:
    gap = offset(i, j)
    return apply("delta", i, j) if gap is None else number(int(gap == 0))
