"""Lecture 3: Nesterov's method. The gap's weight in the potential grows like k², where it grew like k."""

from gradient_descent import HORIZON, SMOOTH

from verify import Topic

topic = Topic(
    "Nesterov's accelerated method",
    given=[*SMOOTH, "f convex"],
    note="x takes short steps and z long ones, both along the gradient at a point y between them.",
    order=3,
)
topic.claim(
    "gradient-step",
    "f(u - grad(f, u)/L) <= f(w) + grad(f, u)^T*(u - w) - norm(grad(f, u))^2/(2*L)",
    given="u, w matrix(n, 1)",
    title="A step from u, compared with any point w",
    note="At u = y(k), add it k(k + 2) times for w = x(k) and 2(k + 2) times for w = xs: the potential falls.",
)
topic.claim(
    "nesterov",
    "f(x(K)) - f(xs) <= 2*L*norm(x(0) - xs)^2/(K + 1)^2",
    given=[
        "x sequence(n)",
        "y sequence(n)",
        "z sequence(n)",
        "z(0) == x(0)",
        "y(k) == (k*x(k) + 2*z(k))/(k + 2) for all k >= 0",
        "x(k + 1) == y(k) - grad(f, y(k))/L for all k >= 0",
        "z(k + 1) == z(k) - (k + 2)/(2*L)*grad(f, y(k)) for all k >= 0",
        *HORIZON,
    ],
    title="The gap is O(1/K²)",
    using=[
        "V(k) := (k + 1)^2*(f(x(k)) - f(xs)) + 2*L*norm(z(k) - xs)^2",
        "V(1) <= 2*L*norm(x(0) - xs)^2",
        "V(k + 1) <= V(k) for all k >= 1",
    ],
)
