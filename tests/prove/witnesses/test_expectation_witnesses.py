"""Witnesses for claims about expectations, and none for their false neighbours."""

import pytest

from verify.prove.witnesses.certifying import certify
from verify.scripts.claims import Claim

NUMBERS = ["U random", "V random", "W random"]
NOISE = ["h function(d)", "w, best matrix(d, 1)", "best minimizes h", "s random(d)", "E[s] == grad(h, w)"]
AXIS = ["v matrix(d, 1)", "j uniform(1, d)", "u := matrix(d, 1, p, q, delta(p, j))"]
DRAWS = ["l random sequence", "l(k) uniform(1, d) for all k >= 0"]
WALK = [*DRAWS, "z random sequence", "z(k + 1) == l(k)*z(k) for all k >= 0"]
GROWTH = "E[z(k + 1)] == (d + 1)/2*E[z(k)] for all k >= 0"
PAIRWISE = ["U, V independent", "U, W independent", "V, W independent"]

TRUE = [
    ("E[exp(U - V)] == E[exp(U)]*E[exp(-V)]", [*NUMBERS, "U, V independent"]),
    ("E[abs(U)] <= 3", [*NUMBERS, "E[U^2] <= 9"]),
    ("sqrt(E[(U - V)^2]) <= sqrt(E[U^2]) + sqrt(E[V^2])", NUMBERS),
    ("Var[3*U + c] == 9*Var[U]", NUMBERS),
    ("Var[U - V] <= 2*Var[U] + 2*Var[V]", NUMBERS),
    ("Var[U + V - W] == Var[U] + Var[V] + Var[W]", NUMBERS + PAIRWISE),
    ("E[U*V*W] == E[U]*E[V]*E[W]", [*NUMBERS, "U, V, W independent"]),
    ("E[U/V] == E[U]*E[1/V]", [*NUMBERS, "U, V independent", "V >= 2"]),
    ("E[log(U)] <= log(E[U])", [*NUMBERS, "U > 0"]),
    ("E[(U - E[U])*(V - E[V])]^2 <= Var[U]*Var[V]", NUMBERS),
    ("Var[U] == E[Var[U | V]] + Var[E[U | V]]", NUMBERS),
    ("E[Var[U | V]] <= Var[U]", NUMBERS),
    ("Var[U] <= 1", [*NUMBERS, "-1 <= U <= 1"]),
    ("Var[j] == (d^2 - 1)/12", ["j uniform(1, d)"]),
    ("E[v[l(k + 2)]^2] == norm(v)^2/d for all k >= 0", [*DRAWS, "v matrix(d, 1)"]),
    (GROWTH, [*WALK, "l(k), z(k) independent for all k >= 0"]),
    ("E[d*v[j]*u] == v", AXIS),
    ("E[u*u^T] == I/d", AXIS),
    ("E[u] == ones(d, 1)/d", AXIS),
    ("E[norm(v - v[j]*u)^2] == (1 - 1/d)*norm(v)^2", AXIS),
    ("E[z[j]^2] == E[norm(z)^2]/d", ["z random(d)", "j uniform(1, d)", "z, j independent"]),
    ("E[1/c[j]]*sum(c[k], k, 1, d) == d", ["c matrix(d, 1)", "c has positive entries", "j weighted(c)"]),
    (
        "E[h(w - s/M)] <= h(w) - (norm(grad(h, w))^2 - b)/(2*M)",
        [*NOISE, "h smooth(M)", "M > 0", "E[norm(s - grad(h, w))^2] <= b"],
    ),
    (
        "E[norm(w - s - best)^2] <= (1 - m)*norm(w - best)^2 + b",
        [*NOISE, "h strongly convex(m)", "h differentiable", "E[norm(s)^2] <= b"],
    ),
]
FALSE = [
    ("E[U] <= c", [*NUMBERS, "E[U^2] <= c^2"]),
    ("E[U*V*W] == E[U]*E[V]*E[W]", NUMBERS + PAIRWISE),
    ("E[U*V] == U*E[V]", NUMBERS),
    (GROWTH, WALK),
    ("E[l(0)*l(1)] == E[l(0)]*E[l(1)]", DRAWS),
    ("E[l(j)] == (d + 1)/2", [*DRAWS, "j uniform(1, d)"]),
    ("E[U*V | W] == E[U | W]*E[V | W]", [*NUMBERS, "U, V independent"]),
    ("E[U/V] == E[U]/E[V]", [*NUMBERS, "U, V independent", "V >= 2"]),
    ("E[abs(U)] == abs(E[U])", NUMBERS),  # true in each of the cases U >= 0 and U < 0, were they sure
    ("U*E[U] >= 0", NUMBERS),
    ("E[U]^2 < E[U^2]", NUMBERS),
    ("E[z[j]^2] == E[norm(z)^2]/d", ["z random(d)", "j uniform(1, d)"]),
]


@pytest.mark.parametrize(("claim", "given"), TRUE)
def test_a_true_claim_has_a_whole_proof(witnesses, claim, given):
    assert witnesses.holes(claim, given) == []


@pytest.mark.parametrize(("claim", "given"), FALSE)
def test_a_false_claim_has_none(claim, given):
    assert certify(Claim("claim", claim, tuple(given)), effort=0.1) is None
