"""Steps that are false as they stand, and right by what the text says around them."""

import pytest

PAIR = r"Let $u, v \in \mathbb{R}^n$. "
SQUARE = r"Let $M \in \mathbb{R}^{n \times n}$ and $u, v \in \mathbb{R}^n$. "
RULE = r"Let $s > 0$ and $x_k, d_k \in \mathbb{R}^n$. The update is \[ x_{k+1} = x_k - s d_k . \] "
PRODUCT = r" \[ (1 + h p)(1 + h q) = 1 + h p + h q . \]"
SIGN = r" \[ (p - q)^2 = p^2 + 2pq + q^2 . \]"
ASCENT = r" \[ d_k^T (x_{k+1} - x_k) = s \|d_k\|^2 . \]"
DOUBLED = r" \[ K \|u + v\|^2 \le K \|u\|^2 + K \|v\|^2 . \]"
GROWTH = r"\begin{lemma} Let $f$ be $\mu$-strongly convex with minimizer $z$, and $\mu > 0$. Then"
GROWTH += r" \[ f(x) - f(z) \ge \mu \|x - z\|^2 . \] \end{lemma}"
CLASS = r"\begin{definition} A function $f$ is $\mu$-strongly convex if"
CLASS += r" \[ f(y) \ge f(x) + \nabla f(x)^T (y - x) + # \|y - x\|^2 . \] \end{definition} "
FLOAT = (
    r" \begin{algorithm} \begin{algorithmic} \State $x_{k+1} = x_k + # d_k$ \end{algorithmic} \end{algorithm}"
)
SECTIONS = r"\section{One} Define \[ r = b - p a . \] \section{Two} Define \[ r = p a - b . \] #"

# A text, the words in it that make its step right, and others that leave it a slip.
CASES = [
    ("#" + PRODUCT, "Dropping the quadratic term gives", "Expanding gives"),
    ("#" + PRODUCT, "We linearize. This gives", "We expand. This gives"),
    ("#" + SIGN, "The two graphs intersect where", "We have"),
    ("#" + SIGN, "Find the error in", "We have"),
    ("# Then" + SIGN, r"We work in $\mathbb{F}_2$.", r"We work in $\mathbb{R}$."),
    (RULE + "#" + ASCENT, "If the sign is reversed, we get", "We get"),
    (RULE + "Our method satisfies" + ASCENT + FLOAT, "s", "3 s"),
    (PAIR + "Let $K > 0$. # Then" + DOUBLED, "The value of $K$ may change from line to line.", ""),
    (PAIR + r"Then \[ # \|u\|^2 + # = # (\|u\|^2 + 2) . \]", "C", "t"),
    (PAIR + r"# \[ \|u + v\|^2 = \|u - v\|^2 . \]", "Their supports are disjoint. We get", "We get"),
    (SQUARE + r"# Then \[ (Mu)^T (Mv) + u^T v = u^T M^2 v + u^T v . \]", "We use a Gram matrix.", ""),
    (
        r"Let $c > 0$ and let $n$ be a positive integer. # \[ c n^2 + 10 c n \le 2 c n^2 . \]",
        "Eventually",
        "Then",
    ),
    (r"Let $u, v \in \mathbb{R}^n$#. Then" + DOUBLED.replace("K", ""), " form an obtuse angle", ""),
    (PAIR + "#" + DOUBLED.replace("K", ""), "On the good event,", "Then"),
    ("#" + SIGN, "Suppose the claim fails. Then", "Then"),
    (
        RULE + r"Then \[ \sum_{k=0}^N d_k^T (x_{k+1} - x_k) = s \sum_{k=0}^N \|d_k\|^2 . \]" + FLOAT,
        "s",
        "3 s",
    ),
    (SECTIONS + r" \[ r + p q = b - p (a - q) . \]", r"\section{Proofs}", "Then"),
    (CLASS + GROWTH, r"\mu", r"\frac{\mu}{2}"),
]


@pytest.mark.parametrize(("text", "excusing", "plain"), CASES)
def test_words_tell_a_right_step_from_a_slip(outcomes, text, excusing, plain):
    assert {outcome.status for outcome in outcomes(text.replace("#", excusing))} == {"needs-context"}
    assert outcomes(text.replace("#", plain))[-1].status == "suspect"


def test_an_estimate_that_drops_a_term_is_still_checked(outcomes):
    chain = r"Dropping the last term, \[ (p - q)^2 - r^2 \le (p - q)^2 = p^2 + 2pq + q^2 . \]"
    assert [outcome.status for outcome in outcomes(chain)] == ["holds", "suspect"]


def test_a_cited_rule_has_no_rival(outcomes):
    rule = RULE.replace(r"\[", r"\begin{equation} \label{rule}").replace(r"\]", r"\end{equation}")
    assert outcomes(rule + r"By \eqref{rule}," + ASCENT + FLOAT.replace("#", "s"))[-1].status == "suspect"


def test_an_order_in_the_prose_leaves_the_steps_readable(outcomes):
    (outcome,) = outcomes(r"Let $s = \Theta(1/n)$. Then \[ (1 + s)^2 = 1 + 2s + s^2 . \]")
    assert outcome.status == "holds"
