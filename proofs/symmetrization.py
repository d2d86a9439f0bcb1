"""Section 4: both update matrices have the eigenvalues of a symmetric matrix."""

from settings import (
    ANY_PROBLEM,
    APPENDIX_C,
    BLOCKS,
    GRID,
    SQUARE_ROOT,
    UNIT_BLOCKS,
    WORST_CASE,
    WORST_CASE_GBS,
)

from verify import Finding, Topic, rule

sgs = Topic("Symmetrizing sGS-CD", given=ANY_PROBLEM, order=4.1)
sgs_symmetrization = sgs.claim(
    "sgs-symmetrization",
    "eig(M_sGS) == eig((I - A*Gamma^-T*A^T)*(I - A*Gamma^-1*A^T))",
    where="Prop. 4.1",
    note="The two sides are I − SAᵀA and I − ASAᵀ, so A may be singular.",
    using=[
        "S := Gamma^-T + Gamma^-1 - Gamma^-T*Q*Gamma^-1",
        rule("commuted-product", a="1", X="-S*A^T", Y="A"),
    ],
)
sgs_intertwining = sgs.claim("sgs-residual", "A*M_sGS == Z^T*Z*A", where="Eq. (21), (22), (55)")
sgs.finding(
    Finding(
        "gap in a proof",
        "The similarity of Eq. (22) needs A⁻¹, which problem (1) does not promise. The proposition holds for "
        "singular A too, since XY and YX have the same eigenvalues.",
        repair="sgs-symmetrization",
    ),
    where="Eq. (22)",
    title="The proof of Prop. 4.1 inverts A",
    claims=sgs_intertwining,
    order=4.3,
)
sgs_rate_is_norm = sgs.claim(
    "sgs-rate-is-norm",
    "rho(M_sGS) == norm(Z)^2",
    where="Eq. (19)",
    using=[
        sgs_symmetrization,
        rule("same-radius", A="M_sGS", B="Z^T*Z"),
        rule("symmetric-norm", A="Z^T*Z"),
        rule("gram", A="Z"),
    ],
)
sgs.remark("'‖M₁‖‖M₂‖ ≤ ‖M₁‖‖M₂‖' means ‖M₁M₂‖ on the left.", where="Section 4")
sgs.remark(
    "J = I − AΓ⁻ᵀAᵀ is the transpose of C-CD's residual matrix, not its update matrix.", where="Section 4"
)

# S is the Schur complement of the first entry of Q. Q and Gamma share their first column.
UNIT_SCHUR = "S := G + G^T - I - g*g^T"
SCHUR = "S := G + G^T - diagonal(G) - g*g^T/d"

unit = Topic("Symmetrizing GBS-CD, with a unit diagonal", given=UNIT_BLOCKS, order=4.2)
unit.claim("commuted-correction", "eig(B*Gamma^-1*Q) == eig(Gamma^-1*Q*B)", where="Eq. (23)")
unit.claim(
    "equal-eigenvalues",
    "eig(B^-1*Q^-1*Gamma) == eig(Gamma^T*Q^-1*Gamma)",
    given="Q invertible",
    where="Lemma 4.1",
    note="The paper's own argument: both matrices are block triangular, with equal diagonal blocks.",
    using=[
        "rest := [[zeros(1, m)], [I(m)]]",
        "p := [[1, zeros(1, m)]]*Q^-1*Gamma*rest",
        "C := rest^T*Q^-1*Gamma*rest",
        "Q^-1*Gamma == [[1, p], [0, C]]",
        "B^-1*Q^-1*Gamma == [[1, p], [0, G^T*C]]",
        "Gamma^T*Q^-1*Gamma == [[1, p + g^T*C], [0, G^T*C]]",
        rule("block-triangular", A="1", X="p", C="G^T*C", B="1", Y="p + g^T*C", D="G^T*C"),
    ],
)
unit.claim(
    "first-column",
    "Q^-1*Gamma*[[1], [zeros(m, 1)]] == [[1], [zeros(m, 1)]]",
    given="Q invertible",
    where="Eq. (61)",
)
unit.claim(
    "lower-rows-agree",
    "[[zeros(m, 1), I(m)]]*B^-1*Q^-1*Gamma == [[zeros(m, 1), I(m)]]*Gamma^T*Q^-1*Gamma",
    given="Q invertible",
    where="Eq. (62), (63)",
)
gbs_symmetrization = unit.claim(
    "gbs-symmetrization",
    "eig(M_GBS) == eig(I - Gamma^-1*Q*Gamma^-T)",
    where="Prop. 4.2, unit diagonal",
    using=[
        UNIT_SCHUR,
        "C := I - G^-T*G^-1*S",
        "F := I - G^-1*S*G^-T",
        "M_GBS == [[0, -g^T], [0, C]]",
        "I - Gamma^-1*Q*Gamma^-T == [[0, 0], [0, F]]",
        rule("commuted-product", a="1", X="-G^-T", Y="G^-1*S"),
        rule("block-triangular", A="0", X="-g^T", C="C", B="0", Y="zeros(1, m)", D="F"),
    ],
)
gbs_rate_is_norm = unit.claim(
    "gbs-rate-is-norm",
    "rho(M_GBS) == norm(I - Gamma^-1*Q*Gamma^-T)",
    where="Eq. (20)",
    using=[
        gbs_symmetrization,
        rule("same-radius", A="M_GBS", B="I - Gamma^-1*Q*Gamma^-T"),
        rule("symmetric-norm", A="I - Gamma^-1*Q*Gamma^-T"),
    ],
)
unit.remark(
    "Γᵀ₂:ₙ leaves out the first row and the first column, not 'the first row and the last row'.",
    where="App. C.2",
    order=APPENDIX_C + 0.2,
)

general = Topic("Symmetrizing GBS-CD, with any diagonal", given=BLOCKS, order=4.25)
general.claim(
    "gbs-symmetrization-printed",
    "eig(M_GBS) == eig(I - Gamma^-1*Q*Gamma^-T)",
    given="Q positive definite",
    where="Prop. 4.2",
    title="Prop. 4.2 needs a unit diagonal",
    finding=Finding(
        "missing hypothesis",
        "It rests on Lemma 4.1, which assumes that Q has ones on its diagonal. The worst case has; in general "
        "the diagonal D enters, as in gbs-symmetrization-general.",
        repair="gbs-symmetrization",
        affects=("gbs-lower-bound", "gbs-upper-bound"),
    ),
)
general.claim(
    "gbs-symmetrization-general",
    "eig(M_GBS) == eig(I - D*Gamma^-1*Q*Gamma^-T)",
    where="Prop. 4.2, any diagonal",
    using=[
        SCHUR,
        "C := I - G^-T*diagonal(G)*G^-1*S",
        "F := I - diagonal(G)*G^-1*S*G^-T",
        "M_GBS == [[0, -g^T/d], [0, C]]",
        "I - D*Gamma^-1*Q*Gamma^-T == [[0, 0], [0, F]]",
        rule("commuted-product", a="1", X="-G^-T", Y="diagonal(G)*G^-1*S"),
        rule("block-triangular", A="0", X="-g^T/d", C="C", B="0", Y="zeros(1, m)", D="F"),
    ],
)
same_spectrum = general.claim(
    "same-spectrum",
    "eig(M_GBS) == eig(M_sGS)",
    where="not in the paper; explains Tables 3 to 5",
    note="The two matrices differ only in their first row, so one bound serves both theorems.",
    using=[
        SCHUR,
        "C := I - G^-T*diagonal(G)*G^-1*S",
        "M_GBS == [[0, -g^T/d], [0, C]]",
        "M_sGS == [[0, -g^T*C/d], [0, C]]",
        rule("block-triangular", A="0", X="-g^T/d", C="C", B="0", Y="-g^T*C/d", D="C"),
    ],
)

worst_case = Topic(
    "Both symmetrizations, on the worst case",
    given=WORST_CASE,
    note="Instances of the two propositions, so that their numerical check runs over n and c.",
    order=4.4,
)
worst_case.claim(
    "sgs-symmetrization-worst-case",
    "eig(M_sGS) == eig((I - A*Gamma^-T*A^T)*(I - A*Gamma^-1*A^T))",
    given=SQUARE_ROOT,
    where="Prop. 4.1, on the worst case",
    grid=GRID,
    using=["A^T*A == Q", sgs_symmetrization],
)
worst_case.claim(
    "gbs-symmetrization-worst-case",
    "eig(M_GBS) == eig(I - Gamma^-1*Q*Gamma^-T)",
    given=WORST_CASE_GBS,
    where="Prop. 4.2, on the worst case",
    grid=GRID,
    using=[
        "G_unit := tril(G) - diagonal(G) + I",
        "Gamma_blocks := [[1, zeros(1, n - 1)], [c*ones(n - 1, 1), G_unit]]",
        gbs_symmetrization.at(g="c*ones(n - 1, 1)", H="G"),
        "G^-T*diagonal(G) == G_unit^-T",
        "Gamma == Gamma_blocks",
        "Q == Gamma_blocks + Gamma_blocks^T - I",
    ],
)

if __name__ == "__main__":
    sgs.main()
