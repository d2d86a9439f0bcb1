"""An interval that holds every value of a term, computed in mpmath.iv. It also shows that the term is defined."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from math import ceil, floor, prod
from operator import add, mul, neg, sub
from typing import Any

from verify.kernel.refusals import Meter, OverLimit, Rejected, insist
from verify.language.input_limits import MAX_EXPONENT, rational_value
from verify.language.shapes import shape
from verify.language.tree import Apply, Binder, Name, Term

Interval = tuple[Fraction, Fraction]  # closed
Iv = Any  # an interval of mpmath
MAX_DIGITS = 500
_MAX_BITS = 400_000  # before or after the point, in any value
_MAX_ARGUMENT = 10**5  # of exp and factorial
_MAX_ANGLE = 10**100
_GUARD_BITS = 10
_ARITHMETIC: dict[str, Any] = {"+": add, "-": sub, "*": mul, "neg": neg, "abs": abs}


def interval_value(term: Term, box: Mapping[str, Interval], meter: Meter, digits: int = 30) -> Interval:
    """For all values of the names in the box. Raises Rejected where the term may be undefined."""
    insist(1 <= digits <= MAX_DIGITS, f"the precision must be from 1 to {MAX_DIGITS} digits")
    insist(all(low <= high for low, high in box.values()), "an interval is empty")
    evaluation = _Evaluation(digits, meter)
    return _ends(evaluation.value(term, {name: evaluation.between(*ends) for name, ends in box.items()}))


@cache
def _context(digits: int) -> Any:
    """One of our own, so that the precision of the global mpmath.iv is left alone."""
    from mpmath import iv

    context = type(iv)()
    context.dps = digits + 5
    return context


def _ends(value: Iv) -> Interval:
    low, high = ((-1) ** sign * int(digits) * Fraction(2) ** shift for sign, digits, shift, _ in value._mpi_)
    return low, high


def _integer(value: Iv) -> int | None:
    low, high = _ends(value)
    return int(low) if low == high and low.denominator == 1 else None


class _Evaluation:
    """Of two intervals that overlap, mpmath's `<` tells nothing, so only their ends are compared."""

    def __init__(self, digits: int, meter: Meter) -> None:
        self.iv, self.meter, self.cost = _context(digits), meter, 20 + digits

    def between(self, low: Fraction | int, high: Fraction | int) -> Iv:
        self.meter.spend(sum(n.bit_length() for end in (low, high) for n in end.as_integer_ratio()) // 64)
        first, second = (self.iv.mpf(end.numerator) / end.denominator for end in (low, high))
        return self.iv.mpf([first.a, second.b])

    def value(self, term: Term, box: Mapping[str, Iv]) -> Iv:
        self.meter.spend(self.cost)
        insist(not shape(term), "only numbers have enclosures")
        return self._sized(self._value(term, box))

    def _sized(self, value: Iv) -> Iv:
        if any(length < 0 or abs(shift) > _MAX_BITS for _, _, shift, length in value._mpi_):
            raise OverLimit(f"a value has more than the limit of {_MAX_BITS:,} bits")
        self.meter.spend(sum(abs(shift) for _, _, shift, _ in value._mpi_) // 64)
        return value

    def _value(self, term: Term, box: Mapping[str, Iv]) -> Iv:
        if (exact := rational_value(term)) is not None:
            return self.between(exact, exact)
        match term:
            case Name(name) if name in box:
                return box[name]
            case Apply(op, args):
                return self._applied(op, *(self.value(arg, box) for arg in args))
            case Binder("sum" | "prod" as op, (index,), body, ends):
                first, last = (self._count(self.value(end, box)) for end in ends)
                parts = (self.value(body, {**box, index: self.iv.mpf(k)}) for k in range(first, last + 1))
                return sum(parts, self.iv.zero) if op == "sum" else prod(parts, start=self.iv.one)
        raise Rejected("a name has no interval, or a term has no enclosure")

    def _count(self, value: Iv) -> int:
        if (count := _integer(value)) is None:
            raise Rejected("a count is not known to be an integer")
        return count

    def _applied(self, op: str, *args: Iv) -> Iv:
        match op, args:
            case _ if op in _ARITHMETIC:
                return _ARITHMETIC[op](*args)
            case "pi", ():
                return self._widened(+self.iv.pi)
            case "/", (top, bottom):
                insist(bottom.a > 0 or bottom.b < 0, "a denominator may be 0")
                return top / bottom
            case "^", (base, exponent):
                return self._power(base, exponent)
            case "min" | "max", (x, y):
                return self.between(*map(min if op == "min" else max, _ends(x), _ends(y)))
            case "delta", (x, y):
                low, high = _ends(x - y)
                return self.between(int(low == 0 == high), int(low <= 0 <= high))
            case "binomial", (x, k):
                count = self._count(k)
                self.meter.spend(self.cost * max(count, 0))
                value = self.iv.mpf(int(count >= 0))
                for step in range(count):
                    value = value * (x - step) / (step + 1)
                return value
            case _, (x,):
                return self._function(op, x)
        raise Rejected(f"{op} has no enclosure")

    def _power(self, base: Iv, exponent: Iv) -> Iv:
        if (count := _integer(exponent)) is not None:
            power = self._sized(base ** abs(self._bounded(count, MAX_EXPONENT)))
            return power if count >= 0 else self._applied("/", self.iv.one, power)
        if base.a == 0 and exponent.a > 0:
            return self.iv.mpf([0, self._power(base.b, exponent).b if base.b > 0 else 0])
        return self._function("exp", exponent * self._function("log", base))

    def _function(self, op: str, x: Iv) -> Iv:
        iv, of = self.iv, self._function
        self.meter.spend(5 * self.cost)
        match op:
            case "floor" | "ceil":
                return self.between(*(floor(end) if op == "floor" else ceil(end) for end in _ends(x)))
            case "sqrt":
                insist(x.a >= 0, "a square root may be undefined")
                return iv.sqrt(x)
            case "log":
                insist(x.a > 0, "a logarithm may be undefined")
                return self._widened(iv.ln(x))
            case "exp" | "cos" if _integer(x) == 0:
                return iv.one
            case "exp":
                return self._widened(iv.exp(self._bounded(x, _MAX_ARGUMENT)))
            case "sin" | "cos":
                low, high = _ends(self._widened(getattr(iv, op)(self._bounded(x, _MAX_ANGLE))))
                return self.between(max(low, Fraction(-1)), min(high, Fraction(1)))
            case "tan":
                return self._applied("/", of("sin", x), of("cos", x))
            case "atan":
                return iv.mpf([self._widened(iv.atan2(end, 1)) for end in (x.a, x.b)])
            case "asin":
                return iv.mpf([2 * of("atan", end / (1 + of("sqrt", 1 - end**2))) for end in (x.a, x.b)])
            case "acos":
                return self._applied("pi") / 2 - of("asin", x)
            case "sinh":
                return (of("exp", x) - of("exp", -x)) / 2
            case "cosh":
                return iv.mpf([(of("exp", end) + of("exp", -end)) / 2 for end in (abs(x).a, abs(x).b)])
            case "tanh":
                return 1 - 2 / (of("exp", 2 * x) + 1)
            case "factorial":
                insist(x.a > -1, "a factorial may be undefined")
                self.meter.spend(self.cost**2)
                # From 2 on, Gamma increases, so its least value need not be known.
                return self._widened(iv.gamma(self._bounded(x, _MAX_ARGUMENT) + 3)) / ((x + 1) * (x + 2))
        raise Rejected(f"{op} has no enclosure")

    def _widened(self, value: Iv) -> Iv:
        """mpmath rounds outwards from an approximation, whose own error is covered here."""
        return value * (1 + self.iv.mpf([-1, 1]) / 2 ** (self.iv.prec - _GUARD_BITS))

    def _bounded(self, value: Iv, limit: int) -> Iv:
        if abs(self.iv.mpf(value)).b > limit:
            raise OverLimit(f"an argument is above the limit of {limit:.0e}")
        return value
