"""A matrix that is written with dots is read only where its pattern and its size are plain."""

import pytest

from verify.language.printer import show
from verify.scan.reading import read_paper

SETTING = r"Let $W, X \in \mathbb{R}^{m \times m}$ and $K := X^T X$. "
EVEN = r"p & q & \cdots & q \\ q & p & \cdots & q \\ \vdots & & \ddots & \vdots \\ q & q & \cdots & p"


def defining(cells):
    return rf"Define \[ W = \begin{{pmatrix}} {cells} \end{{pmatrix}} . \]"


def reading(paper, text):
    return show(read_paper(paper(text)).steps[0].question.statement.terms[1])


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (EVEN, "(p - q)*I(m) + q*ones(m, m)"),
        (r"1 & \dots & 0 \\ \vdots & \ddots & \vdots \\ 1 & \dots & 1", "1*tril(ones(m, m))"),
        (r"x_{11} & \dots & x_{1m} \\ \vdots & & \vdots \\ x_{m1} & \dots & x_{mm}", "X"),
        (r"x_{11} & \dots & x_{1m} \\ & \ddots & \vdots \\ 0 & & x_{mm}", "tril(X^T)^T"),
        (r"x_1^T x_1 & & 0 \\ \vdots & \ddots & \\ x_m^T x_1 & \dots & x_m^T x_m", "tril(K)"),
        (
            r"2 & 5 & & \\ 0 & 2 & 5 & \\ & \ddots & \ddots & \ddots \\ & & 0 & 2",
            "2*I(m) + 5*matrix(m, m, i, j, delta(i + 1, j))",
        ),
    ],
)
def test_a_pattern_is_read(paper, cells, expected):
    assert reading(paper, SETTING + defining(cells)) == expected


@pytest.mark.parametrize(
    "text",
    [
        defining(EVEN),
        SETTING + defining(EVEN[:-1] + "1"),
        SETTING + defining(EVEN.replace("p", "P")),
        SETTING + defining(r"1 & \dots & m \\ \vdots & & \vdots \\ 1 & \dots & m"),
        SETTING + defining(r"x_{11} & \dots & x_{m1} \\ \vdots & & \vdots \\ x_{1m} & \dots & x_{mm}"),
        SETTING + defining(r"p & & q \\ & \ddots & \\ q & & p"),
        SETTING + defining(r"1 & 1 & 1 \\ \vdots & \vdots & \vdots \\ 1 & 1 & 1"),
        SETTING + defining(r"1 & & \\ & \ddots & \\ & & 0"),
        SETTING + defining(r"p & \dots & q \\ \vdots & \\ q & \dots & p"),
    ],
)
def test_any_other_matrix_stays_unknown(paper, text):
    assert reading(paper, text).startswith("opaque")


@pytest.mark.parametrize(
    ("words", "status"), [(r"Take $W$ defined in \eqref{w}.", "holds"), ("", "needs-context")]
)
def test_an_example_counts_in_a_proof_that_takes_it_up(outcomes, words, status):
    matrix = rf"\begin{{pmatrix}} {EVEN} \end{{pmatrix}}"
    example = rf"For example, \begin{{equation}}\label{{w}} W = {matrix} \end{{equation}}"
    proof = rf"\begin{{proof}} {words} Then \[ \operatorname{{tr}}(W) + 1 = m p + 1 . \] \end{{proof}}"
    assert outcomes(SETTING + example + proof)[-1].status == status
