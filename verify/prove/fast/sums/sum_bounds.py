"""Relations that follow from a bound on a sum, series or product."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from verify.language.definedness import in_range
from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import tidy
from verify.language.substitution import replace
from verify.language.tree import INFINITY, ONE, ZERO, Binder, Fact, Relation, Term
from verify.prove.effort import Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.goals import share_of_work
from verify.prove.fast.proof import EVIDENT, Proof, joined
from verify.prove.fast.sums.ends import is_forward, scalar_folds, term_at
from verify.prove.fast.sums.estimates import Estimate, estimates, signs

_MAX_FOLDS = 3
_MAX_DEPTH, _MAX_SUMS = 2, 4  # for the Cauchy-Schwarz inequality
_ROUTINE_WORK = 100
_WEAK = {"<": "<=", ">": ">="}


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
            if proof := _justified(whole, estimate, context, _ROUTINE_WORK):
                found[fact] = proof
                break
    return found


def sum_bounds(fact: Fact, context: Context) -> Proof | None:
    """A sum has the sign that all its terms have, and one of monotone terms lies between two integrals.
    Terms that alternate and do not grow add up to between 0 and the first. A series is bounded by any that
    bounds it term by term, and bounds its partial sums if the terms have one sign. A product of positive
    factors is exp of the sum of their logarithms."""
    if not (isinstance(fact, Relation) and 0 < len(folds := scalar_folds(fact)) <= _MAX_FOLDS):
        return None
    whole = folds[0]
    if (fact.op == "==" and whole.op == "sum") or not probes.plausible(context, fact):
        return None
    known = _known_signs(folds, context)
    signed = context.assume(*known)
    if known and (proof := signed.prove(fact, Tier.QUICK)):
        return joined(*known.values(), proof)
    if fact.op == "!=" and whole.op == "sum":
        return None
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
        fact, Tier.STANDARD, work=_ROUTINE_WORK
    )
    return proof and EVIDENT  # not worth a line


def cauchy_schwarz(fact: Fact, context: Context) -> Proof | None:
    """If u >= 0, v >= 0 and w^2 <= u*v term by term, then sum(w)^2 <= sum(u)*sum(v)."""
    if not (isinstance(fact, Relation) and fact.op not in ("==", "!=")) or context.search.depth > _MAX_DEPTH:
        return None
    sums = [whole for whole in scalar_folds(fact) if whole.op == "sum" and INFINITY not in whole.args]
    if not sums or not probes.plausible(context, fact):
        return None
    ends = sums[0].args
    k = context.index(sums[0], 0, *sides(fact))
    inside = context.assume(*in_range(k, *ends))
    totals: dict[Term, Term] = {term_at(whole, k): whole for whole in sums if whole.args == ends}
    if is_forward(ends[0], ends[1], context):
        totals[ONE] = tidy(ends[1] - ends[0] + 1)
    bodies = list(totals)[:_MAX_SUMS]
    with share_of_work(context.search, 0.2):
        for u, v in combinations(bodies, 2):
            for w in (body for body in bodies if body not in (u, v)):
                termwise = [Relation("<=", w**2, u * v), *(Relation(">=", x, ZERO) for x in (u, v))]
                if not (each := inside.prove_all(termwise, Tier.STANDARD)):
                    continue
                bound = Relation("<=", totals[w] ** 2, totals[u] * totals[v])
                if proof := context.assume(bound).prove(fact, Tier.STANDARD, work=_ROUTINE_WORK):
                    return joined(context.step(bound, "by the Cauchy-Schwarz inequality", each), proof)
    return None
