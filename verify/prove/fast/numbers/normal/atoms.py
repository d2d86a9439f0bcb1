"""The atoms of a normal form, and what the assumptions say of rational functions in them.

An atom is a name, or a function applied to something: `sqrt(x)`, `exp(x)`, `norm(A)`. Every term handed in
must be defined wherever the assumptions hold; `Context` sees to that.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from verify.language import tree
from verify.language.fact_terms import names_in, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import is_spectrum, shape
from verify.language.tree import Apply, Binder, Fact, Property, Relation, Term, number, subterms
from verify.prove.effort import GiveUp
from verify.prove.fast.numbers.normal.intervals import constant_bounds, constant_sign
from verify.prove.fast.numbers.normal.signs import (
    NIL,
    NONNEGATIVE,
    NONPOSITIVE,
    SIGNS_OF,
    SignReader,
    Signs,
    side,
)
from verify.prove.ratios import ZERO, Ratio, content, denominator

_CONSTANT_BITS = 48
_MAX_REWRITES = 200
_MAX_RESIDUES = 1_000
_ARITHMETIC = {"+", "-", "*", "/", "neg"}


@dataclass(frozen=True)
class Atom:
    term: Term
    op: str
    args: tuple[Ratio, ...]
    integer: bool
    depends: frozenset[int]  # the generators inside it, at any depth


def is_scalar_relation(fact: Fact) -> bool:
    return isinstance(fact, Relation) and not shape(fact.left) and not is_spectrum(fact.left)


@lru_cache(maxsize=4096)
def _is_rational(fact: Fact) -> bool:
    return all(
        not isinstance(part, Apply | Binder)
        or part.op in _ARITHMETIC
        or (part.op == "^" and (rational_value(part.args[1]) or Fraction(1, 2)).denominator == 1)
        for part in subterms(*sides(fact))
    )


class Atoms(ABC):
    def __init__(self, assumptions: Sequence[Fact], spend: Callable[[float], None]) -> None:
        self.assumptions, self.spend = list(assumptions), spend
        self.atoms: list[Atom] = []
        self.by_key: dict[Hashable, int] = {}
        self.units: dict[Hashable, Fraction] = {}
        self.relations: dict[int, tuple[int, Ratio]] = {}  # generator^degree == value
        self.facts: list[tuple[Ratio, Signs]] = []  # from the assumptions
        self.atom_facts: dict[int, list[tuple[Ratio, Signs]]] = {}  # true by what the atom is
        self.applications: dict[tuple[str, Ratio], Ratio] = {}  # (exp, u) -> exp(u), and so on
        self.integers = {f.term for f in assumptions if isinstance(f, Property) and f.name == "integer"}
        self.whole_values: set[Ratio] = set()  # integers, though not by their form
        self.reader = SignReader(self._constant_sign)
        self.converted: dict[Term, Ratio] = {}

    def _assume_all(self, facts: Sequence[Fact]) -> None:
        # Simple facts first: the normal form of `abs(x)` or `log(x*y)` depends on the signs known by then.
        scalar = [fact for fact in facts if isinstance(fact, Relation) and is_scalar_relation(fact)]
        for fact in sorted(scalar, key=lambda f: (not _is_rational(f), f.op != "==", len(names_in(f)))):
            self._assume(fact)
        for value, signs in list(self.facts):
            with suppress(GiveUp):
                if signs == NIL and (left := self.reduced(value)):
                    self._eliminate(left.top)  # the signs that make it safe may be known only now

    def _assume(self, fact: Relation) -> None:
        with suppress(GiveUp):  # leaving an assumption out can only lose a proof
            self.assume(self.ratio(fact.left) - self.ratio(fact.right), SIGNS_OF[fact.op])

    def assume(self, value: Ratio, signs: Signs) -> None:
        value, signs = self._tightened(self.settled(value), signs)
        if (value, signs) not in self.facts:
            self.facts.append((value, signs))
            self.reader.learn(value, signs)
            if signs == NIL:
                self._eliminate(self.reduced(value).top)

    def _tightened(self, value: Ratio, signs: Signs) -> tuple[Ratio, Signs]:
        """Between integers, `2*n > 1` is `n >= 1`."""
        direction = side(signs)
        if not direction or signs == NIL or not value.generators or value.bottom != 1:
            return value, signs
        if not all(self.atoms[index].integer for index in value.generators):
            return value, signs
        scaled = value / content(c for c, monomial in value.monomials() if monomial) * direction
        constant = scaled.offset
        return scaled - constant + (floor(constant) if 0 in signs else ceil(constant) - 1), NONNEGATIVE

    def _eliminate(self, zero: Ratio) -> None:
        """Solve `zero == 0` for a generator, if that is safe, and use the solution from now on."""
        candidates = sorted(
            zero.generators,
            key=lambda i: (not self.atoms[i].term.names, i in self.relations, self.atoms[i].integer, -i),
        )
        for index in candidates:
            if zero.degree(index) == 1 and not any(index in self.atoms[i].depends for i in zero.generators):
                constant, slope = zero.coefficients(index)
                if 0 not in self.sign(slope):
                    self.define(index, -constant / slope)
                    return

    def define(self, index: int, value: Ratio) -> None:
        """From now on, write this generator as `value`, which it equals."""
        power = self.relations.get(index)
        self.relations[index] = (1, value)
        self.converted.clear()
        for known, signs in [*self.facts, *self.atom_facts.get(index, ())]:
            if index in known.generators and signs != NIL:
                self.reader.learn(self.settled(known), signs)
        if power and (rest := self.reduced(value ** power[0] - power[1])):
            self.assume(rest, NIL)

    def atom(self, term: Term, op: str, *args: Ratio, integer: bool = False, key: Hashable = None) -> int:
        """The generator for `term`, which is `op` of `args`; `key` tells apart what these do not."""
        identity = (op, args, key)
        if identity not in self.by_key:
            inside = {index for arg in args for index in arg.generators}
            if op != "name":
                named = (self.by_key.get(("name", (), name)) for name in sorted(term.names))
                inside |= {index for index in named if index is not None}
            depends = frozenset(inside).union(*(self.atoms[index].depends for index in inside))
            index = len(self.atoms)
            Ratio.generator(index)
            self.by_key[identity] = index
            self.atoms.append(Atom(term, op, args, integer or term in self.integers, depends))
            if not term.names and (bounds := constant_bounds(term, _CONSTANT_BITS)):
                self.bound(index, 1, Ratio.of(bounds[0]))
                self.bound(index, -1, Ratio.of(bounds[1]))
        return self.by_key[identity]

    def bound(self, index: int, direction: int, value: Ratio, strict: bool = False) -> None:
        """By what it is, this atom is above (direction 1) or below (-1) `value`."""
        signs = (NONNEGATIVE if direction > 0 else NONPOSITIVE) - (NIL if strict else frozenset())
        fact = Ratio.generator(index) - value, signs
        if fact not in self.atom_facts.setdefault(index, []):
            self.atom_facts[index].append(fact)
            self.reader.bound(index, direction, value, strict)

    def ratio(self, term: Term) -> Ratio:
        if term not in self.converted:
            value = self._convert(term)
            self.converted[term] = self.settled(value)
        return self.settled(self.converted[term])

    @abstractmethod
    def _convert(self, term: Term) -> Ratio:
        """The normal form of one node, by the laws of its function."""

    def _rewritten(self, value: Ratio, highest: float) -> Ratio:
        for _ in range(_MAX_REWRITES):
            for index in reversed(value.generators) if self.relations else ():
                degree, replacement = self.relations.get(index, (0, ZERO))
                if 0 < degree <= min(highest, max(value.degree(index), value.bottom.degree(index))):
                    value = value.rewritten(index, degree, replacement)
                    break
            else:
                break
        return value

    def settled(self, value: Ratio) -> Ratio:
        """Without the generators that have been solved for."""
        return self._rewritten(value, 1)

    def reduced(self, value: Ratio) -> Ratio:
        """Also using sqrt(u)^2 == u, cos^2 == 1 - sin^2 and the like."""
        return self._rewritten(value, float("inf"))

    def is_zero(self, value: Ratio) -> bool:
        return not value or not self.reduced(value.top)

    def sign(self, value: Ratio) -> Signs:
        """The signs that `value` may take: never too few."""
        value = self.settled(value)
        signs = self.reader.of(value)
        if len(signs) > 1 and (reduced := self.reduced(value)) != value:
            signs &= self.reader.of(reduced)
        return signs

    def _constant_sign(self, value: Ratio) -> int | None:
        constant = not any(self.atoms[index].term.names for index in value.generators)
        return constant_sign(self._polynomial_term(value)) if constant else None

    def is_integer(self, value: Ratio) -> bool:
        if value.bottom == 1 and all(self.atoms[index].integer for index in value.generators):
            period = denominator(value)  # with which its fractional part repeats
            is_few = period ** len(value.generators) <= _MAX_RESIDUES
            return is_few and not any(found % 1 for found in value.values_below(period))
        stated = [term for term in self.integers if term in self.converted]
        gaps = ((value - self.ratio(term)).constant for term in stated)
        return value in self.whole_values or any(gap is not None and gap.denominator == 1 for gap in gaps)

    def term(self, value: Ratio) -> Term:
        """`value` as a term, factored."""
        scale, factors = value.factors
        above: list[Term] = []
        below: list[Term] = []
        for factor, power in factors:
            if power % 2 and scale < 0 and factor.offset < 0:
                factor, scale = -factor, -scale  # 1 - c reads better than -(c - 1)
            base = self._polynomial_term(factor)
            (above if power > 0 else below).append(base if abs(power) == 1 else base ** abs(power))
        if abs(scale.numerator) != 1 or not above:
            above.insert(0, number(abs(scale.numerator)))
        if scale.denominator != 1:
            below.insert(0, number(scale.denominator))
        if scale < 0:
            above[0] = -above[0]
        return tree.product(above) / tree.product(below) if below else tree.product(above)

    def _polynomial_term(self, value: Ratio) -> Term:
        pieces = []
        for coefficient, monomial in sorted(value.monomials(), key=lambda pair: pair[0] < 0):
            factors = [self.atoms[i].term if p == 1 else self.atoms[i].term ** p for i, p in monomial.items()]
            piece = tree.product([number(abs(coefficient))] * (abs(coefficient) != 1) + factors)
            pieces.append((coefficient > 0, piece))
        return _signed_sum(pieces) if pieces else tree.ZERO


def _signed_sum(pieces: list[tuple[bool, Term]]) -> Term:
    if len(pieces) > 50:  # a long sum is halved, to keep the tree shallow
        return _signed_sum(pieces[: len(pieces) // 2]) + _signed_sum(pieces[len(pieces) // 2 :])
    result = pieces[0][1] if pieces[0][0] else -pieces[0][1]
    for positive, piece in pieces[1:]:
        result = result + piece if positive else result - piece
    return result
