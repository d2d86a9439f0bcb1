"""Inverses: their law, and the proof of one by multiplying out."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.shapes import dimensions, shape
from verify.language.tree import Apply, Fact, Property, Relation, Term, apply, number
from verify.prove.context import Tier
from verify.prove.witnesses.proving import Ground


def inverted(term: Term) -> Term | None:
    """A, if the term is the matrix A^-1."""
    is_inverse = isinstance(term, Apply) and term.op == "^" and term.args[1] == number(-1)
    return term.args[0] if isinstance(term, Apply) and is_inverse and shape(term) else None


def cancelling(letter: Term, ground: Ground) -> Iterator[Line]:
    if (matrix := inverted(letter)) and ground.prove(Property(matrix, "invertible"), Tier.STANDARD):
        yield from ground.theorems("inverse", A=matrix)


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
