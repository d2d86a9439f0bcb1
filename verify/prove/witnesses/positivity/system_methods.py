"""The classical moves on a polynomial inequality: cases, completing the square, raising to a power, AM-GM."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from math import floor, lcm

from verify.kernel.evident import SIGNS
from verify.kernel.normal_form import MAX_POWER
from verify.kernel.premises import Line
from verify.kernel.theorems import RULES
from verify.language.fact_terms import names_in
from verify.language.tree import ZERO, Fact, Name, Relation, Term, number
from verify.prove.effort import GiveUp, Tier
from verify.prove.multipliers.means import Powers, means_of
from verify.prove.ratios import Ratio, content, fraction
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.positivity.systems import System, is_root, unsigned_part
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, Form, constant, plain

_MAX_ORDERED = 4
_MAX_TERMS = 60  # in which a square is completed
_HIGHEST_RAISING = 6
_TRIES = 2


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


def completed(core: Ratio, ground: Ground, strictly: bool) -> Form | None:
    """a*x^2 + b*x + c is a*(x + b/(2*a))^2 + c - b^2/(4*a), for the simplest a that is positive."""
    if len(core.num) > _MAX_TERMS:
        return None
    quadratics = [(g, core.coefficients(g)) for g in core.generators if core.degree(g) == 2]
    for generator, (c, b, a) in sorted(quadratics, key=lambda pair: len(pair[1][2].generators)):
        if b and (lead := ground.sign(a)).signs == SIGNS[">"]:
            ground.spend(0.2)
            square = lead * plain(Ratio.generator(generator) + b / a / 2) ** 2
            inner, rest = unsigned_part(c - b * b / a / 4, ground, strictly)
            if inner.constant is not None:
                return square + rest * plain(inner) if inner.constant >= strictly else None
            return (form := completed(inner, ground, strictly)) and square + rest * form
    return None


def by_raising(system: System) -> Line | None:
    """Both sides to a power, where that leaves fewer roots."""
    ground, rules = system.ground, system.ground.rewriter.number_rules
    roots = {g: rules[g].degree for g in system.core.generators if is_root(g, ground)}

    def count(value: Ratio) -> int:
        """The distinct products of roots in it."""
        return len({tuple(g for g in powers if g in roots) for _, powers in value.monomials()} - {()})

    splits = [split for split in _splits(system, roots) if split[0] <= _HIGHEST_RAISING]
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


def by_means(system: System) -> Line | None:
    """Each of the means is an instance of the theorem for so many numbers."""
    ground = system.ground
    polynomial = {tuple(map(int, powers[:-1])): fraction(value) for powers, value in system.goal.terms()}
    nonnegative = [-1 not in ground.sign(Ratio.generator(g)).signs for g in system.generators]
    if not (means := means_of(polynomial, nonnegative, ground.spend)):
        return None

    def monomial(powers: Powers) -> Ratio:
        return system.lifted(system.ring.term(exp_vec=(*powers, 0)))

    rest, form = system.lifted(system.goal), NOTHING
    for middle, parts in means.items():
        weights = parts.values()
        unit = content(weights)
        if (name := f"am-gm-{len(weights)}") not in RULES or sum(weights) / unit > MAX_POWER:
            return None
        centre = monomial(middle) * (1 if polynomial[middle] < 0 else -1)
        values: dict[str, Term] = {"g": ground.term(centre)}
        for place, (powers, weight) in enumerate(parts.items(), 1):
            values |= {f"x{place}": ground.term(monomial(powers)), f"w{place}": number(weight / unit)}
        excess, excess_form = system.spelled(ground.theorem(name, **values))
        rest, form = rest - excess * unit, form + constant(unit) * excess_form
    return system.concluded(form + ground.sign(rest))
