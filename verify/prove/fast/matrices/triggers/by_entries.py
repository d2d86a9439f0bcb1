"""What to try for matrices that are given by a formula. As in `triggers`, nothing here is trusted."""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.definedness import in_range
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, shape
from verify.language.substitution import substitute
from verify.language.tree import ONE, PI, Apply, Binder, Name, Relation, Term, apply, number, subterms
from verify.prove.decompositions import factors
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.patterns import (
    Cells,
    close,
    eigenvalue_at,
    eliminations,
    is_formula,
    may_be_triangular,
    pattern,
    sampled,
)
from verify.prove.fast.matrices.rule_uses import Lemma, Suggestion, propose
from verify.prove.fast.matrices.structured import diagonal_product
from verify.prove.fast.numbers.branches import Undecided, halves
from verify.prove.fast.sums.unfolding import Unfolder, small_size

_MAX_SPLITS = 8
_FAR = 50


def _written_out(term: Term, context: Context, index: Name | None = None) -> Term | None:
    """A guess at its value: the one for large sizes, with the index far from both ends."""
    unfolder = Unfolder(False, (term,))
    for _ in range(_MAX_SPLITS):
        try:
            value = unfolder.unfold(term, context)
        except Undecided as error:
            typical = {name: number(_FAR if Name(name) == index else 2 * _FAR) for name in error.gap.names}
            context = halves(error.gap, context)[(rational_value(substitute(error.gap, typical)) or 0) < 0][1]
            continue
        if any(map(shape, subterms(value))) or not context.is_defined(value):
            break
        return context.simplify(value)
    return None


def closed_values(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    match term:
        case Apply("scalar" | "trace" | "frobenius" | "norm", (matrix,)) if is_formula(matrix):
            if value := _written_out(term, context):
                yield Lemma(Relation("==", term, value))


def _bases(matrix: Term) -> list[Term]:
    """Its factors, without their powers and transposes."""
    return [f.args[0] if isinstance(f, Apply) and f.op in ("^", "T") else f for f in factors(matrix)[1]]


def closed_products(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    if isinstance(term, Apply) and term.op == "det" and may_be_triangular(matrix := term.args[0], context):
        diagonal = diagonal_product(matrix, context)
        if value := _written_out(diagonal, context):
            yield Lemma(Relation("==", diagonal, value))


def triangles(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    def by_diagonal(matrix: Term) -> Lemma:
        return Lemma(Relation("==", apply("det", matrix), diagonal_product(matrix, context)))

    match term:
        case Apply("det", (matrix,)) if len(bases := _bases(matrix)) > 1 and all(map(is_square, bases)):
            for base in bases:
                yield from triangles(apply("det", base), seen, context)
        case Apply("det", (matrix,)) if may_be_triangular(matrix, context):
            yield by_diagonal(matrix)
        case Apply("det", (matrix,)):
            for step, _, _ in eliminations(matrix, context):
                reduced = by_diagonal(step * matrix)
                unit = Lemma(Relation("==", apply("det", step), ONE))
                yield Lemma(Relation("==", term, diagonal_product(step * matrix, context)), (unit, reduced))
        case Apply("rho" | "lambda_max" | "lambda_min" as op, (matrix,)) if may_be_triangular(
            matrix, context
        ):
            for end in (ONE, dimensions(matrix)[0]):
                entry = apply("entry", matrix, end, end)
                yield Lemma(Relation("==", term, apply("abs", entry) if op == "rho" else entry))


def _positive_vectors(size: Term, i: Name, j: Name) -> Iterator[Term]:
    """Constant; and the sines that vanish beyond both ends, or beyond one and are level at the other."""
    yield apply("ones", size, 1)
    for angle in (i * PI / (size + 1), i * PI / (2 * size + 1), (size + 1 - i) * PI / (2 * size + 1)):
        yield Binder("matrix", (i.name, j.name), apply("sin", angle), (size, ONE))


def _off_diagonal(cells: Cells) -> list[float]:
    return [cell for i, row in enumerate(cells) for j, cell in enumerate(row) if i != j]


def positive_eigenvector(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    """Perron's rule for the matrix or its negative, if need be after a change of every other sign."""
    if not (isinstance(term, Apply) and term.op in ("rho", "lambda_max", "lambda_min")):
        return
    matrix, sign = term.args[0], -1 if term.op == "lambda_min" else 1
    size = dimensions(matrix)[0]
    if small_size(size) or not (cells := pattern(matrix, context)):
        return
    i, j = context.fresh("i", matrix, *seen), context.fresh("j", matrix, *seen)
    signed = matrix if sign > 0 else -matrix
    using: list[Suggestion] = []
    if term.op == "rho" and min(map(min, cells)) < 0:
        return
    if min((sign * cell for cell in _off_diagonal(cells)), default=0) < 0:
        if any(
            sign * cell > 0 or (cell and (a - b) % 2 == 0)
            for a, row in enumerate(cells)
            for b, cell in enumerate(row)
            if a != b
        ):
            return
        flipped = 2 * apply("diagonal", signed) - signed
        signs = Binder("matrix", (i.name, j.name), apply("delta", i, j) * number(-1) ** i, (size, size))
        equal = Relation("==", apply("lambda_max", signed), apply("lambda_max", flipped))
        using, signed = [propose("similar", A=signed, B=flipped, P=signs), Lemma(equal)], flipped
    cells = pattern(signed, context, matrix) or []
    for vector in _positive_vectors(size, i, j):
        column = pattern(vector, context, matrix)
        if not (cells and column) or (found := eigenvalue_at(cells, [row[0] for row in column])) is None:
            continue
        for value in _eigenvalues(signed, vector, i, [s if sign > 0 else -s for s in seen], context):
            if (near := sampled(value, context, matrix)) is not None and close(near, found):
                rule = propose(
                    "perron" if term.op == "rho" else "perron-largest", A=signed, v=vector, r=value
                )
                yield Lemma(Relation("==", term, value if sign > 0 else -value), (*using, rule))
                return


def _eigenvalues(matrix: Term, vector: Term, i: Name, seen: list[Term], context: Context) -> Iterator[Term]:
    """What a row in the middle gives, and the numbers that the goal mentions."""
    middle = context.assume(*in_range(i, number(2), dimensions(matrix)[0] - 1))
    value = _written_out(apply("entry", matrix * vector, i, 1) / apply("entry", vector, i, 1), middle, i)
    if value and i.name not in value.names:
        yield value
    yield from (term for term in seen if not any(map(shape, subterms(term))))


def constant_vector(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    if isinstance(term, Apply) and term.op in ("lambda_max", "lambda_min") and is_formula(term.args[0]):
        yield propose("rayleigh", A=term.args[0], x=apply("ones", dimensions(term.args[0])[0], 1))
