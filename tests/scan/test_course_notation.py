"""The prose and notation of courses on optimization and iterative methods."""

import pytest

from verify.scan.reading import read_paper
from verify.scan.settling.statuses import settle

ERROR = r"Let $x^{k+1} = x^k - A x^k$ and $e^k := x^k - z$. Then $\|e^k\|$ falls. "
MOMENTUM = r"""It keeps two sequences,
\begin{align} y_k &= x_k + \theta (x_k - x_{k-1}), \\ x_{k+1} &= y_k - \theta^2 g_k. \end{align} Then """
QUADRATIC = r"\section{A} Throughout, $Q$ is symmetric, and $\phi(y) = y^T Q y$. Along a ray, "
CASES = r"Let $y$ be real. \paragraph{Case 1.} Let $y \ge 0$. Then \[ |y| = y. \] "

# The text before a display, the right display, and one with a slip.
PAIRS = [
    (ERROR, r"e^{k+1} - e^k = -A x^k", r"e^{k+1} - e^k = A x^k"),
    (
        MOMENTUM,
        r"x_{k+1} - x_k = \theta (x_k - x_{k-1}) - \theta^2 g_k",
        r"x_{k+1} - x_k = \theta (x_{k+1} - x_k) - \theta^2 g_k",
    ),
    (
        QUADRATIC,
        r"\phi(u + t d) = \phi(u) + 2t d^T Q u + t^2 d^T Q d",
        r"\phi(u + t d) = \phi(u) + t d^T Q u + t^2 d^T Q d",
    ),
    (r"Write $c = a/b$ for the ratio. Then ", r"\frac{a - b}{b} + 2 = c + 1", r"\frac{a - b}{b} + 2 = c - 1"),
    (CASES + r"\paragraph{Second case: $y < 0$} Here ", r"|y| + 1 = 1 - y", r"|y| + 1 = y + 1"),
]
UNSETTLED = [
    CASES + r"\paragraph{Case 2.} Here \[ |y| + 1 = y + 1. \]",
    r"Define $\|x\| := \max_i |x_i|$. Then \[ \|u\|^2 + 1 = u^T u + 1. \]",
    r"Use the inner product \[ \langle x, y \rangle = x^T M y. \]"
    r"So \[ \langle A u, v \rangle = \langle u, A^T v \rangle. \]",
    r"Define $\|x\|^2 = 2 x^T M x$. Let $\|u\| = 1$. Then \[ u^T u + 1 = 2. \]",
    r"Let $U$ be a frame matrix of the best kind, and $P = U U^T$. Then \[ \|x - P x\|^2 = x^T (I - P) x. \]",
    r"Let $x_{k+1} = x_k - t g_k$. Hence the ascent method is \[ x_{k+1} = x_k + t g_k. \]",
    r"Let $\theta > 0$ or $\theta(t)$ vary. Then \[ \theta(a + b) = \theta(a) + \theta(b). \]",
]
EUCLIDEAN = [
    r"Define $\|x\| := \sqrt{\langle x, x \rangle}$.",
    r"Define $\langle x, y \rangle = \sum_{i=1}^n x_i y_i$.",
    r"Define $\|x\|^2 = \sum_i |x_i|^2$.",
    r"Define $\|x\|_M^2 := x^T M x$.",
    r"Define $r$ by $\|x\| = r$.",
]


def status(paper, text):
    question = read_paper(paper(text)).steps[-1].question
    return settle(question).status if question else "unread"


@pytest.mark.parametrize(("lead", "right", "wrong"), PAIRS)
def test_the_right_step_holds_and_its_slip_is_found(paper, lead, right, wrong):
    assert [status(paper, rf"{lead}\[ {step} \]") for step in (right, wrong)] == ["holds", "suspect"]


@pytest.mark.parametrize("text", UNSETTLED)
def test_what_may_mean_something_else_is_not_settled(paper, text):
    assert status(paper, text) in ("needs-context", "unread")


@pytest.mark.parametrize("text", EUCLIDEAN)
def test_the_usual_norm_stays_in_use(paper, text):
    assert status(paper, text + r" Then \[ \|u + v\|^2 = \|u\|^2 + 2 u^T v + \|v\|^2. \]") == "holds"
