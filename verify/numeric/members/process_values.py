"""A sequence or random variable as a member: its first values as a table, and a rule for all the others."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import lru_cache

from flint import arb_mat, fmpq, fmpq_mat

from verify.language.printer import show
from verify.language.shapes import tidy
from verify.language.substitution import fresh, substitute
from verify.language.tree import ONE, OUTCOME, Name, Term, Unknown
from verify.numeric.arithmetic import OutOfReach, Undefined, Value, is_matrix
from verify.numeric.balls import middle_of
from verify.numeric.evaluate import Evaluation, Member
from verify.numeric.members.defining_rules import INDEX, Rule, atoms_in, index_of
from verify.numeric.members.outcome_spaces import Space
from verify.numeric.readable import exact_text

_FARTHEST = 300  # to which a recurrence is followed
_FAMILIES = {
    "sequence": "sequences that meet their givens at every index",
    "random": "distributions on finitely many outcomes",
    "random sequence": "sequences with noise in their first steps, on finitely many outcomes",
}
Slot = tuple[str, int]


class Unchosen(Exception):
    """While a point is being built: this value is needed, and has not been chosen yet."""

    def __init__(self, slot: Slot) -> None:
        self.slot = slot


@dataclass(eq=False)
class World:
    """What the processes of one point share. Their rules read `point`, whatever names a claim binds."""

    point: dict[str, Value]
    space: Space
    givens: frozenset[Term] = frozenset()  # with all their parts
    # A rule reads its own index only in the earlier ones.
    processes: dict[str, Process] = field(default_factory=dict)
    known: dict[object, Value] = field(default_factory=dict)  # to be cleared when a process changes
    pending: set[object] = field(default_factory=set)  # the terms that are being worked out

    @property
    def tails(self) -> list[Term]:
        return [process.tail for process in self.processes.values() if process.tail is not None]

    @property
    def first_ruled(self) -> int:
        """The index from which no term is in a head."""
        return max([0, *(len(process.head) for process in self.processes.values())])

    @property
    def drawn(self) -> list[Process]:
        """The indices that are drawn afresh for ever. An outcome then tells their first draws only."""
        return [process for process in self.processes.values() if process.draws]


@dataclass(eq=False, repr=False)
class Process(Member):
    unknown: Unknown
    world: World
    head: list[list[Value]] = field(default_factory=list)  # by index, then by outcome; exact
    tail: Term | None = None  # the value at INDEX, beyond the head
    rule: Rule | None = None  # where the tail comes from, if from a given
    start: int = 0  # the length that the head must have before the tail applies
    # In place of all that, each term may be drawn from `law`, independently of all heads and all other draws.
    law: dict[Hashable, fmpq] = field(default_factory=dict)
    draws: list[list[Value]] = field(default_factory=list)  # the first of those terms

    def __post_init__(self) -> None:
        self.family = _FAMILIES[self.unknown.kind]
        self.is_vector, self.is_random = tidy(self.unknown.size) != ONE, "random" in self.unknown.kind

    def draw(self, law: dict[Hashable, fmpq], draws: list[list[Value]]) -> None:
        self.law, self.draws, self.family = law, draws, "indices that are drawn afresh at every step"

    @property
    def is_recurrent(self) -> bool:
        return self.tail is not None and _reads_earlier_terms(self.tail)

    @property
    def outcomes(self) -> range:
        return self.world.space.outcomes if self.is_random else range(1)

    def apply(self, op: str, at: Evaluation, *args: Value) -> Value:
        if not {*map(type, args)} <= {fmpq}:
            raise OutOfReach("an index is not known exactly")
        index = 0 if self.unknown.kind == "random" else at.arithmetic.whole(args[0], "an index")
        return self.value(at, index, int(args[-1].p) if self.is_random else 0)

    def value(self, at: Evaluation, index: int, outcome: int) -> Value:
        if index < 0:
            raise Undefined("a sequence has no term at a negative index")
        outcome *= self.is_random
        if self.draws:
            if index >= len(self.draws):
                raise OutOfReach("fresh indices are followed only so far")
            return self.draws[index][outcome]
        if index < len(self.head):
            found = self.head[index][outcome]
            return at.arithmetic.matrix(found.nrows(), 1, found.entries()) if is_matrix(found) else found
        if self.tail is None:
            raise Unchosen((self.unknown.name, index))
        if len(self.head) < self.start:
            raise Unchosen((self.unknown.name, self.start - 1))
        known, key = self.world.known, (self, at.arithmetic, outcome)
        if not self.is_recurrent:
            if (key, index) not in known:
                known[key, index] = self._computed(at, index, outcome)
            return known[key, index]
        if index > _FARTHEST:
            raise OutOfReach("a recurrence is followed only so far")
        later = known.setdefault(key, [])
        while (place := len(self.head) + len(later)) <= index:
            later.append(self._computed(at, place, outcome))
        return later[index - len(self.head)]

    def _computed(self, at: Evaluation, index: int, outcome: int) -> Value:
        assert self.tail is not None
        place = {INDEX.name: fmpq(index), OUTCOME.name: fmpq(outcome)}
        inner = type(at)(at.arithmetic, self.world.point | place, at.budget, at.basis)
        if (key := (self, index, outcome)) in self.world.pending:
            raise OutOfReach("a rule reads its own value")
        self.world.pending.add(key)
        try:
            return _sharpened(inner.value(self.tail))
        except Undefined as error:  # the fault is the rule's: a sequence has a term at every index
            raise OutOfReach(f"a rule gives no term here: {error}") from None
        finally:
            self.world.pending.remove(key)

    def text(self) -> str:
        name, shown = self.unknown.name, [*map(self._by_outcome, self.head)]
        if self.unknown.kind == "random":
            return shown[0] + self._chances()
        index = fresh("k", self.world.point)
        if self.draws:
            chances = ", ".join(f"{value} with probability {chance}" for value, chance in self.law.items())
            return f"each {name}({index}) is drawn independently: {chances}"
        rest = "0" if self.tail is None else _shown(self.tail, index)
        parts = [f"{name}({place}) = {text}" for place, text in enumerate(shown)]
        parts.append(f"{name}({index}) = {rest} for {index} >= {len(shown)}")
        is_slope = (
            self.rule is not None
            and self.rule.op == "=="
            and "subgradient" in _shown(self.rule.source, index)
        )
        return ", ".join(parts) + " (at a kink, the mean of the slopes)" * is_slope + self._chances()

    __repr__ = text

    def _by_outcome(self, values: list[Value]) -> str:
        texts = [*map(exact_text, values)]
        return texts[0] if len({*texts}) == 1 else "(" + " | ".join(texts) + ")"

    def _chances(self) -> str:
        if all(value == values[0] for values in self.head for value in values):
            return ""
        chances = self.world.space.chances
        if len({*chances}) == 1:
            return f" on {len(chances)} equally likely outcomes"
        return " on outcomes of probability (" + " | ".join(map(str, chances)) + ")"


@lru_cache(maxsize=256)
def _shown(term: Term, index: str) -> str:
    return show(substitute(term, {INDEX.name: Name(index)}))


def _sharpened(value: Value) -> Value:
    """A vector at rest stays exact, though its step size is irrational."""
    if type(value) is arb_mat and all(x.is_exact() and x.is_finite() for x in value.entries()):
        return fmpq_mat(value.nrows(), value.ncols(), [*map(middle_of, value.entries())])
    return value


@lru_cache(maxsize=256)
def _reads_earlier_terms(tail: Term) -> bool:
    return any(index_of(atom).names for atom in atoms_in(tail))


def world_at(at: Evaluation) -> World:
    found = (value.world for value in at.values.values() if isinstance(value, Process))
    return next(found, None) or World({}, Space())
