"""Shorter terms: by abbreviations, and without the 0s, 1s and double signs that putting in values leaves.

Unlike the notation for readers, this keeps each shape, and each bracket around a difference whose sign is known.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from verify.language.fact_terms import map_sides
from verify.language.shapes import shape
from verify.language.substitution import replace
from verify.language.tree import ONE, ZERO, Apply, Binder, Fact, MatrixName, Name, Number, Term, map_children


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


class Abbreviations:
    """Names for terms. Each is spelled with the names of its parts."""

    def __init__(self, meanings: Mapping[str, Term]) -> None:
        self.meanings: dict[str, Term] = {}
        self.symbols: dict[Term, Term] = {}
        for name, term in meanings.items():
            self.add(name, term)

    def add(self, name: str, term: Term) -> None:
        if isinstance(term, Apply | Binder) and term.weight > 2 and term not in self.symbols:
            sizes = shape(term)
            self.meanings[name] = term
            self.symbols[term] = MatrixName(name, *sizes) if sizes else Name(name)

    def shortened(self, term: Term) -> Term:
        return replace(term, self.symbols)

    def shortened_fact(self, fact: Fact) -> Fact:
        return map_sides(fact, self.shortened)

    def meaning(self, name: str) -> Term:
        whole = self.meanings[name]
        return replace(whole, {term: symbol for term, symbol in self.symbols.items() if term != whole})

    def behind(self, *shortened: Term) -> list[str]:
        """The names that these terms need, each after those that it needs itself."""
        found: dict[str, None] = {}

        def visit(term: Term) -> None:
            for name in self.meanings:
                if name in term.names and name not in found:
                    visit(self.meaning(name))
                    found[name] = None

        for term in shortened:
            visit(term)
        return list(found)
