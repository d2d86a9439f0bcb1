"""Certificates that are meant to deceive the kernel's core, each beside an honest twin where there is one."""

import json
import tracemalloc

import pytest

from verify.kernel.certificates import MAX_BYTES, MAX_STEPS, parsed
from verify.kernel.refusals import NotACertificate, OverLimit, Rejected
from verify.kernel.replay import replay


def step(kind, fact, *uses, parts=(), **witness):
    return {"fact": fact, "kind": kind, "uses": list(uses), "discharges": list(parts), "witness": witness}


def proof(statement, given, *steps, **fields):
    """The last of `steps` is to be the statement, whose sides are defined everywhere."""
    left, right = next(
        statement.split(op) for op in (" == ", " >= ", " <= ", " > ", " < ") if op in statement
    )
    steps = [*steps, step("defined", f"{left} defined"), step("defined", f"{right} defined")]
    last = step("claim", statement, *range(len(steps) - 2, len(steps) + 1))
    return {"format": 1, "statement": statement, "given": given, "steps": [*steps, last], **fields}


def standing(given, *steps):
    """Only the steps are replayed."""
    return {"format": 1, "statement": "0 == 0", "given": given, "steps": [*steps, step("hole", "0 == 0")]}


SQUARE = proof(
    "x^2 >= x", ["x >= 1"], step("given", "x >= 1"), step("sign", "x^2 >= x", 1, form="(x - 1)^2 + (x - 1)")
)
ABS = [
    step("assume", "x >= 0"),
    step("theorem", "abs(x) == x", 1, name="abs-above", values={"x": "x"}),
    step("sign", "abs(x) >= x", 2, form="abs(x) - x"),
    step("assume", "x < 0"),
    step("sign", "abs(x) >= x", 4, form="abs(x) - x"),
]
DOUBLINGS = ["t0 := x", *(f"t{k + 1} := t{k}*t{k}" for k in range(12))]
MATRICES = ["A, B matrix(n, n)"]
SIZE = [step("assume", "n integer"), step("assume", "n >= 1")]


def rejected(certificate, cause):
    with pytest.raises(Rejected, match=cause):
        replay(certificate)


def test_an_honest_proof_is_accepted():
    accepted = replay(SQUARE)
    assert (accepted.holes, accepted.needs, accepted.cited) == ([], [], [])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            '"statement": "x^2 >= x"',
            '"statement": "x^2 >= 2*x"',
            "step 5: the last step must be the statement",
        ),
        ("x^2 >= x", "x^2 > x", "step 2: the sign"),
        ('["x >= 1"]', "[]", "step 1: no given says so"),
        ('"given", "uses"', '"assume", "uses"', None),
        ("x >= 1", "x >= 0", "step 2: the sign"),
        ("^2", "^3", "step 2: multiplied out"),
        ('"uses": [1]', '"uses": [2]', "step 2: it may cite only earlier"),
        ('"uses": [1]', '"uses": [3]', "step 2: it may cite only earlier"),
        ('"uses": [1]', '"uses": [-1]', "step 2: it may cite only earlier"),
        ('"uses": [1]', '"uses": [true]', "step 2: it may cite only earlier"),
        ('"uses": [2, 3, 4]', '"uses": [2, 3]', "step 5: it needs x defined"),
        ('"sign"', '"trust me"', "step 2: there is no such kind"),
        ("(x - 1)^2 + (x - 1)", "__import__('os').getcwd()", "step 2: "),
    ],
)
def test_an_edit_is_rejected_at_its_step(old, new, cause):
    text = json.dumps(SQUARE)
    assert old in text
    edited = json.loads(text.replace(old, new))
    if cause:
        rejected(edited, cause)
    else:
        rejected(edited | {"given": []}, "never discharged")


def test_a_fact_stays_in_its_case():
    replay(proof("abs(x) >= x", [], *ABS, step("cases", "abs(x) >= x", parts=[3, 5], split="x >= 0")))
    rejected(proof("abs(x) == x", [], *ABS[:2]), "rests on x >= 0")
    for parts, split in (([3, 3], "x >= 0"), ([5, 3], "x >= 0"), ([3, 5], "x > 0")):
        rejected(
            proof("abs(x) >= x", [], *ABS, step("cases", "abs(x) >= x", parts=parts, split=split)), "rests on"
        )
    rejected(standing([], *ABS, step("cases", "abs(x) >= x", parts=[3], split="x >= 0")), "part 2")


def test_a_lemma_holds_only_within_its_givens():
    def using(value, *premises):
        fact = f"{value}^2 >= {value}"
        use = step("lemma", fact, *range(1, len(premises) + 1), name="square", values={"x": value})
        return proof(fact, [], *premises, use, lemmas=[SQUARE | {"id": "square"}])

    replay(using("3"))
    rejected(using("0.5"), "it needs 0.5 >= 1")
    rejected(using("y", step("assume", "y >= 1")), "never discharged")
    rejected(using("3") | {"lemmas": []}, "no such lemma")
    rejected(using("3") | {"lemmas": [SQUARE | {"id": "square", "given": []}]}, "lemma square: step 1")


def test_a_lemma_cannot_cite_itself():
    circle = proof("1 == 2", [], step("lemma", "1 == 2", name="it", values={}), id="it")
    rejected(circle | {"lemmas": [circle]}, "lemma it: step 1: no such lemma")


def test_what_is_not_proved_is_listed():
    use = step("lemma", "1 == 2", name="it", values={})
    cited = replay(proof("1 == 2", [], use, lemmas=[{"id": "it", "statement": "1 == 2", "given": []}]))
    assert [lemma.id for lemma in cited.cited] == ["it"]
    holed = replay(proof("1 == 2", [], use, lemmas=[proof("1 == 2", [], step("hole", "1 == 2"), id="it")]))
    assert holed.holes == ["in it: 1 == 2"]
    assert replay(SQUARE | {"given": [], "needs": ["x >= 1"]}).needs == ["x >= 1"]


def test_an_index_must_be_fresh():
    def termwise(name):
        whole = step("termwise", "sum(k, k, 1, 3) == sum(1, k, 1, 3)", parts=[1], names=[name])
        return standing([], step("assume", f"{name} == 1"), whole)

    rejected(termwise("x"), "x is not fresh")
    same = step("termwise", "sum(k*x, k, 1, 3) == sum(k*k, k, 1, 3)", parts=[1], names=["x"])
    rejected(standing([], step("evident", "x*x == x*x"), same), "not fresh")


def test_induction_needs_its_base_and_a_fresh_index():
    def induction(*uses):
        return step(
            "induction", "5 <= 0", *uses, parts=[2], formula="k <= 0", start="0", end="5", names=["k"]
        )

    rejected(
        standing([], step("evident", "0 <= 0"), step("assume", "k + 1 <= 0"), induction(1)), "k is not fresh"
    )
    wrong = induction() | {"witness": induction()["witness"] | {"start": "1"}}
    rejected(standing([], step("evident", "0 <= 0"), step("hole", "k + 1 <= 0"), wrong), "it needs 1 <= 0")


def test_induction_does_not_make_its_end_defined():
    def up_to(end):
        witness = {"formula": "k defined", "start": "0", "end": end, "names": ["k"]}
        shown = [step("defined", f"{term} defined") for term in ("0", "k + 1", "abs(floor(x))")]
        return standing([], *shown, step("induction", f"{end} defined", 1, 3, parts=[2], **witness))

    replay(up_to("abs(floor(x))"))
    rejected(up_to("abs(floor(1/x))"), "step 4: it needs .* defined")


@pytest.mark.parametrize("rest", ["", " + sum(1/k, k, 1, 1)"])
def test_a_part_that_cancels_in_a_size_must_be_defined(rest):
    replay(standing([], step("assume", f"I(2 + k/2 - k/2{rest}) defined")))
    rejected(standing([], step("assume", f"I(2 + 1/k - 1/k{rest}) defined")), "cancels")


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([step("identity", "x/x == 1")], "multiplied out"),
        ([step("identity", "x == 1", multiplier="0")], "sign of its form"),
        ([step("identity", "x == 1", multiplier="y - y")], "sign of its form"),
        ([step("sign", "x >= 0", multiplier="x", form="x^2")], "sign of its form"),
        ([step("sign", "x^2 > 0", form="x^2")], "sign of its form"),
        ([step("identity", "sqrt(x)^2 == x")], "multiplied out"),
        ([step("identity", "sum(k*x, k, 1, 2) == sum(x*x, x, 1, 2)")], "multiplied out"),
        ([*SIZE, step("identity", "A*B == B*A", 1, 2)], "multiplied out"),
        ([*SIZE, step("identity", "A*A^-1 == I(n)", 1, 2)], "multiplied out"),
        ([*SIZE, step("identity", "trace(A*B^T) == trace(A*B)", 1, 2)], "multiplied out"),
        ([step("identity", "trace(I(m)) == m")], "it needs m integer"),
        ([step("evident", "1/x^2 > 0")], "not evident"),
        ([step("evident", "2^y integer")], "not evident"),
        ([step("defined", "1/x defined")], "it needs x != 0"),
        ([step("defined", "0*log(x) defined")], "it needs x > 0"),
        ([step("defined", "sum(1/k, k, 0, 2) defined", names=["k"])], "part 1"),
        ([step("assume", "x^y defined"), step("domain", "x > 0", 1)], "does not follow"),
        ([step("assume", "sum(1/x, k, 1, 0) defined"), step("domain", "x != 0", 1)], "does not follow"),
        ([step("assume", "k == 1"), step("equals", "sum(k, k, 1, 3) == sum(1, k, 1, 3)", 1)], "no equation"),
        (
            [step("assume", "1/x == 0"), step("defined", "0 defined"), step("equals", "1/x defined", 1, 2)],
            "alike",
        ),
        ([step("assume", "x > x"), step("absurd", "1 == 2")], "it needs 0 > 0"),
        ([step("theorem", "abs(x) == x", name="abs-above", values={"x": "x"})], "it needs x >= 0"),
        ([step("theorem", "abs(x) == x", name="abs-above", values={"x": "1"})], "not what the theorem"),
        ([step("termwise", "sum(0, k, 1, n) < sum(1, k, 1, n)", names=["k"])], "does not pass"),
        ([step("termwise", "prod(-2, k, 1, 2) <= prod(1, k, 1, 2)", names=["k"])], "does not pass"),
        ([step("termwise", "sum(2^-k, k, 1, oo) <= sum(1, k, 1, oo)", names=["k"])], "does not pass"),
        ([step("termwise", "sum(1, k, 1, 2) == prod(1, k, 1, 2)", names=["k"])], "one kind"),
        ([step("termwise", "sum(1, k, 1, 2) == sum(1, k, 1, 3)", names=["k"])], "one range"),
        ([*SIZE, step("theorem", "A == A", 1, 2, name="length", values={"x": "A", "n": "n"})], "wrong shape"),
        ([*SIZE, step("theorem", "A == A", 1, 2, name="abs-above", values={"x": "A"})], "must be a number"),
        ([step("assume", "sum(trace(A), n, 1, 2) == 0")], "the size of one"),
        ([step("theorem", "1 == 2", name="none", values={})], "no such theorem"),
    ],
)
def test_a_step_that_does_not_follow_is_rejected(steps, cause):
    rejected(standing(MATRICES, *steps), f"step {len(steps)}: .*{cause}")


def test_an_abbreviation_cannot_rename_a_number_of_the_claim():
    rejected(proof("x == 1", [], step("evident", "x == 1"), let=[["x", "1"]]), "it needs x == 1")


@pytest.mark.parametrize(
    "certificate",
    [
        standing([], step("identity", "(a + b + c + d + e + 1)^200 == 0")),
        standing([], step("identity", "((x + 1)^200)^200 == 0")),
        standing([], step("evident", "t60 >= 0"))
        | {"let": [["t0", "x"], *([f"t{k + 1}", f"t{k}*t{k}"] for k in range(60))]},
        standing([], step("evident", "(" * 5000 + "x" + ")" * 5000 + " >= 0")),
        standing([], step("evident", "9^9^9^9 >= 0")),
        standing([], *(step("evident", f"9^{90_000 + k} > 0") for k in range(4))),
        standing([], step("assume", "t12 >= 0"), *[step("evident", "0 == 0", 1)] * 250)
        | {"let": [text.split(" := ") for text in DOUBLINGS]},
        standing([], *[step("lemma", "0 == 0", name="large", values={"x": "0"})] * 30)
        | {"lemmas": [{"id": "large", "statement": "0 == 0", "given": [*DOUBLINGS, "t12 >= 0"]}]},
    ],
)
def test_a_huge_or_deep_step_is_refused(certificate, monkeypatch):
    monkeypatch.setattr("verify.kernel.refusals.MAX_WORK", 200_000)
    with pytest.raises(Rejected) as refusal:
        replay(certificate)
    assert refusal.type is OverLimit or "more than" in str(refusal.value) or "limit" in str(refusal.value)


def test_a_long_trace_is_refused_before_its_rotations_fill_the_memory(monkeypatch):
    monkeypatch.setattr("verify.kernel.refusals.MAX_WORK", 200_000)
    replay(SQUARE)  # loads SymPy
    tracemalloc.start()
    try:
        rejected(standing(MATRICES, *SIZE, step("identity", "trace((A^100)^30) == 0", 1, 2)), "limit")
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        "[" * 100_000,
        " " * MAX_BYTES + "{}",
        '{"format": 1, "format": 1}',
        json.dumps(SQUARE | {"format": 2}),
        json.dumps(SQUARE | {"format": True}),
        json.dumps(SQUARE | {"given": "x >= 1"}),
        json.dumps(SQUARE | {"statement": None}),
        json.dumps(SQUARE | {"steps": [0] * (MAX_STEPS + 1)}),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_no_certificate_is_told_apart(text):
    with pytest.raises(NotACertificate):
        replay(parsed(text))
