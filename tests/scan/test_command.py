import json

from verify.cli import main
from verify.scripts.loading import load

TEXT = r"""\begin{align}
(a+b)^2 &= a^2 + 2ab + b^2 \\
(a-b)^2 &= a^2 + 2ab + b^2 \\
x_{k+1} &= x_k - \eta g_k \\
y &\propto t
\end{align}
"""


def test_json_has_each_step_and_a_suspect_one_exits_1(paper, capsys):
    assert main(["scan", str(paper(TEXT)), "--json", "--jobs", "1"]) == 1
    steps = json.loads(capsys.readouterr().out)["steps"]
    assert [(step["line"], step["status"]) for step in steps] == list(
        enumerate(["holds", "suspect", "needs-context", "unread"], 2)
    )
    assert set(steps[1]["counterexample"]) == {"a", "b"}
    assert steps[1]["fix"]["statement"] == "(a - b)^2 == a^2 - 2*a*b + b^2"
    assert (steps[3]["statement"], steps[3]["reason"]) == (
        None,
        r"the relation \propto cannot be checked",
    )


def test_the_terminal_shows_the_slip_and_obeys_no_control_code(paper, capsys):
    main(["scan", str(paper(TEXT + "\\[ a = \x1b[2J \\]")), "--jobs", "1"])
    out = capsys.readouterr().out
    assert "main.tex:3: suspect" in out and "fails at" in out and "sign:" in out
    assert "\x1b" not in out


def test_a_warning_fails_only_a_strict_scan(paper, capsys):
    path = str(paper(r"\input{absent} \[ a + a = 2a \]"))
    assert main(["scan", path, "--jobs", "1"]) == 0
    assert "main.tex:1: warning" in capsys.readouterr().err
    assert main(["scan", path, "--strict", "--jobs", "1"]) == 2


def test_the_draft_runs_and_fails_only_at_the_slip(paper, tmp_path, capsys):
    draft = tmp_path / "steps.py"
    path = paper(TEXT + "\\[ a \\label{'''\"\"\"} + a = 2a \\]")
    main(["scan", str(path), "--draft", str(draft), "--jobs", "1"])
    assert [claim.id for claim in load([str(draft)]).claims] == ["main-2", "main-3", "main-7"]
    capsys.readouterr()
    assert main(["run", str(draft), "--json", "--jobs", "1"]) == 1
    claims = json.loads(capsys.readouterr().out)["claims"]
    assert [claim["id"] for claim in claims if claim["verdict"] != claim["expected"]] == ["main-3"]


def test_the_draft_overwrites_nothing_unasked(paper, tmp_path):
    draft = tmp_path / "steps.py"
    draft.write_text("mine")
    arguments = ["scan", str(paper(r"\[ a + a = 2a \]")), "--draft", str(draft), "--jobs", "1"]
    assert (main(arguments), draft.read_text()) == (2, "mine")
    assert main([*arguments, "--force"]) == 0
    assert "a + a == 2*a" in draft.read_text()


def test_a_derivative_or_an_integral_of_a_formula_is_judged(paper, capsys):
    text = r"""\[ \frac{d}{dt}(t^3 - a t) = 3t^2 - a \] \[ \int_0^a (t^2 - t)\,dt = \frac{a^3}{3} + \frac{a^2}{2} \]
    \[ \frac{d}{dt} f(t) = 2t \] \[ \frac{dy}{dt} = t - 1 \]"""
    main(["scan", str(paper(text)), "--json", "--jobs", "1"])
    steps = json.loads(capsys.readouterr().out)["steps"]
    assert [step["status"] for step in steps] == ["holds", "suspect", "needs-context", "needs-context"]
