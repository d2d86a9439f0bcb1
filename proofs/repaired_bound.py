"""The lower bound, repaired: one test vector gives a better constant, for both methods, with no side condition."""

from inverse import q_inverse
from one_pass import pass_constant
from settings import GRID, WORST_CASE, WORST_CASE_GBS
from symmetrization import same_spectrum

from verify import Topic, rule

topic = Topic("The lower bound, repaired", given=WORST_CASE, order=5.4)

sgs_spectrum = topic.claim(
    "sgs-spectrum",
    "eig(M_sGS) == eig((I - Gamma^-1)*(I - Gamma^-1)^T)",
    where="not in the paper; for Table 2",
    note="So the eigenvalues are real and not negative, and the spectral radius is one of them.",
    using=rule("similar", A="(I - Gamma^-1)*(I - Gamma^-1)^T", B="M_sGS", P="Gamma^T"),
)
rate_from_norm = topic.claim(
    "rate-from-norm",
    "rho(M_sGS) == 1 - 1/norm(Gamma^T*Q^-1*Gamma)",
    where="Table 2, App. A.2",
    using=[
        "E := I - Gamma^-1",
        "Q positive definite",
        sgs_spectrum,
        rule("same-radius", A="M_sGS", B="E*E^T"),
        rule("symmetric-norm", A="E*E^T"),
        rule("gram", A="E"),
        pass_constant.at(G="Gamma", R="I(n)"),
    ],
)
better_constant = topic.claim(
    "better-constant",
    "norm(Gamma^T*Q^-1*Gamma) >= 17/168*c*n*kappa",
    where="not in the paper; repairs Section 5.3",
    note="Rayleigh's bound with a parabola as the test vector.",
    using=[
        "x := matrix(n, 1, i, j, (i - 1)*(n + 1 - i))",
        "y := matrix(n, 1, i, j, (i - 1)*(n + 1 - i) + c*(i - 1)*(i - 2)*(3*n + 3 - 2*i)/6)",
        "N := Gamma^T*Q^-1*Gamma",
        "x^T*x == n*(n^4 - 1)/30 > 0",
        "a*(y^T*y) - b*(e^T*y)^2 >= 17/168*c*n*kappa*(x^T*x)",
        "Gamma*x == y",
        q_inverse,
        "x^T*N*x == a*(y^T*y) - b*(e^T*y)^2",
        rule("rayleigh", A="N", x="x"),
        rule("semidefinite", A="N"),
    ],
)
gbs_constant = topic.claim(
    "gbs-constant",
    "norm(Gamma^T*Q^-1*Gamma) >= c0*c*n*kappa",
    where="Thm. 3.2, its spectral core",
    grid=GRID,
    using=["c0 < 17/168", better_constant],
)
sgs_rate = topic.claim(
    "sgs-rate",
    "rho(M_sGS) >= 1 - 168/(17*c*n*kappa)",
    where="not in the paper; Thm. 3.1, improved",
    using=[rate_from_norm, better_constant],
)
sgs_constant = topic.claim(
    "sgs-constant",
    "rho(M_sGS) >= 1 - 4*pi^2/(n*kappa)",
    given="c >= 1/2",
    where="Thm. 3.1, its spectral core",
    grid=GRID | {"c": "0.5,0.9,1-1e-6"},
    using=sgs_rate,
)
repaired_theorem = topic.claim(
    "repaired-theorem",
    "rho(M_sGS) == rho(M_GBS) >= 1 - 168/(17*c*n*kappa)",
    given=WORST_CASE_GBS,
    where="not in the paper; Thm. 3.1 and 3.2, improved",
    title="Both methods are slow, for all n ≥ 2 and 0 < c < 1",
    using=[
        "Gamma_blocks := [[1, zeros(1, n - 1)], [c*ones(n - 1, 1), G]]",
        same_spectrum.at(d="1", g="c*ones(n - 1, 1)", G="G"),
        "Gamma == Gamma_blocks",
        "Q == Gamma_blocks + Gamma_blocks^T - diagonal(Gamma_blocks)",
        "eig(M_GBS) == eig(M_sGS)",
        rule("same-radius", A="M_GBS", B="M_sGS"),
        sgs_rate,
    ],
)

if __name__ == "__main__":
    topic.main()
