"""A quick look, in floating point, for a point that meets a system's facts and breaks its goal. It proves nothing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from verify.prove.multipliers.linear_program import size_of
from verify.prove.ratios import Polynomial
from verify.prove.witnesses.positivity.systems import Known, System

_POINTS = 96
_ROUNDS = 30
_FAR = 10**300  # within the range of floats
_TOLERANCE = 1e-9  # as a share of the sum of the terms' sizes
_ROUND_VALUES = (0.0, 1.0, 1.0, -1.0, 2.0, 0.5)  # where strict inequalities tend to fail


class _Values:
    """Evaluates polynomials at many points at once."""

    def __init__(self, polynomials: Sequence[Polynomial], count: int) -> None:
        terms = [dict(part.terms()) for part in polynomials]
        monomials = list(dict.fromkeys(monomial for part in terms for monomial in part))
        self.powers = np.array([m[:count] for m in monomials], dtype=float).reshape(len(monomials), count).T
        self.weights = np.array([[float(part.get(m, 0)) for m in monomials] for part in terms]).T

    def __call__(self, points: Any) -> tuple[Any, Any]:
        """The values, and the sums of the sizes of their terms."""
        sizes = np.exp(np.log(np.maximum(abs(points), 1e-300)) @ self.powers)
        signs = 1 - 2 * (((points < 0) @ self.powers).astype(int) & 1)
        return (signs * sizes) @ self.weights, sizes @ abs(self.weights)


class Scout:
    """Points evolve: first towards the facts, and then towards lower values of the goal."""

    def __init__(self, system: System) -> None:
        self.system, self.count = system, len(system.generators)
        parts = [system.goal, *(known.polynomial for known in (*system.facts, *system.equations))]
        self.values = _Values([part / size_of(part) for part in parts], self.count)
        self.margins = np.array([_TOLERANCE * known.form.is_strict for known in system.facts])
        self.heeded = list(range(len(system.facts)))
        self.low, self.high = _box(system.facts, self.count)
        self.solved = _solved_variables(system)
        self.has_points = False  # whether any has met the facts

    def essential_facts(self) -> list[int]:
        """The places of a few facts from which the goal seems to follow: each rules out a counterexample."""
        facts = [known.polynomial for known in self.system.facts]
        goal = self.system.goal / size_of(self.system.goal)
        order = sorted(range(len(facts)), key=lambda place: _complexity(facts[place]))
        order.sort(key=lambda place: facts[place] / size_of(facts[place]) != goal)
        chosen: list[int] = []
        while len(chosen) < len(facts):
            self.heeded = chosen
            if (point := self.counterexample(rounds=_ROUNDS // 2)) is None:
                break
            with np.errstate(all="ignore"):
                values, sizes = self.values(np.array([point]))
            broken = values[0, 1:] <= _TOLERANCE * sizes[0, 1:]
            chosen.append(
                next(place for place in (*filter(broken.take, order), *order) if place not in chosen)
            )
        self.heeded = list(range(len(facts)))
        return sorted(chosen)

    def counterexample(self, integers: Sequence[int] = (), rounds: int = _ROUNDS) -> list[float] | None:
        """The variables at the places `integers` take whole values."""
        self.low, self.high = _box([self.system.facts[place] for place in self.heeded], self.count)
        random = np.random.default_rng(0)
        with np.errstate(all="ignore"):
            points, scores = np.empty((0, self.count)), np.empty(0)
            for _ in range(rounds):
                self.system.ground.spend(0.15 + self.values.weights.size / 3_000)
                fresh = self._drawn(random)
                if len(points):
                    fresh[_POINTS // 4 :] = self._moved(points, random)[_POINTS // 4 :]
                fresh[:, integers] = np.rint(fresh[:, integers])
                self._solve(fresh)
                points, scores = np.vstack([points, fresh]), np.concatenate([scores, self._scores(fresh)])
                best = np.argsort(scores, kind="stable")[: _POINTS // 4]
                points, scores = points[best], scores[best]
                self.has_points |= bool(scores[0] <= 1)
                if scores[0] < -_TOLERANCE:
                    return list(points[0])
        return None

    def _scores(self, points: Any) -> Any:
        """The goal's value, scaled to within ±1, where the facts hold; elsewhere more than 1."""
        values, sizes = self.values(points)
        shares = values / (sizes + 1e-100)
        split = 1 + len(self.margins)
        lack = np.maximum(self.margins - shares[:, 1:split] - 1e-14, 0)[:, self.heeded].sum(axis=1)
        lack += np.maximum(abs(shares[:, split:]) - 1e-13, 0).sum(axis=1)
        goal = shares[:, 0]
        if self.system.is_strict:
            is_round = (points * 2 == np.rint(points * 2)).all(axis=1) & (sizes[:, 0] < 1e6)
            goal = np.where(is_round & (goal < 1e-14), -1, goal)
        return np.nan_to_num(np.where(lack == 0, goal, 2 + lack), nan=np.inf)

    def _drawn(self, random: Any) -> Any:
        size = _POINTS, self.count
        spread = np.exp(random.normal(size=size) * random.choice([0.5, 1.5, 4], size=(_POINTS, 1)))
        low, high = self.low, self.high
        points = np.where(np.isfinite(high), high - spread, spread * random.choice([-1, 1], size=size))
        points = np.where(np.isfinite(low), low + spread, points)
        points = np.where(np.isfinite(high - low), low + (high - low) * spread / (1 + spread), points)
        points[:8] = random.choice(_ROUND_VALUES, size=(8, self.count)).clip(low, high)
        return points

    def _moved(self, points: Any, random: Any) -> Any:
        base, first, second = points[random.integers(len(points), size=(3, _POINTS))]
        step = 10 ** random.uniform(-2.5, 0.3, size=(_POINTS, 1))
        jitter = np.exp(step * random.normal(size=base.shape) * (random.random(base.shape) < 0.6))
        moved = np.where(random.random((_POINTS, 1)) < 0.5, base * jitter, base + step * (first - second))
        return moved.clip(self.low, self.high)

    def _solve(self, points: Any) -> None:
        """Move one variable of each equation onto it; its old value chooses between two roots."""
        for place, coefficients in self.solved:
            parts = coefficients(points)[0].T
            side, degree = np.where(points[:, place] < 0, -1, 1), len(parts) - 1
            if degree == 2:
                c, b, a = parts / parts[2]
                points[:, place] = (side * np.sqrt(b * b - 4 * c) - b) / 2
            else:
                power = -parts[0] / parts[-1]
                points[:, place] = abs(power) ** (1 / degree) * (np.sign(power) if degree % 2 else side)


def _complexity(polynomial: Polynomial) -> tuple[int, int]:
    return sum(degree > 0 for degree in polynomial.degrees()), polynomial.total_degree()


def _box(facts: Sequence[Known], count: int) -> tuple[Any, Any]:
    low, high = np.full(count, -np.inf), np.full(count, np.inf)
    for polynomial in (known.polynomial for known in facts):
        degrees = list(polynomial.degrees())
        if sum(degrees) == 1:
            slope = polynomial.leading_coefficient()
            end = -sum(polynomial.coeffs()[1:]) / slope
            (low if slope > 0 else high)[degrees.index(1)] = float(max(min(end, _FAR), -_FAR))
    return low, high


def _solved_variables(system: System) -> list[tuple[int, _Values]]:
    """For each equation a variable that no earlier one holds, with its coefficients there."""
    waiting = [known.polynomial for known in system.equations]
    count, found = len(system.generators), list[tuple[int, _Values]]()
    while choices := [
        (equation.degrees()[place], number, place)
        for number, equation in enumerate(waiting)
        for place in range(count)
        if equation.degrees()[place] and sum(other.degrees()[place] > 0 for other in waiting) == 1
    ]:
        _, number, place = max(choices, key=lambda choice: choice[2])
        rest, coefficients = waiting.pop(number), []
        rest /= size_of(rest)
        while rest:
            rest, remainder = divmod(rest, system.ring.gen(place))
            coefficients.append(remainder)
        found.insert(0, (place, _Values(coefficients, count)))
    return found
