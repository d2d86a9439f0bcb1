"""The theorems taken on trust: textbook facts, stated in the language and attacked in the tests."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from verify.language.problem import Problem, read_problem


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    statement: str
    given: tuple[str, ...]

    @cached_property
    def problem(self) -> Problem:
        return read_problem(self.statement, self.given)


def _rule(name: str, title: str, statement: str, given: str) -> Rule:
    return Rule(name, title, statement, tuple(given.split("; ")))


_SQUARE = "A matrix(n, n)"
_SQUARES = "A matrix(n, n); B matrix(n, n)"
_RANK_ONE_SHIFT = "A matrix(n, n); u matrix(n, 1); v matrix(n, 1); A == a*I + u*v^T"

_SPECTRA = (
    _rule("transpose", "a matrix and its transpose have the same eigenvalues", "eig(A^T) == eig(A)", _SQUARE),
    _rule(
        "commuted-product",
        "XY and YX have the same eigenvalues",
        "eig(a*I + X*Y) == eig(a*I + Y*X)",
        "X matrix(n, n); Y matrix(n, n)",
    ),
    _rule(
        "similar",
        "similar matrices have the same eigenvalues",
        "eig(A) == eig(B)",
        f"{_SQUARES}; P matrix(n, n); A*P == P*B; P invertible",
    ),
    _rule(
        "inverse-spectrum",
        "the eigenvalues of the inverse are the reciprocals",
        "eig(A) == eig(B)",
        f"{_SQUARES}; A invertible; B invertible; eig(A^-1) == eig(B^-1)",
    ),
    _rule(
        "block-triangular",
        "a block triangular matrix has the eigenvalues of its diagonal blocks",
        "eig([[A, X], [0, C]]) == eig([[B, Y], [0, D]])",
        f"{_SQUARES}; C matrix(m, m); D matrix(m, m); X matrix(n, m); Y matrix(n, m); "
        "eig(A) == eig(B); eig(C) == eig(D)",
    ),
    _rule(
        "same-radius",
        "the spectral radius depends on the eigenvalues alone",
        "rho(A) == rho(B)",
        f"{_SQUARES}; eig(A) == eig(B)",
    ),
    _rule(
        "real-radius",
        "the spectral radius of a real spectrum is at one of its ends",
        "max(lambda_min(A), -lambda_max(A)) <= rho(A) == max(lambda_max(A), -lambda_min(A))",
        f"{_SQUARE}; A has real eigenvalues",
    ),
    _rule(
        "rank-one-largest",
        "a*I + u*v^T has the eigenvalue a + v^T*u once, and a otherwise",
        "lambda_max(A) == a + max(v^T*u, delta(n, 1)*(v^T*u))",
        _RANK_ONE_SHIFT,
    ),
    _rule(
        "rank-one-least",
        "a*I + u*v^T has the eigenvalue a + v^T*u once, and a otherwise",
        "lambda_min(A) == a + min(v^T*u, delta(n, 1)*(v^T*u))",
        _RANK_ONE_SHIFT,
    ),
    _rule(
        "rank-one-determinant",
        "a*I + u*v^T has the eigenvalue a + v^T*u once, and a otherwise",
        "det(A) == a^(n - 1)*(a + v^T*u)",
        _RANK_ONE_SHIFT,
    ),
    _rule(
        "perron",
        "a positive eigenvector of a non-negative matrix belongs to its spectral radius",
        "rho(A) == r",
        f"{_SQUARE}; v matrix(n, 1); A*v == r*v; A has nonnegative entries; v has positive entries",
    ),
    _rule(
        "collatz",
        "a non-negative matrix that stretches a positive vector by r has a spectral radius of at least r",
        "rho(A) >= r",
        f"{_SQUARE}; v matrix(n, 1); A has nonnegative entries; v has positive entries; "
        "A*v - r*v has nonnegative entries",
    ),
    _rule(
        "collatz-upper",
        "Collatz and Wielandt: a non-negative matrix that stretches a positive vector by at most r has a "
        "spectral radius of at most r",
        "rho(A) <= r",
        f"{_SQUARE}; v matrix(n, 1); A has nonnegative entries; v has positive entries; "
        "r*v - A*v has nonnegative entries",
    ),
    _rule(
        "rayleigh",
        "a Rayleigh quotient lies between the extreme eigenvalues",
        "lambda_min(A)*(x^T*x) <= x^T*A*x <= lambda_max(A)*(x^T*x)",
        f"{_SQUARE}; x matrix(n, 1); A symmetric",
    ),
    _rule(
        "semidefinite",
        "the eigenvalues of a semidefinite matrix lie between 0 and its norm",
        "0 <= lambda_min(A) <= lambda_max(A) == norm(A)",
        f"{_SQUARE}; A positive semidefinite",
    ),
    _rule(
        "definite-inverse",
        "the largest eigenvalue of the inverse is the reciprocal of the least",
        "norm(A^-1) == 1/lambda_min(A) > 0",
        f"{_SQUARE}; A positive definite",
    ),
)

_NORMS = (
    _rule(
        "symmetric-norm",
        "the norm of a symmetric matrix is its spectral radius",
        "norm(A) == rho(A)",
        f"{_SQUARE}; A symmetric",
    ),
    _rule("gram", "singular values", "norm(A^T*A) == norm(A)^2 == norm(A*A^T)", "A matrix(n, m)"),
    _rule(
        "rank-one-norm",
        "the norm of an outer product",
        "norm(A) == norm(u)*norm(v)",
        "A matrix(n, m); u matrix(n, 1); v matrix(m, 1); A == u*v^T",
    ),
    _rule(
        "isometry",
        "orthonormal columns keep the norm",
        "norm(U*A*V^T) == norm(A)",
        "A matrix(n, m); U matrix(p, n); V matrix(q, m); U^T*U == I; V^T*V == I",
    ),
    _rule(
        "triangle",
        "the triangle inequality",
        "abs(norm(A) - norm(B)) <= norm(A + B) <= norm(A) + norm(B)",
        "A matrix(n, m); B matrix(n, m)",
    ),
    _rule(
        "submultiplicative",
        "the norm of a product",
        "norm(A*B) <= norm(A)*norm(B)",
        "A matrix(n, m); B matrix(m, p)",
    ),
    _rule(
        "frobenius-dominates",
        "the Frobenius norm is at least the spectral one, and grows with the entries",
        "norm(A) <= frobenius(A) >= frobenius(tril(A))",
        "A matrix(n, m)",
    ),
    _rule(
        "trace-product",
        "the trace against a semidefinite matrix",
        "abs(trace(A*B)) <= norm(A)*trace(B)",
        f"{_SQUARES}; B positive semidefinite",
    ),
)

_SYMMETRIC = f"{_SQUARES}; A symmetric; B symmetric"
_OBLONG = "X matrix(n, m); Y matrix(m, n)"
_SEMIDEFINITE = f"{_SQUARE}; A positive semidefinite"

_EIGENVALUES = (
    _rule(
        "weyl",
        "Weyl's inequalities for the extreme eigenvalues of a sum",
        "lambda_min(A) + lambda_min(B) <= lambda_min(A + B) <= lambda_min(A) + lambda_max(B) "
        "<= lambda_max(A + B) <= lambda_max(A) + lambda_max(B)",
        _SYMMETRIC,
    ),
    _rule(
        "trace-bounds",
        "the trace against a semidefinite matrix lies between its multiples by the extreme eigenvalues",
        "lambda_min(A)*trace(B) <= trace(A*B) <= lambda_max(A)*trace(B)",
        f"{_SQUARES}; A symmetric; B positive semidefinite",
    ),
    _rule(
        "perron-largest",
        "with no negative entry off the diagonal, a positive eigenvector belongs to the largest eigenvalue",
        "lambda_max(A) == r",
        f"{_SQUARE}; v matrix(n, 1); A has real eigenvalues; A*v == r*v; "
        "A - diagonal(A) has nonnegative entries; v has positive entries",
    ),
    _rule(
        "eigenvalue",
        "no eigenvalue exceeds the spectral radius",
        "abs(t) <= rho(A)",
        f"{_SQUARE}; x matrix(n, 1); A*x == t*x; x != 0",
    ),
    _rule(
        "radius-bounds",
        "the spectral radius lies between the mean eigenvalue and the norm",
        "abs(trace(A))/n <= rho(A) <= norm(A)",
        _SQUARE,
    ),
    _rule(
        "commuted-radius", "XY and YX have the same eigenvalues, but for 0", "rho(X*Y) == rho(Y*X)", _OBLONG
    ),
    _rule(
        "power-radius",
        "the eigenvalues of a power are the powers",
        "rho(A^k) == rho(A)^k",
        f"{_SQUARE}; k integer; k >= 0",
    ),
    _rule("semidefinite-trace", "a sum of squared eigenvalues", "frobenius(A) <= trace(A)", _SEMIDEFINITE),
)

_DETERMINANTS = (
    _rule(
        "determinant-lemma",
        "the determinant lemma, and with A == I Sylvester's identity",
        "det(A + X*Y) == det(A)*det(I + Y*A^-1*X)",
        f"{_SQUARE}; {_OBLONG}; A invertible",
    ),
    _rule(
        "schur-determinant",
        "the determinant by a Schur complement",
        "det([[A, X], [Y, D]]) == det(A)*det(D - Y*A^-1*X) == det([[D, Y], [X, A]])",
        f"{_SQUARE}; {_OBLONG}; D matrix(m, m); A invertible",
    ),
    _rule(
        "determinant-radius",
        "the determinant is the product of the eigenvalues",
        "abs(det(A)) <= rho(A)^n <= norm(A)^n",
        _SQUARE,
    ),
    _rule(
        "determinant-order",
        "the determinant grows with the order of semidefinite matrices",
        "det(A) >= det(B)",
        f"{_SQUARES}; B positive semidefinite; A - B positive semidefinite",
    ),
    _rule(
        "semidefinite-determinant",
        "the inequality of the means, for eigenvalues",
        "0 <= lambda_min(A)^n <= det(A) <= (trace(A)/n)^n",
        _SEMIDEFINITE,
    ),
)

_PRODUCTS = (
    _rule(
        "cauchy-schwarz",
        "the Cauchy-Schwarz inequality",
        "abs(trace(X^T*Y)) <= frobenius(X)*frobenius(Y)",
        "X matrix(n, m); Y matrix(n, m)",
    ),
    _rule(
        "cauchy-schwarz-form",
        "the Cauchy-Schwarz inequality for a semidefinite form",
        "trace(X^T*A*Y)^2 <= trace(X^T*A*X)*trace(Y^T*A*Y)",
        f"{_SEMIDEFINITE}; X matrix(n, m); Y matrix(n, m)",
    ),
    _rule(
        "frobenius-product",
        "a matrix stretches by at most its norm",
        "frobenius(A*B) <= norm(A)*frobenius(B)",
        "A matrix(n, m); B matrix(m, p)",
    ),
    _rule(
        "entry-norm",
        "no entry exceeds the norm",
        "abs(A[i, j]) <= norm(A)",
        "A matrix(n, m); 1 <= i <= n; 1 <= j <= m",
    ),
    _rule("power-norm", "the norm of a power", "norm(A^k) <= norm(A)^k", f"{_SQUARE}; k integer; k >= 0"),
)

RULES = {rule.name: rule for rule in (*_SPECTRA, *_EIGENVALUES, *_DETERMINANTS, *_NORMS, *_PRODUCTS)}
