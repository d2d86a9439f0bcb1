"""Steps of the mean value theorem, for the curves and the anchors that the fast provers propose."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from verify.kernel.derivatives import derivative
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.language.fact_terms import sides
from verify.language.substitution import substitute
from verify.language.tree import FLIPPED, ONE, ZERO, Fact, Name, Relation, Term
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast import probes
from verify.prove.fast.numbers.calculus import Curve, curves
from verify.prove.fast.numbers.goals import Goal
from verify.prove.fast.numbers.ranges import Range, range_of
from verify.prove.witnesses.functions.calculus_proposals import anchors
from verify.prove.witnesses.functions.law_steps import holds
from verify.prove.witnesses.functions.surveying import Survey
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap


@dataclass(frozen=True)
class Path:
    """A function of the variable of `range`, which is wanted at `point`."""

    function: Term
    range: Range
    point: Term

    def at(self, place: Term) -> Term:
        return settle(substitute(self.function, {self.range.variable.name: place}))

    def ends(self, direction: int) -> list[Term]:
        return [end.term for end in self.range.ends[direction]]

    def step(self, kind: str, fact: Fact, ground: Ground, **places: Term) -> Line:
        """The new variable takes over the bounds of the point. Its atoms need room, so the others are dropped."""
        ground = ground.afresh(ground.known)
        variable = ground.fresh("t", self.function, self.point, *places.values())

        def within_range(goal: Fact, inner: Ground) -> Line | None:
            for direction, op in ((-1, ">"), (1, "<")):
                for end in self.ends(direction):
                    bounds = (inner.prove(Relation(way, variable, end), Tier.QUICK) for way in (op, f"{op}="))
                    inner.learn(*filter(None, [next(filter(None, bounds), None)]))
            return inner.prove(goal)

        return ground.step(
            kind, fact, by=within_range, names=[variable.name], function=self.at(variable), **places
        )


def from_anchors(goal: Goal, survey: Survey, point: Term | None = None) -> Iterator[tuple[Path, Term]]:
    """Functions that seem to grow away from an anchor, at which they are not negative."""
    with survey.paid():
        found = curves(goal)
    for curve in found:
        with survey.paid():
            near = [a for a in anchors(goal, curve) if a.names <= {*goal.names} - {curve.name}]
            # Where the bound is attained, nothing is given away.
            near.sort(key=lambda anchor: 1 in probes.seen_signs(goal.context, curve.at(anchor)))
            chosen = next((anchor for anchor in near if _seems_least(goal, curve, anchor)), None)
        if chosen is not None:
            yield Path(curve.function, curve.range, point or curve.range.variable), chosen


def _seems_least(goal: Goal, curve: Curve, anchor: Term) -> bool:
    return (
        probes.plausible(curve.inside, Relation(">=", curve.slope * (curve.range.variable - anchor), ZERO))
        and probes.seems_defined(goal.context, curve.at(anchor))
        and probes.plausible(goal.context, Relation(">=", curve.at(anchor), ZERO))
    )


def away_from(path: Path, anchor: Term, op: str, ground: Ground) -> Line:
    """The function is `op` 0 at the point, as it is at the anchor; or it grows strictly from 0 there."""
    start = ground.prove(Relation(op, path.at(anchor), ZERO), Tier.QUICK)
    is_strict = not start and op == ">" and holds(ground, path.point, "!=", anchor)
    start = start or ground.need(Relation(">=" if is_strict else op, path.at(anchor), ZERO))
    rise = Relation("==" if op == "==" else ">" if is_strict else ">=", path.at(path.point), path.at(anchor))
    is_beyond = Relation(">=", path.point, anchor)

    def on_one_side(fact: Fact, inner: Ground) -> Line:
        if inner.prove(is_beyond, Tier.QUICK):
            turned = Relation(FLIPPED[rise.op], rise.right, rise.left)
            line = path.step("mean value", turned, inner, start=anchor, end=path.point)
        else:
            line = path.step("mean value", rise, inner, start=path.point, end=anchor)
        climb = gap(line) if sides(line.fact) == sides(rise) else -gap(line)
        return inner.by_form(fact, climb + gap(start))

    fact = Relation(op, path.at(path.point), ZERO)
    if holds(ground, path.point, ">=", anchor) or holds(ground, path.point, "<=", anchor):
        return on_one_side(fact, ground)
    return ground.cases(is_beyond, fact, on_one_side)


def concave_paths(goal: Goal, survey: Survey) -> Iterator[tuple[Path, Term, Term]]:
    """Functions that seem to be concave between two ends, at which they are not negative."""
    with survey.paid():
        found = curves(goal)
    for curve in found:
        path = Path(curve.function, curve.range, curve.range.variable)
        bend = derivative(curve.slope, curve.name)
        lows, highs = ([end for end in path.ends(way) if end.names <= {*goal.names}] for way in (-1, 1))
        if bend is None or not (lows and highs):
            continue
        at_ends = [Relation(">=", curve.at(end), ZERO) for end in (lows[0], highs[0])]
        with survey.paid():
            is_concave = probes.plausible(curve.inside, Relation("<=", bend, ZERO))
        if is_concave and all(map(survey.allows, at_ends)):
            yield path, lows[0], highs[0]


def above_chord(path: Path, start: Term, end: Term, op: str, ground: Ground) -> Line:
    fact = Relation(op, path.at(path.point), ZERO)
    return path.step("concavity", fact, ground, start=start, end=end, point=path.point)


def constant_function(fact: Relation, survey: Survey, ground: Ground) -> Line:
    """left - right == 0, as its derivative is 0."""
    function = fact.left - fact.right
    for name in sorted(function.names):
        if (slope := derivative(function, name)) is None:
            continue
        with survey.paid() as context:
            path = Path(function, range_of(context, name), Name(name))
            if not probes.plausible(context, Relation("==", slope, ZERO)):
                continue
        for anchor in (ZERO, ONE, -ONE, *path.ends(-1), *path.ends(1)):
            if survey.allows(Relation("==", path.at(anchor), ZERO)):
                with suppress(GiveUp), ground.limited(Tier.STANDARD):
                    return away_from(path, anchor, "==", ground)
    raise GiveUp
