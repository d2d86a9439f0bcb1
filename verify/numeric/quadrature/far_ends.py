"""A body for all u >= U at once, and from that the integral from U on: enclosed, or shown to diverge.

The body is a sum of a few terms c*m(u). Each m is a product of powers of log(u), u and exp(u^r). A
coefficient that is a ball stands for some function of u with values in that ball.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, cmp_to_key, reduce
from math import perm

from flint import arb, fmpq

from verify.kernel.derivatives import derivative
from verify.language.shapes import shape
from verify.language.tree import PI, Apply, Name, Term, apply
from verify.numeric.arithmetic import NOUGHT, UNIT, Unsure, Value
from verify.numeric.evaluate import Evaluation

Monomial = tuple[tuple[fmpq, fmpq], ...]  # ranks, highest first, with their exponents
Expansion = dict[Monomial, Value]  # the largest term is first
_LOG, _U = fmpq(-1), fmpq(0)  # the rank of exp(u^r) is r
_TERMS, _TAYLOR, _MOST_LOGS = 8, 6, 16
_Z, _E = Name("z"), Name("e")


def _product(*factors: Monomial, power: fmpq = UNIT) -> Monomial:
    exponents: dict[fmpq, fmpq] = {}
    for rank, exponent in (pair for factor in factors for pair in factor):
        exponents[rank] = exponents.get(rank, NOUGHT) + exponent * power
    return tuple(sorted((pair for pair in exponents.items() if pair[1]), reverse=True))


def _over(top: Monomial, bottom: Monomial) -> Monomial:
    return _product(top, _product(bottom, power=-UNIT))


def _growth(monomial: Monomial) -> int:
    return 0 if not monomial else 1 if monomial[0][1] > 0 else -1


def _larger_first(first: Monomial, second: Monomial) -> int:
    return _growth(_over(second, first))


@cache
def _slopes(function: Term) -> list[Term]:
    found = [function]
    for _ in range(_TAYLOR):
        slope = derivative(found[-1], _Z.name)
        assert slope is not None
        found.append(slope)
    return found


class FarOut:
    """An expansion shows that its term is defined from U on. Undefined is raised if it is nowhere there."""

    def __init__(self, at: Evaluation, name: str, start: arb) -> None:
        self.at, self.arithmetic, self.name, self.start = at, at.arithmetic, name, start

    def integral(self, body: Term) -> arb | None:
        """None if it diverges."""
        terms = {_product(m, ((_U, UNIT),)): c for m, c in self.of(body).items()}  # now against log(u)
        if terms and not self._converges(next(iter(terms))):
            self._led(terms)
            return None
        return sum((self.arithmetic.lift(c) * self._area(m) for m, c in terms.items()), arb(0))

    def _converges(self, monomial: Monomial) -> bool:
        return _growth(monomial) < 0 and (monomial[0][0] != _LOG or monomial[0][1] < -1)

    def _area(self, monomial: Monomial) -> arb:
        rank, exponent = monomial[0]
        if rank == _LOG:
            return self._at_start(monomial) * self.start.log() / arb(-1 - exponent)
        logs = dict(monomial).get(_LOG, NOUGHT)
        if rank == _U and logs.q == 1 and 0 <= logs <= _MOST_LOGS:  # by parts
            count, rate = int(logs.p), arb(-exponent)
            shares = (perm(count, k) / (rate * self.start.log()) ** k for k in range(count + 1))
            return self._at_start(monomial) / rate * sum(shares, arb(0))
        return arb(0).union(self._at_start(monomial) / self._decay(monomial))

    def _at_start(self, monomial: Monomial) -> arb:
        log = self.start.log()
        parts = ((log.log() if r == _LOG else self.start ** arb(r) if r else log) * k for r, k in monomial)
        return sum(parts, arb(0)).exp()

    def _decay(self, monomial: Monomial) -> arb:
        """-u*m'/m at U, less what slows it. Each lower rank's share of that only shrinks, so m falls from U on."""
        rates = [
            k * (1 / self.start.log() if r == _LOG else r * self.start ** arb(r) if r else arb(1))
            for place, (r, k) in enumerate(monomial)
            if k > 0 or not place
        ]
        if not (decay := -sum(rates, arb(0))) > 0:
            raise Unsure("a term has not yet begun to fall")
        return decay

    def _range(self, terms: Iterable[tuple[Monomial, Value]]) -> arb:
        """Of terms that all tend to 0."""
        total = arb(0)
        for monomial, factor in terms:
            self._decay(monomial)
            total += self.arithmetic.lift(factor) * arb(0).union(self._at_start(monomial))
        return total

    def _sum(self, terms: Iterable[tuple[Monomial, Value]]) -> Expansion:
        collected: Expansion = {}
        for monomial, factor in terms:
            self.at.budget.spend(4 + self.arithmetic.cost)
            collected[monomial] = self.arithmetic.add(collected.get(monomial, NOUGHT), factor)
        ranked = sorted(collected, key=cmp_to_key(_larger_first))
        kept = [(m, collected[m]) for m in ranked if self.arithmetic.sign(collected[m]) != 0]
        if len(kept) > _TERMS:
            last, factor = kept[_TERMS - 1]
            spread = self._range((_over(m, last), c) for m, c in kept[_TERMS:])
            kept[_TERMS - 1 :] = [(last, self.arithmetic.lift(factor) + spread)]
        return dict(kept)

    def _plus(self, first: Expansion, second: Expansion) -> Expansion:
        return self._sum([*first.items(), *second.items()])

    def _times(self, first: Expansion, second: Expansion) -> Expansion:
        pairs = ((m, c, n, d) for m, c in first.items() for n, d in second.items())
        return self._sum((_product(m, n), self.arithmetic.multiply(c, d)) for m, c, n, d in pairs)

    def _led(self, x: Expansion) -> tuple[Monomial, Value, Expansion]:
        """m, c and e with x = c*m*(1 + e), where x has the sign of c from U on."""
        (lead, factor), *rest = x.items()
        self.arithmetic.sure_sign(factor)
        small = {_over(m, lead): self.arithmetic.divide(c, factor) for m, c in rest}
        if not abs(self._range(small.items())) < 1:
            raise Unsure("the first term does not yet lead")
        return lead, factor, small

    def _taylor(self, function: Term, centre: Value, small: Expansion, exponent: Value = UNIT) -> Expansion:
        """With Lagrange's remainder."""
        anywhere = self.arithmetic.lift(centre) + arb(0).union(self._range(small.items()))
        total: Expansion = {}
        power: Expansion = {(): UNIT}
        for k, slope in enumerate(_slopes(function) if small else [function]):
            place = {_Z.name: anywhere if k == _TAYLOR else centre, _E.name: exponent}
            total = self._plus(total, self._times({(): self.at.at(place).value(slope)}, power))
            power = self._times(power, self._times(small, {(): fmpq(1, k + 1)}))
        return total

    def of(self, term: Term) -> Expansion:
        match term:
            case _ if self.name not in term.names and not shape(term):
                return self._sum([((), self.at.value(term))])
            case Name():
                return {((_U, UNIT),): UNIT}
            case Apply("neg", (x,)):
                return {m: -c for m, c in self.of(x).items()}
            case Apply("+" | "-" as op, (x, y)):
                return self._plus(self.of(x), self.of(y if op == "+" else -y))
            case Apply("*", (x, y)):
                return self._times(self.of(x), self.of(y))
            case Apply("/", (x, y)):
                return self._times(self.of(x), self._power(self.of(y), -UNIT))
            case Apply("^", (x, y)):
                if self.name not in y.names and type(exponent := self.at.value(y)) is fmpq:
                    return self._power(self.of(x), exponent)
                if self._sign(x) > 0:
                    return self.of(apply("exp", y * apply("log", x)))
            case Apply("abs", (x,)):
                return self.of(x if self._sign(x) > 0 else -x)
            case Apply("floor", (x,)):
                return self._plus(self.of(x), {(): arb(0).union(arb(-1))})
            case Apply("log", (x,)):
                return self._logarithm(self.of(x))
            case Apply("exp" | "sin" | "cos" | "atan" as op, (x,)):
                return self._function(op, x)
        raise Unsure("the integrand has no expansion at an end")

    def _sign(self, term: Term) -> int:
        return self.arithmetic.sure_sign(self._led(x)[1]) if (x := self.of(term)) else 0

    def _power(self, x: Expansion, exponent: fmpq) -> Expansion:
        if exponent.q == 1 and 0 <= exponent <= _TERMS:
            return reduce(self._times, [x] * int(exponent.p), {(): UNIT})
        if not x:
            return self._sum([((), self.arithmetic.power(NOUGHT, exponent))])
        lead, factor, small = self._led(x)
        first = {_product(lead, power=exponent): self.arithmetic.power(factor, exponent)}
        return self._times(first, self._taylor(_Z**_E, UNIT, small, exponent))

    def _logarithm(self, x: Expansion) -> Expansion:
        lead, factor, small = self._led(x) if x else ((), NOUGHT, {})
        terms: list[tuple[Monomial, Value]] = [((), self.arithmetic.call("log", factor))]
        if any(rank == _LOG for rank, _ in lead):
            raise Unsure("log(log(u)) is beyond the scale")
        terms += [(((_U, rank),) if rank else ((_LOG, UNIT),), exponent) for rank, exponent in lead]
        return self._sum([*terms, *self._taylor(apply("log", _Z), UNIT, small).items()])

    def _function(self, op: str, inner: Term) -> Expansion:
        x = self.of(inner)
        large, small = ({m: c for m, c in x.items() if _growth(m) == way} for way in (1, -1))
        if large and op == "atan":
            return self.of(self._sign(inner) * PI / 2 - apply("atan", 1 / inner))
        if large and op != "exp":
            return {(): arb(0, 1)}
        found = self._taylor(apply(op, _Z), x.get((), NOUGHT), small)
        for monomial, factor in large.items():
            rank, exponent = monomial[0]
            if len(monomial) > 1 or rank > _U or (rank == _LOG and exponent != 1):
                raise Unsure("an exponential is beyond the scale")
            # A rate that is not rational is rounded up, which leaves a factor between 0 and 1.
            is_exact = type(factor) is fmpq
            rate = factor if is_exact else self.arithmetic.lift(factor).upper().fmpq()
            grown = _product(((exponent if rank == _U else _U, rate),))
            found = self._times(found, {grown: UNIT if is_exact else arb(0).union(arb(1))})
        return found
