"""`verify rules`: the theorems by subject, and the kinds of step."""

import json

import pytest

from verify.cli import main
from verify.kernel.kinds import KINDS
from verify.kernel.theorems import RULES


@pytest.fixture
def rules(capsys):
    def call(*arguments):
        assert main(["rules", *arguments]) == 0
        text = capsys.readouterr().out
        return json.loads(text) if "--json" in arguments else " ".join(text.split())

    return call


def test_every_theorem_is_stated_in_full_under_its_subject(rules):
    listed, text = rules("--json")["rules"], rules()
    assert [rule["name"] for rule in listed] == list(RULES)
    for rule in listed:
        stated = " if ".join(filter(None, (rule["statement"], "; ".join(rule["given"]))))
        assert text.index(rule["subject"]) < text.index(f"{rule['name']}: {rule['title']} {stated}")


def test_every_kind_of_step_says_why_it_is_sound(rules):
    kinds, text = rules("--json")["kinds"], rules()
    assert [kind["name"] for kind in kinds if kind["theorem"]] == list(KINDS)
    assert all(f"{kind['name']} {kind['theorem']}" in text for kind in kinds)


def test_words_narrow_the_list(rules):
    names = [rule["name"] for rule in rules("--json", "PERRON", "largest")["rules"]]
    assert "perron-largest" in names and "perron" not in names
    assert rules("no-such-word") == f"Trusted rules (0 of {len(RULES)}): each use must prove the hypotheses"
