"""Fresh names and substitution never capture a name."""

import pytest

from verify.language.parser import parse_term
from verify.language.printer import show
from verify.language.substitution import fresh, replace, substitute


def test_a_fresh_name_avoids_bound_names_too():
    assert fresh("k", {"k1"}, parse_term("x + sum(sum(k2, k2, 1, 3), k, 1, n)")) == "k3"


@pytest.mark.parametrize(
    ("term", "name", "value", "expected"),
    [
        ("sum(x*k, k, 1, x)", "x", "k", "sum(k*k1, k1, 1, k)"),
        ("sum(k, k, 1, k)", "k", "n", "sum(k, k, 1, n)"),
        ("sum(sum(x*k*k1, k1, 1, 2), k, 1, 2)", "x", "k", "sum(sum(k*k2*k1, k1, 1, 2), k2, 1, 2)"),
        ("matrix(n, n, i, j, i + j*x)", "x", "i + j", "matrix(n, n, i1, j1, i1 + j1*(i + j))"),
    ],
)
def test_substitution(term, name, value, expected):
    assert show(substitute(parse_term(term), {name: parse_term(value)})) == expected


@pytest.mark.parametrize(
    ("term", "old", "new", "expected"),
    [
        ("exp(x) + sum(exp(x), y, 1, 2)", "exp(x)", "y", "y + sum(y, y1, 1, 2)"),
        ("exp(x) + sum(exp(x), x, 1, 2)", "exp(x)", "y", "y + sum(exp(x), x, 1, 2)"),
        ("sum(exp(x) + y + y1, y, 1, 2)", "exp(x)", "y", "sum(y + y2 + y1, y2, 1, 2)"),
    ],
)
def test_replacing_reaches_every_free_occurrence_and_no_other(term, old, new, expected):
    assert show(replace(parse_term(term), {parse_term(old): parse_term(new)})) == expected
