"""The values of series that are combinations of the textbook ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import ceil, factorial, prod

from flint import fmpq

from verify.language.definedness import in_range
from verify.language.substitution import substitute
from verify.language.tree import INFINITY, PI, ZERO, Binder, Name, Relation, Term, apply, number, total
from verify.prove import ratios
from verify.prove.effort import GiveUp
from verify.prove.fast.context import Context
from verify.prove.fast.limits.scale import decided_sign
from verify.prove.fast.numbers.normal.discrete import falling
from verify.prove.fast.proof import Proof
from verify.prove.fast.sums.summands import Index, Part
from verify.prove.ratios import Ratio, fraction

_MAX_OFFSET = 40
_MAX_DENOMINATOR = 12

Poles = dict[tuple[Fraction, int], Ratio]  # (a, s) -> the coefficient of 1/(k + a)^s


def standard_value(series: Binder, context: Context) -> tuple[Term, Proof]:
    """For a series whose terms are known to be defined. May raise OpenCase, and gives up on any other
    kind."""
    k = context.index(series)
    body = substitute(series.body, {series.bound[0]: k + series.args[0]})
    inside = context.assume(*in_range(k, ZERO, INFINITY), defined=[body])
    table = _Table(inside, k)
    value = total(table.value(part) for part in table.index.parts(inside.algebra.reduced(inside.ratio(body))))
    simple = context.simplify(value)
    reason = f"by {' and '.join(table.theorems) or 'inspection'}"
    return simple, context.step(Relation("==", series, simple), reason)


class _Table:
    """Sums over k from 0."""

    def __init__(self, inside: Context, k: Name) -> None:
        self.context, self.algebra, self.index = inside, inside.algebra, Index(inside.algebra, k)
        self.term = inside.algebra.term
        self.theorems: dict[str, None] = {}

    def sign(self, value: Ratio) -> int:
        return decided_sign(self.context, value)

    def value(self, part: Part) -> Term:
        atoms, index, rational = self.algebra.atoms, self.index, part.rational
        geometric = [(i, power) for i, power in part.atoms if atoms[i].op in ("exp", "power")]
        if any(index.line(atoms[i].args[-1])[0] for i, _ in geometric):
            raise GiveUp
        z = index.growth(geometric)  # so their product is z^k
        match [(atoms[i].op, atoms[i].args, p) for i, p in part.atoms if (i, p) not in geometric]:
            case []:
                return self._rational(rational, z)
            case [("factorial", (argument,), -1)] if argument in (index.value, 2 * index.value):
                return self._exponential(rational, z, 1 if argument == index.value else 2)
            case [("cos" | "sin" as op, (angle,), 1)] if not index.varying(rational):
                return self.term(rational) * self._wave(op, angle, z)
            case others if all(op == "factorial" for op, _, _ in others):
                return self._binomial(part)
        raise GiveUp

    def _require_small(self, z: Ratio) -> None:
        if self.sign(1 - z) <= 0 or self.sign(1 + z) <= 0:
            raise GiveUp

    def _wave(self, op: str, angle: Ratio, z: Ratio) -> Term:
        start, speed = self.index.line(angle)
        if start:
            raise GiveUp
        self._require_small(z)
        self.theorems["the geometric series of z*exp(i*x)"] = None
        cosine, sine = (self.term(z) * apply(name, self.term(speed)) for name in ("cos", "sin"))
        return (1 - cosine if op == "cos" else sine) / (1 - 2 * cosine + self.term(z * z))

    def _binomial(self, part: Part) -> Term:
        """A polynomial times terms that grow by z*(k + a)/(k + 1), as those of (1 - z)^-a do."""
        index, below = self.index, part.rational.bottom
        start, z = index.line(index.growth(part.atoms) * below / index.shifted(below) * (index.value + 1))
        self._require_small(z)
        first = substitute(self.term(part.kernel / below), {index.name.name: ZERO})
        if not self.sign(z):
            raise GiveUp
        self.theorems["the binomial series"] = None
        a, weights = start / z, index.falling_coefficients(part.rational.top)
        moments = (c * falling(a + j - 1, j) * (z / (1 - z)) ** j for j, c in enumerate(weights))
        return first * self.term(sum(moments, ratios.ZERO)) * self.term(1 - z) ** self.term(-a)

    def _rational(self, rational: Ratio, z: Ratio) -> Term:
        polynomial, poles = self._partial_fractions(rational)
        if z in (1, -1):
            if polynomial:
                raise GiveUp
            if z == -1:  # the terms tend to 0, so they may be paired
                even, odd = (self.index.at(rational, 2 * self.index.value + r) for r in (0, 1))
                poles = self._partial_fractions(even - odd)[1]
            return self._zeta(poles)
        self._require_small(z)
        weights = self.index.falling_coefficients(polynomial)
        if weights:
            self.theorems["the geometric series and its derivatives"] = None
        parts = [self.term(c * factorial(j) * z**j / (1 - z) ** (j + 1)) for j, c in enumerate(weights)]
        return total([*parts, *(self.term(c) * self._logarithmic(z, *pole) for pole, c in poles.items())])

    def _partial_fractions(self, rational: Ratio) -> tuple[Ratio, Poles]:
        index, poles = self.index, {}
        for factor, power in rational.bottom.factors[1]:
            if index.varying(factor):
                start, slope = index.line(factor)
                a = (start / slope).constant
                if a is None or abs(a) > _MAX_OFFSET or (a <= 0 and a.denominator == 1):
                    raise GiveUp
                for s in range(power, 0, -1):
                    if weight := index.at(rational * (index.value + a) ** s, Ratio.of(-a)):
                        poles[a, s] = weight
                        rational -= weight / (index.value + a) ** s
        return rational, poles

    def _logarithmic(self, z: Ratio, a: Fraction, s: int) -> Term:
        """The sum of z^k/(k + a), for abs(z) < 1."""
        if s != 1 or a.denominator > 2:
            raise GiveUp
        if not (sign := self.sign(z)):
            return number(1 / a)
        shift, w = ceil(a) - 1, apply("sqrt", self.term(z * sign))
        if a.denominator == 1:
            first = -apply("log", self.term(1 - z)) / self.term(z)
        else:
            self._decide_factors(z)
            first = (apply("log", 1 + w) - apply("log", 1 - w) if sign > 0 else 2 * apply("atan", w)) / w
        self.theorems["the series of atan" if a.denominator == 2 and sign < 0 else "the series of log"] = None
        skipped = sum((z**j / (j + a - shift) * side for j, side in _between(shift)), ratios.ZERO)
        return (first - self.term(skipped)) / self.term(z**shift)

    def _decide_factors(self, z: Ratio) -> None:
        """So that sqrt(x^2) has a normal form without abs."""
        for factor, _ in z.factors[1]:
            self.sign(factor)

    def _zeta(self, poles: Poles) -> Term:
        classes: Poles = defaultdict(lambda: ratios.ZERO)
        skipped = ratios.ZERO
        for (a, s), weight in poles.items():
            shift = ceil(a) - 1
            classes[a - shift, s] += weight
            skipped += weight * sum(side / (j + a - shift) ** s for j, side in _between(shift))
        if sum((weight for (_, s), weight in classes.items() if s == 1), ratios.ZERO):
            raise GiveUp  # it diverges
        self.theorems["partial fractions"] = None
        parts = [self.term(weight) * self._hurwitz(*pole) for pole, weight in classes.items() if weight]
        return total(parts) - self.term(skipped)

    def _hurwitz(self, a: Fraction, s: int) -> Term:
        """The sum of 1/(k + a)^s for 0 < a <= 1; for s == 1, of 1/(k + a) - 1/(k + 1)."""
        if s == 1 and a.denominator <= _MAX_DENOMINATOR:
            self.theorems["Gauss's digamma theorem"] = None
            q = a.denominator
            waves = [
                apply("cos", 2 * j * a * PI) * apply("log", apply("sin", Fraction(j, q) * PI))
                for j in range(1, (q + 1) // 2)
            ]
            cotangent = apply("cos", a * PI) / apply("sin", a * PI)
            return ZERO if a == 1 else apply("log", 2 * q) + PI / 2 * cotangent - 2 * total(waves)
        if s % 2 or a.denominator > 2:
            raise GiveUp
        self.theorems[f"Euler's value of zeta({s})"] = None
        zeta = abs(fraction(fmpq.bernoulli(s))) * 2 ** (s - 1) / factorial(s)
        return zeta * (1 if a == 1 else 2**s - 1) * PI**s

    def _exponential(self, rational: Ratio, z: Ratio, stride: int) -> Term:
        """The sum of rational(k)*z^k/(stride*k)!, read as polynomial(i)*w^i/i! over i == stride*k +
        offset."""
        index, k = self.index, self.index.value
        for offset in range(_MAX_OFFSET):
            polynomial = rational * falling(stride * k + offset, offset)
            if not index.varying(polynomial.bottom):
                break
        weights = index.falling_coefficients(in_i := index.at(polynomial, (k - offset) / stride))
        if stride == 1 and not offset:
            sign = 1
        elif not (sign := self.sign(z)):
            return self.term(index.at(rational, 0))
        if stride == 1:
            w, derivatives = self.term(z), [apply("exp", self.term(z))]
        else:
            self._decide_factors(z)
            w = apply("sqrt", self.term(z * sign))
            even, odd = (apply(op + "h" * (sign > 0), w) for op in ("cos", "sin"))
            derivatives = [even, sign * odd, sign * even, odd]  # of cos or cosh; the last is sin or sinh
        self.theorems["the series of exp" + " (as sin, cos, sinh or cosh)" * (stride > 1)] = None
        # The function whose Taylor coefficient at `offset` is 1/offset!, less its earlier terms.
        whole = [
            self.term(c) * w**j * derivatives[(j - offset) % len(derivatives)] for j, c in enumerate(weights)
        ]
        turn = sign if stride == 2 else 1
        earlier = [
            prod([turn] * ((offset - i) // stride)) * self.term(index.at(in_i, i) / factorial(i)) * w**i
            for i in range(offset % stride, offset, stride)
        ]
        return (total(whole) - total(earlier)) / w**offset


def _between(shift: int) -> Iterator[tuple[int, int]]:
    """The indices that a sum from 0 has (1) or lacks (-1), compared with one from `shift`."""
    return ((j, 1 if shift > 0 else -1) for j in range(min(shift, 0), max(shift, 0)))
