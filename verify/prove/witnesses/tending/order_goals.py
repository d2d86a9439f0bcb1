"""Goals `A <= O(B)` and `A <= o(B)`: by the limit of A/B, or by a bound on it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

from verify.kernel.approaches import at_infinity
from verify.kernel.premises import Line, body_at
from verify.language.fact_terms import sides
from verify.language.orders import bound_of, gap_of, order_in, without_abs
from verify.language.tree import ONE, ZERO, Binder, Fact, Relation, Term, apply, number, total
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.entries.sum_proposals import is_plausible
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.bracketing import Bracketing
from verify.prove.witnesses.tending.growth_scale import as_ratio
from verify.prove.witnesses.tending.limit_goals import expanding, in_each_case

_WORK, _WORK_FOR_A_BOUND = 3_000, 500
_CONSTANTS = (1, 4, 100)  # for a bound that the other finders are asked for


def by_order(fact: Fact, ground: Ground) -> Line | None:
    if not (whole := order_in(fact)):
        return None
    both = at_infinity(gap_of(whole), whole.bound[0])
    attempt = partial(expanding, both, ground, partial(_expanded, fact))
    with suppress(GiveUp):
        if line := in_each_case(fact, ground, attempt, _WORK):
            return line
    return expanding(both, ground, partial(_explicit, fact))


def _sides(fact: Fact, far: Bracketing) -> tuple[Term, str, Term]:
    whole = order_in(fact)
    assert isinstance(whole, Binder)
    left, word, right = bound_of(whole)
    return body_at(replace(whole, body=left), far.x), word, body_at(replace(whole, body=right), far.x)


def _expanded(fact: Fact, far: Bracketing) -> Line:
    left, word, right = _sides(fact, far)
    top, bottom = far.value(without_abs(left)), far.value(without_abs(right))
    if not top:
        return _not_positive(fact, far, far.equation(left, ZERO))
    if bottom:
        ratio = far.reduced(top / bottom)
        trend = far.trend(far.size(ratio))
        if trend < 0 or (not trend and (word == "O" or _vanishes(ratio, far))):
            return _by_quotient(fact, far, ratio)
    if left == without_abs(left) and (sign := far.prove(Relation("<=", left, ZERO))):
        return _not_positive(fact, far, sign)
    # It grows, unless a coefficient is 0 in this case of the parameters, or more terms would cancel.
    for side in (left, right):
        far.eventual_sign(without_abs(side))
    raise GiveUp


def _vanishes(ratio: Ratio, far: Bracketing) -> bool:
    with suppress(GiveUp):
        return far.finite_limit(ratio) == 0
    return False


def _not_positive(fact: Fact, far: Bracketing, sign: Line) -> Line:
    left, _, right = _sides(fact, far)
    part = far.step("evident", Relation("<=", left, ZERO * apply("abs", right)), sign)
    return far.closing("order", fact, part, factor=ZERO)


def _by_quotient(fact: Fact, far: Bracketing, ratio: Ratio) -> Line:
    left, _, right = _sides(fact, far)
    top, bottom = without_abs(left), without_abs(right)
    if far.wavers(ratio):
        quotient = far.term(ratio)
        factor = _envelope(ratio, far)
    else:
        quotient = _with_limit(top, bottom, ratio, far)
        factor = apply("abs", quotient)
        for link in (0, 1):
            line = far.theorem("abs-bound", link, x=quotient, b=factor)
            far.shown[line.fact] = line
    law = far.theorem("abs-product", int(top != left), x=quotient, y=bottom, c=factor)
    equations = [far.equation(top, quotient * bottom)]
    if bottom != right:
        equations.append(far.theorem("abs-above", x=right))
    goal = Relation("<=", left, factor * apply("abs", right))
    if top != left:
        law = far.step("evident", Relation("<=", *sides(law.fact)[::-1]), law)
    return far.closing("order", fact, far.equals(goal, law, *equations), factor=factor)


def _with_limit(top: Term, bottom: Term, ratio: Ratio, far: Bracketing) -> Term:
    """The quotient as it is written, unless what is below may be 0."""
    quotient = top if bottom == ONE else top / bottom
    if not far.moves(quotient):
        return far.term(ratio)
    with suppress(GiveUp):
        if far.prove(Relation("!=", bottom, ZERO)) and far.tends(quotient):
            return quotient
    far.finite_limit(ratio)
    return far.plain_form(ratio)


def _envelope(ratio: Ratio, far: Bracketing) -> Term:
    """A multiple of a monomial, which the ratio does not exceed in size."""
    size = far.size(ratio)
    scaled = ratio / as_ratio(size)
    ends: list[Term] = []
    for top, _ in far.pieces(scaled.top):
        for bottom, _ in far.pieces(scaled.bottom):
            if not bottom or (end := far.finite_limit(top / bottom)) is None:
                raise GiveUp
            ends.append(apply("abs", far.term(end)) if end.constant is None else number(abs(end.constant)))
    constant = total([ONE, *dict.fromkeys(ends)])
    return constant * far.with_limit(size) if size else constant


def _explicit(fact: Fact, far: Bracketing) -> Line:
    left, word, right = _sides(fact, far)
    ground = far.far_ground(left, right)
    for constant in map(number, _CONSTANTS if word == "O" else ()):
        goal = Relation("<=", left, constant * apply("abs", right))
        if is_plausible(goal, ground) and (part := ground.prove(goal, work=_WORK_FOR_A_BOUND)):
            return far.closing("order", fact, part, factor=constant)
    raise GiveUp
