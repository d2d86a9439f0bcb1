"""Limits: estimated from values far out, and certified by Gruntz's algorithm where certainty is needed."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from flint import arb, ctx, fmpq

from verify.language.shapes import shape
from verify.language.tree import INFINITY, Binder, Name, Term, substitute, subterms
from verify.numeric.arithmetic import OutOfReach, Undefined, Unsure, Value
from verify.numeric.balls import Balls
from verify.numeric.evaluate import Evaluation
from verify.numeric.extrapolation import extrapolated
from verify.numeric.series import series_value

_GRUNTZ_WORK = 30_000
_TOWER = 1 << 14


def limit_value(at: Evaluation, limit: Binder) -> Value:
    """A number, or a float for an infinite limit."""
    if not isinstance(at.arithmetic, Balls):
        raise OutOfReach("limits are found in ball arithmetic only")
    (name,), body, (target,) = limit.bound, limit.body, limit.args
    index, over_reals = Name(name), limit.op == "limit"
    match body:
        case Binder("sum" | "prod" as op, bound, term, (low, high)) if high == index and target == INFINITY:
            if name not in low.names | (term.names - {*bound}):
                return series_value(at, Binder(op, bound, term, (low, INFINITY)))
    if target == INFINITY:
        return _at_infinity(at, body, name, over_reals)
    if target == -INFINITY:
        return _at_infinity(at, substitute(body, {name: -index}), name, over_reals)
    place = name + "'" * (name in target.names)  # no user can type this name
    values = []
    for side in (target + 1 / Name(place), target - 1 / Name(place)):
        values.append(_at_infinity(at, substitute(body, {name: side}), place, over_reals))
    if not _agree(at.arithmetic, *values):
        raise Undefined("the limits from the left and the right differ")
    return values[0]


def _agree(arithmetic: Balls, first: Value, second: Value) -> bool:
    if isinstance(first, float) or isinstance(second, float):
        return type(first) is type(second) and first == second
    return not arithmetic.sign(arithmetic.subtract(first, second))


def _at_infinity(at: Evaluation, body: Term, name: str, over_reals: bool) -> Value:
    arithmetic = at.arithmetic
    assert isinstance(arithmetic, Balls)
    if arithmetic.careful:
        from verify.numeric.gruntz import exact_limits

        at.budget.spend(_GRUNTZ_WORK)
        if found := exact_limits(at, body, name):
            values = [at.at({}).side(term) for term in found]
            if not all(_agree(arithmetic, values[0], value) for value in values):
                raise Undefined("the limit does not exist")
            if _is_approached(at, body, name, values[0]):
                along = " of the subsequence at the integers" if over_reals and len(found) > 1 else ""
                at.methods.append(f"the limit{along} by Gruntz's algorithm, confirmed numerically")
                return values[0]
    estimate = _estimate(at, body, name, over_reals)
    at.rigorous = False
    return estimate


def _values(at: Evaluation, body: Term, name: str, places: Sequence[Value], bits: int) -> list[arb]:
    arithmetic = Balls(bits, exact_bits=bits // 2)
    with ctx.workprec(bits):
        at.budget.spend(len(places) * min(body.weight, 200) * bits // 400)
        return [arithmetic.lift(at.at({name: place}, arithmetic).value(body)) for place in places]


def _grows_in_work(body: Term, name: str) -> bool:
    """Whether the index is a bound or a size, so that it cannot be made huge."""
    ends = (
        end
        for part in subterms(body)
        for end in (part.args if isinstance(part, Binder) else shape(part) or ())
    )
    return any(name in end.names for end in ends)


def _estimate(at: Evaluation, body: Term, name: str, over_reals: bool) -> Value:
    bits = at.arithmetic.bits
    if _grows_in_work(body, name):
        return extrapolated(lambda places: _values(at, body, name, list(map(fmpq, places)), 4 * bits))
    far = fmpq(2) ** (2 * min(bits, 512))
    try:
        near, *others = _values(at, body, name, [far, far + 1, far + 2, far * far + 3], 24 * min(bits, 512))
    except Undefined:
        raise OutOfReach("the term is undefined far out") from None
    if over_reals:
        try:
            others += _values(at, body, name, [far + fmpq(1, 3)], 24 * min(bits, 512))
        except Undefined:
            at.methods.append("the subsequence at the integers")
    for sign in (1, -1):
        if all(sign * x > 100 for x in (near, *others)) and sign * others[2] > sign * near * 1.4:
            return sign * math.inf
    error = max((x - near).abs_upper() for x in others)
    if not error < (1 + abs(near)) * arb(2) ** -(3 * min(bits, 512) // 4):
        raise Unsure("the terms settle too slowly to estimate the limit")
    return others[2].mid() + arb(0, (4 * error + abs(near) * arb(2) ** -bits).abs_upper())


def _is_approached(at: Evaluation, body: Term, name: str, value: Value) -> bool:
    """Whether the terms are seen to close in on `value`, at one of several scales."""
    ladders: list[Callable[[], Sequence[Value]]] = [
        lambda: [fmpq(2) ** 100, fmpq(2) ** 400 + 1],
        lambda: [arb((1, 1 << 20)), arb((1, 1 << _TOWER))],
    ]
    if _grows_in_work(body, name):
        ladders = [lambda: [fmpq(10), fmpq(101)]]
    for ladder in ladders:
        try:
            near, far = _values(at, body, name, ladder(), 8192)
        except (Undefined, Unsure):
            continue
        if isinstance(value, float):
            sign = 1 if value > 0 else -1
            if sign * far > 0 and sign * far > sign * near * 1.2:
                return True
        else:
            goal = at.arithmetic.lift(value)
            if abs(far - goal) < abs(near - goal) / 3 or abs(far - goal) < (1 + abs(goal)) * 1e-25:
                return True
    return False
