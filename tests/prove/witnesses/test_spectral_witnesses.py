"""Claims on eigenvalues, norms and determinants get a witness when they are true, and none when they are false."""

import pytest

SQUARE = ["A, B matrix(n, n)"]
VECTORS = ["x, y matrix(n, 1)"]
SYMMETRIC = [*SQUARE, "A symmetric", "B symmetric"]
SEMIDEFINITE = [*SQUARE, "A positive semidefinite"]
DEFINITE = [*SQUARE, "A positive definite"]
CLAMPED = [*SQUARE, "A symmetric", "0 < mu <= L", "lambda_min(A) >= mu", "lambda_max(A) <= L"]
SECOND_DIFFERENCE = ["K := matrix(n, n, i, j, 2*delta(i, j) - delta(abs(i - j), 1))"]

TRUE = [
    ("eig(I - A*B) == eig(I - B*A)", SQUARE),
    ("eig(B^-1*A*B) == eig(A^T)", [*SQUARE, "B invertible"]),
    ("rho(tril(ones(n, n))) == 1", []),
    ("x*y^T has real eigenvalues", VECTORS),
    ("norm(x + y)^2 + norm(x - y)^2 == 2*norm(x)^2 + 2*norm(y)^2", VECTORS),
    ("(x^T*y)^2 <= (x^T*x)*(y^T*y)", VECTORS),
    ("norm(-2*A^T) == 2*norm(A)", SQUARE),
    ("norm(B*A*B^T) == norm(A)", [*SQUARE, "B orthogonal"]),
    ("norm(A*B - B*A) <= 2*norm(A)*norm(B)", SQUARE),
    ("norm((I - A)^-1) <= 1/(1 - norm(A))", [*SQUARE, "norm(A) < 1"]),
    ("norm((1 - c)*I + c*ones(n, n)) == 1 - c + c*n", ["0 < c < 1", "n >= 2"]),
    ("lambda_min(t*I - A) == t - lambda_max(A)", SYMMETRIC),
    ("lambda_max(A + B) <= lambda_max(A) + lambda_max(B)", SYMMETRIC),
    ("x^T*A*x <= lambda_max(A)*norm(x)^2", [*SYMMETRIC, *VECTORS]),
    ("norm(I - A/L) <= 1 - mu/L", CLAMPED),
    ("norm((A + t*I)^-1*A) < 1", [*SEMIDEFINITE, "t > 0"]),
    ("trace(A*(A + t*I)^-1) < n", [*SEMIDEFINITE, "t > 0"]),
    ("lambda_max(A)/lambda_min(A) >= 1", DEFINITE),
    ("lambda_min(K) == 2 - 2*cos(pi/(n + 1))", SECOND_DIFFERENCE),
    ("lambda_max(matrix(n, n, i, j, 1/n)) <= 1", []),
    ("lambda_max([[2, 1], [1, 2]]) == 3", []),
    ("det(K) == n + 1", SECOND_DIFFERENCE),
    ("det(2*B^-1*A*B) == 2^n*det(A)", [*SQUARE, "B invertible"]),
    ("det(A + x*y^T) == (1 + y^T*A^-1*x)*det(A)", [*SQUARE, *VECTORS, "A invertible"]),
    ("det([[a, b], [c, d]]) == a*d - b*c", []),
    ("det(A) > 0", DEFINITE),
]
FALSE = [
    ("eig(A*B) == eig(A*B^T)", SQUARE),
    ("A has real eigenvalues", SQUARE),
    ("rho(A) == norm(A)", SQUARE),
    ("norm(t*A) == t*norm(A)", SQUARE),
    ("lambda_max(t*A) == t*lambda_max(A)", SYMMETRIC),
    ("norm(A) <= 1", [*SQUARE, "A^2 == A"]),
    ("norm(A) <= 1", [*SYMMETRIC, "lambda_max(A) <= 1"]),
    ("det(-A) == -det(A)", SQUARE),
    ("det(A) > 0", SEMIDEFINITE),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_has_no_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_keeps_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)
