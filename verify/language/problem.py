"""A statement with its givens, checked and ready to be judged."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from verify.language.checker import integer_uses
from verify.language.input_limits import MAX_DEPTH, rational_value
from verify.language.parser import parse_givens, parse_statement
from verify.language.printer import show
from verify.language.scope import Scope
from verify.language.shapes import Shape, shape
from verify.language.tokens import is_latex
from verify.language.tree import (
    ONE,
    Fact,
    Given,
    MatrixName,
    Name,
    Property,
    Relation,
    Statement,
    Term,
    map_sides,
    names_in,
    replace,
    sides,
)

_FRAMES_PER_LEVEL = 20
_parsed_givens = lru_cache(maxsize=512)(parse_givens)  # the claims of a topic share theirs


@dataclass(frozen=True)
class Variable:
    name: str
    integer: bool = False
    shape: Shape | None = None

    @property
    def term(self) -> Term:
        return MatrixName(self.name, *self.shape) if self.shape else Name(self.name)

    @property
    def declaration(self) -> Fact | None:
        """The assumption that makes it an integer, if it is one."""
        return Property(self.term, "integer") if self.integer else None


@dataclass(frozen=True)
class Problem:
    """`statement` and `givens` are as written; the rest are checked trees, with definitions written out.

    A point is allowed when every assumption is defined and true there. The claim is that each of `links`
    is defined and true at every such point.
    """

    statement: Statement
    givens: tuple[Given, ...]
    defaults: tuple[str, ...]  # what was assumed of undeclared names, as givens
    variables: tuple[Variable, ...]  # the numbers, then the matrices
    assumptions: tuple[Fact, ...]  # `n integer` and `n >= 1` for a size are among them
    links: tuple[Fact, ...]
    definitions: tuple[tuple[str, Term], ...]

    def show(self, thing: Term | Fact) -> str:
        """A checked tree in the user's words: what has a name is called by it."""
        named: dict[Term, Term] = {term: Name(name) for name, term in self.definitions if term.weight > 2}
        if isinstance(thing, Term):
            return show(replace(thing, named))
        return show(map_sides(thing, lambda side: replace(side, named)))


def read_texts(
    statement: str | None, given: Sequence[str], around: Iterable[Given] = ()
) -> tuple[Statement | None, list[list[Given]]]:
    """The statement, and what each given says. How LaTeX is read depends on the others and on `around`."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES_PER_LEVEL * MAX_DEPTH))
    if any(map(is_latex, (statement or "", *given))):
        from verify.language.latex.together import read_together

        return read_together(statement, given, around)
    givens = [list(_parsed_givens(text)) for text in given]
    return None if statement is None else parse_statement(statement), givens


def read_statement(text: str, around: Iterable[Given] = ()) -> Statement:
    statement, _ = read_texts(text, (), around)
    assert statement is not None
    return statement


def read_givens(text: str, around: Iterable[Given] = ()) -> list[Given]:
    return read_texts(None, [text], around)[1][0]


def read_problem(statement: str, given: Iterable[str] = ()) -> Problem:
    """Parse and check; bad input raises InputError."""
    return _read_problem(statement, tuple(given))


@lru_cache(maxsize=256)  # a lemma is read again for each use
def _read_problem(statement: str, given: tuple[str, ...]) -> Problem:
    parsed, items = read_texts(statement, given)
    assert parsed is not None
    sourced = [(item, text) for text, found in zip(given, items, strict=True) for item in found]
    texts: dict[Given, str] = dict(sourced)
    return build_problem(parsed, [item for item, _ in sourced], texts | {parsed: statement})


def build_problem(
    statement: Statement, givens: Iterable[Given] = (), texts: Mapping[Given, str] | None = None
) -> Problem:
    """Check parsed trees. `texts` holds what each was parsed from, so that a message can point into it."""
    givens = tuple(dict.fromkeys(givens))
    scope = Scope(givens, texts or {}, statement)
    links = scope.facts(statement)
    stated = [fact for given in givens if isinstance(given, Statement) for fact in scope.facts(given)]
    declared = {f.term.name for f in stated if isinstance(f, Property) and isinstance(f.term, Name)}
    assumptions = [fact for fact in stated if not (isinstance(fact, Property) and fact.name == "real")]
    for matrix in scope.matrices.values():
        for size in (matrix.rows, matrix.columns):
            if not isinstance(size, Name) and rational_value(size) is None:
                assumptions += [Property(size, "integer"), Relation(">=", size, ONE)]

    terms = [*scope.matrices.values(), *(side for fact in (*links, *assumptions) for side in sides(fact))]
    roles: dict[str, str] = {}
    for term in terms:
        roles |= {name: role for name, role in integer_uses(term).items() if roles.get(name) != "size"}
    bare_sizes = scope.bare_sizes(terms)
    names = sorted(frozenset().union(*(term.names for term in terms)) - scope.matrices.keys())
    defaults: list[str] = []
    for name in names:
        implied: list[Fact] = []
        if name in roles and name not in declared:
            implied.append(Property(Name(name), "integer"))
        if roles.get(name) == "size" and (name not in declared or name in bare_sizes):
            implied.append(Relation(">=", Name(name), ONE))
        assumptions += implied
        if name not in declared:
            defaults += [show(fact) for fact in implied] or [f"{name} real"]

    # `n integer` may speak only of a limit's index, which is no variable of the claim.
    others = [
        fact for fact in assumptions if not (isinstance(fact, Property) and isinstance(fact.term, Name))
    ]
    used = names_in(*links, *others).union(*(matrix.names for matrix in scope.matrices.values()))
    assumptions = [fact for fact in dict.fromkeys(assumptions) if names_in(fact) <= used]
    variables = [Variable(n, Property(Name(n), "integer") in assumptions) for n in names if n in used]
    variables += [Variable(name, shape=shape(matrix)) for name, matrix in scope.matrices.items()]
    return Problem(
        statement, givens, tuple(defaults), tuple(variables), tuple(assumptions), links, scope.expansions()
    )
