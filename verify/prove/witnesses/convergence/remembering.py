"""Strong induction, for a recurrence that looks back further than one step."""

from __future__ import annotations

from functools import partial

from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.settled_terms import put, settle_fact
from verify.language.fact_terms import as_term, sides
from verify.language.shapes import tidy
from verify.language.tree import HOLDS, Binder, Fact, Name, Property, Relation, number
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.instantiating import (
    instances_for,
    sequence_indices,
    stem_and_shift,
    universals,
)
from verify.prove.witnesses.convergence.quantifying import instance
from verify.prove.witnesses.convergence.recurring import STEP_WORK, informed
from verify.prove.witnesses.entries.inducting import starts_of
from verify.prove.witnesses.proving import Ground

_MAX_MEMORY = 4


def memory(ground: Ground) -> int:
    """The most steps that a known recurrence spans."""
    spans = [0]
    for whole in filter(None, (quantifier(line.fact) for line in universals(ground))):
        pairs = map(stem_and_shift, sequence_indices(whole.body))
        shifts = [shift for stem, shift in pairs if stem == Name(whole.bound[0])]
        spans.append(max(shifts, default=0) - min(shifts, default=0))
    return max(spans)


def by_strong_induction_on(horizon: Name, fact: Fact, ground: Ground) -> Line:
    """Raises GiveUp. What is carried along is that the fact holds at every index so far."""
    depth, starts = memory(ground), starts_of(horizon, ground)
    if not (starts and 1 < depth <= _MAX_MEMORY):
        raise GiveUp
    start, index = starts[0], ground.fresh("k", *sides(fact))
    latest = ground.fresh("j", index, *sides(fact))
    body = as_term(put(fact, {horizon.name: latest}))
    formula = settle_fact(Property(Binder("all", (latest.name,), body, (start, index)), HOLDS))
    firsts = [put(fact, {horizon.name: tidy(start + number(place))}) for place in range(depth)]
    bases = [informed(first, ground).need(first, work=STEP_WORK) for first in firsts]

    def at_base(place: int, goal: Fact, inner: Ground) -> Line:
        return inner.equals(goal, bases[place], inner.need(Relation("==", latest, tidy(start + place))))

    def from_base_on(place: int, goal: Fact, inner: Ground) -> Line:
        if place == depth:
            earlier = [
                instance(inner.step("assume", formula), tidy(latest - back - 1), inner)
                for back in range(depth)
            ]
            terms = [side for each in (goal, *(line.fact for line in earlier)) for side in sides(each)]
            return inner.having(*earlier, *instances_for(terms, inner)).need(goal, work=STEP_WORK)
        split = Relation("<=", latest, tidy(start + place))
        if inner.prove(split, Tier.QUICK):
            return at_base(place, goal, inner)
        parts = [partial(at_base, place), partial(from_base_on, place + 1)]
        return inner.cases(split, goal, lambda same, case: parts.pop(0)(same, case))

    def up_to(goal: Fact, inner: Ground) -> Line:
        return inner.step("generalisation", goal, by=partial(from_base_on, 0), names=[latest.name])

    whole = ground.step(
        "induction",
        put(formula, {index.name: horizon}),
        up_to(put(formula, {index.name: start}), ground),
        by=up_to,
        names=[index.name],
        formula=formula,
        start=start,
        end=horizon,
    )
    return instance(whole, horizon, ground)
