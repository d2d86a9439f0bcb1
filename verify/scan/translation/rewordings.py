"""Other readings of a step. A proof of one proves the step; a counterexample to one does not refute it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from verify.language.fact_terms import terms_of
from verify.language.tree import subterms
from verify.scan.argument.ledger import Known
from verify.scan.argument.quantities import is_root
from verify.scan.argument.questions import Question
from verify.scan.translation.posing import pose
from verify.scan.translation.term_by_term import termwise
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
    if terms := termwise(hiding):
        yield Rewording(terms)


def rewordings(question: Question) -> Iterator[Rewording]:
    yield from without_roots(question)
    yield from rewritten(question)
