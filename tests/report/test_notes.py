"""A note on how a statement was read reaches every output."""

import json

import pytest

from verify import assert_proved, check
from verify.cli import main

STATEMENT, ADVICE = "a^2 + b^2 >= 2ab", "ab is read as one name"


def test_in_python():
    result = check(STATEMENT)
    assert ADVICE in str(result) and ADVICE in result._repr_markdown_()
    with pytest.raises(AssertionError, match=ADVICE):
        assert_proved(STATEMENT)


def test_in_json(capsys):
    assert main(["check", STATEMENT, "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["claims"][0]["notes"] == [
        f"{ADVICE}; for the product write a*b"
    ]


def test_in_a_run_and_its_reports(tmp_path, capsys):
    script = tmp_path / "means.py"
    script.write_text(
        f"from verify import Topic\ntopic = Topic('Means')\ntopic.claim('mean', {STATEMENT!r}, expect='refuted')\n"
    )
    assert main(["run", str(script)]) == 0
    assert ADVICE in capsys.readouterr().out
    for report in (tmp_path / "audit.html", tmp_path / "audit.md"):
        assert main(["report", str(script), "-o", str(report)]) == 0
        assert ADVICE in report.read_text(encoding="utf-8")
