"""Which steps of a proof carry its idea, and in what order and nesting they are told.

A proof is opened from its conclusion downwards, as far as there is room. What lies below a step that stays closed
is summed up in that step's reason.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from functools import lru_cache

from verify.judging.narration.notation import Notation
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED
from verify.kernel.theorems import RULES
from verify.language.printer import show
from verify.language.tree import NEGATED, Apply, Fact, Name, Number, Property, Relation, Term, names_in, sides

ROOM = 12  # steps, beyond the conclusions, the lemmas and the holes
STATED = ("given", "assume", "domain")
_GLUE = ("evident", "equals", "absurd")
_UNFOLDING = ("entry", "split", "empty")
_BY_CASES = ("integer-", "abs-", "min-", "max-", "delta-")  # theorems that only say what a function means


class Role(IntEnum):
    BOOKKEEPING = auto()  # that terms are defined, sizes are sizes, and divisors are not 0
    ROUTINE = auto()  # a reader takes it in stride
    IDEA = auto()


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


def cited(line: Line) -> tuple[Line, ...]:
    """A hole lists all the givens, whether they bear on it or not."""
    if line.kind == HOLE:
        return tuple(used for used in line.uses if used.kind not in STATED)
    return (*line.uses, *line.discharges)


def is_bookkeeping(fact: Fact) -> bool:
    return isinstance(fact, Property) and fact.name in (DEFINED, "integer", "real")


def role(line: Line) -> Role:
    fact = line.fact
    if line.kind in (HOLE, "lemma"):
        return Role.IDEA
    if is_bookkeeping(fact) or line.kind == "domain":
        return Role.BOOKKEEPING
    if line.kind == "sign" and isinstance(fact, Relation) and fact.op == "!=":
        return Role.BOOKKEEPING
    if line.kind in (*STATED, *_GLUE, *_UNFOLDING) or (line.kind == "theorem" and is_definition(line)):
        return Role.ROUTINE
    return Role.ROUTINE if isinstance(fact, Relation) and all(map(is_linear, sides(fact))) else Role.IDEA


def is_definition(line: Line) -> bool:
    name = str(line.witness["name"])
    return name.startswith(_BY_CASES) or RULES[name].title.startswith("the definition of")


@lru_cache(maxsize=4096)
def is_linear(term: Term) -> bool:
    match term:
        case Apply("+" | "-" | "neg" | "abs" | "min" | "max" | "delta", args):
            return all(map(is_linear, args))
        case Apply("*", (left, right)):
            return is_linear(left) and is_linear(right) and not (left.names and right.names)
        case Apply("/", (left, right)):
            return is_linear(left) and isinstance(right, Number)
    return isinstance(term, Name | Number)


class Outline:
    def __init__(self, lines: Sequence[Line], conclusions: Sequence[Line], notation: Notation) -> None:
        self.roles = {line: role(line) for line in lines}
        self.originals = _originals(lines, notation)
        for line in lines:
            if line in self.originals or (line.kind == "identity" and len(notation.key(line.fact)) == 1):
                self.roles[line] = min(self.roles[line], Role.ROUTINE)
        conclusions = [self.originals.get(line, line) for line in conclusions]
        self.order = {line: place for place, line in enumerate(lines)}
        always = [line for line in lines if line.kind in (HOLE, "lemma") and self._matters(line)]
        self.told = dict.fromkeys([*conclusions, *always])
        self.opened: set[Line] = set()
        self._open()
        granted = frozenset(line.fact for line in lines if line.kind == "given")
        self.top = Scope(granted)
        for line in [
            *conclusions[:-1],
            *(line for line in always if line not in conclusions),
            *conclusions[-1:],
        ]:
            self._place(line, [self.top], is_asked=line in conclusions or line.kind == HOLE)

    @staticmethod
    def _matters(line: Line) -> bool:
        return line.kind == HOLE or not (is_bookkeeping(line.fact) or getattr(line.fact, "op", "") == "!=")

    def _open(self) -> None:
        queue, room = deque(self.told), ROOM
        while queue:
            line = queue.popleft()
            below = self._ideas_below(line)
            if line.discharges and not self._has_substance(line):
                continue
            wanted = [idea for idea in dict.fromkeys([*below, *parts_of(line)]) if idea not in self.told]
            if len(wanted) <= room:
                room -= len(wanted)
                self.opened.add(line)
                self.told |= dict.fromkeys(wanted)
                queue += wanted

    def _ideas_below(self, line: Line) -> list[Line]:
        """The nearest ideas among the steps that it uses."""
        found, seen = list[Line](), set[Line]()
        stack = list(line.uses)
        while stack:
            if (part := stack.pop()) not in seen:
                seen.add(part)
                if self.roles[part] is Role.IDEA or self._is_hypothesis(part, line):
                    found.append(self.originals.get(part, part))
                elif self.roles[part] is Role.ROUTINE:
                    stack += part.uses
        return sorted(found, key=self.order.__getitem__)

    def _is_hypothesis(self, part: Line, line: Line) -> bool:
        """What a theorem asks for is stated, if it takes an idea to show it."""
        is_asked = line.kind in ("theorem", "lemma") and part in line.uses and self.roles[line] is Role.IDEA
        return is_asked and self.roles[part] is Role.ROUTINE and bool(self._ideas_below(part))

    def _has_substance(self, line: Line) -> bool:
        """Cases that each come down to arithmetic are not worth telling one by one."""
        if line.kind != "cases":
            return True
        return any(
            self.roles[part] is Role.IDEA and part.kind not in ("cases", "identity")
            for part in self.support(line).folded
        )

    def support(self, line: Line) -> Support:
        support, seen, stack = Support(), set[Line](), list(cited(line))
        while stack:
            if (part := stack.pop()) in seen:
                continue
            seen.add(part)
            if part in self.told:
                support.told.append(part)
            elif self.roles[part] is not Role.BOOKKEEPING:
                support.folded.append(part)
                stack += cited(part)
        for found in (support.told, support.folded):
            found.sort(key=self.order.__getitem__)
        return support

    def _place(self, line: Line, scopes: list[Scope], *, is_asked: bool = False) -> None:
        """In the outermost scope where it makes sense, after the steps that it rests on."""
        if any(told.line is line for scope in scopes for told in scope.steps):
            return
        while not is_asked and len(scopes) > 1 and _makes_sense_outside(line, scopes):
            scopes = scopes[:-1]
        told, parts = Told(line), parts_of(line) if line in self.opened else {}
        for premise in self.support(line).told:
            if premise not in parts:
                self._place(premise, scopes)
        for part, own in parts.items():
            names = line.witness.get("names", ())
            assert isinstance(names, Sequence)
            inner = Scope(scopes[-1].assumed.union(own, part.assumptions), own, tuple(names))
            self._place(part, [*scopes, inner], is_asked=True)
            told.parts.append(inner)
        scopes[-1].steps.append(told)


def _originals(lines: Sequence[Line], notation: Notation) -> dict[Line, Line]:
    """For each step that only says an earlier one again, once both are tidied, that earlier one."""
    originals: dict[Line, Line] = {}
    for line in lines:
        if line.kind in (*_GLUE, "identity", "sign") and not is_bookkeeping(line.fact):
            for used in line.uses:
                if not is_bookkeeping(used.fact) and notation.key(used.fact) == notation.key(line.fact):
                    originals[line] = originals.get(used, used)
    return originals


def _makes_sense_outside(line: Line, scopes: Sequence[Scope]) -> bool:
    return line.assumptions <= scopes[-2].assumed and names_in(line.fact).isdisjoint(scopes[-1].names)


def parts_of(line: Line) -> dict[Line, tuple[Fact, ...]]:
    """The steps that it frees of assumptions, each with those. Cases within cases count as one split."""
    return dict(_parts(line, ()))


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
