"""A hint can lose a proof, never make one."""

import pytest

from verify import InputError, case, rule
from verify.judging.finding_proofs import find_proof
from verify.judging.rechecking import NoDerivation
from verify.scripts.claims import Claim

SQUARE = ["A matrix(n, n)"]
RECIPROCAL = Claim("reciprocal", "t + 1/t >= 2", ("t > 0",))
CAPTURING = Claim("constant-sum", "sum(a, k, 1, n) == n*a", ("n >= 1",))


def attempt(statement, given, *hints):
    return find_proof(Claim("c", statement, tuple(given), using=hints), 0.1)


@pytest.mark.parametrize(
    ("statement", "given", "hints"),
    [
        ("x > 1", ["x > 0"], ["x > 2"]),
        ("limit(x, x, oo) + 1 > limit(x, x, oo)", [], ["limit(x, x, oo) > 0"]),
        ("0*sum(1/k, k, 1, oo) == 0", [], ["sum(1/k, k, 1, oo) == oo"]),
        ("x != 0", [], ["x/x == 1"]),
        ("x != 0", [], ["0*(1/x) == 0"]),
        ("x != 0", [], [case("0*(1/x) == 0")]),
        ("x + 1/x >= 2", ["x != 0"], [RECIPROCAL.at(t="x")]),
        ("x != 0", [], [RECIPROCAL.at(t="1/x^2")]),
        ("x >= 0", [], [rule("rayleigh", A="[[sqrt(x), 0], [0, 1]]", x="ones(2, 1)")]),
        ("norm(A) == rho(A)", SQUARE, [rule("symmetric-norm")]),
        ("sum(k, k, 1, n) == n*k", ["n >= 1", "k integer"], [CAPTURING.at(a="k")]),
        ("x > 0", [], [case("x > 0")]),
        ("x^2 > 0", [], [case("1/x > 0")]),
        ("x > 1", ["x > 0"], [case("x <= 1", "x > 1")]),
        ("x >= 1", [], [case("x >= 2", "x >= 1")]),
    ],
)
def test_a_wrong_hint_proves_nothing(statement, given, hints):
    assert isinstance(attempt(statement, given, *hints), NoDerivation)


@pytest.mark.parametrize(
    "statement",
    [
        "1 < limit(n, n, oo) < oo",
        "0 > limit(-n, n, oo) > -oo",
        "oo > limit(-n, n, oo) > -oo",
        "limit(1/x^2, x, 0) > 0 and limit(1/x^2, x, 0) != oo",
        "limit(n, n, oo) == limit(n^2, n, oo) < oo",
    ],
)
def test_one_link_on_a_limit_does_not_make_it_finite_for_another(statement):
    assert isinstance(attempt(statement, []), NoDerivation)


@pytest.mark.parametrize("statement", ["limit(n, n, oo) > 1", "limit(-n, n, oo) < oo"])
def test_no_hole_says_that_an_infinite_limit_is_defined(statement):
    assert attempt(statement, []).holes == (statement,)


def test_no_hole_says_so_of_one_in_a_lemmas_hypothesis():
    lemma = Claim("growing", "a^2 >= 0", ("limit(a*t, t, oo) > 1",))
    found = attempt("a^2 >= 0", ["a > 0"], lemma.at(a="a"))
    assert not found.rejection and not [hole for hole in found.holes if "limit" in hole]


def test_the_hypothesis_that_a_lemma_lacks_is_named():
    found = attempt("x^2 >= 0", [], RECIPROCAL.at(t="x"))
    assert found.reason == "reciprocal does not apply: no method proves x > 0"


def test_a_lemma_is_named_in_the_proof():
    found = attempt("exp(x) + 1/exp(x) >= 2", [], RECIPROCAL.at(t="exp(x)"))
    assert found.lemmas == ("reciprocal",)
    assert "reciprocal" in found.steps[0]


def test_a_case_settles_its_points_and_leaves_the_others():
    found = attempt(
        "abs(x + 1/x) >= 2", ["x != 0"], case("x > 0", RECIPROCAL.at(t="x")), RECIPROCAL.at(t="-x")
    )
    assert not found.holes
    assert "cases" in {step["kind"] for step in found.part.steps}


def test_a_rule_takes_its_sizes_from_the_matrices():
    found = attempt("norm(B^T*B) == norm(B)^2", ["B matrix(p + 1, q)"], rule("gram", A="B"))
    assert "gram" in found.theorems


def test_what_follows_from_a_hole_has_its_own_witness():
    series = "sum((-1)^(k + 1)/k^2, k, 1, oo)"
    found = attempt(f"x^2 + {series} > 0", [], f"{series} == pi^2/12")
    assert found.holes
    assert not any(hole.endswith("> 0") for hole in found.holes)


@pytest.mark.parametrize(
    ("hint", "cause"),
    [
        (rule("no-such-rule"), "there is no rule"),
        (rule("gram", Z="A"), "has no variable Z"),
        (rule("triangle", B="ones(n, 1)"), "B is n×1 here, where n×n is needed"),
        (rule("triangle"), "say what to put for B"),
        ("z > 0", "the hint uses z"),
        ("B matrix(n, n)", "cannot declare"),
        ("A := I(n)", "cannot declare or redefine A"),
        (case("A symmetric"), "one relation between numbers"),
    ],
)
def test_a_malformed_hint_is_bad_input(hint, cause):
    with pytest.raises(InputError, match=cause):
        attempt("norm(A) >= 0", SQUARE, hint)
