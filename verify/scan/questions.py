"""From a step's two sides to what the judge is asked: the statement, with the givens that bear on it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from verify.errors import InputError
from verify.language.fact_terms import links_of, sides
from verify.language.input_limits import rational_value
from verify.language.latex.formulas import Reader
from verify.language.latex.together import map_terms, names_of
from verify.language.problem import build_problem
from verify.language.shapes import shape
from verify.language.substitution import fresh
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Statement,
    Term,
    subterms,
)
from verify.scan.knowledge import Context
from verify.scan.letter_shapes import NUMBER, SCALAR, Choice
from verify.scan.sizing import declarations

_MAX_DEFINITIONS = 12
_FONT = re.compile("_(?:bold|var)(?=_|$)")


@dataclass(frozen=True)
class Question:
    statement: Statement
    certain: tuple[Given, ...]  # shapes, the ranges of sums, and what the author's comments give
    told: tuple[Given, ...] = ()  # what the text has defined or assumed
    equations: tuple[Chain, ...] = ()  # those in the text that the step might be using
    structures: frozenset[str] = frozenset()
    guessed: tuple[str, ...] = ()  # the letters that are taken for matrices only because they are capitals
    authored: bool = False  # whether the author's comments speak of each of its names
    asserted: bool = True  # False if the words around it make it a hypothesis or an equation to solve


def question(
    statement: Statement, reader: Reader, context: Context, remarks: Sequence[Given], dotted: bool
) -> Question:
    """Raises InputError if no shapes fit."""
    authors = _connected(names_of([statement]), [said.given for said in context.authors])
    own = names_of([statement, *authors])
    introduced = {given.name for given in authors if isinstance(given, Definition)}
    by_author = names_of(given for given in authors if isinstance(given, Chain))
    # A formula for the end of a sum would leave few points at which it is an integer.
    introduced |= names_of(_ranges(statement, frozenset()))
    local = {given.name: given for given in remarks if isinstance(given, Definition)}
    said = _definitions(
        own, {n: s for n, s in (context.definitions | local).items() if n not in introduced | by_author}
    )
    names = own | names_of(said)
    conditions = [
        *(entry.given for entry in context.conditions),
        *(g for g in remarks if isinstance(g, Statement)),
    ]
    conditions = [
        given for given in dict.fromkeys(conditions) if names_of([given]) <= names and given != statement
    ]
    # Where the author bounds a name, the prose is not asked.
    said += [g for g in conditions if not (isinstance(g, Chain) and names_of([g]) <= by_author)]

    stated: list[Given] = [given for given in authors if not isinstance(given, MatrixDeclaration)]
    stated += _ranges(statement, by_author)
    try:
        shapes, filled = _shapes(statement, [*stated, *said], reader, context, dotted)
    except InputError:
        if not said:
            raise
        # A letter has been reused, or a definition misread: keep those givens that fit.
        offered, said = said, []
        shapes, filled = _shapes(statement, stated, reader, context, dotted)
        for entry in offered:
            with suppress(InputError):
                kept = [*stated, *said, entry]
                shapes, filled = _shapes(statement, kept, reader, context, dotted)
                said.append(entry)

    involved = names_of([statement, *stated, *said])
    equations = [found for found in dict.fromkeys(context.equations) if _bears_on(found, involved)]
    renamed = _shortened([statement, *stated, *said, *shapes, *equations])

    def final(givens: Iterable[Given]) -> tuple[Given, ...]:
        return tuple(_renamed(map_terms(given, filled), renamed) for given in givens)

    symbols = context.notation.symbols
    (shown,) = final([statement])
    assert isinstance(shown, Statement)
    return Question(
        shown,
        final([*shapes, *stated]),
        final(said),
        tuple(found for found in final(equations) if isinstance(found, Chain)),
        frozenset(context.structures),
        tuple(
            renamed.get(d.name, d.name)
            for d in shapes
            if context.letters.is_guess(d.name, symbols.get(d.name))
        ),
        authored=bool(authors) and names_of([statement]) <= names_of(authors),
    )


def _connected(names: frozenset[str], givens: list[Given]) -> list[Given]:
    """The givens that bear on these names, directly or through each other."""
    chosen: set[Given] = set()
    while True:
        touching = {
            g
            for g in givens
            if names & ({g.name} if isinstance(g, Definition | MatrixDeclaration) else names_of([g]))
        }
        if touching == chosen:
            return [given for given in givens if given in chosen]
        chosen, names = touching, names | names_of(touching)


def _definitions(names: frozenset[str], known: Mapping[str, Given]) -> list[Given]:
    found: dict[str, Given] = {}
    waiting = sorted(names)
    while waiting and len(found) < _MAX_DEFINITIONS:
        name = waiting.pop(0)
        if name in known and name not in found:
            found[name] = known[name]
            waiting += sorted(names_of([known[name]]))
    return list(found.values())


def _ranges(statement: Statement, bounded: frozenset[str]) -> list[Given]:
    """A paper's sums have terms: without this, each would be refuted at a negative n."""
    free, found = names_of([statement]), []
    for part in subterms(*(side for link in links_of(statement) for side in sides(link))):
        if isinstance(part, Binder) and part.op in ("sum", "prod") and part.args[1] != INFINITY:
            low, high = part.args
            if (names := low.names | high.names) and names <= free and not names <= bounded:
                found.append(Chain((high, low), (">=",)))
    return list(dict.fromkeys(found))


def _bears_on(equation: Chain, names: frozenset[str]) -> bool:
    own = names_of([equation])
    return bool(own) and (
        own <= names or any(isinstance(side, Name) and side.name in names for side in equation.terms)
    )


def _shapes(
    statement: Statement, givens: list[Given], reader: Reader, context: Context, dotted: bool
) -> tuple[list[MatrixDeclaration], dict[str, Term]]:
    """The declarations, and the length of any all-ones vector."""
    letters, symbols = context.letters, context.notation.symbols
    names = sorted(name for name in names_of([statement, *givens]) if not name.startswith("?"))
    choices: dict[str, list[Choice]] = {n: letters.choices(n, symbols.get(n), dotted=dotted) for n in names}
    choices |= {
        name: [(size, ONE)] for name, size in reader.sequences.items() if name in choices and size != ZERO
    }
    shapes = [choice for found in choices.values() for choice in found if not isinstance(choice, str)]
    sizes = list(dict.fromkeys(size for pair in shapes for size in pair if size != ONE))
    choices |= {name: [NUMBER] for size in sizes for name in size.names if name in choices}
    taken = names_of([statement, *givens], bound=True)
    sizes = sizes or [Name(fresh("n" if "n" not in taken else "dim", taken))]
    unknown = [name for name in names_of([statement]) if name.startswith("?")]
    if unknown and len(sizes) > 1:
        raise InputError(r"the length of the all-ones vector is not clear: write \mathbf{1}_n")
    filled = dict.fromkeys(unknown, sizes[0])
    sized = map_terms(statement, filled)
    assert isinstance(sized, Statement)
    found = declarations(sized, givens, choices, sizes[:3])
    squares = [declared.name for declared in found if declared.columns != ONE]
    if squares:
        doubtful = _placed_like_matrices(sized, [*found, *givens]) - {declared.name for declared in found}
        if unsure := sorted(
            name for name in doubtful if len(choices.get(name, ())) > 1 and name[0].isupper()
        ):
            raise InputError(f"{unsure[0]} can only be read as a number, but may be a matrix: declare it")
    if len(squares) == 1 and letters.is_guess(squares[0], symbols.get(squares[0])):
        try:  # a lone capital commutes with all the rest anyway
            others = {d.name: [(d.rows, d.columns)] for d in found if d.name != squares[0]}
            return declarations(
                sized, givens, {name: others.get(name, [SCALAR]) for name in choices}, sizes
            ), filled
        except InputError:
            pass
    return found, filled


def _placed_like_matrices(statement: Statement, givens: list[Given]) -> frozenset[str]:
    """The numbers that multiply a matrix from the right, and the names under sqrt, exp or log."""
    (link,) = build_problem(statement, [given for given in givens if not isinstance(given, Definition)]).links
    parts = [part for part in subterms(*sides(link)) if isinstance(part, Apply)]
    divisors = {part.args[1] for part in parts if part.op == "/"}
    found: list[Term] = [
        p.args[1] for p in parts if p.op == "*" and shape(p.args[0]) and isinstance(p.args[1], Name)
    ]
    for part in parts:
        is_root = part.op == "^" and (rational_value(part.args[1]) or 0).denominator != 1
        if (is_root or part.op in ("sqrt", "exp", "log")) and part not in divisors:
            found.append(part.args[0])
    return frozenset().union(*(term.names for term in found))


def _shortened(written: Sequence[Given]) -> dict[str, str]:
    """A font stays in a name only where the step has the same letter in another font."""
    names = names_of(written)
    short = {name: _FONT.sub("", name) for name in names}
    taken = [*short.values(), *(names_of(written, bound=True) - names)]  # an index would capture it
    return {
        name: new
        for name, new in short.items()
        if new != name and taken.count(new) == 1 and new not in ("pi", "I", "T")
    }


def _renamed(given: Given, names: Mapping[str, str]) -> Given:
    given = map_terms(given, {old: Name(new) for old, new in names.items()})
    if isinstance(given, Definition | MatrixDeclaration):
        return replace(given, name=names.get(given.name, given.name))
    return given
