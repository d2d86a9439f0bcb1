"""PEPit's examples with a known rate, as claims. In a claim, `{c}` stands before the constant of the rate."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Example:
    title: str
    module: str  # under PEPit.examples
    point: dict[str, float]  # the arguments of PEPit's function
    rate: str  # as the table shows it
    claim: str
    given: list[str]
    is_tight: bool = True


PLAIN = "unconstrained_convex_minimization."
COMPOSITE = "composite_convex_minimization."
POTENTIAL = "potential_functions."
RANDOM = "stochastic_and_randomized_convex_minimization."


def strongly_convex(f: str) -> list[str]:
    return [f"{f} function(n)", f"{f} smooth(L)", f"{f} strongly convex(mu)"]


SMOOTH = ["f function(n)", "f smooth(L)", "L > 0"]
CONVEX = [*SMOOTH, "f convex"]
STRONG = [*strongly_convex("f"), "0 < mu < L"]
LEAST = ["xs matrix(n, 1)", "xs minimizes f"]
ITERATES = ["x sequence(n)", "K integer", "K >= 1"]
MOMENTUM = [*ITERATES, "y sequence(n)", "y(0) == x(0)"]
SUM = ["h function(n)", "h convex", "xs matrix(n, 1)", "F(p) := f(p) + h(p)"]
LEAST_OF_SUM = "-grad(f, xs) subgradient(h, xs)"
DISTANCE = "norm(x(0) - xs)^2"
RHO = "max((1 - t*L)^2, (1 - t*mu)^2)"

STEP = "x(k + 1) == x(k) - t*grad(f, x(k)) for all k >= 0"
UNIT_STEP = "x(k + 1) == x(k) - grad(f, x(k))/L for all k >= 0"
STEP_FROM_Y = "x(k + 1) == y(k) - grad(f, y(k))/L for all k >= 0"
PROX_FROM_Y = "x(k + 1) == prox(h, 1/L, y(k) - grad(f, y(k))/L) for all k >= 0"
ONE_STEP = ["u matrix(n, 1)", "v := u - grad(f, u)/L", "k >= 0"]
SIMPLE_MOMENTUM = "y(k + 1) == x(k + 1) + k/(k + 3)*(x(k + 1) - x(k)) for all k >= 0"
NESTEROV_MOMENTUM = [
    "a sequence",
    "a(0) == 1",
    "a(k + 1) == (1 + sqrt(4*a(k)^2 + 1))/2 for all k >= 0",
    "y(k + 1) == x(k + 1) + (a(k) - 1)/a(k + 1)*(x(k + 1) - x(k)) for all k >= 0",
]
TWO_FUNCTIONS = [*strongly_convex("f"), *strongly_convex("h"), "0 < mu < L", "u, xs matrix(n, 1)"]
MEAN_OF_TWO = "(norm(u - t*grad(f, u) - xs)^2 + norm(u - t*grad(h, u) - xs)^2)/2"
COORDINATE = [
    "u matrix(n, 1)",
    "i uniform(1, n)",
    "v := u - t*grad(f, u)[i]*matrix(n, 1, p, q, delta(p, i))",
]

EXAMPLES = [
    Example(
        "Gradient descent, convex",
        PLAIN + "gradient_descent",
        {"L": 1, "gamma": 1, "n": 5},
        "L/(4KLt + 2), t ≤ 1/L",
        f"f(x(K)) - f(xs) <= {{c}}L*{DISTANCE}/(4*K*L*t + 2)",
        [*CONVEX, *LEAST, *ITERATES, STEP, "0 < t <= 1/L"],
    ),
    Example(
        "Gradient descent, contraction",
        "tutorials.gradient_descent_contraction",
        {"L": 1, "mu": 0.1, "gamma": 1, "n": 5},
        "ρᴷ",
        f"norm(x(K) - y(K))^2 <= {{c}}{RHO}^K*norm(x(0) - y(0))^2",
        [*STRONG, *ITERATES, "y sequence(n)", STEP, STEP.replace("x(", "y("), "t > 0"],
    ),
    Example(
        "Gradient descent, nonconvex",
        "nonconvex_optimization.gradient_descent",
        {"L": 1, "gamma": 1, "n": 5},
        "4L/(3K)",
        "m <= {c}4*L*(f(x(0)) - f(x(K)))/(3*K)",
        [*SMOOTH, *ITERATES, UNIT_STEP, "m <= norm(grad(f, x(k)))^2 for all 0 <= k <= K"],
    ),
    Example(
        "Gradient descent, first potential",
        POTENTIAL + "gradient_descent_lyapunov_1",
        {"L": 1, "gamma": 1, "n": 10},
        "one step, every k",
        "V(k + 1, v) <= {c}V(k, u)",
        [*CONVEX, *LEAST, *ONE_STEP, "V(j, p) := j*(f(p) - f(xs)) + L/2*norm(p - xs)^2"],
    ),
    Example(
        "Gradient descent, second potential",
        POTENTIAL + "gradient_descent_lyapunov_2",
        {"L": 1, "gamma": 1, "n": 10},
        "one step, every k",
        "V(k + 1, v) <= {c}V(k, u)",
        [
            *CONVEX,
            *LEAST,
            *ONE_STEP,
            "V(j, p) := (2*j + 1)*L*(f(p) - f(xs)) + j*(j + 2)*norm(grad(f, p))^2 + L^2*norm(p - xs)^2",
        ],
    ),
    Example(
        "Inexact gradient descent",
        PLAIN + "inexact_gradient_descent",
        {"L": 1, "mu": 0.1, "epsilon": 0.1, "n": 2},
        "((L′ − μ′)/(L′ + μ′))²ᴷ",
        "f(x(K)) - f(xs) <= {c}((A - B)/(A + B))^(2*K)*(f(x(0)) - f(xs))",
        [
            *STRONG,
            *LEAST,
            *ITERATES,
            "d sequence(n)",
            "0 <= eps < 1",
            "A := (1 + eps)*L",
            "B := (1 - eps)*mu",
            "norm(d(k) - grad(f, x(k)))^2 <= eps^2*norm(grad(f, x(k)))^2 for all k >= 0",
            "x(k + 1) == x(k) - 2/(A + B)*d(k) for all k >= 0",
        ],
    ),
    Example(
        "Subgradient method",
        PLAIN + "subgradient_method",
        {"M": 2, "n": 8, "gamma": 1 / 6},
        "(1 + (K + 1)t²M²)/(2t(K + 1)), for the mean gap",
        f"sum(f(x(k)) - f(xs), k, 0, K)/(K + 1) <= {{c}}({DISTANCE} + (K + 1)*t^2*M^2)/(2*t*(K + 1))",
        [
            "f function(n)",
            "f convex",
            "f lipschitz(M)",
            "M > 0",
            "t > 0",
            *LEAST,
            *ITERATES,
            "g sequence(n)",
            "g(k) subgradient(f, x(k)) for all k >= 0",
            "x(k + 1) == x(k) - t*g(k) for all k >= 0",
        ],
    ),
    Example(
        "Proximal point",
        PLAIN + "proximal_point",
        {"gamma": 3, "n": 4},
        "1/(4tK)",
        f"f(x(K)) - f(xs) <= {{c}}{DISTANCE}/(4*t*K)",
        [
            "f function(n)",
            "f convex",
            *LEAST,
            *ITERATES,
            "t > 0",
            "x(k + 1) == prox(f, t, x(k)) for all k >= 0",
        ],
    ),
    Example(
        "Proximal gradient",
        COMPOSITE + "proximal_gradient",
        {"L": 1, "mu": 0.1, "gamma": 1, "n": 5},
        "ρᴷ",
        f"norm(x(K) - xs)^2 <= {{c}}{RHO}^K*{DISTANCE}",
        [
            *STRONG,
            *SUM,
            LEAST_OF_SUM,
            *ITERATES,
            "t > 0",
            "x(k + 1) == prox(h, t, x(k) - t*grad(f, x(k))) for all k >= 0",
        ],
    ),
    Example(
        "Accelerated gradient, potential",
        POTENTIAL + "accelerated_gradient_method",
        {"L": 1, "gamma": 1, "lam": 10},
        "one step, every λ",
        "V(b, y - grad(f, y)/L, z - (b^2 - a^2)/L*grad(f, y)) <= {c}V(a, u, z)",
        [
            *CONVEX,
            *LEAST,
            "u, z matrix(n, 1)",
            "a >= 0",
            "b := (1 + sqrt(4*a^2 + 1))/2",
            "y := (1 - 1/b)*u + z/b",
            "V(j, p, q) := j^2*(f(p) - f(xs)) + L/2*norm(q - xs)^2",
        ],
    ),
    Example(
        "Accelerated gradient",
        PLAIN + "accelerated_gradient_convex",
        {"mu": 0, "L": 1, "n": 5},
        "L/(2λ²)",
        f"f(x(K)) - f(xs) <= {{c}}L*{DISTANCE}/(2*a(K - 1)^2)",
        [*CONVEX, *LEAST, *MOMENTUM, STEP_FROM_Y, *NESTEROV_MOMENTUM],
        is_tight=False,
    ),
    Example(
        "Accelerated gradient, momentum k/(k + 3)",
        PLAIN + "accelerated_gradient_convex_simplified",
        {"mu": 0, "L": 1, "n": 5},
        "2L/(K² + 5K + 6)",
        f"f(x(K)) - f(xs) <= {{c}}2*L*{DISTANCE}/(K^2 + 5*K + 6)",
        [*CONVEX, *LEAST, *MOMENTUM, STEP_FROM_Y, SIMPLE_MOMENTUM],
    ),
    Example(
        "Accelerated gradient, strongly convex",
        PLAIN + "accelerated_gradient_strongly_convex",
        {"mu": 0.1, "L": 1, "n": 5},
        "(1 − √(μ/L))ᴷ",
        f"f(x(K)) - f(xs) <= {{c}}(1 - q)^K*(f(x(0)) - f(xs) + q^2*L/2*{DISTANCE})",
        [
            *SMOOTH,
            "f strongly convex(q^2*L)",
            "0 < q < 1",
            *LEAST,
            *MOMENTUM,
            STEP_FROM_Y,
            "y(k + 1) == x(k + 1) + (1 - q)/(1 + q)*(x(k + 1) - x(k)) for all k >= 0",
        ],
        is_tight=False,
    ),
    Example(
        "FISTA",
        COMPOSITE + "accelerated_proximal_gradient",
        {"mu": 0, "L": 1, "n": 5},
        "L/(2λ²)",
        f"F(x(K)) - F(xs) <= {{c}}L*{DISTANCE}/(2*a(K - 1)^2)",
        [*CONVEX, *SUM, LEAST_OF_SUM, *MOMENTUM, PROX_FROM_Y, *NESTEROV_MOMENTUM],
        is_tight=False,
    ),
    Example(
        "FISTA, momentum k/(k + 3)",
        COMPOSITE + "accelerated_proximal_gradient_simplified",
        {"mu": 0, "L": 1, "n": 5},
        "2L/(K² + 5K + 2)",
        f"F(x(K)) - F(xs) <= {{c}}2*L*{DISTANCE}/(K^2 + 5*K + 2)",
        [*CONVEX, *SUM, LEAST_OF_SUM, *MOMENTUM, PROX_FROM_Y, SIMPLE_MOMENTUM],
    ),
    Example(
        "SGD",
        RANDOM + "sgd",
        {"L": 1, "mu": 0.1, "gamma": 1, "v": 1, "R": 2, "n": 2},
        "(r + √(r² + σ²/L²))², one step of 1/L, two functions",
        f"{MEAN_OF_TWO} <= {{c}}(r + sqrt(r^2 + t^2*sigma^2))^2",
        [
            *TWO_FUNCTIONS,
            "t := 1/L",
            "grad(h, xs) == -grad(f, xs)",
            "(norm(grad(f, xs))^2 + norm(grad(h, xs))^2)/2 <= sigma^2",
            "norm(u - xs)^2 <= R^2",
            "R > 0",
            "r := R*(1 - mu/L)/2",
        ],
    ),
    Example(
        "SGD, overparametrised",
        RANDOM + "sgd_overparametrized",
        {"L": 1, "mu": 0.1, "gamma": 1, "n": 2},
        "ρ, one step, two functions",
        f"{MEAN_OF_TWO} <= {{c}}{RHO}*norm(u - xs)^2",
        [*TWO_FUNCTIONS, "xs minimizes f", "xs minimizes h", "t > 0"],
    ),
    Example(
        "Coordinate descent, convex",
        RANDOM + "randomized_coordinate_descent_smooth_convex",
        {"L": 1, "gamma": 1, "d": 3, "t": 4},
        "a potential, one step, every k and n",
        "E[V(k + 1, v)] <= {c}V(k, u)",
        [
            *CONVEX,
            *LEAST,
            *COORDINATE,
            "0 < t <= 1/L",
            "k >= 0",
            "V(j, z) := (j*t*L/n + 1)*(f(z) - f(xs)) + L/2*norm(z - xs)^2",
        ],
    ),
    Example(
        "Coordinate descent, strongly convex",
        RANDOM + "randomized_coordinate_descent_smooth_strongly_convex",
        {"L": 1, "mu": 0.1, "gamma": 1, "d": 3},
        "(ρ + n − 1)/n, one step",
        f"E[norm(v - xs)^2] <= {{c}}({RHO} + n - 1)/n*norm(u - xs)^2",
        [*STRONG, *LEAST, *COORDINATE, "t > 0"],
    ),
]
