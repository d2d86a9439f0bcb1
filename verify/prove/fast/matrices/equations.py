"""Identities between matrices of unknown entries."""

from __future__ import annotations

from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.tree import ZERO, Apply, Fact, Property, Relation, Term, apply, number, subterms
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.matrix_forms import same
from verify.prove.fast.matrices.normal.rewriting import minus
from verify.prove.fast.matrices.patterns import is_formula
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.proof import EVIDENT, Proof, joined

_STEPS = {Tier.QUICK: 200, Tier.STANDARD: 3_000, Tier.DEEP: 30_000}
_EXTRA_LENGTH = 4
_MAX_SHOWN_WORDS = 6


def words(fact: Fact, context: Context) -> Proof | None:
    """Matrices, and their blocks, obey the laws of a ring with transposition; a 1×1 product commutes with all.
    Two are equal if their difference multiplies out to 0, given X*X^-1 == I and the equations among the givens."""
    if not (isinstance(fact, Relation) and fact.op == "==" and shape(fact.left)):
        return None
    if fact.left == fact.right:
        return EVIDENT
    found = context.algebra.words
    left, right = found.expand(fact.left), found.expand(fact.right)
    difference = found.normal(minus(left, right))
    longest = max(map(len, difference), default=0) + _EXTRA_LENGTH
    tier = context.search.tier if context.search.depth <= 1 else min(context.search.tier, Tier.STANDARD)
    equal = found.complete(longest, _STEPS[tier], difference)
    if not equal:
        return _by_cases(fact, context)
    common = found.normal(left)
    if any(found.letters[index].place for word in common for index in word):
        return context.step(fact, "multiplied out block by block, the two sides agree")
    if len(common) > _MAX_SHOWN_WORDS:
        return context.step(fact, "multiplied out, the two sides agree")
    shown = context.show(found.term(common, *dimensions(fact.left)))
    return context.step(fact, f"multiplied out, with the equations known, both sides come to {shown}")


def _by_cases(fact: Fact, context: Context) -> Proof | None:
    """An equation was set aside because its leading coefficient may be 0: take the two cases apart."""
    algebra = context.algebra
    for doubt in algebra.words.rewriting.doubts[:1] if context.search.tier > Tier.QUICK else ():
        for factor, power in doubt.factors[1]:
            term = algebra.term(factor)
            cases = [Relation(op, term, ZERO) for op in ("!=", "==")]
            if power > 0 and 0 in algebra.sign(factor) and not any(case in context.facts for case in cases):
                context.vouch(term)
                proofs = []
                for case in cases:
                    if not (proof := context.assume(case).prove(fact)):
                        return None
                    proofs.append(Proof(f"where {context.show(case)}", (proof,)))
                return context.step(fact, "by cases", *proofs)
    return None


def matrix_numbers(fact: Fact, context: Context) -> Proof | None:
    """Traces and 1×1 products of equal matrices are equal: the method `words`, inside a number."""
    if not (isinstance(fact, Relation) and fact.op == "==" and is_scalar_relation(fact)):
        return None
    if not any(map(shape, subterms(*sides(fact), under_binders=False))):
        return None
    algebra = context.algebra
    algebra.words.complete(2 * _EXTRA_LENGTH, _STEPS[Tier.STANDARD])
    algebra.converted.clear()
    if algebra.is_zero(context.ratio(fact.left) - context.ratio(fact.right)):
        return context.step(fact, "multiplied out, with the equations known, the two sides agree")
    return None


def solved_system(fact: Fact, context: Context) -> Proof | None:
    """For an invertible X, X^-1*B == C if X*C == B."""
    if isinstance(fact, Relation) and fact.op == "==" and shape(fact.left):
        for side, other in (sides(fact), sides(fact)[::-1]):
            if isinstance(side, Apply) and side.op == "*" and all(map(shape, side.args)):
                matrix = _inverted(side.args[0])
                if matrix and is_formula(matrix):
                    proof = context.prove(Relation("==", matrix * other, side.args[1]))
                    return proof and context.step(fact, f"multiplied by {context.show(matrix)}", proof)
    return None


def _inverted(term: Term) -> Term | None:
    match term:
        case Apply("^", (base, exponent)) if shape(base) and exponent == number(-1):
            return base
        case Apply("T", (inner,)) if transposed := _inverted(inner):
            return transposed.T
    return None


def inverse_by_product(fact: Fact, context: Context) -> Proof | None:
    """If X is square and X*Y == I, then X is invertible and X^-1 == Y."""
    if not (isinstance(fact, Relation) and fact.op == "=="):
        return None
    for inverse, other in (sides(fact), sides(fact)[::-1]):
        if (matrix := _inverted(inverse)) and not _inverted(other):
            known = context.prove(Property(matrix, "invertible"), Tier.QUICK)
            if known and context.is_defined(inverse, other) and same(inverse, other, context):
                return None  # multiplying out is the shorter way
            goal = Relation("==", matrix * other, apply("I", dimensions(matrix)[0]))
            if proof := context.prove(goal):
                context.learn(Property(matrix, "invertible"))
                return context.step(fact, "a square matrix with a right inverse is invertible", joined(proof))
    return None
