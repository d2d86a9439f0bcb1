"""Relations that follow from a bound on a sum, series or product."""

from __future__ import annotations

from collections.abc import Iterable

from verify.language.fact_terms import map_sides, sides
from verify.language.substitution import replace
from verify.language.tree import ZERO, Binder, Fact, Relation
from verify.prove import probes
from verify.prove.context import Context, Tier
from verify.prove.numbers.goals import share_of_work
from verify.prove.proof import Proof, joined
from verify.prove.sums.ends import scalar_folds
from verify.prove.sums.estimates import Estimate, estimates, signs

_MAX_FOLDS = 3
_SIGN_WORK = 80
_WEAK = {"<": "<=", ">": ">="}


def _folds(fact: Fact) -> list[Binder]:
    found = scalar_folds(fact)
    return found if len(found) <= _MAX_FOLDS else []


def _justified(
    whole: Binder, estimate: Estimate, context: Context, work: float | None = None
) -> Proof | None:
    if not all(probes.plausible(where, fact) for where, fact in estimate.obligations):
        return None
    proofs = []
    for where, fact in estimate.obligations:
        if not (proof := where.prove(fact, work=work)):
            return None
        proofs.append(proof)
    return context.step(Relation(estimate.op, whole, estimate.value), estimate.reason, *proofs)


def _known_signs(folds: Iterable[Binder], context: Context) -> dict[Fact, Proof]:
    found: dict[Fact, Proof] = {}
    for whole in folds:
        for estimate in signs(whole, context):
            if (fact := Relation(estimate.op, whole, estimate.value)) in context.facts:
                break
            if proof := _justified(whole, estimate, context, _SIGN_WORK):
                found[fact] = proof
                break
    return found


def signs_of_sums(fact: Fact, context: Context) -> Proof | None:
    """A sum has the sign that all its terms have, and a product of positive factors is positive."""
    known = _known_signs(_folds(fact), context)
    proof = context.assume(*known).prove(fact, Tier.QUICK) if known else None
    return proof and joined(*known.values(), proof)


def sum_bounds(fact: Fact, context: Context) -> Proof | None:
    """A sum of monotone terms lies between two integrals, and one of convex or concave terms between
    the values that the trapezoid and midpoint rules give. Terms that alternate and do not grow add up to
    between 0 and the first. A series is bounded by any that bounds it term by term, and bounds its
    partial sums if the terms have one sign. A product of positive factors is exp of the sum of their
    logarithms."""
    if not (isinstance(fact, Relation) and (folds := _folds(fact))):
        return None
    whole = folds[0]
    if (fact.op in ("==", "!=") and whole.op == "sum") or not probes.plausible(context, fact):
        return None
    known = _known_signs(folds, context)
    signed = context.assume(*known)
    with share_of_work(context.search, 0.7):
        useful: dict[str, bool] = {}
        for estimate in estimates(whole, signed):
            context.search.spend(0.5)
            if estimate.op not in useful:
                useful[estimate.op] = _helps(fact, whole, estimate.op, signed)
            if not useful[estimate.op]:
                continue
            goal = _with_bound(fact, whole, estimate)
            if goal == fact or not probes.plausible(signed, goal):
                continue
            if not (bound := _justified(whole, estimate, signed)):
                continue
            if (proof := signed.prove(goal)) and (last := _concluded(fact, whole, estimate, goal, signed)):
                return joined(*known.values(), bound, proof, last)
    return None


def _with_bound(fact: Relation, whole: Binder, estimate: Estimate) -> Relation:
    left, right = sides(map_sides(fact, lambda side: replace(side, {whole: estimate.value})))
    return Relation(_WEAK.get(fact.op, fact.op) if estimate.op in _WEAK else fact.op, left, right)


def _helps(fact: Relation, whole: Binder, op: str, context: Context) -> bool:
    """Whether a bound in this direction, with the sign of the sum, would be of use."""
    if op == "==" or fact.op in ("==", "!="):
        return op == "=="
    bound = context.fresh("bound", *sides(fact))
    positive = [Relation(">", bound, ZERO)] * (Relation(">", whole, ZERO) in context.facts)
    estimate = Estimate(op, bound, "")
    goal = _with_bound(fact, whole, estimate)
    return bool(_concluded(fact, whole, estimate, goal, context.assume(*positive)))


def _concluded(
    fact: Relation, whole: Binder, estimate: Estimate, goal: Relation, context: Context
) -> Proof | None:
    """`goal` has been proved, so the estimate's value is defined."""
    proof = context.assume(goal, Relation(estimate.op, whole, estimate.value)).prove(
        fact, Tier.STANDARD, work=_SIGN_WORK
    )
    return proof and proof.unshown()
