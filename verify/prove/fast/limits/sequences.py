"""Inequalities that become tight as an integer grows, so that induction runs the wrong way."""

from __future__ import annotations

from math import ceil

from verify.language.definedness import is_infinite
from verify.language.fact_terms import names_in, sides
from verify.language.shapes import shape
from verify.language.substitution import replace, substitute
from verify.language.term_parts import op_of
from verify.language.tree import INFINITY, ONE, ZERO, Binder, Fact, Property, Relation, Term, number, subterms
from verify.prove.effort import Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.goals import share_of_work
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.numbers.normal.intervals import constant_bounds
from verify.prove.fast.numbers.ranges import constant_range
from verify.prove.fast.proof import Proof
from verify.prove.fast.sums.ends import folds_in, moved, same_terms

_MAX_DEPTH = 2


def falling_to_limit(fact: Fact, context: Context) -> Proof | None:
    """A sequence that never rises is at least its limit, and above it if it falls at each step. The sequence
    is the difference of the sides, or their quotient if both are positive."""
    if not (isinstance(fact, Relation) and fact.op not in ("==", "!=") and is_scalar_relation(fact)):
        return None
    parts = list(subterms(*sides(fact), under_binders=False))
    counting = [part for part in parts if op_of(part) in ("sum", "prod", "factorial", "binomial")]
    if not counting or any(map(is_infinite, parts)) or context.search.depth > _MAX_DEPTH:
        return None
    if any(map(shape, subterms(*sides(fact)))):  # the integer might be the size of an unknown matrix
        return None
    for name in sorted(names_in(fact) & context.integer_names):
        low, high = constant_range(context, name)
        ends = low and not high and constant_bounds(low, 128)
        if ends and any(name in part.names for part in counting) and probes.plausible(context, fact):
            with share_of_work(context.search, 0.5):
                if proof := _from(fact, name, number(ceil(ends[0])), context):
                    return proof
    return None


def _from(fact: Relation, name: str, start: Term, context: Context) -> Proof | None:
    m = context.fresh("m", *sides(fact))
    later = context.assume(Property(m, "integer"), Relation(">=", m, start))
    larger, smaller = (substitute(side, {name: m}) for side in sides(fact)[:: 1 if ">" in fact.op else -1])
    additive = any(whole.op == "sum" for whole in folds_in(larger, smaller))
    sequence, neutral = (larger - smaller, ZERO) if additive else (larger / smaller, ONE)
    signs = [] if additive else [Relation(">", side, ZERO) for side in (larger, smaller)]
    if not (positive := later.prove_all(signs, Tier.STANDARD)):
        return None
    following = _aligned(substitute(sequence, {m.name: m + 1}), folds_in(sequence), later)
    change = later.simplify(following - sequence if additive else following / sequence)
    step = Relation("<=" if "=" in fact.op else "<", change, neutral)
    if any(m.name in whole.names for whole in folds_in(change)) or not probes.plausible(later, step):
        return None
    limit = Binder("sequence_limit", (m.name,), sequence, (INFINITY,))
    if (end := context.prove(Relation(">=", limit, neutral))) and (falls := later.prove(step)):
        reason = f"{context.show(sequence)} falls to its limit, from {m.name} = {context.show(start)} on"
        return context.step(fact, reason, positive, falls, end)
    return None


def _aligned(term: Term, targets: list[Binder], context: Context) -> Term:
    """With each sum and product moved to a target that has the same terms, where one is near."""
    near = ((whole, target) for whole in folds_in(term) for target in targets if same_terms(whole, target))
    return replace(term, {whole: moved(whole, target, context) or whole for whole, target in near})
