"""Sums of products of sines and cosines, as sums of single cosines, which Lagrange's identity closes."""

from __future__ import annotations

from contextlib import suppress
from functools import reduce

from verify.kernel.premises import Line
from verify.kernel.sum_steps import fold
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import ONE, ZERO, Binder, Fact, Name, Relation, Term, apply, subterms
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.proof import GiveUp
from verify.prove.sums.finite_sums import waves
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.entries.sum_proposals import plus
from verify.prove.witnesses.entries.working_out import swapped
from verify.prove.witnesses.functions.angle_laws import by_addition_theorems
from verify.prove.witnesses.proving import Ground

_WORK = 1_500


def by_lagrange(whole: Binder, body: Term, index: Name, ground: Ground) -> Line | Relation | None:
    """`body` is its term at the index. A relation is a split on whether a frequency is 0."""
    trigonometric = [part for part in subterms(body) if getattr(part, "op", "") in ("sin", "cos")]
    if not any(index.name in part.names for part in trigonometric):
        return None
    try:
        amplitudes = _amplitudes(body, index, ground)
    except GiveUp:
        return None
    if len(amplitudes) < 2:
        return None  # one wave telescopes
    if split := next(filter(None, (_doubt(slope, ground) for slope, _ in amplitudes)), None):
        return split
    (low, high), lines, parts = whole.args, [], []
    with ground.limited(work=_WORK):
        for (slope, phase), amplitude in amplitudes.items():
            x, b = ground.term(slope), ground.term(phase)
            if slope:
                lines.append(ground.theorem("lagrange-cosines", x=x, b=b, m=low, n=high))
            single = sides(lines[-1].fact)[0] if slope else fold("sum", apply("cos", b), index, low, high)
            parts.append(single if ground.term(amplitude) == ONE else ground.term(amplitude) * single)
        combination = reduce(plus, parts)
        line = ground.step(
            "linearity",
            Relation("==", whole, combination),
            by=by_identity,
            names=[index.name],
            low=low,
            high=high,
        )
    return ground.equals(Relation("==", whole, swapped(combination, lines)), line, *lines)


def by_identity(fact: Fact, ground: Ground) -> Line | None:
    """An equation with sines in it is expanded at once, before any search for their signs."""
    left, right = sides(fact)
    if not shape(left) and any(getattr(part, "op", "") in ("sin", "cos") for part in subterms(left, right)):
        with suppress(GiveUp):
            if line := ground.same(left, right) or by_addition_theorems(fact, ground):
                return line
    return ground.prove(fact)


def _amplitudes(body: Term, index: Name, ground: Ground) -> dict[tuple[Ratio, Ratio], Ratio]:
    """Of cos(slope*index + phase), by slope and phase."""
    found: dict[tuple[Ratio, Ratio], Ratio] = {}
    [generator] = ground.speller.number(index).generators
    for amplitude, angle in waves(body, index):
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
