"""Functions of one symmetric matrix. A claim in FALSE is false or undefined somewhere."""

import pytest

from verify.prove.fast.matrices.norms import trusted_rules
from verify.prove.fast.numbers.relations import by_witness

SQUARE = ["A matrix(n, n)"]
SYMMETRIC = [*SQUARE, "A symmetric"]
SEMIDEFINITE = [*SQUARE, "A positive semidefinite"]
DEFINITE = [*SQUARE, "A positive definite"]
CONTRACTION = [*SEMIDEFINITE, "norm(A) <= 1", "k integer", "k >= 1"]
CLAMPED = [*SYMMETRIC, "0 < mu <= L", "lambda_min(A) >= mu", "lambda_max(A) <= L", "x matrix(n, 1)"]

TRUE = [
    ("norm((A + t*I)^-1*A) < 1", [*SEMIDEFINITE, "t > 0"]),
    ("rho((I - A)*(I + A)^-1) < 1", DEFINITE),
    ("norm(A*(I - A)^k) <= 1/(k + 1)", CONTRACTION),
    ("(I - A)^k - I + k*A positive semidefinite", CONTRACTION),
    ("norm(A*(I + A^2)^-1) <= 1/2", SYMMETRIC),
    ("log(det(A)) <= trace(A) - n", DEFINITE),
    ("trace(A*(A + t*I)^-1) <= log(det(I + A/t))", [*SEMIDEFINITE, "t > 0"]),
    ("trace(A*(A + t*I)^-1) < n", [*SEMIDEFINITE, "t > 0"]),
    ("x^T*A*(I - A/L)^k*x <= L*(x^T*x)", [*CLAMPED, "k integer", "k >= 0"]),
    ("x^T*A*x + mu*L*(x^T*A^-1*x) <= (mu + L)*norm(x)^2", CLAMPED),
    ("norm((I - A/L)^k*x) <= (1 - mu/L)^k*norm(x)", [*CLAMPED, "k integer", "k >= 0"]),
    ("det(A + B) >= det(A)", [*SEMIDEFINITE, "B matrix(n, n)", "B positive semidefinite"]),
    ("lambda_max((X^T*X + t*I)^-1*(X^T*X)) < 1", ["X matrix(m, n)", "t > 0"]),
]

FALSE = [
    ("norm((A + t*I)^-1*A) < 1", [*SEMIDEFINITE, "t >= 0", "A + t*I invertible"]),
    ("norm((A + t*I)^-1*A) < 1", [*SYMMETRIC, "t > 0", "A + t*I invertible"]),
    ("rho((I - A)*(I + A)^-1) < 1", SEMIDEFINITE),
    ("norm(A) <= 1", [*SQUARE, "A^2 == A"]),
    ("norm(A) <= 1", [*SYMMETRIC, "lambda_max(A) <= 1"]),
    ("norm(A) <= 1", [*SEMIDEFINITE, "lambda_min(A) <= 1"]),
    ("lambda_min(A^2) >= 1", [*SYMMETRIC, "norm(A) >= 1"]),
    ("lambda_max(A) == lambda_min(A)", SYMMETRIC),
    ("norm(A) == lambda_max(A)", SYMMETRIC),
    ("norm(A*(I - A)) == norm(A)*norm(I - A)", SYMMETRIC),
    ("trace(A)*trace(A^-1) == n^2", DEFINITE),
    ("trace(A)^2 == n*trace(A^2)", SYMMETRIC),
    ("trace(A^2)/trace(A) == trace(A)/n", DEFINITE),
    ("trace(A) != 0", [*SYMMETRIC, "A invertible"]),
    ("log(det(A)) < trace(A) - n", DEFINITE),
    ("log(det(A)) <= trace(A) - n", [*SYMMETRIC, "det(A) > 0"]),
    ("n*(x^T*A*x) == trace(A)*(x^T*x)", CLAMPED),
    ("norm(A*x) < 2*L*norm(x)", CLAMPED),
    ("norm(A*x) <= mu*norm(x)", CLAMPED),
    ("x^T*A*x > 0", CLAMPED),
    ("x^T*A*x - y^T*A*y == 0", [*CLAMPED, "y matrix(n, 1)", "x^T*x == y^T*y"]),
    ("A*B - B*A invertible", [*DEFINITE, "B matrix(n, n)"]),
    ("norm(X^T*X - I) <= 0", ["X matrix(m, n)", "X*X^T == I"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, witnesses, statement, given):
    assert provers.unsampled_outcome(statement, given, without=[by_witness, trusted_rules]) != "proved"
    assert witnesses.holes(statement, given, effort=0.05)
