"""Definiteness, invertibility and real eigenvalues."""

import pytest

TRUE = [
    ("X^T*X positive semidefinite", ["X matrix(n, m)"]),
    ("X^T*X + t*I positive definite", ["X matrix(n, m)", "t > 0"]),
    ("A^-1 positive definite", ["A matrix(n, n)", "A positive definite"]),
    (
        "B^T*A*B positive definite",
        ["A matrix(n, n)", "B matrix(n, n)", "A positive definite", "B invertible"],
    ),
    ("A - lambda_min(A)*I positive semidefinite", ["A matrix(n, n)", "A symmetric"]),
    ("norm(A)*I - A positive semidefinite", ["A matrix(n, n)", "A symmetric"]),
    (
        "A - C positive semidefinite",
        [
            "A matrix(n, n)",
            "B matrix(n, n)",
            "C matrix(n, n)",
            "A - B positive semidefinite",
            "B - C positive semidefinite",
        ],
    ),
    (
        "B^-1 - A^-1 positive semidefinite",
        ["A matrix(n, n)", "B matrix(n, n)", "B positive definite", "A - B positive semidefinite"],
    ),
    (
        "X^T*A*X - X^T*B*X positive semidefinite",
        ["A matrix(n, n)", "B matrix(n, n)", "X matrix(n, m)", "A - B positive semidefinite"],
    ),
    ("A + A^-1 - 2*I positive semidefinite", ["A matrix(n, n)", "A positive definite"]),
    (
        "A^2 + B^2 - A*B - B*A positive semidefinite",
        ["A matrix(n, n)", "B matrix(n, n)", "A symmetric", "B symmetric"],
    ),
    ("I - X*(X^T*X)^-1*X^T positive semidefinite", ["X matrix(n, m)", "X^T*X invertible"]),
    ("A positive semidefinite", ["A matrix(n, n)", "A symmetric", "A^2 == A"]),
    (
        "A - u*u^T positive definite",
        ["A matrix(n, n)", "u matrix(n, 1)", "A positive definite", "u^T*A^-1*u < 1"],
    ),
    (
        "R - X^T*A^-1*X positive definite",
        ["A matrix(n, n)", "X matrix(n, m)", "R matrix(m, m)", "[[A, X], [X^T, R]] positive definite"],
    ),
    (
        "[[A, X], [X^T, R]] positive definite",
        [
            "A matrix(n, n)",
            "X matrix(n, m)",
            "R matrix(m, m)",
            "A positive definite",
            "R - X^T*A^-1*X positive definite",
        ],
    ),
    ("A positive definite", ["A matrix(n, n)", "A - t*I positive semidefinite", "t > 0"]),
    (
        "A - A^2 positive semidefinite",
        ["A matrix(n, n)", "A positive semidefinite", "I - A positive semidefinite"],
    ),
    ("(1 - c)*I + c*ones(n, n) positive definite", ["0 < c < 1"]),
    ("I + A invertible", ["A matrix(n, n)", "A skew-symmetric"]),
    (
        "A + u*v^T invertible",
        ["A matrix(n, n)", "u matrix(n, 1)", "v matrix(n, 1)", "A invertible", "1 + v^T*A^-1*u != 0"],
    ),
    ("I + Y*X invertible", ["X matrix(n, m)", "Y matrix(m, n)", "I + X*Y invertible"]),
    ("A*B has real eigenvalues", ["A matrix(n, n)", "B matrix(n, n)", "A positive definite", "B symmetric"]),
    ("tril(A) invertible", ["A matrix(n, n)", "A positive definite"]),
    ("Q*B orthogonal", ["B matrix(n, n)", "Q matrix(n, n)", "Q orthogonal", "B orthogonal"]),
    ("norm(u)^2*I - u*u^T positive semidefinite", ["u matrix(n, 1)"]),
    (
        "A^-1 - (A + B)^-1 positive semidefinite",
        ["A matrix(n, n)", "B matrix(n, n)", "A positive definite", "B positive semidefinite"],
    ),
    ("I - (I + A)^-1 positive semidefinite", ["A matrix(n, n)", "A positive semidefinite"]),
    ("A^T*B + B^T*A + A^T*A + B^T*B positive semidefinite", ["A matrix(n, n)", "B matrix(n, n)"]),
    ("matrix(n, n, i, j, 1 - delta(i, j)) invertible", ["n >= 2"]),
]

FALSE = [
    ("X^T*X positive definite", ["X matrix(n, m)"]),
    ("X^T*A*X positive definite", ["A matrix(n, n)", "X matrix(n, m)", "A positive definite"]),
    ("B^T*A*B positive definite", ["A matrix(n, n)", "B matrix(n, n)", "A positive definite"]),
    (
        "A*B positive semidefinite",
        ["A matrix(n, n)", "B matrix(n, n)", "A positive definite", "B positive definite"],
    ),
    (
        "A*B + B*A positive semidefinite",
        ["A matrix(n, n)", "B matrix(n, n)", "A positive definite", "B positive definite"],
    ),
    (
        "A^2 - B^2 positive semidefinite",
        ["A matrix(n, n)", "B matrix(n, n)", "B positive definite", "A - B positive semidefinite"],
    ),
    (
        "A^-1 - B^-1 positive semidefinite",
        ["A matrix(n, n)", "B matrix(n, n)", "B positive definite", "A - B positive semidefinite"],
    ),
    (
        "B^-1 - A^-1 positive semidefinite",
        [
            "A matrix(n, n)",
            "B matrix(n, n)",
            "A positive definite",
            "B invertible",
            "A - B positive semidefinite",
        ],
    ),
    ("A + A^-1 - 2*I positive definite", ["A matrix(n, n)", "A positive definite"]),
    ("A + A^-1 - 2*I positive semidefinite", ["A matrix(n, n)", "A symmetric", "A invertible"]),
    ("A positive semidefinite", ["A matrix(n, n)", "A^2 == A"]),
    ("A positive definite", ["A matrix(n, n)", "A - t*I positive semidefinite", "t >= 0"]),
    (
        "[[A, X], [X^T, R]] positive definite",
        ["A matrix(n, n)", "X matrix(n, m)", "R matrix(m, m)", "A positive definite", "R positive definite"],
    ),
    (
        "R - X^T*A^-1*X positive definite",
        [
            "A matrix(n, n)",
            "X matrix(n, m)",
            "R matrix(m, m)",
            "[[A, X], [X^T, R]] positive semidefinite",
            "A invertible",
        ],
    ),
    ("A + u*v^T invertible", ["A matrix(n, n)", "u matrix(n, 1)", "v matrix(n, 1)", "A invertible"]),
    ("X*Y invertible", ["X matrix(n, m)", "Y matrix(m, n)", "Y*X invertible"]),
    ("tril(A) invertible", ["A matrix(n, n)", "A invertible"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, witnesses, statement, given):
    assert provers.outcome(statement, given) == "no derivation"
    assert witnesses.holes(statement, given, effort=0.05)
