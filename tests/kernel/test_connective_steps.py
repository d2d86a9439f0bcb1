"""Steps on `and`, `or` and `=>`: each honest one stands, and each deceiving one is rejected."""

import pytest

from verify.kernel.refusals import Rejected
from verify.kernel.replay import replay

DECLARED = ["A matrix(2, 2)"]
GUARDED = "x == 0 or 1/x > 0 defined"
MANY = " or ".join(f"x == {k}" for k in range(15))

HONEST = [
    ("tautology", "x > 0 or y > 0", "y > 0", {}, ""),
    ("tautology", "y > 0", "x > 0 or y > 0; x <= 0", {}, ""),
    ("tautology", "x != 1", "x == 1 => y < 2; y >= 2", {}, ""),
    ("tautology", "0 > 0", "A symmetric; A symmetric => 0 > 0", {}, ""),
    ("tautology", "y > 0 and x > 0", "x > 0 and y > 0", {}, ""),
    ("defined", GUARDED, "", {}, "1/x > 0 defined if x != 0"),
    ("domain", "1/x > 0 defined", f"{GUARDED}; x != 0", {}, ""),
]
DECEIVING = [
    ("tautology", "y > 0", "x > 0 or y > 0", {}, ""),
    ("tautology", "y > 0", "x > 0 or y > 0; x < 1", {}, ""),
    ("tautology", "x > 0 and y > 0", "x > 0", {}, ""),
    ("tautology", "x == 1", "x == 1 => y < 2; y < 2", {}, ""),
    ("tautology", "x > 0 or x < 0", "", {}, ""),
    ("tautology", "x > 0 <=> y > 0", "x > 0 => y > 0", {}, ""),
    ("tautology", "x > 0", "x > 0 defined", {}, ""),
    ("tautology", GUARDED, "x == 0", {}, ""),
    ("tautology", "pi ≈ 3", "pi ≈ 3", {}, ""),
    ("tautology", MANY, "x == 0", {}, ""),
    ("defined", GUARDED, "", {}, ""),
    ("defined", "1/x > 0 or x == 0 defined", "", {}, "x == 0 defined"),
    ("domain", "x != 0", GUARDED, {}, ""),
    ("domain", "1/x > 0 defined", GUARDED, {}, ""),
    ("domain", "1/x > 0 defined", f"{GUARDED}; x == 0", {}, ""),
]


@pytest.mark.parametrize("step", HONEST, ids=lambda step: step[1])
def test_an_honest_step_stands(still_assumed, step):
    assert not still_assumed(DECLARED, *step)


@pytest.mark.parametrize("step", DECEIVING, ids=lambda step: f"{step[1][:30]} from {step[2]}")
def test_a_deceiving_step_is_rejected(still_assumed, step):
    with pytest.raises(Rejected):
        still_assumed(DECLARED, *step)


def test_the_wrong_guard_is_not_discharged(still_assumed):
    assert still_assumed(
        DECLARED, "defined", "x == 0 and 1/x > 0 defined", "", {}, "1/x > 0 defined if x != 0"
    )


def test_only_what_stands_before_the_arrow_is_granted(witnesses):
    certificate = witnesses.certificate("x > 1 => x > 0")
    assert not replay(certificate).holes
    for statement in ("x > 1 or x > 0", "x > 0 => x > 1", "(x > 1 => x > 0) and x > 0"):
        last = certificate["steps"][-1] | {"fact": statement}
        with pytest.raises(Rejected):
            replay(certificate | {"statement": statement, "steps": [*certificate["steps"][:-1], last]})


@pytest.mark.parametrize(
    ("statement", "point", "stands"),
    [
        ("x == 0 or 1/x > 0", "-1", True),
        ("x == 0 or 1/x > 0", "0", False),
        ("1/x > 0 or x == 1", "0", False),
        ("x > 1 => x > 2", "2", True),
        ("x > 1 => x > 2", "0", False),
        ("x^2 == 1 <=> x == 1", "-1", True),
        ("x^2 == 1 <=> x == 1", "2", False),
    ],
)
def test_a_counterexample_is_read_from_left_to_right(statement, point, stands):
    last = {"fact": statement, "kind": "counterexample", "witness": {"point": {"x": point}, "link": 1}}
    certificate = {"format": 1, "statement": statement, "given": [], "steps": [last]}
    if stands:
        assert not replay(certificate).holes
    else:
        with pytest.raises(Rejected):
            replay(certificate)
