"""Inequalities in a few names get a witness when they are true, and none when they are slightly wrong."""

import pytest
from flint import fmpq_mpoly_ctx

from verify.judging.finding_proofs import find_proof
from verify.judging.rechecking import NoDerivation
from verify.judging.runner import judge_claims
from verify.prove.multipliers.cone_pieces import Cut, Negative, Question, pieces_of
from verify.scripts.claims import Claim

POSITIVE = ("a > 0", "b > 0", "c > 0")
WEAK = ("a >= 0", "b >= 0", "c >= 0")
TRIANGLE = ("a + b > c", "b + c > a", "c + a > b")


def cyclic(term):
    """The sum over the rotations of A, B and C."""
    return " + ".join(term.translate(str.maketrans("ABC", names)) for names in ("abc", "bca", "cab"))


# Each has equality, or comes arbitrarily close to it, so that it is false with the second bound.
SHARP = [
    (f"{cyclic('A^2*B*(A - B)')} >=", "0", "a^4/1000", TRIANGLE),
    ("a^2*b + b^2*c + c^2*a + a*b*c <=", "4", "3.999", (*WEAK, "a + b + c == 3")),
    ("(a - 1 + 1/b)*(b - 1 + 1/c)*(c - 1 + 1/a) <=", "1", "0.999", (*POSITIVE, "a*b*c == 1")),
    (
        f"{cyclic('(A*B + 1)/(A + B)^2')} >=",
        "3",
        "3.001",
        (*POSITIVE, "a^2 + b^2 + c^2 + (a + b + c)^2 <= 4"),
    ),
    (f"{cyclic('A/sqrt(A^2 + 8*B*C)')} >=", "1", "1.001", POSITIVE),
    (f"{cyclic('sqrt(A/(B + C))')} >", "2", "2.001", POSITIVE),
    (f"{cyclic('(A + 2*B)^(1/3)')} <=", "3*3^(1/3)", "4.326", (*POSITIVE, "a + b + c == 3")),
]
TRUE = [
    (f"{cyclic('1/(2 - A)')} >= 3", (*POSITIVE, "a^2 + b^2 + c^2 == 3")),
    (f"{cyclic('1/(A + B)')} >= 5/2", (*WEAK, "a*b + b*c + c*a == 1")),
    (f"{cyclic('sqrt(A/(B + C))')} >= 2", (*WEAK, "a*b + b*c + c*a > 0")),
    (f"{cyclic('sqrt(A*B + C)')} >= 1 + {cyclic('sqrt(A*B)')}", (*POSITIVE, "a + b + c == 1")),
    (f"abs({cyclic('A/B - B/A')}) < 1", (*POSITIVE, *TRIANGLE)),
    ("(a^5 - a^2 + 3)*(b^5 - b^2 + 3)*(c^5 - c^2 + 3) >= (a + b + c)^3", POSITIVE),
    ("a^a*b^b*c^c >= (a*b*c)^((a + b + c)/3)", POSITIVE),
    (f"{cyclic('sqrt(A^2 + A*B + B^2)')} >= sqrt(3)*(a + b + c)", ()),
    (f"{cyclic('sin(A)')} <= 3*sqrt(3)/2", (*POSITIVE, "a + b + c == pi")),
    (f"{cyclic('exp(A)')} >= 3*exp(1)", (*POSITIVE, "a*b*c == 1")),
]
UNPROVABLE = [
    (f"{cyclic('A/sqrt(A^2 + 8*B*C)')} > 1", POSITIVE),
    (f"{cyclic('A^2*(A - B)*(A - C)')} > 0", POSITIVE),
    (f"{cyclic('A^2*B*(A - B)')} >= 0", POSITIVE),
    (f"{cyclic('exp(A)')} >= 3*exp(1)", ("a*b*c == 1",)),
    (f"{cyclic('A/(B + C)')} >= 3/2", WEAK),  # undefined at 0
]


def witnessed(statement, given, effort=0.5):
    found = find_proof(Claim("claim", statement, given), effort)
    if isinstance(found, NoDerivation) or found.part.needs:
        return None
    assert not (found.rejection or found.holes)
    return found


@pytest.mark.parametrize(("start", "bound", "wrong", "given"), SHARP)
def test_sharp_bound_is_proved_and_a_better_one_is_not(start, bound, wrong, given):
    assert witnessed(f"{start} {bound}", given)
    assert not witnessed(f"{start} {wrong}", given, 0.05)


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_has_a_short_proof(statement, given):
    assert len(witnessed(statement, given).steps) < 25


@pytest.mark.parametrize(("statement", "given"), UNPROVABLE)
def test_false_or_undefined_claim_has_no_witness(statement, given):
    assert not witnessed(statement, given, 0.05)


def test_a_sum_of_roots_is_proved_and_rechecked_with_no_hint():
    claim = Claim("claim", f"{cyclic('A/sqrt(B + C)')} >= sqrt(3/2*(a + b + c))", POSITIVE)
    result = judge_claims([claim], jobs=1)["claim"]
    assert result.verdict == "proved" and result.rechecked


def test_cuts_reach_a_rational_zero_and_find_a_negative_value():
    u, v = fmpq_mpoly_ctx.get(("u", 2), "lex").gens()
    square = (2 * u - 3 * v) ** 2 * (u + v) ** 7
    assert isinstance(pieces_of(Question(square, None), lambda _: None, with_squares=False), Cut)
    with pytest.raises(Negative):
        pieces_of(Question(square - v**9, None), lambda _: None, with_squares=False)


def test_an_identity_is_no_strict_inequality(witnesses):
    total, given = "a/(a*b + a + 1) + b/(b*c + b + 1) + c/(c*a + c + 1)", ["a*b*c == 1", "a, b, c > 0"]
    assert not witnesses.holes(f"{total} <= 1", given)
    assert witnesses.holes(f"{total} < 1", given, effort=0.05)
