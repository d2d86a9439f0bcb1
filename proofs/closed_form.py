"""Beyond the paper: ‖ΓᵀQ⁻¹Γ‖ in closed form."""

from inverse import q_inverse
from settings import WORST_CASE, WORST_CASE_MATRICES

from verify import Topic, rule

# F is a Green's matrix: the inverse of K, the second difference with a damped end.
GREEN = [
    "F := matrix(n - 1, n - 1, i, j, min(i, j)*(1 - c*max(i, j)/(1 - c + c*n)))",
    "K := matrix(n - 1, n - 1, i, j, delta(i, j)*(2 - (1 - c)*delta(i, n - 1)) - delta(abs(i - j), 1))",
]
SINE = ["v := matrix(n - 1, 1, i, j, sin(i*theta))", "last := matrix(n - 1, 1, i, j, delta(i, n - 1))"]
ANGLE = "0 < theta < pi/(n - 1)"
ADDED = "not in the paper"

green = Topic("A Green's matrix inside ΓᵀQ⁻¹Γ", given=[*WORST_CASE, *GREEN], order=5.5)

green_inverse = green.claim("green-inverse", "F*K == I", where=ADDED)
green_positive = green.claim("green-positive", "F has nonnegative entries", where=ADDED)
sine_positive = green.claim("sine-positive", "v has positive entries", given=[*SINE, ANGLE], where=ADDED)
green_sine = green.claim(
    "green-sine",
    "K*v == 4*sin(theta/2)^2*v + (sin(n*theta) - (1 - c)*sin((n - 1)*theta))*last",
    given=SINE,
    where=ADDED,
)
green_form = green.claim(
    "green-form",
    "V*(a*I - b*J)*V^T == a*F",
    given="V := matrix(n - 1, n, i, j, min(1, max(0, i - j + 1)))",
    where=ADDED,
    using=[
        "M := matrix(n - 1, n - 1, i, j, min(i, j))",
        "p := matrix(n - 1, 1, i, j, i)",
        "a*F == a*M - b*p*p^T",
        "V*V^T == M",
        "V*e == p",
    ],
)
green_norm = green.claim(
    "green-norm",
    "norm(Gamma^T*Q^-1*Gamma) == 1 + c^2*a*rho(F)",
    where=ADDED,
    note="ΓᵀQ⁻¹Γ is I plus a multiple of F, bordered with zeros.",
    using=[
        "U := matrix(n, n - 1, i, j, delta(i, j + 1))",
        "V := matrix(n - 1, n, i, j, min(1, max(0, i - j + 1)))",
        "S := Gamma - I",
        "Q positive definite",
        "Gamma^T*Q^-1*Gamma == I + S*Q^-1*S^T",
        rule("semidefinite", A="Gamma^T*Q^-1*Gamma"),
        rule("semidefinite", A="S*Q^-1*S^T"),
        rule("isometry", U="U", A="F", V="U"),
        rule("symmetric-norm", A="F"),
        "S == c*U*V",
        q_inverse,
        green_form,
        "S*Q^-1*S^T == c^2*a*U*F*U^T",
    ],
)

closed = Topic(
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
    note="θ is the root of sin nθ = (1 − c) sin (n − 1)θ. As θ runs over its interval, c runs from 0 to 1.",
    order=5.6,
)
closed.claim(
    "closed-form",
    "norm(Gamma^T*Q^-1*Gamma) == 1 + c^2/(4*(1 - c)*sin(theta/2)^2)",
    where=ADDED,
    using=[
        *SINE,
        "sin(theta/2) > 0",
        green_positive,
        sine_positive,
        green_inverse,
        green_sine,
        rule("perron", A="F", v="v", r="1/(4*sin(theta/2)^2)"),
        green_norm,
    ],
)

if __name__ == "__main__":
    closed.main()
