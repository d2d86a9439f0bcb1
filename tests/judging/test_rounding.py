import pytest

from verify import check


@pytest.mark.parametrize(
    "statement",
    [
        "1/3 == 0.333",
        "-2/3 == -0.666",
        "2/3 == 0.667",
        "3.14159265358979 == pi",
        "exp(-20) == 2.06e-9",
        "sqrt(2)*x == 1.414*x",
        r"$\frac{1}{3} = 0.333$",
    ],
)
def test_a_rounded_decimal_is_named_and_gets_no_fix(statement):
    result = check(statement)
    assert (result.verdict, result.fix) == ("refuted", None)
    assert "agree to the digits printed" in result.notes[0]


@pytest.mark.parametrize(
    "statement", ["1/3 == 0.334", "1/3 == 0.330", "1/3 <= 0.333", "x == 0.5", "0.5*x == x/3", "22/7 == pi"]
)
def test_other_failures_are_not_put_down_to_rounding(statement):
    result = check(statement)
    assert (result.verdict, result.notes) == ("refuted", ())
