"""Which series of the table has terms like these. It is only a proposal."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt

from verify.kernel.premises import body_at
from verify.kernel.settled_terms import settle
from verify.kernel.theorems import RULES
from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.shapes import shape, tidy
from verify.language.substitution import substitute
from verify.language.term_parts import applications, binders, is_binder
from verify.language.tree import (
    ONE,
    ZERO,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    apply,
    number,
    unsigned,
)
from verify.prove.effort import GiveUp
from verify.prove.fast.sums.summands import falling_coefficients
from verify.prove.ratios import Ratio
from verify.prove.witnesses.proving import Ground

HARMONIC = "euler-constant"
_SHIFTS = (0, 1, -1, 2, -2)
_FAR_ENOUGH = number(4)  # for every shifted factorial to have its laws


@dataclass(frozen=True)
class Match:
    """The k-th term is `multiple` times the table's term at k + `shift`."""

    theorem: str
    values: dict[str, Term]
    shift: int
    multiple: Term
    is_exact: bool  # otherwise, but for terms that telescope


def standard_sum(theorem: str, values: dict[str, Term]) -> Binder:
    """The first sum in its statement."""
    side = settle(substitute(sides(RULES[theorem].problem.links[0])[0], values))
    return binders([side], "sum")[0]


def _growth(whole: Binder, ground: Ground) -> tuple[Ratio, Name, int, Ground]:
    """The quotient of neighbouring terms, if it is rational in the index; with that, its generator and its ground."""
    k = ground.fresh(whole.bound[0], whole)
    scaling = applications([body_at(whole, k)], "*", "/", "^")
    constants = (arg for part in scaling for arg in part.args if arg.names and k.name not in arg.names)
    nonzero = (Relation("!=", constant, ZERO) for constant in constants)
    inside = ground.assume(Property(k, "integer"), Relation(">=", k, _FAR_ENOUGH), *nonzero)
    [index] = inside.speller.number(k).generators
    growth = inside.number(body_at(whole, k + 1) / body_at(whole, k))[0]
    if not _is_rational(growth, k, inside):
        raise GiveUp
    return growth, k, index, inside


def ratio_test(whole: Term, ground: Ground) -> list[list[Fact]]:
    """What the ratio test asks of the parameters of a series."""
    with suppress(GiveUp):
        if is_binder(whole, "sum") and is_infinite(whole) and not shape(whole):
            growth, _, index, inside = _growth(whole, ground)
            if growth.degree(index) == growth.bottom.degree(index):
                return [[Relation("<", apply("abs", unsigned(inside.term(_lead(growth, index)))), ONE)]]
    return []


def _lead(growth: Ratio, index: int) -> Ratio:
    return growth.coefficients(index)[-1] / growth.bottom.coefficients(index)[-1]


def matched(whole: Binder, ground: Ground) -> Match | None:
    growth, k, index, inside = _growth(whole, ground)
    inexact = None
    for theorem, x in _candidates(growth, index):
        values = {} if x is None else {"x": inside.term(x)}
        for shift in _SHIFTS:
            quotient = body_at(whole, tidy(k - shift)) / body_at(standard_sum(theorem, values), k)
            weight = inside.number(quotient)[0]
            if not _is_rational(weight, k, inside) or weight.bottom.degree(index):
                continue
            if not weight.degree(index):
                return Match(theorem, values, shift, inside.term(weight), is_exact=True)
            if theorem == "exp-series" and x and not inexact and (mean := _poisson_mean(weight, index, x)):
                inexact = Match(theorem, values, shift, inside.term(mean), is_exact=False)
    return inexact


def _is_rational(ratio: Ratio, k: Name, inside: Ground) -> bool:
    atoms = map(inside.atom, ratio.generators)
    return bool(ratio) and all(atom == k or k.name not in atom.names for atom in atoms)


def _candidates(growth: Ratio, index: int) -> Iterator[tuple[str, Ratio | None]]:
    """By the leading term of the quotient of neighbouring terms."""
    lead = _lead(growth, index)
    match growth.bottom.degree(index) - growth.degree(index):
        case 0 if lead == 1:
            yield from ((HARMONIC, None), ("basel", None))
        case 0:
            yield "log-series", lead
            yield from (("atan-series", x) for x in _root(-lead))
        case 1:
            yield "exp-series", lead
        case 2:
            yield from ((name, x) for x in _root(lead * -4) for name in ("sin-series", "cos-series"))


def _root(square: Ratio) -> list[Ratio]:
    scale, factors = square.factors
    root = Ratio.of(Fraction(isqrt(abs(scale.numerator)), isqrt(scale.denominator)))
    for factor, power in factors:
        root *= factor ** (power // 2)
    return [root] if root * root == square else []


def _poisson_mean(polynomial: Ratio, index: int, x: Ratio) -> Ratio:
    """The sum of p(k)*x^k/k!, over exp(x): by Newton's series, in which each falling power gives one of x."""
    return sum((c * x**order for order, c in enumerate(falling_coefficients(polynomial, index))), Ratio.of(0))
