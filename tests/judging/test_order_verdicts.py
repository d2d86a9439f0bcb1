"""Orders, one-sided limits and gamma: proofs, refutations, side conditions and likely fixes."""

import pytest

from verify.judging.far_refutations import refuted_by_witnesses
from verify.judging.finding_proofs import find_proof, refutation_certificate
from verify.judging.fixes import likely_fix
from verify.judging.rechecking import NoDerivation
from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.scripts.claims import Claim


def claim(text):
    statement, *given = text.split("; ")
    return Claim("c", statement, tuple(given))


def attacked(text):
    return attack(read_problem(claim(text).statement, claim(text).given), thorough=False)


@pytest.mark.parametrize(
    "text",
    [
        "a*n^2 + b*n == O(n^2) as n -> oo",
        "cos(h) == 1 - h^2/2 + o(h^3) as h -> 0",
        "(2 + sin(x))*x == Theta(x) as x -> oo",
        "sin(x)/x == o(sin(x)) as x -> oo",
        "-n^2 <= O(1) as n -> oo",
        "floor(n/2) == n/2 + O(1) as n -> oo; n integer",
        "sum(1/k, k, n, 2*n) == log(2) + O(1/n) as n -> oo",
        "sum(r^(n - k)/k, k, 1, n) == O(1/n) as n -> oo; 0 < r < 1",
        "norm([[1, 1], [0, 1]]^n) == O(n) as n -> oo",
        "(I + h*A)^2 == I + 2*h*A + O(h^2) as h -> 0+; A matrix(n, n)",
        "integral(1/t, t, 1, x) == o(x) as x -> oo",
        "limit(sum(n/(n^2 + k^2), k, 1, n), n, oo) == pi/4",
        "limit(floor(t), t, 1-) == 0",
        "limit(x*gamma(x), x, 0+) == 1",
        "gamma(-1/2) == -2*sqrt(pi)",
        "gamma(x)*gamma(1 - x) == pi/sin(pi*x); 0 < x < 1",
    ],
)
def test_proved(text):
    proof = find_proof(claim(text))
    assert not (proof.holes or proof.rejection or proof.part.needs)


@pytest.mark.parametrize(
    ("text", "growth"),
    [
        ("exp(h) == 1 + O(h^2) as h -> 0", "abs(exp(h) - 1)/abs(h^2) tends to oo as h -> 0+"),
        ("2*n ~ n as n -> oo", "abs(2*n - n)/abs(n) tends to 1 as n -> oo"),
        ("x*sin(x) == O(1) as x -> oo", "abs(x*sin(x)) tends to oo as x -> oo along 2*pi*m + pi/2"),
        ("-n >= Omega(n) as n -> oo", "stays positive as n -> oo"),
        ("c*n^2 + n == Theta(n^2) as n -> oo; c >= 0", "tends to oo as n -> oo"),
    ],
)
def test_refuted_by_an_expansion_that_the_kernel_confirms(text, growth):
    found = attacked(text).counterexample
    assert found.left.endswith(growth)
    assert refutation_certificate(claim(text), found)
    assert isinstance(proof := find_proof(claim(text), 0.1), NoDerivation) or proof.part.needs


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("limit(floor(cos(t)), t, 0) == 1", "0"),
        ("limit(sum(k/(n^2 + k), k, 1, n), n, oo) == 1", "1/2"),
        ("norm([[1, 1], [0, 1]]^n) == O(1) as n -> oo", "norm([[1, 1], [0, 1]]^n) tends to oo as n -> oo"),
    ],
)
def test_refuted_by_a_proof_of_the_opposite(text, left):
    assert refuted_by_witnesses(claim(text), [{}]).left == left


def test_a_true_order_is_confirmed_and_not_refuted():
    text = "log(n) == o(n^(1/10)) as n -> oo"  # the left side is the larger one from 4 up to 10^15
    assert attacked(text).points and not attacked(text).counterexample
    assert refuted_by_witnesses(claim(text), [{}]) is None


def test_an_undefined_side_is_neither_proved_nor_refuted():
    text = "sqrt(h) == O(1) as h -> 0"
    assert attacked(text).undefined_at == {} and not attacked(text).counterexample
    assert isinstance(find_proof(claim(text)), NoDerivation)


@pytest.mark.parametrize(
    ("text", "needs"),
    [("n/c == O(n) as n -> oo", ("c != 0",)), ("sum(r^k, k, 0, oo) == 1/(1 - r)", ("abs(r) < 1",))],
)
def test_side_conditions(text, needs):
    assert find_proof(claim(text)).part.needs == needs


def test_the_likely_fix_of_an_order():
    fix = likely_fix(read_problem("(exp(h) - 1)/h == 1 + O(h^2) as h -> 0"))
    assert fix.edit == "order: O(h^2) becomes O(h)"
