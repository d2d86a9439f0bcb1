"""Where calculus may start: at which point, in which variable, from which two sides, after which cut."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations

from flint import ctx

from verify.language.fact_terms import map_sides, sides, sides_of
from verify.language.substitution import substitute
from verify.language.tree import ONE, PI, ZERO, Name, Relation, Term, number
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.calculus import Curve
from verify.prove.fast.numbers.goals import TRANSCENDENTAL, Goal, attempt
from verify.prove.fast.numbers.normal.intervals import Ball, ball, enclose
from verify.prove.fast.numbers.ranges import zeros
from verify.prove.ratios import Ratio
from verify.prove.witnesses.functions.surveying import whole_goal

Change = tuple[str, Term, Term]  # a name, what the new variable stands for, and the name in terms of that
_MAX_NAMES = 4
_STEPS = [Fraction(2) ** power * third for power in range(-12, 24) for third in (1, Fraction(3, 2))]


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


def versions(goal: Goal) -> Iterator[tuple[Term | None, Goal]]:
    """The goal itself, and the goal in a new variable, with the term that this stands for."""
    known = sides_of(goal.context.facts)
    new = goal.context.fresh("t", *sides(goal.fact), *known)
    can_change = goal.has(*TRANSCENDENTAL) and len(goal.names) <= _MAX_NAMES
    if can_change:
        yield from _changed(goal, new, _simpler_variables(goal, new))
    yield None, goal
    if can_change and len(goal.names) == 1 and 0 not in goal.context.sign(variable := Name(goal.names[0])):
        # A bound that is attained only at infinity is attained where the reciprocal is 0.
        yield from _changed(goal, new, [(variable.name, 1 / variable, 1 / new)])


def _changed(goal: Goal, new: Name, changes: Iterable[Change]) -> Iterator[tuple[Term, Goal]]:
    """By the first change that can be undone, and that leaves one name, or fewer than before."""
    context = goal.context
    for name, meaning, value in changes:
        if not attempt(context, "==", substitute(value, {new.name: meaning}), Name(name)):
            continue
        put = partial(substitute, values={name: value})
        signs = [Relation(op, new, ZERO) for op in (">", "<", ">=") if attempt(context, op, meaning)][:1]
        facts = [
            map_sides(fact, put)
            for fact in context.facts
            if isinstance(fact, Relation) or name not in fact.term.names
        ]
        context.search.spend(5)
        inner = Context(context.search, ()).assume(*signs, *facts, defined=map(put, sides(goal.fact)))
        changed = whole_goal(map_sides(goal.fact, put), inner)
        if changed and len(changed.names) < max(2, len(goal.names)):
            yield meaning, changed
            return


def _simpler_variables(goal: Goal, new: Name) -> Iterator[Change]:
    """The one argument of all the functions, or the quotient of two names."""
    algebra = goal.context.algebra
    arguments = {a.args[0] for a in goal.atoms.values() if a.op in TRANSCENDENTAL and a.term.names}
    for argument in arguments if len(arguments) == 1 else ():
        if argument.bottom.generators or len(goal.term(argument).names) > 1:
            for index in argument.generators:
                name = algebra.atoms[index].term
                if isinstance(name, Name) and max(argument.degree(index), argument.bottom.degree(index)) == 1:
                    rest, slope = (argument.top - argument.bottom * algebra.ratio(new)).coefficients(index)
                    yield name.name, goal.term(argument), algebra.term(-rest / slope)
    for above, below in combinations(map(Name, goal.names), 2):
        if goal.has("log") and 0 not in goal.context.sign(below):
            yield above.name, above / below, new * below


def sides_for_logarithms(goal: Goal) -> Iterator[tuple[Term, Term]]:
    """The core as larger - smaller, with an exponential on one side alone, where logarithms are simpler."""
    exponentials = {i: atom for i, atom in goal.atoms.items() if atom.op == "exp" and atom.term.names}
    for index, atom in reversed(exponentials.items()):
        without, *between, _ = goal.core.coefficients(index)
        within, [argument] = goal.core - without, atom.args
        sums = [f for side in (within, without) for f, _ in side.factors[1] if len(f.num) > 1]
        if any(between) or any(exponentials.keys() & f.generators for f in sums):
            continue  # a logarithm of a sum of exponentials is no simpler
        is_power = any(goal.context.algebra.atoms[i].op == "log" for i in atom.depends)
        is_linear = len(goal.names) == 1 and argument.bottom == 1 and argument.num.total_degree() == 1
        if (is_linear or goal.has("sin", "cos")) and not is_power:
            continue  # derivatives deal with a plain exp(x) directly
        seen = probes.seen_signs(goal.context, goal.term(within))
        if -1 not in seen:
            yield goal.term(within), goal.term(-without)
        elif 1 not in seen:
            yield goal.term(without), goal.term(-within)


def sum_of_logarithms(goal: Goal) -> Ratio | None:
    """A positive multiple of the core in which each logarithm has a whole coefficient."""
    logs = [index for index, atom in goal.atoms.items() if atom.op == "log"]
    weights = [goal.core.coefficients(index)[1:] for index in logs]
    amounts = [weight[0].constant for weight in weights if len(weight) == 1 and weight[0].constant]
    if not goal.has("log") or len(amounts) < len(logs) or not logs:
        return None
    scaled = goal.core / min(map(abs, amounts))
    return scaled * math.lcm(*((amount / min(map(abs, amounts))).denominator for amount in amounts))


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
                    if attempt(tail, goal.op, goal.term(goal.core)):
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
