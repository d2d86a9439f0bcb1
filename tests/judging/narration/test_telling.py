"""A replayed proof, told as its idea and in full."""

import re
from dataclasses import replace

import pytest

from verify.judging.narration.reasons import reason
from verify.judging.narration.shorthand import Notation
from verify.judging.narration.telling import narrate, narrate_in_full
from verify.kernel.replay import replay
from verify.scripts.claims import Instance

SQUARE = ["A matrix(n, n)", "B matrix(n, n)"]
SHERMAN_MORRISON = (
    "(W + u*v^T)^-1 == W^-1 - W^-1*u*v^T*W^-1/(1 + v^T*W^-1*u)",
    ["W matrix(n, n)", "u, v matrix(n, 1)", "W invertible", "1 + v^T*W^-1*u != 0"],
)


@pytest.fixture
def replayed(witnesses):
    return lambda *claim: replay(witnesses.certificate(*claim)).claim


@pytest.mark.parametrize(
    ("statement", "given", "told"),
    [
        ("x^2 + y^2 >= 2*x*y", [], "the difference is (x - y)^2"),
        ("2*x*y <= x^2 + y^2", [], "the difference is (x - y)^2"),
        ("(A + B)^T == A^T + B^T", SQUARE, "multiply out"),
        ("x > 0", ["x > 0"], "given"),
    ],
)
def test_a_proof_of_one_line(replayed, statement, given, told):
    assert narrate(replayed(statement, given)) == (f"{statement}: {told}",)


def test_the_theorem_is_named_and_the_bookkeeping_is_folded(replayed):
    product, inverse, defined = narrate(replayed(*SHERMAN_MORRISON))
    assert product.startswith("(W + u*v^T)*(W^-1 - ") and "W*W^-1 == I" in product
    assert inverse.startswith(f"{SHERMAN_MORRISON[0]}: by right-inverse (") and inverse.endswith("using (1)")
    assert defined == "  its terms are defined: W + u*v^T invertible"


def test_a_hints_abbreviation_is_defined_before_its_first_use(replayed):
    using = ["S := B*A^T", Instance("commuted-product", (("a", "1"), ("X", "-A"), ("Y", "S*B")))]
    steps = narrate(replayed("eig(I - A*B*A^T*B) == eig(I - B*A^T*B*A)", SQUARE, using))
    uses = [step for step in steps if re.search(r"\bS\b", step)]
    assert uses[0] == "let S := B*A^T" and len(uses) > 1
    assert not any("*(-" in step or "1*I" in step for step in steps)


def test_trivial_cases_are_folded(replayed):
    proof = replayed("max(x, y) + min(x, y) == x + y")
    assert any(line.kind == "cases" for line in proof.lines)
    [step] = narrate(proof)
    assert re.fullmatch(r"max\(x, y\) \+ min\(x, y\) == x \+ y: in each of \d cases", step)


def test_a_step_on_every_index_has_a_sub_step(replayed):
    given = ["n integer", "n >= 1", "x matrix(n, 1)"]
    whole, each = narrate(replayed("sum(k*x[k]^2, k, 1, n) <= n*sum(x[k]^2, k, 1, n)", given))
    assert whole == "sum(k*x[k]^2, k, 1, n) <= n*sum(x[k]^2, k, 1, n): term by term"
    assert each.startswith("  for each k, k*x[k]^2 <= n*x[k]^2: the difference is ")


def test_an_induction_names_its_hypothesis_and_letters_its_steps(replayed):
    statement = "prod(1 + 1/k^3, k, 1, n) <= 3 - 1/n"
    steps = narrate(replayed(statement, ["n integer", "n >= 1"]))
    assert steps[0].startswith(f"{statement}: by induction on m, from 1")
    assert steps[1] == "  from m to m + 1, given prod(1 + 1/k^3, k, 1, m) <= 3 - 1/m"
    assert steps[2].startswith("    (a) ") and any("(a)" in step.partition(": ")[2] for step in steps[3:])


@pytest.mark.parametrize(
    ("statement", "given", "words"),
    [
        (
            "log(1 + x) >= 2*x/(2 + x)",
            ["x >= 0"],
            [
                "f(0) <= f(x): by the mean value theorem from 0 to x, where f(t) = ",
                "in between, its derivative",
            ],
        ),
        ("limit(n^2/(n + 1), n, oo) == oo", [], ["limit(n^2/(n + 1), n, oo) == oo: "]),
        (
            "limit(1/x^2, x, 0) == oo",
            [],
            ["-> oo: ", "limit(1/x^2, x, 0) == oo: by the limits from both sides"],
        ),
        ("sum(1/2^k, k, 0, oo) < oo", [], ["sum(1/2^k, k, 0, oo) < oo: "]),
        ("exp(pi) > 23", [], ["by interval arithmetic"]),
        ("limit(n*sin(1/n), n, oo) == 1", [], ["== 1: expand it for large n, by Taylor's formula for sin"]),
        ("sum(2*k - 1, k, 1, n) == n^2", ["n >= 1"], ["it telescopes, with partial sums k^2 up to k"]),
        ("matrix(n, n, i, j, i + j)^T == matrix(n, n, i, j, j + i)", [], ["entry by entry"]),
    ],
)
def test_each_method_has_its_words(replayed, statement, given, words):
    text = "\n".join(narrate(replayed(statement, given)))
    assert [word for word in words if word not in text] == [], text


def test_a_hole_is_marked(replayed):
    proof = replayed("x^2 + 1 <= x")
    assert narrate(proof)[-1].startswith("x^2 + 1 <= x: HOLE")
    assert sum(": HOLE" in step for step in narrate_in_full(proof)) == len(proof.holes) == 1


def test_the_full_account_numbers_its_steps_as_the_certificate_does(witnesses):
    certificate = witnesses.certificate(*SHERMAN_MORRISON)
    steps = [step for step in narrate_in_full(replay(certificate).claim) if not step.startswith(" ")]
    for step, raw in zip(steps, certificate["steps"], strict=True):
        cited = re.findall(r"\((\d+)\)", step.partition("; from ")[2])
        assert [*map(int, cited)] == raw.get("uses", []) + raw.get("discharges", [])


def test_the_full_account_says_what_each_case_assumes(replayed):
    steps = narrate_in_full(replayed("max(x, y) + min(x, y) == x + y"))
    assert any(step.endswith(": assumed") for step in steps) and any("; if " in step for step in steps)


def test_a_kind_with_no_words_of_its_own_is_told_by_its_name_and_witness(replayed):
    line = next(line for line in replayed("x^2 + y^2 >= 2*x*y").lines if line.kind == "sign")
    told = reason(replace(line, kind="magic"), Notation({}), full=False)
    assert told == "by magic, with form = (x - y)^2"
