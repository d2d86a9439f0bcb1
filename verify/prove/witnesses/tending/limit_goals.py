"""Goals that speak of limits, series and infinite products."""

from __future__ import annotations

from collections.abc import Callable

from verify.kernel.approaches import approaches
from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import DEFINED, INFINITIES, TENDS, defined
from verify.language.definedness import is_infinite
from verify.language.shapes import shape
from verify.language.tree import Binder, Fact, Property, Relation, Term, map_sides, replace, sides, subterms
from verify.prove.proof import GiveUp
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.function_expansions import Expansions
from verify.prove.witnesses.tending.growth_scale import Grains, Regrained, TooCoarse, Undecided

_ORDERS = (0, 1, 2, 3, 4, 5, 7)
_MAX_RESTARTS = 6
_MAX_SPLITS = 5


def by_limits(fact: Fact, ground: Ground) -> Line | None:
    """Each limit is worked out, in each case of the signs that it depends on."""
    parts = [part for part in subterms(*sides(fact), under_binders=False) if is_infinite(part)]
    if not (wholes := [part for part in parts if isinstance(part, Binder) and not shape(part)]):
        return None
    under_way = ground.quest.under_way
    try:
        return _worked_out(fact, wholes, ground)
    except Undecided as open_case:
        if under_way.count(by_limits) == _MAX_SPLITS:
            return None
        under_way.append(by_limits)
        try:
            return ground.cases(open_case.split, fact, in_case)
        finally:
            under_way.remove(by_limits)


def _worked_out(fact: Fact, wholes: list[Binder], ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name == DEFINED:
        return _is_defined(wholes[-1], ground) if fact.term == wholes[-1] else None
    if isinstance(fact, Relation) and fact.op == TENDS:
        return _expanding(wholes[-1], ground, lambda far, body: _tends(far, wholes[-1], fact.right))
    equations = [_value(whole, ground) for whole in wholes]
    values = {left: right for left, right in (sides(line.fact) for line in equations)}
    if any(line.fact == fact for line in equations):
        return ground.equals(fact, *equations)
    return ground.equals(fact, ground.need(map_sides(fact, lambda side: replace(side, values))), *equations)


def _expanding(limit: Binder, ground: Ground, work: Callable[[Expansions, Term], Line]) -> Line:
    """With the fewest terms that will do."""
    x = ground.fresh(limit.bound[0], limit)
    body, grains, orders = body_at(limit, x), Grains(), list(_ORDERS)
    for _ in range(len(_ORDERS) + _MAX_RESTARTS):
        try:
            return work(Expansions(ground, x, body, grains, orders[0]), body)
        except Regrained:
            continue
        except TooCoarse:
            if not (orders := orders[1:]):
                break
    raise GiveUp


def _tends(far: Expansions, limit: Binder, value: Term | None = None) -> Line:
    """To `value`, or else to whatever it does."""
    body = body_at(limit, far.x)
    found = far.tends(body)
    fact = Relation(TENDS, limit, found if value is None else value)
    if far.limits[body].fact == fact:
        return far.limits[body]
    return far.closing("limit", fact, far.identity(body, body), form=body)


def _from_each_side(whole: Binder, ground: Ground) -> tuple[Term, list[Line]]:
    lines: list[Line] = []
    value = None
    for limit in approaches(whole):
        lines.append(_expanding(limit, ground, lambda far, _, at=limit, to=value: _tends(far, at, to)))  # type: ignore[misc]
        if (value := sides(lines[0].fact)[1]) in INFINITIES:
            raise GiveUp
    return sides(lines[0].fact)[1], lines


def _value(whole: Binder, ground: Ground) -> Line:
    value, lines = _from_each_side(whole, ground)
    return ground.step("limit value", Relation("==", whole, value), *lines)


def _is_defined(whole: Binder, ground: Ground) -> Line:
    if approaches(whole) != [whole]:
        value, lines = _from_each_side(whole, ground)
        return ground.step("limit defined", defined(whole), *lines, value=value)

    def work(far: Expansions, body: Term) -> Line:
        line = _tends(far, whole)
        if (value := sides(line.fact)[1]) in INFINITIES:
            raise GiveUp
        part = far.supply(defined(body)) if isinstance(body, Binder) else far.step("defined", defined(body))
        return far.closing("limit defined", defined(whole), part, line, value=value)

    return _expanding(whole, ground, work)
