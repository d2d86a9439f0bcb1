"""Givens that ask for an eigenvector whose eigenvalue is irrational."""

import pytest
from flint import arb_mat

from verify import check
from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.numeric.givens.enclosures import eigenvector_points
from verify.numeric.process_state import precision

FIBONACCI = ["A := [[1, 1], [1, 0]]", "x matrix(2, 1)"]


def points(*given):
    return list(eigenvector_points(read_problem("x^T*x >= 0", given)))


@pytest.mark.parametrize(
    ("given", "ratio"),
    [
        ("A*x == rho(A)*x", 1.6180339887),
        ("lambda_max(A)*x == A*x", 1.6180339887),
        ("A*x == x*lambda_min(A)", -0.6180339887),
    ],
)
def test_the_vector_belongs_to_the_eigenvalue(given, ratio):
    x = points(*FIBONACCI, given)[0]["x"]
    assert float(x[0, 0] / x[1, 0]) == pytest.approx(ratio)


def test_every_row_of_the_equation_holds():
    found = points("A matrix(n, n)", "x matrix(n, 1)", "A*x == rho(A)*x")
    assert any(point["n"] > 2 for point in found)
    with precision(256):
        for point in found:
            matrix, x = arb_mat(point["A"]), point["x"]
            image = matrix * x
            value = (x.transpose() * image)[0, 0] / (x.transpose() * x)[0, 0]
            assert all(abs(entry) < 1e-30 for entry in (image - x * value).entries())


@pytest.mark.parametrize(
    "given",
    [
        ["A := [[-1, 1], [1, 0]]", "x matrix(2, 1)", "A*x == rho(A)*x"],  # only -rho is an eigenvalue
        ["A := [[1, -1], [1, 1]]", "x matrix(2, 1)", "A*x == rho(A)*x"],  # none is real
        ["A := [[1, -1], [1, 1]]", "x matrix(2, 1)", "A*x == lambda_max(A)*x"],
        [*FIBONACCI, "A*x == rho(A)*x", "x[1]*x[2] < 0"],
        [*FIBONACCI, "A*x == rho(2*A)*x"],
        ["x matrix(2, 1)", "A := I + x*x^T", "A*x == rho(A)*x"],
    ],
)
def test_no_point_is_made_up(given):
    assert points(*given) == []


def test_a_claim_that_holds_only_at_zero_is_not_checked():
    result = check("x[1]^2 <= 2*x[2]^2", given=[*FIBONACCI, "A*x == rho(A)*x"])
    assert result.verdict == "undecided"
    assert "false at" in result.reason


def test_the_tightest_margin_is_not_that_of_the_zero_vector():
    found = attack(read_problem("x[1]^2 >= 2*x[2]^2", [*FIBONACCI, "A*x == rho(A)*x"]), thorough=False)
    assert found.tightest_margin.startswith("0.236 (relative) at x = about [[1.61803]")
