"""Steps of calculus that are meant to deceive, each beside an honest twin. What they ask for is found by search."""

import pytest

from verify.kernel.derivatives import derivative
from verify.kernel.premises import Setting
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.replay import replay
from verify.kernel.step_text import StepText
from verify.language.problem import read_problem
from verify.prove.effort import GiveUp
from verify.prove.witnesses.proving import Ground, Quest
from verify.prove.witnesses.toolbox import TOOLBOX


def follows(kind, fact, known, name="t", **witness):
    text = StepText((), Meter())
    quest = Quest(TOOLBOX, Setting(text, Meter(), {}, {}), set(), work=10_000)
    ground = Ground(quest).assume(*map(text.fact, known))
    terms = {key: text.term(value) for key, value in witness.items()}
    try:
        with ground.limited(work=150):
            return bool(ground.step(kind, text.fact(fact), names=[name], **terms))
    except GiveUp:
        return False


@pytest.mark.parametrize(
    ("fact", "function", "start", "end", "known", "is_sound"),
    [
        ("a^3 <= b^3", "t^3", "a", "b", ["a <= b"], True),
        ("a^3 < b^3", "t^3", "a", "b", ["a <= b"], False),
        ("a^3 >= b^3", "t^3", "a", "b", ["a <= b"], False),
        ("a^3 <= b^3", "t^3", "a", "b", [], False),
        ("b^3 <= a^3", "t^3", "b", "a", ["a <= b"], False),
        ("a^2 <= b^2", "t^3", "a", "b", ["a <= b"], False),
        ("a^3 != b^3", "t^3", "a", "b", ["a <= b"], False),
        ("1/1 > 1/2", "1/t", "1", "2", [], True),
        ("1/(-1) > 1/2", "1/t", "-1", "2", [], False),  # across a pole
        ("1/0 > 1/2", "1/t", "0", "2", [], False),  # from a pole, where the value counts as 0
        ("sqrt(0) < sqrt(2)", "sqrt(t)", "0", "2", [], True),
        ("tan(1) < tan(2)", "tan(t)", "1", "2", [], False),
        ("floor(0) == floor(2)", "floor(t)", "0", "2", [], False),
        ("0^0 == 0^1", "0^t", "0", "1", [], False),  # it jumps at the end
        ("0 - 0 == b - b", "t - t", "0", "b", ["b >= 0"], True),
        ("sum(0, k, 1, 2) == sum(1, k, 1, 2)", "sum(t, k, 1, 2)", "0", "1", [], False),
        ("0^2 <= t^2", "t^2", "0", "t", ["t >= 0"], False),  # the variable is not fresh
        ("(-2)^2 <= 1^2", "t^2", "-2", "1", ["t >= 0"], False),  # something else is assumed of it
    ],
)
def test_mean_value(fact, function, start, end, known, is_sound):
    assert follows("mean value", fact, known, function=function, start=start, end=end) is is_sound


@pytest.mark.parametrize(
    ("function", "op", "known", "is_sound"),
    [
        ("1 - t^2", ">=", ["x >= -1", "x <= 1"], True),
        ("1 - t^2", ">", ["x > -1", "x < 1"], True),
        ("1 - t^2", ">", ["x > -1", "x <= 1"], False),
        ("1 - t^2", ">=", ["x >= -1"], False),
        ("1 - t^2", "==", ["x >= -1", "x <= 1"], False),
        ("t^2 - 1", ">=", ["x >= -1", "x <= 1"], False),
        ("t - t", ">", ["x > -1", "x < 1"], False),
        ("t - t^2", ">=", ["x >= -1", "x <= 1"], False),
        ("1 - 1/t^2", ">=", ["x >= -1", "x <= 1"], False),
        ("sqrt(t^2) - 1", ">=", ["x >= -1", "x <= 1"], False),  # its second derivative is 0, but for a corner
    ],
)
def test_concavity(function, op, known, is_sound):
    fact = f"{function.replace('t^', 'x^').replace('t -', 'x -').replace('- t', '- x')} {op} 0"
    assert follows("concavity", fact, known, function=function, start="-1", end="1", point="x") is is_sound


def encloses(fact, known=("x >= 0", "x <= 1"), **changes):
    witness = {"lows": {"x": "0"}, "highs": {"x": "1"}, "cuts": "."} | changes
    steps = [{"fact": text, "kind": "assume"} for text in known]
    steps.append({"fact": fact, "kind": "enclosure", "uses": [*range(1, len(known) + 1)], "witness": witness})
    try:
        replay(
            {
                "format": 1,
                "statement": "0 == 0",
                "given": [],
                "steps": [*steps, {"fact": "0 == 0", "kind": "hole"}],
            }
        )
    except Rejected:
        return False
    return True


@pytest.mark.parametrize(
    ("fact", "changes", "is_sound"),
    [
        ("exp(x) > 1/2", {}, True),
        ("exp(x) > x + 1/4", {"cuts": "x . ."}, True),
        ("exp(x) > x + 1/4", {"cuts": "x ~ ~"}, True),
        ("exp(x) < 2", {"cuts": "x ."}, False),  # the half on which it fails is left out
        ("exp(x) < 2", {"cuts": ""}, False),
        ("exp(x) > 1/2", {"cuts": ". ."}, False),
        ("exp(x) < 2", {"highs": {"x": "1/2"}}, False),
        ("exp(x) < 2", {"cuts": "~"}, False),
        ("exp(x) > y", {}, False),
        ("x > 0", {}, False),
        ("x != 1/2", {}, False),
        ("x == 0", {}, False),
        ("1/x > 1/2", {}, False),
        ("floor(x) < 1/2", {"cuts": "~"}, False),
        ("x*exp(x) > 5", {"known": ["x >= 1", "x <= 0"], "lows": {"x": "1"}, "highs": {"x": "0"}}, False),
        ("exp(x) > 1/2", {"cuts": "x " * 5_000}, False),
        ("exp(pi*sqrt(163)) < 640320^3 + 744", {"digits": "40"}, True),
        ("exp(pi*sqrt(163)) >= 640320^3 + 744", {"digits": "10"}, False),
        ("sin(pi) == 0", {}, False),
        ("pi > 3", {"digits": "10^9"}, False),
        ("pi > 3", {"digits": "x"}, False),
    ],
)
def test_enclosure(fact, changes, is_sound):
    assert encloses(fact, **changes) is is_sound


@pytest.mark.parametrize(("end", "is_affordable"), [("3", True), ("3^60000", False)])
def test_a_cut_is_charged_for_the_length_of_its_ends(end, is_affordable, monkeypatch):
    monkeypatch.setattr("verify.kernel.refusals.MAX_WORK", 500_000)
    box = {"known": [f"x >= {end}", f"x <= {end}"], "lows": {"x": end}, "highs": {"x": end}}
    assert encloses("x > 0", cuts="x " * 10 + ". " * 11, **box) is is_affordable


def curve(kind, fact, assumed, parts, **witness):
    """A certificate about log from 1 to 2. Its parts are holes, and the first of them rests on `assumed`."""
    steps = [{"fact": assumed, "kind": "assume"}, {"fact": parts[0], "kind": "hole", "uses": [1]}]
    steps += [{"fact": text, "kind": "hole"} for text in (*parts[1:], "log(1) >= 0", "log(2) >= 0")]
    last = {"fact": fact, "kind": kind, "uses": [len(steps) - 1, len(steps)]}
    last["discharges"] = [*range(2, len(parts) + 2)]
    last["witness"] = {"names": ["t"], "function": "log(t)", "start": "1", "end": "2"} | witness
    steps += [last, {"fact": "0 == 0", "kind": "hole"}]
    return {"format": 1, "statement": "0 == 0", "given": [], "steps": steps}


@pytest.mark.parametrize(
    ("kind", "fact", "slopes", "witness"),
    [
        ("mean value", "log(1) < log(2)", ["1/t defined", "1/t > 0"], {}),
        ("concavity", "log(3/2) > 0", ["1/t defined", "(-1)/t^2 defined", "(-1)/t^2 < 0"], {"point": "3/2"}),
    ],
)
def test_a_curve_must_be_defined_at_its_ends_and_have_the_slope_it_is_said_to(kind, fact, slopes, witness):
    parts = ["log(t) defined", *slopes]
    replay(curve(kind, fact, "1 <= t", parts, **witness))
    with pytest.raises(Rejected, match="t is not fresh"):
        replay(curve(kind, fact, "1 < t", parts, **witness))
    with pytest.raises(Rejected, match="must show"):
        replay(curve(kind, fact, "1 <= t", [*parts[:-1], parts[-1].replace(" 0", "= 0")], **witness))


def test_the_power_rule_is_not_applied_to_a_matrix():
    [link] = read_problem("(A + x*B)^2 == A + x*B", ["A, B matrix(n, n)"]).links
    assert derivative(link.left, "x") is None
    assert derivative(link.right, "x") == read_problem("B == 0", ["B matrix(n, n)"]).links[0].left
