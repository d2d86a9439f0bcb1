"""Tidy terms read well, and have the value of the terms that they stand for."""

import random

import pytest

from verify.judging.narration.shorthand import Notation
from verify.kernel.settled_terms import settle
from verify.language.problem import read_problem

GIVEN = ["A matrix(n, n)", "B matrix(n, n)", "u matrix(n, 1)"]


def tidied(text, *definitions):
    problem = read_problem(f"{text} == {text}", [*GIVEN, *definitions])
    return Notation(dict(problem.definitions)).text(settle(problem.links[0].left))


@pytest.mark.parametrize(
    ("text", "tidy"),
    [
        ("(j - 1)*(-1) + (j*2 + (j + 1)*(-1))", "1 - j + 2*j - (j + 1)"),
        ("1*I(n) + A*(-B*A^T)", "I - A*B*A^T"),
        ("x*x*3", "3*x^2"),
        ("1*((1 - c)/1)*(x + 0)", "(1 - c)*x"),
        ("x - (-y)/z", "x + y/z"),
        ("x - (y - z)", "x - (y - z)"),
        ("pi/(2*n + 1)/2", "pi/(2*(2*n + 1))"),
        ("B*(A*2)*B", "2*B*A*B"),
        ("u*(u^T*u)", "u*(u^T*u)"),
        ("(A^T)^T", "A"),
        ("t*(1/(t + 1))", "t/(t + 1)"),
        ("u^T*(c*u)", "c*u^T*u"),
        ("0*I(n) + A*B", "A*B"),
        ("u[k] + A[k, 1]", "u[k] + A[k, 1]"),
        ("trace(I(n)) + x^1", "trace(I(n)) + x"),
        ("[[1, zeros(1, n)], [zeros(n, 1), A]]", "[[1, 0], [0, A]]"),
        ("[[zeros(1, n)], [I(n)]]", "[[zeros(1, n)], [I(n)]]"),
    ],
)
def test_tidying(text, tidy):
    assert tidied(text) == tidy


def test_the_claims_own_abbreviations():
    definitions = ("e := ones(n, 1)", "J := e*e^T", "Q := (1 - c)*I + c*J")
    assert tidied("tril((1 - c)*I(n) + c*(ones(n, 1)*ones(n, 1)^T))*J", *definitions) == "tril(Q)*J"
    assert tidied("(1 - c)*I(n) + 1*(c*J)", *definitions) == "Q"


def test_an_abbreviation_is_not_captured_by_an_index():
    assert tidied("(k + 1)*sum(k + 1, k, 1, n)", "s := k + 1") == "s*sum(k + 1, k, 1, n)"


def random_number(rng, depth):
    if not depth:
        return rng.choice(["x", "y", "0", "1", "2", "(-1)", "0.5", "(u^T*u)"])
    a, b = random_number(rng, depth - 1), random_number(rng, rng.randrange(depth))
    return rng.choice(
        [
            f"({a} + {b})",
            f"({a} - {b})",
            f"({a}*{b})",
            f"(-{a})",
            f"({a}/2)",
            f"({a}^1)",
            f"({a}^2)",
            f"({a}*(1/3))",
            f"({a}/(-2))",
        ]
    )


def random_matrix(rng, depth):
    if not depth:
        return rng.choice(["A", "B", "I(n)", "zeros(n, n)", "(u*u^T)"])
    a, b = random_matrix(rng, depth - 1), random_matrix(rng, rng.randrange(depth))
    x = random_number(rng, 1)
    shapes = [f"({a} + {b})", f"({a} - {b})", f"({a}*{b})", f"(-{a})", f"({a}^T)", f"({x}*{a})", f"({a}*{x})"]
    return rng.choice(shapes)


@pytest.mark.parametrize("make", [random_number, random_matrix])
def test_tidying_keeps_the_value(make, witnesses):
    rng = random.Random(7)
    for _ in range(40):
        text = make(rng, 4)
        assert witnesses.holes(f"{tidied(text)} == {text}", GIVEN) == [], text
