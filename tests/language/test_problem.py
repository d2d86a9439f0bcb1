import pickle

import pytest

from verify.errors import InputError
from verify.language.parser import parse_term
from verify.language.printer import show
from verify.language.problem import read_problem
from verify.language.substitution import substitute
from verify.language.tree import Name

MATRICES = ["A matrix(n, n)", "B matrix(n, m)", "u matrix(n, 1)"]


@pytest.mark.parametrize(
    ("statement", "given", "checked"),
    [
        ("B*I == I*B", MATRICES, "B*I(m) == I(n)*B"),
        ("(2*I)^-1*A == A/2", MATRICES, "(2*I(n))^-1*A == A/2"),
        ("A - A == 0", MATRICES, "A - A == zeros(n, n)"),
        ("[[I, B], [0, I]] invertible", MATRICES, "[[I(n), B], [zeros(m, n), I(m)]] invertible"),
        ("u[1] == min(x, y, z)", MATRICES, "u[1, 1] == min(min(x, y), z)"),
        ("Q == A", [*MATRICES, "Q := P + I", "P := A^T"], "A^T + I(n) == A"),
        ("(1 - x)^T <= 1", ["T integer"], "(1 - x)^(T) <= 1"),
        ("(1 + u^T*u)^T > norm(x - 1)", [*MATRICES, "x real"], "1 + u^T*u > norm([[x - 1]])"),
        ("det(W) == 0", ["W matrix(n, n)", "n := 1", "W := [[2]]"], "det([[2]]) == 0"),
        ("limit(a, n, oo) == 0", ["a := 1/n"], "limit(1/n, n, oo) == 0"),
    ],
)
def test_the_checked_tree(statement, given, checked):
    assert show(read_problem(statement, given).links[0]) == checked


@pytest.mark.parametrize(
    ("statement", "given", "defaults"),
    [
        ("e + E + N + gamma > 0", [], ["E real", "N real", "e real", "gamma real"]),
        ("sum(x, k, m, n) > 0", [], ["m integer", "n integer", "x real"]),
        ("trace(ones(n, n)) > 0", [], ["n integer", "n >= 1"]),
        ("sum(1, k, 1, floor(x)) >= 0", [], ["x real"]),
        ("limit(1/n, n, oo) == 0", [], []),
        ("x*n > 0", ["n integer", "x real"], []),
        ("det(2*I(n)) >= 2", ["n integer", "n >= 0"], ["n >= 1"]),
        ("det(2*I(n + 0)) >= 2", ["n integer"], ["n >= 1"]),
        ("n > 0", ["n integer", "A matrix(n, n)"], ["n >= 1"]),
        ("n > 0", ["n real", "A matrix(n, n)"], ["n integer", "n >= 1"]),
        ("n > 0", ["n integer", "W matrix(n, n)", "W := ones(n, n)"], ["n >= 1"]),
        ("n > 1", ["A matrix(n - 1, n + 1)"], ["n integer", "n >= 1", "n - 1 >= 1"]),
        ("m > 0", ["m integer", "A matrix(2*m, 1)"], ["2*m >= 1"]),
        ("m > 0", ["m integer", "m >= 2", "A matrix(m/2, 1)"], ["m/2 integer"]),
        ("n > 1", ["n integer", "det(I(n - 1)) > 0"], ["n - 1 >= 1"]),
        ("t > 0", ["n integer", "t := trace(I(n))"], ["n >= 1"]),
        ("sum(1, k, 1, n) == n == trace(I(n))", ["n integer"], ["n >= 1"]),
        ("det(I(n)) == 1", ["n integer", "n > 0"], []),
        ("det(I(n)) == 1", ["n, k integer", "1 <= k <= n"], []),
        ("det(I(n)) == 1", ["n, k integer", "0 <= k <= n"], ["n >= 1"]),
        ("A == A", ["n, m integer", "1 <= m < n", "A matrix(n - m, n*m)"], []),
        ("limit(sum(1, k, 1, n)/n, n, oo) == 1", [], ["n integer"]),
        ("limit(sum(1, k, 1, x)/x, x, oo) == 1", ["x > 0"], ["x real", "x integer in the limit"]),
        ("limit(sum(1, k, 1, n)/n, n, oo) == 1", ["n integer"], []),
    ],
)
def test_defaults_are_listed(statement, given, defaults):
    assert list(read_problem(statement, given).defaults) == defaults


@pytest.mark.parametrize(
    ("statement", "given", "op"),
    [
        ("limit(1/n, n, oo) == 0", [], "limit"),
        ("limit(1/n, n, oo) == 0", ["n integer"], "sequence_limit"),
        ("limit(sum(1, k, 1, n)/n, n, oo) == 1", [], "sequence_limit"),
        ("limit(sum(1, k, 1, min(3, x)), x, oo) == 3", ["x real"], "limit"),
        ("limit(trace(I(x))/x, x, oo) == 1", ["x in R"], "limit"),
        ("limit(1/n, n, oo) == 0", ["n real", "n integer"], "sequence_limit"),
    ],
)
def test_a_limit_runs_over_the_integers_when_its_index_is_one(statement, given, op):
    assert read_problem(statement, given).links[0].left.op == op


@pytest.mark.parametrize(
    ("statement", "given", "cause"),
    [
        ("A + B == A", MATRICES, "cannot add n×n and n×m"),
        ("B*A == A", MATRICES, "cannot multiply n×m by n×n"),
        ("A + 1 == A", MATRICES, "cannot add n×n and a number"),
        ("A == u", MATRICES, "the left side is n×n and the right side is n×1"),
        ("A <= A", MATRICES, "positive semidefinite"),
        ("det(B) == 0", MATRICES, "det needs a square matrix"),
        ("B^-1 == B", MATRICES, "only a square matrix"),
        ("A^(1/3) == A", MATRICES, "integer powers only"),
        ("1/A == A", MATRICES, "where a number is needed"),
        ("eig(A) == 1", MATRICES, "a multiset of eigenvalues"),
        ("[[A, u], [u, A]] == A", MATRICES, "would fit"),
        ("I == 1", [], "the left side is a square matrix and"),
        ("2*I == I + I", [], "size of I cannot be inferred"),
        ("trace(C) == 0", [], "declare it"),
        ("trace(P*Q*R) == trace(Q*P*R)", [], "declare it"),
        ("P*Q symmetric", [], "declare it"),
        ("rho(1 - rho) <= 1/4", ["rho real"], "for a product write *"),
        ("x^T*x >= 0", [], "ambiguous"),
        ("rho(A)^T <= 1", MATRICES, "ambiguous"),
        ("I + trace(A) == 1", MATRICES, "cannot add"),
        ("⟨x, y⟩ <= T", [], "transpose is unclear"),
        ("(u'u)' <= T", MATRICES, "transpose is unclear"),
        (r"$\langle x, y \rangle \le T$", [], "transpose is unclear"),
        ("oo - 1 == oo", [], "oo can only be"),
        ("a == 1", ["a := b", "b := a + 1"], "in terms of itself"),
        ("a == 1", ["a := 1", "a := 2"], "introduced twice"),
        ("x == 1", ["pi := 3"], "belongs to the language"),
        ("sum(trace(A), n, 1, 3) == 0", MATRICES, "n is a size of A"),
        ("sum(ones(k, k), k, 1, n) == A", MATRICES, "differ in size"),
    ],
)
def test_what_does_not_fit_is_bad_input(statement, given, cause):
    with pytest.raises(InputError) as caught:
        read_problem(statement, given)
    assert cause in caught.value.cause


@pytest.mark.parametrize(
    ("given", "assumptions"),
    [
        (["log(x) in R"], ["log(x) real"]),
        (["a := 1/x", "a real"], ["1/x real"]),
        (["sqrt(x) in (-oo, oo)"], ["sqrt(x) real"]),
        (["x real"], []),
    ],
)
def test_calling_a_term_real_says_that_it_is_defined(given, assumptions):
    assert list(map(show, read_problem("x != 0", given).assumptions)) == assumptions


def test_an_index_that_the_reader_adds_captures_nothing():
    (link,) = read_problem("$x_i = a$", ["x matrix(n, 1)", "a := j"]).links
    assert link.right.names == {"j", "n"}


def test_an_error_in_a_definition_points_into_the_definition():
    with pytest.raises(InputError) as caught:
        read_problem("Q == A", [*MATRICES, "Q := A + u"])
    assert (caught.value.text, caught.value.position) == ("Q := A + u", 7)


def test_givens_come_in_any_order():
    given = ["Q := A^T*A", "Q invertible", "A matrix(n, m)", "m <= n"]
    forward, backward = read_problem("Q symmetric", given), read_problem("Q symmetric", given[::-1])
    assert (forward.links, set(forward.assumptions)) == (backward.links, set(backward.assumptions))


def test_substitution_does_not_capture():
    assert show(substitute(parse_term("sum(a*k, k, 1, k)"), {"a": Name("k")})) == "sum(k*k1, k1, 1, k)"


def test_a_problem_survives_pickling():
    problem = read_problem("u^T*A*u >= 0", MATRICES)
    assert pickle.loads(pickle.dumps(problem)) == problem
