"""The root of a semidefinite matrix: its laws, and its properties."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.language.shapes import dimensions, shape
from verify.language.term_parts import applications, is_a
from verify.language.tree import ZERO, Apply, Fact, Property, Relation, Term, apply, product, subterms
from verify.prove.decompositions import (
    argument,
    factor_pairs,
    identity_beside,
    inverted,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.matrix_algebra.inverting import is_invertible
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    PD,
    PSD,
    REAL,
    are_equal,
    has,
    is_known,
    known_with,
    restated,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.singular.guessing import as_product, by_uniqueness, guessed
from verify.prove.witnesses.spectra.citing import aside, concluded, once


def by_squaring(fact: Fact, ground: Ground) -> Line | None:
    return by_uniqueness("root", fact, ground)


def by_radicand(fact: Fact, ground: Ground) -> Line | None:
    """A root is as definite as its square, and two roots are in the order of their squares."""
    if not isinstance(fact, Property):
        return None
    root = fact.term
    if is_a(root, "-") and fact.name == PSD:
        first, second = (argument(arg, "root") for arg in root.args)
        return ground.theorem("root-monotone", A=first, B=second) if first and second else None
    if not (matrix := argument(root, "root")):
        return None
    if fact.name == INVERTIBLE:
        whole = ground.need(Property(matrix, INVERTIBLE)), ground.theorem("root-square", A=matrix)
        square = ground.equals(Property(root * root, INVERTIBLE), *whole)
        ground.lines.setdefault(square.fact, square)
        return concluded(fact, ground, "invertible-factors", A=root, B=root)
    if fact.name == PD:
        return ground.theorem("semidefinite-is-definite", A=root)
    return ground.theorem("root-semidefinite", A=matrix) if fact.name == PSD else None


def by_whitening(fact: Fact, ground: Ground) -> Line | None:
    """A matrix is as definite as its congruence by a root, which may be free of roots."""
    if not (isinstance(fact, Property) and fact.name in (PD, PSD)):
        return None
    stated = [known.term for known in known_with(ground, PD, PSD) if shape(known.term) == shape(fact.term)]
    for root in applications([fact.term, *stated], "root"):
        fits = shape(root) == shape(fact.term) and has(root, INVERTIBLE, ground, Tier.QUICK)
        for outer, back in ((root**-1, root), (root, root**-1)) if fits else ():
            core = ground.term(ground.matrix(back * fact.term * back)[0])
            if root not in subterms(core) or is_known(core, ground, PD, PSD):
                name = "definite-congruence" if fact.name == PD else "semidefinite-congruence"
                with suppress(GiveUp), once(by_whitening, ground):
                    return restated(fact, ground.theorem(name, A=core, X=outer), ground)
    return None


def by_symmetrising(fact: Fact, ground: Ground) -> Line | None:
    """A definite A times a symmetric B has the real eigenvalues of sqrt(A)*B*sqrt(A)."""
    if not (isinstance(fact, Property) and fact.name == REAL):
        return None
    for left, right in factor_pairs(fact.term):
        for definite, other in ((left, right), (right, left)) if shape(left) == shape(right) else ():
            if has(other, "symmetric", ground, Tier.QUICK) and has(definite, PSD, ground, Tier.QUICK):
                root = apply("root", definite)
                x, y = (root, root * other) if definite is left else (other * root, root)
                inner = ground.having(ground.theorem("commuted-product", a=ZERO, X=x, Y=y))
                return concluded(fact, inner, "same-extremes", A=fact.term, B=root * other * root)
    return None


def of_root(letter: Term, ground: Ground) -> Iterator[Line]:
    """A word in a matrix, its root and their inverses comes to a power of the matrix, and perhaps one root after it."""
    if not is_a(letter, "root"):
        return
    [matrix] = letter.args
    if line := guessed(letter, _guesses, ground):
        yield line
    if not _is_semidefinite(matrix, ground):
        return
    ground.theorem("root-semidefinite", A=matrix)
    yield ground.theorem("semidefinite-symmetric", A=letter)
    yield ground.theorem("root-square", A=matrix)
    yield ground.theorem("root-commutes", A=matrix, B=matrix, X=matrix)
    for other, between in _intertwined(letter, ground):
        with suppress(GiveUp):
            yield ground.theorem("root-commutes", A=matrix, B=other, X=between)


def _is_semidefinite(matrix: Term, ground: Ground) -> bool:
    with aside(ground):
        return bool(has(matrix, PSD, ground))
    return False


def _intertwined(root: Apply, ground: Ground) -> Iterator[tuple[Term, Term]]:
    """Each B and letter X with A*X == X*B, where B is A or has its root taken too."""
    [matrix], letters = root.args, [letter.term for letter in ground.speller.letters if not letter.part]
    earlier = letters[: letters.index(root)] if root in letters else letters
    for other in [matrix, *filter(None, (argument(letter, "root") for letter in earlier))]:
        for letter in letters:
            if argument(inverted(letter) or letter, "root") and (inverted(letter) or letter not in earlier):
                continue
            for between in (letter, letter.T):
                fits = shape(between) == (dimensions(matrix)[0], dimensions(other)[0])
                if fits and are_equal(matrix * between, between * other, ground):
                    yield other, between
                    break


def of_inverse_root(letter: Term, ground: Ground) -> Iterator[Line]:
    """It is the inverse of the square, times the root."""
    root = inverted(letter)
    if root and (matrix := argument(root, "root")) and is_invertible(matrix, ground):
        ground.matrix(root + matrix**-1)
        yield ground.theorem("root-commutes", A=matrix, B=matrix, X=matrix**-1)
        yield ground.theorem("right-inverse", A=root, B=matrix**-1 * root)


def _guesses(matrix: Term, ground: Ground) -> Iterator[Term]:
    for guess in _candidates(matrix, ground):
        if are_equal(guess * guess, matrix, ground):
            yield guess


def _candidates(matrix: Term, ground: Ground) -> Iterator[Term]:
    yield matrix
    if isinstance(matrix, Apply) and (matrix.op == "^" or (matrix.op == "*" and len({*matrix.args}) == 1)):
        yield matrix.args[0]
    if not (found := as_product(matrix, ground)):
        return
    scale, letters = ground.term(found[0]), found[1]
    if found[0] != 1:
        if ground.prove(Relation(">=", scale, ZERO)):
            rest = apply("root", product(letters)) if letters else identity_beside(matrix)
            yield apply("sqrt", scale) * rest
    elif len(letters) == 1:
        if base := inverted(letters[0]):
            yield apply("root", base) ** -1
        elif base := argument(letters[0], "pinv"):
            yield apply("pinv", apply("root", base))
    elif letters:
        if len(letters) % 2 == 0 and shape(half := product(letters[: len(letters) // 2])) == shape(matrix):
            yield half
        first, *middle, last = letters
        is_congruence = middle and are_equal(first.T, last, ground)
        if is_congruence and are_equal(last * first, identity_beside(last), ground):
            yield first * apply("root", product(middle)) * last
        if all(shape(letter) == shape(matrix) and has(letter, PSD, ground, Tier.QUICK) for letter in letters):
            yield product(apply("root", letter) for letter in letters)
