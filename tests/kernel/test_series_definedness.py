"""A series of matrices is defined by a theorem, or by having the terms of one that is."""

import pytest

from verify.kernel.refusals import Rejected

DECLARED = ["A, B matrix(2, 2)"]
SERIES = "sum(I(2)*{}^k*I(2), k, 0, oo) defined"
VALUES = {"X": "I(2)", "Y": "I(2)", "j": "0", "n": "2", "p": "2", "q": "2"}
PARTS = "A^j defined; A^j == I(2)*A^j*I(2) if j integer; j >= 0"


def by_theorem(still_assumed, ratio, uses):
    witness = {"name": "neumann-sum", "values": {**VALUES, "A": ratio}}
    uses = f"rho({ratio}) < 1; rho({ratio}) defined; I(2) defined; 0 defined; 2 defined; {uses}"
    return still_assumed(DECLARED, "theorem", SERIES.format(ratio), uses, witness, "")


def test_a_side_of_a_theorem_is_defined_where_its_values_are(still_assumed):
    assert not by_theorem(still_assumed, "(A/t)", "A/t defined")
    with pytest.raises(Rejected, match="A/t defined"):
        by_theorem(still_assumed, "(A/t)", "")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("j, 0, oo", "j, -1, oo"),
        ("A^j defined; ", ""),
        ("A^j == I", "B^j == I"),
        ("j >= 0", "j >= 1"),
    ],
)
def test_a_series_is_defined_only_by_one_with_its_range_and_terms(still_assumed, old, new):
    fact, parts = (text.replace(old, new) for text in ("sum(A^j, j, 0, oo) defined", PARTS))
    witness = {"like": SERIES.format("A").removesuffix(" defined"), "names": ["j"]}
    if old:
        with pytest.raises(Rejected):
            still_assumed(DECLARED, "termwise", fact, SERIES.format("A"), witness, parts)
    else:
        assert not still_assumed(DECLARED, "termwise", fact, SERIES.format("A"), witness, parts)
