"""LaTeX in which a quantifier, a word or an operator could be taken to cover too little or too much."""

import pytest

from verify.errors import InputError
from verify.language.printer import show
from verify.language.problem import read_problem

SETTING = [r"u, v \in \mathbb{R}^n", r"A \in \mathbb{R}^{n \times n}"]
UNKNOWNS = ["f function", "a sequence", "X, Y random"]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"u_i \ge 0, \forall i \in [n]", "u[i] >= 0 for all 1 <= i <= n"),
        (r"$u_i \ge 1$ for all $1 \le i \le n$", "u[i] >= 1 for all 1 <= i <= n"),
        (r"\forall i \in [n]: (Au)_i > 0", "(A*u)[i] > 0 for all 1 <= i <= n"),
        (r"u_i > 0, \quad i = 1, \dots, n", "u[i] > 0 for all 1 <= i <= n"),
        (r"u_i = v_i \ \forall 1 \le i < n", "u[i] == v[i] for all 1 <= i <= n - 1"),
        (r"\ell is an integer", "ell integer"),
    ],
)
def test_it_reads_as_a_claim_and_as_a_given(text, plain):
    assert show(read_problem(text, SETTING).statement) == plain
    assert show(read_problem("1 > 0", [text, *SETTING]).givens[0]) == plain


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"s \le 1 \text{ for } m \ge 2", "s <= 1; m >= 2"),
        (r"\forall s > 0, t > s", "s > 0; t > s"),
        (r"m \in \mathbb{Z}^-", "m integer; m < 0"),
        (r"a_k > 0 \ \forall k \ge 1, k \in \mathbb{Z}", "a(k) > 0 for all k >= 1"),
        (r"$f$ is $2\mu L_{\max}$-smooth", "f smooth(2*mu*L_max)"),
    ],
)
def test_givens(text, plain):
    others = read_problem("1 > 0", UNKNOWNS).givens
    givens = read_problem("1 > 0", [text, *UNKNOWNS]).givens
    assert "; ".join(show(given) for given in givens if given not in others) == plain


@pytest.mark.parametrize(
    ("text", "given", "plain"),
    [
        (r"e^{-T} \le 1", ["T > 0"], "exp(-T) <= 1"),
        ("$a^b > b^a + e$", [r"e \le a < b"], "a^b > b^a + exp(1)"),
        ("$e^2 < d^2$", ["$e < d$"], "e^2 < d^2"),
        ("$b_{n+1} > b_n$", ["$b(n) := n^2$"], "b(n + 1) > b(n)"),
        (r"$L_i \le L_{\max}$", ["$L_i := 2i$"], "L_i <= L_max"),
        (r"\operatorname{tr}(A^\top A)^{-1} > 0", SETTING, "trace(A^T*A)^-1 > 0"),
        ("$b_0 > b_n$", ["$b_n := n b_0$"], "b_0 > b_n"),
        (r"\int_0^1 x\,dx \int_0^1 x\,dx\, c = x", [], "integral(x, x, 0, 1)*integral(x, x, 0, 1)*c == x"),
        (r"\frac{d(x + 1)}{dx} = \partial_y x^2", [], "diff(x + 1, x) == diff(x^2, y)"),
        (r"\frac{d - 1}{dn} = 0", ["d real"], "(d - 1)/(d*n) == 0"),
        (r"\operatorname{tr}(A)^{-1} = x^- - 1", SETTING, "trace(A)^-1 == x_minus - 1"),
    ],
)
def test_it_reads_as(text, given, plain):
    assert show(read_problem(text, given).statement) == plain


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"s \le t \ \forall t > 0", "for one value"),
        (r"w_i > 0, \forall i \in [n]", "for one value"),
        (r"f(s) \ge 0 \ \forall s > 0, s \in \mathbb{R}", "over the integers"),
        (r"a_k \le c_k \ \forall k \ge 0", "varies with k"),
        ("$s, t - 1 > 0$", "a list of names"),
        ("$f$ is non-smooth", "these words"),
        ("$f$ is locally $L$-Lipschitz", "these words"),
        ("$f$ is $C^1$-smooth", "these words"),
        (r"\Sigma symmetric positive definite", "these words"),
        (r"\ell positive integer", "these words"),
        (r"\alpha \le 1 or \alpha \ge 1", "product of letters"),
        (r"X \stackrel{d}{=} Y", "in distribution"),
        (r"w \in \mathbb{S}^{n-1}", "this set"),
        (r"\left(\lim_{x \to 0} \cos x\right) + x = 1", "go on here"),
        (r"\frac{d - 1}{dn} = 0", "if d is a number"),
        (r"\frac{d(d + 1)}{dk} = 0", "if d is a number"),
        (r"\partial_i \|u\|^2 = 0", "not known to vary with i"),
        (r"\frac{d}{dx} x^2 \big|_{x=1}^2 = 2", "the point is read as"),
        (r"\int_0^1 \frac{dx}{1 + x} \log(1 + x) = 1", "under the integral"),
        (r"\cos 2\pi\,k = 1", "how far"),
        (r"x \cdot x^-1 = 1", "needs braces"),
        (r"\operatorname{sech}^2 x \le 1", "the function sech"),
        (r"\mathrm{sgn}\,x \le 1", "the function sgn"),
    ],
)
def test_what_would_say_something_else_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem("1 > 0", [*SETTING, *UNKNOWNS, text])


def test_a_defined_name_does_not_take_another_index():
    with pytest.raises(InputError, match=r"define b\(n\)"):
        read_problem("$b_{n+1} > b_n$", ["$b_n := n^2$"])
