"""Kronecker and Hadamard products, unit vectors, induced norms and maxima."""

import pytest

from verify.judging.fixes import likely_fix
from verify.language.parser import parse_term
from verify.language.problem import read_problem
from verify.language.shapes import tidy_size
from verify.numeric.attack import attack

SQUARE = ["A matrix(n, n)", "B matrix(p, p)"]
ALIKE = ["A, B, X matrix(n, n)"]
VECTORS = ["x, y matrix(n, 1)"]
ROW = ["A matrix(m, n)", "x matrix(n, 1)", "i integer", "1 <= i <= m"]

TRUE = [
    ("kron(2*A + A^T, B)^T == 2*kron(A^T, B^T) + kron(A, B^T)", SQUARE),
    ("kron(A, B)^-1 == kron(A^-1, B^-1)", [*SQUARE, "A invertible", "B invertible"]),
    ("kron(A, B) positive definite", [*SQUARE, "A positive definite", "B positive definite"]),
    ("trace(kron(A, B)^2 + M) == trace(A^2)*trace(B^2) + trace(M)", [*SQUARE, "M matrix(p*n, n*p)"]),
    ("vec(A*X + X*B) == (kron(I(n), A) + kron(B^T, I(n)))*vec(X)", ALIKE),
    ("vec(X) == kron(I(n), A)^-1*vec(B)", [*ALIKE, "A*X == B", "A invertible"]),
    ("kron(x, y)^T*kron(y, x) == (x^T*y)^2", VECTORS),
    ("hadamard(A, B + X)^T == hadamard(B^T, A^T) + hadamard(A, X)^T", ALIKE),
    ("norm(A[i, :])^2 == (A*A^T)[i, i]", ROW),
    ("E[A[i, :]^T*A[i, :]] == A^T*A/m", ["A matrix(m, n)", "i uniform(1, m)"]),
    ("abs(x^T*y) <= norm(x, 1)*norm(y, oo)", VECTORS),
    ("norm(x - 2*y, oo) <= norm(x, oo) + 2*norm(y, oo)", VECTORS),
    ("I - A invertible", ["A matrix(n, n)", "norm(A, 1) < 1"]),
    ("abs(A[i, 1]) <= norm(A, 1)", ROW),
    ("maximum(-x[i], i, 1, n) == -minimum(x[i], i, 1, n)", VECTORS),
    ("minimum(a(k), k, 0, K) <= C/(K + 1)", ["a sequence", "K integer", "K >= 0", "sum(a(k), k, 0, K) <= C"]),
    (
        "f(x - grad(f, x)[i]/L*unit(n, i)) <= f(x) - grad(f, x)[i]^2/(2*L)",
        ["f function(n)", "f smooth(L)", "L > 0", "x matrix(n, 1)", "1 <= i <= n"],
    ),
]
FALSE_OR_UNDEFINED = [
    ("kron(A, B)^T == kron(B^T, A^T)", SQUARE),
    ("kron(A, B) invertible", [*SQUARE, "A invertible"]),
    ("hadamard(A, B) positive definite", [*ALIKE, "A positive semidefinite", "B positive definite"]),
    ("unit(n, i)^T*x == x[i]", [*VECTORS, "i integer", "i >= 1"]),
    ("maximum(k, k, 1, m) <= m", ["m integer"]),
    ("maximum(x[i], i, 1, n) > minimum(x[i], i, 1, n)", VECTORS),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_a_true_claim_has_no_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given) == []


@pytest.mark.parametrize(("statement", "given"), FALSE_OR_UNDEFINED)
def test_any_other_claim_has_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)


@pytest.mark.parametrize(
    ("statement", "given", "mended"),
    [
        ("vec(A*X*B) == kron(A, B^T)*vec(X)", ALIKE, "kron(B^T, A)"),
        ("norm(x, 1) <= norm(x)", VECTORS, "norm(x, 1) >= norm(x)"),
    ],
)
def test_a_slip_is_refuted_and_mended(statement, given, mended):
    problem = read_problem(statement, given)
    assert attack(problem, thorough=False).counterexample
    assert mended in likely_fix(problem).statement


@pytest.mark.parametrize(
    ("first", "second"),
    [("n*p", "p*n"), ("(n*p)*q", "n*(q*p)"), ("n*n", "n^2"), ("2*n*(p + 1)", "n*2 + p*n*2")],
)
def test_a_size_has_one_spelling(first, second):
    size = tidy_size(parse_term(first))
    assert size == tidy_size(parse_term(second)) == tidy_size(size) != tidy_size(parse_term("n*q"))
