"""Linear inequalities between integers, as sums of a few known ones: most side conditions are such."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.shapes import linear_form
from verify.language.tree import ONE, Fact, Relation, Term
from verify.prove.integer_rows import is_combination
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import Form, added, constant, gap

_MAX_ADDED = 4
Linear = Mapping[Term, Fraction | int]


@dataclass(frozen=True)
class _Bound:
    """`excess` is not negative: it is `direction` times the gap of the line, less 1 if that is strict."""

    excess: Linear
    line: Line
    direction: int
    is_strict: bool

    def form(self, ground: Ground, *, tightened: bool) -> Form:
        if not (self.is_strict and tightened):
            return constant(self.direction) * gap(self.line)
        high, low = sides(self.line.fact)[:: self.direction]
        return gap(ground.theorem("integer-gap", a=high, b=low))


def by_known_bounds(fact: Fact, ground: Ground) -> Line | None:
    if not isinstance(fact, Relation) or fact.op not in ("<", "<=", ">", ">=", "!="):
        return None
    if not (all(map(is_combination, sides(fact))) and (region := Region(ground)).is_linear(*sides(fact))):
        return None
    bounds = [bound for known, line in reversed(region.facts) for bound in _bounds(known, line)]
    for direction in _directions(fact.op):
        is_strict = fact.op in ("<", ">", "!=")
        wanted = linear_form((fact.left - fact.right) * direction - int(is_strict))
        for count in range(_MAX_ADDED + 1):
            if found := _combination(wanted, bounds, count):
                return ground.by_form(fact, constant(direction) * _form(*found, is_strict, ground))
    return None


def _directions(op: str) -> tuple[int, ...]:
    return (1, -1) if op in ("==", "!=") else (1,) if ">" in op else (-1,)


def _bounds(fact: Relation, line: Line) -> list[_Bound]:
    is_strict, difference = fact.op in ("<", ">"), fact.left - fact.right
    return [
        _Bound(linear_form(difference * direction - int(is_strict)), line, direction, is_strict)
        for direction in _directions(fact.op)
        if fact.op != "!="
    ]


def _combination(wanted: Linear, bounds: list[_Bound], count: int) -> tuple[list[_Bound], Fraction] | None:
    """At most `count` bounds, and a constant that is not negative, which add up to what is wanted."""
    name = next((part for part, factor in wanted.items() if factor and part != ONE), None)
    if name is None:
        spare = Fraction(wanted.get(ONE, 0))
        return ([], spare) if spare >= 0 else None
    for bound in bounds if count else ():
        if bound.excess.get(name, 0) * wanted[name] > 0:
            parts = {**wanted, **bound.excess}
            rest = {part: wanted.get(part, 0) - bound.excess.get(part, 0) for part in parts}
            if found := _combination(rest, bounds, count - 1):
                return [bound, *found[0]], found[1]
    return None


def _form(bounds: list[_Bound], spare: Fraction, is_strict: bool, ground: Ground) -> Form:
    """That integers differ by 1 is used only where it is needed."""
    spare += is_strict
    loose = spare - sum(bound.is_strict for bound in bounds)
    tightened = loose < 0
    forms = [bound.form(ground, tightened=tightened) for bound in bounds]
    return added([*forms, constant(spare if tightened else loose)])
