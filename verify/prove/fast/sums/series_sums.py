"""Series that converge, added term by term and cut into pieces."""

from __future__ import annotations

from functools import partial
from itertools import permutations
from operator import mul

from verify.language.definedness import in_range
from verify.language.fact_terms import low_and_high, map_sides, sides
from verify.language.shapes import tidy
from verify.language.substitution import replace
from verify.language.tree import INFINITY, ZERO, Binder, Fact, Relation, Term, number, total
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.goals import attempt, share_of_work
from verify.prove.fast.proof import Proof
from verify.prove.fast.sums.ends import is_forward, over, same_terms, scalar_folds, term_at


def _series(fact: Fact) -> list[Binder]:
    return [whole for whole in scalar_folds(fact) if whole.args[1] == INFINITY]


def split_series(fact: Fact, context: Context) -> Proof | None:
    """If a <= b, a series or product from a is made of its part from a to b - 1 and the one from b."""
    for whole, tail in permutations(_series(fact), 2):
        low, last = whole.args[0], tidy(tail.args[0] - 1)
        if same_terms(whole, tail) and is_forward(low, last, context):
            head = over(whole, low, last)
            values: dict[Term, Term] = {whole: head + tail if whole.op == "sum" else head * tail}
            proof = context.prove(map_sides(fact, partial(replace, replacements=values)))
            return proof and context.step(fact, "with the range cut in two", proof)
    return None


def termwise(fact: Fact, context: Context) -> Proof | None:
    """Series that converge add term by term, and their total has the sign that all its terms have."""
    series = [whole for whole in _series(fact) if whole.op == "sum"]
    if not (isinstance(fact, Relation) and fact.op != "!=" and series):
        return None
    smaller, larger = low_and_high(fact)
    gap = larger - smaller
    rest = replace(gap, dict.fromkeys(series, ZERO))
    weights = [
        replace(gap, {other: number(int(other == whole)) for other in series}) - rest for whole in series
    ]
    combination = total(weight * whole for weight, whole in zip(weights, series, strict=True))
    if not context.prove(Relation("==", gap, combination + rest), Tier.QUICK):
        return None
    k, op = context.fresh("k", *sides(fact)), fact.op.replace("<", ">")
    terms = [term_at(whole, whole.args[0] + k) for whole in series]
    inside = context.assume(*in_range(k, ZERO, INFINITY), defined=terms)
    with share_of_work(context.search, 0.4):
        each = attempt(inside, op, total(map(mul, weights, terms)))
        if each and (spare := attempt(context, "==" if op == "==" else ">=", rest)):
            return context.step(fact, "term by term", each, spare)
    return None
