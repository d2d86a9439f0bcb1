"""Moving the ends of sums and products."""

from __future__ import annotations

from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import shape, tidy
from verify.language.substitution import substitute
from verify.language.term_parts import binders
from verify.language.tree import INFINITY, Binder, Fact, Name, Relation, Term
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation

_MAX_MOVE = 6


def folds_in(*terms: Term) -> list[Binder]:
    """The outermost sums and products."""
    return binders(terms, "sum", "prod", under_binders=False)


def scalar_folds(fact: Fact) -> list[Binder]:
    """The outermost sums and products of numbers, in a relation between numbers."""
    return [whole for whole in folds_in(*sides(fact)) if not shape(whole)] if is_scalar_relation(fact) else []


def term_at(whole: Binder, place: Term) -> Term:
    return substitute(whole.body, {whole.bound[0]: tidy(place)})


def over(whole: Binder, low: Term, high: Term) -> Binder:
    return Binder(whole.op, whole.bound, whole.body, (tidy(low), tidy(high)))


def same_terms(first: Binder, second: Binder) -> bool:
    index = Name("#")
    return first.op == second.op and term_at(first, index) == term_at(second, index)


def is_forward(low: Term, high: Term, context: Context) -> bool:
    """Whether the range has exactly high - low + 1 members."""
    return high == INFINITY or bool(
        context.prove(Relation(">=", tidy(high + 1), low), Tier.STANDARD, work=60)
    )


def moved(whole: Binder, target: Binder, context: Context) -> Term | None:
    """`whole` as `target`, which has the same terms, and a few single terms. Equal wherever both are
    defined."""
    gaps = [rational_value(tidy(a - b)) for a, b in zip(whole.args, target.args, strict=True)]
    steps = [int(gap) for gap in gaps if gap is not None and gap.denominator == 1 and abs(gap) <= _MAX_MOVE]
    if len(steps) < 2 or (
        any(steps) and not all(is_forward(b.args[0], b.args[1], context) for b in (whole, target))
    ):
        return None
    result: Term = target
    for first, count, direction in ((target.args[1] + 1, steps[1], 1), (target.args[0], steps[0], -1)):
        for offset in range(min(count, 0), max(count, 0)):
            single, gained = term_at(whole, first + offset), count * direction > 0
            if whole.op == "sum":
                result = result + single if gained else result - single
            else:
                result = result * single if gained else result / single
    return result
