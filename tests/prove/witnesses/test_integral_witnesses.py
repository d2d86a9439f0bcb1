"""Witnesses for integrals: values, comparisons and convergence."""

import pytest

VECTORS = "x, d matrix(n, 1)"


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("integral(3*t^2, t, a, b) == b^3 - a^3", ""),
        ("integral(1/t, t, 1, x) == log(x)", "x > 0"),
        ("integral(1/t, t, -2, -1) == -log(2)", ""),
        ("integral(t^p, t, 0, 1) == 1/(p + 1)", "p > -1"),
        ("integral(log(t), t, 0, 1) == -1", ""),
        ("integral(1/(1 + t^2), t, -oo, oo) == pi", ""),
        ("integral(cos(k*t), t, 0, pi) == pi*delta(k, 0)", "k integer"),
        ("integral(abs(t), t, 0, x) == x*abs(x)/2", ""),
        ("integral(1/sqrt(abs(t)), t, -1, 1) == 4", ""),
        ("integral(sqrt(r^2 - t^2), t, -r, r) == pi*r^2/2", "r > 0"),
        ("integral(floor(t), t, 0, 3) == 3", ""),
        ("integral(t^2*exp(-t^2/2), t, -oo, oo) == sqrt(2*pi)", ""),
        ("integral(t^n*exp(-t), t, 0, oo) == factorial(n)", "n integer; n >= 0"),
        ("integral(integral(s*t, s, 0, t), t, 0, 1) == 1/8", ""),
        ("integral((A + t*B)^2, t, 0, 1) == A^2 + (A*B + B*A)/2 + B^2/3", "A, B matrix(n, n)"),
        (
            "integral(grad(f, x + t*d)^T*d, t, 0, 1) == f(x + d) - f(x)",
            f"f function(n); f smooth(L); {VECTORS}",
        ),
        ("integral(exp(-t^2/2), t, x, oo) <= exp(-x^2/2)/x", "x > 0"),
        ("integral(exp(-t^2), t, 0, x) <= integral(exp(-t^2), t, 0, y)", "0 <= x <= y"),
        ("integral(exp(-t^2), t, 0, 1) < 0.76", ""),
        ("limit(integral(exp(-t), t, 0, x), x, oo) == 1", ""),
        ("c^2 == 1/4", "c == integral(t, t, 0, 1)"),
    ],
)
def test_true_claims_have_no_hole(witnesses, statement, given):
    assert not witnesses.holes(statement, given.split("; ") if given else [])


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("integral(1/t^2, t, -1, 1) == -2", []),
        ("integral(1/t, t, -1, 1) == 0", []),
        ("integral(t, t, -oo, oo) == 0", []),
        ("integral(sin(k*t)^2, t, 0, 2*pi) == pi", ["k integer"]),
        ("integral(t^p, t, 1, 2)*(p + 1) == 2^p - 1", []),
        ("integral(exp(t^2), t, 0, x) >= 0", []),
    ],
)
def test_false_or_undefined_claims_keep_a_hole(witnesses, statement, given):
    assert witnesses.holes(statement, given)


def test_sympy_is_stopped_after_so_many_calls(monkeypatch):
    from verify.prove.effort import GiveUp
    from verify.prove.witnesses.integration import sympy_guesses

    monkeypatch.setattr(sympy_guesses, "_MOST_CALLS", 100)
    with pytest.raises(GiveUp), sympy_guesses.bounded():
        while True:
            (lambda: None)()
