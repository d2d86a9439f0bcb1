"""Proofs that use facts for all indices: instances, induction, potentials and averages."""

import pytest

from verify.errors import InputError
from verify.kernel.refusals import Meter
from verify.kernel.replay import replay_part
from verify.language.recursion import deep_recursion
from verify.prove.witnesses.certifying import certify, lemma_problems
from verify.scripts.claims import Claim, Instance

HORIZON = "N integer; N >= 0"
U = f"u sequence; {HORIZON}"
V = f"v sequence(d); {HORIZON}"
HALVING = "u(j + 1) <= u(j)/2 for all j >= 0"
DESCENT = (
    "h function(d); h convex; h smooth(M); M > 0; p matrix(d, 1); p minimizes h; v sequence(d); "
    "N integer; N >= 1; v(j + 1) == v(j) - grad(h, v(j))/(2*M) for all j >= 0"
)
RATE = "h(v(N)) - h(p) <= M*norm(v(0) - p)^2/N"
MIXING = (
    f"{U}; w sequence; w(j) >= 0 for all j >= 0; u(j + 1) <= (u(j) + w(j))/3 for all j >= 0; "
    "w(j + 1) <= (u(j) + w(j))/3 for all j >= 0"
)
ROWS = "sum(abs(B[r, s]), s, 1, d)"

TRUE = [
    ("u(3) <= u(0)/8", f"u sequence; {HALVING}"),
    ("u(N + 1)*c == u(N)", f"{U}; u(j + 1) == u(j)/c for all j >= 0"),
    ("h(2*p) >= c", "h function(d); p, y matrix(d, 1); h(y) >= c for all y"),
    ("sum(u(j), j, 1, N + 1) <= c*(N + 1)", f"{U}; u(j) <= c for all j >= 1"),
    ("u(N) <= u(0)/2^N", f"{U}; {HALVING}"),
    ("u(N) <= q^N*u(0) + c/(1 - q)", f"{U}; 0 <= q < 1; c >= 0; u(j + 1) <= q*u(j) + c for all j >= 0"),
    ("u(N) <= exp(r*N)*u(0)", f"{U}; r > 0; u(0) >= 0; u(j + 1) <= (1 + r)*u(j) for all j >= 0"),
    ("u(j) > 0 for all j >= 0", "u sequence; u(0) > 0; u(j + 1) >= u(j)/3 for all j >= 0"),
    ("sum(u(j), j, 0, N) <= 2*u(0)", f"{U}; {HALVING}; u(j) >= 0 for all j >= 0"),
    ("u(N) <= 2^N", f"{U}; u(0) == 1; u(1) == 1; u(j + 2) == u(j + 1) + u(j) for all j >= 0"),
    ("E[u(N)] <= E[u(0)]/2^N", f"u random sequence; {HORIZON}; E[u(j + 1)] <= E[u(j)]/2 for all j >= 0"),
    (
        "v(N) == B^N*v(0) + sum(B^(N - 1 - i)*p, i, 0, N - 1)",
        f"{V}; B matrix(d, d); p matrix(d, 1); v(j + 1) == B*v(j) + p for all j >= 0",
    ),
    ("v(N) in S", f"{V}; S convex set(d); v(0) in S; v(j + 1) == proj(S, 2*v(j)) for all j >= 0"),
    (
        "u(N) == 2^N*u(0) + sum(2^(N - k)*w(k), k, 1, N)",
        f"{U}; w sequence; u(j + 1) == 2*u(j) + w(j + 1) for all j >= 0",
    ),
    (
        "u(N) <= u(0)*exp(sum(w(j), j, 0, N - 1))",
        f"{U}; w sequence; u(j + 1) <= exp(w(j))*u(j) for all j >= 0",
    ),
    (
        "norm(v(N)) <= 2*c",
        f"{V}; e sequence(d); v(0) == 0; norm(e(j)) <= c for all j >= 0; c > 0; "
        "v(j + 1) == v(j)/2 + e(j) for all j >= 0",
    ),
    ("u(N) <= c", f"{U}; {HALVING}; c > 0; u(0) > 0; N >= log(u(0)/c)/log(2)"),
    (
        "sum(j*w(j), j, 1, N) <= N",
        f"{U}; w sequence; u(j) >= 0 for all j >= 0; w(j) <= (j - 1)*u(j) - (j + 1)*u(j + 1) + 1/j for all j >= 1",
    ),
    (RATE, DESCENT),
    ("h(v(N)) - h(p) <= M*R^2/N", f"{DESCENT}; norm(v(0) - p)^2 <= R^2"),
    ("h(sum(v(j), j, 0, N)/(N + 1)) <= sum(h(v(j)), j, 0, N)/(N + 1)", f"{V}; h function(d); h convex"),
    (
        "h(sum(w(j)*v(j), j, 0, N)) <= sum(w(j)*h(v(j)), j, 0, N)",
        f"{V}; h function(d); h convex; w sequence; w(j) >= 0 for all j >= 0; sum(w(j), j, 0, N) == 1",
    ),
    ("rho(B) < 1", f"B matrix(d, d); {ROWS} < 1 for all 1 <= r <= d"),
    ("B positive definite", f"B matrix(d, d); B symmetric; B[r, r] > {ROWS}/2 for all 1 <= r <= d"),
    ("trace(B) >= d", "B matrix(d, d); B[r, r] >= 1 for all 1 <= r <= d"),
]
FALSE = [
    ("u(N) <= c", f"{U}; {HALVING}; c > 0; u(0) > 0; N >= log(u(0)/c)"),
    ("u(1) <= u(0)/2", "u sequence; u(j + 1) <= u(j)/2 for all j >= 1"),
    ("u(N) <= u(0)/2^N", f"{U}; u(j + 1) <= u(j)/2 for all j >= 1"),
    ("u(N) <= u(0)/2^N", f"{U}; u(j + 1) <= u(j)/2 for all 0 <= j <= N - 2"),
    ("u(1) > 0", f"{U}; u(j) > 0 for all 1 <= j <= N"),
    ("c != 0", f"{U}; u(j)/c > 0 for all 1 <= j <= N"),
    ("u(j) > 0 for all j >= 0", "u sequence; j integer; j >= 0; u(j) > 0"),
]


def claim(statement, given, using=()):
    return Claim("claim", statement, tuple(given.split("; ")), using=tuple(using))


@deep_recursion
def is_proved(claimed, effort=0.5):
    part = certify(claimed, effort=effort)
    return bool(part) and not replay_part(part, lemma_problems(claimed), Meter()).holes


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_a_true_claim_has_witnesses(statement, given):
    assert is_proved(claim(statement, given))


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_a_false_claim_has_none(statement, given):
    assert not is_proved(claim(statement, given), effort=0.03)


def test_a_hinted_potential_gives_the_rate():
    hints = ["phi(j) := j*(h(v(j)) - h(p)) + M*norm(v(j) - p)^2", "phi(j + 1) <= phi(j) for all j >= 0"]
    assert is_proved(claim(RATE, DESCENT, hints))


def test_a_hinted_potential_may_contract():
    hints = ["phi(j) := u(j) + w(j)", "phi(j + 1) <= 2/3*phi(j) for all j >= 0"]
    assert is_proved(claim("u(N) <= (2/3)^N*(u(0) + w(0))", MIXING, hints))


def test_a_wrong_potential_loses_the_proof():
    hints = ["phi(j) := u(j) + w(j)", "phi(j + 1) <= phi(j)/2 for all j >= 0"]
    assert not is_proved(claim("u(N) <= (u(0) + w(0))/2^N", MIXING, hints), effort=0.03)


@pytest.mark.parametrize("start", [0, 1])
def test_a_lemma_at_an_index_serves_all_indices(start):
    lemma = Claim("small-sine", "sin(z) <= z", ("z >= 0",))
    given = f"{U}; u(j) >= 0 for all j >= {start}; u(j + 1) == sin(u(j)) for all j >= 0"
    hints = [Instance(lemma, (("z", "u(i)"),)), f"u(j + 1) <= u(j) for all j >= {start}"]
    part = deep_recursion(certify)(whole := claim(f"u(N + {start}) <= u({start})", given, hints), effort=0.1)
    assert "lemma" in {line.kind for line in replay_part(part, lemma_problems(whole), Meter()).lines}


def test_a_stray_name_in_a_lemma_is_still_refused():
    lemma = Claim("square", "z^2 >= 0", ())
    with pytest.raises(InputError, match="the hint uses c"):
        is_proved(claim("u(0)^2 >= 0", "u sequence", [Instance(lemma, (("z", "c*u(i)"),))]))
