"""The least singular value, and the norms and eigenvalues of roots and pseudoinverses."""

from __future__ import annotations

from itertools import permutations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.shapes import dimensions, shape
from verify.language.tree import ONE, Apply, Fact, Relation, Term, apply, sides, subterms
from verify.prove.witnesses.matrix_algebra.inverting import inverted
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.singular.guessing import argument
from verify.prove.witnesses.spectra import eigenvalue_triggers as eigenvalues
from verify.prove.witnesses.spectra import norm_triggers as norms
from verify.prove.witnesses.spectra.citing import AT_EIGENVALUE, first_law, once
from verify.prove.witnesses.spectra.estimate_ideas import (
    Ideas,
    Plan,
    Sight,
    cite,
    factor_pairs,
    summand_pair,
)
from verify.prove.witnesses.spectra.measure_laws import of_multiple
from verify.prove.witnesses.spectra.norm_estimates import by_plans, measures
from verify.prove.witnesses.spectra.opening import opened


def of_least(atom: Term, ground: Ground) -> list[Line]:
    matrix = argument(atom, "sigma_min")
    return first_law(atom, "sigma_min", matrix, (of_multiple,), ground) if matrix else []


def _upright(term: Apply) -> list[Term]:
    """Either may be the one that is not wide."""
    return [term.args[0], term.args[0].T] if term.op == "sigma_min" else []


def _values(term: Apply, sight: Sight) -> Ideas:
    yield from (cite("least-singular", 0, 1, A=matrix) for matrix in _upright(term))


def _of_inverses(term: Apply, sight: Sight) -> Ideas:
    yield from (cite("singular-inverse", 0, 1, A=matrix) for matrix in _upright(term))


def _bounds(term: Apply, sight: Sight) -> Ideas:
    if term.op != "sigma_min":
        return
    matrix = term.args[0]
    yield cite("singular-multiple", 2, c=ONE, A=matrix)
    for left, right in factor_pairs(matrix):
        yield cite("singular-product", 0, 1, A=left, B=right)
        yield cite("singular-product", 0, 1, A=right.T, B=left.T)
    yield from (cite("singular-sum", A=a, B=b) for a, b in permutations(summand_pair(matrix) or (), 2))
    for other in sight.under("sigma_min"):
        if other != matrix and shape(other) == shape(matrix):
            yield cite("singular-sum", A=other, B=matrix - other)


def _stretches(term: Apply, sight: Sight) -> Ideas:
    for matrix in _upright(term):
        for other in sight.under("norm"):
            for stretched in (other, other.T):
                if dimensions(matrix)[1] == dimensions(stretched)[0]:
                    yield cite("singular-stretch", A=matrix, B=stretched)


def _in_squares(term: Apply, sight: Sight) -> Ideas:
    """Through the Gram matrix, against Frobenius norms, traces and the determinant."""
    for matrix in _upright(term):
        gram = matrix.T * matrix
        for other in sight.under("frobenius"):
            for stretched in (other, other.T):
                if dimensions(matrix)[1] == dimensions(stretched)[0]:
                    yield cite("trace-bounds", A=gram, B=stretched * stretched.T)
        if sight.under("det"):
            yield cite("semidefinite-determinant", 1, A=apply("root", gram))
            yield Relation("==", apply("det", apply("root", gram)), apply("abs", apply("det", matrix)))


def _of_roots(term: Apply, sight: Sight) -> Ideas:
    matrix = term.args[0]
    if not argument(inverted(matrix) or matrix, "root"):
        return
    if term.op in ("norm", "lambda_max", "rho"):
        yield cite("gram", A=matrix)
    if term.op == "det":
        yield cite("determinant-product", A=matrix, B=matrix)
        yield cite("semidefinite-determinant", 0, 1, A=matrix)
    if term.op == "lambda_min":
        yield cite("least-singular", 0, 1, A=matrix)


_PLANS: tuple[Plan, ...] = (
    ((_of_roots, eigenvalues.as_norm), (eigenvalues.comparisons,)),
    ((_bounds,), (_stretches,)),
    ((_of_inverses,), (norms.of_inverses, norms.of_products)),
    ((_values,), (eigenvalues.comparisons, norms.quotients, eigenvalues.determinant_bounds)),
    ((_values, _in_squares), (norms.by_squares,)),
)


def by_singular_values(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or AT_EIGENVALUE in ground.quest.under_way:
        return None
    said = [side for line in ground.known if compares_numbers(line.fact) for side in sides(line.fact)]
    terms = measures(*sides(fact), *(said if ground.quest.depth == 1 else ()))
    if not any(getattr(part, "op", "") in ("sigma_min", "root") for part in subterms(*terms)):
        return None
    with once(by_singular_values, ground):
        return by_plans(_PLANS, Sight(fact, tuple(terms), opened(ground)))
