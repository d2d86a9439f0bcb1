"""Ranks: what does not change them, their inequalities, and what a full or a lower rank says of a matrix."""

from __future__ import annotations

from itertools import combinations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import ZERO, Apply, Fact, Property, Relation, Term, apply, product, sides
from verify.prove.context import Tier
from verify.prove.matrices.decompositions import factors
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    are_equal,
    is_spoken_of,
    restated,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.singular.guessing import argument
from verify.prove.witnesses.singular.pseudoinverses import by_parts
from verify.prove.witnesses.spectra.citing import Reading, concluded, first_law, has, once
from verify.prove.witnesses.spectra.estimate_ideas import (
    Ideas,
    Plan,
    Sight,
    cite,
    factor_pairs,
    identity_beside,
    summand_pair,
)
from verify.prove.witnesses.spectra.matrix_readings import plainer_transpose, primitive
from verify.prove.witnesses.spectra.norm_estimates import by_plans, measures


def _rank(matrix: Term) -> Term:
    return apply("rank", matrix)


def of_rank(atom: Term, ground: Ground) -> list[Line]:
    matrix = argument(atom, "rank")
    return first_law(atom, "rank", matrix, _READINGS, ground) if matrix else []


def _of_projector(op: str, matrix: Term, ground: Ground) -> Line | None:
    if not ground.matrix(matrix)[0].words:
        return ground.theorem("rank-trace", A=matrix, X=matrix.T)
    is_projector = is_square(matrix) and are_equal(matrix * matrix, matrix, ground)
    return ground.theorem("rank-trace", A=matrix, X=identity_beside(matrix)) if is_projector else None


def _of_invertible(op: str, matrix: Term, ground: Ground) -> Line | None:
    if not is_square(matrix) or by_full_rank in ground.quest.under_way:
        return None
    with once(by_full_rank, ground):
        if not has(matrix, INVERTIBLE, ground):
            return None
    line = ground.theorem("rank-trace", A=matrix, X=matrix**-1)
    inverse = gap(ground.theorem("inverse", A=matrix)).inside("trace")
    return ground.by_form(Relation("==", _rank(matrix), dimensions(matrix)[0]), gap(line) + inverse)


def _of_multiple(op: str, matrix: Term, ground: Ground) -> Line | None:
    scale, rest = map(ground.term, primitive(ground.speller.matrix(matrix)))
    if ground.speller.number(scale) == 1 or not ground.prove(Relation("!=", scale, ZERO)):
        return None
    unit = identity_beside(matrix)
    down = ground.theorem("rank-product", 1, A=scale * unit, B=rest)
    up = ground.theorem("rank-product", 1, A=unit / scale, B=matrix)
    pair = _rank(matrix), _rank(rest)
    bounds = ground.by_form(Relation("<=", *pair), gap(down)), ground.by_form(Relation(">=", *pair), -gap(up))
    return ground.step("evident", Relation("==", *pair), *bounds)


def _of_transpose(op: str, matrix: Term, ground: Ground) -> Line | None:
    is_turned = plainer_transpose(ground.speller.matrix(matrix), ground)
    return ground.theorem("rank-transpose", 1, A=matrix) if is_turned else None


_READINGS: tuple[Reading, ...] = (_of_projector, _of_invertible, _of_multiple, _of_transpose)


def _bounds(term: Apply, sight: Sight) -> Ideas:
    if term.op == "rank":
        yield from (cite("rank-transpose", A=matrix) for matrix in (term.args[0], term.args[0].T))


def _of_parts(term: Apply, sight: Sight) -> Ideas:
    if term.op != "rank":
        return
    matrix = term.args[0]
    if getattr(matrix, "op", "") == "block":
        matrix = sight.ground.term(sight.ground.speller.matrix(matrix))
    if halves := summand_pair(matrix):
        yield from _of_sum(*halves)
    for left, right in factor_pairs(matrix):
        yield from _of_product(left, right)


def _of_sum(first: Term, second: Term) -> Ideas:
    yield cite("rank-sum", A=first, B=second)
    yield cite("rank-sum", A=first + second, B=-second)
    yield cite("rank-sum", A=first + second, B=-first)


def _of_product(left: Term, right: Term) -> Ideas:
    yield cite("rank-product", 0, 1, A=left, B=right)
    yield cite("rank-sylvester", A=left, B=identity_beside(right), C=right)


def _grams(term: Apply, sight: Sight) -> Ideas:
    if term.op == "rank":
        matrix = term.args[0]
        if argument(matrix, "root"):
            yield cite("rank-transpose", 2, A=matrix)
        for left, right in factor_pairs(matrix):
            if sight.same(left.T, right):
                yield cite("rank-transpose", 2, A=right)


def _of_triples(term: Apply, sight: Sight) -> Ideas:
    letters = factors(term.args[0])[1] if term.op == "rank" else []
    for start, end in combinations(range(1, len(letters)), 2):
        a, b, c = map(product, (letters[:start], letters[start:end], letters[end:]))
        yield cite("rank-sylvester", A=a, B=b, C=c)


def _of_pairs(term: Apply, sight: Sight) -> Ideas:
    """Two matrices in sight whose sum or product is simpler than it looks."""
    first, ground = term.args[0], sight.ground
    for second in sight.under("rank") if term.op == "rank" else ():
        fits = dimensions(first)[1] == dimensions(second)[0]
        if fits and ground.matrix(first * second)[0] != ground.speller.matrix(first * second):
            yield from _of_product(first, second)
        if shape(first) == shape(second) and first != second:
            for signed in (second, -second):
                if len(ground.matrix(first + signed)[0].words) == 1:
                    yield cite("rank-sum", A=first, B=signed)


def _as_trace(term: Apply, sight: Sight) -> Ideas:
    if term.op == "rank":
        matrix = term.args[0]
        for inverse in (*by_parts(matrix, sight.ground), apply("pinv", matrix)):
            if sight.same(matrix * inverse * matrix, matrix):
                yield cite("rank-trace", A=matrix, X=inverse)
                return


def _against_norms(term: Apply, sight: Sight) -> Ideas:
    """frobenius(A)^2 <= rank(A)*norm(A)^2, so that only 0 has the rank 0."""
    if term.op == "rank":
        matrix = term.args[0]
        gram, projector = matrix.T * matrix, apply("pinv", matrix) * matrix
        yield cite("rank-trace", A=matrix, X=apply("pinv", matrix))
        yield cite("trace-product", A=gram, B=projector)
        yield cite("norm-positive", 0, 1, A=matrix)


_PLANS: tuple[Plan, ...] = (
    ((_grams,), (_bounds,)),
    ((_grams, _of_parts), (_bounds,), (_grams, _of_parts), (_bounds,)),
    ((_of_triples, _of_pairs), (_bounds, _of_parts)),
    ((_as_trace,), (_as_trace,)),
    ((_against_norms,),),
)


def by_ranks(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or by_ranks in ground.quest.under_way:
        return None
    own = [term for term in measures(*sides(fact)) if term.op == "rank"]
    if not own and not (ground.quest.depth == 1 and is_spoken_of(ground, "rank")):
        return None
    said = [side for line in ground.known if isinstance(line.fact, Relation) for side in sides(line.fact)]
    stated = [term for term in measures(*said) if term.op == "rank"]
    equated = [side for line in ground.known if is_equation(line) for side in sides(line.fact) if shape(side)]
    terms = dict.fromkeys([*own, *stated, *(Apply("rank", (side,)) for side in equated)])
    with once(by_ranks, ground):
        return by_plans(_PLANS, Sight(fact, tuple(terms), ground))


def by_full_rank(fact: Fact, ground: Ground) -> Line | None:
    """A square matrix of full rank is invertible, and so is the Gram matrix of independent columns."""
    if not (isinstance(fact, Property) and fact.name == INVERTIBLE and is_spoken_of(ground, "rank")):
        return None
    matrix = fact.term
    with once(by_full_rank, ground):
        for left, right in factor_pairs(matrix):
            if are_equal(left.T, right, ground):
                return restated(fact, ground.theorem("full-rank", A=right), ground)
        ground.theorem("full-rank", A=matrix)
        return concluded(fact, ground, "invertible-factors", A=matrix.T, B=matrix)


def by_singularity(fact: Fact, ground: Ground) -> Line | None:
    """The determinant is 0 just where the rank is not full."""
    if not compares_numbers(fact) or ground.quest.depth > 1:
        return None
    said = (line.fact for line in ground.known if compares_numbers(line.fact))
    terms = measures(*(side for one in (fact, *said) for side in sides(one)))
    ranked = [term.args[0] for term in terms if term.op == "rank"]
    matrix = next((term.args[0] for term in terms if term.op == "det" and term.args[0] in ranked), None)
    if not matrix:
        return None
    is_full = Relation(">=", _rank(matrix), dimensions(matrix)[0])
    is_regular = Relation("!=", apply("det", matrix), ZERO)

    def by_rank(goal: Fact, inner: Ground) -> Line | None:
        if inner.lookup(is_full):
            inner.learn(inner.need(Property(matrix, INVERTIBLE)))
            inner.learn(concluded(is_regular, inner, "determinant-inverse", A=matrix))
            return _or_absurd(goal, inner)
        return inner.cases(is_regular, goal, by_determinant)

    def by_determinant(goal: Fact, inner: Ground) -> Line | None:
        if inner.lookup(is_regular):
            inner.learn(inner.theorem("invertible-determinant", A=matrix))
            inner.learn(_of_invertible("rank", matrix, inner) or inner.need(is_full))
        return _or_absurd(goal, inner)

    return ground.cases(is_full, fact, by_rank)


def _or_absurd(fact: Fact, ground: Ground) -> Line:
    return ground.prove(fact, Tier.STANDARD) or ground.step("absurd", fact)
