"""The parts of a paper: a tree of regions, and the prose and displays that stand in them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal[
    "document",
    "chapter",
    "section",  # or a subsection, or the like, whose parent is a section
    "theorem",  # or a lemma, a proposition, a corollary, a claim, a fact
    "proof",  # or a solution
    "assumption",
    "definition",
    "algorithm",
    "exercise",
    "example",
    "remark",  # or a footnote, or a caption
    "case",  # of a proof, or an item of a list within one
]
FORMULA, REFERENCE = "$", "§"  # how each shows in the text of prose


@dataclass(eq=False)
class Region:
    kind: Kind
    parent: Region | None = None
    title: str = ""  # for a reader: `Lemma 2 (Descent)`, `3.1 Step sizes`
    proves: Region | None = None  # of a proof: its theorem or exercise, which may stand far away

    @property
    def lineage(self) -> Iterator[Region]:
        """Itself, and then the regions around it."""
        region: Region | None = self
        while region:
            yield region
            region = region.parent


@dataclass(frozen=True)
class Inline:
    start: int  # in the expanded text
    latex: str


@dataclass(frozen=True)
class Prose:
    """Words with no display and no edge of a region among them. A paragraph ends in a blank line."""

    start: int
    region: Region
    text: str  # plain words, with FORMULA for each formula and REFERENCE for each reference
    formulas: tuple[Inline, ...] = ()
    references: tuple[
        str, ...
    ] = ()  # keys of `Outline.targets`; one that leads nowhere, as a \cite does, is not there


@dataclass(frozen=True)
class Display:
    start: int  # of its body
    region: Region
    latex: str
    end: int  # after its closing
    asides: tuple[Prose, ...] = ()  # each \intertext, and the words in a \tag, on a sign or beside a row


@dataclass(frozen=True)
class Span:
    """What an equation's number stands for in the expanded text: its row, or all the rows that share it."""

    start: int
    end: int


@dataclass
class Outline:
    passages: list[Prose | Display] = field(
        default_factory=list
    )  # in order; each display is between two proses
    targets: dict[str, Region | Span] = field(default_factory=dict)
