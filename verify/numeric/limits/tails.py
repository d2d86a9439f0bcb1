"""Rigorous enclosures of the tail of a series. Each shows too that the terms are defined, and converge."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from flint import arb, ctx, fmpq

from verify.language.substitution import fresh, substitute
from verify.language.term_parts import is_a
from verify.language.tree import ONE, Apply, Name, Term, apply, number, product, total
from verify.numeric.arithmetic import OutOfReach, Undefined, Unsure, Value
from verify.numeric.evaluate import Evaluation
from verify.numeric.givens.solving import degree_in
from verify.numeric.limits.germs import Germs

_LENGTH = 40  # terms of the expansion in 1/k


class Diverges(Exception):
    """The partial sums certainly tend to the infinity of this sign; for sign 0, they oscillate."""

    def __init__(self, sign: int) -> None:
        self.sign = sign


def tail_of(at: Evaluation, term: Term, name: str, start: int) -> arb:
    """The sum of `term` over name >= start."""
    outer, ctx.cap = ctx.cap, _LENGTH
    try:
        return _Tail(at.at({}), term, name, start).of(term)
    finally:
        ctx.cap = outer


class _Tail:
    """Enclosures of the sum of a term over k >= start."""

    def __init__(self, at: Evaluation, term: Term, name: str, start: int) -> None:
        self.at, self.term, self.name, self.start = at, term, name, start
        self.germs, self.rough = Germs(at, name, start, _LENGTH), Germs(at, name, start, 2)

    def of(self, term: Term) -> arb:
        exact = self.by_expansion, self.by_ratio, self.by_parts
        rough = self.by_root, self.by_rounding, self.by_majorant, self.by_oscillation, self.by_integral
        for method in (*exact, *rough):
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
        signs = [factor for factor in factors_of(term) if self.alternates(factor)]
        germ = self.germs.of(product(factor for factor in factors_of(term) if factor not in signs))
        first = self.at_start(product(signs))
        alternating, tail = len(signs) % 2 == 1, arb(0)
        for j in range(_LENGTH - 1):
            coefficient, power = germ.at_zero[j], germ.order + j
            if coefficient.is_zero():
                continue
            if power <= (0 if alternating else 1):
                if coefficient.contains(0):
                    raise Unsure("the series may diverge")
                raise Diverges(0 if alternating else 1 if coefficient * first > 0 else -1)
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

    def at_start(self, term: Term) -> Value:
        return self.at.at({self.name: fmpq(self.start)}).value(term)

    def alternates(self, factor: Term) -> bool:
        match factor:
            case Apply("^", (base, exponent)) if self.name not in base.names:
                value = self.at.value(base)
                return type(value) is fmpq and value == -1 and self.whole_step(exponent) % 2 == 1
        return False

    def step(self, term: Term) -> Term:
        """By how much a term that is linear in k grows from one k to the next."""
        if degree_in(term, Name(self.name)) > 1:
            raise Unsure("the term is not linear")
        return substitute(term, {self.name: ONE}) - substitute(term, {self.name: number(0)})

    def whole_step(self, term: Term) -> int:
        return self.at.integer(self.step(term), "a step")

    def by_ratio(self, term: Term) -> arb:
        """If every ratio of neighbours is within d of r, and |r| + d < 1, the tail is nearly geometric."""
        steady = [factor for factor in factors_of(term) if not self.is_bounded(factor)]
        ratio = self.ratios(product(steady))
        first = self.first(product(steady))
        if not abs(ratio) < 1:
            if abs(ratio) >= 1 and len(steady) == len(factors_of(term)) and not first.contains(0):
                raise Diverges(0 if ratio < 0 else 1 if first > 0 else -1)
            raise Unsure("the terms do not fall geometrically")
        room = 1 - ratio.abs_upper()
        if len(steady) < len(factors_of(term)):
            return arb(0, (first / room).abs_upper())
        return first / (1 - ratio.mid()) + arb(0, (first * ratio.rad() / (room * room)).abs_upper())

    def first(self, term: Term) -> arb:
        return self.at.arithmetic.lift(self.at_start(term))

    def ratios(self, term: Term) -> arb:
        """A ball that holds every ratio of neighbours from the start on."""
        return self.rough.lowered(self.rough.of(product(map(self.ratio, factors_of(term)))), fmpq(0)).values

    def named(self, ball: arb) -> Term:
        """A name for some function with values in the ball."""
        name = fresh("ratio", {*self.at.values, self.name}, self.term)
        self.at.values[name] = ball
        return Name(name)

    def dominated_ratio(self, first: Term, second: Term) -> Term:
        """The ratio of first ± second: if second/first starts within e and never grows, it hardly counts."""
        for large, small in ((first, second), (second, first)):
            with suppress(Unsure, Undefined):
                share = abs(self.first(small / large))
                if share < 0.5 and abs(self.ratios(small / large)) <= 1:
                    near_one = arb(1, share.abs_upper())
                    return product(map(self.ratio, factors_of(large))) * self.named(near_one / near_one)
        raise Unsure("neither part of a sum dominates")

    def ratio(self, factor: Term) -> Term:
        """factor(k + 1)/factor(k), for a factor that is defined at the start."""
        match factor:
            case _ if self.name not in factor.names:
                return ONE
            case Apply("^", (base, exponent)) if self.name not in exponent.names:
                return product(map(self.ratio, factors_of(base))) ** exponent
            case Apply("^", (base, exponent)) if self.name not in base.names:
                return base ** self.step(exponent)
            case Apply("+" | "-", (first, second)) if not self.expands(factor):
                return self.dominated_ratio(first, second)
            case Apply("log", (Name(),)):
                return self.named(arb(1, arb(fmpq(1, self.start)).abs_upper()))
            case Apply("exp", (exponent,)):
                return apply("exp", self.step(exponent))
            case Apply("factorial", (inner,)) if 0 <= (step := self.whole_step(inner)) <= 8:
                return product(inner + count for count in range(1, step + 1))
            case Apply("binomial", (top, bottom)):
                whole = (
                    apply("factorial", top) / apply("factorial", bottom) / apply("factorial", top - bottom)
                )
                self.at_start(whole)
                self.whole_step(bottom)
                return product(map(self.ratio, factors_of(whole)))
        return substitute(factor, {self.name: Name(self.name) + 1}) / factor

    def expands(self, term: Term) -> bool:
        try:
            self.rough.of(term)
        except Unsure:
            return False
        return True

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

    def each_factor(self, term: Term, *ops: str) -> Iterator[tuple[Apply, list[Term], list[Term]]]:
        """Those that vary and apply one of `ops`, with the factors before and after them."""
        factors = factors_of(term)
        for place, factor in enumerate(factors):
            if is_a(factor, *ops) and self.name in factor.names:
                yield factor, factors[:place], factors[place + 1 :]

    def by_parts(self, term: Term) -> arb:
        """A sum of two convergent series."""
        for factor, before, after in islice(self.each_factor(term, "+", "-"), 1):
            with suppress(Diverges):
                first, second = (self.of(product([*before, x, *after])) for x in factor.args)
                return first + second if factor.op == "+" else first - second
        raise Unsure("the series does not split")

    def by_root(self, term: Term) -> arb:
        """If f(k) <= -c*k^p with p > 1, then exp(f(k)) is at most r^k, where r = exp(-c*N^(p - 1))."""
        factors = factors_of(term)
        for place, factor in enumerate(factors):
            if (exponent := self.logarithm(factor)) is not None:
                germ = self.rough.of(exponent)
                if germ.order < -1 and germ.values < 0:
                    rate = germ.values.upper() * arb(self.start) ** arb(-germ.order - 1)
                    factors[place] = self.named(rate.exp().upper()) ** Name(self.name)
                    # The sine makes the ratio test bound the sum of the absolute values.
                    return self.by_ratio(product([apply("sin", Name(self.name)), *factors]))
        raise Unsure("no factor falls faster than a geometric one")

    def logarithm(self, factor: Term) -> Term | None:
        """That of an exponential in k; it is undefined if the base is not positive."""
        match factor:
            case _ if self.name not in factor.names:
                return None
            case Apply("exp", (exponent,)):
                return exponent
            case Apply("^", (base, exponent)) if self.name not in base.names:
                return exponent * apply("log", base)
            case Apply("^", (base, exponent)) if self.name not in exponent.names:
                return (inner := self.logarithm(base)) and inner * exponent
        return None

    def by_rounding(self, term: Term) -> arb:
        """floor(x) and ceil(x) are x plus something within 1, which a sine stands for: the methods that take
        a sine as bounded know no more of it."""
        for factor, before, after in islice(self.each_factor(term, "floor", "ceil"), 1):
            error = product([apply("sin", Name(self.name)), *before, *after])
            for bound in (self.by_ratio, self.by_majorant):
                with suppress(Unsure, Diverges):
                    return bound(error) + self.of(product([factor.args[0], *before, *after]))
        raise Unsure("no factor is rounded")

    def by_oscillation(self, term: Term) -> arb:
        """Dirichlet's test: sums of sin(a*k + b) stay within 1/|sin(a/2)|, and the other factors tend to 0,
        so the tail is within that multiple of their total variation."""
        for factor, before, after in self.each_factor(term, "sin", "cos"):
            sine = self.at.arithmetic.lift(self.at.value(apply("sin", self.step(factor.args[0]) / 2)))
            germ = self.rough.of(product(before + after))
            if germ.order > 0:
                size = abs(germ.values) + abs(germ.anywhere[1]) / self.start
                return arb(0, (size * arb(self.start) ** arb(-germ.order) / sine).abs_upper())
        raise Unsure("the terms do not oscillate")

    def by_integral(self, term: Term) -> arb:
        """For g(1/k)/(k*log(k)^p) with p > 1: the sum of 1/(k*log(k)^p) lies between two integrals."""
        logarithm = apply("log", Name(self.name))
        powers = [(factor, _exponent_of(logarithm, factor)) for factor in factors_of(term)]
        germ = self.rough.of(product(factor for factor, power in powers if not power))
        excess = -self.at.arithmetic.lift(self.at.value(total(power for _, power in powers if power))) - 1
        if germ.order != 1 or not excess > 0:
            raise Unsure("the terms are not of the order of 1/(k*log(k)^p)")
        low, high = (arb(start).log() ** -excess / excess for start in (self.start, self.start - 1))
        return germ.values * low.union(high)

    def by_majorant(self, term: Term) -> arb:
        """|term| <= C*k^-p with p > 1, where log(k) <= log(N)*(k/N)^(1/4) for k >= N >= e^4."""
        logarithm, start = apply("log", Name(self.name)), number(self.start)
        bound = apply("log", start) * (Name(self.name) / start) ** (ONE / 4)
        kept = [f for f in factors_of(term) if not self.is_bounded(f) and not self.alternates(f)]
        germ = self.rough.of(product(bound if factor == logarithm else factor for factor in kept))
        return arb(0, (germ.values * self.zeta(germ.order)).abs_upper())


def factors_of(term: Term) -> list[Term]:
    match term:
        case Apply("*", (left, right)):
            return factors_of(left) + factors_of(right)
        case Apply("/", (top, bottom)):
            return factors_of(top) + [factor**-1 for factor in factors_of(bottom)]
        case Apply("neg", (inner,)):
            return [number(-1), *factors_of(inner)]
    return [term]


def _exponent_of(base: Term, factor: Term) -> Term | None:
    """p, if the factor is a constant power base^p of this positive base."""
    match factor:
        case Apply("^", (inner, exponent)) if not exponent.names & base.names:
            return (power := _exponent_of(base, inner)) and power * exponent
    return ONE if factor == base else None
