"""Each trusted rule is attacked numerically, at points that really meet its hypotheses."""

import pytest

from verify.kernel.theorems import _TABLES, RULES, _entries
from verify.language.problem import read_problem
from verify.numeric.attack import attack

_FEWEST_POINTS = 15
_POWER_SERIES = ("exp-series", "sin-series", "cos-series", "log-series", "atan-series")
_COSTLY = (*_POWER_SERIES, "gauss-integral", "euler-integral")
_FEWEST_POINTS_OF_A_SERIES = 3  # each is costly; the tests of the steps on limits add chosen points

# Random matrices seldom meet these rules' hypotheses, so they are built to.
_SIMILAR = ["P matrix(n, n)", "P invertible", "B := P^-1*A^T*P"]
_TOEPLITZ = "A := matrix(n, n, i, j, a*delta(i, j) + b*delta(abs(i - j), 1))"
_RANK_ONE = ["A := a*I + u*v^T"]
_WEIGHTS = ["W matrix(n, n)", "W has nonnegative entries"]
FAMILIES = {
    "power-period": ["q, u integer", "n == r + t*q", "m*u == (a^t - 1)*a^s"],
    "no-distance": ["y := x + max(s, 0)*x"],
    "inverse-spectrum": _SIMILAR,
    "same-radius": _SIMILAR,
    "same-extremes": [*_SIMILAR, "A symmetric"],
    "block-triangular": [*_SIMILAR, "D := C^T"],
    "rank-one-largest": _RANK_ONE,
    "rank-one-least": _RANK_ONE,
    "rank-one-determinant": _RANK_ONE,
    "tridiagonal-spectrum": [_TOEPLITZ],
    "continuant": [
        "a := p + b^2/p",
        _TOEPLITZ,
        "d := matrix(n + 2, 1, i, j, (p^(i - 1) - (b^2/p)^(i - 1))/(p - b^2/p))",
    ],
    "penrose-unique": ["F matrix(m, r)", "G matrix(r, n)", "A := F*G", "X := G^T*(F^T*A*G^T)^-1*F^T"],
    "rank-one-norm": ["A := u*v^T"],
    "perron": [*_WEIGHTS, "r >= 0", "A := matrix(n, n, i, j, r*W[i, j]*v[i]/(W*v)[i])"],
    "perron-largest": [
        *_WEIGHTS,
        "A := W + W^T + matrix(n, n, i, j, delta(i, j)*(r - ((W + W^T)*v)[i]/v[i]))",
    ],
}

# A hypothesis left out, or a conclusion changed: the same attack must tell.
SPOILED = [
    ("smooth-convex-interpolation", "f convex", "L > 0"),
    ("convex-chord", "0 <= s <= 1", "0 <= s <= 2"),
    ("pinched-gradient", "mu == L", "mu <= L"),
    ("rayleigh", "A symmetric", "A has real eigenvalues"),
    ("weyl", "A symmetric", "A has real eigenvalues"),
    ("trace-bounds", "B positive semidefinite", "B symmetric"),
    ("cauchy-schwarz-form", "A positive semidefinite", "A symmetric"),
    ("semidefinite-trace", "A positive semidefinite", "A symmetric"),
    ("symmetric-norm", "A symmetric", "A invertible"),
    ("shifted-largest", "b >= 0", "b <= 0"),
    ("symmetric-norm", "A symmetric", "A has real eigenvalues"),
    ("root-unique", "B positive semidefinite", "B symmetric"),
    ("singular-stretch", "m >= n", "m >= 1"),
    ("singular-product", "m >= n >= p", "m >= n"),
    ("power-norm", "k >= 0", "k <= 0"),
]


def test_no_two_rules_share_a_name():
    assert [rule.name for table in _TABLES for rule in _entries(table)] == list(RULES)


@pytest.mark.parametrize("name", RULES)
def test_rule_holds_at_admissible_points(name):
    rule = RULES[name]
    found = attack(read_problem(rule.statement, [*rule.given, *FAMILIES.get(name, ())]), thorough=False)
    assert found.counterexample is None
    assert found.undefined_at is None
    fewest = _FEWEST_POINTS_OF_A_SERIES if name in _COSTLY else _FEWEST_POINTS
    assert found.points >= (fewest if rule.problem.variables else 1)
    assert found.ranges.get("n") not in ("1", "2", "1, 2")


@pytest.mark.parametrize(("name", "hypothesis", "weaker"), SPOILED)
def test_attack_finds_a_spoiled_rule(name, hypothesis, weaker):
    rule = RULES[name]
    given = [weaker if text == hypothesis else text for text in rule.given]
    assert attack(read_problem(rule.statement, given), thorough=False).counterexample
