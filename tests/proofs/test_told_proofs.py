"""The audit's showpieces, as `verify show` tells them."""

import re

import pytest

from verify.cli import main

SCREEN = 40  # lines


@pytest.fixture
def shown(capsys, monkeypatch, request):
    monkeypatch.chdir(request.config.rootpath)
    monkeypatch.delenv("COLUMNS", raising=False)

    def show(*arguments):
        assert main(["show", *arguments]) == 0
        return capsys.readouterr().out

    return show


def test_the_min_matrix_fits_one_screen_and_the_rest_is_behind_full(shown):
    idea = shown("min-matrix-norm", "proofs/min_matrix.py")
    assert len(idea.splitlines()) <= SCREEN
    places = [
        idea.index(words) for words in ("let K :=", "M*K == I", "K*v ==", "by perron", "by symmetric-norm")
    ]
    assert places == sorted(places)
    assert not re.search(r"\*\(-1\)|\b(\w+) == \1:|integer:|HOLE", idea)
    full = shown("min-matrix-norm", "proofs/min_matrix.py", "--full")
    assert len(full.splitlines()) > 2 * SCREEN and "n integer: given" in full
