import pytest

from verify.language.printer import show
from verify.language.problem import read_problem
from verify.scan.reading import read_paper
from verify.scan.settling.asking import ask, unused_in_proof, with_small_counterexample


def written(statement, given):
    problem = read_problem(statement, given.split("; "))
    return problem.statement, problem.givens


@pytest.mark.parametrize(
    ("statement", "given", "need"),
    [
        ("(A*B)^-1*A == B^-1", "A, B matrix(n, n); A invertible", "invertible"),
        ("sum(x(i)^2/x(i), i, 1, n) == sum(x(i), i, 1, n)", "x sequence; n >= 1", "x(i) != 0 for all"),
    ],
)
def test_a_step_is_taken_to_be_defined(statement, given, need):
    result = ask(*written(statement, given))
    assert result.verdict == "conditional"
    assert need in result.needs[0]


def test_a_false_step_is_refuted_where_it_is_defined():
    result = ask(
        *written("sum(log(2*x(i)), i, 1, n) == log(2) + sum(log(x(i)), i, 1, n)", "x sequence; n >= 1")
    )
    assert result.verdict == "refuted"


def test_a_step_that_is_nowhere_defined_does_not_hold():
    assert ask(*written("log(x) + log(y) == log(x*y)", "x*y < 0")).verdict == "undecided"


def test_givens_that_no_point_meets_prove_nothing():
    statement, givens = written("x + 1 > 0", "x > 0; y^2 + 1 == 0")
    assert ask(statement, givens).verdict == "undecided"


def test_a_proof_names_the_givens_that_it_can_do_without():
    assert unused_in_proof(*written("x + 1 > 0", "x > 0; y > 2")) == ("y > 2",)
    assert unused_in_proof(*written("x - 1 > 0", "x > 0; y > 2")) is None


def test_the_counterexample_that_is_shown_is_small():
    refuted = ask(*written("A*B == B*A", "A, B matrix(n, n)"))
    point = with_small_counterexample(refuted).attack.counterexample.point
    assert point["n"] == "2"
    assert len(str(point)) <= len(str(refuted.attack.counterexample.point))


def test_a_given_that_says_nothing_leaves_points_to_be_found():
    assert ask(*written("1/(n + 1) < 1/n", "n == n; n >= 1")).verdict == "proved"


def test_a_rule_is_not_run_on_beyond_the_step(tmp_path):
    paper = tmp_path / "paper.tex"
    paper.write_text(
        r"""\documentclass{article}\begin{document}
        Suppose that for all $k$, \begin{equation}\label{a} 2 u_{k+1} + v_k = 0 \end{equation}
        and \begin{equation}\label{b} v_{k+1} = v_k + u_{k+1} . \end{equation}
        By \eqref{a} and \eqref{b}, \[ v_{k+1} + u_{k+1} = 0 . \] \end{document}"""
    )
    facts = [show(known.given) for known in read_paper(paper).steps[-1].question.facts]
    assert len(facts) == 2
    assert not any("k + 2" in fact for fact in facts)
