"""The step by the spectral theorem: each honest one stands, and each way to spoil it is rejected."""

import pytest

from verify.kernel.kinds import check
from verify.kernel.premises import Line, Setting, Step
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.step_text import StepText
from verify.language.problem import read_problem

SYMMETRIC = "n integer; n >= 1; A symmetric"

# The fact, what it uses, and its part as "fact if assumptions"; then the spoiling edits.
STEPS = [
    (
        ("A*A positive semidefinite", SYMMETRIC, "s*s >= 0"),
        [
            ("; A symmetric", ""),
            ("A*A", "A*B"),
            ("semidefinite", "definite"),
            ("A*A", "A*tril(A)"),
            ("s*s", "s"),
        ],
    ),
    (
        (
            "norm(A^-1) <= 1",
            f"{SYMMETRIC}; A invertible; lambda_min(A) >= 1",
            "abs(s^-1) <= 1 if s >= 1; s != 0",
        ),
        [("A invertible; ", ""), ("lambda_min", "lambda_max"), ("abs(s^-1)", "s^-1"), ("<= 1", ">= 1")],
    ),
    (
        ("lambda_max(A^k) < t", f"{SYMMETRIC}; k integer; k >= 0; rho(A) < 1", "s^k < t if abs(s) < 1"),
        [
            ("k integer; ", ""),
            ("k >= 0; ", ""),
            ("rho(A) <", "rho(A) <="),
            ("rho(A)", "rho(B)"),
            ("< t", "< s"),
        ],
    ),
    (
        ("I(n) - A invertible", f"{SYMMETRIC}; A*A == 2*A", "1 - s != 0 if s*s == 2*s"),
        [("A*A ==", "A*B =="), ("A*A ==", "A*A !="), ("I(n) - A", "ones(n, n) - A")],
    ),
    (
        ("A positive definite", f"{SYMMETRIC}; A - t*I(n) positive definite", "s > 0 if s - t*1 > 0"),
        [
            ("t*", "s*"),
            ("I(n) positive definite", "I(n) positive semidefinite"),
            ("A positive", "B positive"),
        ],
    ),
]


def run(fact, uses, part, matrix="A"):
    """What the step still assumes, beyond what it uses."""
    meter = Meter()
    text = StepText(read_problem("0 == 0", ["A, B matrix(n, n)"]).variables, meter)

    def facts(texts):
        return [text.fact(one) for one in texts.split("; ") if one]

    shown, _, assumed = part.partition(" if ")
    parts = [Line(text.fact(shown), "hole", frozenset(facts(assumed)))]
    used = [Line(one, "hole", frozenset()) for one in facts(uses)]
    step = Step(
        text.fact(fact), {"matrix": matrix, "names": ["s"]}, used, parts, Setting(text, meter, {}, {})
    )
    check("spectral", step)
    return step.line("spectral").assumptions


@pytest.mark.parametrize("step", [step for step, _ in STEPS], ids=lambda step: step[0])
def test_an_honest_step_stands(step):
    assert run(*step) == set()


@pytest.mark.parametrize(("step", "old", "new"), [(step, *edit) for step, edits in STEPS for edit in edits])
def test_a_spoiled_step_is_rejected(step, old, new):
    with pytest.raises(Rejected):
        run(*(part.replace(old, new) for part in step))


def test_a_number_has_no_eigenvalues():
    with pytest.raises(Rejected, match="needs a matrix"):
        run("t*I(n) positive definite", "n integer; n >= 1; t symmetric", "s*1 > 0", matrix="t")
