"""Beyond the paper: no constant below π² will do."""

from closed_form import (
    ADDED,
    ANGLE,
    GREEN,
    SINE,
    green_inverse,
    green_norm,
    green_positive,
    green_sine,
    sine_positive,
)
from settings import WORST_CASE
from sharp_constant import sharp_constant

from verify import Topic, case, rule

angles = Topic("More bounds on sines", order=5.85)
cosecant = angles.claim(
    "cosecant-bound",
    "1/(4*sin(theta/2)^2) <= 1/theta^2 + 1",
    given="0 < theta <= pi",
    where=ADDED,
    using=[
        "h := theta/2",
        "h <= 8/5",
        "sin(h) >= h - h^3/6 > 0",
        "sin(h)^2 >= (h - h^3/6)^2",
        "(h - h^3/6)^2*(1 + 4*h^2) >= h^2",
    ],
)
half_slope = angles.claim(
    "sine-half-slope",
    "sin(y) >= y/2",
    given="0 <= y <= 8/5",
    where=ADDED,
    using=["sin(y) >= y - y^3/6", "y - y^3/6 >= y/2"],
)
obtuse = angles.claim(
    "obtuse-cosine", "cos(y) <= 0", given="pi/2 <= y <= pi", where=ADDED, using="sin(y - pi/2) >= 0"
)
comparison = angles.claim(
    "sine-comparison-reversed",
    "sin(y) >= (1 - c)*sin(y + theta)",
    given=["0 < c < 1", "theta > 0", "y + theta <= pi", "c*y >= 2*(1 - c)*theta"],
    where=ADDED,
    using=[
        "y > 0",
        "0 <= sin(theta) <= theta",
        "sin(y) >= 0",
        "sin(y + theta) == sin(y)*cos(theta) + cos(y)*sin(theta)",
        "sin(y)*cos(theta) <= sin(y)",
        case(
            "y >= pi/2",
            obtuse,
            "cos(y)*sin(theta) <= 0",
            "sin(y + theta) <= sin(y)",
            "(1 - c)*sin(y + theta) <= (1 - c)*sin(y) <= sin(y)",
        ),
        "y <= 8/5",
        half_slope,
        "c*sin(y) >= c*y/2 >= (1 - c)*theta",
        "cos(y)*sin(theta) <= theta",
        "sin(y + theta) <= sin(y) + theta",
        "(1 - c)*sin(y + theta) <= (1 - c)*(sin(y) + theta) <= sin(y)",
    ],
)

topic = Topic("The constant π² is the best", given=[*WORST_CASE, *GREEN], order=5.9)
BOUND = "U := 1 + c^2/(1 - c)*((n + 2*(1 - c)/c)^2/pi^2 + 1)"
angle_bound = topic.claim(
    "angle-upper-bound",
    "norm(Gamma^T*Q^-1*Gamma) <= 1 + c^2/(4*(1 - c)*sin(theta/2)^2)",
    given=[ANGLE, "sin(n*theta) >= (1 - c)*sin((n - 1)*theta)"],
    where=ADDED,
    note="Any angle at or before the root of closed-form gives an upper bound.",
    using=[
        *SINE,
        "sin(theta/2) > 0",
        "r := 1/(4*sin(theta/2)^2)",
        "slack := sin(n*theta) - (1 - c)*sin((n - 1)*theta)",
        "r*slack*F*last has nonnegative entries",
        green_positive,
        sine_positive,
        green_inverse,
        green_sine,
        "r*v - F*v == r*slack*F*last",
        rule("collatz-upper", A="F", v="v", r="r"),
        green_norm,
    ],
)
early_angle = topic.claim(
    "early-angle",
    "sin(n*theta) >= (1 - c)*sin((n - 1)*theta)",
    given=["theta > 0", "(n + 2*(1 - c)/c)*theta == pi"],
    where=ADDED,
    using=comparison.at(y="pi - n*theta"),
)
upper_bound = topic.claim(
    "sharp-upper-bound",
    "norm(Gamma^T*Q^-1*Gamma) <= U",
    given=BOUND,
    where=ADDED,
    using=["theta := pi/(n + 2*(1 - c)/c)", ANGLE, early_angle, cosecant, angle_bound],
)
topic.claim(
    "sharp-limit",
    "c*n*kappa/U <= c*n*kappa/norm(Gamma^T*Q^-1*Gamma) <= pi^2 == limit(c*n*kappa/U, n, oo)",
    given=BOUND,
    where=ADDED,
    title="No constant below π² will do",
    note="The second term is cnκ(1 − ρ). It is squeezed between the first and π², and so tends to π² for each c.",
    using=["c*n*kappa > 0", sharp_constant, upper_bound],
)

if __name__ == "__main__":
    topic.main()
