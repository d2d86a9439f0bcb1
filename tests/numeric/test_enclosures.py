"""Givens whose solutions cannot be written down."""

import pytest

import verify
from verify.language.problem import read_problem
from verify.numeric.givens.enclosures import enclosed_points


def points(given):
    return list(enclosed_points(read_problem("x == x", given.split(";"))))


@pytest.mark.parametrize(
    ("given", "root"),
    [
        ("x^5 - x - 1 == 0", 1.1673039782614187),
        ("x == cos(x)", 0.7390851332151607),
        ("y*exp(y) == 1; x == 2*y", 2 * 0.5671432904097838),
        ("x^3 == x*y + 1; x*y^2 == y*x^2; y > 0", 1.465571231876768),
    ],
)
def test_the_solution_is_enclosed(given, root):
    found = [point["x"] for point in points(given)]
    assert found
    assert all(abs(x - root) < 1e-14 and x.rad() < 1e-60 for x in found)


@pytest.mark.parametrize(
    "given",
    [
        "floor(x) + x == 3/2",  # a jump
        "1/(x^2 - 2) == 0",  # a pole
        "tan(x) == x; 1 < x < 2",
        "x^5 - x - 1 == 0; x > 2",
        "x^5 - x - 1 == 0; sin(x) < 0",
        "x^5 - x - 1 == 0; x integer",
        "x^5 - x - 1 == 0; pi == 3.14159265358979323846",
    ],
)
def test_no_point_is_made_up(given):
    assert points(given) == []


@pytest.mark.parametrize(
    ("statement", "verdict", "reason"),
    [
        ("x^6 == x^2 + x", "proved", ""),
        ("x < 1", "undecided", "false at x = about 1.1673"),
        ("0/(x^5 - x - 1) == 0", "undecided", ""),
    ],
)
def test_verdicts(statement, verdict, reason):
    result = verify.check(statement, "x^5 - x - 1 == 0")
    assert result.verdict == verdict
    assert reason in result.reason
