"""Steps on limits that are meant to deceive, each beside an honest twin."""

import mpmath
import pytest

from verify.kernel.limit_steps import MAX_ORDER, TAYLOR
from verify.kernel.refusals import Rejected
from verify.kernel.replay import goals, replay
from verify.kernel.theorems import RULES
from verify.language.printer import show
from verify.language.problem import read_problem
from verify.numeric.attack import attack


def step(kind, fact, *uses, parts=(), **witness):
    return {"fact": fact, "kind": kind, "uses": list(uses), "discharges": list(parts), "witness": witness}


def stands(*steps):
    """Whether the last step follows, with whatever it cites."""
    try:
        replay({"format": 1, "statement": "0 == 0", "given": [], "steps": [*steps, step("hole", "0 == 0")]})
    except Rejected:
        return False
    return True


def closing(kind, fact, part, known=(), near=(), names=("x",), **witness):
    """The step is told the facts `known`, and its part assumes all that is `near`."""
    steps = [step("assume", text) for text in (*known, *near)]
    steps.append(step("hole", part, *range(len(known) + 1, len(steps) + 1)))
    uses = range(1, len(known) + 1)
    return stands(
        *steps, step(kind, fact, *uses, parts=[len(steps)], near=[*near], names=[*names], **witness)
    )


def tends(form, value, known=(), **witness):
    return closing("limit", f"limit(x, x, oo) -> {value}", f"x == {form}", known, form=form, **witness)


ABOVE = ["a > 0"]


@pytest.mark.parametrize(
    ("form", "value", "known", "is_sound"),
    [
        ("1/x", "0", [], True),
        ("1/x", "1", [], False),
        ("x/x", "0", [], False),
        ("x - x", "oo", [], False),
        ("a*x", "oo", ABOVE, True),
        ("a*x", "oo", ["a >= 0"], False),
        ("a*x", "oo", ["a < 0"], False),
        ("1/x*x", "oo", [], False),
        ("x^a", "oo", ABOVE, True),
        ("x^a", "0", ["a <= 0"], False),
        ("x^(1/x)", "oo", [], False),
        ("(1 + 1/x)^x", "1", [], False),
        ("1/(a + 1/x)", "1/(a + 0)", ABOVE, True),
        ("1/(a + 1/x)", "1/(a + 0)", [], False),
        ("log(a + 1/x)", "log(a + 0)", ["a >= 0"], False),
        ("floor(1 - 1/x)", "floor(1 - 0)", [], False),
        ("delta(0, 1/x)", "delta(0, 0)", [], False),
        ("binomial(2, 1/x)", "binomial(2, 0)", [], False),
        ("asin(1/2 + 1/x)", "asin(1/2 + 0)", [], True),
        ("asin(1 + 1/x)", "asin(1 + 0)", [], False),
        ("2^(1/x)", "2^0", [], True),
        ("0^(1/x)", "0^0", [], False),
        ("(1/x - 1)^(1/x)", "(0 - 1)^0", [], False),
        ("(1/x)^a", "0^a", ["a integer"], False),
        ("1/x*sin(x)", "0", [], True),
        ("1*sin(x)", "0", [], False),
        ("1/x*tan(x)", "0", [], False),
        ("1/x*(-2)^x", "0", [], False),
        ("sum(1/x, k, 1, floor(x))", "0", [], False),
        ("sin(x)", "5", ["limit(sin(y), y, oo) -> 5"], True),
        ("sin(x)", "5", ["limit(sin(y), y, 0) -> 5"], False),
        ("sin(x)", "5", ["limit(sin(y), y, -oo) -> 5"], False),
        ("sin(x)", "5", ["limit(sin(x), y, oo) -> 5"], False),
        ("sin(x)", "5", ["limit(sin(y), y, oo) == 5"], False),
    ],
)
def test_a_limit_follows_only_by_continuity(form, value, known, is_sound):
    assert tends(form, value, known) is is_sound


@pytest.mark.parametrize(
    ("near", "is_sound"),
    [
        ("x > 1000", True),
        ("x < 1000", False),
        ("x > x", False),
        ("x > 2*x", False),
        ("1/x < 1", True),
        ("1/x <= 0", False),
        ("1/x < 0", False),
        ("x integer", False),
        ("a > 0", False),
    ],
)
def test_only_what_holds_strictly_in_the_limit_may_be_assumed(near, is_sound):
    assert tends("1/x", "0", near=[near]) is is_sound


@pytest.mark.parametrize(
    ("equations", "is_sound"),
    [
        (["1/x == 0 + e"], True),
        (["1/x == 1 + e"], False),
        (["x == 0 + e"], False),
        (["e == 0 + e"], False),
        (["1/x == 1/x + e"], False),
        (["1/x == 0 + e", "2/x == 0 + f"], True),
        (["1/x == 0 + e", "2/x == 0 + e"], False),
        (["f == 0 + e", "1/x == 0 + f"], False),
        (["sin(1/x) == 1/x + (1/x)^2*e"], True),
        (["sin(1/x) == 1/x + (1/x)^3*e"], False),
        (["sin(x) == x + x^2*e"], False),
        (["sin(e) == e + e^2*e"], False),
        (["tan(1/x) == 1/x + (1/x)^2*e"], False),
        (["log(1/x) == (1/x - 1) + (1/x - 1)^1*e"], False),
        (["exp(1/x) == 1 + (1/x)^1000000*e"], False),
        (["1/x == 0 + e", "1/x*sin(e) == 0 + f"], True),
        (["1/x*sin(delta(e, 0)) == 0 + e"], False),  # no e solves it
        (["1/x*sin(delta(f, 0)) == 0 + e", "e == 0 + f"], False),
        (["sin(1/x*sin(e)) == 1/x*sin(e) + (1/x*sin(e))^1*e"], False),
    ],
)
def test_a_remainder_must_tend_to_zero(equations, is_sound):
    assert tends("e", "0", near=equations, names=["x", "e", "f"][: len(equations) + 1]) is is_sound


@pytest.mark.parametrize(("assumed", "is_sound"), [("a == 0", True), ("x == 0", False)])
def test_nothing_else_may_be_assumed_of_the_variable(assumed, is_sound):
    steps = step("assume", assumed), step("hole", "x == 0", 1)
    last = step("limit", "limit(x, x, oo) -> 0", parts=[2], names=["x"], near=[], form="0")
    assert stands(*steps, last) is is_sound


@pytest.mark.parametrize(("point", "is_sound"), [("oo", True), ("0", False), ("-oo", False)])
def test_the_step_is_for_large_values_alone(point, is_sound):
    assert closing("limit", f"limit(1/x, x, {point}) -> 0", "1/x == 1/x", form="1/x") is is_sound


@pytest.mark.parametrize("name", TAYLOR)
def test_the_coefficients_are_taylors(name):
    centre, coefficient = TAYLOR[name]
    with mpmath.workdps(30):
        expected = mpmath.taylor(getattr(mpmath, name), int(centre.value), MAX_ORDER)
    assert [float(coefficient(k)) for k in range(MAX_ORDER + 1)] == pytest.approx(expected, abs=1e-15)


@pytest.mark.parametrize(
    ("inner", "body", "point", "is_sound"),
    [
        ("log(x)", "atan(log(x))", "oo", True),
        ("1/x", "atan(1/x)", "oo", False),
        ("-x", "atan(-x)", "oo", False),
        ("x", "atan(-x)", "oo", False),
        ("x", "atan(x)", "0", False),
    ],
)
def test_composition_needs_an_inner_term_that_grows(inner, body, point, is_sound):
    outer = f"limit(atan(y), y, {point})"
    last = step("composed", f"limit({body}, x, oo) -> a", 1, names=["x"], near=[], outer=outer, inner=inner)
    assert stands(step("assume", f"{outer} -> a"), last) is is_sound


@pytest.mark.parametrize(("inner", "is_sound"), [("(2/x)^0*x", True), ("(I(2)/x)^0*x", False)])
def test_composition_needs_an_inner_term_that_is_a_number(inner, is_sound):
    outer, fact = "limit(trace([[y^0]]), y, oo)", f"limit(trace([[({inner})^0]]), x, oo) -> 1"
    last = step("composed", fact, 1, names=["x"], near=[], outer=outer, inner=inner)
    assert stands(step("assume", f"{outer} -> 1"), last) is is_sound


RISE = "(floor(x) - (floor(x) - 1))"


@pytest.mark.parametrize(
    ("total", "bottom", "scale", "value", "is_sound"),
    [
        ("sum(1, k, 1, floor(x))", "floor(x)", "x", "1", True),
        ("sum(1, k, 1, floor(x))", "floor(x)", "x", "2", False),
        ("sum(1, k, 1, floor(x))", "x^2", "x", "1", False),
        ("sum(1, k, 1, 2*floor(x))", "floor(x)", "x", "1", False),
        ("sum(1, k, 1/2, floor(x))", "floor(x)", "x", "1", False),
        ("sum(1, k, -floor(x), floor(x))", "floor(x)", "x", "1", False),
        ("prod(1, k, 1, floor(x))", "floor(x)", "x", "1", False),
    ],
)
def test_stolz_is_for_a_sum_whose_end_alone_varies(total, bottom, scale, value, is_sound):
    fact, known = f"limit({total}/{bottom}, x, oo) -> {value}", [f"limit(1/{RISE}, x, oo) -> 1"]
    assert closing("stolz", fact, f"{RISE} > 0", known, scale=scale) is is_sound


@pytest.mark.parametrize(
    ("kind", "top", "ratio", "is_sound"),
    [("stolz", "-1", "1", False), ("comparison", "-1", "1", True), ("comparison", "-1", "oo", False)],
)
def test_a_bounded_scale_shows_convergence_and_no_more(kind, top, ratio, is_sound):
    rise, total = f"({top}/floor(x) - {top}/(floor(x) - 1))", "sum(1/k^2, k, 1, floor(x))"
    body, value = (f"{total}/({top}/floor(x))", ratio) if kind == "stolz" else (total, "sum(1/k^2, k, 1, oo)")
    known = [f"limit(1/floor(x)^2/{rise}, x, oo) -> {ratio}"]
    assert (
        closing(kind, f"limit({body}, x, oo) -> {value}", f"{rise} > 0", known, scale=f"{top}/x") is is_sound
    )


def test_a_scale_that_grows_shows_no_convergence():
    fact = "limit(sum(1, k, 1, floor(x)), x, oo) -> sum(1, k, 1, oo)"
    assert not closing("comparison", fact, f"{RISE} > 0", [f"limit(1/{RISE}, x, oo) -> 1"], scale="x")


@pytest.mark.parametrize(("sides", "is_sound"), [("+-", True), ("+", False), ("-", False)])
def test_a_limit_at_a_point_is_taken_from_both_sides(sides, is_sound):
    known = [step("assume", f"limit(abs(0 {side} 1/x), x, oo) -> 0") for side in sides]
    last = step("limit value", "limit(abs(x), x, 0) == 0", *range(1, len(known) + 1))
    assert stands(*known, last) is is_sound


@pytest.mark.parametrize(
    ("value", "part", "is_sound"), [("0", "log(x)", True), ("oo", "log(x)", False), ("0", "x", False)]
)
def test_a_defined_limit_is_finite_and_has_a_defined_body(value, part, is_sound):
    whole = "limit(log(x), x, oo)"
    known = [f"{whole} -> {value}"]
    assert closing("limit defined", f"{whole} defined", f"{part} defined", known, value=value) is is_sound


@pytest.mark.parametrize(
    ("statement", "wanted"),
    [
        ("limit(log(x), x, oo) == oo", ["limit(log(x), x, oo) -> oo", "limit(0*log(x), x, oo) defined"]),
        ("oo > sum(1/k^2, k, 1, oo)", ["sum(1/k^2, k, 1, oo) defined"]),
    ],
)
def test_what_a_side_that_is_infinite_asks_for(statement, wanted):
    assert [*map(show, goals(read_problem(statement, ())))] == wanted


@pytest.mark.parametrize("statement", ["limit(1/x, x, oo) >= oo", "-oo > limit(1/x, x, oo)"])
def test_being_finite_does_not_make_a_limit_infinite(statement):
    with pytest.raises(Rejected):
        goals(read_problem(statement, ()))


@pytest.mark.parametrize("name", ["exp-series", "sin-series", "cos-series", "log-series", "atan-series"])
@pytest.mark.parametrize("x", ["-1", "-2/5", "1/7", "4/5"])
def test_a_series_of_the_table_has_its_value(name, x):
    found = attack(read_problem(RULES[name].statement, [f"x := {x}"]), thorough=False)
    assert (found.counterexample, found.points) == (None, 1)


@pytest.mark.parametrize(
    ("word", "factor", "is_sound"),
    [("O", "2 + 1/x", True), ("o", "1/x", True), ("o", "2", False), ("O", "x", False), ("Omega", "2", False)],
)
def test_the_factor_of_an_order_must_have_the_right_limit(word, factor, is_sound):
    fact, part = f"a*x <= {word}(x) as x -> oo", f"a*x <= ({factor})*abs(x)"
    assert closing("order", fact, part, factor=factor) is is_sound


@pytest.mark.parametrize("fact", ["x >= O(x) as x -> oo", "x == O(x) as x -> oo", "x <= O(x) as x -> 0"])
def test_an_order_is_an_upper_bound_at_infinity(fact):
    assert not closing("order", fact, "x <= 1*abs(x)", factor="1")


@pytest.mark.parametrize(
    ("main", "vanishes", "is_sound"), [("c", True, True), ("c", False, False), ("d", True, False)]
)
def test_over_a_scale_that_vanishes_the_sum_less_its_main_part_must_vanish(main, vanishes, is_sound):
    top, rise = "sum(1/k^2, k, 1, floor(x)) - c", "-1/floor(x) - -1/(floor(x) - 1)"
    known = [f"limit((1/floor(x)^2 - ({main} - {main}))/({rise}), x, oo) -> 1"]
    known += [f"limit({top}, x, oo) -> 0"] * vanishes
    fact = f"limit(({top})/(-1/floor(x)), x, oo) -> 1"
    assert closing("stolz", fact, f"{rise} > 0", known, scale="-1/x", main=main) is is_sound


@pytest.mark.parametrize(("along", "is_sound"), [("x", True), ("1/x", False)])
def test_an_order_fails_only_along_what_tends_to_infinity(along, is_sound):
    side = f"abs({along})"
    facts = [
        f"abs(1) <= o({side}) as x -> oo",
        f"limit({side}/abs({side}), x, oo) -> 1",
        "limit(0*(abs(x) - 1), x, oo) defined",
        "limit(x, x, oo) -> oo",
    ]
    statement = "x == O(1) as x -> oo"
    last = step("counterexample", statement, 1, 2, 3, 4, point={}, link=1, along=along)
    certificate = {"format": 1, "statement": statement, "steps": [*(step("hole", f) for f in facts), last]}
    if is_sound:
        assert replay(certificate | {"given": []}).claim.part.refutes
    else:
        with pytest.raises(Rejected, match="not shown to fail"):
            replay(certificate | {"given": []})
