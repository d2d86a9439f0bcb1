"""The one way in which claims are put to the search for witnesses, and then to the kernel."""

from unittest.mock import patch

import pytest

from verify.kernel.replay import replay
from verify.language.recursion import deep_recursion
from verify.prove.derivation import Derivation
from verify.prove.witnesses.certifying import certify
from verify.scripts.claims import Claim


class Witnesses:
    """The search for witnesses by itself, with no fast prover to say whether the claim is true."""

    def certificate(self, statement, given=(), using=()):
        claim = Claim("claim", statement, tuple(given), using=tuple(using))
        with patch("verify.prove.witnesses.certifying.WORK", 1_500):
            part = deep_recursion(certify)(claim, Derivation((), (), (), ()))
        return {
            "format": 1,
            "statement": statement,
            "given": list(given),
            "let": part.let,
            "steps": part.steps,
        }

    def holes(self, statement, given=(), using=()):
        """What is left unproved. A witness that the kernel rejects raises."""
        return replay(self.certificate(statement, given, using)).holes


@pytest.fixture
def witnesses():
    return Witnesses()
