"""A formula as it stands on the page. Typesetting makes these; MathML and LaTeX only spell them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Glyph:
    """A `letter` is slanted and a `word` upright. An `operator` or `relation` has room on both sides."""

    kind: Literal["letter", "word", "number", "bold", "text", "sign", "operator", "relation", "large", "gap"]
    text: str = ""


@dataclass(frozen=True)
class Line:
    parts: tuple[Box, ...]


@dataclass(frozen=True)
class Stack:
    """A fraction, or without its bar a binomial coefficient."""

    top: Box
    bottom: Box
    bar: bool = True


@dataclass(frozen=True)
class Scripts:
    base: Box
    lower: Box | None = None
    upper: Box | None = None


@dataclass(frozen=True)
class Fenced:
    opening: str
    inner: Box
    closing: str


@dataclass(frozen=True)
class Root:
    inner: Box


@dataclass(frozen=True)
class Grid:
    rows: tuple[tuple[Box, ...], ...]


@dataclass(frozen=True)
class Marked:
    """Where a formula differs from the one beside it."""

    inner: Box


Box = Glyph | Line | Stack | Scripts | Fenced | Root | Grid | Marked


def line(*parts: Box) -> Box:
    flat = tuple(leaf for part in parts for leaf in (part.parts if isinstance(part, Line) else (part,)))
    return flat[0] if len(flat) == 1 else Line(flat)


def is_tall(box: Box) -> bool:
    """Whether brackets must grow to enclose it."""
    match box:
        case Stack() | Grid() | Glyph("large"):
            return True
        case Line(parts):
            return any(map(is_tall, parts))
        case Scripts(inner) | Fenced(_, inner) | Root(inner) | Marked(inner):
            return is_tall(inner)
    return False


def bars_within(box: Box) -> int:
    """How deeply absolute values and norms nest in it. Bars around those must be taller."""
    match box:
        case Fenced(opening, inner):
            return (opening in "|‖") + bars_within(inner)
        case Line(parts):
            return max(map(bars_within, parts))
        case Scripts(inner) | Root(inner) | Marked(inner):
            return bars_within(inner)
    return 0


def first_of(box: Box) -> Box:
    """What a reader meets first."""
    match box:
        case Line((inner, *_)) | Scripts(inner) | Marked(inner):
            return first_of(inner)
    return box
