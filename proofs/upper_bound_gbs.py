"""Proposition 3.2 and Appendix A.2: the upper bound for GBS-CD."""

from typing import Any

from epochs_gbs import as_square, either_way, one_epoch
from one_pass import pass_constant
from settings import APPENDIX_A, BLOCKS, UNIT_BLOCKS
from symmetrization import gbs_rate_is_norm
from truncation import by_trace
from unit_truncation import half_by_logarithm, half_by_trace

from verify import Finding, Topic, rule

DEFINITE = ["Q positive definite", "x matrix(m + 1, 1)"]
BOUND = (
    "(M_GBS*x)^T*Q*(M_GBS*x)"
    " <= (1 - lambda_min(Q)/norm(Q)/min(trace(Q), (2 + log(m + 1)/pi)^2*norm(Q)))^2*x^T*Q*x"
)

general = Topic("The upper bound for GBS-CD, as printed", given=[*BLOCKS, *DEFINITE], order=3.2)
general.claim(
    "gbs-upper-bound-printed",
    BOUND,
    where="Prop. 3.2",
    title="Prop. 3.2 needs a unit diagonal",
    finding=Finding(
        "missing hypothesis",
        "Scaling Q changes the bound and leaves the iterates as they are, so it cannot hold for every Q. With "
        "ones on the diagonal it holds.",
        repair="gbs-upper-bound",
    ),
)

unit = Topic("The upper bound for GBS-CD, with a unit diagonal", given=UNIT_BLOCKS, order=APPENDIX_A + 0.2)
BY_TRACE: list[Any] = [
    "N := norm(Gamma^T*Q^-1*Gamma)",
    "tril(Q) == Gamma",
    "diagonal(Q) == I",
    rule("definite-inverse", A="Q"),
    either_way.at(G="Gamma"),
    half_by_trace,
    "2*N <= norm(Q)/lambda_min(Q)*trace(Q)",
]
unit.claim(
    "gbs-upper-bound-trace",
    "(M_GBS*x)^T*Q*(M_GBS*x) <= (1 - lambda_min(Q)/norm(Q)/trace(Q))^2*x^T*Q*x",
    given=DEFINITE,
    where="Prop. 3.2, unit diagonal, first term of the minimum",
    using=[
        *BY_TRACE,
        "v := lambda_min(Q)/norm(Q)/trace(Q)",
        "2*N*v <= 1",
        one_epoch,
        as_square.at(y="M_GBS*x"),
    ],
)
unit.claim(
    "gbs-upper-bound",
    BOUND,
    given=DEFINITE,
    where="Prop. 3.2, unit diagonal",
    note="The paper's proof fails at its last step. One epoch is shown to gain only half of what that step "
    "claims, but Prop. C.1 has a factor of 2 to spare.",
    expect="conditional",
    using=[
        *BY_TRACE,
        half_by_logarithm,
        "least := min(trace(Q), (2 + log(m + 1)/pi)^2*norm(Q))",
        "2*N <= norm(Q)/lambda_min(Q)*least",
        "v := lambda_min(Q)/norm(Q)/least",
        "2*N*v <= 1",
        one_epoch,
        as_square.at(y="M_GBS*x"),
    ],
)
rate = unit.claim(
    "gbs-rate-from-norm",
    "rho(M_GBS) == 1 - 1/norm(Gamma^T*Q^-1*Gamma)",
    given="Q positive definite",
    where="App. A.2, after Eq. (50)",
    using=[
        "E := I - Gamma^-1",
        gbs_rate_is_norm,
        "I - Gamma^-1*Q*Gamma^-T == E*E^T",
        rule("gram", A="E"),
        pass_constant.at(G="Gamma", R="I(m + 1)"),
    ],
)
unit.claim(
    "gbs-rate-bound",
    "rho(M_GBS) <= 1 - lambda_min(Q)/(norm(Q)*trace(Q))",
    given="Q positive definite",
    where="App. A.2, the asymptotic rate",
    using=["tril(Q) == Gamma", rule("definite-inverse", A="Q"), by_trace, rate],
)
unit.claim(
    "residual-step-printed",
    "(M_GBS*x)^T*Q*(M_GBS*x) <= rho(M_GBS)^2*x^T*Q*x",
    given=DEFINITE,
    where="App. A.2, last step",
    title="The spectral radius does not bound one step",
    finding=Finding(
        "gap in a proof",
        "‖r⁺‖ ≤ ρ‖r‖ needs a normal matrix, and the residual matrix of GBS-CD is not one. The argument bounds "
        "the asymptotic rate only, which is enough for the complexity in Table 1. The proposition itself follows "
        "by another route, from gbs-epoch-bound.",
        repair="gbs-rate-bound",
        affects=("gbs-upper-bound",),
    ),
)

if __name__ == "__main__":
    unit.main()
