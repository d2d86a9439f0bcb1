"""Matrix identities, determinants and inequations for matrices of unknown entries."""

import pytest

TRUE = [
    (
        "(A + X*R*Y)^-1 == A^-1 - A^-1*X*(R^-1 + Y*A^-1*X)^-1*Y*A^-1",
        [
            "A matrix(n, n)",
            "X matrix(n, m)",
            "Y matrix(m, n)",
            "R matrix(m, m)",
            "A invertible",
            "R invertible",
            "R^-1 + Y*A^-1*X invertible",
        ],
    ),
    ("(I + X*Y)^-1*X == X*(I + Y*X)^-1", ["X matrix(n, m)", "Y matrix(m, n)", "I + X*Y invertible"]),
    ("(I + X*Y)^-1 == I - X*(I + Y*X)^-1*Y", ["X matrix(n, m)", "Y matrix(m, n)", "I + Y*X invertible"]),
    (
        "(A^-1 + B^-1)^-1 == A*(A + B)^-1*B",
        ["A matrix(n, n)", "B matrix(n, n)", "A invertible", "B invertible", "A + B invertible"],
    ),
    ("(I + A^-1)^-1 == A*(A + I)^-1", ["A matrix(n, n)", "A positive definite"]),
    ("A - A*(A + B)^-1*A == B - B*(A + B)^-1*B", ["A matrix(n, n)", "B matrix(n, n)", "A + B invertible"]),
    (
        "A^-1 - B^-1 == A^-1*(B - A)*B^-1",
        ["A matrix(n, n)", "B matrix(n, n)", "A invertible", "B invertible"],
    ),
    ("(X^T*X + t*I)^-1*X^T == X^T*(X*X^T + t*I)^-1", ["X matrix(n, m)", "t > 0"]),
    (
        "(A + X*X^T)^-1*X == A^-1*X*(I + X^T*A^-1*X)^-1",
        ["A matrix(n, n)", "X matrix(n, m)", "A positive definite"],
    ),
    (
        "[[A, X], [Y, R]]^-1 == [[A^-1 + A^-1*X*S^-1*Y*A^-1, -A^-1*X*S^-1], [-S^-1*Y*A^-1, S^-1]]",
        [
            "A matrix(n, n)",
            "X matrix(n, m)",
            "Y matrix(m, n)",
            "R matrix(m, m)",
            "S := R - Y*A^-1*X",
            "A invertible",
            "S invertible",
        ],
    ),
    (
        "det([[A, X], [Y, R]]) == det(A)*det(R - Y*A^-1*X)",
        ["A matrix(n, n)", "X matrix(n, m)", "Y matrix(m, n)", "R matrix(m, m)", "A invertible"],
    ),
    (
        "det([[A, X], [Y, R]]) == det(R)*det(A - X*R^-1*Y)",
        ["A matrix(n, n)", "X matrix(n, m)", "Y matrix(m, n)", "R matrix(m, m)", "R invertible"],
    ),
    (
        "det([[A, u], [v^T, c]]) == det(A)*(c - v^T*A^-1*u)",
        ["A matrix(n, n)", "u matrix(n, 1)", "v matrix(n, 1)", "A invertible"],
    ),
    (
        "det(A + u*v^T) == det(A)*(1 + v^T*A^-1*u)",
        ["A matrix(n, n)", "u matrix(n, 1)", "v matrix(n, 1)", "A invertible"],
    ),
    ("det(I + X*Y) == det(I + Y*X)", ["X matrix(n, m)", "Y matrix(m, n)"]),
    (
        "det(A + X*Y) == det(A)*det(I + Y*A^-1*X)",
        ["A matrix(n, n)", "X matrix(n, m)", "Y matrix(m, n)", "A invertible"],
    ),
    (
        "det(A + X*R*Y) == det(R^-1 + Y*A^-1*X)*det(R)*det(A)",
        [
            "A matrix(n, n)",
            "X matrix(n, m)",
            "Y matrix(m, n)",
            "R matrix(m, m)",
            "A invertible",
            "R invertible",
        ],
    ),
    ("det(A)^2 == 1", ["A matrix(n, n)", "A^T*A == I"]),
    ("det(A)*det(B) == 1", ["A matrix(n, n)", "B matrix(n, n)", "A*B == I"]),
    ("det(B^-1*A*B) == det(A)", ["A matrix(n, n)", "B matrix(n, n)", "B invertible"]),
    ("det(A*B - t*I) == det(B*A - t*I)", ["A matrix(n, n)", "B matrix(n, n)"]),
    (
        "det(A^-1 + B^-1) == det(A + B)/(det(A)*det(B))",
        ["A matrix(n, n)", "B matrix(n, n)", "A invertible", "B invertible"],
    ),
    ("det(c*A) == c^n*det(A)", ["A matrix(n, n)"]),
    ("det(A) > 0", ["A matrix(n, n)", "A positive definite"]),
    ("det(X^T*X) >= 0", ["X matrix(n, m)"]),
    ("det(I - 2*u*u^T/(u^T*u)) == -1", ["u matrix(n, 1)", "u != 0"]),
    ("(I - 2*u*u^T/(u^T*u))^2 == I", ["u matrix(n, 1)", "u != 0"]),
    ("I - 2*u*u^T orthogonal", ["u matrix(n, 1)", "norm(u) == 1"]),
    ("(X*(X^T*X)^-1*X^T)^2 == X*(X^T*X)^-1*X^T", ["X matrix(n, m)", "X^T*X invertible"]),
    ("trace(X*(X^T*X)^-1*X^T) == m", ["X matrix(n, m)", "X^T*X invertible"]),
    (
        "(A - A*x*x^T*A/(x^T*A*x) + y*y^T/(y^T*x))*x == y",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "A positive definite", "y^T*x > 0"],
    ),
    (
        "((I - x*y^T/(y^T*x))*A*(I - y*x^T/(y^T*x)) + x*x^T/(y^T*x))*y == x",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "y^T*x > 0"],
    ),
    (
        "(A + (y - A*x)*x^T/(x^T*x))*x == y",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "norm(x) > 0"],
    ),
    ("(I - A)*(I + A)^-1 orthogonal", ["A matrix(n, n)", "A skew-symmetric"]),
    ("x^T*A*x == 0", ["A matrix(n, n)", "x matrix(n, 1)", "A skew-symmetric"]),
    ("trace(A*B) == 0", ["A matrix(n, n)", "B matrix(n, n)", "A symmetric", "B skew-symmetric"]),
    ("trace(A*B*C) == trace(C*A*B)", ["A matrix(n, n)", "B matrix(n, n)", "C matrix(n, n)"]),
    (
        "frobenius(A + B)^2 == frobenius(A)^2 + 2*trace(A^T*B) + frobenius(B)^2",
        ["A matrix(n, n)", "B matrix(n, n)"],
    ),
    ("frobenius(Q*A) == frobenius(A)", ["A matrix(n, n)", "Q matrix(n, n)", "Q orthogonal"]),
    ("norm(Q*x) == norm(x)", ["Q matrix(n, n)", "x matrix(n, 1)", "Q orthogonal"]),
    (
        "norm(t*x + (1 - t)*y)^2 == t*norm(x)^2 + (1 - t)*norm(y)^2 - t*(1 - t)*norm(x - y)^2",
        ["x matrix(n, 1)", "y matrix(n, 1)"],
    ),
    (
        "x^T*A*x/2 - y^T*x == (x - A^-1*y)^T*A*(x - A^-1*y)/2 - y^T*A^-1*y/2",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "A positive definite"],
    ),
    ("(I - A)*(I + A + A^2) == I - A^3", ["A matrix(n, n)"]),
    ("(I - A)^-1 == I + A", ["A matrix(n, n)", "A^2 == 0"]),
    ("(B*A*B^-1)^3 == B*A^3*B^-1", ["A matrix(n, n)", "B matrix(n, n)", "B invertible"]),
    ("A + I != A", ["A matrix(n, n)"]),
    ("u*u^T != 0", ["u matrix(n, 1)", "u != 0"]),
    ("[[1, 1], [0, 1]]*[[1, 0], [1, 1]] != [[1, 0], [1, 1]]*[[1, 1], [0, 1]]", []),
    (
        "(A + B)^-1 == A^-1 - (A + A*B^-1*A)^-1",
        ["A matrix(n, n)", "B matrix(n, n)", "A positive definite", "B positive definite"],
    ),
    (
        "(A^-1 + X*R^-1*X^T)^-1 == A - A*X*(R + X^T*A*X)^-1*X^T*A",
        ["A matrix(n, n)", "X matrix(n, m)", "R matrix(m, m)", "A positive definite", "R positive definite"],
    ),
    (
        "log(det(A*B)) == log(det(A)) + log(det(B))",
        ["A matrix(n, n)", "B matrix(n, n)", "A positive definite", "B positive definite"],
    ),
    ("det(A^-1) == 1/det(A)", ["A matrix(n, n)", "A invertible"]),
    ("det(L*L^T) == 1", ["L := tril(ones(n, n))"]),
    ("eig(I + c*L) == eig((1 + c)*I(n))", ["L := tril(ones(n, n))"]),
    ("(I - ones(n, n)/n)*ones(n, 1) == 0", []),
    ("det(I + u*v^T) == 1 + u^T*v", ["u matrix(n, 1)", "v matrix(n, 1)"]),
    ("frobenius(Q*A*Q^T) == frobenius(A)", ["A matrix(n, n)", "Q matrix(n, n)", "Q orthogonal"]),
]

FALSE = [
    ("(I + X*Y)^-1*X == X*(I - Y*X)^-1", ["X matrix(n, m)", "Y matrix(m, n)", "I + X*Y invertible"]),
    ("(A + B)^-1 == A^-1 + B^-1", ["A matrix(n, n)", "B matrix(n, n)", "A invertible", "B invertible"]),
    ("(A*B)^-1 == A^-1*B^-1", ["A matrix(n, n)", "B matrix(n, n)", "A invertible", "B invertible"]),
    ("X*Y == I", ["X matrix(n, m)", "Y matrix(m, n)", "Y*X == I"]),
    ("X*X^T == I", ["X matrix(n, m)", "X^T*X == I"]),
    ("B == C", ["A matrix(n, n)", "B matrix(n, n)", "C matrix(n, n)", "A*B == A*C"]),
    ("A == 0", ["A matrix(n, n)", "A^2 == 0"]),
    ("x == y", ["x matrix(n, 1)", "y matrix(n, 1)", "c*x == c*y"]),
    ("A*x == A^T*x", ["A matrix(n, n)", "x matrix(n, 1)", "x^T*A*x == 0"]),
    ("trace(A*B*C) == trace(A*C*B)", ["A matrix(n, n)", "B matrix(n, n)", "C matrix(n, n)"]),
    ("trace(X*(X^T*X)^-1*X^T) == n", ["X matrix(n, m)", "X^T*X invertible"]),
    ("trace(A^2) >= 0", ["A matrix(n, n)"]),
    ("tril(A) + tril(A)^T == A", ["A matrix(n, n)", "A symmetric"]),
    (
        "det([[A, X], [Y, R]]) == det(A)*det(R + Y*A^-1*X)",
        ["A matrix(n, n)", "X matrix(n, m)", "Y matrix(m, n)", "R matrix(m, m)", "A invertible"],
    ),
    ("det([[0, A], [B, 0]]) == det(A)*det(B)", ["A matrix(n, n)", "B matrix(n, n)"]),
    ("det(X*Y) == det(Y*X)", ["X matrix(n, m)", "Y matrix(m, n)"]),
    ("det(A) == 1", ["A matrix(n, n)", "A^T*A == I"]),
    ("det(X^T*X) > 0", ["X matrix(n, m)"]),
    ("det(A) > 0", ["A matrix(n, n)", "A positive semidefinite"]),
    ("det(A) > 0", ["A matrix(n, n)", "A invertible"]),
    ("A^k*A^T == A^T*A^k", ["A matrix(n, n)", "k integer", "k >= 1"]),
    ("A*B != 0", ["A matrix(n, n)", "B matrix(n, n)", "A != 0", "B != 0"]),
    ("A*x != 0", ["A matrix(n, n)", "x matrix(n, 1)", "x != 0"]),
    ("x^T*y != 0", ["x matrix(n, 1)", "y matrix(n, 1)", "x != 0", "y != 0"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, witnesses, statement, given):
    assert provers.outcome(statement, given) == "no derivation"
    assert witnesses.holes(statement, given, effort=0.05)
