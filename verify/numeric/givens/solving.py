"""How a term depends on a name, and guesses at where two sides are equal."""

from __future__ import annotations

from functools import lru_cache
from itertools import zip_longest

from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.shapes import is_spectrum, shape
from verify.language.term_parts import op_of, times
from verify.language.tree import (
    ONE,
    PI,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Number,
    Relation,
    Term,
    apply,
    number,
    subterms,
)

Polynomial = list[Term]  # coefficients, lowest first
_HEAVIEST = 400
CURVED = 3  # stands for any degree above 2
_INVERSES = {"exp": "log", "log": "exp", "asin": "sin", "acos": "cos", "atan": "tan"}


def compares_numbers(fact: Fact) -> bool:
    """Whether this is a relation between numbers, with no limit or series in it."""
    return (
        isinstance(fact, Relation)
        and not (shape(fact.left) or is_spectrum(fact.left))
        and not any(is_infinite(part) or op_of(part) == "oo" for part in subterms(*sides(fact)))
    )


@lru_cache(maxsize=4096)
def roots(left: Term, right: Term, name: str) -> tuple[Term, ...]:
    """Candidates for `name` in left == right: by undoing operations, or by the quadratic formula.

    They only steer the search: every point is checked afterwards.
    """
    if name not in left.names:
        return roots(right, left, name) if name in right.names else ()
    if name not in right.names:
        if isinstance(left, Name):
            return (right,)
        if undone := _undo(left, right, name):
            return tuple(root for inner, value in undone for root in roots(inner, value, name))
    match (_fraction(left - right, name) or ([],))[0]:
        case [constant, slope]:
            return (-constant / slope,)
        case [c, b, a]:
            root = apply("sqrt", b**2 - 4 * a * c)
            return (root - b) / (2 * a), (-root - b) / (2 * a)
    return ()


def _undo(term: Term, value: Term, name: str) -> list[tuple[Term, Term]]:
    if not isinstance(term, Apply) or any(map(shape, term.args)):
        return []
    match term.op, term.args, [name in arg.names for arg in term.args]:
        case "+", (x, y), [first, second] if first != second:
            return [(x, value - y) if first else (y, value - x)]
        case "-", (x, y), [first, second] if first != second:
            return [(x, value + y) if first else (y, x - value)]
        case "*", (x, y), [first, second] if first != second:
            return [(x, value / y) if first else (y, value / x)]
        case "*", (x, y), _ if value == ZERO:
            return [(x, ZERO), (y, ZERO)]
        case "/", (x, y), [first, second] if first != second:
            return [(x, value * y) if first else (y, x / value)]
        case "^", (x, y), [True, False]:
            root = apply("abs", value) ** (1 / y)
            return [(x, root), (x, -root)]
        case "^", (x, y), [False, True]:
            return [(y, apply("log", value) / apply("log", x))]
        case "min" | "max", args, _:
            return [(arg, value) for arg in args]
        case "neg", (x,), _:
            return [(x, -value)]
        case "abs", (x,), _:
            return [(x, value), (x, -value)]
        case "sqrt", (x,), _:
            return [(x, value**2)]
        case "sin", (x,), _:
            return [(x, apply("asin", value)), (x, PI - apply("asin", value))]
        case "cos", (x,), _:
            return [(x, apply("acos", value)), (x, 2 * PI - apply("acos", value))]
        case "tan", (x,), _:
            return [(x, apply("atan", value)), (x, PI + apply("atan", value))]
        case op, (x,), _ if op in _INVERSES:
            return [(x, apply(_INVERSES[op], value))]
    return []


def _fraction(term: Term, name: str) -> tuple[Polynomial, Polynomial] | None:
    """Numerator and denominator as polynomials in `name`, while both are at most quadratic."""
    if name not in term.names:
        return [term], [ONE]
    if isinstance(term, Name):
        return [ZERO, ONE], [ONE]
    if not isinstance(term, Apply) or term.weight > _HEAVIEST:
        return None
    match term.op, term.args:
        case "neg", (x,):
            return _fraction(ZERO - x, name)
        case "^", (x, Number(value)) if value == 2:
            return _fraction(x * x, name)
        case "+" | "-" | "*" | "/" as op, (x, y) if (p := _fraction(x, name)) and (q := _fraction(y, name)):
            if op in "*/":
                top, bottom = _times(p[0], q[op == "/"]), _times(p[1], q[op == "*"])
            else:
                first, second = (p[0], q[0]) if p[1] == q[1] else (_times(p[0], q[1]), _times(q[0], p[1]))
                top = [_joined(op, a, b) for a, b in zip_longest(first, second, fillvalue=ZERO)]
                bottom = p[1] if p[1] == q[1] else _times(p[1], q[1])
            small = max(len(top), len(bottom)) <= 3 and sum(c.weight for c in top + bottom) <= _HEAVIEST
            return (top, bottom) if small else None
    return None


def _joined(op: str, x: Term, y: Term) -> Term:
    return x if y == ZERO else y if x == ZERO and op == "+" else apply(op, x, y)


def _times(p: Polynomial, q: Polynomial) -> Polynomial:
    product = [ZERO] * (len(p) + len(q) - 1)
    for i, x in enumerate(p):
        for j, y in enumerate(q):
            if ZERO not in (x, y):
                product[i + j] = _joined("+", product[i + j], times(x, y))
    return product


def degree_in(term: Term, target: Term) -> int:
    """At least the degree in the target; more than 2 where the term is not plainly a polynomial in it."""
    occurs = target.name in term.names if isinstance(target, Name) else target in subterms(term)
    if not occurs:
        return 0
    if term == target or shape(term) or not isinstance(term, Apply):
        return 1 if term == target else CURVED
    degrees = [degree_in(arg, target) for arg in term.args]
    if term.op in ("+", "-", "neg"):
        return max(degrees)
    if term.op == "^" and term.args[1] == number(2):
        return 2 * degrees[0]
    return sum(degrees) if term.op == "*" or (term.op == "/" and not degrees[1]) else CURVED


@lru_cache(maxsize=4096)
def is_affine(term: Term, name: str) -> bool:
    """Whether `term` is affine in the entries of the matrix `name`."""
    match term:
        case _ if name not in term.names:
            return True
        case Apply("*", (x, y)):
            return not (name in x.names and name in y.names) and is_affine(x, name) and is_affine(y, name)
        case Apply("/", (x, y)):
            return name not in y.names and is_affine(x, name)
        case Apply(
            "+" | "-" | "neg" | "T" | "tril" | "diagonal" | "trace" | "scalar" | "entry" | "block" | "row"
        ):
            return all(is_affine(arg, name) for arg in term.args)
        case Binder("sum" | "matrix", _, body):
            return is_affine(body, name)
    return isinstance(term, MatrixName)
