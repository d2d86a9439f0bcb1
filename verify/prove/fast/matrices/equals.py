"""Putting equals for equals, where the normal forms would not see it."""

from __future__ import annotations

from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import shape
from verify.language.substitution import replace
from verify.language.tree import Apply, Fact, Relation, Term, subterms
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.proof import Proof


def substitution(fact: Fact, context: Context) -> Proof | None:
    """A matrix may be replaced by one that is known to equal it."""
    parts = set(subterms(*sides(fact), under_binders=False)) if context.search.depth == 1 else set()
    equal: dict[Term, Term] = {
        known.left: known.right
        for known in context.stated
        if isinstance(known, Relation) and known.op == "==" and known.left in parts and shape(known.left)
    }
    if equal and (proof := context.prove(map_sides(fact, lambda side: replace(side, equal)), Tier.QUICK)):
        return context.step(fact, f"by the equations for {', '.join(map(context.show, equal))}", proof)
    return None


def equal_entries(fact: Fact, context: Context) -> Proof | None:
    """Equal matrices have equal entries."""
    match fact:
        case Relation("==", Apply("entry", (left, *place)), Apply("entry", (right, *other))) if (
            place == other
        ):
            if shape(left) == shape(right) and (
                proof := context.prove(Relation("==", left, right), Tier.QUICK)
            ):
                return context.step(fact, "the matrices are equal", proof)
    return None
