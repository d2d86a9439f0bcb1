"""Certificates of refutation: the kernel evaluates the givens and the claim at the point."""

import pytest

from verify.judging.finding_proofs import refutation_certificate
from verify.kernel.refusals import OverLimit, Rejected
from verify.kernel.replay import replay
from verify.numeric.evidence import Counterexample
from verify.scripts.claims import Claim

SQUARE = "A matrix(n, n)"
ROTATION = "[[0, -2], [1, 0]]"
MIN = "matrix(6, 6, i, j, min(i, j))"


def refutation(statement, given=(), link=1, **point):
    last = {"fact": statement, "kind": "counterexample", "witness": {"point": point, "link": link}}
    return {"format": 1, "statement": statement, "given": list(given), "steps": [last]}


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("sum(k^2, k, 1, 10) + sum(k, k, 3, 1) + prod(k, k, 3, 1)", "386"),
        ("sum(sum(i*j, j, 1, i), i, 1, 3)", "25"),
        ("(8/27)^(-2/3) + sqrt(9/4) + (-2)^3 + 0^0", "-13/4"),
        ("binomial(-1/2, 2) + binomial(5, -1) + binomial(2, 3) + factorial(4)", "195/8"),
        ("floor(-7/2) + ceil(pi) + delta(1, 1) + delta(pi, 3) + max(abs(-2), 1)", "3"),
        ("exp(0) + log(1) + sin(0)", "1"),
        ("det([[0, 1, 2], [1, 0, 3], [4, -3, 8]])", "-2"),
        ("det([[1, 2], [2, 4]])", "0"),
        ("([[0, 1], [2, 3]]^-2)[2, 1]", "-3/2"),
        ("trace([[1, 1], [1, 0]]^10)", "123"),
        ("trace(tril(ones(3, 3))*ones(3, 3) - diagonal(ones(3, 3)))", "3"),
        ("[[I(2), ones(2, 1)], [zeros(1, 2), 5]][2, 3]", "1"),
        ("sum(k*I(2), k, 1, 3)[2, 2]", "6"),
        ("norm([[3, 0], [4, 0]]) + norm([[3], [4]]) + frobenius(ones(2, 2))", "12"),
        ("lambda_max([[1, 7], [0, 1/3]]) + lambda_min([[1, 7], [0, 1/3]])", "4/3"),
        ("rho([[-3, 1], [0, 2]])", "3"),
        ("rho([[3, -4], [4, 3]])", "5"),
        ("rho([[0, 1], [0, 0]])", "0"),
    ],
)
def test_a_rational_value_is_found_exactly(term, value):
    assert replay(refutation(f"{term} != {value}")).claim.part.refutes
    with pytest.raises(Rejected, match="is true at the point"):
        replay(refutation(f"{term} == {value}"))


@pytest.mark.parametrize(
    ("term", "value"),
    [
        (f"norm({MIN})", "1/(4*sin(pi/26)^2)"),
        (f"rho({ROTATION})", "sqrt(2)"),
        ("lambda_min([[1, 1], [1, 0]])", "(1 - sqrt(5))/2"),
        ("norm([[pi, 0], [0, 1]]^-1*[[pi^2, 0], [0, 1]])", "pi"),
        ("det([[sqrt(2), 1], [1, sqrt(3)]])", "sqrt(6) - 1"),
        ("factorial(1/2)", "sqrt(pi)/2"),
    ],
)
def test_an_irrational_value_is_enclosed(term, value):
    replay(refutation(f"abs({term} - ({value})) > 10^-30"))
    for op in ("==", "!=", "<", ">="):
        with pytest.raises(Rejected, match="cannot tell"):
            replay(refutation(f"{term} {op} {value}"))


@pytest.mark.parametrize(
    ("name", "has", "lacks"),
    [
        ("invertible", "0 1 1 0", "1 2 2 4"),
        ("symmetric", "1 2 2 3", "1 2 3 1"),
        ("skew-symmetric", "0 1 -1 0", "1 1 -1 0"),
        ("orthogonal", "3/5 4/5 -4/5 3/5", "1 1 -1 1"),
        ("diagonal", "1 0 0 2", "1 0 1 2"),
        ("lower triangular", "1 0 1 2", "1 1 0 2"),
        ("upper triangular", "1 1 0 2", "1 0 1 2"),
        ("positive definite", "2 1 1 1", "1 1 1 1"),
        ("positive semidefinite", "1 1 1 1", "1 1 0 1"),
        ("has real eigenvalues", "1 1 0 1", "0 1 -1 0"),
        ("has positive entries", "1 1 1 2", "1 0 1 2"),
        ("has nonnegative entries", "1 0 1 2", "1 -1 1 2"),
    ],
)
def test_a_property_is_decided(name, has, lacks):
    def at(entries):
        cells = entries.split()
        return refutation(f"A {name}", [SQUARE], n="2", A=[cells[:2], cells[2:]])

    replay(at(lacks))
    with pytest.raises(Rejected, match="is true at the point"):
        replay(at(has))


@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        (refutation("x^2 >= x", ["x >= 1"], x="1/2"), "x >= 1 is false"),
        (refutation("n^2 >= n", ["n integer"], n="1/2"), "n integer is false"),
        (refutation("x/x == 1", x="0"), "undefined"),
        (refutation("sqrt(x) >= 0", x="-1"), "undefined"),
        (refutation("x > 0", ["1/x >= 0"], x="0"), "undefined"),
        (refutation("x > 0", ["0*log(x) == 0"], x="-1"), "undefined"),
        (refutation(f"lambda_max({ROTATION}) > 5"), "undefined"),
        (refutation("sum(1/(k - 2), k, 1, 3) > 5"), "undefined"),
        (refutation("ones(2, 2)[3, k] > 5", k="1"), "undefined|range"),
        (refutation("eig(I(2)) != eig(I(3))"), "is true"),
        (refutation("1 < 2 < 1", link=1), "is true"),
        (refutation("1 < 2 < 1", link=0), "number of a link"),
        (refutation("1 < 2 < 1", link=True), "number of a link"),
        (refutation("x + y > 0", x="-1"), "one value for each name"),
        (refutation("x > 0", x="y"), "constant"),
        (refutation("x > 0", x="-1/0"), "undefined"),
        (refutation("x > 0", x=-1), "not text"),
        (refutation("x > 0", x="[[0, 0]]"), "constant number"),
        (refutation("trace(A*0 + I) == n", [SQUARE], n="2", A=[["1"]]), "wrong shape"),
        (refutation("A symmetric", [SQUARE], n="2", A=[["1", "2"], ["3"]]), "differ in length"),
        (refutation("A symmetric", [SQUARE], n="2", A="1"), "its rows"),
        (refutation("x > 1", ["limit(x/n, n, oo) == 1"], x="0"), "a limit"),
    ],
)
def test_a_false_refutation_is_rejected(certificate, cause):
    with pytest.raises(Rejected, match=f"step 1: .*({cause})"):
        replay(certificate)


@pytest.mark.parametrize(
    "certificate",
    [
        refutation("trace(I(n)) < 0", n="10^9"),
        refutation("norm(matrix(n, n, i, j, 1/(i + j))) < 0", n="300"),
        refutation("binomial(1/3, n) > 1", n="10^9"),
        refutation("trace([[1, 1], [1, 0]]^n) < 0", n="10^9"),
        refutation("factorial(n) < 0", n="10^9"),
    ],
)
def test_a_huge_point_is_refused(certificate, monkeypatch):
    monkeypatch.setattr("verify.kernel.refusals.MAX_WORK", 200_000)
    with pytest.raises(OverLimit):
        replay(certificate)


def test_spectra_of_different_sizes_differ():
    assert replay(refutation("eig(zeros(2, 2)) == eig(zeros(3, 3))")).claim.part.refutes


def test_a_refuted_claim_is_no_lemma():
    steps = [
        {"fact": "1 == 2", "kind": "lemma", "witness": {"name": "bad", "values": {}}},
        {"fact": "1 defined", "kind": "defined"},
        {"fact": "2 defined", "kind": "defined"},
        {"fact": "1 == 2", "kind": "claim", "uses": [1, 2, 3]},
    ]
    lemma = refutation("1 == 2") | {"id": "bad"}
    with pytest.raises(Rejected, match="no lemma"):
        replay({"format": 1, "statement": "1 == 2", "given": [], "steps": steps, "lemmas": [lemma]})


def test_what_cannot_be_evaluated_is_shown_by_steps_that_assume_nothing():
    claim = Claim("tie", "x > pi", ())
    certificate = refutation_certificate(claim, Counterexample({"x": "pi"}, 0, "", "", ""))
    assert certificate["steps"][0]["fact"] == "pi <= pi"
    certificate["steps"][0]["kind"] = "assume"
    with pytest.raises(Rejected, match="not settled"):
        replay(certificate)


@pytest.mark.parametrize("extra", ["0*log(x)", "1/x - 1/x", "0*limit(sin(x*t), t, oo)"])
def test_a_size_keeps_what_makes_it_undefined(extra):
    replay(refutation("trace(I(2 + x/2 - x/2)) == 3", ["x real"], x="0"))
    with pytest.raises(Rejected, match="undefined"):
        replay(refutation(f"trace(I(2 + {extra})) == 3", ["x real"], x="0"))


def test_an_undefined_base_is_refused_without_trying_each_power_above_it(monkeypatch):
    monkeypatch.setattr("verify.kernel.refusals.MAX_WORK", 20_000)
    with pytest.raises(Rejected, match="undefined"):
        replay(refutation("(" * 25 + "log(x)" + ")^y" * 25 + " > 0", x="-1", y="2"))
