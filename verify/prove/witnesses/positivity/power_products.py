"""Products of powers such as a^a*b^b*c^c: take logarithms, which come in the same order as the names."""

from __future__ import annotations

from itertools import combinations, pairwise

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import low_and_high, names_in, sides
from verify.language.term_parts import op_of
from verify.language.tree import ZERO, Apply, Fact, Name, Relation, Term, apply, subterms
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.functions.law_steps import from_logarithms
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, Form, constant, gap, plain

_NAMES = (3, 4)  # with fewer, calculus does it
_SHARE = 0.4  # of the work that is left


def by_logarithms_in_order(fact: Fact, ground: Ground) -> Line | None:
    if not (compares_numbers(fact) and fact.op in ("<=", ">=") and len(names_in(fact)) in _NAMES):
        return None
    names = [Name(name) for name in sorted(names_in(fact))]
    parts = [part for part in subterms(*sides(fact)) if isinstance(part, Apply)]
    in_logarithms = {part.args[0] for part in parts if part.op == "log"}
    in_powers = {part.args[0] for part in parts if part.op == "^" and part.args[1].names}
    with ground.limited(work=ground.quest.work * _SHARE):
        if in_powers.issuperset(names) and not in_logarithms and ground.quest.depth == 1:
            return _by_logarithms(fact, ground.afresh(ground.known))
        if in_logarithms.issuperset(names):  # earlier finders may have left no room for atoms
            return _in_each_order(fact, names, ground.afresh(ground.known))
    return None


def _by_logarithms(fact: Relation, ground: Ground) -> Line:
    smaller, larger = low_and_high(fact)
    (above, of_above), (below, of_below) = opened_logarithm(larger, ground), opened_logarithm(smaller, ground)
    line = from_logarithms(Relation(">=", larger, smaller), above - below, of_above - of_below, ground)
    return line if line.fact == fact else ground.step("evident", fact, line)


def opened_logarithm(term: Term, ground: Ground) -> tuple[Term, Form]:
    """Its logarithm as a sum, and the zero by which the logarithm exceeds that."""
    match term:
        case Apply("*", (x, y)):
            (first, of_first), (second, of_second) = opened_logarithm(x, ground), opened_logarithm(y, ground)
            return first + second, gap(ground.theorem("log-product", x=x, y=y)) + of_first + of_second
        case Apply("^", (x, a)):
            inner, zero = opened_logarithm(x, ground)
            return a * inner, gap(ground.theorem("log-power", x=x, a=a)) + plain(a) * zero
    return apply("log", term), NOTHING


def _in_each_order(fact: Fact, names: list[Name], ground: Ground) -> Line:
    """Chebyshev's and the rearrangement inequality then follow by Abel's summation."""
    orders: list[tuple[Term, Term]] = []
    for x, y in combinations(names, 2):
        known = [pair for pair in ((x, y), (y, x)) if ground.prove(Relation("<=", *pair), Tier.QUICK)]
        if not known:
            return ground.cases(
                Relation("<=", x, y), fact, lambda _, inner: _in_each_order(fact, names, inner)
            )
        orders.append(known[0])
    rising = sorted(names, key=lambda name: sum(name == larger for _, larger in orders))
    left, right = sides(fact)
    direction = 1 if op_of(fact) == ">=" else -1
    rest, form = ground.speller.number(left - right) * direction, NOTHING
    for x, y in reversed(list(pairwise(rising))):
        low, high = (ground.speller.number(apply("log", name)) for name in (x, y))
        weight = Ratio(rest.num.derivative(high.generators[0]), rest.den)
        rest -= weight * (high - low)
        form -= _not_negative(weight, ground) * gap(ground.theorem("log-increasing", x=x, y=y))
    return ground.by_form(fact, (form + _not_negative(rest, ground)) * constant(direction))


def _not_negative(ratio: Ratio, ground: Ground) -> Form:
    return gap(ground.need(Relation(">=", ground.term(ratio), ZERO), Tier.STANDARD)) if ratio else NOTHING
