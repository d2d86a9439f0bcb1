import random

import pytest
import sympy as sp

import verify
from verify.errors import InputError
from verify.language.problem import read_problem
from verify.language.sympy_bridge import assumed, given_texts, statement_text
from verify.language.sympy_objects import to_sympy

x, y, i = sp.symbols("x y i")
n, p = sp.Symbol("n", integer=True, positive=True), sp.Symbol("p", nonnegative=True)
A = sp.MatrixSymbol("A", n, n)
N_GIVENS = ["n integer", "n > 0"]


@pytest.mark.parametrize(
    ("thing", "text", "givens"),
    [
        (sp.Eq((x + y) ** 2, x**2 - 2 * x * y), "(x + y)^2 == x^2 - 2*x*y", []),
        (sp.sqrt(p) >= -x / 3, "sqrt(p) >= -x/3", ["p >= 0"]),
        (1 / sp.sqrt(x) < -2 / (3 * y**2), "1/sqrt(x) < -2/(3*y^2)", []),
        (sp.Ne(sp.E**x, 0.1 * sp.pi), "exp(x) != 1/10*pi", []),
        (sp.Eq(sp.Sum(i, (i, 1, n)), n * (n + 1) / 2), "sum(i, i, 1, n) == n*(n + 1)/2", N_GIVENS),
        (sp.Eq(sp.Limit(1 / n, n, sp.oo), 0), "limit(1/n, n, oo) == 0", ["n integer"]),
        (sp.Eq(A.I * A.T, -A), "A^-1*A^T == -A", [*N_GIVENS, "A matrix(n, n)"]),
        (A[0, 1] > 0, "A[1, 2] > 0", [*N_GIVENS, "A matrix(n, n)"]),
        (sp.Q.symmetric(A), "A symmetric", [*N_GIVENS, "A matrix(n, n)"]),
        ((x > 0) & (x <= y), "0 < x <= y", []),
        ((x > 0) & (y > 1), "x > 0 and y > 1", []),
        (sp.Eq(x * y, 0) >> (sp.Eq(x, 0) | sp.Eq(y, 0)), "x*y == 0 => x == 0 or y == 0", []),
        (sp.Equivalent(x > 0, x**3 > 0), "x > 0 <=> x^3 > 0", []),
        (sp.Eq(sp.Limit(sp.Abs(x) / x, x, 0), 1), "limit(abs(x)/x, x, 0+) == 1", []),
        (sp.Eq(sp.Derivative(x * y, x, 2, y), 0), "diff(diff(x*y, x, 2), y) == 0", []),
        (sp.Eq(sp.Subs(sp.Derivative(x**2, x), x, 1), y), "diff(x^2, x, 1, 1) == y", []),
        (sp.Eq(sp.Integral(x, (x, y, sp.oo)), sp.gamma(y)), "integral(x, x, y, oo) == gamma(y)", []),
        (sp.Eq(sp.sin(x), x + sp.O(x**3), evaluate=False), "sin(x) == x + O(x^3) as x -> 0", []),
        (sp.Eq(sp.Mod(n**2, 4), sp.Max(x, y)), "mod(n^2, 4) == max(x, y)", N_GIVENS),
        (sp.Eq(A[1, :].T, A[:, 0]), "A[2, :]^T == A[:, 1]", [*N_GIVENS, "A matrix(n, n)"]),
        (sp.sin(x) - y, "-y + sin(x) == 0", []),
        (sp.Symbol("k", odd=True) > x, "k > x", ["k integer", "(k + 1)/2 integer"]),
    ],
)
def test_from_sympy(thing, text, givens):
    assert (statement_text(thing), sorted(assumed(thing))) == (text, sorted(givens))
    read_problem(text, givens)


def test_a_conjunction_is_several_givens():
    assert sorted(given_texts((x > 0) & (y > 1))) == ["x > 0", "y > 1"]


@pytest.mark.parametrize(
    ("thing", "message"),
    [
        (sp.Eq(x, x), "already evaluated"),
        (x == y, "already evaluated"),
        (sp.Eq(sp.zeta(x), 1), "nothing for zeta"),
        (sp.Eq(x, sp.I), "nothing for ImaginaryUnit"),
        (sp.Symbol("pi") > x, "cannot be called 'pi'"),
        (sp.Symbol("a + b") > x, "cannot be called"),
        (sp.Symbol("q", prime=True) > x, "prime"),
        (sp.Eq(sp.Symbol("z", complex=True), x), "complex"),
        (sp.Eq(sp.Symbol("B", commutative=False), x), "commutative"),
        (sp.Symbol("x", positive=True) > x, "two different"),
        (sp.Eq(sp.Integral(x, x), y), "both of its ends"),
        (sp.Eq(sp.Derivative(sp.Function("f")(x), x), y), "nothing for f"),
        (sp.Eq(x * y, sp.O(x * y, x, y), evaluate=False), "in one variable"),
        (sp.Eq(A[:2, :], A[1:3, :]), "no other slice"),
        (sp.Xor(x > 0, y > 1), "found Xor"),
    ],
)
def test_what_cannot_be_said_is_refused(thing, message):
    with pytest.raises(InputError, match=message):
        statement_text(thing), assumed(thing)


@pytest.mark.parametrize(
    ("text", "given", "value"),
    [
        ("sum(i^2, i, 1, 4) == 0", [], 30),
        ("gamma^2/E + 0.5 > 0", ["gamma := 3", "E := 2"], 5),
        ("matrix(2, 2, i, j, i + 10*j)[1, 2] == 0", [], 21),
        ("det([[1, 2], [3, 4]]^T) == 0", [], -2),
        ("norm([[3], [4]]) + ones(2, 1)^T*ones(2, 1) == 0", [], 7),
        ("limit(sin(x)/x, x, 0) == 0", [], 1),
        ("limit(abs(x)/x, x, 0-) == 0", [], -1),
        ("diff(x^3, x, 2, 2) + integral(x, x, 2, 0) == 0", [], 10),
        ("maximum(k*(4 - k), k, 0, 5) + mod(-7, 3) + gamma(4) == 0", [], 12),
        ("vec([[1, 2], [3, 4]])[2] + unit(3, 2)[2] + kron([[1, 2]], [[3], [4]])[2, 2] == 0", [], 12),
    ],
)
def test_to_sympy_keeps_the_value(text, given, value):
    assert to_sympy(read_problem(text, given)).lhs.doit() == value


def test_a_statement_comes_back_from_sympy():
    problem = read_problem("sum(i, i, 1, n) <= n^2*abs(x)")
    assert statement_text(to_sympy(problem)) == "sum(i, i, 1, n) <= n^2*abs(x)"
    with pytest.raises(InputError, match="no expression"):
        to_sympy(read_problem("rho(A) >= 0", ["A matrix(n, n)"]))


@pytest.mark.parametrize(
    "text",
    [
        "diff(sin(x), x, 2) == integral(t, t, 0, x)",
        "gradient(trace(A*B), A) == B^T",
        "kron(A, B) == kron(hadamard(A, B), A^(1/2))",
        "x*y == 0 => x == 0 or y == 0",
    ],
)
def test_calculus_and_connectives_come_back_from_sympy(text):
    assert statement_text(to_sympy(read_problem(text, ["A, B matrix(n, n)"]))) == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("n == O(n) as n -> oo", "absorbs terms"),
        ("maximum(k, k, 1, n) == n", "fixed list"),
        ("pinv(A) == A", "no expression"),
        ("gradient(trace(A), A, 2*A) == I", "at the matrix itself"),
    ],
)
def test_what_sympy_cannot_say_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        to_sympy(read_problem(text, ["A matrix(n, n)"]))


def test_an_index_does_not_capture_another_symbol_of_its_name():
    index, other = sp.Dummy("k"), sp.Symbol("k")
    with pytest.raises(InputError, match="two different"):
        assumed(sp.Eq(sp.Sum(index * other, (index, 1, 2)), 5, evaluate=False))


j, k, m = sp.symbols("j k m", integer=True)


@pytest.mark.parametrize(
    ("side", "given", "text"),
    [
        (sp.Sum(i, (i, 5, 2)), [], "-sum(i, i, 3, 4)"),
        (sp.Product(i, (i, 5, 2)), [], "1/prod(i, i, 3, 4)"),
        (sp.Sum(i, (i, 3, 2)), [], "sum(i, i, 3, 2)"),
        (sp.Sum(i, (i, 1, m)), [], "sum(i, i, 1, m) - sum(i, i, m + 1, 0)"),
        (sp.Sum(i, (i, 1, m)), ["m >= -1"], "sum(i, i, 1, m) - sum(i, i, m + 1, 0)"),
        (sp.Product(i, (i, 1, m - 1)), [], "prod(i, i, 1, m - 1)/prod(i, i, m, 0)"),
        (sp.Sum(i, (i, 1, m)), ["m >= k >= 0"], "sum(i, i, 1, m)"),
        (sp.Sum(i, (i, 1, y)), ["y := m + 1", "m >= -1"], "sum(i, i, 1, y)"),
        (sp.Sum(i, (i, 2, n)), [], "sum(i, i, 2, n)"),
        (sp.Sum(i, (i, 1, 2**m + m**2)), [], "sum(i, i, 1, 2^m + m^2)"),
        (sp.Sum(j, (j, k, n), (k, 1, n)), [], "sum(sum(j, j, k, n), k, 1, n)"),
        (sp.Sum(2**k, (k, m, sp.oo)), [], "sum(2^k, k, m, oo)"),
        (sp.Limit(sp.Sum(k, (k, j, m)), m, sp.oo), [], "limit(sum(k, k, j, m), m, oo)"),
        (
            sp.Sum(j, (j, 1, m), (m, -3, 3)),
            ["m >= 0"],
            "sum(sum(j, j, 1, m) - sum(j, j, m + 1, 0), m, -3, 3)",
        ),
        (
            sp.Limit(sp.Sum(k, (k, y, m)), m, sp.oo),
            ["y := 2*m"],
            "limit(sum(k, k, y, m) - sum(k, k, m + 1, y - 1), m, oo)",
        ),
    ],
)
def test_bounds_that_may_be_reversed_keep_sympys_meaning(side, given, text):
    assert statement_text(sp.Eq(side, x, evaluate=False), given) == f"{text} == x"


def test_an_infinite_range_that_runs_downwards_is_refused():
    with pytest.raises(InputError, match="upwards"):
        statement_text(sp.Eq(sp.Sum(2**k, (k, 0, -sp.oo)), x))


def test_verdicts_on_reversed_bounds():
    gauss = sp.Eq(sp.Sum(i, (i, 1, m)), m * (m + 1) / 2)
    assert verify.check(gauss).verdict == "proved"
    assert verify.check(sp.Ge(sp.Sum(i**2, (i, 1, m)), 0, evaluate=False)).verdict == "refuted"
    assert verify.check(gauss, m >= 0).statement == "sum(i, i, 1, m) == m*(m + 1)/2"
    assert verify.Topic("t", given="m >= 0").claim("c", gauss).statement == "sum(i, i, 1, m) == m*(m + 1)/2"


@pytest.mark.parametrize(
    ("text", "given", "high"),
    [
        ("sum(i, i, 1, m)", [], sp.Max(0, m)),
        ("prod(i, i, k, m)", ["k >= 0", "m >= 0"], sp.Max(k - 1, m)),
        ("sum(i, i, 1, m)", ["m >= 0"], m),
        ("sum(i, i, k, m)", ["k <= m + 1"], m),
        ("sum(A[i, i], i, 1, m)", ["A matrix(m, m)"], m),
    ],
)
def test_an_upper_bound_is_guarded_only_where_it_may_be_reversed(text, given, high):
    assert to_sympy(read_problem(f"{text} == 0", given)).lhs.limits[0][2] == high


def written_out(expression, *, karr):
    """The value of nested sums and products with constant outer bounds, term by term."""
    if not isinstance(expression, sp.Sum | sp.Product):
        parts = [written_out(part, karr=karr) for part in expression.args]
        return expression.func(*parts) if parts else expression
    *inner, (index, low, high) = expression.limits
    body = expression.func(expression.function, *inner) if inner else expression.function
    backwards = karr and high < low
    indices = range(high + 1, low) if backwards else range(low, high + 1)
    values = [written_out(body.subs(index, value), karr=karr) for value in indices]
    sign = -1 if backwards else 1
    return sign * sp.Add(*values) if isinstance(expression, sp.Sum) else sp.Mul(*values) ** sign


@pytest.mark.parametrize("seed", range(25))
def test_both_directions_keep_the_value_of_nested_ranges(seed):
    rng = random.Random(seed)
    binder, least = rng.choice([sp.Sum, sp.Product]), rng.randint(-2, 1)

    def ends(*names):
        return [rng.choice([0, *names]) + rng.randint(-2, 2) for _ in "ab"]

    nested = binder(j**2 + k**2 + 2, (j, *ends(k, m)), (k, *ends(m, -m)))
    given = [f"m >= {least}"]
    arrived = to_sympy(read_problem(statement_text(sp.Eq(nested, x, evaluate=False), given), given)).lhs
    for value in range(least, least + 3):
        there = arrived.subs(m, value)
        expected = written_out(nested.subs(m, value), karr=True)
        assert written_out(there, karr=True) == written_out(there, karr=False) == expected


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sum(i, i, 5, 2)", 0),
        ("prod(i, i, 5, 2)", 1),
        ("sum(sum(j, j, 3, i), i, 0, 3)", 3),
        ("sum(sum(i, i, 1, i), i, 1, 3)", 10),
        ("matrix(2, 2, i, j, i + sum(i, i, 1, 3))[2, 1]", 8),
        ("sum(matrix(2, 2, i, j, sum(i*k, k, 1, 2))[k, 1], k, 1, 2)", 9),
        ("matrix(2, 2, i, j, matrix(2, 2, j, i, 10*j + i)[i, j])[2, 1]", 21),
        ("matrix(3, 3, i, j, sum(i*k, k, 1, 2))[k, 1]", 3 * k),
    ],
)
def test_to_sympy_keeps_empty_ranges_empty_and_captures_no_index(text, value):
    assert to_sympy(read_problem(f"{text} == 0")).lhs.doit() == value


def test_a_limits_index_that_is_also_free_keeps_its_sign():
    assert assumed(sp.Limit(1 / n, n, sp.oo) + n > x) == N_GIVENS


def test_the_callers_parameters_change_nothing_and_are_kept():
    relation, problem = A[0, 1] - 2 * x < -y / 3, read_problem("sum(2*(i + 1) - 1, i, 5, 2) + x + x == 1 + 1")
    expected = statement_text(relation), to_sympy(problem)
    with sp.evaluate(False):
        found = statement_text(relation), to_sympy(problem)
        assert (x + x).args == (x, x)
    assert found == expected


def test_a_long_sum_is_converted_and_a_longer_one_refused():
    assert statement_text(sp.Add(*sp.symbols("a:450"), sp.Sum(k, (k, 1, 3))) > x).count("+") == 450
    with pytest.raises(InputError, match="operations deep"):
        statement_text(sp.Add(*sp.symbols("a:4000")))
