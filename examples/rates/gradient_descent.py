"""Lecture 1: gradient descent on a smooth function, with ever stronger hypotheses.

Every rate in these lectures is found in the same way: an inequality for one step, a potential that the
step cannot raise, and induction.
"""

from verify import Source, Topic

LECTURES = Source(
    "The textbook rates of first-order methods",
    "Gradient descent, proximal gradient, Nesterov's method, SGD and coordinate descent, for every K.",
)

SMOOTH = ["f function(n)", "f smooth(L)", "L > 0", "xs matrix(n, 1)", "xs minimizes f"]
HORIZON = ["K integer", "K >= 1"]
ITERATES = ["x sequence(n)", "x(k + 1) == x(k) - grad(f, x(k))/L for all k >= 0", *HORIZON]
ONE_STEP = ["u matrix(n, 1)", "v := u - grad(f, u)/L"]

nonconvex = Topic(
    "Gradient descent without convexity",
    given=SMOOTH,
    note="Each step pays for its squared gradient with a fall of f, and f can fall only so far.",
    order=1.1,
)
descent = nonconvex.claim(
    "descent",
    "f(v) <= f(u) - norm(grad(f, u))^2/(2*L)",
    given=ONE_STEP,
    title="The descent lemma",
)
nonconvex.claim(
    "gd-nonconvex",
    "sum(norm(grad(f, x(k)))^2, k, 0, K - 1)/K <= 2*L*(f(x(0)) - f(xs))/K",
    given=ITERATES,
    title="The mean squared gradient, and so the least, is O(1/K)",
    using=descent.at(u="x(k)"),
)

convex = Topic(
    "Gradient descent on a convex function",
    given=[*SMOOTH, "f convex"],
    note="The gap after a step is paid for by the progress towards xs.",
    order=1.2,
)
convex.claim(
    "gd-progress",
    "f(v) - f(xs) <= L/2*(norm(u - xs)^2 - norm(v - xs)^2)",
    given=ONE_STEP,
    title="One step",
)
convex.claim(
    "gd-convex",
    "f(x(K)) - f(xs) <= L*norm(x(0) - xs)^2/(2*K)",
    given=ITERATES,
    title="The gap is O(1/K)",
    using=[
        "V(k) := k*(f(x(k)) - f(xs)) + L/2*norm(x(k) - xs)^2",
        "V(k + 1) <= V(k) for all k >= 0",
    ],
)

strong = Topic(
    "Gradient descent on a strongly convex function",
    given=[*SMOOTH, "f strongly convex(mu)", "0 < mu <= L"],
    note="The distance to xs and the gap are potentials themselves: each step shrinks them by a factor.",
    order=1.3,
)
contraction = strong.claim(
    "gd-contraction",
    "norm(v - xs)^2 <= (1 - mu/L)*norm(u - xs)^2",
    given=ONE_STEP,
    title="One step",
)
strong.claim(
    "gd-strongly-convex",
    "norm(x(K) - xs)^2 <= (1 - mu/L)^K*norm(x(0) - xs)^2",
    given=ITERATES,
    title="The distance falls linearly",
    using=contraction.at(u="x(k)"),
)
strong.claim(
    "polyak-lojasiewicz",
    "2*mu*(f(u) - f(xs)) <= norm(grad(f, u))^2",
    given="u matrix(n, 1)",
    title="A large gap makes a large gradient",
)
strong.claim(
    "gd-strongly-convex-gap",
    "f(x(K)) - f(xs) <= (1 - mu/L)^K*(f(x(0)) - f(xs))",
    given=ITERATES,
    title="So does the gap",
    using="f(x(k + 1)) - f(xs) <= (1 - mu/L)*(f(x(k)) - f(xs)) for all k >= 0",
)
