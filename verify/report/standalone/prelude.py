"""The few functions that a script defines before it starts. It gets only those that it calls."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files

_OPTIONAL = re.compile(r"  # with (\w+)$")  # marks a line that is kept only if that name is in use


@cache
def definitions(*preludes: str) -> dict[str, str]:
    """The source of each name in these files. A later file overrides an earlier one."""
    found = {}
    for prelude in preludes:
        text = (files(__package__) / "preludes" / f"{prelude}.txt").read_text(encoding="utf-8")
        for source in text.strip().split("\n\n\n"):
            name = re.findall(r"\w+", re.sub(r"^(@.*\n)?def ", "", source))[0]
            found[name] = source
    return found


def needed(preludes: Sequence[str], called: Iterable[str]) -> list[str]:
    """The definitions of these names, and of those that they use in turn."""
    sources = definitions(*preludes)
    names, waiting = set[str](), [*called]
    while waiting:
        if (name := waiting.pop()) in sources and name not in names:
            names.add(name)
            tree = ast.parse(_trimmed(sources[name], set()))
            waiting += [node.id for node in ast.walk(tree) if isinstance(node, ast.Name)]
    return [_trimmed(source, names) for name, source in sources.items() if name in names]


def _trimmed(source: str, names: set[str]) -> str:
    marked = ((line, _OPTIONAL.search(line)) for line in source.split("\n"))
    return "\n".join(_OPTIONAL.sub("", line) for line, mark in marked if not mark or mark[1] in names)
