import pytest

from verify.errors import InputError
from verify.judging.runner import judge_claims
from verify.language.misreadings import reading_notes, refuse_misreadings
from verify.language.problem import read_problem
from verify.scripts.claims import Claim

VECTORS = ["x, b, z matrix(n, 1)", "A matrix(n, n)"]
FUNCTION = [*VECTORS, "f(x) := x^T*x"]


@pytest.mark.parametrize(
    ("statement", "given", "advice"),
    [
        ("diff(x*y, x) == y", ["y == x^2"], "y := x^2"),
        ("y == x^2 => diff(y, x) == 2*x", [], "y := x^2"),
        ("integral(u, x, 0, 1) == 1/3", ["u := 2*y", "y == x^2"], "y := x^2"),
        ("gradient(x^T*b, x) == b", [*VECTORS, "b == A*x"], "'A*x == b'"),
        ("diff(f, x) == 0", [], "not known to vary"),
        ("gradient(f(z), x) == 0", FUNCTION, "gradient(body, x, a)"),
        (r"\nabla_x f(z) = 0", FUNCTION, "point"),
        (r"\nabla_x f(2x) = 4x", FUNCTION, "point"),
        (r"\frac{dy}{dx}(2) = 4", ["y := x^2"], "point"),
        ("diff(norm(x)^2, x_1) == 0", VECTORS, "gradient(…, x)[1]"),
        (r"\nabla_{x_k} \|x_k\|^2 = 0", ["x sequence(n)"], "no term of x"),
        ("x⁺*x <= 1", ["x real"], "positive part"),
        ("a_n == O(1) as n -> oo", [], "does not vary with n"),
        ("integral(x_t, t, 0, 1) == x_t", [], "does not vary with t"),
        ("maximum(a_i, i, 1, 3) == minimum(a_i, i, 1, 3)", [], "does not vary with i"),
        ("minimum(t^2 - t, t, 0, 1) >= 0", [], "'t integer'"),
        ("minimum(k^2 - k, k, 0, 1) >= 0", ["k real"], "'k integer'"),
        ("γ(k + 1) == k*γ(k)", ["k > 0"], "Euler"),
        ("∫_0^2pi cos(t) dt == 0", [], "upper end"),
        ("∫_0^x+1 t dt == 0", [], "upper end"),
        ("∫_0^1 dx/(1 + x) == log(2)", [], "under the integral"),
        ("∫_0^1 dx x^2 == 1/3", [], "under the integral"),
        ("∫_0^1 x dx^2 == 2/3", [], "under the integral"),
        (r"\int_0^1 x\,dx/(1 + x) = 1 - \log 2", [], "under the integral"),
        (r"\int_0^1 x\,dx/\sqrt{1 + x} = 1", [], "under the integral"),
        ("∂/∂x (x + 1)*sin(x) == sin(x)", [], "which factors"),
    ],
)
def test_what_a_reader_would_take_otherwise_is_refused(statement, given, advice):
    with pytest.raises(InputError) as caught:
        judge_claims([Claim("c", statement, tuple(given))], timeout=10, jobs=1)
    assert advice in caught.value.cause


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("gradient(norm(A*x - b)^2, x) == 0", [*VECTORS, "A*x == b"]),
        ("diff(a*x^2 + b*x, x) == 0", ["x == -b/(2*a)"]),
        ("diff(c, x) == 0", ["c real"]),
        ("diff(x, x) + diff(y, x) + diff(x, y) == 1", []),
        ("a_n*n == O(n) as n -> oo", ["a_n real"]),
        ("minimum(t^2 - t, t, 0, 1) >= 0", ["t integer"]),
        ("minimum(x[t], t, 1, n) <= x[1]", VECTORS),
        ("γ(k) > 0", ["γ(k) := 1/k"]),
        (r"\nabla_x (f(2x)) = 8x", FUNCTION),
        (r"\nabla_x f(x)\big|_{x=z} = 2z", FUNCTION),
        (r"\frac{dy}{dx}(1 + x) = 2x + 2x^2", ["y := x^2"]),
        (r"\int_0^1 x\,dx/\int_0^1 x\,dx = \int_0^1 x\,dx/2 + x", []),
        ("∫_0^1 x dx/∫_0^1 x dx == ∫_0^1 dx/2 + x", []),
        ("∂/∂x (x^2)*c + x == ∂/∂x (x)*∂/∂x (x^2)", []),
        ("maximum(t*(N - t), t, 0, N) <= N^2/4", ["N >= 0"]),
    ],
)
def test_what_is_clear_is_read(statement, given):
    assert refuse_misreadings(read_problem(statement, given)) is None


@pytest.mark.parametrize(
    ("statement", "given", "advice"),
    [
        ("diff(x*y, x) == y", ["x^2 == y"], "y := x^2"),
        ("limit(y, x, 0) == 0", ["y == x^2"], "y := x^2"),
        ("sum(a_i, i, 1, n) == n*a_i", [], "does not vary with i"),
        ("diff(f*g, x) == 0", [], "f, g cannot vary with x"),
        ("T == O(1) as n -> oo", [], "T cannot vary with n"),
        ("dy/dx == 2*x", ["y := x^2"], "diff(…, x)"),
        (r"\dot y = 2t", ["y := t^2"], "diff(y, …)"),
        ("gradient(norm(x)^2, X) == 0", VECTORS, "X does not occur"),
        ("k*n == O(n) as n -> oo", ["1 <= k <= n"], "k is held fixed"),
        ("gradient(trace(A*A), A) == 2*A", [*VECTORS, "A symmetric"], "vary independently"),
        (r"n^2 \equiv n \pmod 2", [], "'n integer'"),
        ("gamma(k) > 0", ["k > 0"], "Euler"),
        ("max(x*(1 - x), x, 0, 1) >= 1", [], "maximum(…)"),
        (r"7 = 1 \bmod 3", [], r"\pmod"),
    ],
)
def test_what_may_be_meant_otherwise_gets_a_note(statement, given, advice):
    assert advice in "; ".join(reading_notes(read_problem(statement, given)))


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("a(k) == O(1) as k -> oo", ["a sequence"]),
        ("limit(f(t), t, oo) == 0", ["f function"]),
        ("limit(E(exp(t*X)), t, 0+) == 2", ["X random"]),
        ("f(x + t*z) == f(x) + O(t^2) as t -> 0", [*VECTORS, "f function(n)", "f smooth(L)"]),
    ],
)
def test_a_false_limit_or_order_of_an_unknown_is_judged_without_a_bug(statement, given):
    result = judge_claims([Claim("c", statement, tuple(given))], timeout=20, jobs=1)["c"]
    assert not result.bug
    assert result.verdict in ("refuted", "undecided")
