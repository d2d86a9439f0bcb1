"""Equations that can be solved for no single name may still have a rational solution."""

from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.numeric.newton_leads import newton_leads

LOGARITHMS = ("log(x)/log(8) + log(y^2)/log(4) == 5", "log(y)/log(8) + log(x^2)/log(4) == 7")


def test_the_solution_is_offered():
    assert {"x": 64, "y": 8} in newton_leads(read_problem("x*y == 512", LOGARITHMS))


def test_a_false_claim_is_refuted_there():
    assert attack(read_problem("x*y == 256", LOGARITHMS), thorough=False).counterexample


def test_too_few_equations_give_no_lead():
    assert not list(newton_leads(read_problem("x*y == 512", LOGARITHMS[:1])))
