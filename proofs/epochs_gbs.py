"""Appendix A.2, repaired: what GBS-CD gains in one epoch, and in many."""

from one_pass import pass_constant
from settings import APPENDIX_A, UNIT_BLOCKS

from verify import Topic, case, rule

ADDED = "not in the paper; repairs App. A.2"

EPOCHS = ["k integer", "k >= 0"]

powers = Topic(
    "From one epoch to many",
    given=["n integer", "n >= 1", "M matrix(n, n)"],
    order=APPENDIX_A + 0.3,
)
contraction = powers.claim(
    "iterated-contraction",
    "(M^k*x)^T*Q*(M^k*x) <= r^k*(x^T*Q*x)",
    given=[
        *EPOCHS,
        "x matrix(n, 1)",
        "Q matrix(n, n)",
        "P matrix(n, n)",
        "P positive semidefinite",
        "r >= 0",
        "P == r*Q - M^T*Q*M",
    ],
    where=ADDED,
    using="r*((M^k*x)^T*Q*(M^k*x)) - (M^(k + 1)*x)^T*Q*(M^(k + 1)*x) == (M^k*x)^T*P*(M^k*x) >= 0",
)
absorbed = powers.claim(
    "absorbed-powers", "W^(k + 1) == W*M^k", given=[*EPOCHS, "W matrix(n, n)", "W*W == W*M"], where=ADDED
)
odd_power = powers.claim(
    "odd-power",
    "s*(s^2)^(k - 1) == s^(2*k - 1)",
    given=["k integer", "k >= 1", "s >= 0"],
    where=ADDED,
    using=[case("k == 1"), "k >= 2", case("s == 0"), "s > 0"],
)
last_epoch = powers.claim(
    "last-epoch",
    "(W^k*x)^T*Q*(W^k*x) <= s^(2*k - 1)*(x^T*Q*x)",
    given=[
        "k integer",
        "k >= 1",
        "W, Q matrix(n, n)",
        "x matrix(n, 1)",
        "s >= 0",
        "W*W == W*M",
        "y := M^(k - 1)*x",
        "y^T*Q*y <= (s^2)^(k - 1)*(x^T*Q*x)",
        "(W*y)^T*Q*(W*y) <= s*(y^T*Q*y)",
    ],
    where=ADDED,
    using=[
        absorbed.at(k="k - 1"),
        "(W^k*x)^T*Q*(W^k*x) == (W*y)^T*Q*(W*y)",
        odd_power,
        "s*(y^T*Q*y) <= s*(s^2)^(k - 1)*(x^T*Q*x)",
    ],
)
combined = powers.claim(
    "semidefinite-combination",
    "r*P + M^T*R*M positive semidefinite",
    given=["P, R matrix(n, n)", "P positive semidefinite", "R positive semidefinite", "r >= 0"],
    where=ADDED,
)

gains = Topic(
    "From a gain to a rate",
    given=["n integer", "n >= 1", "Q matrix(n, n)", "x, y matrix(n, 1)", "N >= 1"],
    order=APPENDIX_A + 0.305,
)
to_rate = gains.claim(
    "rate-from-gain",
    "y^T*Q*y <= (1 - 1/N)*(x^T*Q*x)",
    given=["z, d matrix(n, 1)", "x^T*Q*x - y^T*Q*y == z^T*z + d^T*d", "x^T*Q*x <= N*(z^T*z)"],
    where=ADDED,
    using="d^T*d >= 0",
)
as_square = gains.claim(
    "rate-as-square",
    "y^T*Q*y <= (1 - v)^2*x^T*Q*x",
    given=["Q positive semidefinite", "y^T*Q*y <= (1 - 1/N)*(x^T*Q*x)", "2*N*v <= 1"],
    where=ADDED,
    using=["x^T*Q*x >= 0", "1 - 1/N <= 1 - 2*v <= (1 - v)^2"],
)

as_forms = gains.claim(
    "gain-as-forms",
    "x^T*Q*x - (M*x)^T*Q*(M*x) == (W*x)^T*(W*x) + (W*x - B*(W*x))^T*(W*x - B*(W*x))",
    given=["M, W, B matrix(n, n)", "Q - M^T*Q*M == W^T*W + (W - B*W)^T*(W - B*W)"],
    where=ADDED,
)

passes = Topic(
    "A forward and a backward pass, with a unit diagonal",
    given=[
        "n integer",
        "n >= 1",
        "G matrix(n, n)",
        "G invertible",
        "Q := G + G^T - I",
        "Q positive definite",
        "N := norm(G^T*Q^-1*G)",
        "F := I - G^-1*Q",
    ],
    order=APPENDIX_A + 0.31,
)
either_way = passes.claim(
    "pass-constant-symmetric",
    "norm(G*Q^-1*G^T) == N >= 1",
    where=ADDED,
    using=[pass_constant.at(R="I(n)"), pass_constant.at(G="G^T", R="I(n)")],
)
one_pass = passes.claim(
    "pass-contraction",
    "(1 - 1/N)*Q - F^T*Q*F positive semidefinite",
    where=ADDED,
    using=[
        either_way,
        "C := G^T*Q^-1*G",
        "W := G^-1*Q",
        rule("semidefinite", A="C"),
        "N*I - C positive semidefinite",
        "(1 - 1/N)*Q - F^T*Q*F == 1/N*W^T*(N*I - C)*W",
        "1/N*W^T*(N*I - C)*W positive semidefinite",
    ],
)
two_passes = passes.claim(
    "two-pass-contraction",
    "(1 - 1/N)^2*Q - M^T*Q*M positive semidefinite",
    given="M := (I - G^-T*Q)*F",
    where=ADDED,
    using=[
        either_way,
        "forward := (1 - 1/N)*Q - F^T*Q*F",
        "backward := (1 - 1/norm(G*Q^-1*G^T))*Q - (I - G^-T*Q)^T*Q*(I - G^-T*Q)",
        one_pass,
        one_pass.at(G="G^T"),
        "1 - 1/N >= 0",
        "(1 - 1/N)^2*Q - M^T*Q*M == (1 - 1/N)*forward + F^T*backward*F",
        combined.at(r="1 - 1/N", P="forward", M="F", R="backward"),
    ],
)
residual = passes.claim(
    "residual-bound",
    "x^T*Q*x <= N*(z^T*z)",
    given=["x matrix(n, 1)", "z := G^-1*Q*x"],
    where=ADDED,
    using=[
        "C := G^T*Q^-1*G",
        "x^T*Q*x == z^T*C*z",
        rule("rayleigh", A="C", x="z"),
        rule("semidefinite", A="C"),
    ],
)

topic = Topic(
    "The upper bound for GBS-CD, repaired",
    given=[*UNIT_BLOCKS, "x matrix(m + 1, 1)", "N := norm(Gamma^T*Q^-1*Gamma)"],
    note="With x* = 0 the objective is f(x) = xᵀQx.",
    order=APPENDIX_A + 0.32,
)
SGS = "M_sGS := (I - Gamma^-T*Q)*(I - Gamma^-1*Q)"
gain = topic.claim(
    "gbs-epoch-gain",
    "x^T*Q*x - (M_GBS*x)^T*Q*(M_GBS*x) == z^T*z + (z - B*z)^T*(z - B*z)",
    given="z := Gamma^-1*Q*x",
    using=as_forms.at(M="M_GBS", W="Gamma^-1*Q", y="x", N="1"),
    where=ADDED,
)
one_epoch = topic.claim(
    "gbs-epoch-bound",
    "(M_GBS*x)^T*Q*(M_GBS*x) <= (1 - 1/N)*(x^T*Q*x)",
    given="Q positive definite",
    where=ADDED,
    using=[
        "z := Gamma^-1*Q*x",
        either_way.at(G="Gamma"),
        residual.at(G="Gamma"),
        gain,
        to_rate.at(y="M_GBS*x", d="z - B*z"),
    ],
)
first_entry = topic.claim(
    "gbs-after-sgs",
    "M_GBS*M_GBS == M_GBS*M_sGS",
    given=SGS,
    where=ADDED,
    note="The two epochs differ only in the first entry of their result, which the next epoch does not read.",
)
topic.claim(
    "gbs-upper-bound-repaired",
    "(M_GBS^k*x)^T*Q*(M_GBS^k*x) <= (1 - 1/N)^(2*k - 1)*(x^T*Q*x)",
    given=["Q positive definite", "k integer", "k >= 1"],
    where="not in the paper; Prop. 3.2, for k epochs",
    title="GBS-CD has the rate of sGS-CD, but for half an epoch",
    using=[
        SGS,
        "y := M_sGS^(k - 1)*x",
        "r := (1 - 1/N)^2",
        either_way.at(G="Gamma"),
        two_passes.at(G="Gamma"),
        contraction.at(M="M_sGS", k="k - 1", P="r*Q - M_sGS^T*Q*M_sGS"),
        one_epoch.at(x="y"),
        first_entry,
        last_epoch.at(W="M_GBS", M="M_sGS", s="1 - 1/N"),
    ],
)

if __name__ == "__main__":
    topic.main()
