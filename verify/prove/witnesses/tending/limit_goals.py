"""Goals that speak of limits, series and infinite products."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from verify.kernel.approaches import approaches
from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED, INFINITIES, TENDS, defined
from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import ZERO, Apply, Binder, Fact, Property, Relation, Term, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.entries.working_out import by_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.bracketing import Bracketing
from verify.prove.witnesses.tending.growth_scale import (
    WORK_FOR_A_SIGN,
    Grains,
    Regrained,
    TooCoarse,
    Undecided,
)

_ORDERS = (0, 1, 2, 3, 4, 5, 7)
_MAX_RESTARTS = 6
_MAX_SPLITS = 5
_WORK = 1_500  # in one case


def by_limits(fact: Fact, ground: Ground) -> Line | None:
    """Each limit is worked out, in each case of the signs that it depends on."""
    parts = [part for part in subterms(*sides(fact), under_binders=False) if is_infinite(part)]
    if not (wholes := [part for part in parts if isinstance(part, Binder) and not shape(part)]):
        return None
    return in_each_case(fact, ground, partial(_worked_out, fact, wholes, ground))


def in_each_case(
    fact: Fact, ground: Ground, attempt: Callable[[], Line | None], work: float = _WORK
) -> Line | None:
    """Where the attempt hangs on a sign that is open, the fact is sought anew in both cases."""
    try:
        with ground.limited(work=work):
            return attempt()
    except Undecided as open_case:
        with under_way(ground, by_limits, _MAX_SPLITS):
            return ground.cases(_simplest(open_case.split, ground), fact, _in_case)


def _simplest(split: Relation, ground: Ground) -> Relation:
    """A product is 0 by one of its factors."""
    if split.op == "==":
        for factor, _ in ground.number(split.left - split.right)[0].top.factors[1]:
            if not ground.prove(Relation("!=", ground.term(factor), ZERO), Tier.QUICK):
                return Relation("==", ground.term(factor), ZERO)
    return split


def _in_case(fact: Fact, ground: Ground) -> Line:
    return in_case(fact, ground) or ground.step("absurd", fact, ground.need(ABSURD, work=WORK_FOR_A_SIGN))


def _worked_out(fact: Fact, wholes: list[Binder], ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name == DEFINED:
        return _is_defined(wholes[-1], ground) if fact.term == wholes[-1] else None
    if isinstance(fact, Relation) and fact.op == TENDS:
        return expanding(wholes[-1], ground, partial(_tends, value=fact.right))
    return by_values(fact, [evaluated_limit(whole, ground) for whole in wholes], ground)


def expanding(limit: Binder, ground: Ground, work: Callable[[Bracketing], Line]) -> Line:
    """With the fewest terms that will do."""
    grains, orders = Grains(), list(_ORDERS)
    for _ in range(len(_ORDERS) + _MAX_RESTARTS):
        far = Bracketing(ground, limit, grains, orders[0])
        try:
            return work(far)
        except Regrained:
            continue
        except (TooCoarse, GiveUp) as failure:
            if not (orders := orders[1:]) or not (isinstance(failure, TooCoarse) or far.is_rough):
                break
    raise GiveUp


def _tends(far: Bracketing, value: Term | None) -> Line:
    """To `value`, or else to whatever number it does."""
    if isinstance(far.body, Apply) and (far.body.op, far.body.args[:1]) == ("*", (ZERO,)):
        far.limit_step(far.step("evident", Relation("==", far.body, ZERO)), ZERO)
    found = far.tends(far.body)
    if value is None and found in INFINITIES:
        raise GiveUp
    fact = far.tendency(far.body, value or found)
    if far.limits[far.body].fact == fact:
        return far.limits[far.body]
    return far.closing("limit", fact, far.identity(far.body, far.body), form=far.body)


def _from_each_side(whole: Binder, ground: Ground) -> tuple[Term, list[Line]]:
    first, *others = approaches(whole)
    line = expanding(first, ground, partial(_tends, value=None))
    value = sides(line.fact)[1]
    return value, [line, *(expanding(limit, ground, partial(_tends, value=value)) for limit in others)]


def limit_of(limit: Term, ground: Ground) -> tuple[Term, list[Line]]:
    """The number that it tends to, and the steps that say so. It may raise Undecided."""
    assert isinstance(limit, Binder)
    with ground.limited(work=_WORK):
        return _from_each_side(limit, ground)


def evaluated_limit(whole: Binder, ground: Ground) -> Line:
    """Of a series that is only seen to converge, there is none."""
    dead_ends, attempt = ground.quest.dead_ends, (by_limits, whole, *(line.fact for line in ground.known))
    if attempt in dead_ends or (by_limits, whole) in dead_ends:
        raise GiveUp
    try:
        value, lines = _from_each_side(whole, ground)
    except GiveUp:
        dead_ends.update([attempt] * (ground.quest.tier == Tier.DEEP))
        raise
    if value == whole:
        dead_ends.add((by_limits, whole))
        raise GiveUp
    return ground.step("limit value", Relation("==", whole, value), *lines)


def _is_defined(whole: Binder, ground: Ground) -> Line:
    if approaches(whole) == [whole]:
        return expanding(whole, ground, _is_defined_far_out)
    value, lines = _from_each_side(whole, ground)
    return ground.step("limit defined", defined(whole), *lines, value=value)


def _is_defined_far_out(far: Bracketing) -> Line:
    line, wanted = _tends(far, None), defined(far.body)
    part = far.supply(wanted) if isinstance(far.body, Binder) else far.step("defined", wanted)
    return far.closing("limit defined", defined(far.limit), part, line, value=sides(line.fact)[1])
