"""What was read of the text allows more mends, and what was not read still excuses a step."""

import pytest

from verify.report.scan_output import scan_json
from verify.scan.scanner import scan

PAIR = r"Let $u, v \in \mathbb{R}^n$. "
SQUARE = r"Let $M, N \in \mathbb{R}^{n \times n}$ and $u, v \in \mathbb{R}^n$. "
RANDOM = r"Let $X$ and $Y$ be random variables. "
UNIT = r"Let $0 < s < 1$. "
CROSS = r" \[ \|u + v\|^2 = \|u\|^2 + \|v\|^2 . \]"
SPREAD = r" \[ \operatorname{Var}(X + Y) = \operatorname{Var}(X) + \operatorname{Var}(Y) . \]"
GROWTH = r" \[ (1 + s)^2 \le 1 + \frac{5}{2} s . \]"


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        (RANDOM + "Then" + SPREAD, "E[X*Y] - E[X]*E[Y]"),
        (UNIT + "Then" + GROWTH, "(1 + s)^2 <= 1 + 6/2*s"),
        (r"For every $w > 0$, \[ w + \frac{9}{w} \ge 7 . \]", "w + 9/w >= 6"),
        (r"If $r < 0$, then \[ |r| - r = 0 . \]", "abs(r) + r == 0"),
        (UNIT + r"Then \[ \frac{1}{1 - s} \cdot \frac{s}{1 - s} = \frac{s}{1 - s^2} . \]", "s/(1 - s)^2"),
        (r"For all real $a$ and $b$, \[ (a + b)^2 - (a - b)(a + b) - 2b^2 = 3 a^2 . \]", "== 2*a*b"),
        (r"By duality, \[ (a - b)^2 + 3ab = a^2 - ab + b^2 . \]", "a^2 + a*b + b^2"),
        (SQUARE + r"By duality, \[ N M^{-1} (M + N) u = N u + N M N u . \]", "N*M^-1*N*u"),
    ],
)
def test_a_slip_is_mended(outcomes, text, mended):
    outcome = outcomes(text)[-1]
    assert outcome.status == "suspect"
    assert mended in outcome.fix.statement


@pytest.mark.parametrize(
    "text",
    [
        PAIR + "Pythagoras gives" + CROSS,
        PAIR + "The cross term vanishes, and we are left with" + CROSS,
        PAIR + "The two have disjoint supports, so" + CROSS,
        PAIR + "They meet at a right angle. Hence" + CROSS,
        PAIR + r"Here $u$ lies in the kernel and $v$ in the row space. Then" + CROSS,
        PAIR + r"We have $u \perp v$. Therefore" + CROSS,
        r"Let $u, v \in \mathbb{R}^n$ be eigenvectors for distinct eigenvalues. Then" + CROSS,
        r"Split a vector into its even part $u \in \mathbb{R}^n$ and its odd part $v \in \mathbb{R}^n$:"
        + CROSS,
        PAIR + r"By the normal equations," + CROSS,
        PAIR + r"The angle between them is obtuse, so \[ \|u + v\|^2 \le \|u\|^2 + \|v\|^2 . \]",
        PAIR + r"Both point the same way, so that \[ \|u + v\|^2 = (\|u\| + \|v\|)^2 . \]",
        RANDOM + "They come from separate experiments, so" + SPREAD,
        RANDOM + "The samples are drawn i.i.d., whence" + SPREAD,
        RANDOM + "Their covariance is zero. Thus" + SPREAD,
        RANDOM + r"The noise has mean zero, so \[ \operatorname{Var}(X) + 1 = \mathbb{E}[X^2] + 1 . \]",
        UNIT + "Once it is small enough," + GROWTH,
        UNIT + "For small $s$," + GROWTH,
        UNIT + "In the regime of interest it is tiny, and" + GROWTH,
        UNIT + "We may take $s$ to be at most a half. Then" + GROWTH,
        UNIT + "After halving it if necessary, we get" + GROWTH,
        UNIT + r"As in \cite{earlier}," + GROWTH,
        r"Let $n \ge 1$ be an integer. For large $n$, \[ (n + 1)^2 \le 2 n^2 . \]",
        r"Let $n \ge 1$ be an integer. The first two cases are trivial. Otherwise \[ (n + 1)^2 \le 2 n^2 . \]",
        r"Let $0 < p < 1$ and $0 < q < 1$. The first is the larger, so \[ 1 - p^2 \le 1 - q^2 . \]",
        r"Let $0 < p < 1$ be the smaller of two complementary probabilities. Then \[ 2 p^2 \le p . \]",
        r"Let $a$ and $b$ be real. The two roots coincide, so \[ (a + b)^2 - (a - b)^2 = 4 a^2 . \]",
        r"Let $a$ be real. It is a bit, so \[ (1 - a)^2 + a = 1 . \]",
        SQUARE + r"By self-adjointness, \[ (M u)^T (M v + u) = u^T M M v + u^T M u . \]",
        SQUARE + r"By the involution property, \[ M^{-1} (M u + v) = u + M v . \]",
        PAIR + r"With $f$ quadratic, \[ f(u) + \nabla f(u) v + v^T v = f(u) + v^T v + \nabla f(u)^T v . \]",
    ],
)
def test_a_step_that_rests_on_unread_words_gives_no_alarm(outcomes, text):
    assert outcomes(text)[-1].status != "suspect"


def test_a_step_whose_shapes_do_not_fit_is_unread_and_names_its_mend(paper):
    [step] = scan_json(scan(paper(PAIR + r"\[ u^T (u + v) = u^T u + u v \]"), jobs=1))["steps"]
    assert step["status"] == "unread" and step["verdict"] is None
    assert step["reason"].endswith("transpose: u*v becomes u^T*v")
