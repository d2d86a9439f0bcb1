"""Matrices that differ."""

from __future__ import annotations

from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.tree import NEGATED, ONE, ZERO, Fact, Property, Relation, apply, subterms
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.proof import Proof
from verify.prove.fast.sums.unfolding import is_explicit

_WORK = 300  # for each route


def unequal_matrices(fact: Fact, context: Context) -> Proof | None:
    """Two matrices differ if their difference has a positive norm, an entry that is not 0 or an inverse, or
    if their being equal would contradict what is known."""
    if not (isinstance(fact, Relation) and fact.op == "!=" and shape(fact.left)):
        return None
    gap = fact.left if getattr(fact.right, "op", "") == "zeros" else fact.left - fact.right
    rows, columns = dimensions(gap)
    routes: list[Fact] = [Relation(">", apply("frobenius", gap) ** 2, ZERO)]
    if is_explicit(gap):
        routes += [
            Relation("!=", apply("entry", gap, i, j), ZERO) for i in (ONE, rows) for j in (ONE, columns)
        ]
    if rows == columns:
        routes.append(Property(gap, "invertible"))
    equal = context.assume(Relation("==", fact.left, fact.right))
    for known in list(context.facts):
        if isinstance(known, Relation) and any(map(shape, subterms(*sides(known)))):
            opposite = Relation(NEGATED[known.op], known.left, known.right)
            if known.op != "==" and (proof := equal.prove(opposite, Tier.QUICK)):
                return context.step(fact, f"otherwise {context.show(known)} would fail", proof)
    for route in routes:
        if proof := context.prove(route, work=_WORK):
            return context.step(fact, f"since {context.show(route)}", proof)
    return None
