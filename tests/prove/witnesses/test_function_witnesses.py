"""Witnesses for roots, powers, logarithms, sines, floors and factorials."""

import pytest

LAWS = [
    (
        "1 + eps + sqrt(2*eps + eps^2) == (sqrt(kappa) + 1)/(sqrt(kappa) - 1)",
        ["kappa > 1", "eps := 2/(kappa - 1)"],
    ),
    ("(-b + sqrt(b^2 - 4*a*c))/(2*a) == -2*c/(b + sqrt(b^2 - 4*a*c))", ["a > 0", "b > 0", "c <= b^2/(4*a)"]),
    (
        "1 - beta*(1 - beta^(t - 1))/(1 - beta^t) == (1 - beta)/(1 - beta^t)",
        ["0 < beta < 1", "t integer", "t >= 1"],
    ),
    ("(x^(1/3) - y^(1/3))*(x^(2/3) + (x*y)^(1/3) + y^(2/3)) == x - y", ["x > 0", "y > 0"]),
    ("s*(s^2)^(k - 1) == s^(2*k - 1)", ["k integer", "k >= 1"]),
    ("r^k == r*r^(k - 1)", ["k integer", "k >= 1"]),
    ("r^(2*k) >= 0", ["k integer", "k >= 0"]),
    ("(2/3)^n*3^n == 2^n", []),
    ("(-1)^(n + 1)*(-1)^n == -1", ["n integer"]),
    ("(1 - p)^(n - k)*(1 - p) == (1 - p)^(n + 1 - k)", ["n, k integer", "k <= n"]),
    ("sqrt(x^2) == abs(x)", []),
    ("8^(1/3) == 2", []),
    ("sqrt(x)*x^(1/3) == x^(5/6)", ["x > 0"]),
    ("sqrt(sqrt(x)) == x^(1/4)", ["x >= 0"]),
    ("exp(x/2)^2*exp(-x) == 1", []),
    ("x^y == exp(y*log(x))", ["x > 0"]),
    ("log(a^2*b/c) == 2*log(a) + log(b) - log(c)", ["a > 0", "b > 0", "c > 0"]),
    ("log(1 + exp(x)) - log(1 + exp(-x)) == x", []),
    ("log(sqrt(x)) == log(x)/2", ["x > 0"]),
    ("tanh(x) == 2/(1 + exp(-2*x)) - 1", []),
    ("2*sin(i*t) - sin((i + 1)*t) - sin((i - 1)*t) == 4*sin(t/2)^2*sin(i*t)", []),
    ("sin((n + 1)*t) == sin(n*t)", ["n integer", "n >= 1", "t := pi/(2*n + 1)"]),
    ("2 + 2*cos(2*n*pi/(2*n + 1)) == 4*sin(pi/(4*n + 2))^2", ["n integer", "n >= 1"]),
    ("sin(i*pi/(2*n + 1)) > 0", ["n, i integer", "1 <= i <= n"]),
    ("cos(n*pi) == (-1)^n", ["n integer"]),
    ("sin(x + pi/2) == cos(x)", []),
    ("cos(pi/12) == (sqrt(6) + sqrt(2))/4", []),
    ("tan(atan(x)) == x", []),
    ("atan(1) == pi/4", []),
    ("asin(-x) == -asin(x)", ["-1 <= x <= 1"]),
    ("floor(x + 2) == floor(x) + 2", []),
    ("floor(7/2) + ceil(7/2) == 7", []),
    ("ceil(x) >= x", []),
    ("factorial(n + 2) == (n + 2)*(n + 1)*factorial(n)", ["n integer", "n >= 0"]),
    ("binomial(n, 2) == n*(n - 1)/2", []),
    ("binomial(10, 3) == 120", []),
    ("binomial(n + 1, k + 1) == binomial(n, k) + binomial(n, k + 1)", ["n, k integer", "0 <= k < n"]),
]
INEQUALITIES = [
    ("1 + n*x <= (1 + x)^n", ["n integer", "n >= 1", "x > -1"]),
    ("(1 - 1/kappa)^t <= exp(-t/kappa)", ["kappa >= 1", "t integer", "t >= 1"]),
    ("log(1 + x) >= 2*x/(2 + x)", ["x >= 0"]),
    ("t - log(1 + t) >= t^2/(2*(1 + t))", ["t >= 0"]),
    ("exp(pi*sqrt(163)) < 640320^3 + 744", []),
    ("sqrt(5 + 2*sqrt(6)) == sqrt(2) + sqrt(3)", []),
    ("log(1 + 1/10^12) > 0", []),
    ("floor(x) + floor(x + 1/2) == floor(2*x)", []),
    ("floor(n/2) + ceil(n/2) == n", ["n integer"]),
    ("floor(x) + floor(y) <= floor(x + y)", []),
    ("floor(log(10^15 - 1)/log(10)) == 14", []),
    ("x <= y", ["x > 0", "y > 0", "log(x) <= log(y)"]),
    ("d >= 1 - k*t", ["d >= (1 - t)^k", "0 < t < 1", "k >= 1"]),
    ("exp(1)*sqrt(m)*m^m/(sqrt(m + 1)*(m + 1)^m) < 1", ["m >= 1"]),
    ("log(1 + norm(A)) <= norm(A)", ["A matrix(n, n)"]),
    ("exp(-x) <= 1/(1 + x)", ["x >= 0"]),
    ("log(n + 1) - log(n) <= 1/n", ["n >= 1"]),
    ("atan(x) <= x", ["x >= 0"]),
    ("x/(1 + x) <= 1 - exp(-x)", ["x > -1"]),
    ("2/pi*x < sin(x)", ["0 < x < pi/2"]),
    ("sin(x) >= 0", ["7 <= x <= 9"]),
    ("cos(2*n*pi/3) >= -1/2", ["n integer"]),
    ("x*cos(n*pi/2)^2 <= x*(1 + (-1)^n)/2 + y^2", ["n integer"]),
    ("cos(y) <= 0", ["pi/2 <= y <= pi"]),
    ("(1 - c)^n <= (1 - c)^2", ["0 < c < 1", "n >= 2"]),
    ("x*log(x) >= -1/exp(1)", ["x > 0"]),
    ("x^x >= x", ["x > 0"]),
    ("exp(x*y) + sin(x + y) > 1/2", ["0 <= x <= 1", "0 <= y <= 2"]),
]
FALSE = [
    ("sqrt(x^2) == x", []),
    ("sqrt(a*b) == sqrt(a)*sqrt(b)", ["a*b >= 0"]),
    ("r^k == r*r^(k - 1)", ["k integer", "k >= 0"]),
    ("log(x^2) == 2*log(x)", ["x != 0"]),
    ("cos(n*pi) == (-1)^n", []),
    ("sin(n*pi/2) == (1 - (-1)^n)/2", ["n integer"]),
    ("cos(2*n*pi/3) >= -1/2", []),
    ("asin(sin(x)) == x", []),
    ("1 + r*x <= (1 + x)^r", ["r >= 1/2", "x > -1"]),
    ("x^t <= x", ["0 <= x <= 1", "t >= 0"]),
    ("2/pi*x <= sin(x)", ["0 <= x <= 2"]),
    ("sin(x) >= 0", ["7 <= x <= 9.425"]),
    ("atan(2) + atan(3) == -pi/4", []),
    ("log(1 + x) > 2*x/(2 + x)", ["x >= 0"]),
    ("floor(x + y) <= floor(x) + floor(y)", []),
    ("exp(pi*sqrt(163)) >= 640320^3 + 744", []),
    ("sqrt(5 - 2*sqrt(6)) == sqrt(2) - sqrt(3)", []),
]


@pytest.mark.parametrize(("statement", "given"), [*LAWS, *INEQUALITIES])
def test_a_true_claim_has_no_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_a_false_claim_has_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)


def test_a_textbook_inequality_is_cited_by_name(witnesses):
    steps = witnesses.certificate("-log(1 - z) >= z", ["0 < z < 1"])["steps"]
    assert [step["witness"]["name"] for step in steps if step["kind"] == "theorem"] == ["log-tangent"]


def test_a_double_angle_is_compared_with_what_is_known_not_to_be_zero(witnesses):
    assert not witnesses.holes("sin(2*x) != 0", ["cos(x) != 0", "tan(x) != 0"])
    assert witnesses.holes("sin(4*x) != 0", ["cos(x) != 0", "tan(x) != 0"], effort=0.03)
