"""All that a paper has said so far, each fact with its region and its place."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from verify.language.fact_terms import held
from verify.language.latex.documents.document_terms import FUNCTION, slot_of
from verify.language.tree import (
    ZERO,
    Given,
    MatrixDeclaration,
    Property,
    Statement,
    Term,
    UnknownDeclaration,
)
from verify.scan.argument.quantities import is_atom, letters_of, subject_letter, subject_of
from verify.scan.english.sayings import Role
from verify.scan.structure.regions import Region, Span

# A proof may use what is cited or sure. What is only possible may still keep a step from being suspect.
Standing = Literal["cited", "sure", "possible"]


@dataclass(frozen=True)
class Known:
    """A fact of the paper. `given` is None where something was said of `about` that could not be read."""

    given: Given | None
    role: Role
    file: str
    line: int
    every: frozenset[str] = frozenset()  # the names for all values of which it holds
    about: frozenset[str] = frozenset()
    provided: tuple[Statement, ...] = ()
    steps: tuple[int, ...] = ()  # the numbers of the steps that assert it
    standing: Standing = "sure"
    is_coined: bool = False  # it is written with :=
    ranges: tuple[Statement, ...] = ()  # of the names in `every`
    is_tacit: bool = False  # a hypothesis that is taken for every index, though the text does not say so

    def __hash__(self) -> int:
        return hash((self.given, self.line))  # facts are looked up all the time, and these tell most apart

    @property
    def place(self) -> tuple[str, int]:
        return self.file, self.line

    @property
    def word(self) -> Term:
        """The term of a fact such as `f convex` or `x in C`; 0 of a relation."""
        return getattr(self.given, "term", ZERO)

    @property
    def is_usable(self) -> bool:
        return self.standing != "possible"

    @cached_property
    def letters(self) -> frozenset[str]:
        if isinstance(self.given, MatrixDeclaration | UnknownDeclaration):
            return frozenset({re.split(r"_\[|\(", self.given.name)[0]})
        return letters_of(self.given) - self.every if self.given else self.about


@dataclass(frozen=True, eq=False)
class Entry:
    known: Known
    region: Region
    offset: int
    displays: int  # how many had gone before
    is_displayed: bool = False
    is_partial: bool = False  # a chain up to one of its inner rows, which counts only where it is cited
    is_example: bool = False  # so does this


@dataclass(frozen=True)
class Fresh:
    """A letter starts afresh. What was said of it stays possible, unless it is now a thing of another kind."""

    region: Region
    offset: int
    displays: int
    is_other: bool = False
    is_redefined: bool = False


def declared_slot(given: Given | None) -> str:
    """The slot whose shape this declares, if any."""
    match given:
        case MatrixDeclaration(name) | UnknownDeclaration(name, "vector" | "matrix"):
            return name
        case Property(term, "real" | "integer") if is_atom(term):
            return slot_of(term)
    return ""


class Ledger:
    def __init__(self) -> None:
        self.by_letter: dict[tuple[str, bool], list[Entry]] = defaultdict(list)  # steps apart
        self.by_region: dict[Region, list[Entry]] = defaultdict(list)
        self.displayed: dict[int, list[Entry]] = defaultdict(list)  # by the offset of their display
        self.displays: list[int] = []  # those offsets, in order
        self.fresh: dict[str, list[Fresh]] = defaultdict(list)
        self.introduced: dict[Region, set[str]] = defaultdict(set)
        self.references: dict[Region, list[Region | Span]] = defaultdict(list)  # in a theorem's statement
        self.starts: dict[Region, int] = {}
        self.first_seen: dict[str, int] = {}
        self.first_read: dict[str, int] = {}  # in a hypothesis or a definition that was read
        self.assigning: dict[str, Region] = {}  # the last algorithm to define each letter
        self.anchored: set[tuple[str, Region]] = set()  # the letters of a section's rules and definitions
        self.withdrawn: set[Entry] = set()  # with the supposition under which they were said
        self.dropped: dict[Region, dict[Region | Span | str, int]] = defaultdict(dict)  # each with its offset
        self.outlasting: dict[tuple[Region, Entry], Standing | None] = {}  # once that section has ended
        self.unproved: set[Region] = set()  # the theorems whose proofs are still to come

    def add(self, entry: Entry, display: int | None = None) -> None:
        known = entry.known
        if display is not None:
            self.displays += [display] * (display not in self.displayed)
            self.displayed[display].append(entry)
        if entry.is_example:
            return
        self.by_region[entry.region].append(entry)
        if entry.region.kind == "algorithm" and known.role == "definition" and subject_of(known.given):
            self.assigning[subject_letter(known.given)] = entry.region
        is_anchor = known.role == "definition" or is_class(known.given)
        is_anchor |= known.role == "hypothesis" and entry.is_displayed
        for letter in known.letters:
            self.by_letter[letter, known.role == "step"].append(entry)
            self.first_seen.setdefault(letter, entry.offset)
            if known.given and known.role in ("hypothesis", "definition"):
                self.first_read.setdefault(letter, entry.offset)
            if is_anchor:
                self.anchored |= {(letter, region) for region in entry.region.lineage}

    def introduce(self, letters: Iterable[str], fresh: Fresh) -> None:
        for letter in letters:
            self.fresh[letter].append(fresh)
            self.introduced[fresh.region].add(letter)

    def within(self, target: Region | Span) -> list[Entry]:
        """Of a chain, only its longest part in a span counts."""
        if isinstance(target, Region):
            return [entry for entry in self.by_region[target] if not entry.is_partial]
        first = max(0, bisect_right(self.displays, target.start) - 1)
        offsets = self.displays[first : bisect_right(self.displays, target.end)]
        shown = (entry for offset in offsets for entry in self.displayed[offset])
        found = [entry for entry in shown if target.start <= entry.offset <= target.end]
        longest = {entry.known.steps[:1] or entry: entry for entry in found if entry.known.role == "step"}
        return [*(entry for entry in found[::-1] if entry.known.role != "step"), *longest.values()]


def is_class(given: Given | None) -> bool:
    is_function = isinstance(given, UnknownDeclaration) and given.kind == FUNCTION
    return is_function or bool(held(given))
