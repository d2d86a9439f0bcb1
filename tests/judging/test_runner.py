"""The order in which the engines are asked, with scripted engines in place of the workers."""

from dataclasses import replace

import pytest

from verify.errors import InputError
from verify.judging import runner
from verify.judging.rechecking import Recheck
from verify.judging.workers import Answer, Failure
from verify.kernel.certificates import Part
from verify.numeric.evidence import Attack, Counterexample
from verify.prove.derivation import Derivation, NoDerivation
from verify.scripts.claims import Claim

HOLDS = Attack(admissible=9, defined=9, points=9)
FAILS = replace(HOLDS, counterexample=Counterexample({"x": "2"}, 0, "1", "2", "exact"))
PROOF, STUCK, LATE = Derivation(("so",), (), (), ()), NoDerivation("stuck"), Failure("ran out of time")
CLAIM = Claim("c", "x == x", origin="script.py:7")
WHOLE = Recheck(Part("c", "x == x", (), (), [], [{}]), (), ("so",))
FIRST, UNWITNESSED = ["glance", "witnesses", "quick"], [HOLDS, None, HOLDS]


def label_of(function):
    """The provers go by their effort."""
    named = {runner.prove_by_witnesses: "witnesses", runner.recheck: "recheck", runner.glance: "glance"}
    if function.func in named:
        return named[function.func]
    return function.keywords.get("effort") or ("thorough" if function.keywords.get("thorough") else "quick")


@pytest.fixture
def scripted(monkeypatch):
    """Judge claims with these answers, in order; give the results and what each call asked for."""

    def judge(claims, *answers):
        left, asked = list(answers), []

        def perform(tasks, jobs):
            for index, task in enumerate(tasks):
                answer = None
                try:
                    while call := task.send(answer):
                        asked.append(label_of(call.function))
                        value = left.pop(0)
                        answer = Answer(value, call.seconds if value is LATE else 0.01)
                except StopIteration as end:
                    yield index, end.value

        monkeypatch.setattr(runner, "perform", perform)
        results = runner.judge_claims(claims)
        assert not left
        return results, asked

    return judge


@pytest.mark.parametrize(
    ("changes", "answers", "asked", "verdict"),
    [
        ({}, [HOLDS, WHOLE], ["glance", "witnesses"], "proved"),
        ({}, [Attack(), WHOLE, HOLDS], ["glance", "witnesses", "quick"], "proved"),
        ({}, [*UNWITNESSED, PROOF, WHOLE], [*FIRST, 1.0, "recheck"], "proved"),
        ({}, [HOLDS, LATE, HOLDS, PROOF, LATE], [*FIRST, 1.0, "recheck"], "proved"),
        ({"origin": ""}, [HOLDS, PROOF, WHOLE], ["quick", 1.0, "recheck"], "proved"),
        ({"origin": ""}, [HOLDS, STUCK, WHOLE], ["quick", 1.0, "witnesses"], "proved"),
        ({"origin": ""}, [HOLDS, STUCK, None, HOLDS], ["quick", 1.0, "witnesses", "thorough"], "checked"),
        ({"origin": ""}, [Attack(), PROOF, WHOLE, HOLDS], ["quick", 1.0, "recheck", "thorough"], "proved"),
        ({}, [*UNWITNESSED, STUCK, HOLDS], [*FIRST, 1.0, "thorough"], "checked"),
        ({}, [*UNWITNESSED, STUCK, FAILS], [*FIRST, 1.0, "thorough"], "refuted"),
        ({}, [FAILS, FAILS, STUCK], ["glance", "quick", 0.1], "refuted"),
        ({"expect": "refuted"}, [FAILS], ["quick"], "refuted"),
        ({"expect": "checked"}, [HOLDS, STUCK, HOLDS], ["quick", 0.1, "thorough"], "checked"),
        ({"cited": "Euclid"}, [HOLDS, HOLDS], ["quick", "thorough"], "checked"),
        ({}, [*UNWITNESSED, LATE, FAILS], [*FIRST, 1.0, "thorough"], "refuted"),
        ({}, [*UNWITNESSED, LATE, LATE], [*FIRST, 1.0, "thorough"], "checked"),
        ({"origin": ""}, [FAILS, LATE], ["quick", 0.1], "refuted"),
        ({}, [LATE], ["glance"], "undecided"),
    ],
)
def test_order(scripted, changes, answers, asked, verdict):
    results, calls = scripted([replace(CLAIM, **changes)], *answers)
    assert (calls, results["c"].verdict, results["c"].bug) == (asked, verdict, "")


@pytest.mark.parametrize(
    "answers",
    [
        [FAILS, FAILS, PROOF],
        [FAILS, FAILS, replace(PROOF, needs=("x != 0",)), True],
        [Attack(), WHOLE, FAILS],
        [*UNWITNESSED, Failure("raised KeyError", "Traceback"), HOLDS],
        [HOLDS, Failure("raised KeyError", "Traceback"), HOLDS, PROOF, WHOLE],
        [*UNWITNESSED, PROOF, replace(WHOLE, rejection="step 1: it is not evident"), HOLDS],
    ],
)
def test_bugs_are_kept(scripted, answers):
    assert scripted([CLAIM], *answers)[0]["c"].bug


def test_a_void_proof_is_followed_by_the_thorough_attack(scripted):
    lemma = Claim("lemma", "x == 1", expect="refuted")
    leaning = replace(PROOF, lemmas=("lemma",))
    claim = replace(CLAIM, using=(lemma.at(x="x"),))
    results, calls = scripted([claim], FAILS, *UNWITNESSED, leaning, WHOLE, FAILS)
    assert calls == ["quick", *FIRST, 1.0, "recheck", "thorough"]
    assert results["c"].verdict == "refuted"


def test_bad_input_is_placed_and_comes_before_any_work(scripted):
    with pytest.raises(InputError, match="script.py:7: in c: expected"):
        scripted([Claim("fine", "1 == 1"), replace(CLAIM, statement="x ==")])
    with pytest.raises(InputError, match="script.py:7: in c: no such rule"):
        scripted([CLAIM], HOLDS, InputError("no such rule"))


@pytest.mark.parametrize(
    ("right", "verdict"), [("0", "proved"), ("x", "checked")]
)  # z3 is spared long numbers
def test_a_constant_of_thousands_of_digits_is_no_bug(right, verdict):
    result = runner.judge_claims([Claim("c", f"10^4000*10^4000*x^2 + 1 > {right}")])["c"]
    assert (result.verdict, result.bug) == (verdict, "")
