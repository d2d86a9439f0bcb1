"""Covering a range by pieces: small boxes in ball arithmetic, and cuts that set the hard ends apart."""

from __future__ import annotations

import math
from fractions import Fraction

from flint import arb, ctx

from verify.kernel.derivatives import derivative
from verify.language.tree import ZERO, Name, Relation, Term, number
from verify.prove import probes
from verify.prove.context import Tier
from verify.prove.numbers.calculus import Curve, anchors, curves
from verify.prove.numbers.cases import in_cases
from verify.prove.numbers.goals import TRANSCENDENTAL, Goal, attempt, on_goals
from verify.prove.numbers.normal.intervals import Ball, Enclosures, ball, constant_bounds, enclose
from verify.prove.numbers.ranges import constant_range
from verify.prove.proof import Proof

Box = dict[str, tuple[Fraction, Fraction]]
_MAX_DIMENSION = 4
_MAX_HALVINGS = 44  # in each dimension
_MAX_BOXES = 3_000
_STEPS = [Fraction(2) ** power * third for power in range(-12, 24) for third in (1, Fraction(3, 2))]


@on_goals
def subdivision(goal: Goal) -> Proof | None:
    """A function is positive on a box if the box is covered by smaller ones on each of which ball arithmetic
    shows it to be, directly or by the mean value theorem from the centre, or shows a given to be false."""
    context, box = goal.context, Box()
    if not 0 < len(goal.names) <= _MAX_DIMENSION or not probes.is_elementary(goal.term(goal.core)):
        return None
    for name in goal.names:
        low, high = (end and constant_bounds(end, 64) for end in constant_range(context, name))
        if not (low and high):
            return None
        box[name] = low[0], high[1]
    givens = probes.elementary_facts(context, frozenset(box))
    left, right = goal.fact.left, goal.fact.right
    written = left - right if ">" in goal.fact.op else right - left
    for function in sorted([written, goal.term(goal.core)], key=lambda term: term.weight):
        with ctx.workprec(probes.BITS):
            count = _cover(goal, function, box, givens)
        if count:
            pieces = f"each of {count} pieces of the range" if count > 1 else "the whole range"
            return goal.step(f"{context.show(function)} is positive on {pieces}, in ball arithmetic")
    return None


def _balls(box: Box) -> dict[str, Ball]:
    return {name: ball(low).union(ball(high)) for name, (low, high) in box.items()}


def _cover(goal: Goal, function: Term, whole: Box, givens: list[Relation]) -> int | None:
    """The number of boxes that it took."""
    # Boxes cannot close in on a zero, and the ends are where one is likely.
    tiny = 2**-50 * min(1, max(map(float, probes.values(goal.context, function)), default=1))
    for end in (0, 1):
        corner = Enclosures({name: ball(ends[end]) for name, ends in whole.items()}, where_defined=True)
        outside = len(whole) > 1 and any(corner.truth(given) is False for given in givens)
        if not (outside or corner(function) > tiny):
            return None
    slopes = {name: derivative(function, name) for name in whole}
    pending, count = [(whole, 0)], 0
    while pending and count < _MAX_BOXES:
        box, halvings = pending.pop()
        wide = Enclosures(_balls(box), where_defined=True)
        done = wide(function) > 0 or any(wide.truth(given) is False for given in givens)
        goal.context.search.spend(0.03 + len(wide.known) * (1 if done else 4) / 250)
        if done or _positive_from_centre(function, slopes, box):
            count += 1
            continue
        if halvings > _MAX_HALVINGS * len(box):
            return None
        name = list(box)[halvings % len(box)]
        low, high = box[name]
        pending += [
            (box | {name: half}, halvings + 1) for half in ((low, (low + high) / 2), ((low + high) / 2, high))
        ]
    return None if pending else count


def _positive_from_centre(function: Term, slopes: dict[str, Term | None], box: Box) -> bool:
    # Finite balls show that the function and its derivatives are defined on the whole box.
    wide = Enclosures(_balls(box))
    value = enclose(function, {name: ball((low + high) / 2) for name, (low, high) in box.items()})
    for name, (low, high) in box.items():
        slope = slopes[name]
        value += arb.nan() if slope is None else wide(slope) * arb(0, 1) * ball((high - low) / 2)
    return bool(wide(function).is_finite() and value.is_finite() and value > 0)


@on_goals
def cut_range(goal: Goal) -> Proof | None:
    """What holds for x <= c and for x >= c holds for all x."""
    if len(goal.names) != 1 or not goal.has(*TRANSCENDENTAL):
        return None
    variable = Name(goal.names[0])
    for curve in curves(goal)[:2]:
        if (cut := cut_point(goal, curve)) is not None:
            sides = [Relation("<=", variable, cut), Relation(">=", variable, cut)]
            if not any(side in goal.context.facts for side in sides):
                return in_cases(goal.fact, goal.context, sides)
    return None


def cut_point(goal: Goal, curve: Curve) -> Term | None:
    """An inner zero; else a point that leaves the function monotone beside an end that balls cannot reach."""

    def value(term: Term, at: Ball) -> Ball:
        goal.context.search.spend(min(term.weight, 200) / 300)
        return enclose(term, {curve.name: at})

    with ctx.workprec(probes.BITS):
        ends = {way: enclose(end.term, {}) for way in (-1, 1) if (end := curve.range.constant_end(way))}
        low, high = (float(ends[way]) if way in ends else way * math.inf for way in (-1, 1))
        for anchor in anchors(goal, curve):
            at = enclose(anchor, {})
            if at.is_finite() and low < float(at) < high and not abs(value(curve.function, at)) > 0:
                return anchor
        if not ends:
            return ZERO
        for way in (1, -1):
            if way in ends and value(curve.function, ends[way]) > 0:
                continue
            grid = [x for x in _grid(low, high) if low < x < high][::-way]  # inwards from this end
            rising = [(x, bool(slope > 0)) for x in grid if abs(slope := value(curve.slope, ball(x))) > 0]
            turns = [place for place, (_, up) in enumerate(rising) if up != rising[0][1]]
            if way not in ends and goal.has("sin", "cos"):
                for far in (way * size for size in (1, 2, 3, 4, 8, 32, 128) if low < way * size < high):
                    tail = goal.context.assume(
                        Relation(">=" if way > 0 else "<=", curve.range.variable, number(far))
                    )
                    if attempt(tail, goal.op, goal.term(goal.core), tier=Tier.STANDARD):
                        return number(far)
            if turns and turns[0] > 1:
                return number(rising[turns[0] - 2][0])
    return None


def _grid(low: float, high: float) -> list[Fraction]:
    """Short fractions, dense near each finite end."""
    width, found = high - low, set()
    for end, way in ((low, 1), (high, -1)):
        for step in _STEPS if math.isfinite(end) else ():
            if step < width * 0.6:
                unit = Fraction(2) ** (math.floor(math.log2(step)) - 1)
                found.add(round(Fraction(end) / unit) * unit + way * step)
    return sorted(found)
