"""Some edits outweigh words that were not read; the steps that such words explain raise no alarm."""

import pytest

SQUARE = r"Let $M, N \in \mathbb{R}^{n \times n}$ and $u \in \mathbb{R}^n$. "
UNREAD = SQUARE + "The matrix $M$ comes from a mesh, and $N$ is well behaved. "


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        (UNREAD + r"Then \[ \|M^T N M\| \le \|M\|^3 \|N\| . \]", "norm(M)^2*norm(N)"),
        (UNREAD + r"Then \[ \|M N^{-1} u\| \le \|M\| \|N\| \|u\| . \]", "N^-1"),
        (UNREAD + r"Let $K = M^T M$. Then \[ (N M)^T u + 2u = M N^T u + u + K^{-1} K u . \]", "M^T*N^T"),
        (r"The rates $a$ and $b$ are tame. So \[ (1/a + 1/b)^{-1} = \frac{a + b}{ab} . \]", "a*b/(a + b)"),
    ],
)
def test_a_slip_is_found_past_unread_words(outcomes, text, mended):
    outcome = outcomes(text)[-1]
    assert outcome.status == "suspect"
    assert mended in outcome.fix.statement


@pytest.mark.parametrize(
    "text",
    [
        SQUARE + r"We use a rotation. Then \[ u^T N M^{-1} u + u^T u = u^T (N M^T + I) u . \]",
        SQUARE + r"The matrix $M$ is a contraction. Then \[ \|M^T N M u\| \le \|M\| \|N\| \|u\| . \]",
        SQUARE + r"The matrix $N$ is an isometry. Then \[ \|M N^{-1} u\| \le \|M\| \|u\| . \]",
        SQUARE + r"We use a projection. Then \[ u^T N M^3 u + u^T u = u^T (N M^2 + I) u . \]",
    ],
)
def test_what_a_hypothesis_explains_is_no_slip(outcomes, text):
    assert outcomes(text)[-1].status == "needs-context"
