"""Goals that relate several angles. Expanding is costly and hides signs, so it is tried only for these."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.tree import Apply, Fact, Relation, subterms
from verify.prove.context import Tier
from verify.prove.witnesses.functions.angle_laws import EXPANDING
from verify.prove.witnesses.functions.law_steps import ANGLES, under_way
from verify.prove.witnesses.proving import Ground

_WORK = 400


def by_addition_theorems(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or (fact.op != "==" and ground.quest.tier == Tier.QUICK):
        return None
    if not _has_several_angles(fact, ground):
        return None
    before, inner = ground.number(fact.left - fact.right)[0], ground.having()
    with under_way(ground, EXPANDING), inner.limited(work=_WORK):
        if inner.number(fact.left - fact.right)[0] == before:
            return None
        return (fact.op == "==" and inner.same(fact.left, fact.right)) or inner.prove(fact)


def _has_several_angles(fact: Relation, ground: Ground) -> bool:
    atoms = map(ground.atom, ground.number(fact.left - fact.right)[0].generators)
    calls = [part for part in subterms(*atoms, under_binders=False) if isinstance(part, Apply)]
    angles = {call.args for call in calls if call.op in ANGLES}
    return len(angles) > 1
