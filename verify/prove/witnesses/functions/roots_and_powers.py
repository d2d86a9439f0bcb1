"""Roots and powers, taken apart over the factors of the base and the summands of the exponent."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import prod

from verify.kernel.normal_form import MAX_POWER
from verify.kernel.premises import Line
from verify.language.input_limits import rational_value
from verify.language.tree import ONE, Apply, Property, Relation, Term, apply, number
from verify.prove.ratios import Ratio, denominator
from verify.prove.witnesses.functions.law_steps import (
    MAX_MULTIPLE,
    amounts_of,
    applicable,
    atoms_of,
    common_unit,
    has_kin,
    holds,
    lone_atom,
    oriented_factors,
    spelled,
    turned,
)
from verify.prove.witnesses.proving import Ground

_HALF = Fraction(1, 2)
_WORK = 100


def law_of_powers(ground: Ground, name: str, **values: Term) -> Line | None:
    """Each law is in the table once for each domain on which powers are defined."""
    domains = ("", "-natural", "-integer", "-nonnegative")
    return applicable(ground, *(name + domain for domain in domains), **values)


def of_power(atom: Apply, ground: Ground) -> Line | None:
    x, a = atom.args
    base, exponent = spelled(ground, x), spelled(ground, a)
    if (count := exponent.constant) is not None and count.denominator == 1:
        written = ground.same(a, number(count)) if abs(count) <= MAX_POWER else None
        return written and ground.equals(Relation("==", atom, x ** number(count)), written)
    if base.constant in (0, 1):
        return applicable(ground, "power-of-one" if base else "power-of-zero", a=a)
    if count == _HALF and _root_unit(ground, base, _HALF) == _HALF:
        return ground.theorem("sqrt-power", x=x, a=ONE)
    if line := _of_inner_function(ground, base, a):
        return line
    is_lone = count is None and not has_kin(ground, atom, "^", "sqrt") and holds(ground, x, ">=")
    return None if is_lone else _over_factors(ground, base, a) or _over_summands(ground, x, exponent)


def _of_inner_function(ground: Ground, base: Ratio, a: Term) -> Line | None:
    match lone_atom(ground, base):
        case Apply("exp", (inner,)):
            return turned(ground, ground.theorem("exp-multiple", a=a, x=inner))
        case Apply("sqrt", (inner,)):
            return turned(ground, applicable(ground, "sqrt-power", x=inner, a=a))
        case Apply("^", (inner, first)):
            return law_of_powers(ground, "exponent-product", x=inner, a=first, b=a)
    return None


def _over_factors(ground: Ground, base: Ratio, a: Term) -> Line | None:
    factors = oriented_factors(ground, base)
    if len(factors) == 1:
        [(factor, power)] = factors
        if power == 1:
            return None
        return law_of_powers(ground, "exponent-product", x=ground.term(factor), a=number(power), b=a)
    for factor, power in factors:
        first, rest = ground.term(factor**power), ground.term(base / factor**power)
        if line := law_of_powers(ground, "base-product", x=first, y=rest, a=a):
            return line
    return None


def _over_summands(ground: Ground, x: Term, exponent: Ratio) -> Line | None:
    for name, a, b in _splittings(ground, spelled(ground, x), exponent):
        first = ground.term(a)
        if a.num.total_degree() > 1 and denominator(a) > 1 and not holds(ground, x, ">"):
            ground.prove(Property(first, "integer"), work=_WORK)  # it takes cases, and a law's look is quick
        if line := law_of_powers(ground, name, x=x, a=first, b=ground.term(b)):
            return line if name == "exponent-sum" else turned(ground, line)
    return None


def _splittings(ground: Ground, base: Ratio, exponent: Ratio) -> Iterator[tuple[str, Ratio, Ratio]]:
    """The exponent as a sum, or as a multiple. Where the base may be 0, only some of these are allowed."""
    others, pieces = _exponents(ground, base), exponent.summands()
    if len(pieces) > 1:
        for amount, piece in reversed(pieces):
            yield "exponent-sum", exponent - piece * amount, piece * amount
    elif exponent.constant is not None and not 0 < exponent.constant < 1:
        whole = Ratio.of(exponent.constant // 1)
        yield "exponent-sum", whole, exponent - whole
    else:
        [(amount, piece)] = pieces
        unit = (
            _root_unit(ground, base, amount) if piece == 1 else common_unit(amount, amounts_of(piece, others))
        )
        if unit == amount and amount % 2 == 0 and not holds(ground, ground.term(base), ">="):
            unit /= 2  # so that its sign is plain
        if unit != amount:
            yield "exponent-product", piece * unit, Ratio.of(amount / unit)
    for other in others:
        if other.constant is None and (times := exponent.lead / other.lead) in range(1, MAX_MULTIPLE):
            rest = exponent - other * times
            # n*(n + 3)/2 is whole though its summands are not: so it is split as n*(n + 1)/2 + n.
            is_whole = rest and all(amount in range(1, MAX_MULTIPLE) for amount, _ in rest.summands())
            if is_whole and (rest.constant or any(amount % 1 for amount, _ in pieces)):
                yield "exponent-sum", other * times, rest
            elif not rest and times > 1:
                yield "exponent-product", other, Ratio.of(times)


def _exponents(ground: Ground, base: Ratio) -> list[Ratio]:
    """Those of all the powers of this base."""
    return [
        spelled(ground, atom.args[1]) if atom.op == "^" else Ratio.of(_HALF)
        for atom in atoms_of(ground, "^", "sqrt")
        if spelled(ground, atom.args[0]) == base
    ]


def _root_unit(ground: Ground, base: Ratio, amount: Fraction) -> Fraction:
    amounts = amounts_of(Ratio.of(1), _exponents(ground, base))
    return common_unit(amount, [Fraction(1), *(other % 1 for other in amounts)])


def of_root(atom: Apply, ground: Ground) -> Line | None:
    [x] = atom.args
    radicand = spelled(ground, x)
    if radicand.constant in (0, 1):
        root = ground.term(radicand)
    elif (unit := _root_unit(ground, radicand, _HALF)) != _HALF:
        root = (x ** number(unit)) ** number(_HALF / unit)
    else:
        root = ground.term(_root_by_factors(ground, radicand, apart=has_kin(ground, atom, "^", "sqrt")))
    if spelled(ground, root) == spelled(ground, atom):
        return None
    return applicable(ground, "sqrt-unique", x=x, y=root)


def _root_by_factors(ground: Ground, radicand: Ratio, *, apart: bool) -> Ratio:
    """A perfect square has its root drawn. If `apart`, so has each factor that is not negative."""
    if not apart and any(power % 2 for factor, power in radicand.factors[1]):
        return spelled(ground, apply("sqrt", ground.term(radicand)))
    roots, unsigned = [], []
    for factor, power in oriented_factors(ground, radicand):
        term = ground.term(factor)
        if holds(ground, term, ">="):
            odd_part = _root_of_factor(ground, factor) if power % 2 else Ratio.of(1)
            roots.append(factor ** (power // 2) * odd_part)
        elif power % 2 == 0:
            roots.append(spelled(ground, apply("abs", term)) ** (power // 2))
        else:
            unsigned.append(factor**power)
    if unsigned:
        roots.append(spelled(ground, apply("sqrt", ground.term(prod(unsigned, start=Ratio.of(1))))))
    return prod(roots, start=Ratio.of(1))


def _root_of_factor(ground: Ground, factor: Ratio) -> Ratio:
    match lone_atom(ground, factor):
        case Apply("exp", (x,)):
            return spelled(ground, apply("exp", x / 2))
        case Apply("^", (x, a)) if holds(ground, x, ">="):
            return spelled(ground, x ** (a / 2))
    return spelled(ground, apply("sqrt", ground.term(factor)))


def power_relation(atom: Apply, ground: Ground) -> Line | None:
    """An equation that lowers a power of the atom."""
    match atom:
        case Apply("sqrt", (x,)):
            return ground.theorem("sqrt-square", x=x)
        case Apply("abs", (x,)):
            return ground.theorem("abs-square", x=x)
        case Apply("^", (x, a)) if rational_value(x) == -1:
            return ground.theorem("power-of-minus-one", 2, a=a)
        case Apply("^", (x, a)) if (unit := spelled(ground, a).constant) and unit.numerator == 1:
            if unit.denominator <= MAX_MULTIPLE:
                return law_of_powers(ground, "exponent-product", x=x, a=number(unit), b=number(1 / unit))
    return None
