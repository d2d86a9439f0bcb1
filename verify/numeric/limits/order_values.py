"""Whether an order holds at a point. No value of its sides can tell: only the limit of their quotient does."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass

from verify.language.orders import bound_of, gap_of, subsequences, without_abs
from verify.language.substitution import replace, substitute
from verify.language.tree import Binder, Name, Term, apply
from verify.numeric.arithmetic import NOUGHT, UNIT, Undefined, Unsure, Value
from verify.numeric.evaluate import Evaluation
from verify.numeric.limits.limit_values import certified_limit, require_defined_far_out


@dataclass(frozen=True)
class Growth:
    holds: bool
    limit: Value  # of the quotient; a float if that is infinite
    along: Term


def growth(at: Evaluation, order: Binder) -> Growth:
    """It holds if it does along the name itself, or along the even and the odd integers where those are all."""
    [name], counts = order.bound, order.op != "as"
    require_defined_far_out(at, gap_of(order), name, "integers" if counts else "reals")
    found = []
    for along in subsequences(order):
        with suppress(Unsure):
            found.append(_along(at, order, along))
            if not found[-1].holds or along == Name(name):
                return found[-1]
            if counts and [each.along for each in found] == subsequences(order)[1:3]:
                return found[-1]
    raise Unsure("the quotient has no limit that is known")


def _along(at: Evaluation, order: Binder, along: Term) -> Growth:
    [name], (left, word, right) = order.bound, bound_of(order)
    counts = order.op != "as" or along != Name(name)
    place = {name: replace(along, {apply("floor", Name(name)): Name(name)})}

    def limit(body: Term) -> Value | None:
        try:
            return certified_limit(at, substitute(body, place), name, "integers" if counts else "reals")
        except Undefined:  # of the quotient, which is no part of the claim
            return None

    top, bottom = without_abs(left), without_abs(right)
    value = limit(top / bottom)
    if value is None and (inverse := limit(bottom / top)) is not None:
        value = _reciprocal(at, inverse)
    if value is None:
        raise Unsure("the quotient has no limit that is known")
    if not isinstance(value, float) and (word == "O" or not at.arithmetic.sure_sign(value)):
        return Growth(True, value, along)
    if top == left:
        if (sign := limit(left / apply("abs", left))) is None:
            raise Unsure("the sign of a side is not known")
        if at.arithmetic.sure_sign(sign) < 0:
            return Growth(True, value, along)
    return Growth(False, abs(value) if isinstance(value, float) else at.arithmetic.call("abs", value), along)


def _reciprocal(at: Evaluation, value: Value) -> Value:
    if isinstance(value, float):
        return NOUGHT
    return at.arithmetic.divide(UNIT, value) if at.arithmetic.sure_sign(value) else math.inf
