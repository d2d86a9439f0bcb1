"""Which steps of a proof carry its idea, and in what order and nesting they are told.

A proof is opened from its conclusion downwards, as far as there is room. What lies below a step that stays closed
is summed up in that step's reason.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from verify.judging.narration.weighing import NAMED, STATED, Scales, is_arithmetic, is_bookkeeping
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line
from verify.language.fact_terms import names_in
from verify.language.printer import show
from verify.language.term_parts import op_of
from verify.language.tree import HOLDS, NEGATED, Fact, Property, Relation

BY_DERIVATIVE = ("mean value", "concavity")  # all their parts but the last show that the function is smooth
ROOM = 12  # steps; the conclusions, the hints, the lemmas and the holes are told even beyond it
_LEAST_ROOM = 4  # beyond those
_MOST_LAWS = 3  # a step that is rewritten by more theorems than this only names them


@dataclass
class Told:
    line: Line
    parts: list[Scope] = field(default_factory=list)


@dataclass
class Scope:
    """The steps that are told under some assumptions, or of some index."""

    assumed: frozenset[Fact]  # here, and in the scopes around it
    own: tuple[Fact, ...] = ()
    names: tuple[str, ...] = ()
    steps: list[Told] = field(default_factory=list)


@dataclass
class Support:
    """What a step rests on, as far down as other steps that are told."""

    told: list[Line] = field(default_factory=list)
    folded: list[Line] = field(default_factory=list)


class Outline:
    def __init__(self, lines: Sequence[Line], conclusions: Sequence[Line], scales: Scales) -> None:
        self.scales, self.order = scales, {line: place for place, line in enumerate(lines)}
        self.conclusions = conclusions
        milestones = [scales.original(line) for line in lines if scales.is_milestone(line)]
        self.has_milestones = any(line not in conclusions for line in milestones)
        self.told = dict.fromkeys([*conclusions, *milestones])
        self.opened: set[Line] = set()
        self._supports: dict[Line, Support] = {}
        self._open()
        self.top = Scope(frozenset(line.fact for line in lines if line.kind == "given"))
        self.placed: set[Line] = set()
        hinted = [
            line for line in milestones if scales.is_hinted(line) and line.assumptions <= self.top.assumed
        ]
        for line in [*(sorted(hinted, key=scales.rank) if len(hinted) > 1 else ()), *conclusions]:
            self._place(line, [self.top])
        # What only shows that a term is defined lies below no conclusion. It is told before the last of them.
        end = len(self.top.steps) - 1
        for line in milestones:
            if line not in self.placed:
                self._place(line, [self.top])
        if not any(self.top.steps[end].line in self.support(told.line).told for told in self.top.steps[end:]):
            self.top.steps.append(self.top.steps.pop(end))

    def _open(self) -> None:
        """The hypotheses of theorems come before the details of calculations."""
        queue = deque(
            sorted(self.told, key=lambda line: line not in self.conclusions and line.kind not in NAMED)
        )
        room = max(ROOM - len(self.told), _LEAST_ROOM)
        while queue:
            if not self._is_worth_opening(line := queue.popleft()):
                continue
            below = dict.fromkeys([*self._ideas_below(line), *parts_of(line)])
            wanted = [part for part in below if part not in self.told]
            if len(wanted) <= room:
                room -= len(wanted)
                self.opened.add(line)
                self.told |= dict.fromkeys(wanted)
                goes_on = line in self.conclusions or line.kind in ("cases", "induction", *BY_DERIVATIVE)
                queue += [part for part in wanted if goes_on or part not in line.discharges]

    def _is_worth_opening(self, line: Line) -> bool:
        """Not a side condition, such as that a matrix is invertible, nor cases that come down to arithmetic."""
        if line.kind in (HOLE, "limit", "order"):
            return False
        if isinstance(line.fact, Property) and line.fact.name != HOLDS and not self.scales.is_milestone(line):
            return any(isinstance(end.fact, Property) for end in self.conclusions)
        if not line.discharges or line.kind in ("induction", "spectral", *BY_DERIVATIVE):
            return True
        if not all(self.scales.is_readable(fact) for own in parts_of(line).values() for fact in own):
            return False
        below = (part for part in self._support(line).folded if part.kind != "cases")
        return any(
            self.scales.is_idea(part) and (line.kind, part.kind) != ("cases", "identity") for part in below
        )

    def _ideas_below(self, line: Line) -> list[Line]:
        """The nearest ideas among the steps that it uses."""
        found, seen, stack = list[Line](), set[Line](), list(line.uses)
        is_asked = line.kind in NAMED or (line.kind == "equals" and line in self.conclusions)
        while stack:
            if (part := stack.pop()) in seen or part in self.told or is_bookkeeping(part):
                continue
            seen.add(part)
            if self.scales.is_idea(part, is_asked=is_asked) or self._is_hypothesis(part, line):
                found.append(self.scales.original(part))
            else:
                stack += part.uses
        laws = [part for part in found if part.kind == "theorem" and op_of(part.fact) == "=="]
        are_the_idea = line in self.conclusions and len(laws) <= _MOST_LAWS and not self.has_milestones
        if line.kind not in NAMED and not are_the_idea:
            found = [part for part in found if part not in laws or self._ideas_below(part)]
        return sorted(found, key=self.order.__getitem__)

    def _is_hypothesis(self, part: Line, line: Line) -> bool:
        """What a theorem asks for is stated, if it takes an idea to show it."""
        if line.kind not in NAMED or part not in line.uses or part.kind in STATED or is_arithmetic(part.fact):
            return False
        support = self._support(part)
        return len(support.told) > 1 or any(map(self.scales.is_idea, support.folded))

    def support(self, line: Line) -> Support:
        if line not in self._supports:
            self._supports[line] = self._support(line)
        return self._supports[line]

    def _support(self, line: Line) -> Support:
        support, seen, stack = Support(), set[Line](), [*line.uses, *line.discharges]
        while stack:
            if (part := stack.pop()) in seen:
                continue
            seen.add(part)
            if part in self.told:
                support.told.append(part)
            elif not is_bookkeeping(part):
                support.folded.append(part)
                stack += (*part.uses, *part.discharges)
        for found in (support.told, support.folded):
            found.sort(key=self.order.__getitem__)
        return support

    def _place(self, line: Line, scopes: list[Scope], *, is_part: bool = False) -> None:
        """In the outermost scope where it makes sense, after the steps that it rests on."""
        if not is_part and any(told.line is line for scope in scopes for told in scope.steps):
            return
        while not is_part and len(scopes) > 1 and _makes_sense_outside(line, scopes):
            scopes = scopes[:-1]
        told, parts = Told(line), parts_of(line) if line in self.opened else {}
        for premise in self.support(line).told:
            if premise not in parts:
                self._place(premise, scopes)
        for part, own in parts.items():
            names = line.witness.get("names", ())
            assert isinstance(names, Sequence)
            inner = Scope(scopes[-1].assumed.union(own), own, tuple(names))
            self._place(part, [*scopes, inner], is_part=True)
            told.parts.append(inner)
        scopes[-1].steps.append(told)
        self.placed.add(line)


def _makes_sense_outside(line: Line, scopes: Sequence[Scope]) -> bool:
    return line.assumptions <= scopes[-2].assumed and names_in(line.fact).isdisjoint(scopes[-1].names)


def parts_of(line: Line) -> dict[Line, tuple[Fact, ...]]:
    """The steps that it frees of assumptions, each with those. Cases within cases count as one split."""
    parts = [*_parts(line, ())]
    return dict(parts[-1:] if line.kind in (*BY_DERIVATIVE, "antiderivative") else parts)


def _parts(line: Line, around: tuple[Fact, ...]) -> Iterator[tuple[Line, tuple[Fact, ...]]]:
    for place, part in enumerate(line.discharges):
        own = (*around, *_assumed_in(line, place))
        if line.kind == part.kind == "cases":
            yield from _parts(part, own)
        else:
            yield part, own


def _assumed_in(line: Line, place: int) -> Iterable[Fact]:
    split = line.witness.get("split")
    if isinstance(split, Relation):
        return [Relation(NEGATED[split.op], split.left, split.right) if place else split]
    return sorted(line.discharges[place].assumptions - line.assumptions, key=show)
