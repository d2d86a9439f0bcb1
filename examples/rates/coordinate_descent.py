"""Lecture 5: randomized coordinate descent. A step sees one of n partial derivatives, and gains 1/n as much."""

from gradient_descent import HORIZON

from verify import Topic

STRONG = ["f strongly convex(mu)", "0 < mu <= L"]

function = Topic(
    "Smoothness along the coordinates",
    given=[
        "f function(n)",
        "f differentiable",
        "L > 0",
        "y matrix(n, 1)",
        "e(j) := matrix(n, 1, p, q, delta(p, j))",
        "f(y + t*e(j)) <= f(y) + t*grad(f, y)[j] + L*t^2/2 for all y, t, 1 <= j <= n",
    ],
    note="L bounds the curvature along each coordinate. In other directions it may be larger.",
    order=5.1,
)
step = function.claim(
    "cd-step",
    "f(z - grad(f, z)[l]/L*e(l)) <= f(z) - grad(f, z)[l]^2/(2*L)",
    given=["z matrix(n, 1)", "l integer", "1 <= l <= n"],
    title="A step along one coordinate gains the square of that partial derivative",
)

method = Topic(
    "Randomized coordinate descent",
    given=[
        *function.given,
        "xs matrix(n, 1)",
        "xs minimizes f",
        "x random sequence(n)",
        "i random sequence",
        "i(k) uniform(1, n) for all k >= 0",
        "i(k), x(k) independent for all k >= 0",
        "x(k + 1) == x(k) - grad(f, x(k))[i(k)]/L*e(i(k)) for all k >= 0",
        "gap(j) := E[f(x(j))] - f(xs)",
        "D(j) := E[norm(x(j) - xs)^2]",
    ],
    note="Each step draws a fresh coordinate i(k).",
    order=5.2,
)
descent = method.claim(
    "cd-descent",
    "gap(k + 1) <= gap(k) - E[norm(grad(f, x(k)))^2]/(2*n*L) for all k >= 0",
    title="The descent lemma, averaged over the coordinate",
    using=step.at(z="x(k)", l="i(k)"),
)
method.claim(
    "cd-nonconvex",
    "sum(E[norm(grad(f, x(k)))^2], k, 0, K - 1)/K <= 2*n*L*gap(0)/K",
    given=HORIZON,
    title="The mean squared gradient is O(n/K)",
    using=descent,
)

SQUARE = "E[norm(grad(f, x(k)))^2]"
progress = method.claim(
    "cd-progress",
    "D(k + 1) <= D(k) - 2*gap(k)/(n*L) + s/(n*L^2)",
    given=["f convex", "k integer", "k >= 0", f"s >= {SQUARE}"],
    title="With convexity, a step makes progress towards xs, up to a bound s on the mean squared gradient",
    using="gap(k) <= E[grad(f, x(k))^T*(x(k) - xs)]",
)
numbers = Topic("The potential of coordinate descent", given=["n >= 1", "L > 0"], order=5.3)
falls = numbers.claim(
    "cd-potential",
    "V1 <= V0",
    given=[
        "k >= 0",
        "s >= 0",
        "V0 == (n + k)*gap0 + n*L/2*D0",
        "V1 == (n + (k + 1))*gap1 + n*L/2*D1",
        "gap1 <= gap0 - s/(2*n*L)",
        "D1 <= D0 - 2*gap0/(n*L) + s/(n*L^2)",
    ],
    title="The descent pays for s, so the potential falls",
)
induction = numbers.claim(
    "cd-induction",
    "V(K) <= V(0)",
    given=["V sequence", "V(k + 1) <= V(k) for all k >= 0", *HORIZON],
    title="So it stays below its first value",
)
rate = numbers.claim(
    "cd-rate",
    "gap1 <= n/(n + K)*(gap0 + L/2*D0)",
    given=[
        "K >= 0",
        "V0 == (n + 0)*gap0 + n*L/2*D0",
        "V1 == (n + K)*gap1 + n*L/2*D1",
        "D1 >= 0",
        "V1 <= V0",
    ],
    title="And it bounds the gap",
)
method.claim(
    "cd-convex",
    "gap(K) <= n/(n + K)*(gap(0) + L/2*D(0))",
    given=[*HORIZON, "f convex", "V sequence", "V(k) == (n + k)*gap(k) + n*L/2*D(k) for all k >= 0"],
    title="The gap is O(n/K)",
    note="The given on V only names the potential.",
    using=[
        descent,
        progress.at(s=SQUARE),
        falls.at(
            V0="V(k)", V1="V(k + 1)", gap0="gap(k)", gap1="gap(k + 1)", D0="D(k)", D1="D(k + 1)", s=SQUARE
        ),
        induction,
        rate.at(V0="V(0)", V1="V(K)", gap0="gap(0)", gap1="gap(K)", D0="D(0)", D1="D(K)"),
    ],
)

contraction = method.claim(
    "cd-contraction",
    "gap(k + 1) <= (1 - mu/(n*L))*gap(k) for all k >= 0",
    given=STRONG,
    title="With strong convexity, a step shrinks the gap",
    using=[descent, "2*mu*gap(k) <= E[norm(grad(f, x(k)))^2] for all k >= 0"],
)
method.claim(
    "cd-strongly-convex",
    "gap(K) <= (1 - mu/(n*L))^K*gap(0)",
    given=[*HORIZON, *STRONG],
    title="The gap falls linearly",
    using=contraction,
)
