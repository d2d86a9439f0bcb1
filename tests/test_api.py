"""The Python API, with the real engines."""

import subprocess
import sys

import pytest
import sympy as sp

import verify

PROVED, CONDITIONAL, REFUTED = "(x + 1)^2 == x^2 + 2*x + 1", "x/x == 1", "(x + 1)^2 == x^2 + 1"


@pytest.mark.parametrize(
    ("assertion", "passing"),
    [("assert_proved", [PROVED]), ("assert_holds", [PROVED, CONDITIONAL]), ("assert_refuted", [REFUTED])],
)
@pytest.mark.parametrize("statement", [PROVED, CONDITIONAL, REFUTED])
def test_assertions(assertion, passing, statement):
    if statement in passing:
        assert getattr(verify, assertion)(statement).statement == statement
    else:
        with pytest.raises(AssertionError, match="fails at +x = " if statement == REFUTED else "expected"):
            getattr(verify, assertion)(statement)


def test_needs_can_be_pasted():
    result = verify.check(CONDITIONAL)
    assert (result.verdict, result.needs) == ("conditional", ("x != 0",))
    assert verify.check(CONDITIONAL, given=result.needs).verdict == "proved"


def test_contradictory_givens_prove_nothing():
    assert verify.check("x == x", given=["x > 1", "x < 0"]).verdict == "undecided"


def test_a_cited_lemma_makes_a_proof_conditional():
    topic = verify.Topic("Citing")
    lemma = topic.claim("lemma", "x^2 >= 0", cited="Euclid")
    assert verify.check(lemma).verdict == "checked"
    result = verify.check("(y + 1)^2 + 1 >= 1", using=lemma.at(x=sp.Symbol("y") + 1))
    assert (result.verdict, result.needs, result.uses) == ("conditional", ("lemma",), ("lemma",))


def test_a_symbols_assumptions_count():
    x, p = sp.Symbol("x"), sp.Symbol("p", positive=True)
    assert verify.check(x**3 + x >= x).verdict == "refuted"
    assert verify.check(x**3 + x >= x, given=x > p).verdict == "proved"


@pytest.mark.parametrize(
    "arguments", [{"statement": "x +"}, {"statement": 3}, {"timeout": 0}, {"given": [1]}]
)
def test_bad_input(arguments):
    with pytest.raises(verify.InputError):
        verify.check(**{"statement": "x == x"} | arguments)


def test_every_public_name_exists():
    assert all(getattr(verify, name).__name__ == name for name in verify.__all__)


def test_a_script_and_the_help_import_no_engine():
    code = "import sys, verify.cli; from verify import Topic; verify.cli.main([]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "verify.scripts.topic" in loaded.split()
    assert not {"sympy", "flint", "numpy", "mpmath", "z3", "rich"} & set(loaded.split())
