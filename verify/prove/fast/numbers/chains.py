"""Chains of known inequalities."""

from __future__ import annotations

from verify.language.tree import FLIPPED, Fact, Relation, Term
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.numbers.normal.signs import NONNEGATIVE, POSITIVE
from verify.prove.fast.proof import Proof


def _rising(fact: Relation) -> Relation:
    return Relation(FLIPPED[fact.op], fact.right, fact.left) if ">" in fact.op else fact


def transitivity(fact: Fact, context: Context) -> Proof | None:
    """If a <= b and b <= c then a <= c, strictly if either is strict."""
    if not (isinstance(fact, Relation) and is_scalar_relation(fact)) or fact.op in ("==", "!="):
        return None
    if context.search.depth > 1:
        return None
    goal, algebra = _rising(fact), context.algebra
    known = [_rising(f) for f in context.stated if isinstance(f, Relation) and is_scalar_relation(f)]
    links = [link for link in known if "<" in link.op and link.left.names and link.right.names]
    end = context.ratio(goal.right)
    reached: list[tuple[Term, str, bool]] = [(goal.left, context.show(goal.left), False)]
    for term, text, strict in reached:
        value = context.ratio(term)
        if term is not goal.left and algebra.sign(end - value) <= (
            NONNEGATIVE if strict or goal.op == "<=" else POSITIVE
        ):
            return context.step(fact, f"by the chain {text}")
        for link in list(links):
            if link.left.names == term.names and algebra.is_zero(context.ratio(link.left) - value):
                links.remove(link)
                reached.append(
                    (link.right, f"{text} {link.op} {context.show(link.right)}", strict or link.op == "<")
                )
    return None
