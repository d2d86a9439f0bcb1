"""What SymPy proposes about a function of one name. None of it is believed, and its work is bounded."""

from __future__ import annotations

import operator
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import sympy as sp
from sympy.integrals.manualintegrate import manualintegrate
from sympy.polys.polyerrors import BasePolynomialError

from verify.errors import InputError
from verify.language.input_limits import rational_value
from verify.language.library_settings import default_parameters
from verify.language.substitution import substitute
from verify.language.sympy_bridge import _term
from verify.language.tree import PI, Apply, Name, Term
from verify.prove.effort import GiveUp

_HEAVIEST, _HIGHEST_POWER = 120, 24
_MOST_CALLS = 1_500_000  # of Python's functions, for one method on one summand
_QUARTER_TURNS = range(-8, 9)
_FAILURES = (ArithmeticError, BasePolynomialError, NotImplementedError, RecursionError, TypeError, ValueError)
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_OPERATIONS |= {"^": operator.pow, "sqrt": sp.sqrt}
_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
_WAVES = (sp.sin, sp.cos)


class _TooLong(BaseException):
    """No Exception, since SymPy catches those."""


@contextmanager
def bounded() -> Iterator[None]:
    """SymPy may never return, so its calls are counted."""
    left, theirs = _MOST_CALLS, sys.gettrace()

    def count(*_: object) -> None:
        nonlocal left
        left -= 1
        if left < 0:
            raise _TooLong

    try:
        with default_parameters():
            sys.settrace(count)
            try:
                yield
            finally:
                sys.settrace(theirs)
    except (_TooLong, *_FAILURES):
        raise GiveUp from None


class Curve:
    """Terms in `x` for SymPy, and back. What it need not look into is a positive symbol."""

    def __init__(self, x: Name) -> None:
        self.name, self.x = x.name, sp.Symbol("x", real=True)
        self.symbols: dict[Term, Any] = {x: self.x}

    def expression(self, term: Term) -> Any:
        if (value := rational_value(term)) is not None:
            return sp.Rational(value.numerator, value.denominator)
        moves = self.name in term.names
        match term:
            case _ if term.weight > _HEAVIEST and moves:
                raise GiveUp
            case Apply("^", (_, power)) if (k := rational_value(power)) and abs(k) > _HIGHEST_POWER:
                return self.expression(term.args[0]) ** self._symbol(power)
            case Apply("neg", (inner,)):
                return -self.expression(inner)
            case Apply(op, args) if op in _OPERATIONS and (moves or op in "+-*/" or _is_whole_power(term)):
                return _OPERATIONS[op](*map(self.expression, args))
            case Apply(op, (inner,)) if op in _FUNCTIONS and moves:
                return getattr(sp, op)(self.expression(inner))
            case Apply() if moves:
                raise GiveUp
        if moves and not isinstance(term, Name):
            raise GiveUp
        return sp.pi if term == PI else self._symbol(term)

    def _symbol(self, term: Term) -> Any:
        return self.symbols.setdefault(term, sp.Symbol(f"c{len(self.symbols)}", positive=True))

    def term(self, expression: Any) -> Term:
        if expression.has(sp.Integral, sp.Derivative, sp.Limit, sp.Mod):  # SymPy left it undone
            raise GiveUp
        try:
            plain = _term(expression)
        except InputError:  # it holds a complex number or a special function
            raise GiveUp from None
        return substitute(plain, {symbol.name: term for term, symbol in self.symbols.items()})

    def antiderivative(self, body: Any) -> Any:
        summands = [summand.as_independent(self.x, as_Add=False) for summand in sp.Add.make_args(body)]
        try:
            return sp.Add(*(factor * self._of_product(moving) for factor, moving in summands))
        except GiveUp:
            with bounded():
                return self._by_parts(body, [moving for _, moving in summands])

    def _by_parts(self, body: Any, summands: list[Any]) -> Any:
        """Summands with no antiderivative may together be the derivative of one of them, or of x times one."""
        for guess in (summand * factor for summand in summands for factor in (1, self.x)):
            if len(summands) > 1 and not (ratio := sp.simplify(body / guess.diff(self.x))).has(self.x):
                return ratio * guess
        raise GiveUp

    def _of_product(self, body: Any) -> Any:
        for method in (_of_polynomial, _of_power, _of_waves, manualintegrate, _by_all_means):
            with suppress(GiveUp):
                with bounded():
                    found = method(body, self.x)
                    found = found.replace(sp.Piecewise, _generic).replace(sp.asinh, _asinh)
                    found = found.replace(sp.floor, lambda _: sp.S.Zero)  # the range is cut at jumps
                self.term(found)
                return found
        raise GiveUp

    def zeros(self, term: Term) -> list[Term]:
        """Some of the points where it is 0, for a polynomial of low degree or a wave."""
        expression = self.expression(term)
        with bounded():
            levels = [expression]
            if isinstance(expression, _WAVES):
                turns = (k for k in _QUARTER_TURNS if not expression.func(k * sp.pi / 2))
                levels = [expression.args[0] - k * sp.pi / 2 for k in sorted(turns, key=abs)]
            elif isinstance(expression, sp.log):
                levels = [expression.args[0] - 1]
            polynomials = (level.as_poly(self.x) for level in levels)
            roots = [root for p in polynomials if p for root in sp.roots(p, cubics=False, quartics=False)]
        return [self.term(root) for root in roots if not root.has(sp.I)]


def _is_whole_power(term: Apply) -> bool:
    return term.op == "^" and getattr(rational_value(term.args[1]), "denominator", 0) == 1


def _of_polynomial(body: Any, x: Any) -> Any:
    if not body.is_polynomial(x):
        raise GiveUp
    return sp.Add(*(c * x ** (k + 1) / (k + 1) for (k,), c in sp.Poly(body, x).terms()))


def _of_power(body: Any, x: Any) -> Any:
    t = sp.Dummy(positive=True)
    base, power = sp.powsimp(sp.powdenest(body.subs(x, t))).subs(t, x).as_base_exp()
    if power.has(x) or power == -1 or (rate := base.diff(x)).has(x):
        raise GiveUp
    return base ** (power + 1) / (rate * (power + 1))


def _of_waves(body: Any, x: Any) -> Any:
    """Products of sines and cosines become sums, whose exceptional frequencies then show in the divisors."""
    from sympy.simplify.fu import TR8

    if not body.has(*_WAVES) or not body.is_polynomial(*body.atoms(*_WAVES)):
        raise GiveUp
    for _ in range(4):
        body = sp.expand_mul(sp.expand_multinomial(TR8(body), deep=False), deep=False)
    parts = []
    for summand in sp.Add.make_args(body):
        factor, wave = summand.as_independent(x, as_Add=False)
        if isinstance(wave, _WAVES) and not (rate := wave.args[0].diff(x)).has(x):
            parts.append(-factor * wave.fdiff() / sp.factor(rate))
        else:
            parts.append(factor * manualintegrate(wave, x))
    return sp.Add(*parts)


def _by_all_means(body: Any, x: Any) -> Any:
    """Not for powers with unrelated exponents: it is slow to find that they have no elementary antiderivative."""
    exponents = {frozenset(power.exp.free_symbols) for power in body.atoms(sp.Pow) if power.base.has(x)}
    if len(exponents - {frozenset()}) > 1:
        raise GiveUp
    return sp.integrate(body, x, meijerg=False, conds="none")


def _generic(*branches: Any) -> Any:
    """The branch that is not for an exceptional value. Those are found again from its divisors."""
    return next((value for value, case in branches if not case.has(sp.Eq)), branches[0][0])


def _asinh(u: Any) -> Any:
    return sp.log(u + sp.sqrt(u**2 + 1))
