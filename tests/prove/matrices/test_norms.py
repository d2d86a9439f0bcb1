"""Inequalities between norms, traces and inner products."""

import pytest

TRUE = [
    ("norm((1 - c)*I + c*ones(n, n)) == 1 - c + c*n", ["0 < c < 1"]),
    ("norm(I - ones(n, n)/n) == 1", ["n >= 2"]),
    ("norm(L^T*ones(n, n)*L) == n*(n + 1)*(2*n + 1)/6", ["L := tril(ones(n, n))"]),
    (
        "norm(L^T*ones(n, n)*L) == n + c*n*(n - 1) + c^2*n*(n - 1)*(2*n - 1)/6",
        ["L := tril((1 - c)*I(n) + c*ones(n, n))"],
    ),
    ("abs(x^T*y) <= norm(x)*norm(y)", ["x matrix(n, 1)", "y matrix(n, 1)"]),
    ("(x^T*y)^2 <= (x^T*x)*(y^T*y)", ["x matrix(n, 1)", "y matrix(n, 1)"]),
    ("x^T*y <= t*norm(x)^2/2 + norm(y)^2/(2*t)", ["x matrix(n, 1)", "y matrix(n, 1)", "t > 0"]),
    ("norm(x + y) <= norm(x) + norm(y)", ["x matrix(n, 1)", "y matrix(n, 1)"]),
    ("abs(norm(x) - norm(y)) <= norm(x - y)", ["x matrix(n, 1)", "y matrix(n, 1)"]),
    ("norm(x - z) <= norm(x - y) + norm(y - z)", ["x matrix(n, 1)", "y matrix(n, 1)", "z matrix(n, 1)"]),
    (
        "norm(x + y)^2 <= (1 + t)*norm(x)^2 + (1 + 1/t)*norm(y)^2",
        ["x matrix(n, 1)", "y matrix(n, 1)", "t > 0"],
    ),
    (
        "norm(x + y + z)^2 <= 3*(norm(x)^2 + norm(y)^2 + norm(z)^2)",
        ["x matrix(n, 1)", "y matrix(n, 1)", "z matrix(n, 1)"],
    ),
    (
        "norm(x + y + z + u)^2 <= 4*(norm(x)^2 + norm(y)^2 + norm(z)^2 + norm(u)^2)",
        ["x matrix(n, 1)", "y matrix(n, 1)", "z matrix(n, 1)", "u matrix(n, 1)"],
    ),
    (
        "norm(t*x + (1 - t)*y)^2 <= t*norm(x)^2 + (1 - t)*norm(y)^2",
        ["x matrix(n, 1)", "y matrix(n, 1)", "0 <= t <= 1"],
    ),
    (
        "norm(x - t*y)^2 <= norm(x)^2",
        ["x matrix(n, 1)", "y matrix(n, 1)", "x^T*y >= norm(y)^2/c", "c > 0", "0 <= t <= 2/c"],
    ),
    (
        "norm(x - t*y)^2 <= (1 - 2*t*a + t^2*b^2)*norm(x)^2",
        ["x matrix(n, 1)", "y matrix(n, 1)", "x^T*y >= a*norm(x)^2", "norm(y) <= b*norm(x)", "t > 0"],
    ),
    ("norm(y) <= c*norm(x)", ["x matrix(n, 1)", "y matrix(n, 1)", "c*(x^T*y) >= norm(y)^2", "c > 0"]),
    (
        "norm(x - y) <= norm(u - v)",
        [
            "x matrix(n, 1)",
            "y matrix(n, 1)",
            "u matrix(n, 1)",
            "v matrix(n, 1)",
            "(u - x)^T*(y - x) <= 0",
            "(v - y)^T*(x - y) <= 0",
        ],
    ),
    ("(ones(n, 1)^T*x)^2 <= n*norm(x)^2", ["x matrix(n, 1)"]),
    (
        "(x^T*A*y)^2 <= (x^T*A*x)*(y^T*A*y)",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "A positive semidefinite"],
    ),
    (
        "2*x^T*y <= x^T*A*x + y^T*A^-1*y",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "A positive definite"],
    ),
    ("(x^T*x)^2 <= (x^T*A*x)*(x^T*A^-1*x)", ["A matrix(n, n)", "x matrix(n, 1)", "A positive definite"]),
    ("x^T*A*x >= 0", ["A matrix(n, n)", "x matrix(n, 1)", "A positive semidefinite"]),
    ("x^T*A*x > 0", ["A matrix(n, n)", "x matrix(n, 1)", "A positive definite", "x != 0"]),
    (
        "x^T*A*x >= x^T*B*x",
        ["A matrix(n, n)", "B matrix(n, n)", "x matrix(n, 1)", "A - B positive semidefinite"],
    ),
    (
        "lambda_min(A)*norm(x)^2 <= x^T*A*x <= lambda_max(A)*norm(x)^2",
        ["A matrix(n, n)", "x matrix(n, 1)", "A symmetric"],
    ),
    (
        "norm(A*x)^2 <= lambda_max(A)*(x^T*A*x)",
        ["A matrix(n, n)", "x matrix(n, 1)", "A positive semidefinite"],
    ),
    ("abs(x^T*A*y) <= norm(A)*norm(x)*norm(y)", ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)"]),
    ("norm(A*x) <= norm(A)*norm(x)", ["A matrix(n, n)", "x matrix(n, 1)"]),
    ("norm(A*x) <= frobenius(A)*norm(x)", ["A matrix(n, n)", "x matrix(n, 1)"]),
    ("norm(A*B*C) <= norm(A)*norm(B)*norm(C)", ["A matrix(n, n)", "B matrix(n, n)", "C matrix(n, n)"]),
    ("norm(A^3) <= norm(A)^3", ["A matrix(n, n)"]),
    ("norm(A*B - B*A) <= 2*norm(A)*norm(B)", ["A matrix(n, n)", "B matrix(n, n)"]),
    ("norm(A)*norm(A^-1) >= 1", ["A matrix(n, n)", "A invertible"]),
    ("norm(X) <= frobenius(X)", ["X matrix(n, m)"]),
    ("frobenius(A) <= sqrt(n)*norm(A)", ["A matrix(n, n)"]),
    ("frobenius(A*B) <= norm(A)*frobenius(B)", ["A matrix(n, n)", "B matrix(n, n)"]),
    ("frobenius(A + B) <= frobenius(A) + frobenius(B)", ["A matrix(n, n)", "B matrix(n, n)"]),
    ("abs(trace(A^T*B)) <= frobenius(A)*frobenius(B)", ["A matrix(n, n)", "B matrix(n, n)"]),
    ("trace(A)^2 <= n*trace(A^T*A)", ["A matrix(n, n)"]),
    ("trace(A^2) <= trace(A^T*A)", ["A matrix(n, n)"]),
    ("norm(Q*A*Q^T) == norm(A)", ["A matrix(n, n)", "Q matrix(n, n)", "Q orthogonal"]),
    ("norm(Q) == 1", ["Q matrix(n, n)", "Q orthogonal"]),
    ("norm(u*v^T) == norm(u)*norm(v)", ["u matrix(n, 1)", "v matrix(n, 1)"]),
    ("norm(A*x) <= norm(x)", ["A matrix(n, n)", "x matrix(n, 1)", "A symmetric", "A^2 == A"]),
    ("det(A + u*u^T) >= det(A)", ["A matrix(n, n)", "u matrix(n, 1)", "A positive definite"]),
    ("trace(X^T*A*X) >= 0", ["A matrix(n, n)", "X matrix(n, m)", "A positive semidefinite"]),
    ("trace((A - B)^T*(A - B)) >= 0", ["A matrix(n, n)", "B matrix(n, n)"]),
    (
        "trace(A*B) <= (trace(A^2) + trace(B^2))/2",
        ["A matrix(n, n)", "B matrix(n, n)", "A symmetric", "B symmetric"],
    ),
    ("trace(A*B*A*B) <= trace(A^2*B^2)", ["A matrix(n, n)", "B matrix(n, n)", "A symmetric", "B symmetric"]),
    ("frobenius((A + A^T)/2) <= frobenius(A)", ["A matrix(n, n)"]),
    ("frobenius(u*v^T) == norm(u)*norm(v)", ["u matrix(n, 1)", "v matrix(n, 1)"]),
    ("norm(A^T) == norm(A)", ["A matrix(n, n)"]),
    ("norm(A^T*A) == norm(A)^2", ["A matrix(n, n)"]),
    ("norm((A + A^T)/2) <= norm(A)", ["A matrix(n, n)"]),
    ("norm(A - B) >= abs(norm(A) - norm(B))", ["A matrix(n, n)", "B matrix(n, n)"]),
    (
        "norm(A + B + C) <= norm(A) + norm(B) + norm(C)",
        ["A matrix(n, n)", "B matrix(n, n)", "C matrix(n, n)"],
    ),
    ("norm(A*x - A*y) <= norm(A)*norm(x - y)", ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)"]),
    ("norm(x) <= norm(A^-1)*norm(A*x)", ["A matrix(n, n)", "x matrix(n, 1)", "A invertible"]),
    ("norm(x/norm(x)) == 1", ["x matrix(n, 1)", "x != 0"]),
    ("norm(x + y)^2 + norm(x - y)^2 == 2*norm(x)^2 + 2*norm(y)^2", ["x matrix(n, 1)", "y matrix(n, 1)"]),
    ("norm(x - y)^2 >= norm(x)^2/2 - norm(y)^2", ["x matrix(n, 1)", "y matrix(n, 1)"]),
    ("x^T*y >= -(norm(x)^2 + norm(y)^2)/2", ["x matrix(n, 1)", "y matrix(n, 1)"]),
    (
        "u^T*(y - x) + c/2*norm(y - x)^2 >= -norm(u)^2/(2*c)",
        ["x matrix(n, 1)", "y matrix(n, 1)", "u matrix(n, 1)", "c > 0"],
    ),
    ("norm(x)*a <= norm(y)", ["x matrix(n, 1)", "y matrix(n, 1)", "x^T*y >= a*norm(x)^2", "a > 0"]),
    ("norm(x - u*u^T*x/(u^T*u)) <= norm(x)", ["x matrix(n, 1)", "u matrix(n, 1)", "u != 0"]),
    ("abs(A[1, 1]) <= norm(A)", ["A matrix(n, n)"]),
    ("A[1, 1] > 0", ["A matrix(n, n)", "A positive definite"]),
    (
        "(x + y)^T*A*(x + y) <= 2*x^T*A*x + 2*y^T*A*y",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "A positive semidefinite"],
    ),
    ("x^T*A*x >= a*norm(x)^2", ["A matrix(n, n)", "x matrix(n, 1)", "A - a*I positive semidefinite"]),
    ("x^T*A*x <= norm(A)*norm(x)^2", ["A matrix(n, n)", "x matrix(n, 1)"]),
    (
        "x^T*A*x/2 - y^T*x >= -y^T*A^-1*y/2",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "A positive definite"],
    ),
    ("trace(A) >= trace(B)", ["A matrix(n, n)", "B matrix(n, n)", "A - B positive semidefinite"]),
    ("norm(I - 2*u*u^T) == 1", ["u matrix(n, 1)", "norm(u) == 1"]),
    ("norm(matrix(n, n, i, j, i*j)) == n*(n + 1)*(2*n + 1)/6", []),
    ("norm(matrix(n, n, i, j, i*delta(i, j))) == n", []),
    ("2*abs(det(M)) <= frobenius(M)^2", ["M matrix(2, 2)"]),
    ("x^T*K*x >= 0", ["x matrix(n, 1)", "K := matrix(n, n, i, j, 2*delta(i, j) - delta(abs(i - j), 1))"]),
    ("trace(matrix(n, n, i, j, 1/(i + j - 1))) <= n", []),
    ("norm((I + A)^-1) <= 1", ["A matrix(n, n)", "A positive semidefinite"]),
    ("abs(trace(A)) <= n*norm(A)", ["A matrix(n, n)"]),
    ("abs(trace(A)) <= sqrt(n)*frobenius(A)", ["A matrix(n, n)"]),
    ("norm(A) <= sqrt(trace(A^T*A))", ["A matrix(n, n)"]),
    ("norm(A) <= 1", ["A matrix(n, n)", "A symmetric", "A^2 == A"]),
    ("norm(A*B) <= norm(A)*frobenius(B)", ["A matrix(n, n)", "B matrix(n, n)"]),
]

FALSE = [
    ("floor(trace(A)) == floor(det(A))", ["A matrix(n, n)"]),
    ("floor(norm(A)) == floor(frobenius(A))", ["A matrix(n, n)"]),
    ("abs(x^T*y) < norm(x)*norm(y)", ["x matrix(n, 1)", "y matrix(n, 1)"]),
    ("x^T*y <= t*norm(x)^2/2 + norm(y)^2/(2*t)", ["x matrix(n, 1)", "y matrix(n, 1)", "t != 0"]),
    (
        "norm(x + y + z)^2 <= 2*(norm(x)^2 + norm(y)^2 + norm(z)^2)",
        ["x matrix(n, 1)", "y matrix(n, 1)", "z matrix(n, 1)"],
    ),
    (
        "norm(t*x + (1 - t)*y)^2 <= t*norm(x)^2 + (1 - t)*norm(y)^2",
        ["x matrix(n, 1)", "y matrix(n, 1)", "t >= 0"],
    ),
    (
        "(x^T*A*y)^2 <= (x^T*A*x)*(y^T*A*y)",
        ["A matrix(n, n)", "x matrix(n, 1)", "y matrix(n, 1)", "A symmetric"],
    ),
    ("x^T*A*x > 0", ["A matrix(n, n)", "x matrix(n, 1)", "A positive semidefinite", "x != 0"]),
    ("x^T*A*x <= lambda_max(A)*norm(x)^2", ["A matrix(n, n)", "x matrix(n, 1)", "A has real eigenvalues"]),
    ("norm(A^-1) == 1/norm(A)", ["A matrix(n, n)", "A invertible"]),
    ("norm(X^T*A*X) == norm(A)", ["A matrix(n, n)", "X matrix(n, m)", "X^T*X == I"]),
    ("norm(Q) <= t", ["Q matrix(n, n)", "Q orthogonal", "t^2 >= 1"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claim_is_proved(provers, statement, given):
    assert provers.verdict(statement, given) == "proved"


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_claim_is_not_proved(provers, witnesses, statement, given):
    assert provers.outcome(statement, given) == "no derivation"
    assert witnesses.holes(statement, given, effort=0.05)
