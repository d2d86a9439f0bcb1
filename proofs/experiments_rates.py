"""The rates of GD, R-CD and RP-CD on the worst case in closed form, and their gaps to sGS-CD."""

from repaired_bound import sgs_rate
from settings import WORST_CASE

from verify import Topic, rule

# The update matrices of R-CD and RP-CD are means: over n draws with replacement, and over all n! orders.
# The mean of the reordered Γ⁻¹ has the eigenvalue w1 on e, and w0 on the vectors orthogonal to e.
UPDATE_MATRICES = [
    "M_GD := I - Q/lambda_max(Q)",
    "M_R := (I - Q/n)^n",
    "w1 := (1 - (1 - c)^n)/(c*n)",
    "w0 := (n - w1)/(n - 1)",
    "M_RP := I - (w0*(I - J/n) + w1*J/n)*Q",
]

topic = Topic("Rates of GD, R-CD and RP-CD", given=[WORST_CASE, UPDATE_MATRICES], order=6)

gd_rate = topic.claim("gd-rate", "1 - rho(M_GD) == (1 - c)/(1 - c + c*n)", where="Table 5, GD")
r_cd_rate = topic.claim(
    "r-cd-rate",
    "rho(M_R) == (1 - (1 - c)/n)^n",
    where="Table 5, R-CD",
    using=["rho(I - Q/n) == 1 - (1 - c)/n", rule("power-radius", A="I - Q/n", k="n")],
)

weights = Topic("The mean update matrix of RP-CD", given=WORST_CASE, order=6)
two_eigenvalues = weights.claim(
    "two-eigenvalues",
    "rho(I - (w0*(I - J/n) + w1*J/n)*Q) == max(abs(1 - (1 - c)*w0), abs(1 - (1 - c + c*n)*w1))",
    given=["w0 real", "w1 real"],
    where="RP-CD, for any weights",
    using=[
        "M := I - (w0*(I - J/n) + w1*J/n)*Q",
        "s := 1 - (1 - c)*w0",
        "u := ((1 - c)*w0 - (1 - c + c*n)*w1)/n*e",
        rule("rank-one-largest", A="M", a="s", u="u", v="e"),
        rule("rank-one-least", A="M", a="s", u="u", v="e"),
        rule("real-radius", A="M"),
    ],
)
rp_cd_general = topic.claim(
    "rp-cd-rate-general",
    "rho(M_RP) == max(abs(1 - (1 - c)*w0), abs(1 - (1 - c + c*n)*w1))",
    where="RP-CD, any c",
    using=two_eigenvalues,
)
rp_cd_rate = topic.claim(
    "rp-cd-rate",
    "1 - rho(M_RP) == (1 - c)*w0",
    given="c >= 1/2",
    where="Table 5, RP-CD",
    note="For a small c the eigenvalue on e is the larger in size; see rp-cd-rate-general.",
    using=[
        "(1 - c)^n <= (1 - c)^2",
        "1 - (1 - c)*w0 >= 1 - (1 - c + c*n)*w1 >= (1 - c)*w0 - 1",
        rp_cd_general,
    ],
)

topic.claim(
    "gap-to-gd",
    "1 - rho(M_GD) >= 17/168*c*n*(1 - rho(M_sGS))",
    where="Section 6",
    title="sGS-CD is of order n times slower than GD",
    using=[gd_rate, sgs_rate],
)
topic.claim(
    "gap-to-r-cd",
    "1 - rho(M_R) >= 17/336*c^2*n^2*(1 - rho(M_sGS))",
    where="Section 6",
    title="sGS-CD is of order n² times slower than R-CD",
    using=[
        "(1 - (1 - c)/n)^n <= exp(c - 1) <= (1 + c)/2",
        sgs_rate,
        "17/336*c^2*n^2*(1 - rho(M_sGS)) <= (1 - c)/2",
        r_cd_rate,
        "rho(M_R) <= (1 + c)/2",
    ],
)
topic.claim(
    "gap-to-rp-cd",
    "1 - rho(M_RP) >= 17/168*c^2*n^2*(1 - rho(M_sGS))",
    given="c >= 1/2",
    where="Section 6",
    title="sGS-CD is of order n² times slower than RP-CD",
    using=[sgs_rate, "17/168*c^2*n^2*(1 - rho(M_sGS)) <= 1 - c <= (1 - c)*w0", rp_cd_rate],
)

if __name__ == "__main__":
    topic.main()
