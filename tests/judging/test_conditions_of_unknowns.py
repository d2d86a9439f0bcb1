"""A claim about unknowns that lacks only what makes it defined."""

import pytest

from verify import check

FALLING = ["u sequence", "u(j + 1) <= u(j) for all j >= 0"]


@pytest.mark.parametrize(
    ("statement", "given", "needs"),
    [
        ("u(N) <= u(0)", FALLING, ("N >= 0",)),
        ("h(prox(h, s, p)) <= h(p)", ["h function", "h convex"], ("s > 0",)),
    ],
)
def test_it_is_conditional(statement, given, needs):
    result = check(statement, given=given)
    assert (result.verdict, result.needs, result.holes) == ("conditional", needs, ())


def test_a_false_one_is_still_refuted():
    assert check("u(N) < u(0)", given=FALLING).verdict == "refuted"
