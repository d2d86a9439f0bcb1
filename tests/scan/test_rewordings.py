"""A step may be proved or mended under another reading, with the same care as when it is taken as written."""

ROOT = r"Let $M \in \mathbb{R}^{n \times n}$ be positive semidefinite and $u, v \in \mathbb{R}^n$. "


def test_an_unnoticed_slip_does_not_prove_a_wrong_sign_beside_a_root(outcomes):
    earlier = r"Hence \[ (u + v)^T M^{1/2} u = u^T M^{1/2} u . \] "
    step = r"Hence \[ (u + v)^T M^{1/2} (u + v) = u^T M^{1/2} u - 2 u^T M^{1/2} v + v^T M^{1/2} v . \]"
    assert [outcome.status for outcome in outcomes(ROOT + earlier + step)] == ["needs-context"] * 2
