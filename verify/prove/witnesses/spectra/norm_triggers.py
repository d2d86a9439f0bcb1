"""Which theorems to try for which norms, inner products and traces."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise, permutations

from verify.kernel.premises import Line
from verify.language.fact_terms import low_and_high, sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import is_a
from verify.language.tree import ONE, Apply, Relation, Term, apply, children, number, product, subterms
from verify.prove.effort import GiveUp
from verify.prove.witnesses.matrix_algebra.decompositions import (
    factor_pairs,
    identity_beside,
    inverted,
    is_vector,
    summand_pair,
    summands,
    transpose,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import constant, gap
from verify.prove.witnesses.spectra.citing import cite
from verify.prove.witnesses.spectra.estimate_ideas import ENDS, MAX_PAIRED, Ideas, Sight
from verify.prove.witnesses.spectra.matrix_order import by_square
from verify.prove.witnesses.spectra.matrix_readings import TWO_BY_TWO, speaks_of_entries

_MAX_WEIGHT = 40


def by_squares(term: Apply, sight: Sight) -> Ideas:
    """Norms whose squares have values are compared by those."""
    goal = sight.goal
    has_square = _is_euclidean(term) or (term.op == "norm" and shape(term.args[0]) == TWO_BY_TWO)
    if term in sides(goal) and has_square and goal.op != "!=":
        for small, large in list(permutations(low_and_high(goal)))[: 1 + (goal.op == "==")]:
            yield from by_square(small, large, goal.op)


def _is_euclidean(term: Apply) -> bool:
    return term.op == "frobenius" or (term.op == "norm" and is_vector(term.args[0]))


def of_sums(term: Apply, sight: Sight) -> Ideas:
    if term.op == "norm" and (halves := summand_pair(term.args[0])):
        yield cite("triangle", 0, 1, A=halves[0], B=halves[1])
    elif term.op == "frobenius" and (halves := summand_pair(term.args[0])):
        with suppress(GiveUp):
            yield _frobenius_triangle(term, halves[0], halves[1], sight.ground)


def frobenius_triangles(term: Apply, sight: Sight) -> Ideas:
    """A matrix that is the sum or the difference of two others whose Frobenius norms are in sight."""
    others = [other for other in sight.under("frobenius") if shape(other) == shape(term.args[0])]
    for first, second in permutations(others, 2) if term.op == "frobenius" else ():
        for signed in (second, -second):
            if sight.same(first + signed, term.args[0]):
                with suppress(GiveUp):
                    yield _frobenius_triangle(term, first, signed, sight.ground)
                return


def _frobenius_triangle(term: Apply, first: Term, second: Term, ground: Ground) -> Line:
    """The squares differ by twice the gap in the Cauchy-Schwarz inequality."""
    bound = apply("frobenius", first) + apply("frobenius", second)
    size, lengths = sides(ground.theorem("cauchy-schwarz", X=first, Y=second).fact)
    [inner] = children(size)
    below = ground.theorem("abs-bound", 1, x=inner, b=lengths)
    zero = ground.number(bound**2 - term**2 - 2 * (lengths - inner))[1]
    squares = ground.by_form(Relation(">=", bound**2, term**2), zero - constant(2) * gap(below))
    return ground.having(squares).theorem("no-smaller-power", a=bound, b=term, k=number(2))


def of_products(term: Apply, sight: Sight) -> Ideas:
    matrix = term.args[0]
    if term.op == "norm":
        yield from (cite("submultiplicative", A=a, B=b) for a, b in factor_pairs(matrix))
        if is_a(matrix, "^"):
            yield cite("power-norm", A=matrix.args[0], k=matrix.args[1])
    elif term.op == "frobenius":
        for a, b in factor_pairs(matrix):
            yield cite("frobenius-product", A=a, B=b)
            yield cite("frobenius-product", A=b.T, B=a.T)


def related(term: Apply, sight: Sight) -> Ideas:
    """A matrix that is a product, or a sum of two products, of others whose norms are in sight."""
    if term.op != "norm" or term not in subterms(*sides(sight.goal)):
        return
    matrix = term.args[0]
    inverses = filter(inverted, subterms(matrix, under_binders=False))
    others = [other for other in dict.fromkeys([*sight.under("norm"), *inverses]) if other != matrix]
    products = {
        sight.key(signed): signed
        for count in (3, 2, 1)
        for chosen in permutations(others[:MAX_PAIRED], count)
        if all(dimensions(a)[1] == dimensions(b)[0] for a, b in pairwise(chosen))
        if shape(whole := product(chosen)) == shape(matrix) and whole.weight <= _MAX_WEIGHT
        for signed in (-whole, whole)
    }
    if found := products.get(sight.key(matrix)):
        yield from (cite("submultiplicative", A=a, B=b) for a, b in factor_pairs(found))
    for first in products.values():
        if second := products.get(sight.key(matrix - first)):
            yield cite("triangle", 1, A=first, B=second)
            return


def of_inverses(term: Apply, sight: Sight) -> Ideas:
    matrix = term.args[0]
    if term.op == "lambda_min" and inverted(matrix):
        yield cite("definite-inverse", A=matrix)
    if term.op != "norm" or is_vector(matrix):
        return
    if base := inverted(matrix):
        yield cite("definite-inverse", A=base)
        yield cite("submultiplicative", A=base, B=matrix)
        squares = ((a, b) for a, b in factor_pairs(base) if is_square(a))
        yield from (cite("submultiplicative", A=b**-1, B=a**-1) for a, b in squares)
        yield cite("neumann", A=identity_beside(base) - base)
        for main, rest in permutations(
            summand_pair(base) or (), 2
        ):  # X == P^-1 - P^-1*R*X, if X inverts P + R
            if main**-1 in sight.under("norm"):
                yield cite("triangle", 1, A=main**-1, B=-(main**-1 * rest * matrix))
    elif matrix in sight.stated("invertible"):
        yield cite("submultiplicative", A=matrix, B=matrix**-1)
    if dimensions(matrix) == TWO_BY_TWO or sight.same(matrix.T * matrix, matrix):
        yield cite("gram", 0, 1, A=matrix)


def of_roots(term: Apply, sight: Sight) -> Ideas:
    """The norm of R or of R^-1, where an end of the spectrum of R^T*R or of R*R^T is in sight."""
    if term.op != "norm" or is_vector(matrix := term.args[0]) or term not in subterms(*sides(sight.goal)):
        return
    root, ways = inverted(matrix), (matrix, matrix.T)
    for base in sight.under("lambda_min" if root else "lambda_max"):
        for side, factor in zip(ways, (root.T, root) if root else ways, strict=True):
            if sight.same(factor.T * factor, base):
                yield Relation("==", apply("norm", side.T * side), apply("norm", base**-1 if root else base))
                yield cite("gram", A=side)
                yield cite("definite-inverse", A=base) if root else cite("semidefinite", 2, A=base)
                break


def of_solutions(term: Apply, sight: Sight) -> Ideas:
    """Where the equations give A*x, it bounds the length of x from both sides."""
    if term.op == "norm" and dimensions(vector := term.args[0])[1] == ONE:
        for matrix in filter(None, map(inverted, sight.under("norm"))):
            if dimensions(matrix)[1] == dimensions(vector)[0]:
                image = sight.ground.matrix(matrix * vector)[0]
                if image.words.keys().isdisjoint(sight.ground.speller.matrix(matrix * vector).words):
                    yield cite("submultiplicative", A=matrix, B=vector)
                    yield cite("submultiplicative", A=matrix**-1, B=matrix * vector)


def stretches(term: Apply, sight: Sight) -> Ideas:
    """norm(M*x) <= c*norm(x), from norm(M) <= c."""
    small, large = sides(sight.goal)[:: 1 if "<" in sight.goal.op else -1]
    if term == small and term.op == "norm" and is_vector(term.args[0]):
        for matrix, vector in list(factor_pairs(term.args[0]))[-1:]:
            length = sight.ground.speller.number(apply("norm", vector))
            factor = sight.ground.speller.number(large) / length
            if not set(factor.generators) & set(length.generators):
                yield Relation("<=", apply("norm", matrix), sight.ground.term(factor))
                yield cite("submultiplicative", A=matrix, B=vector)


def of_lengths(term: Apply, sight: Sight) -> Ideas:
    """Cauchy-Schwarz, for two vectors whose lengths are in sight and for the two parts of a sum."""
    matrix = term.args[0]
    if _is_euclidean(term):
        earlier = [other.args[0] for other in sight.terms[: sight.terms.index(term)] if other.op == term.op]
        pairs = [(other, matrix) for other in earlier if shape(other) == shape(matrix)]
        for x, y in [*pairs[:MAX_PAIRED], *filter(None, [summand_pair(matrix)])]:
            yield cite("cauchy-schwarz", X=x, Y=y)


def _words(term: Apply) -> list[list[Term]]:
    return [word for _, word in summands(term.args[0]) if word] if term.op in ("scalar", "trace") else []


def inner_products(term: Apply, sight: Sight) -> Ideas:
    for word in _words(term):
        pairs = [(identity_beside(word[0]), word[0])] if len(word) == 1 else []
        for left, right in [*pairs, *factor_pairs(product(word))]:
            if not sight.same(transpose(left), right):
                yield cite("cauchy-schwarz", X=transpose(left), Y=right)


def squared_products(term: Apply, sight: Sight) -> Ideas:
    """Cauchy-Schwarz with no root in it, in the inner product that a semidefinite matrix defines."""
    for word in _words(term):
        if len(word) == 1:
            word = [identity_beside(word[0]), *word, identity_beside(word[0])]
        half = len(word) // 2
        left, right = product(word[:half]).T, product(word[-half:])
        core = word[half] if len(word) % 2 else identity_beside(right)
        if is_square(core) and not sight.same(left, right):
            yield cite("cauchy-schwarz-form", A=core, X=left, Y=right)
        elif base := inverted(core):
            yield cite("cauchy-schwarz-form", A=core, X=right, Y=base * right)


def quotients(term: Apply, sight: Sight) -> Ideas:
    for word in _words(term):
        if term.op == "scalar" and len(word) > 2 and transpose(word[0]) == word[-1]:
            yield cite("rayleigh", 0, 1, A=product(word[1:-1]), x=word[-1])
        elif term.op == "trace" and len(word) == 1:
            yield cite("trace-bounds", 0, 1, A=word[0], B=identity_beside(word[0]))
            yield cite("semidefinite-trace", A=word[0])
            yield from [cite("frobenius-dominates", A=word[0])] * bool(sight.under(*ENDS))
        elif term.op == "trace" and is_square(word[0]):
            for a, b in permutations((word[0], product(word[1:]))):
                yield cite("trace-bounds", 0, 1, A=a, B=b)
                yield from [cite("trace-product", A=a, B=b)] * bool(sight.under("norm"))
    if term.op in ENDS and speaks_of_entries(matrix := term.args[0]):
        yield cite("rayleigh", 0, 1, A=matrix, x=apply("ones", dimensions(matrix)[0], 1))
