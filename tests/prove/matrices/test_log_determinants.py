"""Logarithms of determinants, as means over eigenvalues. A claim in FALSE is false or undefined somewhere."""

import pytest

SQUARE = ["A matrix(n, n)"]
SYMMETRIC = [*SQUARE, "A symmetric"]
SEMIDEFINITE = [*SQUARE, "A positive semidefinite"]
DEFINITE = [*SQUARE, "A positive definite"]
SECOND_ORDER = "log(det(I + A)) >= trace(A) - trace(A^2)/2"

TRUE = [
    (SECOND_ORDER, SEMIDEFINITE),
    ("log(det(I + A)) >= 2*trace(A*(2*I + A)^-1)", SEMIDEFINITE),
    ("log(det(I + A)) <= n*log(1 + norm(A))", SEMIDEFINITE),
    ("log(det(A)) <= (trace(A) - trace(A^-1))/2", [*SQUARE, "A - I positive semidefinite"]),
    ("log(det(I - A)) >= -trace(A) - trace(A^2)", [*SYMMETRIC, "norm(A) <= 1/2"]),
    ("log(det(I + A)) + log(det(I - A)) <= -frobenius(A)^2", [*SYMMETRIC, "norm(A) < 1"]),
    ("log(det(I + X^T*X)) >= trace(X^T*X) - trace((X^T*X)^2)/2", ["X matrix(m, n)"]),
    ("det(I + A) <= exp(trace(A))", SEMIDEFINITE),
]

FALSE = [
    (SECOND_ORDER, [*SYMMETRIC, "norm(A) < 1"]),
    ("log(det(I + A)) > trace(A) - trace(A^2)/2", SEMIDEFINITE),
    ("log(det(I + A)) <= trace(A)", [*SQUARE, "norm(A) < 1"]),
    ("log(det(A)) <= trace(A) - n", SEMIDEFINITE),
    ("log(det(A)) <= trace(A) - n", [*SYMMETRIC, "det(A) > 0"]),
    ("log(det(A)) == n*log(trace(A)/n)", DEFINITE),
    ("log(det(A)) <= n*log(lambda_min(A))", DEFINITE),
    ("log(det(A))*trace(A) == n*log(det(A))*trace(A^2)/trace(A)", DEFINITE),
    ("log(det(A^t)) == t*log(det(A))", DEFINITE),
    ("log(det(I + X^T*X)) <= n*log(1 + trace(X^T*X)/m)", ["X matrix(m, n)"]),
    ("det(I + A) <= exp(trace(A))", SYMMETRIC),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.outcome(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, statement, given):
    assert provers.unsampled_outcome(statement, given, effort=0.2) != "proved"
