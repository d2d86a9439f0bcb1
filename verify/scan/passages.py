"""The expanded text as a run of passages: prose with its inline formulas, displays, and breaks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from verify.scan.macros import Expanded
from verify.scan.sources import Message

_DISPLAYS = r"(?:equation|align|alignat|flalign|eqnarray|gather|multline|displaymath|dmath|IEEEeqnarray)\*?"
_HEADINGS = r"\\(?P<heading>chapter|section|subsection)(?![A-Za-z])"
_EVENT = re.compile(
    rf"""\\begin\s*\{{(?P<display>{_DISPLAYS}|split|aligned)\}}
      | \\(?P<edge>begin|end)\s*\{{(?P<name>[^{{}}]*)\}}
      | {_HEADINGS} | (?P<shift>\\\[|\\\(|\$\$?) | \\.""",
    re.VERBOSE | re.DOTALL,
)
_INSIDE = re.compile(
    rf"(?P<stop>\\begin\s*\{{{_DISPLAYS}\}}|\\\[|{_HEADINGS})|\\(?:begin|end)\s*\{{[^{{}}]*\}}|\\.|\$\$?|[{{}}]|\n\n",
    re.DOTALL,
)
_ENDINGS = {r"\[": r"\]", r"\(": r"\)", "$$": "$$", "$": "$"}


@dataclass(frozen=True)
class Prose:
    start: int
    words: tuple[str, ...]  # before, between and after the formulas
    formulas: tuple[str, ...]

    @property
    def text(self) -> str:
        """With a `$` for each formula."""
        return "$".join(self.words)


@dataclass(frozen=True)
class Display:
    start: int  # of its body
    latex: str
    end: int  # after its closing


@dataclass(frozen=True)
class Break:
    start: int
    kind: str  # chapter, section, subsection, or the end of a proof


Passage = Prose | Display | Break


def passages(paper: Expanded) -> Iterator[Passage]:
    """An environment that is never closed is reported in `paper.messages`, and passed over."""
    text, position = paper.text, 0
    start = resumed = 0
    words: list[str] = []
    formulas: list[str] = []
    environments: list[tuple[str, int]] = []

    def unclosed(what: str, offset: int) -> None:
        paper.messages.append(Message.at(paper.places[offset], f"{what} is never closed"))

    while event := _EVENT.search(text, position):
        position, opening = event.end(), event["shift"]
        passage: Passage | None = None
        if opening or event["display"]:
            ending = _ENDINGS[opening] if opening else rf"\end{{{event['display']}}}"
            span = _closing(text, position, ending)
            if span is None:
                unclosed(event.group(), event.start())
            elif opening in ("$", r"\("):
                words.append(_plain(text[resumed : event.start()]))
                formulas.append(text[position : span[0]])
                position = resumed = span[1]
            else:
                body = position if opening else event.start()
                passage, position = Display(body, text[body : span[0]], span[1]), span[1]
        elif event["heading"]:
            passage = Break(position, event["heading"])
        elif event["edge"] == "begin" and event["name"] != "document":
            environments.append((event["name"], event.start()))
        elif event["edge"] == "end" and any(name == event["name"] for name, _ in reversed(environments)):
            while (opened := environments.pop())[0] != event["name"]:
                unclosed(rf"\begin{{{opened[0]}}}", opened[1])
            passage = Break(position, "proof") if event["name"] == "proof" else None
        if passage:
            yield Prose(start, (*words, _plain(text[resumed : event.start()])), tuple(formulas))
            yield passage
            words, formulas, start, resumed = [], [], position, position
    yield Prose(start, (*words, _plain(text[resumed:])), tuple(formulas))
    for name, offset in environments:
        unclosed(rf"\begin{{{name}}}", offset)


def _closing(text: str, start: int, ending: str) -> tuple[int, int] | None:
    """Where the formula that starts here ends. No formula holds a display or a heading."""
    depth = 0
    for found in _INSIDE.finditer(text, start):
        piece = found.group()
        depth += (piece == "{") - (piece == "}")
        if piece[0] == "$" == ending[0] and depth <= 0 and piece.startswith(ending):
            return found.start(), found.start() + len(ending)
        if ending[0] != "$" and piece.replace(" ", "") == ending:
            return found.span()
        if found["stop"] or (piece == "\n\n" and ending in ("$", "$$", r"\)")):
            return None
    return None


def _plain(prose: str) -> str:
    """The words alone. The start of an environment or an item ends a sentence."""
    prose = re.sub(r"\\(?:begin|end)\s*\{[^{}]*\}|\\item(?![A-Za-z])", ". ", prose)
    prose = re.sub(r"\\(?:label|[cC]?ref|eqref|cite[a-z]*|color|[hv]space)\s*\{[^{}]*\}", " ", prose)
    return (
        re.sub(r"\\[A-Za-z]+|\\.|[{}~$]", " ", prose).replace("s.t.", "such that").replace("i.e.", "that is")
    )
