"""Witnesses for identities and properties of matrices of any size."""

import pytest

SQUARE = ["A, B matrix(n, n)"]
VECTORS = ["x, y matrix(n, 1)"]
DEFINITE = [*SQUARE, "A positive definite"]
INVERTIBLE = [*SQUARE, "A invertible", "B invertible"]
LOWER = [*SQUARE, "A lower triangular", "B lower triangular"]
BLOCKS = ["A matrix(n, n)", "X matrix(n, m)", "D matrix(m, m)"]
SPLITTING = ["G matrix(n, n)", "G invertible", "Q := G + G^T - I", "M := (I - G^-T*Q)*(I - G^-1*Q)"]

TRUE = [
    ("(A*B)^-1 == B^-1*A^-1", INVERTIBLE),
    ("B*A == I", [*SQUARE, "A*B == I"]),
    ("(I + A*B)^-1*A == A*(I + B*A)^-1", [*SQUARE, "I + A*B invertible"]),
    ("(A^-1 + B^-1)^-1 == A - A*(A + B)^-1*A", [*INVERTIBLE, "A + B invertible"]),
    (
        "(A - s*I)^-1 - (A - t*I)^-1 == (s - t)*(A - s*I)^-1*(A - t*I)^-1",
        [*SQUARE, "A - s*I invertible", "A - t*I invertible"],
    ),
    ("[[A, X], [0, D]]^-1 == [[A^-1, -A^-1*X*D^-1], [0, D^-1]]", [*BLOCKS, "A invertible", "D invertible"]),
    ("[[A, X], [X^T, D]] invertible", [*BLOCKS, "A invertible", "D - X^T*A^-1*X invertible"]),
    ("A + I invertible", [*SQUARE, "A^2 == A"]),
    ("tril(A) invertible", DEFINITE),
    ("(I - A)*(I + A)^-1 orthogonal", [*SQUARE, "A skew-symmetric"]),
    ("A == tril(A) + tril(A)^T - diagonal(A)", [*SQUARE, "A symmetric"]),
    ("A*B lower triangular", LOWER),
    ("trace(A*B) == trace(diagonal(A)*diagonal(B))", LOWER),
    ("A^-1 upper triangular", [*SQUARE, "A upper triangular", "A invertible"]),
    ("A*B == B*A", [*SQUARE, "A diagonal", "B diagonal"]),
    ("tril([[A, X], [X^T, D]]) == [[tril(A), 0], [X^T, tril(D)]]", BLOCKS),
    ("ones(n + 1, n + 1) == [[1, ones(1, n)], [ones(n, 1), ones(n, n)]]", ["n integer", "n >= 1"]),
    ("A^(k + 1) == A*A^k", [*SQUARE, "k integer", "k >= 0"]),
    ("A^k symmetric", [*SQUARE, "A symmetric", "k integer", "k >= 0"]),
    ("B^T*B + t*I positive definite", [*SQUARE, "t > 0"]),
    ("B^T*A^-1*B positive semidefinite", DEFINITE),
    ("A + A^-1 - 2*I positive semidefinite", DEFINITE),
    ("A^-1 - B^-1 positive semidefinite", [*DEFINITE, "B - A positive semidefinite"]),
    ("A - x*x^T positive definite", [*DEFINITE, *VECTORS, "x^T*A^-1*x < 1"]),
    ("D - X^T*A^-1*X positive definite", [*BLOCKS, "[[A, X], [X^T, D]] positive definite"]),
    ("2*x^T*y <= x^T*A*x + y^T*A^-1*y", [*DEFINITE, *VECTORS]),
    ("x^T*A*x > 0", [*DEFINITE, *VECTORS, "x != 0"]),
    ("A[1, 1] > 0", DEFINITE),
    ("x^T*A*x > 0", [*DEFINITE, *VECTORS, "y^T*x > 0"]),
    ("A + I != A", SQUARE),
    ("Q*M*M == M^T*Q*M", SPLITTING),
]

FALSE = [
    ("(A*B)^-1 == A^-1*B^-1", INVERTIBLE),
    ("A + B invertible", INVERTIBLE),
    ("X^T*X positive definite", BLOCKS),
    ("X*Y == I", ["X matrix(n, m)", "Y matrix(m, n)", "Y*X == I"]),
    ("tril(A) invertible", INVERTIBLE),
    ("A*B symmetric", [*SQUARE, "A symmetric", "B symmetric"]),
    ("A == tril(A) + tril(A)^T - diagonal(A)", SQUARE),
    ("A*B^T lower triangular", LOWER),
    ("(A*B)^k == A^k*B^k", [*SQUARE, "k == 2"]),
    ("B^T*A*B positive definite", DEFINITE),
    ("B^-1 - A^-1 positive semidefinite", [*DEFINITE, "B - A positive semidefinite"]),
    ("A[1, n] > 0", DEFINITE),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_has_no_hole(witnesses, statement, given):
    assert not witnesses.holes(statement, given)


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_keeps_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)


def test_equals_are_put_for_equals_with_no_algebra(witnesses):
    given = [*SQUARE, "C matrix(n, n)", "A == B", "(A + C)^5 invertible"]
    steps = witnesses.certificate("(B + C)^5 invertible", given)["steps"]
    kinds = {step["kind"] for step in steps}
    assert "equals" in kinds
    assert kinds.isdisjoint({"identity", "hole"})


def test_a_chain_is_strict_only_through_a_strict_link(witnesses):
    assert not witnesses.holes("a < c", ["a <= b", "b < c"])
    assert witnesses.holes("a < c", ["a <= b", "b <= c"])
