"""A statement with its givens, checked and ready to be judged."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import TypeGuard

from verify.errors import InputError
from verify.language.checker import integer_uses
from verify.language.definedness import are_sizes, conditions
from verify.language.derived_terms import is_for_witnesses
from verify.language.ellipses import DOTS, meant_by_dots
from verify.language.fact_terms import (
    held,
    implication,
    map_sides,
    names_in,
    sides,
    sides_of,
    stated,
    terms_of,
)
from verify.language.implied import plainly_implied
from verify.language.input_limits import rational_value
from verify.language.lookalikes import Lookalikes, with_advice
from verify.language.orders import failure_text, order_in, ways
from verify.language.parser import parse_givens, parse_statement
from verify.language.printer import show
from verify.language.recursion import deep_recursion
from verify.language.scope import Scope
from verify.language.shapes import Shape, shape
from verify.language.subscripts import sequences_in, with_items
from verify.language.substitution import replace
from verify.language.term_parts import binders
from verify.language.tokens import is_latex
from verify.language.tree import (
    ONE,
    OUTCOME,
    Apply,
    Binder,
    Fact,
    FromZero,
    Given,
    MatrixName,
    Name,
    Property,
    Relation,
    Statement,
    Term,
    Unknown,
    children,
    subterms,
)

_SIZED = ("I", "ones", "zeros", "matrix")
_parsed_givens = lru_cache(maxsize=512)(parse_givens)  # the claims of a topic share theirs


@dataclass(frozen=True)
class Variable:
    name: str
    integer: bool = False
    shape: Shape | None = None
    unknown: Unknown | None = None

    @property
    def term(self) -> Term:
        return self.unknown or (MatrixName(self.name, *self.shape) if self.shape else Name(self.name))

    @property
    def is_number(self) -> bool:
        return not (self.shape or self.unknown)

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
    defaults: tuple[str, ...]  # all that is assumed beyond the givens: of undeclared names, and of sizes
    variables: tuple[Variable, ...]  # the numbers, then the matrices, then the unknowns
    assumptions: tuple[Fact, ...]  # `n integer` and `n >= 1` for a size are among them
    links: tuple[Fact, ...]
    definitions: tuple[tuple[str, Term], ...]
    typed: tuple[str, ...] = field(default=(), compare=False)  # the texts, for the notes on their reading

    @property
    def written_links(self) -> tuple[Fact, ...]:
        """Each of `links` as it was parsed."""
        written = implication(self.statement)[1]
        return written * len(self.links) if order_in(self.statement) else written

    @property
    def order_ways(self) -> list[Term]:
        """Of an order: the targets, each with its side. Its links are those of the first, then those of the next."""
        return ways(whole, stated(self.givens)) if (whole := order_in(self.statement)) else []

    def order_failure(self, link: int, along: Term, behaviour: str) -> str:
        """What the quotient of the sides of this link, which is an order, does."""
        whole, targets = order_in(self.links[link]), self.order_ways
        assert whole
        return failure_text(whole, targets[link * len(targets) // len(self.links)], along, behaviour)

    @property
    def is_about_unknowns(self) -> bool:
        """Whether it has an unknown or a `for all`, which the sampler of points does not know."""
        terms = filter(None, map(held, (*self.assumptions, *self.links)))
        return bool(binders(terms, "all", "every")) or any(v.unknown for v in self.variables)

    @property
    def needs_witnesses(self) -> bool:
        """Whether only the search for witnesses can prove it."""
        return self.is_about_unknowns or any(map(is_for_witnesses, (*self.assumptions, *self.links)))

    def refuse_unknowns(self, purpose: str) -> None:
        """For what needs a claim to be a formula in numbers and matrices."""
        if self.is_about_unknowns:
            names = ", ".join(variable.name for variable in self.variables if variable.unknown)
            unknowns = f"an unknown function, set, sequence or random variable ({names})"
            what = unknowns if names else "'for all'"
            raise InputError(f"a claim with {what} cannot be {purpose}", show(self.statement))

    def show(self, thing: Term | Fact) -> str:
        """A checked tree in the user's words: what has a name is called by it."""
        named: dict[Term, Term] = {term: Name(name) for name, term in self.definitions if term.weight > 2}
        if isinstance(thing, Term):
            return show(replace(thing, named))
        return show(map_sides(thing, lambda side: replace(side, named)))


@deep_recursion
def read_texts(
    statement: str | None, given: Sequence[str], around: Iterable[Given] = ()
) -> tuple[Statement | None, list[list[Given]]]:
    """The statement, and what each given says. How LaTeX is read depends on the others and on `around`."""
    if any(map(is_latex, (statement or "", *given))):
        from verify.language.latex.together import read_together

        return read_together(statement, given, around)
    givens = [list(_parsed_givens(text)) for text in given]
    parsed = None if statement is None else parse_statement(statement)
    known = [*around, *(item for items in givens for item in items)]
    if sequences_in(known):
        parsed = parsed and with_items(parsed, statement or "", known)
        sourced = zip(given, givens, strict=True)
        givens = [[with_items(item, text, known) for item in items] for text, items in sourced]
    return parsed, givens


def read_statement(text: str, around: Iterable[Given] = ()) -> Statement:
    statement, _ = read_texts(text, (), around)
    assert statement is not None
    return statement


def read_givens(text: str, around: Iterable[Given] = ()) -> list[Given]:
    return read_texts(None, [text], around)[1][0]


@deep_recursion
def read_problem(statement: str, given: Iterable[str] = ()) -> Problem:
    """Parse and check; bad input raises InputError."""
    return _read_problem(statement, tuple(given))


@lru_cache(maxsize=256)  # a lemma is read again for each use
def _read_problem(statement: str, given: tuple[str, ...]) -> Problem:
    try:
        parsed, items = read_texts(statement, given)
    except InputError as error:
        if meant := meant_by_dots(error.text, partial(_read_term, in_latex=is_latex(error.text))):
            cause = f"dots are not read: write {meant}, if that is meant"
            raise InputError(cause, error.text, len(DOTS.split(error.text)[0])) from None
        raise with_advice(error) from None
    assert parsed is not None
    sourced = [(item, text) for text, found in zip(given, items, strict=True) for item in found]
    texts: dict[Given, str] = dict(sourced)
    try:
        return build_problem(parsed, list(texts), texts | {parsed: statement})
    except InputError as error:
        raise Lookalikes([parsed, *texts]).explained(error) from None


def _read_term(text: str, *, in_latex: bool) -> Term:
    return terms_of(read_statement(f"${text} = 0$" if in_latex else f"{text} == 0"))[0]


@deep_recursion
def build_problem(
    statement: Statement, givens: Iterable[Given] = (), texts: Mapping[Given, str] | None = None
) -> Problem:
    """Check parsed trees. `texts` holds what each was parsed from, so that a message can point into it."""
    givens = tuple(dict.fromkeys(givens))
    scope = Scope(givens, texts or {}, statement)
    premises, links = scope.claim(statement)
    said = [fact for given in givens if isinstance(given, Statement) for fact in scope.assumptions(given)]
    said += premises
    # `x real` only declares a name, while `log(x) real` says that its term is defined.
    assumptions = [fact for fact in said if not (_is_declaration(fact) and fact.name == "real")]
    if whole := order_in(statement):
        assumptions = _without_running(assumptions, whole.bound[0])
    unknowns = list(scope.unknowns.values())
    terms = [*scope.declared, *unknowns, *sides_of((*links, *assumptions))]
    others_than_numbers = {matrix.name for matrix in scope.declared} | scope.unknowns.keys()
    if unknowns or any(map(held, (*links, *assumptions))):
        _refuse_outcomes(statement, givens)
    if scope.is_random:
        others_than_numbers.add(OUTCOME.name)
    names = sorted(frozenset().union(*(term.names for term in terms)) - others_than_numbers)
    declared = {name for fact in said if _is_declaration(fact) for name in fact.term.names}
    by_default = _defaults([name for name in names if name not in declared], terms)
    for_sizes = _size_assumptions(scope, terms)
    listed = _unsaid([*for_sizes, *_sizes_in(assumptions), *_parameters(assumptions)], [*said, *by_default])
    defaults = [*map(show, [*by_default, *listed])]
    defaults += _integer_limits(terms, scope, [*said, *by_default, *listed])
    defaults += _integer_ranges(terms, scope)
    for name in naturals(givens):
        is_positive = Relation(">=", Name(name), ONE) in (*said, *by_default, *listed)
        defaults.append(f"{name} in N means {name} >= {int(is_positive)}")
    defaults += ["each expectation, in the claim and in its proof, exists"] * scope.is_random
    of_names = [fact for fact in (*by_default, *for_sizes) if isinstance(sides(fact)[0], Name)]
    assumptions += [fact for fact in for_sizes if fact not in of_names]
    assumptions += sorted(
        (fact for fact in of_names if not (isinstance(fact, Property) and fact.name == "real")),
        key=lambda fact: (min(names_in(fact)), isinstance(fact, Relation)),
    )

    # `n integer` may speak only of a limit's index, which is no variable of the claim.
    others = [fact for fact in assumptions if not _is_declaration(fact)]
    used = names_in(*links, *others).union(*(term.names for term in (*scope.matrices.values(), *unknowns)))
    assumptions = [fact for fact in dict.fromkeys(assumptions) if names_in(fact) <= used]
    variables = [Variable(n, Property(Name(n), "integer") in assumptions) for n in names if n in used]
    variables += [Variable(name, shape=shape(matrix)) for name, matrix in scope.matrices.items()]
    variables += [Variable(unknown.name, unknown=unknown) for unknown in unknowns]
    checked = tuple(variables), tuple(assumptions), links, scope.expansions()
    return Problem(statement, givens, tuple(defaults), *checked, typed=tuple(scope.texts.values()))


def _without_running(assumptions: list[Fact], name: str) -> list[Fact]:
    """What is given of an order's running name is dropped, unless it may say something of the others."""
    about = [fact for fact in assumptions if name in names_in(fact)]
    return assumptions if names_in(*about) - {name} else [fact for fact in assumptions if fact not in about]


def naturals(givens: Iterable[Given]) -> list[str]:
    """The names that are said to be in N."""
    return [show(given.terms[0]) for given in givens if isinstance(given, FromZero)]


def _refuse_outcomes(statement: Statement, givens: Sequence[Given]) -> None:
    for item in (statement, *givens):
        names = {getattr(item, "name", "")}.union(*(term.all_names for term in terms_of(item)))
        if OUTCOME.name in names:
            raise InputError(f"beside unknowns or 'for all', {OUTCOME.name} cannot be a name", show(item))


def _parameters(givens: Iterable[Fact]) -> list[Fact]:
    """What the classes and distributions in these givens ask of their parameters."""
    terms = (term for term in map(held, givens) if isinstance(term, Apply))
    return [fact for term in terms for fact in conditions(term)[0] if names_in(fact)]


def _is_declaration(fact: Fact) -> TypeGuard[Property]:
    return isinstance(fact, Property) and isinstance(fact.term, Name)


def _roles(terms: Iterable[Term]) -> dict[str, str]:
    roles: dict[str, str] = {}
    for term in terms:
        roles |= {name: role for name, role in integer_uses(term).items() if roles.get(name) != "size"}
    return roles


def _defaults(undeclared: Iterable[str], terms: Iterable[Term]) -> list[Fact]:
    roles, facts = _roles(terms), list[Fact]()
    for name in undeclared:
        facts.append(Property(Name(name), "integer" if name in roles else "real"))
        if roles.get(name) == "size":
            facts.append(Relation(">=", Name(name), ONE))
    return facts


def _size_assumptions(scope: Scope, terms: Sequence[Term]) -> list[Fact]:
    """A declared matrix exists, and a name that is a size all by itself is at least 1."""
    shapes = (shape(part) or () for part in subterms(*terms, under_binders=False))
    bare = {size.name for sizes in shapes for size in sizes if isinstance(size, Name)}
    roles = _roles(terms)
    positive = [Relation(">=", Name(name), ONE) for name in sorted(bare) if roles.get(name) == "size"]
    declared = (*scope.declared, *scope.unknowns.values())
    return [*_varying_sizes(size for thing in declared for size in children(thing)), *positive]


def _sizes_in(givens: Iterable[Fact]) -> list[Fact]:
    """What the sizes in these givens must meet for them to be defined."""
    parts = subterms(*sides_of(givens), under_binders=False)
    sized = (part for part in parts if isinstance(part, Apply | Binder) and part.op in _SIZED)
    return _varying_sizes(size for part in sized for size in part.args)


def _varying_sizes(sizes: Iterable[Term]) -> list[Fact]:
    return are_sizes(size for size in sizes if rational_value(size) is None)


def _unsaid(facts: Iterable[Fact], said: Sequence[Fact]) -> list[Fact]:
    """Those of `facts` that neither `said` nor a simpler one of them plainly says."""
    found: list[Fact] = []
    for fact in sorted(facts, key=lambda fact: sides(fact)[0].weight):
        if not plainly_implied(fact, [*said, *found]):
            found.append(fact)
    return found


def _integer_ranges(terms: Iterable[Term], scope: Scope) -> list[str]:
    """`for all x > 0` runs over the integers. That is said, unless x is declared or used as one."""
    ranges = binders(terms, "all")
    names = {whole.bound[0] for whole in ranges if whole.bound[0] not in integer_uses(whole.body)}
    return [f"{name} integer in 'for all'" for name in sorted(names - scope.integers)]


def _integer_limits(terms: Iterable[Term], scope: Scope, said: Sequence[Fact]) -> Iterator[str]:
    """The undeclared indices of limits that run over the integers, because of how they are used."""
    limits = binders(terms, "sequence_limit", "sequence_as")
    for index in sorted({limit.bound[0] for limit in limits} - scope.integers):
        if Property(Name(index), "integer") not in said:
            yield f"{index} integer" + " in the limit" * (index in names_in(*said))
