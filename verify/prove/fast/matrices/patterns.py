"""A matrix formula at one small size and one sample point, to choose what to try. It proves nothing."""

from __future__ import annotations

from collections.abc import Iterator
from math import isfinite

from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, tidy
from verify.language.substitution import substitute
from verify.language.tree import Apply, Binder, MatrixName, Name, Property, Term, apply, number, subterms
from verify.prove.effort import GiveUp
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.branches import Undecided
from verify.prove.fast.sums.unfolding import Unfolder, is_explicit

Cells = list[list[float]]
SIZE = 4
_LARGEST = 9
_TINY = 1e-9
_SIDES = ("lower triangular", "upper triangular")


def is_formula(matrix: Term) -> bool:
    return is_explicit(matrix) and not any(isinstance(part, MatrixName) for part in subterms(matrix))


def at_small_size(term: Term, size: Term) -> Term:
    return substitute(term, dict.fromkeys(size.names, number(SIZE)))


def _apart(context: Context) -> Context:
    """The small matrix may be undefined, so what unfolding it takes for granted must reach no proof."""
    return Context(context.search, (), (Name("#pattern"),))


def pattern(matrix: Term, context: Context, beside: Term | None = None) -> Cells | None:
    """Its entries, at the point chosen for the matrix `beside`. Those close to 0 are 0."""
    beside = beside or matrix
    small = at_small_size(matrix, dimensions(beside)[0])
    rows, columns = (int(rational_value(tidy(size)) or 0) for size in dimensions(small))
    if not (is_formula(matrix) and 0 < rows <= _LARGEST and 0 < columns <= _LARGEST):
        return None
    unfolder, apart = Unfolder(False, (matrix,)), _apart(context)
    try:
        terms = [
            [unfolder.unfold(apply("entry", small, i + 1, j + 1), apart) for j in range(columns)]
            for i in range(rows)
        ]
    except (Undecided, GiveUp):
        return None
    points = probes.points(context, beside.names)
    if not (points and probes.is_elementary(*(term for row in terms for term in row))):
        return None
    if any(term.names - beside.names for row in terms for term in row):
        return None
    cells = [[float(points[0](term)) for term in row] for row in terms]
    finite = all(isfinite(cell) for row in cells for cell in row)
    return [[cell * (abs(cell) > _TINY) for cell in row] for row in cells] if finite else None


def sampled(number: Term, context: Context, beside: Term) -> float | None:
    cells = pattern(number * apply("ones", 1, 1), context, beside)
    return cells[0][0] if cells else None


def may_be_triangular(matrix: Term, context: Context) -> list[str]:
    if not is_square(matrix):
        return []
    if cells := pattern(matrix, context):
        above = [(i, j) for i in range(len(cells)) for j in range(i + 1, len(cells))]
        empty = (not any(cells[i][j] for i, j in above), not any(cells[j][i] for i, j in above))
        return [side for side, holds in zip(_SIDES, empty, strict=True) if holds]
    stated = any(isinstance(f, Property) and f.name in (*_SIDES, "diagonal") for f in context.facts)
    cut = any(isinstance(part, Apply) and part.op in ("tril", "diagonal") for part in subterms(matrix))
    return list(_SIDES) if stated or cut else []


def eigenvalue_at(cells: Cells, vector: list[float]) -> float | None:
    """If the vector, which has no entry 0, is an eigenvector."""
    ratios = [
        sum(a * b for a, b in zip(row, vector, strict=True)) / v for row, v in zip(cells, vector, strict=True)
    ]
    return ratios[0] if all(close(ratio, ratios[0]) for ratio in ratios) else None


def close(left: float, right: float) -> bool:
    return abs(left - right) <= _TINY * (1 + abs(left))


def eliminations(matrix: Term, context: Context) -> Iterator[tuple[Term, str, str]]:
    """A matrix E that takes one multiple of each row from its neighbour and may leave E*A triangular;
    then the side on which E is triangular, and the side for E*A."""
    size = dimensions(matrix)[0]
    if not (isinstance(size, Name) and (cells := pattern(matrix, context)) and cells[0][0]):
        return
    if may_be_triangular(matrix, context):
        return
    small, unfolder = at_small_size(matrix, size), Unfolder(False, (matrix,))
    ratio = unfolder.unfold(apply("entry", small, 2, 1) / apply("entry", small, 1, 1), _apart(context))
    i, j = context.fresh("i", matrix), context.fresh("j", matrix)
    multipliers = [number(1), context.simplify(ratio)] if context.is_defined(ratio) else [number(1)]
    for multiplier in dict.fromkeys(multipliers):
        for offset, (side, other) in ((1, _SIDES), (-1, _SIDES[::-1])):
            body = apply("delta", i, j) - multiplier * apply("delta", i, tidy(j + offset))
            step = Binder("matrix", (i.name, j.name), body, (size, size))
            if other in may_be_triangular(step * matrix, context):
                yield step, side, other
                return
