"""Where the groups, options, environments and formulas of the expanded text end."""

from __future__ import annotations

import re
from collections import Counter

from verify.scan.inputs.macros import Expanded
from verify.scan.inputs.packages import DISPLAYS
from verify.scan.inputs.sources import Message
from verify.scan.structure.regions import Span

EDGE = r"\\(?P<edge>begin|end)\s*\{(?P<name>[^{}]*)\}"
MAX_INLINE = 5_000  # characters in a formula within a line
MAX_OPTION = 500
MAX_BRACES = 100

_NESTING = re.compile(rf"{EDGE}|\\.|[{{}}]", re.DOTALL)
_INSIDE = re.compile(
    rf"""(?P<stop>\\begin\s*\{{{DISPLAYS}\}} | \\\[ | \\(?:chapter|section|subsection)(?![A-Za-z]))
      | {EDGE} | \\. | \$\$? | [{{}}] | \n\n""",
    re.VERBOSE | re.DOTALL,
)
_ENDINGS = {r"\[": r"\]", r"\(": r"\)", "$$": "$$", "$": "$"}
_BLANK = re.compile(r" *")


class Markup:
    def __init__(self, paper: Expanded) -> None:
        self.paper, self.text = paper, paper.text
        self.ends: dict[int, int] = {}  # from the offset of a brace or a \begin to that of its partner
        braces: list[int] = []
        environments: list[tuple[str, int]] = []
        opened: Counter[str] = Counter()
        for found in _NESTING.finditer(self.text):
            name = found["name"]
            if found.group() == "{":
                braces.append(found.start())
            elif found.group() == "}" and braces:
                self.ends[braces.pop()] = found.start()
            elif found["edge"] == "begin":
                environments.append((name, found.start()))
                opened[name] += 1
            while found["edge"] == "end" and opened[name]:
                inner, start = environments.pop()
                opened[inner] -= 1
                if inner == name:
                    self.ends[start] = found.start()
                    break

    def __getitem__(self, span: Span | None) -> str:
        return self.text[span.start : span.end].strip() if span else ""

    def unclosed(self, what: str, offset: int) -> None:
        self.paper.messages.append(Message.at(self.paper.places[offset], f"{what} is never closed"))

    def after_spaces(self, position: int) -> int:
        blank = _BLANK.match(self.text, position)
        return blank.end() if blank else position

    def argument(self, position: int) -> tuple[Span | None, int]:
        """The inside of the braces that come next, if any do, and the position after them."""
        start = self.after_spaces(position)
        if self.text.startswith("{", start) and start in self.ends:
            return Span(start + 1, self.ends[start]), self.ends[start] + 1
        return None, position

    def option(self, position: int) -> tuple[Span | None, int]:
        """The same for square brackets."""
        start = index = self.after_spaces(position)
        if not self.text.startswith("[", start):
            return None, position
        depth = 0
        while index < min(len(self.text), start + MAX_OPTION):
            depth += (self.text[index] == "[") - (self.text[index] == "]")
            if depth == 0:
                return Span(start + 1, index), index + 1
            index = (self.ends.get(index, index) if self.text[index] == "{" else index) + 1
        return None, position

    def arguments(self, position: int, count: int) -> tuple[list[Span | None], int]:
        """This many arguments, without the options before them."""
        found = []
        for _ in range(count):
            argument, position = self.argument(self.option(self.option(position)[1])[1])
            found.append(argument)
        return found, position

    def formula(self, opening: re.Match[str]) -> tuple[Span | None, int]:
        """The body of the formula that opens here. No formula holds a display or a heading."""
        start, depth = opening.end(), 0
        ending = _ENDINGS.get(opening.group()) or rf"\end{{{opening['name']}}}"
        is_inline = ending in ("$", r"\)", r"\end{math}")
        for found in _INSIDE.finditer(self.text, start, start + MAX_INLINE if is_inline else len(self.text)):
            piece = found.group()
            depth += (piece == "{") - (piece == "}")
            if piece[0] == "$" == ending[0] and depth <= 0 and piece.startswith(ending):
                return Span(start, found.start()), found.start() + len(ending)
            if ending[0] != "$" and piece.replace(" ", "") == ending:
                return Span(start, found.start()), found.end()
            ends_paragraph = piece == "\n\n" and (is_inline or ending == "$$")
            if found["stop"] or ends_paragraph or depth > MAX_BRACES or piece == opening.group() != "$":
                break
        self.unclosed(opening.group(), opening.start())
        return None, start
