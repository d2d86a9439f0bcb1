"""Guesses at the values of roots, from which rational bounds follow. Floating point sifts them, and proves nothing.

For any positive guess g, AM-GM bounds a root T by its tangent at g. Where the guesses share out the other side
in proportion to some weights, the bounds add up to the inequality of Cauchy and Schwarz, or to Hölder's.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, islice, product
from math import gcd, prod
from typing import Any

import numpy as np

from verify.prove.effort import GiveUp
from verify.prove.ratios import GENERATORS, ONE, RING, Ratio, bits
from verify.prove.witnesses.positivity.regions_of_names import Region
from verify.prove.witnesses.positivity.tangent_bounds import KINDS, Guess, Root, bound_of

_POINTS = 2_400
_KEPT, _FIRST_LOOK = 700, 60
_TOLERANCE = 1e-10
_MAX_BASES = 24
_MAX_BITS = 200  # of a coefficient, which must fit a float
_DIAGONAL = (1, 1 / 2, 2, 1 / 3, 3, 1 / 4, 4, 2 / 3, 3 / 2)  # where equality tends to hold
_MAX_DENOMINATOR = 2_000


@dataclass(frozen=True)
class _Choice:
    cost: float
    kind: str
    base: Ratio
    form: Ratio
    scale: Fraction | None  # of the weights; with None they share out the rest
    loss: Any  # at each point


class Guesser:
    def __init__(self, region: Region, roots: Sequence[Root], rest: Ratio) -> None:
        self.region, self.roots, self.rest = region, roots, rest
        self.names = list(map(Ratio.generator, region.generators))

    def guesses(self) -> Iterator[dict[Root, Guess]]:
        """The simplest first, of those whose bounds seem to leave the inequality true."""
        with np.errstate(all="ignore"):
            self.points = self._drawn()
            if len(self.points) < _FIRST_LOOK:
                return iter(())
            values = [root.sign * self._root_values(root) for root in self.roots]
            slack, size = sum(values) + self._at(self.rest), sum(map(abs, values))
            # The tightest point comes first: guesses are scaled to be exact there.
            first = int(np.argmin(np.round(slack / size, 9)))
            order = [first, *range(len(slack))]
            self.points, self.room = self.points[order], (slack + _TOLERANCE * size)[order]
            if not (self.room >= 0).all():
                return iter(())
            orbits = self._orbits()
            choices = [self._choices(orbit, shares=len(orbits) == 1) for orbit in orbits]
        joint = [
            chosen
            for chosen in islice(product(*(c[: 1 + int(4_000 ** (1 / len(orbits)))] for c in choices)), 8_000)
            if (sum(choice.loss for choice in chosen) <= self.room).all()
        ]
        return (
            {root: guess for pair in zip(orbits, chosen, strict=True) for root, guess in self._exact(*pair)}
            for chosen in sorted(joint, key=lambda chosen: sum(choice.cost for choice in chosen))
        )

    # Points

    def _at(self, ratio: Ratio, turn: int = 0, points: Any = None) -> Any:
        points = np.roll(self.points if points is None else points, -turn, axis=1)
        if max(bits(ratio.num), bits(ratio.den)) > _MAX_BITS:
            raise GiveUp
        scale, factors = ratio.factors
        total = np.full(len(points), float(scale))
        for factor, power in factors:
            self.region.ground.spend(0.02 + len(factor.num) / 40)
            powers = np.array([[int(m[g]) for g in self.region.generators] for m in factor.num.monoms()])
            values = np.array([float(value) for value in factor.num.coeffs()])
            # A table of each name's powers, as products are much quicker than `**`.
            tables = (np.vander(x, max(k) + 1, True)[:, k] for x, k in zip(points.T, powers.T, strict=True))
            total *= (prod(tables) @ values) ** power
        return total

    def _root_values(self, root: Root) -> Any:
        return self._at(root.radicand) ** (1 / root.index)

    def _drawn(self) -> Any:
        """Near the diagonal, near its faces and far from both; then scaled onto a constraint."""
        region, random = self.region, np.random.default_rng(0)
        size = _POINTS, len(self.names)
        spread = random.choice([0.03, 0.2, 0.5, 1, 2, 4], size=(_POINTS, 1))
        points = np.exp(random.normal(size=size) * spread)
        twins = np.roll(points, 1, axis=1) * np.exp(random.normal(size=size) * 0.05)
        points = np.where(random.random(size) < 0.2, twins, points)
        points[1:] *= np.exp(random.normal(size=(_POINTS - 1, 1)) * spread[1:])
        for place, generator in enumerate(region.generators):
            if all(ratio.generators != (generator,) for ratio, _ in region.linear):
                points[1:, place] *= random.choice([-1, 1, 1], size=_POINTS - 1)
        points[: len(_DIAGONAL)] = np.array(_DIAGONAL)[:, None]
        facts = [ratio for ratio, _ in (*region.facts, *region.linear)]
        walls = [ratio for ratio in facts if len({sum(m) for m in ratio.num.monoms()}) > 1]
        walls = [ratio for ratio in walls if len(ratio.generators) > 1]
        for ratio in [*(ratio for ratio, _ in region.equations), *walls][:1]:
            scaled = self._onto(ratio, points)
            is_moved = np.isfinite(scaled).all(axis=1) & (np.arange(_POINTS) % 2 == 0)
            points = scaled if region.equations else np.where(is_moved[:, None], scaled, points)
        is_inside = np.isfinite(points).all(axis=1)
        for ratio in facts:
            is_inside &= self._at(ratio, points=points) >= (-1e-13 if ratio in walls else 0)
        for ratio, _ in region.equations[1:]:
            is_inside &= abs(self._at(ratio, points=points)) < _TOLERANCE
        return points[is_inside][:_KEPT]

    def _onto(self, equation: Ratio, points: Any) -> Any:
        parts = [(sum(m), Ratio(RING.from_dict({m: v}))) for m, v in equation.num.terms()]
        values = [(int(degree), self._at(part, points=points)) for degree, part in parts]

        def signs(logarithm: Any) -> Any:
            return np.sign(sum(value * np.exp(degree * logarithm) for degree, value in values))

        low, step = np.full(len(points), -30.0), 60.0
        start = signs(low)
        crosses = start != signs(low + step)
        for _ in range(60):
            step /= 2
            low = np.where(signs(low + step) == start, low + step, low)
        self.region.ground.spend(3 * len(values))
        return points * np.where(crosses, np.exp(low), np.nan)[:, None]

    # Symmetry

    def _turned(self, ratio: Ratio, turn: int) -> Ratio:
        """With each name replaced by the one that comes `turn` places later."""
        names = self.region.generators
        images = dict(zip(names, [*names[turn:], *names[:turn]], strict=True))
        values = [RING.gen(images.get(g, g)) for g in range(GENERATORS)]
        return Ratio(ratio.num.compose(*values), ratio.den.compose(*values))

    def _orbits(self) -> list[list[tuple[Root, int]]]:
        """Roots that become each other as the names are rotated get guesses that do so too."""
        waiting, orbits = list(self.roots), []
        while waiting:
            orbits.append([(first := waiting.pop(0), 0)])
            for turn in range(1, len(self.names)):
                image = first.sign, first.index, self._turned(first.radicand, turn)
                for root in [root for root in waiting if (root.sign, root.index, root.radicand) == image]:
                    waiting.remove(root)
                    orbits[-1].append((root, turn))
        return orbits

    # Weights: a product of the radicand's factors, times or over a linear form

    def _bases(self, root: Root) -> list[Ratio]:
        bases = [ONE]
        for radicand in (root.radicand, self.region.homogeneous(root.radicand)):
            k = max(root.index, 2)
            options = [
                [factor**e for e in sorted({0, power // k, -(-power // k), power}, key=abs)]
                for factor, power in radicand.factors[1]
            ]
            bases += [prod(chosen, start=ONE) for chosen in islice(product(*options), 8 * _MAX_BASES)]
        bases += [x**power for x in self.names for power in (1, -1)]
        return sorted(dict.fromkeys(bases), key=_degree)[:_MAX_BASES]

    def _forms(self, root: Root) -> list[tuple[Ratio, float]]:
        """With a measure of how odd each is."""
        count = len(self.names)
        weights = [w for w in product(range({2: 6, 3: 5}.get(count, 3)), repeat=count) if gcd(*w) == 1]
        # Where the variables are roots of the names, the radicand is a function of their powers.
        step = gcd(
            *(int(e) for part in (root.radicand.num, root.radicand.den) for m in part.monoms() for e in m)
        )
        forms = [
            (sum(x**power * k for x, k in zip(self.names, w, strict=True)), sum(w) / 20)
            for w in weights
            for power in {1, step or 1, *[2] * (max(w) < 2)}
        ]
        shifts = (1, 2, 3, Fraction(1, 2), Fraction(1, 3))
        forms += [(x + shift, 0.2) for x in self.names for shift in shifts]
        pairs = [x * y for x, y in combinations(self.names, 2)]
        forms += [(pair, 0.1) for pair in (*pairs, sum(pairs))]
        forms += [(x * x * k + pair, 0.2) for x in self.names for pair in pairs for k in (1, 2) if count < 4]
        if all(point := [_rational(value) for value in self.points[0]]):
            forms += [(form, 0.1) for form in self._tangents(root, point)]
        return [(ONE, 0), *((Ratio.of(form), oddness) for form, oddness in forms if form)]

    def _tangents(self, root: Root, point: Sequence[Fraction]) -> Iterator[Ratio]:
        """Of the root, of its reciprocal and of it over a name, in powers of the names; each is 1 at the point."""
        rates, ratio = [], root.radicand
        for generator in self.region.generators:
            above, below = (Ratio(part.derivative(generator), part) for part in (ratio.num, ratio.den))
            rates.append(_rational(self._at(above - below, points=self.points[:1])[0] / root.index))
        moves = [x / value for x, value in zip(self.names, point, strict=True)]
        for power in (1, 2, -1):
            parts = zip(moves, point, rates, strict=True)
            slope = sum(((x**power - 1) * (value * rate / power) for x, value, rate in parts), Ratio.of(0))
            yield from (slope + 1, 1 - slope, *(slope + 2 - x for x in moves if power == 1))

    def _choices(self, orbit: Sequence[tuple[Root, int]], *, shares: bool) -> list[_Choice]:
        first, turns = orbit[0][0], [turn for _, turn in orbit]
        bases, forms = self._bases(first), self._forms(first)
        of_forms = np.array([[self._at(form, turn) for turn in turns] for form, _ in forms])
        of_forms = np.concatenate([of_forms, 1 / of_forms[1:]])
        forms += [(form**-1, oddness + 0.5) for form, oddness in forms[1:]]
        values = np.array([self._root_values(root) for root, _ in orbit])
        whole = -first.sign * self._at(self.rest)
        found, kinds = [], KINDS[: 1 + (first.index > 1) + (first.sign > 0)]
        for base in bases:
            self.region.ground.spend(5)
            of_base = np.array([self._at(base, turn) for turn in turns])
            for is_shared, kind in product((False, True)[: 1 + shares], kinds):
                places = np.arange(len(forms))
                for end in (_FIRST_LOOK, len(self.points)):
                    weights, exact = of_forms[places, :, :end] * of_base[:, :end], values[:, :end]
                    scales = exact[0, 0] / weights[:, :1, :1]
                    guesses = weights * (whole[:end] / weights.sum(1, keepdims=True) if is_shared else scales)
                    losses = first.sign * (exact - bound_of(first, kind, exact**first.index, guesses))
                    is_sound = (losses >= -_TOLERANCE * exact) & (guesses > 0)
                    if kind == "itself" and first.sign > 0:  # the powers are what is compared
                        is_sound = guesses**first.index <= exact**first.index * (1 + _TOLERANCE)
                    kept = is_sound.all(axis=(1, 2)) & (losses.sum(axis=1) <= self.room[:end]).all(axis=1)
                    places, losses, scales = places[kept], losses[kept], scales[kept]
                for place, loss, scale in zip(places, losses, scales.ravel(), strict=True):
                    (form, oddness), exact_scale = forms[place], None if is_shared else _rational(scale)
                    cost = _degree(base) + _degree(form) + oddness + 2 * KINDS.index(kind) + is_shared / 2
                    if exact_scale != 0:
                        found.append(_Choice(cost, kind, base, form, exact_scale, loss.sum(axis=0)))
        return sorted(found, key=lambda choice: choice.cost)

    def _exact(self, orbit: Sequence[tuple[Root, int]], choice: _Choice) -> Iterator[tuple[Root, Guess]]:
        weights = [self._turned(choice.base * choice.form, turn) for _, turn in orbit]
        scale = choice.scale or self.rest * -orbit[0][0].sign / sum(weights, Ratio.of(0))
        for (root, _), weight in zip(orbit, weights, strict=True):
            yield root, Guess(weight * scale, choice.kind)


def _degree(ratio: Ratio) -> int:
    return int(ratio.num.total_degree() + ratio.den.total_degree())


def _rational(value: float) -> Fraction:
    """0 if it is no simple fraction."""
    near = Fraction(value).limit_denominator(_MAX_DENOMINATOR) if np.isfinite(value) else Fraction(0)
    return near if abs(near - value) <= 1e-11 * abs(value) else Fraction(0)
