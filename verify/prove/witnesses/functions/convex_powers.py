"""Powers with one unknown exponent are compared by the tangent at one of their bases."""

from __future__ import annotations

from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import low_and_high, sides
from verify.language.substitution import replace
from verify.language.term_parts import applications
from verify.language.tree import ONE, ZERO, Apply, Fact, Relation, Term
from verify.prove.context import Tier
from verify.prove.proof import GiveUp
from verify.prove.witnesses.functions.law_steps import holds, under_way
from verify.prove.witnesses.logic.contradicting import is_plain
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import added, gap

_WORK = 500


def by_tangent(fact: Fact, ground: Ground) -> Line | None:
    """Jensen's inequality for x^p, with any weights: the power of the mean stands alone on its side."""
    if not (compares_numbers(fact) and fact.op in ("<=", ">=") and is_plain(fact)):
        return None
    low, high = low_and_high(fact)
    for theorem, lone, others in (("bernoulli", low, high), ("bernoulli-concave", high, low)):
        for mean in _powers(lone):
            powers = [power for power in _powers(others) if power.args[1] == mean.args[1]]
            if len(powers) > 1:
                with suppress(GiveUp), under_way(ground, by_tangent), ground.limited(Tier.STANDARD, _WORK):
                    tangents = [_tangent(theorem, power, mean, ground) for power in powers]
                    return _by_bounds(fact, others, tangents, ground)
    return None


def _powers(term: Term) -> list[Apply]:
    return [power for power in applications([term], "^") if all(arg.names for arg in power.args)]


def _tangent(theorem: str, power: Apply, mean: Apply, ground: Ground) -> Line:
    (x, p), y = power.args, mean.args[0]
    if not holds(ground, y, ">"):
        raise GiveUp
    bound = ground.theorem(theorem, x=x / y, a=p)
    positive = ground.need(Relation(">", mean, ZERO))
    scaled, tangent = (x / y) ** p * mean, (ONE + p * (x / y - ONE)) * mean
    is_convex = theorem == "bernoulli"
    form = gap(bound) * gap(positive)
    op = ">=" if is_convex else "<="
    line = ground.by_form(Relation(op, scaled, tangent), -form if is_convex else form)
    return ground.equals(Relation(op, power, tangent), line, ground.need(Relation("==", scaled, power)))


def _by_bounds(fact: Relation, side: Term, bounds: list[Line], ground: Ground) -> Line:
    """The side is linear in what is bounded, with weights that are not negative."""
    values = {sides(line.fact)[0]: sides(line.fact)[1] for line in bounds}
    relaxed = Relation(fact.op, *(replace(own, values) if own == side else own for own in sides(fact)))
    parts, whole = [], ground.speller.number(side)
    for line in bounds:
        [generator] = ground.speller.number(sides(line.fact)[0]).generators
        if whole.degree(generator) != 1:
            raise GiveUp
        weight = ground.term(whole.coefficients(generator)[1] / whole.bottom)
        parts.append(gap(ground.need(Relation(">=", weight, ZERO))) * gap(line))
    loss = added(parts) if side == fact.left else -added(parts)
    return ground.by_form(fact, gap(ground.need(relaxed)) + loss)
