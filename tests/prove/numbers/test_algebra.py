"""Identities with roots, absolute values, floors and integers."""

import pytest

TRUE = [
    ("sqrt(3 + 2*sqrt(2)) == 1 + sqrt(2)", []),
    ("(2 + sqrt(5))^(1/3) - (sqrt(5) - 2)^(1/3) == 1", []),
    ("sqrt(x + 2*sqrt(x - 1)) + sqrt(x - 2*sqrt(x - 1)) == 2", ["1 <= x <= 2"]),
    (
        "sqrt(a + sqrt(b)) == sqrt((a + sqrt(a^2 - b))/2) + sqrt((a - sqrt(a^2 - b))/2)",
        ["b >= 0", "a >= sqrt(b)"],
    ),
    ("max(a, b) + min(a, b) == a + b", []),
    ("max(a, min(b, c)) == min(max(a, b), max(a, c))", []),
    ("abs(a) + abs(b) + abs(c) + abs(a + b + c) >= abs(a + b) + abs(b + c) + abs(a + c)", []),
    ("abs(max(a, b) - max(c, d)) <= max(abs(a - c), abs(b - d))", []),
    ("floor(n/2) + ceil(n/2) == n", ["n integer"]),
    ("floor(n/2)*ceil(n/2) == floor(n^2/4)", ["n integer"]),
    ("floor(x) + floor(x + 1/2) == floor(2*x)", []),
    ("floor(x) + floor(x + 1/3) + floor(x + 2/3) == floor(3*x)", []),
    ("floor(x + y) >= floor(x) + floor(y)", []),
    ("floor(2*x) + floor(2*y) >= floor(x) + floor(y) + floor(x + y)", []),
    ("floor(sqrt(n^2 + n)) == n", ["n integer", "n >= 0"]),
    ("floor(sqrt(n) + sqrt(n + 1)) == floor(sqrt(4*n + 2))", ["n integer", "0 <= n <= 200"]),
    ("floor(n/2) == (2*n - 1 + (-1)^n)/4", ["n integer"]),
    ("(-1)^(n^2) == (-1)^n", ["n integer"]),
    ("sin(n*pi/2)^2 == (1 - (-1)^n)/2", ["n integer"]),
    ("n^2 - 4*floor(n^2/4) <= 1", ["n integer"]),
    ("(n^5 - n)/30 integer", ["n integer"]),
    ("factorial(n) <= 3^n", ["n integer", "0 <= n <= 6"]),
    ("binomial(10, k) <= 252", ["k integer", "0 <= k <= 10"]),
    ("n^2 >= n", ["n integer"]),
    ("a^3 + b^3 + c^3 == 3*a*b*c", ["a + b + c == 0"]),
    ("x^5 + 1/x^5 == 123", ["x + 1/x == 3"]),
    ("a/(a*b + a + 1) + b/(b*c + b + 1) + c/(c*a + c + 1) == 1", ["a*b*c == 1", "a > 0", "b > 0", "c > 0"]),
]

FALSE = [
    ("x^2 + 10^5000*x*y + y^4 >= 0", []),
    ("(((x - x + 3)^2000)^2000)^2000 < 1", []),
    ("x^2000 < y", ["x == 10^90000"]),
    ("sqrt(3 - 2*sqrt(2)) == 1 - sqrt(2)", []),
    ("sqrt(x + 2*sqrt(x - 1)) + sqrt(x - 2*sqrt(x - 1)) == 2", ["1 <= x <= 2.001"]),
    ("sqrt(x*y) == sqrt(x)*sqrt(y)", ["x*y >= 0"]),
    ("(x^2)^(1/2) == x", []),
    ("(x^2)^(3/2) == x^3", []),
    ("log(x*y) == log(x) + log(y)", ["x*y > 0"]),
    ("x^a*x^(-a) == 1", ["x >= 0"]),
    ("0^n == 0", ["n integer", "n >= 0"]),
    ("x^(n - 1)*x == x^n", ["n integer", "n >= 0"]),
    ("(x^a)^b == x^(a*b)", ["a == 2", "b == 1/2"]),
    ("x/x == 1", []),
    ("abs(a + b) == abs(a) + abs(b)", ["a >= 0"]),
    ("max(a, b)*min(a, c) == a*b", ["b <= c"]),
    ("floor(x) + floor(x + 1/3) == floor(2*x)", []),
    ("floor(x + y) == floor(x) + floor(y)", []),
    ("floor(-x) == -floor(x)", []),
    ("floor(n/2) + ceil(n/2) == n", []),
    ("floor(n/3) == (n - 1)/3", ["n integer"]),
    ("(-1)^(n*(n + 1)/2) == (-1)^n", ["n integer"]),
    ("sin(n*pi/2)^2 == (1 + (-1)^n)/2", ["n integer"]),
    ("(n^4 - n)/4 integer", ["n integer"]),
    ("factorial(n) <= 3^n", ["n integer", "0 <= n <= 7"]),
    ("factorial(x) >= 1", ["x >= 0"]),
    ("binomial(10, k) < 252", ["k integer", "0 <= k <= 10"]),
    ("1/(n - 5)^2 <= 1", ["n integer", "0 <= n <= 9"]),
    ("n^2 != 2*m^2 + 1", ["n integer", "m integer", "4 <= n <= 40", "1 <= m <= 40"]),
    ("x^2 >= x", []),
    ("a == 1", ["a*b == b"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, statement, given):
    assert provers.unsampled_outcome(statement, given, effort=0.04) != "proved"
