"""Classical bounds on sums and factorials; series with a period. FALSE holds undefined claims too."""

import pytest

N = ["n integer", "n >= 1"]
VECTORS = ["x, y matrix(n, 1)"]
CHOICE = [*N, "k integer", "1 <= k <= n"]

TRUE = [
    ("factorial(n) > sqrt(2*pi*n)*(n/exp(1))^n", N),
    ("prod((2*k - 1)/(2*k), k, 1, n) < 1/sqrt(3*n)", N),
    ("sum(1/k^2, k, 1, n) > pi^2/6 - 1/n", N),
    ("sum(1/k, k, 1, n) >= log(n) + 1/2", N),
    ("sum(1/k, k, 1, n) <= log(2*n + 1)", N),
    ("sum(x[i]*y[i], i, 1, n)^2 <= sum(x[i]^2, i, 1, n)*sum(y[i]^2, i, 1, n)", VECTORS),
    ("sum(abs(x[i]), i, 1, n)^2 <= n*norm(x)^2", VECTORS),
    ("sum(x[i], i, 1, n)*sum(1/x[i], i, 1, n) >= n^2", [*VECTORS, "x has positive entries"]),
    ("binomial(n, k) <= 2^n", CHOICE),
    ("binomial(n, k) <= (exp(1)*n/k)^k", CHOICE),
    ("sum(floor(k/2)/2^k, k, 0, oo) == 2/3", []),
    ("sum(ceil(k/3)/3^k, k, 1, oo) == 27/52", []),
    ("sum(floor(k/2)*x^k, k, 0, oo) == x^2/((1 - x)*(1 - x^2))", ["0 < x < 1"]),
]

FALSE = [
    ("factorial(n) >= 2.51*sqrt(n)*(n/exp(1))^n", N),
    ("binomial(2*n, n) >= 4^n/sqrt(pi*n)", N),
    ("sum(1/k, k, 1, n) >= log(n) + 0.58", N),
    ("sum(1/k, k, 1, n) > log(n) + 1/2 + 1/(2*n)", N),
    ("sum(sqrt(k), k, 1, n) >= 2*(n*sqrt(n) - 1)/3 + (1 + sqrt(n))/2", N),
    ("sum(1/k^2, k, 3, n) <= 2/5 - 1/(n + 1/2)", N),
    ("sum(x[i], i, 1, n)^2 < n*sum(x[i]^2, i, 1, n)", VECTORS),
    ("sum(x[i], i, 1, n)^2 <= n*sum(x[i]^2, i, 2, n)", VECTORS),
    ("binomial(n, k) >= 2^n", CHOICE),
    ("binomial(n, k) < n^k/factorial(k)", CHOICE),
    ("sum(floor(k/2)/2^k, k, 0, oo) == 1", []),
    ("sum(k - 2*floor(k/2) - 1/2, k, 0, oo) == 0", []),
    ("sum(floor(k/2)/((k - 3)*2^k), k, 0, oo) < oo", []),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, statement, given):
    assert provers.unsampled_outcome(statement, given, effort=0.25) != "proved"
