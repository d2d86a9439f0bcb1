"""Beyond the paper: with a unit diagonal, ΓᵀQ⁻¹Γ is at most half as large as Proposition C.1 says."""

from settings import APPENDIX_C
from truncation import inverse_bound, triangle_frobenius, triangular_truncation

from verify import Topic, rule

ADDED = "not in the paper; halves Prop. C.1"

topic = Topic(
    "Half of Proposition C.1",
    given=[
        "n integer",
        "n >= 2",
        "Q matrix(n, n)",
        "Q positive definite",
        "Gamma := tril(Q)",
        "L := norm(Q)",
    ],
    order=APPENDIX_C + 0.16,
)
UNIT = ["diagonal(Q) == I", "S := Gamma - I"]
strict_triangle = topic.claim(
    "strict-triangle-bound",
    "2*norm(S)^2 <= (L - 1)*n",
    given=UNIT,
    where=ADDED,
    using=[
        "trace(Q) == trace(diagonal(Q)) == n",
        "trace(Gamma) == trace(Q)",
        triangle_frobenius,
        "2*frobenius(S)^2 == trace(Q*Q) - n",
        rule("frobenius-dominates", A="S"),
        rule("trace-product", A="Q", B="Q"),
    ],
)
congruence = topic.claim(
    "inverse-congruence",
    "norm(I + S*Q^-1*S^T) <= 1 + norm(S)^2/lambda_min(Q)",
    given="S matrix(n, n)",
    where=ADDED,
    using=[
        "norm(I(n)) == 1",
        "norm(S^T) == norm(S)",
        rule("triangle", A="I(n)", B="S*Q^-1*S^T"),
        rule("definite-inverse", A="Q"),
        rule("submultiplicative", A="S*Q^-1", B="S^T"),
        rule("submultiplicative", A="S", B="Q^-1"),
    ],
)
shifted = topic.claim(
    "strict-triangle-norm",
    "norm(Gamma^T*Q^-1*Gamma) <= 1 + norm(S)^2/lambda_min(Q)",
    given=UNIT,
    where=ADDED,
    using=[congruence, "Gamma^T == Q - S", "Gamma^T*Q^-1*Gamma == I + S*Q^-1*S^T"],
)
half_by_trace = topic.claim(
    "half-trace-bound",
    "2*norm(Gamma^T*Q^-1*Gamma) <= L/lambda_min(Q)*trace(Q)",
    given=UNIT,
    where=ADDED,
    using=[
        "trace(Q) == trace(diagonal(Q)) == n",
        rule("definite-inverse", A="Q"),
        rule("trace-bounds", A="Q", B="I(n)"),
        "0 < lambda_min(Q) <= 1",
        strict_triangle,
        shifted,
    ],
)
centred = topic.claim(
    "centred-truncation",
    "norm(Gamma) <= (2 + 1/pi + log(n)/pi)*L/2",
    where=ADDED,
    note="Truncate Q − (L/2)I, whose norm is at most L/2.",
    expect="conditional",
    using=[
        "C := Q - L/2*I",
        "norm(C) <= L/2",
        "log(n) >= 0",
        triangular_truncation.at(Q="C"),
        "norm(tril(C)) <= (1 + 1/pi + log(n)/pi)*L/2",
        "Gamma == tril(C) + L/2*I",
        rule("triangle", A="tril(C)", B="L/2*I(n)"),
        "norm(Gamma) <= norm(tril(C)) + L/2",
    ],
)
half_by_logarithm = topic.claim(
    "half-logarithm-bound",
    "2*norm(Gamma^T*Q^-1*Gamma) <= L/lambda_min(Q)*(2 + log(n)/pi)^2*L",
    where=ADDED,
    expect="conditional",
    using=[
        "t := log(n)/pi",
        "t >= 0",
        centred,
        "2 + 1/pi + t <= 7/5*(2 + t)",
        "norm(Gamma) <= 7/10*(2 + t)*L",
        "2*norm(Gamma)^2 <= (2 + t)^2*L^2",
        rule("definite-inverse", A="Q"),
        inverse_bound,
    ],
)

if __name__ == "__main__":
    topic.main()
