"""`verify export` and `verify check --export`: what they write, how they exit, and that no file is lost."""

import json
import os

import nbformat
import pytest

from verify.cli import main

SCRIPT = """
from verify import Topic
t = Topic("T")
square = t.claim("square", "x^2 + 1 >= 2*x")
t.claim("shifted", "(y + 1)^2 + 1 >= 2*(y + 1)", using=[square.at(x="y + 1")])
t.claim("false", "x + x == x", expect="refuted")
t.claim("surprise", "x + x == 2*x", expect="refuted")
"""
EARLIER = "the earlier file"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.py").write_text(SCRIPT)
    return lambda *arguments: (main(list(arguments)), *capsys.readouterr())


def test_the_ending_chooses_the_format(command, tmp_path):
    for name in ("out.json", "out.py", "out.IPYNB"):
        code, out, _ = command("export", "square", "s.py", "-o", name)
        assert (code, out) == (0, f"wrote {name} (proved; rechecked, with no hole)\n")
    assert json.loads((tmp_path / "out.json").read_text())["statement"] == "x^2 + 1 >= 2*x"
    assert command("recheck", "out.json")[0] == 0
    script, notebook = (tmp_path / "out.py").read_text(), nbformat.read(tmp_path / "out.IPYNB", as_version=4)
    nbformat.validate(notebook)
    assert all(cell.source in script for cell in notebook.cells if cell.cell_type == "code")
    assert str(tmp_path) not in script + str(notebook)
    assert sorted(os.listdir()) == ["out.IPYNB", "out.json", "out.py", "s.py"]


def test_check_prints_its_verdict_and_writes_the_file(command, tmp_path):
    code, out, _ = command("check", "x^2 + 1 >= 2*x", "--json", "--export", "out.py")
    assert code == 0 and '"proved"' in json.dumps(json.loads(out))
    assert "assert same(" in (tmp_path / "out.py").read_text()


def test_a_proof_that_was_not_expected_is_written_but_fails(command, tmp_path):
    assert command("export", "surprise", "s.py", "-o", "out.json")[0] == 1
    assert (tmp_path / "out.json").exists()


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["export", "false", "s.py", "-o"], 3, "it is refuted"),
        (["export", "absent", "s.py", "-o"], 2, "absent"),
        (["export", "square", "absent.py", "-o"], 2, "absent.py"),
        (["check", "x + x == x", "--export"], 1, "it is refuted"),
        (["check", "x > 0", "--given", "x > 1", "--given", "x < 0", "--export"], 3, "is not written"),
        (["check", "x +", "--export"], 2, "expected"),
    ],
)
def test_with_nothing_to_write_the_earlier_file_stays(command, tmp_path, arguments, code, message):
    (tmp_path / "out.py").write_text(EARLIER)
    found, _, errors = command(*arguments, "out.py")
    assert found == code and message in errors
    assert (tmp_path / "out.py").read_text() == EARLIER
    assert sorted(os.listdir()) == ["out.py", "s.py"]


@pytest.mark.parametrize("start", [["export", "square", "s.py", "-o"], ["check", "x == x", "--export"]])
@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("out.txt", "must end in .json or .py or .ipynb"),
        ("out", "must end in"),
        ("", "must end in"),
        ("absent/out.py", "there is no such folder"),
        ("folder.py", "it is a folder"),
    ],
)
def test_a_bad_path_is_refused_before_the_work(command, tmp_path, start, path, message):
    (tmp_path / "folder.py").mkdir()
    code, out, errors = command(*start, path)
    assert (code, out) == (2, "") and message in errors
    assert sorted(os.listdir()) == ["folder.py", "s.py"]


@pytest.mark.parametrize("source", ["s.py", "."])
def test_the_script_that_states_the_claim_is_not_overwritten(command, tmp_path, source):
    code, _, errors = command("export", "square", source, "-o", "s.py")
    assert code == 2 and "is a script that states claims" in errors
    assert (tmp_path / "s.py").read_text() == SCRIPT
