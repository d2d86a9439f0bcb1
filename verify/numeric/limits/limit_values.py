"""Limits: estimated from values far out, and certified by an asymptotic expansion where certainty is needed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from flint import arb, fmpq

from verify.language.library_settings import importing
from verify.language.substitution import fresh, substitute
from verify.language.tree import INFINITY, Binder, Name, Term
from verify.numeric.arithmetic import Doubted, Undefined, Unsure, Value
from verify.numeric.balls import Balls
from verify.numeric.evaluate import Evaluation
from verify.numeric.limits.extrapolation import LAST_PLACE, extrapolated, grows_in_work, require_steady
from verify.numeric.limits.series import series_value
from verify.numeric.process_state import precision

_EXPANSION_WORK = 20_000
_TOWER = 1 << 14  # 2^(2^_TOWER) is far enough for log(log(n)) to be large
_FAR = fmpq(2) ** 400
_BETWEEN = fmpq(337, 1009)  # an offset from the integers that no usual period divides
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
    place = fresh(name, at.values, body, target)
    approaches = (target + 1 / Name(place), target - 1 / Name(place))
    right, left = (_at_infinity(at, substitute(body, {name: x}), place, "reals") for x in approaches)
    if not _agree(at, left, right):
        raise Undefined("the limits from the left and the right differ")
    return right


def _agree(at: Evaluation, first: Value, second: Value) -> bool:
    sign = at.arithmetic.compare(first, second)
    at.basis.rigorous &= sign is not None
    return not sign


def _at_infinity(at: Evaluation, body: Term, name: str, along: Along) -> Value:
    arithmetic = at.arithmetic
    if arithmetic.careful and (value := certified_limit(at, body, name, along)) is not None:
        return value
    try:
        estimate = _estimate(at, body, name, along)
    except Undefined:
        raise Doubted("the term is undefined at a point on the way to the limit") from None
    at.basis.rigorous = False
    return estimate


def certified_limit(at: Evaluation, body: Term, name: str, along: Along) -> Value | None:
    with importing("sympy"):
        from verify.numeric.limits.exact_limits import LeavesDomain, exact_limits

    at.budget.spend(_EXPANSION_WORK)
    try:
        found = exact_limits(at, body, name, by_residues=along == "integers")
        subsequence = not found and along == "either"
        if subsequence and _is_real(at, body, name, along):
            # The integers alone do not speak for the reals, but two sequences that part do.
            shifted = (substitute(body, {name: Name(name) + Fraction(k, 6)}) for k in (0, 3, 1))
            found = [value for each in shifted for value in exact_limits(at, each, name, by_residues=True)]
            _common_value(at, found)
            return None
        found = exact_limits(at, body, name, by_residues=True) if subsequence else found
    except LeavesDomain:
        if any(_is_undefined(at, body, name, _FAR + step) for step in (0, 1)):
            raise Undefined("the term is undefined on the way to the limit") from None
        return None
    if along == "reals" and _is_undefined_between_integers(at, body, name):
        return None
    value = _common_value(at, found)
    if value is None:
        return None
    at.basis.rigorous &= _is_approached(at, body, name, value)
    at.basis.subsequence |= subsequence
    where = " along the integers" if subsequence else ""
    at.basis.methods.append(f"the limit{where} by an asymptotic expansion, confirmed numerically")
    return value


def require_defined_far_out(at: Evaluation, body: Term, name: str, along: Along) -> None:
    """One place where it is undefined certifies nothing; it takes an expansion to show that all later ones are."""
    far = fmpq(LAST_PLACE) if grows_in_work(body, name) else _FAR
    if any(_is_undefined(at, body, name, far + step) for step in (0, 1, *[_BETWEEN] * (along == "reals"))):
        with suppress(Unsure):
            certified_limit(at, body, name, along)
        raise Doubted("a side is undefined far out")


def _common_value(at: Evaluation, values: list[Value]) -> Value | None:
    if not all(_agree(at, values[0], value) for value in values):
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
    with precision(bits):
        at.budget.spend(len(places) * min(body.weight, 200) * bits // 400)
        return [arithmetic.lift(at.at({name: place}, arithmetic).value(body)) for place in places]


def _estimate(at: Evaluation, body: Term, name: str, along: Along) -> Value:
    if grows_in_work(body, name):
        return _from_first_terms(at, body, name, along)
    bits = 4096 if at.arithmetic.careful else 2048
    offsets = [fmpq(0), fmpq(1), fmpq(2)] + [_BETWEEN] * _is_real(at, body, name, along)
    near, further = (
        _values(at, body, name, [far + x for x in offsets], bits) for far in (_FAR, 3 * _FAR**2 + 3)
    )
    for sign in (1, -1):
        if all(sign * x > 100 for x in near) and all(sign * x > sign * near[0] * 1.4 for x in further):
            return sign * math.inf
    spreads = [max((x - values[0]).abs_lower() for x in values) for values in (near, further)]
    vanishes = all(abs(x) < max(y.abs_upper() for y in near) / 10**6 for x in further)
    if spreads[1] > spreads[0] / 10**6 and spreads[1] > 0 and not vanishes:
        raise Doubted("the terms of a limit do not seem to settle")
    error = max((x - near[0]).abs_upper() for x in (*near, *further))
    if not error < (1 + abs(near[0])) * arb(2) ** -180:
        raise Unsure("the terms settle too slowly to estimate the limit")
    return further[0].mid() + arb(0, (4 * error + abs(near[0]) * arb(2) ** -240).abs_upper())


def _is_real(at: Evaluation, body: Term, name: str, along: Along) -> bool:
    """Whether the limit is over the reals."""
    return along == "reals" or (along == "either" and not _is_undefined_between_integers(at, body, name))


def _is_undefined_between_integers(at: Evaluation, body: Term, name: str) -> bool:
    return _is_undefined(at, body, name, (LAST_PLACE if grows_in_work(body, name) else _FAR) + _BETWEEN)


def _from_first_terms(at: Evaluation, body: Term, name: str, along: Along) -> arb:
    def estimate(offset: fmpq) -> arb:
        return extrapolated(lambda places: _values(at, body, name, [k + offset for k in places], 1024))

    before = at.budget.left
    _values(at, body, name, [fmpq(LAST_PLACE)], 1024)
    if (before - at.budget.left) * LAST_PLACE > 2 * at.budget.left:
        raise Unsure("the first terms take too much work")  # what is left may do for an exact limit
    require_steady(at, body, name, LAST_PLACE)
    value = estimate(fmpq(0))
    if _is_real(at, body, name, along) and not value.overlaps(estimate(_BETWEEN)):
        raise Doubted("a limit seems to be another between the integers than along them")
    return value


def _is_approached(at: Evaluation, body: Term, name: str, value: Value) -> bool:
    """Whether the terms are seen to close in on `value`, at one of several scales."""
    ladders = [(fmpq(2) ** 100, _FAR + 1), (arb((1, 1 << 20)), arb((1, 1 << _TOWER)))]
    for ladder in [(fmpq(10), fmpq(101))] if grows_in_work(body, name) else ladders:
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
