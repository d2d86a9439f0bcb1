"""Certificates that are meant to deceive the rules for `for all` and for expectations."""

import pytest

from verify.kernel.refusals import Rejected
from verify.kernel.replay import replay


def step(kind, fact, *uses, parts=(), **witness):
    return {"fact": fact, "kind": kind, "uses": list(uses), "discharges": list(parts), "witness": witness}


def replayed(given, *steps):
    steps = [*steps, step("hole", "0 == 0")]
    return replay({"format": 1, "statement": "0 == 0", "given": given, "steps": steps})


def test_what_is_defined_for_all_values_is_not_so_at_an_undefined_term():
    start = [step("defined", "y == y defined"), step("defined", "y == y for all y defined", parts=[1])]
    replayed([], *start, step("instance", "z + 1 == z + 1 defined", 2, value="z + 1"))
    half = step("instance", "1/2 == 1/2 defined", 2, 3, value="1/2")
    replayed([], *start, step("defined", "1/2 defined"), half)
    with pytest.raises(Rejected, match="it needs 1/0 defined"):
        replayed([], *start, step("instance", "1/0 == 1/0 defined", 2, value="1/0"))


def test_a_name_of_which_something_is_assumed_is_not_generalised():
    with pytest.raises(Rejected, match="not fresh"):
        replayed([], step("assume", "y > 0"), step("generalisation", "y > 0 for all y", parts=[1]))


def test_what_is_assumed_of_one_outcome_does_not_pass_to_the_mean():
    mean = step("expectation", "E[X] > 0", parts=[1], formula="X > 0")
    with pytest.raises(Rejected, match="not fresh"):
        replayed(["X random"], step("assume", "X > 0"), mean)


def test_a_random_value_is_not_captured_by_a_mean():
    start = step("assume", "E[y] == y for all y")
    replayed(["X random"], start, step("instance", "E[c] == c", 1, value="c"))
    with pytest.raises(Rejected, match="says so of that value"):
        replayed(["X random"], start, step("instance", "E[X] == X", 1, value="X"))
