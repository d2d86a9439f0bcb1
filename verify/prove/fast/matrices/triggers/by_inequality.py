"""Which inequalities to try for which terms. As in `triggers`, nothing here is trusted."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise, permutations

from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Property,
    Relation,
    Term,
    apply,
    product,
    subterms,
)
from verify.prove.decompositions import factors, summand_pair, summands, transpose
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.matrix_forms import same
from verify.prove.fast.matrices.rule_uses import Lemma, Suggestion, propose

_EXTREMES = ("lambda_max", "lambda_min")
_DEFINITE = ("positive definite", "positive semidefinite")
_MAX_PAIRED = 5


def _arguments(seen: list[Term], *ops: str) -> list[Term]:
    found = (term.args[0] for term in seen if isinstance(term, Apply) and term.op in ops)
    return list(islice(dict.fromkeys(found), _MAX_PAIRED))


def _has(seen: list[Term], *ops: str) -> bool:
    return bool(_arguments(seen, *ops))


def _products_in(term: Term) -> Iterator[list[Term]]:
    if isinstance(term, Apply) and term.op in ("scalar", "trace"):
        yield from (matrices for _, matrices in summands(term.args[0]) if matrices)


def _is_euclidean(term: Term) -> bool:
    return isinstance(term, Apply) and (
        term.op == "frobenius" or (term.op == "norm" and ONE in dimensions(term.args[0]))
    )


def lengths(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    """Cauchy-Schwarz for two vectors whose lengths are in sight, and for the two parts of a sum."""
    if isinstance(term, Apply) and _is_euclidean(term):
        vector = term.args[0]
        for other in _arguments(list(filter(_is_euclidean, seen[: seen.index(term)])), "norm", "frobenius"):
            if shape(other) == shape(vector):
                yield propose("cauchy-schwarz", X=other, Y=vector)


def inner_products(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    for matrices in _products_in(term):
        if len(matrices) == 1 and is_square(matrices[0]):
            matrices = [apply("I", dimensions(matrices[0])[0]), *matrices]
        for cut in range(1, len(matrices)):
            left, right = product(map(transpose, reversed(matrices[:cut]))), product(matrices[cut:])
            if left != right:
                yield propose("cauchy-schwarz", X=left, Y=right)


def forms(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    """The inner product that a semidefinite matrix defines."""
    for matrices in _products_in(term):
        if len(matrices) == 1 and is_square(matrices[0]):
            identity = apply("I", dimensions(matrices[0])[0])
            matrices = [identity, *matrices, identity]
        half = len(matrices) // 2
        if len(matrices) < 3 or len(matrices) % 2 == 0 or not is_square(core := matrices[half]):
            continue
        left, right = product(map(transpose, reversed(matrices[:half]))), product(matrices[half + 1 :])
        if not same(left, right, context):
            yield propose("cauchy-schwarz-form", A=core, X=left, Y=right)
            continue
        form = apply("scalar" if dimensions(right)[1] == ONE else "trace", product(matrices))
        yield from (Lemma(Relation(op, form, ZERO)) for op in (">=", ">"))
        if isinstance(core, Apply) and core.op == "^" and rational_value(core.args[1]) == -1:
            yield propose("cauchy-schwarz-form", A=core, X=right, Y=core.args[0] * right)


def quadratic_bounds(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    for matrices in _products_in(term):
        size = dimensions(matrices[0])[0]
        if size == ONE and len(matrices) > 2 and same(transpose(matrices[0]), matrices[-1], context):
            yield propose("rayleigh", A=product(matrices[1:-1]), x=matrices[-1])
        elif size != ONE and len(matrices) == 1:
            yield propose("trace-bounds", A=matrices[0], B=apply("I", size))
            yield propose("semidefinite-trace", A=matrices[0])
            yield propose("frobenius-dominates", A=matrices[0])
        elif size != ONE and is_square(matrices[0]):
            for a, b in permutations((matrices[0], product(matrices[1:]))):
                yield propose("trace-bounds", A=a, B=b)
                yield Lemma(Relation(">=", apply("trace", b), ZERO))
                if _has(seen, "norm"):
                    yield propose("trace-product", A=a, B=b)


def single_entries(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    """An entry against the norm; one on the diagonal is the Rayleigh quotient of a unit vector."""
    if not (isinstance(term, Apply) and term.op in (*_EXTREMES, "norm")):
        return
    matrix = term.args[0]
    for part in subterms(*seen, under_binders=False):
        if not (isinstance(part, Apply) and part.op == "entry" and part.args[0] == matrix):
            continue
        if term.op == "norm":
            yield propose("entry-norm", A=matrix, i=part.args[1], j=part.args[2])
        elif part.args[1] == part.args[2]:
            i, j = (context.fresh(name, part) for name in "ij")
            body = apply("delta", i, part.args[1])
            unit = Binder("matrix", (i.name, j.name), body, (dimensions(matrix)[0], ONE))
            form = unit.T * matrix * unit
            yield propose("rayleigh", A=matrix, x=unit)
            yield Lemma(Relation("==", apply("scalar", unit.T * unit), ONE))
            for other in (apply("scalar", form), part):
                yield Lemma(Relation("==", apply("entry", form, 1, 1), other))


def euclidean_products(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    if isinstance(term, Apply) and _is_euclidean(term):
        matrix = term.args[0]
        matrices = factors(matrix)[1]
        for cut in range(1, len(matrices)):
            left, right = product(matrices[:cut]), product(matrices[cut:])
            if dimensions(left)[0] != ONE:
                yield propose("frobenius-product", A=left, B=right)
            if dimensions(right)[1] != ONE:
                yield propose("frobenius-product", A=right.T, B=left.T)
        if ONE not in dimensions(matrix) and len(matrices) == 1:
            yield propose("frobenius-dominates", A=matrix)
            for side in (matrix, matrix.T):
                yield propose("frobenius-product", A=side, B=apply("I", dimensions(side)[1]))


def related_norms(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    """A matrix that is a sum or a product of others whose norms are in sight."""
    if not (isinstance(term, Apply) and term.op == "norm"):
        return
    matrix = term.args[0]
    others = [other for other in _arguments(seen, "norm") if other != matrix]
    for first, second in permutations(others, 2):
        if shape(first) == shape(second) == shape(matrix):
            for signed in (second, -second):
                if same(first + signed, matrix, context):
                    yield propose("triangle", A=first, B=signed)
    for chosen in (*permutations(others, 2), *permutations(others, 3)):
        fits = all(dimensions(a)[1] == dimensions(b)[0] for a, b in pairwise(chosen))
        if fits and any(same(product(chosen), signed, context) for signed in (matrix, -matrix)):
            yield propose("submultiplicative", A=chosen[0], B=product(chosen[1:]))


def powers(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    match term:
        case Apply("norm", (Apply("^", (base, exponent)) as inverse,)) if rational_value(exponent) == -1:
            yield propose("submultiplicative", A=base, B=inverse)
            if halves := summand_pair(base):  # X == P^-1 - P^-1*R*X, for the inverse X of P + R
                for main, rest in permutations(halves):
                    if not factors(main)[1] or main**-1 in _arguments(seen, "norm"):
                        yield propose("triangle", A=main**-1, B=-(main**-1 * rest * inverse))
        case Apply("norm" | "rho" as op, (Apply("^", (base, exponent)),)):
            yield propose("power-norm" if op == "norm" else "power-radius", A=base, k=exponent)
        case Apply("norm", (matrix,)) if ONE not in dimensions(matrix):
            if same(matrix.T * matrix, apply("I", dimensions(matrix)[1]), context) or same(
                matrix.T * matrix, matrix, context
            ):
                yield propose("gram", A=matrix)


def radius_bounds(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    match term:
        case Apply("det", (matrix,)):
            yield propose("determinant-radius", A=matrix)
            yield propose("semidefinite-determinant", A=matrix)
            for other in _arguments(seen, "det"):
                if other != matrix and shape(other) == shape(matrix):
                    yield propose("determinant-order", A=matrix, B=other)
        case Apply("norm", (matrix,)) if ONE not in dimensions(matrix):
            if _has(seen, "trace"):
                yield propose("frobenius-dominates", A=matrix)
            if _has(seen, "rho") and is_square(matrix):
                yield propose("radius-bounds", A=matrix)
        case Apply("rho", (matrix,)):
            yield propose("radius-bounds", A=matrix)
            for known in list(context.facts):
                if isinstance(known, Relation) and known.op == "==" and shape(known.left):
                    for side in (known.left, known.right):
                        scale, matrices = factors(side)
                        if len(matrices) == 1 and shape(side) == (dimensions(matrix)[0], ONE):
                            yield propose("eigenvalue", A=matrix, x=matrices[0], t=scale)


def order(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    """What is given to be semidefinite."""
    if term == seen[0]:
        for known in list(context.facts):
            if isinstance(known, Property) and known.name in _DEFINITE:
                yield propose("semidefinite", A=known.term)
                if known.name == _DEFINITE[0]:
                    yield propose("definite-inverse", A=known.term)


def weyl(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    if isinstance(term, Apply) and term.op in _EXTREMES:
        matrix = term.args[0]
        if (halves := summand_pair(matrix)) and all(factors(half)[1] for half in halves):
            for first, second in permutations(halves):
                yield propose("weyl", A=first, B=second)
