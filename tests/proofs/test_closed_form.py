"""The closed form of the norm, against the dense matrix, and the constants that it carries to n = 10^6."""

import runpy
from fractions import Fraction
from itertools import pairwise

import pytest
from flint import arb, ctx, fmpq

from verify.language.problem import read_problem
from verify.numeric.grid import sweep
from verify.scripts.loading import bundled_audit

WORST_CASE = runpy.run_path(str(bundled_audit() / "settings.py"))["WORST_CASE"]
MODULE = runpy.run_path(str(bundled_audit() / "algorithms" / "closed_form.py"))
scaled_gap, sharp_norm = MODULE["scaled_gap"], MODULE["sharp_norm"]

SIZES = [2, 3, 10, 100, 10**3, 10**4, 10**5, 10**6]
WEIGHTS = [Fraction(1, 10**6), Fraction(1, 10), Fraction(1, 2), Fraction(4, 5), 1 - Fraction(1, 10**12)]


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(300):
        yield


@pytest.mark.parametrize("n", [2, 7, 40])
@pytest.mark.parametrize("c", WEIGHTS)
def test_it_agrees_with_the_dense_matrix_to_50_digits(n, c):
    problem = read_problem("norm(Gamma^T*Q^-1*Gamma) >= 1", WORST_CASE)
    (row,) = sweep(problem, {"n": [str(n)], "c": [str(c)]}, digits=55)
    assert abs(sharp_norm(n, c) / arb(row.left) - 1) < arb(10) ** -50


@pytest.mark.parametrize("c", WEIGHTS)
def test_every_constant_holds_up_to_a_million(c):
    pi = arb.pi()
    constants = [pi * pi, arb(fmpq(168, 17)), 3 * pi * pi / (12 - pi * pi)]
    if c >= Fraction(1, 2):
        constants.append(4 * pi * pi * arb(fmpq(c.numerator, c.denominator)))
    gaps = [scaled_gap(n, c) for n in SIZES]
    assert all(gap < constant for gap in gaps for constant in constants)
    assert all(smaller < larger for smaller, larger in pairwise(gaps))


def test_no_constant_below_pi_squared_would_do():
    assert scaled_gap(10**6, Fraction(4, 5)) > arb.pi() ** 2 - arb(fmpq(3, 10**6))


def test_a_point_outside_the_worst_case_is_refused():
    with pytest.raises(ValueError, match="0 < c < 1"):
        sharp_norm(5, Fraction(1))
