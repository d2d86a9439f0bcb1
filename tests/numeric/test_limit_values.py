"""Limits and series: the right value is confirmed, a wrong one refuted, and a missing one left alone."""

import pytest

from verify.language.problem import read_problem
from verify.numeric.attack import attack


def attacked(statement):
    return attack(read_problem(statement, ["m integer"]), thorough=False)


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("sum(1/k^2, k, 1, oo)", "pi^2/6"),
        ("sum(1/(k*(2*k + 1)), k, 1, oo)", "2 - 2*log(2)"),
        ("sum((-1)^k/(2*k + 1), k, 0, oo)", "pi/4"),
        ("sum((-1)^(k + 1)/k^2, k, 1, oo)", "pi^2/12"),
        ("sum((k - 10)^2/2^k, k, 1, oo)", "66"),
        ("sum((-3)^k/factorial(k), k, 0, oo)", "exp(-3)"),
        ("sum((-99/100)^k, k, 0, oo)", "100/199"),
        ("sum(1/binomial(2*k, k), k, 0, oo)", "4/3 + 2*pi*sqrt(3)/27"),
        ("sum(1/sqrt(k) - 1/sqrt(k + 1), k, 1, oo)", "1"),
        ("sum(2^k/((2^k + 1)*(2^(k + 1) + 1)), k, 0, oo)", "1/2"),
        ("sum(cos(k)/3^k, k, 0, oo)", "(9 - 3*cos(1))/(10 - 6*cos(1))"),
        ("sum(floor(k/2)/2^k, k, 0, oo)", "2/3"),
        ("prod(1 - 1/k^2, k, 2, oo)", "1/2"),
        ("limit(sum((-1)^k/factorial(k), k, 0, n), n, oo)", "exp(-1)"),
        ("limit(n*((1 + 2/n)^n - exp(2)), n, oo)", "-2*exp(2)"),
        ("limit(binomial(2*n, n)*sqrt(n)/4^n, n, oo)", "1/sqrt(pi)"),
        ("limit((m - 3*floor(m/3))/m, m, oo)", "0"),
        ("limit(1 + (-1)^m/m, m, oo)", "1"),
        ("limit(sin(n)/n, n, oo)", "0"),
        ("limit((1 - cos(x))/x^2, x, 0)", "1/2"),
        ("limit(atan(x), x, -oo)", "-pi/2"),
        ("limit(sum(k^2, k, 1, n)/n^3, n, oo)", "1/3"),
        ("limit(sum(1/k, k, 1, n)/log(n), n, oo)", "1"),
        ("limit(sum(1/sqrt(k), k, 1, n)/sqrt(n), n, oo)", "2"),
        ("limit(sum(1/(n + k), k, 1, n), n, oo)", "log(2)"),
        ("limit(sum(2/(2*k + 2), k, 0, n) - log(n), n, oo)", "sum(1/k - log(1 + 1/k), k, 1, oo)"),
        ("limit(n*(sqrt(n^2 + 1) - n), n, oo)", "1/2"),
        ("limit(factorial(n)^(1/n)/n, n, oo)", "exp(-1)"),
        ("limit(n*(factorial(n)*exp(n)/(n^n*sqrt(2*pi*n)) - 1), n, oo)", "1/12"),
        ("limit(n^2*(sum(1/k, k, n + 1, 2*n) - log(2) + 1/(4*n)), n, oo)", "1/16"),
        ("limit((factorial(x)*factorial(-x) - 1)/x^2, x, 0)", "pi^2/6"),
        ("limit((2^n + 3^n)^(1/n), n, oo)", "3"),
        ("limit((1 + sqrt(2))^(m + 1)/((1 + sqrt(2))^m - (1 - sqrt(2))^m), m, oo)", "1 + sqrt(2)"),
        ("limit((sinh(x) - sinh(1))/(x - 1), x, 1)", "cosh(1)"),
        ("limit(sum(k, k, 1, n^2)/n^4, n, oo)", "1/2"),
        ("limit(n^100/1.01^n, n, oo)", "0"),
        ("limit(n*log(n)^2*(1/log(n + 1) - 1/log(n)), n, oo)", "-1"),
        ("limit((1 - 1/log(n))^n, n, oo)", "0"),
        ("limit((asin(x) - atan(x))/x^3, x, 0)", "1/2"),
        ("limit((atan(x) - atan(2))/(x - 2), x, 2)", "1/5"),
        ("limit(acos(1 - 1/n)*sqrt(n), n, oo)", "sqrt(2)"),
        ("limit(tan(x)*(x - pi/2), x, pi/2)", "-1"),
        ("limit((x^x - x)/(1 - x + log(x)), x, 1)", "-2"),
        ("limit(sum(n, n, 1, n)/n^2, n, oo)", "1/2"),
        ("limit(sum(sum(j, j, 1, n), i, 1, n)/n^3, n, oo)", "1/2"),
        ("sum(exp(-900)*900^k/k!, k, 0, oo)", "1"),
        ("sum(exp(-(k - 200)^2), k, 0, oo)", "sum(exp(-k^2), k, -60, 60)"),
        ("sum(2^(-k^2), k, 0, oo)", "sum(2^(-k^2), k, 0, 70)"),
        ("limit(log(log(n))/log(n)^(1/100), n, oo)", "0"),
    ],
)
def test_known_values(term, value):
    right = attacked(f"{term} == {value}")
    assert (right.counterexample, right.points) == (None, 1)
    assert attacked(f"{term} == {value} + 10^-30").counterexample is not None


@pytest.mark.parametrize(
    ("series", "value"),
    [
        ("sum(sin(k)/k, k, 1, oo)", "(pi - 1)/2"),
        ("sum(cos(k/10)/k, k, 1, oo)", "-log(2*sin(1/20))"),
        ("sum(1/(k*log(k)^2), k, 2, oo)", "2.10974280123689"),
        ("sum(ceil(k/2)/k^3, k, 1, oo)", "pi^2/12 + 7*sum(1/k^3, k, 1, oo)/16"),
    ],
)
def test_a_rough_bound_on_the_tail_holds_the_value(series, value):
    assert attacked(f"{series} == {value}").counterexample is None
    assert attacked(f"{series} == {value} + 1/4").counterexample is not None


@pytest.mark.parametrize(
    "statement",
    [
        "sum(3^k, k, 0, oo) == -1/2",
        "sum(cos(2*pi*k)/k, k, 1, oo) == -9",
        "sum(sin(k), k, 1, oo) == 99",
        "sum(sin(k)*sin(k)/k, k, 1, oo) == -9",
        "sum(floor(k/2)/k^2, k, 1, oo) == -9",
        "sum(floor(1/(k - 5000))/2^k, k, 1, oo) == 9",
        "sum(1/(sqrt(k)*log(k)^2), k, 2, oo) == -9",
        "sum(1/k, k, 1, oo) <= 1",
        "sum(1/(k*log(k)), k, 2, oo) < 100",
        "sum((-1)^k, k, 0, oo) == 7",
        "sum(1/((k - 6)*(k - 7)), k, 1, oo) == 5",
        "sum(1/(k - 5000)^2, k, 1, oo) == 5",
        "sum(1/((k - 5000)*2^k), k, 1, oo) == 5",
        "limit((-1)^m, m, oo) == 1",
        "limit(sin(n), n, oo) == 2",
        "limit(abs(x)/x, x, 0) == 1",
        "limit(sin(pi/x), x, 0) == 1",
        "limit(sum(1/(k - 5000), k, 1, n)/log(n), n, oo) == 7",
        "1 + limit(n, n, oo) == 0",
    ],
)
def test_what_has_no_value_is_neither_refuted_nor_confirmed(statement):
    result = attacked(statement)
    assert (result.counterexample, result.points) == (None, 0)


@pytest.mark.parametrize(
    "limit",
    ["x*log(x), x, 0", "sqrt(-x), x, 0", "x^x, x, 0", "sin(pi*x), x, oo", "x - floor(x), x, oo"],
)
@pytest.mark.parametrize("value", [0, 1])
def test_a_limit_that_certainly_does_not_exist_is_undefined(limit, value):
    result = attacked(f"limit({limit}) == {value}")
    assert (result.counterexample, result.points, result.undefined_at) == (None, 0, {})
    assert "limit" in result.undefined_because


def test_a_term_that_is_only_a_sequence_has_its_limit_along_the_integers():
    assert "along the integers" in attacked("limit((-1)^n/n, n, oo) == 1").counterexample.certificate


def test_a_vanishing_residual_is_short():
    assert attacked("limit(n/2^n, n, oo) == 0").worst_residual == "below 1e-9999"


def test_infinite_limits():
    assert attacked("limit(log(n), n, oo) == oo").points == 1
    assert attacked("limit(sum(1/k, k, 1, n), n, oo) <= 100").counterexample.left == "oo"


def test_an_estimate_confirms_but_never_refutes():
    confirmed = attacked("limit(sum(n/(n^2 + k^2), k, 1, n), n, oo) == pi/4")
    assert confirmed.points == 1
    assert "estimates" in confirmed.arithmetic
    wrong = attacked("limit(sum(n/(n^2 + k^2), k, 1, n), n, oo) == 1")
    assert (wrong.counterexample, wrong.points) == (None, 0)


@pytest.mark.parametrize(
    "statement",
    [
        "limit(sum(sum(abs(j - 30)/j, j, 1, n), i, 1, n)/n^2, n, oo) == 1",
        "limit(sum(sum(exp(5/j), j, 1, n), i, 1, n)/n^2, n, oo) == 1",
        "limit(sum(i*sum(1/sqrt(j), j, 1, n), i, 1, n)/n^(5/2), n, oo) == 1",
        "limit(sum(sum(1/sqrt(j), j, 1, i), i, 1, n)/n^(3/2), n, oo) == 4/3",
    ],
)
def test_a_sum_inside_a_sum_is_no_constant(statement):
    assert attacked(statement).counterexample is None


@pytest.mark.parametrize("zero", ["atan(1/2) + atan(1/3) - pi/4", "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)"])
@pytest.mark.parametrize(
    ("term", "value"),
    [("(z*n + 1)/(z*n + 2)", "1/2"), ("n^z", "1"), ("(1 + z)^n", "1"), ("atan(n*(1 + z) - n)", "0")],
)
def test_a_coefficient_that_may_be_zero_decides_no_limit(zero, term, value):
    problem = read_problem(f"limit({term} + 100/log(n), n, oo) == {value}", [f"z := {zero}"])
    result = attack(problem, thorough=True)
    assert (result.counterexample, result.undefined_at) == (None, None)


def test_a_small_coefficient_that_is_not_zero_decides_it():
    term = "(z*n + 1)/(z*n + 2)".replace("z", "(atan(1/2) + atan(1/3) - pi/4 + 10^-40)")
    assert attacked(f"limit({term}, n, oo) == 1/2").counterexample.left.startswith("1")
