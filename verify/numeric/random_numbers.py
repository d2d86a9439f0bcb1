"""Numbers from an interval, chosen where mistakes live."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random
from typing import Literal

from flint import fmpq

from verify.numeric.arithmetic import rationals

Style = Literal["plain", "low", "high", "simple", "spread", "mixed", "level"]
SIMPLE = rationals("1 2 1/2 0 3 1/3 3/2 4 1/4 2/3 3/4 5 3/5 4/5 9/10 10")
_TEN = fmpq(10)


@dataclass(frozen=True)
class Interval:
    """An end is None where there is none. Open for reals; for integers the ends belong to it."""

    low: fmpq | None
    high: fmpq | None

    def __contains__(self, x: fmpq) -> bool:
        return (self.low is None or self.low < x) and (self.high is None or x < self.high)

    def place(self, share: fmpq) -> fmpq:
        """The point that a share between 0 and 1 stands for."""
        if self.low is not None and self.high is not None:
            return self.low + (self.high - self.low) * share
        if self.low is not None:
            return self.low + share / (1 - share)
        if self.high is not None:
            return self.high - (1 - share) / share
        return (2 * share - 1) / share / (1 - share)


def decimal_unit(step: fmpq) -> fmpq:
    """A power of ten that is no larger than `step`, and not much smaller."""
    return _TEN ** ((step.p.bit_length() - step.q.bit_length() - 1) * 30103 // 100000)


def rounded(x: fmpq, step: fmpq) -> fmpq:
    unit = decimal_unit(step)
    return (x / unit).round() * unit


def real_in(interval: Interval, style: Style, random: Random) -> fmpq:
    if style in ("mixed", "level"):
        style = random.choice(("simple", "spread", "mixed", "mixed"))
    if style in ("plain", "simple"):
        pool = [x for size in SIMPLE for x in (size, -size) if x in interval]
        if pool:
            return pool[0] if style == "plain" else pool[min(random.randrange(len(pool)) for _ in range(2))]
        return _short(interval, interval.place(fmpq(random.randint(1, 3), 4)), 2)
    if style == "spread":
        return _short(interval, interval.place(fmpq(random.randint(1, 9999), 10000)), 1000)
    upper = style == "high" or (style == "mixed" and random.random() < 0.5)
    depth = {"low": 6, "high": 12}.get(style) or random.choice((1, 1, 1, 2, 2, 2, 3, 3, 4, 6, 9, 12))
    near = _TEN**-depth * (random.choice((1, 1, 2, 3, 5)) if style == "mixed" else 1)
    if style == "mixed" and fmpq(0) in interval and random.random() < 0.3:
        return near * random.choice((1, -1))
    end, other = (interval.high, interval.low) if upper else (interval.low, interval.high)
    inward = -1 if upper else 1
    if end is None:
        return _short(interval, (other or 0) - inward / near, 1)
    return _short(interval, end + inward * near * (1 if other is None else min(fmpq(1), abs(other - end))), 2)


def _short(interval: Interval, x: fmpq, fineness: int) -> fmpq:
    """`x` with no more digits than its distance from the ends calls for."""
    if x.height_bits() <= 6:
        return x
    distances = (abs(x - end) for end in (interval.low, interval.high) if end is not None)
    room = min([abs(x) or fmpq(1), *distances])
    return rounded(x, room / fineness) if room else x


def integer_in(interval: Interval, reach: int, random: Random) -> fmpq:
    """The integer `reach` steps from the natural start of the interval, or as far as the interval goes."""
    low, high = interval.low, interval.high
    if low is not None and high is not None:
        steps = min(fmpq(reach), high - low)
        return high - steps if reach and random.random() < 0.25 else low + steps
    if low is not None:
        return low + reach
    return high - reach if high is not None else fmpq(reach * random.choice((1, 1, -1)))
