"""Exact limits, of terms that can be brought into the class that has transseries.

That is the class built from exp, log, powers, the gamma function, and analytic functions of arguments
that have a finite limit, with every parameter already a number. Periodic parts are removed first, by
taking the residues of the index one at a time; bounded parts are squeezed, and sums put in closed form.
"""

from __future__ import annotations

import operator
from contextlib import suppress
from math import lcm
from typing import Any

import sympy
from flint import fmpq

from verify.language.shapes import shape
from verify.language.term_parts import is_a
from verify.language.tree import INFINITY, Apply, Binder, Name, Term, Unknown, subterms
from verify.numeric.arithmetic import Undefined, Unsure, Value
from verify.numeric.evaluate import Evaluation
from verify.numeric.limits.leading_terms import INDEX, REAL, Asymptotics
from verify.numeric.limits.series import has_defined_terms

_HEAVIEST = 120
_LONGEST_PERIOD = 12
_LONGEST_BINOMIAL = 64
_LARGEST_EXPONENT = 200
_OPERATORS: dict[str, Any] = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_HYPERBOLIC = ("sinh", "cosh", "tanh")
_ANALYTIC = ("sin", "cos", "tan", "asin", "acos", "atan")


class _OutsideClass(Exception):
    pass


class LeavesDomain(Exception):
    """From some point on, the term takes a logarithm or a fractional power of a negative number."""


def exact_limits(at: Evaluation, body: Term, name: str, *, by_residues: bool) -> list[Value]:
    """The limit as `name` grows, once for each residue class that had to be told apart; none if unknown."""
    if body.weight > _HEAVIEST:
        return []
    try:
        period = _period(at, body, name) if by_residues else 1
        places = [REAL] if period == 1 else [period * INDEX + residue for residue in range(period)]
        return [
            _Translation(Asymptotics(at, period, residue), {name: place}).limit(body)
            for residue, place in enumerate(places)
        ]
    except (_OutsideClass, Undefined, Unsure, ValueError, RecursionError):
        return []


def _period(at: Evaluation, body: Term, name: str) -> int:
    period = 1
    for part in subterms(body, under_binders=False):
        match part:
            case Apply("^", (base, exponent)) if name in exponent.names and not shape(base):
                if at.arithmetic.sign(at.at({name: fmpq(100)}).value(base)) == -1:
                    period = lcm(period, 2)
            case Apply("floor" | "ceil" | "sin" | "cos" as op, (inner,)) if name in inner.names:
                try:
                    slope = _Translation(Asymptotics(at), {name: REAL}).expression(inner).diff(REAL)
                except _OutsideClass:
                    continue
                slope = slope / (2 * sympy.pi) if op in ("sin", "cos") else slope
                if slope.is_Rational and lcm(period, slope.q, 2) <= _LONGEST_PERIOD:
                    period = lcm(period, slope.q, 2)
    return period


class _Translation:
    """`symbols` has what stands for each name that varies. Only the outermost translation has no `outer`."""

    def __init__(
        self, asymptotics: Asymptotics, symbols: dict[str, Any], outer: _Translation | None = None
    ) -> None:
        self.asymptotics, self.at, self.symbols, self.outer = asymptotics, asymptotics.at, symbols, outer
        self.constants: dict[Term, Any] = outer.constants if outer else {}
        self.bounded: list[Any] = []  # each stands for some function with values in [-1, 1]
        self.partial_sum: tuple[Any, Any] | None = None  # a symbol that stands for a sum, and its last term

    def limit(self, body: Term) -> Value:
        """Bounded parts may enter only as a polynomial, with coefficients that do not count in the limit."""
        expression = self.expression(body)
        if self.partial_sum is not None:
            return self.stolz(expression, *self.partial_sum)
        if not self.bounded:
            return self.asymptotics.limit(expression)
        polynomial = expression.as_poly(*self.bounded)
        if polynomial is None:
            raise _OutsideClass
        main = polynomial.coeff_monomial(1)
        value = self.asymptotics.limit(main)
        scale = main if isinstance(value, float) else 1
        if not all(self.vanishes(factor / scale) for powers, factor in polynomial.terms() if any(powers)):
            raise _OutsideClass
        return value

    def vanishes(self, expression: Any) -> bool:
        return type(value := self.asymptotics.limit(expression)) is fmpq and not value

    def is_finite(self, expression: Any) -> bool:
        return not isinstance(self.asymptotics.limit(expression), float)

    def stolz(self, expression: Any, symbol: Any, last_term: Any) -> Value:
        """Stolz and Cesàro: S(n)/g(n) has the limit of its differences, if g is monotone and unbounded."""
        polynomial = expression.as_poly(symbol)
        if self.bounded or expression.has(INDEX) or polynomial is None or polynomial.degree() != 1:
            raise _OutsideClass
        weight, rest = polynomial.all_coeffs()
        if not (self.eventual_sign(weight) and self.vanishes(weight) and self.is_finite(rest)):
            raise _OutsideClass
        return self.asymptotics.limit(rest + last_term / (1 / weight - 1 / weight.subs(REAL, REAL - 1)))

    def wobble(self) -> Any:
        self.bounded.append(sympy.Dummy(real=True))
        return self.bounded[-1]

    def eventual_sign(self, expression: Any) -> int:
        """In this class, signs settle."""
        if not expression.free_symbols <= {INDEX, REAL, *self.constants.values()}:
            raise _OutsideClass
        return self.asymptotics.sign(expression)

    def constant(self, term: Term, value: Value) -> Any:
        """A symbol, so that SymPy decides nothing about the number."""
        if term not in self.constants:
            self.constants[term] = sympy.Symbol(f"c{len(self.constants)}", real=True)
            self.asymptotics.constants[self.constants[term]] = value
        return self.constants[term]

    def bound(self, term: Term) -> Any:
        """A bound of a sum, which must be an integer wherever the index is."""
        expression = self.expression(term)
        polynomial = expression.subs(INDEX, REAL).as_poly(REAL)
        if polynomial is None or not all(
            polynomial(k).is_Integer for k in range(len(polynomial.all_coeffs()))
        ):
            raise _OutsideClass
        return expression

    def positive(self, expression: Any) -> Any:
        if self.eventual_sign(expression) <= 0:
            raise _OutsideClass
        return expression

    def expression(self, term: Term) -> Any:
        if isinstance(term, Unknown):
            raise _OutsideClass
        if not term.names & self.symbols.keys() and not shape(term):
            value = self.at.at({}).value(term)
            if type(value) is fmpq:
                return sympy.Rational(int(value.p), int(value.q))
            if not _is_written_out(term):
                return self.constant(term, value)
        match term:
            case Name(name) if name in self.symbols:
                return self.symbols[name]
            case Name(name) if isinstance(self.at.values[name], Term):
                return self.expression(self.at.values[name])
            case Apply("pi"):
                return sympy.pi
            case Binder("sum", (index,), body, (low, high)) if high != INFINITY:
                for closed_form in (self.polynomial_sum, self.harmonic_sum):
                    with suppress(_OutsideClass):
                        return closed_form(index, body, self.bound(low), self.bound(high))
                return self.open_sum(term)
            case Apply(op, args) if not any(map(shape, args)):
                return self.applied(op, *map(self.expression, args))
        raise _OutsideClass

    def polynomial_sum(self, index: str, body: Term, low: Any, high: Any) -> Any:
        """By Faulhaber's formula."""
        k = sympy.Dummy(index, real=True)
        inner = _Translation(self.asymptotics, {**self.symbols, index: k}, self)
        polynomial = inner.expression(body).as_poly(k)
        if polynomial is None or inner.bounded or self.eventual_sign(high - low + 1) < 0:
            raise _OutsideClass
        return sum(
            c * (sympy.bernoulli(p + 1, high + 1) - sympy.bernoulli(p + 1, low)) / (p + 1)
            for (p,), c in polynomial.terms()
        )

    def harmonic_sum(self, index: str, body: Term, low: Any, high: Any) -> Any:
        """The sum of 1/(k + s) is a difference of digamma values, if k + s stays positive."""
        if not is_a(body, "/") or index in body.args[0].names:
            raise _OutsideClass
        k = sympy.Dummy(index, real=True)
        inner = _Translation(self.asymptotics, {**self.symbols, index: k}, self)
        line = inner.expression(body.args[1]).as_poly(k)
        if line is None or line.degree() != 1 or inner.bounded or not line.LC().is_Rational:
            raise _OutsideClass
        slope, offset = line.all_coeffs()
        self.positive(high - low + 1)
        first, last = self.positive(low + offset / slope), high + offset / slope
        return self.expression(body.args[0]) / slope * (sympy.digamma(last + 1) - sympy.digamma(first))

    def open_sum(self, term: Binder) -> Any:
        """A symbol for the one sum up to the index whose terms are all defined and do not depend on it."""
        (index,), (low, high) = term.bound, term.args
        if self.outer or self.partial_sum is not None:
            raise _OutsideClass  # a sum inside a sum varies with the outer one's terms
        if (low.names | (term.body.names - {index})) & self.symbols.keys():
            raise _OutsideClass
        last = self.expression(high)
        if not (last - REAL).is_Integer or not has_defined_terms(self.at, term):
            raise _OutsideClass
        inner = _Translation(self.asymptotics, {index: last}, self)
        self.partial_sum = sympy.Symbol("S", real=True), inner.expression(term.body)
        self.bounded += inner.bounded
        return self.partial_sum[0]

    def applied(self, op: str, x: Any, y: Any = None) -> Any:
        match op:
            case "/" if not self.eventual_sign(y):
                raise _OutsideClass
            case "+" | "-" | "*" | "/":
                return _OPERATORS[op](x, y)
            case "neg":
                return -x
            case "^":
                return self.power(x, y)
            case "sqrt":
                return self.power(x, sympy.S.Half)
            case "exp":
                return sympy.exp(x)
            case "log":
                if self.eventual_sign(x) <= 0:
                    raise LeavesDomain
                return sympy.log(x)
            case _ if op in _HYPERBOLIC:
                return getattr(sympy, op)(x).rewrite(sympy.exp)
            case "abs":
                return x * self.eventual_sign(x)
            case "min" | "max":
                return x if (self.eventual_sign(x - y) > 0) == (op == "max") else y
            case "gamma":
                return sympy.gamma(self.positive(x))
            case "factorial":
                return sympy.gamma(self.positive(x + 1))
            case "binomial" if y.is_Integer and 0 <= y <= _LONGEST_BINOMIAL:
                return sympy.prod([x - step for step in range(y)]) / sympy.factorial(y)
            case "binomial" if y.subs(REAL, INDEX).is_integer:
                top, first, second = (self.applied("factorial", z) for z in (x, y, x - y))
                return top / (first * second)
            case "floor" | "ceil":
                whole, rest = sympy.expand(x).as_independent(INDEX, as_Add=True)[::-1]
                if whole.is_integer and rest.is_Rational:
                    return whole + (sympy.floor(rest) if op == "floor" else sympy.ceiling(rest))
                return x + self.wobble()
            case _ if op in _ANALYTIC:
                return self.analytic(op, x)
        raise _OutsideClass

    def power(self, base: Any, exponent: Any) -> Any:
        if exponent.is_Rational and abs(exponent) > _LARGEST_EXPONENT:
            raise _OutsideClass
        if exponent.is_Integer and (exponent >= 0 or self.eventual_sign(base)):
            return base**exponent
        sign = self.eventual_sign(base)
        if sign == 0:
            return 0 * self.positive(exponent)
        settles = sign < 0 and exponent.has(REAL) and self.is_finite(exponent)
        if settles or (sign < 0 and exponent.is_Rational):
            raise LeavesDomain
        parity = sympy.S.One if sign > 0 else sympy.S.NegativeOne ** sympy.expand(exponent)
        if not parity.is_Integer:
            raise _OutsideClass
        return parity * (sign * base) ** exponent

    def analytic(self, op: str, x: Any) -> Any:
        value = getattr(sympy, op)(sympy.expand(x) if x.has(INDEX) else x)
        if value.is_number:
            self.eventual_sign(value)  # unsure of a pole, or of a value that is not real
            return value
        if op in ("asin", "acos"):
            self.positive(1 - x**2)
        elif op in ("sin", "cos") and not self.is_finite(x):
            return self.wobble() if value.has(INDEX, REAL) else value
        elif op == "tan" and not (self.is_finite(x) and self.eventual_sign(sympy.cos(x))):
            raise _OutsideClass
        return value


def _is_written_out(term: Term) -> bool:
    """Whether SymPy must see into this constant: to read a period off pi, or to cancel exponentials."""
    return isinstance(term, Name) or is_a(term, "pi", "neg", *_OPERATORS, *_HYPERBOLIC)
