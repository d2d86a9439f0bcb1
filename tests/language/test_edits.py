import pytest

from verify.language.edits import single_edits
from verify.language.parser import parse_statement
from verify.language.printer import show

CASES = [
    ("a - b == c", "sign", "a + b == c"),
    ("x == exp(y)", "sign", "x == exp(-y)"),
    ("x == a*b", "sign", "x == -a*b"),
    ("x == A^-1", "sign", "x == A^1"),
    ("sum(i, i, 1, n) == s", "off by one", "sum(i, i, 1, n - 1) == s"),
    ("sum(i, i, 1, n) == s", "off by one", "sum(i, i, 0, n) == s"),
    ("x == 2^(n + 1)", "off by one", "x == 2^n"),
    ("x == 2^n", "off by one", "x == 2^n - 1"),
    ("s == x^2 + x*y", "factor of 2", "s == x^2 + 2*x*y"),
    ("s == n*(n + 1)", "factor of 2", "s == n*(n + 1)/2"),
    ("s == 2*x*y", "factor of 2", "s == x*y"),
    ("s <= 1/(L*k)", "factor of 2", "s <= 1/(2*L*k)"),
    ("X == A*B", "transpose", "X == A^T*B"),
    ("X == A^-T", "transpose", "X == A^-1"),
    ("A*A symmetric", "transpose", "A*A^T symmetric"),
    ("X == A*B*C", "order of factors", "X == A*C*B"),
    ("X == A*B*C", "order of factors", "X == C*B*A"),
    ("a == b <= c", "direction", "a == b >= c"),
    ("a < b", "direction", "a <= b"),
    ("a == b", "relation", "a >= b"),
]


@pytest.mark.parametrize(("text", "kind", "edited"), CASES)
def test_the_edit_is_offered(text, kind, edited):
    offered = {show(statement): description for description, statement in single_edits(parse_statement(text))}
    assert offered[edited].startswith(f"{kind}: ")


@pytest.mark.parametrize("text", sorted({case[0] for case in CASES}))
def test_edits_are_new_distinct_and_printable(text):
    original = parse_statement(text)
    edits = [statement for _, statement in single_edits(original)]
    assert len({original, *edits}) == len(edits) + 1
    assert [parse_statement(show(statement)) for statement in edits] == edits
