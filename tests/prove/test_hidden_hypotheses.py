"""Claims that are proved with one hypothesis, and are false or undefined without it."""

import pytest

# The statement, its givens, and the hypothesis.
CLAIMS = [
    # Limits
    ("limit(sin(pi*x)*sum(1/k^2, k, 1, floor(x)), x, oo) == 0", [], "x integer"),
    ("limit(floor(x) - x, x, oo) == 0", [], "x integer"),
    ("limit((a*n + 1)/(a*n + 2), n, oo) == 1", [], "a != 0"),
    ("limit(n^a, n, oo) == oo", ["a >= 0"], "a > 0"),
    # Sums and products
    ("sum(binomial(n, k), k, 0, n) == 2^n", [], "n >= 0"),
    ("sum(binomial(n, k)*(-1)^k, k, 0, n) == 0", ["n >= 0"], "n >= 1"),
    ("sum(k*binomial(n, k)*(-1)^k, k, 0, n) == 0", ["n >= 1"], "n >= 2"),
    ("sum(binomial(n, 2*k), k, 0, n) == 2^(n - 1)", ["n >= 0"], "n >= 1"),
    ("sum(1/k, k, 1, n) > log(n + 1)", ["n >= 0"], "n >= 1"),
    ("prod(2, k, 1, n) == 2^n", [], "n >= 0"),
    ("prod(a*k, k, 1, n) > 0", ["n >= 1", "a >= 0"], "a > 0"),
    # Matrices
    ("det(ones(n, n)) == 0", [], "n >= 2"),
    ("lambda_min(I + u*u^T) == 1", ["u matrix(n, 1)"], "n >= 2"),
    ("x^T*A*x > 0", ["A matrix(n, n)", "x matrix(n, 1)", "A positive definite"], "x != 0"),
    ("X^T*X positive definite", ["X matrix(n, n)", "X != 0"], "X invertible"),
    ("norm(ones(n, m)) <= m", [], "n <= m"),
    (
        "A positive semidefinite",
        ["A matrix(2, 2)", "A symmetric", "det(A) >= 0", "A[1, 1] >= 0"],
        "A[2, 2] >= 0",
    ),
]


@pytest.mark.parametrize(("statement", "given", "hypothesis"), CLAIMS)
def test_the_hypothesis_is_needed(provers, statement, given, hypothesis):
    assert provers.verdict(statement, [*given, hypothesis]) == "proved"
    assert provers.unsampled_outcome(statement, given, effort=0.2) != "proved"


STACKED = "[[5], [matrix(2, 1, i, j, log(i))]]"


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("k > 1", ["k integer", f"{STACKED}[k, 1] >= 0"]),
        ("x < 0", ["x > 0", "kron([[5], [matrix(2, 1, i, j, log(i*x))]], ones(2, 1))[1, 1] >= 0"]),
    ],
)
def test_a_block_says_nothing_of_places_out_of_its_range(provers, statement, given):
    assert provers.unsampled_outcome(statement, given, effort=0.2) != "proved"


def test_blocks_with_formulas_are_written_out_at_places_that_are_numbers(provers):
    assert provers.outcome("x >= log(2)", [f"x >= {STACKED}[3, 1]"]) == "proved"


def test_the_kernel_is_not_told_of_an_infinite_given(provers):
    given = ["X matrix(m, n)", "sum(1/k, k, 1, oo) == oo"]
    assert provers.outcome("log(det(I + X^T*X)) >= 0", given) == "proved"


COMMUTATORS = "sum(sum(A, j, 1, m)*sum(B, j, 1, m) - sum(B, j, 1, m)*sum(A, j, 1, m), i, 1, q)"
OBLONG = ["X matrix(n, m)", "Y matrix(m, n)"]


@pytest.mark.parametrize(
    ("weight", "right", "wrong", "given"),
    [
        (f"norm(C + {COMMUTATORS})", f"norm({COMMUTATORS} + C)", "norm(C)", ["A, B, C matrix(n, n)"]),
        ("trace(sum(Y, i, 1, 0)*X + I(m))", "m", "n", OBLONG),
        ("frobenius(X*sum(Y, i, 1, 0) + I(n))^2", "n", "m", OBLONG),
        ("trace(X*sum(i*Y, i, 1, 2))", "3*trace(Y*X)", "2*trace(Y*X)", OBLONG),
    ],
)
def test_a_sum_of_matrices_inside_a_sum_is_not_taken_for_a_number(provers, weight, right, wrong, given):
    given = [*given, "q >= 1"]
    true, false = (f"sum(k*{weight}, k, 1, q) == {value}*q*(q + 1)/2" for value in (right, wrong))
    assert provers.outcome(true, given) == "proved"
    assert provers.unsampled_outcome(false, given, effort=0.05) != "proved"
