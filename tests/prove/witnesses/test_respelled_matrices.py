"""A hint or a lemma may spell a matrix in one way, and the goal in another."""

import pytest

from verify import rule
from verify.judging.finding_proofs import find_proof
from verify.judging.rechecking import NoDerivation
from verify.scripts.claims import Claim

FACTORED = ["R, D matrix(n, n)", "D positive definite"]
SCALING = [
    "Q matrix(n, n)",
    "Q positive definite",
    "D := diagonal(Q)",
    "R := matrix(n, n, i, j, delta(i, j)*sqrt(Q[i, i]))",
]
SCALING_HINTS = [
    "R symmetric",
    "R^T*R == R*R == D",
    "D invertible",
    "R invertible",
    rule("definite-inverse", A="D"),
    rule("gram", A="R^-1"),
]


@pytest.mark.parametrize(
    ("true", "false", "given", "hints"),
    [
        ("norm(R^-1)^2 == 1/lambda_min(D)", "norm(R^-1)^2 == 1/lambda_max(D)", SCALING, SCALING_HINTS),
        ("norm(R^-1)^2 == 1/lambda_min(D)", "norm(R^-1) == 1/lambda_min(D)", [*FACTORED, "R*R^T == D"], []),
        ("norm(R^-1)^2 <= 1/lambda_min(D)", "norm(R^-1)^2 < 1/lambda_min(D)", [*FACTORED, "R^T*R == D"], []),
        ("norm(R)^2 == lambda_max(D)", "norm(R) == lambda_max(D)", [*FACTORED, "R*R^T == D"], []),
    ],
)
def test_the_norm_of_a_root(witnesses, true, false, given, hints):
    assert not witnesses.holes(true, given, hints)
    assert witnesses.holes(false, given, hints)


def test_a_root_that_is_not_symmetric_has_no_such_norm(witnesses):
    assert witnesses.holes("norm(R^-1)^2 == 1/lambda_min(D)", [*FACTORED, "R invertible", "R*R == D"])


SPECTRA = "eig(I - B*Gamma^-1*Q) == eig(I - Gamma^-1*Q*Gamma^-T)"
IN_BLOCKS = Claim(
    "in-blocks",
    SPECTRA,
    (
        "g matrix(m, 1)",
        "H matrix(m, m)",
        "G := tril(H) - diagonal(H) + I",
        "Gamma := [[1, zeros(1, m)], [g, G]]",
        "Q := Gamma + Gamma^T - I",
        "B := [[1, zeros(1, m)], [zeros(m, 1), G^-T]]",
    ),
)


@pytest.mark.parametrize(("corner", "is_true"), [("G^-T*diagonal(G)", True), ("G^-1*diagonal(G)", False)])
def test_a_lemma_on_spectra_in_other_terms(corner, is_true):
    given = (
        "n integer",
        "n >= 2",
        "0 < c < 1",
        "Q := (1 - c)*I + c*ones(n, 1)*ones(n, 1)^T",
        "Gamma := tril(Q)",
        "G := tril((1 - c)*I(n - 1) + c*ones(n - 1, n - 1))",
        f"B := [[1, zeros(1, n - 1)], [zeros(n - 1, 1), {corner}]]",
    )
    hints = (
        "Gamma_blocks := [[1, zeros(1, n - 1)], [c*ones(n - 1, 1), G]]",
        IN_BLOCKS.at(g="c*ones(n - 1, 1)", H="G"),
        "Gamma == Gamma_blocks",
        "Q == Gamma_blocks + Gamma_blocks^T - I",
    )
    proof = find_proof(Claim("claim", SPECTRA, given, using=hints), 0.25)
    assert isinstance(proof, NoDerivation) != is_true
