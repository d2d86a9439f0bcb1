import pytest

from verify.scan.reading import read_paper
from verify.scan.settling.statuses import settle

VECTORS = r"Let $x, y \in \mathbb{R}^n$. "
LENGTH = r"Here $|\cdot|$ is the Euclidean norm. " + VECTORS
SQUARE = r"Then \[ |x - y|^2 = |x|^2 %s 2 \langle x, y \rangle + |y|^2. \]"
TRIANGLE = r"Then \[ |x + y| \le |x| + |y|. \]"
FACTOR = r"Let $@ \in \mathbb{R}^{n \times n}$. Then \[ 2 @ (I - @) = 2 @ %s 2 @^2. \]"
COLUMNS = r"The columns of $Q \in \mathbb{R}^{n \times k}$, where $k < n$, are orthonormal. "
COUNT = COLUMNS + r"Then \[ \sum_{j=1}^{k} 6 n j = 3 n k (k %s 1). \]"
TRACE = r"Let $X \in \mathbb{R}^{n \times k}$. Then \[ t = \operatorname{tr}((X^T X)^{-1} X^T X) = %s. \]"
ESTIMATE = (
    r"\begin{exercise} A random estimate $Y$ has mean $m$ and variance $w$. \end{exercise}"
    r"\begin{solution} We get \[ \mathbb{E}[(Y + 1)^2] = w + (m %s 1)^2. \] \end{solution}"
)
UPDATE = (
    r"Let $u, v \in \mathbb{R}^n$ with $u \ne 0$ and $H \in \mathbb{R}^{n \times n}$."
    r"Define $G = H + (v - H u) u^T / (u^T u)$. \begin{proof} We get \[ G u = v \] and so"
    r"\[ \|G - H\|_F^2 = \|v - H u\|^2 / \|u\|^%s. \] \end{proof}"
)


@pytest.fixture
def last_step(paper):
    return lambda text: read_paper(paper(text)).steps[-1]


@pytest.mark.parametrize(
    "text",
    [
        r"Here $\mathrm{i}^2 = -1$. \[ |1 + \mathrm{i} a|^2 = 1 + a^2 \]",
        r"Let $j = \sqrt{-1}$. \section{Later} \[ (a + j b)(a - j b) = a^2 + b^2 \]",
        r"Put $i := \sqrt{-1}$. \[ (1 + i)^2 = 2 i \]",
        r"We write $j$ for the imaginary unit. \section{Later} \[ |a + j b|^2 = a^2 + b^2 \]",
        r"Let $j$ be the square root of $-1$. \[ (1 + j)^2 = 2 j \]",
        r"\[ |1 + j \omega|^2 = 1 + \omega^2 \]",
        r"Let $i \ge 1$. \[ |e^{-i \theta} - 1|^2 = 2 - 2 \cos \theta \]",
        r"Let $j^2 = -1$ and define $z = a + j b$. \[ |z|^2 = a^2 + b^2 \]",
        r"\[ |a + \sqrt{-1} b|^2 = a^2 + b^2 \]",
    ],
)
def test_a_step_with_the_imaginary_unit_is_unread(last_step, text):
    step = last_step(text)
    assert step.question is None and "only real" in step.reason


@pytest.mark.parametrize(
    "text",
    [
        r"Let $i^2 = -1$. \[ \sum_{i=1}^n 2 i = n (n + 1) \]",
        r"\[ |\sin(j \pi h)| \le 1 \]",
        r"Let $j^2 = -1 + a$. \[ (j + 1)^2 = a + 2 j \]",
        LENGTH + TRIANGLE,
        VECTORS + SQUARE % "-",
        *(FACTOR.replace("@", letter) % "-" for letter in (r"\Omega", r"\Theta", "O")),
        COUNT % "+",
        COLUMNS + r"Then \[ Q Q^T Q = Q. \]",
        ESTIMATE % "+",
    ],
)
def test_a_right_step_holds(last_step, text):
    assert settle(last_step(text).question).status == "holds"


@pytest.mark.parametrize(
    "text",
    [LENGTH + SQUARE % "+", FACTOR.replace("@", r"\Theta") % "+", COUNT % "-", TRACE % "n", UPDATE % "4"],
)
def test_a_slip_is_found(last_step, text):
    assert settle(last_step(text).question).status == "suspect"


@pytest.mark.parametrize(
    "text", [VECTORS + TRIANGLE, LENGTH + r"From now on $|x|$ is taken entrywise. " + TRIANGLE]
)
def test_bars_that_may_be_entrywise_are_no_length(last_step, text):
    assert settle(last_step(text).question).status == "unread"


def test_an_order_stays_one_beside_a_matrix_of_its_name(last_step):
    step = last_step(r"Let $\Theta \in \mathbb{R}^{d \times d}$. Then \[ n^2 + n = \Theta(n^2). \]")
    assert step.question.limit


def test_an_assumption_goes_on_after_a_mean(last_step):
    step = last_step(
        r"\begin{assumption} The variables $Z_k$ have mean zero, and \[ \mathbb{E}[Z_k^2] = s. \]"
        r"\end{assumption} Then \[ \mathbb{E}[Z_1^2] + \mathbb{E}[Z_2^2] = 2 s. \]"
    )
    assert settle(step.question).status == "holds"
