"""Statements about norms, extreme eigenvalues, traces and determinants, from the trusted rules."""

from __future__ import annotations

from verify.language.shapes import shape
from verify.language.tree import (
    MATRIX_MEASURES,
    Apply,
    Fact,
    Relation,
    Term,
    map_sides,
    replace,
    sides,
    subterms,
)
from verify.prove.context import Context, Tier
from verify.prove.normal.algebra import is_scalar_relation
from verify.prove.proof import GiveUp, Proof
from verify.prove.rule_uses import Proposal, RuleUse
from verify.prove.triggers import STAGES

_ROUNDS = 4
_MAX_USES = 40
_WORK = 1_500


def _measures(*facts: Fact) -> list[Term]:
    parts = subterms(*(side for fact in facts for side in sides(fact)), under_binders=False)
    return [part for part in parts if isinstance(part, Apply) and part.op in (*MATRIX_MEASURES, "scalar")]


def trusted_rules(fact: Fact, context: Context) -> Proof | None:
    """The rules are applied to the matrices in the statement, each with its hypotheses proved; the statement must
    then follow from their conclusions by the other methods."""
    if not is_scalar_relation(fact) or not (_measures(fact) or any(map(_is_about_matrices, context.facts))):
        return None
    if not _measures(fact) and context.search.depth > 1:
        return None
    stated = [known for known in context.facts if is_scalar_relation(known)]
    tried: set[Proposal] = set()
    uses: list[RuleUse] = []
    for triggers in STAGES:
        for _ in range(_ROUNDS):
            seen = _measures(fact, *stated, *(found for use in uses for found in use.conclusions))
            before = len(uses)
            for proposal in (
                p for term in seen for trigger in triggers for p in trigger(term, seen, context)
            ):
                if proposal not in tried and len(uses) < _MAX_USES:
                    tried.add(proposal)
                    uses += filter(None, [proposal.justify(context, Tier.STANDARD)])
            if len(uses) == before:
                break
            if _follows(fact, uses, context):
                return _shortest(fact, uses, context)
    return None


def _is_about_matrices(fact: Fact) -> bool:
    return is_scalar_relation(fact) and bool(_measures(fact))


def _follows(fact: Fact, uses: list[RuleUse], context: Context) -> Proof | None:
    conclusions = [found for use in uses for found in use.conclusions]
    informed = context.assume(*conclusions)
    values = {
        c.left: c.right for c in conclusions if isinstance(c, Relation) and c.op == "==" and _measures(c)
    }
    values = {
        term: value for term, value in values.items() if _measures(Relation("==", term, term))[-1:] == [term]
    }
    evaluated = fact
    for _ in range(_ROUNDS):
        evaluated = map_sides(evaluated, lambda side: replace(side, values))
    for goal in dict.fromkeys([evaluated, fact]):
        if proof := informed.prove(goal, Tier.STANDARD, work=_WORK):
            return proof
    return None


def _shortest(fact: Fact, uses: list[RuleUse], context: Context) -> Proof:
    """Leave out what the proof does not need, so that a reader meets only what matters."""
    for use in reversed(list(uses)):
        fewer = [other for other in uses if other is not use]
        if fewer and _follows(fact, fewer, context):
            uses = fewer
    if not (proof := _follows(fact, uses, context)):
        raise GiveUp
    return context.step(fact, "as follows", *(use.proof for use in uses), proof)


def equal_arguments(fact: Fact, context: Context) -> Proof | None:
    """A function of a matrix has equal values at equal matrices."""
    match fact:
        case Relation("==", Apply(op, (left,)), Apply(other, (right,))) if (
            op == other and op in MATRIX_MEASURES
        ):
            if shape(left) == shape(right) and (proof := context.prove(Relation("==", left, right))):
                return context.step(fact, "the matrices are equal", proof)
    return None
