"""Counterexamples from interpolation data: tight rates stand, and slightly better ones fall."""

import pytest
from flint import fmpq, fmpq_mat

from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.numeric.evaluate import Budget, Evaluation
from verify.numeric.facts import QUICK
from verify.numeric.members.hunting import Hunt, _by_interpolation
from verify.numeric.members.interpolants import Curvature, Datum, Interpolant, Lowest, Vector
from verify.numeric.process_state import precision

F = ["f function(n)", "xs matrix(n, 1)", "xs minimizes f"]
RUN = [*F, "x sequence(n)", "K integer", "K >= 1"]
SMOOTH = ["f smooth(L)", "L > 0"]
DESCENT = [*RUN, *SMOOTH, "x(k + 1) == x(k) - grad(f, x(k))/L for all k >= 0"]
SUBGRADIENTS = [
    *RUN,
    "f convex",
    "g sequence(n)",
    "g(k) subgradient(f, x(k)) for all k >= 0",
    "G > 0",
    "R > 0",
]
SUBGRADIENTS += ["norm(x(0) - xs) <= R", "x(k + 1) == x(k) - R/(G*sqrt(K + 1))*g(k) for all k >= 0"]
AVERAGE = "sum(f(x(k)), k, 0, K)/(K + 1) - f(xs) <= {}*G*R/sqrt(K + 1)"
MOMENTUM = [*RUN, *SMOOTH, "f convex", "y sequence(n)", "t sequence", "t(0) == 1", "y(0) == x(0)"]
MOMENTUM += [
    "t(k + 1) == (1 + sqrt(1 + 4*t(k)^2))/2 for all k >= 0",
    "x(k + 1) == y(k) - grad(f, y(k))/L for all k >= 0",
    "y(k + 1) == x(k + 1) + (t(k) - 1)/t(k + 1)*(x(k + 1) - x(k)) for all k >= 0",
]
POINTS = ["x, y matrix(n, 1)"]

# With the factor 1 each is true and tight.
TIGHT = [
    ("f(x(K)) - f(xs) <= {}*L*norm(x(0) - xs)^2/(4*K + 2)", [*DESCENT, "f convex"]),
    ("f(x(k)) - f(xs) <= {}*L*norm(x(0) - xs)^2/(4*k + 2) for all k >= 2", [*DESCENT, "f convex"]),
    ("min(norm(grad(f, x(0)))^2, norm(grad(f, x(1)))^2) <= {}*4*L*(f(x(0)) - f(xs))/5", DESCENT),
    (
        "f(x(K)) - f(xs) <= {}*norm(x(0) - xs)^2/(4*t*K)",
        [*RUN, "f convex", "t > 0", "x(k + 1) == prox(f, t, x(k)) for all k >= 0"],
    ),
    (AVERAGE, [*SUBGRADIENTS, "f lipschitz(G)"]),
    (AVERAGE, [*SUBGRADIENTS, "norm(g(k)) <= G for all k >= 0"]),
    (
        "f(x(K)) + h(x(K)) - f(y) - h(y) <= {}*L*norm(x(0) - y)^2/(4*K)",
        [*RUN[:1], *RUN[3:], *SMOOTH, "f convex", "h function(n)", "h convex", "y matrix(n, 1)"]
        + [
            "-grad(f, y) subgradient(h, y)",
            "x(k + 1) == prox(h, 1/L, x(k) - grad(f, x(k))/L) for all k >= 0",
        ],
    ),
    (
        "norm(x - grad(f, x)/L - xs) <= {}*(1 - mu/L)*norm(x - xs)",
        [*F, *POINTS, "f smooth(L)", "f strongly convex(mu)", "0 < mu < L"],
    ),
    (
        "norm(proj(C, proj(D, x)) - proj(D, proj(C, proj(D, x))))^2 <= {}*norm(x - y)^2/4",
        ["C, D convex set(n)", *POINTS, "y in C", "y in D"],
    ),
]


@precision()
def counterexample(claim, givens):
    problem = read_problem(claim, givens)
    found = _by_interpolation(Hunt(problem))
    return found and found.counterexample(problem)


@pytest.mark.parametrize(("claim", "givens"), TIGHT)
def test_a_tight_rate_stands_and_a_better_one_falls(claim, givens):
    assert counterexample(claim.format(1), givens) is None
    assert counterexample(claim.format(0.99), givens)


def test_irrational_steps_are_enclosed():
    claim = "f(x(3)) - f(xs) <= L*norm(x(0) - xs)^2/{}"
    assert counterexample(claim.format(15), MOMENTUM) is None
    assert counterexample(claim.format(15.5), MOMENTUM).certificate == "ball arithmetic"


def test_the_thorough_attack_prints_planes():
    found = attack(read_problem(AVERAGE.format(0.99), [*SUBGRADIENTS, "f lipschitz(G)"]), thorough=True)
    assert found.counterexample.point["f"].startswith("z -> max(0, ")


# Each claim is true by a given that finitely many data do not show, or by a class that has no room.
@pytest.mark.parametrize(
    ("claim", "givens"),
    [
        ("f(x) <= f(y)", ["f convex", "w matrix(n, 1)", "f(w) <= 1 for all w"]),
        ("f(x) <= f(y)", [*SMOOTH, "w matrix(n, 1)", "f(w) == 0 for all w"]),
        ("f(x) <= f(y)", ["f strongly convex(1)", "f lipschitz(5)"]),
        ("f(x) - f(xs) == norm(x - xs)^2/2", ["f strongly convex(1)", "f smooth(1)"]),
        ("norm(grad(f, x))^2 <= 2*L*(f(x) - f(xs))", SMOOTH),
        ("f(x) - f(y) <= norm(x - y)", [*SMOOTH, "f lipschitz(1)"]),
        ("g == grad(f, x)", ["f convex", "f differentiable", "g matrix(n, 1)", "g subgradient(f, x)"]),
        ("f(x) == f(y)", [*SMOOTH, "2*x == 2*y"]),
        ("f(z(0)) <= f(xs)", ["f convex", "z sequence(n)", "f(z(k + 1)) <= f(z(k)) - 1 for all k >= 0"]),
        ("f(x) <= f(y)", ["f convex", "z sequence(n)", "z(k + 1) == z(k)/(k - 7) for all k >= 0"]),
        (
            "f(x) <= f(y)",
            [*SMOOTH, "z sequence(n)", "z(k + 1) == prox(f, 9 - k, z(k)) for all k >= 0", "f convex"],
        ),
    ],
)
def test_data_refute_only_where_every_given_is_certified(claim, givens):
    assert counterexample(claim, [*F, *POINTS, *givens]) is None


def datum(*numbers, kind=Datum):
    place, slope, height = map(fmpq, numbers)
    return kind(Vector([place]), Vector([slope]), height)


def test_a_nonconvex_minimum_must_lie_below_every_gradient_step():
    nonconvex = Curvature(fmpq(-1), fmpq(1))
    assert Interpolant(nonconvex, (datum(0, 0, 0), datum(10, 2, 1))).is_certified
    assert not Interpolant(nonconvex, (datum(0, 0, 0, kind=Lowest), datum(10, 2, 1))).is_certified


def test_equal_points_of_a_smooth_function_have_equal_gradients():
    data = (datum(1, 0, 0), datum(1, 1, 0))
    assert Interpolant(Curvature(), data).is_certified
    assert not Interpolant(Curvature(most=fmpq(100)), data).is_certified


@precision()
def test_away_from_its_data_a_function_has_every_value_that_its_class_allows():
    function = Interpolant(Curvature(fmpq(-1), fmpq(1)), (datum(0, 0, 0),))
    at, x = Evaluation(QUICK, {}, Budget(1000)), fmpq_mat(1, 1, [3])
    for sign in (1, -1):
        assert function.apply("call", at, x).contains(sign * 4.5)
        assert function.apply("grad", at, x)[0, 0].contains(sign * 3)


def test_a_projection_on_a_ball_mixes_the_coordinates():
    givens = ["C convex set(n)", *POINTS, "x[1] <= y[1]"]
    assert attack(read_problem("proj(C, x)[1] <= proj(C, y)[1]", givens), thorough=False).counterexample
