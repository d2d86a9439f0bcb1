"""Completing the square, in one atom after another. It needs no solver, so it is tried first."""

from __future__ import annotations

from verify.kernel.evident import SIGNS
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.witnesses.positivity.systems import unsigned_part
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import Form, plain

_MAX_TERMS = 60


def completed(core: Ratio, ground: Ground, strictly: bool) -> Form | None:
    """a*x^2 + b*x + c is a*(x + b/(2*a))^2 + c - b^2/(4*a), for the simplest a that is positive."""
    if len(core.num) > _MAX_TERMS:
        return None
    quadratics = [(g, core.coefficients(g)) for g in core.generators if core.degree(g) == 2]
    for generator, (c, b, a) in sorted(quadratics, key=lambda pair: len(pair[1][2].generators)):
        if b and (lead := ground.sign(a)).signs == SIGNS[">"]:
            ground.spend(0.2)
            square = lead * plain(Ratio.generator(generator) + b / a / 2) ** 2
            inner, rest = unsigned_part(c - b * b / a / 4, ground, strictly)
            if inner.constant is not None:
                return square + rest * plain(inner) if inner.constant >= strictly else None
            return (form := completed(inner, ground, strictly)) and square + rest * form
    return None
