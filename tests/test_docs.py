"""Every command and example that the README and the docs show is run, or else names things that exist."""

import re
import runpy
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from verify.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
EXIT_CODES = {"proved": 0, "refuted": 1, "conditional": 3, "checked": 3, "undecided": 3}
# It stands in for the whole bundled audit, which `pytest proofs` judges.
SMALL_AUDIT = """
from verify import Topic

topic = Topic("Squares")
topic.claim("square", "(x + 1)^2 == x^2 + 2*x + 1")
topic.table("Table 1", rows="n", columns=["square"], printed={3: "9"}, compute=lambda _, n: n * n)
"""


def blocks(page, languages):
    return re.findall(rf"^```(?:{languages})\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def commands(page):
    """In the page's order, the words of each command, and the lines that it is shown to print."""
    for block in blocks(page, "sh|console"):
        block = block.replace("\\\n", "")
        sessions = re.split(r"^\$ ", block, flags=re.M)[1:] or block.splitlines()
        for line, *output in map(str.splitlines, filter(None, sessions)):
            for command in line.split(" && "):
                if words := shlex.split(command, comments=True):
                    yield [words[0].removeprefix(".venv/bin/"), *words[1:]], output


def without_timing(text):
    return " ".join(re.sub(r"\(\d+\.\d+ s\)", "", text).split())


def run_verify(arguments, output, capsys):
    is_narrowed = any(word == "-k" or (ROOT / word).is_dir() for word in arguments)
    if arguments[0] in ("run", "tables", "report") and not is_narrowed:
        Path("small.py").write_text(SMALL_AUDIT)
        arguments = [*arguments, "small.py"]
    code = main(arguments)
    printed, complaints = capsys.readouterr()
    expected = EXIT_CODES.get(printed.partition(":")[0], 0) if arguments[0] == "check" else 0
    assert code == (1 if ": suspect: " in printed else expected), printed + complaints
    for line in output:
        if line.strip() != "…":
            assert without_timing(line) in without_timing(printed)


def check_make(targets):
    assert set(targets) <= set(re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.M))


def check_pip(arguments):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = (f".[{extra}]" for extra in project["optional-dependencies"])
    libraries = (need.partition(">=")[0] for need in project["dependencies"])
    assert set(arguments) <= {"install", "-e", "--no-deps", ".", *extras, *libraries}


def check_benchmark(script, *arguments):
    source = (ROOT / script).read_text(encoding="utf-8")
    for word in arguments:
        if word.startswith("-"):
            assert f'"{word}"' in source, word
        elif "/" in word:
            start, choices, end = re.fullmatch(r"([^{]*)\{?([^}]*)\}?(.*)", word).groups()
            assert all(list(ROOT.glob(start + choice + end)) for choice in choices.split(",")), word


@pytest.mark.parametrize("page", [page for page in PAGES if any(commands(page))], ids=lambda page: page.name)
def test_the_commands_of_a_page_do_what_it_shows(page, tmp_path, monkeypatch, capsys):
    """They share a folder, since one may read what another wrote."""
    monkeypatch.chdir(tmp_path)
    for name in ("proofs", "examples"):
        Path(name).symlink_to(ROOT / name)
    for paper in blocks(page, "tex"):
        Path(paper.split()[1]).write_text(
            paper, encoding="utf-8"
        )  # its first line is a comment with its name
    for words, output in commands(page):
        match words:
            case ["verify", *arguments] | ["python", "-m", "verify", *arguments]:
                run_verify(arguments, output, capsys)
            case ["python", script, *arguments] if script.startswith("benchmarks/"):
                check_benchmark(script, *arguments)
            case ["python", script]:
                subprocess.run([sys.executable, script], check=True)
            case ["make", *targets]:
                check_make(targets)
            case ["pip", *arguments]:
                check_pip(arguments)
            case _:
                assert words == [".", ".venv/bin/activate"], "this command is neither run nor checked"


def examples():
    for page in PAGES:
        for index, block in enumerate(blocks(page, "python"), 1):
            yield pytest.param(block, id=f"{page.name}: example {index}")


@pytest.mark.parametrize("example", list(examples()))
def test_an_example_runs(example, tmp_path, monkeypatch):
    path = tmp_path / "example.py"
    path.write_text(example, encoding="utf-8")
    monkeypatch.setattr(sys, "argv", [str(path)])
    if "topic.main()" in example:
        with pytest.raises(SystemExit, match="^0$"):
            runpy.run_path(str(path), run_name="__main__")
    elif ".table(" in example:
        assert main(["tables", str(path)]) == 0
    else:
        for name, value in runpy.run_path(str(path)).items():
            if name.startswith("test_"):
                value()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []
