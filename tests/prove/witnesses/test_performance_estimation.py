"""One-step inequalities about unknown functions and sets: true ones get a whole proof, and false ones none."""

import pytest

from verify.cli import main

POINTS = ["f function(n)", "x, y, z, xs, g matrix(n, 1)"]
SMOOTH = ["f smooth(L)", "L > 0"]
BOTH = ["f smooth(L)", "f strongly convex(mu)", "0 < mu <= L"]
LEAST = "xs minimizes f"
STEP = "xp := x - t*grad(f, x)"
CHANGE = "d := grad(f, x) - grad(f, y)"
COMPOSITE = ["h function(n)", "h convex", "p := prox(h, t, x - t*grad(f, x))"]

OF_COLUMNS = [
    (
        "f(x - B^T*B*grad(f, x)/L) <= f(x)",
        [*SMOOTH, "B matrix(n, n)", "norm(B) <= 1"],
    ),
    (
        "f(x - B*grad(f, x)/L) <= f(x)",
        [*SMOOTH, "B matrix(n, n)", "B positive semidefinite", "lambda_max(B) <= 2"],
    ),
    ("norm(d)^2 <= L*d^T*(x - y)", ["f smooth(L)", "f convex", CHANGE]),
    ("norm(xp - xs) <= (1 - t*mu)*norm(x - xs)", [*BOTH, LEAST, STEP, "0 < t <= 2/(L + mu)"]),
    ("f(xp) - f(xs) <= L/(4*L*t + 2)*norm(x - xs)^2", [*SMOOTH, "f convex", LEAST, STEP, "0 < t <= 1/L"]),
    ("f(xp) < f(x)", [*SMOOTH, STEP, "0 < t < 2/L", "grad(f, x) != 0"]),
    ("f(x) - f(xs) >= norm(grad(f, x))^2/(2*L + 1)", ["f smooth(L)", LEAST]),
    ("2*L*(f(x) - m) >= norm(grad(f, x))^2", [*SMOOTH, "f(y) >= m for all y"]),
    ("x == xs", [LEAST, "x minimizes f", "f strongly convex(mu)", "mu > 0"]),
    ("x minimizes f", ["f convex", "prox(f, t, x) == x", "t > 0"]),
    ("f((x + y + z)/3) <= (f(x) + f(y) + f(z))/3", ["f convex"]),
    ("(f(x) - f(xs))^2 <= R^2*norm(g)^2", ["f convex", LEAST, "g subgradient(f, x)", "norm(x - xs) <= R"]),
    ("f(x) - f(prox(f, t, x)) <= t*G^2", ["f convex", "f lipschitz(G)", "t > 0"]),
    ("norm(proj(C, x) - proj(C, y)) <= norm(x - y)", ["C convex set(n)"]),
    ("(x + 2*proj(C, y))/3 in C", ["C convex set(n)", "x in C"]),
    (
        "f(p) + h(p) - f(y) - h(y) <= (norm(x - y)^2 - norm(p - y)^2)/(2*t)",
        [*SMOOTH, "f convex", *COMPOSITE, "0 < t <= 1/L"],
    ),
    (
        "norm(x - t*g - xs) <= (1 - t*mu)*norm(x - xs) + t*r",
        [*BOTH, "mu < L", LEAST, "0 < t <= 1/L", "norm(g - grad(f, x)) <= r"],
    ),
]
TRUE = [(claim, [*POINTS, *given]) for claim, given in OF_COLUMNS]  # whole, since the benchmarks read them
OF_NUMBERS = [
    ("f(x - t*grad(f, x)) <= f(x) - t/2*grad(f, x)^2", [*SMOOTH, "0 < t <= 1/L"]),
    ("(f(b) - f(a))/(b - a) <= (f(c) - f(b))/(c - b)", ["f convex", "a < b < c"]),
    ("abs(prox(f, t, x) - prox(f, t, y)) <= abs(x - y)", ["f convex", "t > 0"]),
]
FALSE = [
    ("f(y) >= f(x) + grad(f, x)^T*(y - x)", SMOOTH),
    ("f(y) >= f(xs)", [*SMOOTH, "grad(f, xs) == 0"]),
    ("f(xp) < f(x)", [*SMOOTH, STEP, "0 < t < 2/L"]),
    ("f(xp) <= f(x)", [*SMOOTH, STEP, "0 < t <= 2.000001/L"]),
    ("x == xs", [LEAST, "x minimizes f", "f strongly convex(mu)"]),
]


@pytest.mark.parametrize(("claim", "given"), TRUE)
def test_a_true_claim_has_no_hole(witnesses, claim, given):
    assert not witnesses.holes(claim, given)


@pytest.mark.parametrize(("claim", "given"), OF_NUMBERS)
def test_a_function_of_one_number(witnesses, claim, given):
    assert not witnesses.holes(claim, ["f function", *given])


@pytest.mark.parametrize(("claim", "given"), FALSE)
def test_a_false_claim_keeps_its_hole(witnesses, claim, given):
    assert witnesses.holes(claim, [*POINTS, *given])


def test_the_proof_gives_the_weights_and_the_square(capsys):
    given = [*POINTS, "f strongly convex(mu)", "f differentiable", "mu > 0"]
    main(["check", "2*mu*(f(x) - f(y)) <= norm(grad(f, x))^2", *(f"--given={text}" for text in given)])
    assert "take 2*mu times (1); what is left is" in " ".join(capsys.readouterr().out.split())
