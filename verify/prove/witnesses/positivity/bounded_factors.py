"""A product is at least the product of positive constants that are known to bound its factors from below."""

from __future__ import annotations

from fractions import Fraction

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import low_and_high
from verify.language.input_limits import rational_value
from verify.language.term_parts import op_of
from verify.language.tree import Apply, Fact, Relation, Term
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import Form, constant, gap

_ORDERS = (">", ">=", "<", "<=")


def by_bounded_factors(fact: Fact, ground: Ground) -> Line | None:
    if not (compares_numbers(fact) and fact.op in _ORDERS):
        return None
    low, high = low_and_high(fact)
    if op_of(high) != "*" or (wanted := rational_value(low)) is None:
        return None
    if not (found := _lower_bound(high, ground)) or found[0] < wanted:
        return None
    form = found[1] + constant(found[0] - wanted)
    return ground.by_form(fact, form if ">" in fact.op else -form)


def _lower_bound(term: Term, ground: Ground) -> tuple[Fraction, Form] | None:
    """A positive constant, and the form by which the term exceeds it."""
    for line in reversed(ground.known):
        if isinstance(fact := line.fact, Relation) and fact.op in _ORDERS:
            low, high = low_and_high(fact)
            if high == term and (bound := rational_value(low) or Fraction(0)) > 0:
                return bound, gap(line) if ">" in fact.op else -gap(line)
    match term:
        case Apply("*", (left, right)):
            if (first := _lower_bound(left, ground)) and (second := _lower_bound(right, ground)):
                (a, above_a), (b, above_b) = first, second
                return a * b, above_a * (above_b + constant(b)) + constant(a) * above_b
    return None
