"""Steps on expectations: each honest one stands, and each way to spoil it is rejected."""

import pytest

from verify.kernel.expectation_steps import is_function_of, mean, parts_of_mean
from verify.kernel.kinds import check
from verify.kernel.premises import Line, Setting, Step
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.step_text import StepText
from verify.language.problem import read_problem
from verify.language.substitution import substitute

DECLARED = [*(f"{name} random" for name in "XYZi"), "g random(2)", "x random sequence", "f function"]
DECLARED += ["w matrix(2, 1)"]
GIVEN_X, INDEX = {"conditions": {"1": "X"}}, {"names": ["j"]}
UNIFORM = "i uniform(1, n); n integer"
OF_A_TERM = "x(k) uniform(1, n); n integer"


def in_the_mean(fact, formula, **witness):
    return "expectation", fact, "", {"formula": formula} | witness, formula


# The kind, the fact, what it uses, its witness, its part as "fact if assumptions"; then the spoiling edits.
STEPS = [
    (
        in_the_mean("c*E[X] + 1 <= E[Y]", "c*X + 1 <= Y"),
        [("c*", "Z*"), ("<=", "!="), ("+ 1 <= E", "+ 2 <= E")],
    ),
    (
        in_the_mean("E[X*Y] == E[X*Y]", "X*Y == X*Y"),
        [("== E[X*Y]", "== E[X]*E[Y]"), ("== E[X*Y]", "== X*E[Y]")],
    ),
    (in_the_mean("E[X/Y] == E[X/Y]", "X/Y == X/Y"), [("== E[X/Y]", "== E[X]/E[Y]")]),
    (in_the_mean("E[c/Y] == E[c/Y]", "c/Y == c/Y"), [("== E[c/Y]", "== c/E[Y]")]),
    (in_the_mean("E[X]/c >= E[Y]", "X/c >= Y"), [("/c", "/Z"), ("/c", "^c"), ("E[Y]", "Y"), (">= E", "> E")]),
    (in_the_mean("w^T*E[g] >= 0", "w^T*g >= 0"), [("w^T", "g^T"), ("E[g]", "E[g | X]")]),
    (in_the_mean("E[g][k, 1] >= 0", "g[k, 1] >= 0"), [("[k,", "[i,")]),
    (
        in_the_mean("sum(E[x(k)], k, 1, n) >= 0", "sum(x(k), k, 1, n) >= 0"),
        [(", n)", ", i)"), (", n)", ", oo)"), ("sum", "prod")],
    ),
    (
        in_the_mean("X^2*E[Y | X] >= 0", "X^2*Y >= 0", **GIVEN_X),
        [("X^2", "Z^2"), ("| X", "| Z"), ("X^2", "E[Y | Z]"), (" | X", "")],
    ),
    (
        in_the_mean(
            "sum(x(k), m, 1, n)*E[Y | x(k)] >= 0", "sum(x(k), m, 1, n)*Y >= 0", conditions={"1": "x(k)"}
        ),
        [(", m,", ", k,")],
    ),
    (
        ("expectation", "E[X] >= 0", "", {"formula": "X >= 0"}, "X >= 0 if "),
        [("if ", "if X >= 0"), ("if ", "if E[X | Y] >= 0"), ("X >= 0 if", "Y >= 0 if")],
    ),
    (
        ("tower", "E[E[Y | X, Z] | X] == E[Y | X]", "", {}, ""),
        [("X, Z", "Z"), ("== E[Y | X]", "== E[Y]"), ("E[Y | X, Z]", "E[Y]")],
    ),
    (
        ("independence", "E[X*Y | Z^2] == E[X*Y]", "X, Y, Z independent", {}, ""),
        [
            ("X, Y, Z independent", "X, Y independent; X, Z independent; Y, Z independent"),
            ("Z^2", "Z + X"),
            ("X*Y", "X*i"),
            ("X*Y", "X*E[Y | Z]"),
            ("independent", "independent defined"),
            ("X, Y, Z independent", ""),
        ],
    ),
    (("independence", "E[X + Y | Z] == E[X + Y]", "X + Y, Z independent", {}, ""), [("E[X + Y", "E[X")]),
    (
        ("random index", "i <= n", UNIFORM, INDEX, ""),
        [("i <=", "i <"), ("i <=", "X <="), ("(1, n)", "(1, n) defined")],
    ),
    (
        ("random index", "E[k*i] == sum(k*j, j, 1, n)/(n - 1 + 1)", UNIFORM, INDEX, ""),
        [("k*", "X*"), ("k*", "j*"), ("k*", "E[X | i]*"), ("(1, n)", "(0, n)"), ("; n integer", "")],
    ),
    (
        (
            "random index",
            "E[X*i | X] == sum(X*j, j, 1, n)/(n - 1 + 1)",
            f"{UNIFORM}; X, i independent",
            INDEX,
            "",
        ),
        [("X, i", "Y, i"), ("X*", "Y*")],
    ),
    (
        ("random index", "E[i] == sum(w[j, 1]*j, j, 1, 2)/sum(w[j, 1], j, 1, 2)", "i weighted(w)", INDEX, ""),
        [("/sum(w[j, 1], j, 1, 2)", ""), ("weighted(w)", "uniform(1, 2)")],
    ),
    (
        ("random index", "E[x(k)^2] == sum(j^2, j, 1, n)/(n - 1 + 1)", OF_A_TERM, INDEX, ""),
        [
            ("E[x(k)", "E[x(k + 1)"),
            ("x(k) u", "x(0) u"),
            ("x(k)", "x(i)"),
            ("x(k)", "x(j)"),
            ("x(k) u", "x u"),
        ],
    ),
    (
        ("random index", "E[x(k)*x(k)] == sum(j*j, j, 1, n)/(n - 1 + 1)", OF_A_TERM, INDEX, ""),
        [("*x(k)", "*x(m)"), ("*x(k)]", "*x(k) | x(m)]"), ("(1, n)", "(1, n) for all k >= 0")],
    ),
    (
        (
            "random index",
            "E[sum(x(k), m, 1, 2)] == sum(sum(j, m, 1, 2), j, 1, n)/(n - 1 + 1)",
            OF_A_TERM,
            INDEX,
            "",
        ),
        [(", m,", ", k,")],
    ),
    (("random index", "x(k) <= n", OF_A_TERM, INDEX, ""), [("x(k) <", "x(k + 1) <")]),
    (
        ("jensen", "f(E[X]) <= E[f(X)]", "f convex", {}, ""),
        [("<=", ">="), ("convex", "convex defined"), ("convex", "smooth(1)"), ("f(X)]", "f(X) | Y]")],
    ),
    (("jensen", "exp(E[X]) <= E[exp(X)]", "", {}, ""), [("exp", "sin"), ("<=", "<")]),
    (
        ("jensen", "1/E[X] <= E[1/X]", "", {}, "X > 0 if "),
        [("1/", "Y/"), ("1/", "c/"), ("> 0", ">= 0"), ("if ", "if X > 0")],
    ),
    (("jensen", "log(E[X]) >= E[log(X)]", "", {}, "X > 0"), [(">= E", "<= E"), ("X > 0", "")]),
    (
        ("schwarz", "E[X*Y]^2 <= E[X*X]*E[Y*Y]", "", {"u": "X", "v": "Y"}, ""),
        [("<=", "<"), ("^2", ""), ("Y*Y", "Y")],
    ),
]


def reader():
    return StepText(read_problem("0 == 0", DECLARED).variables, Meter())


def run(kind, fact, uses, witness, part):
    """What the step still assumes, beyond what it uses."""
    text = reader()

    def facts(texts):
        return [text.fact(one) for one in texts.split("; ") if one]

    shown, _, assumed = part.partition(" if ")
    parts = [Line(one, "hole", frozenset(facts(assumed))) for one in facts(shown)]
    used = [Line(one, "hole", frozenset()) for one in facts(uses)]
    step = Step(text.fact(fact), witness, used, parts, Setting(text, text.meter, {}, {}))
    check(kind, step)
    return step.line(kind).assumptions


@pytest.mark.parametrize("step", [step for step, _ in STEPS], ids=lambda step: step[1])
def test_an_honest_step_stands(step):
    assert run(*step) == set()


@pytest.mark.parametrize(("step", "old", "new"), [(step, *edit) for step, edits in STEPS for edit in edits])
def test_a_spoiled_step_is_rejected(step, old, new):
    kind, fact, uses, witness, part = step
    if "formula" in witness and " if " not in part:
        witness = witness | {"formula": witness["formula"].replace(old, new)}
    with pytest.raises(Rejected):
        run(kind, fact.replace(old, new), uses.replace(old, new), witness, part.replace(old, new))


def test_a_random_value_put_for_a_constant_is_not_averaged():
    text = reader()
    random = text.term("Y")
    put_in = substitute(text.term("E[c*X]"), {"c": random})
    assert put_in != mean(text.term("Y*X"))
    assert parts_of_mean(put_in) == ()
    assert not is_function_of(put_in, [])
