"""Witnesses for entries, finite sums and inductions: found for true claims, and for none of their false twins."""

import pytest

N = "n integer; n >= 1"
BAND = f"{N}; K := matrix(n, n, i, j, 2*delta(i, j) - delta(abs(i - j), 1))"
VECTOR = "x matrix(n, 1)"

TRUE = [
    ("K*matrix(n, n, i, j, min(i, j)*(n + 1 - max(i, j))) == (n + 1)*I", BAND),
    ("K symmetric", BAND),
    ("x^T*K*x == x[1]^2 + x[n]^2 + sum((x[i + 1] - x[i])^2, i, 1, n - 1)", f"{BAND}; {VECTOR}"),
    ("matrix(n, n, i, j, min(i, j)*max(i, j)) symmetric", N),
    ("tril(ones(n, n))*ones(n, 1) == matrix(n, 1, i, j, i)", N),
    ("matrix(n, n, i, j, max(0, i - j)) lower triangular", N),
    ("matrix(n, n, i, j, 1/(i + j)) has positive entries", N),
    ("2*A*B has nonnegative entries", "A, B matrix(n, n); A has positive entries; B has nonnegative entries"),
    ("frobenius(matrix(n, n, i, j, i - j))^2 == n^2*(n^2 - 1)/6", N),
    ("[[2, 1], [1, 1]]^-3 == [[5, -8], [-8, 13]]", ""),
    ("A^2 - trace(A)*A + det(A)*I == 0", "A matrix(2, 2)"),
    ("det(matrix(4, 4, i, j, min(i, j) + delta(i, j))) == 34", ""),
    ("[[r, 1], [0, r]]^n == [[r^n, n*r^(n - 1)], [0, r^n]]", f"{N}; r > 0"),
    ("sum(sum(1/i, i, j, n), j, 1, n) == n", N),
    ("sum(k^3, k, 1, n) == (n*(n + 1)/2)^2", N),
    ("sum(q^k, k, 0, n) == (1 - q^(n + 1))/(1 - q)", f"{N}; q != 1"),
    ("sum(k*factorial(k), k, 1, n) == factorial(n + 1) - 1", N),
    ("sum(sum(abs(i - j), j, 1, n), i, 1, n) == n*(n^2 - 1)/3", N),
    ("sum(x[i + 1] - x[i], i, 1, n - 1) == x[n] - x[1]", VECTOR),
    ("sum((x[i] - m)^2, i, 1, n) == x^T*x - n*m^2", f"{VECTOR}; m := sum(x[i], i, 1, n)/n"),
    ("x^T*A*x == sum(sum(x[i]*A[i, j]*x[j], j, 1, n), i, 1, n)", f"{VECTOR}; A matrix(n, n)"),
    ("sum(1/k, k, 1, n) == sum(1/(n + 1 - k), k, 1, n)", N),
    ("sum(sin(k*pi/(n + 1))^2, k, 1, n) == (n + 1)/2", N),
    ("sum(k*binomial(n, k), k, 1, n) == n*2^(n - 1)", N),
    ("sum(binomial(n, k)^2, k, 0, n) == binomial(2*n, n)", N),
    ("sum(k^2, k, 6, n) >= 0", N),
    ("sum(1/(n + k), k, 1, n) >= 1/2", N),
    ("sum(1/k^2, k, 1, n) < 2", N),
    ("sum(x[i], i, 1, n)^2 <= n*sum(x[i]^2, i, 1, n)", VECTOR),
    ("prod(1 + 1/k^3, k, 1, n) <= 3 - 1/n", N),
    ("prod(1 + x/k, k, 1, n) > 0", f"{N}; x > 0"),
    ("sum(abs(x[i]), i, 1, n) <= sqrt(n)*norm(x)", VECTOR),
    ("sum(q^(n - k)/k, k, 1, n) <= 1/(1 - q)", f"{N}; 0 < q < 1"),
    ("sum((-1)^k*binomial(n, k)/(k + 1), k, 0, n) == 1/(n + 1)", N),
    ("sum(1/(k*(n + 1 - k)), k, 1, n) == 2*sum(1/k, k, 1, n)/(n + 1)", N),
    ("(n^3 - n)/6 integer", N),
    ("M^k*x == r^k*x", f"{VECTOR}; M matrix(n, n); M*x == r*x; k integer; k >= 0"),
]

FALSE = [
    ("K*matrix(n, n, i, j, min(i, j)) == I", BAND),
    ("matrix(n, n, i, j, min(i, j) - 1) has positive entries", N),
    ("[[2, 1], [1, 1]]^-1 == [[1, 1], [1, 2]]", ""),
    ("sum(k, k, 1, n) == n*(n + 1)/2", "n integer"),
    ("sum(q^k, k, 0, n)*(1 - q) == 1 - q^n", N),
    ("sum(delta(k, j), k, 1, n) == 1", f"{N}; j integer; 1 <= j <= n + 1"),
    ("sum((-1)^k*k^2*binomial(n, k), k, 0, n) == 0", N),
    ("sum(k^2, k, 6, n) > 0", N),
    ("prod(1 + 1/k^3, k, 1, n) <= 2", N),
    ("sum(1/(k*(n + 1 - k)), k, 1, n) == sum(1/k, k, 1, n)", N),
    ("(n^3 - n)/4 integer", N),
]


def listed(given):
    return given.split("; ") if given else []


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_a_true_claim_has_no_hole(witnesses, statement, given):
    assert witnesses.holes(statement, listed(given)) == []


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_a_false_claim_keeps_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, listed(given))
