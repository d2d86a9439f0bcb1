"""The two symmetrizations and the two lower-bound constants, confirmed by mpmath alone at 50 digits."""

from fractions import Fraction

import pytest

from verify.judging.runner import problem_of
from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.numeric.grid import grid_axes, sweep
from verify.scripts.loading import load

WEIGHTS = ["1e-6", "0.1", "0.5", "0.99", "1-1e-6", "1-1e-12"]


@pytest.fixture(scope="module")
def audit():
    return load()


def confirmed(claim, over, *more):
    rows = list(sweep(read_problem(claim.statement, (*claim.given, *more)), over, arithmetic="mpmath"))
    return {(row.holds, row.arithmetic) for row in rows} == {(True, "mpmath")}


@pytest.mark.parametrize(
    ("id", "weights"),
    [
        ("sgs-symmetrization-worst-case", WEIGHTS),
        ("gbs-symmetrization-worst-case", WEIGHTS),
        ("gbs-constant", WEIGHTS),
        ("sgs-constant", WEIGHTS[2:]),
        ("sgs-rate", WEIGHTS[:2]),
    ],
)
def test_across_n_and_c(audit, id, weights):
    assert confirmed(audit.claim(id), {"n": ["2", "3", "7"], "c": weights})


@pytest.mark.parametrize(
    ("id", "least_c"),
    [
        ("sgs-symmetrization-worst-case", 0),
        ("gbs-symmetrization-worst-case", 0),
        ("gbs-constant", 0),
        ("sgs-constant", 0.5),
    ],
)
def test_the_grids_of_every_run(audit, id, least_c):
    claim = audit.claim(id)
    problem = problem_of(claim)
    rows = list(sweep(problem, grid_axes(problem, claim.grid), arithmetic="mpmath"))
    sizes, weights = ([Fraction(row.point[name]) for row in rows] for name in "nc")
    assert {(row.holds, row.arithmetic) for row in rows} == {(True, "mpmath")}
    assert len(rows) >= 20
    assert max(sizes) >= 20
    assert (min(weights), max(weights)) == pytest.approx((least_c, 1), abs=1e-5)


@pytest.mark.parametrize(
    ("id", "size"), [("sgs-symmetrization", "n"), ("gbs-symmetrization", "m"), ("same-spectrum", "m")]
)
def test_on_random_positive_definite_matrices(audit, id, size):
    assert confirmed(audit.claim(id), {size: ["1", "2", "3", "5"]}, "Q positive definite")


@pytest.mark.parametrize("id", ["sgs-lower-bound", "gbs-lower-bound"])
def test_the_theorems_are_checked_at_real_eigenvectors(audit, id):
    claim = audit.claim(id)
    found = attack(problem_of(claim), thorough=False)
    assert found.ranges["x"].endswith("2×1 to 12×1")
    assert not found.tightest_margin.startswith("0 ")
    # At n = 2 the eigenvectors are rational; beyond it, only an enclosed one can expose a false bound.
    spoiled = read_problem(claim.statement.replace(">=", "<="), [*claim.given, "n >= 4"])
    assert attack(spoiled, thorough=False).false_near


def test_the_repaired_upper_bound_across_sizes_and_epochs(audit):
    assert confirmed(audit.claim("gbs-upper-bound-repaired"), {"m": ["1", "2", "3"], "k": ["1", "2", "5"]})
