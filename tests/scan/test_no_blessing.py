"""A wrong step does not hold by a fact that is out of its reach. Its right twin still does."""

import pytest


def inside(kind, text, title=""):
    return rf"\begin{{{kind}}}{title} {text} \end{{{kind}}} "


def proof(text):
    return inside("proof", text)


def lemma(text):
    return inside("lemma", text)


SMALL = lemma(r"\label{one} Let $x \ge 1$. Then powers grow.")
CONVEX = inside("assumption", r"\label{cvx} $f$ is convex.")
TANGENT = r"\[ f(y) \ge f(x) + \langle \nabla f(x), y - x \rangle . \]"
MAIN = inside("theorem", r"\label{main} We have \[ u \le v . \]")
DOUBLED = r" \[ 2u \le 2v . \]"

# A text, with a gap for the words that make its last step wrong, and for those that make it right.
TWINS = {
    "the other case": (
        proof(r"Suppose first that $x \ge 0$. Then \[ |x| = x . \] @ \[ |x| + x = 2x . \]"),
        "In the opposite case,",
        "Hence",
    ),
    "a second supposition": (
        proof(r"Suppose $x \ge 1$. Then \[ x^2 \ge x . \] Suppose now that @. Then \[ x^3 \ge x . \]"),
        r"$x \le 1$",
        r"$x \le 2$",
    ),
    "both cases": (
        proof(
            r"Case 1: $x \ge 0$. This is clear. Case 2: $x < 0$. Then \[ |x| = -x . \] @ \[ |x| + x = 0 \]"
        ),
        "In both cases,",
        "Hence",
    ),
    "a contradiction": (
        proof(r"Assume that $x > 1$. Then \[ x^2 > 1 , \] @. Hence \[ x^3 \ge 1 . \]"),
        "a contradiction",
        "as expected",
    ),
    "a special value": (r"Setting $x = 1$ gives \[ u = 2 . \] @ \[ x^2 = x . \]", "In general,", "Hence"),
    "a lemma in two parts": (
        lemma(r"If $x \ge 1$, then all is well. @ $y \ge 1$, then \[ x y \ge 1 . \]"),
        "If",
        "If moreover",
    ),
    "an induction hypothesis": (
        lemma(r"Suppose that $a_k \le 1$@. Then \[ 2 a_{k+1} \le 2 . \]"),
        "",
        " for all $k$",
    ),
    "an index that exists": (r"@ $a_j \ge 1$. Hence \[ a_1 \ge 1 . \]", "Let $j$ be such that", "Assume"),
    "a formula at one index": (r"Let $r = x_k - x_0$. Then \[ r + x_0 = x_{@} . \]", "k+1", "k"),
    "below a range": (r"Suppose $a_k \le 1$ for all $k \ge 1$. Then \[ a_@ \le 1 . \]", "0", "1"),
    "above a range": (r"Suppose $p_i \ge 0$ for $i = 1, \dots, m$. Then \[ p_{@} \ge 0 . \]", "m+1", "m"),
    "a sum beyond a range": (
        r"Suppose $a_k \ge 0$ for all $k \ge 1$. Then \[ \sum_{k=@}^n a_k \ge 0 . \]",
        "0",
        "1",
    ),
    "a range in words": (r"Define \[ s_k = k^2 \quad \text{for @ } k . \] So \[ s_3 = 9 . \]", "even", "all"),
    "a claim before its proof": (proof(r"We have \[ u \le v . \] @" + DOUBLED), "Indeed,", "Hence"),
    "an announced claim": (proof(r"@ \[ u \le v . \] Now" + DOUBLED), "We first show that", "We know that"),
    "a condition in words": (r"@ \[ u \le v . \] So" + DOUBLED, "If the graph is connected, then", "We have"),
    "a theorem before its lemmas": (
        MAIN
        + inside("@", "All is well.")
        + proof(DOUBLED)
        + inside("proof", "Clear.", r"[Proof of \ref{main}]"),
        "lemma",
        "corollary",
    ),
    "a restated theorem": (
        MAIN + inside("theorem", r"We have \[ @ . \]") + proof(DOUBLED),
        r"u \le v",
        "w = 0",
    ),
    "a formula that a lemma states": (
        lemma(r"@ \[ S = n^2 + 1 . \]") + proof(r"\[ S - 1 = n^2 . \]"),
        "The sum is",
        "Define",
    ),
    "a cited lemma's hypothesis": (
        SMALL + lemma("Let @. Then all is well.") + proof(r"By Lemma~\ref{one}, \[ x^3 \ge x . \]"),
        "$x$ be real",
        r"$x \ge 2$",
    ),
    "a lemma that is only mentioned": (
        SMALL + lemma(r"@ Lemma~\ref{one}, \[ x^2 \ge x . \]"),
        "Unlike in",
        "Under the hypotheses of",
    ),
    "a hypothesis on other letters": (
        lemma(r"If $t \le 1$, then \[ u \le v . \]") + "Let @. Then" + DOUBLED,
        r"$t \le 2$",
        r"$t \le 1$",
    ),
    "a dropped assumption": (CONVEX + lemma(r"@ Assumption~\ref{cvx}, " + TANGENT), "Without", "Under"),
    "a general matrix": (
        r"Let $A$ be symmetric. \[ A = A^T \] @ \[ A + A^T = 2A \]",
        "For a general $A$,",
        "So",
    ),
    "a constrained minimizer": (
        r"Let $f$ be $L$-smooth. Consider \[ \min_{x \in @} f(x) . \] Let $x^*$ be a minimizer."
        r" Then \[ \nabla f(x^*) = 0 . \]",
        "C",
        r"\mathbb{R}^n",
    ),
    "a denied property": (
        r"Let $f$ be convex. \section{More} Here $@$ need not be convex." + TANGENT,
        "f",
        "g",
    ),
    "a letter that starts afresh": (
        r"Let $y = 2x$. \section{More} @, \[ (x + y)^2 - (x - y)^2 = 8 x^2 . \]",
        "For real $x$ and $y$",
        "For this $y$",
    ),
    "a condition that is to be met": (
        r"Consider the condition \begin{equation}\label{c} u \le v . \end{equation}"
        + lemma("@")
        + proof(DOUBLED),
        r"If $w > 0$, then \eqref{c} holds.",
        r"If \eqref{c} holds, then $w > 0$.",
    ),
    "a recursion that a lemma states": (
        lemma(r"@ the recursion \[ e_{k+1} = a e_k . \]") + proof(r"\[ e_{k+1} - e_k = (a - 1) e_k . \]"),
        "The error obeys",
        "Consider",
    ),
    "a complex formula": (r"Let $z = a + @ b$. Then \[ z^2 \ge 0 . \]", "i", "2"),
    "a complex letter": (r"Let $z \in \mathbb{@}$ and $w = z + 1$. Then \[ w^2 \ge 0 . \]", "C", "R"),
    "another norm": (
        r"In a @ space, \[ \|x+y\|^2 + \|x-y\|^2 = 2\|x\|^2 + 2\|y\|^2 . \]",
        "Banach",
        "Euclidean",
    ),
    "another product": (r"For @ $p, q$, \[ pq - qp = 0 . \]", "quaternions", "numbers"),
    "a letter that varies": (r"Let $u = 2@$. Then \[ \int_0^1 u \, dt = u . \]", "t", "s"),
    "a Greek random variable": (
        r"Let $\theta @$. Then \[ \mathbb{E}[\theta X] = \theta \mathbb{E}[X] . \]",
        r"\sim N(0, 1)",
        "> 0",
    ),
}


@pytest.mark.parametrize("name", TWINS)
def test_only_the_right_twin_holds(outcomes, name):
    text, wrong, right = TWINS[name]
    assert outcomes(text.replace("@", wrong))[-1].status != "holds"
    assert outcomes(text.replace("@", right))[-1].status == "holds"


@pytest.mark.parametrize(
    "text",
    [
        r"We update \[ x = x - g . \] Then \[ g^2 = 0 . \]",
        r"Note that $\beta = 0$ recovers the plain method. We have \[ a + \beta b = a . \]",
        r"\[ \mathbb{E}[\theta^2] = \mathbb{E}[\theta]^2 \]",
        r"\[ \mathbb{E}[X \mid Y] = \mathbb{E}[X] \]",
        r"\[ \mathbb{E}_P[X] = \mathbb{E}_Q[X] \]",
        r"\[ A \preceq O(n) \]",
        r"\[ \nabla f_i(\mathbf{1}) \preceq \operatorname{diag}(g) - y \]",
        r"Let $v$ be a subgradient of $f + g$ at $x$. \[ v = x \]",
        r"Let $y$ be a function of $x$. Then \[ \frac{d}{dx} (x y) = y . \]",
        MAIN
        + inside("corollary", r"\label{next} \[ u + 1 \le v + 1 . \]")
        + inside("proof", r"By Corollary~\ref{next}," + DOUBLED, r"[Proof of Theorem~\ref{main}]"),
    ],
)
def test_a_wrong_step_does_not_hold(outcomes, text):
    assert outcomes(text)[-1].status != "holds"
