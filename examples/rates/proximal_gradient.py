"""Lecture 2: proximal gradient, for F = f + h with a smooth f and an h that is only convex."""

from gradient_descent import HORIZON

from verify import Topic

topic = Topic(
    "Proximal gradient",
    given=[
        "f function(n)",
        "f convex",
        "f smooth(L)",
        "L > 0",
        "h function(n)",
        "h convex",
        "F(p) := f(p) + h(p)",
        "xs matrix(n, 1)",
    ],
    note="The proof for gradient descent carries over. It holds for any point xs, so for a minimiser of F.",
    order=2,
)
ONE_STEP = ["u matrix(n, 1)", "v := prox(h, 1/L, u - grad(f, u)/L)"]

topic.claim("prox-descent", "F(v) <= F(u) - L/2*norm(v - u)^2", given=ONE_STEP, title="A step lowers F")
topic.claim(
    "prox-progress",
    "F(v) - F(xs) <= L/2*(norm(u - xs)^2 - norm(v - xs)^2)",
    given=ONE_STEP,
    title="The gap after a step is paid for by the progress towards xs",
)
topic.claim(
    "proximal-gradient",
    "F(x(K)) - F(xs) <= L*norm(x(0) - xs)^2/(2*K)",
    given=["x sequence(n)", "x(k + 1) == prox(h, 1/L, x(k) - grad(f, x(k))/L) for all k >= 0", *HORIZON],
    title="The gap is O(1/K)",
    using=[
        "V(k) := k*(F(x(k)) - F(xs)) + L/2*norm(x(k) - xs)^2",
        "V(k + 1) <= V(k) for all k >= 0",
    ],
)
