"""Rigorous enclosures of scalar terms, in Arb."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq

from verify.language.limits import rational_value
from verify.language.tree import Apply, Name, Term

Ball = Any  # flint.arb
_DIRECT = {"sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"}
_MAX_SQUARINGS = 64


def ball(value: Fraction | int) -> Ball:
    return arb(fmpq(value.numerator, value.denominator))


def _power(base: Ball, exponent: int) -> Ball:
    # By multiplication: Arb's own power of a ball around 0 is nan.
    result = arb(1)
    for digit in bin(abs(exponent))[2:]:
        result = result * result * (base if digit == "1" else 1)
    return result if exponent >= 0 else 1 / result


def enclose(term: Term, box: Mapping[str, Ball]) -> Ball:
    """A ball that holds the value at every point of the box where it is defined; not finite if none is known."""
    if (value := rational_value(term)) is not None:
        return ball(value)
    if isinstance(term, Name) and term.name in box:
        return box[term.name]
    if not isinstance(term, Apply):
        return arb.nan()
    args = [enclose(arg, box) for arg in term.args]
    if not all(arg.is_finite() for arg in args):
        return arb.nan()
    match term.op, args:
        case "pi", []:
            return arb.pi()
        case "+", [left, right]:
            return left + right
        case "-", [left, right]:
            return left - right
        case "*", [left, right]:
            return left * right
        case "/", [left, right]:
            return left / right
        case "neg", [inner]:
            return -inner
        case "^", [base, exponent]:
            whole = rational_value(term.args[1])
            if whole is not None and whole.denominator == 1 and abs(whole) < 2**_MAX_SQUARINGS:
                return _power(base, int(whole))
            return (exponent * base.log()).exp()
        case "abs", [inner]:
            return abs(inner)
        case "min" | "max" as op, [left, right]:
            return getattr(left, op)(right)
        case "floor" | "ceil" as op, [inner]:
            return getattr(inner, op)()
        case "factorial", [inner]:
            return (inner + 1).gamma()
        case op, [inner] if op in _DIRECT:
            return getattr(inner, op)()
    return arb.nan()


def constant_bounds(term: Term, bits: int) -> tuple[Fraction, Fraction] | None:
    """Rationals around a constant, about `bits` bits apart."""
    with ctx.workprec(bits):
        value = enclose(term, {})
        if not value.is_finite():
            return None
        ends = [end.man_exp() for end in (value.lower(), value.upper())]
    if any(abs(exponent) > 100_000 for _, exponent in ends):
        return None
    low, high = (int(mantissa) * Fraction(2) ** int(exponent) for mantissa, exponent in ends)
    return low, high


def constant_sign(term: Term) -> int | None:
    """1 or -1 for a constant that is certainly not 0."""
    for bits in (64, 512, 4096):
        with ctx.workprec(bits):
            value = enclose(term, {})
            if value.is_finite() and (value > 0 or value < 0):
                return 1 if value > 0 else -1
    return None
