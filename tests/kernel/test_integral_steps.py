"""Steps on integrals that are meant to deceive, each beside one that is sound."""

import pytest

from verify.kernel.kinds import check
from verify.kernel.premises import Line, Setting, Step
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.step_text import StepText
from verify.language.problem import read_problem

ROOT = "integral(1/(2*sqrt(t)), t, 0, 1)"
ROOT_PARTS = ["sqrt(t) defined if 0 <= t", *["1/(2*sqrt(t)) defined if 0 < t"] * 2]
ROOT_PARTS += ["1/(2*sqrt(t)) == 1/(2*sqrt(t))"]
FLAT = ["t defined", "1 defined", "1 defined", "1 == 1"]


def run(kind, fact, parts=(), uses=(), **witness):
    """Its parts and what it uses are taken on trust."""
    meter = Meter()
    text = StepText(read_problem("a == b", ()).variables, meter)

    def line(said):
        shown, _, assumed = said.partition(" if ")
        return Line(text.fact(shown), "hole", frozenset([text.fact(assumed)] if assumed else []))

    raw = {"names": ["t"], "limits": {}, "rest": "0"} | witness
    check(
        kind,
        Step(text.fact(fact), raw, [*map(line, uses)], [*map(line, parts)], Setting(text, meter, {}, {})),
    )


def test_an_antiderivative_gives_the_value_and_shows_convergence():
    for fact in (f"{ROOT} == sqrt(1) - sqrt(0)", f"{ROOT} defined"):
        run("antiderivative", fact, ROOT_PARTS, function="sqrt(t)")
    with pytest.raises(Rejected, match="not what the rule gives"):
        run("antiderivative", f"{ROOT} == sqrt(0) - sqrt(1)", ROOT_PARTS, function="sqrt(t)")


def test_an_antiderivative_must_reach_each_end_at_which_it_has_no_limit():
    parts = ["sqrt(t) defined if 0 < t", *ROOT_PARTS[1:]]
    with pytest.raises(Rejected, match="t is not fresh"):
        run("antiderivative", f"{ROOT} defined", parts, function="sqrt(t)")
    with pytest.raises(Rejected, match="it needs limit"):
        run("antiderivative", f"{ROOT} defined", parts, function="sqrt(t)", limits={"low": "0"})
    known = ["limit(sqrt(0 + 1/t), t, oo) -> 0"]
    run("antiderivative", f"{ROOT} defined", parts, known, function="sqrt(t)", limits={"low": "0"})


def test_no_pole_may_be_left_out():
    parts = ["-1/t defined if t != 0"]
    with pytest.raises(Rejected, match="t is not fresh"):
        run("antiderivative", "integral(1/t^2, t, -1, 1) == -2", parts, function="-1/t")


def test_an_infinite_end_needs_a_limit():
    with pytest.raises(Rejected):
        run("antiderivative", "integral(1, t, 0, oo) defined", FLAT, function="t")


def test_the_ends_must_be_in_order_once_a_part_uses_them():
    run("antiderivative", "integral(1, t, a, b) == b - a", FLAT, function="t")
    parts = [*FLAT[:-1], "1 == 1 if a < t"]
    with pytest.raises(Rejected, match="it needs a <= b"):
        run("antiderivative", "integral(1, t, a, b) == b - a", parts, function="t")
    run("antiderivative", "integral(1, t, a, b) == b - a", parts, ["a <= b"], function="t")


@pytest.mark.parametrize(
    ("op", "uses", "cause"),
    [
        ("<", ["a < b"], "it needs integral"),
        ("<", ["a <= b", "integral(0, t, a, b) defined"], "it needs a < b"),
        ("<=", ["integral(0, t, a, b) defined"], "it needs a <= b"),
        ("!=", ["a < b", "integral(0, t, a, b) defined"], "must compare"),
    ],
)
def test_a_comparison_needs_convergence_and_a_rising_range(op, uses, cause):
    def compare(op, uses):
        parts = [*FLAT[:2], "0 defined", f"0 {op} 1"]
        run("antiderivative", f"integral(0, t, a, b) {op} b - a", parts, uses, function="t")

    compare("<", ["a < b", "integral(0, t, a, b) defined"])
    with pytest.raises(Rejected, match=cause):
        compare(op, uses)


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("integral(1, s, 0, 2)", "one range"),
        ("sum(1, s, 0, 1)", "one range"),
        ("integral(1, s, 0, 1)", "it needs"),
    ],
)
def test_the_rest_must_be_of_convergent_integrals_over_the_same_range(rest, cause):
    with pytest.raises(Rejected, match=cause):
        run("antiderivative", f"integral(1, t, 0, 1) == {rest}", function="0", rest=rest)


def test_continuity_is_enough_only_on_a_closed_and_bounded_interval():
    run("integrable", "integral(1/t, t, 1, 2) defined", ["1/t defined if 1 <= t"])
    for fact, part, cause in [
        ("integral(1/t, t, 0, 1) defined", "1/t defined if 0 < t", "t is not fresh"),
        ("integral(1/t, t, 1, oo) defined", "1/t defined if 1 < t", "it needs integral"),
        ("integral(1/t, t, 1, -1) defined", "1/t defined if 1 <= t", "it needs 1 <= -1"),
        ("integral(floor(t), t, 0, 1) defined", "floor(t) defined", "not continuous"),
        ("integral(1/t, t, 1, 2) == 0", "1/t defined", "is defined"),
    ]:
        with pytest.raises(Rejected, match=cause):
            run("integrable", fact, [part])


def test_a_bound_must_converge_over_the_same_range_and_hold_in_absolute_value():
    fact, bound = "integral(-1/t, t, 1, oo) defined", "integral(1/t^2, t, 1, oo)"
    run("integrable", fact, ["-1/t defined", "abs(-1/t) <= 1/t^2"], [f"{bound} defined"], bound=bound)
    with pytest.raises(Rejected, match="must show"):
        run("integrable", fact, ["-1/t defined", "-1/t <= 1/t^2"], [f"{bound} defined"], bound=bound)
    with pytest.raises(Rejected, match="same range"):
        run("integrable", fact, bound="integral(1/t, t, 1, 2)")


def test_pieces_must_each_converge():
    halves = "integral(1/t, t, -1, 0) + integral(1/t, t, 0, 1)"
    run("subdivision", f"integral(1/t, t, -1, 1) == {halves}", uses=[f"{halves} defined"], at="0")
    with pytest.raises(Rejected, match="it needs"):
        run("subdivision", "integral(1/t, t, -1, 1) defined", at="0")
    with pytest.raises(Rejected, match="not what the rule gives"):
        run(
            "subdivision",
            "integral(t, t, 1, 0) == integral(t, t, 0, 1)",
            uses=["-integral(t, t, 0, 1) defined"],
        )
