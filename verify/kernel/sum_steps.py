"""Finite sums and products. One whose ends are not integers is undefined, and so counts as 0."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeGuard

from verify.kernel.premises import Step, body_at
from verify.kernel.refusals import Rejected, insist
from verify.kernel.settled_terms import settle, sizes_in
from verify.language.definedness import in_range, is_infinite
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, linear_form, shape, tidy
from verify.language.substitution import substitute
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Name,
    Number,
    Property,
    Relation,
    Term,
    apply,
    product,
    subterms,
    total,
)

LONGEST = 60  # terms that are written out
_ADDITIVE = ("==", "<=", ">=", "<", ">")  # the last two need a range that is not empty


def split(step: Step) -> None:
    """The terms up to `at`, and those after it. With no `at`, they are so few that they are written out."""
    whole = _left_side(step, "sum", "prod")
    if "at" not in step.raw:
        return conclude(step, piece(whole, *whole.args))
    (low, high), at = whole.args, step.term("at")
    step.require(*in_range(at, tidy(low - 1), high))
    conclude(step, halves(whole, at))


def empty(step: Step) -> None:
    """With no terms, a sum is 0 and a product is 1."""
    whole = _left_side(step, "sum", "prod")
    step.require(Relation("<", whole.args[1], whole.args[0]))
    conclude(step, piece(whole, ONE, ZERO))


def telescoping(step: Step) -> None:
    """Terms that are F(k) - F(k - 1) add up to F(high) - F(low - 1). So too for terms above or below that."""
    whole = _left_side(step, "sum")
    (low, high), [name] = whole.args, step.fresh_names(1)
    index, op = Name(name), getattr(step.fact, "op", "")
    insist(op in _ADDITIVE, "its relation does not pass from the terms to the whole")
    partial = fold("sum", step.term("F"), index, low, high)  # only to hold F as a function of the index
    step.require(Relation(">=", high, tidy(low - 1) if "=" in op else low))
    each = Relation(op, body_at(whole, index), partial.body - body_at(partial, index - 1))
    step.require_under([name], in_range(index, low, high), each)
    conclude(step, body_at(partial, high) - body_at(partial, tidy(low - 1)), op)


def sifting(step: Step) -> None:
    """The sum of delta(k, p)*f(k) is f(p), less that same term where p is just outside the range."""
    whole = _left_side(step, "sum")
    step.require(Relation(">=", whole.args[1], tidy(whole.args[0] - 1)))
    step.setting.meter.spend(whole.weight * whole.depth)

    def is_within(point: Term, op: str, end: Term, beyond: Term) -> bool:
        step.require(Property(point, "integer"))
        if not (holds := step.evident.holds(Relation(op, point, end))):
            step.require(Relation(op, point, beyond))
        return holds

    conclude(step, sifted(whole, whole.body, is_within))


def sifted(whole: Binder, part: Term, is_within: Callable[[Term, str, Term, Term], bool]) -> Term:
    """The sum of this part of the terms. A part that does not begin with such a delta stays a sum."""
    (name,), (low, high) = whole.bound, whole.args
    match part:
        case Apply("+" | "-" | "neg" as op, args) if _holds_delta(part):
            return apply(op, *(sifted(whole, arg, is_within) for arg in args))
        case Apply("*", (Apply("delta", (x, y)), rest)) if found := solved(x - y, Name(name)):
            point = found[1]
        case _:
            return Binder("sum", whole.bound, part, whole.args)
    value, shift = substitute(rest, {name: point}), linear_form(point).get(ONE, 0)
    for side, end, beyond in ((">=", low, tidy(low - 1)), ("<=", high, tidy(high + 1))):
        if not is_within(point, side, end, beyond):
            is_beyond = apply("delta", tidy(point - shift), tidy(beyond - shift))
            value -= is_beyond * substitute(rest, {name: beyond})
    return value


def solved(gap: Term, index: Name) -> tuple[int, Term] | None:
    """If the gap is index - p or p - index, where p is free of the index: that sign, and p."""
    slope = linear_form(gap).get(index, 0)
    point = tidy(index - gap * slope)
    return (int(slope), point) if abs(slope) == 1 and index.name not in point.names else None


def _holds_delta(term: Term) -> bool:
    return any(isinstance(part, Apply) and part.op == "delta" for part in subterms(term))


def reindexing(step: Step) -> None:
    """The same terms in the same or in the opposite order: the old index is `shift` + k, or `mirror` - k."""
    whole, is_mirrored = _left_side(step, "sum", "prod"), "mirror" in step.raw
    amount = step.term("mirror" if is_mirrored else "shift")
    step.require(Property(amount, "integer"))
    [name] = step.fresh_names(1, amount)
    conclude(step, reindexed(whole, Name(name), amount, is_mirrored))


def interchange(step: Step) -> None:
    """A double sum over a rectangle, or over a triangle, may be taken in either order."""
    conclude(step, interchanged(_left_side(step, "sum")))


def interchanged(outer: Binder) -> Binder:
    if not is_finite_sum(inner := outer.body) or inner.bound == outer.bound:
        raise Rejected("its terms must be finite sums, over another index")
    i, j, (low, high) = Name(outer.bound[0]), Name(inner.bound[0]), outer.args
    triangles: dict[tuple[Term, ...], tuple[Term, ...]] = {(i, high): (low, j), (low, i): (j, high)}
    across = outer.args if inner.args in triangles else inner.args
    ends = frozenset().union(*(end.names for end in (*outer.args, *across)))
    insist(ends.isdisjoint((i.name, j.name)), "a range depends on an index")
    along = Binder("sum", outer.bound, inner.body, triangles.get(inner.args, outer.args))
    return Binder("sum", inner.bound, along, across)


def linearity(step: Step) -> None:
    """Combinations of finite sums over one range compare as the same combinations of their terms do."""
    fact = step.fact
    if not (isinstance(fact, Relation) and fact.op in _ADDITIVE):
        raise Rejected("it must compare combinations of finite sums")
    low, high = ends = step.term("low"), step.term("high")
    [name] = step.fresh_names(1, *ends)
    step.setting.meter.spend(sum(side.weight * side.depth for side in sides(fact)))
    shared: list[Term] = []
    left, right = (term_of(side, Name(name), ends, shared) for side in sides(fact))
    if shared or "=" not in fact.op:
        step.require(Property(low, "integer"), Property(high, "integer"), Relation(">=", high, low))
    step.require_under([name], in_range(Name(name), low, high), Relation(fact.op, left, right))


def term_of(whole: Term, index: Name, ends: tuple[Term, ...], shared: list[Term], of: str = "sum") -> Term:
    """What adds up to this combination of sums or integrals. Other parts are shared out evenly, and listed."""

    def holds_sum(term: Term) -> bool:
        parts = subterms(term, under_binders=False)
        return any(isinstance(part, Binder) and (part.op, part.args) == (of, ends) for part in parts)

    match whole:
        case Binder(op, _, _, args) if (op, args) == (of, ends):
            return body_at(whole, index)
        case Apply("+" | "-" | "neg" as op, args) if holds_sum(whole):
            return apply(op, *(term_of(arg, index, ends, shared, of) for arg in args))
        case Apply("*", (left, right)) if holds_sum(right):
            return left * term_of(right, index, ends, shared, of)
        case Apply("*" | "/" as op, (left, right)) if holds_sum(left):
            return apply(op, term_of(left, index, ends, shared, of), right)
        case Apply("zeros") | Number(0):
            return whole
    shared.append(whole)
    return whole / tidy(ends[1] - ends[0] + 1)


def is_finite_sum(term: Term) -> TypeGuard[Binder]:
    return isinstance(term, Binder) and term.op == "sum" and not is_infinite(term)


def fold(op: str, body: Term, index: Name, low: Term, high: Term) -> Binder:
    whole = settle(Binder(op, (index.name,), body, (low, high)))
    assert isinstance(whole, Binder)
    return whole


def offset(term: Term, other: Term) -> int | None:
    """By how much it exceeds the other, if that is a constant integer."""
    value = rational_value(tidy(term - other))
    return int(value) if value is not None and value.denominator == 1 else None


def piece(whole: Binder, low: Term, high: Term) -> Term:
    """Over another range, with integer ends. A few terms are written out."""
    if (last := offset(high, low)) is None or last >= LONGEST:
        return Binder(whole.op, whole.bound, whole.body, (low, high))
    terms = [body_at(whole, tidy(low + k)) for k in range(last + 1)]
    if not terms and shape(whole):
        return apply("zeros", *dimensions(whole))
    return total(terms) if whole.op == "sum" else product(terms)


def halves(whole: Binder, at: Term) -> Term:
    first, second = piece(whole, whole.args[0], at), piece(whole, tidy(at + 1), whole.args[1])
    return first + second if whole.op == "sum" else first * second


def reindexed(whole: Binder, index: Name, amount: Term, is_mirrored: bool) -> Binder:
    low, high = whole.args
    ends = (amount - high, amount - low) if is_mirrored else (low - amount, high - amount)
    old = amount - index if is_mirrored else index + amount
    return fold(whole.op, body_at(whole, tidy(old)), index, *map(tidy, ends))


def conclude(step: Step, value: Term, op: str = "==") -> None:
    """The right side of the fact is this value, or multiplies out to it."""
    fact, value = step.fact, settle(value)
    if not (isinstance(fact, Relation) and fact.op == op):
        raise Rejected(f"its relation must be {op}")
    step.setting.meter.spend(value.weight)
    if fact.right != value:
        step.require_sizes(sizes_in(value))
        insist(step.expands_to_zero(settle(fact.right - value)), "its right side is not what the rule gives")


def _left_side(step: Step, *ops: str) -> Binder:
    whole = sides(step.fact)[0]
    if not (isinstance(whole, Binder) and whole.op in ops and not is_infinite(whole)):
        raise Rejected(f"its left side must be a finite {' or '.join(ops)}")
    step.require(*(Property(end, "integer") for end in whole.args))
    return whole
