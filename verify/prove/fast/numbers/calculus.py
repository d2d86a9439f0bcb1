"""An inequality as a function of one name, with its derivative; and the proof that starts from an end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from verify.kernel.derivatives import continuity_conditions, derivative
from verify.language.substitution import substitute
from verify.language.tree import INFINITY, ZERO, Binder, Relation, Term
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.goals import TRANSCENDENTAL, Goal, attempt, on_goals, share_of_work
from verify.prove.fast.numbers.ranges import End, Range, range_of, zeros
from verify.prove.fast.proof import Proof, joined
from verify.prove.ratios import Ratio

_MAX_WEIGHT = 600
_MAX_NAMES = 6
_ISOLATED = ("log", "atan", "asin")  # alone in a sum, these vanish from its derivative


@dataclass(frozen=True)
class Curve:
    """The goal follows from `function op 0`, by `reduction`. `slope` is the derivative along `range`."""

    range: Range
    function: Term
    slope: Term
    reduction: Proof
    inside: Context

    @property
    def name(self) -> str:
        return self.range.variable.name

    def at(self, point: Term) -> Term:
        return substitute(self.function, {self.name: point})


def curves(goal: Goal) -> list[Curve]:
    """The goal as a function of each variable, in the forms that lose most by differentiation first."""
    if len(goal.names) > _MAX_NAMES:
        return []
    found: list[tuple[tuple[int, ...], Curve]] = []
    for name in goal.names:
        if derivative(goal.term(goal.core), name) is None:
            continue
        span = range_of(goal.context, name)
        inside = span.interior
        for rank, (function, reduction) in enumerate(dict(_forms(goal, name)).items()):
            slope = derivative(function, name)
            if slope is None or function.weight > _MAX_WEIGHT or not probes.seems_defined(inside, slope):
                continue
            goal.context.search.spend(1 + slope.weight / 25)
            try:
                with inside.limited(Tier.STANDARD):
                    cost = _difficulty(inside, inside.ratio(slope), name)
            except GiveUp:
                continue
            found.append(((cost, rank), Curve(span, function, slope, reduction, inside)))
    return [curve for _, curve in sorted(found, key=lambda pair: pair[0])]


def _forms(goal: Goal, name: str) -> Iterator[tuple[Term, Proof]]:
    context = goal.context
    for index, atom in reversed(goal.atoms.items()):
        if atom.op in _ISOLATED and name in atom.term.names:
            divisor = Ratio.of(1)
            for factor, power in goal.core.coefficients(index)[-1].factors[1]:
                divisor *= factor**power if name in goal.term(factor).names else 1
            seen = probes.seen_signs(context, goal.term(divisor))
            if divisor != 1 and seen in ({1}, {-1}):
                divisor *= min(seen)
                if positive := attempt(context, ">", goal.term(divisor), tier=Tier.STANDARD):
                    yield goal.term(goal.core / divisor), positive
    yield goal.term(goal.core), joined()
    if (goal.difference / goal.core).constant is None:
        yield goal.term(goal.difference), joined()


def _difficulty(context: Context, slope: Ratio, name: str) -> int:
    """How many functions are left in the factors whose sign is not plain."""
    algebra = context.algebra
    unclear = [f for f, _ in algebra.reduced(slope).factors[1] if {-1, 1} <= algebra.sign(f)]
    atoms = [algebra.atoms[index] for factor in unclear for index in factor.generators]
    hard = [atom for atom in atoms if atom.op in TRANSCENDENTAL and atom.term.names]
    return sum(1 + (atom.op in _ISOLATED) + (name not in atom.term.names) for atom in hard)


@on_goals
def growth_from_limit(goal: Goal) -> Proof | None:
    """By the mean value theorem, a continuous function whose derivative has one sign is at least its value or
    limit at the end from which it grows. A range is first cut where the derivative is 0."""
    found = curves(goal) if goal.has(*TRANSCENDENTAL, "root") else []
    for curve in found:
        if (seen := probes.seen_signs(curve.inside, curve.slope)) in ({1}, {-1}):
            with share_of_work(goal.context.search, 0.8):
                if proof := _from_limit(goal, curve, min(seen)):
                    return proof
    return _on_each_side(goal, found[0]) if found and len(goal.names) == 1 else None


def _on_each_side(goal: Goal, curve: Curve) -> Proof | None:
    """Of the one turning point, in a range without end."""
    context, variable = goal.context, curve.range.variable
    if context.search.depth > 1 or all(curve.range.ends.values()):
        return None
    points = zeros(curve.inside, curve.inside.ratio(curve.slope), curve.name)
    turns = [point for point in points if {-1, 1} <= probes.seen_signs(context, variable - point)]
    if len(turns) != 1 or not context.is_defined(turns[0]):
        return None
    proofs = []
    for op in (">=", "<="):
        if not (proof := context.assume(case := Relation(op, variable, turns[0])).prove(goal.fact)):
            return None
        proofs.append(Proof(f"where {context.show(case)}", (proof,)))
    return goal.step("by cases", *proofs)


def _from_limit(goal: Goal, curve: Curve, direction: int) -> Proof | None:
    """The function grows in this direction, from its value or its limit at the other end."""
    context, span = goal.context, curve.range
    index = context.fresh("t", curve.function)
    starts: Sequence[End | None] = span.ends[-direction]
    for end in starts or [None]:
        outward = index if direction < 0 else -index
        path = end.term - 1 / outward if end else outward
        first = Relation(">=", Binder("limit", (index.name,), curve.at(path), (INFINITY,)), ZERO)
        ends = {direction: span.ends[direction], -direction: [end] if end else []}
        if end and (not end.strict or probes.seems_defined(context, curve.at(end.term))):
            first = Relation(">=" if end.strict else goal.op, curve.at(end.term), ZERO)
            ends[-direction] = [End(end.term, strict=False)]
        closed, inside = span.between(ends), span.between(ends, interior=True)
        if (
            closed.is_defined(curve.function)
            and closed.prove_all(continuity_conditions(curve.function, curve.name))
            and (start := context.prove(first))
            and inside.is_defined(curve.slope)
            and (slope := attempt(inside, goal.op, inside.simplify(curve.slope * direction)))
        ):
            where = context.show(end.term) if end else "oo" if direction < 0 else "-oo"
            reason = f"{context.show(curve.function)} grows away from its limit at {curve.name} = {where}"
            return goal.step(f"{reason}, by the sign of its derivative", curve.reduction, start, slope)
    return None
