"""The fast provers by themselves, on matrices: a true claim for each method, and a false one beside it."""

import re

import pytest

DECLARED = {
    "ABC": ["{} matrix(n, n)"],
    "M": ["{} matrix(n, n)", "{} invertible"],
    "P": ["{} matrix(n, n)", "{} positive definite"],
    "G": ["{} matrix(n, n)", "{} positive semidefinite"],
    "S": ["{} matrix(n, n)", "{} symmetric"],
    "Z": ["{} matrix(n, n)", "{} skew-symmetric"],
    "K": ["{} matrix(n, n)", "{} lower triangular"],
    "XY": ["{} matrix(m, n)"],
    "xy": ["{} matrix(n, 1)"],
}
BAND = "matrix(n, n, i, j, 3*delta(i, j) - 2*delta(i, j + 1) - delta(i + 1, j))"
# A statement with its givens, and the edit that makes it false.
TWINS = [
    ("A*M^-1 == M^-1*A; A*M == M*A", "A*M == M*A", "A^2*M == M*A^2"),
    ("(I + t*ones(n, n))^-1 == I - t/(1 + n*t)*ones(n, n); t >= 0", "n*t", "t"),
    ("(I - Z)*(I + Z)^-1 orthogonal", "(I - Z)", "(2*I - Z)"),
    ("I + x*y^T invertible; x^T*y > 0", "> 0", "!= 0"),
    ("P - x*x^T positive definite; x^T*P^-1*x < 1", "< 1", "<= 1"),
    ("[[G, G], [G, G]] positive semidefinite", "semidefinite", "definite"),
    ("I - S positive definite; rho(S) < 1", "< 1", "<= 1"),
    ("S*P^-1 has real eigenvalues", "P^-1", "M^-1"),
    ("eig(M^-1*A*B*M) == eig(B*A)", "B*A)", "B*A^T)"),
    ("rho(K - diagonal(K) + t*I) == abs(t)", "abs(t)", "t"),
    ("det(tril(P)) == det(diagonal(P))", "tril(P)", "P"),
    ("det(I + X^T*Y) == det(I + Y*X^T)", "Y*X^T", "Y*Y^T"),
    ("trace(A) <= sqrt(n)*frobenius(A)", "sqrt(n)*", ""),
    ("trace(M^T*P*M) > 0", "M^T*P*M", "A^T*P*A"),
    ("M*x != 0; x != 0", "M*x", "G*x"),
    ("(A*ones(n, 1))[i] > 0; A has positive entries; 1 <= i <= n", "positive", "nonnegative"),
    ("norm(matrix(n, n, i, j, min(i, j))) <= n*(n + 1)/2", "/2", "/3"),
    (f"det({BAND}) == 2^(n + 1) - 1", "2^(n + 1) - 1", "3^n"),
    ("log(det(matrix(n, n, i, j, 2*min(i, j)))) == n*log(2)", "n*log", "log"),
    ("tril(ones(n, n))^-1*ones(n, 1) == matrix(n, 1, i, j, delta(i, 1))", "delta(i, 1)", "delta(i, n)"),
]


def posed(text):
    statement, *given = text.split("; ")
    names = sorted(set(re.findall(r"\b\w\b", text)))
    declared = [
        form.format(name)
        for name in names
        for letters, forms in DECLARED.items()
        if name in letters
        for form in forms
    ]
    return statement, [*declared, *given]


@pytest.mark.parametrize(("text", "right", "wrong"), TWINS)
def test_only_the_true_twin_is_proved(provers, text, right, wrong):
    assert provers.outcome(*posed(text)) == "proved"
    assert provers.outcome(*posed(text.replace(right, wrong)), effort=0.1) == "no derivation"
