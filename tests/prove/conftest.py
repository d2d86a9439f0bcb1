"""The one way in which the TRUE and FALSE tables of this folder are put to the provers."""

from unittest.mock import patch

import pytest

from verify.judging.finding_proofs import find_proof, on_the_fast_provers_word
from verify.judging.rechecking import Recheck
from verify.prove.fast.numbers.relations import by_witness, longer_real_arithmetic
from verify.prove.fast.search import METHODS
from verify.scripts.claims import Claim


class Provers:
    """Each method gives `proved`, `conditional` or `no derivation`."""

    def outcome(self, statement, given=(), *, effort=1.0, without=()):
        """By the fast provers alone, less the methods to do `without`."""
        methods = tuple(method for method in METHODS if method.run not in without)
        with patch("verify.prove.fast.vouching.METHODS", methods):
            return _named(on_the_fast_provers_word(Claim("claim", statement, tuple(given)), effort))

    def unsampled_outcome(self, statement, given=(), **options):
        """Without the sample points, which end most searches on a false claim before a method has to refuse."""
        with patch("verify.prove.fast.probes.plausible", lambda context, fact: True):
            return self.outcome(statement, given, **options)

    def verdict(self, statement, given=()):
        """By either prover. The fast ones have a short try first, as their proofs are not replayed."""
        if (
            self.outcome(statement, given, effort=0.4, without=[by_witness, longer_real_arithmetic])
            == "proved"
        ):
            return "proved"
        return _named(find_proof(Claim("claim", statement, tuple(given)), seems_defined=True))


def _named(found):
    if not isinstance(found, Recheck):
        return "no derivation"
    assert not found.rejection
    return "conditional" if found.part.needs else "proved"


@pytest.fixture
def provers():
    return Provers()
