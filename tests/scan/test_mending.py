"""A slip gets its mend, and a right step that lacks a hypothesis gets none."""

import pytest

from verify.language.printer import show
from verify.language.problem import read_givens, read_problem
from verify.scan.mending import searching
from verify.scan.mending.searching import likely_mend
from verify.scan.settling.asking import ask

VECTORS = "x, y, g matrix(n, 1); t > 0"
MATRICES = "A, B matrix(n, n); x matrix(n, 1); A invertible; B invertible"
DESCENT = f"{VECTORS}; L > 0; z := x - t*g; fz <= fx + g^T*(z - x) + L/2*norm(z - x)^2"


def refuted(statement, givens):
    problem = read_problem(statement, filter(None, givens.split("; ")))
    result = ask(problem.statement, problem.givens, prove=False)
    assert result.verdict == "refuted"
    return result


def prove(statement, givens):
    result = ask(statement, givens)
    return result if result.verdict in ("proved", "conditional") else None


@pytest.mark.parametrize(
    ("statement", "givens", "edit"),
    [
        ("p*(1 - p)^2 + (1 - p)*p^2 == p*(1 + p)", "", "sign: 1 + p becomes 1 - p"),
        ("(a + b)^3 == a^3 + 3*a^2*b + 7*a*b^2 + b^3", "", "constant: 7*a becomes 3*a"),
        ("sum(q^k, k, 0, n) == (1 - q^n)/(1 - q)", "0 < q < 1; n >= 0", "off by one: q^n becomes q^(n + 1)"),
        ("(a + b)*(a + c) == a^2 + a*b + b*c", "", "term: a^2 + a*b + b*c becomes a^2 + a*b + b*c + a*c"),
        ("norm(z - z)^2 == t^2*norm(g)^2", f"{VECTORS}; z := x - t*g", "letter: z - z becomes x - z"),
        ("(A*B)^-1*x == A^-1*B^-1*x", MATRICES, "order of factors: A^-1*B^-1*x becomes B^-1*A^-1*x"),
        ("x^T*A*(A + B)*x == x^T*A^2*x + x^T*B*x", MATRICES, "factor: x^T*B becomes x^T*A*B"),
        ("Var[a*X + b] == a*Var[X]", "X random", "power: a*Var[X] becomes a^2*Var[X]"),
        ("x^T*y <= t/2*norm(x)^2 + 1/(4*t)*norm(y)^2", VECTORS, "constant: 4*t becomes 2*t"),
        ("fz <= fx - t*norm(g)^2 + L*t/2*norm(g)^2", DESCENT, "power: L*t becomes L*t^2"),
        ("abs(x^T*y) >= norm(x)*norm(y)", VECTORS, "direction: >= becomes <="),
        ("norm(x + y) == norm(x) + norm(y)", "x, y matrix(n, 1)", "relation: == becomes <="),
        ("(n^3 - n)/6 == n^3/5 + O(n^2) as n -> oo", "", "constant: n^3/5 becomes n^3/6"),
    ],
)
def test_a_slip_is_mended(statement, givens, edit):
    mend = likely_mend(refuted(statement, givens), prove)
    assert mend.edit == edit
    assert mend.result.statement == show(mend.statement) != statement


@pytest.mark.parametrize(
    ("statement", "givens"),
    [
        ("fz <= fx - t/2*norm(g)^2", DESCENT),  # t <= 1/L
        ("h - t*(1 - L*t/2)*norm(g)^2 <= h", f"{VECTORS}; L > 0"),
        ("norm(x + y)^2 == norm(x)^2 + norm(y)^2", VECTORS),  # orthogonality
        ("norm(x - t*g)^2 <= norm(x)^2 + t^2*norm(g)^2", VECTORS),  # monotonicity
        ("fx - fy + t*norm(g)^2/2 == fx - best + t*norm(g)^2/2", VECTORS),  # a definition
        ("mu*norm(x - y)^2 + h <= L*norm(x - y)^2 + h", f"{VECTORS}; mu > 0; L > 0"),
        ("h - c*norm(g)^2 + t <= h + t", VECTORS),  # c >= 0
        ("norm(A*x - A*B*x)^2 == norm(x - B*x)^2", MATRICES),  # A orthogonal
        ("1/(1 - t) <= 1 + 2*t", "0 < t < 1"),  # t <= 1/2
        ("det([[a, b], [c, d]] - s*I) == s^2 + a*d", ""),  # trace 0 and triangular
        ("1/(t*n) + t == O(1/sqrt(n)) as n -> oo", "t > 0"),  # t = 1/sqrt(n)
        ("rho([[1 + b - a, -b], [1, 0]]) == sqrt(b)", "0 < b < 1"),  # a range for a
        ("A*B == B*A", MATRICES),
        ("A + B symmetric", MATRICES),
        ("1/3 == 0.333", ""),
    ],
)
def test_a_step_that_lacks_a_hypothesis_is_left_alone(statement, givens):
    assert likely_mend(refuted(statement, givens), prove) is None


def test_a_hypothesis_gets_the_largest_constant_that_will_do():
    result = refuted("t - b*t^2/2 >= 0", "b > 0; 0 < t <= 4/b")
    mend = likely_mend(result, prove, hypotheses=read_givens("0 < t <= 4/b"))
    assert mend.edit == "hypothesis: 0 < t <= 4/b becomes 0 < t <= 2/b"
    assert mend.is_tight and "0 < t <= 2/b" in map(show, mend.givens)
    assert likely_mend(result, prove) is None


def test_without_a_proof_there_is_no_mend_and_few_are_asked_for(monkeypatch):
    monkeypatch.setattr(searching, "_WORK", 3 * searching._WORK)
    monkeypatch.setattr(searching, "_ATTACKS", 3 * searching._ATTACKS)
    monkeypatch.setattr(searching, "_candidates", searching._candidates.__wrapped__)
    asked = []
    result = refuted("x^T*y <= t/2*norm(x)^2 + 1/(4*t)*norm(y)^2", VECTORS)
    assert likely_mend(result, lambda statement, givens: asked.append(statement)) is None
    assert 1 <= len(asked) <= 3
