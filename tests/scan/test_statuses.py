import pytest

VECTORS = r"Let $x, y \in \mathbb{R}^d$. "
SQUARES = r"Let $A, B \in \mathbb{R}^{n \times n}$. "


@pytest.mark.parametrize(
    "text",
    [
        r"\[ (a+b)^2 = a^2 + 2ab + b^2 \]",
        r"\[ \sum_{i=1}^n i = \frac{n(n+1)}{2} \]",
        r"\[ (L - \mu)(L + \mu) = L^2 - \mu^2 \]",
        r"\[ 2(f(x) - f(y)) + f(y) = 2f(x) - f(y) \]",
        VECTORS + r"Then \[ \|x+y\|^2 = \|x\|^2 + 2\langle x, y\rangle + \|y\|^2. \]",
        r"\[ \|x^k - \eta \nabla f(x^k)\|^2 = \|x^k\|^2 - 2\eta \nabla f(x^k)^T x^k"
        r" + \eta^2\|\nabla f(x^k)\|^2 \]",
        r"\[ (AB)^\top = B^\top A^\top \]",
        r"\[ \langle A, B\rangle = \langle B, A\rangle \]",
        r"Let $\kappa := L/\mu$. Then \[ \mu(\kappa + 1) = L + \mu. \]",
        r"Define \[ s \triangleq a + b \] so that \[ s^2 - a^2 = 2ab + b^2. \]",
        r"With $\eta = 1/L$ we get \[ \eta - \frac{L\eta^2}{2} = \frac{1}{2L}. \]",
        r"For $c \in (0, 1)$ we have \[ c^2 \le c. \]",
        r"\[ c^2 \le c \quad \text{for all } c \in [0, 1] \]",
        r"\[ c^3 \le c^2, \] where $0 < c < 1$.",
        "% verify: given 0 < c < 1\n" + r"\[ c^2 \le c \]",
        r"\[ c^2 \le c \] % verify: given $c \in (0, 1)$",
        r"Let $A$ be a symmetric matrix. Then \[ x^T A y = y^T A x. \]",
    ],
)
def test_true_steps_hold(outcomes, text):
    assert outcomes(text)[-1].status == "holds"


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        (r"\[ (a+b)^2 = a^2 - 2ab + b^2 \]", "(a + b)^2 == a^2 + 2*a*b + b^2"),
        (r"\[ \sum_{i=1}^n i = \frac{n(n-1)}{2} \]", "sum(i, i, 1, n) == n*(n + 1)/2"),
        (r"\[ (p+q)(p-q) = p^2 - q \]", "(p + q)*(p - q) == p^2 - q^2"),
        (r"\[ a(b+c) + bc = ab + ac + bb \]", "a*(b + c) + b*c == a*b + a*c + c*b"),
        (r"\[ \frac12 + \frac13 = \frac{5}{12} \]", "1/2 + 1/3 == 10/12"),
        (r"\[ a^2 + b^2 \le 2ab \]", "a^2 + b^2 >= 2*a*b"),
        (
            VECTORS + r"If $x \ne y$, \[ \|x-y\|^2 = \|x\|^2 - x^T y + \|y\|^2 \]",
            "norm(x - y)^2 == norm(x)^2 - 2*x^T*y + norm(y)^2",
        ),
        (SQUARES + r"\[ (AB)^{-1} = A^{-1} B^{-1} \]", "(A*B)^-1 == B^-1*A^-1"),
        (r"\[ (AB)^\top x = A^\top B^\top x \]", "(A*B)^T*x == B^T*A^T*x"),
        (r"Let $r := 1 - c$. Then \[ r^2 + 2c = 1 - c^2. \]", "r^2 + 2*c == 1 + c^2"),
        ("% verify: given 0 < c < 1\n" + r"\[ c \le c^2 \]", "c >= c^2"),
    ],
)
def test_slips_are_suspect(outcomes, text, mended):
    outcome = outcomes(text)[-1]
    assert outcome.status == "suspect"
    assert outcome.result.verdict == "refuted"
    assert outcome.fix.statement == mended


@pytest.mark.parametrize(
    "text",
    [
        r"\[ x_{k+1} = x_k - \eta \nabla f(x_k) \]",
        r"\[ AB = BA \]",
        r"\[ A^\top = A \]",
        r"\[ \eta L^2 \le 2L - \eta \]",
        r"\[ c(n-1) + 1 \le cn + 1 \]",
        r"\[ a^2 + b^2 > 2ab \]",
        r"Since $ab = 0$, \[ (a+b)^2 = a^2 - 2ab + b^2. \]",
        r"\[ (a+b)^2 = (a-b)^2 \] because $b = 0$.",
        r"\[ ab = 0 \] and so \[ (a+b)^2 = (a-b)^2 \]",
        r"\[ (a+b)^2 = (a-b)^2 \quad \text{(since $ab = 0$)} \]",
        r"Suppose that \[ (a+b)^2 = (a-b)^2. \]",
        r"Let $t$ be the root of \[ t^2 - 1 = (t-1)(t+2). \]",
        r"Hence \[ a^2 + b^2 \le 2ab, \] and so $a = b$.",
        r"We solve \[ x^2 - 1 = (x-1)(x+2) \] for $x$.",
        r"\[ (a+b)^2 = (a-b)^2 \iff ab = 0 \]",
        r"Hence \[ a^2 + b^2 < 2ab, \] a contradiction.",
        VECTORS + r"They are orthogonal, so \[ \|x+y\|^2 = \|x-y\|^2. \]",
        SQUARES + r"By symmetry, \[ x^T A y = y^T A x. \]",
        SQUARES + r"The two commute, so \[ (AB)^{-1} = A^{-1}B^{-1}. \]",
        r"As it is a projection, \[ I - 2P + P^2 = I - P. \]",
        r"\[ (LM)^{-1} + (LM)^{-2} = L^{-1}M^{-1} + (LM)^{-2} \]",
        r"\[ \frac{22}{7} = 3.14 \]",
        "% verify: skip\n" + r"\[ (a+b)^2 = a^2 - 2ab + b^2 \]",
    ],
)
def test_steps_that_rest_on_the_prose_are_not_suspect(outcomes, text):
    found = outcomes(text)
    assert {outcome.status for outcome in found} <= {"needs-context", "holds"}


@pytest.mark.parametrize(
    "text",
    [
        r"\[ (A+B)^2 = A^2 + 2AB + B^2 \]",
        r"\[ \mathbf{A}\mathbf{B} = \mathbf{B}\mathbf{A} \]",
        r"\[ A_1 A_2 = A_2 A_1 \]",
        r"\[ F(x) G(x) = G(x) F(x) \]",
        r"\[ x^T y\, z = x\, y^T z \]",
        r"\[ D^{1/2} A^T D^{-1/2} = A^T \]",
        r"For matrices $A$ and $B$, \[ e^{A+B} = e^A e^B. \]",
        r"Let $A \in \mathbb{R}^{m \times n}$. \[ A^T B A = A^T A B \]",
        r"For vectors $u$ and $v$, \[ (u \cdot v)^2 = (u \cdot u)(v \cdot v). \]",
        r"\[ f(x+y) = f(x) + f(y) \]",
        r"\[ f(x_{k+1}) = f(x_k+1) \]",
        r"\[ \sum_{i=1}^n a_i = n a_i \]",
        r"\[ \sum_{i=1}^n f(i) = n f(i) \]",
        r"\[ \mathbf{x}^T \mathbf{y} = x\, \mathbf{y}^T \mathbf{x} \]",
        r"\begin{multline} a(b+1) = a \\ (b + 1) c \end{multline}",
        r"\[ ab = ba \text{ plus twice } c \]",
        r"For $c \in (0,1)$, nothing. \section{Next} \[ c^2 \le c \]",
        "% verify: given 0 < c < 1\n% verify: forget\n" + r"\[ c^2 \le c \]",
    ],
)
def test_false_steps_never_hold(outcomes, text):
    assert [outcome.status == "holds" for outcome in outcomes(text)] == [False]


def test_one_slip_in_a_chain_leaves_its_other_steps_alone(outcomes):
    text = r"""\begin{align} (a+b)^2 - (a-b)^2 &= a^2 + 2ab + b^2 - (a-b)^2 \\
        &= a^2 + 2ab + b^2 - a^2 + 2ab + b^2 \\ &= 4ab + 2b^2 \end{align}"""
    assert [outcome.status for outcome in outcomes(text)] == ["holds", "suspect", "holds"]


def test_side_conditions_are_kept(outcomes):
    (outcome,) = outcomes(r"\[ \frac{x^2 - 1}{x - 1} = x + 1 \]")
    assert (outcome.status, outcome.result.verdict) == ("holds", "conditional")
    assert outcome.result.needs
