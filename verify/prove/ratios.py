"""Rational functions in numbered generators, in lowest terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import wraps
from itertools import compress, product
from math import comb, gcd, lcm, prod
from operator import or_
from typing import Any, TypeVar

from flint import fmpq, fmpq_mpoly_ctx

from verify.language.tree import lazy
from verify.prove.effort import FORGETTERS, GiveUp, per_claim

Polynomial = Any  # flint.fmpq_mpoly
GENERATORS = 56  # each operation costs in proportion
MAX_PRODUCT = 1_000_000  # of the numbers of terms in one multiplication
MAX_DEGREE = 2_000
MAX_BITS = 1_000_000  # of a coefficient
MAX_FACTORED = 3_000  # terms; a longer polynomial counts as one factor
MAX_FACTORED_DEGREE = 150
_MAX_REMEMBERED = 20_000
RING = fmpq_mpoly_ctx.get(("g", GENERATORS), "lex")
_UNIT = RING.constant(1)


def fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def content(values: Iterable[Fraction]) -> Fraction:
    """The largest number of which they all are whole multiples."""
    tops, bottoms = zip(*(value.as_integer_ratio() for value in values), strict=True)
    return Fraction(gcd(*tops), lcm(*bottoms))


def denominator(value: Ratio) -> int:
    """The common one of the amounts of its summands."""
    return lcm(*(amount.denominator for amount, _ in value.summands()))


def bits(polynomial: Polynomial) -> int:
    """The length of its longest coefficient."""
    return max((int(coefficient.height_bits()) for coefficient in polynomial.coeffs()), default=0)


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    if left is _UNIT or right is _UNIT:
        return right if left is _UNIT else left
    if len(left) * len(right) > MAX_PRODUCT or left.leading_coefficient().height_bits() > MAX_BITS:
        raise GiveUp
    return left * right


@dataclass
class _Tab:
    """Not an attribute of Ratio: each write to a class makes Python forget how to look up its methods."""

    cost: float = 0.0  # of the arithmetic that the search has not yet paid for, in its units of work


UNPAID = _Tab()
_Operation = TypeVar("_Operation", bound=Callable[..., Any])
_RESULTS: dict[tuple[object, int, int], tuple[Any, float, object, object]] = {}


def _remembered(operation: _Operation) -> _Operation:
    """The same operands give the same object, whose factors and degrees are then worked out once.

    Operands go by identity, which is cheaper than their hash, and are kept so that it is not reused.
    """

    @wraps(operation)
    def recalled(first: Ratio, second: Any = None) -> Any:
        if found := _RESULTS.get(key := (operation, id(first), id(second))):
            UNPAID.cost += found[1]
            return found[0]
        before = UNPAID.cost
        result = operation(first, second) if second is not None else operation(first)
        if len(_RESULTS) >= _MAX_REMEMBERED or len(first.num) > MAX_FACTORED:
            _RESULTS.clear()
        _RESULTS[key] = result, UNPAID.cost - before, first, second
        return result

    return recalled  # type: ignore[return-value]


class Ratio:
    """num/den. Whoever divides must know that the divisor is not 0; so `den` never is."""

    def __init__(self, num: Polynomial, den: Polynomial = _UNIT, *, is_reduced: bool = False) -> None:
        self._is_nonzero = (length := len(num)) > 0
        UNPAID.cost += 0.005 + length / 5_000
        if den is not _UNIT and not den.is_one():
            UNPAID.cost += 0.04 + (len(num) + len(den)) / 400
            if den.is_zero():
                raise GiveUp
            if not (is_reduced or den.is_constant() or (common := num.gcd(den)).is_one()):
                num, den = num / common, den / common
            if (scale := den.leading_coefficient()) != 1:
                num, den = num / scale, den / scale
        self.num, self.den = num, _UNIT if den is _UNIT or den.is_one() else den

    @staticmethod
    def of(value: Ratio | int | Fraction) -> Ratio:
        if isinstance(value, Ratio):
            return value
        if value == 1:
            return ONE  # by which a product is known to need no arithmetic
        return _rational(value.numerator, value.denominator)

    @staticmethod
    def generator(index: int) -> Ratio:
        if index >= GENERATORS:
            raise GiveUp
        return _generator(index)

    @lazy
    def key(self) -> str:
        return f"{self.num}|{self.den}"

    @lazy
    def _is_rational(self) -> bool:
        return self.den is _UNIT and self.num.is_constant()

    @lazy
    def generators(self) -> tuple[int, ...]:
        if self._is_rational:
            return ()
        degrees = self._degrees if self.den is _UNIT else map(or_, self._degrees, self.den.degrees())
        return tuple(compress(range(GENERATORS), degrees))

    @lazy
    def constant(self) -> Fraction | None:
        if self.num.is_zero():
            return Fraction(0)
        return self.lead if self._is_rational else None

    @lazy
    def _top(self) -> Ratio:
        return Ratio(self.num)

    @property
    def top(self) -> Ratio:
        return self if self.den is _UNIT else self._top

    @lazy
    def bottom(self) -> Ratio:
        return ONE if self.den is _UNIT else Ratio(self.den)

    @lazy
    def lead(self) -> Fraction:
        return fraction(self.num.leading_coefficient())

    @lazy
    def offset(self) -> Fraction:
        """The constant term of the numerator."""
        return fraction(self.num[(0,) * GENERATORS])

    def __bool__(self) -> bool:
        return self._is_nonzero

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Ratio):
            return self is other or bool(self.num == other.num and self.den == other.den)
        return self.constant is not None and self.constant == other

    def __hash__(self) -> int:
        return hash(self.key)

    @_remembered
    def __add__(self, value: Ratio | int | Fraction) -> Ratio:
        other = Ratio.of(value)
        if not (self and other):
            return self or other
        if self.den == other.den:
            return Ratio(self.num + other.num, self.den)
        top = _times(self.num, other.den) + _times(other.num, self.den)
        return Ratio(top, _times(self.den, other.den), is_reduced=self.den is _UNIT or other.den is _UNIT)

    @_remembered
    def __neg__(self) -> Ratio:
        negative = Ratio(-self.num)
        negative.den = self.den  # already in lowest terms
        return negative

    def __sub__(self, value: Ratio | int | Fraction) -> Ratio:
        return self + -value

    def __rsub__(self, value: int | Fraction) -> Ratio:
        return -self + value

    @_remembered
    def __mul__(self, value: Ratio | int | Fraction) -> Ratio:
        other = Ratio.of(value)
        if other is ONE or not self:
            return self
        if self is ONE or not other:
            return other
        if self.den is _UNIT and other.den is _UNIT:
            return Ratio(_times(self.num, other.num))
        is_scaled = self._is_rational or other._is_rational
        return Ratio(_times(self.num, other.num), _times(self.den, other.den), is_reduced=is_scaled)

    __radd__, __rmul__ = __add__, __mul__

    @_remembered
    def __truediv__(self, value: Ratio | int | Fraction) -> Ratio:
        other = Ratio.of(value)
        return Ratio(_times(self.num, other.den), _times(self.den, other.num), is_reduced=other._is_rational)

    @_remembered
    def __pow__(self, exponent: int) -> Ratio:
        if exponent < 0:
            return Ratio(self.den, self.num) ** -exponent
        for part in (self.num, self.den):
            if exponent > 1 and (
                exponent * max(1, part.total_degree()) > MAX_DEGREE or exponent * bits(part) > MAX_BITS
            ):
                raise GiveUp
            if len(part) > 1 and exponent > 2:
                count = len(self.generators)
                dense = comb(int(part.total_degree()) * exponent + count, count)
                if min(dense, comb(exponent + len(part) - 1, exponent)) > MAX_PRODUCT // 10:
                    raise GiveUp
        return self * self if exponent == 2 else Ratio(self.num**exponent, self.den**exponent)

    def degree(self, index: int) -> int:
        """Of the numerator."""
        return int(self._degrees[index])

    @lazy
    def _degrees(self) -> tuple[Any, ...]:
        return tuple(self.num.degrees())

    def coefficients(self, index: int) -> list[Ratio]:
        """Of the numerator as a polynomial in one generator, lowest first."""
        return list(self._coefficients(index))

    @_remembered
    def _coefficients(self, index: int) -> list[Ratio]:
        found, rest, generator = [], self.num, RING.gen(index)
        while not rest.is_zero():
            rest, remainder = divmod(rest, generator)
            found.append(Ratio(remainder))
        return found

    def rewritten(self, index: int, degree: int, value: Ratio) -> Ratio:
        """With generator^degree replaced by `value`."""

        def rewrite(polynomial: Ratio) -> Ratio:
            result, rest, power = ZERO, polynomial.num, RING.gen(index) ** degree
            remainders = []
            while not rest.is_zero():
                rest, remainder = divmod(rest, power)
                remainders.append(Ratio(remainder))
            for remainder in reversed(remainders):
                result = result * value + remainder
            return result

        return rewrite(self.top) / rewrite(self.bottom)

    def monomials(self) -> Iterator[tuple[Fraction, dict[int, int]]]:
        """Of the numerator: each coefficient, with the power of each generator."""
        for powers, coefficient in self.num.terms():
            yield fraction(coefficient), {i: int(powers[i]) for i in self.generators if powers[i]}

    def values_below(self, modulus: int) -> Iterator[Fraction | int]:
        """Of the numerator, with every choice of remainders for the generators."""
        monomials = [(c if c.denominator > 1 else int(c), powers) for c, powers in self.monomials()]
        for values in product(range(modulus), repeat=len(self.generators)):
            at = dict(zip(self.generators, values, strict=True))
            yield sum(c * prod(at[i] ** k for i, k in powers.items()) for c, powers in monomials)

    def summands(self) -> list[tuple[Fraction, Ratio]]:
        """As a sum of rational multiples of pieces, in a way that is the same for like expressions."""
        return list(self._summands)

    @lazy
    def _summands(self) -> list[tuple[Fraction, Ratio]]:
        quotient, remainder = divmod(self.num, self.den)
        found = []
        for part, den in ((quotient, _UNIT), (remainder, self.den)):
            for powers, coefficient in part.terms():
                found.append((fraction(coefficient), Ratio(RING.term(exp_vec=powers), den)))
        return found

    @lazy
    def factors(self) -> tuple[Fraction, list[tuple[Ratio, int]]]:
        """A rational times powers of polynomials, each with a positive leading coefficient."""
        return _factored(self)


@per_claim(1024)
def _rational(numerator: int, denominator: int) -> Ratio:
    return Ratio(RING.constant(fmpq(numerator, denominator)))


@per_claim(GENERATORS)
def _generator(index: int) -> Ratio:
    return Ratio(RING.gen(index))


@per_claim(4096)
def _factored(ratio: Ratio) -> tuple[Fraction, list[tuple[Ratio, int]]]:
    found: list[tuple[Ratio, int]] = []
    scale = ratio.lead if ratio else Fraction(0)
    for part, sign in ((ratio.top, 1), (ratio.bottom, -1)):
        if part._is_rational:
            continue
        monic = part if part.lead == 1 else Ratio(part.num / part.num.leading_coefficient())
        for piece, power in _factors(monic):
            found.append((piece, sign * power))
            if piece.lead != 1:
                scale /= piece.lead ** (sign * power)
    return scale, sorted(found, key=lambda pair: (len(pair[0].num), pair[0].key))


@per_claim(4096)
def _factors(polynomial: Ratio) -> list[tuple[Ratio, int]]:
    part = polynomial.num
    if len(part) == 1:
        return [(Ratio.generator(index), polynomial.degree(index)) for index in polynomial.generators]
    if len(part) > MAX_FACTORED or not 1 < part.total_degree() <= MAX_FACTORED_DEGREE:
        return [(_primitive(part), 1)]
    shared = part.term_content()
    linear = next((index for index in polynomial.generators if polynomial.degree(index) == 1), None)
    if shared.is_one() and linear is not None:
        shared = part.gcd(part.derivative(linear))  # a*x + b has no factors but those that a and b share
    if not shared.is_one():
        return [*_factors(Ratio(shared)), *_factors(Ratio(part / shared))]
    if linear is not None:
        return [(_primitive(part), 1)]
    return [(_primitive(piece), power) for piece, power in _irreducibles(part, polynomial.generators)]


def _primitive(polynomial: Polynomial) -> Ratio:
    """Its multiple with coprime integer coefficients, of which the leading one is positive."""
    monic = polynomial / polynomial.leading_coefficient()
    return Ratio(monic * lcm(*(int(c.q) for c in monic.coeffs())))


def _irreducibles(polynomial: Polynomial, generators: tuple[int, ...]) -> list[tuple[Polynomial, int]]:
    """Factored in a ring of its own generators, where that is several times as fast."""
    there = {index: place for place, index in enumerate(generators)}
    small = polynomial.project_to_context(fmpq_mpoly_ctx.get(("h", len(generators)), "lex"), there)
    pieces = small.factor()[1]
    if len(pieces) == 1 and pieces[0][1] == 1:
        return [(polynomial, 1)]
    return [
        (piece.project_to_context(RING, dict(enumerate(generators))), int(power)) for piece, power in pieces
    ]


@per_claim(8192)
def expansion(polynomial: Ratio, index: int, low: Ratio | None, high: Ratio | None) -> list[Ratio]:
    """The coefficients in u after x = low + u, x = high - u or x = (low + high*u)/(1 + u), for generator x."""
    start, slope = (high, -ONE) if low is None else (low, ONE if high is None else high)
    assert start is not None
    result: list[Ratio] = []
    for count, coefficient in enumerate(reversed(polynomial.coefficients(index))):
        result = [a * start + b * slope for a, b in zip([*result, ZERO], [ZERO, *result], strict=True)]
        result[0] += coefficient
        for place in range(1, count + 1) if low is not None and high is not None else ():
            result[place] += coefficient * comb(count, place)  # from (1 + u)^count
    return result


@per_claim(8192)
def linear_parts(ratio: Ratio, index: int) -> tuple[Ratio, Ratio] | None:
    """The slope and the zero, if the ratio is linear in this generator."""
    if ratio.degree(index) != 1 or ratio.bottom.degree(index):
        return None
    rest, slope = ratio.coefficients(index)
    return slope / ratio.bottom, -rest / slope


def _forget() -> None:
    _RESULTS.clear()
    UNPAID.cost = 0.0


FORGETTERS.append(_forget)
ZERO, ONE = Ratio.of(0), Ratio(RING.constant(1))
