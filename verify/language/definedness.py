"""What must hold for a term to be defined, read from the tree as the user wrote it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from verify.language.fact_terms import claims_divergence, denial, operands, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, shape, zero_like
from verify.language.term_parts import INFINITIES, is_binder
from verify.language.tree import (
    DERIVATIVES,
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Property,
    Relation,
    Term,
    Unknown,
    apply,
    block,
    number,
    subterms,
)

Conditions = list[list[Fact]]  # alternatives: it is enough that all the facts of one of them hold


def is_infinite(term: Term) -> bool:
    """A limit, a series or an infinite product: only a method for those can show that it exists."""
    if not isinstance(term, Binder):
        return False
    return term.op.endswith("limit") or (term.op in ("sum", "prod") and INFINITY in term.args)


def is_calculus(term: Term) -> bool:
    """A derivative or an integral: as for a limit, no condition on its parts says whether it exists."""
    return is_binder(term, *DERIVATIVES, "integral")


def finite_sides(fact: Fact) -> list[Term]:
    """The sides that are numbers wherever the fact holds: a limit that is a whole side may be oo or -oo."""

    def is_finite(side: Term) -> bool:
        if isinstance(side, Binder) and is_infinite(side):
            return not (side.op.endswith("limit") or claims_divergence(fact))
        return side not in INFINITIES

    found = list(filter(is_finite, sides(fact)))
    return list(sides(fact)) if found and isinstance(fact, Relation) and fact.op == "==" else found


def reaching(whole: Binder) -> Fact:
    """Where the second of two joined facts is looked at, and so must be defined."""
    return denial(operands(whole)[0]) if whole.op == "or" else operands(whole)[0]


def conditions(term: Term) -> Conditions:
    """For this node, once its arguments are defined. A single alternative is necessary as well as sufficient."""
    match term:
        case Apply("/", (_, bottom)):
            return [[Relation("!=", bottom, ZERO)]]
        case Apply("sqrt", (inner,)):
            return [[Relation(">=", inner, ZERO)]]
        case Apply("log", (inner,)):
            return [[Relation(">", inner, ZERO)]]
        case Apply("tan", (inner,)):
            return [[Relation("!=", apply("cos", inner), ZERO)]]
        case Apply("asin" | "acos", (inner,)):
            return [[Relation(">=", inner, number(-1)), Relation("<=", inner, ONE)]]
        case Apply("factorial", (inner,)):
            return [[Relation(">", inner, number(-1))]]
        case Apply("gamma", (inner,)):
            return [[Relation(">", inner, ZERO)], [Relation("!=", apply("floor", inner), inner)]]
        case Apply("root", (inner,)):
            return [[Property(inner, "positive semidefinite")]]
        case Apply("unit", (size, index)):
            return [[Property(size, "integer"), *in_range(index, ONE, size)]]
        case Binder("maximum" | "minimum", _, _, (low, high)):
            return [[Property(low, "integer"), *in_range(high, low, INFINITY)]]
        case Apply("binomial", (_, count)):
            return [[Property(count, "integer")]]
        case Apply("^", (base, exponent)):
            return _power(base, exponent)
        case Apply("lambda_max" | "lambda_min", (inner,)):
            return [[Property(inner, "has real eigenvalues")]]
        case Apply("I" | "ones" | "zeros", sizes) | Binder("matrix", _, _, sizes):
            return [are_sizes(sizes)]
        case Apply("entry", (matrix, *indices)):
            ranges = zip(indices, dimensions(matrix), strict=True)
            return [[fact for index, size in ranges for fact in in_range(index, ONE, size)]]
        case Apply("value", (Unknown(_, "sequence" | "random sequence"), index, *_)):
            return [in_range(index, ZERO, INFINITY)]
        case Apply("prox", (_, step, _)):
            return [[Relation(">", step, ZERO)]]
        case Apply("strongly convex" | "smooth" | "lipschitz", (_, parameter)):
            return [[Relation(">=", parameter, ZERO)]]
        case Apply("uniform", (_, *place, low, high)):
            return [[*_are_indices(place), Property(low, "integer"), *in_range(high, low, INFINITY)]]
        case Apply("weighted", (_, *place, weights)):
            column = weights if shape(weights) else block([[weights]])
            is_law = Property(column, "has nonnegative entries"), Relation("!=", weights, zero_like(weights))
            return [[*_are_indices(place), *is_law]]
        case Binder("all", _, _, ends):
            return [[Property(end, "integer") for end in ends if end not in INFINITIES]]
        case Binder("sum" | "prod", _, _, ends):
            # An empty sum of matrices has no term that would vouch for its shape.
            whole: list[Fact] = [Property(end, "integer") for end in ends if end != INFINITY]
            return [whole + are_sizes(shape(term) or ())]
    return [[]]


@lru_cache(maxsize=4096)
def can_be_undefined(term: Term) -> bool:
    return any(is_infinite(part) or is_calculus(part) or conditions(part) != [[]] for part in subterms(term))


def _are_indices(indices: list[Term]) -> list[Fact]:
    return [fact for index in indices for fact in in_range(index, ZERO, INFINITY)]


def are_sizes(sizes: Iterable[Term]) -> list[Fact]:
    return [fact for size in dict.fromkeys(sizes) for fact in in_range(size, ONE, INFINITY)]


def in_range(index: Term, low: Term, high: Term) -> list[Fact]:
    above: list[Fact] = [Property(index, "integer"), Relation(">=", index, low)]
    return above if high == INFINITY else [*above, Relation("<=", index, high)]


def _power(base: Term, exponent: Term) -> Conditions:
    value = rational_value(exponent)
    whole: Fact = Property(exponent, "integer")
    regular: Fact = Property(base, "invertible") if shape(base) else Relation("!=", base, ZERO)
    if value is not None and value.denominator == 1:
        return [[regular]] if value < 0 else [[]]
    natural = [whole, Relation(">=", exponent, ZERO)]
    if shape(base):
        return [natural, [whole, regular]]
    if value is not None:
        return [[Relation(">" if value < 0 else ">=", base, ZERO)]]
    return [
        [Relation(">", base, ZERO)],
        natural,
        [Relation(">=", base, ZERO), Relation(">=", exponent, ZERO)],
        [whole, regular],
    ]
