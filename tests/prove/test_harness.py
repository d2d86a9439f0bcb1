"""The harness of conftest.py tells outcomes apart, and really turns the sample points off."""

import pytest

from verify.prove.fast import probes
from verify.prove.fast.search import METHODS


@pytest.mark.parametrize(
    ("statement", "outcome"),
    [("x + x == 2*x", "proved"), ("x/x == 1", "conditional"), ("x > 0", "no derivation")],
)
def test_outcomes(provers, statement, outcome):
    assert provers.verdict(statement) == outcome


def test_methods_can_be_left_out(provers):
    assert provers.outcome("exp(x) >= 1 + x", without=[method.run for method in METHODS]) == "no derivation"


def test_no_method_reaches_the_real_sample_points(provers, monkeypatch):
    """The function itself is emptied, so a module that imported it by name would fail here."""

    def asked(context, fact):
        raise LookupError

    monkeypatch.setattr(probes.plausible, "__code__", asked.__code__)
    for statement in ("exp(x) >= 1 + 2*x", "sum(1/k^2, k, 1, n) <= 1"):
        assert provers.unsampled_outcome(statement, effort=0.04) == "no derivation"
        with pytest.raises(LookupError):
            provers.outcome(statement, effort=0.04)
