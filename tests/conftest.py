"""How the tests run, and the one way in which claims are put to the search for witnesses and the kernel."""

import gc
import os
from types import SimpleNamespace

import pytest

from verify.kernel.replay import replay
from verify.language.recursion import deep_recursion
from verify.prove.witnesses.certifying import certify, on_trust
from verify.scripts.claims import Claim


def pytest_configure():
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already fill the cores


def pytest_collection_finish():
    """As in a worker: the engines build many small trees, and few cycles."""
    gc.freeze()
    gc.set_threshold(200_000)


def pytest_sessionfinish():
    gc.freeze()  # or pytest spends seconds on collecting what is about to go anyway


class Witnesses:
    """The search for witnesses by itself, with no fast prover to say whether the claim is true."""

    def certificate(self, statement, given=(), using=(), effort=0.25):
        claim = Claim("claim", statement, tuple(given), using=tuple(using))
        credulous = SimpleNamespace(vouch=lambda *_: True)  # so that what has no witness is a hole
        part = deep_recursion(certify)(claim, effort=effort, fast=credulous) or on_trust(claim, ())
        return {
            "format": 1,
            "statement": statement,
            "given": list(given),
            "let": part.let,
            "steps": part.steps,
        }

    def holes(self, statement, given=(), using=(), effort=0.25):
        """What is left unproved. A witness that the kernel rejects raises."""
        return replay(self.certificate(statement, given, using, effort)).holes


@pytest.fixture
def witnesses():
    return Witnesses()
