"""Beyond the paper: the best constant in the lower bound is π²."""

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
from repaired_bound import rate_from_norm
from settings import WORST_CASE

from verify import Topic, case, rule

angles = Topic("Bounds on sines", given=["0 < c < 1", "0 < h <= y <= 1"], order=5.7)
taylor = angles.claim(
    "sine-taylor",
    "cos(y)*sin(h) >= (1 - y^2/2)*(h - h^3/6)",
    where=ADDED,
    using=["cos(y) >= 1 - y^2/2", "sin(h) >= h - h^3/6 >= 0"],
)
comparison = angles.claim(
    "sine-comparison",
    "sin(y - h) <= (1 - c)*sin(y + h)",
    given="c*(y - h) <= 2*(1 - c)*(1 - y^2/2)*(h - h^3/6)",
    where=ADDED,
    using=[
        "sin(y - h) <= y - h",
        taylor,
        "c*sin(y - h) <= c*(y - h)",
        "2*(1 - c)*(1 - y^2/2)*(h - h^3/6) <= 2*(1 - c)*cos(y)*sin(h)",
        "c*sin(y - h) <= 2*(1 - c)*cos(y)*sin(h)",
    ],
)

trial = Topic("Bounds on the trial angle", given=["0 < t < 1", "0 < h <= pi*t/4"], order=5.75)
margin = trial.claim(
    "angle-margin",
    "y <= 1 <= (1 + 1/t)*(1 - y^2/2)*(1 - h^2/6)",
    given=["y := pi*(1 - t) + h", "u := pi*(1 - t^2)/t", "u^2 + 2*h*u <= 1"],
    where=ADDED,
    using=[
        case("t >= 0.92"),
        "y <= 0.95",
        "h <= 0.73",
        "1 + 1/t >= 2.08",
        "1 - y^2/2 >= 0.548",
        "1 - h^2/6 >= 0.911",
    ],
)

topic = Topic("The sharp constant", given=[*WORST_CASE, *GREEN], order=5.8)
angle_bound = topic.claim(
    "angle-bound",
    "norm(Gamma^T*Q^-1*Gamma) >= 1 + c^2/((1 - c)*theta^2)",
    given=[ANGLE, "sin(n*theta) <= (1 - c)*sin((n - 1)*theta)"],
    where=ADDED,
    note="Any angle at or beyond the root of closed-form gives a lower bound.",
    using=[
        *SINE,
        "0 < sin(theta/2) <= theta/2",
        "r := 1/(4*sin(theta/2)^2)",
        "slack := (1 - c)*sin((n - 1)*theta) - sin(n*theta)",
        "r*slack*F*last has nonnegative entries",
        green_positive,
        sine_positive,
        green_inverse,
        green_sine,
        "F*v - r*v == r*slack*F*last",
        rule("collatz", A="F", v="v", r="r"),
        "rho(F) >= r >= 1/theta^2",
        green_norm,
    ],
)
trial_angle = topic.claim(
    "trial-angle",
    "sin(n*theta) <= (1 - c)*sin((n - 1)*theta)",
    given=["0 < t < 1", "t^2*(1 - c + c*n) == c*n", "c*n*kappa >= pi^2", "theta := pi*t/n"],
    where=ADDED,
    using=["h := theta/2", "y := pi*(1 - t) + h", margin, comparison],
)
sharp_constant = topic.claim(
    "sharp-constant",
    "norm(Gamma^T*Q^-1*Gamma) >= c*n*kappa/pi^2",
    where=ADDED,
    title="The best constant is π²",
    using=[
        case("c*n*kappa <= pi^2", green_norm),
        "t := sqrt(c*n/(1 - c + c*n))",
        "0 < t < 1",
        trial_angle,
        angle_bound.at(theta="pi*t/n"),
    ],
)
topic.claim(
    "sharp-rate",
    "rho(M_sGS) >= 1 - pi^2/(c*n*kappa)",
    where="not in the paper; Thm. 3.1 and 3.2, at their best",
    using=[rate_from_norm, sharp_constant],
)

if __name__ == "__main__":
    topic.main()
