"""Normal forms of floors, Kronecker deltas, factorials and binomial coefficients."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from verify.language.input_limits import MAX_FACTORIAL
from verify.language.tree import PI, apply
from verify.prove.fast.numbers.normal.atoms import Atoms
from verify.prove.fast.numbers.normal.intervals import constant_bounds
from verify.prove.fast.numbers.normal.signs import NEGATIVE, NONNEGATIVE, POSITIVE
from verify.prove.ratios import ONE, ZERO, Ratio

_MAX_SHIFT = 60


def _whole_part(value: Ratio) -> int:
    return math.floor(sum((amount for amount, piece in value.summands() if piece == 1), Fraction()))


def floor(algebra: Atoms, value: Ratio) -> Ratio:
    if algebra.is_integer(value):
        return value
    whole = Ratio.of(_whole_part(value))
    for amount, piece in value.summands():
        if piece != 1 and amount.denominator == 1 and algebra.is_integer(piece):
            whole += piece * amount
    rest = value - whole
    if algebra.sign(rest) <= NONNEGATIVE and algebra.sign(rest - 1) == NEGATIVE:
        return whole
    term = algebra.term(rest)
    if not term.names and (bounds := constant_bounds(term, 2048)) and len({*map(math.floor, bounds)}) == 1:
        return whole + math.floor(bounds[0])
    index = algebra.atom(apply("floor", term), "floor", rest, integer=True)
    algebra.bound(index, -1, rest)
    algebra.bound(index, 1, rest - 1, strict=True)
    if algebra.sign(rest) <= NONNEGATIVE:
        algebra.bound(index, 1, ZERO)
    return whole + Ratio.generator(index)


def _delta(algebra: Atoms, left: Ratio, right: Ratio) -> Ratio:
    gap = algebra.reduced(left - right)
    if not gap or 0 not in algebra.sign(gap):
        return ZERO if gap else ONE
    gap = gap.top / gap.lead
    index = algebra.atom(apply("delta", algebra.term(gap), 0), "delta", gap, integer=True)
    algebra.relations.setdefault(index, (2, Ratio.generator(index)))
    algebra.bound(index, 1, ZERO)
    algebra.bound(index, -1, ONE)
    return Ratio.generator(index)


def falling(top: Ratio, count: int) -> Ratio:
    return math.prod((top - step for step in range(count)), start=ONE)


def factorial(algebra: Atoms, value: Ratio) -> Ratio:
    constant = value.constant
    if constant is not None and constant.denominator == 1 and 0 <= constant <= MAX_FACTORIAL:
        return Ratio.of(math.factorial(int(constant)))
    shift = _whole_part(value)
    if abs(shift) > _MAX_SHIFT:
        shift = 0
    # Shift as near to a bare argument as its domain, above -1, allows.
    while shift > 0 and algebra.sign(value - shift + 1) != POSITIVE:
        shift -= 1
    base = value - shift
    if base == Fraction(1, 2):
        atom = algebra.ratio(apply("sqrt", PI)) / 2
    else:
        natural = algebra.is_integer(base)
        index = algebra.atom(apply("factorial", algebra.term(base)), "factorial", base, integer=natural)
        algebra.bound(index, 1, ONE if natural else ZERO, strict=not natural)
        atom = Ratio.generator(index)
    return atom * falling(value, shift) if shift >= 0 else atom / falling(base, -shift)


def _binomial(algebra: Atoms, top: Ratio, count: Ratio) -> Ratio:
    natural = algebra.is_integer(top) and algebra.sign(top) <= NONNEGATIVE
    if algebra.sign(count) == NEGATIVE or (natural and algebra.sign(count - top) == POSITIVE):
        return ZERO
    for few in (count.constant, (top - count).constant if natural else None):
        if (
            few is not None
            and few.denominator == 1
            and 0 <= few <= (1_000 if not top.generators else _MAX_SHIFT)
        ):
            return falling(top, int(few)) / math.factorial(int(few))
    if algebra.sign(count) <= NONNEGATIVE and algebra.sign(top - count + 1) == POSITIVE:
        return factorial(algebra, top) / factorial(algebra, count) / factorial(algebra, top - count)
    term = apply("binomial", algebra.term(top), algebra.term(count))
    index = algebra.atom(term, "binomial", top, count, integer=algebra.is_integer(top))
    if natural:
        algebra.bound(index, 1, ZERO)
    return Ratio.generator(index)


FUNCTIONS: dict[str, Callable[..., Ratio]] = {
    "floor": floor,
    "ceil": lambda algebra, value: -floor(algebra, -value),
    "delta": _delta,
    "factorial": factorial,
    "binomial": _binomial,
}
