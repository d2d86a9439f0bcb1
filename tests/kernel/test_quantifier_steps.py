"""Steps on `for all`: each honest one stands, and each way to spoil it is rejected."""

import pytest

from verify.kernel.refusals import Rejected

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


@pytest.fixture
def run(still_assumed):
    """The number of facts that the step still assumes."""
    return lambda *step: len(still_assumed(DECLARED, *step))


@pytest.mark.parametrize("step", [AT_AN_INDEX, AT_A_NUMBER, AT_A_POINT, OF_INDICES], ids=lambda step: step[1])
def test_an_honest_step_stands(run, step):
    assert run(*step) == 0


def test_what_is_assumed_of_other_names_is_kept(run):
    assert run(*OF_POINTS) == 1


def test_a_bound_index_makes_way_for_the_value(run):
    kind, fact, *rest = UNDER_A_SUM
    assert run(kind, fact.replace("(i)", "(j1)").replace(", i,", ", j1,"), *rest) == 0


@pytest.mark.parametrize("name", SPOILED)
def test_a_spoiled_step_is_rejected(run, name):
    (kind, fact, uses, witness, part), old, new = SPOILED[name]
    witness = {key: value.replace(old, new) if key == "value" else value for key, value in witness.items()}
    with pytest.raises(Rejected):
        run(kind, fact.replace(old, new), uses.replace(old, new), witness, part.replace(old, new))
