"""Lecture 4: SGD. Given x(k), the direction g(k) is the gradient on average, and its noise leaves a floor."""

from gradient_descent import HORIZON

from verify import Topic

SETTING = [
    "f function(n)",
    "xs matrix(n, 1)",
    "xs minimizes f",
    "x random sequence(n)",
    "g random sequence(n)",
    "t > 0",
    "x(k + 1) == x(k) - t*g(k) for all k >= 0",
    "E[g(k) | x(k)] == grad(f, x(k)) for all k >= 0",
    "E[norm(g(k))^2] <= G^2 for all k >= 0",
]
DISTANCE = "D(j) := E[norm(x(j) - xs)^2]"

convex = Topic(
    "SGD on a convex function",
    given=[*SETTING, "f convex", "f differentiable", DISTANCE],
    order=4.1,
)
progress = convex.claim(
    "sgd-progress",
    "D(k + 1) <= D(k) - 2*t*E[f(x(k)) - f(xs)] + t^2*G^2 for all k >= 0",
    title="One step: expand the square, condition on x(k), and use convexity",
)
convex.claim(
    "sgd-convex",
    "sum(E[f(x(k)) - f(xs)], k, 0, K - 1)/K <= D(0)/(2*t*K) + t*G^2/2",
    given=HORIZON,
    title="The mean gap is O(1/√K), for a step t of the order 1/√K",
    using=progress,
)

strong = Topic(
    "SGD on a strongly convex function",
    given=[*SETTING, "f strongly convex(mu)", "f differentiable", "mu > 0", DISTANCE],
    order=4.2,
)
contraction = strong.claim(
    "sgd-contraction",
    "D(k + 1) <= (1 - t*mu)*D(k) + t^2*G^2 for all k >= 0",
    title="One step",
)
strong.claim(
    "sgd-strongly-convex",
    "D(K) <= (1 - t*mu)^K*D(0) + t*G^2/mu",
    given=[*HORIZON, "t <= 1/mu"],
    title="The distance falls linearly, down to a floor that is proportional to t",
    using=contraction,
)

nonconvex = Topic("SGD without convexity", given=[*SETTING, "f smooth(L)", "L > 0"], order=4.3)
descent = nonconvex.claim(
    "sgd-descent",
    "E[f(x(k + 1))] <= E[f(x(k))] - t*E[norm(grad(f, x(k)))^2] + L*t^2*G^2/2 for all k >= 0",
    title="The descent lemma, in the mean",
)
nonconvex.claim(
    "sgd-nonconvex",
    "sum(E[norm(grad(f, x(k)))^2], k, 0, K - 1)/K <= (E[f(x(0))] - f(xs))/(t*K) + L*t*G^2/2",
    given=HORIZON,
    title="The mean squared gradient is O(1/√K), for a step t of the order 1/√K",
    using=descent,
)
