"""Cases: on the sign of a factor, on whether a bound is reached, on the order of the names, between integers."""

from __future__ import annotations

from itertools import combinations
from math import floor

from verify.kernel.premises import Line
from verify.language.fact_terms import names_in
from verify.language.tree import ZERO, Fact, Name, Relation, number
from verify.prove.context import Tier
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.positivity.systems import System
from verify.prove.witnesses.proving import Ground

_MAX_ORDERED = 4


def by_sign_of_factor(system: System) -> Line | None:
    """Where the factor is 0 the goal is plain, and elsewhere the factor drops out."""
    odd = [factor for factor, power in system.core.factors[1] if power % 2]
    if len(odd) < 2:
        return None
    return _three_ways(system.fact, Relation(">", system.ground.term(odd[0]), ZERO), system.ground)


def by_reaching_a_bound(system: System) -> Line | None:
    """What is only known not to be negative cannot serve as a multiplier, until 0 is set apart."""
    weak = [known.polynomial for known in system.facts if not known.form.is_strict]
    for ratio in map(system.lifted, weak):
        if len(ratio.num) == 1:
            return _three_ways(system.fact, Relation(">", system.ground.term(ratio), ZERO), system.ground)
    return None


def _three_ways(fact: Fact, positive: Relation, ground: Ground) -> Line:
    def in_two(goal: Fact, inner: Ground) -> Line | None:
        if inner.lookup(positive):
            return in_case(goal, inner)
        if zero := inner.prove(Relation("==", positive.left, ZERO), Tier.QUICK):
            return in_case(goal, inner.having(zero))
        return inner.cases(Relation("==", positive.left, ZERO), goal, in_case)

    return ground.cases(positive, fact, in_two)


def by_ordering(system: System) -> Line | None:
    """In each order, the differences of neighbours are facts to multiply."""
    matrices = system.ground.quest.setting.text.matrices
    names = [Name(name) for name in sorted(names_in(system.fact)) if name not in matrices]

    def ordered(fact: Fact, inner: Ground) -> Line | None:
        for x, y in combinations(names, 2):
            if not any(inner.prove(Relation(op, x, y), Tier.QUICK) for op in ("<=", ">=")):
                return inner.prove(fact, Tier.QUICK) or inner.cases(Relation("<=", x, y), fact, ordered)
        return in_case(fact, inner)

    return ordered(system.fact, system.ground) if 2 <= len(names) <= _MAX_ORDERED else None


def between_integers(system: System, point: list[float], integers: list[int]) -> Line | None:
    """The goal fails at `point`, where an integer has a value that it cannot have."""
    place = max(integers, key=lambda place: abs(point[place] - round(point[place])))
    if point[place] == round(point[place]):
        return None
    split = Relation("<=", system.ground.atom(system.generators[place]), number(floor(point[place])))
    return system.ground.cases(split, system.fact, in_case)
