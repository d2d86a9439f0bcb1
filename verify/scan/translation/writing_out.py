"""A step with its definitions written out, for where no given reaches: in sums, means and functions' arguments."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from verify.language.fact_terms import terms_of
from verify.language.latex.documents.document_terms import HEADED, MOMENTS, is_a, slot_of
from verify.language.printer import show
from verify.language.tree import Apply, Binder, Chain, Name, Property, Term, apply, children, map_children
from verify.scan.argument.ledger import Known
from verify.scan.argument.quantities import atoms_of, changed, is_atom, is_recursion, subject_of
from verify.scan.argument.questions import Question
from verify.scan.translation.quantity_names import spelling, without_font

_DEEPEST, _LONGEST = 3, 400  # definitions within definitions; nodes


@dataclass(frozen=True)
class _Rule:
    formula: Term
    known: Known


@dataclass
class _Unfolder:
    rules: dict[Term, _Rule]
    used: dict[Known, str] = field(default_factory=dict)
    reaches_inside: bool = False

    def term(self, term: Term, bound: frozenset[str], is_inside: bool, depth: int) -> Term:
        rule = self.rules.get(term) if depth < _DEEPEST else None
        if rule and (term.names | rule.formula.names) & bound <= rule.known.every:
            self.used[rule.known] = f"{show(shown(term))} := {show(shown(rule.formula))}"
            self.reaches_inside |= is_inside
            return self.term(rule.formula, bound, is_inside, depth + 1)
        if isinstance(term, Binder):
            return replace(term, body=self.term(term.body, bound | {*term.bound}, True, depth))
        if is_a(term, "item", "quantity", "opaque"):
            return term
        first, *rest = children(term) or (term,)
        if isinstance(term, Apply) and term.op in MOMENTS:
            return apply(term.op, self.term(first, bound, True, depth), *rest)
        if isinstance(term, Apply) and term.op in HEADED:
            return apply(term.op, first, *(self.term(part, bound, True, depth) for part in rest))
        return map_children(term, lambda part: self.term(part, bound, is_inside, depth))


def unfolded(question: Question) -> tuple[Question, dict[Known, str]] | None:
    """With the definitions that it took. None if none of them stands in such a place."""
    rules: dict[Term, _Rule] = {}
    for known in question.facts:
        if known.role == "definition" and known.standing != "possible" and (found := _rule(known)):
            rules.setdefault(*found)
    unfolder = _Unfolder(rules)
    statement = changed(question.statement, lambda term: unfolder.term(term, frozenset(), False, 0))
    cast = question.cast
    slots = {atom: slot_of(atom) for atom in atoms_of(statement)} | {**cast.slots}
    is_short = sum(term.weight for term in terms_of(statement)) <= _LONGEST
    if not (unfolder.reaches_inside and is_short and {*slots.values()} <= cast.choices.keys()):
        return None
    facts = tuple(known for known in question.facts if known not in unfolder.used)
    return replace(question, statement=statement, facts=facts, cast=replace(cast, slots=slots)), unfolder.used


def shown(term: Term) -> Term:
    return Name(without_font(spelling(term))) if is_atom(term) else map_children(term, shown)


def _rule(known: Known) -> tuple[Term, _Rule] | None:
    given = known.given
    if isinstance(given, Property):
        body = given.term
        while isinstance(body, Binder) and body.op in ("all", "all over"):
            body = body.body
        given = Chain(children(body), ("==",)) if is_a(body, "==") else None
    subject = subject_of(given)
    if not isinstance(given, Chain) or subject != given.terms[0] or is_recursion(given):
        return None
    return given.terms[0], _Rule(given.terms[1], known)
