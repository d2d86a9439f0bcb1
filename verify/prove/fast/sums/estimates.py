"""Bounds on one sum, series or product, each with what must be proved for it to hold."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from verify.language.substitution import substitute
from verify.language.tree import (
    FLIPPED,
    INFINITY,
    ONE,
    ZERO,
    Binder,
    Name,
    Relation,
    Term,
    apply,
    number,
    total,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.limits.partial_sums import SumExpander
from verify.prove.fast.limits.values import RANK, value_of
from verify.prove.fast.numbers.normal.intervals import constant_bounds
from verify.prove.fast.sums.ends import over, term_at
from verify.prove.fast.sums.integrals import antiderivative, slope_of
from verify.prove.fast.sums.products import closed_product

_HEADS = (2, 12, 120)  # how many first terms of a series are added up
_HEAD_DIGITS = 12
_SLACKS = (Fraction(1), Fraction(9, 8), Fraction(7, 8), Fraction(2))
_RATIOS = (Fraction(1, 2), Fraction(9, 10))

Obligation = tuple[Context, Relation]


@dataclass(frozen=True)
class Estimate:
    """`whole op value`, wherever both are defined, once the obligations are met."""

    op: str
    value: Term
    reason: str
    obligations: tuple[Obligation, ...] = ()


def signs(whole: Binder, context: Context) -> Iterator[Estimate]:
    """The stronger of two comes first."""
    inside, _, body = context.enter(whole)
    low, high = whole.args
    if whole.op == "sum":
        filled = () if high == INFINITY else ((context, Relation("<=", low, high)),)
        for op in (">", ">=", "<", "<="):
            yield Estimate(
                op, ZERO, "so is each term", (*filled * (len(op) == 1), (inside, Relation(op, body, ZERO)))
            )
    else:
        for op in (">=",) if high == INFINITY else (">", ">=", "!="):
            yield Estimate(op, ZERO, "so is each factor", ((inside, Relation(op, body, ZERO)),))


def estimates(whole: Binder, context: Context) -> Iterator[Estimate]:
    if whole.op == "prod":
        yield from _of_product(whole, context)
        return
    yield from _by_integral(whole, context)
    low, high = whole.args
    if high != INFINITY:
        yield from _by_series(whole, context)
        yield from _alternating(whole, context)
        return
    yield from _of_tail(whole, context)
    for count in _HEADS if not whole.names else _HEADS[:1]:
        head = _balanced([term_at(whole, low + offset) for offset in range(count)])
        ends = constant_bounds(head, 80) if not whole.names else None
        tail = over(whole, low + count, high)
        for bound in (*_by_integral(tail, context), *_of_tail(tail, context)):
            start = _rounded(ends, bound.op) if ends else head
            reason = f"{count} terms are added up, and for the rest {bound.reason}"
            yield Estimate(bound.op, start + bound.value, reason, bound.obligations)


def _balanced(terms: list[Term]) -> Term:
    half = len(terms) // 2
    return total(terms) if half < 2 else _balanced(terms[:half]) + _balanced(terms[half:])


def _rounded(ends: tuple[Fraction, Fraction], op: str) -> Term:
    scale = 10**_HEAD_DIGITS
    return number(Fraction(ceil(ends[1] * scale) if "<" in op else floor(ends[0] * scale), scale))


def _of_product(whole: Binder, context: Context) -> Iterator[Estimate]:
    inside, _, body = context.enter(whole)
    nonnegative = inside, Relation(">=", body, ZERO)
    if INFINITY not in whole.args:
        with suppress(GiveUp):
            yield Estimate("==", closed_product(whole, context), "by (x + 1)! == (x + 1)*x!")
    yield Estimate(">=", ONE, "so is each factor", ((inside, Relation(">=", body, ONE)),))
    yield Estimate("<=", ONE, "so is each factor", (nonnegative, (inside, Relation("<=", body, ONE))))
    for op, term, reason in (
        ("<=", whole.body - 1, "0 <= x <= exp(x - 1)"),
        ("==", apply("log", whole.body), "x == exp(log(x))"),
    ):
        value = apply("exp", Binder("sum", whole.bound, term, whole.args))
        yield Estimate(op, value, f"{reason} for each factor x", (nonnegative,))


def _by_series(whole: Binder, context: Context) -> Iterator[Estimate]:
    series = over(whole, whole.args[0], INFINITY)
    inside, _, body = context.enter(series)
    for op in (">", ">=", "<", "<=") if not whole.args[1].names & series.names else ():
        yield Estimate(FLIPPED[op], series, "the terms have one sign", ((inside, Relation(op, body, ZERO)),))


def _by_integral(whole: Binder, context: Context) -> Iterator[Estimate]:
    """A term of a monotone sum lies between the integrals over the unit intervals on either side of it."""
    (low, high), x = whole.args, context.fresh("x", whole)
    body, endless = term_at(whole, x), high == INFINITY
    filled = () if endless else ((context, Relation("<=", low, high)),)
    # The interval, a term that is left over, and how the sum compares if the terms fall.
    options = [
        (low, high if endless else high + 1, ZERO, ">"),
        (low - 1, high, ZERO, "<"),
        (low, high, term_at(whole, low), "<"),
        *[(low, high, term_at(whole, high), ">")] * (not endless),
    ]
    for start, end, single, op in options:
        between = context.assume(Relation(">=", x, start), *[Relation("<=", x, end)] * (not endless))
        with suppress(GiveUp):
            with context.limited(Tier.STANDARD):
                slope = slope_of(body, x, between)
            primitive, _ = antiderivative(body, x, between)
            last = substitute(primitive, {x.name: end})
            if (
                endless
                and (last := value_of(Binder("limit", (x.name,), primitive, (end,)), context)[0]) in RANK
            ):
                return
            value = context.simplify(single + last - substitute(primitive, {x.name: start}))
            reason = f"{context.show(body)} is monotone, and is the derivative of {context.show(primitive)}"
            strict = endless or (start, end) != (low, high)  # else the interval may be one point
            for trend, result in (("<", op), (">", FLIPPED[op])):
                for weak in ("", "=") if strict else ("=",):
                    monotone = between, Relation(trend + weak, slope, ZERO)
                    yield Estimate(result + weak, value, reason, (*filled, monotone))


def _alternating(whole: Binder, context: Context) -> Iterator[Estimate]:
    low, high = whole.args
    inside, (k,), body = context.enter(over(whole, low, INFINITY))
    following, first = term_at(whole, k + 1), term_at(whole, low)
    shape = [
        (inside, Relation("<=", body * following, ZERO)),
        (inside, Relation("<=", following**2, body**2)),
    ]
    for op in (">=", "<="):
        obligations = (*shape, (context, Relation(op, first, ZERO)))
        for bound, value in ((op, ZERO), (FLIPPED[op], first)):
            yield Estimate(bound, value, "the terms alternate in sign and do not grow", obligations)


def _of_tail(series: Binder, context: Context) -> Iterator[Estimate]:
    inside, (k,), body = context.enter(series)
    for op in (">", ">=", "<", "<="):
        yield Estimate(op, ZERO, "the terms have one sign", ((inside, Relation(op, body, ZERO)),))
    yield from _alternating(series, context)
    for ratio in _RATIOS:
        falls = Relation("<=", term_at(series, k + 1), ratio * body)
        value = term_at(series, series.args[0]) / (1 - ratio)
        yield Estimate("<=", value, f"each term is at most {ratio} of the last", ((inside, falls),))
    with suppress(GiveUp):
        model = _leading(series, k, context)
        comparable = Binder("sum", (k.name,), model, series.args)
        for bound in _of_model(comparable, context):
            for slack in _SLACKS:
                below = inside, Relation(bound.op[0] + "=", body, _times(slack, model))
                reason = (
                    f"each term is compared with {context.show(_times(slack, model))}, and {bound.reason}"
                )
                yield Estimate(bound.op, _times(slack, bound.value), reason, (below, *bound.obligations))


def _times(factor: Fraction, term: Term) -> Term:
    return term if factor == 1 else factor * term


def _of_model(series: Binder, context: Context) -> Iterator[Estimate]:
    yield from _by_integral(series, context)
    value, _ = value_of(series, context)
    if value not in RANK and value != series:
        yield from (Estimate(op, value, f"these add up to {context.show(value)}") for op in ("<=", ">="))


def _leading(series: Binder, k: Name, context: Context) -> Term:
    """The first term in the expansion of the summand, without any factor that oscillates."""
    expander = SumExpander.near_infinity(context, k.name, series, 4, whole=True)
    pieces = expander.expand(term_at(series, expander.variable)).pieces
    if not pieces:
        raise GiveUp
    monomial, coefficient = pieces[0]
    factor = ONE if expander.scale.phases_in(coefficient) else expander.algebra.term(coefficient)
    size = expander.scale.term(monomial)
    return substitute(size if factor == ONE else factor * size, {expander.variable.name: k})
