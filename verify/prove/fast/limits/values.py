"""The value of one limit, series or infinite product."""

from __future__ import annotations

from math import lcm

from verify.language.definedness import is_infinite
from verify.language.input_limits import rational_value
from verify.language.shapes import linear_form, tidy
from verify.language.substitution import substitute
from verify.language.tree import INFINITY, ZERO, Apply, Binder, Name, Relation, Term, subterms, total
from verify.prove.effort import GiveUp
from verify.prove.fast.context import Context
from verify.prove.fast.limits.expansions import Expansion, Imprecise
from verify.prove.fast.limits.partial_sums import SumExpander, has_defined_terms
from verify.prove.fast.limits.scale import OpenCase
from verify.prove.fast.limits.standard_series import standard_value
from verify.prove.fast.proof import Proof, joined

_ORDERS = (1, 2, 4, 7, 11)
_EARLY = 5  # a series that starts later is counted from its first term
_MAX_PERIOD = 6
RANK = {INFINITY: 1, -INFINITY: -1}


def infinite_parts(*terms: Term) -> list[Binder]:
    return [
        part
        for part in subterms(*terms, under_binders=False)
        if isinstance(part, Binder) and is_infinite(part)
    ]


def value_of(part: Binder, context: Context) -> tuple[Term, Proof]:
    """It may be +-oo, or hold series that have been shown to converge. Raises OpenCase or gives up."""
    if part.op.endswith("limit"):
        return _limit(part, context)
    if not (defined := has_defined_terms(part, context)):
        raise GiveUp
    if part.op == "sum":
        try:
            value, proof = standard_value(part, context)
            return value, joined(defined, proof)
        except OpenCase:
            raise
        except GiveUp:
            pass
        if (period := _period(part)) > 1 and (found := _by_remainders(part, period, context)):
            return found
    n, low = context.fresh("n", part, *map(Name, part.bound)), part.args[0]
    start = rational_value(low)
    partial = Binder(
        part.op, part.bound, part.body, (low, n if start is not None and start <= _EARLY else tidy(low + n))
    )
    value, proof = _at_infinity(partial, n.name, context, whole=True)
    if infinite_parts(value) or value.names - part.names - context.names:
        return part, Proof(f"{context.show(part)} converges", (defined, proof))
    return value, context.step(Relation("==", part, value), "the limit of its initial parts", defined, proof)


def _period(series: Binder) -> int:
    """A step for the index that moves each floor or ceiling of a linear term by an integer; else 1."""
    rounded = (x.args[0] for x in subterms(series.body) if isinstance(x, Apply) and x.op in ("floor", "ceil"))
    period = lcm(*(linear_form(x).get(Name(series.bound[0]), 0).denominator for x in rounded))
    return period if period <= _MAX_PERIOD else 1


def _by_remainders(series: Binder, period: int, context: Context) -> tuple[Term, Proof] | None:
    """If the terms in each class of remainders have a finite sum, the series has the sum of these."""
    j, values, proofs = context.fresh("j", series), [], []
    for offset in range(period):
        body = substitute(series.body, {series.bound[0]: period * j + tidy(series.args[0] + offset)})
        inside, (index,), body = context.enter(Binder("sum", (j.name,), body, (ZERO, INFINITY)))
        try:
            part = Binder("sum", (index.name,), inside.simplify(body), (ZERO, INFINITY))
            if _period(part) > 1:
                return None
            value, proof = value_of(part, context)
        except OpenCase:
            raise
        except GiveUp:
            return None
        if value in RANK:
            return None
        values.append(value)
        proofs.append(proof)
    reason = f"the terms are taken apart by the remainder of {series.bound[0]} on division by {period}"
    return total(values), context.step(Relation("==", series, total(values)), reason, *proofs)


def _limit(part: Binder, context: Context) -> tuple[Term, Proof]:
    (name,), (target,) = part.bound, part.args
    if target in RANK:
        t = Name(name)
        approaches = [t if target == INFINITY else -t]
    else:
        if not context.is_defined(target):
            raise GiveUp
        t = context.fresh("t", part, Name(name))
        approaches = [target + 1 / t, target - 1 / t]
    (value, proof), *other = (
        _at_infinity(substitute(part.body, {name: approach}), t.name, context, part.op != "limit")
        for approach in approaches
    )
    for second, _ in other:
        if second != value and (
            RANK.keys() & {value, second} or not context.prove(Relation("==", value, second))
        ):
            raise GiveUp
    reason = "by expansion" + " from each side" * len(other)
    return value, context.step(Relation("==", part, value), reason, proof, *(proof for _, proof in other))


def _at_infinity(body: Term, name: str, context: Context, whole: bool) -> tuple[Term, Proof]:
    closed = Binder("limit", (name,), body, (INFINITY,))
    for order in _ORDERS:
        expander = SumExpander.near_infinity(context, name, closed, order, whole)
        renamed = substitute(body, {name: expander.variable})
        try:
            value, shown = _read_off(expander, expander.expand(renamed))
        except Imprecise:
            continue
        parts = [context.show(expander.main_terms(shown))] * bool(shown.pieces or not shown.error)
        parts += [f"O({context.show(expander.scale.term(shown.error))})"] if shown.error else []
        text = f"as {expander.variable.name} grows, {context.show(renamed)} == {' + '.join(parts)}"
        if phases := sorted(expander.main_terms(shown).names & expander.scale.phases):
            text += f", for some {' and '.join(phases)}"
        return value, Proof(text, tuple(expander.notes))
    raise GiveUp


def _read_off(expander: SumExpander, expansion: Expansion) -> tuple[Term, Expansion]:
    """The limit, and as much of the expansion as shows it."""
    scale, rest = expander.scale, expansion
    while rest.pieces and scale.trend(rest.pieces[0][0]) > 0:
        first, rest = rest.pieces[:1], Expansion(rest.pieces[1:], rest.error)
        if sign := scale.sign(first[0][1]):
            return INFINITY if sign > 0 else -INFINITY, Expansion(first, rest.size)
    _, middle, small = expander.arithmetic.parts(rest)
    if scale.phases_in(middle):
        raise GiveUp
    shown = Expansion(rest.pieces[: len(rest.pieces) - len(small.pieces)], small.size)
    return expander.algebra.term(middle), shown
