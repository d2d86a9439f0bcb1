"""Limits on input, far above real use, and the exact value of a constant where that is cheap."""

from __future__ import annotations

import operator
from fractions import Fraction
from functools import lru_cache
from math import factorial, log10

from verify.language.tree import Apply, Number, Term

MAX_LENGTH = 20_000  # characters in one statement or given
HIGHEST_ORDER = 12  # of a derivative
MAX_NESTING = 100  # brackets inside brackets
MAX_DEPTH = 500  # operators above one another, as in a sum of that many terms
MAX_NODES = 100_000  # after definitions are written out
MAX_EXPONENT = 1_000_000  # a constant exponent
MAX_DIGITS = 100_000  # of a constant power or factorial
MAX_LITERAL_DIGITS = 4_000
MAX_FACTORIAL = 20_000
MAX_MATRIX_SIZE = 2_000  # a constant number of rows or columns

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def _digits(value: Fraction) -> float:
    return log10(max(abs(value.numerator), value.denominator))


@lru_cache(maxsize=65536)
def rational_value(term: Term) -> Fraction | None:
    """The value of a term made of numbers and arithmetic; None if it is anything else, undefined or huge."""
    if isinstance(term, Number):
        return term.value
    if not isinstance(term, Apply) or term.names:
        return None
    values = [value for arg in term.args if (value := rational_value(arg)) is not None]
    if len(values) < len(term.args):
        return None
    match term.op, values:
        case "neg", [value]:
            return -value
        case op, [left, right] if op in ARITHMETIC and (op != "/" or right):
            return ARITHMETIC[op](left, right) if _digits(left) + _digits(right) <= 2 * MAX_DIGITS else None
        case "^", [base, exponent] if exponent.denominator == 1 and (base or exponent >= 0):
            small = abs(exponent) <= MAX_EXPONENT and _digits(base) * abs(exponent) <= MAX_DIGITS
            return base ** int(exponent) if small else None
        case "factorial", [value] if value.denominator == 1 and 0 <= value <= MAX_FACTORIAL:
            return Fraction(factorial(int(value)))
    return None


def excess(term: Term) -> str | None:
    """Which limit this node breaks, if any."""
    if term.depth > MAX_DEPTH:
        return f"the expression is more than {MAX_DEPTH} operations deep"
    if term.weight > MAX_NODES:
        return f"with its definitions written out, the expression has more than {MAX_NODES:,} parts"
    if not isinstance(term, Apply) or term.op not in ("^", "factorial"):
        return None
    match term:
        case Apply("^", (base, exponent)) if (power := rational_value(exponent)) is not None:
            if abs(power) > MAX_EXPONENT:
                return f"the exponent is above the limit of {MAX_EXPONENT:,}"
            value = rational_value(base)
            if value and abs(power * (log10(abs(value.numerator)) - log10(value.denominator))) > MAX_DIGITS:
                return f"this power has more than {MAX_DIGITS:,} digits"
        case Apply("factorial", (argument,)) if (rational_value(argument) or 0) > MAX_FACTORIAL:
            return f"the factorial's argument is above the limit of {MAX_FACTORIAL:,}"
    return None
