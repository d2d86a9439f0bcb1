"""Enclosures: of constants, and over a box that is halved until each part is small enough."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import ceil, floor, log10

from verify.kernel.calculus_steps import DIGITS, DIRECTLY, FROM_CENTRE, enclosed
from verify.kernel.interval_values import MAX_DIGITS, Interval, interval_value
from verify.kernel.premises import Line
from verify.kernel.refusals import MAX_WORK, Meter, Rejected
from verify.kernel.settled_terms import compares_numbers
from verify.language.input_limits import rational_value
from verify.language.tree import Apply, Fact, Name, Number, Relation, Term, number, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast import probes
from verify.prove.fast.numbers.ranges import constant_range
from verify.prove.witnesses.functions.surveying import Survey
from verify.prove.witnesses.proving import Ground

Box = dict[str, Interval]
_OF_PI = {"pi", "+", "-", "*", "/", "neg"}
_SHOWN_DIGITS = 6
_MAX_NAMES = 3
_MAX_HALVINGS = 30  # of each name
_METER_PER_UNIT = 2_000
_MOST_METERED = MAX_WORK // 3


def of_constants(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or (gap := fact.left - fact.right).names or rational_value(gap) is not None:
        return None
    ops = {part.op for part in subterms(gap) if isinstance(part, Apply) and rational_value(part) is None}
    is_rounded = not ops.isdisjoint(("floor", "ceil"))
    if (fact.op == "==" and not is_rounded) or (ops <= _OF_PI and _by_digits(fact, ground)):
        return None
    for digits in (DIGITS, 100, MAX_DIGITS):
        ground.spend(gap.weight * digits / 500)
        with suppress(Rejected):
            low, high = interval_value(gap, {}, Meter(), digits)
            if low > 0 or high < 0 or (is_rounded and low == high):
                witness = {} if digits == DIGITS else {"digits": number(digits)}
                return ground.step("enclosure", fact, by=None, **witness)
    return None


def _by_digits(fact: Relation, ground: Ground) -> bool:
    """Whether the first digits of pi settle it, either way."""
    return len(ground.sign(ground.number(fact.left - fact.right)[0]).signs) == 1


def bounds_of_constant(atom: Term, ground: Ground) -> Iterator[Line]:
    low, high = interval_value(atom, {}, Meter())
    if low < high and (low > 0 or high < 0):
        size = log10(abs(low.numerator)) - log10(low.denominator)
        unit = Fraction(10) ** (floor(size) + 1 - _SHOWN_DIGITS)
        yield ground.step("enclosure", Relation(">", atom, _decimal((ceil(low / unit) - 1) * unit)))
        yield ground.step("enclosure", Relation("<", atom, _decimal((floor(high / unit) + 1) * unit)))


def _decimal(value: Fraction) -> Term:
    return Number(value) if value >= 0 else -Number(-value)


def over_box(fact: Relation, survey: Survey, ground: Ground) -> Line | None:
    """For an inequality that has room to spare on the whole of a bounded range."""
    gap = fact.left - fact.right
    if not 0 < len(gap.names) <= _MAX_NAMES or not probes.is_elementary(gap):
        return None
    box = {name: _range(name, survey, ground) for name in sorted(gap.names)}
    cuts = " ".join(_cuts(gap if ">" in fact.op else -gap, box, ground))
    lows, highs = ({name: number(ends[side]) for name, ends in box.items()} for side in (0, 1))
    return ground.step("enclosure", fact, lows=lows, highs=highs, cuts=cuts)


def _range(name: str, survey: Survey, ground: Ground) -> Interval:
    with survey.paid() as context:
        first, last = constant_range(context, name)
    if first is None or last is None:
        raise GiveUp
    low, high = _rounded(first, 0), _rounded(last, 1)
    for op, end in ((">=", low), ("<=", high)):
        ground.need(Relation(op, Name(name), number(end)), Tier.STANDARD)
    return low, high


def _rounded(end: Term, side: int) -> Fraction:
    if (exact := rational_value(end)) is not None:
        return exact
    scaled = interval_value(end, {}, Meter())[side] * 1024
    return Fraction(ceil(scaled) if side else floor(scaled), 1024)


def _cuts(gap: Term, whole: Box, ground: Ground) -> Iterator[str]:
    meter = Meter()
    meter.left = _MOST_METERED

    def least(box: Box, centred: bool = False) -> Fraction:
        before = meter.left
        try:
            return enclosed(gap, box, meter, DIGITS, centred=centred)[0]
        except Rejected:
            return Fraction(-1)
        finally:
            ground.spend((before - meter.left) / _METER_PER_UNIT)

    # Boxes cannot close in on a zero, and the ends are where one is likely.
    if any(least({name: (ends[side],) * 2 for name, ends in whole.items()}) <= 0 for side in (0, 1)):
        raise GiveUp
    parts = [(whole, 0)]
    while parts:
        box, halvings = parts.pop()
        if least(box) > 0:
            yield DIRECTLY
        elif least(box, centred=True) > 0:
            yield FROM_CENTRE
        else:
            centre = {name: ((low + high) / 2,) * 2 for name, (low, high) in box.items()}
            if halvings > _MAX_HALVINGS * len(box) or least(centre) <= 0:
                raise GiveUp
            yield (name := list(box)[halvings % len(box)])
            (low, high), middle = box[name], centre[name][0]
            parts += [(box | {name: half}, halvings + 1) for half in ((middle, high), (low, middle))]
