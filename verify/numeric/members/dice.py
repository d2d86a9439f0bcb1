"""The outcomes of a point, and which of the tosses each random value may depend on."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from math import prod
from random import Random

from flint import fmpq

from verify.language.term_parts import applications, binders
from verify.language.tree import Apply, Term, Unknown, children
from verify.language.unknowns import drawn_by
from verify.numeric.arithmetic import OutOfReach, Value
from verify.numeric.evaluate import Evaluation
from verify.numeric.members.outcome_spaces import Space, index_law, law_names

_COINS = ((1, 1), (1, 1), (1, 1), (1, 1), (1, 3), (1, 2), (1, 4), (1, 9))
_DICE = (*_COINS, (1, 1, 1), (1, 1, 1), (1, 2, 1), (1, 1, 1, 1))
_MOST_OUTCOMES = 64
_MOST_DRAWS = 25


class Dice:
    def __init__(
        self,
        at: Evaluation,
        unknowns: Sequence[Unknown],
        facts: Sequence[Term],
        ruled: Collection[str],
        horizon: int,
        random: Random,
    ) -> None:
        """A recurrence gives the terms of the sequences `ruled`. A claim may read the first `horizon` terms."""
        self.random = random
        self.dice: list[list[fmpq]] = []
        self.own: dict[str, list[int]] = {}  # a name's die, or its dice step by step
        self.laws: dict[str, dict[Hashable, fmpq]] = {}  # of a random index, or of each term of a sequence
        self.fresh: dict[str, list[int]] = {}  # the first dice of indices that are drawn anew at every step
        self.beside: dict[str, list[int]] = {}  # the dice of indices that all terms of a sequence see
        self.parity = ""  # the name that sees only whether its two coins agree
        names = [unknown.name for unknown in unknowns if "random" in unknown.kind]
        stated = binders(facts, "independent")
        groups = [[part.names & {*names} for part in children(term.body)] for term in stated]
        self.apart = {(x, y) for g in groups for p in g for q in g if p is not q for x in p for y in q}
        self.tied = {name for name, _ in self.apart}
        for fact in applications(facts, "uniform", "weighted"):
            if drawn_by(fact) and law_names(fact) <= at.values.keys():
                self._add_index(at, fact, ruled)
        plain = [u.name for u in unknowns if u.kind == "random" and u.name not in self.own]
        self._add_independent([name for name in plain if name in self.tied], groups)
        if any(name not in self.tied for name in plain):
            self._added(random.choice(_DICE))
        self._add_steps([u.name for u in unknowns if u.kind == "random sequence" and u.name not in self.laws])
        self.is_entangled = random.random() < 0.25
        self.early = len(self.dice)  # these are tossed before any fresh index is drawn
        self._add_draws(horizon)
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

    def _add_index(self, at: Evaluation, fact: Apply, ruled: Collection[str]) -> None:
        """A sequence of indices is drawn afresh at every step, or else once for all steps."""
        unknown = fact.args[0]
        assert isinstance(unknown, Unknown)
        if (name := unknown.name) in self.laws:
            return
        self.laws[name] = index_law(at, fact)
        is_free = unknown.kind != "random" and name not in ruled
        if is_free and self.random.random() < (0.9 if name in self.tied else 0.5):
            self.fresh[name] = []
            return
        weights = [*self.laws[name].values()]
        alike = [die for die in self._shared(name) if self.dice[die] == weights]
        self.own[name] = alike[:1] or [self._added(weights)]

    def _add_draws(self, horizon: int) -> None:
        faces = prod(len(self.laws[name]) for name in self.fresh)
        wanted = _MOST_DRAWS if faces == 1 else max(horizon, self.random.choice((3, 3, 4)))
        for step in range(wanted if self.fresh else 0):
            if not step or faces * prod(map(len, self.dice)) <= _MOST_OUTCOMES:
                for name, dice in self.fresh.items():
                    dice.append(self._added([*self.laws[name].values()]))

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
        steps = self.random.choice((0, 0, 0, 1) if self.fresh else (1, 1, 2, 2, 3)) if names else 0
        common: list[int] = []
        for name in names:
            if name in self.tied:
                self.own[name] = [self._added(self.random.choice(_COINS)) for _ in range(min(steps, 2))]
            else:
                common = common or [self._added(self.random.choice(_COINS)) for _ in range(steps)]
                self.own[name] = common
        # A term may also depend on an index, which may then pick out that very term.
        for name in names:
            barred = {self.own[i][0] for i in self.laws.keys() - self.fresh if (name, i) in self.apart}
            seen = {self.own[i][0] for i in self.laws.keys() - self.fresh} - barred
            self.beside[name] = sorted(seen) if seen and self.random.random() < 0.5 else []

    def seen_by(self, unknown: Unknown, index: int) -> list[Hashable]:
        """For each outcome, the part of it that this value may depend on."""
        name, tosses = unknown.name, self.space.tosses
        dice = self.own.get(name, range(self.early))
        if "random" not in unknown.kind:
            dice = []
        elif name == self.parity:
            return [sum(toss[die] for die in dice) % 2 for toss in tosses]
        elif unknown.kind == "random sequence":
            is_whole = self.is_entangled and name not in self.tied and index <= len(dice)
            dice = [*(dice if is_whole else dice[index : index + 1]), *self.beside[name]]
        return [tuple(toss[die] for die in dice) for toss in tosses]

    def index_values(self, name: str) -> list[list[Value]]:
        """By die, then by outcome."""
        faces = [*self.laws[name]]
        return [[faces[toss[die]] for toss in self.space.tosses] for die in (self.own | self.fresh)[name]]

    def is_early(self, values: Sequence[Value]) -> bool:
        """Whether it is independent of all fresh indices."""
        first: dict[Hashable, Value] = {}
        pairs = zip(self.space.tosses, values, strict=True)
        return all(first.setdefault(toss[: self.early], value) == value for toss, value in pairs)
