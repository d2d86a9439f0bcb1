"""What one Gauss–Seidel pass gains, for any splitting. The upper and the lower bounds both rest on this."""

from settings import APPENDIX_A

from verify import Topic, rule

# G is the lower triangle of Q for a forward pass and the upper for a backward one; R is the root of its diagonal.
topic = Topic(
    "One pass, in either direction",
    given=[
        "n integer",
        "n >= 1",
        "G matrix(n, n)",
        "R matrix(n, n)",
        "R symmetric",
        "R invertible",
        "G invertible",
        "Q := G + G^T - R*R",
        "Q positive definite",
        "N := R^-1*G^T*Q^-1*G*R^-1",
        "E := I - R*G^-1*R",
    ],
    order=APPENDIX_A,
)

pass_constant = topic.claim(
    "pass-constant",
    "1/norm(N) == 1 - norm(E)^2",
    where="not in the paper; for c₁ = c₂ and Table 2",
    note="The inverse of N is I − EEᵀ.",
    using=[
        "P := R*G^-1*Q*G^-T*R",
        "P positive definite",
        "P^-1 == N",
        "P == I - E*E^T",
        rule("definite-inverse", A="P"),
        rule("semidefinite", A="E*E^T"),
        rule("gram", A="E"),
    ],
)
pass_gain = topic.claim(
    "pass-gain",
    "x^T*Q*x <= norm(N)*(x^T*Q*x - y^T*Q*y)",
    given=["x matrix(n, 1)", "y := x - G^-1*Q*x"],
    where="Eq. (43), (44), for any splitting",
    using=[
        "w := R*G^-1*Q*x",
        "x^T*Q*x == w^T*N*w",
        "x^T*Q*x - y^T*Q*y == w^T*w",
        rule("rayleigh", A="N", x="w"),
        rule("semidefinite", A="N"),
    ],
)

if __name__ == "__main__":
    topic.main()
