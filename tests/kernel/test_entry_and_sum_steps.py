"""Steps on entries and finite sums: each honest one stands, and each way to spoil it is rejected."""

import pytest

from verify.kernel.refusals import OverLimit, Rejected

MATRICES = ["A, B matrix(n, n)", "x matrix(n, 1)", "S matrix(2, 2)"]
N = "n integer; n >= 1"
IJ = "i integer; i >= 1; i <= n; j integer; j >= 1; j <= n"
K = "k integer; k >= 1; k <= n"
RANGE = {"names": ["k"], "low": "1", "high": "n"}
ROW_AND_COLUMN = {"names": ["i", "j"]}

# The kind, the fact, what it uses, its witness, its part as "fact if assumptions"; then the spoiling edits.
STEPS = [
    (
        ("entry", "det(S) == S[1, 1]*S[2, 2] - S[1, 2]*S[2, 1]", N, {}, ""),
        [(" - ", " + "), ("S", "A")],
    ),
    (
        (
            "interchange",
            "sum(sum(i, j, i, n), i, 1, n) == sum(sum(i, i, 1, j), j, 1, n)",
            "n integer; j integer",
            {},
            "",
        ),
        [("i, 1, j)", "i, j, n)"), ("j, i, n)", "j, i, m)"), ("n)", "j)"), ("j, i, n)", "j, 1, i)")],
    ),
    (
        ("entry", "(A*B)[i, j] == sum(A[i, k]*B[k, j], k, 1, n)", f"{N}; {IJ}", {}, ""),
        [("B[k, j]", "B[j, k]"), ("k, 1, n", "k, 2, n"), ("; i <= n", ""), ("j integer; ", ""), ("==", "<")],
    ),
    (
        ("entry", "(A*B)[k, k] == sum(A[k, m]*B[m, k], m, 1, n)", f"{N}; {K}", {}, ""),
        [("A[k, m]*B[m, k], m", "A[k, k]*B[k, k], k")],
    ),
    (("entry", "ones(n, n)[i, j] == 1", f"{N}; {IJ}", {}, ""), [("j >= 1; ", "")]),
    (("entry", "trace(ones(n, n)) == sum(1, k, 1, n)", N, {}, ""), [("n integer; ", "")]),
    (("entry", "(S^2)[1, 2] == S[1, 1]*S[1, 2] + S[1, 2]*S[2, 2]", "", {}, ""), [("S^2", "S^-2")]),
    (
        (
            "entry",
            "[[x], [1]][i, 1] == (1 - min(1, max(0, i - n)))*x[i, 1] + delta(i, n + 1)",
            f"{N}; n + 1 >= 1; i integer; i >= 1; i <= n + 1",
            {},
            "",
        ),
        [("i - n)", "i - n + 1)"), ("delta(i, n + 1)", "delta(i, n)")],
    ),
    (
        ("entrywise", "A == B", N, ROW_AND_COLUMN, f"A[i, j] == B[i, j] if {IJ}"),
        [
            ("B[i, j]", "B[j, i]"),
            ("j <= n", "j <= n; i == j"),
            ("j <= n", "j <= n - 1"),
            ("A == B", "A != B"),
        ],
    ),
    (
        ("entrywise", "matrix(n, n, p, q, t) == ones(n, n)", N, ROW_AND_COLUMN, f"t == 1 if {IJ}"),
        [("t) == ones", "i) == ones")],
    ),
    (
        ("entrywise", "A lower triangular", N, ROW_AND_COLUMN, f"A[i, j] == 0 if {IJ}; i < j"),
        [("i < j", "i > j"), ("lower", "upper"), ("lower triangular", "diagonal")],
    ),
    (
        ("entrywise", "A has nonnegative entries", N, ROW_AND_COLUMN, f"A[i, j] >= 0 if {IJ}"),
        [("nonnegative", "positive"), ("has nonnegative entries", "positive semidefinite")],
    ),
    (
        ("written out", "[[1, a], [0, 1]]^2 == [[1, 2*a], [0, 1]]", "", {}, ""),
        [("2*a", "a"), ("2*a], [0, 1", "2*a], [0, 2"), ("^2", "^-2"), ("==", "!=")],
    ),
    (("written out", "[[a/a, 0]] == [[1, 0]]", "a != 0", {}, ""), [("a != 0", "a >= 0")]),
    (
        (
            "split",
            "sum(k, k, 1, n) == sum(k, k, 1, m) + sum(k, k, m + 1, n)",
            "n integer; m integer; m >= 0; m <= n",
            {"at": "m"},
            "",
        ),
        [("; m <= n", ""), ("m >= 0", "m >= -1"), ("m integer; ", ""), ("n integer; ", ""), ("m + 1", "m")],
    ),
    (
        ("split", "prod(k, k, m, m + 1) == m*(m + 1)", "m integer", {}, ""),
        [("m integer", ""), ("prod", "sum")],
    ),
    (("empty", "prod(k, k, 1, n) == 1", "n integer; n < 1", {}, ""), [("n < 1", "n <= 1"), ("== 1", "== 0")]),
    (
        (
            "telescoping",
            "sum(2*k - 1, k, 1, n) == n^2",
            "n integer; n >= 0",
            {"names": ["k"], "F": "k^2"},
            f"2*k - 1 == k^2 - (k - 1)^2 if {K}",
        ),
        [
            ("n >= 0", "n >= -1"),
            ("n integer; ", ""),
            ("n^2", "n^2 - 1"),
            ("k >= 1", "k >= 2"),
            ("1, n)", "1, oo)"),
        ],
    ),
    (
        ("telescoping", "sum(0, k, 1, n) < n", N, {"names": ["k"], "F": "k"}, f"0 < k - (k - 1) if {K}"),
        [("n >= 1", "n >= 0"), ("<", "!="), ("< n", "> n")],
    ),
    (
        (
            "sifting",
            "sum(delta(k, j)*k, k, 1, n) == j",
            "n integer; n >= 0; j integer; j >= 1; j <= n",
            {},
            "",
        ),
        [
            ("j <= n", "j <= n + 1"),
            ("j integer; ", ""),
            ("delta(k,", "delta(2*k,"),
            ("(k, j)", "(k, j + k^2)"),
        ],
    ),
    (
        (
            "sifting",
            "sum(delta(j, k)*k, k, 1, n) == j - delta(j, n + 1)*(n + 1)",
            "n integer; n >= 0; j integer; j >= 1; j <= n + 1",
            {},
            "",
        ),
        [("j <= n + 1", "j <= n + 2"), ("n >= 0; ", ""), ("sum", "prod")],
    ),
    (
        (
            "reindexing",
            "sum(k, k, 1, n) == sum(k + a, k, 1 - a, n - a)",
            "n integer; a integer",
            {"names": ["k"], "shift": "a"},
            "",
        ),
        [("; a integer", ""), ("k + a", "k - a"), ("1 - a, n - a", "1, n")],
    ),
    (
        (
            "reindexing",
            "sum(k, k, 1, n) == sum(n - k, k, 0, n - 1)",
            "n integer",
            {"names": ["k"], "mirror": "n"},
            "",
        ),
        [("0, n - 1", "1, n")],
    ),
    (
        (
            "interchange",
            "sum(sum(i*j, j, 1, m), i, 1, n) == sum(sum(i*j, i, 1, n), j, 1, m)",
            "n integer",
            {},
            "",
        ),
        [("1, m)", "1, i)"), ("1, n)", "1, j)"), ("1, m)", "1, oo)")],
    ),
    (
        ("linearity", "a*sum(k, k, 1, n) >= 0", "", RANGE, f"a*k >= 0 if {K}"),
        [(">= 0", "> 0"), (">= 0", "!= 0"), ("a*", "k*"), ("1, n)", "0, n)"), ("k >= 1", "k >= 2")],
    ),
    (
        ("linearity", "sum(k, k, 1, n) >= 1", N, RANGE, f"k >= 1/n if {K}"),
        [("n >= 1", "n >= 0"), ("n integer; ", "")],
    ),
]


@pytest.fixture
def run(still_assumed):
    return lambda *step: still_assumed(MATRICES, *step)


@pytest.mark.parametrize("step", [step for step, _ in STEPS], ids=lambda step: step[1])
def test_an_honest_step_stands(run, step):
    assert run(*step) == set()


@pytest.mark.parametrize(("step", "old", "new"), [(step, *edit) for step, edits in STEPS for edit in edits])
def test_a_spoiled_step_is_rejected(run, step, old, new):
    kind, *rest = step
    with pytest.raises(Rejected):
        run(kind, *(part.replace(old, new) if isinstance(part, str) else part for part in rest))


def test_a_huge_entry_is_refused(run):
    power = "ones(12, 12)"
    for _ in range(6):
        power = f"({power} + a*I(12))^4"
    with pytest.raises((OverLimit, Rejected), match="limit|more than"):
        run("entry", f"({power})[1, 1] == 0", "", {}, "")
