"""The signs and ranges of functions."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.input_limits import rational_value
from verify.language.term_parts import is_a
from verify.language.tree import ONE, PI, ZERO, Apply, Relation, Term, number
from verify.prove.effort import Tier
from verify.prove.fast.probes import is_elementary
from verify.prove.ratios import denominator
from verify.prove.witnesses.functions.enclosing import bounds_of_constant
from verify.prove.witnesses.functions.law_steps import applicable, holds, side_ground, spelled
from verify.prove.witnesses.proving import Ground

_BOUNDED = ("sqrt", "^", "exp", "log", "sin", "cos", "asin", "atan", "floor", "factorial")


def of_function(atom: Term, ground: Ground) -> Iterator[Line]:
    if atom == PI:
        yield from ground.theorems("pi-digits")
    elif not atom.names and is_elementary(atom):
        yield from bounds_of_constant(atom, ground)
    elif is_a(atom, *_BOUNDED):
        yield from filter(None, _bounds(atom, ground if atom.op == "asin" else side_ground(ground, atom)))


def _bounds(atom: Apply, ground: Ground) -> Iterator[Line | None]:
    match atom.op, atom.args:
        case "sqrt", [x]:
            yield from _of_root(atom, x, ground)
        case "^", [x, a]:
            yield from _of_power(atom, x, a, ground)
        case "exp", [x]:
            yield compared(ground, "exp-increasing", x, ZERO)
        case "log", [x]:
            yield compared(ground, "log-increasing", x, ONE)
        case "sin" | "cos" as op, [x]:
            yield from ground.theorems(f"{op}-range", x=x)
            yield _sign_of_wave(op, x, ground) or (_sign_of_wave(op, -x, ground) if op == "sin" else None)
        case "asin", [x]:
            yield from ground.theorems("asin-range", x=x)
        case "atan", [x]:
            yield from ground.theorems("atan-definition", x=x)[::2]
        case "floor", [x]:
            yield from ground.theorems("floor-bounds", x=x)
            yield from _of_floor(atom, x, ground)
        case "factorial", [x]:
            natural = applicable(ground, "factorial-natural", n=x)
            yield natural or applicable(ground, "factorial-positive", x=x)


def compared(ground: Ground, name: str, first: Term, second: Term, **others: Term) -> Line | None:
    """A theorem on an increasing function, for two arguments in whichever order they are known to be."""
    for x, y in ((second, first), (first, second)):
        if holds(ground, x, "<=", y):
            return applicable(ground, f"{name}-strict", name, x=x, y=y, **others)
    return None


def _sign_of_wave(op: str, x: Term, ground: Ground) -> Line | None:
    """A question costs most where it fails, so the weaker one comes first."""
    weak = applicable(ground, f"{op}-nonnegative", x=x)
    return weak and (applicable(ground, f"{op}-positive", x=x) or weak)


def _of_root(root: Term, x: Term, ground: Ground) -> Iterator[Line | None]:
    """It is on the same side of 0, and of 1, as the radicand."""
    two = number(2)
    if holds(ground, x, ">", ZERO):
        yield applicable(ground, "larger-power", a=root, b=ZERO, k=two)
    for a, b, op in ((root, ONE, ">="), (ONE, root, "<=")):
        if holds(ground, x, op, ONE):
            yield applicable(ground, "larger-power", "no-smaller-power", a=a, b=b, k=two)


def _of_floor(floor: Term, x: Term, ground: Ground) -> Iterator[Line | None]:
    """What its bounds say once they are rounded."""
    if holds(ground, x, ">="):
        yield applicable(ground, "integer-gap", a=floor, b=-ONE)
    elif holds(ground, x, "<"):
        yield applicable(ground, "integer-gap", a=ZERO, b=floor)
    value = spelled(ground, x)
    if (scale := denominator(value)) > 1:
        yield applicable(ground, "integer-gap", a=scale * (floor + 1), b=ground.term(value * scale))


def _of_power(power: Term, x: Term, a: Term, ground: Ground) -> Iterator[Line | None]:
    if rational_value(x) == -1:
        yield from ground.theorems("power-of-minus-one", a=a)[:2]
    for op in (">", ">="):
        if base := ground.prove(Relation(op, x, ZERO), Tier.QUICK):
            yield ground.step("evident", Relation(op, power, ZERO), base)
            yield compared(ground, "larger-base", x, ONE, a=a)
            return
    yield applicable(ground, "power-nonzero", x=x, a=a)
