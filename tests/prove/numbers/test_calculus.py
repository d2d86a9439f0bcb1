"""Claims about exp, log, trigonometric functions and symbolic powers."""

import pytest

from verify.language.problem import read_problem
from verify.prove import probes
from verify.prove.derivation import Derivation, derive

TRUE = [
    ("1 + n*x <= (1 + x)^n", ["n integer", "n >= 1", "x > -1"]),
    ("(1 - 1/k)^t <= exp(-t/k)", ["k >= 1", "t integer", "t >= 1"]),
    ("(1 + 1/n)^n < exp(1)", ["n integer", "n >= 1"]),
    ("(a + b)^p <= a^p + b^p", ["a >= 0", "b >= 0", "0 < p <= 1"]),
    ("x^x >= x", ["x > 0"]),
    ("n^(1/n) <= 3^(1/3)", ["n integer", "n >= 1"]),
    ("2^n > n", ["n integer", "n >= 0"]),
    ("2/pi*x < sin(x)", ["0 < x < pi/2"]),
    ("cos(x) >= 1 - x^2/2", []),
    ("tan(x) > x + x^3/3", ["0 < x < pi/2"]),
    ("abs(sin(x)) <= abs(x)", []),
    ("sin(x) >= 0", ["7 <= x <= 9"]),
    ("sin(pi/(2*n)) >= 1/n", ["n integer", "n >= 1"]),
    ("2 - 2*cos(pi/n) >= 4/n^2", ["n integer", "n >= 1"]),
    ("atan(x) >= pi/2 - 1/x", ["x > 0"]),
    ("atan(x) + atan(1/x) == pi/2", ["x > 0"]),
    ("atan(1/2) + atan(1/3) == pi/4", []),
    ("asin(x) == atan(x/sqrt(1 - x^2))", ["-1 < x < 1"]),
    ("cos(pi/5) == (1 + sqrt(5))/4", []),
    ("tanh(x) <= x", ["x >= 0"]),
    ("exp(x) >= 1 + x + x^2/2 + x^3/6", []),
    ("exp(x) <= x + exp(x^2)", []),
    ("1 - exp(-x) >= (1 - 1/exp(1))*x", ["0 <= x <= 1"]),
    ("x^2*exp(-x) <= 4/exp(2)", ["x >= 0"]),
    ("exp(x) > log(x) + 2", ["x > 0"]),
    ("exp(l*x) <= 1 + (exp(l) - 1)*x", ["0 <= x <= 1"]),
    ("(exp(a) - exp(b))/(a - b) < (exp(a) + exp(b))/2", ["a != b"]),
    ("log(1 + exp(x)) <= log(2) + x/2 + x^2/8", []),
    ("abs(1/(1 + exp(-x)) - 1/(1 + exp(-y))) <= abs(x - y)/4", []),
    ("log(1 + x) <= x/sqrt(1 + x)", ["x >= 0"]),
    ("-t - log(1 - t) <= t^2/(2*(1 - t))", ["0 <= t < 1"]),
    ("log(1 - x) >= -x - x^2", ["0 <= x <= 68/100"]),
    ("(1 + x)*log(1 + x) - x >= x^2/(2 + 2*x/3)", ["x >= 0"]),
    ("log(x) <= x/exp(1)", ["x > 0"]),
    ("x*log(x) >= -1/exp(1)", ["x > 0"]),
    ("sqrt(a*b) < (a - b)/(log(a) - log(b)) < (a + b)/2", ["0 < b < a"]),
    ("p*log(p/q) + (1 - p)*log((1 - p)/(1 - q)) >= 2*(p - q)^2", ["0 < p < 1", "0 < q < 1"]),
    ("p*log(p/q) + (1 - p)*log((1 - p)/(1 - q)) <= (p - q)^2/(q*(1 - q))", ["0 < p < 1", "0 < q < 1"]),
    ("x*log(x/y) - x + y >= (sqrt(x) - sqrt(y))^2", ["x > 0", "y > 0"]),
    ("abs(1/log(1 + t) + 1/log(1 - t)) <= log(4/3)/(log(3/2)*log(2))", ["0 < t <= 1/2"]),
    ("sin(x) + sin(y) <= 2*sin((x + y)/2)", ["0 <= x <= pi", "0 <= y <= pi"]),
    ("exp(x*y) + sin(x + y) > 1/2", ["0 <= x <= 1", "0 <= y <= 2"]),
    ("t*b^t <= 1/(1 - b)", ["0 < b < 1", "t >= 0"]),
    ("x*(1 - x)^n <= 1/(exp(1)*n)", ["0 <= x <= 1", "n integer", "n >= 1"]),
    ("log(n + 1)^2 <= n", ["n integer", "n >= 0"]),
    ("a*b <= a^p/p + b^q/q", ["a > 0", "b > 0", "p > 1", "q > 1", "1/p + 1/q == 1"]),
]

FALSE = [
    ("1 + n*x < (1 + x)^n", ["n integer", "n >= 1", "x > 0"]),
    ("1 + n*x <= (1 + x)^n", ["n integer", "n >= 1"]),
    ("1 + r*x <= (1 + x)^r", ["r >= 999/1000", "x > -1"]),
    ("(1 - x)^t < exp(-t*x)", ["0 < x <= 1", "t >= 0"]),
    ("(1 - x)^t <= exp(-t*x)", ["x >= 0", "t integer", "t >= 0"]),
    ("x^t <= x", ["0 <= x <= 1", "t >= 0"]),
    ("0^x <= 1/2", ["x >= 0"]),
    ("x^x < 1", ["0 <= x < 1"]),
    ("x^y <= 1 - y/2", ["x == 0", "0 <= y <= 2.01"]),
    ("(1 + 1/n)^n > 2", ["n integer", "n >= 1"]),
    ("(1 + 1/n)^n < 2.718281", ["n integer", "n >= 1"]),
    ("2^n >= n^2", ["n integer", "n >= 0"]),
    ("2^x >= x^2", ["x >= 3.999"]),
    ("n^(1/n) < 3^(1/3)", ["n integer", "n >= 1"]),
    ("a^t*b^(1 - t) < t*a + (1 - t)*b", ["a > 0", "b > 0", "0 < t < 1"]),
    ("2/pi*x < sin(x)", ["0 < x <= pi/2"]),
    ("2/pi*x <= sin(x)", ["0 <= x <= 1.5708"]),
    ("sin(x) > x - x^3/6", ["x >= 0"]),
    ("sin(x) >= x - x^3/6.000001", ["x >= 0"]),
    ("sin(x) >= 0", ["7 <= x <= 9.425"]),
    ("tan(x) >= x", ["x >= 0", "cos(x) != 0"]),
    ("tan(x) >= x", ["0 <= x <= pi/2"]),
    ("x - 1/x + atan(x) >= atan(-1)", ["x >= -1", "x != 0"]),
    ("atan(x) + atan(1/x) == pi/2", ["x != 0"]),
    ("atan(x) + atan(1/x) == pi/2", ["x^2 >= 1"]),
    ("atan(tan(x)) == x", ["0 <= x <= 3", "cos(x) != 0"]),
    ("asin(sin(x)) == x", ["0 <= x <= 1.571"]),
    ("atan(2) + atan(3) == -pi/4", []),
    ("atan(x) + atan(y) == atan((x + y)/(1 - x*y))", ["x*y != 1"]),
    ("2*atan(x) == asin(2*x/(1 + x^2))", ["x >= 0"]),
    ("cos(3*pi/5) == (1 + sqrt(5))/4", []),
    ("exp(x) > 1 + x + x^2/2 + x^3/6", []),
    ("exp(x) <= 1 + x + x^2", ["x <= 1.7933"]),
    ("exp(x) >= x^2.7183", ["x > 0"]),
    ("exp(-x) >= 1/10^300", ["x >= 0"]),
    ("log(x) <= x^(1/100)", ["x >= 10^6", "x <= 10^200"]),
    ("log(1 - x) >= -x - x^2", ["0 <= x <= 0.6839"]),
    ("log(1 + x) > 2*x/(2 + x)", ["x >= 0"]),
    ("log(1 + 1/n) > 2/(2*n + 1) + 1/10^30", ["n integer", "n >= 1"]),
    ("x*log(x) > -1/exp(1)", ["x > 0"]),
    ("x*log(x) >= x - 1", ["x >= 0"]),
    ("log(x^2) <= 2*(x - 1)", ["x != 0"]),
    ("p*log(p/q) + (1 - p)*log((1 - p)/(1 - q)) > 2*(p - q)^2", ["0 < p < 1", "0 < q < 1"]),
    ("(x - y)*(x^3 + exp(x) - y^3 - exp(y)) > 0", []),
    ("exp(l*x) < 1 + (exp(l) - 1)*x", ["0 < x < 1"]),
    ("exp(x*y) + sin(x + y) > 1", ["0 <= x <= 1", "0 <= y <= 2"]),
    ("1 - 2*exp(-10^12*(x - 1/3)^2) > 0", ["0 <= x <= 1"]),
    ("sqrt(x) + exp(x) > 1/2", ["-1/10^9 <= x <= 1"]),
    ("1/(x - 1/3)^2 + exp(x) > 1", ["0 <= x <= 1"]),
    ("sin(a) + sin(b) + sin(c) < 3*sqrt(3)/2", ["a > 0", "b > 0", "c > 0", "a + b + c == pi"]),
]


@pytest.mark.parametrize(("statement", "given"), TRUE)
def test_true_claims_are_proved(statement, given):
    found = derive(read_problem(statement, given))
    assert isinstance(found, Derivation) and not found.needs


@pytest.mark.parametrize(("statement", "given"), FALSE)
def test_false_or_undefined_claims_are_not_proved(statement, given, monkeypatch):
    # Sample points would end most of these searches before any method had to refuse.
    monkeypatch.setattr(probes, "plausible", lambda context, fact: True)
    found = derive(read_problem(statement, given), effort=0.04)
    assert not isinstance(found, Derivation) or found.needs
