"""The outcomes of a point, and which of the tosses each random value may depend on."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from math import prod
from random import Random

from flint import fmpq

from verify.language.tree import Apply, Binder, Term, Unknown, children, subterms
from verify.numeric.arithmetic import OutOfReach
from verify.numeric.evaluate import Evaluation
from verify.numeric.members.outcome_spaces import Space
from verify.numeric.members.quantifiers import index_weights

_COINS = ((1, 1), (1, 1), (1, 1), (1, 1), (1, 3), (1, 2), (1, 4), (1, 9))
_DICE = (*_COINS, (1, 1, 1), (1, 1, 1), (1, 2, 1), (1, 1, 1, 1))
_MOST_OUTCOMES = 64


class Dice:
    def __init__(
        self, at: Evaluation, unknowns: Sequence[Unknown], facts: Sequence[Term], random: Random
    ) -> None:
        self.random = random
        self.dice: list[list[fmpq]] = []
        self.own: dict[str, list[int]] = {}  # a name's die, or its dice step by step
        self.least: dict[str, int] = {}  # of a random index
        self.parity = ""  # the name that sees only whether its two coins agree
        names = [unknown.name for unknown in unknowns if "random" in unknown.kind]
        groups = [
            [part.names & {*names} for part in children(term.body)]
            for term in subterms(*facts)
            if isinstance(term, Binder) and term.op == "independent"
        ]
        self.apart = {(x, y) for g in groups for p in g for q in g if p is not q for x in p for y in q}
        self.tied = {name for name, _ in self.apart}
        for fact in facts:
            if isinstance(fact, Apply) and fact.op in ("uniform", "weighted"):
                self._add_index(at, fact)
        plain = [u.name for u in unknowns if u.kind == "random" and u.name not in self.own]
        self._add_independent([name for name in plain if name in self.tied], groups)
        if any(name not in self.tied for name in plain):
            self._added(random.choice(_DICE))
        self._add_steps([u.name for u in unknowns if u.kind == "random sequence"])
        self.is_entangled = random.random() < 0.25
        if prod(map(len, self.dice)) > _MOST_OUTCOMES:
            raise OutOfReach("there are too many outcomes")
        self.space = Space.of(self.dice)

    def _added(self, weights: Sequence[int | fmpq]) -> int:
        self.dice.append([*map(fmpq, weights)])
        return len(self.dice) - 1

    def _shared(self, name: str) -> list[int]:
        """The dice of earlier names, of which none is given as independent of this one."""
        barred = {die for other, dice in self.own.items() if (name, other) in self.apart for die in dice}
        return [dice[0] for dice in self.own.values() if dice[0] not in barred and self.random.random() < 0.5]

    def _add_index(self, at: Evaluation, fact: Apply) -> None:
        [name] = fact.args[0].names
        self.least[name], weights = index_weights(at, fact)
        alike = [die for die in self._shared(name) if self.dice[die] == weights]
        self.own[name] = alike[:1] or [self._added(weights)]

    def _add_independent(self, names: list[str], groups: list[list[frozenset[str]]]) -> None:
        if len(names) >= 3 and all(len(group) == 2 for group in groups) and self.random.random() < 0.5:
            first, second, self.parity, *names = names
            self.own |= {first: [self._added((1, 1))], second: [self._added((1, 1))]}
            self.own[self.parity] = self.own[first] + self.own[second]
        for name in names:
            self.own[name] = self._shared(name)[:1] or [
                self._added(self.random.choice(_DICE if len(names) < 3 else _COINS))
            ]

    def _add_steps(self, names: list[str]) -> None:
        steps = self.random.choice((1, 1, 2, 2, 3)) if names else 0
        common: list[int] = []
        for name in names:
            if name in self.tied:
                self.own[name] = [self._added(self.random.choice(_COINS)) for _ in range(min(steps, 2))]
            else:
                common = common or [self._added(self.random.choice(_COINS)) for _ in range(steps)]
                self.own[name] = common

    def seen_by(self, unknown: Unknown, index: int) -> list[Hashable]:
        """For each outcome, the part of it that this value may depend on."""
        name, tosses = unknown.name, self.space.tosses
        dice = self.own.get(name, range(len(self.dice)))
        if "random" not in unknown.kind:
            dice = []
        elif name == self.parity:
            return [sum(toss[die] for die in dice) % 2 for toss in tosses]
        elif unknown.kind == "random sequence":
            is_whole = self.is_entangled and name not in self.tied and index <= len(dice)
            dice = dice if is_whole else dice[index : index + 1]
        return [tuple(toss[die] for die in dice) for toss in tosses]

    def index_values(self, name: str) -> list[fmpq]:
        return [fmpq(self.least[name] + toss[self.own[name][0]]) for toss in self.space.tosses]
