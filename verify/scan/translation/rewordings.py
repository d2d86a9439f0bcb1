"""Other readings of a step. A proof of one proves the step; a counterexample to one does not refute it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from verify.language.fact_terms import terms_of
from verify.language.latex.documents.document_terms import is_a
from verify.language.tree import Binder, Chain, Name, Term, children, subterms
from verify.scan.argument.ledger import Known
from verify.scan.argument.letter_shapes import NUMBER
from verify.scan.argument.quantities import is_root, means_in
from verify.scan.argument.questions import Question
from verify.scan.translation.posing import pose
from verify.scan.translation.writing_out import unfolded


@dataclass(frozen=True)
class Rewording:
    question: Question
    definitions: Mapping[Known, str] = field(default_factory=dict)  # those that were written out in it


def without_roots(question: Question) -> Iterator[Rewording]:
    """Most steps only carry the root of a matrix along, and are far easier of any symmetric matrix."""
    if any(map(is_root, subterms(*terms_of(question.statement)))):
        hiding = replace(question, hides_roots=True)
        if pose(hiding, ()).statement != pose(question, ()).statement:
            yield Rewording(hiding)


def rewritten(question: Question) -> Iterator[Rewording]:
    """With its definitions written out, and term by term."""
    hiding = replace(question, hides_roots=True)
    if found := unfolded(hiding):
        yield Rewording(*found)
    if terms := _termwise(hiding):
        yield Rewording(terms)


def rewordings(question: Question) -> Iterator[Rewording]:
    yield from without_roots(question)
    yield from rewritten(question)


def _termwise(question: Question) -> Question | None:
    """Two sums over one range are equal if their terms are. No fact is kept: it would speak of a single term."""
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
