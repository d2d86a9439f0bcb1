"""A step may be proved or mended under another reading, with the same care as when it is taken as written."""

import pytest

MATRICES = r"Let $A_i, B_i \in \mathbb{R}^{n \times n}$ and $M \in \mathbb{R}^{n \times n}$. "
ROOT = r"Let $M \in \mathbb{R}^{n \times n}$ be positive semidefinite and $u, v \in \mathbb{R}^n$. "


def test_an_unnoticed_slip_does_not_prove_a_wrong_sign_beside_a_root(outcomes):
    earlier = r"Hence \[ (u + v)^T M^{1/2} u = u^T M^{1/2} u . \] "
    step = r"Hence \[ (u + v)^T M^{1/2} (u + v) = u^T M^{1/2} u - 2 u^T M^{1/2} v + v^T M^{1/2} v . \]"
    assert [outcome.status for outcome in outcomes(ROOT + earlier + step)] == ["needs-context"] * 2


@pytest.mark.parametrize(
    ("text", "edit"),
    [
        (
            r"Then \[ \sum_{(u,v) \in E} (x_u - x_v)^2 = \sum_{(u,v) \in E} (x_u^2 + 2 x_u x_v + x_v^2) . \]",
            "becomes x_u^2 - 2*x_u*x_v",
        ),
        (
            MATRICES
            + r"Then \[ M \sum_{i=1}^m A_i (A_i + B_i)^2 B_i = \sum_{i=1}^m M A_i (A_i - B_i)^2 B_i . \]",
            "A_i - B_i becomes A_i + B_i",
        ),
        (r"Then \[ K(x, a + b) + 2 K(x, a) = 2 K(x, a) + K(x, a - b) . \]", "a - b becomes a + b"),
        (
            r"We have \[ w^2 y - b - a z = 0 . \] Solving for $y$, we get \[ y = \frac{b - a z}{w^2} . \]",
            "becomes b + a*z",
        ),
        (
            r"Let $f$ be convex and $y = x - t^2 g$. Then \[ f(y) = f(x + t^2 g) . \]",
            "becomes x - t^2*g",
        ),
    ],
)
def test_a_slip_is_found_inside_a_name_or_beside_a_lone_one(outcomes, text, edit):
    outcome = outcomes(text)[-1]
    assert outcome.status == "suspect"
    assert edit in outcome.fix.edit


@pytest.mark.parametrize(
    "text",
    [
        r"Then \[ 2 \int_{-1}^1 g(a + t) \, dt = \int_{-1}^1 2 g(a - t) \, dt . \]",
        r"Then \[ 2 \sum_{k=-m}^m g(c, a + k) = \sum_{k=-m}^m 2 g(c, a - k) . \]",
        r"Then \[ \sum_{(u,v) \in E} (x_u - x_v)^3 = -\sum_{(u,v) \in E} (x_u - x_v)^3 . \]",
        r"Then \[ \sum_{(u,v) \in E} (x_u^2 + x_u x_v + x_v^2) = \sum_{(u,v) \in E} (2 x_u^2 + x_u x_v) . \]",
        MATRICES
        + r"Let $s$ be a random sign. Then \[ 2 \mathbb{E}[(M + s M^T)^2] = \mathbb{E}[2 (M - s M^T)^2] . \]",
        r"The kernel is symmetric about $a$. Then \[ K(x, a + b) + 2 K(x, a) = 2 K(x, a) + K(x, a - b) . \]",
        r"We have \[ a x + b y = c , \] and on the second line \[ y = \frac{c + a x}{b} . \]",
        r"Let $r = (p + \sqrt{p^2 - q})/2$. The other root gives \[ r = (p - \sqrt{p^2 - q})/2 . \]",
    ],
)
def test_a_symmetry_or_another_formula_is_no_slip(outcomes, text):
    assert outcomes(text)[-1].status != "suspect"
