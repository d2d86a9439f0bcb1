"""Following the fast provers' proof: the theorems that it used, and the facts that it passed through."""

from __future__ import annotations

from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import settle_fact
from verify.language.fact_terms import names_in
from verify.language.tree import Fact
from verify.prove.proof import GiveUp
from verify.prove.witnesses.proving import Ground

_WORK_PER_LEAD = 400


def by_sketch(fact: Fact, ground: Ground) -> Line | None:
    """Leads are only leads: one from another case, or from under a binder, is simply not proved here."""
    quest = ground.quest
    if quest.depth > 1 or by_sketch in quest.under_way:
        return None
    own = [step for step in quest.sketch.walk() if step.fact and _settled(step.fact) == fact]
    leads = dict.fromkeys(lead for step in own[-1:] for lead in step.walk() if lead is not step)
    inner, names = ground.having(), names_in(fact, *(line.fact for line in ground.known))
    quest.under_way.append(by_sketch)
    try:
        for lead in leads:
            with suppress(GiveUp, Rejected), inner.limited(work=_WORK_PER_LEAD):
                if lead.rule and lead.values:
                    inner.learn(*inner.theorems(lead.rule, **dict(lead.values)))
                elif lead.fact and names_in(lead.fact) <= names:
                    inner.learn(inner.need(lead.fact))
        return inner.prove(fact) if len(inner.known) > len(ground.known) else None
    finally:
        quest.under_way.remove(by_sketch)


def _settled(fact: Fact) -> Fact | None:
    with suppress(Rejected):
        return settle_fact(fact)
    return None
