"""Calculus, orders, connectives and more matrices, in LaTeX and in Unicode."""

import pytest

from verify.errors import InputError
from verify.language.misreadings import reading_notes
from verify.language.printer import show
from verify.language.problem import read_problem

SETTING = ["A, B, X matrix(n, n)", "u, v matrix(n, 1)", "g(s) := s^3", "w := x^2"]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"\frac{d}{dx} x \sin x + x = 1", "diff(x*sin(x), x) + x == 1"),
        (r"\frac{\mathrm{d}}{\mathrm{d}x}\left(x^2\right) c = \frac{dw}{dx}", "diff(x^2*c, x) == diff(w, x)"),
        (
            r"\frac{d^2}{dx^2} e^{2x} = \frac{d}{dx}\frac{d}{dx} x",
            "diff(exp(2*x), x, 2) == diff(diff(x, x), x)",
        ),
        (r"\frac{\partial^3 (xy)}{\partial x^2 \partial y} = 0", "diff(diff(x*y, y), x, 2) == 0"),
        (r"\left.\frac{d}{dt} \det(I + tA)\right|_{t=0} = 1", "diff(det(I + t*A), t, 1, 0) == 1"),
        (r"\frac{d}{dt} t^2 \Big|_{t=1} = \partial_y (xy)", "diff(t^2, t, 1, 1) == diff(x*y, y)"),
        (r"\frac{\partial \det X}{\partial X} = A", "gradient(det(X), X) == A"),
        (r"1 = \frac{\partial}{\partial X_{ij}} \operatorname{tr}(AX)", "1 == gradient(trace(A*X), X)[i, j]"),
        (r"\nabla_u (u^\top A u) = \nabla_u \|u\|^2", "gradient(u^T*A*u, u) == gradient(norm(u)^2, u)"),
        (r"$g''(x + 1) = g'(s)$", "diff(g(t), t, 2, x + 1) == diff(g(s), s)"),
        (r"\int_0^1 t + 1 \, dt + 1 = \int_a^b dt", "integral(t + 1, t, 0, 1) + 1 == integral(1, t, a, b)"),
        (
            r"\int_0^1 \int_0^y xy\,\mathrm{d}x\,\mathrm{d}y = 1",
            "integral(integral(x*y, x, 0, y), y, 0, 1) == 1",
        ),
        (r"\int_0^\infty \frac{dt}{1+t^2} = 1", "integral(1/(1 + t^2), t, 0, oo) == 1"),
        (r"2\int_{\mathbb{R}} e^{-t^2} dt = 1", "2*integral(exp(-t^2), t, -oo, oo) == 1"),
        (r"\int_0^\pi \sin t \cos t dt = 0", "integral(sin(t)*cos(t), t, 0, pi) == 0"),
        (r"\lim_{t \to 0^+} t = \lim_{t \uparrow 1} t", "limit(t, t, 0+) == limit(t, t, 1-)"),
        (r"\lim_{t \to 0^{-}} t = \lim_{t \downarrow a} t", "limit(t, t, 0-) == limit(t, t, a+)"),
        (r"k(k+1) = O(k^2) \text{ as } k \to \infty", "k*(k + 1) == O(k^2) as k -> oo"),
        (r"$e^h = 1 + h + \mathcal{O}(h^2)$ as $h \to 0$.", "exp(h) == 1 + h + O(h^2) as h -> 0"),
        (r"\log k = o(k) \quad (k \to \infty)", "log(k) == o(k) as k -> oo"),
        (r"k^2 \in \Omega(k), \quad k \to +\infty", "k^2 == Omega(k) as k -> oo"),
        (r"h = \Theta\left(\sin h\right) \qquad h \downarrow 0", "h == Theta(sin(h)) as h -> 0+"),
        (r"k + 1 \sim k \quad \text{as} \quad k \to \infty", "k + 1 ~ k as k -> oo"),
        (r"\frac1k \to 0 \text{ as } k \to \infty", "limit(1/k, k, oo) == 0"),
        (r"A^{1/2} A^{-\frac12} = \sqrt{A}", "A^(1/2)*A^(-(1/2)) == sqrt(A)"),
        (r"(AB)^\dagger = B^+ A^{\dagger}(A + B)", "pinv(A*B) == pinv(B)*pinv(A)*(A + B)"),
        (
            r"AX \otimes BX = (A \odot B) \otimes (A \circ B)",
            "kron(A*X, B*X) == kron(hadamard(A, B), hadamard(A, B))",
        ),
        (r"\operatorname{vec}(AX) = (I_n \otimes A)\operatorname{vec} X", "vec(A*X) == kron(I(n), A)*vec(X)"),
        (r"\operatorname{rank}(A) \le \kappa(A) \sigma_{\min}^2(B)", "rank(A) <= cond(A)*sigma_min(B)^2"),
        (r"\|A\|_1 \le \|u\|_\infty^2 \|v\|_1", "norm(A, 1) <= norm(u, oo)^2*norm(v, 1)"),
        (r"\|u\|_{A^{-1}} = \langle u, v\rangle_A", "sqrt(u^T*A^-1*u) == u^T*A*v"),
        (r"e_i^\top A e_j = A_{ij}", "unit(n, i)^T*A*unit(n, j) == A[i, j]"),
        (r"u = \sum_{i=1}^n u_i \mathbf{e}_i", "u == sum(u[i]*unit(n, i), i, 1, n)"),
        (r"A_{i,:}^\top = (AB)_{:,j} + A_{:j}", "A[i, :]^T == (A*B)[:, j] + A[:, j]"),
        (
            r"\max_{1 \le i \le n} |u_i| \ge \min_j u_j",
            "maximum(abs(u[i]), i, 1, n) >= minimum(u[j], j, 1, n)",
        ),
        (r"\max_{p = 1, \dots, n} p = \min_{p \in [n]} p", "maximum(p, p, 1, n) == minimum(p, p, 1, n)"),
        (r"ab \bmod m = (a + b) \bmod 2m", "mod(a*b, m) == mod(a + b, 2*m)"),
        (r"a^2 \equiv 1 \pmod{8}", "mod(a^2 - 1, 8) == 0"),
        (r"a \not\equiv 0 \ (\mathrm{mod}\ 12)", "mod(a, 12) != 0"),
        (r"6 \mid a^3 - a", "mod(a^3 - a, 6) == 0"),
        (r"\Gamma(x + 1) = x\Gamma(x)", "gamma(x + 1) == x*gamma(x)"),
        (r"\pi \approx 3.140", "pi ≈ 3.140"),
        (r"1/700 \approx 1.4 \times 10^{-3}", "1/700 ≈ 0.0014"),
        (r"xy = 0 \implies x = 0 \lor y = 0", "x*y == 0 => x == 0 or y == 0"),
        (r"(x > 0 \text{ or } y > 0) \land x \in [0, 1]", "(x > 0 or y > 0) and (0 <= x and x <= 1)"),
        (r"$x > 0$ and $y > 0$", "x > 0 and y > 0"),
        (r"\text{if } A \succ 0, \text{ then } \det A > 0", "A positive definite => det(A) > 0"),
        ("A*X ⊗ B == (A ⊙ B) ⊗ (A ∘ B)", "kron(A*X, B) == kron(hadamard(A, B), hadamard(A, B))"),
        ("A†*B⁺ == (A*B)^†", "pinv(A)*pinv(B) == pinv(A*B)"),
        ("‖u‖₁ + ‖u‖_∞ <= ‖u‖_A² + ⟨u, v⟩_A", "norm(u, 1) + norm(u, oo) <= sqrt(u^T*A*u)^2 + u^T*A*v"),
        ("σ_min(A) <= κ(A)*Γ(x)", "sigma_min(A) <= kappa(A)*Gamma(x)"),
        ("∫₀¹ t² dt == ∫_a^b (θ + 1) dθ", "integral(t^2, t, 0, 1) == integral(theta + 1, theta, a, b)"),
        ("∫_-∞^∞ ∫_0^y x dx dy == 1", "integral(integral(x, x, 0, y), y, -oo, oo) == 1"),
        ("∂/∂x (x*y) == ∂²(x*y)/∂x∂y", "diff(x*y, x) == diff(diff(x*y, y), x)"),
    ],
)
def test_it_reads_as(text, plain):
    assert show(read_problem(text, SETTING).statement) == plain


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\frac{dy}{dx} = 1", "y is not known to vary with x"),
        (r"\frac{d}{dx}(x + 1) \sin x = 1", "which factors this derivative covers"),
        (r"\frac{d}{dx} x \cdot w = 1", "which factors this derivative covers"),
        (r"\frac{d^2}{dx} x = 1", "orders above and below"),
        (r"\frac{d^k}{dx^k} x = 1", "an integer from 1 to"),
        (r"\frac{\partial^2}{\partial u^2} u^\top u = 1", "only the first derivative"),
        (r"\nabla^2_u u^\top u = A", "no Hessians"),
        (r"\int x \, dx = 1", "both of its ends"),
        (r"\int_0^1 x = 1", "must end in its variable"),
        (r"\int_0^1 dt \, t = 1", "write the integrand"),
        (r"\int_0^1 a_t \, dt = 1", "varies with t"),
        (r"$k = O(k)$", "must say where it holds"),
        (r"k + 1 \sim k", "for an order end with"),
        (r"a_k = O(k) \text{ as } k \to \infty", "varies with k"),
        (r"k = \tilde{O}(k) \text{ as } k \to \infty", "only a plain O"),
        (r"$u^+ = u$", "say what u_plus is"),
        (r"A \otimes B \circ X = A", "comes first"),
        (r"\max_{0 \le t \le 1} t(1 - t) = 0", "finitely many integers"),
        (r"\max_{t \in [0, 1]} t = 1", "over a set"),
        (r"\max_i u_i c = 1", "which factors this maximum covers"),
        (r"\|u\|_p = 1", "this norm cannot be read"),
        (r"a + b \bmod m = 0", "of the whole sum"),
        (r"a \equiv b", "a congruence is read as"),
        (r"x \approx y", "a decimal number alone"),
        (r"x = 1 \implies x > 0 \implies x \ne 0", "ambiguous"),
        (r"x > 0 \land", "a fact on each side"),
        ("‖u‖_p == 1", "the subscript of a norm"),
        ("∂/∂x x == 1", "a derivative is written"),
        ("∫ x dx == 1", "an integral is written"),
        ("Γ(x + 1) == Γ*x + Γ", "for a product"),
    ],
)
def test_what_has_two_readings_or_none_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(text, SETTING)


@pytest.mark.parametrize(
    ("text", "given", "plain"),
    [
        (r"\Gamma(x + 1) = \Gamma x + \Gamma", [], "Gamma*(x + 1) == Gamma*x + Gamma"),
        (r"\kappa(x + 1) > 0", [r"\kappa > 1"], "kappa*(x + 1) > 0"),
        (r"\frac{d}{dx} = \frac1x", ["d > 0"], "d/(d*x) == 1/x"),
        (r"\int_0^1 d t \,\mathrm{d}t = d/2", ["d > 0"], "integral(d*t, t, 0, 1) == d/2"),
        (r"A^\dagger = A", ["A, A_dagger matrix(n, n)"], "A_dagger == A"),
        (r"e_1 + e_2 > 0", ["A matrix(n, n)"], "e_1 + e_2 > 0"),
        (r"\sigma_{\min}(A + A) > 0", ["A matrix(n, n)", r"\sigma_{\min}(A) > 0"], "sigma_min(A + A) > 0"),
        (r"e_1^\top C e_2 = 0", ["C matrix(m, n)"], "unit(m, 1)^T*C*unit(n, 2) == 0"),
    ],
)
def test_the_givens_decide_between_a_name_and_a_word(text, given, plain):
    assert show(read_problem(text, given).statement) == plain


def test_the_gamma_function_is_not_taken_for_a_sequence_of_that_name():
    with pytest.raises(InputError, match="choose another"):
        read_problem(r"\Gamma(k) = \gamma_k", ["gamma sequence"])


def test_joined_facts_can_be_given_and_an_order_cannot():
    problem = read_problem("x > 0", [r"x = 1 \lor x = 2", r"x \equiv 1 \pmod 2"])
    assert [*map(show, problem.givens)] == ["x == 1 or x == 2", "mod(x - 1, 2) == 0"]
    with pytest.raises(InputError, match="cannot be a given"):
        read_problem("x > 0", [r"x = O(k) \text{ as } k \to \infty"])


@pytest.mark.parametrize(
    ("text", "given", "note"),
    [
        (r"A A^\dagger A = A", SETTING, "† is read as the pseudoinverse"),
        ("A*A†*A == A", SETTING, "† is read as the pseudoinverse"),
        (r"\|A e_i\| \le \|A\|", SETTING, "e_i is read as a number"),
        (r"\frac{d}{dx} x^2 = 2x", ["d > 0"], "is read as a quotient"),
    ],
)
def test_a_note_says_how_it_was_read(text, given, note):
    [found] = reading_notes(read_problem(text, given))
    assert note in found


@pytest.mark.parametrize(
    "text",
    [
        "rank(A) <= r*a*n*k",
        "A*pinv(A)*A == A",
        "mod(m*o*d, d) == mod(i^2, 2)*0",
        "vec(A) == vec(A)*c*unit(1, 1)",
        "integral(i^2, i, 0, 1) == diff(t^2, t)",
        "N*K == O(N) as N -> oo",
        "maximum(i^2, i, 1, n) >= gamma(n)",
    ],
)
def test_the_words_get_no_note(text):
    notes = reading_notes(read_problem(text, ["A matrix(n, n)", "i, N integer", "K > 0"]))
    assert notes == []
