"""Every command and example that the README and the docs show is run."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXIT_CODES = {"proved": 0, "refuted": 1, "conditional": 3, "checked": 3, "undecided": 3}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def sessions():
    for page in PAGES:
        for block in blocks(page, "console"):
            for session in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
                command, *output = session.splitlines()
                yield pytest.param(command, output, id=f"{page.name}: {command[:60]}")


def examples():
    for page in PAGES:
        for index, block in enumerate(blocks(page, "python"), 1):
            yield pytest.param(block, id=f"{page.name}: example {index}")


def without_timing(text):
    return " ".join(re.sub(r"\(\d+\.\d+ s\)", "", text).split())


@pytest.mark.parametrize(("command", "output"), list(sessions()))
def test_a_command_prints_what_is_shown(command, output, tmp_path):
    program, *arguments = shlex.split(command, comments=True)
    assert program == "verify"
    shutil.copytree(ROOT / "proofs", tmp_path / "proofs")
    done = subprocess.run(
        [sys.executable, "-m", "verify", *arguments], cwd=tmp_path, capture_output=True, encoding="utf-8"
    )
    verdict = done.stdout.partition(":")[0] if arguments[0] == "check" else ""
    assert done.returncode == EXIT_CODES.get(verdict, 0), done.stdout + done.stderr
    for line in output:
        if line.strip() != "…":
            assert without_timing(line) in without_timing(done.stdout)


@pytest.mark.parametrize("example", list(examples()))
def test_an_example_runs(example, tmp_path):
    path = tmp_path / "example.py"
    path.write_text(example, encoding="utf-8")
    runner = ["-m", "pytest", "-q"] if "def test_" in example else []
    done = subprocess.run(
        [sys.executable, *runner, path], cwd=tmp_path, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
