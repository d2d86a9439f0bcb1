"""What is random under the expectations of a step, and what they are conditioned on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from verify.language.fact_terms import terms_of
from verify.language.latex.documents.document_terms import MOMENTS, letter_of
from verify.language.term_parts import is_a
from verify.language.tree import ZERO, Name, Statement, Term, children, map_children
from verify.scan.argument.quantities import (
    atoms_in,
    atoms_of,
    indices_of,
    is_atom,
    means_in,
    split_index,
    subject_of,
)

Conditions = tuple[Term, ...]


@dataclass(frozen=True)
class Randomness:
    """Where all expectations have the same conditions, what those fix is simply a constant.

    Otherwise it is random too, and `fixed` lists it for the expectations with the conditions `kind`.
    """

    random: frozenset[Term] = frozenset()
    kind: Conditions = ()
    fixed: tuple[Term, ...] = ()
    is_mixed: bool = False


def randomness(
    statement: Statement,
    facts: Sequence[Statement],
    formulas: Sequence[Statement],
    declared: frozenset[str],
    constants: frozenset[str],
    iterates: frozenset[str],
) -> Randomness:
    """`declared` are the letters that the text calls random, and `constants` those that it treats as parameters.

    `formulas` are all the equations in scope, also those that are not among `facts`.
    """
    speaking = [said for said in (statement, *facts) if means_in(said)]
    if not speaking:
        return Randomness()
    means = [mean for said in speaking for mean in means_in(said)]
    kinds = list(dict.fromkeys(children(mean)[1:] for mean in means))
    kind = next((kind for kind in kinds if kind), ())
    outside = {atom for said in speaking for atom in _outside(said)}
    inside = {atom for mean in means for atom in atoms_in(children(mean)[0])}
    alone = {children(mean)[0] for mean in means}
    # No author writes E[X] of a constant, and what a condition in words or an event fixes is not known.
    drawn = {
        body
        for body, *conditions in map(children, means)
        if (isinstance(body, Name) and letter_of(body) not in iterates)
        or any(is_a(condition, "opaque") for condition in conditions)
    }
    now = next((indices_of(part)[-1] for part in kind if indices_of(part)), None)

    def is_fresh(atom: Term) -> bool:
        """Whether it is still random once the conditions are known."""
        letter = letter_of(atom)
        index = indices_of(atom)[-1] if is_a(atom, "item") else None
        if atom in kind or (now and index and _is_past(index, now, letter in iterates)):
            return False
        if now and index and _is_past(now, index, False) and letter not in constants:
            return True
        if atom in drawn and letter not in constants:
            return True
        if letter in declared:
            return not (letter in iterates and atom in outside)
        if isinstance(atom, Name):
            return atom in inside - outside and letter not in constants
        if is_a(atom, "item"):
            is_drawn = atom in alone and letter not in iterates
            return is_drawn or not (atom in outside or letter in constants or not indices_of(atom)[-1].names)
        parts = atoms_in(atom)[1:]
        is_indexed = is_a(children(atom)[0], "item") or is_a(atom, "opaque")
        return any(map(is_fresh, parts)) or (atom not in outside and (is_indexed or atom in alone))

    atoms = list(dict.fromkeys(atom for said in (statement, *facts) for atom in atoms_of(said)))
    atoms += [part for part in kind if is_atom(part) and part not in atoms]
    fresh = frozenset(filter(is_fresh, {*atoms, *(atom for said in formulas for atom in atoms_of(said))}))
    for formula in (*formulas, *formulas):
        subject = subject_of(formula)
        if subject and subject not in kind and not fresh.isdisjoint(atoms_of(formula)):
            is_known = now and is_a(subject, "item") and _is_past(indices_of(subject)[-1], now, True)
            fresh |= set() if is_known or means_in(formula) else {subject}
    earlier = [a for a in atoms if a not in fresh and (a in kind or _is_iterate(a, declared | iterates))]
    own = {children(mean)[1:] for mean in means_in(statement)}
    is_total = own == {()} and bool({*earlier} & inside) and not {*earlier} & {*_outside(statement)}
    if len(own) < 2 and not is_total and not (own == {()} and kind and not earlier):
        for mean in means_in(statement):  # no author takes the expectation of what is plainly constant
            under = {*atoms_in(children(mean)[0])}
            varying = {atom for atom in under if letter_of(atom) not in constants} or under
            fresh |= varying - {*kind} if fresh.isdisjoint(varying) and not children(mean)[1:] else set()
        return Randomness(fresh, kind if () not in own or len(kinds) > 1 else ())
    # What is computed from a random iterate is random with it.
    following = [a for a in atoms if a not in fresh and any(p in earlier for p in atoms_in(a)[1:])]
    return Randomness(fresh | {*earlier, *following}, kind, (*earlier, *following), is_mixed=True)


def is_pointwise(statement: Statement, fixed: Sequence[Term]) -> bool:
    """Whether an iterate stands outside its expectations, which are then conditioned on it."""
    is_explicit = any(children(mean)[1:] for mean in means_in(statement))
    return not is_explicit and not {*fixed}.isdisjoint(_outside(statement))


def _outside(statement: Statement) -> list[Term]:
    def cleared(term: Term) -> Term:
        return ZERO if is_a(term, *MOMENTS) else map_children(term, cleared)

    return [atom for term in terms_of(statement) for atom in atoms_in(cleared(term))]


def _is_past(index: Term, now: Term, is_iterate: bool) -> bool:
    (base, offset), (own_base, own_offset) = split_index(now), split_index(index)
    return own_base == base and (own_offset < offset or (own_offset == offset and is_iterate))


def _is_iterate(atom: Term, letters: frozenset[str]) -> bool:
    return is_a(atom, "item") and letter_of(atom) in letters and bool(indices_of(atom)[-1].names)
