"""That two matrices have the same eigenvalues, and that those of one are real."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, zip_longest

from verify.kernel.normal_form import Matrix
from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_spectrum, is_square, shape
from verify.language.term_parts import is_a, op_of, without
from verify.language.tree import (
    ZERO,
    Fact,
    MatrixName,
    Property,
    Relation,
    Term,
    apply,
    children,
    number,
    product,
    subterms,
    total,
)
from verify.prove.decompositions import (
    factors,
    identity_beside,
    inverted,
    multiple,
    quarters,
    summands,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.congruence import Matcher
from verify.prove.witnesses.elementary import chain_of_spectra
from verify.prove.witnesses.matrix_algebra.property_routes import REAL, has, known_with
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import concluded
from verify.prove.witnesses.spectra.matrix_readings import (
    may_be_triangular,
    primitive,
    rank_one,
    toeplitz_bands,
    unshifted,
)

Link = Callable[[], Line]  # an equation of spectra, which is proved only once it lies on a path
_MAX_REACHED, _MAX_CONJUGATORS = 10, 12
_PART_WORK = 400


def known_spectra(ground: Ground) -> list[Line]:
    return [line for line in ground.known if op_of(line.fact) == "==" and is_spectrum(sides(line.fact)[0])]


def matrices_of(fact: Fact) -> list[Term]:
    return [children(side)[0] for side in sides(fact)]


def by_equal_parts(fact: Fact, ground: Ground) -> Line | None:
    """Known equal spectra, with some parts spelled otherwise: a lemma is cited in its own terms."""
    if not (isinstance(fact, Relation) and fact.op == "==" and is_spectrum(fact.left)):
        return None

    def recalled(left: Term, right: Term) -> Line | None:
        return ground.lookup(Relation("==", left, right))

    def proved(left: Term, right: Term) -> Line | None:
        is_alike = shape(left) == shape(right)
        return ground.prove(Relation("==", left, right), Tier.STANDARD, work=_PART_WORK) if is_alike else None

    lines = Matcher(recalled, proved).from_known(fact, known_spectra(ground))
    return ground.equals(fact, *lines) if lines else None


def by_similarity(fact: Fact, ground: Ground) -> Line | None:
    if not (isinstance(fact, Relation) and fact.op == "==" and is_spectrum(fact.left)):
        return None
    start, end = matrices_of(fact)
    if shape(start) != shape(end):
        return None
    for path in _paths(start, end, ground):
        with suppress(GiveUp):
            if line := chain_of_spectra(fact, ground.having(*[link() for link in path])):
                return line
    return None


def _paths(start: Term, end: Term, ground: Ground) -> Iterator[list[Link]]:
    ways: tuple[dict[Hashable, list[Link]], ...] = {}, {}
    for pair in islice(zip_longest(_reached(start, ground), _reached(end, ground)), _MAX_REACHED):
        for side, reached in enumerate(pair):
            if reached:
                key, _, ways[side][key] = reached
                if key in ways[1 - side]:
                    yield ways[0][key] + ways[1][key]
    diagonals = [apply("diagonal", side) for side in (start, end)]
    keys = [frozenset(ground.matrix(diagonal)[0].words.items()) for diagonal in diagonals]
    if keys[0] in ways[0] and keys[1] in ways[1] and (line := ground.prove(Relation("==", *diagonals))):
        alike = Relation("==", *(apply("eig", diagonal) for diagonal in diagonals))
        yield [*ways[0][keys[0]], *ways[1][keys[1]], partial(ground.equals, alike, line)]
    for (a, x, c), links in _as_upper_blocks(start, ground):
        for (b, y, d), others in _as_upper_blocks(end, ground):
            yield [partial(ground.theorem, "block-triangular", A=a, X=x, C=c, B=b, Y=y, D=d), *links, *others]
    for conjugator in _conjugators(start, end):
        for a, b in ((start, end), (end, start)):
            if not ground.matrix(a * conjugator - conjugator * b)[0].words:
                yield [partial(ground.theorem, "similar", A=a, B=b, P=conjugator)]
    if all(any(map(inverted, factors(side)[1])) and not inverted(side) for side in (start, end)):
        yield [partial(ground.theorem, "inverse-spectrum", A=start, B=end)]


def _as_upper_blocks(matrix: Term, ground: Ground) -> Iterator[tuple[list[Term], list[Link]]]:
    """The three blocks that would be left of it, or of its transpose, if that were upper triangular."""
    if cells := quarters(matrix):
        a, x, y, c = cells
        yield [a, x, c], []
        yield [a.T, y.T, c.T], [partial(ground.theorem, "transpose", A=matrix)]


def _conjugators(start: Term, end: Term) -> list[Term]:
    """The matrices that either side inverts, and its square names."""
    parts = subterms(start, end, under_binders=False)
    found = (without("^", part) for part in parts if is_a(part, "^") or isinstance(part, MatrixName))
    both_ways = (way for matrix in found if shape(matrix) == shape(start) for way in (matrix, matrix.T))
    return list(dict.fromkeys(both_ways))[:_MAX_CONJUGATORS]


def _reached(start: Term, ground: Ground) -> Iterator[tuple[Hashable, Term, list[Link]]]:
    """Matrices with the eigenvalues of `start`, the nearest first, each with its normal form and the way there."""
    queue: list[tuple[Term, list[Link]]] = [(start, [])]
    seen = set()
    for matrix, path in queue:
        if (key := frozenset(ground.matrix(matrix)[0].words.items())) not in seen:
            seen.add(key)
            yield key, matrix, path
            queue += [(other, [*path, link]) for other, link in _moves(matrix, ground)]


def _moves(matrix: Term, ground: Ground) -> Iterator[tuple[Term, Link]]:
    identity = identity_beside(matrix)
    for line in known_spectra(ground):
        for near, far in (matrices_of(line.fact), matrices_of(line.fact)[::-1]):
            if shape(near) == shape(matrix) and not ground.matrix(near - matrix)[0].words:
                yield far, partial(ground.need, line.fact)
    for shift, x, y in shifted_products(matrix, ground):
        yield shift * identity + y * x, partial(ground.theorem, "commuted-product", a=shift, X=x, Y=y)
    yield matrix.T, partial(ground.theorem, "transpose", A=matrix)
    if may_be_triangular(matrix, ground) and has(matrix, "lower triangular", ground):
        yield apply("diagonal", matrix), partial(ground.theorem, "triangular-spectrum", A=matrix)


def shifted_products(matrix: Term, ground: Ground) -> Iterator[tuple[Term, Term, Term]]:
    """Each a, X and Y with matrix == a*I + X*Y: as it is written, and by a letter at one end of all its words."""
    pieces, size = summands(matrix), dimensions(matrix)[0]
    if len(products := [piece for piece in pieces if piece[1]]) == 1:
        [(scale, matrices)], shift = products, total(scale for scale, rest in pieces if not rest)
        for cut in range(1, len(matrices)):
            if is_square(x := multiple(scale, matrices[:cut], size)):
                yield shift, x, product(matrices[cut:])
        return
    value, rest = unshifted(ground.matrix(matrix)[0])
    for is_first in (True, False):
        ends = {word[:1] if is_first else word[-1:] for word in rest.words}
        if len(ends) == 1 and is_square(letter := ground.speller.word_term(ends.pop(), size)):
            words = {(word[1:] if is_first else word[:-1]): c for word, c in rest.words.items()}
            other = ground.term(Matrix(size, size, words))
            yield (ground.term(value), letter, other) if is_first else (ground.term(value), other, letter)


def real_spectrum(fact: Fact, ground: Ground) -> Line | None:
    if not (isinstance(fact, Property) and fact.name == REAL):
        return None
    matrix = fact.term
    if not has(matrix, "symmetric", ground, Tier.QUICK) and (line := _of_shifted(fact, ground)):
        return line
    if bands := toeplitz_bands(matrix, ground):
        with suppress(GiveUp):
            return concluded(fact, ground, "tridiagonal-spectrum", A=matrix, **bands)
    if has(matrix, "symmetric", ground):
        return concluded(fact, ground, "symmetric-spectrum", A=matrix)
    if parts := rank_one(matrix, ground):
        return concluded(fact, ground, "rank-one-largest", A=matrix, **parts)
    if dimensions(matrix)[0] == number(2):
        with suppress(GiveUp):
            return concluded(fact, ground, "quadratic-spectrum", A=matrix)
    return _of_similar(fact, ground) or _of_any_multiple(fact, ground)


def _of_shifted(fact: Property, ground: Ground) -> Line | None:
    """a*I + b*A is real if A is; and the matrix may itself be the A of one that is known to be."""
    shift, rest = unshifted(ground.matrix(fact.term)[0])
    for base in (known.term for known in known_with(ground, REAL)) if rest.words else ():
        own_shift, own_rest = unshifted(ground.matrix(base)[0])
        if own_rest.words and primitive(own_rest)[1] == primitive(rest)[1]:
            scale = primitive(rest)[0] / primitive(own_rest)[0]
            sign = -1 if -1 in ground.sign(scale).signs else 1
            a, b = ground.term((shift - scale * own_shift) * sign), ground.term(scale * sign)
            identity = apply("I", rest.rows)
            shifted = a * identity + b * base if sign > 0 else -a * identity - b * base
            line = concluded(Property(shifted, REAL), ground, "shifted-largest", a=a, b=b, A=base)
            return ground.equals(fact, line, ground.need(Relation("==", shifted, fact.term)))
    return None


def _of_any_multiple(fact: Property, ground: Ground) -> Line | None:
    """a*I + b*A, where A has yet to be shown real, and b may have either sign."""
    shift, rest = unshifted(ground.matrix(fact.term)[0])
    if not rest.words:
        return None
    scale, base = primitive(rest)
    if not ((shift or scale != 1) and (line := has(ground.term(base), REAL, ground))):
        return None
    split = Relation(">=", ground.term(scale), ZERO)
    if ground.sign(scale).has_sign:
        return _of_shifted(fact, ground.having(line))
    return ground.having(line).cases(split, fact, lambda _, inner: _of_shifted(fact, inner))


def _of_similar(fact: Property, ground: Ground) -> Line | None:
    for _, other, path in islice(_reached(fact.term, ground), 1, _MAX_REACHED):
        if ground.lookup(Property(other, REAL)) or has(other, "symmetric", ground):
            inner = ground.having(*[link() for link in path])
            return concluded(fact, inner, "same-extremes", A=fact.term, B=other)
    return None
