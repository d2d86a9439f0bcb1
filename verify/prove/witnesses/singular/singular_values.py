"""The least singular value, and the norms and eigenvalues of roots and pseudoinverses."""

from __future__ import annotations

from contextlib import suppress
from itertools import permutations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.term_parts import applications
from verify.language.tree import ONE, ZERO, Apply, Fact, Property, Relation, Term, apply, subterms
from verify.prove.decompositions import (
    argument,
    factor_pairs,
    identity_beside,
    inverted,
    summand_pair,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    PD,
    PSD,
    functions_in,
    is_spoken_of,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra import eigenvalue_triggers as eigenvalues
from verify.prove.witnesses.spectra import norm_triggers as norms
from verify.prove.witnesses.spectra.citing import (
    AT_EIGENVALUE,
    cite,
    concluded,
    first_law,
    known_relations,
    once,
)
from verify.prove.witnesses.spectra.each_eigenvalue import by_spectral_theorem
from verify.prove.witnesses.spectra.estimate_ideas import Ideas, Plan, Sight, by_plans, measures
from verify.prove.witnesses.spectra.matrix_order import as_difference
from verify.prove.witnesses.spectra.measure_laws import of_multiple
from verify.prove.witnesses.spectra.opening import opened

_OWN = ("sigma_min", "root")
_MAX_DEPTH = 3


def of_least(atom: Term, ground: Ground) -> list[Line]:
    matrix = argument(atom, "sigma_min")
    return first_law(atom, "sigma_min", matrix, (of_multiple, _of_plain_gram), ground) if matrix else []


def _of_plain_gram(op: str, matrix: Term, ground: Ground) -> Line | None:
    """Of a vector, and of orthonormal columns."""
    is_plain = ground.matrix(matrix.T * matrix)[0].words.keys() <= {()}
    return ground.theorem("least-singular", 1, A=matrix) if is_plain else None


def _squared(matrix: Term, ground: Ground) -> Line:
    """sigma_min(A)^2 == lambda_min(A^T*A), unless A may be wide."""
    root = ground.theorem("least-singular", 1, A=matrix)
    least = apply("lambda_min", matrix.T * matrix)
    square = ground.having(ground.theorem("semidefinite", A=matrix.T * matrix)).theorem(
        "sqrt-square", x=least
    )
    return ground.equals(Relation("==", apply("sigma_min", matrix) ** 2, least), root, square)


def by_least_value(fact: Fact, ground: Ground) -> Line | None:
    """A matrix with no singular value 0 is invertible, and each eigenvalue of A^T*A is at least sigma_min(A)^2."""
    if not isinstance(fact, Property):
        return None
    matrix, inside = fact.term, [argument(part, "sigma_min") for part in subterms(fact.term)]
    if fact.name in (PD, PSD) and (factor := next(filter(None, inside), None)):
        square = _squared(factor, ground)
        bound = ground.step("evident", Relation(">=", *sides(square.fact)[::-1]), square)
        return by_spectral_theorem(fact, ground.having(bound))
    if fact.name != INVERTIBLE or not is_spoken_of(ground, "sigma_min") or ground.quest.depth > _MAX_DEPTH:
        return None
    with once(by_least_value, ground):
        is_positive = Relation(">", apply("sigma_min", matrix), ZERO)
        if not (positive := ground.prove(is_positive, Tier.QUICK) or by_singular_values(is_positive, ground)):
            return None
        gram, square = matrix.T * matrix, _squared(matrix, ground)
        above = ground.step("evident", Relation(">", sides(square.fact)[0], ZERO), positive)
        inner = ground.having(ground.equals(Relation(">", apply("lambda_min", gram), ZERO), above, square))
        inner.learn(inner.theorem("definite-by-eigenvalue", A=gram))
        return concluded(fact, inner, "invertible-factors", A=matrix.T, B=matrix)


def _upright(term: Apply) -> list[Term]:
    """Either may be the one that is not wide."""
    return [term.args[0], term.args[0].T] if term.op == "sigma_min" else []


def _values(term: Apply, sight: Sight) -> Ideas:
    yield from (cite("least-singular", 0, 1, A=matrix) for matrix in _upright(term))


def _squares(term: Apply, sight: Sight) -> Ideas:
    for matrix in _upright(term):
        with suppress(GiveUp):
            yield _squared(matrix, sight.ground)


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
        sides_known = (side for pair in sight.equations((dimensions(matrix)[0], ONE)) for side in pair)
        vectors = [right for side in sides_known for left, right in factor_pairs(side) if left == matrix]
        yield from (cite("norm-positive", A=vector) for vector in vectors)
        for other in (*sight.under("norm"), *vectors):
            for stretched in (other, other.T):
                if dimensions(matrix)[1] == dimensions(stretched)[0]:
                    yield cite("singular-stretch", A=matrix, B=stretched)


def _in_squares(term: Apply, sight: Sight) -> Ideas:
    """Through the Gram matrix, against Frobenius norms, traces and the determinant."""
    for matrix in _upright(term):
        gram = matrix.T * matrix
        if sight.under("frobenius", "trace"):
            yield cite("trace-bounds", A=gram, B=identity_beside(gram))
        for other in sight.under("frobenius"):
            for stretched in (other, other.T):
                if dimensions(matrix)[1] == dimensions(stretched)[0]:
                    yield cite("trace-bounds", A=gram, B=stretched * stretched.T)
        if sight.under("det"):
            yield cite("semidefinite-determinant", 1, A=apply("root", gram))
            yield Relation("==", apply("det", apply("root", gram)), apply("abs", apply("det", matrix)))


def _of_roots(term: Apply, sight: Sight) -> Ideas:
    matrix = term.args[0]
    for root in applications([matrix], "root") if term.op == "det" else ():
        yield cite("determinant-product", A=root, B=root)
        yield cite("semidefinite-determinant", 0, 1, A=root)
    if not argument(inverted(matrix) or matrix, "root"):
        return
    if term.op in ("norm", "lambda_max", "rho"):
        yield cite("gram", A=matrix)
    if term.op == "lambda_min":
        yield cite("least-singular", 0, 1, A=matrix)


def _of_root_traces(term: Apply, sight: Sight) -> Ideas:
    roots = [root for root in applications(sight.terms, "root") if shape(root) == shape(term.args[0])]
    for first, second in permutations(roots[:3], 2) if term.op == "trace" else ():
        yield cite("sum-of-squared-entries", X=first - second)
        yield cite("semidefinite-form", A=first - second, X=identity_beside(first))


_PLANS: tuple[Plan, ...] = (
    ((_of_roots, eigenvalues.as_norm), (eigenvalues.comparisons,)),
    ((_bounds,), (_stretches,)),
    ((_of_inverses,), (norms.of_inverses, norms.of_products)),
    ((as_difference, _of_root_traces),),
    ((_squares, _in_squares), (eigenvalues.comparisons,)),
    ((_values,), (eigenvalues.comparisons, norms.quotients, eigenvalues.determinant_bounds)),
    ((_values, _in_squares), (norms.by_squares,)),
)


def by_singular_values(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or AT_EIGENVALUE in ground.quest.under_way:
        return None
    if functions_in(fact).isdisjoint(_OWN) and not is_spoken_of(ground, *_OWN):
        return None
    is_first = ground.quest.depth == 1 or by_least_value in ground.quest.under_way
    terms = measures(fact, *(known_relations(ground) if is_first else ()))
    if not applications(terms, *_OWN):
        return None
    with once(by_singular_values, ground):
        return by_plans(_PLANS, Sight(fact, tuple(terms), opened(ground)))
