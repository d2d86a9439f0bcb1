"""Under hints, the fast provers are asked before the search for a witness has used up a claim's time."""

import pytest

from verify.judging.finding_proofs import find_proof, on_the_fast_provers_word
from verify.judging.rechecking import NoDerivation
from verify.prove.witnesses import certifying
from verify.prove.witnesses.proving import Ground
from verify.scripts.claims import Claim

WORST_CASE = ("n integer", "n >= 2", "0 < c < 1", "kappa := (1 - c + c*n)/(1 - c)")
SQUARE = ("n integer", "n >= 2", "A matrix(n, n)")


def test_a_hint_with_no_witness_gets_a_bounded_search_and_becomes_a_hole(monkeypatch):
    monkeypatch.setattr(certifying, "_PATIENCE_WITH_HINTS", 50)
    allowed, within = [], Ground._within
    monkeypatch.setattr(Ground, "_within", lambda *args: allowed.append(args[1]) or within(*args))
    angle = ("0 < t < 1", "t^2*(1 - c + c*n) == c*n", "c*n*kappa >= pi^2", "h := pi*t/n/2")
    margin = "t <= (1 + t)*(1 - y^2/2)*(1 - h^2/6)"
    given = (*WORST_CASE, *angle, "y := pi*(1 - t) + h")
    assert margin in find_proof(Claim("c", margin, given, using=("y <= 1", margin))).holes
    assert set(allowed) == {50, 100}


def test_a_hint_beyond_the_fast_provers_gets_the_whole_search(monkeypatch):
    monkeypatch.setattr(certifying, "_PATIENCE_WITH_HINTS", 0.01)
    hint = "norm(A*A, 1) <= norm(A, 1)^2"
    claim = Claim("c", "norm(A*A, 1) <= 1", (*SQUARE, "norm(A, 1) <= 1"), using=(hint,))
    assert find_proof(claim).holes == ()


@pytest.mark.parametrize(
    ("measure", "has_sign"),
    [
        *((measure, True) for measure in ("norm", "frobenius", "rho")),
        *((measure, False) for measure in ("trace", "det", "lambda_max", "lambda_min")),
    ],
)
def test_a_bound_on_a_square_bounds_only_a_measure_that_is_never_negative(measure, has_sign):
    square = f"{measure}(A)^2 >= 1 - 168/(17*c*n*kappa)"
    given = (*WORST_CASE, "A matrix(n, n)", "A symmetric", "c >= 3/5", square)
    found = on_the_fast_provers_word(Claim("c", f"{measure}(A) >= 1 - 2*pi^2/(n*kappa)", given))
    assert isinstance(found, NoDerivation) != has_sign
