"""A step that copies another statement is compared with it; an estimate may have spare bars or a wrong sign."""

import pytest

LEMMA = r"""\begin{lemma}\label{growth} Let $M \in \mathbb{R}^{m \times m}$ be a stable matrix with margin $\theta$.
Then \[ \|M^2 + M\| \le 3 \theta \|M\| + \theta^2 . \] \end{lemma}"""
QUOTE = r"Let $H \in \mathbb{R}^{m \times m}$. We use Lemma~\ref{growth}, %s \[ \|H^2 + H\| \le %s . \]"
SYSTEM = r"""Let $y \in \mathbb{R}^2$. One sweep solves
\begin{align*} p y_1^{k+1} + q y_2^k - d_1 &= 0, \\ %s - d_2 &= 0. \end{align*} %s
\[ \begin{pmatrix} p & 0 \\ u & v \end{pmatrix} y^{k+1}
   = \begin{pmatrix} d_1 \\ d_2 \end{pmatrix} - \begin{pmatrix} 0 & q \\ 0 & 0 \end{pmatrix} y^k . \]"""
RECALLING = r"Let $0 < s < 1$. Define $w := 1 - s/2$. \begin{proof} %s, the claim follows. \end{proof}"
CHAIN = r"Let $0 < s < 1$ and $m \ge 1$. Then \[ \frac{2 m^2 + m}{m + s} %s \frac{m^2 + m}{m + s} = %s . \]"
BARS = r"Let $u, v, w \in \mathbb{R}^d$. Then \[ \big| \|u + v\| - \|w\| \big| \ge %s . \]"


def edits(found):
    return [outcome.fix.edit for outcome in found if outcome.status == "suspect"]


@pytest.mark.parametrize(
    ("text", "edit"),
    [
        (QUOTE % ("which states that", r"2 \theta \|H\| + \theta^2") + LEMMA, "miscopied: 2 becomes 3"),
        (LEMMA + QUOTE % ("which says", r"3 \theta \|H\|"), "miscopied: 3*theta*norm(H) becomes"),
        (SYSTEM % ("u y_1^{k+1} + v y_1^{k+1}", "In matrix form,"), "letter: v*y_1_k_plus_1 becomes v*y_2_k"),
        (RECALLING % "Since $w = 1 + s/2$", "miscopied: 1 + s/2 becomes 1 - s/2"),
        (CHAIN % (r"\ge", r"\frac{m^2}{m + 1} + \frac{m}{m + 3}"), "estimate: == becomes >"),
        (r"Let $x_k \in \mathbb{R}^d$. Then \[ (I - s A) x_t + x_k = 2 x_k - s A x_k . \]", "letter:"),
        (BARS % r"\big| \|u\| - \|v\| - \|w\| \big|", "absolute value:"),
    ],
)
def test_a_slip_is_found_and_mended(outcomes, text, edit):
    [found] = edits(outcomes(text))
    assert found.startswith(edit)


@pytest.mark.parametrize(
    "text",
    [
        QUOTE % ("which states that", r"3 \theta \|H\| + \theta^2") + LEMMA,
        QUOTE % ("and get", r"2 \theta \|H\| + \theta^2") + LEMMA,
        "$\\theta > 0$." + QUOTE % ("which states that", r"3 \theta \|H\| + \theta^2 + 1") + LEMMA,
        "\n% verify: skip\n" + QUOTE % ("which states that", r"2 \theta \|H\| + \theta^2") + LEMMA,
        SYSTEM % ("u y_1^{k+1} + v y_2^{k+1}", "In matrix form,"),
        SYSTEM % ("u y_1^k + v y_2^{k+1}", "Another method is"),
        RECALLING % "Since $w = 1 - s/2$",
        RECALLING % "Let $w = 1 + s/2$. Now",
        CHAIN % (r"\ge", r"\frac{m^2 + 2 m}{m + 1} - \frac{s}{2 m}"),
        BARS % r"\big| 2 \|u\| - \|v\| - \|w\| \big|",
    ],
)
def test_no_alarm_is_raised_without_the_evidence(outcomes, text):
    assert not edits(outcomes(text))


def test_an_original_proves_nothing(outcomes):
    rows = outcomes(SYSTEM % ("u y_1^{k+1} + v y_2^{k+1}", "In matrix form,"))[:2]
    assert "holds" not in [row.status for row in rows]
