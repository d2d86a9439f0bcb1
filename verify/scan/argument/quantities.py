"""The unknown quantities in a document's terms, and how a fact that is said for all k is matched to them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import TypeGuard

from verify.language.fact_terms import changed, held, terms_of
from verify.language.latex.documents.document_terms import HEADED, MOMENTS, SIZE, letter_of
from verify.language.shapes import combination
from verify.language.substitution import substitute
from verify.language.term_parts import applications, is_a, is_binder, op_of
from verify.language.tree import (
    ZERO,
    Apply,
    Binder,
    Chain,
    Given,
    Name,
    Number,
    Property,
    Statement,
    Term,
    children,
    map_children,
    number,
    subterms,
)

Values = dict[str, Term]
# Of each word that speaks of a function or a set, the place of that among its arguments.
CLASS_WORDS = dict.fromkeys(("convex", "strongly convex", "smooth", "lipschitz", "differentiable"), 0)
CLASS_WORDS |= dict.fromkeys(("minimizes", "subgradient", "in", "least value"), 1)


@lru_cache(maxsize=8192)
def split_index(index: Term) -> tuple[Term, Fraction]:
    """k + 1 as k and 1. Equal sums give equal parts."""
    weights: Counter[Term] = Counter()
    offset = Fraction(0)
    waiting = [(index, 1)]
    while waiting:
        part, sign = waiting.pop()
        match part:
            case Apply("+" | "-" as op, (left, right)):
                waiting += [(left, sign), (right, sign if op == "+" else -sign)]
            case Apply("neg", (inner,)):
                waiting.append((inner, -sign))
            case Number(value):
                offset += sign * value
            case Apply("/", (Number(top), Number(bottom))) if bottom:
                offset += sign * top / bottom
            case Apply("/", (Apply("neg", (Number() as top,)), Number() as bottom)):
                waiting.append((top / bottom, -sign))
            case _:
                weights[part] += sign
    parts = ((part, Fraction(weight)) for part, weight in weights.items() if weight)
    return combination(sorted(parts, key=lambda pair: (pair[1] < 0, repr(pair[0])))), offset


@lru_cache(maxsize=8192)
def shifted(index: Term, by: Fraction | int = 0) -> Term:
    base, offset = split_index(index)
    offset += by
    if base == ZERO or not offset:
        return number(offset) if offset else base
    return base + offset if offset > 0 else base - -offset


def indices_of(term: Term) -> tuple[Term, ...]:
    return children(term)[1:] if is_a(term, "item", "past") else ()


@lru_cache(maxsize=8192)
def tidied(term: Term) -> Term:
    """With one spelling for each index."""
    term = map_children(term, tidied)
    if is_a(term, "*") and is_a(children(term)[0], "T") and children(term)[1] == ZERO:
        return ZERO  # the zero vector has whatever length fits
    if is_a(term, "item"):
        return Apply("item", (term.args[0], *map(shifted, term.args[1:])))
    return term


def instance(statement: Statement, values: Mapping[str, Term]) -> Statement:
    return changed(statement, lambda term: tidied(substitute(term, values)))


def is_atom(term: Term) -> bool:
    return isinstance(term, Name) or is_a(term, *HEADED)


def is_root(term: Term) -> bool:
    return is_a(term, "sqrt") or (is_a(term, "^") and split_index(children(term)[1])[1].denominator == 2)


def is_count(given: Given) -> bool:
    """As n = |V| is."""
    return any(is_a(side, "quantity") and letter_of(side).startswith(SIZE) for side in terms_of(given))


def is_equation(given: Given | None) -> TypeGuard[Chain]:
    return isinstance(given, Chain) and given.ops == ("==",)


@lru_cache(maxsize=8192)
def parts_in(given: Given) -> tuple[Term, ...]:
    return (*subterms(*terms_of(given)),)


@lru_cache(maxsize=8192)
def applied_in(given: Given, *ops: str) -> tuple[Apply, ...]:
    """Its parts that apply one of `ops`."""
    return (*applications(terms_of(given), *ops),)


def means_in(statement: Statement) -> tuple[Apply, ...]:
    return applied_in(statement, *MOMENTS)


@lru_cache(maxsize=8192)
def placed_atoms(term: Term) -> tuple[tuple[Term, tuple[Binder, ...]], ...]:
    """Its atoms, those in a function's argument too, each with the binders around it."""
    if isinstance(term, Name):
        return ((term, ()),)
    inner: list[tuple[Term, tuple[Binder, ...]]] = [(term, ())] if is_atom(term) else []
    if isinstance(term, Binder):
        inside = placed_atoms(term.body)
        bound = {*map(Name, term.bound)}
        inner += [(atom, (term, *around)) for atom, around in inside if atom not in bound]
    skipped = isinstance(term, Binder) or is_atom(term) or is_a(term, "call")  # its first part is no value
    for part in () if is_a(term, "item", "past") else children(term)[skipped:]:
        inner += placed_atoms(part)
    return tuple(dict.fromkeys(inner))


def atoms_in(term: Term) -> list[Term]:
    return [atom for atom, _ in placed_atoms(term)]


@lru_cache(maxsize=8192)
def atoms_of(given: Given) -> tuple[Term, ...]:
    return (*dict.fromkeys(atom for term in terms_of(given) for atom in atoms_in(term)),)


def members_of(given: Given) -> list[Apply]:
    """Its atoms such as x_k."""
    return [atom for atom in atoms_of(given) if is_a(atom, "item")]


def free_names(given: Given) -> frozenset[str]:
    return frozenset().union(*(term.names for term in terms_of(given)))


def length_of(given: Given) -> int:
    """In nodes."""
    return sum(term.weight for term in terms_of(given))


@lru_cache(maxsize=8192)
def letters_of(given: Given) -> frozenset[str]:
    """Without those that are only indices."""
    return frozenset(map(letter_of, atoms_of(given))) - {""}


@lru_cache(maxsize=8192)
def index_names(given: Given) -> frozenset[str]:
    indices = (index for part in parts_in(given) for index in indices_of(part))
    return free_names(given) & {name for index in indices for name in index.names}


@lru_cache(maxsize=8192)
def subject_of(given: Given | None) -> Term | None:
    """The atom that an equation gives a formula for."""
    if not is_equation(given):
        return None
    left, right = given.terms
    for side, other in ((left, right), (right, left)):
        if is_atom(side) and not is_a(side, "quantity") and side not in subterms(other):
            return side
    return None


def subject_letter(given: Given | None) -> str:
    """Empty if it has no subject."""
    return letter_of(subject_of(given) or ZERO)


def without_range(given: Given | None) -> Given | None:
    """The equation itself, of one that is taken for each term of a sum."""
    term = given.term if isinstance(given, Property) else ZERO
    while is_binder(term, "all", "all over"):
        term = term.body
    return Chain(term.args, ("==",)) if is_a(term, "==") else given


def owner_of(given: Given | None) -> Term | None:
    """The function or set of which this fact speaks."""
    return word.args[CLASS_WORDS[word.op]] if is_a(word := held(given), *CLASS_WORDS) else None


def domain_of(function: Term) -> str:
    """The slot of a function's arguments, which is that of its gradient too."""
    return f"grad_at {letter_of(function)}"


@lru_cache(maxsize=8192)
def is_recursion(given: Given | None) -> bool:
    """Whether it ties two members of one family, as an update rule does."""
    if not isinstance(given, Chain):
        return False
    members = [atom for atom in members_of(given) if atom.args[-1].names]
    families = Counter((letter_of(atom), split_index(indices_of(atom)[-1])[0]) for atom in members)
    return any(count > 1 for count in families.values())


def matched(pattern: Term, term: Term, variables: frozenset[str], found: Values) -> Values | None:
    """`found` with the values that turn `pattern` into `term`."""
    if not pattern.names & variables:
        return found if pattern == term else None
    if isinstance(pattern, Name):
        return found | {pattern.name: term} if found.get(pattern.name, term) == term else None
    if not (isinstance(pattern, Apply) and isinstance(term, Apply)):
        return None
    if pattern.op != term.op or len(pattern.args) != len(term.args):
        return None
    values: Values | None = found
    for place, (own, other) in enumerate(zip(pattern.args, term.args, strict=True)):
        if own in indices_of(pattern) and place:
            base, offset = split_index(own)
            if isinstance(base, Name) and base.name in variables:
                own, other = base, shifted(other, -offset)
        values = None if values is None else matched(own, other, variables, values)
    return values


def matches(patterns: list[Term], terms: list[Term], variables: frozenset[str]) -> Iterator[Values]:
    for pattern in patterns:
        if pattern.names & variables and not isinstance(pattern, Name):
            yield from filter(None, (matched(pattern, term, variables, {}) for term in terms))


def is_written_out(given: Given) -> bool:
    """Whether it has a matrix that is given entry by entry."""
    return any(op_of(part) in ("ones", "matrix") for part in parts_in(given))
