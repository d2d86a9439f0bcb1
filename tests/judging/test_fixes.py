import pytest

from verify.judging.fixes import likely_fix
from verify.language.problem import read_problem

SQUARES = ["A matrix(n, n)", "B matrix(n, n)"]
UPDATE = ["W matrix(n, n)", "u matrix(n, 1)", "v matrix(n, 1)", "W invertible", "W + u*v^T invertible"]


@pytest.mark.parametrize(
    ("statement", "given", "kind", "fixed"),
    [
        ("(a - b)^2 == a^2 + 2*a*b + b^2", [], "sign", "(a - b)^2 == a^2 - 2*a*b + b^2"),
        ("(a + b)^2 == a^2 + a*b + b^2", [], "factor of 2", "(a + b)^2 == a^2 + 2*a*b + b^2"),
        ("sum(2*3^i, i, 0, n) == 3^n - 1", ["n >= 0"], "off by one", "sum(2*3^i, i, 0, n) == 3^(n + 1) - 1"),
        ("(A*B)^T == A^T*B^T", SQUARES, "order of factors", "(A*B)^T == B^T*A^T"),
        ("(A*B)^T == B^T*A", SQUARES, "transpose", "(A*B)^T == B^T*A^T"),
        ("x + 1/x >= 4", ["x > 0"], "factor of 2", "x + 1/x >= 2"),
        ("a^2 + b^2 <= 2*a*b", [], "direction", "a^2 + b^2 >= 2*a*b"),
        (
            "(W + u*v^T)^-1 == W^-1 - W^-1*u*v^T*W^-1/(1 - v^T*W^-1*u)",
            [*UPDATE, "1 - v^T*W^-1*u != 0"],
            "sign",
            "(W + u*v^T)^-1 == W^-1 - W^-1*u*v^T*W^-1/(1 + v^T*W^-1*u)",
        ),
    ],
)
def test_the_slip_is_found(statement, given, kind, fixed):
    fix = likely_fix(read_problem(statement, given))
    assert (fix.edit.partition(":")[0], fix.statement) == (kind, fixed)


@pytest.mark.parametrize("statement", ["x^3 == 7*y + 5", "x == -x", "abs(x) <= 2"])
def test_no_fix_is_made_up(statement):
    assert likely_fix(read_problem(statement)) is None


def test_a_fix_assumes_nothing_new():
    """I(n) would make it true, but only by leaving out n = 0."""
    fix = likely_fix(read_problem("trace(I(n + 1)) == n", ["n integer", "n >= 0"]))
    assert fix.statement == "trace(I(n + 1)) == n + 1"
