"""Finitely many outcomes with rational probabilities: expectations, independence and distributions, exactly."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from flint import fmpq, fmpq_mat

from verify.language.tree import Apply
from verify.numeric.arithmetic import NOUGHT, UNIT, Undefined, Unsure, Value, entries_of
from verify.numeric.evaluate import Evaluation


@dataclass(frozen=True)
class Space:
    """Independent tosses, taken together. An outcome is a place in `tosses`, and has a positive chance."""

    tosses: tuple[tuple[int, ...], ...] = ((),)
    chances: tuple[fmpq, ...] = (UNIT,)

    @staticmethod
    def of(dice: Sequence[Sequence[fmpq]]) -> Space:
        """Each die is the weights of its faces."""
        faces = [[face for face, weight in enumerate(die) if weight] for die in dice]
        tosses = tuple(product(*faces))
        whole = prod((sum(die, NOUGHT) for die in dice), start=UNIT)
        return Space(tosses, tuple(prod(map(operator.getitem, dice, toss)) / whole for toss in tosses))

    @property
    def outcomes(self) -> range:
        return range(len(self.chances))

    def mean(self, at: Evaluation, values: Sequence[Value], among: Sequence[int]) -> Value:
        """Of the values that go with the outcomes `among`, given that one of these comes up."""
        whole = sum((self.chances[outcome] for outcome in among), NOUGHT)
        shares = [self.chances[outcome] / whole for outcome in among]
        return at.weighted(values, shares)

    def means(self, at: Evaluation, values: Sequence[Value], labels: Sequence[Hashable]) -> list[Value]:
        """For each outcome: the mean over the outcomes with the same label."""
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for outcome, own in enumerate(labels):
            groups[own].append(outcome)
        found = {own: self.mean(at, [values[k] for k in among], among) for own, among in groups.items()}
        return [found[own] for own in labels]

    def law(self, labels: Sequence[Hashable]) -> dict[Hashable, fmpq]:
        chances: dict[Hashable, fmpq] = defaultdict(fmpq)
        for own, chance in zip(labels, self.chances, strict=True):
            chances[own] += chance
        return dict(chances)

    def are_independent(self, columns: Sequence[Sequence[Hashable]]) -> bool:
        """Mutually. The products add up to 1 over all combinations, so none can be missing from the joint law."""
        laws = [self.law(column) for column in columns]
        joint = list(zip(*columns, strict=True))
        together = self.law(joint)
        return all(together[labels] == prod(map(operator.getitem, laws, labels)) for labels in joint)


def index_law(at: Evaluation, fact: Apply) -> dict[Hashable, fmpq]:
    """Of `uniform` or `weighted`: the values that can come up, with their chances."""
    if fact.op == "uniform":
        low, high = (at.integer(end, "an end of a range") for end in fact.args[-2:])
        at.budget.spend(max(0, high - low))
        weights = [UNIT] * (high - low + 1)
    else:
        low, weights = 1, entries_of(at.value(fact.args[-1]))
        if any(type(weight) is not fmpq for weight in weights):
            raise Unsure("the weights are not rational")
    if not any(weights) or min(weights) < 0:
        raise Undefined("the weights are those of no distribution")
    whole = sum(weights)
    return {fmpq(low + k): weight / whole for k, weight in enumerate(weights) if weight}


def law_names(fact: Apply) -> frozenset[str]:
    """Those on which the range or the weights depend."""
    return frozenset().union(*(arg.names for arg in fact.args[-2 if fact.op == "uniform" else -1 :]))


def label(value: Value) -> Hashable:
    """Equal for equal values, and for no others."""
    if type(value) is fmpq:
        return value
    if type(value) is fmpq_mat:
        return tuple(value.entries())
    raise Unsure("outcomes are told apart by exact values only")
