"""The kernel stays small, and asks its libraries for nothing that they may get wrong."""

import ast
import sys
from collections import Counter
from pathlib import Path

import verify.kernel
from verify.kernel import theorems

FILES = sorted(Path(verify.kernel.__file__).parent.rglob("*.py"))
NODES = [node for path in FILES for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
ALLOWED = ("verify.kernel", "verify.language", "verify.errors", "sympy", "mpmath")
FORBIDDEN = {
    "simplify",
    "solve",
    "solveset",
    "ask",
    "refine",
    "sympify",
    "parse_expr",
    "eval",
    "exec",
    "subs",
}


def test_it_is_small():
    assert sum(len(path.read_text(encoding="utf-8").splitlines()) for path in FILES) <= 5_000


def test_it_imports_only_the_language_sympy_and_mpmath():
    modules = {node.module for node in NODES if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in NODES if isinstance(node, ast.Import) for alias in node.names}
    assert {name for name in modules - sys.stdlib_module_names if not name.startswith(ALLOWED)} == {
        "collections.abc"
    }


def test_it_asks_sympy_for_no_judgement():
    names = {getattr(node, key, None) for node in NODES for key in ("id", "attr", "name")}
    assert "replay" in names and not names & FORBIDDEN


def test_no_two_theorems_share_a_name():
    tables = [module.TABLE for name, module in vars(theorems).items() if name.startswith("of_")]
    names = Counter(
        line.partition(":")[0] for table in tables for line in table.splitlines() if line[:1].strip()
    )
    assert len(names) == len(theorems.RULES) and max(names.values()) == 1


def test_the_theorems_that_stored_certificates_may_name_stay_as_they_are():
    stored = (Path(__file__).parents[1] / "stored" / "theorems.txt").read_text(encoding="utf-8").splitlines()
    table = {"; ".join((f"{rule.name}: {rule.statement}", *rule.given)) for rule in theorems.RULES.values()}
    assert stored and [line for line in stored if line not in table] == []
