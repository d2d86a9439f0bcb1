"""What can be read straight off a term, given some facts: its sign, and that it is an integer."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import product

from verify.kernel.settled_terms import compares_numbers
from verify.language.input_limits import rational_value
from verify.language.shapes import shape
from verify.language.tree import FLIPPED, ZERO, Apply, Fact, Property, Relation, Term, children

Signs = frozenset[int]  # those among -1, 0 and 1 that are possible
SIGNS: dict[str, Signs] = {
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
}
ANY: Signs = frozenset({-1, 0, 1})
_POSITIVE = ("exp", "cosh", "pi")
_NOT_NEGATIVE = ("abs", "sqrt", "delta", "norm", "norm1", "norm_oo", "frobenius", "rho", "rank", "sigma_min")
_LINEAR = ("neg", "T", "scalar", "trace", "tril", "diagonal", "entry")  # in the first argument


@cache
def sum_signs(left: Signs, right: Signs) -> Signs:
    return frozenset().union(*(ANY if a * b < 0 else {a or b} for a, b in product(left, right)))


@cache
def product_signs(left: Signs, right: Signs) -> Signs:
    return frozenset(a * b for a, b in product(left, right))


@cache
def opposite(signs: Signs) -> Signs:
    return frozenset(-sign for sign in signs)


class Evident:
    """A cited `L >= R` is found again wherever a term holds `L - R` or `R - L`, spelled just so."""

    def __init__(self, facts: Iterable[Fact]) -> None:
        self.facts = set(facts)
        self.cited: dict[Term, Signs] = {}
        self.found: dict[Term, Signs] = {}
        for fact in self.facts:
            if isinstance(fact, Relation) and (compares_numbers(fact) or fact.op == "=="):
                self._cite(fact.left, fact.right, SIGNS[fact.op])
                self._cite(fact.right, fact.left, opposite(SIGNS[fact.op]))

    def _cite(self, left: Term, right: Term, signs: Signs) -> None:
        for term in (left - right, left) if right == ZERO else (left - right,):
            self.cited[term] = self.cited.get(term, ANY) & signs

    def holds(self, fact: Fact) -> bool:
        if fact in self.facts:
            return True
        if isinstance(fact, Property):
            return fact.name == "real" or (fact.name == "integer" and self.is_integer(fact.term))
        if fact.op not in FLIPPED:
            return False
        if fact.left == fact.right:
            return 0 in SIGNS[fact.op]
        if Relation(FLIPPED[fact.op], fact.right, fact.left) in self.facts:
            return True
        return compares_numbers(fact) and self.signs(fact.left - fact.right) <= SIGNS[fact.op]

    def is_nonzero(self, term: Term) -> bool:
        return 0 not in self.signs(term)

    def signs(self, term: Term) -> Signs:
        """Of a matrix, only whether it is 0 is told."""
        if term not in self.found:
            signs = self.cited.get(term, ANY) & self._by_structure(term)
            self.found[term] = ANY if shape(term) and not signs <= SIGNS["=="] else signs
        return self.found[term]

    def _by_structure(self, term: Term) -> Signs:
        if (value := rational_value(term)) is not None:
            return frozenset({(value > 0) - (value < 0)})
        match term:
            case Apply("+", (left, right)):
                return sum_signs(self.signs(left), self.signs(right))
            case Apply("-", (left, right)):
                return sum_signs(self.signs(left), opposite(self.signs(right)))
            case Apply("*" | "/", (left, right)):
                return product_signs(self.signs(left), self.signs(right))
            case Apply("^", (base, exponent)) if not shape(base):
                return self._of_power(self.signs(base), exponent)
            case Apply(op, (inner, *_)) if op in _LINEAR:
                return opposite(self.signs(inner)) if op == "neg" else self.signs(inner)
            case Apply(op) if op in _POSITIVE:
                return SIGNS[">"]
            case Apply(op) if op in _NOT_NEGATIVE:
                return SIGNS[">="]
            case Apply("zeros"):
                return SIGNS["=="]
        return ANY

    def _of_power(self, base: Signs, exponent: Term) -> Signs:
        power = rational_value(exponent)
        if power and power.denominator == 1:
            return base if power % 2 else frozenset(map(abs, base))
        return ANY if -1 in base else base | {1}

    def is_integer(self, term: Term) -> bool:
        if Property(term, "integer") in self.facts:
            return True
        if (value := rational_value(term)) is not None:
            return value.denominator == 1
        match term:
            case Apply("+" | "-" | "*" | "neg" | "abs" | "min" | "max"):
                return all(map(self.is_integer, children(term)))
            case Apply("^", (base, exponent)):
                return self.is_integer(base) and self.is_integer(exponent) and -1 not in self.signs(exponent)
            case Apply("floor" | "ceil" | "delta" | "rank"):
                return True
        return False
