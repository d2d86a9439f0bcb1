"""Induction over an integer. A claim in FALSE is false or undefined somewhere."""

import pytest

TRUE = [
    ("1 + n*x < (1 + x)^n", ["n integer", "n >= 2", "x > 0"]),
    ("(1 + x)^n >= 1 + n*x + n*(n - 1)*x^2/2", ["n integer", "n >= 0", "x >= 0"]),
    ("(1 - x)^n <= 1/(1 + n*x)", ["n integer", "n >= 0", "0 <= x <= 1"]),
    ("(1 + x)^n <= 1/(1 - n*x)", ["n integer", "n >= 0", "x >= 0", "n*x < 1"]),
    ("2^n >= n^2", ["n integer", "n >= 4"]),
    ("2^n > n^3", ["n integer", "n >= 10"]),
    ("factorial(n) >= 2^(n - 1)", ["n integer", "n >= 1"]),
    ("factorial(n) > 3^n", ["n integer", "n >= 7"]),
    ("factorial(n) <= n^n", ["n integer", "n >= 1"]),
    ("10^n/factorial(n) <= 2756", ["n integer", "n >= 0"]),
    ("binomial(2*n, n) <= 4^n", ["n integer", "n >= 0"]),
    ("binomial(2*n, n) <= 4^n/sqrt(3*n + 1)", ["n integer", "n >= 0"]),
    ("binomial(2*n, n) >= 4^n/(2*sqrt(n))", ["n integer", "n >= 1"]),
    ("(4^n - 1)/3 integer", ["n integer", "n >= 0"]),
    ("(a + b)^n >= a^n + b^n", ["a >= 0", "b >= 0", "n integer", "n >= 1"]),
    ("prod((2*k - 1)/(2*k), k, 1, n) <= 1/sqrt(3*n + 1)", ["n >= 1"]),
    ("prod(2*k - 1, k, 1, n) == factorial(2*n)/(2^n*factorial(n))", ["n >= 0"]),
    ("prod(1 + x^(2^k), k, 0, n)*(1 - x) == 1 - x^(2^(n + 1))", ["n >= 0", "x > 0"]),
    ("prod(cos(x/2^k), k, 1, n)*2^n*sin(x/2^n) == sin(x)", ["n >= 0"]),
    ("prod(1 - 2/(k + 2), k, 1, n) == 2/((n + 1)*(n + 2))", ["n >= 0"]),
    ("prod(1 - 1/k, k, m + 1, n) == m/n", ["1 <= m <= n"]),
    ("prod(1 - a/k, k, 1, n) <= exp(-a*sum(1/k, k, 1, n))", ["0 < a < 1", "n >= 1"]),
    ("prod(1 - 1/2^k, k, 1, n) >= 1/4 + 1/2^(n + 1)", ["n >= 1"]),
    ("sum(1/sqrt(t), t, 1, n) > 2*(sqrt(n + 1) - 1)", ["n >= 1"]),
    ("sum(1/k, k, 1, n) <= 1 + log(n)", ["n >= 1"]),
    ("sum(1/k, k, 1, n) > log(n + 1)", ["n >= 1"]),
    ("sum(1/k, k, 1, 2^n) >= 1 + n/2", ["n >= 0"]),
    ("sum(1/k^2, k, 1, n) <= 2 - 1/n", ["n >= 1"]),
    ("sum(1/(n + k), k, 1, n) > 13/24", ["n >= 2"]),
    ("sum((-1)^(k + 1)/k, k, 1, 2*n) == sum(1/k, k, n + 1, 2*n)", ["n >= 1"]),
    ("sum(sum(1/j, j, 1, k), k, 1, n) == (n + 1)*sum(1/j, j, 1, n) - n", ["n >= 1"]),
    ("sum(log(k), k, 1, n) == log(factorial(n))", ["n >= 1"]),
    ("sum(log(k), k, 1, n) >= n*log(n) - n + 1", ["n >= 1"]),
    ("sum(sqrt(k), k, 1, n) <= 2*(n + 1)^(3/2)/3", ["n >= 1"]),
    ("sum(r^k, k, 0, n)*(1 - r) == 1 - r^(n + 1)", ["n >= 0"]),
    ("sum(a^k*b^(n - k), k, 0, n)*(a - b) == a^(n + 1) - b^(n + 1)", ["n >= 0"]),
    ("sum(b^(n - k)/sqrt(k), k, 1, n) <= 1/(1 - b)", ["0 < b < 1", "n >= 1"]),
    ("sum(1/(k*(n + 1 - k)), k, 1, n) == 2*sum(1/k, k, 1, n)/(n + 1)", ["n >= 1"]),
    ("sum(binomial(n, k)/(k + 1), k, 0, n) == (2^(n + 1) - 1)/(n + 1)", ["n >= 0"]),
    ("sum((-1)^(k + 1)*binomial(n, k)/k, k, 1, n) == sum(1/k, k, 1, n)", ["n >= 1"]),
    ("sum(binomial(2*k, k)*binomial(2*n - 2*k, n - k), k, 0, n) == 4^n", ["n >= 0"]),
    ("sum(binomial(2*n, 2*k), k, 0, n) == 2^(2*n - 1)", ["n >= 1"]),
    ("sum(binomial(2*n + 1, k), k, 0, n) == 4^n", ["n >= 0"]),
    ("sum(A^k, k, 0, n)*(I - A) == I - A^(n + 1)", ["A matrix(m, m)", "n >= 0"]),
    ("[[1, a], [0, 1]]^n == [[1, n*a], [0, 1]]", ["n integer", "n >= 0"]),
    (
        "(P*D*P^-1)^n == P*D^n*P^-1",
        ["P matrix(m, m)", "D matrix(m, m)", "P invertible", "n integer", "n >= 0"],
    ),
    ("A^n*v == c^n*v", ["A matrix(m, m)", "v matrix(m, 1)", "A*v == c*v", "n integer", "n >= 0"]),
    ("sum(x[i, 1]^2, i, 1, n) >= 0", ["x matrix(n, 1)"]),
    ("sum(2/(t + 1)*prod(1 - 2/(j + 1), j, t + 1, n), t, 1, n) == 1", ["n >= 1"]),
    ("sum(1/(m*t), t, 1, n) <= (1 + log(n))/m", ["m > 0", "n >= 1"]),
    ("sum(sum(1/(i*j), j, 1, i), i, 1, n) == (sum(1/i, i, 1, n)^2 + sum(1/i^2, i, 1, n))/2", ["n >= 1"]),
    ("sum(sum(1/j, j, i, n), i, 1, n) == n", ["n >= 1"]),
    ("sum(k*sum(1/j, j, 1, k), k, 1, n) == n*(n + 1)*sum(1/j, j, 1, n + 1)/2 - n*(n + 1)/4", ["n >= 1"]),
    ("sum(1/k, k, 1, n)^2 <= n*sum(1/k^2, k, 1, n)", ["n >= 1"]),
    ("sum(1/k, k, 1, n) >= log(n) + 1/n", ["n >= 1"]),
    ("sum(1/k, k, 1, n) <= sqrt(2*n)", ["n >= 1"]),
    ("prod(1 + 1/k, k, 1, n) == n + 1", ["n >= 0"]),
    ("prod((k^3 - 1)/(k^3 + 1), k, 2, n) == 2*(n^2 + n + 1)/(3*n*(n + 1))", ["n >= 2"]),
    ("prod(1 - k/m, k, 0, n - 1) <= exp(-n*(n - 1)/(2*m))", ["1 <= n <= m"]),
    ("prod(1 - k/m, k, 0, n - 1) >= 1 - n*(n - 1)/(2*m)", ["1 <= n <= m"]),
    ("prod(1 + x^(2^k), k, 0, n)*(1 - x) == 1 - x^(2^(n + 1))", ["n >= 0"]),
    ("prod(x^k, k, 1, n) == x^(n*(n + 1)/2)", ["n >= 1"]),
    ("prod(x^k, k, 0, n - 1) == x^(n*(n - 1)/2)", ["n >= 1"]),
    ("factorial(2*n) < 4^n*factorial(n)^2", ["n integer", "n >= 1"]),
    ("log(factorial(n)) <= n*log(n)", ["n integer", "n >= 1"]),
    ("binomial(n, k) + binomial(n, k + 1) == binomial(n + 1, k + 1)", ["n integer", "k integer", "n >= 0"]),
    ("binomial(2*n, n) >= 4^n/(2*n + 1)", ["n integer", "n >= 0"]),
    ("3^n >= n^3", ["n integer", "n >= 0"]),
    ("(1 - x)^n <= 1 - n*x + n*(n - 1)*x^2/2", ["n integer", "n >= 0", "0 <= x <= 1"]),
    ("n*x^(n - 1)*(1 - x) <= 1 - x^n", ["n integer", "n >= 1", "0 <= x <= 1"]),
    ("x^n - y^n <= n*x^(n - 1)*(x - y)", ["n integer", "n >= 1", "0 < y <= x"]),
    ("2^n + 3^n <= 4^n", ["n integer", "n >= 2"]),
    ("n*x^(n + 1) - (n + 1)*x^n + 1 >= 0", ["n integer", "n >= 1", "x >= 0"]),
    ("(1 + x)^n + (1 - x)^n <= 2^n", ["n integer", "n >= 1", "abs(x) <= 1"]),
    ("26^n/factorial(n) <= 10^11", ["n integer", "n >= 0"]),
    ("sum(1/2^(n - k)/k, k, 1, n) <= 3/n", ["n >= 1"]),
    ("sum(1/k, k, n + 1, 3*n + 1) > 1", ["n >= 1"]),
    ("sum(1/(k*log(k)), k, 2, n) >= log(log(n + 1)) - log(log(2))", ["n >= 2"]),
]

NEARLY_TRUE = [
    ("2^n + 3^n <= 4^n", ["n integer", "n >= 1"]),
    ("n*x^(n + 1) - (n + 1)*x^n + 1 >= 0", ["n integer", "n >= 1"]),
    ("(1 + x)^n + (1 - x)^n <= 2^n", ["n integer", "n >= 0", "abs(x) <= 1"]),
    ("26^n/factorial(n) <= 10^10", ["n integer", "n >= 0"]),
    ("sum(1/2^(n - k)/k, k, 1, n) <= 2.6/n", ["n >= 1"]),
    ("sum(1/k, k, n + 1, 3*n + 1) > 13/12", ["n >= 1"]),
    ("sum(1/(k*log(k)), k, 2, n) <= log(log(n + 1)) - log(log(2))", ["n >= 2"]),
]

FALSE = [
    ("prod(x^k, k, 1, n) == abs(x)^(n*(n + 1)/2)", ["n >= 1"]),
    ("sum(n*cos(k*m) + 1, k, 1, n) == cos(m) + n", ["n >= 1", "m integer"]),
    ("1 + n*x < (1 + x)^n", ["n integer", "n >= 1", "x > 0"]),
    ("(1 + x)^n <= 1 + 2*n*x", ["n integer", "n >= 0", "x >= 0", "n*x <= 2"]),
    ("2^n >= n^2", ["n integer", "n >= 2"]),
    ("2^n > n^3", ["n integer", "n >= 9"]),
    ("factorial(n) > 3^n", ["n integer", "n >= 6"]),
    ("binomial(2*n, n) > 4^n/(2*sqrt(n))", ["n integer", "n >= 1"]),
    ("(4^n - 1)/3 integer", ["n integer"]),
    ("sum(A^k, k, 0, n)*(I - A) == I - A^n", ["A matrix(m, m)", "n >= 0"]),
    ("binomial(n, k) + binomial(n, k + 1) == binomial(n + 1, k)", ["n integer", "k integer", "n >= 0"]),
    ("factorial(n) <= 40^n", ["n integer", "n >= 1"]),
    ("2^n >= n^2", ["n integer", "n >= 0", "n != 2"]),
    ("(2^n - 1)/3 integer", ["n integer", "n >= 2"]),
    ("(P*D*P)^n == P*D^n*P", ["P matrix(m, m)", "D matrix(m, m)", "n integer", "n >= 1"]),
    ("(A*B)^n == A^n*B^n", ["A matrix(m, m)", "B matrix(m, m)", "n integer", "n >= 0"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, statement, given):
    assert provers.outcome(statement, given) != "proved"


@pytest.mark.parametrize(("statement", "given"), NEARLY_TRUE)
def test_no_induction_is_found_for_a_false_claim(witnesses, statement, given):
    assert witnesses.holes(statement, given, effort=0.05)
