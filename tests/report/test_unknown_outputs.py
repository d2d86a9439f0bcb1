"""Claims about unknown functions, sequences and random variables, in every output."""

import subprocess
import sys

import pytest

import verify
from verify.errors import InputError
from verify.judging.finding_proofs import find_proof
from verify.judging.narration.telling import narrate_in_full
from verify.judging.results import Result
from verify.kernel.replay import replay
from verify.language.misreadings import reading_notes
from verify.language.parser import parse_givens
from verify.language.problem import read_problem
from verify.report.exporting import derivation_text
from verify.report.grounds import phrase
from verify.report.latex_output import latex
from verify.report.lettering import names_as_in
from verify.report.mathml import mathml
from verify.report.notebook import result_markdown
from verify.report.typeset import typeset
from verify.scripts.claims import Claim

SETTING = ["f function(n)", "f smooth(L)", "x sequence(n)", "a sequence", "X, Y random", "v matrix(n, 1)"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("grad(f, x(k + 1)) == 0", r"\nabla f(x_{k + 1}) = 0"),
        ("a(k)^2 >= 0 for all k >= 0", r"a_{k}^{2} \ge 0\text{ for all }k \ge 0"),
        ("0 < a(i) < 1 for all 1 <= i <= n", r"0 \lt a_{i} \lt 1\text{ for all }1 \le i \le n"),
        ("E[X | Y] == Var(X)", r"\mathbb{E}\lbrack X \mid Y\rbrack = \mathrm{Var}\lbrack X\rbrack"),
        ("prox(f, t, v) == proj(C, v)", r"\mathrm{prox} _ {t\thinspace f}(v) = \Pi_{C}(v)"),
        ("f smooth(L)", r"f\text{ is }L\text{-smooth}"),
        ("f convex", r"f\text{ convex}"),
        ("g subgradient(f, v)", r"g \in \partial f(v)"),
        ("f function(n)", r"f : \mathbb{R}^{n} \to \mathbb{R}"),
        ("x sequence(n)", r"x\text{ a sequence in }\mathbb{R}^{n}"),
        ("X, Y independent", r"X,Y\text{ independent}"),
        ("a(k) integer for all k integer", r"a_{k} \in \mathbb{Z}\text{ for all }k \in \mathbb{Z}"),
        ("phi(z) := f(z)", r"\phi(z) := f(z)"),
    ],
)
def test_it_is_typeset_as_in_a_paper(text, expected):
    with names_as_in([read_problem("L >= 0", SETTING)]):
        box = typeset(parse_givens(text)[0])
    assert latex(box) == expected
    assert mathml(box).startswith("<math>")


def test_facts_among_words_are_typeset_whole():
    parts = phrase("by (1), using f smooth(L) and a(k) >= 0 for all k >= 0")
    formulas = [latex(part) for part in parts if not isinstance(part, str)]
    assert formulas == [r"f\text{ is }L\text{-smooth}", r"a(k) \ge 0\text{ for all }k \ge 0"]


def test_without_random_terms_e_is_a_matrix():
    assert latex(typeset(parse_givens("E[i] > 0")[0])) == r"E_{i} \gt 0"


@pytest.mark.parametrize(
    "refused", [lambda *claim: verify.sweep(*claim, over={"L": "1..2"}), verify.to_sympy]
)
def test_what_needs_a_formula_refuses_unknowns(refused):
    with pytest.raises(InputError, match=r"an unknown function, set, sequence or random variable \(f\)"):
        refused("f(x) <= L", ["f function"])


def test_notes_know_what_is_declared():
    given = [*SETTING, "V(k) := a(k)^2"]
    assert not reading_notes(read_problem("X*Y + v^T*(L*grad(f, v)) >= V(0) + sum(V(k), k, 1, 3)", given))
    assert reading_notes(read_problem("a(1) >= a_0", given)) == [
        "a_0 is read as a number of its own; for the sequence write a(0)"
    ]


def test_a_given_that_a_gradient_needs_is_not_unused():
    given = ("f function", "h function", "f differentiable", "f convex")
    found = find_proof(Claim("c", "grad(f, x)^2 >= 0", given))
    assert found.unused == ("h function", "f convex")


def test_a_proof_is_told_and_exported_without_its_machinery(tmp_path):
    given = ("f function(n)", "f differentiable", "g random(n)", "a sequence")
    claim = Claim("c", "(g - grad(f, g))^T*E[g] + a(0) <= E[g]^T*(g - grad(f, g)) + a(0) + f(g)^2", given)
    found = find_proof(claim)
    told = "\n".join([*found.steps, *narrate_in_full(replay(found.certificate()).claim)])
    assert ":=" not in told
    assert "outcomes" not in told
    result = Result(claim, read_problem(claim.statement, given), "proved", steps=found.steps, recheck=found)
    assert r"\nabla f(g)" in result_markdown(result)
    script = derivation_text(found.certificate(), claim, "py")
    assert "There is no check in mpmath" in script
    assert "assert same" in script
    assert "NOT CONFIRMED" not in script
    (tmp_path / "proof.py").write_text(script)
    subprocess.run([sys.executable, tmp_path / "proof.py"], check=True, capture_output=True)
