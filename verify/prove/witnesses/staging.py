"""A long product of matrices is multiplied out in stages: each factor is first brought to its normal form."""

from __future__ import annotations

from functools import lru_cache
from math import prod
from typing import Protocol

from verify.kernel.normal_form import Matrix, whole_exponent
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import shape
from verify.language.tree import Apply, Fact, Relation, Term
from verify.prove.witnesses.signed_forms import NOTHING, Form
from verify.prove.witnesses.spelling import Speller

_AT_ONCE = 40  # words that are multiplied out in one step
_AT_ONCE_IN_A_NUMBER = 8  # where each is an atom, and atoms are dear
_TRANSPARENT = ("+", "-", "*", "/", "neg", "T", "scalar", "trace", "block", "row")


class Place(Protocol):
    speller: Speller
    stages: dict[Term, Line | None]

    def matrix(self, term: Term) -> tuple[Matrix, Form]: ...
    def by_form(self, fact: Fact, form: Form) -> Line: ...
    def equals(self, fact: Fact, *uses: Line) -> Line: ...


def _is_multiplied_out(term: Term) -> bool:
    if not isinstance(term, Apply):
        return False
    return term.op in _TRANSPARENT or (term.op == "^" and (whole_exponent(term.args[1]) or 0) > 0)


@lru_cache(maxsize=16384)
def _spread(term: Term) -> int:
    """How many words it has before any is collected; of a number, how many the longest product inside it has."""
    if not (isinstance(term, Apply) and _is_multiplied_out(term)):
        return 0 if getattr(term, "op", "") == "zeros" else 1
    if term.op != "row" and not shape(term):
        return max(map(_spread, term.args))
    counts = [_spread(arg) if shape(arg) or term.op == "block" else 1 for arg in term.args]
    if term.op == "^":
        return min(int(counts[0] ** (whole_exponent(term.args[1]) or 1)), 10**6)
    return prod(counts) if term.op in ("*", "/") else sum(counts)


def is_long(term: Term) -> bool:
    """Whether it is too long to multiply out at once."""
    return _spread(term) > _AT_ONCE


def staged(term: Term, place: Place, limit: int = _AT_ONCE) -> tuple[Term, list[Line]]:
    """An equal term with shorter factors, and the equations that were put into it."""
    if not isinstance(term, Apply) or _spread(term) <= 2:
        return term, []
    if term.op != "row" and not shape(term):
        limit = _AT_ONCE_IN_A_NUMBER
    if term.op != "row" and _spread(term) <= limit:
        return term, []
    is_product = term.op in ("^", "*")
    found = [
        _factor(arg, place) if is_product and shape(arg) else staged(arg, place, limit) for arg in term.args
    ]
    lines = [line for _, used in found for line in used]
    return Apply(term.op, tuple(arg for arg, _ in found)) if lines else term, lines


def _factor(term: Term, place: Place) -> tuple[Term, list[Line]]:
    if isinstance(term, Apply) and term.op == "T":
        inner, lines = _factor(term.args[0], place)
        return inner.T, lines
    if _spread(term) <= 2:
        return term, []
    if term not in place.stages:
        place.stages[term] = _shortened(term, place)
    line = place.stages[term]
    return (sides(line.fact)[1], [line]) if line else staged(term, place)


def _shortened(term: Term, place: Place) -> Line | None:
    inner, lines = staged(term, place)
    value, zero = place.matrix(inner)
    if zero is NOTHING or len(value.words) > len(place.speller.matrix(settle(inner)).words):
        return None
    simple = place.speller.in_blocks(value)
    line = place.by_form(Relation("==", inner, simple), zero)
    return place.equals(Relation("==", term, simple), line, *lines)


def staged_fact(fact: Fact, place: Place) -> tuple[Fact, list[Line]]:
    found = {side: staged(side, place) for side in sides(fact)}
    return map_sides(fact, lambda side: found[side][0]), [line for _, used in found.values() for line in used]


def staged_line(line: Line, place: Place) -> Line:
    fact, lines = staged_fact(line.fact, place)
    return place.equals(fact, line, *lines) if lines else line
