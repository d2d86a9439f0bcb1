"""Proposition C.1: how large ΓᵀQ⁻¹Γ can be."""

from settings import ANY_PROBLEM, APPENDIX_C

from verify import Topic, rule

literature = Topic("Triangular truncation", given=["n integer", "n >= 1", "Q matrix(n, n)"], order=APPENDIX_C)
triangular_truncation = literature.claim(
    "triangular-truncation",
    "norm(tril(Q)) <= (1 + 1/pi + log(n)/pi)*norm(Q)",
    where="App. C.1",
    cited="Angelos, Cowen and Narayan, Triangular truncation and finding the norm of a Hadamard multiplier, "
    "Linear Algebra and its Applications 170 (1992), Theorem 1",
)

semidefinite = Topic(
    "The norm of the lower triangle",
    given=["n integer", "n >= 1", "Q matrix(n, n)", "Q positive semidefinite", "Gamma := tril(Q)"],
    order=APPENDIX_C + 0.1,
)
triangle_frobenius = semidefinite.claim(
    "triangle-frobenius",
    "frobenius(Gamma)^2 == (frobenius(Q)^2 + frobenius(diagonal(Q))^2)/2",
    where="Eq. (59), its equality",
    using=[
        "trace(Gamma*Gamma) == trace(diagonal(Q)^2)",
        "trace(Gamma*diagonal(Q)) == trace(diagonal(Q)^2)",
        "frobenius(Q) == frobenius(Gamma + Gamma^T - diagonal(Q))",
    ],
)
trace_bound = semidefinite.claim(
    "triangle-trace-bound",
    "norm(Gamma)^2 <= norm(Q)*trace(Q)",
    where="Eq. (59), for any semidefinite Q",
    using=[
        rule("frobenius-dominates", A="Q"),
        rule("frobenius-dominates", A="Gamma"),
        rule("trace-product", A="Q", B="Q"),
    ],
)
inverse_bound = semidefinite.claim(
    "inverse-norm-bound",
    "norm(Gamma^T*Q^-1*Gamma) <= norm(Gamma)^2/lambda_min(Q)",
    given="Q positive definite",
    where="Eq. (57)",
    using=[
        rule("definite-inverse", A="Q"),
        rule("submultiplicative", A="Gamma^T*Q^-1", B="Gamma"),
        rule("submultiplicative", A="Gamma^T", B="Q^-1"),
    ],
)
by_trace = semidefinite.claim(
    "claim-b2-trace",
    "norm(Gamma^T*Q^-1*Gamma) <= norm(Q)/lambda_min(Q)*trace(Q)",
    given="Q positive definite",
    where="Eq. (56), first part",
    using=[rule("definite-inverse", A="Q"), inverse_bound, trace_bound],
)
by_logarithm = semidefinite.claim(
    "claim-b2-logarithm",
    "norm(Gamma^T*Q^-1*Gamma) <= norm(Q)/lambda_min(Q)*(2 + log(n)/pi)^2*norm(Q)",
    given="Q positive definite",
    where="Eq. (56), second part; Eq. (58)",
    expect="conditional",
    using=[
        triangular_truncation,
        "norm(Gamma) <= (2 + log(n)/pi)*norm(Q)",
        rule("definite-inverse", A="Q"),
        inverse_bound,
    ],
)

problem = Topic("Proposition C.1, for a least-squares problem", given=ANY_PROBLEM, order=APPENDIX_C + 0.15)
problem.claim("frobenius-bound", "norm(Gamma)^2 <= norm(Q)*trace(Q)", where="Eq. (59)", using=trace_bound)
problem.claim(
    "claim-b2",
    "norm(Gamma^T*Q^-1*Gamma) <= norm(Q)/lambda_min(Q)*min(trace(Q), (2 + log(n)/pi)^2*norm(Q))",
    given="Q invertible",
    where="Prop. C.1",
    expect="conditional",
    using=["Q positive definite", by_trace, by_logarithm],
)

if __name__ == "__main__":
    problem.main()
