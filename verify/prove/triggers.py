"""Which rules to try for which terms. Nothing here is trusted: a poor proposal only fails to be justified."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from verify.language.shapes import dimensions, is_spectrum, is_square, shape
from verify.language.tree import ONE, ZERO, Apply, Relation, Term, apply, children, product
from verify.prove.context import Context
from verify.prove.forms import factors, multiple, same, shifted_rank_one, summands, transpose
from verify.prove.rule_uses import Proposal, propose

# Given a term such as norm(A), and all such terms in sight.
Trigger = Callable[[Term, list[Term], Context], Iterator[Proposal]]
_RANK_ONE = {"lambda_max": "rank-one-largest", "lambda_min": "rank-one-least", "det": "rank-one-determinant"}


def _is_vector(matrix: Term) -> bool:
    return ONE in dimensions(matrix)


def _rank_one(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    match term:
        case Apply(op, (matrix,)) if op in (*_RANK_ONE, "norm") and not _is_vector(matrix):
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


def _same_spectrum(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    if isinstance(term, Apply) and term.op == "rho":
        for known in list(context.facts):
            if isinstance(known, Relation) and known.op == "==" and is_spectrum(known.left):
                yield propose("same-radius", A=children(known.left)[0], B=children(known.right)[0])
        yield propose("symmetric-norm", A=term.args[0])


def _definite(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    match term:
        case Apply("lambda_max" | "lambda_min" | "norm", (matrix,)) if is_square(matrix):
            yield propose("semidefinite", A=matrix)
            if isinstance(matrix, Apply) and matrix.op == "^":
                yield propose("definite-inverse", A=matrix.args[0])
            elif term.op == "lambda_min":
                yield propose("definite-inverse", A=matrix)


def _products(term: Term, seen: list[Term], context: Context) -> Iterator[Proposal]:
    if isinstance(term, Apply) and term.op in ("norm", "lambda_max") and not _is_vector(term.args[0]):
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


# Rules that evaluate come before rules that bound.
STAGES: tuple[tuple[Trigger, ...], ...] = (
    (_rank_one,),
    (_rank_one, _radius),
    (_rank_one, _radius, _same_spectrum, _definite, _products),
    (_rank_one, _products, _bounds),
)
