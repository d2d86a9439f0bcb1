"""Other readings of a step. A proof of one proves the step; a counterexample to one does not refute it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from verify.language.fact_terms import changed
from verify.language.latex.documents.document_terms import HEADED, MOMENTS
from verify.language.printer import show
from verify.language.term_parts import is_a
from verify.language.tree import Binder, Chain, Name, Term, apply, children, map_children
from verify.scan.argument.ledger import Known
from verify.scan.argument.letter_shapes import NUMBER
from verify.scan.argument.quantities import (
    is_equation,
    is_recursion,
    is_root,
    length_of,
    means_in,
    parts_in,
    subject_of,
    without_range,
)
from verify.scan.argument.quantity_names import shown
from verify.scan.argument.questions import Question
from verify.scan.translation.posing import pose

_DEEPEST, _LONGEST = 3, 400  # definitions within definitions; nodes


@dataclass(frozen=True)
class Rewording:
    question: Question
    definitions: Mapping[Known, str] = field(default_factory=dict)  # those that were written out in it


def without_roots(question: Question) -> Iterator[Rewording]:
    """Most steps only carry the root of a matrix along, and are far easier of any symmetric matrix."""
    if any(map(is_root, parts_in(question.statement))):
        hiding = replace(question, hides_roots=True)
        if pose(hiding, ()).statement != pose(question, ()).statement:
            yield Rewording(hiding)


def rewritten(question: Question) -> Iterator[Rewording]:
    """With its definitions written out, and term by term."""
    hiding = replace(question, hides_roots=True)
    yield from _unfolded(hiding)
    if terms := _termwise(hiding):
        yield Rewording(terms)


def rewordings(question: Question) -> Iterator[Rewording]:
    yield from without_roots(question)
    yield from rewritten(question)


@dataclass
class _Unfolder:
    rules: dict[Term, tuple[Term, Known]]  # of a quantity, its formula and the fact that gives it
    used: dict[Known, str] = field(default_factory=dict)
    reaches_inside: bool = False

    def term(self, term: Term, bound: frozenset[str], is_inside: bool, depth: int) -> Term:
        if depth < _DEEPEST and term in self.rules:
            formula, known = self.rules[term]
            if (term.names | formula.names) & bound <= known.every:
                self.used[known] = f"{show(shown(term))} := {show(shown(formula))}"
                self.reaches_inside |= is_inside
                return self.term(formula, bound, is_inside, depth + 1)
        if isinstance(term, Binder):
            return replace(term, body=self.term(term.body, bound | {*term.bound}, True, depth))
        if is_a(term, "item", "quantity", "opaque"):
            return term
        first, *rest = children(term) or (term,)
        if is_a(term, *MOMENTS):
            return apply(term.op, self.term(first, bound, True, depth), *rest)
        if is_a(term, *HEADED):
            return apply(term.op, first, *(self.term(part, bound, True, depth) for part in rest))
        return map_children(term, lambda part: self.term(part, bound, is_inside, depth))


def _unfolded(question: Question) -> Iterator[Rewording]:
    """For where no given reaches: in sums, means and functions' arguments."""
    unfolder = _Unfolder({})
    for known in question.facts:
        given = without_range(known.given)
        if known.role == "definition" and known.is_usable and is_equation(given) and not is_recursion(given):
            left, formula = given.terms
            if subject_of(given) == left:
                unfolder.rules.setdefault(left, (formula, known))
    statement = changed(question.statement, lambda term: unfolder.term(term, frozenset(), False, 0))
    is_short = length_of(statement) <= _LONGEST
    if unfolder.reaches_inside and is_short and (found := question.restated(statement)):
        facts = tuple(known for known in question.facts if known not in unfolder.used)
        yield Rewording(replace(found, facts=facts), unfolder.used)


def _termwise(question: Question) -> Question | None:
    """Two sums over one range are equal if their terms are. No fact is kept: it would speak of a single term."""
    statement, cast = question.statement, question.cast
    if not is_equation(statement) or means_in(statement):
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
