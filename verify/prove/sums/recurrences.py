"""A sum whose terms depend on n, at n + 1 in terms of its value at n."""

from __future__ import annotations

from verify.language.shapes import shape
from verify.language.substitution import replace, substitute
from verify.language.tree import INFINITY, Binder, Name, Relation, Term
from verify.prove.context import Context, Tier
from verify.prove.numbers.normal.ratios import ONE, Ratio
from verify.prove.proof import GiveUp, Proof
from verify.prove.sums.ends import aligned, folds_in, moved, over, term_at
from verify.prove.sums.finite_sums import Summand, closed_form
from verify.prove.sums.gosper import certificate
from verify.prove.sums.summands import Index


def recurrence(whole: Binder, n: Name, context: Context) -> tuple[Binder, Term, Proof]:
    """The sum at n + 1, a term that equals it wherever both are defined, and why.

    Zeilberger's algorithm proposes a q for which the sum of F(n + 1, k) - q*F(n, k) has a closed form.
    """
    following, (low, high) = substitute(whole, {n.name: n + 1}), whole.args
    assert isinstance(following, Binder)
    if whole.op != "sum" or shape(whole) or high == INFINITY:
        raise GiveUp
    shorter = over(following, low, high)
    split = moved(following, shorter, context)
    if not split or not context.prove(Relation("<=", low, high), Tier.STANDARD):
        raise GiveUp
    inside, (k,), now = context.enter(whole)
    later = term_at(following, k)
    if not inside.is_defined(later, later := aligned(later, folds_in(now), inside)):
        raise GiveUp
    factor = inside.algebra.term(_multiplier(later, now, k, inside))
    if not context.is_defined(factor):
        raise GiveUp
    inside.vouch(factor)
    if not (closed := closed_form(Summand(later - factor * now, k, low, high, inside))):
        raise GiveUp
    value = replace(split, {shorter: factor * whole + closed})
    reason = (
        f"with q = {context.show(factor)}, each of its terms less q times the one for {n.name} telescopes"
    )
    context.vouch(closed)
    return following, value, context.step(Relation("==", following, context.simplify(value)), reason)


def _multiplier(later: Term, now: Term, k: Name, inside: Context) -> Ratio:
    algebra, index = inside.algebra, Index(inside.algebra, k)
    new, old = (algebra.reduced(inside.ratio(body)) for body in (later, now))
    if not index.varying(quotient := algebra.reduced(new / old)):
        return quotient
    match index.parts(new), index.parts(old):
        case [first], [second] if first.atoms == second.atoms:
            if found := certificate(index, index.growth(first.atoms), first.rational, [second.rational]):
                return found[1][0]
    return ONE
