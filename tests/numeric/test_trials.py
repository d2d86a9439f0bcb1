"""What `checked` rests on: no point that disagrees is dropped, and no sum is read off its first terms alone."""

import pytest

from verify.judging.judge import Evidence, judge
from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.scripts.claims import Claim

SMALL = "A matrix(n, n); norm(A) < 1/2"
JACOBI = "limit((det(F + h*G) - det(F))/h, h, 0)", "F, G matrix(n, n); F invertible"


def by_numbers(statement, given="", *, thorough=False):
    givens = tuple(filter(None, given.split("; ")))
    problem = read_problem(statement, givens)
    return judge(Evidence(Claim("claim", statement, givens), problem, attack(problem, thorough=thorough)))


@pytest.mark.parametrize(
    ("term", "given", "right", "wrong"),
    [
        ("sum((k + 1)*A^k, k, 0, oo)", SMALL, "(I - A)^-2", "(I + A)^-2"),
        ("prod(1 + x^(2^k), k, 0, oo)", "abs(x) < 1", "1/(1 - x)", "1/(1 + x)"),
        (*JACOBI, "det(F)*trace(F^-1*G)", "trace(F^-1*G)"),
    ],
)
def test_an_estimate_that_disagrees_is_shown(term, given, right, wrong):
    assert by_numbers(f"{term} == {right}", given).verdict == "checked"
    result = by_numbers(f"{term} == {wrong}", given)
    doubt = result.attack.doubt
    assert result.verdict == "undecided"
    assert doubt.left != doubt.right
    assert f"the sides come to {doubt.left} and {doubt.right}" in result.reason


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("sum((-1)^k/100, k, 0, oo) == 0", ""),
        ("sum(cos(pi*k)/100, k, 0, oo) < 1", ""),
        ("sum(sin(k)/10^60, k, 0, oo) == 0", ""),
        ("sum(1/(10^9*k*log(k)), k, 2, oo) < 1", ""),
        ("sum(2^-k + 1/(10^70*k), k, 2, oo) < 1", ""),
        ("prod(1 + (-1)^k/1000, k, 0, oo) < 2", ""),
        ("sum(exp(-10^6)*(10^6)^k/k!, k, 0, oo) == 0", ""),
        ("sum(exp(-3000)*(3000*I(2))^k/k!, k, 0, oo) == 0", ""),
        ("sum(2^-k + exp(-(k - 10^6)^2), k, 0, oo) < 3", ""),
        ("sum(2^-k + delta(k, 50000), k, 0, oo) == 2", ""),
        ("sum(max(0, k - 1000)/k^3, k, 1, oo) == 0", ""),
        ("sum(x^(k^2), k, 0, oo) >= 1", "x >= 0"),
        ("sum(x^k, k, 0, oo) == 1/(1 - x)", "-1 <= x < 1"),
        ("x == 0", "sin(x) == x/2"),
        ("x <= 1", "x^6 - x^2 - x == 0"),
        ("limit(sin(3*pi/x), x, 0) == 0", ""),
        ("limit(cos(12*pi*x), x, oo) == 1", "x real"),
        ("limit(sin(n)/10^60, n, oo) == 0", ""),
        ("limit(sum(min(k, 1000), k, 1, n)/n^2, n, oo) == 1/2", ""),
        ("limit(sin(pi*x)*sum(1, k, 1, floor(min(3, x))), x, oo) == 0", "x real"),
    ],
)
def test_what_only_looks_true_at_first_is_not_checked(statement, given):
    assert by_numbers(statement, given, thorough=True).verdict == "undecided"


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("sum(x^(k^2), k, 0, oo) == 1/(1 - x)", "0 <= x < 1"),
        ("sum(exp(-(k - 200)^2), k, 0, oo) < 1", ""),
        ("limit(2*sum(1/k, k, 1, n), n, oo) <= 100", ""),
        ("limit(1/(1 + n/10^300), n, oo) == 1", ""),
    ],
)
def test_it_is_refuted_where_the_value_can_be_certified(statement, given):
    assert by_numbers(statement, given, thorough=True).verdict == "refuted"


def test_degenerate_points_alone_check_nothing():
    result = by_numbers("x*sum(sin(k)/k, k, 1, oo) == 1.0708*x", "x*(x - 2) == 0")
    assert (result.verdict, result.attack.only_degenerate) == ("undecided", True)
    assert by_numbers("x^2 == x", "x*(x - 1) == 0").verdict == "checked"


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("x > 0", "log(x) <= 5"),
        ("x != 0", "a := 1/x; a == a"),
        ("x >= 1", "0*sqrt(x - 1) == 0"),
        ("abs(x) < 1", "sum(x^k, k, 0, oo) > 0"),
        ("det(A) != 0", "A matrix(n, n); A^-1 symmetric"),
    ],
)
def test_a_given_allows_only_points_where_it_is_defined(statement, given):
    assert by_numbers(statement, given).verdict == "checked"


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("limit(n*x + sum(x, x, 1, 2), x, n) == n^2 + 3", ""),
        ("limit((x^2 - x1^2)/(x - x1), x, x1) == 2*x1", ""),
        ("limit(m*x/(x + c0), x, oo) == m", ""),
        ("sum(ratio/(2^k + 1), k, 1, oo) < ratio", "ratio > 0"),
        ("k*sum(1/2^k, k, 1, oo) == k", ""),
    ],
)
def test_no_name_is_captured(statement, given):
    assert by_numbers(statement, given).verdict == "checked"
    assert by_numbers(statement.replace("==", "== 1 +").replace("<", ">"), given).verdict == "refuted"


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("sum((-1)^(k + 1)*x^k/k, k, 1, oo) == log(1 + x)", "-1 < x <= 1"),
        ("sum(x^(2*k)/(2^k*k!), k, 0, oo) == exp(x^2/2)", ""),
        ("limit(log(n)/n^p, n, oo) == 0", "p > 0"),
    ],
)
def test_slow_convergence_at_the_end_of_a_range_is_no_doubt(statement, given):
    assert by_numbers(statement, given, thorough=True).verdict == "checked"
