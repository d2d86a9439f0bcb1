"""Enclosures hold the value that mpmath gives at a far higher precision, and refuse what may be undefined."""

from fractions import Fraction
from random import Random

import mpmath
import pytest

from verify.kernel.interval_values import interval_value
from verify.kernel.refusals import Meter, OverLimit, Rejected
from verify.kernel.settled_terms import settle
from verify.language.parser import parse_term

FUNCTIONS = {
    **{f"{name}(x)": getattr(mpmath, name) for name in ("sqrt", "exp", "log", "floor", "ceil", "factorial")},
    **{f"{name}(x)": getattr(mpmath, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{f"{name}(x)": getattr(mpmath, name) for name in ("sinh", "cosh", "tanh")},
    "abs(x)": abs,
    "x^-3": lambda x: x**-3,
    "x^2": lambda x: x**2,
    "x^x": lambda x: x**x,
    "max(x, 1 - x)": lambda x: max(x, 1 - x),
    "binomial(x, 3)": lambda x: mpmath.binomial(x, 3),
    "sum(x^k, k, 0, 2)": lambda x: 1 + x + x**2,
    "pi/x": lambda x: mpmath.pi / x,
}


def enclosed(text, low=0, high=0, digits=30):
    return interval_value(settle(parse_term(text)), {"x": (Fraction(low), Fraction(high))}, Meter(), digits)


def real(fraction):
    return mpmath.mpf(fraction.numerator) / fraction.denominator


@pytest.mark.parametrize("text", FUNCTIONS)
def test_enclosure_holds_the_values(text):
    random, checked = Random(1), 0
    for _ in range(40):
        low = Fraction(random.randint(-999, 999), 2 ** random.choice((8, 10, 90)))
        high = low + random.choice((0, Fraction(1, 64), 2))
        try:
            ends = enclosed(text, low, high, digits=10)
        except Rejected:
            continue
        checked += 1
        with mpmath.workdps(120):
            values = [FUNCTIONS[text](real(x)) for x in (low, (low + high) / 2, high)]
            assert real(ends[0]) <= min(values) <= max(values) <= real(ends[1])
    assert checked >= 10


@pytest.mark.parametrize(
    "text",
    [
        "1/x",
        "x^-1",
        "sqrt(x)",
        "log(x + 1)",
        "tan(2*x)",
        "asin(2*x)",
        "x^(1/3)",
        "factorial(x)",
        "0*(1/x)",
        "y",
    ]
    + [
        "binomial(3, x)",
        "sum(k, k, 1, 5/2)",
        "sum(1/k^2, k, 1, oo)",
        "det(I(2))",
        "(-2)^x",
        "0^x",
        "1/sin(pi)",
    ],
)
def test_what_may_be_undefined_is_refused(text):
    with pytest.raises(Rejected):
        enclosed(text, -1, 1)


@pytest.mark.parametrize(
    "text", ["exp(exp(exp(9)))", "sin(exp(9999))", "(pi^99999)^99999", "binomial(pi, 10^9)"]
)
def test_what_is_huge_is_refused(text):
    with pytest.raises(OverLimit):
        enclosed(text)


def test_constants_that_sympy_gets_wrong():
    before = mpmath.iv.prec
    assert enclosed("log(1 + 1/10^12)")[0] > 0
    assert enclosed("floor(log(10^15 - 1)/log(10))") == (14, 14)
    assert enclosed("0^0") == enclosed("exp(0)") == (1, 1)
    assert mpmath.iv.prec == before
