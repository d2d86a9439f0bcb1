"""Lecture 5: randomized coordinate descent. A step sees one of n partial derivatives, and gains 1/n as much."""

from gradient_descent import HORIZON

from verify import Topic

sampling = Topic(
    "One coordinate, drawn uniformly",
    given=[
        "v matrix(n, 1)",
        "i uniform(1, n)",
        "unit := matrix(n, 1, p, q, delta(p, i))",
        "g := n*v[i]*unit",
    ],
    note="With v the gradient, the step −v[i]/L along the coordinate i is −g/(nL). Two moments of g are all we need.",
    order=5.1,
)
sampling.claim("coordinate-mean", "E[g] == v", title="It is unbiased")
sampling.claim("coordinate-square", "E[norm(g)^2] == n*norm(v)^2", title="Its mean square is n times too large")

STEP = [
    "x(k + 1) == x(k) - g(k)/(n*L)",
    "E[g(k) | x(k)] == grad(f, x(k))",
    "E[norm(g(k))^2] <= n*E[norm(grad(f, x(k)))^2]",
    # L bounds the curvature along the coordinates only. It may be n times less than f's constant of smoothness.
    "f(x(k + 1)) <= f(x(k)) - grad(f, x(k))^T*g(k)/(n*L) + norm(g(k))^2/(2*n^2*L)",
]
ONE_STEP = ["k integer", "k >= 0", *STEP]
EVERY_STEP = [*(f"{fact} for all k >= 0" for fact in STEP), *HORIZON]
STRONG = ["f strongly convex(mu)", "0 < mu <= L"]

method = Topic(
    "Randomized coordinate descent",
    given=[
        "f function(n)",
        "f differentiable",
        "xs matrix(n, 1)",
        "xs minimizes f",
        "L > 0",
        "x random sequence(n)",
        "g random sequence(n)",
        "gap(j) := E[f(x(j))] - f(xs)",
        "D(j) := E[norm(x(j) - xs)^2]",
    ],
    note="The rates hold for any directions g(k) with those two moments, and so for a fresh coordinate at each step.",
    order=5.2,
)
descent = method.claim(
    "cd-descent",
    "gap(k + 1) <= gap(k) - E[norm(grad(f, x(k)))^2]/(2*n*L)",
    given=ONE_STEP,
    title="The descent lemma, averaged over the coordinate",
)
method.claim(
    "cd-nonconvex",
    "sum(E[norm(grad(f, x(k)))^2], k, 0, K - 1)/K <= 2*n*L*gap(0)/K",
    given=EVERY_STEP,
    title="The mean squared gradient is O(n/K)",
    using=descent,
)

progress = method.claim(
    "cd-progress",
    "D(k + 1) <= D(k) - 2*gap(k)/(n*L) + E[norm(grad(f, x(k)))^2]/(n*L^2)",
    given=[*ONE_STEP, "f convex"],
    title="With convexity, a step makes progress towards xs",
)
potential = method.claim(
    "cd-potential",
    "(n + k + 1)*gap(k + 1) + n*L/2*D(k + 1) <= (n + k)*gap(k) + n*L/2*D(k)",
    given=[*ONE_STEP, "f convex"],
    title="The descent pays for the squared gradient, so this potential falls",
    using=[descent, progress],
)
method.claim(
    "cd-convex",
    "gap(K) <= n/(n + K)*(gap(0) + L/2*D(0))",
    given=[*EVERY_STEP, "f convex"],
    title="The gap is O(n/K)",
    using=potential,
)

contraction = method.claim(
    "cd-contraction",
    "gap(k + 1) <= (1 - mu/(n*L))*gap(k)",
    given=[*ONE_STEP, *STRONG],
    title="With strong convexity, a step shrinks the gap",
    using=[descent, "2*mu*gap(k) <= E[norm(grad(f, x(k)))^2]"],
)
method.claim(
    "cd-strongly-convex",
    "gap(K) <= (1 - mu/(n*L))^K*gap(0)",
    given=[*EVERY_STEP, *STRONG],
    title="The gap falls linearly",
    using=contraction,
)
