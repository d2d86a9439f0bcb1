"""A property of a matrix follows from a theorem about some reading of it, or from its definition."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import TypeGuard

from verify.kernel.premises import Line
from verify.kernel.settled_terms import as_matrix
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.term_parts import binders
from verify.language.tree import Apply, Fact, Property, Relation, Term, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import Idea
from verify.prove.witnesses.staging import staged

PD, PSD, INVERTIBLE = "positive definite", "positive semidefinite", "invertible"
LOWER, UPPER, REAL = "lower triangular", "upper triangular", "has real eigenvalues"
_DEFINED_BY = {
    "symmetric": "is-symmetric",
    "skew-symmetric": "is-skew-symmetric",
    "orthogonal": "is-orthogonal",
    "diagonal": "is-diagonal",
    LOWER: "is-lower-triangular",
    UPPER: "is-upper-triangular",
}
EQUATIONS = {  # the theorem that says what a property means for the algebra
    "symmetric": "symmetric",
    "skew-symmetric": "skew-symmetric",
    "orthogonal": "orthogonal",
    "diagonal": "diagonal",
    LOWER: "lower-triangular",
    UPPER: "upper-triangular",
    PD: "definite-symmetric",
    PSD: "semidefinite-symmetric",
}


Routes = Callable[[Term, Ground], Iterator[Idea]]


def by_definition(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name in _DEFINED_BY:
        return restated(fact, ground.theorem(_DEFINED_BY[fact.name], A=fact.term), ground)
    return None


def by_routes(fact: Property, ground: Ground, routes: Routes, *, respelled: bool = True) -> Line | None:
    for spelling in spellings(fact.term, ground) if respelled else [fact.term]:
        for found in routes(spelling, ground):
            with suppress(GiveUp):
                return restated(fact, ground.theorem(found.name, *found.links, **found.values), ground)
    return None


def restated(fact: Property, line: Line, ground: Ground) -> Line:
    """`fact`, from that property of an equal matrix."""
    if line.fact == fact:
        return line
    if not (equation := ground.same(sides(line.fact)[0], fact.term)):
        raise GiveUp
    return ground.equals(fact, line, equation)


def are_equal(left: Term, right: Term, ground: Ground) -> bool:
    """Whether two matrices have one normal form."""
    if left == right or shape(left) != shape(right):
        return left == right
    return not ground.matrix(staged(left - right, ground)[0])[0].words


def known_with(ground: Ground, *names: str) -> list[Property]:
    return [line.fact for line in ground.known if isinstance(line.fact, Property) and line.fact.name in names]


def is_known(matrix: Term, ground: Ground, *names: str) -> Term | None:
    """An equal matrix that is known to have one of these properties."""
    return next((f.term for f in known_with(ground, *names) if are_equal(f.term, matrix, ground)), None)


def spellings(matrix: Term, ground: Ground) -> Iterator[Term]:
    """The matrix, its normal form where that is no longer, and the sides of known equations for it."""
    yield matrix
    seen = {matrix}
    simple = as_matrix(ground.term(ground.matrix(staged(matrix, ground)[0])[0]))
    if simple not in seen and simple.weight <= matrix.weight:
        seen.add(simple)
        yield simple
    for line in list(ground.known):
        if is_equation(line) and are_equal(sides(line.fact)[0], matrix, ground):
            yield from (side for side in sides(line.fact) if side not in seen)
            seen.update(sides(line.fact))


def is_spoken_of(ground: Ground, *ops: str) -> bool:
    """Whether what is known says anything of these functions."""
    return any(not functions_in(line.fact).isdisjoint(ops) for line in ground.known)


@lru_cache(maxsize=16384)
def functions_in(fact: Fact) -> frozenset[str]:
    return frozenset(
        part.op for part in subterms(*sides(fact), under_binders=False) if isinstance(part, Apply)
    )


def has_formula(matrix: Term) -> bool:
    return bool(binders([matrix], "matrix"))


def has(matrix: Term, name: str, ground: Ground, tier: Tier = Tier.STANDARD) -> Line | None:
    return ground.prove(Property(matrix, name), tier)


def equates_matrices(fact: Fact) -> TypeGuard[Relation]:
    return isinstance(fact, Relation) and fact.op == "==" and bool(shape(fact.left))
