"""Pseudoinverses: written out where that can be done, and else rewritten by Penrose's equations."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.shapes import dimensions, is_square
from verify.language.term_parts import is_a
from verify.language.tree import ONE, ZERO, Fact, Property, Relation, Term, apply, block, product
from verify.prove.decompositions import argument, identity_beside
from verify.prove.effort import Tier
from verify.prove.witnesses.matrix_algebra.property_routes import INVERTIBLE, PSD, are_equal, has, restated
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap, plain
from verify.prove.witnesses.singular.guessing import as_product, by_uniqueness, guessed

_WORK_ON_INVERSE = 150  # mostly there is none, and the other guesses must still get their turn


def by_penrose(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name == PSD and (matrix := argument(fact.term, "pinv")):
        return restated(fact, ground.theorem("semidefinite-congruence", A=matrix, X=fact.term), ground)
    return by_uniqueness("pinv", fact, ground)


def of_pseudoinverse(letter: Term, ground: Ground) -> Iterator[Line]:
    if not is_a(letter, "pinv"):
        return
    [matrix] = letter.args
    if inner := argument(matrix, "pinv"):
        yield ground.equals(Relation("==", letter, inner), ground.theorem("penrose", 1, A=inner))
    if inner := argument(matrix, "T"):
        turned = gap(ground.theorem("penrose-dual", 1, A=inner)).inside("T")
        yield ground.by_form(Relation("==", letter, apply("pinv", inner).T), -turned)
    if line := guessed(letter, _guesses, ground):
        yield line
    if is_square(matrix) and (symmetry := ground.same(matrix.T, matrix)):
        dual = ground.theorem("penrose-dual", 1, A=matrix)
        line = ground.equals(Relation("==", letter, letter.T), dual, symmetry)
        yield ground.equals(Relation("==", letter.T, letter), line)
    yield from _penrose(matrix, letter, ground)


def _penrose(a: Term, x: Term, ground: Ground) -> Iterator[Line]:
    """With their consequences, so that the words in a and x that are equal have one normal form."""
    first, second = (gap(ground.theorem(name, A=a)) for name in ("penrose", "penrose-dual"))
    left = ground.theorem("penrose-symmetry", A=a)
    dual = ground.theorem("penrose-symmetry", A=x), ground.theorem("penrose", 1, A=a)
    right = ground.equals(Relation("==", (x * a).T, x * a), *dual)
    yield left
    yield ground.equals(Relation("==", x * a, (x * a).T), right)
    yield ground.by_form(Relation("==", a * a.T * x.T, a), plain(a) * gap(right) + first)
    yield ground.by_form(Relation("==", a.T * x.T * x, x), gap(right) * plain(x) + second)
    yield ground.by_form(Relation("==", a.T * a * x, a.T), (gap(left) * plain(a) + first).inside("T"))
    yield ground.by_form(Relation("==", a * x * x.T, x.T), (plain(x) * gap(left) + second).inside("T"))


def _guesses(matrix: Term, ground: Ground) -> Iterator[Term]:
    if are_equal(matrix * matrix.T * matrix, matrix, ground):
        yield matrix.T
    # In a place of its own: one that runs out of work forgets its letters, and would meet this one again.
    is_regular = Property(matrix, INVERTIBLE)
    if is_square(matrix) and ground.having().prove(is_regular, Tier.STANDARD, work=_WORK_ON_INVERSE):
        yield matrix**-1
    for guess in by_parts(matrix, ground):
        if all(are_equal(part.T, part, ground) for part in (matrix * guess, guess * matrix)):
            yield guess
    if any(argument(letter.term, "root") == matrix for letter in ground.speller.letters):
        yield apply("pinv", apply("root", matrix)) ** 2
    if not is_square(matrix):
        yield from at_full_rank(matrix, ground)


def at_full_rank(matrix: Term, ground: Ground) -> Iterator[Term]:
    """Its pseudoinverse, if its columns or its rows are independent."""
    for tall in (matrix, matrix.T):
        if dimensions(tall)[1] == ONE:
            is_full = ground.prove(Relation(">", tall.T * tall, ZERO), Tier.QUICK)
        else:
            is_full = has(tall.T * tall, INVERTIBLE, ground, Tier.QUICK)
        if is_full:
            yield (tall.T * tall) ** -1 * tall.T if tall == matrix else tall * (tall.T * tall) ** -1


def by_parts(matrix: Term, ground: Ground) -> Iterator[Term]:
    """What its pseudoinverse would be, if that were taken factor by factor, or block by block."""
    cells = ground.speller.cells(ground.matrix(matrix)[0])
    if len(cells) * len(cells[0]) > 1:
        yield block(
            [apply("pinv", ground.term(cell)) for cell in column] for column in zip(*cells, strict=True)
        )
    elif (found := as_product(matrix, ground)) and (found[0] != 1 or len(found[1]) > 1):
        scale, letters = ground.term(found[0]), found[1]
        if ground.prove(Relation("!=", scale, ZERO)):
            inverses = [apply("pinv", letter) for letter in letters[::-1]]
            yield (product(inverses) if letters else identity_beside(matrix)) / scale
