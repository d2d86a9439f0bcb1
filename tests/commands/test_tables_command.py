"""`verify tables` on a user's scripts: statuses, exit codes, output and errors."""

import json

import pytest

from verify.cli import main

SCRIPT = """\
from fractions import Fraction
from verify import Topic

def compute(column, n):
    {body}

Topic("R").table("Table 1", rows="n", columns=["root"], printed={{2: "{printed}"}}, compute=compute, {more})
"""


@pytest.fixture
def tables(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")

    def call(*options, body="return n**0.5", printed="1.41", more="", command="tables"):
        (tmp_path / "roots.py").write_text(SCRIPT.format(body=body, printed=printed, more=more))
        return main([command, str(tmp_path), *options]), *capsys.readouterr()

    return call


MISPRINT = "differs={('root', 2): 'a misprint'}"


@pytest.mark.parametrize(
    ("script", "status", "code"),
    [
        ({}, "reproduced", 0),
        ({"printed": "1.14"}, "differs", 1),
        ({"printed": "1.14", "more": MISPRINT}, "differs", 0),
        ({"more": MISPRINT}, "reproduced", 1),
        ({"body": "return float('nan')", "more": MISPRINT}, "differs", 1),
        ({"printed": "1.14", "more": "underdetermined='no seed'"}, "underdetermined", 0),
        ({"more": "underdetermined={('root', 2): 'no seed'}"}, "underdetermined", 0),
        ({"body": "return 1.419"}, "differs", 1),
        ({"body": "return 1.419", "more": "truncated=True"}, "reproduced", 0),
        ({"body": "return 0.15", "printed": "0.2"}, "reproduced", 0),
        ({"body": "return Fraction(1, 3)", "printed": "0." + "3" * 30}, "reproduced", 0),
        ({"body": "return (k for k in (1, 1.1, 2))"}, "reproduced", 0),
        ({"body": "return [1, 1.1, 1.4]"}, "differs", 1),
        ({"body": "return [1, float('inf')]"}, "differs", 1),
        ({"body": "import numpy; return numpy.array(1.41)"}, "reproduced", 0),
        ({"body": "import sympy; return sympy.sqrt(n)"}, "reproduced", 0),
    ],
)
def test_status_and_exit_code(tables, script, status, code):
    exit_code, out, _ = tables("--json", **script)
    [cell] = json.loads(out, parse_constant=pytest.fail)["cells"]
    assert (cell["status"], exit_code) == (status, code)
    exit_code, out, _ = tables(**script)
    assert (exit_code, "! expected" in out) == (code, bool(code))


def test_json_is_all_that_reaches_stdout(tables):
    body = "print('noise'); return [3, 1, 2, float('inf')]"
    _, out, err = tables("--json", body=body, printed="2.50", more="reading='R', measure=lambda: ['M']")
    value = json.loads(out)
    wanted = {"table": "Table 1", "row": "n = 2", "printed": 2.5, "printed_text": "2.50", "computed": 2}
    assert value["cells"][0].items() >= (wanted | {"spread": [1, 3], "runs": 4, "failed_runs": 1}).items()
    assert value["tables"] == [{"name": "Table 1", "title": "", "reading": "R", "measured": ["M"]}]
    assert (value["format"], err) == (1, "noise\n")


def test_the_text_shows_both_values_and_the_reading_and_obeys_nothing(tables):
    _, out, _ = tables(printed="1.14", more=MISPRINT + r", reading='Positive roots\x1b[2J'")
    lines = [line.split() for line in out.splitlines()]
    assert lines.index(["n", "=", "2", "printed", "1.14"]) + 1 == lines.index(["computed", "1.414", "≠"])
    assert "Positive roots" in out and "a misprint" in out and "\x1b" not in out
    assert out.endswith("1 cell: 1 differing; all as expected\n")


def test_a_narrow_window_gets_the_columns_in_blocks(tmp_path, capsys, monkeypatch):
    columns = [f"column{k}" for k in range(9)]
    table = f"'T', rows='n', columns={columns}, printed={{1: '7 ' * 9}}, compute=lambda *_: 7"
    (tmp_path / "wide.py").write_text(f"from verify import Topic\nTopic('Wide').table({table})")
    monkeypatch.setenv("COLUMNS", "50")
    assert main(["tables", str(tmp_path)]) == 0
    out = capsys.readouterr().out
    assert max(map(len, out.splitlines())) <= 50
    assert out.split().count("7") == 18


def test_compute_may_import_a_sibling_late(tables, tmp_path):
    (tmp_path / "late_library").mkdir()
    (tmp_path / "late_library" / "__init__.py").write_text("ROOT = 1.414")
    assert tables(body="from late_library import ROOT; return ROOT")[0] == 0


@pytest.mark.parametrize(
    ("options", "script", "message"),
    [
        ([], {"body": "return 1/0"}, "roots.py:5: Table 1, n = 2, root: the script raised ZeroDivisionError"),
        ([], {"body": "return None"}, "roots.py:7: Table 1, n = 2, root: compute must give a real number"),
        ([], {"body": "return '1.41'"}, "not str"),
        ([], {"body": "return 1j"}, "not complex"),
        ([], {"body": "return []"}, "gave no value"),
        ([], {"more": "measure=lambda: {}[0]"}, "Table 1: the script raised KeyError"),
        ([], {"printed": "1.4.1"}, "roots.py:7: a printed cell is a number"),
        (["-k", "Table 2"], {}, "no table matches 'Table 2'; there are Table 1"),
    ],
)
def test_bad_input_gets_one_message(tables, options, script, message):
    code, out, err = tables(*options, **script)
    assert (code, out) == (2, "")
    assert message in err and "Traceback" not in err


def test_run_computes_nothing_and_points_here(tables):
    code, out, _ = tables(command="run", body="raise SystemExit")
    assert code == 0
    unwrapped = " ".join(out.split())  # where lines break depends on the length of the path
    assert "`verify tables " in unwrapped and "recomputes 1 printed number." in unwrapped
