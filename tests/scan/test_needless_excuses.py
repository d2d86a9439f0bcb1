"""A slip is not excused by what cannot explain it, and its right look-alike raises no alarm."""

import pytest

from verify.language.printer import show
from verify.scan.reading import read_paper

SQUARE = r"Let $F \in \mathbb{R}^{n \times n}$ be invertible. "
UNDONE = r"the product is undone by \[ (F G^T)^{-1} = F^{-1} G^{-T} . \]"
SWEEP = r"\[ I - P^{-1} A = N P^{-1} . \]"
SERIES = (
    r"A careful look at the graph helps. As $x \to 0$, \[ \frac{1 - \cos x}{x^2} = \frac12 - %s + O(x^4) . \]"
)
TAYLOR = r"\begin{lemma} For $%s \le z \le 1$, \[ e^{-z} \le 1 - z + \frac{z^2}{2} . \] \end{lemma}"
BUDGET = (
    r"Let $\delta > 0$. We ask that \begin{equation}\label{n} N \ge \frac{%s}{\delta^2} . \end{equation}"
    r"Then \eqref{n} ensures \[ \frac{R S}{\sqrt{N}} \le \delta . \]"
)
GROWTH = (
    r"The rule is \begin{equation}\label{a} a_{k+1} = \frac{1 + \sqrt{1 + 4 a_k^2}}{2} . \end{equation}"
    r"By \eqref{a}, \[ a_{k+1} %s . \]"
)
SHIFT = (
    r"Let $p, w \in \mathbb{R}^d$ and $0 < c < 1$. We note that \[ p + c w = p - c w . \]"
    r"\begin{lemma} It is near. \end{lemma} \begin{proof} Introduce"
    r"\begin{equation}\label{q} q := p - \frac{c}{1 - c} w . \end{equation}"
    r"By \eqref{q}, \[ \|q - p\|^2 = \frac{c^2}{%s} \|w\|^2 . \] \end{proof}"
)
ENERGY = (
    r"Let $H \in \mathbb{R}^{n \times n}$ be positive definite and $x, y, b, c \in \mathbb{R}^n$. "
    r"Iteration $k$ computes \[ H x_k = b - y_k . \] Suppose that $H x + y = b$. %s"
    r"Then \[ (x_k - x)^T H (x_k - x) = (y_k - y)^T %s (y_k - y) . \]"
)
ASIDES = "".join(rf"Also \[ {j} c^T x + {j} c^T y \le {j + 1} . \]" for j in range(2, 7))
KINDS = {
    "a lost inverse": (ENERGY % ("", "H"), "inverse", ENERGY % ("", "H^{-1}")),
    "a misplaced square": (SHIFT % "1 - c^2", "bracket", SHIFT % "(1 - c)^2"),
    "the order under an inverse": (
        SQUARE + "For a second nonsingular matrix $G$ of the same order, " + UNDONE,
        "order of factors",
        SQUARE + "For a matrix $G$ that is a polynomial in $F$, " + UNDONE,
    ),
    "the order in a splitting": (
        r"Let $A \in \mathbb{R}^{n \times n}$, and write $A = P - N$. Then " + SWEEP,
        "order of factors",
        r"Let $A \in \mathbb{R}^{n \times n}$, and write $A = P - N$. The parts commute. Then " + SWEEP,
    ),
    "a Taylor term": (SERIES % r"\frac{x^2}{12}", "constant", SERIES % r"\frac{x^2}{24}"),
    "a bound for one sign": (TAYLOR % "-1", "hypothesis: -1 <= z <= 1 becomes 0 <= z", TAYLOR % "0"),
    "a lost square in a condition": (BUDGET % "R S", "power", "Let $R S \\le 1$. " + BUDGET % "R S"),
    "a constant in a growth": (GROWTH % r"\ge a_k + 1", "", GROWTH % r"\le a_k + 2/3"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_slip_is_found(outcomes, kind):
    wrong, edit, _ = KINDS[kind]
    outcome = outcomes(wrong)[-1]
    assert outcome.status == "suspect", outcome.reason
    assert outcome.fix.edit.startswith(edit)


@pytest.mark.parametrize("kind", KINDS)
def test_its_look_alike_raises_no_alarm(outcomes, kind):
    assert outcomes(KINDS[kind][2])[-1].status in ("holds", "needs-context")


def test_later_steps_do_not_crowd_out_the_one_that_ties_the_iterates(paper):
    question = read_paper(paper(ENERGY % (ASIDES, "H"))).steps[-1].question
    assert "H*item(x, k) == b - item(y, k)" in [show(known.given) for known in question.facts]
