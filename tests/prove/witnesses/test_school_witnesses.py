"""Goals whose givens must be solved first get a witness when they are true, and none when they are false."""

import pytest

BLOCKS = ["A matrix(n, n)", "B matrix(m, m)", "C matrix(m, n)"]
SQUARE = ["A, B matrix(n, n)"]
SPLITTING = ["A matrix(n, n)", "A positive definite", "D := diagonal(A)", "L := tril(A) - diagonal(A)"]

TRUE = [
    ("x == 3", ["sqrt(x + 6) == x"]),
    ("a + 2*d == 14", ["sum(a + k*d, k, 0, 4) == 70"]),
    ("r <= 1/3", ["sum(2*r^k, k, 0, oo) <= 3", "0 < r < 1"]),
    ("1/a + 1/b == 1", ["2^a == 10", "5^b == 10"]),
    ("x*y == 243", ["log(x)/log(3) + log(y)/log(3) == 5"]),
    ("x == 81", ["log(log(x)/log(3))/log(2) == 2"]),
    ("sin(2*x) == -24/25", ["sin(x) + cos(x) == 1/5"]),
    ("tan(x) == 3/4", ["sin(x) == 3/5", "0 < x < pi/2"]),
    ("cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) == 1/2", []),
    ("prod(1 - 1/k^2, k, 2, 100) == 101/200", []),
    ("mod(a^n - b^n, a - b) == 0", ["a, b, n integer", "n >= 1", "a != b"]),
    ("(3^(2^n) - 1)/2^(n + 2) integer", ["n positive integer"]),
    ("x == 7", ["x, y positive integer", "x^2 - y^2 == 13"]),
    ("((a + b)/2)^n <= (a^n + b^n)/2", ["a, b > 0", "n >= 1"]),
    ("((a + 2*b)/3)^p >= (a^p + 2*b^p)/3", ["a, b > 0", "0 < p < 1"]),
    ("det([[A, 0], [C, B]]) == det(A)*det(B)", BLOCKS),
    ("det([[A, B], [B, A]]) == det(A + B)*det(A - B)", SQUARE),
    ("w*sum((I - w*A)^k, k, 0, oo) == A^-1", ["A matrix(n, n)", "norm(I - w*A) < 1"]),
    ("rho(I - w*(D + w*L)^-1*A) < 1", [*SPLITTING, "0 < w < 2"]),
]
FALSE = [
    ("x == -2", ["sqrt(x + 6) == x"]),
    ("cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) == 1", []),
    ("prod(1 - 1/k^2, k, 2, 100) == 1/2", []),
    ("x == 7", ["x, y integer", "x^2 - y^2 == 13"]),
    ("det([[A, B], [B, A]]) == det(A)^2 - det(B)^2", SQUARE),
    ("w != 0", ["A matrix(n, n)", "norm(I - w*A) < 2"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_a_true_claim_has_no_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_a_false_claim_has_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)
