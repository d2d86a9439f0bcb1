"""Rates whose potentials hold more than the claim shows: the last slope, or a point ahead of the iterate."""

import pytest

from verify.kernel.refusals import Meter
from verify.kernel.replay import replay_part
from verify.language.recursion import deep_recursion
from verify.prove.witnesses.certifying import certify, lemma_problems
from verify.scripts.claims import Claim

START = "h function(d); v sequence(d); N integer; N >= 1"
CONVEX = f"{START}; h convex; p matrix(d, 1); p minimizes h"
SMOOTH = "h smooth(M); M > 0"
DESCENT = f"{SMOOTH}; v(j + 1) == v(j) - grad(h, v(j))/M for all j >= 0"
MOMENTUM = f"{CONVEX}; {SMOOTH}; w sequence(d); w(0) == v(0)"
GAP, DISTANCE = "h(v(N)) - h(p)", "norm(v(0) - p)^2"

TIGHT = [
    (GAP, f"M*{DISTANCE}/(4*N + 2)", f"{CONVEX}; {DESCENT}"),
    (GAP, f"{DISTANCE}/(4*s*N)", f"{CONVEX}; s > 0; v(j + 1) == prox(h, s, v(j)) for all j >= 0"),
    (
        "c",
        "4*M*(h(v(0)) - h(v(N)))/(3*N)",
        f"{START}; {DESCENT}; c <= norm(grad(h, v(j)))^2 for all 0 <= j <= N",
    ),
]
ACCELERATED = [
    (
        GAP,
        f"(2/3)^N*(h(v(0)) - h(p) + M/18*{DISTANCE})",
        f"{MOMENTUM}; h strongly convex(M/9); v(j + 1) == w(j) - grad(h, w(j))/M for all j >= 0; "
        "w(j + 1) == v(j + 1) + (v(j + 1) - v(j))/2 for all j >= 0",
    ),
    (
        GAP,
        f"M*{DISTANCE}/(2*s(N - 1)^2)",
        f"{MOMENTUM}; s sequence; s(0) == 1; "
        "s(j + 1) == (1 + sqrt(1 + 4*s(j)^2))/2 for all j >= 0; "
        "v(j + 1) == w(j) - grad(h, w(j))/M for all j >= 0; "
        "w(j + 1) == v(j + 1) + (s(j) - 1)/s(j + 1)*(v(j + 1) - v(j)) for all j >= 0",
    ),
]


@deep_recursion
def is_proved(statement, given, effort):
    claim = Claim("claim", statement, tuple(given.split("; ")))
    part = certify(claim, effort=effort)
    return bool(part) and not replay_part(part, lemma_problems(claim), Meter()).holes


@pytest.mark.parametrize(("measure", "rate", "given"), TIGHT + ACCELERATED)
def test_the_rate_is_proved_with_no_hint(measure, rate, given):
    assert is_proved(f"{measure} <= {rate}", given, effort=1)


@pytest.mark.parametrize(("measure", "rate", "given"), TIGHT)
def test_less_than_a_tight_rate_is_not(measure, rate, given):
    assert not is_proved(f"{measure} <= 0.99*{rate}", given, effort=0.05)
