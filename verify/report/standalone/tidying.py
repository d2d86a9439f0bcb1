"""Terms without the 0s, the 1s and the double signs that putting values in a formula leaves behind.

Unlike the notation for readers, it keeps each shape, and each bracket around a difference whose sign is known.
"""

from __future__ import annotations

from functools import lru_cache

from verify.language.shapes import shape
from verify.language.tree import ONE, ZERO, Apply, Number, Term, map_children


@lru_cache(maxsize=16384)
def tidied(term: Term) -> Term:
    match term := map_children(term, tidied):
        case Apply("*", (Number(1), other)) | Apply("*" | "/" | "^", (other, Number(1))):
            return other
        case Apply("*", factors) if ZERO in factors and not shape(term):
            return ZERO
        case Apply("^", (base, exponent)) if base == ONE or (exponent == ZERO and not shape(base)):
            return ONE
        case Apply("^", (Number(0), Number())):
            return ZERO
        case Apply("*", (left, Apply("/", (Number(1), bottom)))):
            return left / bottom
        case Apply("scalar", (Apply("I"),)):
            return ONE
        case Apply("T", (Apply("T", (inner,)),)):
            return inner
        case Apply("+", (Number(0), other)) | Apply("+" | "-", (other, Number(0))):
            return other
        case Apply("-", (Number(0), other)):
            return tidied(-other)
        case Apply("+" | "-" as op, (left, right)) if (positive := without_sign(right)) is not None:
            return left - positive if op == "+" else left + positive
        case Apply("*", (left, right)) if (positive := without_sign(right)) is not None:
            return tidied(-left * positive)
        case Apply("*", (left, Apply("*", (middle, right)))):
            return tidied(left * middle) * right
        case Apply("neg", (inner,)):
            return _negated(inner)
    return term


def _negated(term: Term) -> Term:
    if (positive := without_sign(term)) is not None:
        return positive
    match term:
        case Apply("*" | "/" as op, (first, second)):
            return Apply(op, (_negated(first), second))
    return term if term == ZERO else -term


def without_sign(term: Term) -> Term | None:
    """Its negative, if it is written with a minus in front of all its parts."""
    match term:
        case Apply("neg", (inner,)):
            return inner
        case Apply("*" | "/" as op, (first, second)) if (positive := without_sign(first)) is not None:
            return tidied(Apply(op, (positive, second)))
        case Apply("-", (first, second)) if (positive := without_sign(first)) is not None:
            return positive + second
    return None
