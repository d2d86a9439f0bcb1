import pytest
import sympy as sp

from verify.errors import InputError
from verify.language.problem import read_problem
from verify.language.sympy_bridge import assumed, given_texts, statement_text, to_sympy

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
        (sp.Eq(sp.gamma(x), 1), "nothing for gamma"),
        (sp.Eq(x, sp.I), "nothing for ImaginaryUnit"),
        (sp.Symbol("pi") > x, "cannot be called 'pi'"),
        (sp.Symbol("a + b") > x, "cannot be called"),
        (sp.Symbol("q", prime=True) > x, "prime"),
        (sp.Eq(sp.Symbol("z", complex=True), x), "complex"),
        (sp.Eq(sp.Symbol("B", commutative=False), x), "commutative"),
        (sp.Symbol("x", positive=True) > x, "two different"),
        (sp.Eq(sp.Limit(sp.Abs(x) / x, x, 0), 1), "two-sided"),
        ((x > 0) & (y > 1), "one chain"),
        ((x > 0) | (y > 1), "found Or"),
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
    ],
)
def test_to_sympy_keeps_the_value(text, given, value):
    assert to_sympy(read_problem(text, given)).lhs.doit() == value


def test_a_statement_comes_back_from_sympy():
    problem = read_problem("sum(i, i, 1, n) <= n^2*abs(x)")
    assert statement_text(to_sympy(problem)) == "sum(i, i, 1, n) <= n^2*abs(x)"
    with pytest.raises(InputError, match="no expression"):
        to_sympy(read_problem("rho(A) >= 0", ["A matrix(n, n)"]))


def test_an_index_does_not_capture_another_symbol_of_its_name():
    index, other = sp.Dummy("k"), sp.Symbol("k")
    with pytest.raises(InputError, match="two different"):
        assumed(sp.Eq(sp.Sum(index * other, (index, 1, 2)), 5, evaluate=False))
