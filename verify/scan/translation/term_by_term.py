"""Two sums over one range are equal if their terms are, however little the language knows of the range."""

from __future__ import annotations

from dataclasses import replace

from verify.language.latex.documents.document_terms import is_a
from verify.language.tree import Binder, Chain, Name, Term, children
from verify.scan.argument.letter_shapes import NUMBER
from verify.scan.argument.quantities import means_in
from verify.scan.argument.questions import Question


def termwise(question: Question) -> Question | None:
    """With no facts, since one on the same letter would speak of a single term."""
    statement, cast = question.statement, question.cast
    if not isinstance(statement, Chain) or statement.ops != ("==",) or means_in(statement):
        return None
    if not (sums := _differing_sums(*statement.terms)):
        return None
    names = sums[0].bound
    slots = dict(cast.slots)
    slots.update((Name(name), name) for name in names)
    cast = replace(cast, slots=slots, choices={**cast.choices, **{name: [NUMBER] for name in names}})
    return replace(question, statement=Chain((sums[0].body, sums[1].body), ("==",)), facts=(), cast=cast)


def _differing_sums(left: Term, right: Term) -> tuple[Binder, Binder] | None:
    """If the two terms are alike but for the bodies of these."""
    if isinstance(left, Binder) and isinstance(right, Binder):
        is_alike = (left.op, left.bound, left.args) == (right.op, right.bound, right.args)
        return (left, right) if is_alike and left.op in ("sum", "over") else None
    if not any(is_a(left, op) and is_a(right, op) for op in "+-*/"):
        return None
    pairs = [(one, other) for one, other in zip(children(left), children(right), strict=True) if one != other]
    return _differing_sums(*pairs[0]) if len(pairs) == 1 else None
