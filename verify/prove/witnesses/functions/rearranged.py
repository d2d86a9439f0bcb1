"""Doing the same to both sides: rounding them, squaring them, or taking their sines."""

from __future__ import annotations

from contextlib import suppress
from itertools import combinations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import names_in, sides
from verify.language.term_parts import applications, is_a, op_of
from verify.language.tree import ONE, ZERO, Fact, Property, Relation, children, number, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio, denominator, linear_parts
from verify.prove.witnesses.functions.law_steps import as_multiple, under_way
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap, plain

_MAX_SQUARINGS = 3
_COUNTS = ("factorial", "binomial", "sum", "prod")


def _generators(value: Ratio, ground: Ground, op: str) -> list[int]:
    return [g for g in value.generators if is_a(ground.atom(g), op)]


def by_rounding(fact: Fact, ground: Ground) -> Line | None:
    """An integer above -1 is not negative. Two floors of close numbers may need cases, on whether they agree."""
    if not compares_numbers(fact) or fact.op not in ("<=", ">=", "=="):
        return None
    value = ground.number(fact.left - fact.right)[0]
    unequal = (line.fact for line in ground.known if op_of(line.fact) == "!=")
    is_near = fact.op != "==" and any(names_in(other) == names_in(fact) for other in unequal)
    if not (is_near or _generators(value, ground, "floor")):
        return None
    if fact.op == "==":
        bounds = [ground.need(Relation(op, fact.left, fact.right), Tier.STANDARD) for op in ("<=", ">=")]
        return ground.step("evident", fact, *bounds)
    whole = ground.term((value if fact.op == ">=" else -value) * denominator(value))
    ground.need(Property(whole, "integer"), Tier.QUICK)
    with suppress(GiveUp):
        return as_multiple(fact, ground.theorem("integer-gap", a=whole, b=-ONE), ground)
    with under_way(ground, by_rounding):
        for first, second in combinations(map(ground.atom, _generators(value, ground, "floor")), 2):
            if shift := ground.number(children(first)[0] - children(second)[0])[0].constant:
                return ground.cases(Relation(">" if shift > 0 else "<", first, second), fact, in_case)
    return None


def by_quotient(fact: Fact, ground: Ground) -> Line | None:
    """A remainder is as claimed if the quotient that this leaves is an integer."""
    if not compares_numbers(fact) or fact.op != "==":
        return None
    floors = applications(sides(fact), "floor", under_binders=False)
    if len({*floors}) != 1:
        return None
    [x] = children(floors[0])
    is_counted = any(op_of(part) in _COUNTS and part.names for part in subterms(x))
    if ground.speller.number(x).bottom == 1 and not is_counted:
        return None  # cases on remainders settle it
    [generator] = ground.speller.number(floors[0]).generators
    if not (parts := linear_parts(ground.speller.number(fact.left - fact.right), generator)):
        return None
    with under_way(ground, by_quotient), ground.limited(work=ground.quest.work / 2):
        line = ground.theorem("floor-unique", x=x, n=ground.term(parts[1]))
        return ground.by_form(fact, plain(parts[0]) * gap(line))


def equal_squares(fact: Fact, ground: Ground) -> Line | None:
    """Two numbers of one sign are equal if their squares are."""
    if not compares_numbers(fact) or fact.op != "==":
        return None
    value = ground.number(fact.left - fact.right)[0].top
    waves = [g for op in ("sin", "cos") for g in _generators(value, ground, op)]
    fixed = [g for g in waves if ground.number(ground.atom(g) ** 2)[0].constant]  # but for their sign
    if not (roots := _generators(value, ground, "sqrt") + fixed):
        return None
    rational = value
    for root in roots:
        rational = rational.coefficients(root)[0] if rational else rational
    outermost = max(roots, key=lambda root: ground.atom(root).weight)
    with under_way(ground, equal_squares, _MAX_SQUARINGS):
        for rest in dict.fromkeys((rational, value.coefficients(outermost)[0])):
            with suppress(GiveUp):
                return as_multiple(fact, _by_squares(value - rest, -rest, ground), ground)
    return None


def _by_squares(first: Ratio, second: Ratio, ground: Ground) -> Line:
    if not ground.prove(Relation(">=", ground.term(first), ZERO), Tier.QUICK):
        first, second = -first, -second
    a, b = ground.term(first), ground.term(second)
    for side in (a, b):
        ground.need(Relation(">=", side, ZERO), Tier.STANDARD)
    ground.need(Relation("==", a**2, b**2), Tier.STANDARD)
    bounds = [ground.theorem("no-smaller-power", a=x, b=y, k=number(2)) for x, y in ((a, b), (b, a))]
    return ground.step("evident", Relation("==", a, b), *bounds)


def equal_angles(fact: Fact, ground: Ground) -> Line | None:
    """Within a right angle of 0, only 0 has the sine 0."""
    if not compares_numbers(fact) or fact.op != "==":
        return None
    value = ground.number(fact.left - fact.right)[0]
    if not _generators(value, ground, "asin"):
        return None
    with under_way(ground, equal_angles):
        angle = ground.term(value * denominator(value))
        return as_multiple(fact, ground.theorem("asin-unique", x=ZERO, y=angle), ground)
