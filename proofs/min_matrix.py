"""Proposition D.1: the norm of the matrix with entries min(i, j)."""

from settings import APPENDIX_D

from verify import Topic, rule

topic = Topic(
    "The min(i, j) matrix",
    given=["n integer", "n >= 1", "M := matrix(n, n, i, j, min(i, j))"],
    order=APPENDIX_D + 0.2,
)

min_matrix_norm = topic.claim(
    "min-matrix-norm",
    "norm(M) == 1/(2 + 2*cos(2*n*pi/(2*n + 1)))",
    where="Prop. D.1",
    note="The paper cites this. M is the inverse of a tridiagonal matrix, which has a positive sine eigenvector.",
    using=[
        "K := matrix(n, n, i, j, delta(i, j)*(2 - delta(i, n)) - delta(abs(i - j), 1))",
        "theta := pi/(2*n + 1)",
        "v := matrix(n, 1, i, j, sin(i*theta))",
        "M*K == I",
        "K*v == 4*sin(theta/2)^2*v",
        rule("perron", A="M", v="v", r="1/(4*sin(theta/2)^2)"),
        rule("symmetric-norm", A="M"),
        "2 + 2*cos(2*n*pi/(2*n + 1)) == 4*sin(theta/2)^2",
    ],
)
topic.claim("min-matrix-bound", "norm(M) > 4*n^2/pi^2", where="Prop. D.1", using=min_matrix_norm)

if __name__ == "__main__":
    topic.main()
