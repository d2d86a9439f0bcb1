"""Finite sums and products. A claim in FALSE is false or undefined somewhere."""

import pytest

TRUE = [
    ("sum(binomial(n, 2*k + 1), k, 0, n) == 2^(n - 1)", ["n >= 1"]),
    ("sum(1/sqrt(t), t, 1, n) >= sqrt(n)", ["n >= 1"]),
    ("sum(1/k^2, k, 1, n) < pi^2/6", ["n >= 1"]),
    ("sum(1/factorial(k), k, 0, n) < 3", ["n >= 0"]),
    ("sum(1/k, k, n + 1, 2*n) >= 1/2", ["n >= 1"]),
    ("sum(1/k, k, n + 1, 2*n) < log(2)", ["n >= 1"]),
    ("sum(k*factorial(k), k, 1, n) == factorial(n + 1) - 1", ["n >= 0"]),
    ("sum(k/factorial(k + 1), k, 1, n) == 1 - 1/factorial(n + 1)", ["n >= 1"]),
    ("sum(1/(k*(k + 1)), k, 1, n) == n/(n + 1)", ["n >= 0"]),
    ("sum(1/(sqrt(k) + sqrt(k + 1)), k, 1, n) == sqrt(n + 1) - 1", ["n >= 1"]),
    ("sum(r^k, k, 0, n) <= 1/(1 - r)", ["0 <= r < 1", "n >= 0"]),
    ("sum(k*r^k, k, 1, n) <= r/(1 - r)^2", ["0 < r < 1", "n >= 1"]),
    ("sum(1/(n + 1 - k), k, 1, n) == sum(1/k, k, 1, n)", ["n >= 1"]),
    ("sum(1/k, k, 1, m) <= sum(1/k, k, 1, n)", ["1 <= m <= n"]),
    ("sum(1/k^2, k, 1, n) <= sum(1/k, k, 1, n)", []),
    ("sum(sin(k*x)^2, k, 1, n) <= n", ["n >= 1"]),
    ("sum(1/sqrt(n^2 + k), k, 1, n) < 1", ["n >= 1"]),
    ("sum(binomial(n, k), k, 0, n) == 2^n", ["n >= 0"]),
    ("sum(binomial(n, k)*a^k*b^(n - k), k, 0, n) == (a + b)^n", ["n >= 0"]),
    ("sum(k*binomial(n, k), k, 1, n) == n*2^(n - 1)", ["n >= 0"]),
    (
        "sum((k - n*p)^2*binomial(n, k)*p^k*(1 - p)^(n - k), k, 0, n) == n*p*(1 - p)",
        ["n >= 1", "0 <= p <= 1"],
    ),
    (
        "sum(binomial(n, k)*exp(t*k)*p^k*(1 - p)^(n - k), k, 0, n) == (1 - p + p*exp(t))^n",
        ["n >= 0", "0 < p < 1"],
    ),
    ("sum((-1)^k*binomial(n, k), k, 0, n) == 0", ["n >= 1"]),
    ("sum((-1)^k*k^3*binomial(n, k), k, 0, n) == 0", ["n >= 4"]),
    ("sum(binomial(n, k)^2, k, 0, n) == binomial(2*n, n)", ["n >= 0"]),
    ("sum(k*binomial(n, k)^2, k, 0, n) == n*binomial(2*n - 1, n - 1)", ["n >= 1"]),
    ("sum((-1)^k*binomial(n, k)/(k + 1), k, 0, n) == 1/(n + 1)", ["n >= 0"]),
    ("sum(binomial(k, m), k, m, n) == binomial(n + 1, m + 1)", ["0 <= m <= n"]),
    ("sum(binomial(m + k, k), k, 0, n) == binomial(m + n + 1, n)", ["m integer", "m >= 0", "n >= 0"]),
    ("sum(a^k*b^(n - 1 - k), k, 0, n - 1) == (a^n - b^n)/(a - b)", ["n >= 1", "a != b"]),
    ("sum(k*x^(k - 1), k, 1, n) == (1 - (n + 1)*x^n + n*x^(n + 1))/(1 - x)^2", ["n >= 1", "x != 1"]),
    ("sum(k*x^k, k, 0, n) == x*(1 - (n + 1)*x^n + n*x^(n + 1))/(1 - x)^2", ["n >= 0", "x != 1"]),
    ("sum((1 - s*m)^(n - 1 - k), k, 0, n - 1) <= 1/(s*m)", ["n >= 1", "m > 0", "0 < s <= 1/m"]),
    ("(1 - b)*sum(b^(t - i), i, 1, t) == 1 - b^t", ["t >= 1", "0 <= b < 1"]),
    ("sum(t*g^(t - 1), t, 1, n) <= 1/(1 - g)^2", ["0 <= g < 1", "n >= 1"]),
    ("sum(1/(t + a)^2, t, 1, n) <= 1/a", ["a > 0", "n >= 1"]),
    ("sum(k/(k + 1), k, 1, n) < n", ["n >= 1"]),
    ("sum(k/2^k, k, 1, n) < 2", ["n >= 1"]),
    ("sum(k/2^k, k, 1, n) == 2 - (n + 2)/2^n", ["n >= 0"]),
    ("sum(k/(k^4 + k^2 + 1), k, 1, n) == n*(n + 1)/(2*(n^2 + n + 1))", ["n >= 1"]),
    ("sum((-1)^k*k^2, k, 1, n) == (-1)^n*n*(n + 1)/2", ["n >= 0"]),
    ("sum(k^3, k, 1, n) == sum(k, k, 1, n)^2", ["n >= 0"]),
    ("sum(cos(k*x), k, 0, n) <= n + 1", ["n >= 0"]),
    ("prod(1 + 1/2^k, k, 1, n) < 3", ["n >= 1"]),
    ("sum(k^2*binomial(n, k), k, 0, n) == n*(n + 1)*2^(n - 2)", ["n >= 0"]),
    (
        "sum(k*(k - 1)*binomial(n, k)*p^k*(1 - p)^(n - k), k, 0, n) == n*(n - 1)*p^2",
        ["n >= 0", "0 <= p <= 1"],
    ),
    (
        "sum(k*binomial(a, k)*binomial(b, n - k), k, 0, n)/binomial(a + b, n) == n*a/(a + b)",
        ["a integer", "b integer", "a >= 1", "b >= 0", "1 <= n <= a + b"],
    ),
    ("sum(binomial(n, k)*binomial(n, k + 1), k, 0, n - 1) == binomial(2*n, n - 1)", ["n >= 1"]),
    ("sum(binomial(2*k, k)/4^k, k, 0, n) == (2*n + 1)*binomial(2*n, n)/4^n", ["n >= 0"]),
    ("sum(1/k, k, 1, m) + sum(1/k, k, m + 1, n) == sum(1/k, k, 1, n)", ["1 <= m <= n"]),
    ("sum(2/k^3 + 1/k^5, k, 1, oo) == 2*sum(1/k^3, k, 1, oo) + sum(1/k^5, k, 1, oo)", []),
    ("sum(1/k^3, k, 1, oo) == sum(1/k^3, k, 1, n) + sum(1/k^3, k, n + 1, oo)", ["n >= 1"]),
    ("sum((-1)^(k + 1)/sqrt(k), k, 1, n) >= 0", ["n >= 1"]),
    ("sum(r^k/k, k, 1, n)^2 <= sum(r^(2*k), k, 1, n)*sum(1/k^2, k, 1, n)", ["n >= 1", "r > 0"]),
    ("k*binomial(n, k) == n*binomial(n - 1, k - 1)", ["n, k integer", "n >= 1"]),
]

FALSE = [
    ("sum(k, k, 0, n) > n^2/2", ["n >= 0"]),
    ("sum(k, k, n, 0) < -n^2/2", ["n <= 0"]),
    ("sum(k, k, 1, s) == sum(k, k, s, 1)", ["s := floor(sum(1/j^3, j, 1, oo)) + 3"]),
    ("sum(binomial(2*n, 2*k), k, 0, n - 1) == 2^(2*n - 1)", ["n >= 1"]),
    ("prod(1 - 1/k^2, k, 1, n) == (n + 1)/(2*n)", ["n >= 1"]),
    ("sum(1/sqrt(t), t, 1, n) < 2*sqrt(n) - 1", ["n >= 1"]),
    ("sum(1/k, k, 1, n) > log(n + 1)", ["n >= 0"]),
    ("sum(1/k, k, 1, n) <= 10", ["n >= 1"]),
    ("sum(1/k, k, 1, n) <= 0.57 + log(n + 1)", ["n >= 1"]),
    ("sum(1/k^2, k, 1, n) < 1.644", ["n >= 1"]),
    ("sum(1/(k*(k + 1)), k, 1, n) == n/(n + 1)", ["n != -1"]),
    ("sum(1/(k*(k + 1)), k, -3, n) == -1/3 - 1/(n + 1)", ["n >= 1"]),
    ("sum(r^k, k, 0, n) <= 1/(1 - r)", ["-1 < r < 1", "n >= 0"]),
    ("sum(1/k, k, 1, m) < sum(1/k, k, 1, n)", ["1 <= m <= n"]),
    ("sum(binomial(n, k), k, 1, n) == 2^n", ["n >= 0"]),
    ("sum((-1)^k*binomial(n, k), k, 0, n) == 0", ["n >= 0"]),
    ("sum((-1)^k*k^3*binomial(n, k), k, 0, n) == 0", ["n >= 3"]),
    ("sum(binomial(n, k)*binomial(m, r - k), k, 1, r) == binomial(n + m, r)", ["r >= 0"]),
    ("sum(binomial(2*n, 2*k), k, 0, n) == 2^(2*n - 1)", ["n >= 0"]),
    ("sum(2/(t + 1)*prod(1 - 2/(j + 1), j, t, n), t, 1, n) == 1", ["n >= 1"]),
    ("sum(x^(k - 1), k, 1, n) == 0", ["n >= 1", "x == 0"]),
    ("sum(1/(k - 30)^2, k, 1, n) < 100", ["n >= 1"]),
    ("prod(1 - 3/k, k, 1, n) >= 0", ["n >= 1"]),
    ("prod(1 - a/k, k, 1, n) <= exp(-a*sum(1/k, k, 1, n))", ["a > 0", "n >= 1"]),
    ("sum(1/k, k, 1, n) > 0", []),
    ("sum(k*factorial(k), k, 0, n) == factorial(n + 1)", ["n >= 0"]),
    ("sum(log(k + 1) - log(k), k, 0, n) == log(n + 1)", ["n >= 0"]),
    ("sum(1/((k + a)*(k + a + 1)), k, 0, n) == 1/a - 1/(n + a + 1)", ["n >= 0", "a != 0"]),
    ("sum(binomial(n, k)*a^k*b^(n - k), k, 0, n - 1) == (a + b)^n", ["n >= 1"]),
    ("sum(binomial(x, k), k, 0, n) == 2^x", ["n >= 0", "x >= 0"]),
    ("sum(binomial(n, k)^2, k, 0, m) == binomial(2*n, n)", ["n integer", "n >= 0", "m >= 0"]),
    ("sum(binomial(n, k)/(k + 1), k, 0, n) == 2^(n + 1)/(n + 1)", ["n >= 0"]),
    ("sum(1/k, k, 1, m) + sum(1/k, k, m + 1, n) == sum(1/k, k, 1, n)", ["m >= 1", "n >= 1"]),
    ("sum(1/(n - k), k, 1, n) == sum(1/k, k, 1, n)", ["n >= 1"]),
    ("sum(1/k^3, k, 1, oo) == sum(1/k^3, k, 1, n) + sum(1/k^3, k, n, oo)", ["n >= 1"]),
    ("sum(1/k^3, k, 2, oo) >= sum(1/k^3, k, 1, oo)", []),
    ("sum(1/k^3, k, 1, oo)^2 == sum(1/k^6, k, 1, oo)", []),
    ("sum(2/k^3, k, 1, oo) > 2*sum(1/k^3, k, 1, oo)", []),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, statement, given):
    assert provers.outcome(statement, given) != "proved"


def test_an_integral_over_one_point_gives_no_strict_bound(provers):
    assert provers.unsampled_outcome("sum(k, k, n, 0) < -n^2/2", ["n <= 0"]) != "proved"
