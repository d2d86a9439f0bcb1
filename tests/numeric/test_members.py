"""Claims about unknown functions and sets are tried on real members, and refuted only by real ones."""

from random import Random

import pytest
from flint import fmpq, fmpq_mat

from verify.language.problem import read_problem
from verify.numeric.attack import attack, glance
from verify.numeric.evaluate import Budget, Evaluation
from verify.numeric.facts import QUICK
from verify.numeric.members.member_evaluation import MemberEvaluation
from verify.numeric.members.recipes import Demands, function_from, random_recipe
from verify.numeric.members.separable import Axes
from verify.numeric.members.whole_line import holds_everywhere
from verify.numeric.sampling import Draw
from verify.numeric.trials import Trials

F = ["f function(n)", "x, y matrix(n, 1)"]
SMOOTH = [*F, "f smooth(L)", "L > 0"]
CONVEX = [*F, "f convex"]
BOTH = [*SMOOTH, "f convex"]
STRONG = [*F, "f smooth(L)", "f strongly convex(mu)"]
SET = ["C convex set(n)", "x, y matrix(n, 1)"]
SLOPE = ["g matrix(n, 1)", "g subgradient(f, x)"]
COMPOSITE = [*BOTH, "h function(n)", "h convex", "-grad(f, y) subgradient(h, y)"]
STEP = ["y minimizes f", "w := x - grad(f, x)/L"]
GRADIENT_DOMINATES = ["w matrix(n, 1)", "mu > 0", "norm(grad(f, w))^2 >= 2*mu*(f(w) - f(y)) for all w"]

# A true claim, and a false one under the same givens.
PAIRS = [
    ("f(x - grad(f, x)/L) <= f(x)", "f(y) >= f(x) + grad(f, x)^T*(y - x)", SMOOTH),
    ("f((x + y)/2) <= max(f(x), f(y))", "f differentiable", CONVEX),
    ("f smooth(2*L)", "f convex", SMOOTH),
    ("mu <= L", "mu < L", [*STRONG, "mu > 0"]),
    ("f smooth(0)", "f(x) == 0", [*F, "f lipschitz(0)"]),
    ("L >= 0", "L > 0", [*F, "f smooth(L)"]),
    ("grad(f, x) == grad(f, y)", "f(x) == f(y)", [*F, "f smooth(0)"]),
    ("f(w) - f(y) <= L*norm(x - y)^2/6", "f(w) - f(y) <= L*norm(x - y)^2/7", [*BOTH, *STEP]),
    ("f(y) <= f(x)", "f(y) == f(x)", [*BOTH, "y == x - t*grad(f, x)", "0 < t <= 2/L"]),
    ("f(y) <= f(x)", "x minimizes f", [*SMOOTH, "y minimizes f", "grad(f, x) == 0"]),
    ("f(x) >= 5", "f(x) <= 6", [*BOTH, "y minimizes f", "f(y) == 5"]),
    ("norm(g) <= G", "norm(g) <= 0.99*G", [*CONVEX, "f lipschitz(G)", *SLOPE]),
    ("f(y) >= f(x) + g^T*(y - x)", "f(x - g/1000) <= f(x)", [*CONVEX, *SLOPE]),
    ("f(prox(f, t, x)) <= f(x)", "norm(prox(f, t, x)) <= norm(x)", [*CONVEX, "t > 0"]),
    ("f(y) + h(y) <= f(x) + h(x)", "f(y) <= f(x)", COMPOSITE),
    ("(x + y)/2 in C", "x + y in C", [*SET, "x in C", "y in C"]),
    ("norm(proj(C, x) - y) <= norm(x - y)", "proj(C, x) == x", [*SET, "y in C"]),
    ("f(sqrt(2)) <= max(f(1), f(2))", "f(a + b) <= f(a) + f(b)", ["f function", "f convex"]),
    (
        "f(w0) - f(y) <= (1 - mu/L)*(f(x) - f(y))",
        "f convex",
        [*SMOOTH, "y minimizes f", "w0 := x - grad(f, x)/L", *GRADIENT_DOMINATES],
    ),
]


@pytest.mark.parametrize(("true", "false", "given"), PAIRS)
def test_only_the_false_claim_is_refuted(true, false, given):
    found = glance(read_problem(true, given))
    assert found.points and not (found.counterexample or found.doubt or found.undefined_at)
    assert attack(read_problem(false, given), thorough=True).counterexample


def test_a_counterexample_is_small():
    found = attack(read_problem("(grad(f, x) - grad(f, y))^T*(x - y) >= 0", SMOOTH), thorough=False)
    assert found.counterexample.point["f"] == "z -> -z^2/2"
    assert found.counterexample.point["n"] == "1"


def test_what_holds_only_in_dimension_one_is_refuted_above_it():
    claim = "abs(grad(f, x)^T*(x - y)) == norm(grad(f, x))*norm(x - y)"
    assert attack(read_problem(claim, SMOOTH), thorough=False).counterexample.point["n"] != "1"
    assert not attack(read_problem(claim, [*SMOOTH, "n == 1"]), thorough=False).counterexample


def test_an_empty_class_has_no_point():
    given = [*F, "f strongly convex(1)", "f lipschitz(G)"]
    assert not glance(read_problem("f(x) > f(x)", given)).admissible


def test_the_sampler_of_numbers_decides_nothing_about_a_function():
    trial = Trials(read_problem("f(a) > f(a)", ["f function"])).attempt(Draw(), 10_000)
    assert not (trial.refutes or trial.confirms)


@pytest.mark.parametrize("seed", range(40))
def test_the_printed_formula_is_the_function(seed):
    random, size = Random(seed), 1 + seed % 3
    recipe = random_recipe(size, random)
    centre = tuple(fmpq(random.randint(-2, 2)) for _ in range(size))
    function = function_from(recipe, Axes(centre, recipe.is_turned), Demands())
    formula = function.text().removeprefix("z -> ")
    term = read_problem(f"{formula} == 0", [f"z matrix({size}, 1)"] * (size > 1)).links[0].left
    for _ in range(10):
        z = fmpq_mat(size, 1, [fmpq(random.randint(-30, 30), 6) for _ in range(size)])
        at = Evaluation(QUICK, {"z": z if size > 1 else z[0, 0]}, Budget(10**6))
        assert at.value(term) == function.apply("call", at, z)


@pytest.mark.parametrize(
    "fact", ["f(y) >= -1", "abs(grad(f, y)) <= 2*abs(y) + 1", "f(y - grad(f, y)/4) <= f(y)", "f(2*y) >= f(y)"]
)
def test_what_is_certified_for_all_values_holds_at_many(fact):
    [everywhere] = read_problem(f"{fact} for all y", ["f function", "f differentiable"]).links
    left, right = everywhere.term.body.args
    sign, certified = (1 if everywhere.term.body.op == ">=" else -1), 0
    for seed in range(40):
        recipe = random_recipe(1, Random(seed))
        function = function_from(recipe, Axes((fmpq(0),), on_numbers=True), Demands(is_differentiable=True))
        at = MemberEvaluation(QUICK, {"f": function}, Budget(10**7))
        if holds_everywhere(at, everywhere.term):
            certified += 1
            for y in (*(fmpq(k, 4) for k in range(-24, 25)), fmpq(1000), fmpq(-1000)):
                assert sign * at.at({"y": y}).value(left - right) >= 0
    assert certified and (certified < 40 or "/4" in fact)


@pytest.mark.parametrize("rate", ["0.99/(4*K + 2)", "3/K^2"])
def test_a_rate_that_is_too_good_is_refuted(rate):
    given = ["f function", "f convex", "f smooth(L)", "L > 0", "y minimizes f", "K integer", "K >= 1"]
    given += ["x sequence", "x(k + 1) == x(k) - grad(f, x(k))/L for all k >= 0"]
    claim = f"f(x(K)) - f(y) <= {rate}*L*(x(0) - y)^2"
    assert attack(read_problem(claim, given), thorough=True).counterexample
