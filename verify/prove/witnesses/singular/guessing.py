"""A pseudoinverse or a root is guessed from the spelling, and then shown to be the only one."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.tree import Apply, Fact, Relation, Term
from verify.prove.decompositions import argument
from verify.prove.ratios import Ratio
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import aside, once

_UNIQUE = {"pinv": ("penrose-unique", "X"), "root": ("root-unique", "B")}


def as_product(matrix: Term, ground: Ground) -> tuple[Ratio, list[Term]] | None:
    """A number and letters, if its normal form is one word."""
    value = ground.matrix(matrix)[0]
    if len(value.words) != 1:
        return None
    [(word, scale)] = value.words.items()
    return scale, [ground.speller.word_term((letter,), value.rows) for letter in word]


def guessed(letter: Apply, guesses: Callable[[Term, Ground], Iterator[Term]], ground: Ground) -> Line | None:
    name, key = _UNIQUE[letter.op]
    with aside(ground), once((guessed, letter), ground):
        for guess in guesses(letter.args[0], ground):
            with aside(ground):
                return ground.theorem(name, A=letter.args[0], **{key: guess})
    return None


def by_uniqueness(op: str, fact: Fact, ground: Ground) -> Line | None:
    """One side is the pseudoinverse or root of a matrix, and the other has what defines it."""
    if not (isinstance(fact, Relation) and fact.op == "=="):
        return None
    name, key = _UNIQUE[op]
    for side, other in sorted((sides(fact), sides(fact)[::-1]), key=lambda pair: -pair[0].weight):
        if matrix := argument(side, op):
            with once(by_uniqueness, ground):
                return ground.equals(fact, ground.theorem(name, A=matrix, **{key: other}))
    return None
