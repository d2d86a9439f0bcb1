"""The parts of a paper: a tree of regions with their usual names, and the prose and displays that stand in them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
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

# Each word, with the short names that its environments and references usually have.
_WORDS: dict[Kind, str] = {
    "theorem": """theorem:thm:theo:thrm:teo:satz lemma:lem:lemm:lma:lmm proposition:prop:propo:prp:pro
        corollary:cor:coro:corol:corr claim:clm fact observation:obs property result""",
    "proof": "proof:pf:prf:ieeeproof:proofof:proofsketch:sketch:beweis solution:sol:soln:answer",
    "assumption": """assumption:ass:asm:assum:assump:asmp:assu:assn:asp hypothesis:hyp:hypo:hypotheses
        condition:cond axiom setting""",
    "definition": "definition:defn:def:defi:dfn:defin:df notation convention",
    "algorithm": "algorithm:alg:algo:algorithmic:algorithm2e:algorithmicx:pseudocode procedure method",
    "exercise": "exercise:exer:exc:exo:xca problem:prob question task homework",
    "example": "example:eg:ex:exa:exam:exmp:expl:exm counterexample",
    "remark": "remark:rem:rmk:rmrk:remk:rk note conjecture:conj",
    "case": "case subcase",
}
_NAMES: dict[str, tuple[Kind, str]] = {
    name: (kind, entry.partition(":")[0])
    for kind, entries in _WORDS.items()
    for entry in entries.split()
    for name in entry.split(":")
}


def named(word: str) -> tuple[Kind, str] | None:
    """The kind and the full word of a name such as `Thm`, `mylemma*` or `Assumptions`."""
    word = word.lower().strip("*. ")
    bare = re.sub("^(?:my|custom|inner|rep|re|named|main|informal|sub|n)|(?:env|box|star|s)$", "", word)
    return _NAMES.get(word) or _NAMES.get(word.removesuffix("s")) or _NAMES.get(bare)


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

    def within(self, *kinds: Kind) -> Region | None:
        """The nearest of these kinds: itself, or one around it."""
        return next((region for region in self.lineage if region.kind in kinds), None)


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
    references: tuple[str, ...] = ()  # keys of `Outline.targets`, unless they lead nowhere as a \cite does


@dataclass(frozen=True)
class Display:
    start: int  # of its body
    region: Region
    latex: str
    end: int  # after its closing
    asides: tuple[Prose, ...] = ()  # each \intertext, and the words in a \tag, on a sign or beside a row
    definitions: tuple[Inline, ...] = ()  # `s := …`, for each \underbrace{…}_{=: s}


@dataclass(frozen=True)
class Span:
    """What an equation's number stands for in the expanded text: its row, or all the rows that share it."""

    start: int
    end: int


@dataclass(frozen=True)
class Outline:
    passages: list[Prose | Display]  # in order; each display is between two proses
    targets: dict[str, Region | Span]
