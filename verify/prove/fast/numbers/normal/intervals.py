"""Rigorous enclosures of scalar terms, in Arb."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq

from verify.language.input_limits import rational_value
from verify.language.tree import NEGATED, Apply, Name, Relation, Term

Ball = Any  # flint.arb
_DIRECT = {"exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "floor", "ceil"}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
# Between balls, each is true only if it holds for all their points.
_COMPARE = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_MAX_SQUARINGS = 64


def ball(value: Fraction | int) -> Ball:
    return arb(fmpq(value.numerator, value.denominator))


def _power(base: Ball, exponent: int) -> Ball:
    # By multiplication: Arb's own power of a ball around 0 is nan.
    result = arb(1)
    for digit in bin(abs(exponent))[2:]:
        result = result * result * (base if digit == "1" else 1)
    return result if exponent >= 0 else 1 / result


class Enclosures:
    """Balls around the values of terms on one box. A finite ball also shows that the term is defined there."""

    def __init__(self, box: Mapping[str, Ball]) -> None:
        self.box = box
        self.known: dict[Term, Ball] = {}

    def __call__(self, term: Term) -> Ball:
        if (found := self.known.get(term)) is None:
            found = self.known[term] = self._node(term)
        return found

    def truth(self, fact: Relation) -> bool | None:
        """Whether the fact holds on the whole box or nowhere on it; None if the balls do not tell."""
        gap = self(fact.left) - self(fact.right)
        if not gap.is_finite():
            return None
        if _COMPARE[fact.op](gap, 0):
            return True
        return False if _COMPARE[NEGATED[fact.op]](gap, 0) else None

    def _node(self, term: Term) -> Ball:
        if isinstance(term, Name):
            return self.box.get(term.name, arb.nan())
        if not term.names and (value := rational_value(term)) is not None:
            return ball(value)
        if not isinstance(term, Apply):
            return arb.nan()
        args = [self(arg) for arg in term.args]
        if not all(arg.is_finite() for arg in args):
            return arb.nan()
        match term.op, args:
            case op, [left, right] if op in _ARITHMETIC:
                return _ARITHMETIC[op](left, right)
            case "^", [base, exponent]:
                return self._raised(base, exponent, rational_value(term.args[1]))
            case "sqrt", [inner]:
                return self._raised(inner, arb(1) / 2, Fraction(1, 2))
            case op, [inner] if op in _DIRECT:
                return getattr(inner, op)()
            case "neg", [inner]:
                return -inner
            case "pi", []:
                return arb.pi()
            case "abs", [inner]:
                return abs(inner)
            case "min" | "max" as op, [left, right]:
                return getattr(left, op)(right)
            case "factorial", [inner] if inner > -1:
                return (inner + 1).gamma()
        return arb.nan()

    def _raised(self, base: Ball, exponent: Ball, exact: Fraction | None) -> Ball:
        if exact is None and exponent.is_exact() and abs(exponent) < 2**_MAX_SQUARINGS:
            whole = exponent.unique_fmpz()
            exact = None if whole is None else Fraction(int(whole))
        if exact is not None and exact.denominator == 1 and abs(exact) < 2**_MAX_SQUARINGS:
            return _power(base, int(exact))
        if base > 0:
            return base.sqrt() if exact == Fraction(1, 2) else (exponent * base.log()).exp()
        return base if base.is_zero() and exponent > 0 else arb.nan()


def enclose(term: Term, box: Mapping[str, Ball]) -> Ball:
    """A ball that holds the value at every point of the box; not finite if none is known."""
    return Enclosures(box)(term)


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
