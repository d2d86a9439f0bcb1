"""Proposition 3.1 and Appendix A.1: the upper bound for sGS-CD."""

from typing import Any

from one_pass import pass_constant, pass_gain
from settings import ANY_DEFINITE, APPENDIX_A
from truncation import by_logarithm, by_trace

from verify import Finding, Topic, case, rule

topic = Topic(
    "The upper bound for sGS-CD",
    given=[
        *ANY_DEFINITE,
        "R := matrix(n, n, i, j, delta(i, j)*sqrt(Q[i, i]))",
        "c1 := norm(R^-1*Gamma^T*Q^-1*Gamma*R^-1)",
        "c2 := norm(R^-1*Gamma*Q^-1*Gamma^T*R^-1)",
    ],
    note="With x* = 0 the objective is f(x) = xᵀQx. R is the square root of D. The forward pass takes x to y, and "
    "the backward pass y to z. The paper omits the semidefinite case, and so does the audit.",
    order=APPENDIX_A + 0.1,
)
ITERATES = ["x matrix(n, 1)", "y := x - Gamma^-1*Q*x", "z := y - Gamma^-T*Q*y"]

root = topic.claim("diagonal-root", "R^T*R == R*R == D", where="App. A.1, the matrix D_Q^(1/2)")
symmetric_root = topic.claim("diagonal-root-symmetric", "R symmetric", where="App. A.1, the matrix D_Q^(1/2)")
ROOT: list[Any] = [symmetric_root, root, "D invertible", "R invertible"]

forward = topic.claim(
    "forward-gain",
    "x^T*Q*x <= c1*(x^T*Q*x - y^T*Q*y)",
    given=ITERATES,
    where="Eq. (43)",
    note="The paper cites this.",
    using=[*ROOT, pass_gain.at(G="Gamma")],
)
backward = topic.claim(
    "backward-gain",
    "y^T*Q*y <= c2*(y^T*Q*y - z^T*Q*z)",
    given=ITERATES,
    where="Eq. (44), iterates in their order",
    using=[*ROOT, pass_gain.at(G="Gamma^T", x="y")],
)
topic.claim(
    "backward-gain-printed",
    "z^T*Q*z <= c2*(z^T*Q*z - y^T*Q*y)",
    given=ITERATES,
    where="Eq. (44), multiplied out as Eq. (46) needs it",
    title="The iterates in Eq. (44) are swapped",
    finding=Finding(
        "misprint",
        "As printed the denominator is negative, so the inequality is empty and Eq. (46) does not follow. "
        "The half step belongs where the full step stands, and the other way round.",
        repair="backward-gain",
    ),
)
equal_constants = topic.claim(
    "equal-constants",
    "c1 == c2 >= 1",
    where="App. A.1, c₁ = c₂",
    using=[*ROOT, pass_constant.at(G="Gamma"), pass_constant.at(G="Gamma^T")],
)
topic.finding(
    Finding(
        "gap in a proof",
        "c₁ = c₂ does not follow 'from their definitions': the two matrices are not transposes of each other. "
        "It is true because their inverses are I − EEᵀ and I − EᵀE for one matrix E.",
        repair="equal-constants",
    ),
    where="App. A.1",
    title="c₁ = c₂ needs an argument",
)
epoch = topic.claim(
    "epoch-gain",
    "z^T*Q*z <= (1 - 1/c2)*(y^T*Q*y) <= (1 - 1/c2)*(1 - 1/c1)*(x^T*Q*x)",
    given=ITERATES,
    where="Eq. (45) to (47)",
    using=[equal_constants, forward, backward],
)
scaling = topic.claim(
    "diagonal-scaling",
    "c1 <= norm(Gamma^T*Q^-1*Gamma)/L_min",
    where="Eq. (48)",
    using=[
        *ROOT,
        "N := Gamma^T*Q^-1*Gamma",
        rule("submultiplicative", A="R^-1*N", B="R^-1"),
        rule("submultiplicative", A="R^-1", B="N"),
        "c1 <= norm(R^-1)^2*norm(N)",
        rule("definite-inverse", A="D"),
        rule("gram", A="R^-1"),
        "norm(R^-T*R^-1) == norm(D^-1)",
        "norm(R^-1)^2 == 1/L_min",
    ],
)
topic.claim(
    "step-49-printed",
    "norm(Gamma^T*Q^-1*Gamma) <= 1/L_min*kappa*min(trace(Q), (2 + log(n)/pi)^2*L)",
    where="Eq. (49)",
    title="Eq. (49) has 1/L_min once too often",
    finding=Finding(
        "misprint",
        "Prop. C.1 has no factor 1/L_min; Eq. (48) already supplies it.",
        repair="claim-b2",
    ),
)
contraction = topic.claim(
    "sgs-contraction",
    "z^T*Q*z <= (1 - 1/u)^2*(x^T*Q*x)",
    given=[*ITERATES, "u >= c1"],
    where="Eq. (47), with any bound u on c₁",
    using=[
        equal_constants,
        "x^T*Q*x >= 0",
        "(1 - 1/c1)^2 <= (1 - 1/u)^2",
        "(1 - 1/c2)*(1 - 1/c1)*(x^T*Q*x) <= (1 - 1/u)^2*(x^T*Q*x)",
        epoch,
    ],
)
POSITIVE = [rule("definite-inverse", A="D"), rule("definite-inverse", A="Q")]
trace_part = topic.claim(
    "sgs-upper-bound-trace",
    "z^T*Q*z <= (1 - L_min/(kappa*trace(Q)))^2*(x^T*Q*x)",
    given=ITERATES,
    where="Prop. 3.1, first term of the minimum",
    using=[*POSITIVE, equal_constants, scaling, by_trace, contraction.at(u="kappa*trace(Q)/L_min")],
)
topic.claim(
    "sgs-upper-bound",
    "z^T*Q*z <= min(1 - 1/(n*kappa)*L_min/L_avg, 1 - L_min/(L*(2 + log(n)/pi)^2)/kappa)^2*(x^T*Q*x)",
    given=[*ITERATES, "L_avg := trace(Q)/n"],
    where="Prop. 3.1",
    expect="conditional",
    using=[
        *POSITIVE,
        equal_constants,
        scaling,
        by_trace,
        "u1 := kappa*trace(Q)/L_min",
        "u1 >= norm(Gamma^T*Q^-1*Gamma)/L_min",
        "u1 >= c1",
        by_logarithm,
        "u2 := kappa*(2 + log(n)/pi)^2*L/L_min",
        "u2 >= norm(Gamma^T*Q^-1*Gamma)/L_min",
        "u2 >= c1",
        "r := min(1 - 1/(n*kappa)*L_min/L_avg, 1 - L_min/(L*(2 + log(n)/pi)^2)/kappa)",
        case("u1 <= u2", "r == 1 - 1/u1", contraction.at(u="u1")),
        "r == 1 - 1/u2",
        contraction.at(u="u2"),
    ],
)
topic.remark("'The convergence rate of GBS-CD' means that of sGS-CD.", where="App. A.1")

if __name__ == "__main__":
    topic.main()
