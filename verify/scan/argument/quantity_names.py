"""The names under which a document's quantities stand in the language, and when two are the same."""

from __future__ import annotations

import re
from functools import lru_cache

from verify.language.latex.documents.document_terms import MOMENTS, SIZE, letter_of
from verify.language.printer import show
from verify.language.substitution import substitute
from verify.language.term_parts import is_a
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Chain,
    Given,
    Name,
    Term,
    children,
    map_children,
    subterms,
)
from verify.scan.argument.quantities import indices_of, is_atom, shifted, split_index, tidied

PLACE = "·"  # the index in a family's pattern
_WORDS = {"+": " plus ", "-": " minus ", "/": " over ", "^": " to "}
_PREFIXES = {"grad_at": "grad_", "hessian_at": "hess_"}
_LONGEST_ARGUMENT = 32


def without_font(name: str) -> str:
    return re.sub("_(?:bold|var)(?=_|$)", "", name)


@lru_cache(maxsize=8192)
def spelling(term: Term) -> str:
    """`x_k_plus_1`, `grad_f_of_x`: the name under which a quantity is shown, and is known to a comment."""
    if isinstance(term, Apply) and is_atom(term):
        head, parts = spelling(term.args[0]), "_".join(map(spelling, term.args[1:]))[:_LONGEST_ARGUMENT]
        if term.op in ("quantity", "opaque"):
            return head
        joint = "_" if term.op == "item" else "_of_"
        return f"{_PREFIXES.get(term.op, '')}{head}{joint}{parts}".rstrip("_")
    if isinstance(term, Binder):
        return f"sum_{spelling(term.body)[:_LONGEST_ARGUMENT]}".rstrip("_")
    if is_a(term, *MOMENTS):
        return f"{term.op}_{spelling(children(term)[0])[:_LONGEST_ARGUMENT]}".rstrip("_")
    if is_a(term, "dot", "diag_of", "past", "besides", "prox_at", "proj_at", "block"):
        return "_".join(map(spelling, children(term)))
    text = show(map_children(term, lambda part: Name(spelling(part)))).replace(PLACE, "i")
    return re.sub("[^A-Za-z0-9]+", "_", re.sub("[-+/^]", lambda sign: _WORDS[sign.group()], text)).strip("_")


def range_of(label: str, value: Term) -> list[Given]:
    """What a count, a probability or a distance can be, by the label of its quantity."""
    if label.startswith(("Pr_", "Prob_")):
        return [Chain((ZERO, value, ONE), ("<=", "<="))]
    return [Chain((value, ZERO), (">=",))] if label.startswith((SIZE, "dist_")) else []


def pattern_in(term: Term, index: str) -> Term:
    """A family's pattern, shifted so that its least index is the sum's own."""
    places = [split_index(place) for part in subterms(term) for place in indices_of(part)]
    least = min((offset for base, offset in places if base == Name(index)), default=0)
    return tidied(substitute(term, {index: shifted(Name(PLACE), -(least // 1))}))


def is_within(place: Term, index: str, last: Term, end: Term) -> bool:
    """Whether this place stays in a vector of length `end`, as i + 1 does while i runs from 1 to end - 1."""
    base, offset = split_index(place)
    return last == end or (base == Name(index) and offset in (0, 1) and shifted(last, 1) == shifted(end))


def is_unit(term: Term, bold: frozenset[str], places: frozenset[Term]) -> bool:
    letter, indices = letter_of(term), indices_of(term)
    is_usual = letter in bold and without_font(letter) in ("e", "one")
    return is_usual and len(indices) == 1 and indices[0] in places and is_position(indices[0])


def is_position(index: Term) -> bool:
    """Whether it can be a whole number: the G of L_G, and k + 1/2, cannot."""
    base, offset = split_index(index)
    is_plain = not any(is_atom(part) and not isinstance(part, Name) for part in subterms(base))
    is_count = all(name[0].islower() or name in "JKMNT" for name in base.names)
    return offset.denominator == 1 and is_plain and is_count and (base != ZERO or offset >= 0)


def canonical(term: Term) -> Term:
    """The same whatever its indices are called."""
    if not isinstance(term, Binder):
        return term
    names = {name: Name(f"{PLACE}{term.depth}.{place}") for place, name in enumerate(term.bound)}
    body, *args = (substitute(part, names) for part in children(term))
    return Binder(term.op, tuple(name.name for name in names.values()), body, (*args,))


def shown(term: Term) -> Term:
    return Name(without_font(spelling(term))) if is_atom(term) else map_children(term, shown)
