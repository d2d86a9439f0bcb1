"""What some facts plainly say already, by linear reasoning alone. It is no part of any proof."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from itertools import islice, product

from verify.language.fact_terms import low_and_high, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import linear_form, shape
from verify.language.term_parts import is_a
from verify.language.tree import INFINITY, ONE, Apply, Fact, Property, Relation, Term, subterms

_Row = tuple[dict[Term, Fraction], bool]  # a linear form that is at least 0, or if the flag is set, above 0
_MOST_ROWS = 200


def plainly_implied(fact: Fact, known: Collection[Fact]) -> bool:
    """For a fact that says `term integer` or `term >= bound`; any other must be known as it is."""
    if fact in known:
        return True
    if isinstance(fact, Property):
        return fact.name == "integer" and _is_whole(fact.term, known)
    shifted = fact.left if fact.right == ONE else fact.left - fact.right + 1
    return fact.op == ">=" and _is_one_or_more(shifted, known)


def _is_whole(term: Term, known: Collection[Fact]) -> bool:
    match term:
        case _ if Property(term, "integer") in known:
            return True
        case _ if (value := rational_value(term)) is not None:
            return value.denominator == 1
        case Apply("+" | "-" | "*" | "neg" | "min" | "max", args):
            return all(_is_whole(arg, known) for arg in args)
        case Apply("^", (base, exponent)):
            is_natural = _is_whole(exponent, known) and _is_one_or_more(exponent + 1, known)
            return is_natural and _is_whole(base, known)
    return is_a(term, "floor", "ceil")


def _is_one_or_more(term: Term, known: Collection[Fact]) -> bool:
    match term:
        case Apply("*" | "min" | "^", args) if all(_is_one_or_more(arg, known) for arg in args):
            return True
        case Apply("max", args) if any(_is_one_or_more(arg, known) for arg in args):
            return True
    return contradict([Relation("<", term, ONE), *(_rounded(fact, known) for fact in known)])


def _rounded(fact: Fact, known: Collection[Fact]) -> Fact:
    if isinstance(fact, Relation) and fact.op in ("<", ">") and _is_whole(fact.left - fact.right, known):
        low, high = low_and_high(fact)
        return Relation("<=", low + 1, high)
    return fact


def _rows(facts: Iterable[Fact]) -> Iterator[_Row]:
    for fact in facts:
        if isinstance(fact, Relation) and not shape(fact.left) and INFINITY not in subterms(*sides(fact)):
            if fact.op in (">", ">=", "=="):
                yield linear_form(fact.left - fact.right), fact.op == ">"
            if fact.op in ("<", "<=", "=="):
                yield linear_form(fact.right - fact.left), fact.op == "<"


def _eliminated(atom: Term, first: _Row, second: _Row) -> _Row:
    (above, is_strict), (below, is_also_strict) = first, second
    row = {key: above[atom] * below.get(key, 0) - below[atom] * above.get(key, 0) for key in above | below}
    return {key: value for key, value in row.items() if value}, is_strict or is_also_strict


def contradict(facts: Iterable[Fact]) -> bool:
    """By Fourier-Motzkin elimination. Dropping rows can only miss a contradiction."""
    rows = list(_rows(facts))
    while (atom := next((atom for row, _ in rows for atom in row if atom != ONE), None)) is not None:
        above, below = ([row for row in rows if row[0].get(atom, 0) * sign > 0] for sign in (1, -1))
        rows = [row for row in rows if atom not in row[0]]
        rows += (_eliminated(atom, *pair) for pair in islice(product(above, below), _MOST_ROWS))
        del rows[_MOST_ROWS:]
    return any(row[ONE] < 0 if row else is_strict for row, is_strict in rows)
