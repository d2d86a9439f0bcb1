"""Identities and signs: multiplier*(L - R) is multiplied out, and compared with a form whose sign is evident.

For an identity the form is a sum of u*(known equation)*v, which is evidently 0. For an inequality it is a sum of
squares times products of known inequalities, plus such zeros. In the algebra of facts, a truth table decides.
"""

from __future__ import annotations

from verify.kernel.evident import ANY, SIGNS, product_signs
from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Step
from verify.kernel.refusals import Rejected, insist
from verify.kernel.settled_terms import compares_numbers, settle
from verify.language.fact_terms import as_term, denial, is_joined, operands
from verify.language.shapes import shape
from verify.language.tree import ONE, Fact, Relation

_COLUMNS = [(2**2**14 - 1) // (2**2**k + 1) for k in range(14)]  # runs of 2^k ones and 2^k noughts


def identity(step: Step) -> None:
    """Multiplied out, the sides differ by multiples of known equations, or not at all."""
    insist(isinstance(step.fact, Relation) and step.fact.op == "==", "an identity is an equation")
    sign(step)


def sign(step: Step) -> None:
    """The difference, times a multiplier of known sign, multiplies out to a form whose sign is evident."""
    fact = step.fact
    if not (isinstance(fact, Relation) and (compares_numbers(fact) or fact.op == "==")):
        raise Rejected("it must compare numbers, or equate matrices")
    gap = settle(fact.left - fact.right)
    multiplier, form = step.term("multiplier", ONE), step.term("form", 0 * gap)
    insist(not shape(multiplier) and shape(form) == shape(gap), "the witness has the wrong shape")
    of_multiplier, of_form = step.evident.signs(multiplier), step.evident.signs(form)
    possible = {sign for sign in ANY if product_signs(frozenset({sign}), of_multiplier) & of_form}
    insist(possible <= SIGNS[fact.op], "the sign of its form is not evident from the steps that it uses")
    insist(step.expands_to_zero(multiplier * gap - form), "multiplied out, the two sides differ")


def tautology(step: Step) -> None:
    """No row of the truth table makes the facts that it uses true and its own false. A row is a bit."""
    columns: dict[Fact, int] = {ABSURD: 0}

    def rows(fact: Fact) -> int:
        step.setting.meter.spend(10)
        if is_joined(whole := as_term(fact)):
            first, second = map(rows, operands(whole))
            return {"and": first & second, "or": first | second, "=>": ~first | second}[whole.op]
        if isinstance(fact, Relation) and fact.op in ("!=", "<", "<="):
            return ~rows(denial(fact))
        insist(fact in columns or len(columns) <= len(_COLUMNS), "its truth table is too large")
        return columns[fact] if fact in columns else columns.setdefault(fact, _COLUMNS[len(columns) - 1])

    against = ~rows(step.fact)
    for used in step.uses:
        against &= rows(used.fact)
    insist(not against, "it does not follow by logic alone")
