import pytest

from verify.language.problem import read_problem
from verify.scan.settling.asking import ask
from verify.scan.settling.offers import offer

SQUARES = ["A matrix(n, n)", "B matrix(n, n)"]
COLUMNS = ["u matrix(n, 1)", "v matrix(n, 1)"]


def judged(statement, given):
    problem = read_problem(statement, given)
    return ask(problem.statement, problem.givens)


@pytest.mark.parametrize(
    ("statement", "given", "offered"),
    [
        ("a*c + b <= b + c*(a + 1)", [], "c > 0"),
        ("c^2*y^2 <= c*y^2", [], "0 < c < 1"),
        ("s <= y^2", ["s := c*y^2"], "c <= 1"),
        ("E[X*Y] == E[X]*E[Y]", ["X random", "Y random"], "X, Y independent"),
        ("a*x <= a*y", [], "a > 0; x <= y"),
        ("sqrt(a^2*b^2) + a == a*b + a", [], "a*b >= 0"),
        ("n^2 + 1 >= 3*n + 1", ["n integer", "n >= 1"], "n >= 3"),
        ("(A + B)^2 == A^2 + 2*A*B + B^2", SQUARES, "A*B == B*A"),
        ("(A*B)^T == B*A", SQUARES, "A symmetric; B symmetric"),
        ("norm(u + v)^2 == norm(u)^2 + norm(v)^2", COLUMNS, "u^T*v == 0"),
        ("-t*g^2 + L*t^2/2*g^2 <= -t/2*g^2", ["t > 0", "L > 0"], "t <= 1/L"),
        ("-t*g^2 + L*t^2/2*g^2 == -g^2/(2*L)", ["t > 0", "L > 0"], "t == 1/L"),
        ("f(y) >= f(x) + grad(f, x)*(y - x)", ["f function", "f differentiable"], "f convex"),
    ],
)
def test_the_offer_settles_the_step(statement, given, offered):
    assert offer(judged(statement, given), ask) == f"% verify: given {offered}"
    assert judged(statement, [*given, *offered.split("; ")]).verdict == "proved"


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("y == x - t*g", []),
        ("x(k + 1) == x(k)/2", ["x sequence", "k integer", "k >= 0"]),
        ("y - x == g - t*x", []),  # solving it only restates it
        ("A*B == B*A", SQUARES),
        ("t*L <= 1", ["t > 0", "L > 0"]),
        ("(a - b)^2 == a^2 + 2*a*b + b^2", []),  # only if a letter is 0
        ("(A + B)^T == B^T - A", [*SQUARES, "A symmetric"]),  # only if A is skew-symmetric too
        ("x^2 + 1 <= x", []),
        ("(a + b)^2 >= 4*a*b", []),
    ],
)
def test_nothing_is_offered_that_restates_the_step_or_empties_it(statement, given):
    assert offer(judged(statement, given), ask) == ""


def test_only_a_proof_makes_an_offer_and_two_are_tried_at_most():
    asked = []
    assert offer(judged("a*c + b <= b + c*(a + 1)", []), lambda *question: asked.append(question)) == ""
    assert len(asked) == 2
