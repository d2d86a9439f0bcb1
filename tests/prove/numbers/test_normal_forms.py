"""Random terms: whatever the provers say of their value, sign or derivative must hold at exact points."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest
from flint import ctx

from verify.kernel.derivatives import derivative
from verify.language.problem import read_problem
from verify.language.tree import PI, Name, Property, Relation, apply, number
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context, Search
from verify.prove.fast.numbers.normal.intervals import Enclosures, ball
from verify.prove.fast.search import METHODS

SMOOTH = ["sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "neg"]
ROUGH = ["abs", "floor", "ceil", "factorial", "sqrt", "log"]
LEAVES = [*map(Name, "xxxyyn"), PI, *map(number, (0, 1, 2, -1, 3, Fraction(1, 2), Fraction(2, 3)))]
GIVENS = [
    "x > 0",
    "x >= 0",
    "x < 0",
    "y >= 0",
    "y <= x",
    "n >= 0",
    "n < 0",
    "x*y == 1",
    "x + y == 1",
    "y^2 <= 1",
]
VALUES = [-2, -1, 0, Fraction(1, 2), 1, 2]
POINTS = [{"x": x, "y": y, "n": n} for x, y, n in product(VALUES, VALUES, (-1, 0, 2))]


def random_term(random, depth, functions, operators="++-**/^^"):
    if not depth or random.random() < 0.1:
        return random.choice(LEAVES)
    if random.random() < 0.35:
        return apply(random.choice(functions), random_term(random, depth - 1, functions, operators))
    return apply(
        random.choice(operators), *(random_term(random, depth - 1, functions, operators) for _ in "ab")
    )


def at(point):
    return Enclosures({name: ball(value) for name, value in point.items()})


@pytest.mark.parametrize("seed", range(50))
def test_normal_form_and_sign_hold_at_exact_points(seed):
    random = Random(seed)
    term = random_term(random, 3, SMOOTH + ROUGH, [*"++-**/^^", "min", "max"])
    givens = read_problem("x + y == 0", random.sample(GIVENS, random.randrange(3))).assumptions
    search = Search(METHODS, 10**6, str, set(), Tier.QUICK)
    context = Context(search, [Property(Name("n"), "integer"), *givens], [term])
    try:
        simple, signs = context.simplify(term), context.sign(term)
    except GiveUp:
        return
    claims = [Relation(op, term, random.choice(LEAVES)) for op in ("<", ">=", "!=")]
    proved = [claim for claim in claims if context.prove(claim)]
    with ctx.workprec(100):
        for point in map(at, POINTS):
            if all(point.truth(given) for given in givens) and (value := point(term)).is_finite():
                assert point.truth(Relation("==", term, simple)) is not False
                assert (1 in signs or not value > 0) and (-1 in signs or not value < 0)
                assert 0 in signs or not value.is_zero()
                assert all(point.truth(claim) is not False for claim in proved)


@pytest.mark.parametrize("seed", range(60))
def test_derivative_matches_a_difference_quotient(seed):
    term, step = random_term(Random(seed), 3, SMOOTH), Fraction(1, 10**20)
    slope = derivative(term, "x")
    with ctx.workprec(300):
        for x in (Fraction(-3, 7), Fraction(2, 7), Fraction(9, 7)):
            before, here, after = (at({"x": x + k * step, "y": Fraction(3, 5), "n": 2}) for k in (-1, 0, 1))
            error = (after(term) - before(term)) / ball(2 * step) - here(slope)
            assert not abs(error) > (1 + abs(here(slope))) / 10**15


@pytest.mark.parametrize("op", ["abs", "floor", "factorial"])
def test_no_derivative_of_what_is_not_smooth(op):
    assert derivative(apply(op, Name("x")), "x") is None
    assert derivative(apply(op, Name("y")), "x") == number(0)
