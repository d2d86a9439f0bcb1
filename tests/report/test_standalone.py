"""An exported derivation runs without the toolkit, fails when it is changed, and says what it leaves open."""

import ast
import json
import subprocess
import sys

import pytest
from mpmath import iv, mp
from sign_changes import unnoticed

from verify.kernel.replay import replay
from verify.language.problem import read_problem
from verify.report.exporting import derivation_text
from verify.report.standalone import assembling, rehearsal
from verify.report.standalone.file_formats import notebook_file, python_file
from verify.report.standalone.numerical_section import numerical_section
from verify.report.standalone.python_text import Paragraph, Section, needed
from verify.scripts.claims import Claim

SHERMAN_MORRISON = (
    "(W + u*v^T)^-1 == W^-1 - W^-1*u*v^T*W^-1/(1 + v^T*W^-1*u)",
    ["W matrix(n, n)", "W invertible", "u, v matrix(n, 1)", "1 + v^T*W^-1*u != 0"],
)
CLAIMS = {
    "cofactors": SHERMAN_MORRISON,
    "squares": ("a^2 + b^2 + c^2 >= a*b + b*c + c*a", []),
    "fractions": ("1/2 + 2^-1 - 0.25*x/x == 3/4", ["x > 0"]),
    "blocks": ("[[I, X], [0, I]]*[[I, -X], [0, I]] == I", ["X matrix(n, n)"]),
    "traces": ("trace(A*B - (B*A)^T + I) == n", ["A, B matrix(n, n)"]),
    "telescoping": ("sum(2*k - 1, k, 2, n) == n^2 - 1", ["n integer", "n >= 1"]),
    "entries": ("M - M^T == 2*M", ["M := matrix(n, n, i, j, i - j)"]),
    "ones": ("tril(c*I + ones(n, n))[n, 1] == 1", ["n >= 2"]),
    "deltas": ("sum(delta(k, j)*(k - x), k, 1, n) == j - x", ["j integer", "1 <= j <= n"]),
    "taylor": ("limit((x - sin(x))/x^3 - 1, x, 0) == -5/6", []),
    "derivatives": ("diff(x*sin(x) - log(1 + x^2), x) == x*cos(x) + sin(x) - 2*x/(1 + x^2)", []),
    "kronecker": ("kron(A, B)*kron(B, A) - kron(A*B, B*A) + A[1, 1]*I == A[1, 1]*I", ["A, B matrix(n, n)"]),
    "names": ("(lambda + S)*(N - E) - Q*sp == lambda*N + S*N - (lambda + S)*E - sp*Q + same - same", []),
    "more names": ("rho*(T + check) - left*lambda_ == T*rho + rho*check - lambda_*left + def - def", []),
}


@pytest.fixture
def script(monkeypatch):
    """With no rehearsal, which would hide an assert that fails."""
    monkeypatch.setattr(assembling, "rehearsed", lambda sections: (sections, 0))
    return lambda certificate: assembling.script_of(replay(certificate))


def run(text):
    names = {}
    bits = mp.prec, iv.prec
    try:
        exec(text, names)
    finally:
        mp.prec, iv.prec = bits
    return names


@pytest.mark.parametrize("name", CLAIMS)
def test_it_runs_and_any_change_of_sign_fails(witnesses, script, name, capsys):
    statement, given = CLAIMS[name]
    text = python_file(script(witnesses.certificate(statement, given)), Claim("claim", statement))
    run(text)
    assert capsys.readouterr().out.endswith("All asserts hold.\n")
    assert "\nassert " in text and "\ncheck(" in text
    count, missed = unnoticed(text)
    # An inequality may stay true with another sign.
    weakened = () if "==" in statement else ("    left = ", "    right = ")
    lines = [text.split("\n")[line - 1] for line in missed]
    assert count >= 2 and [line for line in lines if not line.startswith(weakened)] == []


def test_a_derivative_is_compared_with_sympys(witnesses, script):
    text = python_file(script(witnesses.certificate("atan(x) >= x - x^3/3", ["x >= 0"])), Claim("claim", ""))
    run(text)
    with pytest.raises(AssertionError):
        run(text.replace("sp.diff(", "-sp.diff("))


def test_an_enclosure_is_repeated_in_interval_arithmetic(witnesses, script):
    text = python_file(script(witnesses.certificate("exp(pi) - pi < 20")), Claim("claim", ""))
    is_positive = run(text)["is_positive"]
    assert "assert is_positive(lambda: 20 - (iv.exp(iv.pi) - iv.pi))" in text
    assert is_positive(lambda x: iv.exp(x) - x - 0.99, iv.mpf([-2, 3]))
    assert not is_positive(lambda x: iv.exp(x) - x - 1.01, iv.mpf([-2, 3]))


def test_it_stands_alone(witnesses, tmp_path):
    text = derivation_text(witnesses.certificate(*SHERMAN_MORRISON), Claim("claim", ""), "py")
    imports = [
        ast.unparse(n) for n in ast.walk(ast.parse(text)) if isinstance(n, ast.Import | ast.ImportFrom)
    ]
    assert imports == ["import sympy as sp", "from mpmath import mp"]
    assert "A*A^-1 == I == A^-1*A" in text and rehearsal.NOT_CONFIRMED not in text
    wrong = text.replace("(W + u*T(v))", "(W - u*T(v))", 1)
    for source, flags, code in ((text, [], 0), (wrong, [], 1), (wrong, ["-O"], 1)):
        (tmp_path / "proof.py").write_text(source)
        done = subprocess.run([sys.executable, *flags, "proof.py"], cwd=tmp_path, capture_output=True)
        assert done.returncode == code


@pytest.mark.parametrize(
    "words",
    ['"""\nraise SystemExit(7)\n"""', "a\rraise SystemExit(7)", "coding: rot13 \\", "\0\u202e\ud800<b>"],
)
def test_a_users_text_stays_text(witnesses, script, words):
    lemma = witnesses.certificate("x + x == 2*x", ["x\n>\r0"]) | {"id": words}
    made = script(witnesses.certificate("α + α == 2*α", ["α\n> 0"]) | {"lemmas": [lemma]})
    claim = Claim(words, "", title=words, where=words)
    run(python_file(made, claim).encode())
    for cell in json.loads(notebook_file(made, claim).encode())["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            assert "SystemExit(7)" not in ast.unparse(ast.parse(source))
        else:
            assert "<b>" not in source and "\nraise" not in source


def test_holes_side_conditions_and_cited_lemmas_are_told(script, capsys):
    statement = "x/x == 1"
    certificate = {
        "format": 1,
        "statement": statement,
        "given": [],
        "needs": ["x != 0"],
        "steps": [{"fact": statement, "kind": "hole"}],
        "lemmas": [{"id": "known", "statement": "y == y", "given": [], "steps": []}],
    }
    text = python_file(script(certificate), Claim("claim", statement))
    top = text.partition("import sympy")[0]
    assert all(words in top for words in ("1 hole", "side condition x != 0", "known is cited"))
    run(text)
    assert "not a whole proof" in capsys.readouterr().out


def test_a_false_claim_behind_a_hole_fails_in_mpmath(script):
    statement = "x^2 >= x"
    certificate = {
        "format": 1,
        "statement": statement,
        "given": [],
        "steps": [{"fact": statement, "kind": "hole"}],
    }
    with pytest.raises(AssertionError):
        run(python_file(script(certificate), Claim("claim", statement)))


def test_what_fails_in_rehearsal_is_marked():
    code = ("x = 1", "assert x == 2", "assert x == 1")
    [section], failures = rehearsal.rehearsed([Section("", (Paragraph(code=code),))])
    first, withdrawn, last = section.paragraphs[0].code
    assert (first, last, failures) == (code[0], code[2], 1)
    assert withdrawn.startswith(f"# {rehearsal.NOT_CONFIRMED}") and withdrawn.endswith("\n# assert x == 2")


@pytest.mark.parametrize(
    ("left", "right", "holds"),
    [
        ("A*B", "B*A", False),
        ("T(A*B)", "T(A)*T(B)", False),
        ("T(A*B)", "T(B)*T(A)", True),
        ("A*inverse(A)", "eye(n)", False),
        ("inverse(T(A))", "T(inverse(A))", True),
        ("inverse(A)", "T(inverse(A))", False),
        ("T(tril(A))", "tril(T(A))", False),
        ("scalar(T(u)*A*e)", "scalar(T(e)*A*u)", False),
        ("scalar(T(u)*A*e)", "scalar(T(e)*T(A)*u)", True),
        ("e*T(e)*e", "n*e", True),
        ("trace(A*B*T(A))", "trace(B*A*T(A))", False),
        ("trace(u*T(e))", "scalar(T(e)*u)", True),
        ("entry(A, 1, 2)", "entry(A, 2, 1)", False),
        ("block([[A, u]])*block([[B], [T(e)]])", "A*B + u*T(e)", True),
        ("scalar(T(v)*w)", "scalar(T(v)*block([[eye(n), zeros(n, 1)], [zeros(1, n), 1]])*w)", True),
        ("block([[tril(zeros(n, n)), A]])", "block([[zeros(n, n), A]])", True),
        ("block([[A, B]])", "block([[B, A]])", False),
        ("Sum(lambda i: i*n, 1, n)", "Sum(lambda k: n*k, 1, n)", True),
        ("Sum(lambda i: Sum(lambda k: i, 1, n), 1, 2)", "Sum(lambda i: Sum(lambda k: k, 1, n), 1, 2)", False),
        ("sqrt(n)**2", "n", False),
        ("sqrt(1/(1 - n))", "sqrt(-1/(n - 1))", True),
        ("(n + 1)**2/2 - (n**2 - 1)/2", "n + 1", True),
    ],
)
def test_what_a_script_takes_for_the_same(left, right, holds):
    calls = [
        "same",
        "zeros",
        "inverse",
        "tril",
        "scalar",
        "trace",
        "entry",
        "block",
        "ones",
        "over_index",
        "opaque",
    ]
    symbols = 'n = sp.Symbol("n"); A, B, u = (matrix_symbol(x, n, m) for x, m in zip("ABu", (n, n, 1)))'
    functions = 'e, Sum, sqrt = ones(n, 1), over_index("sum"), opaque("sqrt")'
    functions += '; v, w = (matrix_symbol(x, n + 1, 1) for x in "vw")'
    lines = ["import sympy as sp", *needed(["numbers", "matrices"], calls), symbols, functions]
    assert run("\n".join([*lines, f"found = same({left}, {right})"]))["found"] is holds


MATRICES = ["A, B matrix(n, n)", "x matrix(n, 1)"]


@pytest.mark.parametrize(
    ("statement", "given", "unchecked"),
    [
        ("gradient(x^T*A*x, x) == (A + A^T)*x", MATRICES, "that this derivative exists"),
        ("integral(t*exp(t), t, 0, c) == (c - 1)*exp(c) + 1", [], "continuity"),
        ("integral(A + t*B, t, 0, 1) == A + B/2", MATRICES, "no assert here"),
        ("n + 1 == O(n) as n -> oo", [], "no value at a point can confirm"),
        ("u*v == 0 => u == 0 or v == 0", [], "the logic of this step"),
    ],
)
def test_calculus_and_connectives_run_and_say_what_is_unchecked(
    witnesses, script, statement, given, unchecked
):
    text = python_file(script(witnesses.certificate(statement, given)), Claim("claim", statement))
    run(text)
    assert unchecked in text


@pytest.mark.parametrize(
    ("true", "false", "given"),
    [
        ("vec(A*B) == kron(I(n), A)*vec(B)", "vec(A*B) == kron(A, I(n))*vec(B)", MATRICES),
        ("pinv(x*x^T)*x*x^T*x == x", "pinv(A*x*x^T) == pinv(x*x^T)*pinv(A)", MATRICES),
        ("sqrt(x*x^T)*norm(x) == x*x^T", "sqrt(A*A^T) == A", MATRICES),
        ("rank(x*x^T) == 1", "rank(hadamard(A, B)) == 1", [*MATRICES, "norm(x) > 0"]),
        ("norm(A, 1) == norm(A^T, oo)", "norm(A, 1) == norm(A, oo)", MATRICES),
        ("sigma_min(A) <= norm(A[:, 1])", "sigma_min(A) >= maximum(A[i, i], i, 1, n)", MATRICES),
        ("gradient(trace(A*B), A) == B^T", "gradient(trace(A*B), A) == B", MATRICES),
        ("integral(exp(-t^2), t, -oo, oo) == gamma(1/2)", "integral(exp(t), t, -oo, 0) == 2", []),
        ("u > 0 or u <= 0", "u > 1 or u < -50", []),
    ],
)
def test_the_check_in_mpmath_tells_true_from_false(true, false, given):
    def check(statement):
        section = numerical_section(read_problem(statement, given))
        run("\n".join(["from mpmath import mp", *(paragraph.text for paragraph in section.paragraphs)]))

    check(true)
    with pytest.raises(AssertionError):
        check(false)
