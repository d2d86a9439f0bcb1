"""Derivatives at a point: their values, and where there certainly is none."""

import pytest
from flint import fmpq, fmpq_mat

from verify.language.fact_terms import sides
from verify.language.problem import read_problem
from verify.numeric.evaluate import Budget
from verify.numeric.facts import Truth, examine
from verify.numeric.multiprecision import second_opinion

GIVEN = ["X matrix(2, 2)", "v matrix(2, 1)"]
POINT = {"x": fmpq(0), "y": fmpq(1, 3), "X": fmpq_mat([[1, 2], [2, 4]]), "v": fmpq_mat([[0], [0]])}


def outcome(statement):
    return examine(read_problem(statement, GIVEN).links, POINT, Budget(10**6))[0]


@pytest.mark.parametrize(
    "statement",
    [
        "diff(tan(x), x, 7) == 272",
        "diff(asin(x) + acos(x)/2 + atan(x) + tanh(x) + sinh(x)*cosh(x), x, 3) == 1/2",
        "diff(y^y, y) == y^y*(1 + log(y))",
        "diff(diff(exp(x*y), x), y) == 1",
        "diff(x*abs(x), x) == 0",
        "diff(abs(x)^(3/2), x) == 0",
        "diff(max(x, 0) + min(x, 0), x) == 1",
        "diff(sqrt(x^4), x, 2) == 2",
        "diff(floor(y) + x^0, y) == 0",
        "diff((I + x*X)^-1, x, 2) == 2*X^2",
        "diff(y*limit(1 + 1/k, k, oo), y) == 1",
        "diff(integral(t^2, t, y, 2*y), y, 2) == 14*y",
        "gradient(det(X), X) == [[4, -2], [-2, 1]]",
        "gradient(norm(v)^2, v) == 0",
        "gradient(v[1]*gradient(v^T*X*v, v)[2], v) == 0",
    ],
)
def test_value(statement):
    assert outcome(statement).holds


@pytest.mark.parametrize(
    "term",
    [
        "diff(abs(x), x)",
        "diff(sqrt(x^2), x)",
        "diff(x^(3/2), x)",
        "diff(0*sqrt(x), x)",
        "diff(x/x, x)",
        "diff(0^x, x)",
        "diff(floor(x), x)",
        "diff(x*abs(x), x, 2)",
        "diff(diff(x*abs(x), x), x)",
        "diff(diff(y + sqrt(x), y), x)",
        "diff(asin(1 + x), x)",
        "gradient(norm(v), v)[1]",
        "gradient(abs(det(X)), X)[1, 1]",
    ],
)
def test_there_is_none(term):
    assert outcome(f"{term} == 0").truth is Truth.UNDEFINED


@pytest.mark.parametrize(
    "term", ["diff(sqrt(abs(x)), x)", "gradient(min(abs(v[1]), abs(v[2])), v)[1]", "diff(rho(y*X), y)"]
)
def test_no_value_is_made_up(term):
    assert outcome(f"{term} == 0").truth in (Truth.UNSURE, Truth.UNREACHED)


def test_a_matrix_of_one_entry():
    links = read_problem("gradient(u^T*u, u) == 2*u", ["u matrix(1, 1)"]).links
    assert examine(links, {"u": fmpq_mat([[3]])}, Budget(10**6))[0].truth is Truth.TRUE


def test_mpmath_agrees():
    statement = "gradient(log(det(I + y*X)), X) == y*(I + y*X)^-T"
    terms = sides(read_problem(statement, GIVEN).links[0])
    assert second_opinion(terms, outcome(statement).sides, POINT, 30, 10**6)
