"""Putting terms for names and for other terms, so that no binder captures a name."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from verify.language.tree import (
    Binder,
    Definition,
    Given,
    MatrixName,
    Name,
    Term,
    Unknown,
    map_children,
    subterms,
)


def fresh(name: str, taken: Iterable[str], *beside: Term) -> str:
    """The one source of new names: not `taken`, and neither free nor bound in a term `beside`."""
    avoid, count, candidate = set(taken).union(*(term.all_names for term in beside)), 0, name
    while candidate in avoid:
        count += 1
        candidate = f"{name}{count}"
    return candidate


def reached(names: frozenset[str], givens: Iterable[Given]) -> frozenset[str]:
    """These names, and those that their definitions use in turn."""
    uses = {d.name: d.term.names - {*d.parameters} for d in givens if isinstance(d, Definition)}
    while more := frozenset().union(*(uses.get(name, ()) for name in names)) - names:
        names |= more
    return names


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    """Put terms for free names, all at once."""
    return _swapped(term, {name: value for name, value in values.items() if name in term.names})


def replace(term: Term, replacements: Mapping[Term, Term]) -> Term:
    """Swap whole subterms, outermost first, wherever no binder gives their names another meaning."""
    return _swapped(term, dict(replacements.items()))


def _swapped(term: Term, swaps: dict[str | Term, Term]) -> Term:
    """The one substitution. A bound name that would capture a name coming in is renamed first."""
    free = term.names
    live = {
        old: new for old, new in swaps.items() if (old in free if isinstance(old, str) else old.names <= free)
    }
    if not live:
        return term
    if term in live:
        return live[term]
    if isinstance(term, Name | MatrixName | Unknown) and term.name in live:
        return live[term.name]
    if not isinstance(term, Binder):
        return map_children(term, lambda child: _swapped(child, live))
    inner = {old: new for old, new in live.items() if _names_of(old).isdisjoint(term.bound)}
    incoming = frozenset().union(*(new.names for old, new in inner.items() if _occurs(old, term.body)))
    bound, body = list(term.bound), term.body
    for place, name in enumerate(term.bound):
        if name in incoming:
            bound[place] = fresh(name, {*incoming, *bound}.union(*map(_names_of, inner)), body)
            body = renamed(body, name, bound[place])
    args = tuple(_swapped(arg, live) for arg in term.args)
    return Binder(term.op, tuple(bound), _swapped(body, inner), args)


def renamed(term: Term, old: str, new: str) -> Term:
    """With another name for a number, or for a matrix."""
    matrices = (part for part in subterms(term) if isinstance(part, MatrixName) and part.name == old)
    own = next(matrices, None)
    return substitute(term, {old: MatrixName(new, own.rows, own.columns) if own else Name(new)})


def _names_of(old: str | Term) -> frozenset[str]:
    return frozenset({old}) if isinstance(old, str) else old.names


def _occurs(old: str | Term, term: Term) -> bool:
    return _names_of(old) <= term.names and (isinstance(old, str) or old in subterms(term))
