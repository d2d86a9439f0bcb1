"""The sign of an entry, from what is known of its matrix."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.tree import Apply, Property, Term
from verify.prove.witnesses.proving import Ground

POSITIVE, NONNEGATIVE = "has positive entries", "has nonnegative entries"


def sign_of_entry(atom: Term, ground: Ground) -> Iterator[Line]:
    if isinstance(atom, Apply) and atom.op == "entry":
        matrix, i, j = atom.args
        for name, theorem in ((POSITIVE, "positive-entry"), (NONNEGATIVE, "nonnegative-entry")):
            if ground.lookup(Property(matrix, name)):
                yield ground.theorem(theorem, A=matrix, i=i, j=j)
