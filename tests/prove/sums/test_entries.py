"""Matrices of a small fixed size, and matrices given by a formula for their entries."""

import pytest

TRUE = [
    ("M^2 - trace(M)*M + det(M)*I == 0", ["M matrix(2, 2)"]),
    ("M^-1 == (trace(M)*I - M)/det(M)", ["M matrix(2, 2)", "det(M) != 0"]),
    ("det(M + N) + det(M - N) == 2*det(M) + 2*det(N)", ["M matrix(2, 2)", "N matrix(2, 2)"]),
    ("trace(M)^2 >= 4*det(M)", ["M matrix(2, 2)", "M symmetric"]),
    ("M[1, 2]^2 < M[1, 1]*M[2, 2]", ["M matrix(2, 2)", "M positive definite"]),
    ("det(M) <= M[1, 1]*M[2, 2]", ["M matrix(2, 2)", "M positive semidefinite"]),
    ("M[1, 1]^2 + M[2, 1]^2 == 1", ["M matrix(2, 2)", "M orthogonal"]),
    ("M positive definite", ["M matrix(2, 2)", "M symmetric", "trace(M) > 0", "det(M) > 0"]),
    ("[[a, b], [b, c]] positive definite", ["a > 0", "a*c > b^2"]),
    ("[[1, r], [r, 1]] positive semidefinite", ["-1 <= r <= 1"]),
    ("[[2, -1, 0], [-1, 2, -1], [0, -1, 2]] positive definite", []),
    ("lambda_max([[2, 1], [1, 2]]) == 3", []),
    ("lambda_min([[a, b], [b, a]]) == a - abs(b)", []),
    ("lambda_max([[a, b], [b, c]]) == (a + c)/2 + sqrt((a - c)^2/4 + b^2)", []),
    ("rho([[0, -1], [1, 0]]) == 1", []),
    ("rho([[1 + b - a, -b], [1, 0]]) == sqrt(b)", ["(1 + b - a)^2 <= 4*b"]),
    ("rho([[a, 1], [0, a]]) == abs(a)", []),
    ("norm([[1, 1], [0, 1]]) == (1 + sqrt(5))/2", []),
    ("norm([[0, a], [0, 0]]) == abs(a)", []),
    ("eig([[2, 1], [1, 2]]) == eig([[1, 0], [0, 3]])", []),
    ("eig([[0, 1], [-a*b, a + b]]) == eig([[a, 0], [0, b]])", []),
    ("[[cos(t), -sin(t)], [sin(t), cos(t)]] orthogonal", []),
    ("det([[1, a, a^2], [1, b, b^2], [1, c, c^2]]) == (b - a)*(c - a)*(c - b)", []),
    ("L*L^T == matrix(n, n, i, j, min(i, j))", ["L := tril(ones(n, n))"]),
    ("L^T*L == matrix(n, n, i, j, n + 1 - max(i, j))", ["L := tril(ones(n, n))"]),
    ("trace(matrix(n, n, i, j, abs(i - j))^2) == n^2*(n^2 - 1)/6", []),
    ("ones(n, 1)^T*matrix(n, n, i, j, max(i, j))*ones(n, 1) == n*(n + 1)*(4*n - 1)/6", []),
    ("det(L) == 1", ["L := tril(ones(n, n))"]),
    ("det(matrix(n, n, i, j, i*delta(i, j))) == factorial(n)", []),
    ("det(tril(matrix(n, n, i, j, a))) == a^n", []),
    ("det(K) == n + 1", ["K := matrix(n, n, i, j, 2*delta(i, j) - delta(abs(i - j), 1))"]),
    ("det(matrix(n, n, i, j, max(i, j))) == (-1)^(n - 1)*n", []),
    ("x^T*x == sum(x[i]^2, i, 1, n)", ["x matrix(n, 1)"]),
    ("trace(A*B) == sum(sum(A[i, j]*B[j, i], j, 1, n), i, 1, n)", ["A matrix(n, n)", "B matrix(n, n)"]),
]

FALSE = [
    ("M^2 + trace(M)*M + det(M)*I == 0", ["M matrix(2, 2)"]),
    ("trace(M)^2 >= 4*det(M)", ["M matrix(2, 2)"]),
    ("M positive definite", ["M matrix(2, 2)", "trace(M) > 0", "det(M) > 0"]),
    ("M[1, 2]^2 < M[1, 1]*M[2, 2]", ["M matrix(2, 2)", "M positive semidefinite"]),
    ("[[1, 1], [0, 1]] positive definite", []),
    ("lambda_min([[a, b], [b, a]]) == a - b", []),
    ("rho([[0, 1], [0, 0]]) == 1", []),
    ("norm([[1, 1], [0, 1]]) == 1", []),
    ("[[0, -1], [1, 0]] has real eigenvalues", []),
    ("eig([[2, 1], [1, 2]]) == eig([[2, 0], [0, 2]])", []),
    ("eig([[1, 1], [0, 1]]) != eig([[1, 0], [0, 1]])", []),
    ("L^T*L == matrix(n, n, i, j, min(i, j))", ["L := tril(ones(n, n))"]),
    ("det(K) == n + 2", ["K := matrix(n, n, i, j, 2*delta(i, j) - delta(abs(i - j), 1))"]),
    ("det(matrix(n, n, i, j, max(i, j))) == n", []),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, statement, given):
    assert provers.outcome(statement, given) == "no derivation"
