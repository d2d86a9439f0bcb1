"""Identities, signs and cases get a witness when they are true, and none when they are false."""

import pytest

SQUARE = ["A matrix(n, n)", "B matrix(n, n)"]
UPDATE = ["W matrix(n, n)", "u matrix(n, 1)", "v matrix(n, 1)", "W invertible", "1 + v^T*W^-1*u != 0"]

TRUE = [
    ("(a + b)^2 == a^2 + 2*a*b + b^2", []),
    ("x/x == 1", ["x > 0"]),
    ("1/(1 - c) - 1 == c/(1 - c)", ["0 < c < 1"]),
    ("a^4 - b^4 == a^2 - b^2", ["a^2 + b^2 == 1"]),
    ("sin(x + y) == sin(2*x)", ["x == y"]),
    ("c*(1 - c) > 0", ["0 < c < 1"]),
    ("2 - x - x^2/2 > 0", ["0 <= x <= 1"]),
    ("(a + b)^2 <= (1 + t)*a^2 + (1 + 1/t)*b^2", ["t > 0"]),
    ("x == y", ["x <= y", "y <= z", "z <= x"]),
    ("i + 1 <= j", ["i integer", "j integer", "i < j"]),
    ("abs(a + b) <= abs(a) + abs(b)", []),
    ("min(a, b) + max(a, b) == a + b", []),
    ("delta(i, j)*i == delta(i, j)*j", []),
    ("(A*B)^T == B^T*A^T", SQUARE),
    ("trace(A*B) == trace(B*A)", SQUARE),
    ("A^-1*(A*B) == B", [*SQUARE, "A invertible"]),
    ("[[A, B]]*[[B], [A]] == A*B + B*A", SQUARE),
    ("ones(n, n)^2 == n*ones(n, n)", []),
    ("(W + u*v^T)^-1 == W^-1 - W^-1*u*v^T*W^-1/(1 + v^T*W^-1*u)", UPDATE),
]
FALSE = [
    ("(a + b)^2 == a^2 + b^2", []),
    ("x/x == 1", ["x >= 0"]),
    ("0*log(x) == 0", []),
    ("c*(1 - c) > 0", ["0 <= c < 1"]),
    ("x + 1 <= y", ["x < y"]),
    ("abs(a + b) >= abs(a) + abs(b)", []),
    ("A*B == B*A", SQUARE),
    ("A^-1*(A*B) == B", SQUARE),
    ("(W + u*v^T)^-1 == W^-1 + W^-1*u*v^T*W^-1/(1 + v^T*W^-1*u)", UPDATE),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_a_true_claim_has_no_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_a_false_claim_has_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)
