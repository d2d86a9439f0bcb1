"""Beyond the paper: ‖ΓᵀQ⁻¹Γ‖ in closed form, and the best constant in the lower bound."""

from inverse import q_inverse
from settings import WORST_CASE, WORST_CASE_MATRICES

from verify import Topic, case, rule

# F is a Green's matrix: the inverse of K, the second difference with a damped end.
GREEN = [
    "F := matrix(n - 1, n - 1, i, j, min(i, j)*(1 - c*max(i, j)/(1 - c + c*n)))",
    "K := matrix(n - 1, n - 1, i, j, delta(i, j)*(2 - (1 - c)*delta(i, n - 1)) - delta(abs(i - j), 1))",
]
SINE = ["v := matrix(n - 1, 1, i, j, sin(i*theta))", "last := matrix(n - 1, 1, i, j, delta(i, n - 1))"]
ANGLE = "0 < theta < pi/(n - 1)"

topic = Topic("The sharp constant", given=[*WORST_CASE, *GREEN], order=5.5)

green_inverse = topic.claim("green-inverse", "F*K == I", where="not in the paper")
green_norm = topic.claim(
    "green-norm",
    "norm(Gamma^T*Q^-1*Gamma) == 1 + c^2*a*rho(F)",
    where="not in the paper",
    note="ΓᵀQ⁻¹Γ is I plus a multiple of F, bordered with zeros.",
    using=[
        "U := matrix(n, n - 1, i, j, delta(i, j + 1))",
        "S := Gamma - I",
        "U^T*U == I",
        "F symmetric",
        "Q positive definite",
        "Gamma^T*Q^-1*Gamma == I + S*Q^-1*S^T",
        rule("semidefinite", A="Gamma^T*Q^-1*Gamma"),
        rule("semidefinite", A="S*Q^-1*S^T"),
        "norm(Gamma^T*Q^-1*Gamma) == 1 + norm(S*Q^-1*S^T)",
        "S*(a*I - b*J)*S^T == c^2*a*U*F*U^T",
        q_inverse,
        rule("isometry", U="U", A="F", V="U"),
        rule("symmetric-norm", A="F"),
    ],
)
sine_defect = topic.claim(
    "green-sine",
    "K*v == 4*sin(theta/2)^2*v + (sin(n*theta) - (1 - c)*sin((n - 1)*theta))*last",
    given=SINE,
    where="not in the paper",
)
collatz = topic.claim(
    "angle-bound",
    "norm(Gamma^T*Q^-1*Gamma) >= 1 + c^2/(4*(1 - c)*sin(theta/2)^2)",
    given=[ANGLE, "sin(n*theta) <= (1 - c)*sin((n - 1)*theta)"],
    where="not in the paper",
    using=[
        *SINE,
        "sin(theta/2) > 0",
        "r := 1/(4*sin(theta/2)^2)",
        "slack := (1 - c)*sin((n - 1)*theta) - sin(n*theta)",
        "F has nonnegative entries",
        "v has positive entries",
        "r*slack*F*last has nonnegative entries",
        green_inverse,
        sine_defect,
        "F*v - r*v == r*slack*F*last",
        rule("collatz", A="F", v="v", r="r"),
        green_norm,
    ],
)

parametrised = Topic(
    "The norm in closed form",
    given=[
        "n integer",
        "n >= 2",
        "pi/(2*n - 1) < theta < pi/n",
        "c := 1 - sin(n*theta)/sin((n - 1)*theta)",
        "0 < c < 1",
        *WORST_CASE_MATRICES,
        *GREEN,
    ],
    note="As θ runs over its interval, c runs over (0, 1): θ is the root of sin nθ = (1 − c) sin (n − 1)θ.",
    order=5.6,
)
any_root = topic.claim(
    "closed-form-at-root",
    "norm(Gamma^T*Q^-1*Gamma) == 1 + c^2/(4*(1 - c)*sin(theta/2)^2)",
    given=[ANGLE, "sin(n*theta) == (1 - c)*sin((n - 1)*theta)"],
    where="not in the paper",
    using=[
        *SINE,
        "sin(theta/2) > 0",
        "F has nonnegative entries",
        "v has positive entries",
        green_inverse,
        sine_defect,
        rule("perron", A="F", v="v", r="1/(4*sin(theta/2)^2)"),
        green_norm,
    ],
)
parametrised.claim(
    "closed-form",
    "norm(Gamma^T*Q^-1*Gamma) == 1 + c^2/(4*(1 - c)*sin(theta/2)^2)",
    where="not in the paper",
    using=any_root,
)

trial = Topic("A trial angle", given=["n integer", "n >= 2"], order=5.45)
trial_angle = trial.claim(
    "trial-angle",
    "t^2*sin(pi*t) <= n*(1 - t^2)*(sin(pi*t - pi*t/n) - sin(pi*t))",
    given=["0 < t < 1", "pi^2*(1 - t^2)*(t^2 + n*(1 - t^2)) <= n*t^2"],
    where="not in the paper",
    note="For θ = πt/n this says sin nθ ≤ (1 − c) sin (n − 1)θ, where t² = cn/(1 − c + cn) and cnκ ≥ π².",
    using=[
        "u := pi*(1 - t)",
        "h := pi*t/(2*n)",
        "t >= 0.85",
        "t*100 <= 89*(1 + t)*(1 - (u + h)^2/2 + (u + h)^4/25)",
    ],
)

topic.claim(
    "sharp-constant",
    "norm(Gamma^T*Q^-1*Gamma) >= c*n*kappa/pi^2",
    where="not in the paper",
    expect="checked",
)

if __name__ == "__main__":
    topic.main()
