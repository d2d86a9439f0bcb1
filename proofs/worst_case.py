"""Section 5.1 and Proposition 5.2: the spectrum of the worst-case matrix, and the three norms."""

from min_matrix import min_matrix_norm
from settings import WORST_CASE

from verify import Finding, Topic, rule

topic = Topic("The worst-case matrix and its norms", given=WORST_CASE, order=5.1)

q_norm = topic.claim("q-norm", "norm(Q) == 1 - c + c*n", where="Prop. 5.2, Eq. (32)")
topic.claim("condition-number", "lambda_max(Q)/lambda_min(Q) == kappa", where="Eq. (26)")
topic.claim(
    "permutation-invariance",
    "P^T*Q*P == Q",
    given=["P matrix(n, n)", "P orthogonal", "P*e == e"],
    where="Remark 5.2",
    note="Every permutation matrix is orthogonal and fixes e.",
)
column_sums = topic.claim("column-sums", "Gamma^T*e == matrix(n, 1, i, j, 1 + c*(n - i))", where="Eq. (66)")
topic.claim(
    "gamma-j-gamma",
    "norm(Gamma^T*J*Gamma) == norm(Gamma^T*e)^2 == sum((1 + c*(n - i))^2, i, 1, n)"
    " == n + c*n*(n - 1) + c^2*n*(n - 1)*(2*n - 1)/6",
    where="Prop. 5.2, Eq. (33)",
    using=[rule("rank-one-norm", A="Gamma^T*J*Gamma", u="Gamma^T*e", v="Gamma^T*e"), column_sums],
)
gram_difference = topic.claim(
    "gram-difference",
    "Gamma*Gamma^T - Q == c^2*matrix(n, n, i, j, min(i, j) - 1)",
    where="App. D.2, part 3",
)
gram_difference_norm = topic.claim(
    "gram-difference-norm",
    "norm(Gamma*Gamma^T - Q) == c^2/(4*sin(pi/(4*n - 2))^2)",
    where="Eq. (34), made exact",
    note="The matrix is c² times the min(i, j) matrix of size n − 1, bordered with zeros.",
    using=[
        "M := matrix(n - 1, n - 1, i, j, min(i, j))",
        "U := matrix(n, n - 1, i, j, delta(i, j + 1))",
        rule("isometry", U="U", A="M", V="U"),
        "U*M*U^T == matrix(n, n, i, j, min(i, j) - 1)",
        gram_difference,
        min_matrix_norm.at(n="n - 1"),
    ],
)
topic.claim(
    "gram-difference-bound-printed",
    "norm(Gamma*Gamma^T - Q) >= 4*c^2*n^2/pi^2",
    where="Eq. (34), as Eq. (35b) uses it",
    title="An asymptotic value is used as a lower bound",
    order=5.31,
    finding=Finding(
        "gap in a proof",
        "Eq. (34) is true as n → ∞, but the norm is below 4c²n²/π² at every n: Prop. D.1 applies to a matrix of "
        "size n − 1, not n.",
        repair="gram-difference-norm",
        affects=("gbs-constant", "gbs-lower-bound"),
    ),
)
topic.claim(
    "gram-difference-below",
    "norm(Gamma*Gamma^T - Q) < 4*c^2*n^2/pi^2",
    where="Eq. (34), reversed",
    using=["y := pi/(4*n - 2)", "sin(y) > y - y^3/6 > pi/(4*n)", gram_difference_norm],
)
topic.claim(
    "gram-difference-limit",
    "limit(c^2/(4*sin(pi/(4*n - 2))^2)/(4*c^2*n^2/pi^2), n, oo) == 1",
    where="Eq. (34), as n → ∞",
    note="The numerator is the norm, by gram-difference-norm.",
)

if __name__ == "__main__":
    topic.main()
