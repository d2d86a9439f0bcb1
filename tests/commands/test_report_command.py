"""`verify report` and `verify sweep --plot`: what they answer, and what they do with bad input."""

import os
from dataclasses import replace

import pytest

import verify.judging.runner
from verify.cli import main

TRUE, FALSE = 't.claim("a", "x + x == 2*x")\n', 't.claim("b", "x + x == x", {})\n'
EARLIER = "the earlier report"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")

    def call(body, *arguments):
        (tmp_path / "s.py").write_text(f'from verify import Finding, Topic\nt = Topic("T")\n{body}')
        return main([*arguments, "s.py"]), *capsys.readouterr()

    return call


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        (TRUE, 0, "Every claim stands"),
        ('t.claim("a", "x/x == 1", expect="conditional")', 0, "No error was found"),
        (FALSE.format('finding=Finding("false", "Why.")'), 0, "The conclusions stand, with corrections"),
        (FALSE.format('finding=Finding("false", "Why.", survives=False)'), 0, "Not all of it stands"),
        (FALSE.format('expect="refuted"'), 0, "Not all of it stands"),
        (FALSE.format(""), 1, "Not settled"),
        ('t.remark("Hm.")', 0, "Nothing was judged"),
    ],
)
@pytest.mark.parametrize("name", ["out.html", "out.md"])
def test_the_headline_follows_the_run(command, tmp_path, body, code, words, name):
    assert command(body, "report", "-o", name)[0] == code
    assert words in (tmp_path / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('t.claim("a", "x +")', "s.py:3"),
        (TRUE + 't.plot("p", lambda axes: 1/0)', "s.py:4: the plot p: the script raised ZeroDivisionError"),
        (TRUE + r't.plot("p", lambda axes: axes.set_title(r"$\oops$"))', "s.py:4: the plot p"),
        (TRUE + 't.plot("p", "x")', "draw must be a function"),
        (TRUE + 't.plot("../p", print)', "an id is made of"),
        (TRUE + 't.plot("p", print)\nt.plot("p", print)', "already taken"),
    ],
)
def test_a_failed_run_keeps_the_earlier_report(command, tmp_path, body, message):
    (tmp_path / "out.md").write_text(EARLIER)
    code, _, error = command(body, "report", "-o", "out.md")
    assert code == 2 and message in error and "Traceback" not in error
    assert (tmp_path / "out.md").read_text() == EARLIER
    assert sorted(os.listdir()) == ["out.md", "s.py"]


def test_so_do_a_bug_and_a_full_disk(command, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out.html").write_text(EARLIER)
    monkeypatch.setattr(os, "replace", full)
    assert command(TRUE, "report", "-o", "out.html")[::2] == (
        2,
        "error: out.html: cannot be written: No space left on device\n",
    )
    judge = verify.judging.runner.judge
    monkeypatch.setattr(
        verify.judging.runner, "judge", lambda *found: replace(judge(*found), bug="a planted bug")
    )
    assert command(TRUE, "report", "-o", "out.html")[0] == 4
    assert (tmp_path / "out.html").read_text() == EARLIER
    assert sorted(os.listdir()) == ["out.html", "s.py"]


@pytest.mark.parametrize(
    ("name", "message"),
    [("s.py", "must end in .html or .md"), (".", "a folder"), ("no/a.md", "no such folder")],
)
def test_a_bad_name_is_refused_before_any_work(command, name, message):
    code, _, error = command("raise SystemExit", "report", "-o", name)
    assert code == 2 and message in error


def test_plots_and_tables_wait_until_they_are_asked_for(command, tmp_path):
    body = TRUE + 't.table("T", rows="n", columns=["a"], printed={1: "2"}, compute=lambda column, n: 3)\n'
    assert command(body + 't.plot("p", lambda axes: 1/0)', "run")[0] == 0
    assert (
        command(body + 't.plot("p", lambda axes, tables: 1/0, tables=True)', "report", "-o", "a.md")[0] == 0
    )
    assert "Not recomputed for this report: 1 printed number" in (tmp_path / "a.md").read_text(
        encoding="utf-8"
    )
    assert command(body, "report", "--tables", "-o", "a.md")[0] == 1


def test_the_same_input_gives_the_same_file(command, tmp_path):
    for name in ("a.html", "b.html"):
        command(TRUE + 't.plot("p", lambda axes: axes.plot([1, 2]))', "report", "-o", name)
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "b.html").read_bytes()


def test_a_repair_from_another_script_is_listed(command, tmp_path):
    (tmp_path / "other.py").write_text(f'from verify import Topic\nt = Topic("O")\n{TRUE}')
    assert (
        command(FALSE.format('finding=Finding("misprint", "Why.", repair="a")'), "report", "-o", "a.html")[0]
        == 0
    )
    assert 'id="a"' in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_finding_reaches_what_it_affects(command, tmp_path):
    body = TRUE + FALSE.format('finding=Finding("false", "Why.", affects={})')
    assert command(body.replace("{}", '("a",)'), "report", "-o", "a.md")[0] == 0
    assert "**Affects the source's proof of:** [`a`](#a)" in (tmp_path / "a.md").read_text(encoding="utf-8")
    assert "unknown claim 'z'" in command(body.replace("{}", '("z",)'), "run")[2]
    assert "a tuple of ids" in command(body.replace("{}", '"a"'), "run")[2]


SWEPT = 't.claim("a", "n*c < 3", expect="refuted")'


@pytest.mark.parametrize(
    ("name", "over", "start"),
    [
        ("m.png", ["n=1..5"], b"\x89PNG"),
        ("m.svg", ["n=1..5", "c=1,pi"], b"<?xml"),
        ("m.pdf", ["n=2", "c=1,2"], b"%PDF"),
    ],
)
def test_sweep_draws_its_margin(command, tmp_path, name, over, start):
    code, output, _ = command(SWEPT, "sweep", "a", "--plot", name, *(f"--over={text}" for text in over))
    assert code == 0 and "holds at" in output
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "over", "message"),
    [("m.txt", "n=1..5", "must end in .png"), ("m.png", "n=1", "one or two names")],
)
def test_sweep_refuses_a_plot_before_it_starts(command, name, over, message):
    code, output, error = command(SWEPT, "sweep", "a", "--plot", name, "--over", over)
    assert (code, output) == (2, "") and message in error
