import pickle
import subprocess
import sys

import pytest
from flint import fmpq, fmpq_mat

from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.numeric.evaluate import Budget
from verify.numeric.facts import Truth, admits, examine

SQUARE = "A matrix(n, n); B matrix(n, n)"
VECTORS = "A matrix(n, n); x matrix(n, 1); b matrix(n, 1)"
SHIFTED_ONES = "n >= 2; 0 < c < 1; Q := (1 - c)*I + c*ones(n, n); G := tril(Q)"
SECOND_DIFFERENCE = "K := matrix(n, n, i, j, 2*delta(i, j) - delta(abs(i - j), 1))"


def problem(claim, given=""):
    return read_problem(claim, [text for text in given.split(";") if text])


def assert_stands_alone(claim, given, counterexample):
    """Read back from its text, the point meets the givens and breaks the link."""

    def read(text):
        if isinstance(text, list):
            return fmpq_mat([[fmpq(entry) for entry in row] for row in text])
        return read_problem(f"{text} == 0").links[0].left

    original, budget = problem(claim, given), Budget(10**7)
    point = {name: read(text) for name, text in counterexample.point.items()}
    assert list(point) == [variable.name for variable in original.variables]
    assert admits(original.assumptions, point, budget)
    assert examine(original.links, point, budget)[counterexample.link].truth is Truth.FALSE


@pytest.mark.parametrize(
    ("claim", "given", "point"),
    [
        ("sqrt(x^2) == x", "", {"x": "-1"}),
        ("n^(1/n) < 2 - 1/n", "n integer; n >= 1", {"n": "1"}),
        ("sum(1/k, k, 1, n) <= 4.3", "n >= 1", {"n": "41"}),
        ("(n - 41)*(n - 43) >= 0", "n integer", {"n": "42"}),
        ("x^2 != 2", "x > 0", {"x": "sqrt(2)"}),
        ("2/pi*x < sin(x)", "0 < x <= pi/2", {"x": "pi/2"}),
        ("exp(x) > exp(1)*x", "", {"x": "1"}),
        ("a + b + c > 3", "a*b*c == 1; a > 0; b > 0; c > 0", {"a": "1", "b": "1", "c": "1"}),
        ("a + b < sqrt(2)", "a^2 + b^2 == 1", {"a": "sqrt(2)/2", "b": "sqrt(2)/2"}),
        ("x^4 - x + 1 >= 0.5276", "", {"x": "63/100"}),
        ("(x - 17.3)^2 + (y - 4.1)^2 > 1/10000", "", {"x": "173/10", "y": "41/10"}),
        ("det(A) == 1", "A matrix(n, n); A^T*A == I", {"n": "1", "A": [["-1"]]}),
        ("norm(matrix(n, n, i, j, 1/(i + j - 1))) <= 2", "", {"n": "33"}),
        ("limit((a*n + 2)/(a*n + 5), n, oo) == 1", "", {"a": "0"}),
        ("3*(1/3) < 1", "", {}),
    ],
)
def test_the_counterexample_is_the_one_a_person_would_give(claim, given, point):
    assert attack(problem(claim, given), thorough=True).counterexample.point == point


@pytest.mark.parametrize(
    ("claim", "given"),
    [
        ("log(1 - x) >= -x - x^2", "0 <= x <= 0.69"),
        ("x^x >= 0.6923", "x > 0"),
        ("1.001^n <= n^2", "n integer; n >= 2"),
        ("a*b*c <= 1/8", "a + b + c == 0; a^2 + b^2 + c^2 == 1"),
        ("x == 0", "x*y == 0"),
        ("(7*x - 12)^2 + (y - x^3)^2 > 0", ""),
        ("sqrt(1 - 2*h*L + h^2*L^2) == 1 - h*L", "L > 0; 0 < h < 2/L"),
        (
            "A^2 - B^2 positive semidefinite",
            f"{SQUARE}; B positive semidefinite; A - B positive semidefinite",
        ),
        ("A*B^T == B^T*A", f"{SQUARE}; A*B == B*A"),
        ("eig(A*B) == eig(A^T*B)", SQUARE),
        ("norm(A) <= 1", "A matrix(n, n); A^2 == A"),
        ("A == 0", "A matrix(n, n); A^2 == 0"),
        ("U*U^T == I", "U matrix(n, k); U^T*U == I"),
        ("norm(x)*norm(A) <= norm(b)", f"{VECTORS}; A*x == b"),
        ("norm(A^2) < norm(A)/2", "A matrix(n, n); 0 < norm(A) < 1"),
        ("rho([[1 - w, w/2], [w*(1 - w)/2, 1 - w + w^2/4]]) > abs(1 - w)", "0 < w < 2"),
        ("frobenius(A) <= 3*norm(A)", "A matrix(n, n)"),
    ],
)
def test_false_claims_are_refuted(claim, given):
    found = attack(problem(claim, given), thorough=True).counterexample
    assert found is not None
    assert_stands_alone(claim, given, found)


@pytest.mark.parametrize(
    ("claim", "given"),
    [
        ("sin(x)^2 + cos(x)^2 == 1", ""),
        ("atan(x) + atan(1/x) == pi/2", "x > 0"),
        ("log(1 + 1/10^12) > 0", ""),
        ("floor(log(1000)/log(10)) == 3", ""),
        ("a*b + abs(a - b) <= 1", "a^2 + b^2 == 1"),
        ("a^4 + b^4 + c^4 == 1/2", "a + b + c == 0; a^2 + b^2 + c^2 == 1"),
        ("x*y > 0", "(x - 50)^2 + (y - 30)^2 < 1/100"),
        ("sum(k^2, k, 6, n) >= 0", "n >= 1"),
        ("(A + B)^2 == A^2 + 2*A*B + B^2", f"{SQUARE}; A*B == B*A"),
        ("x^T*A*x <= lambda_max(A)", "A matrix(n, n); x matrix(n, 1); A symmetric; norm(x) == 1"),
        ("norm((I - A)^-1) <= 1/(1 - norm(A))", "A matrix(n, n); norm(A) < 1"),
        (
            "D - B^T*A^-1*B positive definite",
            f"{SQUARE}; D matrix(n, n); [[A, B], [B^T, D]] positive definite",
        ),
        ("rho(I - K/2) == cos(pi/(n + 1))", SECOND_DIFFERENCE),
        ("rho([[cos(t), -sin(t)], [sin(t), cos(t)]]) == 1", ""),
        ("matrix(n, n, i, j, exp(-(i - j)^2)) positive definite", ""),
        ("exp(exp(exp(x))) > 0", ""),
        ("2^(2^(2^n)) > n", "n integer; n >= 0"),
        ("factorial(factorial(n)) >= n", "n integer; n >= 0"),
        ("det(ones(n^3, n^3)) >= 0", ""),
        ("trace([[0, 0, 0], [0, 2, 0], [0, 0, 0]]^k) > 0", "k integer; k >= 1"),
    ],
)
def test_true_claims_are_confirmed(claim, given):
    result = attack(problem(claim, given), thorough=False)
    assert result.counterexample is None
    assert result.points > 0


@pytest.mark.parametrize(
    ("claim", "given"),
    [
        ("(x^2 - 4)/(x - 2) == x + 2", ""),
        ("sqrt(x)^2 == x", ""),
        ("0*log(x) == 0", ""),
        ("x >= 0 >= -sqrt(x)", ""),
        ("A^-1*A == I", "A matrix(n, n)"),
        ("lambda_max(A) >= lambda_min(A)", "A matrix(2, 2)"),
    ],
)
def test_a_claim_that_is_only_undefined_is_not_refuted(claim, given):
    result = attack(problem(claim, given), thorough=False)
    assert result.counterexample is None
    assert result.undefined_at is not None
    assert 0 < result.defined < result.admissible


def test_a_claim_that_fails_only_at_another_scale_is_refuted_by_the_quick_attack():
    claim = problem("trace(A^2) >= trace(A)/50", f"{SQUARE}; A positive definite; B positive definite")
    assert attack(claim, thorough=False).counterexample


def test_contradictory_givens_admit_no_point():
    result = attack(problem("x == 5", "x > 1; x^2 < 1"), thorough=False)
    assert (result.admissible, result.counterexample) == (0, None)


@pytest.mark.parametrize(
    ("claim", "given"),
    [("x < 10^4000", ""), ("x < 1", "x > 10^5000"), ("x > 0", "x == -7^5000/3^9000")],
)
def test_a_counterexample_of_thousands_of_digits_can_be_read_back(claim, given):
    point = attack(problem(claim, given), thorough=False).counterexample.point
    assert attack(problem(claim, f"{given}; x := {point['x']}"), thorough=False).counterexample


def test_linear_matrix_equations_are_solved_for_their_vectors():
    given = "G := tril(A^T*A); G invertible; y matrix(n, 1); z matrix(n, 1); G*y == A*x + b; G^T*z == A*y"
    result = attack(problem("z == G^-T*A*G^-1*(A*x + b)", f"{VECTORS};{given}"), thorough=False)
    assert result.points >= 8


def test_a_chain_names_its_failing_link():
    found = attack(problem("(x + 1)^2 == x^2 + 2*x + 1 > 0"), thorough=False).counterexample
    assert (found.link, found.point, found.left, found.right) == (1, {"x": "-1"}, "0", "0")


def test_the_report_shows_the_grid_and_the_margin():
    result = attack(problem("norm(G^T*Q^-1*G) > 1", SHIFTED_ONES), thorough=False)
    assert result.ranges["c"].endswith("to 1 - 1e-12")
    assert " at c = " in result.tightest_margin
    assert "mpmath agrees" in result.arithmetic
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_scalar_identity_is_the_same_in_every_process_and_imports_nothing_heavy():
    script = (
        "import sys; from verify.language.problem import read_problem;"
        "from verify.numeric.attack import attack;"
        "print(attack(read_problem('(a + b)^2 == a^2 + 2*a*b + b^2', ['a < b']), thorough=False));"
        "assert not {'numpy', 'scipy', 'z3', 'sympy'} & sys.modules.keys()"
    )
    runs = {
        subprocess.check_output([sys.executable, "-c", script], env={"PYTHONHASHSEED": seed}) for seed in "12"
    }
    assert len(runs) == 1


@pytest.mark.parametrize("given", ["x > exp(-exp(25))", "x == exp(exp(25))"])
def test_a_border_too_long_for_memory_is_not_written_out(given):
    assert not attack(problem("x^2 >= 0", given), thorough=False).counterexample
