"""In plain text, a name such as x₀ is a term of a sequence where a given declares x as one."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from verify.language.tokens import GREEK
from verify.language.tree import (
    Apply,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Term,
    UnknownDeclaration,
    map_children,
    number,
)

Said = TypeVar("Said", bound=Given)
_LOWERED = re.compile(r"([^\W\d_₀-₉]+)([₀-₉]+)")
_UNDERSCORED = re.compile(r"\b([A-Za-z]+)_([0-9]+|[A-Za-z])\b")


def sequences_in(givens: Iterable[Given]) -> set[str]:
    return {g.name for g in givens if isinstance(g, UnknownDeclaration) and g.kind.endswith("sequence")}


def with_items(said: Said, text: str, givens: Sequence[Given], *, among_latex: bool = False) -> Said:
    """`said` was parsed from `text`. Beside LaTeX, an undeclared a_0 or a_k means what it means there."""
    items: dict[int | None, Term] = {}  # by their places in the text
    sequences = sequences_in(givens)
    declared = {given.name for given in givens if isinstance(given, Definition | MatrixDeclaration)}
    for found in (*_LOWERED.finditer(text), *_UNDERSCORED.finditer(text * among_latex)):
        stem, index = GREEK.get(found[1], found[1]), unicodedata.normalize("NFKC", found[2])
        if stem in sequences and found[0] not in declared:
            place = number(int(index)) if index.isdecimal() else Name(index)
            items[found.start()] = Apply("call", (Name(stem), place), position=found.start())

    def put(term: Term) -> Term:
        """Unlike a substitution, this lets a sum or a `for all` bind the k of a_k."""
        return items.get(term.position, term) if isinstance(term, Name) else map_children(term, put)

    if items and isinstance(said, Chain):
        return replace(said, terms=tuple(map(put, said.terms)))
    return replace(said, term=put(said.term)) if items and isinstance(said, Property | Definition) else said
