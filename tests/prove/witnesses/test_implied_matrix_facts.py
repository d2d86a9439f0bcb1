"""What the givens imply of matrices without saying it: convergence, invertibility, and being 0."""

import pytest

import verify

SQUARE = ["A, B, M matrix(n, n)", "x, u, v matrix(n, 1)"]
DEFINITE = [*SQUARE, "A positive definite"]
BLOCKS = ["A matrix(n, n)", "X matrix(n, m)", "Y matrix(m, n)", "D matrix(m, m)"]

TRUE = [
    ("sum(A^j*x, j, 2, oo) == A^2*(I - A)^-1*x", [*SQUARE, "norm(A) < 1"]),
    ("rho(I - tril(A)^-1*A) < 1", DEFINITE),
    ("rho(B) < 1", [*DEFINITE, "A - B^T*A*B positive definite"]),
    ("rho(s*A + I) == max(abs(1 + s*lambda_min(A)), abs(1 + s*lambda_max(A)))", [*SQUARE, "A symmetric"]),
    ("A == B", [*SQUARE, "frobenius(A - B) <= 0"]),
    ("A == B", [*SQUARE, "norm(A - B, 1) == 0"]),
    ("A*x == 0", [*SQUARE, "A positive semidefinite", "x^T*A*x == 0"]),
    ("A == B", [*SQUARE, "A - B positive semidefinite", "B - A positive semidefinite"]),
    ("1 + v^T*A^-1*u != 0", [*SQUARE, "A invertible", "A + u*v^T invertible"]),
    ("A - X*D^-1*Y invertible", [*BLOCKS, "D invertible", "[[A, X], [Y, D]] invertible"]),
    ("det(A) == (-1)^n*det(A)", [*SQUARE, "A skew-symmetric"]),
    ("det(A) <= prod(A[i, i], i, 1, n)", DEFINITE),
]
FALSE = [
    ("sum(A^j*x, j, 2, oo) == A*(I - A)^-1*x", [*SQUARE, "norm(A) < 1"]),
    ("rho(I - diagonal(A)^-1*A) < 1", DEFINITE),
    ("rho(B) < 1", [*DEFINITE, "A - B^T*A*B positive semidefinite"]),
    ("x == 0", [*SQUARE, "A positive semidefinite", "x^T*A*x == 0"]),
    ("1 + v^T*A^-1*u != 0", [*SQUARE, "A invertible", "A - u*v^T invertible"]),
    ("det(A) == 0", [*SQUARE, "A skew-symmetric"]),
]


@pytest.mark.parametrize(("claim", "given"), TRUE)
def test_a_true_claim_has_witnesses(witnesses, claim, given):
    assert not witnesses.holes(claim, given)


@pytest.mark.parametrize(("claim", "given"), FALSE)
def test_a_false_claim_is_refuted(claim, given):
    verify.assert_refuted(claim, given=given)


def test_a_side_condition_that_the_givens_imply_is_not_listed():
    claim = "(A + u*v^T)^-1 == A^-1 - A^-1*u*v^T*A^-1/(1 + v^T*A^-1*u)"
    result = verify.check(claim, given=[*SQUARE, "A invertible", "A + u*v^T invertible"])
    assert (result.verdict, result.rechecked) == ("proved", True)


def test_nor_is_one_that_the_range_of_a_binder_makes_needless():
    verify.assert_proved("integral(1/x^p, x, 1, b) == (b^(1 - p) - 1)/(1 - p)", given=["b > 1", "p != 1"])


def test_a_series_that_may_diverge_is_not_proved():
    result = verify.check("sum(A^k, k, 0, oo) == (I - A)^-1", given=["A matrix(n, n)", "I - A invertible"])
    assert result.verdict != "proved"
