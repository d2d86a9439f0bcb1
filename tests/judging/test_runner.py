"""The order in which the engines are asked, with scripted engines in place of the workers."""

from dataclasses import replace

import pytest

from verify.errors import InputError
from verify.judging import runner
from verify.judging.rechecking import NoDerivation, Recheck
from verify.judging.workers import Answer, Failure
from verify.kernel.certificates import Part
from verify.numeric.evidence import Attack, Counterexample
from verify.scripts.claims import Claim

HOLDS = Attack(admissible=9, defined=9, points=9)
FAILS = replace(HOLDS, counterexample=Counterexample({"x": "2"}, 0, "1", "2", "exact"))
STUCK, LATE = NoDerivation("stuck"), Failure("ran out of time")
CLAIM = Claim("c", "x == x", origin="script.py:7")
WHOLE = Recheck(Part("c", "x == x", (), (), [], [{}]), (), ("so",))
HOLED = replace(WHOLE, holes=("x == x",))
WITH_NEEDS = replace(WHOLE, part=replace(WHOLE.part, needs=("x != 0",)))
FIRST = ["glance", 1.0, "quick"]


def label_of(function):
    """The search for a proof goes by its effort."""
    if function.func is runner.find_proof:
        return function.args[1]
    named = {runner.on_the_fast_provers_word: "fast", runner.glance: "glance"}
    return named.get(function.func) or ("thorough" if function.keywords.get("thorough") else "quick")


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
        ({}, [HOLDS, WHOLE], ["glance", 1.0], "proved"),
        ({}, [Attack(), WHOLE, HOLDS], FIRST, "proved"),
        ({}, [HOLDS, HOLED, HOLDS], FIRST, "proved"),
        ({}, [HOLDS, WITH_NEEDS, HOLDS, HOLDS], [*FIRST, "thorough"], "conditional"),
        ({}, [HOLDS, LATE, HOLED, HOLDS], ["glance", 1.0, "fast", "quick"], "proved"),
        ({"origin": ""}, [HOLDS, WHOLE], ["quick", 1.0], "proved"),
        ({"origin": ""}, [HOLDS, STUCK, HOLDS], ["quick", 1.0, "thorough"], "checked"),
        ({"origin": ""}, [Attack(), WHOLE, HOLDS], ["quick", 1.0, "thorough"], "proved"),
        ({}, [HOLDS, STUCK, HOLDS, HOLDS], [*FIRST, "thorough"], "checked"),
        ({}, [HOLDS, STUCK, HOLDS, FAILS], [*FIRST, "thorough"], "refuted"),
        ({}, [FAILS, STUCK, FAILS], ["glance", "fast", "quick"], "refuted"),
        ({}, [FAILS, STUCK, HOLDS], ["glance", "fast", "quick"], "refuted"),
        ({"expect": "refuted"}, [FAILS], ["quick"], "refuted"),
        ({"expect": "checked"}, [HOLDS, STUCK, HOLDS], ["quick", 0.1, "thorough"], "checked"),
        ({"cited": "Euclid"}, [HOLDS, HOLDS], ["quick", "thorough"], "checked"),
        ({"origin": ""}, [HOLDS, LATE, LATE, FAILS], ["quick", 1.0, "fast", "thorough"], "refuted"),
        ({"origin": ""}, [HOLDS, LATE, LATE, LATE], ["quick", 1.0, "fast", "thorough"], "checked"),
        ({"origin": ""}, [FAILS, LATE], ["quick", "fast"], "refuted"),
        ({}, [LATE], ["glance"], "undecided"),
    ],
)
def test_order(scripted, changes, answers, asked, verdict):
    results, calls = scripted([replace(CLAIM, **changes)], *answers)
    assert (calls, results["c"].verdict, results["c"].bug) == (asked, verdict, "")


@pytest.mark.parametrize(
    "answers",
    [
        [FAILS, HOLED, FAILS],
        [FAILS, WITH_NEEDS, FAILS, True],
        [Attack(), WHOLE, FAILS],
        [HOLDS, Failure("raised KeyError", "Traceback"), STUCK, HOLDS, HOLDS],
        [HOLDS, Failure("raised KeyError", "Traceback"), HOLED, HOLDS],
        [HOLDS, replace(HOLED, rejection="step 1: it is not evident"), HOLDS, HOLDS],
    ],
)
def test_bugs_are_kept(scripted, answers):
    assert scripted([CLAIM], *answers)[0]["c"].bug


def test_a_void_proof_is_followed_by_the_thorough_attack(scripted):
    lemma = Claim("lemma", "x == 1", expect="refuted")
    claim = replace(CLAIM, using=(lemma.at(x="x"),))
    results, calls = scripted([claim], FAILS, HOLDS, WHOLE, FAILS)
    assert calls == ["quick", "glance", 1.0, "thorough"]
    assert results["c"].verdict == "refuted"


def test_bad_input_is_placed_and_comes_before_any_work(scripted):
    with pytest.raises(InputError, match="script.py:7: in c: expected"):
        scripted([Claim("fine", "1 == 1"), replace(CLAIM, statement="x ==")])
    with pytest.raises(InputError, match="script.py:7: in c: no such rule"):
        scripted([CLAIM], HOLDS, InputError("no such rule"))


@pytest.mark.parametrize("right", ["0", "x"])
def test_a_constant_of_thousands_of_digits_is_no_bug(right):
    result = runner.judge_claims([Claim("c", f"10^4000*10^4000*x^2 + 1 > {right}")])["c"]
    assert (result.verdict, result.bug) == ("proved", "")
