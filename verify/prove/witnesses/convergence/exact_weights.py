"""From a program that is feasible at samples to weights and squares that are exact functions of the parameters.

The values must cancel, which fixes some weights. Each of the others is fixed by an equation that makes the
remainder simpler, such as that an entry or a pivot is 0, and under which the samples stay feasible.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations, islice, product

from verify.prove.effort import GiveUp
from verify.prove.ratios import GENERATORS, ZERO, Ratio
from verify.prove.witnesses.convergence.gram_forms import Factor
from verify.prove.witnesses.convergence.gram_program import Equation, Program

_MAX_TRIALS = 60  # of equations, for one weight
_LONGEST_PIVOT = 400  # terms
_DENOMINATORS = (2, 12, 20, 840)

Gram = dict[Factor, dict[Factor, Ratio]]  # symmetric, with no entry that is 0


@dataclass(frozen=True)
class Decomposition:
    weights: dict[int, Ratio]  # by the place of the form
    squares: list[tuple[Ratio, dict[Factor, Ratio]]]  # each a weight, and a combination of the basis

    @property
    def not_negative(self) -> list[Ratio]:
        return [*self.weights.values(), *(weight for weight, _ in self.squares)]

    @property
    def coefficients(self) -> list[Ratio]:
        return [*self.not_negative, *(value for _, root in self.squares for value in root.values())]


class Solver:
    """The unknown weights are the last generators of the ring."""

    def __init__(
        self,
        program: Program,
        support: Sequence[int],
        samples: Sequence[int],
        reduced: Callable[[Ratio], Ratio],
        is_nonzero: Callable[[Ratio], bool],
    ) -> None:
        self.program, self.support, self.samples = program, support, samples
        self.reduced, self.is_nonzero = reduced, is_nonzero
        self.free = {GENERATORS - 1 - k: place for k, place in enumerate(support)}
        if self.free.keys() & program.samples.keys():
            raise GiveUp
        self.weights = {place: Ratio.generator(generator) for generator, place in self.free.items()}
        self.equations: list[Equation] = []

    def solve(self) -> Decomposition | None:
        for monomial in self.program.values:
            if (rest := self._left_of(monomial)) and not self._impose(rest):
                return None
        while self.free:
            trials = chain(islice(self._trials(), _MAX_TRIALS), self._rounded())
            if not (chosen := next(filter(self._is_feasible, trials), None)):
                return None
            self.equations.append(self._row(chosen))
            self._impose(chosen)
        squares = []
        gram = self._gram()
        while gram:
            if (pivot := self._pivot(gram)) is None:
                return None
            squares.append((gram[pivot][pivot], self._root(gram, pivot)))
            gram = self._without(gram, pivot)
        return Decomposition({place: weight for place, weight in self.weights.items() if weight}, squares)

    def _left_of(self, monomial: tuple[Factor, ...]) -> Ratio:
        forms = self.program.forms
        taken = (weight * forms[k][monomial] for k, weight in self.weights.items() if monomial in forms[k])
        return self._tidy(forms[0].get(monomial, ZERO) - sum(taken, ZERO))

    def _tidy(self, value: Ratio) -> Ratio:
        if not (generator := next(iter(self.free.keys() & value.generators), None)):
            return self.reduced(value)
        if self.free.keys() & value.bottom.generators:
            return value
        parts = enumerate(value.coefficients(generator))
        total = sum((self._tidy(part) * Ratio.generator(generator) ** power for power, part in parts), ZERO)
        return total / value.bottom

    def _gram(self) -> Gram:
        gram: Gram = {}
        for monomial, (row, column) in self.program.places.items():
            if value := self._left_of(monomial):
                value = value if row == column else value / 2
                gram.setdefault(row, {})[column] = gram.setdefault(column, {})[row] = value
        return gram

    def _impose(self, zero: Ratio) -> bool:
        unknowns = [generator for generator in zero.generators if generator in self.free]
        if not unknowns:
            return False
        generator = min(unknowns, key=lambda g: len(zero.coefficients(g)[1].num))
        rest, slope = zero.coefficients(generator)
        del self.free[generator]
        self.weights = {
            k: self._tidy(w.rewritten(generator, 1, -rest / slope)) for k, w in self.weights.items()
        }
        return True

    def _row(self, zero: Ratio) -> Equation:
        row, rest = {}, zero.top
        for generator in self.free.keys() & zero.generators:
            rest, row[self.free[generator]] = rest.coefficients(generator)
        return row | {0: rest}

    def _is_feasible(self, zero: Ratio) -> bool:
        return self.program.is_feasible(self.samples, self.support, [*self.equations, self._row(zero)])

    def _trials(self) -> Iterator[Ratio]:
        """Those factors of the quantities that are of the first degree in the unknown weights."""
        seen: set[Ratio] = set()
        for quantity in self._quantities():
            self.program.spend(0.1)
            for factor, _ in quantity.top.factors[1] if self.free.keys() & quantity.generators else ():
                degrees = (sum(powers.get(g, 0) for g in self.free) for _, powers in factor.monomials())
                if factor not in seen and max(degrees) == 1:
                    seen.add(factor)
                    yield factor

    def _quantities(self) -> Iterator[Ratio]:
        gram = self._gram()
        yield from (value for row in gram if row not in gram[row] for value in gram[row].values())
        scaled = [weight / self._unit(place) for place, weight in self.weights.items()]
        yield from (one - other for one, other in combinations(scaled, 2))
        yield from self.weights.values()
        while gram:
            yield from (value for row in gram.values() for value in row.values())
            pivots = [gram[row][row] for row in gram if row in gram[row]]
            yield from (_slope(pivot, generator) for pivot in pivots for generator in self.free)
            if (pivot := self._pivot(gram)) is None:
                break
            gram = self._without(gram, pivot)

    def _rounded(self) -> Iterator[Ratio]:
        """A weight may be a plain multiple of its unit."""
        sample = self.samples[0]
        if (found := self.program.solve(sample, self.support, self.equations)) is None:
            return
        for denominator in _DENOMINATORS:
            for generator, place in self.free.items():
                value = self.program.true_weight(sample, place, found[self.support.index(place)])
                unit = self._unit(place)
                if size := self.program.at_samples(unit)[sample]:
                    near = Fraction(round(value / size * denominator), denominator)
                    for shift in (0, 1, -1):
                        yield Ratio.generator(generator) - unit * (near + Fraction(shift, denominator))

    def _unit(self, place: int) -> Ratio:
        """A weight under which the form is of the goal's scale, such as 1/L for one that was multiplied by L."""
        goal, form = self.program.forms[0], self.program.forms[place]
        for ours, theirs in product(self.program.values, repeat=2):
            if ours in form and theirs in goal:
                return goal[theirs] / form[ours]
        quotients = (goal[monomial] / form[monomial] for monomial in form if monomial in goal)
        return min(quotients, key=lambda ratio: len(ratio.num) + len(ratio.den), default=Ratio.of(1))

    def _pivot(self, gram: Gram) -> Factor | None:
        """The simplest, among those that can be divided by."""

        def cost(row: Factor) -> tuple[bool, int]:
            pivot = gram[row][row]
            if self.free:
                return bool(self.free.keys() & pivot.generators), len(pivot.num)
            bottoms = (value.bottom for value in self._root(gram, row).values())
            return not all(map(self.is_nonzero, bottoms)), len(pivot.num)

        rows = (row for row in gram if row in gram[row] and len(gram[row][row].num) <= _LONGEST_PIVOT)
        return min(rows, key=cost, default=None)

    def _root(self, gram: Gram, pivot: Factor) -> dict[Factor, Ratio]:
        return {column: value / gram[pivot][pivot] for column, value in gram[pivot].items()}

    def _without(self, gram: Gram, pivot: Factor) -> Gram:
        """What is left when the square in this row is completed."""
        self.program.spend(0.1)
        root, rest = self._root(gram, pivot), {}
        for row, entries in gram.items():
            if row in root:
                taken = {column: gram[pivot][row] * value for column, value in root.items()}
                entries = entries | {c: self._tidy(entries.get(c, ZERO) - part) for c, part in taken.items()}
            if kept := {column: value for column, value in entries.items() if value}:
                rest[row] = kept
        return rest


def _slope(value: Ratio, generator: int) -> Ratio:
    """The numerator of its derivative: where that is 0, a pivot is at its largest."""
    return Ratio(value.num.derivative(generator) * value.den - value.num * value.den.derivative(generator))
