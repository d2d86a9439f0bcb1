"""The shape of a checked term, and the arithmetic of sizes."""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import prod

from verify.language.input_limits import rational_value
from verify.language.printer import show
from verify.language.term_parts import is_a
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    MatrixName,
    Term,
    Unknown,
    apply,
    children,
    number,
    product,
    total,
)

Shape = tuple[Term, Term]
Polynomial = dict[tuple[Term, ...], Fraction]  # the factors of each monomial, and its coefficient
_MAX_DEGREE, _MAX_MONOMIALS = 12, 64  # a larger product in a size stays as it is spelled


def linear_form(term: Term) -> dict[Term, Fraction]:
    """`term` as a rational combination of its non-linear parts; the constant belongs to ONE."""
    form: dict[Term, Fraction] = defaultdict(Fraction)

    def collect(part: Term, factor: Fraction) -> None:
        match part:
            case _ if (value := rational_value(part)) is not None:
                form[ONE] += factor * value
            case Apply("+" | "-" as op, (left, right)):
                collect(left, factor)
                collect(right, factor if op == "+" else -factor)
            case Apply("neg", (inner,)):
                collect(inner, -factor)
            case Apply("*", (left, right)) if (value := rational_value(left)) is not None:
                collect(right, factor * value)
            case Apply("*" | "/" as op, (left, right)) if value := rational_value(right):
                collect(left, factor * value if op == "*" else factor / value)
            case _:
                form[part] += factor

    collect(term, Fraction(1))
    return {part: factor for part, factor in form.items() if factor}


@lru_cache(maxsize=8192)
def tidy(term: Term) -> Term:
    """One spelling for sums that are equal, such as `1 + m` and `m + 2 - 1`."""
    parts = linear_form(term).items()
    return combination(sorted(parts, key=lambda pair: (pair[1] < 0, pair[0] == ONE, show(pair[0]))))


def combination(parts: Iterable[tuple[Term, Fraction]]) -> Term:
    """The sum of these parts in their order, each times its factor, which is not 0."""
    result = None
    for part, factor in parts:
        piece = number(abs(factor)) if part == ONE else part if abs(factor) == 1 else abs(factor) * part
        if result is None:
            result = piece if factor > 0 else -piece
        else:
            result = result + piece if factor > 0 else result - piece
    return result or ZERO


@lru_cache(maxsize=8192)
def tidy_size(term: Term) -> Term:
    """As `tidy`, and multiplied out: `p*(n + 1)` is `n*p + p`, and `n*n` is `n^2`."""
    parts = (number(factor) * _monomial(powers) for powers, factor in _polynomial(term).items())
    return tidy(total([ZERO, *parts]))


def _monomial(factors: tuple[Term, ...]) -> Term:
    return product(part if count == 1 else part**count for part, count in Counter(factors).items())


def _polynomial(term: Term) -> Polynomial:
    found: Polynomial = defaultdict(Fraction)
    for part, factor in linear_form(term).items():
        for factors, coefficient in _multiplied_out(part).items():
            found[factors] += factor * coefficient
    return found


def _multiplied_out(part: Term) -> Polynomial:
    match part:
        case Apply("*", args):
            factors = [*map(_polynomial, args)]
        case Apply("^", (base, exponent)) if (power := rational_value(exponent)) in range(1, _MAX_DEGREE):
            factors = [_polynomial(base)] * int(power or 0)
        case _:
            return {() if part == ONE else (part,): Fraction(1)}
    degree = sum(max(map(len, factor), default=0) for factor in factors)
    if degree > _MAX_DEGREE or prod(map(len, factors)) > _MAX_MONOMIALS:
        return {(part,): Fraction(1)}
    found: Polynomial = defaultdict(Fraction)
    for choice in itertools.product(*(factor.items() for factor in factors)):
        joined = sorted((name for names, _ in choice for name in names), key=show)
        found[tuple(joined)] += prod(coefficient for _, coefficient in choice)
    return found


@lru_cache(maxsize=65536)
def shape(term: Term) -> Shape | None:
    """Rows and columns in their tidy spelling, or None for a number (and for `eig`)."""
    match term:
        case MatrixName(_, rows, columns) | Apply("ones" | "zeros", (rows, columns)):
            return tidy_size(rows), tidy_size(columns)
        case Binder("matrix", _, _, (rows, columns)):
            return tidy_size(rows), tidy_size(columns)
        case Apply("grad" | "prox" | "proj" | "value", (Unknown(_, _, size), *_)):
            return None if tidy_size(size) == ONE else (tidy_size(size), ONE)
        case Binder("E", _, inner) | Binder("E given", _, Apply(_, (inner, *_))):
            return shape(inner)
        case Apply("I", (size,)):
            return tidy_size(size), tidy_size(size)
        case Apply("T" | "pinv", (inner,)):
            rows, columns = dimensions(inner)
            return columns, rows
        case Apply("unit", (size, _)):
            return tidy_size(size), ONE
        case Apply("kron", (left, right)):
            (rows, columns), (down, across) = dimensions(left), dimensions(right)
            return tidy_size(rows * down), tidy_size(columns * across)
        case Apply("vec", (inner,)):
            return tidy_size(product(dimensions(inner))), ONE
        case Binder("gradient", _, _, (point,)):
            return dimensions(point)
        case Apply("root" | "hadamard", (inner, *_)) | Binder("sum" | "diff" | "integral", _, inner):
            return shape(inner)
        case Apply("*", (left, right)):
            first, second = shape(left), shape(right)
            return (first[0], second[1]) if first and second else first or second
        case Apply("+" | "-" | "neg" | "/" | "^" | "tril" | "diagonal", (inner, *_)):
            return shape(inner)
        case Apply("block", rows_of_cells):
            heights = (dimensions(children(row)[0])[0] for row in rows_of_cells)
            widths = (dimensions(cell)[1] for cell in children(rows_of_cells[0]))
            return tidy_size(total(heights)), tidy_size(total(widths))
    return None


def dimensions(term: Term) -> Shape:
    """As `shape`, with a number counted as 1×1."""
    return shape(term) or (ONE, ONE)


def zero_like(term: Term) -> Term:
    return apply("zeros", *dimensions(term)) if shape(term) else ZERO


def is_square(term: Term) -> bool:
    rows, columns = dimensions(term)
    return rows == columns


def is_spectrum(term: Term) -> bool:
    return is_a(term, "eig")


def describe(term: Term) -> str:
    found = shape(term)
    if found is None:
        return "a multiset of eigenvalues" if is_spectrum(term) else "a number"
    rows, columns = (f"({text})" if " " in text else text for text in map(show, found))
    return f"{rows}×{columns}"
