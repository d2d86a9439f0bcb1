"""Reading `and`, `or`, `=>` and `≈`; and the advice on dots and complex numbers."""

import pytest

from verify.errors import InputError
from verify.language.misreadings import reading_notes
from verify.language.parser import parse_givens, parse_statement
from verify.language.printer import show
from verify.language.problem import read_problem


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("x*y = 0 ⟹ x = 0 ∨ y = 0", "x*y == 0 => x == 0 or y == 0"),
        ("(x > 0 or y > 0) ∧ (x + 1)*y > 0", "(x > 0 or y > 0) and (x + 1)*y > 0"),
        ("(x > 0 and y > 0) or z > 0", "x > 0 and y > 0 or z > 0"),
        ("0 < x < 1 ⇔ x^2 < x", "0 < x < 1 <=> x^2 < x"),
        ("a, b > 0 ==> a + b > 0", "a > 0 and b > 0 => a + b > 0"),
        ("x == 1 ∨ -x == 1", "x == 1 or -x == 1"),
        ("(k > x for all k >= 0) => x < 0", "(k > x for all k >= 0) => x < 0"),
        ("f convex ⇒ (f differentiable) ∨ x > 0", "f convex => f differentiable or x > 0"),
        ("x ~= 3.140", "x ≈ 3.140"),
        ("x ≈ -1.50e-3", "x ≈ -0.00150"),
        ("x ≈ 150e1", "x ≈ 1.50e3"),
        ("x == 2*y ≈ 7", "x == 2*y and 2*y ≈ 7"),
    ],
)
def test_what_is_printed_reads_back(typed, printed):
    assert show(parse_statement(typed)) == printed
    assert parse_statement(printed) == parse_statement(typed)


def test_a_premise_is_an_assumption_and_a_conjunction_is_links():
    problem = read_problem("n integer and n > 0 => n >= 1 and -n ≈ -2.0")
    assert [*map(show, problem.assumptions)] == ["n integer", "n > 0"]
    assert [*map(show, problem.links)] == ["n >= 1", "-n >= -2.05", "-n <= -1.95"]
    assert len(parse_givens("A matrix(n, n) and A symmetric")) == 2


@pytest.mark.parametrize("text", ["or + and == 2 or", "x == 1 or - x", "2 and < 3"])
def test_the_words_stay_names_where_the_text_reads_so(text):
    problem = read_problem(text)
    assert {"and", "or"} & {variable.name for variable in problem.variables}
    assert "is read as a name" in reading_notes(problem)[0]


@pytest.mark.parametrize(
    ("statement", "given", "cause"),
    [
        ("x > 2 => x > 1 => x > 0", [], "ambiguous"),
        ("k > 0 for all k >= 1 or x > 0", [], "in brackets"),
        ("x > 0 or (y > 0", [], "expected ')'"),
        ("x ≈ 1/3", [], "a decimal number alone"),
        ("x > 0", ["x := 1 or x := 2"], "a given of its own"),
        ("n in N => n >= 0", [], "N is ambiguous"),
        ("limit(a*x, x, oo) < oo", ["limit(a*x, x, oo) == 0 or b > 0"], "cannot be a whole side"),
        ("b > 0", ["(a > 0 and 0 == limit(a*x, x, oo)) => b > 0"], "cannot be a whole side"),
        ("a == 0 <=> limit(a*x, x, oo) == 0", [], "cannot be a whole side"),
        ("x > 0 or maximum(1/i, i, 1, oo) == 1", [], "oo can only be"),
        ("1 + 2 + ... + n == 0", [], "sum(k, k, 1, n)"),
        (r"1 + 3 + \cdots + (2n - 1) = n^2", [], "sum(2*k - 1, k, 1, n)"),
        ("2*(1 + x + x^2 + … + x^(n - 1)) == 0", [], "sum(x^k, k, 0, n - 1)"),
        ("2*3*...*10 > 0", [], "prod(k, k, 2, 10)"),
        ("1 + 5 + ... + n > 0", [], "sum(body, k, lo, hi)"),
        ("conj(z)*z >= 0", [], "no complex numbers"),
        ("z == z", ["z ∈ ℂ"], "no complex numbers"),
    ],
)
def test_ill_formed_use_has_a_message(statement, given, cause):
    with pytest.raises(InputError) as caught:
        read_problem(statement, given)
    assert cause in caught.value.cause


@pytest.mark.parametrize("text", ["x == 1 or -x == 1", "|x| < 1 or |x| >= 1", "x > 0 and -x < 0"])
def test_a_word_between_two_facts_joins_them(text):
    assert [variable.name for variable in read_problem(text).variables] == ["x"]
