"""What a conditional proof asks for: enough for the sides to be defined, and never more than that."""

import pytest

from verify import check
from verify.judging.finding_proofs import find_proof
from verify.scripts.claims import Claim

SQUARES = ["A, B matrix(n, n)"]


@pytest.mark.parametrize(
    ("statement", "given", "needs"),
    [
        ("x/x == 1", [], ["x != 0"]),
        ("sqrt(x)*sqrt(y) == sqrt(x*y)", [], ["x >= 0", "y >= 0"]),
        ("x^a*x^b == x^(a + b)", [], ["x > 0"]),
        ("x^m*x^n == x^(m + n)", ["m, n integer"], ["x != 0"]),
        ("x^a*sqrt(-x) == sqrt(-x)*x^a", [], ["a integer", "x != 0", "-x >= 0"]),
        ("log(x^a) == a*log(x)", [], ["x > 0"]),
        ("sum(k/x, k, 1, n) == n*(n + 1)/(2*x)", ["n >= 1"], ["x != 0"]),
        ("sum(q^k, k, 0, n) == (1 - q^(n + 1))/(1 - q)", ["n >= 0"], ["1 - q != 0"]),
        ("q*sum(q^(k - 1), k, 0, n) == sum(q^k, k, 0, n)", ["n >= 0"], ["q != 0"]),
        ("sum(q^k, k, -1, n) == sum(q^k, k, 0, n) + q^-1", ["n >= 0"], ["q != 0"]),
        ("matrix(n, n, i, j, c^(i + j))/y symmetric", [], ["y != 0"]),
        ("(A*B)^-1 == B^-1*A^-1", SQUARES, ["B invertible", "A invertible"]),
        ("trace(sum(I(n - 1), k, 1, n - 1)) == (n - 1)^2", ["n >= 1"], ["n - 1 >= 1"]),
        ("frobenius(sum(I(n - 1), k, 1, n - 1)^0)^2 >= 0", ["n integer"], ["n - 1 >= 1"]),
    ],
)
def test_the_needs_can_be_pasted_back(statement, given, needs):
    assert sorted(find_proof(Claim("c", statement, (*given,))).part.needs) == sorted(needs)
    assert find_proof(Claim("c", statement, (*given, *needs))).part.needs == ()


@pytest.mark.parametrize(
    "statement",
    ["(x^a)^b == x^(a*b)", "x^a > 0", "x^a != 0", "(-2)^a == 2^a", "0^a == 0", "sqrt(x^2)/x == 1"],
)
def test_no_condition_hides_a_point_where_the_claim_is_defined_and_false(statement):
    assert check(statement).verdict == "refuted"
