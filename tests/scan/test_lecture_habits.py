import pytest

from verify.scan.reading import read_paper
from verify.scan.settling.statuses import settle

GRAPH = r"Let $x, y \in \mathbb{R}^V$. "
SQUARES = r"Let $A, B \in \mathbb{R}^{n \times n}$. "
VECTORS = SQUARES + r"Let $x, y \in \mathbb{R}^n$. "
MATRICES = SQUARES + r"Let $X_i \in \mathbb{R}^{n \times n}$, and define $Y_i = A X_i B$. "
PROOF = VECTORS + r"\begin{proof} %s \end{proof}"
ALGORITHM = r"\begin{algorithm} Let $%s$. %s \end{algorithm}"
EXACT = ALGORITHM % ("c = a + 1", r"Assume that $c \le b$.")
SPECIAL = r"\section{All} " + SQUARES + r"\section{One} Let $A = nI$. "

HOLDING = [
    GRAPH + r"Then \[ \sum_{v \in V} x(v) y(v) = x^T y. \]",
    GRAPH + r"Then \[ \mathbf{1}^T \mathbf{1} + x^T y = |V| + y^T x. \]",
    r"Let $x \in \mathbb{R}^{n_1}$. Then \[ \|x\|^2 = x^T x. \]",
    SQUARES + r"Then \[ B \exp(A) + A \exp(A) = (A + B) \exp(A). \]",
    r"We have \[ c \le \underbrace{a + b}_{=: s} \] and so \[ s^2 - a^2 = 2ab + b^2. \]",
    EXACT + r"Then \[ 2c \le 2b. \]",
    GRAPH + r"Let $n = |V|$ and $A \in \mathbb{R}^{n \times n}$. Then \[ (Ax)^T y = x^T A^T y. \]",
    r"Let $w \in \mathbb{R}^n_+$. Then \[ \mathbf{1}^T w \ge 0. \]",
    VECTORS + r"Then \[ \max_{v \ne 0} \frac{v^T A v}{v^T v} \ge \frac{x^T A x}{x^T x}. \]",
    VECTORS + r"Let $x^T y = 1$. Then \[ \min_{v, v^T y = 1} v^T A v \le x^T A x. \]",
    MATRICES + r"Then \[ \sum_{i=1}^m Y_i = \sum_{i=1}^m A X_i B. \]",
    MATRICES + r"Let $Z = \sum_i X_i$. Then \[ \mathbb{E}[Z] = \sum_i \mathbb{E}[X_i]. \]",
    PROOF % r"For any $x \in C$ we have $x = Ay$ for some $y$. Hence \[ x^T x = y^T A^T A y. \]",
    r"\[ \sum_{(i,j) \in M} ((a_i - c) - (a_j - c))^2 = \sum_{(i,j) \in M} (a_i - a_j)^2 \]",
    VECTORS + r"Then \[ x^T x + y^T \mathbf{0} = \|x\|^2. \]",
    r"\begin{theorem} A midpoint exists. One such point is $c = (a + b)/2$. \end{theorem}"
    r"\begin{proof} We get \[ c - a = b - c. \] \end{proof}",
    SPECIAL + r"Then \[ A^2 = nA. \]",
    SQUARES + r"Then \[ A^{1/2} (I - B) A^{-1/2} = A^{1/2} A^{-1/2} - A^{1/2} B A^{-1/2}. \]",
    SQUARES + r"Then \[ A^{1/2} A^{-1/2} B = B. \]",
    r"\[ (\mathbf{e}_a - \mathbf{e}_b)^T \mathbf{x} = \mathbf{x}(a) - \mathbf{x}(b) \]",
    r"\[ \Pr[X > 1] + \Pr[X < 0] \le 1 + \Pr[X < 0] \]",
    r"\[ \int_0^1 (g(t) - c) h \, dt = h \int_0^1 g(t) \, dt - c h \]",
    r"Hence \[ g = a + 2b = 0 \] and so \[ 2a = -4b. \]",
]
NOT_HOLDING = [
    GRAPH + r"Then \[ \sum_{v \in S} x(v) y(v) = x^T y. \]",
    GRAPH + r"Then \[ \mathbf{1}^T \mathbf{1} + x^T y = |E| + y^T x. \]",
    SQUARES + r"Then \[ \exp(A) \exp(B) = \exp(A + B). \]",
    SQUARES + r"Then \[ B \exp(A) = \exp(A) B. \]",
    r"We have \[ c \le \underbrace{a + b}_{= s} \] and so \[ s^2 - a^2 = 2ab + b^2. \]",
    r"\[ \mathbb{E}[\Pi_i X_i] = \Pi_i \mathbb{E}[X_i] \]",
    r"\[ \Pr[X \ge t] \, \mathbb{E}[X] = \Pr[X \ge t] \, \mathbb{E}[X \mid X \ge t] \]",
    r"\[ g(y) - \mathbb{E}[g(y) \mid \text{earlier samples}] = 0 \]",
    EXACT + ALGORITHM % ("c = a + 2", "") + r"Then \[ 2c \le 2b. \]",
    VECTORS + r"Then \[ \min_{v \ne 0} \frac{v^T A v}{v^T v} \ge \frac{x^T A x}{x^T x}. \]",
    VECTORS + r"Then \[ \min_{v, v^T y = 1} v^T A v \le x^T A x. \]",
    VECTORS + r"Then \[ \min_{v \in C} v^T A v \le x^T A x. \]",
    VECTORS + r"Then \[ \min_{v \in \mathbb{R}^n_+} v^T A v \le x^T A x. \]",
    MATRICES + r"Then \[ \sum_{i=1}^m Y_i = \sum_{i=1}^m B X_i A. \]",
    PROOF % r"We ask whether $x = Ay$ for some $y$. Now \[ x^T x = y^T A^T A y. \]",
    r"\[ \sum_{(i,j) \in M} ((a_i - c) - (a_j - c))^2 = \sum_{(i,j) \in E} (a_i - a_j)^2 \]",
    r"\[ \sum_{(i,j) \in M} ((a_i - c) + (a_j - c))^2 = \sum_{(i,j) \in M} (a_i + a_j)^2 \]",
    SPECIAL + r"\section{Next} Then \[ A^2 = nA. \]",
    SQUARES + r"Then \[ A^{1/2} B A^{-1/2} = B. \]",
    r"\[ (\mathbf{e}_a - \mathbf{e}_b)^T \mathbf{x} = \mathbf{x}(b) - \mathbf{x}(a) \]",
    r"\[ \mathbf{e}_k^T \mathbf{e}_k = 1 \]",
    r"\[ \int_0^1 t g(t) \, dt = \frac{1}{2} \int_0^1 g(t) \, dt \]",
    r"\[ \int_0^2 (g(t) - c) \, dt = \int_0^1 g(t) \, dt - 2c \]",
    r"Recall this: $a \le b$ and $b \le a$ implies $a = b$. Next, \[ a^2 = b^2. \]",
    r"Let $A = 2I$. \section{Any} For a matrix $A \in \mathbb{R}^{n \times n}$ we have \[ A^2 = 2A. \]",
]


def status(paper, text):
    step = read_paper(paper(text)).steps[-1]
    return settle(step.question).status


@pytest.mark.parametrize("text", HOLDING)
def test_right_steps_hold(paper, text):
    assert status(paper, text) == "holds"


@pytest.mark.parametrize("text", NOT_HOLDING)
def test_steps_that_do_not_follow_do_not_hold(paper, text):
    assert status(paper, text) in ("needs-context", "suspect")
