"""Functions and convex sets that fall apart along perpendicular axes, so that all about them is exact."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from random import Random

from flint import fmpq

from verify.language.printer import show
from verify.language.tree import Name, Term, lazy
from verify.numeric.arithmetic import NOUGHT, UNIT, Arithmetic, Undefined, Unsure, Value, entries_of
from verify.numeric.evaluate import Evaluation, Member
from verify.numeric.members.profiles import Profile, written

_COSINE, _SINE = fmpq(3, 5), fmpq(4, 5)


def entry_names(size: int) -> list[Name]:
    return [Name("z")] if size == 1 else [Name(f"z[{i + 1}]") for i in range(size)]


def _all(truths: Iterable[bool | None]) -> bool | None:
    found = set(truths)
    return False if False in found else None if None in found else True


def _ordered(arithmetic: Arithmetic, low: Value, high: Value) -> bool | None:
    sign = arithmetic.compare(high, low)
    return None if sign is None else sign >= 0


@dataclass(frozen=True)
class Axes:
    """Orthonormal axes through `centre`: the usual ones, of which the first two may be turned."""

    centre: tuple[fmpq, ...]
    is_turned: bool = False
    on_numbers: bool = False  # its points are numbers, not columns

    def along(self, arithmetic: Arithmetic, entries: list[Value], sine: fmpq = _SINE) -> list[Value]:
        if not self.is_turned:
            return entries
        x, y, *rest = entries
        return [arithmetic.dot((_COSINE, sine), (x, y)), arithmetic.dot((-sine, _COSINE), (x, y)), *rest]

    def coordinates(self, arithmetic: Arithmetic, x: Value) -> list[Value]:
        return self.along(arithmetic, list(map(arithmetic.subtract, entries_of(x), self.centre)))

    def direction(self, arithmetic: Arithmetic, coordinates: list[Value]) -> Value:
        entries = self.along(arithmetic, coordinates, -_SINE)
        return entries[0] if self.on_numbers else arithmetic.matrix(len(entries), 1, entries)

    def place(self, arithmetic: Arithmetic, coordinates: list[Value]) -> Value:
        entries = list(map(arithmetic.add, self.along(arithmetic, coordinates, -_SINE), self.centre))
        return entries[0] if self.on_numbers else arithmetic.matrix(len(entries), 1, entries)

    def terms(self) -> list[Term]:
        """The coordinates of z."""
        pairs = zip(entry_names(len(self.centre)), self.centre, strict=True)
        shifted = [written([(UNIT, x), (-c, None)]) for x, c in pairs]
        if not self.is_turned:
            return shifted
        x, y, *rest = shifted
        return [written([(_COSINE, x), (_SINE, y)]), written([(_COSINE, y), (-_SINE, x)]), *rest]


@dataclass(frozen=True)
class Function(Member):
    """`level`, plus one profile of each coordinate."""

    axes: Axes
    profiles: tuple[Profile, ...]
    level: fmpq = NOUGHT
    family = "piecewise quadratics (quadratic, Huber, piecewise linear and mixed)"
    has_formula = True

    def text(self) -> str:
        pairs = zip(self.profiles, self.axes.terms(), strict=True)
        summands = [summand for profile, u in pairs for summand in profile.summands(u)]
        return f"z -> {show(written([*summands, (self.level, None)]))}"

    @lazy
    def bends(self) -> list[fmpq]:
        return [bend for profile in self.profiles for bend in profile.bends]

    @lazy
    def jumps(self) -> list[fmpq]:
        return [jump for profile in self.profiles for jump in profile.jumps]

    @lazy
    def is_convex(self) -> bool:
        return min(self.bends) >= 0 and min(self.jumps) >= 0

    def _split(self, arithmetic: Arithmetic, x: Value) -> Iterable[tuple[Profile, Value]]:
        return zip(self.profiles, self.axes.coordinates(arithmetic, x), strict=True)

    def apply(self, op: str, at: Evaluation, *args: Value) -> Value:
        arithmetic = at.arithmetic
        at.budget.spend(20 * len(self.profiles) * arithmetic.cost)
        if (op in ("prox", "subgradient") or op == "grad" and any(self.jumps)) and not self.is_convex:
            raise Unsure(f"{op} is not known for this function")
        match op, args:
            case "call", (x,):
                heights = (p.height(arithmetic, u) for p, u in self._split(arithmetic, x))
                return reduce(arithmetic.add, heights, self.level)
            case "grad", (x,):
                # Only a sequence of subgradients asks at a kink: elsewhere a given says that there is none.
                pairs = (p.slopes(arithmetic, u) for p, u in self._split(arithmetic, x))
                slopes = [arithmetic.divide(arithmetic.add(*pair), fmpq(2)) for pair in pairs]
                return self.axes.direction(arithmetic, slopes)
            case "prox", (step, x):
                if arithmetic.sure_sign(step) <= 0:
                    raise Undefined("the step of a prox is not positive")
                nearest = [p.prox(arithmetic, step, u) for p, u in self._split(arithmetic, x)]
                return self.axes.place(arithmetic, nearest)
            case "minimizes", (x,):
                return _all(
                    bool(p.minimisers)
                    and _ordered(arithmetic, p.height(arithmetic, u), p.height(arithmetic, p.minimisers[0]))
                    for p, u in self._split(arithmetic, x)
                )
            case "subgradient", (g, x):
                ranges = (p.slopes(arithmetic, u) for p, u in self._split(arithmetic, x))
                bounded = zip(ranges, self.axes.along(arithmetic, entries_of(g)), strict=True)
                orders = (order for (low, high), slope in bounded for order in ((low, slope), (slope, high)))
                return _all(_ordered(arithmetic, *order) for order in orders)
        return self._is_in_class(op, arithmetic, *args)

    def _is_in_class(self, name: str, arithmetic: Arithmetic, parameter: Value = NOUGHT) -> bool | None:
        if arithmetic.sure_sign(parameter) < 0:
            raise Undefined(f"the parameter of '{name}' is negative")
        match name:
            case "convex" | "strongly convex":
                return self.is_convex and _ordered(arithmetic, parameter, min(self.bends))
            case "differentiable":
                return not any(self.jumps)
            case "smooth":
                return not any(self.jumps) and _ordered(arithmetic, max(map(abs, self.bends)), parameter)
        assert name == "lipschitz"
        slopes = [profile.steepest for profile in self.profiles]
        square = sum((slope**2 for slope in slopes if slope is not None), NOUGHT)
        return None not in slopes and _ordered(arithmetic, square, arithmetic.multiply(parameter, parameter))

    def tilted(self, arithmetic: Arithmetic, slope: Value) -> Function:
        """Plus a linear function with this rational gradient."""
        pairs = zip(self.profiles, self.axes.along(arithmetic, entries_of(slope)), strict=True)
        return replace(self, profiles=tuple(replace(p, tilt=p.tilt + tilt) for p, tilt in pairs))

    def some_minimiser(self, arithmetic: Arithmetic, random: Random) -> Value:
        if not all(profile.minimisers for profile in self.profiles):
            raise Undefined("the function is not bounded below")
        return self.axes.place(arithmetic, [random.choice(profile.minimisers) for profile in self.profiles])

    def some_subgradient(self, arithmetic: Arithmetic, x: Value, random: Random) -> Value:
        slopes = []
        for profile, u in self._split(arithmetic, x):
            low, high = profile.slopes(arithmetic, u)
            slopes.append(random.choice((low, high, arithmetic.divide(arithmetic.add(low, high), fmpq(2)))))
        return self.axes.direction(arithmetic, slopes)


@dataclass(frozen=True)
class Box(Member):
    """A closed interval of each coordinate; an end is None where there is none."""

    axes: Axes
    ends: tuple[tuple[fmpq | None, fmpq | None], ...]
    family = "boxes (half-spaces, slabs, lines and single points among them)"

    def text(self) -> str:
        conditions = []
        for (low, high), u in zip(self.ends, map(show, self.axes.terms()), strict=True):
            if low is not None and high is not None:
                conditions.append(f"{u} == {low}" if low == high else f"{low} <= {u} <= {high}")
            elif low is not None or high is not None:
                conditions.append(f"{u} >= {low}" if high is None else f"{u} <= {high}")
        return f"{{z : {', '.join(conditions)}}}" if conditions else "the whole space"

    def apply(self, op: str, at: Evaluation, *args: Value) -> Value:
        arithmetic = at.arithmetic
        at.budget.spend(10 * len(self.ends) * arithmetic.cost)
        pairs = zip(self.axes.coordinates(arithmetic, args[0]), self.ends, strict=True)
        if op == "in":
            orders = (order for u, (low, high) in pairs for order in ((low, u), (u, high)))
            return _all(_ordered(arithmetic, x, y) for x, y in orders if x is not None and y is not None)
        nearest = []
        for u, (low, high) in pairs:
            above = u if low is None else arithmetic.extreme(1, u, low)
            nearest.append(above if high is None else arithmetic.extreme(-1, above, high))
        return self.axes.place(arithmetic, nearest)


@dataclass(frozen=True)
class Disc(Member):
    """A closed ball."""

    axes: Axes
    radius: fmpq
    family = "balls"

    def text(self) -> str:
        squares = written([(UNIT, u**2) for u in self.axes.terms()])
        return f"{{z : {show(squares)} <= {self.radius**2}}}"

    def apply(self, op: str, at: Evaluation, *args: Value) -> Value:
        arithmetic = at.arithmetic
        at.budget.spend(10 * len(self.axes.centre) * arithmetic.cost)
        coordinates = self.axes.coordinates(arithmetic, args[0])
        square = arithmetic.dot(coordinates, coordinates)
        is_inside = _ordered(arithmetic, square, self.radius**2)
        if op == "in":
            return is_inside
        if is_inside:
            return args[0]
        length = arithmetic.call("sqrt", arithmetic.extreme(1, square, self.radius**2))
        share = arithmetic.divide(self.radius, length)
        return self.axes.place(arithmetic, [arithmetic.multiply(share, u) for u in coordinates])
