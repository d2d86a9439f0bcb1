"""The quick part of benchmarks/forgeries.py."""

import forgeries
import pytest

from verify.kernel.kinds import KINDS
from verify.numeric.attack import glance
from verify.scripts.claims import Claim

CLAIMS = [
    ("x/(1 + x) < 1", ["x >= 0"]),
    ("abs(x + y) <= abs(x) + abs(y)", []),
    ("n^2 >= n", ["n integer", "n > 0"]),
    ("(I + u*v^T)^-1 == I - u*v^T/(1 + v^T*u)", ["u, v matrix(n, 1)", "1 + v^T*u != 0"]),
    ("(A*B)^T == B*A", ["A, B matrix(n, n)", "A symmetric", "B symmetric"]),
]


def mutated(statement, given, count):
    return forgeries.outcomes(forgeries.original(Claim("test", statement, tuple(given))), statement, count)


@pytest.mark.parametrize(("statement", "given"), CLAIMS)
def test_nothing_false_is_accepted(statement, given):
    outcomes = mutated(statement, given, 40)
    assert [outcome for outcome in outcomes if "UNSOUND" in outcome] == []
    assert len(outcomes) == 40 and "rejected" in outcomes


@pytest.mark.parametrize(("kind", "statement"), [("sign", "x^2 > x"), ("defined", "1/x == 1/x")])
def test_a_rule_that_accepts_everything_is_caught(monkeypatch, kind, statement):
    source = forgeries.original(Claim("test", statement, ("x > 1",)))
    monkeypatch.setitem(KINDS, kind, lambda step: None)
    assert any("UNSOUND" in outcome for outcome in forgeries.outcomes(source, "seed", 40))


@pytest.mark.parametrize(
    ("kind", "sample"),
    [("generalisation", "for-all"), ("instance", "for-all"), ("random index", "random-index")]
    + [(kind, kind) for kind in ("expectation", "tower", "independence", "jensen", "schwarz")],
)
def test_a_rule_on_unknowns_that_accepts_everything_is_caught(monkeypatch, kind, sample):
    source = forgeries.stored(forgeries.STORED / f"{sample}.json")
    monkeypatch.setitem(KINDS, kind, lambda step: [step.discharge(part, [], []) for part in step.offered])
    monkeypatch.setattr(forgeries, "MUTATIONS", [forgeries.in_one_step])
    monkeypatch.setattr(forgeries, "attack", lambda problem, thorough: glance(problem))
    assert any("UNSOUND" in outcome for outcome in forgeries.fates(source, kind, 200))
