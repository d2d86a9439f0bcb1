"""Facts and their parts: their sides, the links of a statement, and facts that stand as terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial, reduce
from typing import TypeGuard, cast

from verify.language.substitution import substitute
from verify.language.term_parts import is_binder
from verify.language.tree import (
    CONNECTIVES,
    FLIPPED,
    HOLDS,
    INFINITY,
    NEGATED,
    Apply,
    Binder,
    Chain,
    Fact,
    Given,
    MatrixDeclaration,
    Number,
    Property,
    Relation,
    Statement,
    Term,
    UnknownDeclaration,
    apply,
    unsigned,
)


def terms_of(given: Given) -> tuple[Term, ...]:
    if isinstance(given, MatrixDeclaration):
        return given.rows, given.columns
    if isinstance(given, UnknownDeclaration):
        return (given.size,) if given.size else ()
    return given.terms if isinstance(given, Chain) else (given.term,)


def with_terms(statement: Statement, terms: Iterable[Term]) -> Statement:
    """The same relations, or the same property, of other terms."""
    if isinstance(statement, Chain):
        return Chain(tuple(terms), statement.ops)
    [term] = terms
    return Property(term, statement.name)


def changed(statement: Statement, change: Callable[[Term], Term]) -> Statement:
    return with_terms(statement, map(change, terms_of(statement)))


def as_term(fact: Fact | Chain) -> Term:
    """A fact as a tree, to stand under `for all`."""
    if isinstance(fact, Chain):
        return apply("chain", *map(as_term, fact.links)) if len(fact.ops) > 1 else as_term(fact.links[0])
    if isinstance(fact, Relation):
        return apply(fact.op, fact.left, fact.right)
    return fact.term if fact.name == HOLDS else apply(f"is {fact.name}", fact.term)


def holds(op: str, *args: Term) -> Property:
    """A fact such as `f convex`."""
    return Property(apply(op, *args), HOLDS)


def held(fact: Fact | Given | None) -> Term | None:
    """The term that is itself the fact, if it is stated so."""
    return fact.term if isinstance(fact, Property) and fact.name == HOLDS else None


def as_fact(term: Term) -> Fact:
    match term:
        case Apply(op, (left, right)) if op in FLIPPED:
            return Relation(op, left, right)
        case Apply(op, (inner,)) if op.startswith("is "):
            return Property(inner, op.removeprefix("is "))
    return Property(term, HOLDS)


def joined(op: str, left: Term, right: Term) -> Term:
    """Two facts, as terms, under one of CONNECTIVES."""
    return Binder(op, (), right, (left,))


def all_joined(op: str, facts: Iterable[Term]) -> Term:
    return reduce(partial(joined, op), facts)


def is_joined(term: object) -> TypeGuard[Binder]:
    return is_binder(term, *CONNECTIVES)


def denial(fact: Fact) -> Fact:
    """What has no opposite relation is denied by saying that it implies 0 > 0."""
    if isinstance(fact, Relation) and fact.op in NEGATED:
        return Relation(NEGATED[fact.op], fact.left, fact.right)
    return as_fact(joined("=>", as_term(fact), apply(">", 0, 0)))


def operands(whole: Binder) -> tuple[Fact, Fact]:
    return as_fact(whole.args[0]), as_fact(whole.body)


def rounds_to(term: Term, value: Fraction, last_digit: Fraction) -> Property:
    """`term ≈ value`. For 3.140 the last digit is 1/1000."""
    return holds("≈", term, _decimal(value), Number(last_digit))


def last_place(decimal: str) -> Fraction:
    """What the last digit of a printed number is worth."""
    return Fraction(10) ** int(Decimal(decimal).as_tuple().exponent)


def _decimal(value: Fraction) -> Term:
    return -Number(-value) if value < 0 else Number(value)


def implication(claim: Statement) -> tuple[tuple[Fact, ...], tuple[Fact, ...]]:
    """What a claim supposes, and its links. Of a claim `P => Q`, P is read as a given is."""
    match claim:
        case Property(Binder("=>", _, conclusion, (premise,))):
            premises, links = implication(Property(conclusion, HOLDS))
            return (*links_of(Property(premise, HOLDS)), *premises), links
    return (), links_of(claim)


def links_of(statement: Statement) -> tuple[Fact, ...]:
    """The facts that it says together."""
    match statement:
        case Property(Binder("and", _, right, (left,))):
            return (*links_of(Property(left, HOLDS)), *links_of(Property(right, HOLDS)))
        case Property(Binder("<=>", _, right, (left,))):
            return as_fact(joined("=>", left, right)), as_fact(joined("=>", right, left))
        case Property(Apply("≈", (term, printed, Number(last_digit)))):
            size = cast(Number, unsigned(printed)).value
            value = size if isinstance(printed, Number) else -size
            low, high = _decimal(value - last_digit / 2), _decimal(value + last_digit / 2)
            return Relation(">=", term, low), Relation("<=", term, high)
        case Chain():
            return statement.links
        case Property(Apply("chain", links)):
            return tuple(map(as_fact, links))
        case Property(Binder("all" | "every" as op, bound, body, args) as whole):
            bodies = map(as_term, links_of(Property(body, HOLDS)))
            return tuple(Property(Binder(op, bound, b, args, position=whole.position), HOLDS) for b in bodies)
        case Property(term, name) if name == HOLDS:
            return (as_fact(term),)
    return (statement,)


def sides(fact: Fact) -> tuple[Term, ...]:
    return (fact.left, fact.right) if isinstance(fact, Relation) else (fact.term,)


def low_and_high(fact: Relation) -> tuple[Term, Term]:
    """The smaller side first."""
    return (fact.right, fact.left) if ">" in fact.op else (fact.left, fact.right)


def claims_divergence(fact: Fact) -> bool:
    """Whether it says that a series or infinite product is oo or -oo: nowhere else may one be infinite."""
    if not (isinstance(fact, Relation) and fact.op == "==" and {INFINITY, -INFINITY} & {*sides(fact)}):
        return False
    return any(is_binder(s, "sum", "prod") and INFINITY in s.args for s in sides(fact))


def map_sides(fact: Fact, change: Callable[[Term], Term]) -> Fact:
    if isinstance(fact, Relation):
        return Relation(fact.op, change(fact.left), change(fact.right))
    return Property(change(fact.term), fact.name)


def with_value(fact: Fact, name: str, value: Term) -> Fact:
    return map_sides(fact, lambda side: substitute(side, {name: value}))


def stated(givens: Iterable[Given]) -> list[Fact]:
    """The facts among these givens, link by link."""
    return [fact for given in givens if isinstance(given, Statement) for fact in links_of(given)]


def sides_of(facts: Iterable[Fact]) -> list[Term]:
    return [side for fact in facts for side in sides(fact)]


def names_in(*facts: Fact) -> frozenset[str]:
    return frozenset().union(*(term.names for fact in facts for term in sides(fact)))


def linked_names(names: frozenset[str], facts: Sequence[Fact]) -> frozenset[str]:
    """These names, and all that the facts tie to them, directly or through others."""
    while (grown := names | names_in(*(fact for fact in facts if names_in(fact) & names))) != names:
        names = grown
    return names
