"""Rigorous enclosures of ‖ΓᵀQ⁻¹Γ‖ on the worst case, at any n, from the claim `closed-form`."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq

Ball = Any  # flint.arb


def _ball(value: Fraction) -> Ball:
    return arb(fmpq(value.numerator, value.denominator))


def sharp_norm(n: int, c: Fraction, digits: int = 50) -> Ball:
    """1 + c²/(4(1 − c)sin²(θ/2)), for the root θ of sin nθ = (1 − c) sin (n − 1)θ in (π/(2n − 1), π/n)."""
    if n < 2 or not 0 < c < 1:
        raise ValueError("the worst case has n >= 2 and 0 < c < 1")
    bits = 4 * digits + 2 * n.bit_length() + 20
    with ctx.workprec(2 * bits + c.denominator.bit_length()):
        low, high = (
            Fraction(1, 2 * n - 1),
            Fraction(1, n),
        )  # θ/π; the defect is positive at one, negative at the other
        for _ in range(bits):
            middle = (low + high) / 2
            defect = _ball(n * middle).sin_pi() - _ball(1 - c) * _ball((n - 1) * middle).sin_pi()
            if not (defect > 0 or defect < 0):
                break  # too near the root to tell; the bracket still holds it
            low, high = (middle, high) if defect > 0 else (low, middle)
        half_sine = (_ball(low).union(_ball(high)) / 2).sin_pi()
        return 1 + _ball(c * c / (4 * (1 - c))) / (half_sine * half_sine)


def scaled_gap(n: int, c: Fraction, digits: int = 50) -> Ball:
    """cnκ(1 − ρ), the constant that a lower bound on ρ must allow for."""
    with ctx.workprec(4 * digits + 20):
        return _ball(c * n * (1 - c + c * n) / (1 - c)) / sharp_norm(n, c, digits)
