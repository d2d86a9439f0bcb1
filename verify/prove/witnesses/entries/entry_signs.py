"""Signs of entries, passed on by sums and products of matrices."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.shapes import shape
from verify.language.tree import Apply, Fact, Property, Term
from verify.prove.witnesses.proving import Ground

POSITIVE, NONNEGATIVE = "has positive entries", "has nonnegative entries"


def by_operations(fact: Fact, ground: Ground) -> Line | None:
    if not (isinstance(fact, Property) and fact.name == NONNEGATIVE):
        return None
    if ground.lookup(Property(fact.term, POSITIVE)):
        return ground.theorem("nonnegative-if-positive", A=fact.term)
    match fact.term:
        case Apply("*", (left, right)) if shape(left) and shape(right):
            return ground.theorem("nonnegative-product", A=left, B=right)
        case Apply("*", (left, right)) if shape(right):
            return ground.theorem("nonnegative-multiple", t=left, A=right)
        case Apply("+", (left, right)):
            return ground.theorem("nonnegative-sum", A=left, B=right)
    return None


def sign_of_entry(atom: Term, ground: Ground) -> Iterator[Line]:
    if isinstance(atom, Apply) and atom.op == "entry":
        matrix, i, j = atom.args
        for name, theorem in ((POSITIVE, "positive-entry"), (NONNEGATIVE, "nonnegative-entry")):
            if ground.lookup(Property(matrix, name)):
                yield ground.theorem(theorem, A=matrix, i=i, j=j)
