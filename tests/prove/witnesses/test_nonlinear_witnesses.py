"""Nonlinear inequalities get a sign witness when they are true, and none when they are false."""

from unittest.mock import patch

import pytest

POSITIVE = ["a > 0", "b > 0", "c > 0"]

TRUE = [
    ("a*x^2 + b*x + c >= 0", ["a > 0", "b^2 <= 4*a*c"]),
    ("x^4 - x + 1 > 0", []),
    ("x*y <= 1/4", ["x + y <= 1", "x >= 0", "y >= 0"]),
    ("a <= b", ["a >= 0", "b >= 0", "a^2 <= b^2"]),
    ("a < b", ["b >= 0", "a^2 < b^2"]),
    ("a <= b", ["a^3 <= b^3"]),
    ("x*z > 0", ["x*y > 0", "y*z > 0"]),
    ("x^2 + x*y + y^2 > 0", ["x != 0"]),
    ("x == 0", ["x^2 + y^2 == 0"]),
    ("(x + y)^2 == x^2 + y^2", ["x*y == 0"]),
    ("z == 7", ["x^2 + y^2 < 1", "x*y > z^2 + 1"]),
    ("n^2 - 5*n + 6 >= 0", ["n integer"]),
    ("(1 - g*l)^2 <= 1 - g*m", ["0 < m <= l <= L", "0 < g <= 1/L"]),
    ("a*b + abs(a - b) <= 1", ["a^2 + b^2 == 1"]),
    ("a/(b + c) + b/(a + c) + c/(a + b) >= 3/2", POSITIVE),
    ("(a^2 + b^2 + c^2)^2 >= 3*(a^3*b + b^3*c + c^3*a)", []),
    ("x*y + y*z + z*x - 2*x*y*z <= 7/27", ["x >= 0", "y >= 0", "z >= 0", "x + y + z == 1"]),
    ("x^4*y^2 + x^2*y^4 + z^6 >= 3*x^2*y^2*z^2", []),
    ("a^3 + b^3 + c^3 + 3*a*b*c >= a*b*(a + b) + b*c*(b + c) + c*a*(c + a)", ["a >= 0", "b >= 0", "c >= 0"]),
    ("sqrt(a^2 + b^2) + sqrt(c^2 + d^2) >= sqrt((a + c)^2 + (b + d)^2)", []),
    ("(a^3 + b^3)^(1/3) <= sqrt(a^2 + b^2)", ["a >= 0", "b >= 0"]),
    ("x^2 >= x + c", ["c >= 0", "2*x >= 1 + sqrt(1 + 4*c)"]),
    ("exp(x)^2 + sin(y)^2 >= 2*exp(x)*sin(y)", []),
]
FALSE = [
    ("a*x^2 + b*x + c >= 0", ["a >= 0", "b^2 <= 4*a*c"]),
    ("x^2 + x*y + y^2 > 0", []),
    ("a <= b", ["a^2 <= b^2"]),
    ("x == 0", ["x^2 + y == 0"]),
    ("n^2 - 5*n + 6 >= 0", []),
    ("n^2 - 6*n + 8 >= 0", ["n integer"]),
    ("a^3 + b^3 + c^3 >= 3*a*b*c", []),
    ("a/(b + c) + b/(a + c) + c/(a + b) > 3/2", POSITIVE),
    ("x^4*y^2 + x^2*y^4 + z^6 >= 3.000001*x^2*y^2*z^2", []),
    ("a^2 + b^2 + c^2 >= 3 + 1/10^6", ["a + b + c == 3"]),
    ("sqrt(a^2 + b^2) + c >= sqrt(a^2 + b^2 + c^2)", []),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_has_a_witness(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_has_none(witnesses, statement, given):
    assert statement in witnesses.holes(statement, given)


def test_no_program_is_solved_for_a_goal_that_fails_at_a_sample_point(witnesses):
    with patch("scipy.optimize.linprog") as linprog:
        assert witnesses.holes("a^3 + b^3 + c^3 >= 3.01*a*b*c", POSITIVE)
    linprog.assert_not_called()


def test_one_mean_is_cited_by_name(witnesses):
    steps = witnesses.certificate("x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2")["steps"]
    assert [step["witness"]["name"] for step in steps if step["kind"] == "theorem"] == ["am-gm-3"]
