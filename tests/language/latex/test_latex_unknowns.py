"""LaTeX and Unicode about unknown functions, sets, sequences and random variables."""

import pytest

from verify.errors import InputError
from verify.language.printer import show
from verify.language.problem import read_problem

SETTING = [
    r"f : \mathbb{R}^n \to \mathbb{R}",
    "$f$ is convex and $L$-smooth",
    r"$C \subseteq \mathbb{R}^n$ is closed and convex",
    r"$(x_k)$ is a sequence in $\mathbb{R}^n$",
    "a sequence",
    "$X$ and $Y$ are random variables",
    r"y, z, x^* \in \mathbb{R}^n",
    "t > 0",
    "j random sequence",
]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"f(z) \ge f(y) + \langle \nabla f(y), z - y \rangle", "f(z) >= f(y) + grad(f, y)^T*(z - y)"),
        (r"\nabla f(y)^\top z \le L \|\nabla f(x^*)\|^2", "grad(f, y)^T*z <= L*norm(grad(f, x_star))^2"),
        (r"x_{k+1} = x_k - t \nabla f(x_k)", "x(k + 1) == x(k) - t*grad(f, x(k))"),
        (r"x^{k+1} = x^{(k)} - a_k (x^0 - x^*)", "x(k + 1) == x(k) - a(k)*(x(0) - x_star)"),
        (r"\sum_{k=0}^{K} a_k^2 \le x_0^\top x_K", "sum(a(k)^2, k, 0, K) <= x(0)^T*x(K)"),
        (r"a_{k+1} \le a_k \quad \forall k \geq 0", "a(k + 1) <= a(k) for all k >= 0"),
        (r"\forall k \geq 1: 0 \le a_k \le 1", "0 <= a(k) <= 1 for all k >= 1"),
        (r"$a_k > 0$ for all $k \ge 0$.", "a(k) > 0 for all k >= 0"),
        (r"a_i > 0, \text{ for } i = 1, \dots, n", "a(i) > 0 for all 1 <= i <= n"),
        (r"a_i > 0 \ \forall i \in [n]", "a(i) > 0 for all 1 <= i <= n"),
        (r"a_{k+1} = t a_k, \quad k = 0, 1, \dots", "a(k + 1) == t*a(k) for all k >= 0"),
        (r"a_k > 0 \quad (\forall k \ge 1)", "a(k) > 0 for all k >= 1"),
        (r"$a_k > 0$ for $k \ge 1$", "a(k) > 0 for all k >= 1"),
        (r"f(y) \ge 0, \forall y \in \mathbb{R}^n", "f(y) >= 0 for all y"),
        (r"\mathbb{E}[\mathbb{E}[X \mid Y]] = \mathbb{E} X", "E[E[X | Y]] == E[X]"),
        (r"\mathbb{E}[|X| | Y, a_0 X] \ge 0", "E[abs(X) | Y, a(0)*X] >= 0"),
        (r"\mathbb{E}\left[X \middle| Y\right] \ge \mathbb{E}|X|^2", "E[X | Y] >= E[abs(X)^2]"),
        (r"\operatorname{Var}(X) = \mathbb{E}[X^2] - \mathbb{E}[X]^2", "Var[X] == E[X^2] - E[X]^2"),
        (r"\operatorname{prox}_{t f}(y) = \mathrm{prox}_{f/L}(z)", "prox(f, t, y) == prox(f, 1/L, z)"),
        (r"\Pi_C(y) = P_{C}(z)", "proj(C, y) == proj(C, z)"),
        (r"z \in \partial f(x_k)", "z subgradient(f, x(k))"),
        (r"y \in C", "y in C"),
        (r"x^* \in \arg\min_x f(x)", "x_star minimizes f"),
        ("$x^*$ is a minimizer of $f$", "x_star minimizes f"),
        (r"$f$ is $\mu$-strongly convex", "f strongly convex(mu)"),
        (r"f \text{ is } \frac{1}{t}\text{-smooth}", "f smooth(1/t)"),
        ("$X, Y$ are independent", "X, Y independent"),
        (r"X \perp Y", "X, Y independent"),
        ("a_0 >= a_k", "a(0) >= a(k)"),
    ],
)
def test_it_reads_as_a_claim_and_as_a_given(text, plain):
    assert show(read_problem(text, SETTING).statement) == plain
    assert show(read_problem("t > 0", [text, *SETTING]).givens[0]) == plain


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (
            r"Let $h\colon \mathbb{R} \to \mathbb{R}$ be a $G$-Lipschitz function.",
            "h function; h lipschitz(G)",
        ),
        (r"$g$ is a random vector in $\mathbb{R}^{d}$", "g random(d)"),
        (r"\{w^k\}_{k \ge 0} \subset \mathbb{R}^n", "w sequence(n)"),
        ("$U, W$ are independent random variables", "U random; W random; U, W independent"),
        (r"\phi(u) := f(u) - \|u\|^2", "phi(u) := f(u) - norm(u)^2"),
        ("$V_k := k f(x_k)$", "V(k) := k*f(x(k))"),
        (r"a_{k+1} := t a_k \quad \forall k \ge 0", "a(k + 1) == t*a(k) for all k >= 0"),
        (r"x_0 \in \mathbb{R}^n", ""),
        (r"j_k \sim \mathrm{Unif}\{1, \dots, n\} \quad \forall k \ge 0", "j(k) uniform(1, n) for all k >= 0"),
        (r"j_0 \sim \operatorname{Uniform}\left(\{0, 1, \ldots, n - 1\}\right)", "j(0) uniform(0, n - 1)"),
        (r"l \sim \mathcal{U}([n])", "l uniform(1, n)"),
        (r"j_k \perp X \quad \forall k \ge 0", "j(k), X independent for all k >= 0"),
        (r"y_{j_0} \le t", "y[j(0)] <= t"),
        (r"s > 0, \forall r > 0", "s > 0; r > 0"),
    ],
)
def test_declarations_and_definitions(text, plain):
    givens = read_problem("t > 0", [text, *SETTING]).givens
    others = read_problem("t > 0", SETTING).givens
    assert "; ".join(show(given) for given in givens if given not in others) == plain


def test_an_abbreviation_takes_its_index_as_a_subscript():
    problem = read_problem(r"V_{k+1} \le V_k", [*SETTING, "V_{k} := k a_k"])
    assert show(problem.links[0]) == "(k + 1)*a(k + 1) <= k*a(k)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\nabla h(y) = 0", "h function"),
        (r"\nabla^2 f(y) \succeq 0", "only derivative"),
        (r"f(s y) \ge 0 \quad \forall s > 0", "runs over the integers"),
        (r"\mathbb{E}(X - Y)^2 \ge 0", "how far this expectation reaches"),
        (r"\mathbb{E} X Y \ge 0", "how far this expectation reaches"),
        (r"\mathbb{E}_k[X] \ge 0", "conditioned on"),
        (r"\operatorname{prox}_{t + f}(y) = y", "a prox is read as"),
        (r"y \in \arg\min_{u \in C} f(u)", "global minimum"),
        (r"y \in \arg\min_{u \in \mathbb{R}^n \cap C} f(u)", "global minimum"),
        (r"y \in \arg\min_{u \in \mathbb{R}^+} f(u)", "global minimum"),
        (r"a_k > 0 \quad \forall k = 0, 2, \dots", "a range is written"),
        (r"h : \mathbb{R}^n \to \mathbb{R}^n", "a function is declared as"),
        (r"$D \subset \mathbb{R}^n$ is convex", "closed and convex"),
        (r"X \sim \mathcal{U}[0, 1]", "the only distribution"),
        (r"X \sim \mathrm{Unif}(1, n)", "the only distribution"),
        (r"X \sim \mathrm{Unif}\{1, 3, \dots, n\}", "the only distribution"),
        (r"X \sim \mathcal{N}\{1, \dots, n\}", "the only distribution"),
        ("$f$ is concave", "these words cannot be read"),
        ("$g$ is a random vector", "give its length"),
    ],
)
def test_what_is_unclear_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem("t > 0", [*SETTING, text])


def test_an_undeclared_subscript_is_still_part_of_a_name():
    assert show(read_problem(r"b_{k+1} \ge b_0", SETTING).statement) == "b_k_plus_1 >= b_0"


def test_a_name_that_is_declared_or_typed_otherwise_stays_a_name():
    assert show(read_problem("a₀ ≤ a0", ["a sequence"]).statement) == "a(0) <= a0"
    problem = read_problem(r"x_s = x_k", [*SETTING, "x_s matrix(n, 1)", r"x_s \ne y"])
    assert show(problem.givens[-1]) == "x_s != y"
    assert show(problem.statement) == "x_s == x(k)"


def test_unicode_subscripts():
    problem = read_problem("aₖ₊₁ ≤ aₖ² + a₀ + b₀ ∀ k ≥ 0", ["a sequence"])
    assert show(problem.statement) == "a(k + 1) <= a(k)^2 + a(0) + b0 for all k >= 0"
