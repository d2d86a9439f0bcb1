"""Long products in which each factor cancels against one a few places on."""

from __future__ import annotations

from math import prod

from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import compares_numbers, settle
from verify.language.fact_terms import sides
from verify.language.shapes import tidy
from verify.language.substitution import substitute
from verify.language.tree import Binder, Fact, Name, Relation, Term
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.entries.inducting import Induction
from verify.prove.witnesses.entries.sum_proposals import is_plain
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.proving import Ground

_SHIFTS = (1, 2, 3, 4)
_WORK = 1_500


def by_cancelling(fact: Fact, ground: Ground) -> Line | None:
    """The product up to any index has a formula, which induction confirms."""
    if not (compares_numbers(fact) and is_plain(*sides(fact))):
        return None
    if not (whole := next((part for part in folds_of(*sides(fact)) if part.op == "prod"), None)):
        return None
    index, (low, high) = ground.fresh("m", *sides(fact)), whole.args
    with under_way(ground, by_cancelling), ground.limited(work=_WORK):
        partial = _partial_product(body_at(whole, index), index, low, ground)
        value = settle(partial / substitute(partial, {index.name: tidy(low - 1)}))
        formula = Relation("==", Binder("prod", whole.bound, whole.body, (low, index)), value)
        line = Induction(formula, index, high).starting(low, ground)
        return ground.equals(fact, ground.need(with_values(fact, [line])), line)


def _partial_product(body: Term, index: Name, low: Term, ground: Ground) -> Term:
    """An F for which the body is F(index)/F(index - 1)."""
    inside = ground.assume(Relation(">=", index, low))

    def moved(value: Ratio, shift: int) -> Ratio:
        return inside.number(substitute(inside.term(value), {index.name: index + shift}))[0]

    rest, partial = inside.number(body)[0], Ratio.of(1)
    for _ in rest.factors[1]:
        factors = rest.factors[1]
        pairs = (
            (earlier, shift, later_power)
            for earlier, power in factors
            for later, later_power in factors
            for shift in _SHIFTS
            if power * later_power < 0 and (moved(earlier, shift) / later).constant
        )
        if not (pair := next(pairs, None)):
            break
        earlier, shift, power = pair
        partial *= prod((moved(earlier, k + 1) for k in range(shift)), start=Ratio.of(1)) ** power
        rest /= (moved(earlier, shift) / earlier) ** power
    if rest != 1:
        raise GiveUp
    return inside.term(partial)
