"""Limits, series and infinite products get a witness when they are as claimed, and none when they are not."""

import pytest

WHOLE = ["n integer"]

TRUE = [
    ("limit((a*n + 2)/(a*n + 5), n, oo) == 1", ["a > 0"]),
    ("limit(n^2*(1 - cos(pi/(n + 1))), n, oo) == pi^2/2", WHOLE),
    ("limit(n*((1 + a/n)^n - exp(a)), n, oo) == -a^2*exp(a)/2", []),
    ("limit((n/(n + 1))^n, n, oo) < 1/2", []),
    ("limit(n^p*r^n, n, oo) == 0", ["0 < r < 1"]),
    ("limit(r^n, n, oo) == 0", ["abs(r) < 1", *WHOLE]),
    ("limit(log(log(n))/log(n)^(1/100), n, oo) == 0", []),
    ("limit(n*(sqrt(2 + 1/n)^2 - 2), n, oo) == 1", []),
    ("limit(factorial(n)/sqrt(n)*(exp(1)/n)^n, n, oo) == sqrt(2*pi)", []),
    ("limit((n + (-1)^n)/(n - cos(n)), n, oo) == 1", WHOLE),
    ("limit(floor(a*n)/n, n, oo) == a", []),
    ("limit((tan(x) - sin(x))/x^3, x, 0) == 1/2", []),
    ("limit(atan(x), x, -oo) == -pi/2", []),
    ("limit(1/x^2, x, 0) == oo", []),
    ("-oo == limit(log(n) - n, n, oo)", []),
    ("limit(sum(k^2, k, 1, n)/n^3, n, oo) == 1/3", []),
    ("limit(sum(1/sqrt(k), k, 1, n)/sqrt(n), n, oo) == 2", []),
    ("limit(sum(1/(n + k), k, 1, n), n, oo) == log(2)", []),
    ("sum(k*r^k, k, 1, oo) == r/(1 - r)^2", ["0 < r < 1"]),
    ("sum(x^k/factorial(k), k, 2, oo) == exp(x) - 1 - x", []),
    ("sum(1/k, k, 1, oo) == oo", []),
    ("sum(1/(k^2 + 1), k, 0, oo) < oo", []),
    ("prod(1 - 1/k^2, k, 2, oo) == 1/2", []),
]
FALSE = [
    ("limit((a*n + 2)/(a*n + 5), n, oo) == 1", []),
    ("limit(r^n, n, oo) == 0", ["0 < r <= 1"]),
    ("limit(r^n, n, oo) == 0", ["-1 <= r < 1", *WHOLE]),
    ("limit(sin(pi*n), n, oo) == 0", []),
    ("limit((1 + sin(n))*n, n, oo) == oo", []),
    ("limit(n - floor(n), n, oo) == 0", []),
    ("limit(floor(1 - 1/n), n, oo) == 1", []),
    ("limit(1/x, x, 0) == oo", []),
    ("limit(abs(x)/x, x, 0) == 1", []),
    ("limit(exp(-1/x), x, 0) == 0", []),
    ("limit(n, n, oo) < oo", []),
    ("limit(n, n, oo) - limit(n, n, oo) == 0", []),
    ("limit(sum(1/k, k, 1, n)/log(n), n, oo) == 2", []),
    ("sum(1/k, k, 1, oo) < oo", []),
    ("sum(3^k, k, 0, oo) == -1/2", []),
    ("sum((-1)^k, k, 0, oo) == 1/2", []),
]
# Each would hold if an undefined term were 0.
UNDEFINED = [
    ("limit(r^n, n, oo) == 0", ["-1 < r < 1"]),
    ("limit(x*log(x), x, 0) == 0", []),
    ("limit(sqrt(1 - n)*0, n, oo) == 0", []),
    ("limit(n + 0*log(-n), n, oo) == oo", []),
    ("limit(1, x, 1/a) == 1", []),
    ("sum(1/k^2, k, 0, oo) == pi^2/6", []),
    ("sum(1/(k - 3), k, 1, oo) == oo", []),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_a_true_limit_has_a_witness(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(("statement", "given"), FALSE + UNDEFINED)
def test_a_false_or_undefined_limit_has_none(witnesses, statement, given):
    assert witnesses.holes(statement, given)
