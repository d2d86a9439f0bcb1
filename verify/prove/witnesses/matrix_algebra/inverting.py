"""Inverses: their laws, and the proof of one by multiplying out."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import permutations

from verify.kernel.normal_form import Matrix
from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.shapes import is_square, shape
from verify.language.term_parts import is_a, without
from verify.language.tree import (
    ZERO,
    Fact,
    MatrixName,
    Property,
    Relation,
    Term,
    apply,
    block,
    product,
    subterms,
    total,
)
from verify.prove.decompositions import identity_beside, inverted
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.matrix_algebra.property_routes import INVERTIBLE, are_equal, equates_matrices
from verify.prove.witnesses.proving import Ground


def of_inverse(letter: Term, ground: Ground) -> Iterator[Line]:
    """It is an inverse met before, or can be written out; or else it cancels, and may be symmetric."""
    if not (matrix := inverted(letter)):
        return
    yield from _as_earlier(letter, matrix, ground)
    if not is_invertible(matrix, ground):
        return
    with suppress(GiveUp):
        if guess := guessed_inverse(matrix, ground):
            yield ground.theorem("right-inverse", A=matrix, B=guess)
    if ground.speller.matrix(matrix.T) != ground.speller.matrix(matrix) and (
        symmetry := ground.same(matrix.T, matrix)
    ):
        yield ground.equals(Relation("==", matrix.T**-1, letter), symmetry)
    yield from ground.theorems("inverse", A=matrix)


def is_invertible(matrix: Term, ground: Ground) -> bool:
    """A law is asked for once, so its answer must not depend on how hasty the first question was."""
    quest = ground.quest
    outer, quest.tier = quest.tier, Tier.STANDARD
    try:
        return bool(ground.prove(Property(matrix, INVERTIBLE)))
    finally:
        quest.tier = outer


def _as_earlier(letter: Term, matrix: Term, ground: Ground) -> Iterator[Line]:
    [[(own, _)]] = ground.speller.matrix(letter).words
    for earlier in ground.speller.letters[:own]:
        if (other := inverted(earlier.term)) and earlier.term in ground.rewriter.met:
            for reading in (other, other.T):
                if are_equal(matrix, reading, ground) and (equation := ground.same(matrix, reading)):
                    yield ground.equals(Relation("==", letter, reading**-1), equation)
            if (scale := _proportion(matrix, other, ground)) and is_invertible(other, ground):
                with suppress(GiveUp):
                    yield ground.theorem("right-inverse", A=matrix, B=earlier.term / scale)


def _proportion(matrix: Term, other: Term, ground: Ground) -> Term | None:
    """The c, other than 1, for which one sum of matrices is spelled as c times the other."""
    first, second = (ground.speller.matrix(term).words for term in (matrix, other))
    if len(first) < 2 or first.keys() != second.keys() or shape(matrix) != shape(other):
        return None
    scale, *rest = {first[word] / second[word] for word in first}
    return None if rest or scale == 1 else ground.term(scale)


def guessed_inverse(matrix: Term, ground: Ground) -> Term | None:
    """Of a product, of a block triangular matrix, and of one such as a*I + u*v^T."""
    value = ground.speller.matrix(matrix)
    if guess := _of_product(value, ground):
        return guess
    if ground.lookup(Property(matrix, "orthogonal")):
        return matrix.T
    normal = ground.matrix(matrix)[0]
    if normal != value and (guess := _of_product(normal, ground)):
        return guess
    return _of_triangular_blocks(normal, ground) or _of_quadratic(normal, ground)


def _of_product(value: Matrix, ground: Ground) -> Term | None:
    if len(value.words) != 1:
        return None
    [(word, scale)] = value.words.items()
    letters = [ground.speller.word_term((letter,), value.rows) for letter in word]
    if not all(map(is_square, letters)):
        return None
    if len(letters) == 1 and scale == 1 and not inverted(ground.speller.letters[word[0][0]].term):
        return None
    inverse = product(map(inverse_of_letter, reversed(letters))) if word else apply("I", value.rows)
    return inverse if scale == 1 else inverse / ground.term(scale)


def inverse_of_letter(letter: Term) -> Term:
    if is_a(letter, "T"):
        return inverse_of_letter(letter.args[0]).T
    return inverted(letter) or letter**-1


def _of_triangular_blocks(value: Matrix, ground: Ground) -> Term | None:
    """By back substitution."""
    cells = [[ground.rewriter.matrix(cell)[0] for cell in row] for row in ground.speller.cells(value)]
    places = range(len(cells))
    if not 1 < len(cells) == len(cells[0]) or not all(
        cells[i][i].rows == cells[i][i].columns for i in places
    ):
        return None
    filled = {(i, j) for i in places for j in places if cells[i][j].words}
    if len({i < j for i, j in filled if i != j}) > 1 or not filled >= {(i, i) for i in places}:
        return None

    @cache
    def cell(i: int, j: int) -> Term:
        if i == j:
            return ground.term(cells[i][i]) ** -1
        steps = [k for k in places if k != i and (i, k) in filled and not is_a(cell(k, j), "zeros")]
        parts = [cell(i, i) * ground.term(cells[i][k]) * cell(k, j) for k in steps]
        return -total(parts) if parts else apply("zeros", cells[i][j].rows, cells[i][j].columns)

    return block([cell(i, j) for j in places] for i in places)


def _of_quadratic(value: Matrix, ground: Ground) -> Term | None:
    """Of a*I + c*W where W*W == p*W + q*I, as for a projection or a matrix of rank one."""
    speller, nothing = ground.speller, Ratio.of(0)
    if len(value.words) != 2 or () not in value.words:
        return None
    word = max(value.words)
    letters = speller.word_of(word, value.rows, value.rows)
    square = ground.rewriter.matrix(speller.times(letters, letters))[0].words
    if not square.keys() <= {word, ()}:
        return None
    a, c = value.words[()], value.words[word]
    shift = a + c * square.get(word, nothing)
    divisor = ground.term(a * shift - c * c * square.get((), nothing))
    if not ground.prove(Relation("!=", divisor, ZERO), work=100):
        return None
    return (ground.term(shift) * apply("I", value.rows) - ground.term(c) * ground.term(letters)) / divisor


def by_product(fact: Fact, ground: Ground) -> Line | None:
    """A^-1 == B, from A*B == I. That A is invertible follows, and is kept."""
    if not (isinstance(fact, Relation) and fact.op == "=="):
        return None
    for side, other in ((fact.left, fact.right), (fact.right, fact.left)):
        matrix = inverted(side)
        if matrix and ground.prove(Relation("==", matrix * other, identity_beside(matrix))):
            ground.learn(ground.theorem("right-inverse", 1, A=matrix, B=other))
            return ground.equals(fact, ground.theorem("right-inverse", A=matrix, B=other))
    return None


def by_solving(fact: Fact, ground: Ground) -> Line | None:
    """A^-1*B == X, from A*X == B: the entries of an inverse tell nothing, and those of A may."""
    for side, other in permutations(sides(fact)) if equates_matrices(fact) else ():
        if not (is_a(side, "*") and inverted(without("T", side.args[0]))):
            continue
        inverse, target = side.args
        image = inverse_of_letter(inverse) * other
        is_explicit = not any(isinstance(part, MatrixName) for part in subterms(inverse))
        if is_explicit and (line := ground.prove(Relation("==", image, target))):
            return ground.equals(fact, ground.need(Relation("==", inverse * image, other)), line)
    return None
