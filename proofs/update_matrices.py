"""Section 2: the update matrices, from the steps of the algorithms."""

from settings import ANY_PROBLEM

from verify import Topic

# x is the iterate, x_star a solution, y the result of the forward pass, and z that of the whole epoch.
ITERATES = ["x matrix(n, 1)", "y matrix(n, 1)", "x_star matrix(n, 1)", "b := A*x_star"]
FORWARD_PASS = "Gamma*y + (Q - Gamma)*x == A^T*b"

rows = Topic(
    "A forward pass, row by row",
    given=["n integer", "n >= 1", "Q matrix(n, n)", "Gamma := tril(Q)", "x matrix(n, 1)", "y matrix(n, 1)"],
    order=2,
)
rows.claim(
    "cyclic-step",
    "(Gamma*y + (Q - Gamma)*x)[i]"
    " == sum(Q[i, j]*y[j], j, 1, i - 1) + Q[i, i]*y[i] + sum(Q[i, j]*x[j], j, i + 1, n)",
    given=["i integer", "1 <= i <= n"],
    where="Eq. (3)",
    note="So row i of Γy + (Q − Γ)x = Aᵀb says that coordinate i is optimal, given the new values before it and "
    "the old ones after it.",
)

topic = Topic("The update matrices", given=[*ANY_PROBLEM, *ITERATES], order=2.1)

topic.claim(
    "cyclic-update", "y - x_star == (I - Gamma^-1*Q)*(x - x_star)", given=FORWARD_PASS, where="Eq. (4), (6)"
)
topic.claim(
    "last-coordinate-optimal",
    "(A^T*b - Q*y)[n] == ((Q - Gamma)*(x - y))[n] == 0",
    given=FORWARD_PASS,
    where="Remark 2.1",
)
topic.claim(
    "sgs-update",
    "z - x_star == M_sGS*(x - x_star)",
    given=["z matrix(n, 1)", FORWARD_PASS, "Gamma^T*z + (Q - Gamma^T)*y == A^T*b"],
    where="Eq. (5)",
)
topic.claim(
    "gbs-update",
    "z - x_star == (I - B*Gamma^-1*Q)*(x - x_star)",
    given=["B matrix(n, n)", FORWARD_PASS, "z := x - B*(x - y)"],
    where="Eq. (8) to (10)",
    note="True for any correction matrix B, and so for that of Eq. (7).",
)

topic.remark("The minimum of a least-squares problem is never −∞, whatever b is.", where="Section 2")
topic.remark("The third update equation has a₂x₁ for a₂x₂.", where="Section 2.1")

if __name__ == "__main__":
    topic.main()
