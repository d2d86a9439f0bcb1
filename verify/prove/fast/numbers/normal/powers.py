"""Normal forms of absolute values, roots, powers, exponentials and logarithms.

Each function is given arguments at which it is defined, and splits a product only over factors of known sign.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from fractions import Fraction
from math import prod

from flint import fmpz

from verify.language.tree import apply, number
from verify.prove.fast.numbers.normal.atoms import Atoms
from verify.prove.fast.numbers.normal.signs import NEGATIVE, NIL, NONNEGATIVE, POSITIVE, side
from verify.prove.ratios import MAX_DEGREE, ONE, ZERO, Ratio, content

_MAX_MULTIPLE = 60
_MAX_FACTORED = 10**24


def in_units(
    algebra: Atoms, key: Hashable, amount: Fraction, most: int = _MAX_MULTIPLE
) -> tuple[Fraction, Fraction | None]:
    """A unit that divides `amount` and all earlier amounts of `key`, and the coarser one that it replaces."""
    old = algebra.units.setdefault(key, abs(amount))
    unit = content([old, amount])
    if max(old, abs(amount)) > most * unit:
        return abs(amount), None
    algebra.units[key] = unit
    return unit, old if old != unit else None


def _multiple(algebra: Atoms, key: Hashable, amount: Fraction, make: Callable[[Fraction], int]) -> Ratio:
    """make(amount), for a `make` that turns sums into products, as a power of one generator."""
    unit, coarser = in_units(algebra, key, amount)
    generator = Ratio.generator(make(unit))
    if coarser:
        algebra.define(make(coarser), generator ** int(coarser / unit))
    return generator ** int(amount / unit)


def primes(value: Fraction) -> list[tuple[Ratio, int]]:
    found = []
    for part, sign in ((abs(value.numerator), 1), (value.denominator, -1)):
        factors = fmpz(part).factor() if part < _MAX_FACTORED else fmpz(part).factor_smooth(12)
        found += [(Ratio.of(int(prime)), sign * int(power)) for prime, power in factors]
    return found


def _nonnegative_factors(algebra: Atoms, value: Ratio) -> list[tuple[Ratio, int]]:
    """A value that is not negative, as a product of powers of such values."""
    scale, factors = value.factors
    signs = [algebra.sign(factor) for factor, _ in factors]
    separable = all(side(sign) or power % 2 == 0 for sign, (_, power) in zip(signs, factors, strict=True))
    found, rest = primes(scale), value / abs(scale)
    for sign, (factor, power) in zip(signs, factors, strict=True):
        # A factor that may be 0 would hide the sign of the others.
        if (separable or 0 not in sign) and (side(sign) or power % 2 == 0):
            base = factor * side(sign) if side(sign) else absolute(algebra, factor)
            found.append((base, power))
            rest = rest / (factor * (side(sign) or 1)) ** power
    return found if separable else [*found, (rest, 1)]


def absolute(algebra: Atoms, value: Ratio) -> Ratio:
    if direction := side(algebra.sign(value)):
        return value * direction
    scale, factors = value.factors
    result = Ratio.of(abs(scale))
    for factor, power in factors:
        signs = algebra.sign(factor)
        if power % 2 == 0 or side(signs):
            result *= (factor * (side(signs) or 1)) ** power
            continue
        index = algebra.atom(
            apply("abs", algebra.term(factor)), "abs", factor, integer=algebra.is_integer(factor)
        )
        algebra.relations.setdefault(index, (2, factor * factor))
        algebra.bound(index, 1, ZERO, strict=0 not in signs)
        algebra.bound(index, 1, factor)
        algebra.bound(index, 1, -factor)
        result *= Ratio.generator(index) ** power
    return result


def _extreme(algebra: Atoms, left: Ratio, right: Ratio, direction: int) -> Ratio:
    return (left + right + absolute(algebra, left - right) * direction) / 2


def _lone_atom(algebra: Atoms, value: Ratio, op: str) -> tuple[Ratio, ...] | None:
    """The arguments, if `value` is a single atom of this kind."""
    match value.generators:
        case (index,) if algebra.atoms[index].op == op and value == Ratio.generator(index):
            return algebra.atoms[index].args
    return None


def _root(algebra: Atoms, base: Ratio, exponent: Fraction) -> Ratio:
    if exponent.denominator == 1:
        return base ** int(exponent)
    if inner := _lone_atom(algebra, base, "exp"):
        return exponential(algebra, inner[0] * exponent)
    if (inner := _lone_atom(algebra, base, "root")) and inner[1].constant:
        return _root(algebra, inner[0], inner[1].constant * exponent)

    def make(unit: Fraction) -> int:
        radicand = algebra.term(base)
        term = apply("sqrt", radicand) if unit == Fraction(1, 2) else radicand ** number(unit)
        index = algebra.atom(term, "root", base, Ratio.of(unit))
        if unit.denominator <= _MAX_MULTIPLE:
            algebra.relations.setdefault(index, (unit.denominator, base))
        algebra.bound(index, 1, ZERO, strict=0 not in algebra.sign(base))
        if direction := side(algebra.sign(base - 1)):
            algebra.bound(index, direction, ONE, strict=0 not in algebra.sign(base - 1))
        return index

    whole, part = divmod(exponent, 1)
    return base ** int(whole) * _multiple(algebra, ("root", base), Fraction(1, part.denominator), make) ** (
        part.numerator
    )


def power(algebra: Atoms, base: Ratio, exponent: Ratio) -> Ratio:
    constant = exponent.constant
    if constant is not None and constant.denominator == 1 and abs(constant) <= MAX_DEGREE:
        return base ** int(constant)
    if base == 1:
        return ONE
    if not base and algebra.sign(exponent) == POSITIVE:
        return ZERO
    if constant is not None and constant.denominator != 1:
        factors = _nonnegative_factors(algebra, base)
        return prod((_root(algebra, factor, constant * count) for factor, count in factors), start=ONE)
    signs = algebra.sign(base)
    if signs == POSITIVE:
        return exponential(algebra, exponent * logarithm(algebra, base))
    # The power is defined: so the exponent of 0 is not negative, and that of a negative number is an integer.
    if not base:
        algebra.assume(exponent, NONNEGATIVE)
    if signs == NEGATIVE:
        algebra.whole_values.add(exponent)
    if signs == NEGATIVE and base != -1:
        return power(algebra, -ONE, exponent) * power(algebra, -base, exponent)
    pieces = exponent.summands()
    whole = all(amount.denominator == 1 and algebra.is_integer(piece) for amount, piece in pieces)
    # 0^(a + b) is 0^a*0^b only where both are defined.
    safe = 0 not in signs or all(
        amount > 0 and algebra.sign(piece) <= NONNEGATIVE for amount, piece in pieces
    )
    if constant is None and safe and (whole or (signs <= NONNEGATIVE and all(a % 1 == 0 for a, _ in pieces))):
        factors = [(base if p == 1 else _power_atom(algebra, base, p), int(amount)) for amount, p in pieces]
        return prod((factor**count for factor, count in factors), start=ONE)
    count = sum(int(amount) for amount, piece in pieces if piece == 1)
    if constant is None and whole and 0 < count <= _MAX_MULTIPLE and side(algebra.sign(exponent - count)) > 0:
        return base**count * power(algebra, base, exponent - count)
    return _power_atom(algebra, base, exponent)


def _power_atom(algebra: Atoms, base: Ratio, exponent: Ratio) -> Ratio:
    natural = algebra.is_integer(exponent) and algebra.sign(exponent) <= NONNEGATIVE
    term = algebra.term(base) ** algebra.term(exponent)
    index = algebra.atom(term, "power", base, exponent, integer=natural and algebra.is_integer(base))
    if base == -1:
        if algebra.is_integer(exponent / 2) or algebra.is_integer((exponent + 1) / 2):
            return ONE if algebra.is_integer(exponent / 2) else -ONE
        algebra.relations.setdefault(index, (2, ONE))
    if algebra.sign(base) <= NONNEGATIVE or algebra.is_integer(exponent / 2):
        algebra.bound(index, 1, ZERO, strict=0 not in algebra.sign(base))
    if base == -1 or (algebra.sign(exponent) <= NONNEGATIVE and algebra.sign(1 - base * base) <= NONNEGATIVE):
        algebra.bound(index, -1, ONE)
        algebra.bound(index, 1, -ONE)
    if 0 not in algebra.sign(base):
        algebra.assume(Ratio.generator(index), POSITIVE | NEGATIVE)
    return Ratio.generator(index)


def exponential(algebra: Atoms, argument: Ratio) -> Ratio:
    result = ONE
    for amount, piece in argument.summands():
        if (inner := _lone_atom(algebra, piece, "log")) and abs(amount) <= MAX_DEGREE:
            result *= _root(algebra, inner[0], amount)
        else:
            result *= _exponential_piece(algebra, amount, piece)
    if argument:
        algebra.applications["exp", argument] = result
    return result


def _exponential_piece(algebra: Atoms, amount: Fraction, piece: Ratio) -> Ratio:
    def make(unit: Fraction) -> int:
        argument = piece * unit
        term, integer = apply("exp", algebra.term(argument)), False
        for index in argument.generators:
            atom, rest = algebra.atoms[index], argument / Ratio.generator(index)
            if atom.op == "log" and index not in rest.generators:
                term = algebra.term(atom.args[0]) ** algebra.term(rest)
                natural = algebra.is_integer(rest) and algebra.sign(rest) <= NONNEGATIVE
                integer = natural and algebra.is_integer(atom.args[0])
        index = algebra.atom(term, "exp", argument, integer=integer)
        algebra.applications["exp", argument] = Ratio.generator(index)
        signs = algebra.sign(argument)
        algebra.bound(index, 1, ZERO, strict=True)
        algebra.bound(index, 1, argument + 1, strict=0 not in signs)
        if side(signs):
            algebra.bound(index, side(signs), ONE, strict=0 not in signs)
        return index

    return _multiple(algebra, ("exp", piece), amount, make)


def logarithm(algebra: Atoms, argument: Ratio) -> Ratio:
    result = ZERO
    for factor, count in _nonnegative_factors(algebra, argument):
        if inner := _lone_atom(algebra, factor, "exp"):
            result += inner[0] * count
        elif inner := _lone_atom(algebra, factor, "root"):
            result += logarithm(algebra, inner[0]) * inner[1] * count
        else:
            index = algebra.atom(apply("log", algebra.term(factor)), "log", factor)
            algebra.applications["log", factor] = Ratio.generator(index)
            signs = algebra.sign(factor - 1)
            if factor.constant is None:
                algebra.bound(index, -1, factor - 1, strict=0 not in signs)
                algebra.bound(index, 1, (factor - 1) / factor, strict=0 not in signs)
                if side(signs) > 0 and signs != NIL:
                    algebra.bound(index, 1, ZERO, strict=0 not in signs)
            result += Ratio.generator(index) * count
    if result:
        algebra.applications["log", argument] = result
    return result


def _hyperbolic(algebra: Atoms, argument: Ratio, sign: int) -> Ratio:
    growth = exponential(algebra, argument)
    return (growth + ONE / growth * sign) / 2


FUNCTIONS: dict[str, Callable[..., Ratio]] = {
    "abs": absolute,
    "min": lambda algebra, left, right: _extreme(algebra, left, right, -1),
    "max": lambda algebra, left, right: _extreme(algebra, left, right, 1),
    "^": power,
    "sqrt": lambda algebra, value: power(algebra, value, ONE / 2),
    "exp": exponential,
    "log": logarithm,
    "sinh": lambda algebra, value: _hyperbolic(algebra, value, -1),
    "cosh": lambda algebra, value: _hyperbolic(algebra, value, 1),
    "tanh": lambda algebra, value: _hyperbolic(algebra, value, -1) / _hyperbolic(algebra, value, 1),
}
