"""Witnesses from the order of semidefinite matrices, and for matrices that are given by a formula."""

import pytest

SQUARE = ["A, B matrix(n, n)", "x, y matrix(n, 1)", "X matrix(n, m)"]
DEFINITE = [*SQUARE, "A positive definite"]
CLAMPED = [*SQUARE, "0 < mu <= L", "A - mu*I positive semidefinite", "L*I - A positive semidefinite"]
SECOND_DIFFERENCE = "2*delta(i, j) - delta(abs(i - j), 1)"

TRUE = [
    ("c*x == c*y", [*SQUARE, "c*A*x == c*A*y", "A invertible"]),
    ("c*x == 0", [*DEFINITE, "c*B*A*x == 0", "B invertible"]),
    ("a*x == b*A^-1*y", [*SQUARE, "a*A*x == b*y", "A invertible"]),
    ("frobenius(A - I) <= frobenius(A - B) + frobenius(B - I)", SQUARE),
    ("frobenius(A*B - B*A) <= 2*norm(A)*frobenius(B)", SQUARE),
    ("abs(lambda_min(A) - lambda_min(B)) <= norm(A - B)", [*SQUARE, "A, B symmetric"]),
    ("log(det(A)) <= n*log(trace(A)/n)", DEFINITE),
    ("cond(A) <= L/mu", CLAMPED),
    ("det(A) >= mu^n", CLAMPED),
    ("log(det(A)) <= n*log(L)", CLAMPED),
    ("abs(x^T*A*y) <= L*norm(x)*norm(y)", CLAMPED),
    ("x^T*A*x >= mu*L/(mu + L)*norm(x)^2 + norm(A*x)^2/(mu + L)", CLAMPED),
    ("trace(A*B) >= mu*trace(B)", [*CLAMPED, "B positive semidefinite"]),
    ("lambda_min(X^T*A*X) >= mu", [*CLAMPED, "X^T*X == I"]),
    ("log(det(A)) >= n - trace(A^-1)", DEFINITE),
    ("trace(A*B) <= trace(A)*trace(B)", [*DEFINITE, "B positive semidefinite"]),
    ("trace(X^T*A*X) > 0", [*DEFINITE, "X != 0"]),
    ("A^-1 - B^-1 positive definite", [*DEFINITE, "B - A positive definite"]),
    ("A - X*X^T positive semidefinite", [*DEFINITE, "I - X^T*A^-1*X positive semidefinite"]),
    ("norm(X) <= 1", [*SQUARE, "I - X^T*X positive semidefinite"]),
    (
        "[[t*I(n), X], [X^T, t*I(m)]] positive semidefinite",
        [*SQUARE, "t > 0", "t^2*I - X^T*X positive semidefinite"],
    ),
    ("[[A, X, 0], [0, I(m), 0], [0, 0, B]] invertible", [*SQUARE, "A invertible", "B invertible"]),
    ("A + B invertible", [*SQUARE, "A invertible", "norm(A^-1*B) < 1"]),
    ("A != B", [*SQUARE, "trace(A) > trace(B)"]),
    ("abs(det(A)) == 1", [*SQUARE, "A orthogonal"]),
    ("matrix(n, n, i, j, min(i, j)) positive definite", []),
    ("det(matrix(n, n, i, j, r^abs(i - j))) == (1 - r^2)^(n - 1)", ["0 < r < 1"]),
    ("norm(matrix(n, n, i, j, delta(i, j) - delta(i, j + 1))) <= 2", []),
    ("rho(matrix(n, n, i, j, delta(i, j)/i)) == 1", []),
    ("eig(tril(matrix(n, n, i, j, i))) == eig(matrix(n, n, i, j, i*delta(i, j)))", []),
    (
        "lambda_min(K) == 2 - 2*cos(pi/(2*n + 1))",
        [f"K := matrix(n, n, i, j, {SECOND_DIFFERENCE} - delta(i, n)*delta(j, n))"],
    ),
]
FALSE = [
    ("x == y", [*SQUARE, "c*A*x == c*A*y", "A invertible"]),
    ("c*x == c*y", [*SQUARE, "c*A*x == c*A*y"]),
    ("frobenius(A + B) <= frobenius(A)", SQUARE),
    ("lambda_min(A) - lambda_min(B) >= norm(A - B)", [*SQUARE, "A, B symmetric"]),
    ("log(det(A)) >= n*log(trace(A)/n)", DEFINITE),
    ("det(A) >= L^n", CLAMPED),
    ("log(det(A)) >= trace(A) - n", DEFINITE),
    ("A^-1 - B^-1 positive definite", [*DEFINITE, "B - A positive semidefinite"]),
    ("matrix(n, n, i, j, max(i, j)) positive definite", []),
    ("rho(matrix(n, n, i, j, delta(i, j)/i)) < 1", []),
]
TRIDIAGONAL = "matrix(n, n, i, j, 3*delta(i, j) - 2*delta(i, j + 1) - delta(i + 1, j))"
BEYOND_THE_KERNEL = [  # a true claim, and a false one like it
    (f"det({TRIDIAGONAL}) == 2^(n + 1) - 1", f"det({TRIDIAGONAL}) == 2*n + 1", []),
    ("det(A) == det(B)", "det(A) == det(-B)", [*SQUARE, "eig(A) == eig(B)"]),
    (
        "A^-1 has real eigenvalues",
        "B^2 has real eigenvalues",
        [*SQUARE, "A has real eigenvalues", "A invertible"],
    ),
    (
        "rho([[1 + b - a, -b], [1, 0]]) < 1",
        "rho([[1 + b - a, -b], [1, 0]]) <= b",
        ["0 <= b < 1", "0 < a < 2 + 2*b"],
    ),
    (
        "rho([[2, 1], [1, 3]]^-1*[[0, t], [0, 0]]) == t/5",
        "rho([[2, 1], [1, 3]]^-1*[[0, t], [0, 0]]) == 2*t/5",
        ["t > 0"],
    ),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_has_no_hole(witnesses, statement, given):
    assert not witnesses.holes(statement, given)


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_keeps_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)


@pytest.mark.parametrize(("true", "false", "given"), BEYOND_THE_KERNEL)
def test_the_fast_provers_know_a_few_more_theorems(provers, true, false, given):
    assert provers.outcome(true, given) == "proved"
    assert provers.unsampled_outcome(false, given, effort=0.1) != "proved"
