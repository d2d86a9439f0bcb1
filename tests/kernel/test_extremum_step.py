"""Steps on maxima and minima, and on the entries of products: honest ones stand, and spoiled ones do not."""

import pytest

from verify.kernel.refusals import Rejected

DECLARED = ["x matrix(n, 1)", "A, B matrix(2, 2)"]
TOP = "maximum(x[i, 1], i, 1, n)"
SIZE = "n integer; n >= 1"

# The kind, the fact, what it uses, the witness, and its part as "fact if assumptions"; then the spoiling edits.
STEPS = [
    (
        ("extremum", f"{TOP} >= x[j, 1]", f"{SIZE}; j integer; j >= 1; j <= n", {"of": TOP, "at": "j"}, ""),
        [
            ("maximum", "minimum"),
            ("maximum", "sum"),
            (">= x", "> x"),
            ("j integer; ", ""),
            ("j >= 1", "j >= 0"),
            ("j <= n", "j <= n + 1"),
            ("x[j, 1]", "x[j + 1, 1]"),
        ],
    ),
    (
        (
            "extremum",
            "minimum(i, i, 1, m) > 0",
            "m integer; m >= 1",
            {"of": "minimum(i, i, 1, m)", "names": ["k"]},
            "minimum(i, i, 1, m) > 0 if k >= 1; k <= m; minimum(i, i, 1, m) == k",
        ),
        [("m >= 1", "m >= 0"), ("m integer; ", ""), ("k <= m", "k < m"), ("== k", "== k + 1"), ("k", "m")],
    ),
    (("entry", "hadamard(A, B^T)[1, 2] == A[1, 2]*B[2, 1]", "", {}, ""), [("B^T", "B"), (")[1,", ")[3,")]),
    (("entry", "unit(3, 2)[2, 1] == delta(2, 2)", "", {}, ""), [("[2,", "[4,"), ("(3, 2)", "(3, 1)")]),
]


def spoiled(part, old, new):
    if isinstance(part, dict):
        return {key: spoiled(value, old, new) for key, value in part.items()}
    return [spoiled(text, old, new) for text in part] if isinstance(part, list) else part.replace(old, new)


@pytest.mark.parametrize("step", [step for step, _ in STEPS])
def test_an_honest_step_stands(still_assumed, step):
    assert not still_assumed(DECLARED, *step)


@pytest.mark.parametrize(("step", "old", "new"), [(step, *edit) for step, edits in STEPS for edit in edits])
def test_a_spoiled_step_is_rejected(still_assumed, step, old, new):
    with pytest.raises(Rejected):
        still_assumed(DECLARED, step[0], *(spoiled(part, old, new) for part in step[1:]))
