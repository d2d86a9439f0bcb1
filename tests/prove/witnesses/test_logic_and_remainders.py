"""Connectives, remainders and given equations: from the search for witnesses to the verdict."""

import pytest

import verify
from verify.errors import InputError

INTEGERS = ["a, b, n integer"]
NATURAL = ["n integer", "n >= 0"]


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("x*y == 0 => x == 0 or y == 0", []),
        ("x == 0 or x/x == 1", []),
        ("x^2 - 5*x + 6 == 0 <=> x == 2 or x == 3", []),
        ("y > 1", ["x > 0 => y > 1", "x == 1 or x == 2"]),
        ("x > 0", ["y == 1 and x == 1 or y == log(x)"]),
        ("A invertible or det(A) == 0", ["A matrix(n, n)"]),
        ("k^2 > 4 => k >= 3 for all k >= 0", []),
        ("mod(n^2, 4) == 0 or mod(n^2, 4) == 1", INTEGERS),
        ("mod(n^5 - n, 30) == 0", INTEGERS),
        ("mod(a*b, 7) == 1", [*INTEGERS, "mod(a, 7) == 3", "mod(b, 7) == 5"]),
        ("mod(a^2, n) == mod(b^2, n)", [*INTEGERS, "n > 0", "mod(a, n) == mod(b, n)"]),
        ("mod(4^n + 15*n - 1, 9) == 0", NATURAL),
        ("a^2 + b^2 != 4*n + 3", INTEGERS),
        ("n == 7", [*NATURAL, "n < 11", "mod(3*n, 11) == 10"]),
        ("mod(n, 2) == 1 => (-1)^n == -1", INTEGERS),
        ("floor(x) + floor(x + 1/2) == floor(2*x)", []),
        ("x >= 0", ["abs(x) + abs(x + 1) == 2*x + 1"]),
        ("x != 0", ["x*y == 1"]),
        ("x == 0", ["max(x, -x) <= 0"]),
        ("x == 2", ["3^(2*x - 1) == 27"]),
    ],
)
def test_a_true_claim_has_no_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("x/x == 1 or x == 0", []),
        ("x > 0 or x < 0", []),
        ("mod(n^2, 3) == 1", INTEGERS),
        ("mod(6^n, 10) == 6", NATURAL),
    ],
)
def test_a_false_or_undefined_claim_keeps_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)


@pytest.mark.parametrize(
    ("statement", "given", "point", "fix"),
    [
        ("x == 2 or x == -3", ["x^2 - 5*x + 6 == 0"], {"x": "3"}, "x == 2 or x == 3"),
        ("x^2 == 4 <=> x == 2", [], {"x": "-2"}, "x == 2 => x^2 == 4"),
        ("exp(1) ≈ 2.7180", [], {}, "exp(1) ≈ 2.7183"),
    ],
)
def test_a_false_claim_is_refuted_and_mended(statement, given, point, fix):
    result = verify.check(statement, given)
    assert (result.counterexample, result.fix.statement) == (point, fix)


def test_each_alternative_and_each_congruence_is_sampled():
    assert verify.assert_refuted("x^2 < 99", "x == 1 or x == 2 or x == 101").counterexample == {"x": "101"}
    found = verify.assert_refuted("mod(n, 7) == 4", ["n integer", "mod(n, 100) == 67"]).counterexample
    assert int(found["n"]) % 100 == 67


def test_a_tie_rounds_either_way():
    verify.assert_proved("1/8 ≈ 0.12 and 1/8 ≈ 0.13", rechecked=True)


def test_a_premise_that_nothing_meets_proves_nothing():
    assert verify.check("x^2 < 0 => x == 7").verdict == "undecided"


def test_the_naturals_are_refused_only_where_zero_matters():
    assert "n in N means n >= 0" in verify.assert_proved("n^2 >= n", "n in N").problem.defaults
    assert verify.assert_refuted("n^2 > n", r"n \in \mathbb{N}").counterexample == {"n": "1"}
    with pytest.raises(InputError, match="refuted with 0, and proved without it"):
        verify.check("n >= 1", "n ∈ ℕ")
