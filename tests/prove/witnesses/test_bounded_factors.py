import pytest

BOUNDS = ["1 + sin(x) >= 1/2", "3 <= exp(y) - y", "z^3 - z > 2"]
PRODUCT = "(1 + sin(x))*(exp(y) - y)*(z^3 - z)"


@pytest.mark.parametrize("statement", [f"{PRODUCT} > 3", f"2 <= {PRODUCT}"])
def test_lower_bounds_of_factors_multiply(witnesses, statement):
    assert witnesses.holes(statement, BOUNDS) == []


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("a*b > 6", ["a >= 2", "b >= 3"]),
        ("a*b >= 6", ["a >= -2", "b >= -3"]),
        ("a*b <= 6", ["a >= 2", "b >= 3"]),
    ],
)
def test_a_false_bound_keeps_its_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)
