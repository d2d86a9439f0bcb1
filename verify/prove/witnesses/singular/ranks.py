"""Ranks: what does not change them, and their inequalities."""

from __future__ import annotations

from contextlib import suppress
from itertools import combinations, permutations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import applications, op_of
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Fact,
    Relation,
    Term,
    apply,
    block,
    children,
    product,
    subterms,
)
from verify.prove.decompositions import (
    argument,
    factor_pairs,
    factors,
    identity_beside,
    inverted,
    summand_pair,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.elementary import by_normal_form
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    PD,
    PSD,
    are_equal,
    functions_in,
    has,
    is_spoken_of,
    known_with,
)
from verify.prove.witnesses.positivity.fact_products import Products
from verify.prove.witnesses.positivity.systems import System
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.singular.pseudoinverses import at_full_rank, by_parts
from verify.prove.witnesses.spectra.citing import Reading, cite, first_law, known_facts, once, parts_in
from verify.prove.witnesses.spectra.estimate_ideas import Ideas, Plan, Sight, by_plans, by_standard_means
from verify.prove.witnesses.spectra.matrix_readings import plainer_transpose, primitive

AT_FULL_RANK = "at full rank"  # a mark: the rank and invertibility must not ask for each other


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


def of_invertible(op: str, matrix: Term, ground: Ground) -> Line | None:
    if not is_square(matrix) or AT_FULL_RANK in ground.quest.under_way:
        return None
    with once(AT_FULL_RANK, ground):
        if not has(matrix, INVERTIBLE, ground, Tier.QUICK):
            return None
    line = ground.theorem("rank-trace", A=matrix, X=matrix**-1)
    inverse = gap(ground.theorem("inverse", A=matrix)).inside("trace")
    return ground.by_form(Relation("==", _rank(matrix), dimensions(matrix)[0]), gap(line) + inverse)


def _of_vector(op: str, matrix: Term, ground: Ground) -> Line | None:
    if dimensions(matrix)[1] != ONE or not ground.prove(Relation(">", matrix.T * matrix, ZERO), Tier.QUICK):
        return None
    return ground.theorem("rank-trace", A=matrix, X=matrix.T / (matrix.T * matrix))


def _of_multiple(op: str, matrix: Term, ground: Ground) -> Line | None:
    factor, plain = primitive(ground.speller.matrix(matrix))
    scale, rest = ground.term(factor), ground.term(plain)
    if factor == 1 or not ground.prove(Relation("!=", scale, ZERO)):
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


_READINGS: tuple[Reading, ...] = (_of_projector, of_invertible, _of_multiple, _of_transpose, _of_vector)


def _bounds(term: Apply, sight: Sight) -> Ideas:
    if term.op == "rank":
        yield from (cite("rank-transpose", A=matrix) for matrix in (term.args[0], term.args[0].T))


def _of_parts(term: Apply, sight: Sight) -> Ideas:
    if term.op != "rank":
        return
    matrix = term.args[0]
    if op_of(matrix) == "block":
        matrix = sight.ground.term(sight.ground.speller.matrix(matrix))
    if halves := summand_pair(matrix):
        yield from _of_sum(*halves)
    for left, right in factor_pairs(matrix):
        yield from _of_product(left, right)


def _of_blocks(term: Apply, sight: Sight) -> Ideas:
    if term.op == "rank" and op_of(term.args[0]) == "block":
        yield from _of_strips(term.args[0], sight.ground)


def _of_strips(matrix: Term, ground: Ground) -> Ideas:
    """Each row or column of blocks is the matrix times a part of I."""
    rows = [children(row) for row in children(matrix)]
    heights, widths = [dimensions(row[0])[0] for row in rows], [dimensions(cell)[1] for cell in rows[0]]
    for whole, sizes in ((matrix.T, heights), (matrix, widths)):
        for place in range(len(sizes)) if len(sizes) > 1 else ():
            yield cite("rank-product", A=whole, B=ground.term(ground.speller.embedding(tuple(sizes), place)))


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


def _through_roots(term: Apply, sight: Sight) -> Ideas:
    """X^T*A*X and A + B are Gram matrices too, where A and B are semidefinite."""
    if term.op != "rank" or not is_square(term.args[0]) or not known_with(sight.ground, PD, PSD):
        return
    letters, halves = factors(term.args[0])[1], summand_pair(term.args[0])
    if len(letters) == 3 and sight.same(letters[0].T, letters[2]):
        yield cite("rank-transpose", 2, A=apply("root", letters[1]) * letters[2])
        yield from _of_product(apply("root", letters[1]), letters[2])
    elif halves and all(has(half, PSD, sight.ground, Tier.QUICK) for half in halves):
        stacked = block([apply("root", half)] for half in halves)
        yield from (
            cite("rank-transpose", 2, A=factor) for factor in (stacked, *(apply("root", h) for h in halves))
        )
        yield from _of_strips(stacked, sight.ground)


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
            for a, b in permutations(filter(None, map(inverted, subterms(first))), 2):
                if shape(a) == shape(b) == shape(first) and sight.same(a * first * b, -second):
                    yield from (*_of_product(a, first), *_of_product(a * first, b))


def _as_trace(term: Apply, sight: Sight) -> Ideas:
    if term.op == "rank":
        matrix = term.args[0]
        for inverse in (
            *at_full_rank(matrix, sight.ground),
            *by_parts(matrix, sight.ground),
            apply("pinv", matrix),
        ):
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
        yield cite("cauchy-schwarz-form", A=identity_beside(projector), X=projector, Y=matrix)


_PLANS: tuple[Plan, ...] = (
    ((_grams,), (_bounds,)),
    ((_grams, _of_parts), (_bounds,), (_grams, _of_parts), (_bounds,)),
    ((_of_triples, _of_pairs), (_bounds, _of_parts)),
    ((_through_roots, _of_blocks), (_of_blocks,)),
    ((_as_trace,), (_as_trace,), (_bounds,)),
)
_WORK_OF_A_PROGRAM = 150
_NOT_LINEAR = ("min", "max", "abs", "floor", "ceil")


def _by_linear_program(fact: Fact, ground: Ground) -> Line | None:
    assert isinstance(fact, Relation)
    if applications(sides(fact), *_NOT_LINEAR):
        return by_standard_means(fact, ground)
    if (line := by_normal_form(fact, ground)) or fact.op == "!=":
        return line
    lines = []
    with suppress(GiveUp), ground.limited(Tier.QUICK, work=_WORK_OF_A_PROGRAM):
        for op in ("<=", ">=") if fact.op == "==" else (fact.op,):
            half = Relation(op, fact.left, fact.right)
            if not (
                line := by_normal_form(half, ground) or Products(System(half, ground), 0).by_linear_program()
            ):
                return None
            lines.append(line)
        return ground.step("evident", fact, *lines) if fact.op == "==" else line
    return None


def by_ranks(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or by_ranks in ground.quest.under_way:
        return None
    if functions_in(fact).isdisjoint(("rank", "pinv")) and not is_spoken_of(ground, "rank"):
        return None
    own = parts_in([fact], "rank")
    if {"trace", "pinv"} <= functions_in(fact):
        own += [Apply("rank", part.args) for part in parts_in([fact], "pinv")]
    if not (own or is_spoken_of(ground, "rank")):
        return None
    stated = parts_in((said for said in known_facts(ground) if isinstance(said, Relation)), "rank")
    sizes = {size for term in stated for size in dimensions(term.args[0])}
    if not (own or ground.quest.depth == 1 or {*sides(fact)} <= sizes):
        return None
    equated = [side for line in ground.known if is_equation(line) for side in sides(line.fact) if shape(side)]
    terms = dict.fromkeys([*own, *stated, *(Apply("rank", (side,)) for side in equated)])
    with once(by_ranks, ground):
        sight = Sight(fact, tuple(terms), ground)
        return by_plans(_PLANS, sight, _by_linear_program) or by_plans((((_against_norms,),),), sight)
