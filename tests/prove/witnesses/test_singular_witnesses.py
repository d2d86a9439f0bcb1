"""Roots of matrices, pseudoinverses, ranks and singular values: true claims are proved, false ones refuted."""

import pytest

from verify.judging.finding_proofs import refutation_certificate
from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.scripts.claims import Claim

SQUARE, OBLONG = "A, B matrix(n, n); x matrix(n, 1)", "A matrix(m, n); x matrix(n, 1); b matrix(m, 1)"
SEMIDEFINITE = f"{SQUARE}; A positive semidefinite; B positive semidefinite"
DEFINITE = f"{SQUARE}; A positive definite; B positive definite"

TRUE = [
    ("eig(A^(-1/2)*B*A^(-1/2)) == eig(A^-1*B)", DEFINITE),
    ("lambda_max(A^(-1/2)*B*A^(-1/2)) <= c", f"{DEFINITE}; c*A - B positive semidefinite"),
    ("norm(sqrt(A)*x)^2 == x^T*A*x", SEMIDEFINITE),
    ("sqrt(A*B) == sqrt(A)*sqrt(B)", f"{SEMIDEFINITE}; A*B == B*A"),
    ("sqrt(A + B) - sqrt(A) positive semidefinite", SEMIDEFINITE),
    ("det(sqrt(A)) == sqrt(det(A))", SEMIDEFINITE),
    ("A*sqrt(A^T*A) == sqrt(A*A^T)*A", OBLONG),
    ("pinv(sqrt(A)) == sqrt(pinv(A))", SEMIDEFINITE),
    ("pinv(A) == pinv(A^T*A)*A^T", OBLONG),
    ("pinv(A) == (A^T*A)^-1*A^T", f"{OBLONG}; rank(A) == n"),
    ("A*pinv(A) == pinv(A)*A", f"{SQUARE}; A symmetric"),
    ("pinv(x) == x^T/(x^T*x)", f"{OBLONG}; x != 0"),
    ("norm(A*pinv(A)*b - b) <= norm(A*x - b)", OBLONG),
    ("rank(A*B) >= rank(A) + rank(B) - n", SQUARE),
    ("rank(A) + rank(I - A) == n", f"{SQUARE}; A*A == A"),
    ("rank([[A, B]]) >= rank(A)", SQUARE),
    ("rank(A) < n", f"{SQUARE}; det(A) == 0"),
    ("det(A) == 0", f"{SQUARE}; rank(A) < n"),
    ("x == 0", f"{OBLONG}; A*x == 0; rank(A) == n"),
    ("A == 0", f"{OBLONG}; rank(A) == 0"),
    ("sigma_min(A)*norm(x) <= norm(A*x)", f"{OBLONG}; m >= n"),
    ("A + B invertible", f"{SQUARE}; norm(B) < sigma_min(A)"),
    ("cond(A) == sigma_max(A)/sigma_min(A)", f"{SQUARE}; A invertible"),
    ("A^-1*B has real eigenvalues", DEFINITE),
    ("norm(x)/norm(b) <= cond(A)/norm(A)", f"{SQUARE}; b matrix(n, 1); A invertible; A*x == b; b != 0"),
    ("pinv([[1, 2], [2, 4]]) == [[1, 2], [2, 4]]/25", "n >= 1"),
]
FALSE = [
    ("sqrt(A*A) == A", f"{SQUARE}; A symmetric"),
    ("sqrt(A)*sqrt(B) == sqrt(B)*sqrt(A)", DEFINITE),
    ("pinv(A)*A == I", OBLONG),
    ("pinv(A*B) == pinv(B)*pinv(A)", SQUARE),
    ("rank(A*A) == rank(A)", SQUARE),
    ("rank(A^2) >= 2", "A matrix(6, 6); rank(A) == 3"),
    ("sigma_min(A)*norm(x) <= norm(A*x)", OBLONG),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_a_true_claim_has_no_hole(witnesses, statement, given):
    assert not witnesses.holes(statement, given.split("; "))


@pytest.mark.parametrize(("statement", "given"), [FALSE[0], FALSE[2], FALSE[-1]])
def test_a_false_claim_keeps_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given.split("; "))


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_a_false_claim_is_refuted_with_a_certificate(statement, given):
    claim = Claim("claim", statement, tuple(given.split("; ")))
    found = attack(read_problem(statement, claim.given), thorough=False).counterexample
    assert refutation_certificate(claim, found)["steps"][-1]["kind"] == "counterexample"


def test_a_root_needs_a_semidefinite_matrix(witnesses):
    statement, given = "sqrt(A)*sqrt(A) == A", ["A matrix(n, n)", "A symmetric"]
    assert witnesses.holes(statement, given)
    assert "semidefinite" in attack(read_problem(statement, given), thorough=False).undefined_because
