"""Likely fixes of claims about unknown functions and sequences."""

from verify.judging.fixes import likely_fix
from verify.language.edits import constant_edits, single_edits
from verify.language.parser import parse_givens, parse_statement
from verify.language.printer import show
from verify.language.problem import read_problem
from verify.language.recursion import deep_recursion


def fix(statement, *given):
    return deep_recursion(likely_fix)(read_problem(statement, given))


def test_a_constant_in_a_given_is_mended():
    found = fix("f(x - s*grad(f, x)) <= f(x)", "f function", "f smooth(1)", "0 <= s <= 3")
    assert found.edit == "given: 0 <= s <= 3 becomes 0 <= s <= 2"
    assert found.statement == "f(x - s*grad(f, x)) <= f(x)"


def test_a_slip_under_for_all_is_mended():
    found = fix("a(k + 2) >= a(k) for all k >= 0", "a sequence", "a(k + 1) <= a(k) for all k >= 0")
    assert found.statement == "a(k + 2) <= a(k) for all k >= 0"


def test_a_lost_given_is_added():
    assert (
        fix("f(s) >= f(0) + s*grad(f, 0)", "f function", "f differentiable").edit
        == "given: f convex is added"
    )


def test_a_negated_side_is_no_fix():
    assert fix("a(0)^2 <= abs(c)", "a sequence") is None


def test_givens_that_contradict_each_other_are_no_fix():
    assert fix("f(s) == f(0)", "f function", "2 <= s <= 3") is None


def test_only_numbers_change_in_a_given():
    edits = [*map(show, constant_edits(parse_givens("f smooth(2*L)")[0]))]
    assert edits == ["f smooth(L)", "f smooth(3*L)", "f smooth(4*L)"]


def test_no_index_changes_in_a_given():
    assert not [*constant_edits(parse_givens("a(k + 2) <= a(k + 1) - a(0)")[0])][1:]


def test_every_edit_under_for_all_is_a_statement():
    edits = [edited for _, edited in single_edits(parse_statement("0 < a(k) <= f(k)/2 for all k >= 1"))]
    assert parse_statement("0 < a(k) <= f(k)/2 for all k >= 2") in edits
    assert all(show(parse_statement(show(edited))) == show(edited) for edited in edits)
