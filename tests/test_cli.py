"""The commands as a user meets them: output, JSON and exit codes."""

import json
import subprocess
import sys

import pytest

from verify.cli import main
from verify.judging import runner
from verify.judging.rechecking import Derivation

SCRIPT = """
from settings import WHOLE
from verify import Finding, Topic

print("chatter")
topic = Topic("Squares", given=WHOLE)
square = topic.claim("square", "(n + 1)^2 == n^2 + 2*n + 1", where="Eq. (1), corrected")
topic.claim("growth", "(n + 1)^2 > n^2", using=square, where="Cor. 2")
topic.claim("quoted", "n^2 >= n", cited="Euclid")
topic.claim(
    "square-printed",
    "(n + 1)^2 == n^2 - 2*n + 1",
    where="Eq. (1)",
    finding=Finding("misprint", "A sign is wrong.", repair="square"),
)
topic.remark("A word is missing.", where="Section 1")

if __name__ == "__main__":
    topic.main()
"""


@pytest.fixture
def verify(capsys, tmp_path, monkeypatch):
    (tmp_path / "proofs").mkdir()
    (tmp_path / "proofs/squares.py").write_text(SCRIPT)
    (tmp_path / "proofs/settings.py").write_text("WHOLE = ['n integer', 'n >= 1']")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def call(*arguments):
        code = main(arguments)
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in arguments else out, err

    return call


@pytest.mark.parametrize(
    ("arguments", "code", "shown"),
    [
        (["x + x == 2x"], 0, ["proved: x + x == 2*x", "x real", "Proof", "points"]),
        (["--", "-x^2 <= 0"], 0, ["proved"]),
        (["x/x == 1"], 3, ["conditional", "--given 'x != 0'"]),
        (["--given", "x != 0", "x/x == 1"], 0, ["proved"]),
        (["x + 1 > 0", "--given", "-1<x"], 0, ["proved"]),
        (
            ["x + x == 2*x", "--given", "y := 2", "--given", "z := x", "--given", "z > 0"],
            0,
            ["given      z := x"],
        ),
        (["x^2 >= 0 > x^2"], 1, ["refuted", "link 2: 0 > x^2", "fails at"]),
        (["x^2 + 1 <= 2*x"], 1, ["likely fix", "x^2 + 1 >= 2*x"]),
        (["x > 0", "--given", "x > 1", "--given", "x < 0"], 3, ["undecided", "contradict"]),
        (["x + x == 2*x", "--timeout", "1e-9"], 3, ["undecided", "ran out of time"]),
    ],
)
def test_check(verify, arguments, code, shown):
    result, out, err = verify("check", *arguments)
    assert (result, err) == (code, "")
    assert [text for text in shown if text not in out] == []


def test_json_can_be_fed_back(verify):
    givens = ["--given", "A in R^(n*n)", "--given", "S := A + Aᵀ"]
    code, value, _ = verify("check", "S = 2A", *givens, "--json")
    (claim,) = value["claims"]
    assert (code, value["format"], claim["verdict"], claim["counterexample"]["n"]) == (1, 1, "refuted", "2")
    assert [len(row) for row in claim["counterexample"]["A"]] == [2, 2]
    again = verify("check", claim["statement"], *(f"--given={given}" for given in claim["given"]), "--json")[
        1
    ]
    assert again["claims"][0] | {"seconds": 0} == claim | {"seconds": 0}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "x + == 1"], "x + == 1\n      ^"),
        (["check", "A*A == A", "--given", "A matrix(2, 3)"], "cannot multiply 2×3 by 2×3"),
        (["check", "-x<1"], "put -- before"),
        (["check", "1 < 2", "--timeout", "nan"], "positive number of seconds"),
        (["run", "--jobs", "0"], "positive integer"),
        (["run", "nowhere"], "nowhere: there is no such file"),
        (["run", "proofs", "-k", "zebra"], "no claim matches 'zebra'"),
        (["show", "sqare", "proofs"], "did you mean 'square'"),
        (["sweep", "square", "proofs", "--over", "m=1..3"], "m"),
        (["sweep", "square", "proofs", "--over", "n=1..3", "--csv", "nowhere/out.csv"], "cannot be written"),
        (["prove"], "invalid choice"),
    ],
)
def test_bad_input(verify, arguments, message):
    code, out, err = verify(*arguments)
    assert (code, out, err.count("error:")) == (2, "", 1)
    assert message in err
    assert "Traceback" not in err


def test_run_shows_findings_first(verify):
    code, out, _ = verify("run", "proofs")
    order = [
        "Findings (1)",
        "[misprint]",
        "n = 1",
        "square (proved)",
        "A word is",
        "Squares",
        "cited from Euclid",
    ]
    assert code == 0
    assert [out.index(text) for text in order] == sorted(out.index(text) for text in order)
    assert out.splitlines()[-1].startswith("4 claims: 2 proved, 1 checked, 1 refuted; all as expected")
    assert "\x1b" not in out


def test_a_lemma_is_judged_though_not_selected(verify):
    code, value, err = verify("run", "proofs", "-k", "growth", "--json")
    assert [(claim["id"], claim["verdict"], claim["uses"]) for claim in value["claims"]] == [
        ("growth", "proved", ["square"])
    ]
    assert (code, [claim["id"] for claim in value["support"]], err) == (0, ["square"], "chatter\n")


def test_a_surprise_fails_the_run(verify, tmp_path):
    (tmp_path / "proofs/more.py").write_text("from verify import Topic\nTopic('More').claim('no', '1 > 2')")
    code, out, _ = verify("run", "proofs/more.py")
    assert code == 1
    assert "Not as expected (1)" in out


def test_show(verify):
    assert "square (proved): (n + 1)^2 ==" in verify("show", "growth", "proofs")[1]
    code, out, _ = verify("show", "square-printed", "proofs")
    assert code == 0
    assert "likely fix" in out


def test_sweep(verify, tmp_path):
    code, value, _ = verify("sweep", "growth", "proofs", "--over", "n=1..3", "--json", "--csv", "out.csv")
    rows = [(row["point"], float(row["left"]), float(row["right"]), row["holds"]) for row in value["rows"]]
    assert (code, rows) == (0, [({"n": str(n)}, (n + 1) ** 2, n**2, True) for n in (1, 2, 3)])
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 4
    assert verify("sweep", "square-printed", "proofs", "--over", "n=1,2")[0] == 0


def test_rules(verify):
    rules = verify("rules", "--json")[1]["rules"]
    text = verify("rules")[1]
    assert rules
    assert all(f"{rule['name']}: " in text for rule in rules)


def test_a_proof_with_a_counterexample_is_exit_4(verify, monkeypatch):
    honest = runner.judge

    def with_false_proof(evidence, lemmas):
        return honest(runner.replace(evidence, derivation=Derivation(("trust me",), (), (), ())), lemmas)

    monkeypatch.setattr(runner, "judge", with_false_proof)
    code, out, err = verify("check", "x > 0")
    assert code == 4
    assert "both a proof and a counterexample" in err
    assert out.startswith("undecided")


def test_a_script_runs_itself(verify):
    done = subprocess.run(
        [sys.executable, "proofs/squares.py", "-k", "growth"], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout.count("chatter"), done.stderr) == (0, 1, "")
    assert "1 claim: 1 proved" in done.stdout
