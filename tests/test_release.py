"""What release 0.1.0 offered, as recorded from it in release.json. Later releases may add, and never remove."""

import argparse
import importlib
import inspect
import json
from pathlib import Path

import pytest

import verify
from verify.cli import main

RELEASE = json.loads(Path(__file__).with_name("release.json").read_text(encoding="utf-8"))
SCRIPT = """
from verify import Finding, Source, Topic, case, rule
from verify.errors import InputError

source = Source("Notes", "On squares.")
topic = Topic("Squares", given="n integer", note="A note.", order=1)
square = topic.claim("square", "(n + 1)^2 == n^2 + 2*n + 1", where="Eq. (1)", title="A square")
topic.claim("growth", "(n + 1)^2 > n^2", given="n >= 0", using=[case("n > 0", square.at(n="n"))])
topic.claim("gram", "norm(B^T*B) == norm(B)^2", given="B matrix(n, n)", using=rule("gram", A="B"))
topic.claim("quoted", "n^2 >= n", cited="Euclid")
topic.claim("slip", "(n + 1)^2 == n^2 - 2*n + 1", finding=Finding("misprint", "A sign.", repair="square"))
topic.remark("A word is missing.", where="Section 1")
topic.table("Table 1", rows="n", columns=["square"], printed={2: "4", 3: "9"}, compute=lambda _, n: n * n)
topic.plot("squares", lambda axes: axes.plot([1, 4, 9]))
"""
WRONG = """
from verify import Topic

topic = Topic("Wrong")
topic.claim("dream", "(x + y)^2 == x^2 + y^2")
topic.table("Table 1", rows="n", columns=["square"], printed={2: "5"}, compute=lambda _, n: n * n)
"""
PAPER = r"\begin{document} \[ (x + 1)^2 = x^2 + 2x + 1 \] \[ (x + 2)^2 = x^2 - 4x + 4 \] \end{document}"
_POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def write_files(folder):
    for name, text in {"squares.py": SCRIPT, "wrong.py": WRONG, "paper.tex": PAPER}.items():
        (folder / name).write_text(text)


def public_objects(folder):
    """The names of `verify.__all__`, and one of each thing that they return."""
    audit = verify.load(folder / "squares.py")
    result, swept = verify.check(audit.claim("slip")), verify.sweep("n^2 >= n", over={"n": "1..2"})
    return {name: getattr(verify, name) for name in verify.__all__} | {
        "audit": audit,
        "topic": audit.topics[0],
        "claim": audit.claim("slip"),
        "finding": audit.claim("slip").finding,
        "source": audit.source,
        "plot": audit.plot("squares"),
        "instance": verify.rule("gram"),
        "error": verify.InputError("cause"),
        "result": result,
        "fix": result.fix,
        "swept": swept,
        "row": swept.rows[0],
        "picture": swept.plot(),
    }


def parameters(function):
    """Each one's name, kind and default. A required one has no default."""
    return [
        [p.name, p.kind.name, *([] if p.default is p.empty else [repr(p.default)])]
        for p in inspect.signature(function).parameters.values()
    ]


def flags(command):
    parser = argparse.ArgumentParser()
    importlib.import_module(f"verify.commands.{command}").configure(parser)
    return {flag: action for action in parser._actions for flag in action.option_strings}


def fields(value, path=""):
    """The path and the type of everything in a JSON value that is not null."""
    kind = "number" if type(value) in (int, float) else type(value).__name__
    found = set() if value is None else {f"{path}: {kind}"}
    if isinstance(value, dict):
        return found.union(*(fields(part, f"{path}.{key}") for key, part in value.items()))
    return found.union(*(fields(part, f"{path}[]") for part in value)) if isinstance(value, list) else found


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_files(path := tmp_path_factory.mktemp("release"))
    return path


@pytest.fixture(scope="module")
def objects(folder):
    return public_objects(folder)


@pytest.mark.parametrize("name", RELEASE["attributes"])
def test_names_and_their_attributes_stay(objects, name):
    thing = objects[name]
    assert [attribute for attribute in RELEASE["attributes"][name] if not hasattr(thing, attribute)] == []


@pytest.mark.parametrize("name", RELEASE["signatures"])
def test_every_call_that_worked_still_fits(objects, name):
    owner, _, method = name.partition(".")
    then, now = (
        RELEASE["signatures"][name],
        parameters(getattr(objects[owner], method) if method else objects[owner]),
    )
    positional = [parameter for parameter in then if parameter[1] in _POSITIONAL]
    assert [old[0] for old in positional] == [new[0] for new in now if new[1] in _POSITIONAL][
        : len(positional)
    ]
    added = {new[0]: new for new in now}
    for old in then:
        new = added.pop(old[0])
        assert new[1] in (old[1], "POSITIONAL_OR_KEYWORD")
        assert old[2:] in ([], new[2:])
    assert [new for new in added.values() if not new[2:] and not new[1].startswith("VAR_")] == []


@pytest.mark.parametrize("command", RELEASE["flags"])
def test_flags_stay(command):
    now = flags(command)
    for flag, (nargs, choices) in RELEASE["flags"][command].items():
        assert now[flag].nargs == nargs
        assert now[flag].choices is None or set(choices) <= set(now[flag].choices)


@pytest.mark.parametrize("run", RELEASE["runs"], ids=lambda run: " ".join(run["arguments"]))
def test_exit_codes_and_json_fields_stay(folder, monkeypatch, capsys, run):
    monkeypatch.chdir(folder)
    assert main(run["arguments"]) == run["exit"]
    if "fields" in run:
        assert set(run["fields"]) - fields(json.loads(capsys.readouterr().out)) == set()


@pytest.mark.parametrize(("statement", "given", "verdict"), RELEASE["statements"])
def test_statements_keep_their_verdicts(statement, given, verdict):
    assert verify.check(statement, given).verdict == verdict
