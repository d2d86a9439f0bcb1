"""Edits of a step as the paper has it: inside what the language knows only by name, or where no shapes fit."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from verify.errors import InputError
from verify.language.edits import change_text, everywhere, negated, with_term
from verify.language.latex.documents.document_terms import MOMENTS
from verify.language.term_parts import is_a, op_of
from verify.language.tree import Apply, Binder, Chain, Name, Number, Term, children, number, subterms
from verify.scan.argument.quantities import applied_in, is_atom, length_of
from verify.scan.argument.quantity_names import shown
from verify.scan.argument.questions import Question
from verify.scan.translation.posing import pose

_SHORTEST, _MOST_EDITS, _MOST_PLACES = 14, 24, 40  # the first in nodes
_CLOSED = ("item", "past", "quantity", "opaque", "integral", *MOMENTS)


def retouched(question: Question) -> Iterator[tuple[str, Question]]:
    """Each edit of a long equation that a hypothesis seldom explains, with the step that it gives."""
    statement = question.statement
    if isinstance(statement, Chain) and length_of(statement) >= _SHORTEST:
        for edit, edited in islice(_edits(*statement.terms), _MOST_EDITS):
            if restated := question.restated(edited):
                yield edit, restated


def _edits(left: Term, right: Term) -> Iterator[tuple[str, Chain]]:
    """None makes the sides alike: a symmetry may be why they were equal."""
    for side, other in ((right, left), (left, right)):
        for kind, edit in (("sign", _other_sign), ("constant", _next_numbers), ("inverse", _inverted)):
            for old, new, whole in everywhere(side, "side", edit):
                if whole != other and _kept(whole) == _kept(side) and not _moves_a_variable(old, side):
                    sides = (left, whole) if side is right else (whole, right)
                    yield f"{kind}: {change_text(shown(old), shown(new))}", Chain(sides, ("==",))


def _kept(term: Term) -> set[Term]:
    """What no edit may enter. A change of variable often turns a sign in a mean or an integral."""
    return {part for part in subterms(term) if op_of(part) in _CLOSED}


def _moves_a_variable(part: Term, side: Term) -> bool:
    """Whether it computes with the variable of a sum, whose terms may then only be in another order."""
    if isinstance(part, Name):
        return any(part.name in whole.bound for whole in subterms(side) if isinstance(whole, Binder))
    values = [child for child in children(part) if not (is_atom(part) and isinstance(child, Name))]
    return not is_a(part, "item") and any(_moves_a_variable(value, side) for value in values)


def _other_sign(term: Term, above: str) -> Iterator[Term]:
    """A function may well be even, so its whole argument is not negated."""
    match term:
        case Apply("+" | "-" as op, parts):
            yield Apply("-" if op == "+" else "+", parts)
        case Apply("neg", (inner,)) if not above.endswith("at"):
            yield inner
        case _ if above == "side":
            yield negated(term)


def _next_numbers(term: Term, above: str) -> Iterator[Term]:
    if isinstance(term, Number) and term.value.denominator == 1 and not above.endswith("at"):
        yield from (number(value) for value in (term.value - 1, term.value + 1) if value > 0)


def _inverted(term: Term, above: str) -> Iterator[Term]:
    if is_a(term, "^") and term == children(term)[0] ** -1:
        yield children(term)[0]
    elif above == "*" and is_atom(term):
        yield term**-1


def refitted(question: Question) -> Iterator[tuple[str, Question]]:
    """Each edit of one transpose after which the shapes fit, with the step that it gives."""
    statement = question.statement
    # Who writes no transpose at all may mean an inner product by xy.
    if not isinstance(statement, Chain) or not applied_in(statement, "T"):
        return
    for index, side in reversed([*enumerate(statement.terms)]):
        for old, new, whole in islice(everywhere(side, "side", _transposes), _MOST_PLACES):
            edited = replace(question, statement=with_term(statement, index, whole))
            if _fits(edited):
                yield f"transpose: {change_text(shown(old), shown(new))}", edited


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
