"""Between the order of semidefinite matrices and bounds on eigenvalues, norms, traces and determinants."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations

from verify.kernel.premises import Line
from verify.language.fact_terms import low_and_high, sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import ZERO, Apply, Property, Relation, Term, apply, number, subterms
from verify.prove.decompositions import (
    factor_pairs,
    factors,
    identity_beside,
    inverted,
    is_vector,
    summand_pair,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.matrix_algebra.property_routes import PD, PSD, known_with
from verify.prove.witnesses.matrix_algebra.square_sums import against_semidefinite
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import cite
from verify.prove.witnesses.spectra.estimate_ideas import ENDS, Ideas, Sight
from verify.prove.witnesses.spectra.matrix_readings import unshifted

_WEYL_LINKS = {"lambda_min": (0, 1), "lambda_max": (2, 3), "norm": (1, 2, 3)}


def _differences(matrix: Term, ground: Ground) -> list[Term]:
    """The sums of its shape that are known to be semidefinite."""
    known = (fact.term for fact in known_with(ground, PD, PSD))
    return [term for term in known if shape(term) == shape(matrix) and summand_pair(term)]


def _neighbours(matrix: Term, ground: Ground) -> Iterator[tuple[Term, Term]]:
    """Each larger and smaller matrix, of which it is one, and the other has no more than one word."""
    for known in _differences(matrix, ground):
        for sign in (1, -1):
            if len((other := ground.matrix(matrix + sign * known)[0]).words) == 1:
                yield (ground.term(other), matrix) if sign > 0 else (matrix, ground.term(other))


def known_ends(term: Apply, sight: Sight) -> Ideas:
    """mu*I <= A <= L*I bounds the eigenvalues of A, and the norms of A and of its inverse."""
    base = inverted(term.args[0]) or term.args[0]
    for larger, smaller in _neighbours(base, sight.ground) if term.op in ("norm", "rho", *ENDS) else ():
        level, rest = unshifted(sight.ground.speller.matrix(smaller if larger == base else larger))
        if rest.words:
            continue
        bound = sight.ground.term(level)
        if base != term.args[0]:
            yield from [Relation("<=", term, 1 / bound)] * (larger == base)
        elif (term.op == "lambda_min") == (larger == base):
            yield Relation(">=" if larger == base else "<=", term, bound)


def known_stretches(term: Apply, sight: Sight) -> Ideas:
    """In x^T*A*y, the length of A*y is bounded by what is known of the ends of A."""
    letters = factors(term.args[0])[1]
    if term.op != "scalar" or len(letters) != 3 or not is_square(letters[1]):
        return
    ground, (_, matrix, vector) = sight.ground, letters
    for bound in known_ends(Apply("norm", (matrix,)), sight):
        assert isinstance(bound, Relation)
        with suppress(GiveUp):
            length = ground.need(Relation(">=", apply("frobenius", vector), ZERO))
            stretch = ground.theorem("frobenius-product", A=matrix, B=vector)
            fact = Relation("<=", sides(stretch.fact)[0], bound.right * sides(length.fact)[0])
            yield ground.by_form(fact, gap(stretch) + gap(ground.need(bound)) * gap(length))


def by_weyl(term: Apply, sight: Sight) -> Ideas:
    """Weyl's inequalities, for a sum in sight and for what is given to be semidefinite."""
    if term.op not in ENDS and not (term.op == "norm" and sight.under(*ENDS)):
        return
    matrix = term.args[0]
    if (halves := summand_pair(matrix)) and all(factors(half)[1] for half in halves):
        for first, second in permutations(halves):
            yield cite("weyl", *_WEYL_LINKS[term.op], A=first, B=second)
    for known in _differences(matrix, sight.ground):
        yield Relation(">=", apply("lambda_min", known), ZERO)
        for other in sight.under(*ENDS):
            if sight.same(matrix - other, known):
                yield cite("weyl", 0, 2, A=known, B=other)


def ordered_norms(term: Apply, sight: Sight) -> Ideas:
    """Norms of semidefinite matrices and of their inverses are eigenvalues, which Weyl's inequalities compare."""
    base = inverted(matrix := term.args[0])
    if term.op == "norm" and len(sight.under("norm")) > 1 and any(_neighbours(base or matrix, sight.ground)):
        yield cite("definite-inverse", 0, 1, A=base) if base else cite("semidefinite", 2, A=matrix)


def monotone(term: Apply, sight: Sight) -> Ideas:
    """A determinant grows with its matrix, and so does a trace against a semidefinite one."""
    ground, matrix = sight.ground, term.args[0]
    for larger, smaller in _neighbours(matrix, ground) if term.op == "det" else ():
        with suppress(GiveUp):
            yield (line := ground.theorem("determinant-order", A=larger, B=smaller))
            if apply("log", term) in subterms(*sides(sight.goal)):
                yield ground.having(line).theorem(
                    "log-increasing", x=apply("det", smaller), y=apply("det", larger)
                )
    for pair in factor_pairs(matrix) if term.op == "trace" else ():
        if {*pair} <= {*sight.under("trace")}:
            yield cite("cauchy-schwarz", X=pair[0], Y=pair[1])
            yield from (cite("semidefinite-trace", A=factor) for factor in pair)
        for first, weight in permutations(pair) if is_square(pair[0]) else ():
            for larger, smaller in _neighbours(first, ground):
                with suppress(GiveUp):
                    yield against_semidefinite(larger - smaller, weight, ground)


def as_difference(term: Apply, sight: Sight) -> Ideas:
    """A goal that bounds an extreme eigenvalue or a norm says that some difference is semidefinite."""
    matrix, (low, high) = term.args[0], low_and_high(sight.goal)
    if term.op in ENDS and term in (low, high):
        shifted = matrix - (high if term == low else low) * identity_beside(matrix)
        yield cite("semidefinite", A=shifted if term.op == "lambda_min" else -shifted)
    if term.op == "norm" and term == low and not is_vector(matrix):
        gram = matrix.T * matrix
        yield cite("semidefinite", A=high**2 * identity_beside(gram) - gram)
        yield cite("semidefinite", 2, A=gram)
        yield from by_square(term, high, "<=")


def by_square(small: Term, large: Term, op: str) -> Ideas:
    is_weak = "=" in op
    yield Relation(">=" if is_weak else ">", large**2, small**2)
    yield cite("no-smaller-power" if is_weak else "larger-power", a=large, b=small, k=number(2))


def logarithms(term: Apply, sight: Sight) -> Ideas:
    """n - trace(A^-1) <= log(det(A)) <= trace(A) - n"""
    if term.op != "det" or apply("log", term) not in subterms(*sides(sight.goal)):
        return
    ground, matrix = sight.ground, term.args[0]
    with suppress(GiveUp):
        yield _below_mean(matrix, ground)
        yield _below_trace(matrix, ground)
    with suppress(GiveUp):
        above, inverse = _below_trace(matrix**-1, ground), ground.theorem("determinant-inverse", A=matrix)
        yield ground.equals(Relation("<=", apply("log", 1 / term), sides(above.fact)[1]), above, inverse)


def _below_mean(matrix: Term, ground: Ground) -> Line:
    """By the inequality of the means."""
    size, determinant = dimensions(matrix)[0], apply("det", matrix)
    mean = apply("trace", matrix) / size
    ground.need(Property(matrix, PD), Tier.STANDARD)
    ground.theorem("semidefinite-determinant", 2, A=matrix)
    rise = ground.theorem("log-increasing", x=determinant, y=mean**size)
    form = gap(rise) + gap(ground.theorem("log-power", x=mean, a=size))
    return ground.by_form(Relation("<=", apply("log", determinant), size * apply("log", mean)), form)


def _below_trace(matrix: Term, ground: Ground) -> Line:
    """By the tangent of the logarithm at 1."""
    size, trace, means = dimensions(matrix)[0], apply("trace", matrix), _below_mean(matrix, ground)
    tangent = ground.theorem("log-tangent", 1, x=trace / size)
    form = gap(means) + gap(ground.need(Relation(">", size, ZERO))) * gap(tangent)
    return ground.by_form(Relation("<=", sides(means.fact)[0], trace - size), form)
