"""Derivatives and gradients: what is proved, what is not, and what the user is told."""

import pytest

from verify.judging.finding_proofs import find_proof
from verify.judging.fixes import likely_fix
from verify.language.misreadings import reading_notes
from verify.language.problem import read_problem
from verify.prove.hints import Hints
from verify.prove.witnesses.certifying import side_conditions
from verify.scripts.claims import Claim

SQUARE = ["A, B, X matrix(n, n)", "a, b, v matrix(n, 1)"]


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("diff(log(1 + exp(x)), x, 2) <= 1/4", []),
        ("diff(p*log(p) + (1 - p)*log(1 - p), p, 2) >= 4", ["0 < p < 1"]),
        ("diff(x^k, x) == k*x^(k - 1)", ["k integer", "k >= 1"]),
        ("diff(x*abs(x), x) == 2*abs(x)", []),
        ("diff(max(1 - x, 0)^2, x) == -2*max(1 - x, 0)", []),
        ("diff(det([[t, 1], [1, t]]), t) == 2*t", []),
        ("diff(integral(exp(-t^2), t, 0, x), x) == exp(-x^2)", []),
        ("diff(log(det(X + t*B)), t, 2) <= 0", [*SQUARE, "B symmetric", "X + t*B positive definite"]),
        ("diff(f(a + t*b), t) == grad(f, a + t*b)^T*b", [*SQUARE, "f function(n)", "f smooth(L)"]),
        ("gradient(trace(A*X^-1*B), X) == -(X^-1*B*A*X^-1)^T", [*SQUARE, "X invertible"]),
        ("gradient(det(X^3), X) == 3*det(X)^3*X^-T", [*SQUARE, "X invertible"]),
        ("gradient(frobenius(X), X) == X/frobenius(X)", [*SQUARE, "X != 0"]),
        ("gradient(norm(v - a), v) == (v - a)/norm(v - a)", [*SQUARE, "v != a"]),
        ("gradient(norm(v)^3, v) == 3*norm(v)*v", SQUARE),
        ("gradient(norm([[A*v], [v]])^2, v) == 2*A^T*A*v + 2*v", SQUARE),
        ("gradient(a^T*gradient(v^T*A*v, v), v) == (A + A^T)*a", SQUARE),
        ("gradient(trace(kron(X, X)), X) == 2*trace(X)*I", SQUARE),
        ("gradient(sum(exp(v[i]), i, 1, n), v) == matrix(n, 1, i, j, exp(v[i]))", SQUARE),
        ("t == 1", ["diff(t^2 - 2*t, t) == 0"]),
    ],
)
def test_proved(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("diff(abs(x), x) <= 1", []),
        ("diff(x, x) == 0", ["x == 0"]),
        ("gradient(trace(A*X), X) == A", [*SQUARE, "X symmetric"]),
    ],
)
def test_not_proved(witnesses, statement, given):
    assert witnesses.holes(statement, given)


def test_a_kink_is_a_side_condition():
    assert find_proof(Claim("claim", "diff(abs(x), x)*x == abs(x)")).part.needs == ("x != 0",)


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("diff(abs(x)^(3/2), x, 2) == 0", ("x == 0",)),
        ("diff(integral(abs(t), t, 0, x), x) == abs(x)", ()),
        ("diff(integral(1/(x + t), t, 0, 1), x) < 0", ()),
    ],
)
def test_what_cannot_be_given_is_no_side_condition(statement, given):
    claim = Claim("claim", statement, given)
    assert side_conditions(claim, Hints(read_problem(statement, given), ())) == ()


@pytest.mark.parametrize(
    ("statement", "kind"),
    [
        ("gradient(a^T*X*b, X) == b*a^T", "transpose"),
        ("gradient(norm(v)^2, v) == v", "factor of 2"),
        ("gradient(v^T*A*v, v) == 2*A*v", "derivative"),
    ],
)
def test_likely_fix(statement, kind):
    assert likely_fix(read_problem(statement, SQUARE)).edit.startswith(kind)


def test_an_equation_makes_no_function():
    assert "y := x^2" in reading_notes(read_problem("diff(y, x) == 0", ["y == x^2"]))[0]
