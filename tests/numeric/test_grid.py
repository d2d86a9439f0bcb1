from itertools import islice

import pytest

from verify.errors import InputError
from verify.language.problem import read_problem
from verify.numeric.grid import parse_range, sweep

DENSE = read_problem(
    "norm(G^T*Q^-1*G) >= 1", ["n >= 2", "0 < c < 1", "Q := (1 - c)*I + c*ones(n, n)", "G := tril(Q)"]
)


def rows(problem, *ranges, **options):
    problem = read_problem(problem) if isinstance(problem, str) else problem
    return list(sweep(problem, dict(map(parse_range, ranges)), **options))


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("n=2..5", ["2", "3", "4", "5"]),
        ("n = -1..1, 10^3", ["-1", "0", "1", "10^3"]),
        ("n=0..1:0.5", ["0", "1/2", "1"]),
        ("n=0.1,1-1e-12,max(1, 2)", ["0.1", "1-1e-12", "max(1, 2)"]),
    ],
)
def test_ranges(text, values):
    name, found = parse_range(text)
    assert (name, list(found)) == ("n", values)


@pytest.mark.parametrize(
    "text", ["n", "n=", "=1", "n=5..2", "n=1,,2", "n=1..", "n=x", "n=1/0", "n=oo", "n=0.1..0.9", "n=1..10^12"]
)
def test_bad_ranges(text):
    with pytest.raises(InputError):
        parse_range(text)


@pytest.mark.parametrize(
    ("over", "options"),
    [
        ({"m": ["1"]}, {}),
        ({"n": []}, {}),
        ({"n": ["2 +"]}, {}),
        ({}, {"digits": 0}),
        ({}, {"arithmetic": "float"}),
    ],
)
def test_bad_input_raises_before_the_first_row(over, options):
    with pytest.raises(InputError):
        sweep(DENSE, over, **options)


def test_both_arithmetics_give_the_same_digits():
    by_mpmath, by_arb = (rows(DENSE, "n=3,20", "c=1e-6,0.5,1-1e-12", arithmetic=a) for a in ("mpmath", "arb"))
    assert [row.arithmetic for row in by_mpmath + by_arb] == ["mpmath"] * 6 + ["arb"] * 6
    assert [row.left for row in by_mpmath] == [row.left for row in by_arb]
    assert by_arb[4].point == {"n": "20", "c": "1/2"}
    assert by_arb[4].left == "23.336635045426553232299608187117706326786433861049"


def test_auto_turns_to_arb_for_large_matrices():
    small, large = rows(DENSE, "n=4,100", "c=0.8", digits=32)
    assert (small.arithmetic, large.arithmetic) == ("mpmath", "arb")
    assert large.left == "3259.7712235614910073877949068154"


@pytest.mark.parametrize(("x", "left"), [("1e-40", "1.666666667e-121"), ("1e-200", "1.666666667e-601")])
def test_cancellation_costs_no_digits(x, left):
    assert rows("exp(x) - 1 - x - x^2/2 > 0", f"x={x}", digits=10)[0].left == left


def test_rows_say_where_there_is_no_answer():
    outside, undefined, tie, holds = rows(read_problem("1/x < sqrt(x)", ["x > -1"]), "x=-1..2")
    assert (outside.holds, outside.note) == (None, "outside the givens: needs x > -1")
    assert (undefined.holds, undefined.note) == (None, "undefined: division by zero")
    assert (tie.holds, tie.margin, holds.holds) == (False, 0, True)


def test_a_chain_shows_its_failing_link_or_else_its_ends():
    holds, fails = rows("0 < x < x^2 < 10", "x=2,4")
    assert (holds.left, holds.right, holds.margin) == ("0", "10", 2)
    assert (fails.left, fails.right, fails.margin, fails.note) == ("16", "10", -6, "link 3 fails")


def test_other_variables_get_seeded_values_that_meet_the_givens():
    problem = read_problem("det(A) > 0", ["A matrix(n, n)", "A positive definite"])
    first, second = rows(problem, "n=2,3")
    assert first.holds and second.holds and len(second.point["A"]) == 3
    assert rows(problem, "n=3") == [second]


def test_rows_come_lazily():
    grid = dict(map(parse_range, ["x=1..10^7", "y=1..10^7"]))
    assert [row.left for row in islice(sweep(read_problem("x + y > 0"), grid), 2)] == ["2", "3"]
