"""Which theorems to try for which norms, inner products and traces."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise, permutations

from verify.kernel.premises import Line
from verify.language.fact_terms import low_and_high, sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import is_a, without
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    MatrixName,
    Relation,
    Term,
    apply,
    children,
    number,
    product,
    subterms,
)
from verify.prove.decompositions import (
    factor_pairs,
    factors,
    identity_beside,
    inverted,
    is_vector,
    summand_pair,
    summands,
    transpose,
)
from verify.prove.effort import GiveUp
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import added, constant, gap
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


def beside_frobenius(term: Apply, sight: Sight) -> Ideas:
    """Sums are taken apart, and a name is taken out of a trace, where its Frobenius norm is in sight."""
    names = [matrix for matrix in sight.under("frobenius") if isinstance(matrix, MatrixName)]
    if names or term.op == "frobenius":
        yield from of_sums(term, sight)
    for word in (word for word in _words(term) if len(word) > 2):
        for place in [place for place, letter in enumerate(word) if without("T", letter) in names][-1:]:
            turned = transpose(word[place])
            yield cite("cauchy-schwarz", X=turned, Y=product(word[place + 1 :] + word[:place]))
            yield Relation("==", apply("frobenius", turned), apply("frobenius", word[place]))


def of_bilinear_forms(term: Apply, sight: Sight) -> Ideas:
    """x^T*A*B*y, where the norms or the largest eigenvalues of the matrices between are in sight."""
    for word in _words(term) if term.op == "scalar" else ():
        between, ends = word[1:-1], sight.under("lambda_max")
        if between and transpose(word[0]) != word[-1] and {*between} <= {*sight.under("norm"), *ends}:
            yield cite("cauchy-schwarz", X=transpose(word[0]), Y=product(word[1:]))
            yield from (cite("semidefinite", 2, A=matrix) for matrix in between if matrix in ends)


def equal_sizes(term: Apply, sight: Sight) -> Ideas:
    """Frobenius norms with equal squares, such as those of X, -X and U*X, are different atoms until told."""
    if term.op == "frobenius" and (letters := factors(term.args[0])[1]):
        for other in (apply("frobenius", matrix) for matrix in (*sight.under("frobenius"), product(letters))):
            if other != term and not sight.ground.number(term**2 - other**2)[0]:
                yield Relation("==", term, other)
                return


def of_long_products(term: Apply, sight: Sight) -> Ideas:
    """One factor keeps the Frobenius norm, and each of the others gives its spectral norm."""
    letters = factors(term.args[0])[1] if _is_euclidean(term) else []
    for place, letter in enumerate(letters if len(letters) > 1 else ()):
        is_last_vector = term.op == "frobenius" and place == len(letters) - 1 and is_vector(letter)
        if is_last_vector or not {letter, transpose(letter)}.isdisjoint(sight.under("frobenius")):
            with suppress(GiveUp):
                yield _peeled(letters, place, sight.ground)


def _peeled(letters: list[Term], kept: int, ground: Ground) -> Line:
    if kept:
        rest, outer = letters[1:], ground.theorem("frobenius-product", A=letters[0], B=product(letters[1:]))
    else:
        rest, outer = letters[:-1], _from_the_right(product(letters[:-1]), letters[-1], ground)
    if len(rest) == 1:
        return outer
    inner, (size, bound) = _peeled(rest, max(kept - 1, 0), ground), sides(outer.fact)
    weight = children(bound)[0]
    form = gap(outer) + gap(ground.need(Relation(">=", weight, ZERO))) * gap(inner)
    return ground.by_form(Relation("<=", size, weight * sides(inner.fact)[1]), form)


def _from_the_right(left: Term, right: Term, ground: Ground) -> Line:
    """The theorem has the spectral norm on the left, so it is cited of the transposes."""
    turned = ground.theorem("frobenius-product", A=right.T, B=left.T)
    size, bound = sides(turned.fact)
    plain = apply("frobenius", left * right), apply("norm", right), apply("frobenius", left)
    alike = (ground.need(Relation("==", *pair)) for pair in zip((size, *children(bound)), plain, strict=True))
    return ground.equals(Relation("<=", plain[0], plain[1] * plain[2]), turned, *alike)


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
    """norm(M*x) <= c*norm(x), from norm(M) <= c; and likewise for the Frobenius norm of M*X."""
    small, large = sides(sight.goal)[:: 1 if "<" in sight.goal.op else -1]
    if term == small and _is_euclidean(term):
        for matrix, vector in list(factor_pairs(term.args[0]))[-1:]:
            length = sight.ground.speller.number(apply(term.op, vector))
            factor = sight.ground.speller.number(large) / length
            if not set(factor.generators) & set(length.generators):
                yield Relation("<=", apply("norm", matrix), sight.ground.term(factor))
                yield cite(
                    "submultiplicative" if term.op == "norm" else "frobenius-product", A=matrix, B=vector
                )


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
        elif len(word) % 2 and is_square(core):
            yield cite("cauchy-schwarz-form", A=identity_beside(core), X=right, Y=core * right)


def quotients(term: Apply, sight: Sight) -> Ideas:
    for word in _words(term):
        if term.op == "scalar" and len(word) > 2 and transpose(word[0]) == word[-1]:
            yield cite("rayleigh", 0, 1, A=(core := product(word[1:-1])), x=word[-1])
            with suppress(GiveUp):
                yield from [_below_trace(core, sight.ground)] if core in sight.under("trace") else []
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


def _below_trace(matrix: Term, ground: Ground) -> Line:
    """The largest eigenvalue of a semidefinite matrix, by way of its two norms."""
    links = ("semidefinite", 2), ("frobenius-dominates", 0), ("semidefinite-trace", 0)
    form = added(gap(ground.theorem(name, link, A=matrix)) for name, link in links)
    return ground.by_form(Relation("<=", apply("lambda_max", matrix), apply("trace", matrix)), form)
