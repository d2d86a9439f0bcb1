import pytest

from verify.judging.finding_proofs import needs_of, prove_given
from verify.scripts.claims import Claim

P = "p sequence; n >= 1; p(i) > 0 for all 1 <= i <= n"
Q = "q sequence; q(i) > 0 for all 1 <= i <= n"
WEIGHTS = f"{P}; sum(p(i), i, 1, n) == 1"
VECTORS = "a sequence(d); n >= 1; m := sum(a(i), i, 1, n)/n"
OUTER = "a sequence(d); n >= 1; A, B, S matrix(d, d); S == sum(a(i)*a(i)^T, i, 1, n)"
SPREAD = "sum(norm(a(i) - m)^2, i, 1, n) == sum(norm(a(i))^2, i, 1, n)"

TRUE = [
    ("log(prod(p(i)^2, i, 1, n)) == 2*sum(log(p(i)), i, 1, n)", P),
    ("log(sum(q(i), i, 1, n)) == log(sum(p(i)*(q(i)/p(i)), i, 1, n))", f"{P}; {Q}"),
    ("sum(p(i)*log(q(i)), i, 1, n) <= log(sum(p(i)*q(i), i, 1, n))", f"{WEIGHTS}; {Q}"),
    ("sum(p(i)*log(p(i)/q(i)), i, 1, n) >= 0", f"{WEIGHTS}; {Q}; sum(q(i), i, 1, n) == 1"),
    ("exp(sum(x(i), i, 1, n)/n) <= sum(exp(x(i)), i, 1, n)/n", "x sequence; n >= 1"),
    ("norm(sum(a(i), i, 1, n)) <= sum(norm(a(i)), i, 1, n)", VECTORS),
    (f"{SPREAD} - n*norm(m)^2", VECTORS),
    ("sum(A*a(i)*a(i)^T*B, i, 1, n) == A*S*B", OUTER),
    ("trace(A*sum(a(i)*a(i)^T, i, 1, n)) == sum(a(i)^T*A*a(i), i, 1, n)", OUTER),
]
FALSE = [
    ("log(prod(p(i), i, 1, n)) == sum(log(p(i)), i, 2, n)", P),
    ("sum(p(i)*log(q(i)), i, 1, n) >= log(sum(p(i)*q(i), i, 1, n))", f"{WEIGHTS}; {Q}"),
    ("sum(p(i)*log(p(i)/q(i)), i, 1, n) >= 0", f"{WEIGHTS}; {Q}"),
    (f"{SPREAD} - norm(m)^2", VECTORS),
    ("sum(A*a(i)*a(i)^T*B, i, 1, n) == A*B*S", OUTER),
]


def claim(statement, given):
    return Claim("claim", statement, tuple(given.split("; ")))


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_the_kernel_accepts_the_proof_of_a_true_claim(statement, given):
    proof = prove_given(claim(statement, given), (), 600)
    assert proof and not proof.rejection and not proof.holes


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_a_false_claim_has_no_proof(statement, given):
    assert prove_given(claim(statement, given), (), 300) is None


def test_the_search_stops_at_its_ceiling():
    assert prove_given(claim(*TRUE[0]), (), 5) is None


def test_the_terms_of_a_sequence_get_their_conditions_over_the_range():
    needs = needs_of(claim("sum(log(x(i)), i, 2, n) >= 0", "x sequence; n >= 2"), 240)
    assert needs == ("x(i) > 0 for all 2 <= i <= n",)
    assert needs_of(claim("sum(log(p(i)), i, 1, n) >= 0", P), 240) == ()
