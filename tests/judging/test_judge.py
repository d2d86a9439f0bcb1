"""The judge on made-up evidence: every row of the table of verdicts, and every contradiction."""

from dataclasses import replace

import pytest

from verify.judging.judge import Evidence, judge
from verify.judging.rechecking import Derivation, NoDerivation
from verify.judging.results import Result
from verify.language.problem import read_problem
from verify.numeric.evidence import Attack, Counterexample
from verify.scripts.claims import Claim

CLAIM, PROBLEM = Claim("c", "x/x == 1"), read_problem("x/x == 1")
HOLDS = Attack(admissible=9, defined=9, points=9)
FAILS = replace(HOLDS, counterexample=Counterexample({"x": "2"}, 0, "1", "2", "exact"))
HOLE = replace(HOLDS, undefined_at={"x": "0"})
UNSURE = Attack(admissible=9, defined=9)
PROOF = Derivation(("cancel",), ("a-rule",), (), ())
NEEDY = replace(PROOF, needs=("x != 0",))
LEANING = replace(PROOF, lemmas=("lemma",))
STUCK = NoDerivation("no method applies")
ABSURD = NoDerivation("", contradictory=True)


def verdict_of(derivation, attack, lemma="proved", claim=CLAIM, **more):
    lemmas = {"lemma": Result(Claim("lemma", "1 == 1"), PROBLEM, lemma)}
    return judge(Evidence(claim, PROBLEM, attack, derivation=derivation, **more), lemmas)


@pytest.mark.parametrize(
    ("derivation", "attack", "lemma", "verdict", "needs", "reason"),
    [
        (PROOF, HOLDS, "proved", "proved", (), ""),
        (PROOF, UNSURE, "proved", "proved", (), ""),
        (NEEDY, HOLE, "proved", "conditional", ("x != 0",), ""),
        (STUCK, HOLDS, "proved", "checked", (), "no method applies"),
        (STUCK, FAILS, "proved", "refuted", (), ""),
        (None, FAILS, "proved", "refuted", (), ""),
        (NEEDY, FAILS, "proved", "refuted", (), "holds given x != 0"),
        (STUCK, HOLE, "proved", "undecided", (), "undefined at x = 0"),
        (STUCK, replace(HOLDS, undefined_at={}), "proved", "undecided", (), "undefined"),
        (STUCK, UNSURE, "proved", "undecided", (), "could be confirmed"),
        (PROOF, Attack(), "proved", "undecided", (), "meets the givens"),
        (NEEDY, Attack(admissible=9, undefined_at={"x": "0"}), "proved", "undecided", (), "undefined"),
        (PROOF, None, "proved", "undecided", (), ""),
        (ABSURD, Attack(), "proved", "undecided", (), "contradict"),
        (LEANING, HOLDS, "proved", "proved", (), ""),
        (LEANING, HOLDS, "checked", "conditional", ("lemma",), "only checked"),
        (LEANING, HOLDS, "conditional", "conditional", ("lemma",), "only conditional"),
        (LEANING, HOLDS, "undecided", "conditional", ("lemma",), "only undecided"),
        (LEANING, HOLDS, "refuted", "checked", (), "void"),
        (LEANING, FAILS, "refuted", "refuted", (), "void"),
        (LEANING, FAILS, "checked", "refuted", (), "lemma"),
        (LEANING, HOLE, "checked", "undecided", (), "undefined at x = 0"),
    ],
)
def test_verdicts(derivation, attack, lemma, verdict, needs, reason):
    result = verdict_of(derivation, attack, lemma)
    assert (result.verdict, result.needs, result.bug) == (verdict, needs, "")
    assert reason in result.reason
    assert bool(result.steps) == bool(result.uses) == (verdict in ("proved", "conditional"))
    assert (result.counterexample is not None) == (verdict == "refuted")


@pytest.mark.parametrize(
    ("derivation", "attack", "more"),
    [
        (PROOF, FAILS, {}),
        (LEANING, FAILS, {}),
        (NEEDY, FAILS, {"refuted_despite_needs": True}),
        (PROOF, HOLE, {}),
        (ABSURD, HOLDS, {}),
    ],
)
def test_a_contradiction_is_a_bug_and_no_side_is_picked(derivation, attack, more):
    result = verdict_of(derivation, attack, claim=replace(CLAIM, expect="undecided"), **more)
    assert result.bug
    assert result.verdict == "undecided"
    assert not result.as_expected


def test_uses_names_lemmas_then_rules():
    assert verdict_of(LEANING, HOLDS).uses == ("lemma", "a-rule")


def test_a_cited_claim_is_checked_and_names_its_source():
    result = verdict_of(None, HOLDS, claim=replace(CLAIM, cited="Horn and Johnson"))
    assert (result.verdict, result.standing) == ("checked", "cited")
    assert "Horn and Johnson" in result.reason


@pytest.mark.parametrize(
    ("expect", "met_by"),
    [
        ("proved", {"proved"}),
        ("conditional", {"proved", "conditional"}),
        ("checked", {"proved", "conditional", "checked"}),
        ("refuted", {"refuted"}),
    ],
)
def test_expectations_are_floors(expect, met_by):
    verdicts = ["proved", "conditional", "checked", "refuted", "undecided"]
    assert {v for v in verdicts if Result(replace(CLAIM, expect=expect), PROBLEM, v).as_expected} == met_by
