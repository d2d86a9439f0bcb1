from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.errors import InputError
from verify.language.parser import parse_givens, parse_statement, parse_term
from verify.language.printer import show
from verify.language.problem import read_problem
from verify.language.tree import PI, Apply, Binder, Chain, Name, Number, apply, block


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("x ≤ y ≥ z ≠ 0", "x <= y >= z != 0"),
        ("x − y·z × π = 2**3", "x - y*z*pi == 2^3"),
        ("x² + x⁻¹ + xⁿ⁺¹ > 0.", "x^2 + x^-1 + x^(n + 1) > 0"),
        ("Aᵀ = A'", "A^T == A^T"),
        ("A⁻ᵀ = (A⁻¹)ᵀ", "A^-T == A^-T"),
        ("α + λ_max(Γ) + x₁ + ϵ < κ", "alpha + lambda_max(Gamma) + x1 + epsilon < kappa"),
        (
            "2n + 3(n + 1) + (n - 1)(n + 1) + (1/2)n = 2πr",
            "2*n + 3*(n + 1) + (n - 1)*(n + 1) + 1/2*n == 2*pi*r",
        ),
        ("2|x| + ||x| - |y|| >= |x|*|y|", "2*abs(x) + abs(abs(x) - abs(y)) >= abs(x)*abs(y)"),
        ("‖A‖ <= ‖A‖_F + ||A||_2", "norm(A) <= frobenius(A) + norm(A)"),
        ("ln(x) = tr(A)", "log(x) == trace(A)"),
        ("n! != (n + 1)!", "factorial(n) != factorial(n + 1)"),
        ("√2 x + √(2)x + x²y = rπ", "sqrt(2)*x + sqrt(2)*x + x^2*y == r*pi"),
        ("λmax(A) + Δx + σ1 + η_k!=0", "lambda_max(A) + Deltax + sigma1 + eta_k != 0"),
        ("n!==6", "factorial(n) == 6"),
        ("x\u00a0<\u202f∞", "x < oo"),
        ("⟨x, y⟩ <= √x + ⌊y⌋", "x^T*y <= sqrt(x) + floor(y)"),
        ("-x^2 = 2^-k^2", "-x^2 == 2^(-k^2)"),
        ("1e-3 = .001", "0.001 == 0.001"),
        ("A ⪰ B", "A - B positive semidefinite"),
    ],
)
def test_input_as_people_type_it(typed, plain):
    assert show(parse_statement(typed)) == plain


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("n in Z", ["n integer"]),
        ("n ∈ ℤ", ["n integer"]),
        ("a, b > 0", ["a > 0", "b > 0"]),
        ("x in (0, 1]", ["0 < x", "x <= 1"]),
        ("x in [0, oo)", ["0 <= x"]),
        ("A in R^(n×m)", ["A matrix(n, m)"]),
        ("x in R^(2n)", ["x matrix(2*n, 1)"]),
        ("x ∈ ℝⁿ", ["x matrix(n, 1)"]),
        ("n positive integer", ["n integer", "n >= 1"]),
        ("A is skew-symmetric", ["A skew-symmetric"]),
    ],
)
def test_givens_as_people_type_them(typed, plain):
    assert [show(item) for item in parse_givens(typed)] == plain


@pytest.mark.parametrize(
    ("text", "cause", "position"),
    [
        ("1/2n > 0", "write (1/2)*n or 1/(2*n)", 3),
        ("x^2y > 0", "write (x^2)*y or x^(2*y)", 3),
        ("a/(b + c)(d + 1) > 0", "ambiguous", 9),
        ("1/x²y > 0", "write (1/x^2)*y or 1/(x^2*y)", 4),
        ("1/πr > 0", "write (1/pi)*r or 1/(pi*r)", 3),
        ("√2π > 0", "write (sqrt(2))*pi or sqrt(2*pi)", 2),
        ("2ηL > 0", "write eta*L, or etaL", 1),
        ("x₁x₂ > 0", "expected an operator between x1 and x2", 2),
        ("2^T^2 > 0", "ambiguous", 1),
        ("n!=n*(n - 1)!", "ambiguous", 1),
        ("x > 1,5", "write 1.5 or 15", 5),
        ("x + > 1", "expected a number, a name or a bracket", 4),
        ("(x > 1", "expected ')'", 3),
        ("x + 1", "expected a relation", 5),
        ("a b > 0", "expected an operator between a and b", 2),
        ("sqrt x > 0", "sqrt is a function", 0),
        ("sin(x, y) > 0", "takes one argument", 0),
        ("sum(k, 1, n) > 0", "expected sum(body, i, lo, hi)", 0),
        ("n!! > 0", "no double factorial", 2),
        ("x # y > 0", "no sign '#'", 2),
        ("", "expected a number", 0),
    ],
)
def test_a_message_gives_the_cause_and_the_place(text, cause, position):
    with pytest.raises(InputError) as caught:
        parse_statement(text)
    assert cause in caught.value.cause
    assert caught.value.position == position


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9^9^9^9 > 0", "exponent is above the limit"),
        ("(10^50000)^50000 > 0", "more than 100,000 digits"),
        ("factorial(10^9) > 0", "factorial's argument"),
        ("det(ones(10^6, 10^6)) == 0", "a matrix size"),
        ("(" * 5000 + "x" + ")" * 5000 + " > 0", "nested more than"),
        ("-" * 5000 + "x > 0", "nested more than"),
        ("|" * 3000 + "x > 0", "nested more than"),
        ("x + " * 2000 + "x > 0", "operations deep"),
        ("x" * 30000 + " > 0", "longer than the limit"),
        ("1e999999999 > 0", "digits"),
    ],
    ids=lambda value: value[:20],
)
def test_limits_are_enforced(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(text)


def test_the_longest_numbers_are_printed_and_read_back():
    assert show(Number(Fraction(10**5000))) == "1" + "0" * 5000
    assert parse_term(show(tiny := parse_term("1e-3999"))) == tiny


def test_definitions_cannot_blow_up():
    doubling = [f"x{k + 1} := x{k} + x{k}" for k in range(80)]
    with pytest.raises(InputError, match="written out"):
        read_problem("x80 > 0", doubling)


leaves = st.one_of(
    st.sampled_from([*map(Name, ["x", "e", "T", "lambda", "rho", "M_sGS"]), PI, apply("I")]),
    st.integers(0, 5000).map(lambda value: Number(Fraction(value, 100))),
)


def grown(terms):
    return st.one_of(
        st.builds(apply, st.sampled_from(["+", "-", "*", "/", "min", "binomial"]), terms, terms),
        st.builds(apply, st.just("^"), terms.filter(lambda base: base.names), terms),
        st.builds(apply, st.sampled_from(["neg", "T", "abs", "norm", "sqrt"]), terms),
        st.builds(apply, st.just("entry"), terms, terms, terms),
        st.builds(lambda a, b: block([[a, b]]), terms, terms),
        st.builds(lambda body, a, b: Binder("sum", ("k",), body, (a, b)), terms, terms, terms),
        st.builds(lambda body, a, b: Binder("matrix", ("i", "j"), body, (a, b)), terms, terms, terms),
    )


@settings(max_examples=400, derandomize=True, deadline=None)
@given(st.recursive(leaves, grown, max_leaves=10))
def test_printing_and_parsing_round_trip(term):
    assert parse_term(show(term)) == term
    chain = Chain((term, Apply("neg", (term,))), ("<=",))
    assert parse_statement(show(chain)) == chain
