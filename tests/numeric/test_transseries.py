"""The limits of random terms, against their values far out."""

import re
from random import Random

import pytest
from flint import arb, fmpq

from verify.language.problem import read_problem
from verify.numeric.arithmetic import Undefined, Unsure
from verify.numeric.balls import Balls
from verify.numeric.closed_forms import ClosedForms
from verify.numeric.evaluate import Budget, Evaluation
from verify.numeric.limits.exact_limits import LeavesDomain, exact_limits
from verify.numeric.process_state import precision

LEAVES = ["n", "1/n", "(n + 1)", "(1 + 2/n)", "(1/2 - 1/n)", "2", "1/3", "sqrt(n)", "2^(-n)", "sqrt(2)"]
FUNCTIONS = ["exp", "log", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "tanh", "abs", "factorial"]
BITS = 4096


def random_term(random, depth):
    if not depth:
        return random.choice(LEAVES)
    first, second = random_term(random, depth - 1), random_term(random, random.randrange(depth))
    if random.random() < 0.45:
        return f"{random.choice(FUNCTIONS)}({first})"
    return f"(({first}){random.choice('+-*/^')}({second}))"


def term_of(text):
    return read_problem(f"{text} == 0", ["n real"]).links[0].left


def far_out(term, exponent):
    balls = Balls(BITS, exact_bits=64)
    with precision(BITS):
        return balls.lift(Evaluation(balls, {"n": fmpq(2) ** exponent}, Budget(10**6)).value(term))


def approaches(term, value):
    near, far = far_out(term, 60), far_out(term, 600)
    if isinstance(value, float):
        sign = 1 if value > 0 else -1
        return not (sign * far <= sign * near or sign * far < 0)
    goal = ClosedForms().lift(value)
    return not abs(far - goal) > abs(near - goal) * 0.95 + arb(10) ** -100


@pytest.mark.parametrize("seed", range(2, 5))
def test_the_terms_approach_the_limit_that_is_found(seed):
    random, compared = Random(seed), 0
    for _ in range(20):
        inner = random_term(random, random.randint(1, 3))
        # A difference brings the later coefficients to the front.
        shifted = re.sub(r"\bn\b", "(n + 1)", inner)
        for text in (inner, f"n*({shifted} - {inner})", f"n^3*({shifted} - {inner})"):
            with precision(1024):
                try:
                    at = Evaluation(ClosedForms(), {}, Budget(10**6))
                    for value in exact_limits(at, term_of(text), "n", by_residues=False):
                        assert approaches(term_of(text), value), text
                        compared += 1
                except (LeavesDomain, Undefined, Unsure):
                    continue
    assert compared > 20
