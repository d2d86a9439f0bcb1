"""Whether a fact that is said for a range of values may be taken at these values."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from dataclasses import replace

from verify.language.latex.documents.document_terms import is_a, letter_of
from verify.language.tokens import GREEK
from verify.language.tree import INFINITY, ZERO, Binder, Chain, Name, Statement, children
from verify.scan.argument.ledger import Known
from verify.scan.argument.quantities import Values, atoms_of, index_names, instance, split_index

_COMPARED = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_COMPARED |= {"==": operator.eq, "!=": operator.ne}


def taken_at(known: Known, values: Values, binders: Sequence[Binder], step: Statement) -> Known:
    """An index is given the benefit of the doubt. A condition on another variable has to be met."""
    rule = known.given
    assert isinstance(rule, Statement)
    taken = instance(rule, values)
    provided = [instance(condition, values) for condition in known.provided]
    is_beyond = known.is_tacit and _is_next(rule, taken, values, step)
    for condition in known.ranges:
        varied = {name for name in values if Name(name) in atoms_of(condition)}
        own = instance(condition, values)
        if isinstance(own, Chain) and varied:
            is_beyond |= any(False in _truths(at_end) for at_end in _at_ends(own, binders))
            if not varied <= index_names(rule) and not all(_truths(own)):
                provided.append(own)
        elif varied & index_names(rule) and not isinstance(own, Chain) and is_a(own.term, "in"):
            member, whole = children(own.term)
            is_summed = any(member.names & {*each.bound} and each.args == (whole,) for each in binders)
            provided += [own] * (not is_summed)
    standing = "possible" if is_beyond else known.standing
    return replace(known, given=taken, provided=tuple(provided), standing=standing)


def _is_next(rule: Statement, taken: Statement, values: Values, step: Statement) -> bool:
    """What is supposed of x_k, with no "for all", may be an induction hypothesis: it is not said of x_{k+1}."""
    shifts = {name: split_index(value) for name, value in values.items()}
    if not any(base == Name(name) and offset > 0 for name, (base, offset) in shifts.items()):
        return False
    members = [atom for atom in atoms_of(rule) if is_a(atom, "item") and atom.names & values.keys()]
    is_parameter = all(letter_of(atom).partition("_")[0] in GREEK.values() for atom in members)
    is_sign = isinstance(rule, Chain) and ZERO in rule.terms and "==" not in rule.ops
    return taken == step or not (is_parameter or is_sign)


def _truths(condition: Statement) -> Iterator[bool | None]:
    """Of each link, where its sides differ by a number."""
    for link in condition.links if isinstance(condition, Chain) else ():
        (left, above_left), (right, above_right) = split_index(link.left), split_index(link.right)
        yield _COMPARED[link.op](above_left, above_right) if left == right and link.op in _COMPARED else None


def _at_ends(condition: Statement, binders: Sequence[Binder]) -> Iterator[Statement]:
    """Under a sum, it has to hold of the first term and of the last."""
    yield condition
    for binder in binders:
        if binder.op in ("sum", "prod"):
            yield from (instance(condition, {binder.bound[0]: end}) for end in binder.args if end != INFINITY)
