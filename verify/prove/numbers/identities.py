"""Identities between numbers."""

from __future__ import annotations

from verify.language.tree import Fact, Property, Relation
from verify.prove.context import Context
from verify.prove.numbers.normal.atoms import is_scalar_relation
from verify.prove.proof import EVIDENT, Proof

_LAWS = {
    "root": "the laws of roots",
    "exp": "the laws of exponents",
    "power": "the laws of exponents",
    "log": "the laws of logarithms",
    "sin": "the addition formulas and sin^2 + cos^2 == 1",
    "factorial": "(x + 1)! == (x + 1)*x!",
}


def algebra(fact: Fact, context: Context) -> Proof | None:
    """Two defined numbers are equal if the numerator of their difference, a polynomial in names and function
    values, is 0 after the laws of powers, logarithms and angles and the equalities among the givens."""
    if isinstance(fact, Property) and fact.name in ("integer", "real"):
        return (
            EVIDENT if fact.name == "real" or context.algebra.is_integer(context.ratio(fact.term)) else None
        )
    if not (isinstance(fact, Relation) and is_scalar_relation(fact) and fact.op in ("==", "<=", ">=")):
        return None
    if fact.left == fact.right:
        return EVIDENT
    left, right = context.ratio(fact.left), context.ratio(fact.right)
    if not context.algebra.is_zero(left - right):
        return None
    atoms = context.algebra.atoms
    laws = dict.fromkeys(
        _LAWS[atoms[i].op] for i in (*left.generators, *right.generators) if atoms[i].op in _LAWS
    )
    common = context.show(context.simplify(min(fact.left, fact.right, key=lambda term: term.weight)))
    return context.step(fact, f"both sides come to {common}" + (f", by {' and '.join(laws)}" if laws else ""))
