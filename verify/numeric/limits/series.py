"""Infinite sums and products: the first terms, and a rigorous enclosure of the tail.

Where no bound on the tail applies, the value is only an estimate.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate

from flint import arb, arb_mat, fmpq

from verify.language.geometric import geometric_parts
from verify.language.shapes import dimensions, shape
from verify.language.tree import Binder, Name, apply, number
from verify.numeric.arithmetic import NOUGHT, OutOfReach, Undefined, Unsure, Value
from verify.numeric.balls import Balls
from verify.numeric.evaluate import Evaluation
from verify.numeric.limits.extrapolation import LAST_PLACE, extrapolated, require_steady, require_vanishing
from verify.numeric.limits.germs import Germs
from verify.numeric.limits.tails import Diverges, factors_of, tail_of
from verify.numeric.process_state import precision

_FIRST_TERMS = (200, 2_000, 20_000)
_SETTLED = 1e-4


def series_value(at: Evaluation, series: Binder) -> Value:
    """A number or matrix, or a float if the partial sums certainly tend to an infinity."""
    arithmetic = at.arithmetic
    if shape(series):
        return _estimated_matrix(at, series) if (exact := _geometric(at, series)) is None else exact
    is_sum = series.op == "sum"
    term, found = series.body if is_sum else apply("log", series.body), None
    for count in _FIRST_TERMS if arithmetic.careful else _FIRST_TERMS[:1]:
        if count == _FIRST_TERMS[-1] and (found or at.budget.left < 4 * count * term.weight):
            break
        start = max(_low(at, series), 0) + count
        try:
            tail = tail_of(at, term, series.bound[0], start)
        except Diverges as divergence:
            head = _head(at, series, start)
            if not divergence.sign and (is_sum or arithmetic.sure_sign(head)):
                raise Undefined("a series or product oscillates") from None
            sign = divergence.sign if is_sum else arithmetic.sure_sign(head) * (divergence.sign > 0)
            return sign * math.inf if sign else NOUGHT
        except Unsure:
            continue
        if found is None or tail.rad() < found[1].rad() * arb(2) ** -8:
            found = start, tail
        if tail.rad() < arb(2) ** -200:
            break
    if found is None:
        return _estimated(at, series)
    at.basis.methods.append("the first terms of the series, and a rigorous bound on its tail")
    head, tail = _head(at, series, found[0]), found[1]
    return arithmetic.add(head, tail) if is_sum else arithmetic.multiply(head, tail.exp())


def has_defined_terms(at: Evaluation, series: Binder) -> bool:
    """Whether every term from the lower bound on is certainly defined."""
    start = max(_low(at, series), 0) + _FIRST_TERMS[0]
    try:
        _head(at, series, start)
        for factor in factors_of(series.body):
            if factor != apply("log", Name(series.bound[0])):
                Germs(at.at({}), series.bound[0], start, 2).of(factor)
    except (Undefined, Unsure):
        return False
    return True


def _low(at: Evaluation, series: Binder) -> int:
    return at.at({}).integer(series.args[0], "a bound")


def _head(at: Evaluation, series: Binder, stop: int) -> Value:
    """The terms before `stop`. Long fractions would be wasted here, since the tail is a ball."""
    part = Binder(series.op, series.bound, series.body, (series.args[0], number(stop - 1)))
    return at.at({}, Balls(at.arithmetic.bits, exact_bits=512)).value(part)


def _estimated(at: Evaluation, series: Binder) -> arb:
    low, fine = _low(at, series), Balls(1024, exact_bits=1024)

    def partial(places: Sequence[int]) -> list[arb]:
        with precision(fine.bits):
            points = (at.at({series.bound[0]: fmpq(low + k)}, fine) for k in range(max(places)))
            terms = (fine.lift(point.value(series.body)) for point in points)
            totals = list(accumulate(terms, fine.add if series.op == "sum" else fine.multiply))
        return [totals[place - 1] for place in places]

    term = series.body if series.op == "sum" else series.body - 1
    require_vanishing(at, term, series.bound[0], low + LAST_PLACE)
    require_steady(at, term, series.bound[0], low + LAST_PLACE)
    estimate = extrapolated(partial)
    if not estimate.rad() < (1 + abs(estimate)) * _SETTLED:
        raise Unsure("the partial sums settle too slowly to tell that they converge")
    at.basis.rigorous = False
    return estimate


def _geometric(at: Evaluation, series: Binder) -> Value | None:
    if not (parts := geometric_parts(series)):
        return None
    (left, ratio, right), outside = parts, at.at({})
    if outside.arithmetic.sign(outside.value(1 - apply("rho", ratio))) != 1:
        return None
    at.basis.methods.append("the sum of Neumann's series")
    identity = apply("I", dimensions(ratio)[0])
    return outside.value(left * ratio ** number(_low(at, series)) * (identity - ratio) ** -1 * right)


def _estimated_matrix(at: Evaluation, series: Binder) -> arb_mat:
    """The first terms, with an error guessed from the next two."""
    stop = _low(at, series) + _FIRST_TERMS[0]
    require_vanishing(at, series.body, series.bound[0], stop)
    require_steady(at, series.body, series.bound[0], stop)
    head = arb_mat(_head(at, series, stop))
    after = (arb_mat(at.at({series.bound[0]: fmpq(stop + k)}).value(series.body)) for k in (0, 1))
    error = stop * sum((abs(entry) for term in after for entry in term.entries()), arb(0))
    if not error <= sum(map(abs, head.entries()), arb(0)) * _SETTLED**3 and not error.is_zero():
        raise OutOfReach("the series of matrices settles too slowly to estimate")
    at.basis.rigorous = False
    return arb_mat(head.nrows(), head.ncols(), [x + arb(0, error.abs_upper()) for x in head.entries()])
