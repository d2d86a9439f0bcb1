"""What a step is a copy of: a result that it quotes, a definition that it recalls, or its system's matrix form.

An original can refute a step and mend it. It proves none: its hypotheses are not checked, and it may come later.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import permutations

from verify.language.latex.documents.document_terms import letter_of
from verify.language.term_parts import is_a
from verify.language.tree import ZERO, Apply, Chain, Given, Name, Number, Term, apply, children, number, total
from verify.scan.argument.ledger import Known
from verify.scan.argument.quantities import (
    atoms_of,
    indices_of,
    instance,
    is_atom,
    is_equation,
    is_written_out,
    members_of,
    subject_of,
)
from verify.scan.structure.regions import REFERENCE

QUOTES = re.compile(rf"{REFERENCE},?\s+(?:which\s+)?(?:states|says|asserts|reads)(?:\s+that)?[\s,:]*$")
COLLECTS = re.compile(
    r"(?:(?:the|these|this|they|which|or|in)\b[a-z\s,]{0,50})?"
    r"(?:(?:reformulated|(?:re)?written|expressed|equivalent)\s+(?:as|in|into|to)|matrix(?:-vector)?\s+(?:form|notation))"
    r"[a-z\s,:]{0,40}",
    re.IGNORECASE,
)
_MOST_RENAMED, _MOST_NEW = 2, 4


def difference(copy: Chain, original: Chain) -> tuple[Term, Term]:
    """The least part outside of which the two agree."""
    old, new = (Apply(" ".join(chain.ops), chain.terms) for chain in (copy, original))
    return _differing(old, new)


def _differing(old: Term, new: Term) -> tuple[Term, Term]:
    is_alike = isinstance(old, Apply) and is_a(new, old.op) and len(old.args) == len(children(new))
    pairs = [pair for pair in zip(children(old), children(new), strict=False) if pair[0] != pair[1]]
    return _differing(*pairs[0]) if is_alike and len(pairs) == 1 and not is_atom(old) else (old, new)


def _is_numerical(old: Term, new: Term) -> bool:
    is_sign = is_a(old, "+", "-") and is_a(new, "+", "-") and children(old) == children(new)
    return is_sign or (isinstance(old, Number) and isinstance(new, Number))


def _is_miscopied(old: Term, new: Term) -> bool:
    """By a number, a sign, or one term or factor. Another letter or index would make an instance."""
    pairs = ((old, new), (new, old))
    is_part = any(is_a(whole, "+", "-", "*", "/", "neg") and part in children(whole) for whole, part in pairs)
    return is_part or _is_numerical(old, new)


def quoted(copy: Chain, results: Iterable[Known]) -> list[Known]:
    """The result that it misquotes, in the step's own letters."""
    for known in results:
        if known.role == "step" and isinstance(known.given, Chain) and known.given.ops == copy.ops:
            own, theirs = ({a.name for a in atoms_of(c) if isinstance(a, Name)} for c in (copy, known.given))
            gone, new = sorted(theirs - own), sorted(own - theirs)
            is_near = len(gone) <= _MOST_RENAMED and len(new) <= _MOST_NEW
            for names in (gone, *permutations(new, len(gone))) if is_near else ():
                renamed = instance(known.given, dict(zip(gone, map(Name, names), strict=True)))
                if isinstance(renamed, Chain) and _is_miscopied(*difference(copy, renamed)):
                    return [replace(known, given=renamed)]
    return []


def recalled(copy: Chain, facts: Sequence[Known]) -> list[Known]:
    """The definition that it has with another number or sign; or with I for the name of a written-out matrix."""
    formulas = {
        known.given: known for known in facts if known.role == "definition" and known.standing == "sure"
    }
    written = {subject_of(given) for given in formulas if given and is_written_out(given)}
    for given, known in formulas.items() if all(known.given != copy for known in facts) else ():
        if isinstance(given, Chain) and isinstance(subject := subject_of(given), Name):
            old, new = difference(copy, given)
            if _is_numerical(old, new) or (
                is_a(old, "I") and new == subject and written >= {*atoms_of(copy)}
            ):
                return [known]
    return []


def rows_of(whole: Known, system: Sequence[Given]) -> list[Known]:
    """A matrix equation multiplied out, in the letters of the system that it stands for."""
    members = {member for row in system for member in members_of(row)}
    places = [number(place + 1) for place in range(len(system))]

    def entries(term: Term) -> list[Term]:
        """Empty if they cannot be told."""
        match term:
            case Apply("+" | "-" as op, (left, right)):
                return [apply(op, *pair) for pair in zip(entries(left), entries(right), strict=False)]
            case Apply("block", rows) if all(len(children(row)) == 1 for row in rows):
                return [children(row)[0] for row in rows]
            case Apply("*", (Apply("block", rows), vector)):
                column = entries(vector)
                return [_product(children(row), column) for row in rows if len(children(row)) == len(column)]
            case Apply("*", (Apply("T", (Name(name),)), vector)):  # a_1, a_2, … are the columns of A
                families = ([apply("item", Name(a), place) for place in places] for a in (name, name.lower()))
                return next(([a.T * vector for a in found] for found in families if members >= {*found}), [])
            case Name() | Apply("item"):
                found = [apply("item", Name(letter_of(term)), place, *indices_of(term)) for place in places]
                return [] if members.isdisjoint(found) else found
        return [ZERO] * len(places) if term == ZERO else []

    if not (is_equation(whole.given) and all(map(is_equation, system))):
        return []
    left, right = map(entries, whole.given.terms)
    if not len(left) == len(right) == len(system):
        return []
    return [replace(whole, given=Chain(sides, ("==",))) for sides in zip(left, right, strict=True)]


def _product(row: Sequence[Term], column: Sequence[Term]) -> Term:
    return total([cell * entry for cell, entry in zip(row, column, strict=True) if cell != ZERO] or [ZERO])
