"""A few points of a context, to choose among sub-goals. They can rule a sub-goal out, and never prove one."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from random import Random

from flint import arb, ctx

from verify.language.fact_terms import linked_names, names_in
from verify.language.shapes import shape
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    SCALAR_FUNCTIONS,
    Apply,
    Binder,
    Name,
    Number,
    Relation,
    Term,
    apply,
    number,
    subterms,
)
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.normal.intervals import Ball, Enclosures
from verify.prove.fast.numbers.normal.signs import NIL
from verify.prove.ratios import Ratio

BITS = 160
_POINTS_FOR_SUMS, _MAX_TERMS = 16, 9
_POINTS, _TRIES = 32, 160
_SCALES = [(-2, 2)] * 7 + [(-7, 7)] * 4 + [(12, 22)]  # ranges of powers of 2
_OPERATIONS = SCALAR_FUNCTIONS | {"+", "-", "*", "/", "^", "neg", "pi", "min", "max"}


def is_elementary(*terms: Term) -> bool:
    """Made of numbers, names and functions that balls can evaluate."""
    return all(isinstance(part, Name | Number) or is_a(part, *_OPERATIONS) for part in subterms(*terms))


def elementary_facts(context: Context, names: frozenset[str]) -> list[Relation]:
    """The relations that bear on these names, directly or through others."""
    facts = [f for f in context.facts if isinstance(f, Relation) and is_elementary(f.left, f.right)]
    names = linked_names(names, facts)
    return [fact for fact in facts if names_in(fact) & names]


def points(context: Context, names: frozenset[str]) -> list[Enclosures]:
    facts = elementary_facts(context, names)
    names |= names_in(*facts)
    if names not in context.samples:
        with ctx.workprec(BITS):
            context.samples[names] = _draw_points(context, sorted(names), facts)
    return context.samples[names]


def values(context: Context, term: Term) -> list[Ball]:
    found = points(context, term.names)
    context.search.spend(0.1 + len(found) * min(term.weight, 300) / 1000)
    with ctx.workprec(BITS):
        return [point(term) for point in found]


def seen_signs(context: Context, term: Term) -> set[int]:
    """The signs that the term certainly takes."""
    found = values(context, term)
    return {1 if v > 0 else -1 if v < 0 else 0 for v in found if v > 0 or v < 0 or v.is_zero()}


def seems_defined(context: Context, term: Term) -> bool:
    found = values(context, term)
    return 4 * sum(not value.is_finite() for value in found) <= len(found)


def plausible(context: Context, fact: Relation) -> bool:
    """No point shows it to be false."""
    allowed = {"==": {0}, "!=": {-1, 1}, ">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}}[fact.op]
    if is_elementary(fact.left, fact.right):
        return seen_signs(context, fact.left - fact.right) <= allowed
    parts = list(subterms(fact.left, fact.right))
    if any(map(shape, parts)) or not any(op_of(part) in ("sum", "prod", "binomial") for part in parts):
        return True
    found = points(context, names_in(fact))[:_POINTS_FOR_SUMS]
    with ctx.workprec(BITS):
        return all(_ShortSums(point.box, context.search.spend).truth(fact) is not False for point in found)


def _draw_points(context: Context, names: list[str], facts: list[Relation]) -> list[Enclosures]:
    algebra, random = context.algebra, Random(0)
    forms = {name: algebra.ratio(Name(name)) for name in names}
    indices = {name: algebra.by_key["name", (), name] for name in names}
    solved = {n: algebra.term(form) for n, form in forms.items() if form != Ratio.generator(indices[n])}
    choices = _on_equalities(context, {i: name for name, i in indices.items() if name not in solved})
    ends = {
        name: [
            [algebra.term(b.value) for b in side[index]]
            for side in (algebra.reader.lower, algebra.reader.upper)
        ]
        for name, index in indices.items()
        if name not in solved and name not in choices
    }
    found: list[Enclosures] = []
    for tries in range(_TRIES if names else 1):
        context.search.spend(0.02 * (len(names) + len(facts)))
        box: dict[str, Ball] = {}
        point = Enclosures(box)
        for name in sorted(ends, key=lambda _: random.random()):
            lows, highs = (
                [float(v) for end in side if end.names <= box.keys() and (v := point(end)).is_finite()]
                for side in ends[name]
            )
            value = _draw(random, max(lows, default=-math.inf), min(highs, default=math.inf), far=not tries)
            whole = Name(name) in algebra.integers and math.isfinite(value)
            box[name] = arb(round(value) if whole else value)
        box.update({name: Enclosures(box)(random.choice(terms)) for name, terms in choices.items()})
        box.update({name: Enclosures(box)(term) for name, term in solved.items()})
        if all(_meets(point, fact) for fact in facts):
            found.append(point)
            if len(found) == _POINTS:
                break
    return found


def _on_equalities(context: Context, names: dict[int, str]) -> dict[str, list[Term]]:
    """For each equality that the normal form leaves unsolved, one name and formulas for it."""
    found: dict[str, list[Term]] = {}
    used: set[int] = set()
    for value, signs in list(context.algebra.facts):
        value = context.algebra.settled(value)
        for index in value.generators if signs == NIL else ():
            if index in names and index not in used and (terms := roots(context, value.coefficients(index))):
                found[names[index]] = terms
                used |= {*value.generators}
    return found


def roots(context: Context, coefficients: list[Ratio]) -> list[Term]:
    """Formulas for some roots of a polynomial, lowest coefficient first; they may be undefined."""
    term = context.algebra.term
    match coefficients:
        case [constant, slope]:
            return [term(-constant / slope)]
        case [c, b, a]:
            middle, spread = term(-b / a / 2), apply("sqrt", term((b * b - a * c * 4) / (a * a * 4)))
            return [middle - spread, middle + spread]
        case [constant, *between, lead] if not any(between):
            return [term(-constant / lead) ** (number(1) / (len(between) + 1))]
    return []


def _meets(point: Enclosures, fact: Relation) -> bool:
    truth = point.truth(fact)
    undecided = truth is None and fact.op == "==" and (point(fact.left) - point(fact.right)).is_finite()
    return bool(truth) or undecided


def _draw(random: Random, low: float, high: float, far: bool) -> float:
    """Mostly of moderate size, and sometimes near an end or far out."""
    spread = 2.0 ** random.uniform(*random.choice(_SCALES)) * (2**24 if far else 1)
    if math.isfinite(low) and math.isfinite(high):
        share = random.choice([random.random(), spread / (1 + spread)])
        is_near_low = random.random() < 0.2 < high - low - 9  # of a wide range
        return low + (min(spread, high - low) if is_near_low else (high - low) * share)
    if math.isfinite(low) or math.isfinite(high):
        return low + spread if math.isfinite(low) else high - spread
    return random.choice([-spread, spread])


def _small_integer(value: Ball) -> int | None:
    whole = value.unique_fmpz() if value.is_finite() and value.is_exact() and abs(value) < 10**6 else None
    return None if whole is None else int(whole)


class _ShortSums(Enclosures):
    """Also evaluates sums and products of a few terms."""

    def __init__(self, box: Mapping[str, Ball], spend: Callable[[float], None]) -> None:
        super().__init__(box)
        self.spend = spend

    def _node(self, term: Term) -> Ball:
        match term:
            case Binder("sum" | "prod" as op, (index,), body, ends):
                low, high = (_small_integer(self(end)) for end in ends)
                if low is None or high is None or high - low >= _MAX_TERMS:
                    return arb.nan()
                result = arb(op == "prod")
                for place in range(low, high + 1):
                    self.spend(body.weight / 150)
                    value = _ShortSums({**self.box, index: arb(place)}, self.spend)(body)
                    result = result * value if op == "prod" else result + value
                return result
            case Apply("binomial", (top, count)):
                few = _small_integer(self(count))
                return arb.nan() if few is None else self(top).bin(few) if few >= 0 else arb(0)
        return super()._node(term)
