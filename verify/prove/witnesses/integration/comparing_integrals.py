"""Integrals with no closed form: that they converge, and how they compare, from the same of their bodies."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace as with_parts

from verify.kernel.premises import Line, body_at
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import INFINITIES, compares_numbers, defined, settle
from verify.language.fact_terms import map_sides
from verify.language.shapes import shape, zero_like
from verify.language.substitution import replace, substitute
from verify.language.term_parts import times
from verify.language.tree import (
    FLIPPED,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Relation,
    Term,
    apply,
    subterms,
    total,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.functions.enclosing import over_box
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.functions.surveying import Survey
from verify.prove.witnesses.integration.fitting import fitted_bound
from verify.prove.witnesses.integration.integrating import (
    Span,
    evaluated,
    integrals_in,
    is_ordered,
    pieces,
    subdivided,
)
from verify.prove.witnesses.integration.primitives import holds, seems
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.growth_scale import Undecided

_WORK = 900  # for each proposal
_MOST_PROPOSALS = 6  # that the sample points allow


def convergence(whole: Binder, ground: Ground) -> Line | None:
    """By continuity, or by a larger body that has an antiderivative."""
    span, fact = Span(whole, ground), defined(whole)
    if not span.rises:
        if is_ordered(span.high, span.low, ground):
            return subdivided(fact, None, ground)
        if {span.low, span.high} & {*INFINITIES}:
            return None
        raise Undecided(Relation("<=", span.low, span.high))
    with suppress(GiveUp), ground.limited(work=_WORK):
        return ground.step("integrable", fact, names=[span.x.name])
    if (point := span.cut()) is not None:
        return subdivided(fact, point, ground)
    for larger in _allowed(span, apply("abs", span.body), "<="):
        with suppress(GiveUp, Undecided), ground.limited(work=_WORK):
            evaluated(bound := span.over(larger), ground)
            return ground.step("integrable", fact, names=[span.x.name], bound=bound)
    # One bound seldom serves both near 0 and far out.
    for point in (ZERO, ONE, -ONE) if {span.low, span.high} & {*INFINITIES} else ():
        if is_ordered(span.low, point, ground, "<") and is_ordered(point, span.high, ground, "<"):
            return subdivided(fact, point, ground)
    return None


def _simpler_bodies(span: Span) -> Iterator[Term]:
    """The body with one part frozen at an end, dropped, or replaced by its usual bound; and plain powers."""
    x, body = span.x, span.body
    ends = [end for end in span.whole.args if end not in INFINITIES]
    for part in (part for part in subterms(body, under_binders=False) if x.name in part.names):
        others = [span.at(part, end) for end in ends] if part != x else []
        match part:
            case Apply("sin" | "cos" | "atan" | "tanh", (u,)):
                others += [ONE, -ONE, u]
            case Apply("log", (u,)):
                others += [u - 1, 2 * apply("sqrt", u)]
            case Apply("exp", (u,)):
                others += [1 + u, 1 / (1 - u), 2 / u**2]
            case Apply("+", summands):
                others += summands
            case Apply("^", (base, _)) if base == x:
                others += [x]
        yield from (replace(body, {part: other}) for other in others)
    yield from (ZERO, ONE, 1 / apply("sqrt", x), 1 / x**2)


def _allowed(span: Span, body: Term, op: str) -> Iterator[Term]:
    """Simpler bodies that the body seems to compare with in this way."""
    count = 0
    for other in dict.fromkeys(_simpler_bodies(span)) if not shape(body) else ():
        if count < _MOST_PROPOSALS and seems(Relation(op, body, other), span.inner):
            count += 1
            yield other


def by_ranges(fact: Fact, wholes: list[Binder], ground: Ground) -> Line | None:
    """Integrals of one body that share an end differ by one over the rest of the range."""
    for whole in wholes:
        for other in wholes:
            if whole.args == other.args or not _have_one_body(whole, other, ground):
                continue
            (low, high), (start, end) = whole.args, other.args
            at = end if low == start else start if high == end else None
            if at is None and (low, high) != (end, start):
                continue
            if at is not None and at in INFINITIES:
                continue
            if at is None or not (is_ordered(at, low, ground, "<") or is_ordered(high, at, ground, "<")):
                with suppress(GiveUp), under_way(ground, by_ranges, 3):
                    return _in_pieces(fact, whole, at, ground)
    return None


def _have_one_body(first: Binder, second: Binder, ground: Ground) -> bool:
    moved = with_parts(second, args=first.args)
    return shape(first) == shape(second) and ground.expands_to_zero(first - moved)


def by_bodies(fact: Fact, ground: Ground) -> Line | None:
    """The goal is solved for one integral, and what that is to be compared with is written as an integral too."""
    if not compares_numbers(fact) or fact.op == "!=":
        return None
    gap = ground.term(ground.number(fact.left - fact.right)[0])
    for whole in integrals_in(gap):
        with (
            suppress(GiveUp, Rejected),
            under_way(ground, (by_bodies, whole)),
            under_way(ground, by_bodies, 2),
        ):
            factor, target = _solved(gap, whole, ground)
            if fact.op == "==" or holds(ground, ">", factor):
                return _compared(fact, whole, fact.op, target, ground)
            if holds(ground, "<", factor):
                return _compared(fact, whole, FLIPPED[fact.op], target, ground)
    return None


def _solved(gap: Term, whole: Binder, ground: Ground) -> tuple[Term, Term]:
    """c and r with gap = c*(whole - r)."""
    if shape(whole):
        raise GiveUp
    at_zero, at_one = (ground.number(replace(gap, {whole: value}))[0] for value in (ZERO, ONE))
    factor = at_one - at_zero
    if not factor or ground.number(gap)[0] - at_zero - factor * ground.number(whole)[0]:
        raise GiveUp
    return ground.term(factor), ground.term(-at_zero / factor)


def _compared(fact: Fact, whole: Binder, op: str, target: Term, ground: Ground) -> Line | None:
    span = Span(whole, ground)
    alike = [other for other in integrals_in(target) if other.args == whole.args]
    free = replace(target, dict.fromkeys(alike, ZERO))
    shares = [
        replace(target, {part: ONE if part == other else ZERO for part in alike}) - free for other in alike
    ]
    weights = [ground.term(ground.number(share)[0]) for share in shares]
    rest = total(times(c, part) for c, part in zip(weights, alike, strict=True))
    others = total(c * body_at(part, span.x) for c, part in zip(weights, alike, strict=True))
    if not span.rises:
        if is_ordered(span.high, span.low, ground):
            return _in_pieces(fact, whole, None, ground)
        raise Undecided(Relation("<=", span.low, span.high))
    if op != "==":
        ground.need(defined(whole))
    free = ground.term(ground.number(free)[0])
    for function in _proposals(span, op, free, others):
        for relation in dict.fromkeys((op, op[0] + "=")):
            with suppress(GiveUp, Rejected, Undecided), ground.limited(work=_WORK):
                line = span.compared(relation, function, settle(rest))
                return line if line.fact == fact else ground.having(line).need(fact)
    if op == "==" or alike:
        return None
    line = span.compared(weak := op[0] + "=", fitted_bound(span, span.body, weak, free), ZERO, _on_the_box)
    return ground.having(line).need(fact)


def _on_the_box(goal: Fact, inner: Ground) -> Line | None:
    if compares_numbers(goal) and goal.op in ("<=", ">=") and goal.right != ZERO:
        return over_box(goal, Survey(goal, inner), inner)
    return inner.prove(goal)


def _in_pieces(fact: Fact, whole: Binder, at: Term | None, ground: Ground) -> Line:
    value = pieces(whole, at)
    line = subdivided(Relation("==", whole, value), at, ground)
    return ground.equals(fact, ground.need(map_sides(fact, lambda side: replace(side, {whole: value}))), line)


def _proposals(span: Span, op: str, free: Term, others: Term) -> Iterator[Term]:
    """Functions whose rise is to make up `free`."""
    x, ground, weak = span.x, span.ground, op[0] + "="
    body = span.body if others == ZERO else span.body - others

    def reaches(function: Term) -> bool:
        if {span.low, span.high} & {*INFINITIES}:
            return True
        rise = Relation(weak, span.at(function, span.high) - span.at(function, span.low), free)
        return seems(rise, ground) or not ground.prove(defined(rise.left), Tier.STANDARD)

    if seems(Relation(weak, body, ZERO), span.inner) and seems(Relation(weak, ZERO, free), ground):
        yield zero_like(body)
    for end, sign in ((span.high, 1), (span.low, -1)):
        if isinstance(end, Name) and end.name in free.names - body.names:
            function = substitute(free, {end.name: x})
            yield function if sign > 0 else -function
    if others != ZERO:
        with suppress(GiveUp):
            yield span.primitive(body)
    if op == "==":
        return
    if not {span.low, span.high} & {*INFINITIES} and free != ZERO:
        mean = ground.term(ground.number(free / (span.high - span.low))[0])
        if seems(Relation(weak, body, mean), span.inner):
            yield mean * x
    for other in _allowed(span, body, weak):
        with suppress(GiveUp, Undecided):
            if reaches(function := span.primitive(other)):
                yield function
