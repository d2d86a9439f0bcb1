"""A term for all k >= N at once, as k^(-order) * g(1/k) with g analytic on [0, 1/N]."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass

from flint import arb, arb_series, fmpq

from verify.language.tree import Apply, Name, Term, apply
from verify.numeric.arithmetic import Unsure
from verify.numeric.evaluate import Evaluation

_ANALYTIC = ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan")


@dataclass(frozen=True)
class Germ:
    """`at_zero` is the Taylor series of g at 0; `anywhere` encloses its series at every point of [0, 1/N].

    So g(u) is its first j terms at 0, plus u^j times something in coefficient j of `anywhere`.
    """

    order: fmpq
    at_zero: arb_series
    anywhere: arb_series

    def mapped(self, function: Callable[[arb_series], arb_series], order: fmpq) -> Germ:
        return Germ(order, function(self.at_zero), function(self.anywhere))

    @property
    def values(self) -> arb:
        return self.anywhere[0]


class Germs:
    """To be used with `flint.ctx.cap` set to `length`. A germ shows that its term is defined from N on."""

    def __init__(self, at: Evaluation, name: str, start: int, length: int) -> None:
        self.at, self.name, self.length = at, name, length
        span = arb(0).union(arb(fmpq(1, start)))
        self.inverse = Germ(fmpq(0), arb_series([0, 1], length), arb_series([span, 1], length))

    def constant(self, value: arb, order: int = 0) -> Germ:
        return Germ(fmpq(order), arb_series([value], self.length), arb_series([value], self.length))

    def of(self, term: Term) -> Germ:
        self.at.budget.spend(10 + self.length**2 // 16)
        germ = self._build(term)
        if not all(c.is_finite() for c in (*germ.at_zero.coeffs(), *germ.anywhere.coeffs())):
            raise Unsure("the terms have no expansion in 1/k")
        return germ

    def _build(self, term: Term) -> Germ:
        match term:
            case _ if self.name not in term.names:
                return self.constant(self.at.arithmetic.lift(self.at.value(term)))
            case Name():
                return self.constant(arb(1), -1)
            case Apply("neg", (x,)):
                return (germ := self.of(x)).mapped(operator.neg, germ.order)
            case Apply("+" | "-" as op, args):
                first, second = map(self.of, args)
                order = min(first.order, second.order)
                operation = operator.add if op == "+" else operator.sub
                return _paired(operation, self.lowered(first, order), self.lowered(second, order), order)
            case Apply("*", args):
                first, second = map(self.of, args)
                return _paired(operator.mul, first, second, first.order + second.order)
            case Apply("/", (top, bottom)):
                return self.of(top * bottom**-1)
            case Apply("sqrt", (x,)):
                return self.power(self.of(x), fmpq(1, 2))
            case Apply("^", (base, exponent)) if self.name not in exponent.names:
                if type(power := self.at.value(exponent)) is fmpq:
                    return self.power(self.of(base), power)
            case Apply("^", (base, exponent)):
                return self.of(apply("exp", exponent * apply("log", base)))
            case Apply("abs", (x,)) if not (germ := self.of(x)).values.contains(0):
                return germ if germ.values > 0 else germ.mapped(operator.neg, germ.order)
            case Apply(op, (x,)) if op in _ANALYTIC:
                germ = self.lowered(self.of(x), fmpq(0))
                is_inside = abs(germ.values) < 1 if op in ("asin", "acos") else op != "log" or germ.values > 0
                if is_inside:
                    return germ.mapped(lambda series: getattr(series, op)(), fmpq(0))
        raise Unsure("the terms have no expansion in 1/k")

    def lowered(self, germ: Germ, order: fmpq) -> Germ:
        """The same function with a lower order, which must differ by a whole number."""
        steps = germ.order - order
        if steps < 0 or steps.q != 1 or steps > 64:
            raise Unsure("the terms have no expansion in 1/k")
        for _ in range(int(steps.p)):
            germ = _paired(operator.mul, germ, self.inverse, order)
        return germ

    def power(self, germ: Germ, exponent: fmpq) -> Germ:
        order = germ.order * exponent
        if exponent.q == 1 and abs(exponent) <= 32 and (exponent >= 0 or not germ.values.contains(0)):
            base = germ if exponent >= 0 else germ.mapped(arb_series.inv, order)
            result = self.constant(arb(1))
            for _ in range(abs(int(exponent.p))):
                result = _paired(operator.mul, result, base, order)
            return result
        if not germ.values > 0:
            raise Unsure("a base may not stay positive")
        return germ.mapped(lambda series: (series.log() * arb(exponent)).exp(), order)


def _paired(operation: Callable[..., arb_series], first: Germ, second: Germ, order: fmpq) -> Germ:
    return Germ(order, operation(first.at_zero, second.at_zero), operation(first.anywhere, second.anywhere))
