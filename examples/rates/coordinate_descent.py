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
        "x(k + 1) == x(k) - g(k)/(n*L) for all k >= 0",
        "E[g(k) | x(k)] == grad(f, x(k)) for all k >= 0",
        "E[norm(g(k))^2] <= n*E[norm(grad(f, x(k)))^2] for all k >= 0",
        "f(x(k + 1)) <= f(x(k)) - grad(f, x(k))^T*g(k)/(n*L) + norm(g(k))^2/(2*n^2*L) for all k >= 0",
        "gap(k) := E[f(x(k))] - f(xs)",
        *HORIZON,
    ],
    order=5.2,
)
descent = method.claim(
    "cd-descent",
    "gap(k + 1) <= gap(k) - E[norm(grad(f, x(k)))^2]/(2*n*L) for all k >= 0",
    title="The descent lemma, averaged over the coordinate",
    using=[
        "E[grad(f, x(k))^T*g(k)] == E[norm(grad(f, x(k)))^2] for all k >= 0",
        "gap(k + 1) <= gap(k) - E[grad(f, x(k))^T*g(k)]/(n*L) + E[norm(g(k))^2]/(2*n^2*L) for all k >= 0",
    ],
)
method.claim(
    "cd-nonconvex",
    "sum(E[norm(grad(f, x(k)))^2], k, 0, K - 1)/K <= 2*n*L*gap(0)/K",
    title="The mean squared gradient is O(n/K)",
    using=descent,
)
method.claim(
    "cd-convex",
    "gap(K) <= n/(n + K)*(gap(0) + L/2*E[norm(x(0) - xs)^2])",
    given="f convex",
    title="With convexity, the gap is O(n/K)",
    using=[
        descent,
        "D(k) := E[norm(x(k) - xs)^2]",
        "gap(k) <= E[grad(f, x(k))^T*(x(k) - xs)] for all k >= 0",
        "D(k + 1) <= D(k) - 2*gap(k)/(n*L) + E[norm(grad(f, x(k)))^2]/(n*L^2) for all k >= 0",
        "V(k) := (n + k)*gap(k) + n*L/2*D(k)",
        "V(k + 1) <= V(k) for all k >= 0",
    ],
)
method.claim(
    "cd-strongly-convex",
    "gap(K) <= (1 - mu/(n*L))^K*gap(0)",
    given=["f strongly convex(mu)", "0 < mu <= L"],
    title="With strong convexity, the gap falls linearly",
    using=[
        descent,
        "2*mu*gap(k) <= E[norm(grad(f, x(k)))^2] for all k >= 0",
        "gap(k + 1) <= (1 - mu/(n*L))*gap(k) for all k >= 0",
    ],
)
