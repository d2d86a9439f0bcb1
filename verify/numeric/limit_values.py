"""Limits: estimated from values far out, and certified by Gruntz's algorithm where certainty is needed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from flint import arb, ctx, fmpq

from verify.language.shapes import shape
from verify.language.tree import INFINITY, Binder, Name, Term, substitute, subterms
from verify.numeric.arithmetic import Arithmetic, OutOfReach, Undefined, Unsure, Value
from verify.numeric.balls import Balls
from verify.numeric.evaluate import Evaluation
from verify.numeric.extrapolation import extrapolated
from verify.numeric.series import series_value

_GRUNTZ_WORK = 30_000
_TOWER = 1 << 14  # 2^(2^_TOWER) is far enough for log(log(n)) to be large
_FAR = fmpq(2) ** 400
# `either`: the reals, unless the term is defined at the integers only, as (-1)^n is.
Along = Literal["reals", "integers", "either"]


def limit_value(at: Evaluation, limit: Binder) -> Value:
    """A number, or a float for an infinite limit."""
    (name,), body, (target,) = limit.bound, limit.body, limit.args
    index, over_reals = Name(name), limit.op == "limit"
    match body:
        case Binder("sum" | "prod" as op, bound, term, (low, high)) if high == index and target == INFINITY:
            if name not in low.names | (term.names - {*bound}):
                return series_value(at, Binder(op, bound, term, (low, INFINITY)))
    if target in (INFINITY, -INFINITY):
        body = body if target == INFINITY else substitute(body, {name: -index})
        return _at_infinity(at, body, name, "either" if over_reals else "integers")
    place = name + "'" * (name in target.names)  # no user can type this name
    approaches = (target + 1 / Name(place), target - 1 / Name(place))
    right, left = (_at_infinity(at, substitute(body, {name: x}), place, "reals") for x in approaches)
    if not _agree(at.arithmetic, left, right):
        raise Undefined("the limits from the left and the right differ")
    return right


def _agree(arithmetic: Arithmetic, first: Value, second: Value) -> bool:
    if isinstance(first, float) or isinstance(second, float):
        return type(first) is type(second) and first == second
    return not arithmetic.sign(arithmetic.subtract(first, second))


def _at_infinity(at: Evaluation, body: Term, name: str, along: Along) -> Value:
    arithmetic = at.arithmetic
    if arithmetic.careful and (value := _certified(at, body, name, along)) is not None:
        return value
    try:
        estimate = _estimate(at, body, name, along)
    except Undefined:
        doubt = OutOfReach if arithmetic.careful else Unsure
        raise doubt("the term is undefined at a point on the way to the limit") from None
    at.basis.rigorous = False
    return estimate


def _certified(at: Evaluation, body: Term, name: str, along: Along) -> Value | None:
    from verify.numeric.gruntz import LeavesDomain, exact_limits

    at.budget.spend(_GRUNTZ_WORK)
    try:
        found = exact_limits(at, body, name, by_residues=along == "integers")
        subsequence = not found and along == "either"
        if subsequence and not _is_undefined(at, body, name, _FAR + fmpq(1, 3)):
            # The integers alone do not speak for the reals, but two sequences that part do.
            shifted = (substitute(body, {name: Name(name) + Fraction(k, 6)}) for k in (0, 3, 1))
            found = [term for each in shifted for term in exact_limits(at, each, name, by_residues=True)]
            _common_value(at, found)
            return None
        found = exact_limits(at, body, name, by_residues=True) if subsequence else found
    except LeavesDomain:
        if any(_is_undefined(at, body, name, _FAR + step) for step in (0, 1)):
            raise Undefined("the term is undefined on the way to the limit") from None
        return None
    value = _common_value(at, found)
    if value is None or not _is_approached(at, body, name, value):
        return None
    at.basis.subsequence |= subsequence
    where = " along the integers" if subsequence else ""
    at.basis.methods.append(f"the limit{where} by Gruntz's algorithm, confirmed numerically")
    return value


def _common_value(at: Evaluation, limits: list[Term]) -> Value | None:
    values = [at.at({}).side(term) for term in limits]
    if not all(_agree(at.arithmetic, values[0], value) for value in values):
        raise Undefined("the limit does not exist")
    return values[0] if values else None


def _is_undefined(at: Evaluation, body: Term, name: str, place: fmpq) -> bool:
    try:
        _values(at, body, name, [place], 2048)
    except (Undefined, Unsure) as error:
        return isinstance(error, Undefined)
    return False


def _values(at: Evaluation, body: Term, name: str, places: Sequence[Value], bits: int) -> list[arb]:
    arithmetic = Balls(bits, exact_bits=1024)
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


def _estimate(at: Evaluation, body: Term, name: str, along: Along) -> Value:
    if _grows_in_work(body, name):
        return extrapolated(lambda places: _values(at, body, name, list(map(fmpq, places)), 1024))
    far, bits = _FAR, 4096 if at.arithmetic.careful else 2048
    near, further, *others = _values(at, body, name, [far, far * far + 3, far + 1, far + 2], bits)
    if along != "integers":
        with suppress(*[Undefined] * (along == "either")):
            others += _values(at, body, name, [far + fmpq(1, 3)], bits)
    for sign in (1, -1):
        if all(sign * x > 100 for x in (near, *others)) and sign * further > sign * near * 1.4:
            return sign * math.inf
    error = max((x - near).abs_upper() for x in (further, *others))
    if not error < (1 + abs(near)) * arb(2) ** -180:
        raise Unsure("the terms settle too slowly to estimate the limit")
    return further.mid() + arb(0, (4 * error + abs(near) * arb(2) ** -240).abs_upper())


def _is_approached(at: Evaluation, body: Term, name: str, value: Value) -> bool:
    """Whether the terms are seen to close in on `value`, at one of several scales."""
    ladders = [(fmpq(2) ** 100, _FAR + 1), (arb((1, 1 << 20)), arb((1, 1 << _TOWER)))]
    for ladder in [(fmpq(10), fmpq(101))] if _grows_in_work(body, name) else ladders:
        try:
            near, far = _values(at, body, name, ladder, 2048)
        except (Undefined, Unsure):
            continue
        if isinstance(value, float):
            sign = 1 if value > 0 else -1
            if sign * far > 0 and sign * far > sign * near * 1.2:
                return True
        else:
            goal = at.arithmetic.lift(value)
            if abs(far - goal) < abs(near - goal) * 0.7 or abs(far - goal) < (1 + abs(goal)) * 1e-25:
                return True
    return False
