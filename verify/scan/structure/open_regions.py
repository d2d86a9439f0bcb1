"""The regions that are open at a place in the text, and the passages found so far."""

from __future__ import annotations

import re
from dataclasses import dataclass

from verify.scan.structure.delimiters import Markup
from verify.scan.structure.numbering import Numbering, Targets, tag_name
from verify.scan.structure.plain_words import COLON, PAUSE, STOP, Words
from verify.scan.structure.proof_links import Head
from verify.scan.structure.regions import Display, Kind, Region, Span, named

MAX_DEPTH = 60  # of regions within regions; deeper ones are part of the region around them


@dataclass
class Frame:
    """Something that is open. One with no `end` is closed by what follows it."""

    region: Region
    role: str  # environment, heading, section body, list, item, branch, or run-in
    end: int | None = None
    level: int = 0  # of a heading; of a list, how many items it has had
    name: str = ""  # of a case, its number; of a list, the pattern of its labels
    is_paragraph: bool = False  # a case that \paragraph opened, and that the next one ends


class OpenRegions:
    def __init__(self, markup: Markup) -> None:
        self.markup, self.numbering, self.targets = markup, Numbering(markup), Targets()
        self.frames = [Frame(Region("document"), "environment", len(markup.text))]
        self.words = Words(markup, 0, self.region)
        self.found: list[Words | tuple[Display, list[Words]]] = []  # a display comes with its asides
        self.heads: list[Head] = []

    @property
    def region(self) -> Region:
        return self.frames[-1].region

    def cut(self, position: int, always: bool = False) -> None:
        """Start new prose. Prose that is empty is kept only beside a display."""
        has_words = "".join(self.words.pieces).strip(f" \n{STOP}{PAUSE}{COLON}")
        if always or has_words or self.follows_display():
            self.found.append(self.words)
        self.words = Words(self.markup, position, self.region)

    def follows_display(self) -> bool:
        return bool(self.found) and isinstance(self.found[-1], tuple)

    def open(self, kind: Kind | None, role: str, position: int, end: int | None = None) -> Frame:
        frame = Frame(Region(kind, self.region) if kind else self.region, role, end)
        if len(self.frames) < MAX_DEPTH:
            self.frames.append(frame)
            if kind:
                self.cut(position)
        return frame

    def close(self, index: int, position: int) -> None:
        """Close the frame with this index, and those inside it."""
        del self.frames[max(1, index) :]
        if self.region is not self.words.region:
            self.cut(position)

    def loose(self) -> list[tuple[int, Frame]]:
        """The innermost frames that have no end of their own, outermost first."""
        first = max(index for index, frame in enumerate(self.frames) if frame.end is not None) + 1
        return list(enumerate(self.frames))[first:]

    def close_run_ins(self, position: int, keep: tuple[Kind, ...] = ()) -> None:
        for index, frame in self.loose():
            if frame.role == "run-in" and frame.region.kind not in keep:
                return self.close(index, position)

    def name(self, region: Region, word: str, number: str, title: Span | None, position: int) -> None:
        words = Words(self.markup, position, region).read(title)
        region.title = self.targets.numbers[region] = f"{word} {number}".strip()
        self.heads.append(Head(region, words))
        if number and (usual := named(word.rpartition(" ")[2])):
            self.targets.add(f"{usual[1]} {number}", region, position)
        if region.kind == "assumption":
            for short in (number, self.markup[title]):
                if re.fullmatch(r"\(?[A-Z]\.?[0-9]+\)?", short):
                    self.targets.add(tag_name(short), region, position)
