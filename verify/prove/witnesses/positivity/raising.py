"""Raising both sides to a power, where that leaves fewer roots."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from math import lcm

from verify.kernel.premises import Line
from verify.language.tree import ZERO, Fact, Relation, number
from verify.prove.context import Tier
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.proof import GiveUp
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.positivity.systems import System, is_root
from verify.prove.witnesses.proving import Ground

_MAX_POWER = 6
_TRIES = 2


def by_raising(system: System) -> Line | None:
    ground, rules = system.ground, system.ground.rewriter.number_rules
    roots = {g: rules[g].degree for g in system.core.generators if is_root(g, ground)}

    def count(value: Ratio) -> int:
        """The distinct products of roots in it."""
        return len({tuple(g for g in powers if g in roots) for _, powers in value.monomials()} - {()})

    splits = [split for split in _splits(system, roots) if split[0] <= _MAX_POWER]
    left = {(k, a, b): count(ground.rewriter.number(a**k - b**k)[0]) for k, a, b in splits}

    def rank(split: tuple[int, Ratio, Ratio]) -> tuple[int, int]:
        return left[split], sum(-1 in ground.sign(side).signs for side in split[1:])

    for split in sorted(left, key=rank)[:_TRIES]:
        if left[split] < count(system.core):
            with suppress(GiveUp):
                return _raised(system, *split)
    return None


def _splits(system: System, roots: dict[int, int]) -> Iterator[tuple[int, Ratio, Ratio]]:
    """A power, and the core as a difference: with one root on a side of its own, or by the signs of its terms."""
    core = system.core
    for generator, degree in roots.items():
        without = core.coefficients(generator)[0]
        signs = system.ground.sign(core - without).signs
        if 1 in signs:
            yield degree, core - without, -without
        if -1 in signs:
            yield degree, without, without - core
    if roots:
        above = sum((piece * amount for amount, piece in core.summands() if amount > 0), Ratio.of(0))
        yield lcm(*roots.values()), above, above - core


def _raised(system: System, power: int, larger: Ratio, smaller: Ratio) -> Line:
    """Where the smaller side is negative there is nothing to show."""
    ground = system.ground
    a, b = ground.term(larger), ground.term(smaller)
    goal = Relation(">" if system.is_strict else ">=", a, b)
    name = "larger-power" if system.is_strict else "no-smaller-power"
    ground.need(Relation(">=", a, ZERO))

    def in_either(fact: Fact, inner: Ground) -> Line | None:
        if inner.lookup(Relation(">=", b, ZERO)):
            return inner.theorem(name, a=a, b=b, k=number(power))
        return in_case(fact, inner.having(ground.need(Relation(">=", a, ZERO))))

    if ground.prove(Relation(">=", b, ZERO), Tier.QUICK) or ground.prove(
        Relation(goal.op, a**power, b**power)
    ):
        return system.from_core(ground.theorem(name, a=a, b=b, k=number(power)))
    return system.from_core(ground.cases(Relation(">=", b, ZERO), goal, in_either))
