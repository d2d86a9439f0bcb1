"""Sums whose terms lie above their tangents: where all the names are equal, or at the mean of the bases of powers."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress

from verify.kernel.derivatives import derivative
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import low_and_high, names_in, sides
from verify.language.shapes import linear_form
from verify.language.substitution import replace, substitute
from verify.language.term_parts import applications
from verify.language.tree import ONE, ZERO, Apply, Fact, Name, Relation, Term, apply, number, total
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.numbers.ranges import constant_range, zeros
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.functions.law_steps import holds, under_way
from verify.prove.witnesses.functions.surveying import Survey, is_elementary
from verify.prove.witnesses.functions.textbook import calls_in
from verify.prove.witnesses.logic.contradicting import is_plain
from verify.prove.witnesses.positivity.power_products import opened_logarithm
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, Form, added, gap, plain

_FEWEST = 3  # summands with functions in them; fewer are left to calculus
_MANY = 6  # summands of any kind: too many to clear their denominators
_SHARE = 0.6  # of the work that is left
_WORK = 500  # on the tangents of powers


def by_tangent_planes(fact: Fact, ground: Ground) -> Line | None:
    """For a sum of functions of different names. Lagrange's multiple of a given equation is taken away."""
    if (
        ground.quest.depth > 1
        or not compares_numbers(fact)
        or fact.op in ("==", "!=")
        or not is_elementary(fact)
    ):
        return None
    low, high = low_and_high(fact)
    names, summands = names_in(fact), _by_names(high - low)
    equations = [line for line in ground.known if is_equation(line) and names_in(line.fact) == names]
    curved = [part for part in summands.values() if part.names and calls_in(part)]
    if len(curved) < _FEWEST and not (equations and len(summands) >= _MANY):
        return None
    with ground.limited(work=ground.quest.work * _SHARE):
        # An equation would be solved for one name, and bring the others into its summand.
        free = ground.afresh(line for line in ground.known if line not in equations)
        centre, multiple = dict.fromkeys(names, ONE), NOTHING
        if equations:
            free.learn(*_ranges(fact, ground))
            centre = dict.fromkeys(names, _on_diagonal(equations[0].fact, free))
            constraint, zero = _separated(equations[0], free)
            rate = _slope(high - low, min(names), centre) / _slope(constraint, min(names), centre)
            multiplier = free.simplified(rate)[0]
            multiple = plain(multiplier) * zero
            for key, part in _by_names(constraint).items():
                summands[key] = summands.get(key, ZERO) - multiplier * part
        bounds = [Relation(">=", part, _tangent(part, centre, free)) for part in summands.values()]
        rest = Relation(fact.op.replace("<", ">"), total(bound.right for bound in bounds), ZERO)
        if not all(map(Survey(fact, free).allows, [*bounds, rest])):
            return None
        form = added(gap(free.having().need(bound)) for bound in [rest, *bounds]) + multiple
        return ground.by_form(fact, form if ">" in fact.op else -form)


def _by_names(term: Term) -> dict[frozenset[str], Term]:
    groups = defaultdict(list)
    for part, amount in linear_form(term).items():
        groups[part.names].append(part if amount == 1 else number(amount) * part)
    return {names: total(parts) for names, parts in groups.items()}


def _ranges(fact: Relation, ground: Ground) -> list[Line]:
    """The constant bounds on each name, some of which follow from the equation."""
    with Survey(fact, ground).paid() as context:
        ends = {Name(name): constant_range(context, name) for name in sorted(names_in(fact))}
    lines = (
        ground.prove(Relation(op, name, end), Tier.QUICK)
        or ground.prove(Relation(f"{op}=", name, end), Tier.QUICK)
        for name, pair in ends.items()
        for op, end in zip("><", pair, strict=True)
        if end is not None
    )
    return [line for line in lines if line]


def _on_diagonal(equation: Fact, ground: Ground) -> Term:
    (left, right), name = sides(equation), min(names_in(equation))
    diagonal = substitute(left - right, dict.fromkeys(names_in(equation), Name(name)))
    with Survey(equation, ground).paid() as context:
        if not (found := zeros(context, context.ratio(diagonal), name)):
            raise GiveUp
        return max(found, key=lambda zero: max(context.sign(zero)))


def _separated(equation: Line, ground: Ground) -> tuple[Term, Form]:
    """A sum of functions of one name each that is 0, and its form. Of a product, logarithms are taken."""
    left, right = sides(equation.fact)
    if all(len(names) <= 1 for names in _by_names(left - right)):
        return left - right, gap(equation)
    (first, of_first), (second, of_second) = opened_logarithm(left, ground), opened_logarithm(right, ground)
    same = ground.equals(Relation("==", apply("log", left), apply("log", right)), equation)
    return first - second, gap(same) - of_first + of_second


def _slope(function: Term, name: str, centre: dict[str, Term]) -> Term:
    if (slope := derivative(function, name)) is None:
        raise GiveUp
    return substitute(slope, centre)


def _tangent(function: Term, centre: dict[str, Term], ground: Ground) -> Term:
    rises = (_slope(function, name, centre) * (Name(name) - centre[name]) for name in sorted(function.names))
    return ground.having().simplified(total([substitute(function, centre), *rises]))[0]


def by_tangent_at_mean(fact: Fact, ground: Ground) -> Line | None:
    """Jensen's inequality for x^p, with any weights: the power of the mean stands alone on its side."""
    if not (compares_numbers(fact) and fact.op in ("<=", ">=") and is_plain(fact)):
        return None
    low, high = low_and_high(fact)
    for theorem, lone, others in (("bernoulli", low, high), ("bernoulli-concave", high, low)):
        for mean in _powers(lone):
            powers = [power for power in _powers(others) if power.args[1] == mean.args[1]]
            if len(powers) > 1:
                with (
                    suppress(GiveUp),
                    under_way(ground, by_tangent_at_mean),
                    ground.limited(Tier.STANDARD, _WORK),
                ):
                    tangents = [_tangent_of_power(theorem, power, mean, ground) for power in powers]
                    return _by_bounds(fact, others, tangents, ground)
    return None


def _powers(term: Term) -> list[Apply]:
    return [power for power in applications([term], "^") if all(arg.names for arg in power.args)]


def _tangent_of_power(theorem: str, power: Apply, mean: Apply, ground: Ground) -> Line:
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
