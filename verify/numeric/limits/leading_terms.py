"""The limit and the eventual sign of a SymPy expression in one variable, from its transseries.

SymPy only holds the expression. Its own limits take a constant for nonzero when they cannot simplify it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from math import factorial, inf
from typing import Any

import sympy
from flint import arb, fmpq

from verify.numeric.arithmetic import HALF, NOUGHT, UNIT, OutOfReach, Unsure, Value
from verify.numeric.closed_forms import ClosedForms
from verify.numeric.evaluate import Evaluation
from verify.numeric.limits.transseries import VARIABLE, Expansions, Transseries, constant

INDEX = sympy.Symbol("m", positive=True, integer=True)
REAL = sympy.Symbol("x", positive=True)
_LENGTHS = (3, 6, 12)


class Asymptotics:
    """As REAL = period*INDEX + residue grows. `constants` has the value of every other symbol."""

    def __init__(self, at: Evaluation, period: int = 1, residue: int = 0) -> None:
        self.at, self.period, self.residue = at, period, residue
        self.constants: dict[Any, Value] = {}

    def limit(self, expression: Any) -> Value:
        """A number, or a float for an infinite limit."""
        return self._read(lambda expander: expander.limit_of(expression))

    def sign(self, expression: Any) -> int:
        return self._read(lambda expander: expander.sign(expander.of(expression)))

    def _read(self, reading: Callable[[_Expander], Value]) -> Value:
        for length in _LENGTHS:
            try:
                return reading(_Expander(self, length))
            except OutOfReach:
                raise
            except Unsure:
                continue
        raise Unsure("no leading term was found")


class _Expander(Expansions):
    arithmetic: ClosedForms

    def __init__(self, asymptotics: Asymptotics, length: int) -> None:
        super().__init__(asymptotics.at, length)
        self.known = {symbol: constant(value) for symbol, value in asymptotics.constants.items()}
        self.known |= {REAL: VARIABLE, sympy.pi: constant(self.arithmetic.pi())}
        # In the one variable, so that equal limits of two residue classes come out in the same form.
        self.known[INDEX] = self.of((REAL - asymptotics.residue) / asymptotics.period)
        self.known[sympy.E] = constant(self.arithmetic.call("exp", UNIT))
        self.known[sympy.EulerGamma] = constant(-self.digamma_at(UNIT))

    def of(self, expression: Any) -> Transseries:
        if expression not in self.known:
            self.known[expression] = self._built(expression)
        return self.known[expression]

    def limit_of(self, expression: Any) -> Value:
        """A product of powers may have no expansion, and still a logarithm that is seen to grow."""
        try:
            return self.limit(self.of(expression))
        except OutOfReach:
            raise
        except Unsure:
            if not self.grows(logarithm := self.log_of(expression)):
                raise
            return inf if self.sign(logarithm) > 0 else NOUGHT

    def log_of(self, expression: Any) -> Transseries:
        """Unsure unless each factor and base is positive."""
        if isinstance(expression, sympy.exp):
            return self.of(expression.exp)
        if expression.is_Pow:
            return self.multiply(self.of(expression.exp), self.log_of(expression.base))
        if expression.is_Mul:
            return self.add(*map(self.log_of, expression.args))
        if self.sign(series := self.of(expression)) <= 0:
            raise Unsure("a factor is not positive")
        return self.log(series)

    def _built(self, expression: Any) -> Transseries:
        if expression.is_Rational:
            return constant(fmpq(int(expression.p), int(expression.q)))
        match type(expression).__name__, list(map(self.of, expression.args)):
            case "Add", parts:
                return self.add(*parts)
            case "Mul", parts:
                return reduce(self.multiply, parts)
            case "Pow", [base, exponent] if not expression.exp.has(INDEX, REAL):
                return self.power(base, self.split(exponent)[1])
            case "Pow", [base, exponent]:
                return self.exp(self.multiply(exponent, self.log(base)))
            case "exp" | "log" | "atan" | "asin" | "gamma" as function, [x]:
                result: Transseries = getattr(self, function)(x)
                return result
            case "Abs", [x]:
                return self.scaled(x, fmpq(self.sign(x)))
            case "sin" | "cos" as function, [x]:
                return self.sine(x, quarter_turns=int(function == "cos"))
            case "tan" | "cot" as function, [x]:
                top, bottom = (0, 1) if function == "tan" else (1, 0)
                return self.divide(self.sine(x, top), self.sine(x, bottom))
            case "acos", [x]:
                return self.subtract(self.right_angle(), self.asin(x))
            case "polygamma", [order, x] if order.size is None:
                return self.digamma(x)
        raise OutOfReach("the term has no expansion")

    def subtract(self, first: Transseries, second: Transseries) -> Transseries:
        return self.add(first, self.scaled(second, -UNIT))

    def divide(self, top: Transseries, bottom: Transseries) -> Transseries:
        return self.multiply(top, self.power(bottom, -UNIT))

    def right_angle(self) -> Transseries:
        return constant(self.arithmetic.multiply(HALF, self.arithmetic.pi()))

    def settled(self, series: Transseries) -> tuple[Value, Transseries]:
        """The finite limit, and the difference from it."""
        large, level, small = self.split(series)
        if large.terms:
            raise Unsure("an argument may have no finite limit")
        return level, small

    def sine(self, series: Transseries, quarter_turns: int) -> Transseries:
        level, small = self.settled(series)
        sin, cos = (self.arithmetic.call(function, level) for function in ("sin", "cos"))
        slopes = (sin, cos, -sin, -cos)
        return self.taylor(
            small, lambda k: self.arithmetic.divide(slopes[(k + quarter_turns) % 4], fmpq(factorial(k)))
        )

    def atan(self, series: Transseries) -> Transseries:
        if self.grows(series):
            angle = self.scaled(self.right_angle(), fmpq(self.sign(series)))
            return self.subtract(angle, self.atan(self.power(series, -UNIT)))
        level, small = self.settled(series)
        tangent = self.divide(small, self.add(constant(UNIT), self.scaled(series, level)))
        difference = self.taylor(tangent, lambda k: fmpq((-1) ** (k // 2), k) if k % 2 else NOUGHT)
        return self.add(constant(self.arithmetic.call("atan", level)), difference)

    def asin(self, series: Transseries) -> Transseries:
        square = self.subtract(constant(UNIT), self.multiply(series, series))
        return self.atan(self.multiply(series, self.power(square, -HALF)))

    def gamma(self, series: Transseries) -> Transseries:
        """Stirling's series, or Taylor's for the logarithm."""
        arithmetic = self.arithmetic
        if self.sign(series) <= 0:
            raise Unsure("the argument of a factorial may be too small")
        if self.grows(series):
            main = self.multiply(self.add(series, constant(-HALF)), self.log(series))
            correction = self.taylor(
                self.power(series, -UNIT), lambda k: fmpq.bernoulli(k + 1) / (k * (k + 1)) if k else NOUGHT
            )
            root = arithmetic.call("sqrt", arithmetic.multiply(fmpq(2), arithmetic.pi()))
            return self.scaled(self.exp(self.add(self.subtract(main, series), correction)), root)
        level, small = self.settled(series)
        if arithmetic.sign(level) == 0:
            return self.divide(self.gamma(self.add(series, constant(UNIT))), series)
        value = arithmetic.call("factorial", arithmetic.subtract(level, UNIT))
        logarithm = self.taylor(
            small, lambda k: arithmetic.divide(self.digamma_at(level, k - 1), fmpq(k)) if k else NOUGHT
        )
        return self.scaled(self.exp(logarithm), value)

    def digamma(self, series: Transseries) -> Transseries:
        if self.grows(series):
            correction = self.taylor(
                self.power(series, -UNIT), lambda k: -fmpq.bernoulli(k) * (-1) ** k / k if k else NOUGHT
            )
            return self.add(self.log(series), correction)
        level, small = self.settled(series)
        return self.taylor(small, lambda k: self.digamma_at(level, k))

    def digamma_at(self, place: Value, order: int = 0) -> Value:
        """A Taylor coefficient of the digamma function."""
        if not (ball := self.arithmetic.lift(place)) > 0:
            raise Unsure("the argument of a factorial may be too small")
        value = arb(order + 1).zeta(ball) * (-1) ** (order + 1) if order else ball.digamma()
        return self.arithmetic.named(f"digamma{order}", place, value)
