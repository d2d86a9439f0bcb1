"""`grid=` in a proof script: its rows, what they do to a verdict, and where they are shown."""

import json

import pytest

from verify.cli import main
from verify.judging import runner, script_grids
from verify.judging.rechecking import Recheck
from verify.judging.workers import Answer, Failure
from verify.kernel.certificates import Part
from verify.numeric.evidence import Attack
from verify.scripts.claims import Claim

GRID = {"n": "1..3", "c": [0, 0.5, "1-1e-12"]}
SUMMARY = "holds at 6 points in mpmath at 50 digits, 3 outside the givens"


@pytest.fixture
def verify(capsys, tmp_path, monkeypatch):
    """Run a command on a script with one claim, `it`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def call(*arguments, statement="sqrt(n*c) <= n", **keywords):
        (tmp_path / "script.py").write_text(
            "from verify import Topic\n"
            "topic = Topic('Roots', given=['n integer', 'n >= 1', '0 < c < 1'])\n"
            f"topic.claim('it', {statement!r}, **{keywords!r})\n"
        )
        code = main([*arguments, "script.py"])
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in arguments else out, err

    return call


def test_the_rows_are_those_of_a_sweep(verify):
    code, run, _ = verify("run", "--json", grid=GRID)
    over = ["--over", "n=1..3", "--over", "c=0,0.5,1-1e-12", "--arithmetic", "mpmath"]
    (claim,), swept = run["claims"], verify("sweep", "--json", *over, "it")[1]
    assert (code, claim["verdict"], claim["grid"]) == (0, "proved", swept["rows"])
    assert [row["holds"] for row in claim["grid"]] == [None, True, True] * 3
    assert claim["grid"][1]["left"] == "0.70710678118654752440084436210484903928483593768847"
    assert claim["grid"][1]["arithmetic"] == "mpmath"


def test_without_a_grid_the_field_is_null(verify):
    assert verify("run", "--json")[1]["claims"][0]["grid"] is None


def test_run_sums_up_and_show_has_the_table(verify):
    summed, shown = (" ".join(verify(*words, grid=GRID)[1].split()) for words in (["run"], ["show", "it"]))
    assert SUMMARY in summed
    assert SUMMARY in shown
    assert "0.7071067811865475244" in shown
    assert "0.7071067811865475244" not in summed


@pytest.mark.parametrize("name", ["report.html", "report.md"])
def test_the_report_has_the_table(verify, tmp_path, name):
    assert verify("report", "-o", name, grid=GRID)[0] == 0
    page = (tmp_path / name).read_text(encoding="utf-8")
    assert SUMMARY in page
    assert "0.70710678118654752440084436210484903928483593768847" in page


@pytest.fixture
def blind(monkeypatch):
    """The search for a counterexample sees nothing, so that only the grid can object."""

    def in_this_process(tasks, jobs):
        for index, task in enumerate(tasks):
            try:
                call = next(task)
                while True:
                    call = task.send(Answer(call.function(), 0))
            except StopIteration as end:
                yield index, end.value

    monkeypatch.setattr(runner, "perform", in_this_process)
    for search in ("attack", "glance"):
        monkeypatch.setattr(runner, search, lambda *_, **__: Attack(admissible=9, defined=9, points=9))


@pytest.mark.usefixtures("blind")
def test_a_failing_row_refutes(verify):
    code, run, _ = verify("run", "--json", statement="n*c < 2", grid={"n": "3,4", "c": 0.5})
    (claim,) = run["claims"]
    assert (code, claim["verdict"], claim["counterexample"]) == (1, "refuted", {"n": "4", "c": "1/2"})


@pytest.mark.usefixtures("blind")
@pytest.mark.parametrize(
    ("statement", "needs", "code", "verdict"),
    [
        ("n*c < 2", (), 4, "undecided"),
        ("n*c < 2", ("n >= 2",), 4, "undecided"),
        ("n*c < 2", ("n <= 3",), 1, "refuted"),
        ("1/(n*c - 2) != 0", (), 4, "undecided"),
    ],
)
def test_a_row_against_a_proof_is_a_bug(verify, monkeypatch, statement, needs, code, verdict):
    proof = Recheck(Part("c", statement, (), needs, [], [{}]), (statement,), ("so",))
    monkeypatch.setattr(runner, "find_proof", lambda *_, **__: proof)
    monkeypatch.setattr(runner, "on_the_fast_provers_word", lambda *_, **__: proof)
    found, run, _ = verify("run", "--json", statement=statement, grid={"n": "3,4", "c": 0.5})
    (claim,) = run["claims"]
    assert (found, claim["verdict"], bool(claim["bug"])) == (code, verdict, code == 4)


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ("n=2..5", "grid maps each name to its values"),
        ({}, "grid maps each name to its values"),
        ({2: "1..3"}, "the keys of a grid are names"),
        ({"n": []}, "no values for n"),
        ({"m": "1..3"}, "m is not a number that the claim leaves free; it has c, n"),
        ({"n": "5..2"}, "the range is empty"),
        ({"n": "2.."}, "a range needs both ends"),
        ({"c": "0.1..0.9"}, "needs a step"),
        ({"c": None}, "a value must be a number"),
        ({"c": "1/0"}, "this has no value"),
        ({"n": "1..200", "c": "0..1:0.01"}, "20,200 points"),
    ],
)
def test_a_bad_grid_is_named_with_its_place(verify, grid, cause):
    code, _, err = verify("run", grid=grid)
    assert code == 2
    assert cause in " ".join(err.split())
    assert "script.py:3" in err
    assert "Traceback" not in err


def test_a_timeout_keeps_the_rows_before_it():
    claim = Claim("it", "x^2 >= 0", grid=(("x", "1..3"),))
    task = script_grids.check_grid(claim, runner.problem_of(claim), 5)
    first = task.send(Answer(next(task).function(), 0))
    task.send(Answer(first.function(), 1))
    with pytest.raises(StopIteration) as end:
        task.send(Answer(Failure("ran out of time"), 4))
    late = (None, "no value: the evaluation ran out of time")
    assert [(row.holds, row.note) for row in end.value.value.rows] == [(True, ""), late, late]
