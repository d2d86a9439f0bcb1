"""Appendix B: coordinate descent as alternating projections."""

from settings import APPENDIX_B

from verify import Finding, Topic

step = Topic(
    "One coordinate step is a projection",
    given=[
        "n integer",
        "n >= 1",
        "A matrix(n, n)",
        "u matrix(n, 1)",
        "w := A*u",
        "w^T*w != 0",
        "P := I - w*w^T/(w^T*w)",
    ],
    note="With u the i-th unit vector, w is the column Aᵢ and P is the paper's Pᵢ.",
    order=APPENDIX_B,
)
step.claim(
    "coordinate-step",
    "A*(x - u*(w^T*A*x)/(w^T*w)) == P*A*x",
    given="x matrix(n, 1)",
    where="Eq. (51)",
)
step.claim("projection", "P*P == P == P^T", where="Eq. (54)")
step.claim("projection-complement", "P*w == zeros(n, 1)", where="App. B, corrected")
step.claim(
    "projection-printed",
    "P*w == w",
    where="App. B",
    title="Pᵢ projects onto the orthogonal complement",
    finding=Finding(
        "misprint",
        "Pᵢ is said to project onto the column space of Aᵢ. It projects onto the orthogonal complement, which is "
        "what the proof uses.",
        repair="projection-complement",
    ),
)

sweep = Topic(
    "A pass is the product of its projections",
    given=[
        "n integer",
        "k integer",
        "n >= 1",
        "k >= 1",
        "A matrix(n, k)",
        "w matrix(n, 1)",
        "w^T*w != 0",
        "Gamma := tril(A^T*A)",
        "Gamma invertible",
        "A_next := [[A, w]]",
    ],
    order=APPENDIX_B + 0.1,
)
sweep.claim(
    "projection-product",
    "(I - w*w^T/(w^T*w))*(I - A*Gamma^-1*A^T) == I - A_next*tril(A_next^T*A_next)^-1*A_next^T",
    where="Eq. (53) to (55)",
    note="One more column multiplies the residual matrix by its projection. So Pₙ⋯P₁ is the matrix Z of "
    "sgs-residual, which is Eq. (55).",
)

if __name__ == "__main__":
    sweep.main()
