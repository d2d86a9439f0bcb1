"""Integrals at a point: exact, enclosed, or certainly undefined."""

import pytest

from verify.language.problem import read_problem
from verify.numeric.attack import glance
from verify.numeric.evaluate import Budget
from verify.numeric.facts import Truth, examine


def outcome(statement):
    [found] = examine(read_problem(statement, ()).links, {}, Budget(4_000_000))
    return found


@pytest.mark.parametrize(
    ("integral", "value"),
    [
        ("sin(t), t, pi, 0", "-2"),
        ("sqrt(1 - t^2), t, -1, 1", "pi/2"),
        ("acos(t), t, 0, 1", "1"),
        ("log(t)/(1 - t), t, 0, 1", "-pi^2/6"),
        ("log(sin(t)), t, 0, pi", "-pi*log(2)"),
        ("t/(exp(t) - 1), t, 0, oo", "pi^2/6"),
        ("exp(-pi*t^2), t, -oo, oo", "1"),
        ("1/cosh(t), t, -oo, 0", "pi/2"),
        ("1/sqrt(abs(t)), t, -1, 1", "4"),
        ("(t^2 - 1)/(t - 1), t, 0, 2", "4"),
        ("1/(2 + cos(t)), t, 0, 2*pi", "2*pi/sqrt(3)"),
        ("trace([[1 + t, 1], [0, 2]]^-1), t, 0, 1", "log(2) + 1/2"),
        ("sum(t^k, k, 0, 2), t, 0, 1", "11/6"),
    ],
)
def test_a_value_is_enclosed_closely_enough_to_refute_a_near_one(integral, value):
    chain = read_problem(f"{value} == integral({integral}) == {value} + 10^-30", ())
    true, near = examine(chain.links, {}, Budget(4_000_000))
    assert true.holds and true.rigorous
    assert near.truth is Truth.FALSE


@pytest.mark.parametrize(
    "statement",
    [
        "integral(t^2, t, 0, 1) == 1/3",
        "integral(max(t, 1 - t) + floor(3*t), t, 0, 1) == 7/4",
        "integral(integral(s*t, s, 0, t), t, 0, 1) == 1/8",
        "integral([[t, 1], [0, t]]^2, t, 0, 1) == [[1/3, 1], [0, 1/3]]",
    ],
)
def test_polynomial_pieces_are_exact(statement):
    assert outcome(statement).truth is Truth.TRUE


@pytest.mark.parametrize(
    ("integral", "cause"),
    [
        ("1/t, t, -1, 1", "diverges at 0"),
        ("1/(t^2 - 2), t, 0, 2", "diverges at about 1.41"),
        ("tan(t), t, 0, pi", "diverges at about 1.57"),
        ("t/(1 + t^2), t, -oo, oo", "diverges at -oo"),
        ("1/(t*log(t)), t, 2, oo", "diverges at oo"),
        ("(1 - cos(t))/t^3, t, 0, 1", "diverges at 0"),
        ("log(t), t, -1, 1", "logarithm"),
    ],
)
def test_poles_gaps_and_divergence_are_certain(integral, cause):
    found = outcome(f"integral({integral}) == 0")
    assert found.truth is Truth.UNDEFINED and cause in found.cause


def test_a_slow_tail_is_still_bounded():
    assert outcome("integral(1/(t*log(t)^2), t, 2, oo) == 1").truth is Truth.FALSE


def test_what_only_oscillates_is_left_open():
    assert outcome("integral(sin(t), t, 0, oo) == 1").truth is Truth.UNSURE


def test_a_body_that_is_not_analytic_is_enclosed_on_strips():
    assert outcome("integral(norm([[t, 0], [0, 2]]), t, 0, 1) == 3").truth is Truth.FALSE


def test_an_exceptional_parameter_is_found_and_mpmath_agrees_elsewhere():
    assert glance(read_problem("integral(cos(k*t), t, 0, pi) == 0", ["k integer"])).counterexample.point == {
        "k": "0"
    }
    assert "mpmath agrees" in glance(read_problem("integral(exp(t), t, 0, 1) == exp(1) - 1", ())).arithmetic
