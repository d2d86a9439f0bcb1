"""A root of a rational function, and the rational bounds that a guess at its value gives."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from verify.prove.ratios import Ratio

KINDS = ("itself", "tangent", "harmonic")  # how a guess becomes a bound


@dataclass(frozen=True)
class Root:
    """The summand sign*value, where `value` is not negative, and its power `index` is `radicand`."""

    sign: int
    value: Ratio
    index: int
    radicand: Ratio


@dataclass(frozen=True)
class Guess:
    value: Ratio
    kind: str


def bound_of(root: Root, kind: str, radicand: Any, guess: Any) -> Any:
    """From below for a root that is added, and from above for one that is taken away. Of ratios, or of arrays."""
    k = root.index
    if kind == "itself":
        return guess
    if root.sign < 0:
        return (guess * (k - 1) + radicand / guess ** (k - 1)) / k
    if kind == "tangent":
        return (guess * (k + 1) - guess ** (k + 1) / radicand) / k
    return radicand * guess * k / (radicand * (k - 1) + guess**k)
