"""Sums of products of sines and cosines, as sums of single cosines, which Lagrange's identity closes."""

from __future__ import annotations

from contextlib import suppress
from itertools import product

from verify.kernel.premises import Line
from verify.kernel.sum_steps import fold
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import shape, tidy
from verify.language.term_parts import applications, times
from verify.language.tree import ONE, PI, ZERO, Apply, Binder, Fact, Name, Relation, Term, apply
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.entries.working_out import swapped
from verify.prove.witnesses.functions.angle_laws import by_addition_theorems
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spelling import signed_sum

_WORK = 1_500
_MAX_WAVES = 32


def by_lagrange(whole: Binder, body: Term, index: Name, ground: Ground) -> Line | Relation | None:
    """`body` is its term at the index. A relation is a split on whether a frequency is 0."""
    if not any(index.name in part.names for part in applications([body], "sin", "cos")):
        return None
    amplitudes = _amplitudes(body, index, ground)
    if split := next(filter(None, (_doubt(slope, ground) for slope, _ in amplitudes)), None):
        return split
    (low, high), lines, parts = whole.args, [], []
    with ground.limited(work=_WORK):
        for (slope, phase), amplitude in amplitudes.items():
            x, b = ground.term(slope), ground.term(phase)
            if slope:
                lines.append(ground.theorem("lagrange-cosines", x=x, b=b, m=low, n=high))
            single = sides(lines[-1].fact)[0] if slope else fold("sum", apply("cos", b), index, low, high)
            parts.append(times(ground.term(amplitude), single))
        combination = signed_sum(parts)
        fact = Relation("==", whole, combination)
        line = ground.step("linearity", fact, by=by_identity, names=[index.name], low=low, high=high)
    return ground.equals(Relation("==", whole, swapped(combination, lines)), line, *lines)


def by_identity(fact: Fact, ground: Ground) -> Line | None:
    """An equation with sines in it is expanded at once, before any search for their signs."""
    left, right = sides(fact)
    if not shape(left) and applications((left, right), "sin", "cos"):
        with suppress(GiveUp):
            if line := ground.same(left, right) or by_addition_theorems(fact, ground):
                return line
    return ground.prove(fact)


def _waves(term: Term, index: Name) -> list[tuple[Term, Term]]:
    """A polynomial in sines and cosines as a sum of amplitude*cos(angle)."""
    match term:
        case _ if index.name not in term.names:
            return [(term, ZERO)]
        case Apply("cos" | "sin" as op, (angle,)):
            return [(ONE, angle if op == "cos" else angle - PI / 2)]
        case Apply("+" | "-" as op, (left, right)):
            return _waves(left, index) + _waves(right if op == "+" else -right, index)
        case Apply("neg", (inner,)):
            return [(-amplitude, angle) for amplitude, angle in _waves(inner, index)]
        case Apply("/", (top, bottom)) if index.name not in bottom.names:
            return [(amplitude / bottom, angle) for amplitude, angle in _waves(top, index)]
        case Apply("^", (base, exponent)) if rational_value(exponent) in (2, 3, 4):
            return _waves(base * (base if exponent == tidy(ONE + 1) else base ** tidy(exponent - 1)), index)
        case Apply("*", (left, right)):
            pairs = list(product(_waves(left, index), _waves(right, index)))
            if len(pairs) <= _MAX_WAVES:
                return [wave for first, second in pairs for wave in _multiplied(*first, *second)]
    raise GiveUp


def _multiplied(a: Term, x: Term, b: Term, y: Term) -> list[tuple[Term, Term]]:
    return [(a * b, x + y)] if ZERO in (x, y) else [(a * b / 2, x + y), (a * b / 2, x - y)]


def _amplitudes(body: Term, index: Name, ground: Ground) -> dict[tuple[Ratio, Ratio], Ratio]:
    """Of cos(slope*index + phase), by slope and phase."""
    found: dict[tuple[Ratio, Ratio], Ratio] = {}
    [generator] = ground.speller.number(index).generators
    for amplitude, angle in _waves(body, index):
        value = ground.speller.number(angle)
        phase, next_one = (value.rewritten(generator, 1, Ratio.of(point)) for point in (0, 1))
        slope = next_one - phase
        if value != phase + slope * Ratio.generator(generator) or index.name in ground.term(next_one).names:
            raise GiveUp
        key = ground.rewriter.number(slope)[0], phase
        found[key] = ground.speller.number(amplitude) + found.get(key, 0)
    return found


def _doubt(slope: Ratio, ground: Ground) -> Relation | None:
    region = Region(ground)
    for factor, _ in slope.factors[1] if slope else ():
        term = ground.term(factor)
        if region.is_linear(term) and not any(region.holds(op, term, ZERO) for op in ("<", ">")):
            return Relation("==" if not region.holds("!=", term, ZERO) else ">", term, ZERO)
    return None
