"""Sums of binomial coefficients, by the binomial theorem and Vandermonde's identity."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from math import factorial

from verify.kernel.premises import Line, body_at
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import linear_form, tidy
from verify.language.term_parts import applications, times
from verify.language.tree import ZERO, Apply, Binder, Name, Relation, Term, number, product, total
from verify.prove.effort import GiveUp
from verify.prove.fast.sums.summands import falling_coefficients, powered_factors
from verify.prove.witnesses.entries.working_out import swapped
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap

_WORK = 700
_MAX_DEGREE = 6


def by_binomial_identity(whole: Binder, ground: Ground) -> Line | None:
    """The sum is a combination of classical ones, over their range, with at most its first terms left out."""
    if whole.op != "sum" or not applications([whole.body], "binomial"):
        return None
    k, (low, high) = ground.fresh(whole.bound[0], whole), whole.args
    if rational_value(low) not in range(_MAX_DEGREE):
        return None
    with suppress(GiveUp), ground.limited(work=_WORK):
        if not (classical := _classical(body_at(whole, k), k, high, ground)):
            return None
        full, lines = Binder("sum", whole.bound, whole.body, (ZERO, high)), [line for _, line in classical]
        combination = total(times(weight, sides(line.fact)[0]) for weight, line in classical)
        value = swapped(combination, lines)
        if full != combination:
            fact = Relation("==", full, combination)
            lines.append(ground.step("linearity", fact, names=[k.name], low=ZERO, high=high))
        line = ground.equals(Relation("==", full, value), *lines)
        return line if low == ZERO else _without_first_terms(whole, line, ground)
    return None


def _without_first_terms(whole: Binder, of_full: Line, ground: Ground) -> Line:
    full, value = sides(of_full.fact)
    count = int(rational_value(whole.args[0]) or 0)
    first = total(body_at(whole, number(k)) for k in range(count))
    split = ground.step("split", Relation("==", full, first + whole), at=number(count - 1))
    return ground.by_form(Relation("==", whole, value - first), gap(of_full) - gap(split))


def _classical(body: Term, k: Name, n: Term, ground: Ground) -> list[tuple[Term, Line]]:
    """Instances of theorems, each with its weight."""
    binomials, rising, falling, others = [], list[Term](), list[Term](), list[Term]()
    for factor, power in powered_factors(body):
        match factor:
            case Apply("binomial", (top, count)) if k.name in count.names - top.names and power > 0:
                binomials.append((top, tidy(count)))
            case Apply("^", (base, exponent)) if k.name in exponent.names - base.names:
                base = base if power > 0 else 1 / base
                slope = linear_form(exponent).get(k, Fraction(0))
                (rising if slope > 0 else falling).append(base if abs(slope) == 1 else base ** abs(slope))
                rest = tidy(exponent - slope * (k if slope > 0 else k - n))
                others += [base**rest] * (rest != ZERO)
            case _:
                others.append(factor if power > 0 else 1 / factor)
    weights = _in_binomials(product(others), k, ground)
    match sorted(binomials, key=lambda pair: pair[1] != k):
        case [(top, _)] if tidy(top - n) == ZERO:
            values = {"n": n, "x": product(rising), "y": product(falling)}
            return [
                (weight, _moment(j, values, ground)) for j, weight in enumerate(weights) if weight != ZERO
            ]
        case [(x, _), (y, _)] if len(weights) == 1 and not (rising or falling):
            return [(weights[0], ground.theorem("vandermonde", x=x, y=y, n=n))]
    return []


def _moment(j: int, values: dict[str, Term], ground: Ground) -> Line:
    if not j:
        return ground.theorem("binomial-theorem", 0, **values)
    return ground.theorem("binomial-moments", 0, j=number(j), **values)


def _in_binomials(polynomial: Term, k: Name, ground: Ground) -> list[Term]:
    """Its coefficients in the basis binomial(k, j)."""
    ratio, [generator] = ground.speller.number(polynomial), ground.speller.number(k).generators
    is_curved = any(k.name in ground.atom(g).names for g in ratio.generators if g != generator)
    if is_curved or ratio.bottom.degree(generator) or ratio.degree(generator) > _MAX_DEGREE:
        raise GiveUp
    return [ground.term(c * factorial(j)) for j, c in enumerate(falling_coefficients(ratio, generator))]
