"""Section 3 and Table 1: from a rate to a number of epochs."""

from verify import Finding, Topic, rule

topic = Topic("From rates to complexity", order=3.1)

topic.claim(
    "table-1-gbs-printed",
    "(12 - pi^2)*c/(3*pi^2) >= 1/15",
    given="0 < c < 1",
    where="Table 1, the constant 1/15",
    title="The constant 1/15 needs c near 1",
    order=3,
    finding=Finding(
        "missing hypothesis",
        "Theorem 3.2 gives 1/15 only for c ≥ 0.9266. The repaired theorem gives it for c ≥ 0.66, and 1/10 near 1.",
        repair="table-1-gbs",
    ),
)
topic.claim(
    "table-1-gbs", "(12 - pi^2)*c/(3*pi^2) >= 1/15", given="0.9266 <= c < 1", where="Table 1, for large c"
)
topic.claim("table-1-sgs", "1/(4*pi^2) >= 1/40", where="Table 1, the constant 1/40")
topic.claim("epochs-from-rate", "-log(1 - z) >= z", given="0 < z < 1", where="Section 3, sign corrected")
topic.finding(
    Finding(
        "misprint",
        "−ln(1 − z) ≥ −z is true, but too weak to bound the number of epochs. The step needs −ln(1 − z) ≥ z.",
        repair="epochs-from-rate",
    ),
    where="Section 3",
    title="A sign in the bound on the logarithm",
    order=3.4,
)
topic.claim(
    "epochs-suffice",
    "(1 - 1/u)^k <= eps",
    given=["u > 1", "0 < eps < 1", "k >= u*log(1/eps)"],
    where="Section 3, for Eq. (15)",
    using=[
        "k > 0",
        "log(1 - 1/u) <= -1/u",
        "k*log(1 - 1/u) <= log(eps)",
        rule("exp-increasing", x="k*log(1 - 1/u)", y="log(eps)"),
    ],
)

if __name__ == "__main__":
    topic.main()
