"""Steps on `for all`: each honest one stands, and each way to spoil it is rejected."""

import pytest

from verify.kernel.kinds import check
from verify.kernel.premises import Line, Setting, Step
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.step_text import StepText
from verify.language.problem import read_problem

DECLARED = ["a sequence", "f function(n)", "x, y matrix(n, 1)", "A matrix(n, n)", "X random"]
N = "n integer; n >= 1"
FROM_ONE = "a(k) > 0 for all k >= 1"
FRESH = {"names": ["m"]}

# The kind, the fact, what it uses, its witness, its part as "fact if assumptions".
AT_AN_INDEX = ("instance", "a(K) > 0", f"{FROM_ONE}; K integer; K >= 1", {"value": "K"}, "")
AT_A_NUMBER = ("instance", "a(2) > 0", "a(k) > 0 for all 1 <= k <= 3", {"value": "2"}, "")
AT_A_POINT = ("instance", "norm(x) > 0", f"norm(y) > 0 for all y; {N}", {"value": "x"}, "")
UNDER_A_SUM = (
    "instance",
    "sum(a(i)*j, i, 0, 3) > 0",
    "sum(a(j)*k, j, 0, 3) > 0 for all k >= 0; j integer; j >= 0",
    {"value": "j"},
    "",
)
OF_INDICES = ("generalisation", FROM_ONE, "", FRESH, "a(m) > 0 if m integer; m >= 1")
OF_POINTS = ("generalisation", "f(y) > 0 for all y", N, {}, "f(y) > 0 if n >= 1")

SPOILED = {
    "below the range": (AT_AN_INDEX, "K >= 1", "K >= 0"),
    "not an integer": (AT_AN_INDEX, "K integer; ", ""),
    "another index": (AT_AN_INDEX, "a(K)", "a(K - 1)"),
    "another relation": (AT_AN_INDEX, "a(K) >", "a(K) <"),
    "a given for k >= 1 at 0": (AT_A_NUMBER, "2", "0"),
    "above the range": (AT_A_NUMBER, "2", "4"),
    "between integers": (AT_A_NUMBER, "2", "3/2"),
    "an empty range": (AT_A_NUMBER, "1 <= k <= 3", "2 <= k <= 1"),
    "only defined for all": (AT_A_NUMBER, "k <= 3", "k <= 3 defined"),
    "a value of the wrong shape": (AT_A_POINT, "x", "A"),
    "a captured index": (UNDER_A_SUM, "a(i)*j, i", "a(j)*j, j"),
    "a part at one index": (OF_INDICES, "a(m) > 0 if", "a(1) > 0 if"),
    "a name that the fact has": (OF_INDICES, "> 0", "> 0*m"),
    "an index of which more is assumed": (OF_INDICES, "m >= 1", "m >= 1; a(m) > 0"),
    "a part for a smaller range": (OF_INDICES, "m >= 1", "m >= 2"),
    "a point of which something is assumed": (OF_POINTS, "if n >= 1", "if f(y) > 0"),
}


def run(kind, fact, uses, witness, part):
    """The number of facts that the step still assumes."""
    meter = Meter()
    text = StepText(read_problem("0 == 0", DECLARED).variables, meter)

    def facts(texts):
        return [text.fact(one) for one in texts.split("; ") if one]

    shown, _, assumed = part.partition(" if ")
    parts = [Line(one, "hole", frozenset(facts(assumed))) for one in facts(shown)]
    used = [Line(one, "hole", frozenset()) for one in facts(uses)]
    step = Step(text.fact(fact), witness, used, parts, Setting(text, meter, {}, {}))
    check(kind, step)
    return len(step.line(kind).assumptions)


@pytest.mark.parametrize("step", [AT_AN_INDEX, AT_A_NUMBER, AT_A_POINT, OF_INDICES], ids=lambda step: step[1])
def test_an_honest_step_stands(step):
    assert run(*step) == 0


def test_what_is_assumed_of_other_names_is_kept():
    assert run(*OF_POINTS) == 1


def test_a_bound_index_makes_way_for_the_value():
    kind, fact, *rest = UNDER_A_SUM
    assert run(kind, fact.replace("(i)", "(j1)").replace(", i,", ", j1,"), *rest) == 0


@pytest.mark.parametrize("name", SPOILED)
def test_a_spoiled_step_is_rejected(name):
    (kind, fact, uses, witness, part), old, new = SPOILED[name]
    witness = {key: value.replace(old, new) if key == "value" else value for key, value in witness.items()}
    with pytest.raises(Rejected):
        run(kind, fact.replace(old, new), uses.replace(old, new), witness, part.replace(old, new))
