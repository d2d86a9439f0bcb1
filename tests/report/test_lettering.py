import pytest

from verify.report.boxes import Fenced, Glyph, Scripts, line
from verify.report.lettering import symbol

NEXT = Scripts(Glyph("letter", "x"), line(Glyph("letter", "k"), Glyph("operator", "+"), Glyph("number", "1")))


def test_a_scans_names_are_set_as_the_paper_has_them():
    assert symbol("x_k_plus_1") == NEXT
    assert symbol("grad_f_of_x_k_plus_1") == line(
        Glyph("sign", "∇"), Glyph("letter", "f"), Fenced("(", NEXT, ")")
    )


@pytest.mark.parametrize("name", ["f_of_x_plus_y", "rate_of_change_total"])
def test_a_name_that_may_be_read_in_two_ways_keeps_its_words(name):
    assert isinstance(symbol(name), Scripts)
