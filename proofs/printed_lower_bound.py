"""Section 5.3: the printed proof of the lower bound for GBS-CD, line by line."""

from inverse import q_inverse
from settings import WORST_CASE

from verify import Finding, Topic, rule

LINES = [
    "line35a := abs(a*abs(norm(Gamma*Gamma^T - Q) - norm(Q)) - b*norm(Gamma^T*J*Gamma))",
    "line35b := a*(4*c^2*n^2/pi^2 - (1 - c + c*n)) - b*(n + c*n*(n - 1) + c^2*n*(n - 1)*(2*n - 1)/6)",
    "line35c := (c0*c^2*n^2 + (c^2/2 - 2*c)*n - (2 - 2*c + c^2/6))/(1 - c)",
]

topic = Topic("The printed proof of Theorem 3.2", given=[*WORST_CASE, *LINES], order=5.32)

topic.claim(
    "reverse-triangle",
    "norm(Gamma^T*Q^-1*Gamma) >= abs(a*norm(Gamma^T*Gamma) - b*norm(Gamma^T*J*Gamma))",
    where="Eq. (30a), (31a)",
    using=[
        q_inverse,
        "Gamma^T*Q^-1*Gamma == a*Gamma^T*Gamma + -b*Gamma^T*J*Gamma",
        rule("norm-multiple", c="a", A="Gamma^T*Gamma"),
        rule("norm-multiple", c="-b", A="Gamma^T*J*Gamma"),
        rule("triangle", A="a*Gamma^T*Gamma", B="-b*Gamma^T*J*Gamma"),
    ],
)
topic.claim(
    "second-triangle",
    "norm(Gamma^T*Gamma) == norm(Gamma*Gamma^T) >= abs(norm(Gamma*Gamma^T - Q) - norm(Q))",
    where="Eq. (31b)",
    using=[rule("gram", A="Gamma"), rule("triangle", A="Gamma*Gamma^T - Q", B="Q")],
)
topic.claim(
    "step-35a-printed",
    "norm(Gamma^T*Q^-1*Gamma) >= line35a",
    where="Eq. (30b), (35a)",
    title="A lower bound is put inside an absolute value",
    finding=Finding(
        "false",
        "|x − y| does not fall with x once x is below y, so x cannot be replaced by a lower bound there.",
        repair="better-constant",
        affects=("gbs-constant", "gbs-lower-bound"),
    ),
)
topic.claim(
    "step-35b-printed",
    "line35a >= line35b",
    given=["c >= 9/10", "n >= 30"],
    where="Eq. (35b), where Eq. (36) and (37) hold",
    title="Eq. (35b) fails even under its two conditions",
    finding=Finding(
        "false",
        "It takes 4c²n²/π² for a lower bound on ‖ΓΓᵀ − Q‖, and that norm is smaller at every n.",
        repair="better-constant",
        affects=("gbs-constant", "gbs-lower-bound"),
    ),
)
topic.claim(
    "step-35c-printed",
    "line35b == line35c",
    where="Eq. (35c)",
    title="Eq. (35c) is an inequality",
    finding=Finding(
        "misprint",
        "The step drops a positive term, so '=' should be '≥', which is all it needs.",
        repair="step-35c",
        affects=("gbs-constant", "gbs-lower-bound"),
    ),
)
topic.claim("step-35c", "line35b >= line35c", where="Eq. (35c), as an inequality")
topic.claim(
    "condition-36",
    "4*c^2*n^2/pi^2 >= 1 - c + c*n",
    given="8*c*n >= pi^2*(1 + sqrt(1 + 16*(1 - c)/pi^2))",
    where="Eq. (36)",
)
topic.remark("As c → 1 the right side of Eq. (36) tends to 2π², not to 0.", where="Section 5.3")
topic.claim(
    "condition-37-printed",
    "line35c >= 0",
    given="n >= (2*c - c^2 + sqrt((c^2/2 - 2*c)^2 - 4*c0*c^2*(2 - 2*c + c^2/6)))/(2*c0*c^2)",
    where="Eq. (37)",
    title="The root of the quadratic is misprinted twice",
    finding=Finding(
        "misprint",
        "It has c² for c²/2, and a minus for the plus under the root. At c = 0.9 it gives 20.22 for 24.17.",
        repair="condition-37",
        affects=("gbs-constant", "gbs-lower-bound"),
    ),
)
topic.claim(
    "condition-37",
    "line35c >= 0",
    given="n >= (2*c - c^2/2 + sqrt((c^2/2 - 2*c)^2 + 4*c0*c^2*(2 - 2*c + c^2/6)))/(2*c0*c^2)",
    where="Eq. (37), root corrected",
)
topic.claim(
    "step-38-printed",
    "line35c >= c0*c*n*kappa",
    where="Eq. (38), as Thm. 3.2 uses it",
    title="Eq. (38) gives the constant only in the limit",
    finding=Finding(
        "gap in a proof",
        "The lower-order terms are negative, so line (35c) stays below c₀cnκ and reaches it only as n → ∞.",
        repair="gbs-constant",
        affects=("gbs-lower-bound",),
    ),
)
topic.claim("step-38-limit", "limit(line35c/(c0*c*n*kappa), n, oo) == 1", where="Eq. (38), as n → ∞")
topic.remark("The section opens with ‖I − ΓᵀQ⁻¹Γ‖ for ‖I − Γ⁻¹QΓ⁻ᵀ‖.", where="Section 5.3")

if __name__ == "__main__":
    topic.main()
