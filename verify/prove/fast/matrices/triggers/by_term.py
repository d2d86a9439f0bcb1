"""Which rules to try for which terms. Nothing here is trusted: a poor proposal only fails to be justified."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from verify.language.shapes import dimensions, is_spectrum, is_square, shape
from verify.language.tree import ZERO, Apply, Property, Relation, Term, apply, children, product
from verify.prove.decompositions import (
    factors,
    is_vector,
    low_rank_parts,
    multiple,
    quarters,
    summands,
    transpose,
)
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.matrix_forms import same, shifted_rank_one
from verify.prove.fast.matrices.rule_uses import Lemma, Proposal, Suggestion, propose
from verify.prove.fast.matrices.triggers import by_entries as formulas
from verify.prove.fast.matrices.triggers import by_inequality as bounds

# Given a term such as norm(A), and all such terms in sight followed by the goal's sides.
Trigger = Callable[[Term, list[Term], Context], Iterator[Suggestion]]
Plan = tuple[tuple[Trigger, ...], ...]  # rounds: each also sees what the earlier ones concluded
_RANK_ONE = {"lambda_max": "rank-one-largest", "lambda_min": "rank-one-least", "det": "rank-one-determinant"}


def _rank_one(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    match term:
        case Apply(op, (matrix,)) if op in (*_RANK_ONE, "norm") and not is_vector(matrix):
            if found := shifted_rank_one(matrix, context):
                shift, u, v = found
                if op != "norm":
                    yield propose(_RANK_ONE[op], A=matrix, a=shift, u=u, v=v)
                elif shift == ZERO:
                    yield propose("rank-one-norm", A=matrix, u=u, v=v)


def _radius(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    match term:
        case Apply("norm", (matrix,)) if is_square(matrix):
            yield propose("symmetric-norm", A=matrix)
        case Apply("rho", (matrix,)):
            yield propose("real-radius", A=matrix)


def _extremes(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    if isinstance(term, Apply) and term.op in ("lambda_max", "lambda_min"):
        yield propose("real-radius", A=term.args[0])
        if any(isinstance(other, Apply) and other.op == "norm" for other in seen):
            yield propose("symmetric-norm", A=term.args[0])


def _determinants(term: Term, seen: list[Term], context: Context) -> Iterator[Suggestion]:
    if not (isinstance(term, Apply) and term.op == "det"):
        return
    matrix, size = term.args[0], dimensions(term.args[0])[0]

    def equal(left: Term, right: Term) -> Lemma:
        return Lemma(Relation("==", apply("det", left), apply("det", right)))

    for known in list(context.facts):
        if isinstance(known, Relation) and known.op == "==" and shape(known.left) == (size, size):
            yield equal(known.left, known.right)
        elif isinstance(known, Property) and known.name == "orthogonal":
            yield equal(known.term.T * known.term, apply("I", dimensions(known.term)[0]))
        elif isinstance(known, Property) and known.name in ("invertible", "positive definite"):
            yield Lemma(Relation("!=" if known.name == "invertible" else ">", apply("det", known.term), ZERO))
    if cells := quarters(matrix):
        a, x, y, d = cells
        yield propose("schur-determinant", A=a, X=x, Y=y, D=d)
        yield propose("schur-determinant", A=d, X=y, Y=x, D=a)
    for base, x, y in low_rank_parts(matrix):
        yield propose("determinant-lemma", A=base, X=x, Y=y)
    ends = [matrices[0] for _, matrices in summands(matrix) if len(matrices) == 1]
    inverted = [end.args[0] for end in ends if isinstance(end, Apply) and end.op == "^"]
    if inverted and len(summands(matrix)) > 1:
        cleared = product([inverted[0], matrix, *inverted[1:2]])
        words = context.algebra.words
        yield equal(cleared, words.term(words.normal(words.expand(cleared)), size, size))


def _same_spectrum(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    if isinstance(term, Apply) and term.op == "rho":
        for known in list(context.facts):
            if isinstance(known, Relation) and known.op == "==" and is_spectrum(known.left):
                yield propose("same-radius", A=children(known.left)[0], B=children(known.right)[0])
        yield propose("symmetric-norm", A=term.args[0])
        matrices = factors(term.args[0])[1]
        for cut in range(1, len(matrices)):
            yield propose("commuted-radius", X=product(matrices[:cut]), Y=product(matrices[cut:]))


def _definite(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    match term:
        case Apply("lambda_max" | "lambda_min" | "norm", (matrix,)) if is_square(matrix):
            yield propose("semidefinite", A=matrix)
            if len(pieces := summands(matrix)) > 1 and len(rest := [m for _, m in pieces if m]) == 1:
                yield propose("semidefinite", A=product(rest[0]))
            if isinstance(matrix, Apply) and matrix.op == "^":
                yield propose("definite-inverse", A=matrix.args[0])
            if term.op == "lambda_min":
                yield propose("definite-inverse", A=matrix)


def _products(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    if isinstance(term, Apply) and term.op in ("norm", "lambda_max") and not is_vector(term.args[0]):
        matrices = factors(term.args[0])[1]
        half = len(matrices) // 2
        if half and same(product(matrices[:half]).T, product(matrices[half:]), context):
            yield propose("gram", A=product(matrices[half:]))
        elif len(matrices) > 1:
            for start, stop in ((1, len(matrices) - 1), (1, len(matrices)), (0, len(matrices) - 1)):
                if start < stop:
                    middle = product(matrices[start:stop])
                    rows, columns = dimensions(middle)
                    left = matrices[0] if start else apply("I", rows)
                    right = transpose(matrices[-1]) if matrices[stop:] else apply("I", columns)
                    yield propose("isometry", U=left, A=middle, V=right)


def _bounds(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    if isinstance(term, Apply) and term.op == "norm":
        matrix = term.args[0]
        if len(pieces := summands(matrix)) > 1:
            first = multiple(*pieces[0], dimensions(matrix)[0])
            rest = [multiple(*piece, dimensions(matrix)[0]) for piece in pieces[1:]]
            yield propose("triangle", A=first, B=sum(rest[1:], rest[0]))
        matrices = factors(matrix)[1]
        for cut in range(1, len(matrices)):
            if shape(left := product(matrices[:cut])):
                yield propose("submultiplicative", A=left, B=product(matrices[cut:]))


_VALUES = (_rank_one, _radius, formulas.triangles, formulas.closed_products, formulas.positive_eigenvector)
_EQUALITIES = (_rank_one, _radius, _same_spectrum, _definite, _products)
_NORMS = (_rank_one, _products, _bounds, bounds.euclidean_products)
_ORDER = (bounds.weyl, _radius, _rank_one)

# Rules that evaluate come before rules that bound, and few rules before many: z3 slows with each unknown.
PLANS: tuple[Plan, ...] = (
    (_VALUES,) * 3,
    ((_determinants,), (_determinants, _rank_one), (bounds.forms,)),
    ((bounds.lengths,), (bounds.inner_products,), (bounds.euclidean_products,), (bounds.euclidean_products,)),
    (
        (bounds.forms,),
        (bounds.quadratic_bounds, bounds.single_entries),
        (_definite, _extremes),
        (_definite,),
    ),
    ((bounds.powers, bounds.related_norms), _NORMS, _NORMS, _NORMS),
    (_EQUALITIES,) * 4,
    ((_definite, bounds.quadratic_bounds), _VALUES),
    ((bounds.order, *_ORDER), _ORDER, _ORDER, (_definite, _extremes)),
    ((bounds.radius_bounds, bounds.powers), (bounds.euclidean_products, bounds.powers, _definite)),
    (
        (formulas.constant_vector, _radius),
        (formulas.constant_vector, _radius),
        (formulas.constant_vector,),
        (formulas.closed_values,),
    ),
    (
        (bounds.lengths, bounds.inner_products),
        (bounds.quadratic_bounds, bounds.euclidean_products),
        (bounds.order, _definite),
    ),
    ((_extremes,), (bounds.radius_bounds,), (_bounds,), (_definite,)),
    (_EQUALITIES, _EQUALITIES, _NORMS, _NORMS, (*_EQUALITIES, formulas.closed_values)),
)
