"""Printed numbers: how they are read, and when a computed value agrees."""

from fractions import Fraction

import pytest

from verify import InputError, Topic
from verify.scripts.printed_tables import read_printed


@pytest.mark.parametrize(
    ("printed", "computed", "rounded", "truncated"),
    [
        ("2.0", "2.04", True, True),
        ("2.0", "1.95", True, True),
        ("2.0", "1.949", False, False),
        ("2.0", "2.09", False, True),
        ("2.0", "2.1", False, False),
        ("2", "2.4", True, True),
        ("2.00", "2.04", False, False),
        ("88", "89", False, False),
        ("1000", "999", False, False),
        (".5", "0.54", True, True),
        ("4.2e-2", "0.04285", False, True),
        ("1.8e-2", "0.182", False, False),
        ("1e3", "988", True, True),
        ("1e3", "1400", True, True),
        ("1e3", "600", False, False),
        ("1.0e-2", "0.00995", True, True),
        ("1.0e-2", "0.0097", False, False),
        ("2e3", "1600", True, True),
        ("−1.2", "-1.29", False, True),
        ("-1.2", "-1.11", False, False),
        ("-1.2", "1.2", False, False),
        ("0.0", "-0.04", True, True),
        ("0.0", "-0.09", False, True),
        ("0.0", "0.1", False, False),
        ("3.14159265358979323846", "3.141592653589793238462", True, True),
        ("3.14159265358979323846", "3.141592653589793", False, False),
    ],
)
def test_a_value_at_the_printed_precision(printed, computed, rounded, truncated):
    number, value = read_printed(printed), Fraction(computed)
    assert (number.agrees(value, value), number.agrees(value, value, truncated=True)) == (rounded, truncated)


@pytest.mark.parametrize(
    ("printed", "low", "high", "agrees"),
    [("5", 1, 9, True), ("9", 1, 9, True), ("10", 1, 9, False), ("-5", -9, -1, True), ("-5", 1, 9, False)],
)
def test_a_spread(printed, low, high, agrees):
    assert read_printed(printed).agrees(Fraction(low), Fraction(high)) is agrees


def table(**changes):
    topic = Topic("T")
    topic.table(
        "Table 1", **{"rows": "n", "columns": ["a", "b"], "printed": {1: "1 2"}, "compute": max} | changes
    )
    return topic.tables[0]


def test_rows_may_be_pasted_with_their_separators_and_blanks():
    cells = table(rows=["n", "c"], printed={(1, 0.5): "1.0 & -", (2, 0.5): "| 3 | 4e1 |"}).cells
    assert [(cell.row, cell.column, cell.printed.value) for cell in cells] == [
        ("n = 1, c = 0.5", "a", 1),
        ("n = 2, c = 0.5", "a", 3),
        ("n = 2, c = 0.5", "b", 40),
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"printed": {1: "1 2 3"}}, "3 cells for 2 columns"),
        ({"printed": {1: [1.0, 2.0]}}, "forgets its precision"),
        ({"printed": {1: "1,5 2"}}, "a printed cell is a number"),
        ({"printed": {1: "nan 2"}}, "a printed cell is a number"),
        ({"printed": {1: "1e999999999 2"}}, "a printed cell is a number"),
        ({"printed": {1: "1e999 2"}}, "at most 1e308"),
        ({"printed": {(1, 2): "1 2"}}, "one value for each of n"),
        ({"printed": {1: "1 2", (1,): "3 4"}}, "given twice"),
        ({"printed": "1 2"}, "maps the key of each row"),
        ({"printed": {}}, "no printed cell"),
        ({"columns": "ab"}, "list of names"),
        ({"columns": ["a", "a"]}, "same name twice"),
        ({"compute": 3}, "must be functions"),
        ({"differs": {("c", 1): "why"}}, r"no cell; the first is \('a', 1\)"),
        ({"differs": [("a", 1)]}, "to a reason"),
        ({"differs": {("a", 1): "why"}, "underdetermined": "all"}, "cannot both"),
    ],
)
def test_a_bad_table(changes, message):
    with pytest.raises(InputError, match=message):
        table(**changes)
