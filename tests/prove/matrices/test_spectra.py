"""Eigenvalues and spectral radii."""

import pytest

TRUE = [
    ("eig(A*B) == eig(B*A)", ["A matrix(n, n)", "B matrix(n, n)"]),
    ("eig(Q^T*A*Q) == eig(A)", ["A matrix(n, n)", "Q matrix(n, n)", "Q orthogonal"]),
    ("eig(tril(A)) == eig(diagonal(A))", ["A matrix(n, n)"]),
    ("rho(A*B) == rho(B*A)", ["A matrix(n, n)", "B matrix(n, n)"]),
    ("rho(B^-1*A*B) == rho(A)", ["A matrix(n, n)", "B matrix(n, n)", "B invertible"]),
    ("rho(A) <= norm(A)", ["A matrix(n, n)"]),
    ("abs(det(A)) <= norm(A)^n", ["A matrix(n, n)"]),
    ("abs(t) <= rho(A)", ["A matrix(n, n)", "x matrix(n, 1)", "A*x == t*x", "x != 0"]),
    (
        "lambda_min(A + B) >= lambda_min(A) + lambda_min(B)",
        ["A matrix(n, n)", "B matrix(n, n)", "A symmetric", "B symmetric"],
    ),
    ("lambda_min(A + u*u^T) >= lambda_min(A)", ["A matrix(n, n)", "u matrix(n, 1)", "A symmetric"]),
    (
        "lambda_max(A) >= lambda_max(B)",
        ["A matrix(n, n)", "B matrix(n, n)", "B symmetric", "A - B positive semidefinite"],
    ),
    ("lambda_min(A) >= t", ["A matrix(n, n)", "A - t*I positive semidefinite"]),
    ("lambda_max(A^-1) == 1/lambda_min(A)", ["A matrix(n, n)", "A positive definite"]),
    ("lambda_min(A^-1) == 1/lambda_max(A)", ["A matrix(n, n)", "A positive definite"]),
    ("n*lambda_min(A) <= trace(A) <= n*lambda_max(A)", ["A matrix(n, n)", "A symmetric"]),
    ("lambda_max(A) >= A[1, 1]", ["A matrix(n, n)", "A symmetric"]),
    ("lambda_max(a*I + b*ones(n, n)) == a + n*b", ["b > 0"]),
    ("lambda_min(I - c*u*u^T) == 1 - c*norm(u)^2", ["u matrix(n, 1)", "c > 0"]),
    (
        "lambda_min(K) == 2 - 2*cos(pi/(n + 1))",
        ["K := matrix(n, n, i, j, 2*delta(i, j) - delta(abs(i - j), 1))"],
    ),
    (
        "lambda_max(K) == 2 + 2*cos(pi/(n + 1))",
        ["K := matrix(n, n, i, j, 2*delta(i, j) - delta(abs(i - j), 1))"],
    ),
    (
        "lambda_max(matrix(n, n, i, j, a*delta(i, j) + b*delta(abs(i - j), 1))) == a + 2*b*cos(pi/(n + 1))",
        ["b > 0"],
    ),
    ("lambda_max(matrix(n, n, i, j, min(i, j))) <= n*(n + 1)/2", []),
    ("rho(matrix(n, n, i, j, 2*j/(n*(n + 1)))) == 1", []),
    ("rho(L) == 1", ["L := tril(ones(n, n))"]),
    ("rho(matrix(n, n, i, j, delta(i, j + 1))) == 0", []),
    ("lambda_max(tril(matrix(n, n, i, j, i))) == n", []),
    ("x^T*A*x/(x^T*x) <= lambda_max(A)", ["A matrix(n, n)", "x matrix(n, 1)", "A symmetric", "x != 0"]),
    ("lambda_min(X^T*X + t*I) >= t", ["X matrix(n, m)"]),
    ("lambda_max(A^2) == norm(A)^2", ["A matrix(n, n)", "A symmetric"]),
    ("lambda_min(A) <= lambda_max(A)", ["A matrix(n, n)", "A symmetric"]),
    ("lambda_max(A)/lambda_min(A) >= 1", ["A matrix(n, n)", "A positive definite"]),
    ("norm(A)*norm(A^-1) == lambda_max(A)/lambda_min(A)", ["A matrix(n, n)", "A positive definite"]),
    ("rho(A^T) == rho(A)", ["A matrix(n, n)"]),
    ("rho(matrix(n, n, i, j, 1 - delta(i, j))) == n - 1", []),
    ("rho([[0, a], [b, 0]]) == sqrt(abs(a*b))", []),
    ("rho([[1, -t], [t, 1]]) > 1", ["t != 0"]),
    ("rho([[1 - a, b], [0, 1 - c]]) < 1", ["0 < a < 2", "0 < c < 2"]),
    ("lambda_max(M)*lambda_min(M) == det(M)", ["M matrix(2, 2)", "M symmetric"]),
    ("lambda_min((1 - c)*I + c*ones(n, n)) == 1 + (n - 1)*c", ["c < 0"]),
    ("lambda_max((A + A^T)/2) <= norm(A)", ["A matrix(n, n)"]),
    ("lambda_min(A^T*A) >= 0", ["A matrix(n, n)"]),
    (
        "lambda_max(Q^T*A*Q) == lambda_max(A)",
        ["A matrix(n, n)", "Q matrix(n, n)", "Q orthogonal", "A symmetric"],
    ),
    (
        "lambda_max(X^T*A*X) <= lambda_max(A)",
        ["A matrix(n, n)", "X matrix(n, m)", "X^T*X == I", "A symmetric"],
    ),
    ("rho(Q) <= 1", ["Q matrix(n, n)", "Q orthogonal"]),
]

FALSE = [
    ("eig(A*B*C) == eig(A*C*B)", ["A matrix(n, n)", "B matrix(n, n)", "C matrix(n, n)"]),
    ("eig(tril(A)) == eig(A)", ["A matrix(n, n)"]),
    ("rho(A) == norm(A)", ["A matrix(n, n)"]),
    (
        "lambda_max(A + B) <= lambda_max(A) + lambda_max(B)",
        [
            "A matrix(n, n)",
            "B matrix(n, n)",
            "A has real eigenvalues",
            "B has real eigenvalues",
            "A + B has real eigenvalues",
        ],
    ),
    (
        "lambda_max(A + B) <= lambda_max(A) + lambda_min(B)",
        ["A matrix(n, n)", "B matrix(n, n)", "A symmetric", "B symmetric"],
    ),
    ("lambda_max(t*A) == t*lambda_max(A)", ["A matrix(n, n)", "A symmetric"]),
    ("lambda_max(A) <= trace(A)", ["A matrix(n, n)", "A symmetric"]),
    ("lambda_max(A) >= A[1, 2]", ["A matrix(n, n)", "A symmetric", "n >= 2"]),
    ("lambda_max(A^-1) == 1/lambda_min(A)", ["A matrix(n, n)", "A symmetric", "A invertible"]),
    ("lambda_max(tril(matrix(n, n, i, j, i))) == 1", []),
    (
        "lambda_min(X^T*A*X) <= lambda_min(A)",
        ["A matrix(n, n)", "X matrix(n, m)", "X^T*X == I", "A symmetric"],
    ),
    ("lambda_max(X^T*A*X) <= lambda_max(A)", ["A matrix(n, n)", "X matrix(n, m)", "A symmetric"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, witnesses, statement, given):
    assert provers.outcome(statement, given) == "no derivation"
    assert witnesses.holes(statement, given, effort=0.05)
