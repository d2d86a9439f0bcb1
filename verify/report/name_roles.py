"""What the names on a page stand for. A parsed tree does not say whether x(k) is a sequence's, or E[X] a mean."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from verify.language.derived_terms import WORDS
from verify.language.fact_terms import terms_of
from verify.language.problem import Problem
from verify.language.tree import Definition


@dataclass(frozen=True)
class Roles:
    sequences: frozenset[str] = frozenset()
    has_random: bool = False
    taken: frozenset[str] = frozenset()  # by the variables and abbreviations
    declared: frozenset[str] = frozenset()  # as functions or sequences, and so no words of the language


_ROLES: ContextVar[Roles | None] = ContextVar("roles", default=None)


def current_roles() -> Roles:
    return _ROLES.get() or Roles()


@contextmanager
def names_as_in(problems: Iterable[Problem]) -> Iterator[None]:
    """A name that is a sequence in one of them and a function in another keeps its brackets in both."""
    kinds: set[tuple[str, str]] = set()
    words: set[str] = set()
    for problem in problems:
        kinds |= {(v.name, v.unknown.kind if v.unknown else "") for v in problem.variables}
        definitions = (given for given in problem.givens if isinstance(given, Definition))
        kinds |= {(given.name, "function" * bool(given.parameters)) for given in definitions}
        own = {getattr(given, "name", "") for given in problem.givens}
        words |= WORDS.keys() & {name for term in terms_of(problem.statement) for name in term.names} - own
    sequences = frozenset(
        name
        for name, kind in kinds
        if kind.endswith("sequence") and (name, "function") not in kinds and name not in words
    )
    has_random = any("random" in kind for _, kind in kinds)
    declared = frozenset(name for name, kind in kinds if kind)
    before = _ROLES.set(Roles(sequences, has_random, frozenset(name for name, _ in kinds), declared))
    try:
        yield
    finally:
        _ROLES.reset(before)
