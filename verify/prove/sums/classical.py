"""Classical bounds on sums and binomial coefficients, tried on those in the claim."""

from __future__ import annotations

from itertools import combinations

from verify.language.definedness import in_range
from verify.language.fact_terms import sides
from verify.language.shapes import tidy
from verify.language.substitution import replace, substitute
from verify.language.tree import INFINITY, ONE, ZERO, Apply, Fact, Property, Relation, Term, apply, subterms
from verify.prove import probes
from verify.prove.context import Context, Tier
from verify.prove.numbers.goals import share_of_work
from verify.prove.numbers.normal.atoms import is_scalar_relation
from verify.prove.proof import Proof, joined
from verify.prove.sums.ends import is_forward, scalar_folds, term_at

_MAX_DEPTH = 2
_MAX_SUMS = 4
_WORK = 100  # for each routine step


def _is_inequality(fact: Relation, context: Context) -> bool:
    return fact.op not in ("==", "!=") and is_scalar_relation(fact) and context.search.depth <= _MAX_DEPTH


def cauchy_schwarz(fact: Fact, context: Context) -> Proof | None:
    """If u >= 0, v >= 0 and w^2 <= u*v term by term, then sum(w)^2 <= sum(u)*sum(v)."""
    if not (isinstance(fact, Relation) and _is_inequality(fact, context)):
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
                if proof := context.assume(bound).prove(fact, Tier.STANDARD, work=_WORK):
                    return joined(context.step(bound, "by the Cauchy-Schwarz inequality", each), proof)
    return None


def binomial_bounds(fact: Fact, context: Context) -> Proof | None:
    """For integers 0 <= k <= n, binomial(n, k) is at most 2^n, and at most n^k/factorial(k)."""
    if not (isinstance(fact, Relation) and _is_inequality(fact, context)):
        return None
    for part in subterms(*sides(fact), under_binders=False):
        if not (isinstance(part, Apply) and part.op == "binomial" and probes.plausible(context, fact)):
            continue
        n, k = part.args
        ranged: list[Fact] = [Property(n, "integer"), Relation(">=", k, ZERO), Relation("<=", k, n)]
        if not context.prove_all(ranged, Tier.STANDARD):
            continue
        for value in (apply("^", 2, n), n**k / apply("factorial", k)):
            bound = Relation("<=", part, value)
            goal = Relation(fact.op, *(replace(side, {part: value}) for side in sides(fact)))
            follows = probes.plausible(context, goal) and _follows(fact, part, context)
            if follows and (proof := context.prove(goal, work=context.search.work / 2)):
                return joined(context.step(bound, "a standard bound"), proof)
    return None


def _follows(fact: Relation, part: Term, context: Context) -> Proof | None:
    """That the fact holds once it does with any larger number in the place of `part`."""
    actual = context.fresh("actual", *sides(fact))
    larger = context.fresh("larger", *sides(fact))
    left, right = (replace(side, {part: actual}) for side in sides(fact))
    bounded = Relation(fact.op, *(substitute(side, {actual.name: larger}) for side in (left, right)))
    known = context.assume(bounded, Relation(">=", actual, ONE), Relation("<=", actual, larger))
    return known.prove(Relation(fact.op, left, right), Tier.STANDARD, work=_WORK)
