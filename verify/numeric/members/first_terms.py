"""The first values of sequences and the values of random variables, chosen one by one to meet the givens.

A value is a centre plus a multiple of some noise. The centre is a prescribed mean, the border of a given, or a
value near at hand; the multiple may be one at which a given is tight.
"""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from flint import fmpq, fmpq_mat

from verify.language.fact_terms import as_fact
from verify.language.term_parts import applications
from verify.language.tree import OUTCOME, Fact, Term, lazy
from verify.numeric.arithmetic import NOUGHT, UNIT, Undefined, Unsure, Value, rationals, size_of
from verify.numeric.evaluate import Evaluation, Point
from verify.numeric.facts import Outcome, Truth, decide
from verify.numeric.members.defining_rules import Solved, index_of, owner, solutions
from verify.numeric.members.dice import Dice
from verify.numeric.members.process_values import Process, Slot, Unchosen, World
from verify.numeric.members.quantifiers import across, labels

_ENTRIES = rationals("1 1 1 -1 -1 0 0 2 -2 1/2 3 1/4 10")
_SCALES = rationals("1 -1 1/2 1/8 -1/8 1/100 0")
_ANCHORS = ("grad", "prox", "proj", "value", "*", "/")
_TRIES = 50  # beyond one for each value
Values = list[Value]  # by outcome


@dataclass(frozen=True)
class Instance:
    fact: Term
    indices: Point

    @lazy
    def stated(self) -> Fact:
        return as_fact(self.fact)


Waiting = list[tuple[Slot, Instance]]  # each with a value that it needs


class Chooser:
    def __init__(self, at: Evaluation, world: World, dice: Dice, stretch: fmpq, random: Random) -> None:
        self.at, self.world, self.dice, self.random = at, world, dice, random
        self.tries, self.stretch = _TRIES, stretch
        self.tightness = random.choice((0.1, 0.5, 0.9, 1.0))  # how often a given is met with equality

    def fill(self, slots: Sequence[Slot], instances: Sequence[Instance]) -> bool:
        self.tries += len(slots)
        waiting = self._checked(instances)
        return waiting is not None and self._filled(slots, waiting)

    def _filled(self, slots: Sequence[Slot], waiting: Waiting) -> bool:
        if not slots:
            return True
        process = self.world.processes[slots[0][0]]
        due = [instance for slot, instance in waiting if slot == slots[0]]
        others = [entry for entry in waiting if entry[0] != slots[0]]
        followed: list[Values] = []
        for values in self._candidates(process, due):
            if self.tries <= 0 or len(followed) == 2 + (len(slots) % 2):
                break
            if values in followed:
                continue
            self.tries -= 1
            self._put(process, values)
            if (later := self._checked(due)) is not None:
                followed.append(values)
                if self._filled(slots[1:], others + later):
                    return True
            self._put(process, None)
        return False

    def _put(self, process: Process, values: Values | None) -> None:
        """Add the next value, or take the last one back."""
        process.head = process.head[:-1] if values is None else [*process.head, values]
        self.world.known.clear()

    def _outcomes(self, instance: Instance) -> Iterator[Outcome]:
        for outcome in self.world.space.outcomes if OUTCOME.name in instance.fact.names else (0,):
            yield decide(instance.stated, self.at.at({**instance.indices, OUTCOME.name: fmpq(outcome)}))

    def _checked(self, instances: Sequence[Instance]) -> Waiting | None:
        """None if one fails; otherwise those that cannot be decided yet."""
        waiting = []
        for instance in instances:
            try:
                if any(o.truth in (Truth.FALSE, Truth.UNDEFINED) for o in self._outcomes(instance)):
                    return None
            except Unchosen as missing:
                waiting.append((missing.slot, instance))
        return waiting

    def _exact(self, term: Term, instance: Instance) -> Values | None:
        at = self.at.at(instance.indices)
        if not term.names <= {*at.values, OUTCOME.name}:
            return None
        with suppress(Unchosen, Undefined, Unsure):
            values = across(at, term)
            return values if all(type(x) in (fmpq, fmpq_mat) for x in values) else None
        return None

    def _borders(self, process: Process, due: list[Instance]) -> Iterator[tuple[Solved, Instance, Values]]:
        for instance in due:
            for solved in solutions(instance.fact):
                is_own = owner(solved.atom) == process.unknown
                index = self._exact(index_of(solved.atom), instance) if is_own else None
                is_next = index is not None and index[0] == len(process.head)
                if is_next and (values := self._exact(solved.value, instance)):
                    yield solved, instance, values

    def _candidates(self, process: Process, due: list[Instance]) -> Iterator[Values]:
        if process.unknown.name in self.dice.laws:
            yield from self.dice.index_values(process.unknown.name)
            return
        random, borders = self.random, [*self._borders(process, due)]
        equations = [border for border in borders if border[0].op == "==" and border[0].is_only]
        for solved, _, values in equations:
            if solved.given is None:
                yield values
                return
        for attempt in range(4):
            noise, is_tight = self._noise(process), random.random() < self.tightness
            if equations or (borders and (is_tight or attempt % 2)):
                solved, instance, centre = (
                    max(equations, key=_fineness) if equations else random.choice(borders)
                )
                if solved.given is not None:
                    noise = self._centred(noise, solved.given, instance)
                    is_prescribed = equations and process.unknown.kind != "random"
                    if is_prescribed and self._is_hopeless(process, due, centre, noise):
                        return
                elif is_tight:
                    yield centre
                elif not process.is_vector:
                    noise = [*map(abs, noise)]
            else:
                is_plain = attempt == 0 and random.random() < 0.7
                centre = (
                    [self._origin(noise[0])] * len(noise) if is_plain else self._anchor(process, due, noise)
                )
                is_tight &= not is_plain
                if not is_plain and random.random() < 0.4:
                    yield centre
            if is_tight:
                yield from self._at_borders(process, due, centre, noise)
            yield _moved(centre, noise, UNIT)
            if not is_tight:
                yield from self._at_borders(process, due, centre, noise)
            yield from (_moved(centre, noise, scale) for scale in _SCALES[1:])

    def _is_hopeless(self, process: Process, due: list[Instance], centre: Values, noise: Values) -> bool:
        """Whether the prescribed mean breaks a given that the noise does not mend: an earlier term is to blame."""
        self._put(process, centre)
        broken = next(([instance] for instance in due if self._checked([instance]) is None), [])
        self._put(process, None)
        is_noisy = any(value != noise[0] for value in noise)
        return bool(broken) and is_noisy and not any(self._at_borders(process, broken, centre, noise))

    def _noise(self, process: Process) -> Values:
        if self.dice.is_entangled and process.is_random and process.head and self.random.random() < 0.6:
            return process.head[-1]  # the same noise again, which only independence rules out
        size = self.at.dimension(process.unknown.size)
        is_calm = process.start > 0 and self.random.random() < 0.7  # a recurrence mostly has a sure start
        seen = self.dice.seen_by(process.unknown, len(process.head))
        seen = [()] * len(seen) if is_calm else seen
        table: dict[Hashable, Value] = {}
        for part in seen:
            while part not in table or (len(table) == 2 and len({*map(str, table.values())}) == 1):
                entries = self.random.choices(_ENTRIES, k=size)
                table[part] = fmpq_mat(size, 1, entries) if process.is_vector else entries[0]
        return [table[part] * self.stretch for part in seen]

    def _centred(self, noise: Values, conditions: Sequence[Term], instance: Instance) -> Values:
        try:
            seen = labels(self.at.at(instance.indices), conditions)
        except Unchosen:
            seen = labels(self.at, ())
        return [*map(operator.sub, noise, self.world.space.means(self.at, noise, seen))]

    def _origin(self, model: Value) -> Value:
        """For vectors, one of the point's own, such as a minimiser; or else 0."""
        near = [x for x in self.world.point.values() if type(x) is fmpq_mat and is_like(x, model)]
        return self.random.choice(near or [model * 0])

    def _anchor(self, process: Process, due: list[Instance], like: Values) -> Values:
        """The last value, 0, or something of the same shape that the point or a given holds."""
        found = [[like[0] * 0] * len(like), *process.head[-1:] * 2]
        found += [[x] * len(like) for x in self.world.point.values() if is_like(x, like[0])]
        parts = [(part, one) for one in due for part in applications([one.fact], *_ANCHORS)]
        for part, instance in self.random.sample(parts, min(2, len(parts))):
            if (values := self._exact(part, instance)) and is_like(values[0], like[0]):
                found += [values] * 2
        return self.random.choice(found)

    def _at_borders(
        self, process: Process, due: list[Instance], centre: Values, noise: Values
    ) -> Iterator[Values]:
        """Where a given is tight, if its margin is quadratic in the multiple of the noise."""
        margins = []
        for scale in (-UNIT, NOUGHT, UNIT):
            self._put(process, _moved(centre, noise, scale))
            margins.append(self._margins(due))
            self._put(process, None)
        below, middle, above = margins
        known = (key for key in middle if key in below and key in above)
        scales = [*dict.fromkeys(s for key in known for s in _roots(below[key], middle[key], above[key]))]
        for scale in self.random.sample(scales, min(3, len(scales))):
            yield _moved(centre, noise, scale)

    def _margins(self, due: list[Instance]) -> dict[tuple[int, int], fmpq]:
        found = {}
        for place, instance in enumerate(due):
            with suppress(Unchosen):
                for outcome, judged in enumerate(self._outcomes(instance)):
                    if [*map(type, judged.sides)] == [fmpq, fmpq]:
                        found[place, outcome] = judged.sides[0] - judged.sides[1]
        return found


def is_like(value: Value, model: Value) -> bool:
    return type(value) is type(model) and (type(value) is fmpq or size_of(value) == size_of(model))


def _fineness(border: tuple[Solved, Instance, Values]) -> int:
    return len(border[0].given or ())


def _moved(centre: Values, noise: Values, scale: fmpq) -> Values:
    return [x + y * scale for x, y in zip(centre, noise, strict=True)]


def _roots(below: fmpq, middle: fmpq, above: fmpq) -> list[fmpq]:
    """Of the parabola with these values at -1, 0 and 1. An irrational one is moved a little towards the vertex."""
    bend, tilt = (above + below) / 2 - middle, (above - below) / 2
    if not bend:
        return [-middle / tilt] if tilt else []
    vertex = -tilt / (2 * bend)
    if (square := vertex**2 - middle / bend) < 0:
        return []
    root = fmpq(square.p.isqrt(), square.q.isqrt())
    if root**2 != square:
        unit = 16 * (1 + (1 / square).floor().isqrt())
        root = fmpq((square * unit**2).floor().isqrt(), unit)
    return [vertex + root, vertex - root]
