"""Characteristic polynomials and extreme eigenvalues of rational matrices."""

from __future__ import annotations

from fractions import Fraction
from itertools import accumulate
from math import lcm
from typing import Any

from verify.kernel.points.reckoning import Real, bits
from verify.kernel.refusals import Meter

Rows = list[list[Fraction]]
_BISECTIONS = 120  # binary digits after the point


def _integral(rows: Rows, meter: Meter) -> tuple[Any, int]:
    """A multiple with integer entries, and the factor. The charge covers about n^4 operations on it."""
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix

    size, factor = len(rows), 1
    for entry in (entry for row in rows for entry in row):
        factor = lcm(factor, entry.denominator)
        meter.spend(1 + (factor.bit_length() // 512) ** 2)
    length = size * max(bits(entry * factor) for row in rows for entry in row)
    meter.spend(size**4 * (1 + (length // 2048) ** 2) // 8 + size * size * length // 64)
    return DomainMatrix(
        [[ZZ(int(entry * factor)) for entry in row] for row in rows], (size, size), ZZ
    ), factor


def characteristic(rows: Rows, meter: Meter) -> list[Fraction]:
    """The coefficients of det(x*I - A), from the highest power down."""
    matrix, factor = _integral(rows, meter)
    return [Fraction(int(value), factor**power) for power, value in enumerate(matrix.charpoly())]


def has_real_spectrum(rows: Rows, meter: Meter) -> bool:
    from sympy import QQ, Poly, Symbol

    if rows == [[*column] for column in zip(*rows, strict=True)]:
        return True
    coefficients = characteristic(rows, meter)
    meter.spend(len(rows) ** 4 * (1 + len(rows) * max(map(bits, coefficients)) // 512) ** 2)
    distinct = Poly([QQ(*value.as_integer_ratio()) for value in coefficients], Symbol("x")).sqf_part()
    return bool(distinct.count_roots() == distinct.degree())


def rightmost(rows: Rows, meter: Meter) -> Real:
    """The largest real part of an eigenvalue, which must itself be an eigenvalue.

    Then x exceeds it just when the characteristic polynomial, expanded about x, has only positive coefficients.
    That of an integer matrix has no rational roots but integers, so bisection meets them exactly.
    """
    matrix, factor = _integral(rows, meter)
    scale = 2**_BISECTIONS
    polynomial = [int(value) * scale**power for power, value in enumerate(matrix.charpoly())]
    bound = max(sum(abs(int(entry)) for entry in row) for row in matrix.to_list()) + 1
    low, high = -bound * scale, bound * scale
    while high - low > 1:
        meter.spend(len(rows) ** 2 * (1 + len(rows) * high.bit_length() ** 2 // 2**19) // 4 + 1)
        middle = (low + high) // 2
        low, high = (low, middle) if min(_about(polynomial, middle)) > 0 else (middle, high)
    interval = Fraction(low, scale * factor), Fraction(high, scale * factor)
    return interval[0] if min(_about(polynomial, low)) >= 0 else interval


def _about(polynomial: list[int], centre: int) -> list[int]:
    """Horner's scheme, repeated."""
    found = []
    while polynomial:
        *polynomial, remainder = accumulate(polynomial, lambda so_far, value: so_far * centre + value)
        found.append(remainder)
    return found
