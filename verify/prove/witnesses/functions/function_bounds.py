"""The signs and ranges of functions."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.input_limits import rational_value
from verify.language.tree import ONE, PI, ZERO, Apply, Relation, Term
from verify.prove.context import Tier
from verify.prove.witnesses.functions.law_steps import applicable, holds
from verify.prove.witnesses.proving import Ground


def of_function(atom: Term, ground: Ground) -> Iterator[Line]:
    if atom == PI:
        yield from ground.theorems("pi-digits")
    elif isinstance(atom, Apply):
        yield from filter(None, _bounds(atom, ground))


def _bounds(atom: Apply, ground: Ground) -> Iterator[Line | None]:
    match atom.op, atom.args:
        case "sqrt", [x]:
            for level in (ZERO, ONE):
                yield from _of_root(atom, x, level, ground)
        case "^", [x, a]:
            yield from _of_power(atom, x, a, ground)
        case "exp", [x]:
            yield compared(ground, "exp-increasing", x, ZERO)
        case "log", [x]:
            yield compared(ground, "log-increasing", x, ONE)
        case "sin" | "cos" as op, [x]:
            yield from ground.theorems(f"{op}-range", x=x)
            names = f"{op}-positive", f"{op}-nonnegative"
            yield applicable(ground, *names, x=-x if op == "sin" and holds(ground, x, "<=") else x)
        case "asin", [x]:
            yield from ground.theorems("asin-range", x=x)
        case "atan", [x]:
            yield from ground.theorems("atan-definition", x=x)[::2]
        case "floor", [x]:
            yield from ground.theorems("floor-bounds", x=x)
        case "factorial", [x]:
            yield applicable(ground, "factorial-natural", n=x) or applicable(
                ground, "factorial-positive", x=x
            )


def compared(ground: Ground, name: str, first: Term, second: Term, **others: Term) -> Line | None:
    """A theorem on an increasing function, for two arguments in whichever order they are known to be."""
    for x, y in ((second, first), (first, second)):
        if holds(ground, x, "<=", y):
            return applicable(ground, f"{name}-strict", name, x=x, y=y, **others)
    return None


def _of_root(root: Term, x: Term, level: Term, ground: Ground) -> Iterator[Line | None]:
    if holds(ground, x, ">=", level):
        yield applicable(ground, "squares-strict", *["squares"] * (level != ZERO), link=1, x=level, y=root)
    elif level != ZERO and holds(ground, x, "<=", level):
        yield applicable(ground, "squares-strict", "squares", link=1, x=root, y=level)


def _of_power(power: Term, x: Term, a: Term, ground: Ground) -> Iterator[Line | None]:
    if rational_value(x) == -1:
        yield from ground.theorems("power-of-minus-one", a=a)[:2]
    for op in (">", ">="):
        if base := ground.prove(Relation(op, x, ZERO), Tier.QUICK):
            yield ground.step("evident", Relation(op, power, ZERO), base)
            yield compared(ground, "larger-base", x, ONE, a=a)
            return
    yield applicable(ground, "power-nonzero", x=x, a=a)
