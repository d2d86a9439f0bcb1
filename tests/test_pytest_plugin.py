"""The plugin in a stranger's project."""

import subprocess
import sys

import pytest

from verify import pytest_plugin
from verify.pytest_plugin import is_proof_script

SCRIPT = """
from settings import WHOLE
from verify import Topic

topic = Topic("Squares", given=WHOLE)
topic.claim("square", "(n + 1)^2 == n^2 + 2*n + 1")
topic.claim("erratum", "n^2 == n", expect="refuted")
topic.claim("dream", "(n + 1)^2 == n^2 + 1")
"""


def run_pytest(folder, *arguments):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300).stdout


@pytest.mark.parametrize("arguments", [["proofs/squares.py"], ["-n", "2"]])
def test_each_claim_is_a_test(tmp_path, arguments):
    (proofs := tmp_path / "proofs").mkdir()
    (proofs / "squares.py").write_text(SCRIPT)
    (proofs / "settings.py").write_text("WHOLE = ['n integer', 'n >= 1']")
    (proofs / "other.py").write_text("raise SystemExit('a stranger was imported')")
    output = run_pytest(tmp_path, *arguments)
    assert "1 failed, 2 passed" in output
    assert "FAILED proofs/squares.py::dream" in output
    assert "n = 1" in output


def test_other_peoples_tests_do_not_import_the_library(tmp_path):
    test = "def test_it():\n    assert {m for m in sys.modules if m.startswith(('verify', 'sympy'))} == LIGHT"
    (tmp_path / "test_it.py").write_text(
        f"import sys\nLIGHT = {{'verify', 'verify.pytest_plugin', 'verify.scripts', 'verify.scripts.outlets'}}\n{test}"
    )
    assert "1 passed" in run_pytest(tmp_path)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("from verify import Topic\nTopic('a')", True),
        ("from verify import Topic as T\nfor name in 'ab':\n    T(name)", True),
        ("import verify\ntopic = verify.Topic('a')", True),
        ("from shared import topic\ntopic.claim('a', '1 < 2')", True),
        ("from verify import Topic\nTopic('a'", True),
        ("from verify import Topic\ndef test_it():\n    Topic('a')", False),
        ("from forum import Topic, verify\nTopic('a')", False),
        ("from insurance import policy\npolicy.claim(100)", False),
        ("'''from verify import Topic; Topic('a')'''", False),
    ],
)
def test_what_is_a_proof_script(tmp_path, source, expected):
    (tmp_path / "shared.py").write_text("from verify import Topic\ntopic = Topic('a')")
    (tmp_path / "file.py").write_text(source)
    assert is_proof_script(tmp_path / "file.py") is expected


def test_the_hooks_use_no_option_that_pluggy_1_0_lacks():
    """`.ci/run` tries pytest 7.0 itself. There, an unknown option stops every run of every project."""
    hooks = [value for name, value in vars(pytest_plugin).items() if name.startswith("pytest_")]
    used = {option for hook in hooks for option, on in getattr(hook, "pytest_impl", {}).items() if on}
    assert used == {"hookwrapper"}
