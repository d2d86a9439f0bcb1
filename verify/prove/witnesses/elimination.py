"""Linear arithmetic over monomials, by Fourier–Motzkin elimination, which keeps the multipliers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.tree import Fact, Relation
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.sign_forms import Signed
from verify.prove.witnesses.signed_forms import UNIT, added, constant

Monomial = tuple[tuple[int, int], ...]
_MAX_ROWS = 200
_GOAL = -1


@dataclass(frozen=True)
class _Row:
    """The sum is positive if `strict`, else not negative. It is that combination of the first rows."""

    sum: dict[Monomial, Fraction]
    strict: bool
    origin: dict[int, Fraction]


def by_elimination(fact: Fact, ground: Ground) -> Line | None:
    """As a sum of multiples of known inequalities. Where those contradict each other, anything follows."""
    if not compares_numbers(fact):
        return None
    if fact.op in ("==", "!="):
        return _two_sided(fact, ground)
    ratio, zero = ground.number(fact.left - fact.right)
    direction = 1 if fact.op in (">", ">=") else -1
    if not (below := ground.sign(ratio.bottom)).is_strict:
        return None
    direction *= min(below.signs)
    goal, facts = ratio.top * direction, polynomial_facts(ground, ratio)
    rows = [_row(polynomial, form.is_strict, place) for place, (polynomial, form) in enumerate(facts)]
    if not (found := _refutation([*rows, _row(-goal, "=" in fact.op, _GOAL)], ground.spend)):
        return None
    parts = [constant(weight) * facts[place][1] for place, weight in found.origin.items() if place != _GOAL]
    form = added([*parts, constant(-found.sum.get((), Fraction(0)))])
    if _GOAL not in found.origin or fact == ABSURD:
        contradiction = ground.by_form(ABSURD, form)
        return contradiction if fact == ABSURD else ground.step("absurd", fact, contradiction)
    return ground.by_form(fact, constant(direction / found.origin[_GOAL]) * form / below + zero)


def _two_sided(fact: Relation, ground: Ground) -> Line | None:
    if fact.op == "==":
        sides = [ground.need(Relation(op, fact.left, fact.right), Tier.QUICK) for op in ("<=", ">=")]
        return ground.step("evident", fact, *sides)
    line = ground.prove(Relation(">", fact.left, fact.right)) or ground.need(
        Relation("<", fact.left, fact.right)
    )
    return ground.step("evident", fact, line)


def polynomial_facts(ground: Ground, about: Ratio) -> list[Signed]:
    """The known inequalities, with their denominators cleared, as polynomials that are not negative."""
    reader, found = ground.reader, []
    reader.meet(about.generators)
    for ratio, form in reader.facts:  # the list grows as atoms are met
        reader.meet(ratio.generators)
        if form.has_sign and (below := reader.sign(ratio.bottom) if ratio.bottom != 1 else UNIT).is_strict:
            is_positive = 1 in below.signs
            found.append((ratio.top, form * below) if is_positive else (-ratio.top, form * -below))
    return found


def _row(polynomial: Ratio, strict: bool, place: int) -> _Row:
    return _Row(_sum_of(polynomial), strict, {place: Fraction(1)})


@lru_cache(maxsize=1024)
def _sum_of(polynomial: Ratio) -> dict[Monomial, Fraction]:
    return {tuple(powers.items()): value for value, powers in polynomial.monomials()}


def _refutation(rows: list[_Row], spend: Callable[[float], None]) -> _Row | None:
    while len(rows) <= _MAX_ROWS:
        spend(len(rows) / 100)
        false = [row for row in rows if _is_false(row)]
        if false:
            return min(false, key=lambda row: len(row.origin))
        counts = Counter((name, value > 0) for row in rows for name, value in row.sum.items() if name)
        if not counts:
            return None
        # A row with a monomial that no other can cancel is of no use: all such go at once.
        if lone := {name for name, is_positive in counts if (name, not is_positive) not in counts}:
            rows = [row for row in rows if lone.isdisjoint(row.sum)]
            continue
        name = min((name for name, _ in counts), key=lambda name: counts[name, True] * counts[name, False])
        above, below = ([row for row in rows if row.sum.get(name, 0) * side > 0] for side in (1, -1))
        rows = [row for row in rows if name not in row.sum]
        rows += [_cancelled(first, second, name) for first in above for second in below]
        rows = list({(frozenset(row.sum.items()), row.strict): row for row in reversed(rows)}.values())[::-1]
    return None


def _is_false(row: _Row) -> bool:
    rest = row.sum.get((), 0)
    return not any(row.sum) and (rest < 0 or (row.strict and not rest))


def _cancelled(first: _Row, second: _Row, name: Monomial) -> _Row:
    a, b = 1 / first.sum[name], -1 / second.sum[name]
    total = {key: a * first.sum.get(key, 0) + b * second.sum.get(key, 0) for key in first.sum | second.sum}
    origin = {
        k: a * first.origin.get(k, 0) + b * second.origin.get(k, 0) for k in first.origin | second.origin
    }
    return _Row({key: value for key, value in total.items() if value}, first.strict or second.strict, origin)
