"""Lecture 6: randomized Kaczmarz. A step projects onto one equation of A*x == b, drawn by its row's squared length."""

from gradient_descent import HORIZON

from verify import Topic

RATE = "(1 - lambda_min(A^T*A)/frobenius(A)^2)"

method = Topic(
    "Randomized Kaczmarz",
    given=[
        "A matrix(m, n)",
        "b matrix(m, 1)",
        "xs matrix(n, 1)",
        "A*xs == b",
        "diagonal(A*A^T) positive definite",
        "r(j) := A^T*matrix(m, 1, p, q, delta(p, j))",
        "x random sequence(n)",
        "i random sequence",
        "i(k) weighted(diagonal(A*A^T)*ones(m, 1)) for all k >= 0",
        "i(k), x(k) independent for all k >= 0",
        "x(k + 1) == x(k) + (b[i(k)] - r(i(k))^T*x(k))/norm(r(i(k)))^2*r(i(k)) for all k >= 0",
        "D(j) := E[norm(x(j) - xs)^2]",
    ],
    note="r(j) is the row j of A, as a column. No row is 0.",
    order=6,
)
contraction = method.claim(
    "kaczmarz-contraction", f"D(k + 1) <= {RATE}*D(k) for all k >= 0", title="A step shrinks the error"
)
method.claim(
    "kaczmarz",
    f"D(K) <= {RATE}^K*D(0)",
    given=HORIZON,
    title="The error falls linearly",
    using=["lambda_min(A^T*A) <= frobenius(A)^2", contraction],
)
