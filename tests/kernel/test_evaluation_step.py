"""The step that computes a fact about constants, and the step by the spectral theorem on a root."""

import pytest

from verify.kernel.refusals import Rejected

DECLARED = ["A matrix(n, n)", "x real"]


@pytest.mark.parametrize(
    "fact",
    [
        "rank([[1, 2, 3], [2, 4, 6]]) == 1",
        "pinv([[1, 0], [1, 0], [0, 0]]) == [[1/2, 1/2, 0], [0, 0, 0]]",
        "pinv(zeros(2, 3)) == zeros(3, 2)",
        "trace(sqrt([[1, 1], [1, 1]])) > 1.41421356",
        "trace(sqrt([[1, 1], [1, 1]])) < 1.41421357",
    ],
)
def test_a_true_fact_is_computed(still_assumed, fact):
    assert not still_assumed(DECLARED, "evaluation", fact, "", {}, "")


@pytest.mark.parametrize(
    "fact",
    [
        "rank([[1, 2, 3], [2, 4, 6]]) == 2",
        "trace(sqrt([[1, 1], [1, 1]])) > 1.41421357",
        "trace(sqrt([[1, 1], [1, 1]])) != sqrt(2)",
        "trace(sqrt([[1, 2], [2, 1]])) >= 0",
        "trace(sqrt([[1, 1], [0, 1]])) >= 0",
        "rank(pi*[[1, 2], [2, 4]]) == 2",
        "[[1, 2], [2, 4]]^-1 defined",
        "rank(A) == 1",
        "x == x",
        "limit(1/t, t, oo) == 1",
    ],
)
def test_what_is_false_undefined_or_not_constant_is_rejected(still_assumed, fact):
    with pytest.raises(Rejected):
        still_assumed(DECLARED, "evaluation", fact, "", {}, "")


def test_the_spectral_theorem_needs_the_root_to_exist(still_assumed):
    fact, uses = "sqrt(A) positive semidefinite", "n integer; n >= 1; A symmetric"
    rest = {"matrix": "A", "names": ["s"]}, "sqrt(s) >= 0"
    assert not still_assumed(DECLARED, "spectral", fact, f"{uses}; A positive semidefinite", *rest)
    with pytest.raises(Rejected):
        still_assumed(DECLARED, "spectral", fact, uses, *rest)
