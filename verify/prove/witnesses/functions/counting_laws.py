"""Floors, factorials and binomial coefficients."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from math import floor

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.tree import ZERO, Apply, Property, Relation, Term, apply, children, number
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.numbers.normal.intervals import constant_bounds
from verify.prove.ratios import Ratio
from verify.prove.witnesses.functions.law_steps import (
    MAX_MULTIPLE,
    applicable,
    atoms_of,
    holds,
    spelled,
    turned,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import constant, gap


def of_ceiling(atom: Apply, ground: Ground) -> Line:
    return ground.theorem("ceil-definition", x=atom.args[0])


def of_floor(atom: Apply, ground: Ground) -> Line | None:
    [x] = atom.args
    value, whole = spelled(ground, x), Ratio.of(0)
    for amount, piece in value.summands():
        if piece == 1:
            whole += floor(amount)
        elif ground.prove(Property(ground.term(piece * amount), "integer"), Tier.QUICK):
            whole += piece * amount
    if whole:
        return ground.theorem("floor-shift", x=ground.term(value - whole), n=ground.term(whole))
    ends = None if x.names else constant_bounds(x, 1024)
    low = floor(ends[1]) if ends else 0
    return applicable(ground, "floor-unique", x=x, n=number(low))


def of_factorial(atom: Apply, ground: Ground) -> Line | None:
    """Down to the lowest factorial that is a few steps away."""
    [x] = atom.args
    value = spelled(ground, x)
    plain = apply("factorial", ground.term(value))
    if (exact := rational_value(plain)) is not None:
        return ground.step("evident", Relation("==", plain, number(exact)))
    if (half := value.constant) is not None and half.denominator == 2 and 0 < half + 1 < MAX_MULTIPLE:
        if half < 0:
            return _by_duplication(ZERO, ground)
        return ground.theorem("factorial-step", x=number(half - 1))
    for other in atoms_of(ground, "factorial"):
        steps = (value - spelled(ground, other.args[0])).constant
        if steps in range(1, MAX_MULTIPLE) and holds(ground, other.args[0], ">", number(-1)):
            return applicable(ground, "factorial-step", x=ground.term(value - 1))
    for other in atoms_of(ground, "factorial"):
        # Beside factorial(2*y), one of factorial(y) and factorial(y - 1/2) determines the other.
        y = spelled(ground, other.args[0]) / 2
        if y.constant is None and (value - y).constant == Fraction(-1, 2):
            return _by_duplication(ground.term(y), ground)
    return None


def _by_duplication(x: Term, ground: Ground) -> Line:
    law = ground.theorem("gamma-duplication", x=x)
    (known, wanted), value = children(sides(law.fact)[0]), sides(law.fact)[1]
    undone = ground.step("identity", Relation("==", wanted, known * wanted / known), ground.nonzero(known))
    return ground.equals(Relation("==", wanted, value / known), undone, law)


def of_gamma(atom: Apply, ground: Ground) -> Line | None:
    """Over to its mirror image, if that has been met. Else a factorial, or up to another value."""
    [x] = atom.args
    value = spelled(ground, x)
    others = [spelled(ground, other.args[0]) for other in atoms_of(ground, "gamma")]
    if value.constant is None and value.lead > 0 and 1 - value in others:
        with suppress(GiveUp), ground.limited(Tier.STANDARD):
            return ground.theorem("gamma-step", 1, x=x)
    if line := applicable(ground, "gamma-factorial", x=x):
        return line
    is_below_another = any((other - value).constant in range(1, MAX_MULTIPLE) for other in others)
    if is_below_another or -MAX_MULTIPLE < (value.constant or 0) < 0:
        return turned(ground, ground.theorem("gamma-step", x=x))
    return None


def of_binomial(atom: Apply, ground: Ground) -> Line | None:
    x, k = atom.args
    count = spelled(ground, k).constant or 0
    if holds(ground, k, "<=", ZERO):
        return applicable(ground, "binomial-start", x=x, k=k)
    is_natural = (top := spelled(ground, x).constant) is not None and top.denominator == 1 and top >= 0
    if count in range(1, MAX_MULTIPLE) and not is_natural:
        step = ground.theorem("binomial-step", x=x, k=number(count - 1))
        earlier = (x - number(count - 1)) * apply("binomial", x, count - 1) / number(count)
        return ground.by_form(
            Relation("==", apply("binomial", x, count), earlier), gap(step) / constant(count)
        )
    inside = applicable(ground, "binomial-factorials", x=x, k=k)
    return inside or applicable(ground, "binomial-outside", n=x, k=k)
