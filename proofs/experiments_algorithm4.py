"""The sign of Algorithm 4's dual correction, on problem (42) with n = 3, Table 6's c = 0.3 and σ = β = 1."""

from verify import Finding, Topic

# The state is (x, λ). The prediction is x̃ = (I − WK)x + WQλ and λ̃ = λ − Qx̃; F is Eq. (41).
UPDATE_MATRICES = [
    "Q := [[1, c, c], [c, 1, c], [c, c, 1]]",
    "K := 2*Q + Q^T*Q",
    "W := tril(K)^-1",
    "R := [[0, 1, 0], [0, 0, 1]]",
    "G := R*tril(Q^T*Q)*R^T",
    "F := [[1, zeros(1, 2)], [zeros(2, 1), G^-T*diagonal(G)]]",
    "M_printed := [[I(3) - F*W*K, F*W*Q], [Q*(I(3) - W*K), I(3) + Q*W*Q]]",
    "M_corrected := [[I(3) - F*W*K, F*W*Q], [-Q*(I(3) - W*K), I(3) - Q*W*Q]]",
]

topic = Topic("The dual correction of GBS-ADMM", given=["c := 3/10", *UPDATE_MATRICES], order=7.2)

topic.claim(
    "gbs-admm-converges-printed",
    "rho(M_printed) < 1",
    where="Algorithm 4",
    title="GBS-ADMM diverges as printed",
    finding=Finding(
        "misprint",
        "The dual correction λ − β(λ̃ − λ) moves away from the prediction λ̃, so the method diverges on the "
        "paper's own problem (42), here with n = 3, c = 0.3 and σ = β = 1. With λ − β(λ − λ̃), the form of "
        "the primal correction, it converges.",
        repair="gbs-admm-converges",
    ),
)
topic.claim(
    "gbs-admm-converges",
    "frobenius(M_corrected^4) < 1",
    where="Algorithm 4, sign corrected",
    note="Every four epochs shrink the error from any start by this factor at least, so ρ < 1.",
)

if __name__ == "__main__":
    topic.main()
