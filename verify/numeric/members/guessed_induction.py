"""That a fact holds at every index from some start on, by induction over the rules of the sequences.

Each recurrence gets a guess: a constant plus a geometric term, else a range, else nothing. The guesses are read
off the first terms, so they hold there, and are weakened until together they pass from one index to the next.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from math import inf

from flint import arb, fmpq

from verify.language.tree import OUTCOME, Binder, apply, children
from verify.numeric.arithmetic import OutOfReach, Unsure, Value, entries_of, is_matrix
from verify.numeric.balls import middle_of
from verify.numeric.evaluate import Evaluation
from verify.numeric.members.defining_rules import INDEX, offsets
from verify.numeric.members.later_terms import Geometric, Guess, Guesses, Later, Ranged
from verify.numeric.members.process_values import Process, World
from verify.numeric.members.signed_ratios import NONNEGATIVE, POSITIVE, Ratio


class Induction(Guesses):
    """The guesses that hold at all indices from `first` on. Building it shows that the rules are defined there."""

    def __init__(self, at: Evaluation, world: World, first: int) -> None:
        self.at, self.world, self.first = at, world, first
        recurrent = [process for process in world.processes.values() if process.is_recurrent]
        self.start = first - offsets(INDEX.name, *world.tails)[0]
        self.guesses = {process: [*self._guesses(process), None] for process in recurrent}
        while failing := next((process for process in recurrent if not self._passes(process)), None):
            if self.guesses[failing].pop(0) is None:
                raise Unsure("a recurrence may be undefined at some index")
        for process in world.processes.values():
            if process.tail is not None and not process.is_recurrent:
                for later in self.views(self.at, self.start, inf):
                    for outcome in process.outcomes:
                        later.by_rule(process, 0, outcome)

    def views(self, at: Evaluation, start: int, written_out: float) -> list[Later]:
        draws = [*product(*(process.law for process in self.world.drawn))]
        return [Later(at, self, start + k, written_out, own) for k in range(self.stride) for own in draws]

    def _guesses(self, process: Process) -> Iterator[Guess]:
        assert process.tail is not None
        # Whether an outcome tells all its terms.
        is_fated = not (self.world.drawn and OUTCOME.name in process.tail.all_names)
        indices = range(self.first, max(self.start, self.first + (4 if is_fated else 1)))
        paths = [[process.value(self.at, k, outcome) for k in indices] for outcome in process.outcomes]
        columns = [[*zip(*map(entries_of, path), strict=True)] for path in paths]
        fits = [[fit for values in own if is_fated and (fit := _fitted(values))] for own in columns]
        if all(len(own) == len(columns[0]) for own in fits):
            yield Geometric(self.first, fits)
        ends = [end for path in paths for x in path for end in _ends(x)] if not is_matrix(paths[0][0]) else []
        for sign in (1, -1) if ends else ():
            low, high = min(sign * x for x in ends), max(sign * x for x in ends)
            if low > 0:
                yield from (Ranged(sign, high=high), Ranged(sign, low=low), Ranged(sign))
            if low >= 0:
                yield Ranged(sign, low=fmpq(0))

    def _passes(self, process: Process) -> bool:
        """Whether its guess holds at an index, if all guesses hold at what its rule reads."""
        try:
            for later in self.views(self.at, self.start, inf):
                for outcome in process.outcomes:
                    found = later.by_rule(process, 0, outcome)
                    guess = self.guesses[process][0]
                    if isinstance(guess, Geometric) and found != later.guessed(process, 0, outcome):
                        return False
                    if isinstance(guess, Ranged) and not _is_within(later, found[0][0], guess):
                        return False
        except OutOfReach:
            raise
        except Unsure:
            return False
        return True

    def shows(self, at: Evaluation, fact: Binder, start: int) -> bool:
        """A `for all` over the integers, from `start` on and on every outcome."""
        [name], body = fact.bound, fact.body
        rules = (process.rule for process in self.world.processes.values())
        if any(rule and rule.source == fact and rule.is_exact for rule in rules):
            # The rule was solved from it, so it holds wherever its sides are defined.
            body = apply("defined", *children(body))
        for written_out in (inf, *reversed(offsets(name, body))):
            with suppress(Unsure):
                views = self.views(at, start, written_out)
                if all(view.holds_surely(body, {name: [[view.index]]}) for view in views):
                    return True
        return False

    def shows_everywhere(self, at: Evaluation, fact: Binder) -> bool:
        """A `for all` over all real values of its name."""
        return Later(at, self, self.start, inf, ()).holds(fact, {})


def _is_within(later: Later, value: Ratio, guess: Ranged) -> bool:
    value = Ratio.of(guess.sign) * value
    if guess.low is not None:
        return later.signs(value - Ratio.of(guess.low)) <= NONNEGATIVE
    is_capped = guess.high is None or later.signs(Ratio.of(guess.high) - value) <= NONNEGATIVE
    return is_capped and later.signs(value) == POSITIVE


def _ends(x: Value) -> list[fmpq]:
    if type(x) is fmpq:
        return [x]
    if not (type(x) is arb and x.is_finite()):
        raise Unsure("a term has no bounds")
    return [middle_of(x.lower()), middle_of(x.upper())]


def _fitted(values: Sequence[Value]) -> tuple[fmpq, fmpq, fmpq] | None:
    if not all(type(x) is fmpq for x in values):
        return None
    first, second, third = values[:3]
    ratio = (third - second) / (second - first) if first != second else fmpq(1)
    factor = (second - first) / (ratio - 1) if ratio != 1 else fmpq(0)
    fits = ratio and all(x == first + factor * (ratio**k - 1) for k, x in enumerate(values))
    return (first - factor, factor, ratio) if fits else None
