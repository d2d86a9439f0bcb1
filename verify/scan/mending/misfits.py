"""A step whose shapes do not fit cannot be refuted, but a lost or spare transpose may be all that is wrong."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from verify.errors import InputError
from verify.language.edits import change_text, everywhere
from verify.language.latex.documents.document_terms import is_a
from verify.language.substitution import replace as substituted
from verify.language.tree import Chain, Name, Term, children, subterms
from verify.scan.argument.quantities import atoms_of, is_atom
from verify.scan.argument.questions import Question
from verify.scan.translation.posing import pose
from verify.scan.translation.quantity_names import spelling, without_font

_MOST_PLACES = 40


def refitted(question: Question) -> Iterator[tuple[str, Question]]:
    """Each edit of one transpose after which the shapes fit, with the step that it gives."""
    statement = question.statement
    # Who writes no transpose at all may mean an inner product by xy.
    if not isinstance(statement, Chain) or not any(is_a(part, "T") for part in subterms(*statement.terms)):
        return
    names = {atom: Name(without_font(spelling(atom))) for atom in atoms_of(statement)}
    for index, side in reversed([*enumerate(statement.terms)]):
        for old, new, whole in islice(everywhere(side, "side", _transposes), _MOST_PLACES):
            terms = (*statement.terms[:index], whole, *statement.terms[index + 1 :])
            edited = replace(question, statement=Chain(terms, statement.ops))
            if _fits(edited):
                yield f"transpose: {change_text(substituted(old, names), substituted(new, names))}", edited


def _transposes(term: Term, above: str) -> Iterator[Term]:
    """Some take a gradient for a row, so it is left alone."""
    if is_a(term, "T"):
        yield children(term)[0]
    elif above == "*" and (is_a(term, "+", "-") or is_atom(term)) and not is_a(term, "grad_at"):
        yield term.T


def _fits(question: Question) -> bool:
    try:
        return not pose(question, ()).is_misfit
    except InputError:
        return False
