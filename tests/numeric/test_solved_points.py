"""Points that meet given equations: rational ones by Newton's method, and angles by inverse functions."""

import pytest

from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.numeric.givens.newton_leads import newton_leads

LOGARITHMS = ("log(x)/log(8) + log(y^2)/log(4) == 5", "log(y)/log(8) + log(x^2)/log(4) == 7")


def test_the_solution_is_offered():
    assert {"x": 64, "y": 8} in newton_leads(read_problem("x*y == 512", LOGARITHMS))


def test_a_large_solution_is_offered_exactly():
    assert {"x": 10**7} in newton_leads(read_problem("x == 1", ["log(x) + log(x^2) == 21*log(10)"]))


def test_a_false_claim_is_refuted_there():
    assert attack(read_problem("x*y == 256", LOGARITHMS), thorough=False).counterexample


def test_too_few_equations_give_no_lead():
    assert not list(newton_leads(read_problem("x*y == 512", LOGARITHMS[:1])))


@pytest.mark.parametrize(
    ("statement", "given", "is_false"),
    [
        ("cos(2*x) == 7/25", ["tan(x) == 3/4"], False),
        ("cos(2*x) == 24/25", ["tan(x) == 3/4"], True),
        ("tan(x) == -3/4", ["sin(x) == 3/5", "pi/2 < x < pi"], False),
        ("tan(x) == 3/4", ["sin(x) == 3/5"], True),
        ("sin(pi/3 - 3*x) == (44 - 117*sqrt(3))/250", ["cos(x) == 3/5", "0 < x < pi"], True),
        ("sin(pi/3 - 3*x) == (-44 - 117*sqrt(3))/250", ["cos(x) == 3/5", "0 < x < pi"], False),
    ],
)
def test_an_angle_with_a_given_sine_is_an_exact_point(statement, given, is_false):
    found = attack(read_problem(statement, tuple(given)), thorough=False)
    assert bool(found.counterexample) == is_false
    assert is_false or found.points
