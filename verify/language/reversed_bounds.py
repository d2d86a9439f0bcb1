"""Sums and products whose upper bound is below the lower one: empty here, negated or inverted in SymPy.

SymPy follows Karr: the sum from a to b < a is minus the sum from b + 1 to a - 1. The two agree if b >= a - 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction

from verify.errors import InputError
from verify.language.fact_terms import names_in
from verify.language.input_limits import rational_value
from verify.language.printer import show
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

_MOST_ROWS = 200
_FAR = 10**6

Known = tuple[Fact, ...]
_Linear = dict[Term, Fraction]  # the coefficient of each atom; the constant is that of ONE
_Row = tuple[_Linear, bool]  # it is at least 0, or if the flag is set, above 0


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
                if not _linear(guard - low + 1):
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
    return _contradict([Relation("<=", gap, -ONE), *known, *_signs(gap, known)])  # the bounds are integers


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
    return _contradict([Relation("<", term, ZERO), *known, *_signs(term, known)])


def _signs(term: Term, known: Known) -> Iterator[Fact]:
    """The atoms of a term that are at least 0 wherever they are defined."""
    for atom in _linear(term):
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


def _linear(term: Term) -> _Linear:
    match term:
        case _ if (value := rational_value(term)) is not None:
            return _combined((value, {ONE: Fraction(1)}))
        case Apply("+" | "-" as op, (left, right)):
            return _combined((1, _linear(left)), (1 if op == "+" else -1, _linear(right)))
        case Apply("neg", (inner,)):
            return _combined((-1, _linear(inner)))
        case Apply("*", (left, right)) if value := rational_value(left):
            return _combined((value, _linear(right)))
        case Apply("*" | "/" as op, (left, right)) if value := rational_value(right):
            return _combined((value if op == "*" else 1 / value, _linear(left)))
    return {term: Fraction(1)}


def _combined(*parts: tuple[Fraction | int, _Linear]) -> _Linear:
    found: _Linear = {}
    for factor, part in parts:
        for atom, coefficient in part.items():
            found[atom] = found.get(atom, 0) + factor * coefficient
    return {atom: coefficient for atom, coefficient in found.items() if coefficient}


def _rows(facts: Iterable[Fact]) -> Iterator[_Row]:
    for fact in facts:
        if isinstance(fact, Relation) and INFINITY not in subterms(fact.left, fact.right):
            if fact.op in (">", ">=", "=="):
                yield _linear(fact.left - fact.right), fact.op == ">"
            if fact.op in ("<", "<=", "=="):
                yield _linear(fact.right - fact.left), fact.op == "<"


def _contradict(facts: Iterable[Fact]) -> bool:
    """By Fourier-Motzkin elimination. Dropping rows can only miss a contradiction."""
    rows = list(_rows(facts))
    while (atom := next((atom for row, _ in rows for atom in row if atom != ONE), None)) is not None:
        above = [(row, strict) for row, strict in rows if row.get(atom, 0) > 0]
        below = [(row, strict) for row, strict in rows if row.get(atom, 0) < 0]
        rows = [(row, strict) for row, strict in rows if atom not in row]
        rows += [(_combined((-b[atom], a), (a[atom], b)), s or t) for a, s in above for b, t in below]
        del rows[_MOST_ROWS:]
    return any(row[ONE] < 0 if row else strict for row, strict in rows)
