"""A step is judged under the facts in scope, and under no others."""

import pytest

DESCENT = r"""\section{Setting}
Let $f \colon \mathbb{R}^n \to \mathbb{R}$ be $L$-smooth and $\mu$-strongly convex, with $L > 0$,
and let $x^*$ be a minimizer. With a step size $0 < t \le 1/L$ the method iterates
\begin{equation}\label{step} x_{k+1} = x_k - t \nabla f(x_k). \end{equation}
\section{Analysis}
"""
NOISY = r"""Let $w_k \in \mathbb{R}^d$, and let $g_k$ be an unbiased estimate of $\nabla F(w_k)$. We iterate
\[ w_{k+1} = w_k - \eta g_k . \]
"""
ALGORITHM = r"""Let $p_k, q_k \in \mathbb{R}^n$.
\begin{algorithm}\begin{algorithmic}
\For{$k = 0, 1, \dots$} \State $p_{k+1} \gets p_k + \beta q_k$ \EndFor
\end{algorithmic}\end{algorithm}
"""


def lemma(statement, proof="", label=""):
    proved = rf"\begin{{proof}} {proof} \end{{proof}}" if proof else ""
    return rf"\begin{{lemma}}\label{{{label or 'a'}}} {statement} \end{{lemma}} {proved}" + "\n"


@pytest.mark.parametrize(
    "text",
    [
        DESCENT + r"Then \[ f(x_{k+1}) \le f(x_k) - \frac{t}{2} \|\nabla f(x_k)\|^2 . \]",
        DESCENT + r"By \eqref{step}, \[ x_{j+2} - x_j = -t \nabla f(x_j) - t \nabla f(x_{j+1}) . \]",
        DESCENT + r"Hence \[ f(x_k) - f(x^*) \ge \frac{\mu}{2} \|x_k - x^*\|^2 . \]",
        NOISY + r"Hence \[ \mathbb{E}_k[w_{k+1}] = w_k - \eta \nabla F(w_k) . \]",
        ALGORITHM + r"Thus \[ \|p_{k+1} - p_k\|^2 = \beta^2 \|q_k\|^2 . \]",
        r"Let $A$ be a regular matrix of order $n$. Then \[ A (A^{-1} + I) = I + A . \]",
        r"Put \[ s = {a + 1 \over 2} . \] Then \[ 2 s - 1 = a . \]",
        r"Let $p > 0$. Let $q = p / (p + 2)$. \[ q (p + 2) = p \]",
        r"Split the matrix of the system $Ax = b$ as $A = M - N$. Then \[ I - M^{-1} A = M^{-1} N . \]",
        r"For $u, v \in \mathbb{R}^n$, \[ 2 \langle u \mid v \rangle \le \|u\|^2 + \|v\|^2 . \]",
        r"With $s > 0$ we run \[ y_{k+1} = y_k + s . \] \section{Next} Then \[ y_{j+2} \ge y_j . \]",
        r"We need the number $d$ to obey \[ d \le 1 . \] Hence \[ 2 d + 1 \le 3 . \]",
        r"Write $A = D - L - U$. Then \[ I - (D - L)^{-1} A = (D - L)^{-1} U . \]",
        lemma(r"Let $0 < c < 1$. Then powers fall.", r"We have \[ c^3 \le c . \]"),
        lemma(r"Let $0 < c < 1$. Then powers fall.", label="fall")
        + lemma(r"Let $c > 1$. Then powers grow.")
        + r"\appendix\section{Proofs}\begin{proof}[Proof of Lemma~\ref{fall}] \[ c^3 \le c \] \end{proof}",
        r"\begin{assumption}\label{small} $a \le b$. \end{assumption}\section{Next}"
        r"By Assumption~\ref{small}, \[ a + c \le b + c . \]",
        r"Define $\phi(z) := z^2 + z$. Then \[ \phi(a + 1) - \phi(a) = 2a + 2 . \]",
        r"For vectors $v_1, \dots, v_m \in \mathbb{R}^d$, \[ \sum_{i=1}^m (2 v_i + u) = m u + 2 \sum_{i=1}^m v_i . \]",
        r"For $x \in \mathbb{R}^n$, \[ \|x\|^2 = \sum_{i=1}^n x_i^2 . \]",
        r"As $h \to 0$, \[ \sqrt{1 + h} = 1 + \frac{h}{2} + O(h^2) . \]",
        "% verify: given y_k_plus_1 == 2*y_k\n" + r"\[ y_{k+1} - y_k = y_k \]",
    ],
)
def test_a_step_holds_under_what_is_in_scope(outcomes, text):
    assert outcomes(text)[-1].status == "holds"


@pytest.mark.parametrize(
    "text",
    [
        lemma("First.", r"Let $y = 3x$.") + lemma(r"We have \[ y^2 = 9 x^2 . \]"),
        lemma(r"Let $0 < c < 1$. Then it falls.") + r"Hence \[ c^3 \le c . \]",
        lemma(r"Let $0 < c < 1$. Then \[ a c \le a . \]") + r"Hence \[ a c + 1 \le a + 1 . \]",
        lemma(r"We have \[ a + b \le a b . \]", r"Therefore \[ a + b \le a b . \]"),
        r"We claim that \[ a + b \le a b . \] Indeed, \[ a + b - a b \le 0 . \]",
        r"Hence \[ a + b \le a b . \] As we saw, \[ a + b \le a b . \]",
        r"\section{One} Let $y = 3x$. \section{Two} Expanding, \[ y^2 + x^2 = 10 x^2 . \]",
        r"\section{A toy example} Let $Q = 2 P$. \section{In general} Then \[ Q - P = P . \]",
        r"We run with $\omega = 1/2$. In general, \[ 1 - \omega = \omega . \]",
        r"\begin{example} Let $s = 2$. \end{example} Then \[ s^2 = 2 s . \]",
        r"Assume that $a > 1$ and $a < 0$. Then \[ a + 1 = a^2 . \]",
        r"Let $y = 3x$. " + lemma(r"For all real $x$ and $y$, \[ y^2 = 9 x^2 . \]"),
        r"Let $z$ be a complex number. Then \[ z^2 \ge 0 . \]",
        r"Let $\pi$ be the price. Then \[ \pi^2 + 1 \ge 2 . \]",
        r"""Let $u, v \in \mathbb{R}^n$ and $0 < r < 1$. Hence \[ \|r u + (1 - r) v\|^2 = r \|u\|^2 + (1 - r) \|v\|^2 \]
        and \[ r u + (1 - r) v - u = (1 - r) (u - v) . \]""",
        r"\[ (a + i b)^2 \ge 0 \]",
        r"Let $f$ be convex. Then \[ f(x + y) = f(x) + f(y) . \]",
        DESCENT + r"Then \[ f(x_{k+1}) \le f(x_k) - t \|\nabla f(x_k)\|^2 . \]",
        NOISY + r"Hence \[ \mathbb{E}_k[\|g_k\|^2] = \|\nabla F(w_k)\|^2 . \]",
        NOISY + r"Hence \[ \mathbb{E}_k[w_{k+1}] = w_{k+1} . \]",
        NOISY + r"\[ \mathbb{E}[\mathbb{E}_k[g_k] + w_k] = \mathbb{E}[g_k] + w_k . \]",
        NOISY + r"\[ \mathbb{E}[\|w_k\|^2] = \|\mathbb{E}[w_k]\|^2 . \]",
        r"For random variables $X$ and $Y$, \[ \mathbb{E}[XY] = X \, \mathbb{E}[Y] . \]",
        r"\[ \sum_{i \in S} a_i = \sum_{i \in T} a_i \]",
        r"\[ \sum_{i=1}^n A_i B = \sum_{i=1}^n B A_i \]",
        r"\begin{assumption}\label{one} $a > 0$. \end{assumption}\begin{assumption} $a < 1$. \end{assumption}"
        + lemma(r"Under Assumption~\ref{one}, \[ a^2 \le a . \]"),
        r"\begin{align} (a+b)^2 &= a^2 + b^2 \\ &= a^2 + 2ab + b^2 \end{align}",
    ],
)
def test_a_wrong_step_never_holds(outcomes, text):
    assert outcomes(text)[-1].status != "holds"


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        (ALGORITHM + r"Thus \[ \|p_{k+1} - p_k\|^2 = \beta \|q_k\|^2 . \]", "beta^2*norm(q_k)^2"),
        (DESCENT + r"Then \[ f(x_{k+1}) \le f(x_k) - t \|\nabla f(x_k)\|^2 . \]", "/2"),
        (
            r"For random $X$, $Y$, \[ \mathbb{E}[X (X + Y)] = \mathbb{E}[X^2] + \mathbb{E}[X] \mathbb{E}[Y] \]",
            "E[X*Y]",
        ),
        (r"Then \[ \sum_{k=0}^{K-1} (d_k - d_{k+1}) = d_0 - d_{K-1} . \]", "d(0) - d(K)"),
        (r"For $u, v \in \mathbb{R}^n$, \[ \|u + v\|^2 = \|u\|^2 + \|v\|^2 . \]", "u^T*v"),
    ],
)
def test_a_slip_is_found_in_context(outcomes, text, mended):
    outcome = outcomes(text)[-1]
    assert outcome.status == "suspect"
    assert mended in outcome.fix.statement


@pytest.mark.parametrize(
    "text",
    [
        r"For $u, v \in \mathbb{R}^n$, by \cite{book}, \[ \|u + v\|^2 = \|u\|^2 + \|v\|^2 . \]",
        r"Let $u, v \in \mathbb{R}^n$ be conjugate. Then \[ \|u + v\|^2 = \|u\|^2 + \|v\|^2 . \]",
        r"Let $t = 1/2$. \section{Next} For $s > 0$, by duality, \[ s (1 - t) + s = 2 s t + s . \]",
    ],
)
def test_a_step_that_may_rest_on_unread_words_gives_no_alarm(outcomes, text):
    assert outcomes(text)[-1].status == "needs-context"


def test_a_step_names_the_lines_that_its_proof_needed(outcomes):
    text = "Let $a = 2b$.\nLet $c > 0$.\nLet $d = a + c$.\nThen\n" + r"\[ d - c = 2b \]"
    assert [use.line for use in outcomes(text)[-1].uses] == [1, 3]


def test_a_definition_that_the_proof_can_do_without_is_not_listed(outcomes):
    text = "Let $a = 2b$.\nThen\n" + r"\[ (a + b)^2 = a^2 + 2ab + b^2 \]"
    assert outcomes(text)[-1].uses == ()


def test_a_slip_in_the_middle_of_a_chain_gives_one_alarm(outcomes):
    text = r"\begin{align} (a+b)^2 - b^2 &= a^2 - 2ab \\ &= a (a + 2b) \end{align}"
    assert [outcome.status for outcome in outcomes(text)] == ["suspect", "needs-context"]


def test_what_follows_from_a_slip_neither_holds_nor_gives_an_alarm(outcomes):
    text = r"""Let $s = (a+b)^2$. \begin{proof} Expanding,
    \begin{equation}\label{e} s - b^2 = a^2 - 2ab . \end{equation}
    By \eqref{e}, \[ s - b^2 - a^2 + ab = -ab . \] \end{proof}"""
    assert [outcome.status for outcome in outcomes(text)] == ["suspect", "needs-context"]
