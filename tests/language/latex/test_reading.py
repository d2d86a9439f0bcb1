import random

import pytest

from verify.errors import InputError
from verify.language.parser import parse_givens, parse_statement
from verify.language.printer import show
from verify.language.problem import read_givens, read_problem

MATRICES = ["A, B matrix(n, n)", "x, y matrix(n, 1)"]

SCALAR = [
    (r"2ab + \frac12 c = \tfrac{a}{b}c", "2*a*b + 1/2*c == a/b*c"),
    (r"\frac ab\,d \ne \frac1{1+n}", "a/b*d != 1/(1 + n)"),
    (r"{a+1 \over b} = {n \choose k}", "(a + 1)/b == binomial(n, k)"),
    (r"\Bigl(a+b\Bigr)^2 \leqslant \left[a-b\right]\big\{c+d\big\}", "(a + b)^2 <= (a - b)*(c + d)"),
    (r"x^2y^{10} = -x^{-1}", "x^2*y^10 == -x^-1"),
    (r"x_i^2 + x^2_{i+1} = \hat x + \tilde{y}_k", "x_i^2 + x_i_plus_1^2 == x_hat + y_tilde_k"),
    (r"x^* + x^{\star} = x' + L_{\max}", "x_star + x_star == x_prime + L_max"),
    (r"M_{\text{sGS-CD}} = \mathrm{gap}\,\ell", "M_sGS_CD == gap*ell"),
    (r"\epsilon < \varepsilon", "epsilon < epsilon_var"),
    (r"\mathcal{L} = L", "L_cal == L"),
    (r"x_{i_j} = x_{i,j}", "x_i_j == x_i_j_v2"),
    (r"|a||b| = \left|ab\right|", "abs(a)*abs(b) == abs(a*b)"),
    (r"||a|-|b|| \le |a-b|", "abs(abs(a) - abs(b)) <= abs(a - b)"),
    (r"\bigl|2|a|-1\bigr| \ge \lvert a\rvert", "abs(2*abs(a) - 1) >= abs(a)"),
    (r"\sqrt2\sqrt[3]{x} = \lfloor x\rfloor\lceil y\rceil", "sqrt(2)*x^(1/3) == floor(x)*ceil(y)"),
    (r"\sin^2 x + \cos^2 x = 1", "sin(x)^2 + cos(x)^2 == 1"),
    (r"\sin 2x = 2\sin x\cos x", "sin(2*x) == 2*sin(x)*cos(x)"),
    (r"\cos n\pi = \sin^{-1} x", "cos(n*pi) == asin(x)"),
    (r"\log_2 n = \ln\ln n^2", "log(n)/log(2) == log(log(n^2))"),
    (r"\max\{a, b\} \ge \min\left(a, b, c\right)", "max(a, b) >= min(a, b, c)"),
    (r"2n! = \binom nk (n-k)!", "2*factorial(n) == binomial(n, k)*factorial(n - k)"),
    (r"n2^n = 1{,}000 + 2\,000.5", "n*2^n == 1000 + 2000.5"),
    (r"e^{x} \ge ex", "exp(x) >= exp(1)*x"),
    (r"(1+1/n)^n < e", "(1 + 1/n)^n < exp(1)"),
    (r"d + e = \mathrm{e}", "d + e == exp(1)"),
    (r"c(n-1) = cn - c", "c*(n - 1) == c*n - c"),
    (r"\sum_{i=1}^n i + 1 = \sum\limits_{k\ge0} r^k", "sum(i, i, 1, n) + 1 == sum(r^k, k, 0, oo)"),
    (r"\sum_{1\le i<j\le n} ij = 0", "sum(sum(i*j, j, i + 1, n), i, 1, n) == 0"),
    (r"\sum_{i,j=1}^n \delta_{ij} = n", "sum(sum(delta(i, j), j, 1, n), i, 1, n) == n"),
    (r"\sum_{t=0}^T r^t = r^T", "sum(r^t, t, 0, T) == r^T"),
    (r"\prod_{k=1}^n \frac{k}{2} = 1", "prod(k/2, k, 1, n) == 1"),
    (r"\lim_{n\to\infty} \sqrt{n+1} - \sqrt n = 0", "limit(sqrt(n + 1) - sqrt(n), n, oo) == 0"),
    (r"a &= b \\ &\stackrel{(i)}{\le} c \label{x}.", "a == b <= c"),
    (r"\begin{equation*} \underbrace{ab}_{\ge 0} + c = d, \end{equation*}", "a*b + c == d"),
]
MATRIX = [
    (r"A^\top A^{-T} = A^{\mathsf T} (A^{-1})^{\intercal}", "A^T*A^-T == A^T*A^-T"),
    (r"\mathbf{A}\bm{x} = {\bf B}\boldsymbol{y}", "A*x == B*y"),
    (r"\langle x, y\rangle = x \cdot y", "x^T*y == x^T*y"),
    (r"\left< x, y\right> = \operatorname{tr} A", "x^T*y == trace(A)"),
    (r"\langle A, B\rangle = {\rm tr}(AB)", "trace(A^T*B) == trace(A*B)"),
    (r"\|x\|_2^2 \le \lVert A\rVert^2_F ||y||", "norm(x)^2 <= frobenius(A)^2*norm(y)"),
    (r"\|x\|_A = \|x\|_1", "sqrt(x^T*A*x) == sum(abs(x[i]), i, 1, n)"),
    (r"\rho(A) \le \sigma_{\max}(A) + \lambda_{\min}(B)", "rho(A) <= norm(A) + lambda_min(B)"),
    (r"\rho(x + y) = \rho x", "rho*(x + y) == rho*x"),
    (r"\sum_i x_i y_i = \sum_{i=1}^n A_{ii}", "sum(x[i]*y[i], i, 1, n) == sum(A[i, i], i, 1, n)"),
    (r"(AB)_{ij} = \delta_{i,j+1}", "A*B == matrix(n, n, i, j, delta(i, j + 1))"),
    (r"(Ax)_i = i", "A*x == matrix(n, 1, i, j, i)"),
    (r"A\mathbf{1} = \mathbf{0}", "A*ones(n, 1) == 0"),
    (r"I_n - A' = I", "I(n) - A^T == I"),
    (r"\det\begin{bmatrix} A & x \\ y^T & 1 \\ \end{bmatrix} = 0", "det([[A, x], [y^T, 1]]) == 0"),
    (r"\det AB = (Ax)_1^\frac12", "det(A*B) == (A*x)[1]^(1/2)"),
    (r"A(x) = A\mathbb{1}", "A*x == A*ones(n, 1)"),
    (r"A \succ 0", "A positive definite"),
    (r"\mu I \preceq A", "A - mu*I positive semidefinite"),
    (r"A + B \text{ is symmetric}", "A + B symmetric"),
]


@pytest.mark.parametrize(
    ("latex", "plain", "given"),
    [(*case, []) for case in SCALAR] + [(*case, MATRICES) for case in MATRIX],
)
def test_latex_gives_the_tree_of_its_plain_form(latex, plain, given):
    statement = read_problem(f"${latex}$", given).statement
    assert show(statement) == show(parse_statement(plain))
    assert parse_statement(show(statement)) == statement


@pytest.mark.parametrize(
    ("latex", "given", "plain"),
    [
        (r"$e^x > 0$", ["e > 0"], "e^x > 0"),
        (r"$e^x > 0$", ["$0 < e < 1$"], "e^x > 0"),
        (r"$e^T e = n$", ["e := ones(n, 1)"], "e^T*e == n"),
        (r"$c(n-1) > 0$", ["c > 0"], "c*(n - 1) > 0"),
        (r"\varepsilon x_1 > \hat{x}", ["eps, x1, xhat > 0"], "eps*x1 > xhat"),
        (r"$x_1 = x_2$", ["x matrix(2, 1)", "x_2 real"], "x[1] == x_2"),
        (r"$x^{k+1} = x^{(k)}$", [r"x, x^{(k)}, x^{k+1} \in \mathbb{R}^d"], "x_at_k_plus_1 == x_at_k"),
        (r"$x\mathbf{x} = 0$", [r"\mathbf{x} \in \mathbb{R}^2"], "x*x_bold == 0"),
        (r"$A_{ij} = 0$", ["A matrix(3, 3)", "i := 1", "j := 2"], "A[i, j] == 0"),
        ("x^T*x >= 0", [r"x \in \mathbb{R}^n"], "x^T*x >= 0"),
    ],
)
def test_the_givens_decide_the_reading(latex, given, plain):
    assert show(read_problem(latex, given).statement) == plain


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"x, y \in \mathbb{R}^d", ["x, y matrix(d, 1)"]),
        (r"$A \in \mathbb R^{m \times n}$", ["A matrix(m, n)"]),
        (r"A \in \mathbb{S}^n_{++}", ["A matrix(n, n)", "A positive definite"]),
        (r"c \in (0, 1]", ["0 < c", "c <= 1"]),
        (r"n \in \mathbb{Z}_{\ge 0},\quad \eta > 0", ["n integer", "n >= 0", "eta > 0"]),
        (r"k \in \{1, \dots, n\}", ["k integer", "1 <= k <= n"]),
        (r"\kappa \triangleq L/\mu", ["kappa := L/mu"]),
        (r"$\Sigma$ is positive definite", ["Sigma positive definite"]),
        (r"\Gamma matrix(n, n)", ["Gamma matrix(n, n)"]),
        (r"0 \prec A \preceq B", ["A positive definite", "B - A positive semidefinite"]),
    ],
)
def test_givens(latex, plain):
    assert read_givens(latex) == [given for text in plain for given in parse_givens(text)]


def test_givens_come_in_any_order():
    given = [r"s := \langle \mathbf{u}, \mathbf{1} \rangle", r"\mathbf{u} \in \mathbb{R}^n"]
    assert show(read_problem("$s = 0$", given).givens[0]) == "s := u^T*ones(n, 1)"


@pytest.mark.parametrize(
    ("marked", "given", "cause"),  # § stands at the place that the message must point at
    [
        (r"§f(x+y) = f(x) + f(y)", [], "may be a function"),
        (r"§\eta(t) > 0", ["eta > 0"], "may be a function"),
        (r"\sum_{i=1}^n §a_i = n a_i", [], "varies with i"),
        (r"\lim_{n\to\infty} §a_n = a_n", [], "varies with n"),
        (r"A_{ij} = §c_i", MATRICES, "varies with i"),
        (r"§\mathbf{A}\mathbf{B} = \mathbf{B}\mathbf{A}", [], "is bold"),
        (r"§A^* B = B A^*", MATRICES, "say what A_star is"),
        (r"§A_k B = B A_k", MATRICES, "say what A_k is"),
        (r"a^§\top = a^T", ["T integer"], "is transposed"),
        (r"x^{§(k)} x = x^{(k+1)}", [], "power or a label"),
        (r"1/2§n = 0", [], "ambiguous"),
        (r"\log n§/2 = 0", [], "how far"),
        (r"\log(1+x)§^n = 0", [], "how far"),
        (r"\log x §y = 0", [], "how far"),
        (r"§\prod_{k=1}^n k\, c = 0", [], "which factors"),
        (r"\sum_{i=1}^n i §+ i^2 = 0", [], "go on here"),
        (r"§\sum_i i = 0", [], "range of i"),
        (r"2§{a+b} = 0", [], "braces"),
        (r"§{ab}^2 = 0", [], "braces"),
        (r"x^1§0 = 0", [], "one digit"),
        (r"2§\frac12 = 1", [], "mixed number"),
        (r"x§2 = 1", [], "number cannot follow"),
        (r"|2|-a§|-1| = 1", [], "two ways"),
        (r"x = 1 \quad §y = 2", [], "separates two formulas"),
        (r"x > 0§, \forall x", [], "as givens"),
        (r"§sin(x) \le x", [], "product of letters"),
        (r"x §!= 1", [], r"\ne"),
        (r"§\frac{dy}{dx} = \frac yx", [], "derivative"),
        (r"1 + §\dots + n = 0", [], "dots"),
        (r"a = b §\pm c", [], "two statements"),
        (r"a §\approx b", [], r"\approx"),
        (r"a = b §\text{ or so}", [], "words"),
        (r"a = 5 §% b", [], "comment"),
        (r"a = §O(n)", [], "asymptotic"),
        (r"\|x\|_§p = 0", MATRICES, "this norm"),
        (r"§\mathbf{1}^T\mathbf{1} = n", ["A matrix(n, m)"], "length"),
        (r"a = §(b", [], "never closed"),
        (r"a = \frac§{b", [], "never closed"),
        (r"A §+ x = 0", MATRICES, "cannot add"),
    ],
)
def test_what_cannot_be_read_is_refused_at_its_place(marked, given, cause):
    with pytest.raises(InputError) as caught:
        read_problem(f"${marked.replace('§', '')}$", given)
    assert cause in caught.value.cause
    assert caught.value.position == marked.index("§") + 1


@pytest.mark.parametrize("given", [r"n + 1 \in \mathbb{N}", "$0 < a, b < 1$", r"z \in \mathbb{C}", "$$"])
def test_unclear_givens_are_refused(given):
    with pytest.raises(InputError):
        read_givens(given)


@pytest.mark.parametrize(
    "text",
    ["(" * 5000 + "x" + ")" * 5000, "{" * 5000 + "x" + "}" * 5000, "|" * 3000 + "x", r"\sqrt" * 3000 + " x"]
    + [r"\hat" * 3000 + " x", "x+" * 9000 + "x", "x" * 30000, "9^{9^{9^9}}", "1" * 5000],
    ids=range(9),
)
def test_limits_apply(text):
    with pytest.raises(InputError):
        read_problem(f"${text} > 0$")


def test_damaged_formulas_are_refused_or_print_back():
    pick, read = random.Random(7), 0
    sources = [latex for latex, _ in SCALAR + MATRIX]
    for _ in range(2500):
        latex, other = pick.choice(sources), pick.choice(sources)
        cut, start = pick.randrange(len(latex)), pick.randrange(len(other))
        damaged = latex[:cut] + other[start : start + pick.randrange(4)] + latex[cut + pick.randrange(4) :]
        try:
            statement = read_problem(f"${damaged}$", pick.choice([[], MATRICES])).statement
        except InputError:
            continue
        read += 1
        assert parse_statement(show(statement)) == statement, damaged
    assert read > 200


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("$x = 0{,}500$", []),
        (r"$\epsilon = 1e-6$", []),
        ("$x = 1$ $y = 2$", []),
        (r"$x = 1 \\ -y = 2$", []),
        ("$x/x = 1$", ["$x!=0$"]),
        ("$x \\le 1$", [r"$1 \ge x, y \ge 0$"]),
    ],
)
def test_what_would_say_something_else_is_refused(statement, given):
    with pytest.raises(InputError):
        read_problem(statement, given)
