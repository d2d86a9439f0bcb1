"""The pytest plugin: `pytest proofs` runs each claim as a test.

Every pytest run loads this module, so it imports the library only once it has met a proof script.
"""

from __future__ import annotations

import ast
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from verify.judging.results import Result
    from verify.scripts.claims import Claim

# By folder, so that a lemma is judged once.
_JUDGED: pytest.StashKey[dict[Path, dict[Claim, Result]]] = pytest.StashKey()


def pytest_addoption(parser: pytest.Parser) -> None:
    about = "cut a claim of a proof script off after this long"
    parser.getgroup("verify").addoption("--verify-timeout", type=float, metavar="SECONDS", help=about)


@pytest.hookimpl(hookwrapper=True)  # `wrapper=True` would stop every run under a pluggy older than 1.2
def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> Generator[None, Any, None]:
    outcome = yield
    if outcome.excinfo:
        return
    named = parent.session.isinitpath(file_path)
    if not is_proof_script(file_path) or (file_path.name.startswith("_") and not named):
        return
    # pytest imports any file that is named on its command line, which would fail on a sibling import.
    has_tests = any(file_path.match(pattern) for pattern in parent.config.getini("python_files"))
    others = outcome.get_result() if has_tests else []
    outcome.force_result([*others, Script.from_parent(parent, path=file_path)])


def is_proof_script(path: Path) -> bool:
    """Whether a file makes a verify Topic, or adds a claim to a sibling's, as it is run. It is only read."""
    if path.suffix != ".py" or path.name == "conftest.py":
        return False
    try:
        source = path.read_bytes()
        if b".claim(" not in source and not (b"Topic" in source and b"verify" in source):
            return False
        nodes = list(_at_top_level(ast.parse(source)))
    except SyntaxError:
        return b"from verify import" in source and b"Topic(" in source  # so that the error is shown
    except (OSError, ValueError, RecursionError):
        return False
    calls = {ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)}
    for node in nodes:
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            name, module = alias.asname or alias.name, getattr(node, "module", None)
            if module is None and alias.name == "verify" and f"{name}.Topic" in calls:
                return True
            if module == "verify" and alias.name in ("Topic", "*") and name.replace("*", "Topic") in calls:
                return True
            if module and f"{name}.claim" in calls and _makes_topics(path.with_name(f"{module}.py")):
                return True
    return False


def _makes_topics(path: Path) -> bool:
    source = path.read_bytes() if path.is_file() else b""
    return b"from verify import" in source and b"Topic(" in source


def _at_top_level(node: ast.AST) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef | ast.Lambda):
            yield child
            yield from _at_top_level(child)


class Script(pytest.File):
    def collect(self) -> Iterator[ClaimTest]:
        from verify.errors import InputError
        from verify.scripts.loading import load

        try:
            audit = load([self.path])
        except InputError as error:
            raise self.CollectError(str(error)) from None
        # A topic may be shared between scripts: each claim is a test of the script that states it.
        for claim in audit.claims:
            origin = Path(claim.origin.rpartition(":")[0])
            if origin == self.path.resolve() or not is_proof_script(origin):
                yield ClaimTest.from_parent(self, name=claim.id, claim=claim)


class ClaimTest(pytest.Item):
    def __init__(self, *, claim: Claim, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.claim = claim

    def runtest(self) -> None:
        from verify.api import require
        from verify.judging.results import TIMEOUT
        from verify.judging.runner import judge_claims
        from verify.scripts.loading import with_lemmas

        timeout = self.config.getoption("--verify-timeout") or TIMEOUT
        earlier = self.config.stash.setdefault(_JUDGED, {}).setdefault(self.path.parent, {})
        judged = {id: earlier[claim] for id, claim in with_lemmas([self.claim]).items() if claim in earlier}
        results = judge_claims([self.claim], timeout=timeout, jobs=1, judged=judged)
        earlier |= {result.claim: result for result in results.values()}
        self.user_properties.append(("verdict", results[self.claim.id].verdict))
        require(results[self.claim.id], timeout)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        from verify.errors import InputError

        if isinstance(excinfo.value, AssertionError | InputError):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, int(self.claim.origin.rpartition(":")[2]) - 1, f"claim {self.claim.id}"
