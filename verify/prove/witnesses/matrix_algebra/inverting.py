"""Inverses: their laws, and the proof of one by multiplying out."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.normal_form import Matrix
from verify.kernel.premises import Line
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import ZERO, Apply, Fact, Property, Relation, Term, apply, block, product
from verify.prove.context import Tier
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.proof import GiveUp
from verify.prove.witnesses.matrix_algebra.decompositions import inverted
from verify.prove.witnesses.matrix_algebra.property_routes import INVERTIBLE, are_equal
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
    if isinstance(letter, Apply) and letter.op == "T":
        return inverse_of_letter(letter.args[0]).T
    return inverted(letter) or letter**-1


def _of_triangular_blocks(value: Matrix, ground: Ground) -> Term | None:
    cells = ground.speller.cells(value)
    if [len(row) for row in cells] != [2, 2] or cells[0][0].rows != cells[0][0].columns:
        return None
    a, x, y, d = (ground.rewriter.matrix(cell)[0] for row in cells for cell in row)
    if (x.words and y.words) or not (a.words and d.words):
        return None
    first, last = ground.term(a) ** -1, ground.term(d) ** -1
    above = -(first * ground.term(x) * last) if x.words else ground.term(x)
    below = -(last * ground.term(y) * first) if y.words else ground.term(y)
    return block([[first, above], [below, last]])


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
        if matrix and ground.prove(Relation("==", matrix * other, apply("I", dimensions(matrix)[0]))):
            ground.learn(ground.theorem("right-inverse", 1, A=matrix, B=other))
            return ground.equals(fact, ground.theorem("right-inverse", A=matrix, B=other))
    return None
