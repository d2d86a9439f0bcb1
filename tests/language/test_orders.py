"""Orders and one-sided limits: how they are read, what they come down to, and what is refused."""

import pytest

from verify.errors import InputError
from verify.language.parser import parse_statement
from verify.language.printer import show
from verify.language.problem import read_problem


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("exp(h) = 1 + O(h) as h → 0", "exp(h) == 1 + O(h) as h -> 0"),
        ("x ∼ sin(x), as x -> 0⁺", "x ~ sin(x) as x -> 0+"),
        ("n >= Ω(1) as n -> inf", "n >= Omega(1) as n -> oo"),
        ("limit(t, t, a - 1^-) == 0", "limit(t, t, (a - 1)-) == 0"),
        ("O*(n + 1) == 2 as", "O*(n + 1) == 2*as"),
    ],
)
def test_it_is_printed_so_that_it_reads_back(typed, printed):
    assert show(parse_statement(typed)) == printed
    assert parse_statement(printed) == parse_statement(typed)


@pytest.mark.parametrize(
    ("statement", "given", "bounds"),
    [
        ("x == Theta(a) as x -> oo", [], ["abs(x) <= O(a)", "abs(a) <= O(x)"]),
        ("x ~ a as x -> oo", ["x >= 1"], ["abs(x - a) <= o(a)"]),
        ("x == o(1) as x -> 0", [], ["abs(1/x) <= o(1)", "abs(-(1/x)) <= o(1)"]),
        ("x == o(1) as x -> 0", ["0 < x < 1"], ["abs(1/x) <= o(1)"]),
        ("x == o(1) as x -> 0", ["2*x < 0", "abs(x) < 1"], ["abs(-(1/x)) <= o(1)"]),
        ("x == O(1) as x -> 1", ["x - 1 > 0"], ["abs(1 + 1/x) <= O(1)"]),
        ("1 == O(1) as x -> 1/a+", [], ["abs(1) + 0*(1/a + 1/x) <= O(1)"]),
        ("x >= Omega(a) as x -> oo", [], ["abs(a) <= O(x)", "-x <= O(0)"]),
        ("x >= a - O(1) as x -> oo", [], ["-(x - a) <= O(1)"]),
        ("x == a*(1 + O(x)) as x -> oo", [], ["abs(x - a) <= O(a*x)"]),
        ("x*A == O(x) as x -> oo", ["A matrix(2, 2)"], ["norm(x*A) <= O(x)"]),
    ],
)
def test_what_an_order_comes_down_to(statement, given, bounds):
    problem = read_problem(statement, given)
    assert [*map(show, problem.links)] == [f"{bound} as x -> oo" for bound in bounds]
    assert "x" not in {variable.name for variable in problem.variables}


@pytest.mark.parametrize(("exponent", "op"), [("x*(x + 1)/2", "sequence_as"), ("floor(x) + 1", "as")])
def test_a_rounded_exponent_leaves_the_name_real(exponent, op):
    assert read_problem(f"(-1)^({exponent})*sin(pi*x) == o(1) as x -> oo").links[0].term.op == op


def test_a_limit_is_undefined_where_its_point_is():
    assert "1/a" in show(read_problem("limit(1, x, 1/a+) == 1").links[0])


@pytest.mark.parametrize(
    ("statement", "given", "message"),
    [
        ("n == O(n)", [], "end with 'as n -> oo'"),
        ("n ~ n", [], "where the order holds"),
        ("1/n -> 0 as n -> oo", [], "a limit is written"),
        ("n >= O(1) as n -> oo", [], "Omega from below"),
        ("n == exp(O(1)) as n -> oo", [], "can only be added"),
        ("n == O(1) + o(n) as n -> oo", [], "an order is written"),
        ("n == O(1) as n -> 0", ["n integer"], "can only tend to oo"),
        ("e == O(1/n) as n -> oo", ["e <= 1/n"], "stay fixed"),
        ("y == O(1) as n -> oo", ["y == z", "z := n^2"], "stay fixed"),
        ("y == O(1) as n -> oo", ["y == n or y == 2*n"], "stay fixed"),
        ("(-1)^n ~ 1 as n -> oo", ["n/2 integer"], "stay fixed"),
        ("abs(sin(x)) ~ sin(x) as x -> oo", ["sin(x) > 0"], "stay fixed"),
        ("1/a == O(1) as h -> 0", ["0 < a < h"], "stay fixed"),
        ("x == 1", ["x == O(n) as n -> oo"], "cannot be a given"),
        ("gamma(x + 1) == x", ["gamma > 0"], "for a product write gamma"),
    ],
)
def test_ill_formed_use(statement, given, message):
    with pytest.raises(InputError, match=message):
        read_problem(statement, given)
