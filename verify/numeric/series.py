"""Infinite sums and products: the first terms, and a rigorous enclosure of the tail.

Each bound on a tail shows too that its terms are defined and that it converges. Where none applies,
the value is only an estimate.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import accumulate

from flint import arb, ctx, fmpq

from verify.language.shapes import shape
from verify.language.tree import ONE, Apply, Binder, Name, Term, apply, number, product, substitute
from verify.numeric.arithmetic import OutOfReach, Undefined, Unsure, Value
from verify.numeric.balls import Balls
from verify.numeric.evaluate import Evaluation
from verify.numeric.extrapolation import extrapolated
from verify.numeric.germs import Germ, Germs

_LENGTH = 40  # terms of the expansion in 1/k
_FIRST_TERMS = (200, 2_000, 20_000)


class _Diverges(Exception):
    def __init__(self, sign: int) -> None:
        self.sign = sign


def series_value(at: Evaluation, series: Binder) -> Value:
    """A number, or a float if the partial sums certainly tend to an infinity."""
    arithmetic = at.arithmetic
    if not isinstance(arithmetic, Balls) or shape(series):
        raise OutOfReach("only series of numbers are summed, and in ball arithmetic")
    (name,), body = series.bound, series.body
    low = arithmetic.whole(at.at({}).value(series.args[0]), "a bound")
    is_sum, best = series.op == "sum", None
    for count in _FIRST_TERMS if arithmetic.careful else _FIRST_TERMS[:1]:
        start = max(low, 0) + count
        try:
            head = at.at({}).value(Binder(series.op, (name,), body, (number(low), number(start - 1))))
            with _series_length(_LENGTH):
                tail = _Tail(at.at({}), name, start).of(body if is_sum else apply("log", body))
        except _Diverges as divergence:
            if not is_sum:
                raise OutOfReach("the product tends to zero or to infinity") from None
            return divergence.sign * math.inf
        except Unsure:
            continue
        best = arithmetic.add(head, tail) if is_sum else arithmetic.multiply(head, tail.exp())
        if tail.rad() < arb(2) ** -200 or count >= _FIRST_TERMS[1]:
            break
    if best is not None:
        at.methods.append("the first terms of the series, and a rigorous bound on its tail")
        return best

    def partial(places: Sequence[int]) -> list[arb]:
        fine = Balls(1024, exact_bits=1024)
        with ctx.workprec(fine.bits):
            terms = (fine.lift(at.at({name: fmpq(low + k)}, fine).value(body)) for k in range(max(places)))
            totals = list(accumulate(terms, fine.add if is_sum else fine.multiply))
        return [totals[place - 1] for place in places]

    estimate = extrapolated(partial)
    at.rigorous = False
    return estimate


@contextmanager
def _series_length(length: int) -> Iterator[None]:
    outer, ctx.cap = ctx.cap, length
    try:
        yield
    finally:
        ctx.cap = outer


class _Tail:
    """Enclosures of the sum of a term over k >= start."""

    def __init__(self, at: Evaluation, name: str, start: int) -> None:
        self.at, self.name, self.start = at, name, start
        self.germs, self.rough = Germs(at, name, start, _LENGTH), Germs(at, name, start, 2)

    def of(self, term: Term) -> arb:
        for method in (self.by_expansion, self.by_ratio, self.by_parts, self.by_majorant):
            try:
                if (tail := method(term)).is_finite():
                    return tail
            except OutOfReach:
                raise
            except (Unsure, Undefined):
                continue
        raise Unsure("no bound on the tail was found")

    def by_expansion(self, term: Term) -> arb:
        """Powers of 1/k, or those times (-1)^k, are summed by Hurwitz's zeta function."""
        signs = [factor for factor in _factors(term) if self.alternates(factor)]
        germ = self.germs.of(product(factor for factor in _factors(term) if factor not in signs))
        first = self.at.at({self.name: fmpq(self.start)}).value(product(signs))
        alternating, tail = len(signs) % 2 == 1, arb(0)
        for j in range(_LENGTH - 1):
            coefficient, power = germ.at_zero[j], germ.order + j
            if coefficient.is_zero():
                continue
            if power <= (0 if alternating else 1):
                if alternating or coefficient.contains(0):
                    raise Unsure("the series may diverge")
                raise _Diverges(1 if coefficient * first > 0 else -1)
            self.at.budget.spend(150)
            tail += coefficient * (self.alternating_zeta(power) if alternating else self.zeta(power))
        remainder = germ.anywhere[_LENGTH - 1] * self.zeta(germ.order + _LENGTH - 1)
        return tail * first + arb(0, remainder.abs_upper())

    def zeta(self, power: fmpq) -> arb:
        if power <= 1:
            raise Unsure("the series may diverge")
        return arb(power).zeta(self.start)

    def alternating_zeta(self, power: fmpq) -> arb:
        even, odd = arb(fmpq(self.start, 2)), arb(fmpq(self.start + 1, 2))
        if power == 1:
            return (odd.digamma() - even.digamma()) / 2
        return (arb(power).zeta(even) - arb(power).zeta(odd)) * arb(2) ** arb(-power)

    def alternates(self, factor: Term) -> bool:
        match factor:
            case Apply("^", (base, exponent)) if self.name not in base.names:
                value = self.at.value(base)
                return type(value) is fmpq and value == -1 and self.whole_step(exponent) % 2 == 1
        return False

    def step(self, term: Term) -> Term:
        """By how much a term that is linear in k grows from one k to the next."""
        if not _is_linear(term, self.name):
            raise Unsure("the term is not linear")
        return substitute(term, {self.name: ONE}) - substitute(term, {self.name: number(0)})

    def whole_step(self, term: Term) -> int:
        return self.at.arithmetic.whole(self.at.value(self.step(term)), "a step")

    def by_ratio(self, term: Term) -> arb:
        """If every ratio of neighbours lies in r with |r| < 1, the tail lies in the geometric series of r."""
        steady = [factor for factor in _factors(term) if not self.is_bounded(factor)]
        ratio = self.rough.lowered(self.rough.of(product(map(self.ratio, steady))), fmpq(0)).values
        first = self.at.arithmetic.lift(self.at.at({self.name: fmpq(self.start)}).value(product(steady)))
        if not abs(ratio) < 1:
            if ratio >= 1 and len(steady) == len(_factors(term)) and not first.contains(0):
                raise _Diverges(1 if first > 0 else -1)
            raise Unsure("the terms do not fall geometrically")
        if (
            len(steady) == len(_factors(term))
            and not ratio.contains(0)
            and (ratio > 0 or ratio.rad() < 1e-60)
        ):
            return first / (1 - ratio)
        return arb(0, (first / (1 - ratio.abs_upper())).abs_upper())

    def ratio(self, factor: Term) -> Term:
        """factor(k + 1)/factor(k), for a factor that is defined at the start."""
        match factor:
            case _ if self.name not in factor.names:
                return ONE
            case Apply("^", (base, exponent)) if self.name not in exponent.names:
                return product(map(self.ratio, _factors(base))) ** exponent
            case Apply("^", (base, exponent)) if self.name not in base.names:
                return base ** self.step(exponent)
            case Apply("exp", (exponent,)):
                return apply("exp", self.step(exponent))
            case Apply("factorial", (inner,)) if 0 <= (step := self.whole_step(inner)) <= 8:
                return product(inner + count for count in range(1, step + 1))
            case Apply("binomial", (top, bottom)):
                whole = (
                    apply("factorial", top) / apply("factorial", bottom) / apply("factorial", top - bottom)
                )
                self.at.at({self.name: fmpq(self.start)}).value(whole)
                self.whole_step(bottom)
                return product(map(self.ratio, _factors(whole)))
        return substitute(factor, {self.name: Name(self.name) + 1}) / factor

    def is_bounded(self, factor: Term) -> bool:
        """Whether this is a sine or cosine of a growing argument, or a power of one: defined and within 1."""
        match factor:
            case Apply("sin" | "cos", (inner,)) if self.name in inner.names:
                return bool(self.rough.of(inner).order < 0)
            case Apply("abs", (inner,)):
                return self.is_bounded(inner)
            case Apply("^", (base, exponent)) if self.name not in exponent.names and self.is_bounded(base):
                return type(power := self.at.value(exponent)) is fmpq and power.q == 1 and power >= 0
        return False

    def by_parts(self, term: Term) -> arb:
        """A sum of two convergent series."""
        factors = _factors(term)
        for place, factor in enumerate(factors):
            if isinstance(factor, Apply) and factor.op in ("+", "-") and self.name in factor.names:
                with suppress(_Diverges):
                    first, second = (
                        self.of(product([*factors[:place], x, *factors[place + 1 :]])) for x in factor.args
                    )
                    return first + second if factor.op == "+" else first - second
                break
        raise Unsure("the series does not split")

    def by_majorant(self, term: Term) -> arb:
        """|term| <= C*k^-p with p > 1, where log(k) <= log(N)*(k/N)^(1/4) for k >= N >= e^4."""
        logarithm, start = apply("log", Name(self.name)), number(self.start)
        bound = apply("log", start) * (Name(self.name) / start) ** (ONE / 4)
        kept = [f for f in _factors(term) if not self.is_bounded(f) and not self.alternates(f)]
        germ: Germ = self.rough.of(product(bound if factor == logarithm else factor for factor in kept))
        return arb(0, (germ.values * self.zeta(germ.order)).abs_upper())


def _factors(term: Term) -> list[Term]:
    match term:
        case Apply("*", (left, right)):
            return _factors(left) + _factors(right)
        case Apply("/", (top, bottom)):
            return _factors(top) + [factor**-1 for factor in _factors(bottom)]
        case Apply("neg", (inner,)):
            return [number(-1), *_factors(inner)]
    return [term]


def _is_linear(term: Term, name: str) -> bool:
    match term:
        case _ if name not in term.names:
            return True
        case Apply("+" | "-" | "neg", args):
            return all(_is_linear(arg, name) for arg in args)
        case Apply("*", (x, y)) if name not in x.names:
            return _is_linear(y, name)
        case Apply("*" | "/", (x, y)):
            return name not in y.names and _is_linear(x, name)
    return isinstance(term, Name)
