"""Sweeps from Python, their plots, and what Jupyter is given to show."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import verify


def drawn(statement, given=(), **over):
    axes = Figure().add_subplot()
    verify.sweep(statement, given, over=over, digits=10).draw(axes)
    axes.figure.draw_without_rendering()
    return axes, {line.get_label(): line.get_xydata().tolist() for line in axes.lines}


def test_a_curve_marks_each_point_at_its_margin():
    _, marks = drawn("2^n > n^2", "n >= 2", n=range(1, 6))
    assert (marks["holds"], marks["fails"]) == ([[5, 7]], [[2, 0], [3, -1], [4, 0]])
    assert marks["no answer"] == [[1, 0]]


def test_a_map_has_the_first_name_across():
    axes, marks = drawn("n >= c", n="1..3", c=[0.5, 2])
    assert np.array_equal(axes.images[0].get_array(), [[0.5, 1.5, 2.5], [-1, 0, 1]])
    assert marks["fails"] == [[0, 1]]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["0.5", "2"]


@pytest.mark.parametrize(
    ("statement", "over", "mark"),
    [
        ("x + y == y + x", {"x": "1..3", "y": "1..3"}, None),
        ("[[x, y], [y, x]] symmetric", {"x": "1..2", "y": "1..2"}, None),
        ("log(x) < y", {"x": "-2..-1", "y": "1..2"}, "no answer"),
        ("exp(x) > 0", {"x": "-2000,1,2000"}, "holds"),
        ("x < 1", {"x": "1/2,1-1e-12,pi"}, "fails"),
    ],
)
def test_awkward_margins_are_drawn(statement, over, mark):
    _, marks = drawn(statement, **over)
    assert mark in marks if mark else "fails" not in marks


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"over": ["n=1..2"]}, "maps each name"),
        ({"over": {"m": 1}}, "m is not a number"),
        ({"over": {"n": []}}, "a range is written"),
        ({"over": {"n": 1}, "digits": "5"}, "digits must be an integer"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(verify.InputError, match=message):
        verify.sweep("n > 0", **options)


def test_a_long_sweep_shows_its_ends():
    table = verify.sweep("n > 1", over={"n": "1..100"})._repr_markdown_()
    assert "| 1 | 1 | 1 | 0 | **no** |" in table and "| 100 | 100 | 1 | 99 | yes |" in table
    assert "| 50 |" not in table and table.endswith("100 points: holds at 99, fails at 1.")


def test_claims_results_and_plots_show_themselves():
    topic = verify.Topic("T")
    claim = topic.claim("a", "(x + 1)^2 == x^2 - 2*x + 1", title="<b>")
    assert "$$\n(x + 1)^{2} = x^{2} - 2x + 1\n$$" in claim._repr_markdown_()
    assert "expected" in topic.claim("b", "x +")._repr_markdown_()
    shown = verify.check(claim)._repr_markdown_()
    assert shown.startswith("**Refuted**") and "x^{2} + 2x + 1$, proved" in shown and "<b>" not in shown
    assert topic.plot("p", lambda axes: axes.plot([1, 2]))._repr_png_()[0].startswith(b"\x89PNG")
