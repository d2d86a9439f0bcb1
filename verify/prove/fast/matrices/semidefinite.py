"""Semidefinite matrices, and inequalities between inner products, by completing squares."""

from __future__ import annotations

from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import ONE, ZERO, Apply, Fact, Property, Relation, Term, apply, subterms, total
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.square_search import PD, PSD, Completion, Square, weighted
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.proof import Proof


def matrix_squares(fact: Fact, context: Context) -> Proof | None:
    """If each G is semidefinite and each c >= 0, a sum of matrices c*X^T*G*X is semidefinite, and its trace
    is not negative. It is definite if in one summand c > 0, G is definite and X is invertible."""
    if isinstance(fact, Property) and fact.name in (PD, PSD):
        return _semidefinite(fact, context)
    if isinstance(fact, Relation) and fact.op not in ("==", "!=") and is_scalar_relation(fact):
        parts = subterms(*sides(fact), under_binders=False)
        if any(
            isinstance(part, Apply) and part.op in ("scalar", "trace", "norm", "frobenius") for part in parts
        ):
            return _inequality(fact, context)
    return None


def semidefinite_gap(fact: Fact, context: Context) -> Proof | None:
    """If t*I - A is semidefinite, lambda_max(A) <= t; if A - t*I is, lambda_min(A) >= t; and if t >= 0 and
    t^2*I - A^T*A is, norm(A) <= t."""
    if not (isinstance(fact, Relation) and fact.op in ("<=", ">=")):
        return None
    smaller, larger = sides(fact)[:: 1 if fact.op == "<=" else -1]
    routes: list[tuple[Term, list[Fact]]] = []
    match smaller:
        case Apply("lambda_max", (matrix,)):
            routes.append((larger * apply("I", dimensions(matrix)[0]) - matrix, []))
        case Apply("norm", (matrix,)) if ONE not in dimensions(matrix):
            gap = larger**2 * apply("I", dimensions(matrix)[1]) - matrix.T * matrix
            routes.append((gap, [Relation(">=", larger, ZERO)]))
    match larger:
        case Apply("lambda_min", (matrix,)):
            routes.append((matrix - smaller * apply("I", dimensions(matrix)[0]), []))
    for gap, facts in routes:
        if (proof := _semidefinite(Property(gap, PSD), context)) and (more := context.prove_all(facts)):
            return context.step(fact, "by a semidefinite matrix", proof, more)
    return None


def _not_negative(squares: list[Square]) -> list[Fact]:
    cores: list[Fact] = [Property(square.core, PSD) for square in squares if square.core]
    return [*(Relation(">=", square.weight, ZERO) for square in squares), *cores]


def _semidefinite(fact: Property, context: Context) -> Proof | None:
    words, size = context.algebra.words, dimensions(fact.term)[0]
    if not (found := Completion(context, size).search(words.normal(words.expand(fact.term)))):
        return None
    squares = found[0] + [Square(found[1], apply("I", size), None)] * (found[1] != ZERO)
    if not squares or (len(squares) == 1 and squares[0].core == fact.term):
        return None
    whole = total(weighted(square.weight, square.matrix) for square in squares)
    if shape(whole) != shape(fact.term):
        return None
    proof = context.prove_all([Relation("==", fact.term, whole), *_not_negative(squares)])
    strict: list[list[Fact]] = [[]] if fact.name == PSD else list(map(_definite_summand, squares[::-1]))
    for facts in strict if proof else ():
        if proof and (more := context.prove_all(facts)):
            return context.step(fact, "a sum of squares", proof, more)
    return None


def _definite_summand(square: Square) -> list[Fact]:
    if not is_square(square.outer):
        return [Relation(">", ZERO, ZERO)]
    core: list[Fact] = [Property(square.core, PD)] if square.core else []
    return [Relation(">", square.weight, ZERO), *core, Property(square.outer, "invertible")]


def _size_of(square: Square) -> Term:
    vector = dimensions(square.outer)[1] == ONE
    if not square.core:
        return apply("norm" if vector else "frobenius", square.outer) ** 2
    return apply("scalar" if vector else "trace", square.matrix)


def _inequality(fact: Relation, context: Context) -> Proof | None:
    larger, smaller = (fact.left, fact.right) if ">" in fact.op else (fact.right, fact.left)
    completion = Completion(context, None)
    value = completion.linear(context.ratio(larger) - context.ratio(smaller))
    if not (value and any(value) and (found := completion.search(value))):
        return None
    squares, constant = found
    whole = total([*(weighted(s.weight, _size_of(s)) for s in squares), *[constant] * (constant != ZERO)])
    equal = context.prove(Relation("==", larger if smaller == ZERO else larger - smaller, whole), Tier.QUICK)
    rest = Relation(">=" if "=" in fact.op else ">", constant, ZERO)
    if equal and (proof := context.prove_all([rest, *_not_negative(squares)])):
        return context.step(fact, f"the difference is the sum of squares {context.show(whole)}", proof)
    return None
