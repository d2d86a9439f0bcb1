"""Sums and products whose upper bound is below the lower one: empty here, negated or inverted in SymPy.

SymPy follows Karr: the sum from a to b < a is minus the sum from b + 1 to a - 1. The two agree if b >= a - 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from verify.errors import InputError
from verify.language.fact_terms import names_in
from verify.language.implied import contradict
from verify.language.input_limits import rational_value
from verify.language.printer import show
from verify.language.shapes import linear_form
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Number,
    Relation,
    Term,
    apply,
    map_children,
    number,
    subterms,
)

_FAR = 10**6

Known = tuple[Fact, ...]


def for_sympy(term: Term, known: Known) -> Term:
    """The same value, with only ranges on which the two conventions agree."""
    if not isinstance(term, Binder):
        return map_children(term, lambda child: for_sympy(child, known))
    args = tuple(for_sympy(arg, known) for arg in term.args)
    if term.op in ("sum", "prod") and not _in_order(term, known):
        args = (args[0], apply("max", args[1], _shifted(args[0], -1)))
    return Binder(term.op, term.bound, for_sympy(term.body, _inside(term, known)), args)


def from_sympy(term: Term, known: Known) -> Term:
    """A term that is meant in SymPy's convention, in ours."""
    if not isinstance(term, Binder):
        return map_children(term, lambda child: from_sympy(child, known))

    def between(*ends: Term) -> Term:
        binder = Binder(term.op, term.bound, term.body, tuple(from_sympy(end, known) for end in ends))
        return Binder(term.op, term.bound, from_sympy(term.body, _inside(binder, known)), binder.args)

    if term.op not in ("sum", "prod"):
        return between(*term.args)
    low, high = term.args
    match high:
        case Apply("max", (first, second)):  # as `for_sympy` writes it
            for guard, end in ((first, second), (second, first)):
                if not linear_form(guard - low + 1):
                    return between(low, end)
    if _in_order(term, known):
        return between(low, high)
    backwards = between(_shifted(high, 1), _shifted(low, -1))
    if _is_nonnegative(low - high - 1, known):
        return -backwards if term.op == "sum" else ONE / backwards
    return between(low, high) - backwards if term.op == "sum" else between(low, high) / backwards


def _in_order(binder: Binder, known: Known) -> bool:
    low, high = binder.args
    if high == INFINITY or low == -INFINITY:
        return True
    if INFINITY in subterms(low, high, under_binders=False):
        raise InputError("an infinite range must run upwards", show(binder))
    # A sum within a bound has a value that depends on the convention, so nothing is known of it.
    if any(isinstance(part, Binder) for part in subterms(low, high)):
        return False
    gap = high - low + 1
    return contradict([Relation("<=", gap, -ONE), *known, *_signs(gap, known)])  # the bounds are integers


def _inside(binder: Binder, known: Known) -> Known:
    """What is known in a binder's body, where its names have another meaning."""
    indices = [Name(name) for name in binder.bound]
    if binder.op == "matrix":
        ranges = [(index, ONE, size) for index, size in zip(indices, binder.args, strict=True)]
    elif binder.op in ("sum", "prod"):
        ranges = [(indices[0], binder.args[0], binder.args[1])]
    elif binder.args == (INFINITY,):  # a limit depends only on what lies far out
        ranges = [(indices[0], start + _FAR, INFINITY) for start in (ZERO, *map(Name, sorted(binder.names)))]
    else:
        ranges = []
    changed = set(binder.bound)
    for fact in known:  # an abbreviation is read where it is used, so it changes with its names
        match fact:
            case Relation("==", Name(name), meaning) if not meaning.names.isdisjoint(binder.bound):
                changed.add(name)
    facts = [fact for fact in known if names_in(fact).isdisjoint(changed)]
    for index, low, high in ranges:
        ends = ((">=", low), ("<=", high))
        facts += [Relation(op, index, end) for op, end in ends if end.names.isdisjoint(changed)]
    return tuple(facts)


def _shifted(term: Term, step: int) -> Term:
    match term:
        case _ if (value := rational_value(term)) is not None:
            return number(value + step)
        case Apply("+" | "-" as op, (rest, Number(value))):
            term, offset = rest, step + (value if op == "+" else -value)
        case _:
            offset = Fraction(step)
    return term + number(offset) if offset > 0 else term - number(-offset) if offset else term


def _is_nonnegative(term: Term, known: Known) -> bool:
    if any(isinstance(part, Binder) for part in subterms(term)):
        return False
    return contradict([Relation("<", term, ZERO), *known, *_signs(term, known)])


def _signs(term: Term, known: Known) -> Iterator[Fact]:
    """The atoms of a term that are at least 0 wherever they are defined."""
    for atom in linear_form(term):
        match atom:
            case Apply("abs" | "sqrt" | "factorial"):
                holds = True
            case Apply("^", (base, exponent)):
                holds = (rational_value(exponent) or 1) % 2 == 0 or _is_nonnegative(base, known)
            case Apply("*" | "/" | "floor" | "ceil" | "min" | "max" as op, args):
                holds = (any if op == "max" else all)(_is_nonnegative(arg, known) for arg in args)
            case _:
                holds = False
        if holds:
            yield Relation(">=", atom, ZERO)
