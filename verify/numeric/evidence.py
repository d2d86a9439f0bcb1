"""What the numerical side hands back: plain, frozen and picklable. Never a verdict."""

from __future__ import annotations

from dataclasses import dataclass, field

PointText = dict[str, str | list[list[str]]]  # exact text in the language; a matrix as its rows
GRID_DIGITS = 50  # on the grid that a script gives a claim
OUTSIDE = "outside the givens"


@dataclass(frozen=True)
class Counterexample:
    """A point that certainly meets the givens, where link number `link` is certainly defined and false."""

    point: PointText
    link: int
    left: str
    right: str  # empty for a property
    certificate: str
    along: str = ""  # for an order, where `left` says how it fails: the way to oo on which it does
    part: str = ""  # in a link with connectives, the fact whose sides these are


@dataclass(frozen=True)
class Doubt:
    """A point that meets the givens, where a link seems false or undefined. That is not certified."""

    point: PointText
    left: str = ""  # empty if a side has no value
    right: str = ""
    cause: str = ""  # why a side has no value


@dataclass(frozen=True)
class Attack:
    counterexample: Counterexample | None = None
    admissible: int = 0  # points that certainly meet the givens
    defined: int = 0  # of those, points at which no side was found undefined
    points: int = 0  # of those, points at which every link was confirmed
    digits: int = 50
    ranges: dict[str, str] = field(default_factory=dict)
    worst_residual: str | None = None
    tightest_margin: str | None = None
    arithmetic: str = ""
    undefined_at: PointText | None = None
    undefined_because: str = ""
    false_near: PointText | None = None  # a link is certainly false at a point that has no exact form
    doubt: Doubt | None = None
    unsettled: tuple[
        PointText, ...
    ] = ()  # a few points that were left open, or that only an estimate confirms
    only_degenerate: bool = False  # it was confirmed at points such as x = 0, and was open at the others


@dataclass(frozen=True)
class Row:
    """One point of a sweep. `holds` is None outside the givens, where a side is undefined, or if unsure."""

    point: PointText
    left: str = ""
    right: str = ""
    holds: bool | None = None
    margin: float | None = None  # negative where the claim fails
    arithmetic: str = ""
    note: str = ""

    @property
    def is_outside(self) -> bool:
        return self.note.startswith(OUTSIDE)
