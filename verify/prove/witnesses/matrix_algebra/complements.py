"""Determinants carry invertibility from a matrix to its Schur complements, and to Woodbury's small matrix."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import as_matrix, compares_numbers
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import ONE, ZERO, Fact, Property, Relation, Term, apply, children, subterms
from verify.prove.context import Tier
from verify.prove.proof import GiveUp
from verify.prove.witnesses.matrix_algebra.decompositions import inverted, low_rank_parts, quarters
from verify.prove.witnesses.matrix_algebra.property_routes import INVERTIBLE, are_equal, known_with, restated
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import concluded, once


def by_complement(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name == INVERTIBLE:
        wanted = fact.term
    elif compares_numbers(fact) and (fact.op, fact.right) == ("!=", ZERO):
        wanted = as_matrix(fact.left)
    else:
        return None
    if not (pivots := _pivots(wanted)):
        return None
    with once(by_complement, ground):
        for known in known_with(ground, INVERTIBLE):
            for equation in _factorings(known.term, ground):
                [small] = children(children(sides(equation.fact)[1])[1])
                with suppress(GiveUp):
                    if shape(small) == shape(wanted):
                        factors = _factors(wanted, small, [*pivots, *_pivots(small)], ground)
                        return _restated(
                            fact, factors, small, _last_factor(known.term, equation, ground), ground
                        )
    return None


def _pivots(matrix: Term) -> list[Term]:
    """The matrices that are inverted in it."""
    return [*filter(None, map(inverted, subterms(matrix, under_binders=False)))]


def _factorings(matrix: Term, ground: Ground) -> Iterator[Line]:
    """Each says det(matrix) == det(pivot)*det(small)."""
    for base, x, y in low_rank_parts(matrix):
        if ground.prove(Property(base, INVERTIBLE), Tier.QUICK):
            yield ground.theorem("determinant-lemma", A=base, X=x, Y=y)
    if cells := quarters(matrix):
        a, x, y, d = cells
        if ground.prove(Property(a, INVERTIBLE), Tier.QUICK):
            yield ground.theorem("schur-determinant", A=a, X=x, Y=y, D=d)
        if ground.prove(Property(d, INVERTIBLE), Tier.QUICK):
            line = ground.theorem("schur-determinant", 1, A=d, X=y, Y=x, D=a)
            yield ground.step("evident", Relation("==", *sides(line.fact)[::-1]), line)


def _factors(wanted: Term, small: Term, pivots: list[Term], ground: Ground) -> list[Term]:
    """The wanted matrix as the small one, perhaps times a pivot or its inverse."""
    others = [x for pivot in pivots if shape(pivot) == shape(small) for x in (pivot, pivot**-1)]
    for factors in ([small], *([x, small] for x in others), *([small, x] for x in others)):
        if are_equal(factors[0] * factors[-1] if len(factors) == 2 else small, wanted, ground):
            return factors
    raise GiveUp


def _last_factor(matrix: Term, equation: Line, ground: Ground) -> Line:
    """That det(small) is not 0."""
    whole, product = sides(equation.fact)
    regular = concluded(Relation("!=", apply("det", matrix), ZERO), ground, "determinant-inverse", A=matrix)
    alike = ground.by_form(Relation("==", whole, sides(regular.fact)[0]))
    regular = ground.equals(Relation("!=", whole, ZERO), regular, alike)
    regular = ground.equals(Relation("!=", product, ZERO), regular, equation)
    split = Relation("==", children(product)[1], ZERO)

    def in_case(goal: Fact, inner: Ground) -> Line | None:
        if line := inner.lookup(goal):
            return line
        nought = inner.need(split)
        signs = (inner.step("evident", Relation(op, product, ZERO), regular, nought) for op in (">", "=="))
        return inner.step("absurd", goal, inner.equals(ABSURD, *signs))

    return ground.cases(split, Relation("!=", split.left, ZERO), in_case)


def _restated(fact: Fact, factors: list[Term], small: Term, regular: Line, ground: Ground) -> Line:
    if not isinstance(fact, Property):
        value = ground.theorem("identity-determinant", c=small, n=ONE)
        equal = ground.need(Relation("==", sides(value.fact)[1], fact.left), Tier.QUICK)
        return ground.by_form(fact, gap(regular) - gap(value) - gap(equal))
    line = ground.having(regular).theorem("invertible-determinant", A=small)
    if len(factors) == 2:
        line = ground.having(line).theorem("invertible-product", A=factors[0], B=factors[1])
    return restated(fact, line, ground)
