"""The quick part of benchmarks/soundness.py."""

from itertools import islice

import pytest
import soundness

from verify.judging.rechecking import Recheck
from verify.prove.witnesses.certifying import on_trust
from verify.scripts.claims import Claim


@pytest.mark.parametrize("seed", [101, 102, 103])
def test_no_false_mutant_is_proved(seed):
    outcomes = {claim: soundness.outcome(claim, 0.03) for claim in islice(soundness.candidates(seed), 20)}
    assert [(c.statement, c.given, found) for c, found in outcomes.items() if "UNSOUND" in found] == []
    assert "false, and not proved" in outcomes.values()


@pytest.mark.parametrize("statement", ["sqrt(x^2) == x", "x/x == 1"])
def test_a_prover_that_accepts_everything_is_caught(monkeypatch, statement):
    monkeypatch.setattr(soundness, "find_proof", lambda claim, _: Recheck(on_trust(claim, ()), ()))
    assert soundness.outcome(Claim("test", statement), 1).startswith("UNSOUND")
