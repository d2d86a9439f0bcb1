"""A wrong sign or number in an inequality is found past unread words, but not where those may explain it."""

import pytest

VECTORS = r"Let $u, v, g \in \mathbb{R}^n$. "
CONVEX = r"Let $f$ be a convex and differentiable function on $\mathbb{R}^n$. "
IN_A_SET = CONVEX + r"Let $u, v \in K$ and $s \in [0, 1]$. "
VAGUE = r"\begin{lemma}\label{vague} The function $f$ is well behaved. \end{lemma}"


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        (VECTORS + r"Let $v$ be well behaved. Then \[ g^T (u - v) \le \|g\| \|u + v\| . \]", "norm(u - v)"),
        (
            VECTORS
            + r"Let $f$ be $L$-smooth. Then \[ f(u - v) - f(u) \ge \nabla f(u)^T v - \frac{L}{2} \|v\|^2 . \]",
            ">= -grad(f, u)^T*v",
        ),
        (IN_A_SET + r"Then \[ f(s u + (1 - s) v) \le s f(u) + (3 - s) f(v) . \]", "(1 - s)*f(v)"),
        (
            r"We say that $t$ is tame iff \[ t^2 \le 4 . \] \begin{lemma} Let $a, b \in \mathbb{R}^n$. "
            r"Then \[ \|a - b\|^2 \le \|a\|^2 + 2 a^T b + \|b\|^2 . \] \end{lemma}",
            "- 2*a^T*b",
        ),
    ],
)
def test_a_slip_in_a_bound_is_found(outcomes, text, mended):
    outcome = outcomes(text)[-1]
    assert outcome.status == "suspect"
    assert mended in outcome.fix.statement


@pytest.mark.parametrize(
    "text",
    [
        VECTORS
        + r"The vectors $u$ and $v$ form an acute angle. Then \[ g^T (u - v) \le \|g\| \|u + v\| . \]",
        VECTORS + r"Let $u$ and $v$ be well behaved. Then \[ g^T (u - v) \le \|g\| \|u + v\| . \]",
        VECTORS + r"Let $u \in K$ and $v \in K$. Then \[ \|u - v\|^2 \le \|u\|^2 + 2 \|v\|^2 . \]",
        IN_A_SET
        + r"The function $f$ is well behaved. Then \[ f(s u + (1 - s) v) \le s f(u) + (3 - s) f(v) . \]",
        VECTORS + r"All entries are positive, so \[ g^T (u - v) \le \|g\| \|u + v\| . \]",
        VECTORS + CONVEX + VAGUE + r"By Lemma~\ref{vague}, \[ f(u + v) \ge f(u) - \nabla f(u)^T v . \]",
        VECTORS + CONVEX + VAGUE + r"By Lemma~\ref{vague}, \[ f(u + v) \ge f(u) + 2 \nabla f(u)^T v . \]",
    ],
)
def test_a_bound_that_unread_words_may_explain_is_no_slip(outcomes, text):
    assert outcomes(text)[-1].status == "needs-context"
