"""A bound in numbers on an integral: a polynomial that is close to its body, and stays on one side of it."""

from __future__ import annotations

from fractions import Fraction
from math import ceil, cos, log10, pi

from flint import fmpq, fmpq_mat

from verify.kernel.interval_values import interval_value
from verify.kernel.refusals import Meter
from verify.kernel.settled_terms import INFINITIES
from verify.language.tree import Name, Number, Term, number
from verify.prove.effort import GiveUp
from verify.prove.witnesses.integration.integrating import Span

_HIGHEST_DEGREE = 12
_PROBES = 24


def fitted_bound(span: Span, body: Term, op: str, target: Term) -> Term:
    """The polynomial's antiderivative. Most of the room that the claim leaves goes between it and the body."""
    x = span.x
    if body.names != {x.name} or any(end.names or end in INFINITIES for end in (*span.whole.args, target)):
        raise GiveUp

    def value(term: Term, point: Fraction = Fraction(0)) -> Fraction:
        span.ground.spend(term.weight / 50)
        return interval_value(term, {x.name: (point, point)}, Meter())[0]

    low, high, goal = (value(term).limit_denominator(10**12) for term in (span.low, span.high, target))
    half, centre = (high - low) / 2, Fraction(round((low + high) * 50), 100)
    probes = [low + half * Fraction(2 * k + 1, _PROBES) for k in range(_PROBES)]
    for count in range(2, _HIGHEST_DEGREE + 2):
        angles = (pi * (2 * k + 1) / (2 * count) for k in range(count))
        nodes = [low + half * (1 + Fraction(round(1000 * cos(angle)), 1000)) for angle in angles]
        factors = _interpolated([node - centre for node in nodes], [value(body, node) for node in nodes])
        rises = (((high - centre) ** k - (low - centre) ** k) / k for k in range(1, count + 1))
        room = (goal - sum(map(Fraction.__mul__, factors, rises))) / (high - low)
        misses = (value(body, p) - sum(c * (p - centre) ** k for k, c in enumerate(factors)) for p in probes)
        if 4 * max(map(abs, misses)) < abs(room):
            if (room > 0) != (op == "<="):
                break
            factors[0] += room * 7 / 8
            return _integrated(factors, x, centre, [abs(room) / half**k / (high - low) for k in range(count)])
    raise GiveUp


def _interpolated(points: list[Fraction], values: list[Fraction]) -> list[Fraction]:
    powers = fmpq_mat([[fmpq(*(p**k).as_integer_ratio()) for k in range(len(points))] for p in points])
    found = powers.solve(fmpq_mat([[fmpq(*value.as_integer_ratio())] for value in values]))
    return [Fraction(int(c.p), int(c.q)) for c in found.entries()]


def _integrated(factors: list[Fraction], x: Name, centre: Fraction, scales: list[Fraction]) -> Term:
    """Each coefficient is rounded to well below its scale."""
    step, found = x - number(centre) if centre else x, number(0)
    for k, (factor, scale) in enumerate(zip(factors, scales, strict=True), 1):
        if rounded := round(factor / k, ceil(3 - log10(scale))):
            piece = Number(abs(rounded)) * (step**k if k > 1 else step)
            found = found + piece if rounded > 0 else found - piece
    return found
