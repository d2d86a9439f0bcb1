"""Functions and convex sets that are known by finitely many points, (sub)gradients and values.

Data that meet the interpolation conditions of a class (Taylor, Hendrickx and Glineur) are those of some member of it.
Away from the data, a value is an enclosure that holds for every such member.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import permutations
from typing import NamedTuple

from flint import arb, fmpq

from verify.language.printer import show
from verify.language.tree import Name, apply, lazy
from verify.numeric.arithmetic import NOUGHT, Undefined, Unsure, Value, entries_of
from verify.numeric.evaluate import Evaluation, Member
from verify.numeric.members.profiles import written
from verify.numeric.members.separable import entry_names
from verify.numeric.members.signed_ratios import Ratio


class Vector(tuple[Value, ...]):
    """Of rationals and balls. The product of two is their inner product."""

    def __sub__(self, other: Vector) -> Vector:
        return Vector(x - y for x, y in zip(self, other, strict=True))

    def __mul__(self, other: Value) -> Value:
        if isinstance(other, Vector):
            return sum((x * y for x, y in zip(self, other, strict=True)), NOUGHT)
        return Vector(x * other for x in self)

    def __str__(self) -> str:
        return f"[{', '.join(map(str, self))}]"

    @property
    def is_nil(self) -> bool:
        return all(type(x) is fmpq and not x for x in self)

    @property
    def reach(self) -> arb:
        """At least its length."""
        return arb(self * self).abs_upper().sqrt()

    def widened(self, radius: Value) -> Vector:
        return Vector(x + arb(0, 1) * radius for x in self)


class Datum(NamedTuple):
    """Of a set: a point of it, an outer normal there, and 0."""

    place: Value
    slope: Value
    height: Value


class Lowest(Datum):
    """At a global minimiser; its slope is 0."""


@dataclass(frozen=True)
class Curvature:
    """A class of functions: the curvature lies between `least` and `most`, and the slope is at most `steepest`."""

    least: fmpq = NOUGHT
    most: fmpq | None = None
    steepest: fmpq | None = None

    @property
    def has_theorem(self) -> bool:
        is_wide = self.most is None or self.least < self.most
        is_sloped = self.steepest is None or (self.least == 0 and self.steepest >= 0)
        return is_wide and is_sloped and (self.least >= 0 or -self.least == self.most)

    def conditions(self, data: Sequence[Datum]) -> Iterator[Value]:
        """None may be negative. The data are Vectors, or linear forms that stand for vectors."""
        for (x, g, u), (y, h, v) in permutations(data, 2):
            step = x - y
            gap, turn = u - v - h * step - step * step * (self.least / 2), g - h - step * self.least
            yield gap if self.most is None else gap - turn * turn / (2 * (self.most - self.least))
        if self.steepest is not None:
            yield from (self.steepest**2 - g * g for _, g, _ in data)
        # The largest interpolant is the convex hull of the data's upper parabolas, after adding most*|z|^2/2.
        # So it stays above any level that they all stay above.
        if self.least < 0:
            for bottom in (datum.height for datum in data if isinstance(datum, Lowest)):
                yield from (u + g * g / (2 * self.least) - bottom for _, g, u in data)


@dataclass(frozen=True)
class Interpolant(Member):
    """A smooth function. It exists only if `is_certified`."""

    curvature: Curvature
    data: tuple[Datum, ...]
    family = "data that meet the interpolation conditions"

    @property
    def is_certified(self) -> bool:
        are_level = all(datum.slope.is_nil for datum in self.data if isinstance(datum, Lowest))
        gaps = self.curvature.conditions(self.data)
        return bool(self.data) and self.curvature.has_theorem and are_level and all(gap >= 0 for gap in gaps)

    def text(self) -> str:
        least, most, steepest = self.curvature.least, self.curvature.most, self.curvature.steepest
        classes = [
            f"smooth({most})",
            *["convex"] * (least == 0),
            *[f"strongly convex({least})"] * (least > 0),
        ]
        classes += [f"lipschitz({steepest})"] * (steepest is not None)
        rows = "; ".join(f"at {x} gradient {g} and value {u}" for x, g, u in dict.fromkeys(self.data))
        return f"data that meet the interpolation conditions of {' and '.join(classes)}; {rows}"

    def apply(self, op: str, at: Evaluation, *args: Value) -> Value:
        if any(isinstance(x, Ratio) for arg in args for x in entries_of(arg)):
            raise Unsure("data have no formula")
        at.budget.spend(4 * len(self.data) * len(self.data[0].place))
        vectors = [
            Vector(x if type(x) is fmpq else at.arithmetic.lift(x) for x in entries_of(arg)) for arg in args
        ]
        if op == "prox" and at.arithmetic.sure_sign(args[0]) <= 0:
            raise Undefined("the step of a prox is not positive")
        if op in ("prox", "subgradient") and self.curvature.least < 0:
            raise Unsure(f"{op} is not known for this function")
        found = self._answer(op, *vectors)
        return at.arithmetic.matrix(len(found), 1, found) if isinstance(found, Vector) else found

    def _answer(self, op: str, *args: Vector) -> Value:
        """A fact that the data do not settle is None."""
        least, most, steepest = self.curvature.least, self.curvature.most, self.curvature.steepest
        match op, args:
            case "call" | "grad", (x,):
                y, g, u = min(self.data, key=lambda datum: float((x - datum.place).reach))
                if (step := x - y).is_nil:
                    return u if op == "call" else g
                error = step.reach * most
                return u + g * step + arb(0, 1) * error * step.reach / 2 if op == "call" else g.widened(error)
            case "prox", ((step,), x):
                # It takes place + step*slope to place, and brings no two points further apart.
                misses = [(x - y - g * step, y) for y, g, _ in self.data]
                miss, y = min(misses, key=lambda pair: float(pair[0].reach))
                return y if miss.is_nil else y.widened(miss.reach)
            case "subgradient", (g, x):
                return any((x - y).is_nil and (g - h).is_nil for y, h, _ in self.data) or None
            case "minimizes", (x,):
                return any((x - d.place).is_nil for d in self.data if isinstance(d, Lowest)) or None
            case "convex", ():
                return least >= 0 or None
            case "differentiable", ():
                return most is not None or None
            case "strongly convex", ((parameter,),):
                return 0 <= parameter <= least or None
            case "smooth" | "lipschitz", ((parameter,),):
                own = most if op == "smooth" else steepest
                return (own is not None and parameter >= own) or None
        raise Unsure(f"{op} is not known for these data")


class Planes(Interpolant):
    """least*|z|^2/2, plus the maximum of one plane for each datum."""

    def _plane(self, datum: Datum) -> tuple[Vector, fmpq]:
        (x, g, u), least = datum, self.curvature.least
        return g - x * least, u - g * x + x * x * least / 2

    @lazy
    def planes(self) -> list[tuple[Vector, fmpq]]:
        return [*dict.fromkeys(map(self._plane, self.data))]

    def rounded(self, unit: int) -> Planes:
        levels = ((datum, self._plane(datum)[1]) for datum in self.data)
        data = (
            d._replace(height=d.height - level + fmpq((level * unit).round(), unit)) for d, level in levels
        )
        return Planes(self.curvature, tuple(data))

    def text(self) -> str:
        z = entry_names(len(self.data[0].place))
        parts = [show(written([*zip(slope, z, strict=True), (level, None)])) for slope, level in self.planes]
        highest = Name(f"max({', '.join(parts)})")
        bowl = (self.curvature.least / 2, apply("norm", Name("z")) ** 2)
        return f"z -> {show(written([bowl, (fmpq(1), highest)]))}"

    def _answer(self, op: str, *args: Vector) -> Value:
        if op not in ("call", "grad", "subgradient"):
            return super()._answer(op, *args)
        x, least, planes = args[-1], self.curvature.least, self.planes
        heights = [slope * x + level for slope, level in planes]
        highest = [i for i, own in enumerate(heights) if not any(other > own for other in heights)]
        is_sure = len(highest) == 1 or all(type(heights[i]) is fmpq for i in highest)
        if op == "call":
            top = heights[highest[0]] if is_sure else _spanning([heights[i] for i in highest])
            return top + x * x * least / 2 if least else top
        slopes = [planes[i][0] - x * -least if least else planes[i][0] for i in highest]
        # At a kink, `grad` is the mean of the slopes.
        mean = Vector(sum(c, NOUGHT) / len(c) if is_sure else _spanning(c) for c in zip(*slopes, strict=True))
        if op == "grad":
            return mean
        return is_sure and any((args[0] - g).is_nil for g in (*slopes, mean)) or None


def _spanning(values: Sequence[Value]) -> arb:
    return reduce(arb.union, map(arb, values))


class Hull(Interpolant):
    """The convex hull of the places. Its indicator function has these data, and `proj` is the prox of that."""

    def text(self) -> str:
        return f"the convex hull of {', '.join(dict.fromkeys(str(datum.place) for datum in self.data))}"

    def _answer(self, op: str, *args: Vector) -> Value:
        if op == "proj":
            return super()._answer("prox", Vector([fmpq(1)]), *args)
        return any((args[0] - datum.place).is_nil for datum in self.data) or None
