"""One operation on numbers, each a fraction or an interval that holds it."""

from __future__ import annotations

from fractions import Fraction
from math import ceil, floor

from verify.kernel.evident import Signs
from verify.kernel.interval_values import Interval, interval_value
from verify.kernel.refusals import Meter
from verify.language.input_limits import rational_value
from verify.language.tree import Name, apply, number

Real = Fraction | Interval
DIGITS = 100
_EXACT_BITS = 100_000  # a longer power is only enclosed
_EXACT = {
    "+": lambda x, y: x + y,
    "-": lambda x, y: x - y,
    "*": lambda x, y: x * y,
    "/": lambda x, y: x / y,
    "neg": lambda x: -x,
    "delta": lambda x, y: x == y,
    **{function.__name__: function for function in (abs, min, max, floor, ceil)},
}


def bits(value: Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def ends(value: Real) -> Interval:
    return (value, value) if isinstance(value, Fraction) else value


def signs(value: Real) -> Signs:
    low, high = ((end > 0) - (end < 0) for end in ends(value))
    return frozenset(range(low, high + 1))


def reckoned(meter: Meter, op: str, *values: Real) -> Real:
    """The operation must be defined at these values."""
    rationals = [value for value in values if isinstance(value, Fraction)]
    meter.spend(5 + (sum(map(bits, rationals)) // 512) ** 2)
    if len(rationals) == len(values) and (exact := _exact(meter, op, rationals)) is not None:
        return exact
    box = {f"x{place}": ends(value) for place, value in enumerate(values)}
    low, high = interval_value(apply(op, *map(Name, box)), box, meter, DIGITS)
    return low if low == high else (low, high)


def _exact(meter: Meter, op: str, values: list[Fraction]) -> Fraction | None:
    match op, values:
        case _ if op in _EXACT:
            return Fraction(_EXACT[op](*values))
        case "sqrt", [x]:
            return _exact(meter, "^", [x, Fraction(1, 2)])
        case "^", [x, y] if (length := bits(x) * max(abs(y.numerator), y.denominator)) <= _EXACT_BITS:
            from sympy import integer_nthroot

            meter.spend((length // 512) ** 2)
            (top, is_exact), (bottom, is_too) = (
                integer_nthroot(abs(part), y.denominator) for part in x.as_integer_ratio()
            )
            root = Fraction(int(top), int(bottom)) if x >= 0 else x  # then the exponent is an integer
            return root**y.numerator if is_exact and is_too else None
        case "factorial", [x]:
            meter.spend(abs(floor(x)))
            return rational_value(apply(op, number(x)))
        case "binomial", [x, k]:
            value = Fraction(k >= 0)
            for taken in range(int(k)):
                meter.spend(5 + (bits(value) // 512) ** 2)
                value *= (x - taken) / (taken + 1)
            return value
    return None
