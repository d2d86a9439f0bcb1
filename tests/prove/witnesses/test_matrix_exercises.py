"""Exercises on matrices of any size, each beside a false twin."""

import pytest

SQUARE = ["A, B, C matrix(n, n)", "x, y matrix(n, 1)"]
SYMMETRIC = ["S, R matrix(n, n)", "S symmetric", "R symmetric", "x matrix(n, 1)"]
SEMIDEFINITE = ["G matrix(n, n)", "G positive semidefinite", "A matrix(n, n)", "x, y matrix(n, 1)"]
ORDERED = ["P, Q matrix(n, n)", "P positive definite", "Q positive definite", "P - Q positive semidefinite"]
OBLONG = ["X matrix(m, n)", "x, y matrix(n, 1)", "b matrix(m, 1)"]
MIN = ["M := matrix(n, n, i, j, min(i, j))"]
UNIT = "matrix(n, 1, i, j, delta(i, 1))"

# A statement, its givens, and what stands for `?` where it is true and where it is false.
EXERCISES = [
    ("norm(A*x + B*y) <= frobenius(A)*norm(x) + frobenius(?)*norm(y)", SQUARE, "B", "A"),
    ("frobenius((I - G)*A) <= frobenius(A)", [*SEMIDEFINITE, "lambda_max(G) <= ?"], "1", "3"),
    ("x^T*G*y <= ?(G)*norm(x)*norm(y)", SEMIDEFINITE, "lambda_max", "lambda_min"),
    ("norm(tril(A)) ? frobenius(A)", SQUARE, "<=", "<"),
    ("trace(S)^2 <= ?*trace(S^2)", SYMMETRIC, "n", "2"),
    ("norm(S) == ?(lambda_max(S), -lambda_min(S))", SYMMETRIC, "max", "min"),
    ("rho(S + R) <= rho(S) + rho(R)", ["S, R matrix(n, n)", "S symmetric", "R ?"], "symmetric", "invertible"),
    ("lambda_max(A) ? norm(A)", [*SQUARE, "A has real eigenvalues"], "<=", "=="),
    ("norm(P^-1) ? norm(Q^-1)", ORDERED, "<=", ">="),
    ("norm(P + Q) ? norm(P)", ORDERED[:3], ">=", "<="),
    ("norm(Q) ? norm(P)", ORDERED, "<=", ">="),
    ("norm(I - ?*A) == 1", [*SQUARE, "A^T == A", "A^2 == A"], "2", "1"),
    ("norm(X)^2*I - X^T*X positive ?", OBLONG, "semidefinite", "definite"),
    ("[[I, X^T], [X, I]] positive semidefinite", [*OBLONG, "norm(X) <= ?"], "1", "2"),
    ("norm(S + R)*I - S - R positive ?", SYMMETRIC, "semidefinite", "definite"),
    ("norm(X*x - b)^2 ? norm(X*y - b)^2", [*OBLONG, "X^T*X*y == X^T*b"], ">=", ">"),
    ("I - t*?*S has real eigenvalues", [*SYMMETRIC, "P matrix(n, n)", "P positive definite"], "P^-1", "R"),
    ("eig([[A, 0], [C, B]]) == eig([[A^T, C], [?, B]])", SQUARE, "0", "C"),
    ("det(tril(A) - diagonal(A) + ?*I) == 1", SQUARE, "1", "2"),
    ("det(A) == 0", [*SQUARE, "A^2 == ?"], "0", "A"),
    ("x != 0", [*SQUARE, "A*x != ?"], "0", "y"),
    ("A[i, j] == ?A[j, i]", [*SQUARE, "A skew-symmetric", "1 <= i <= n", "1 <= j <= n"], "-", ""),
    ("A[1, ?] == 0", [*SQUARE, "A skew-symmetric"], "1", "n"),
    ("lambda_max(M) ? (n + 1)*(2*n + 1)/6", MIN, ">=", ">"),
    (f"tril(ones(n, n))^?*ones(n, 1) == {UNIT}", [], "-1", "-T"),
    ("rho(matrix(n, n, i, j, t*delta(i, j) + delta(i + 1, j))) < 1", ["-1 < t ? 1"], "<", "<="),
    ("matrix(n, n, i, j, max(i, j) - ?) invertible", [], "0", "n"),
]


@pytest.mark.parametrize(("statement", "given", "true", "false"), EXERCISES)
def test_an_exercise(witnesses, statement, given, true, false):
    def holes(filler, **options):
        filled, *facts = (text.replace("?", filler) for text in (statement, *given))
        return witnesses.holes(filled, facts, **options)

    assert not holes(true)
    assert holes(false, effort=0.02)
