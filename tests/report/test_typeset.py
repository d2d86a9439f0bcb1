"""Formulas must say what the tree says."""

import random
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from verify.kernel.theorems import RULES
from verify.language.input_limits import rational_value
from verify.language.parser import parse_givens, parse_statement, parse_term
from verify.language.printer import show
from verify.language.problem import read_problem, read_statement
from verify.language.substitution import substitute
from verify.language.tree import Chain, Name, apply, number
from verify.report import grounds
from verify.report.latex_output import latex
from verify.report.lettering import names_as_in
from verify.report.mathml import mathml
from verify.report.typeset import typeset


def xml(box):
    return ElementTree.fromstring(f"<p>{mathml(box).replace('<wbr>', '').replace('&nbsp;', ' ')}</p>")


TERMS = [
    ("a - (b - c)", "a - (b - c)"),
    ("a - -b", "a - (-b)"),
    ("a + -b*c", "a + (-bc)"),
    ("a*-b", "a(-b)"),
    ("(-a)^2 + -a^2", "(-a)^{2} + (-a^{2})"),
    ("(a^b)^c", "(a^{b})^{c}"),
    ("(a/b)^2", r"\left(\frac{a}{b}\right)^{2}"),
    ("2*3*x*4", r"2 \cdot 3x \cdot 4"),
    ("2*(1/2)", r"2 \cdot \frac{1}{2}"),
    ("x^(1/2*n)", "x^{(1/2)n}"),
    ("x^(1/(2*n))", "x^{1/(2n)}"),
    ("(2*n)! + n!^2", "(2n)! + (n!)^{2}"),
    ("rate*(x + 1)", r"\mathrm{rate} \cdot (x + 1)"),
    ("c0*kappa*n*Gamma^-T*M_sGS^T", r"c_{0}\kappa n\Gamma^{-\top}M_{\mathrm{sGS}}^{\top}"),
    ("lambda_max(A)", r"\lambda_{\max}(A)"),
    ("Alpha + x_", r"\mathrm{A} + \mathrm{x\_}"),
    ("sum(i + 1, i, 1, n)*x", r"\left(\sum_{i = 1}^{n}(i + 1)\right)x"),
    ("a*sum(i, i, 1, n)*x", r"a\left(\sum_{i = 1}^{n}i\right)x"),
    ("-sum(i, i, 1, n)*x", r"\left(-\sum_{i = 1}^{n}i\right)x"),
    ("limit(t, t, 0+)", r"\lim_{t \to 0^{+}}t"),
    ("diff(x^2, x)*x", r"\left(\frac{\mathrm{d}}{\mathrm{d}x}(x^{2})\right)x"),
    ("diff(x*y, x, 2, 0)", r"\left\lbrack\frac{\partial^{2}}{\partial x^{2}}(xy)\right\rbrack_{x = 0}"),
    ("gradient(det(X), X)^T", r"(\nabla_{X}(\det(X)))^{\top}"),
    ("integral(t + 1, t, 0, oo)", r"\int_{0}^{\infty}(t + 1)\thinspace\mathrm{d}t"),
    ("maximum(x[i], i, 1, n)*c", r"\left(\max_{1 \le i \le n}x_{i}\right)c"),
    ("kron(A*B, C)*D + hadamard(A, B)", r"((AB) \otimes C)D + A \odot B"),
    ("pinv(A*B)^T*pinv(A)", r"((AB)^{+})^{\top}A^{+}"),
    ("norm(x, 1) + norm(x, oo)", r"\lVert x\rVert_{1} + \lVert x\rVert_{\infty}"),
    ("unit(n, i)^T*A[:, j]*A[i, :]^T", r"\mathbf{e} _ {i}^{\top}A_{:,j}(A_{i,:})^{\top}"),
    ("gamma(x)*sigma_min(A)", r"\Gamma(x)\sigma_{\min}(A)"),
    ("limit(1/n, n, oo)", r"\lim_{n \to \infty}\frac{1}{n}"),
    ("abs(a*abs(b))", r"\bigl\lvert a \cdot \lvert b\rvert\bigr\rvert"),
    ("sin(x)^2 + sin(x)^-1", r"\sin^{2}(x) + {\sin(x)}^{-1}"),
    ("frobenius(A)^2", r"{\lVert A\rVert_{F}}^{2}"),
    ("binomial(n, k)*sqrt(x)", r"\binom{n}{k}\sqrt{x}"),
    ("A_k[i, j + 1]", "(A_{k}) _ {i,j + 1}"),
    ("ones(n - 1, 1)", r"\mathbf{1} _ {(n - 1)\times 1}"),
    ("[[a, b], [c, I(n)]]", r"\begin{bmatrix} a & b \cr c & I_{n} \end{bmatrix}"),
    ("matrix(n, m, i, j, delta(i, j))", r"\lbrack\delta_{i,j}\rbrack_{i \le n,j \le m}"),
]


@pytest.mark.parametrize(("text", "expected"), TERMS)
def test_terms(text, expected):
    box = typeset(parse_term(text))
    assert latex(box) == expected
    arities = {"mfrac": 2, "msub": 2, "msup": 2, "munder": 2, "msubsup": 3, "munderover": 3}
    assert all(len(element) == arities.get(element.tag, len(element)) for element in xml(box).iter())


@pytest.mark.parametrize(
    ("text", "expected", "read"),
    [
        ("0 < c <= 1", r"0 \lt c \le 1", "0<c≤1"),
        ("n integer", r"n \in \mathbb{Z}", "n∈ℤ"),
        ("A matrix(n, m)", r"A \in \mathbb{R}^{n\times m}", "A∈ℝn×m"),
        ("A + B positive definite", r"A + B\text{ positive definite}", "A+B positive definite"),
        ("Q := A^T*A", r"Q := A^{\top}A", "Q:=A𝖳A"),
    ],
)
def test_givens(text, expected, read):
    box = typeset(*parse_givens(text))
    assert (latex(box), "".join(xml(box).itertext())) == (expected, read)


def random_term(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice([Name("x"), Name("y"), Name("z"), number(2), number(3)])
    op = rng.choice(["+", "-", "*", "*", "/", "neg", "^"])
    second = number(rng.choice([2, 3, -1])) if op == "^" else random_term(rng, depth - 1)
    return apply(op, random_term(rng, depth - 1), *[second] * (op != "neg"))


def test_the_latex_reader_finds_the_same_value():
    rng, point = (
        random.Random(0),
        {"x": number(Fraction(5, 7)), "y": number(11), "z": number(Fraction(-13, 3))},
    )
    compared = 0
    for term in (random_term(rng, 4) for _ in range(300)):
        if (value := rational_value(substitute(term, point))) is not None:
            written = latex(typeset(Chain((term, number(0)), ("==",))))
            read = read_statement(f"${written}$", parse_givens("x, y, z real")).terms[0]
            assert rational_value(substitute(read, point)) == value, show(term)
            compared += 1
    assert compared > 200


def test_every_rule_is_typeset_with_all_its_relations():
    for rule in RULES.values():
        if isinstance(statement := rule.problem.statement, Chain):
            signs = [sign.text for math in xml(typeset(statement)) for sign in math.findall("mo")]
            assert sum(sign in "=≠<≤>≥" for sign in signs) == len(statement.ops), rule.name


@pytest.mark.parametrize(
    ("first", "second", "marked"),
    [
        ("a == 1/(1 - x)", "a == 1/(1 + x)", ["−"]),
        ("a == b", "a >= b", ["="]),
        ("x*y == 2*x*x", "x*y == 2*x*y", ["x"]),
        ("a == b", "c <= d", []),
        ("a == b", "a == b", []),
    ],
)
def test_differences_are_marked(first, second, marked):
    page = xml(typeset(parse_statement(first), beside=parse_statement(second)))
    assert ["".join(part.itertext()) for part in page.findall(".//*[@class='changed']")] == marked


def test_a_long_formula_can_break_and_loses_nothing():
    page = xml(typeset(parse_term(" + ".join(f"x^{k}" for k in range(40)))))
    assert len(page) > 3
    assert "".join(page.itertext()) == "+".join(f"x{k}" for k in range(40))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-3/4", "-3/4"),
        ("1.50e-12", r"1.50 \times 10^{-12}"),
        ("{0, 1/4}", r"\lbrace 0,1/4\rbrace"),
        ([["1", "-2"]], r"\begin{bmatrix} 1 & -2 \end{bmatrix}"),
        ("[[0.50], [2]]", r"\begin{bmatrix} 0.50 \cr 2 \end{bmatrix}"),
        ("{1 + 2i, 1 - 2i}", None),
        ("entry [1, 2] is 3", None),
        ("0 ± 1e-50", None),
    ],
)
def test_values(text, expected):
    shown = grounds.value(text)
    assert (latex(shown) == expected) if expected else (shown == text)


def test_steps_fold_by_indent_and_only_whole_statements_are_typeset():
    first, second = grounds.steps_of(["a > 0: since", "  where n >= 3", "    a + … > 0", "  b", "c"])
    assert (first.size, second.size, first.reason) == (4, 1, "since")
    where, formula, _ = grounds.phrase(first.parts[0].assertion)
    assert (where, latex(formula)) == ("where ", r"n \ge 3")
    assert grounds.phrase("a + … > 0") == ("a + … > 0",)
    assert grounds.phrase("it is symmetric") == ("it is symmetric",)
    mixed = grounds.phrase("by q-inverse (z3) with A = 2*B, both come to min(a, b) - 1/2, if n is odd")
    assert "".join(part if isinstance(part, str) else f"${latex(part)}$" for part in mixed) == (
        r"by q-inverse (z3) with $A = 2B$, both come to $\min(a,b) - \frac{1}{2}$, if n is odd"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exp(h) == 1 + O(h) as h -> 0+", r"\exp(h) = 1 + O(h)\text{ as }h \to 0^{+}"),
        ("n + 1 ~ n as n -> oo", r"n + 1 \sim n\text{ as }n \to \infty"),
        (
            "x > 0 and (y > 0 or y < x) => x != 0",
            r"x \gt 0\text{ and }(y \gt 0\text{ or }y \lt x) \implies x \ne 0",
        ),
        ("-pi ≈ -3.140", r"-\pi \approx -3.140"),
        ("x ≈ 1.20e5", r"x \approx 1.20\times 10^{5}"),
    ],
)
def test_orders_connectives_and_rounded_values(text, expected):
    box = typeset(parse_statement(text))
    assert latex(box) == expected
    assert xml(box).find("math") is not None


def test_a_sequence_called_gamma_stays_a_sequence():
    problem = read_problem("gamma(k) > 0", ["gamma sequence"])
    with names_as_in([problem]):
        assert latex(typeset(problem.statement)) == r"\gamma_{k} \gt 0"
