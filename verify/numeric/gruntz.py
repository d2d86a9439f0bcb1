"""Exact limits from SymPy, asked only where its algorithm is known to be right.

That is the class built from exp, log, powers, the gamma function, and analytic functions of arguments
that have a finite limit, with every parameter already a number. Periodic parts are removed first, by
taking the residues of the index one at a time, and bounded parts are squeezed.
"""

from __future__ import annotations

import operator
from contextlib import suppress
from fractions import Fraction
from math import lcm
from typing import Any

import sympy
from flint import fmpq
from sympy.series.gruntz import gruntz

from verify.language.shapes import shape
from verify.language.tree import (
    INFINITY,
    PI,
    Apply,
    Binder,
    Name,
    Term,
    apply,
    number,
    product,
    subterms,
    total,
)
from verify.numeric.arithmetic import Undefined, Unsure
from verify.numeric.evaluate import Evaluation
from verify.numeric.series import has_defined_terms

_HEAVIEST = 120
_LONGEST_PERIOD = 12
_LARGEST_POWER = 64
_OPERATORS: dict[str, Any] = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_ANALYTIC = ("sin", "cos", "tan", "asin", "acos", "atan")
_INDEX = sympy.Symbol("m", positive=True, integer=True)
_REAL = sympy.Symbol("x", positive=True)
_EULER_GAMMA = Binder("sum", ("k",), 1 / Name("k") - apply("log", 1 + 1 / Name("k")), (number(1), INFINITY))


class _OutsideClass(Exception):
    pass


class LeavesDomain(Exception):
    """From some point on, the term takes a logarithm or a fractional power of a negative number."""


def exact_limits(at: Evaluation, body: Term, name: str, *, by_residues: bool) -> list[Term]:
    """The limit as `name` grows, once for each residue class that had to be told apart; none if unknown."""
    if body.weight > _HEAVIEST:
        return []
    try:
        period = _period(at, body, name) if by_residues else 1
        places = [_REAL] if period == 1 else [period * _INDEX + residue for residue in range(period)]
        return [_term(_Translation(at, {name: place}).limit(body)) for place in places]
    except (
        _OutsideClass,
        Undefined,
        Unsure,
        NotImplementedError,
        sympy.PoleError,
        ValueError,
        RecursionError,
    ):
        return []


def _period(at: Evaluation, body: Term, name: str) -> int:
    period = 1
    for part in subterms(body, under_binders=False):
        match part:
            case Apply("^", (base, exponent)) if name in exponent.names:
                if at.arithmetic.sign(at.at({name: fmpq(100)}).value(base)) == -1:
                    period = lcm(period, 2)
            case Apply("floor" | "ceil" | "sin" | "cos" as op, (inner,)) if name in inner.names:
                try:
                    slope = _Translation(at, {name: _REAL}).expression(inner).diff(_REAL)
                except _OutsideClass:
                    continue
                slope = slope / (2 * sympy.pi) if op in ("sin", "cos") else slope
                if slope.is_Rational and lcm(period, slope.q, 2) <= _LONGEST_PERIOD:
                    period = lcm(period, slope.q, 2)
    return period


def _stirling(factor: Any) -> Any:
    """A factor with the same asymptotics. SymPy takes many seconds over a product of gamma functions."""
    base, exponent = factor.as_base_exp()
    if isinstance(base, sympy.gamma) and _limit(base.args[0]) == sympy.oo and _limit(exponent).is_finite:
        shift, x = sympy.expand(base.args[0]).as_independent(_REAL, as_Add=True)
        logarithm = (x + shift - sympy.S.Half) * sympy.log(x) - x + sympy.log(2 * sympy.pi) / 2
        return sympy.exp(sympy.expand(exponent * logarithm))
    return factor


def _limit(expression: Any) -> Any:
    expression = sympy.Mul(*map(_stirling, sympy.Mul.make_args(expression.subs(_INDEX, _REAL))))
    result = gruntz(expression, _REAL, sympy.oo) if expression.has(_REAL) else expression
    if result not in (sympy.oo, -sympy.oo):
        _term(result)
    return result


class _Translation:
    def __init__(self, at: Evaluation, symbols: dict[str, Any]) -> None:
        self.at, self.symbols = at, symbols
        self.bounded: list[Any] = []  # each stands for some function with values in [-1, 1]
        self.partial_sum: tuple[Any, Any] | None = None  # a symbol that stands for a sum, and its last term

    def limit(self, body: Term) -> Any:
        """Bounded parts may enter only linearly, each with a coefficient that tends to zero."""
        expression = self.expression(body)
        if self.partial_sum is not None:
            return self.stolz(expression, *self.partial_sum)
        if not self.bounded:
            return _limit(expression)
        polynomial = expression.as_poly(*self.bounded)
        if polynomial is None:
            raise _OutsideClass
        value = _limit(polynomial.coeff_monomial(1))
        for powers, coefficient in polynomial.terms():
            if (
                any(powers)
                and _limit(coefficient if value.is_finite else coefficient / polynomial.coeff_monomial(1))
                != 0
            ):
                raise _OutsideClass
        return value

    def stolz(self, expression: Any, symbol: Any, last_term: Any) -> Any:
        """Stolz and Cesàro: S(n)/g(n) has the limit of its differences, if g is monotone and unbounded."""
        polynomial = expression.as_poly(symbol)
        if self.bounded or expression.has(_INDEX) or polynomial is None or polynomial.degree() != 1:
            raise _OutsideClass
        weight, rest = polynomial.all_coeffs()
        if _limit(weight) != 0 or not _limit(rest).is_finite:
            raise _OutsideClass
        return _limit(rest) + _limit(last_term / (1 / weight - 1 / weight.subs(_REAL, _REAL - 1)))

    def wobble(self) -> Any:
        self.bounded.append(sympy.Symbol(f"b{len(self.bounded)}", real=True))
        return self.bounded[-1]

    def eventual_sign(self, expression: Any) -> int:
        """From the limit of the expression or of its reciprocal: in this class, signs settle."""
        if not expression.free_symbols <= {_INDEX, _REAL}:
            raise _OutsideClass
        if expression == 0:
            return 0
        value = _limit(expression) or _limit(1 / expression)
        if value in (sympy.oo, -sympy.oo):
            return 1 if value > 0 else -1
        return self.at.arithmetic.sure_sign(self.at.at({}).value(_term(value)))

    def positive(self, expression: Any) -> Any:
        if self.eventual_sign(expression) <= 0:
            raise _OutsideClass
        return expression

    def expression(self, term: Term) -> Any:
        if not term.names & self.symbols.keys() and not shape(term):
            value = self.at.at({}).value(term)
            if type(value) is fmpq:
                return sympy.Rational(int(value.p), int(value.q))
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
                        return closed_form(index, body, self.expression(low), self.expression(high))
                return self.open_sum(term)
            case Apply(op, args) if not any(map(shape, args)):
                return self.applied(op, *map(self.expression, args))
        raise _OutsideClass

    def polynomial_sum(self, index: str, body: Term, low: Any, high: Any) -> Any:
        """By Faulhaber's formula."""
        k = sympy.Dummy(index, real=True)
        inner = _Translation(self.at, {**self.symbols, index: k})
        polynomial = inner.expression(body).as_poly(k)
        if polynomial is None or inner.bounded or self.eventual_sign(high - low + 1) < 0:
            raise _OutsideClass
        return sum(
            c * (sympy.bernoulli(p + 1, high + 1) - sympy.bernoulli(p + 1, low)) / (p + 1)
            for (p,), c in polynomial.terms()
        )

    def harmonic_sum(self, index: str, body: Term, low: Any, high: Any) -> Any:
        """The sum of 1/(k + s) is a difference of digamma values, if k + s stays positive."""
        if not (isinstance(body, Apply) and body.op == "/") or index in body.args[0].names:
            raise _OutsideClass
        k = sympy.Dummy(index, real=True)
        inner = _Translation(self.at, {**self.symbols, index: k})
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
        if self.partial_sum is not None or (low.names | (term.body.names - {index})) & self.symbols.keys():
            raise _OutsideClass
        last = self.expression(high)
        if not (last - _REAL).is_Integer or not has_defined_terms(self.at, term):
            raise _OutsideClass
        inner = _Translation(self.at, {index: last})
        self.partial_sum = sympy.Symbol("S", real=True), inner.expression(term.body)
        self.bounded += inner.bounded
        return self.partial_sum[0]

    def applied(self, op: str, x: Any, y: Any = None) -> Any:
        match op:
            case "/" if y == 0 or not y.free_symbols <= {_INDEX, _REAL}:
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
            case "sinh" | "cosh" | "tanh":
                return getattr(sympy, op)(x).rewrite(sympy.exp)
            case "abs":
                return x * self.eventual_sign(x)
            case "min" | "max":
                return x if (self.eventual_sign(x - y) > 0) == (op == "max") else y
            case "factorial":
                return sympy.gamma(self.positive(x + 1))
            case "binomial" if y.is_Integer and 0 <= y <= _LARGEST_POWER:
                return sympy.prod([x - step for step in range(y)]) / sympy.factorial(y)
            case "binomial":
                top, first, second = (self.applied("factorial", z) for z in (x, y, x - y))
                return top / (first * second)
            case "floor" | "ceil":
                whole, rest = sympy.expand(x).as_independent(_INDEX, as_Add=True)[::-1]
                if whole.is_integer and rest.is_Rational:
                    return whole + (sympy.floor(rest) if op == "floor" else sympy.ceiling(rest))
                return x + self.wobble()
            case _ if op in _ANALYTIC:
                return self.analytic(op, x)
        raise _OutsideClass

    def power(self, base: Any, exponent: Any) -> Any:
        if exponent.is_Rational and abs(exponent) > _LARGEST_POWER:
            raise _OutsideClass
        if exponent.is_Integer and (base != 0 or exponent >= 0):
            return base**exponent
        sign = self.eventual_sign(base)
        if sign == 0:
            return 0 * self.positive(exponent)
        settles = sign < 0 and exponent.free_symbols == {_REAL} and _limit(exponent).is_finite
        if settles or (sign < 0 and exponent.is_Rational):
            raise LeavesDomain
        parity = sympy.S.One if sign > 0 else sympy.S.NegativeOne ** sympy.expand(exponent)
        if not parity.is_Integer:
            raise _OutsideClass
        return parity * (sign * base) ** exponent

    def analytic(self, op: str, x: Any) -> Any:
        value = getattr(sympy, op)(sympy.expand(x) if x.has(_INDEX) else x)
        if not value.free_symbols:
            return value
        if not x.free_symbols <= {_INDEX, _REAL}:
            raise _OutsideClass
        target = _limit(x)
        if target.is_finite:
            if op in ("asin", "acos"):
                self.positive(1 - target**2)
            return value
        if op == "atan":
            return sympy.sign(target) * sympy.pi / 2 - sympy.atan(1 / x)
        if op in ("sin", "cos"):
            return self.wobble()
        raise _OutsideClass


def _term(value: Any) -> Term:
    """A constant of SymPy's in our own tree. Anything unusual in it means that there is no result."""
    constants = {sympy.oo: INFINITY, -sympy.oo: -INFINITY, sympy.pi: PI, sympy.E: apply("exp", 1)}
    constants[sympy.EulerGamma] = _EULER_GAMMA
    if value in constants:
        return constants[value]
    if value.is_Rational:
        return number(Fraction(int(value.p), int(value.q)))
    if value.has(sympy.oo, -sympy.oo) or not value.args:
        raise _OutsideClass
    args, op = list(map(_term, value.args)), type(value).__name__
    match op:
        case "Add":
            return total(args)
        case "Mul":
            return product(args)
        case "Pow":
            return args[0] ** args[1]
        case "gamma":
            return apply("factorial", args[0] - 1)
        case _ if op in (*_ANALYTIC, "exp", "log", "sinh", "cosh", "tanh"):
            return apply(op, *args)
    raise _OutsideClass
