"""pyproject.toml declares what the product imports, and no more."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def imported_modules():
    """Imports inside functions count too."""
    yield from grimp.build_graph("verify", include_external_packages=True, cache_dir=None).modules
    for path in (ROOT / "proofs").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def test_the_dependencies_are_the_libraries_that_are_imported():
    own = {"verify", *(path.stem for path in (ROOT / "proofs").iterdir())}
    modules = {name.partition(".")[0] for name in imported_modules()} - own - sys.stdlib_module_names
    modules -= {"pytest"}  # only the plugin imports it, and only pytest loads the plugin
    modules |= {"gmpy2"}  # through mpmath, as the next test shows
    homes = packages_distributions()
    imported = {homes.get(module, [module])[0].lower().replace("_", "-") for module in modules}
    assert imported == {need.partition(">=")[0] for need in PROJECT["dependencies"]}


def test_mpmath_computes_with_gmpy2():
    program = "import mpmath; print(type(mpmath.mpf(3).man).__name__)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["mpz"]


def test_every_dependency_has_just_a_lower_bound():
    """To install the oldest libraries, .ci/run turns `>=` into `==`."""
    needs = sum(PROJECT["optional-dependencies"].values(), PROJECT["dependencies"])
    assert [need for need in needs if not re.fullmatch(r"[\w-]+>=[\d.]+", need)] == []


def test_the_changelog_begins_with_this_version():
    changelog = (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")
    assert re.findall(r"^## (.*)", changelog, re.M)[0] == PROJECT["version"]
