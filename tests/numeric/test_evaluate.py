from random import Random

import pytest
from flint import arb, ctx, fmpq, fmpq_mat

from verify.language.problem import read_problem
from verify.numeric.arithmetic import Undefined, Unsure
from verify.numeric.balls import Balls
from verify.numeric.closed_forms import ClosedForms
from verify.numeric.evaluate import Budget, Evaluation
from verify.numeric.facts import Truth, examine
from verify.numeric.multiprecision import Multiprecision

FUNCTIONS = ["sqrt", "abs", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"]


def truth(statement):
    return examine(read_problem(statement).links, {}, Budget(10**7))[0].truth


@pytest.mark.parametrize(
    "statement",
    [
        "0^0 == 1",
        "0^(1/2) == 0",
        "(-2)^3 == -8",
        "(-2)^(sqrt(2)^2) == 4",
        "(8/27)^(-2/3) == 9/4",
        "binomial(2, 3) == 0",
        "binomial(5, -1) == 0",
        "binomial(-2, 3) == -4",
        "binomial(1/2, 2) == -1/8",
        "factorial(5) == 120",
        "sum(k, k, 3, 2) == 0",
        "prod(k, k, 3, 2) == 1",
        "sum(k + sum(k, k, 1, 3), k, 1, 2) == 15",
        "floor(log(10^15 - 1)/log(10)) == 14",
        "ceil(log(8)/log(2)) == 3",
        "sqrt(2)*sqrt(3) == sqrt(6)",
        "1/(1 + sqrt(2)) == sqrt(2) - 1",
        "exp(2*log(3)) == 9",
        "sin(7*pi/6) == -1/2",
        "4*atan(1) == pi",
        "rho([[0, -2], [2, 0]]) == 2",
        "lambda_min([[2, 1], [1, 2]]) == 1",
        "norm([[1, 1], [1, -1]]) == sqrt(2)",
        "[[1, 1], [0, 1]]^-3 == [[1, -3], [0, 1]]",
        "[[1, 2], [3, 4]] != [[1, 2], [3, 5]]",
        "eig([[1, 5], [0, 2]]) == eig([[2, 0], [7, 1]])",
        "[[1, 1], [1, 1]] positive semidefinite",
    ],
)
def test_exactly_true(statement):
    assert truth(statement) is Truth.TRUE


@pytest.mark.parametrize(
    "statement",
    [
        "3^(-600) == 3^(-601)",
        "exp(10^-90) == 1",
        "sqrt(2)^2 < 2",
        "eig(I(2)) == eig(I(3))",
        "[[1, 1], [1, 1]] positive definite",
        "[[0, 0], [0, -1]] positive semidefinite",
        "[[2, 1], [0, 2]] positive definite",
        "[[1, pi], [pi, 1]] positive semidefinite",
        "[[0, -1], [1, 0]] has real eigenvalues",
    ],
)
def test_certainly_false(statement):
    assert truth(statement) is Truth.FALSE


@pytest.mark.parametrize(
    "term",
    [
        "0^-1",
        "(-8)^(1/3)",
        "0*(1/0)",
        "1/sin(pi)",
        "tan(pi/2)",
        "log(0)",
        "asin(2)",
        "factorial(-1)",
        "binomial(3, 1/2)",
        "sum(k, k, 1, 5/2)",
        "I(2)[3, 1]",
        "det(ones(2, 2)^-1)",
        "lambda_max([[0, -1], [1, 0]])",
    ],
)
def test_undefined(term):
    assert truth(f"{term} == 1") is Truth.UNDEFINED


def random_number(random, depth):
    if depth == 0:
        return random.choice(["x", "y", "2", "3", "(1/2)", "pi", "(pi/3)", "sqrt(2)", "(-1)"])
    a, b = (random_number(random, random.randrange(depth)) for _ in range(2))
    forms = [f"({a} {op} {b})" for op in "++-**/"] + [f"({a})^({b})", f"({a})^2", f"max({a}, {b})"]
    return random.choice(forms + [f"{random.choice(FUNCTIONS)}({a})"] * 4 + [f"sum({a}/k, k, 1, 3)"])


def random_measure(random):
    a, b = (random.choice(["A", "A^T", "A^-1", "tril(A)", "(x*I + A)", "sqrt(2)*A", "A^2"]) for _ in range(2))
    forms = [f"{name}({a}*{b})" for name in ("trace", "det", "norm", "frobenius", "rho")]
    return random.choice([*forms, f"lambda_min({a} + ({a})^T)", f"({a} - {b})[2, 1]"])


@pytest.mark.parametrize("seed", range(10))
def test_exact_ball_and_mpmath_evaluation_agree(seed):
    random, compared = Random(seed), 0
    for number in range(60):
        text = random_number(random, 3) if number % 6 else random_measure(random)
        term = read_problem(f"{text} == 0", ["A matrix(3, 3)"]).links[0].left
        point = {name: fmpq(random.randint(-9, 20), random.randint(1, 7)) for name in "xy"}
        point["A"] = fmpq_mat(3, 3, [fmpq(random.randint(-30, 30), 7) for _ in range(9)])
        exact, balls, floating = ClosedForms(400), Balls(400, exact_bits=2, exact_size=0), Multiprecision(400)
        with ctx.workprec(400):
            try:
                enclosure = balls.lift(Evaluation(balls, point, Budget(10**6)).value(term))
            except Undefined:
                with pytest.raises(Undefined):
                    Evaluation(exact, point, Budget(10**6)).value(term)
                continue
            except Unsure:
                continue
            assert exact.lift(Evaluation(exact, point, Budget(10**6)).value(term)).overlaps(enclosure), text
            value = floating.ball(Evaluation(floating, point, Budget(10**6)).value(term))
            assert abs(value - enclosure) < (1 + abs(enclosure)) * arb(10) ** -50, text
            compared += 1
    assert compared > 30


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("norm(matrix(40, 40, i, j, min(i, j)))", "1/(4*sin(pi/162)^2)"),
        ("lambda_min(I(30) + ones(30, 30)/3)", "1"),
        ("lambda_max(I(30) + ones(30, 30)/10^25)", "1 + 30/10^25"),
        ("rho(sqrt(2)*(I(20) - ones(20, 20)))", "19*sqrt(2)"),
        ("norm(zeros(20, 20))", "0"),
    ],
)
def test_large_spectra_are_enclosed_tightly(left, right):
    assert truth(f"{left} == {right}") in (Truth.TRUE, Truth.CLOSE)
    assert truth(f"{left} == {right} + 10^-45") is Truth.FALSE
