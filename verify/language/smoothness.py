"""What is enough for a derivative to exist, read from the tree as `definedness` reads where a term does."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from verify.language.definedness import can_be_undefined, is_infinite
from verify.language.derived_terms import NORMS, definition_of
from verify.language.fact_terms import as_term, holds, with_value
from verify.language.input_limits import HIGHEST_ORDER, rational_value
from verify.language.shapes import dimensions, shape, zero_like
from verify.language.substitution import fresh, substitute
from verify.language.term_parts import is_a, is_binder
from verify.language.tree import (
    DERIVATIVES,
    HOLDS,
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    apply,
    children,
    number,
    product,
)

# Each has derivatives of all orders wherever it is defined, and that is an open set.
_SMOOTH = frozenset(
    {"+", "-", "*", "/", "neg", "exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh"}
    | {"T", "scalar", "trace", "det", "tril", "diagonal", "block", "row", "vec", "kron", "hadamard"}
)


class NotSmooth(Exception):
    """No condition that is known here makes the term differentiable."""


def is_length(term: Term) -> bool:
    """Whether it is the root of the sum of the squared entries of its argument."""
    return is_a(term, "abs", "frobenius") or (is_a(term, "norm") and ONE in dimensions(term.args[0]))


def is_flat(term: Term, order: int) -> bool:
    """Whether it is so high a power of a length, or of max(u, 0), that it has `order` derivatives at 0 too."""
    match term:
        case Apply("^", (Apply(op, args) as base, exponent)) if (power := rational_value(exponent) or 0) > 1:
            if is_length(base):
                return power > order or power % 2 == 0
            return op == "max" and ZERO in args and power > order
    return False


def restated(term: Term) -> Term:
    """The same function, in words that have a rule of differentiation."""
    match term:
        case Apply("min" | "max" as op, (left, right)):
            return apply("+" if op == "max" else "-", left + right, apply("abs", left - right)) / 2
        case Apply("^", (base, exponent)) if shape(base) and (power := rational_value(exponent) or 0) < 0:
            return base**-1 if power == -1 else (base**-1) ** -power
        case Apply("det", (Apply("^", (base, exponent)),)) if shape(base):
            return apply("det", base) ** exponent
        case Apply(op) if op in NORMS:
            return definition_of(term) or term
    return term


def lowered(base: Term, exponent: Term, by: int) -> Term:
    """base^(exponent - by)."""
    if (power := rational_value(exponent)) is None:
        return base ** (exponent - by)
    return ONE if power == by == 2 else base if power == by + 1 else base ** number(power - by)


def inner(left: Term, right: Term) -> Term:
    """The sum of the products of their entries."""
    return left.T * right if dimensions(left)[1] == ONE else apply("trace", left.T * right)


def axis(row: Term, column: Term, like: Term) -> Term:
    """The matrix of that shape with a 1 at this place, and 0 elsewhere."""
    i, j = (fresh(letter, (), row, column, like) for letter in "pq")
    places = zip((i, j), (row, column), dimensions(like), strict=True)
    deltas = [apply("delta", Name(name), place) for name, place, size in places if size != ONE]
    return Binder("matrix", (i, j), product(deltas), dimensions(like))


def direction(derivative: Binder, *beside: Term) -> Term:
    """That of a `diff` is 1; that of a `gradient` is a new matrix."""
    if derivative.op == "diff":
        return ONE
    return MatrixName(fresh("H", (), derivative, *beside), *dimensions(derivative))


def by_entries(slope: Term, along: Term) -> Term:
    """The derivative that has this slope along that direction: of a gradient, the partial derivatives."""
    if not isinstance(along, MatrixName):
        return slope
    i, j = (fresh(letter, (), slope, along) for letter in "ij")
    partial = substitute(slope, {along.name: axis(Name(i), Name(j), along)})
    return Binder("matrix", (i, j), partial, dimensions(along))


def needs(derivative: Term, polynomial: bool, spend: Callable[[int], None]) -> list[Fact] | None:
    """What is enough for it to exist, if its body is defined at the point. None if nothing known here is."""
    if not is_binder(derivative, *DERIVATIVES):
        return None
    try:
        return Smoothness(polynomial, spend).of_derivative(derivative)
    except NotSmooth:
        return None


def order_of(derivative: Binder) -> int:
    order = rational_value(derivative.args[0]) if derivative.op == "diff" else 1
    if order is None or order not in range(1, HIGHEST_ORDER + 1):
        raise NotSmooth
    return int(order)


@dataclass(frozen=True)
class Smoothness:
    """Conditions at a point where a term is defined, for it to be `order` times differentiable in `names` near it.

    Each is strict, and on a continuous term: so what holds at the point holds near it.
    """

    polynomial: bool  # whether exponents are to be integers and a det may be 0; else their bases are regular
    spend: Callable[[int], None]
    names: frozenset[str] = frozenset()
    order: int = 0

    def of_derivative(self, whole: Binder) -> list[Fact]:
        [name], point = whole.bound, whole.args[-1]
        inner = replace(self, names=self.names | {name}, order=self.order + order_of(whole))
        return [*self.of(point), *(with_value(fact, name, point) for fact in inner.of(whole.body))]

    def of(self, term: Term) -> list[Fact]:
        self.spend(term.weight)
        return [*dict.fromkeys(self._needs(term))] if self._varies(term) else []

    def _varies(self, *terms: Term) -> bool:
        return any(not self.names.isdisjoint(term.names) for term in terms)

    def _needs(self, term: Term) -> Iterator[Fact]:
        match term:
            case Name() | MatrixName():
                pass
            case Binder("diff" | "gradient"):
                yield from self.of_derivative(term)
            case Binder("integral", _, _, ends) if {INFINITY, -INFINITY}.isdisjoint(ends):
                yield from self._of_integral(term)
            case Binder("sum" | "matrix", _, _, ends) if not (is_infinite(term) or self._varies(*ends)):
                yield from (_for_each_index(fact, term) for fact in self._of_body(term))
            case Apply("entry", (matrix, *indices)) if not self._varies(*indices):
                yield from self.of(matrix)
            case Apply("call", (function, point)) if self.order == 1 and not self._varies(function):
                yield from (holds("differentiable", function), *self.of(point))
            case Apply("^", (base, _)) if is_flat(term, self.order):
                yield from (fact for child in children(base) for fact in self.of(child))
            case Apply("*", (Apply(_, (u,)) as length, v) | (v, Apply(_, (u,)) as length)) if (
                is_length(length) and u == v and self.order == 1
            ):
                yield from self.of(u)  # u*abs(u) is flat at 0, where its formula has the factor u
            case Apply(op) if op in NORMS:
                yield from self.of(restated(term))
            case _:
                yield from (fact for child in children(term) for fact in self.of(child))
                yield from self._away_from_kinks(term)

    def _away_from_kinks(self, term: Term) -> list[Fact]:
        match term:
            case Apply("det", (matrix,)) if not self.polynomial:
                return [Property(matrix, "invertible")]  # which only Jacobi's formula needs
            case Apply(op) if op in _SMOOTH:
                return []
            case Apply("sqrt", (inner,)):
                return [Relation(">", inner, ZERO)]
            case Apply("asin" | "acos", (inner,)):
                return [Relation(">", inner, -ONE), Relation("<", inner, ONE)]
            case Apply("min" | "max", (left, right)):
                return [Relation("!=", left, right)]
            case Apply(_, (inner,)) if is_length(term):
                return [Relation("!=", inner, zero_like(inner))]
            case Apply("^", (_, power)) if (value := rational_value(power)) is not None and value % 1 == 0:
                return []
            case Apply("^", (base, power)) if not shape(base):
                is_whole = self.polynomial and rational_value(power) is None and not self._varies(power)
                return [Property(power, "integer") if is_whole else Relation(">", base, ZERO)]
            case Apply("^", (_, power)) if not self._varies(power):
                return [Relation(">=", power, ZERO)]
        raise NotSmooth

    def _of_body(self, whole: Binder) -> list[Fact]:
        return replace(self, names=self.names.difference(whole.bound)).of(whole.body)

    def _of_integral(self, whole: Binder) -> Iterator[Fact]:
        """The integrand is smooth at each point of the closed interval, and so on one neighbourhood of it."""
        (name,), (low, high) = whole.bound, whole.args
        needs = replace(self, names=self.names | {name}, order=self.order + 1).of(whole.body)
        free = Name(fresh(name, self.names, whole))
        between = apply("max", apply("min", low, high), apply("min", free, apply("max", low, high)))

        def throughout(fact: Fact, said: str) -> Fact:
            return Property(Binder("every", (free.name,), as_term(with_value(fact, name, between)), ()), said)

        yield from (*self.of(low), *self.of(high), *(throughout(_plain(fact), HOLDS) for fact in needs))
        if can_be_undefined(whole.body):
            yield throughout(Relation("==", whole.body, whole.body), "defined")


def _plain(fact: Fact) -> Fact:
    """That something is defined cannot be said under `for all`."""
    if isinstance(fact, Property) and fact.name == "defined":
        raise NotSmooth
    return fact


def _for_each_index(fact: Fact, whole: Binder) -> Fact:
    ranges = [(ONE, size) for size in whole.args] if whole.op == "matrix" else [whole.args]
    if not whole.names.isdisjoint(whole.bound):
        raise NotSmooth
    for name, ends in zip(whole.bound, ranges, strict=True):
        if name in as_term(fact).names:
            fact = Property(Binder("all", (name,), as_term(_plain(fact)), ends), HOLDS)
    return fact
