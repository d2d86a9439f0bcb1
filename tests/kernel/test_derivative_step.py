"""Steps on derivatives that are meant to deceive, each beside an honest twin."""

import pytest

from verify.kernel.refusals import Rejected

DECLARED = ["A, X matrix(n, n)", "v, w matrix(n, 1)", "f function(n)"]
SIZES = "n integer; n >= 1"
COLUMNS = {"polynomial": "yes"}


@pytest.mark.parametrize(
    ("fact", "body", "uses", "witness", "is_sound"),
    [
        ("diff(x^3, x) == 3*x^2", "x^3", "", {}, True),
        ("diff(x^3, x) == 2*x^2", "x^3", "", {}, False),
        ("diff(x^3, x) > 3*x^2", "x^3", "", {}, False),
        ("diff(x^3, x, 2) == 3*x^2", "x^3", "", {}, False),
        ("diff(x^3, x, 1, a) == 3*a^2", "a^3; a", "", {}, True),
        ("diff(x^3, x, 1, a) == 3*x^2", "a^3; a", "", {}, False),
        ("x^3 defined", "x^3", "", {}, False),
        ("diff(1/x, x) defined", "x", "", {}, False),
        ("diff(abs(x), x) defined", "abs(x)", "x != 0", {}, True),
        ("diff(abs(x), x) defined", "abs(x)", "x >= 0", {}, False),
        ("diff(sqrt(x), x) defined", "sqrt(x)", "x >= 0", {}, False),
        ("diff(0*sqrt(x), x) == 0", "0*sqrt(x)", "x >= 0", {}, False),
        ("diff(x^(3/2), x) defined", "x^(3/2)", "x >= 0", COLUMNS, False),
        ("diff(x^p, x) defined", "x^p", "p integer", COLUMNS, True),
        ("diff(x^p, x) defined", "x^p", "x >= 0", COLUMNS, False),
        ("diff(0^x, x) defined", "0^x", "x integer", COLUMNS, False),
        ("diff(asin(x), x) defined", "asin(x)", "x > -1; x <= 1", {}, False),
        ("diff(max(x, y), x) defined", "max(x, y)", "x >= y", {}, False),
        ("diff(max(x, 0)^2, x) defined", "max(x, 0)^2", "", {}, True),
        ("diff(max(x, 0)^2, x, 2) defined", "max(x, 0)^2", "", {}, False),
        ("diff(diff(abs(x)^3, x, 2), x) defined", "diff(abs(x)^3, x, 2)", "", {}, False),
        ("diff(x*abs(x), x, 2) defined", "x*abs(x)", "", {}, False),
        ("diff(floor(x), x) == 0", "floor(x)", "", {}, False),
        ("diff(diff(y + sqrt(x), y), x) == 0", "diff(y + sqrt(x), y); y", "x >= 0", {}, False),
        ("diff(y, x) == 2*x", "y", "y == x^2", {}, False),
        ("diff(sum(abs(x - k), k, 1, n), x) defined", "sum(abs(x - k), k, 1, n)", "x - k != 0", {}, False),
        ("diff(sum(1, k, 1, floor(x)), x) == 0", "sum(1, k, 1, floor(x))", "", {}, False),
        ("diff(sum(sin(k*x)/k, k, 1, oo), x) defined", "sum(sin(k*x)/k, k, 1, oo)", "", {}, False),
        ("diff(integral(floor(t), t, 0, x), x) == floor(x)", "integral(floor(t), t, 0, x)", "", {}, False),
        ("diff(integral(sin(t)/t, t, 0, x), x) == sin(x)/x", "integral(sin(t)/t, t, 0, x)", "", {}, False),
        ("gradient(trace(A*X), X) == A^T", "trace(A*X); X", "", {}, True),
        ("gradient(trace(A*X), X) == A", "trace(A*X); X", "X symmetric", {}, False),
        ("gradient(det(X), X) defined", "det(X); X", "", COLUMNS, True),
        ("gradient(det(X), X) == det(X)*X^-T", "det(X); X", "X invertible", {}, True),
        ("gradient(det(X), X) == det(X)*X^-T", "det(X); X", "", {}, False),
        ("gradient(det(X), X) == det(X)*X^-T", "det(X); X", "", COLUMNS, False),
        ("gradient(norm(v)^2, v) == 2*v", "norm(v)^2; v", "", {}, True),
        ("gradient(norm(v), v) defined", "norm(v); v", "", {}, False),
        ("gradient(norm(X)^2, X) == 2*X", "norm(X)^2; X", "", {}, False),
        ("gradient(f(v), v) == grad(f, v)", "f(v); v", "f differentiable", {}, True),
        ("gradient(f(v), v) == grad(f, v)", "f(v); v", "f convex", {}, False),
        ("diff(f(v + x*w), x, 2) defined", "f(v + x*w)", "f differentiable", {}, False),
    ],
)
def test_derivative(still_assumed, fact, body, uses, witness, is_sound):
    known = "; ".join([SIZES, uses, *(f"{term} defined" for term in f"x; {body}".split("; "))])
    if is_sound:
        assert not still_assumed(DECLARED, "derivative", fact, known, witness, "")
    else:
        with pytest.raises(Rejected):
            still_assumed(DECLARED, "derivative", fact, known, witness, "")
