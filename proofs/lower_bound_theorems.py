"""Theorems 3.1, 3.2 and 5.1: from the spectral radius to the iterates."""

from repaired_bound import repaired_theorem, sgs_constant, sgs_rate
from settings import SQUARE_ROOT, WORST_CASE, WORST_CASE_GBS
from symmetrization import sgs_rate_is_norm

from verify import Finding, Topic, case, rule

EPOCHS = ["k integer", "k >= 0", "x matrix(n, 1)"]

eigenvector = Topic(
    "Starting on an eigenvector",
    given=["n integer", "n >= 1", *EPOCHS, "M matrix(n, n)", "M*x == r*x"],
    order=3.25,
)
powers = eigenvector.claim("eigenvector-iterates", "M^k*x == r^k*x", where="Section 5.2, made exact")
decay = eigenvector.claim(
    "eigenvector-decay",
    "(M^k*x)^T*Q*(M^k*x) >= s^(2*k + 2)*(x^T*Q*x)",
    given=["Q matrix(n, n)", "Q positive semidefinite", "0 <= s <= r", "s <= 1"],
    where="Section 5.2, made exact",
    using=[
        powers,
        "(M^k*x)^T*Q*(M^k*x) == r^(2*k)*(x^T*Q*x)",
        "r^(2*k) >= s^(2*k) >= s^(2*k + 2)",
        "x^T*Q*x >= 0",
    ],
)

theorems = Topic(
    "Theorems 3.1 and 3.2, started on the slow eigenvector",
    given=[*WORST_CASE, *EPOCHS],
    note="With x* = 0 the objective is f(x) = xᵀQx. These hold with δ = 0, wherever the printed rate is not "
    "negative. The slow eigenvector exists by sgs-spectrum and same-spectrum.",
    order=3.3,
)
theorems.claim(
    "sgs-lower-bound",
    "(M_sGS^k*x)^T*Q*(M_sGS^k*x) >= (1 - 4*pi^2/(n*kappa))^(2*k + 2)*(x^T*Q*x)",
    given=["c >= 1/2", "n*kappa >= 4*pi^2", "M_sGS*x == rho(M_sGS)*x"],
    where="Thm. 3.1, its meaningful form",
    using=[sgs_constant, decay.at(M="M_sGS", r="rho(M_sGS)", s="1 - 4*pi^2/(n*kappa)")],
)
theorems.claim(
    "gbs-lower-bound",
    "(M_GBS^k*x)^T*Q*(M_GBS^k*x) >= (1 - 3*pi^2/((12 - pi^2)*c*n*kappa))^(2*k + 2)*(x^T*Q*x)",
    given=[*WORST_CASE_GBS, "(12 - pi^2)*c*n*kappa >= 3*pi^2", "M_GBS*x == rho(M_GBS)*x"],
    where="Thm. 3.2, its meaningful form",
    using=[
        "168/(17*c*n*kappa) <= 3*pi^2/((12 - pi^2)*c*n*kappa)",
        repaired_theorem,
        decay.at(M="M_GBS", r="rho(M_GBS)", s="1 - 3*pi^2/((12 - pi^2)*c*n*kappa)"),
    ],
)
theorems.finding(
    Finding(
        "missing hypothesis",
        "'For any x⁰ there is an f' is met by any f whose minimum is x⁰, and so says nothing. What is meant, and "
        "true, is the bound for the worst-case f from a start on the slow eigenvector.",
        repair="sgs-lower-bound",
    ),
    where="Thm. 3.1, 3.2",
    title="As quantified, the two theorems are empty",
    claims=["sgs-lower-bound", "gbs-lower-bound"],
)

cyclic = Topic("The printed proof of Theorem 3.1", given=[*WORST_CASE, "M := I - Gamma^-1*Q"], order=5.2)
cyclic.claim(
    "cyclic-bound-printed",
    "(M^k*x)^T*Q*(M^k*x) >= (1 - delta)*(1 - 2*pi^2/(n*kappa))^(2*k + 2)*(x^T*Q*x)",
    given=[
        "k integer",
        "k >= 1",
        "0 < delta <= 1",
        "n*kappa > 2*pi^2",
        "x := matrix(n, 1, i, j, delta(i, 1))",
    ],
    where="Thm. 5.1, Eq. (27), at x⁰ = e₁",
    title="Theorem 5.1 is not true of every start",
    finding=Finding(
        "false",
        "From x⁰ = e₁ one epoch of C-CD reaches the minimum. The bound is about the slowest start, and about c → 1.",
        repair="cyclic-bound",
        affects=("residual-norm-bound", "sgs-lower-bound"),
    ),
)
cyclic.claim(
    "cyclic-bound",
    "rho(M) >= 1 - 2*pi^2/(c*n*kappa)",
    where="Thm. 5.1, as meant",
    note="The printed rate is the limit c → 1 of this one, which Sun and Ye prove. For large n the slowest "
    "eigenvalues of M are complex, and no rule here locates a complex root. The repaired proof does not need it.",
    expect="checked",
)
cyclic.claim(
    "residual-norm-bound",
    "norm(I - A*Gamma^-1*A^T) >= 1 - 2*pi^2/(n*kappa)",
    given=["c >= 3/5", SQUARE_ROOT],
    where="Eq. (28)",
    note="Here it follows from the repaired bound, not from Theorem 5.1. A is the square root of Q.",
    using=[
        "y := 2*pi^2/(n*kappa)",
        case("y >= 1"),
        "168/(17*c*n*kappa) <= y",
        sgs_rate,
        "rho(M_sGS) >= 1 - y >= (1 - y)^2",
        "rho(M_sGS) >= (1 - y)^2",
        "A^T*A == Q",
        sgs_rate_is_norm,
        "rho(M_sGS) == norm(I - A*Gamma^-1*A^T)^2",
        rule("no-smaller-power", a="norm(I - A*Gamma^-1*A^T)", b="1 - y", k="2"),
    ],
)
cyclic.claim(
    "iterate-ratio-printed",
    "norm(M_sGS*x)^2 == rho(M_sGS)^2*norm(x)^2",
    given="x matrix(n, 1)",
    where="Section 5.2",
    title="The iterates shrink by ρ only on the slow eigenvector",
    finding=Finding(
        "missing hypothesis",
        "‖xᵏ⁺¹‖²/‖xᵏ‖² = ρ² holds when xᵏ is an eigenvector for ρ, not for every start.",
        repair="eigenvector-iterates",
    ),
)

squaring = Topic("The last step of Section 5.2", note="y stands for 2π²/(nκ), and k = 0.", order=5.25)
squaring.claim(
    "squaring-step-printed",
    "(1 - y)^4 >= (1 - 2*y)^2",
    given="y > 0",
    where="Section 5.2, last step",
    title="The last step needs nκ to be large",
    finding=Finding(
        "missing hypothesis",
        "It holds for 2π²/(nκ) ≤ 2 − √2, that is for nκ ≥ 33.7.",
        repair="squaring-step",
        affects=("sgs-lower-bound",),
    ),
)
squaring.claim(
    "squaring-step",
    "(1 - y)^4 >= (1 - 2*y)^2",
    given="0 <= y <= 2 - sqrt(2)",
    where="Section 5.2, last step, with its hypothesis",
)

if __name__ == "__main__":
    theorems.main()
