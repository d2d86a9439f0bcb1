"""Inequalities and identities from the signs of derivatives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from verify.kernel.derivatives import continuity_conditions, derivative
from verify.language.substitution import substitute
from verify.language.tree import INFINITY, ONE, PI, ZERO, Binder, Fact, Name, Relation, Term
from verify.prove import probes
from verify.prove.context import Context, Tier
from verify.prove.numbers.goals import TRANSCENDENTAL, Goal, attempt, on_goals, share_of_work
from verify.prove.numbers.normal.atoms import is_scalar_relation
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.numbers.ranges import End, Range, range_of, zeros
from verify.prove.proof import GiveUp, Proof, joined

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

    def continuous(self, ends: dict[int, list[End]]) -> bool:
        closed = self.range.between(ends)
        conditions = continuity_conditions(self.function, self.name)
        return bool(closed.is_defined(self.function) and closed.prove_all(conditions))

    def describe(self) -> str:
        show = self.range.context.show
        return f"f({self.name}) = {show(self.function)}"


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


def anchors(goal: Goal, curve: Curve) -> list[Term]:
    """Where the function may be least: ends, special values, zeros of the derivative and of arguments."""
    inside, name = curve.inside, curve.name
    found = [end.term for direction in (-1, 1) for end in curve.range.ends[direction]]
    found += [ZERO, ONE, *(Name(other) for other in goal.names if other != name)]
    found += zeros(inside, inside.algebra.reduced(inside.ratio(curve.slope)), name)
    for atom in goal.atoms.values():
        if atom.op in TRANSCENDENTAL:
            found += zeros(goal.context, atom.args[0] - (atom.op == "log"), name)
    for low, high in zip(curve.range.ends[-1][:1], curve.range.ends[1][:1], strict=False):
        found.append(goal.context.simplify((low.term + high.term) / 2))
    if goal.has("sin", "cos"):
        found += [PI / 2, PI, PI / 4, PI / 3]
    return list(dict.fromkeys(found))


@on_goals
def monotonicity(goal: Goal) -> Proof | None:
    """By the mean value theorem, a function that is continuous between a and x, and whose derivative in
    between has the sign of x - a, is at least f(a) at x. At an open or infinite end, its limit stands for
    f(a)."""
    found = curves(goal) if goal.has(*TRANSCENDENTAL, "root") else []
    share = 0.95 if len(goal.names) == 1 else 0.8
    for curve in found:
        inside, variable = curve.inside, curve.range.variable
        # Where the bound is attained, nothing is given away.
        for anchor in sorted(
            anchors(goal, curve), key=lambda a: 1 in probes.seen_signs(goal.context, curve.at(a))
        ):
            if (
                probes.plausible(inside, Relation(">=", curve.slope * (variable - anchor), ZERO))
                and probes.seems_defined(goal.context, curve.at(anchor))
                and probes.plausible(goal.context, Relation(">=", curve.at(anchor), ZERO))
            ):
                with share_of_work(goal.context.search, share):
                    if proof := _from_anchor(goal, curve, anchor):
                        return proof
    for curve in found:
        if (seen := probes.seen_signs(curve.inside, curve.slope)) in ({1}, {-1}):
            with share_of_work(goal.context.search, share):
                if proof := _from_limit(goal, curve, min(seen)):
                    return proof
    return None


def _from_anchor(goal: Goal, curve: Curve, anchor: Term) -> Proof | None:
    context, variable = goal.context, curve.range.variable
    if curve.name in anchor.names or not context.is_defined(anchor):
        return None
    start, strictly = attempt(context, goal.op, curve.at(anchor)), False
    if not start and goal.op == ">" and attempt(context, "!=", variable, anchor, Tier.STANDARD):
        start, strictly = attempt(context, ">=", curve.at(anchor)), True
    if not start or not (sides := _away_from(curve, anchor, ">" if strictly else ">=")):
        return None
    where = f"{curve.name} = {context.show(anchor)}"
    reason = f"{curve.describe()} grows away from {where}, as the sign of its derivative shows"
    return goal.step(reason, curve.reduction, start, sides)


def _away_from(curve: Curve, anchor: Term, op: str) -> Proof | None:
    """On each side of the anchor that the variable can be on, the outward slope is `op` 0."""
    span, proofs = curve.range, []
    for direction in (1, -1):
        if attempt(span.context, "<=" if direction > 0 else ">=", span.variable, anchor, Tier.STANDARD):
            continue
        ends = {direction: span.ends[direction], -direction: [End(anchor, strict=False)]}
        if not curve.continuous(ends) or not (proof := _slope_sign(curve, ends, direction, op)):
            return None
        proofs.append(proof)
    return joined(*proofs)


def _slope_sign(curve: Curve, ends: dict[int, list[End]], direction: int, op: str) -> Proof | None:
    inside = curve.range.between(ends, interior=True)
    op = op if direction > 0 else op.replace(">", "<")
    if not inside.is_defined(curve.slope):
        return None
    slope = inside.simplify(curve.slope)
    if not (proof := attempt(inside, op, slope)):
        return None
    limits = [curve.range.within(way, end, interior=True) for way in (-1, 1) for end in ends[way]]
    where = f" for {' and '.join(map(inside.show, limits))}" if limits else ""
    written = "" if any(proof.lines()) else f" = {inside.show(slope)}"
    return Proof(f"f'({curve.name}){written} {op} 0{where}", (proof,))


def _from_limit(goal: Goal, curve: Curve, direction: int) -> Proof | None:
    """The function grows in this direction, from its limit at the other end."""
    context, span = goal.context, curve.range
    index = context.fresh("t", curve.function)
    starts: Sequence[End | None] = span.ends[-direction]
    for end in starts or [None]:
        if end and (not end.strict or probes.seems_defined(context, curve.at(end.term))):
            continue
        outward = index if direction < 0 else -index
        path = end.term - 1 / outward if end else outward
        limit = Binder("limit", (index.name,), curve.at(path), (INFINITY,))
        ends = {direction: span.ends[direction], -direction: [end] if end else []}
        if (
            curve.continuous(ends)
            and (start := context.prove(Relation(">=", limit, ZERO)))
            and (slope := _slope_sign(curve, ends, direction, goal.op))
        ):
            where = context.show(end.term) if end else "oo" if direction < 0 else "-oo"
            reason = f"{curve.describe()} grows away from its limit at {where}, by the sign of its derivative"
            return goal.step(reason, curve.reduction, start, slope)
    return None


@on_goals
def concavity(goal: Goal) -> Proof | None:
    """A function that is continuous on [a, b], with f'' <= 0 inside, lies above its chord; strictly so inside
    if f'' < 0."""
    context = goal.context
    if not any(all(range_of(context, name).ends.values()) for name in goal.names[:_MAX_NAMES]):
        return None
    for curve in curves(goal):
        span, bend = curve.range, derivative(curve.slope, curve.name)
        if bend is None or not (span.ends[-1] and span.ends[1]):
            continue
        low, high = span.ends[-1][0], span.ends[1][0]
        closed = {-1: [End(low.term, strict=False)], 1: [End(high.term, strict=False)]}
        inside = span.between(closed, interior=True)
        strictly = goal.op == ">" and low.strict and high.strict
        at_ends = [Relation(">=" if strictly else goal.op, curve.at(end.term), ZERO) for end in (low, high)]
        if (
            probes.plausible(inside, Relation("<=", bend, ZERO))
            and all(probes.plausible(context, fact) for fact in at_ends)
            and curve.continuous(closed)
            and inside.is_defined(curve.slope, bend)
            and (bent := attempt(inside, "<" if strictly else "<=", inside.simplify(bend)))
            and (above := context.prove_all(at_ends))
        ):
            where = f"between {context.show(low.term)} and {context.show(high.term)}"
            reason = (
                f"{curve.describe()} is concave {where}, with f'' = {context.show(inside.simplify(bend))}"
            )
            return goal.step(reason, curve.reduction, bent, above)
    return None


def constant_function(fact: Fact, context: Context) -> Proof | None:
    """A function that is continuous between a and x, with derivative 0 in between, has f(x) == f(a)."""
    if not (isinstance(fact, Relation) and fact.op == "==" and is_scalar_relation(fact)):
        return None
    function = fact.left - fact.right
    if not probes.is_elementary(function) or not probes.plausible(context, fact):
        return None
    atoms = [context.algebra.atoms[index] for index in context.ratio(function).generators]
    for name in sorted(frozenset().union(*(atom.term.names for atom in atoms if atom.op in _ISOLATED))):
        if (slope := derivative(function, name)) is None:
            continue
        with share_of_work(context.search, 0.5):
            span = range_of(context, name)
            curve = Curve(span, function, slope, joined(), span.interior)
            for anchor in [ZERO, ONE, -ONE, *(end.term for ends in span.ends.values() for end in ends)]:
                if (
                    probes.seems_defined(context, curve.at(anchor))
                    and (start := attempt(context, "==", curve.at(anchor)))
                    and (sides := _away_from(curve, anchor, "=="))
                ):
                    where = f"{name} = {context.show(anchor)}"
                    return context.step(fact, f"{curve.describe()} keeps its value at {where}", start, sides)
    return None
