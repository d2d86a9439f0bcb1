"""What its rank says of a matrix: whether it is invertible, cancels, has the determinant 0, or is 0."""

from __future__ import annotations

from dataclasses import replace

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.shapes import dimensions, is_square
from verify.language.tree import ZERO, Fact, Property, Relation, apply
from verify.prove.decompositions import argument, factor_pairs, identity_beside
from verify.prove.effort import Tier
from verify.prove.witnesses.elementary import by_normal_form
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    are_equal,
    equates_matrices,
    is_spoken_of,
    restated,
)
from verify.prove.witnesses.matrix_algebra.rule_completion import by_completion
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.singular.pseudoinverses import at_full_rank
from verify.prove.witnesses.singular.ranks import AT_FULL_RANK, of_invertible
from verify.prove.witnesses.spectra.citing import by_contradiction, concluded, known_relations, once, parts_in
from verify.prove.witnesses.spectra.estimate_ideas import measures


def by_full_rank(fact: Fact, ground: Ground) -> Line | None:
    """A square matrix of full rank is invertible, and so is the Gram matrix of independent columns."""
    if not (isinstance(fact, Property) and fact.name == INVERTIBLE and is_spoken_of(ground, "rank")):
        return None
    matrix = fact.term
    with once(AT_FULL_RANK, ground):
        for left, right in factor_pairs(matrix):
            if are_equal(left.T, right, ground):
                return restated(fact, ground.theorem("full-rank", A=right), ground)
        ground.theorem("full-rank", A=matrix)
        return concluded(fact, ground, "invertible-factors", A=matrix.T, B=matrix)


def by_singularity(fact: Fact, ground: Ground) -> Line | None:
    """The determinant is 0 just where the rank is not full."""
    if not compares_numbers(fact) or ground.quest.depth > 1:
        return None
    terms = measures(fact, *known_relations(ground))
    ranked = [term.args[0] for term in terms if term.op == "rank"]
    if fact.right == ZERO and (whole := argument(fact.left, "det")):  # a product through a smaller size
        ranked += [whole] * any(not is_square(left) for left, _ in factor_pairs(whole))
    matrix = next((term.args[0] for term in terms if term.op == "det" and term.args[0] in ranked), None)
    if not matrix:
        return None
    is_regular = Relation("!=", apply("det", matrix), ZERO)
    is_low = Relation("<", apply("rank", matrix), dimensions(matrix)[0])
    if singular := ground.prove(replace(is_regular, op="=="), Tier.QUICK):

        def unless_regular(inner: Ground) -> Line:
            return concluded(is_regular, inner, "determinant-inverse", A=matrix)

        line = by_contradiction(is_low, unless_regular, singular, ground)
    elif low := ground.prove(is_low, Tier.STANDARD):

        def unless_full(inner: Ground) -> Line:
            inner.learn(inner.theorem("invertible-determinant", A=matrix))
            return of_invertible("rank", matrix, inner) or inner.need(replace(is_low, op="=="))

        line = by_contradiction(replace(is_regular, op="=="), unless_full, low, ground)
    else:
        return None
    return ground.having(line).prove(fact, Tier.STANDARD)


def by_null_space(fact: Fact, ground: Ground) -> Line | None:
    """A matrix of full rank cancels from an equation, and one of rank 0 is 0."""
    if not equates_matrices(fact) or ground.quest.depth > 1:
        return None
    for rank in parts_in(known_relations(ground), "rank"):
        [matrix], inner = rank.args, ground.having()
        is_full = any(inner.matrix(inverse) for inverse in at_full_rank(matrix, inner))
        if is_full and (line := by_completion(fact, inner)):
            return line
        if ground.prove(Relation("<=", rank, ZERO), Tier.QUICK):
            projector = apply("pinv", matrix) * matrix
            inner = ground.having(ground.theorem("rank-trace", A=matrix, X=apply("pinv", matrix)))
            inner.learn(inner.theorem("vanishing-form", A=identity_beside(projector), X=projector))
            return by_normal_form(fact, inner) or by_completion(fact, inner)
    return None
