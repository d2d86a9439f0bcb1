"""The one way in which the TRUE and FALSE tables of this folder are put to the provers."""

from unittest.mock import patch

import pytest

from verify.language.problem import read_problem
from verify.prove.derivation import Derivation, NoDerivation, derive
from verify.prove.search import METHODS


class Provers:
    """Each method takes `effort`, and methods to do `without`."""

    def outcome(self, statement, given=(), *, effort=1.0, without=()):
        """`proved`, `conditional` or `no derivation`."""
        methods = tuple(method for method in METHODS if method.run not in without)
        with patch("verify.prove.derivation.METHODS", methods):
            found = derive(read_problem(statement, given), effort=effort)
        if isinstance(found, NoDerivation):
            return "no derivation"
        assert isinstance(found, Derivation)
        return "conditional" if found.needs else "proved"

    def unsampled_outcome(self, statement, given=(), **options):
        """Without the sample points, which end most searches on a false claim before a method has to refuse."""
        with patch("verify.prove.probes.plausible", lambda context, fact: True):
            return self.outcome(statement, given, **options)


@pytest.fixture
def provers():
    return Provers()
