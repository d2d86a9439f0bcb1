"""The package stays easy to find one's way in."""

from collections import Counter
from graphlib import TopologicalSorter
from itertools import combinations
from pathlib import Path

import grimp
import pytest

import verify

PACKAGE = Path(verify.__file__).parent
# A command's module is named after the command.
NAMES = [
    path.stem
    for path in sorted(PACKAGE.rglob("*.py"))
    if path.stem != "__init__" and path.parent != PACKAGE / "commands"
]


def one_letter_apart(first, second):
    short, long = sorted((first, second), key=len)
    if len(short) == len(long):
        return sum(a != b for a, b in zip(short, long, strict=True)) == 1
    return any(long[:place] + long[place + 1 :] == short for place in range(len(long)))


@pytest.mark.parametrize(
    ("other", "close"),
    [("rules", True), ("role", True), ("rule", False), ("roles", False), ("rulers", False)],
)
def test_what_one_letter_apart_means(other, close):
    assert one_letter_apart("rule", other) is close


def test_at_most_seven_files_at_the_top():
    assert len([path for path in PACKAGE.iterdir() if path.is_file() and not path.name.startswith(".")]) <= 7


def test_no_import_circle():
    """Imports inside functions and those for type checking count too."""
    graph = grimp.build_graph("verify", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert set(TopologicalSorter(imports).static_order()) == graph.modules  # a circle raises, and is named


def test_no_two_modules_share_a_name():
    assert [name for name, count in Counter(NAMES).items() if count > 1] == []


def test_no_two_names_differ_by_one_letter():
    assert [pair for pair in combinations(NAMES, 2) if one_letter_apart(*pair)] == []
