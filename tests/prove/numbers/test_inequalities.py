"""Polynomial, rational and radical inequalities in several variables."""

from fractions import Fraction

import pytest

from verify.prove.multipliers.means import means_of

TRUE = [
    ("sqrt(a^2 + a*b + b^2) + sqrt(b^2 + b*c + c^2) + sqrt(c^2 + c*a + a^2) >= sqrt(3)*(a + b + c)", []),
    ("a/(b + c) + b/(a + c) + c/(a + b) >= 3/2", ["a > 0", "b > 0", "c > 0"]),
    ("a/(b + c) + b/(c + d) + c/(d + a) + d/(a + b) >= 2", ["a > 0", "b > 0", "c > 0", "d > 0"]),
    ("a^3 + b^3 + c^3 + 3*a*b*c >= a*b*(a + b) + b*c*(b + c) + c*a*(c + a)", ["a >= 0", "b >= 0", "c >= 0"]),
    ("(a*b + b*c + c*a)*(1/(a + b)^2 + 1/(b + c)^2 + 1/(c + a)^2) >= 9/4", ["a > 0", "b > 0", "c > 0"]),
    ("a^4 + b^4 + c^4 + d^4 >= 4*a*b*c*d", []),
    ("a^5 + b^5 + c^5 + d^5 + f^5 >= 5*a*b*c*d*f", ["a >= 0", "b >= 0", "c >= 0", "d >= 0", "f >= 0"]),
    ("(a + b + c + d)/4 >= (a*b*c*d)^(1/4)", ["a >= 0", "b >= 0", "c >= 0", "d >= 0"]),
    ("(a + b + c)/3 >= (a*b*c)^(1/3)", ["a >= 0", "b >= 0", "c >= 0"]),
    ("(a + b + c + d)*(1/a + 1/b + 1/c + 1/d) >= 16", ["a > 0", "b > 0", "c > 0", "d > 0"]),
    ("(a*x + b*y + c*z)^2 <= (a^2 + b^2 + c^2)*(x^2 + y^2 + z^2)", []),
    ("(a*x + b*y + c*z + d*w)^2 <= (a^2 + b^2 + c^2 + d^2)*(x^2 + y^2 + z^2 + w^2)", []),
    ("x^2/a + y^2/b + z^2/c >= (x + y + z)^2/(a + b + c)", ["a > 0", "b > 0", "c > 0"]),
    ("sqrt(a^2 + b^2) + sqrt(c^2 + d^2) >= sqrt((a + c)^2 + (b + d)^2)", []),
    ("sqrt(a^2 + b^2 + c^2) + sqrt(x^2 + y^2 + z^2) >= sqrt((a + x)^2 + (b + y)^2 + (c + z)^2)", []),
    ("a*x + b*y + c*z <= 1", ["a^2 + b^2 + c^2 == 1", "x^2 + y^2 + z^2 == 1"]),
    ("(a - 1 + 1/b)*(b - 1 + 1/c)*(c - 1 + 1/a) <= 1", ["a > 0", "b > 0", "c > 0", "a*b*c == 1"]),
    ("x*y + y*z + z*x - 2*x*y*z <= 7/27", ["x >= 0", "y >= 0", "z >= 0", "x + y + z == 1"]),
    ("a^2*b*(a - b) + b^2*c*(b - c) + c^2*a*(c - a) >= 0", ["a + b > c", "b + c > a", "c + a > b"]),
    ("(a^2 + 2)*(b^2 + 2)*(c^2 + 2) >= 9*(a*b + b*c + c*a)", []),
    ("(a^2 + 2)*(b^2 + 2)*(c^2 + 2) >= 3*(a + b + c)^2", []),
    (
        "1/(a^3 + b^3 + a*b*c) + 1/(b^3 + c^3 + a*b*c) + 1/(c^3 + a^3 + a*b*c) <= 1/(a*b*c)",
        ["a > 0", "b > 0", "c > 0"],
    ),
    ("a/(1 + b^2) + b/(1 + c^2) + c/(1 + a^2) >= 3/2", ["a > 0", "b > 0", "c > 0", "a + b + c == 3"]),
    ("sqrt(a) + sqrt(b) + sqrt(c) >= a*b + b*c + c*a", ["a >= 0", "b >= 0", "c >= 0", "a + b + c == 3"]),
    ("sqrt(a + b) + sqrt(b + c) + sqrt(c + a) <= sqrt(6)", ["a >= 0", "b >= 0", "c >= 0", "a + b + c == 1"]),
    (
        "sqrt(4*a + 1) + sqrt(4*b + 1) + sqrt(4*c + 1) + sqrt(4*d + 1) < 6",
        ["a > 0", "b > 0", "c > 0", "d > 0", "a + b + c + d == 1"],
    ),
    ("sqrt(a*b) + sqrt(c*d) <= sqrt((a + c)*(b + d))", ["a >= 0", "b >= 0", "c >= 0", "d >= 0"]),
    ("x^4*y^2 + x^2*y^4 + z^6 >= 3*x^2*y^2*z^2", []),
    ("a^2 + b^2 + c^2 + d^2 + f^2 >= a*(b + c + d + f)", []),
    (
        "(a^3 + b^3 + c^3)*(x^3 + y^3 + z^3)^2 >= (a*x^2 + b*y^2 + c*z^2)^3",
        ["a > 0", "b > 0", "c > 0", "x > 0", "y > 0", "z > 0"],
    ),
    (
        "6*(a^3 + b^3 + c^3 + d^3) >= a^2 + b^2 + c^2 + d^2 + 1/8",
        ["a > 0", "b > 0", "c > 0", "d > 0", "a + b + c + d == 1"],
    ),
    ("(1 + a)*(1 + b)*(1 + c)*(1 + d) >= 16", ["a > 0", "b > 0", "c > 0", "d > 0", "a*b*c*d == 1"]),
    ("a^2 + b^2 + c^2 + 2*a*b*c + 1 >= 2*(a*b + b*c + c*a)", ["a >= 0", "b >= 0", "c >= 0"]),
    ("a*b/c + b*c/a + c*a/b >= 3", ["a > 0", "b > 0", "c > 0", "a^2 + b^2 + c^2 == 3"]),
    ("(p*x + q*y + r*z)^2 <= p*x^2 + q*y^2 + r*z^2", ["p >= 0", "q >= 0", "r >= 0", "p + q + r == 1"]),
    ("x^2/(x - 1)^2 + y^2/(y - 1)^2 + z^2/(z - 1)^2 >= 1", ["x*y*z == 1", "x != 1", "y != 1", "z != 1"]),
    ("a^6 + b^6 + c^6 + d^6 + f^6 + g^6 >= 6*a*b*c*d*f*g", []),
    ("2*(sqrt(n + 1) - sqrt(n)) < 1/sqrt(n)", ["n >= 1"]),
    ("abs(a^(1/3) - b^(1/3)) <= abs(a - b)^(1/3)", ["a >= 0", "b >= 0"]),
    ("(a^3 + b^3 + c^3)^(1/3) <= sqrt(a^2 + b^2 + c^2)", ["a >= 0", "b >= 0", "c >= 0"]),
]

FALSE = [
    ("sqrt(a^2 + a*b + b^2) + sqrt(b^2 + b*c + c^2) + sqrt(c^2 + c*a + a^2) > sqrt(3)*(a + b + c)", []),
    ("a/(b + c) + b/(a + c) + c/(a + b) > 3/2", ["a > 0", "b > 0", "c > 0"]),
    ("a^3 + b^3 + c^3 >= 3*a*b*c", []),
    ("a^3 + b^3 + c^3 > a*b*c", ["a >= 0", "b >= 0", "c >= 0"]),
    ("a^5 + b^5 + c^5 + d^5 + f^5 >= 5.000001*a*b*c*d*f", ["a >= 0", "b >= 0", "c >= 0", "d >= 0", "f >= 0"]),
    ("x^4*y^2 + x^2*y^4 + z^6 >= 3.000001*x^2*y^2*z^2", []),
    ("(a*x + b*y + c*z + d*w)^2 < (a^2 + b^2 + c^2 + d^2)*(x^2 + y^2 + z^2 + w^2)", []),
    ("a*x^2 + c >= 0", ["a == 0", "a*c >= 0"]),
    ("a*x^2 + b*x + c >= 0", ["a >= 0", "b^2 <= 4*a*c"]),
    ("a*x + b*y + c*z < 1", ["a^2 + b^2 + c^2 == 1", "x^2 + y^2 + z^2 == 1"]),
    ("a*x + b*y + c*z <= 1", ["a^2 + b^2 + c^2 >= 1", "x^2 + y^2 + z^2 <= 1"]),
    ("sqrt(a) + sqrt(b) + sqrt(c) > a*b + b*c + c*a", ["a > 0", "b > 0", "c > 0", "a + b + c == 3"]),
    ("sqrt(a^2 + b^2) + c >= sqrt(a^2 + b^2 + c^2)", []),
    ("(1 + a)*(1 + b)*(1 + c) >= 8", ["a*b*c == 1"]),
    ("a^2 + b^2 + c^2 >= 3.000001", ["a + b + c == 3"]),
    ("x*y + y*z + z*x - 2*x*y*z < 7/27", ["x > 0", "y > 0", "z > 0", "x + y + z == 1"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, statement, given):
    assert provers.unsampled_outcome(statement, given, effort=0.04) != "proved"


@pytest.mark.parametrize(
    ("polynomial", "nonnegative", "weights"),
    [
        ({(2, 0): 1, (0, 2): 1, (1, 1): -2}, False, {(2, 0): 1, (0, 2): 1}),
        ({(2, 0): 1, (0, 2): 1, (1, 1): 3}, False, None),
        ({(2, 0): 1, (0, 2): 1, (1, 1): -3}, True, None),
        ({(2, 0): 2, (1, 1): -2}, True, None),
        ({(1, 0): 1, (1, 2): 1, (1, 1): -2}, True, {(1, 0): 1, (1, 2): 1}),
        ({(1, 0): 1, (1, 2): 1, (1, 1): -2}, False, None),
        ({(2, 0): -1, (0, 2): -1, (1, 1): 2}, True, None),
        ({(2, 0): 1 - Fraction(1, 10**20), (0, 2): 2, (1, 1): -2}, True, None),
    ],
)
def test_means_are_exact(polynomial, nonnegative, weights):
    assert means_of(polynomial, [nonnegative] * 2, lambda work: None) == (weights and {(1, 1): weights})
