r"""The names that a display gives to its own parts, as in \underbrace{x^T A x}_{=: \gamma}."""

from __future__ import annotations

import re
from collections.abc import Iterator

_MARKS = re.compile(r"\\(?:under|over)brace\s*\{|\\.|[{}]", re.DOTALL)
_NAMING = re.compile(r"\s*[_^]\s*\{\s*(?:=\s*:|:\s*=|\\(?:eqq?colon|coloneqq?|triangleq)(?![a-zA-Z]))")
_MOST_LABELS = 8


def brace_definitions(latex: str) -> Iterator[tuple[int, str]]:
    """Each with its place in the display, as a formula `name := part`."""
    opened: list[re.Match[str]] = []
    ends: dict[int, int] = {}  # of each group, by where its content starts
    for mark in _MARKS.finditer(latex):
        if mark[0].endswith("{") and mark[0] != r"\{":
            opened.append(mark)
        elif mark[0] == "}" and opened:
            ends[opened.pop().end()] = mark.start()
    braces = [mark for mark in _MARKS.finditer(latex) if "brace" in mark[0] and mark.end() in ends]
    for brace in braces[:_MOST_LABELS]:
        end = ends[brace.end()]
        naming = _NAMING.match(latex, end + 1)
        if naming and (label_end := ends.get(latex.index("{", end) + 1)):
            yield brace.start(), f"{latex[naming.end() : label_end]} := {latex[brace.end() : end]}"
