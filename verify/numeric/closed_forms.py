"""The careful arithmetic: irrational numbers stay exact, so that `sqrt(2)^2` is 2 and `sin(pi/6)` is 1/2.

A closed form is a rational combination of products of powers of atoms. Only identities are applied to
it, so two forms that cancel are equal; the sign of any other form comes from its ball.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import reduce

from flint import arb, fmpq

from verify.numeric.arithmetic import HALF, NOUGHT, UNIT, Value
from verify.numeric.balls import Balls, finite

_MOST_TERMS = 24
_LONGEST_NAME = 2_000
_FACTORED_BITS = 80
_LARGEST_MULTIPLE = 8


@dataclass(frozen=True, order=True)
class Atom:
    name: str
    ball: arb = field(compare=False)
    value: Value = field(default=None, compare=False)  # the number itself, if it stands under a power
    logarithm_of: Value = field(default=None, compare=False)
    inverse: tuple[str, Value] | None = field(default=None, compare=False)  # of asin(x), acos(x) or atan(x)


Monomial = tuple[tuple[Atom, fmpq], ...]


@dataclass(frozen=True)
class Form:
    terms: tuple[tuple[Monomial, fmpq], ...]

    def __neg__(self) -> Form:
        return Form(tuple((monomial, -factor) for monomial, factor in self.terms))

    def __str__(self) -> str:
        return "+".join(f"{c}" + "".join(f"*[{a.name}]^{e}" for a, e in m) for m, c in self.terms)


def _terms(x: Value) -> tuple[tuple[Monomial, fmpq], ...]:
    return x.terms if type(x) is Form else (((), x),)


def _collect(terms: Iterable[tuple[Monomial, fmpq]]) -> Value:
    factors: dict[Monomial, fmpq] = {}
    for monomial, factor in terms:
        factors[monomial] = factors.get(monomial, NOUGHT) + factor
    kept = tuple(sorted(item for item in factors.items() if item[1]))
    return Form(kept) if any(monomial for monomial, _ in kept) else factors.get((), NOUGHT)


def _single(atom: Atom) -> Form:
    return Form(((((atom, UNIT),), UNIT),))


class ClosedForms(Balls):
    careful = True
    cost = 15

    def __init__(self, bits: int = 1024, exact_bits: int = 1 << 17, exact_size: int = 128) -> None:
        super().__init__(bits, exact_bits, exact_size)

    def lift(self, x: Value) -> arb:
        if type(x) is not Form:
            return super().lift(x)
        total = arb(0)
        for monomial, factor in x.terms:
            total += reduce(operator.mul, (atom.ball ** arb(e) for atom, e in monomial), arb(factor))
        return finite(total)

    def pi(self) -> Value:
        return _single(Atom("pi", arb.pi()))

    def combine(self, operation: Callable[[Value, Value], Value], x: Value, y: Value) -> Value:
        if Form not in (type(x), type(y)) or not self._short(x, y):
            return super().combine(operation, x, y)
        if operation is operator.truediv:
            ratio = _terms(x)[0][1] / _terms(y)[0][1]
            return ratio if str(x) == str(self.multiply(ratio, y)) else self.multiply(x, self._reciprocal(y))
        if operation is operator.mul:
            products = (self._product(m + n, c * d) for m, c in _terms(x) for n, d in _terms(y))
            return reduce(self.add, products)
        return _collect(_terms(x) + _terms(y if operation is operator.add else -y))

    def inexact_power(self, base: Value, exponent: Value) -> Value:
        if not self._short(base, exponent):
            return super().inexact_power(base, exponent)
        if type(exponent) is Form:
            return self.call("exp", self.multiply(exponent, self.call("log", base)))
        if abs(exponent) > 64:
            return super().inexact_power(base, exponent)
        return self._product(tuple((atom, e * exponent) for atom, e in self._factors(base)), UNIT)

    def inexact_call(self, function: str, x: Value) -> Value:
        ball = super().inexact_call(function, x)
        if not self._short(x) or function == "abs":
            return ball
        match function, _terms(x):
            case "log", _:
                parts = (self.multiply(e, self._logarithm(atom)) for atom, e in self._factors(x))
                return reduce(self.add, parts, NOUGHT)
            case "exp", terms:
                return reduce(self.multiply, (self._exponential(*term) for term in terms))
            case "sin" | "cos", [([(Atom("pi"), 1)], turns)] if turns.q in (1, 2, 3, 4, 6):
                return self._sine(turns if function == "sin" else turns + HALF)
            case "sin" | "cos", terms if any(atom.inverse for m, _ in terms for atom, _ in m):
                if place := self._on_circle(terms):
                    return place[function == "sin"]
            case "asin" | "acos" | "atan", _:
                for twelfths in range(-5, 6) if function == "atan" else range(-6, 13):
                    angle = self.multiply(fmpq(twelfths, 12), self.pi())
                    if self.lift(angle).overlaps(ball) and str(self.call(function[1:], angle)) == str(x):
                        return angle
        return self.named(function, x, ball)

    def _short(self, *numbers: Value) -> bool:
        return all(
            type(x) in (Form, fmpq)
            and len(_terms(x)) <= _MOST_TERMS
            and all(factor.height_bits() <= _LONGEST_NAME for _, factor in _terms(x))
            for x in numbers
        )

    def named(self, function: str, x: Value, ball: arb) -> Value:
        """function(x), which lies in the ball, as an atom that cancels against itself."""
        if not self._short(x):
            return ball
        name = f"{function}({x})"
        atom = Atom(name, ball, inverse=(function, x) if function in ("asin", "acos", "atan") else None)
        return _single(atom) if len(name) < _LONGEST_NAME and not ball.contains(0) else ball

    def _whole_atom(self, x: Value) -> Atom:
        return Atom(f"({x})", self.lift(x), x)

    def _product(self, powers: Monomial, factor: fmpq) -> Value:
        """The normal form of a product: whole powers of a number under a root are multiplied out."""
        exponents: dict[Atom, fmpq] = {}
        for atom, exponent in powers:
            exponents[atom] = exponents.get(atom, NOUGHT) + exponent
        released = []
        for atom, exponent in exponents.items():
            whole = fmpq(exponent.floor())
            if whole and (type(atom.value) is fmpq or (atom.value is not None and 0 < whole <= 16)):
                exponents[atom] = exponent - whole
                released.append(self.power(atom.value, whole))
        rest = _collect([(tuple(sorted(item for item in exponents.items() if item[1])), factor)])
        return reduce(self.multiply, released, rest)

    def _reciprocal(self, x: Value) -> Value:
        match _terms(x):
            case [(monomial, factor)]:
                return self._product(tuple((atom, -e) for atom, e in monomial), 1 / factor)
            case [first, second]:
                conjugate = self.subtract(_collect([first]), _collect([second]))
                if type(norm := self.multiply(x, conjugate)) is fmpq and norm:
                    return self.multiply(conjugate, 1 / norm)
        return self._product(((self._whole_atom(x), -UNIT),), UNIT)

    def _factors(self, x: Value) -> Monomial:
        """A positive number as a product of powers of positive atoms."""
        (monomial, factor), *others = _terms(x)
        if others or factor.height_bits() > _FACTORED_BITS or not all(a.ball > 0 for a, _ in monomial):
            return ((self._whole_atom(x), UNIT),)
        primes = [*factor.p.factor(), *((prime, -count) for prime, count in factor.q.factor())]
        return monomial + tuple((self._whole_atom(fmpq(prime)), fmpq(count)) for prime, count in primes)

    def _logarithm(self, atom: Atom) -> Value:
        if atom.name == "e":
            return UNIT
        number = _single(atom) if atom.value is None else atom.value
        return _single(Atom(f"log[{atom.name}]", atom.ball.log(), logarithm_of=number))

    def _exponential(self, monomial: Monomial, factor: fmpq) -> Value:
        match monomial:
            case []:
                atom = Atom("e", arb.const_e())
            case [(Atom(logarithm_of=number), 1)] if number is not None:
                return self.power(number, factor)
            case _:
                unit = Form(((monomial, UNIT),))
                atom = Atom(f"exp({unit})", finite(self.lift(unit).exp()))
        return self._product(((atom, factor),), UNIT)

    def _on_circle(self, terms: Iterable[tuple[Monomial, fmpq]]) -> tuple[Value, Value] | None:
        """The cosine and the sine of a sum of whole multiples of inverse functions, and a simple part of pi."""
        turns: list[tuple[Value, Value]] = []
        for monomial, factor in terms:
            match monomial:
                case [(Atom("pi"), 1)] if factor.q in (1, 2, 3, 4, 6):
                    turns.append((self._sine(factor + HALF), self._sine(factor)))
                case [(Atom(inverse=(name, x)), 1)] if factor.q == 1 and abs(factor) <= _LARGEST_MULTIPLE:
                    cosine, sine = self._of_inverse(name, x)
                    turns += [(cosine, sine if factor > 0 else -sine)] * abs(int(factor.p))
                case _:
                    return None
        return reduce(self._rotated, turns)

    def _of_inverse(self, function: str, x: Value) -> tuple[Value, Value]:
        square = self.multiply(x, x)
        if function == "atan":
            length = self.call("sqrt", self.add(UNIT, square))
            return self.divide(UNIT, length), self.divide(x, length)
        other = self.call("sqrt", self.subtract(UNIT, square))
        return (other, x) if function == "asin" else (x, other)

    def _rotated(self, first: tuple[Value, Value], second: tuple[Value, Value]) -> tuple[Value, Value]:
        (a, b), (c, d) = first, second
        cosine = self.subtract(self.multiply(a, c), self.multiply(b, d))
        return cosine, self.dot((a, b), (d, c))

    def _sine(self, turns: fmpq) -> Value:
        """sin(turns*pi), at the angles where its square is a multiple of 1/4."""
        ball = arb.sin_pi_fmpq(turns)
        root = self.call("sqrt", fmpq((4 * ball * ball).unique_fmpz(), 4))
        return -root if ball < 0 else root
