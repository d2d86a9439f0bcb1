"""One spelling for each term and fact, with its shapes checked, so that steps can be matched as trees."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import TypeGuard

from verify.kernel.refusals import insist
from verify.language.definedness import can_be_undefined
from verify.language.input_limits import excess
from verify.language.shapes import dimensions, is_spectrum, is_square, linear_form, shape, tidy
from verify.language.tree import (
    FLIPPED,
    INFINITY,
    MATRIX_MEASURES,
    ONE,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    apply,
    block,
    children,
    map_sides,
    sides,
    substitute,
    subterms,
)

DEFINED = "defined"  # a property that only the kernel has
TENDS = "->"  # `limit(…) -> a` says that the limit exists and is a, which may be oo or -oo
INFINITIES = (INFINITY, -INFINITY)
_OF_OBLONGS = ("norm", "frobenius", "tril", "diagonal")


def defined(term: Term) -> Fact:
    return Property(term, DEFINED)


def compares_numbers(fact: Fact) -> TypeGuard[Relation]:
    return (
        isinstance(fact, Relation) and fact.op in FLIPPED and not (shape(fact.left) or is_spectrum(fact.left))
    )


def as_matrix(term: Term) -> Term:
    """A 1×1 matrix is a number, except as the argument of a function of matrices."""
    if isinstance(term, Apply) and term.op == "scalar":
        return term.args[0]
    return term if shape(term) else block([[term]])


@lru_cache(maxsize=65536)
def settle(term: Term) -> Term:
    built = _rebuilt(term)
    insist(not (cause := excess(built)), cause or "")
    if shape(built) != (ONE, ONE):
        return built
    match built:
        case Apply("block", (Apply("row", (cell,)),)):
            return cell
    return apply("scalar", built)


@lru_cache(maxsize=65536)
def settle_fact(fact: Fact) -> Fact:
    if isinstance(fact, Property):
        if fact.name == DEFINED:
            return defined(_side(fact.term))
        if fact.name in ("integer", "real"):
            return Property(_number(fact.term), fact.name)
        oblong = fact.name.endswith(("triangular", "diagonal", "entries"))
        return Property(as_matrix(settle(fact.term)) if oblong else _square(fact.term), fact.name)
    if fact.op == TENDS:
        left = settle(fact.left)
        insist(isinstance(left, Binder) and left.op == "limit", "only a limit stands before ->")
        return Relation(TENDS, left, _number_or(fact.right, *INFINITIES))
    left, right = _side(fact.left), _side(fact.right)
    insist(
        shape(left) == shape(right) and is_spectrum(left) == is_spectrum(right), "the sides differ in shape"
    )
    settled = Relation(fact.op, left, right)
    insist(fact.op in ("==", "!=") or compares_numbers(settled), f"{fact.op} compares numbers")
    return settled


def put(fact: Fact, values: Mapping[str, Term]) -> Fact:
    """The fact with these terms for its free names."""
    return settle_fact(map_sides(fact, lambda side: substitute(side, values)))


@lru_cache(maxsize=65536)
def sizes_in(term: Term) -> tuple[Term, ...]:
    """The sizes of all the matrices in a term."""
    found = [*(shape(term) or ()), *(size for child in children(term) for size in sizes_in(child))]
    return tuple(dict.fromkeys(found))


def sizes_of(fact: Fact) -> list[Term]:
    return [size for side in sides(fact) for size in sizes_in(side)]


def _side(term: Term) -> Term:
    return apply("eig", _square(children(term)[0])) if is_spectrum(term) else settle(term)


def _number(term: Term) -> Term:
    settled = settle(term)
    insist(not shape(settled), "a matrix stands where a number is needed")
    return settled


def _number_or(term: Term, *infinities: Term) -> Term:
    return term if term in infinities else _number(term)


def _size(term: Term) -> Term:
    tidied = tidy(size := _number(term))
    lost = {*subterms(size, under_binders=False)} - {*subterms(tidied, under_binders=False)}
    hidden = any(can_be_undefined(part) and part in linear_form(part) for part in lost)
    insist(not hidden, "a part of a size cancels, but may be undefined")
    return tidied


def _square(term: Term) -> Term:
    matrix = as_matrix(settle(term))
    insist(is_square(matrix), "a matrix is not square")
    return matrix


def _rebuilt(term: Term) -> Term:
    match term:
        case MatrixName(name, rows, columns):
            return MatrixName(name, _size(rows), _size(columns))
        case Binder():
            return _binder(term)
        case Apply("scalar", (inner,)):
            return _number(inner)
        case Apply("I" | "ones" | "zeros" as op, sizes):
            insist(sizes, "I needs its size")
            return apply(op, *map(_size, sizes))
        case Apply("+" | "-" | "*" as op, (first, second)):
            left, right = settle(first), settle(second)
            if op != "*":
                insist(shape(left) == shape(right), "terms of a sum differ in shape")
            elif shape(left) and shape(right):
                insist(dimensions(left)[1] == dimensions(right)[0], "the factors of a product do not fit")
            return apply(op, left, right)
        case Apply("neg", (inner,)):
            return -settle(inner)
        case Apply("T", (inner,)):
            return settled.T if shape(settled := settle(inner)) else settled
        case Apply("/" | "^" as op, (first, second)):
            insist(op == "/" or is_square(settle(first)), "only a square matrix has powers")
            return apply(op, settle(first), _number(second))
        case Apply(op, (inner,)) if op in _OF_OBLONGS:
            return apply(op, as_matrix(settle(inner)))
        case Apply(op, (inner,)) if op in MATRIX_MEASURES:
            return apply(op, _square(inner))
        case Apply("entry", (inner, *indices)):
            insist(len(indices) == 2, "an entry has two indices")
            return apply("entry", as_matrix(settle(inner)), *map(_number, indices))
        case Apply("block", rows):
            return _block([[settle(cell) for cell in children(row)] for row in rows])
        case Apply(op, args):
            insist(op not in ("oo", "eig", "row"), f"{op} cannot stand inside a term")
            insist(op not in ("min", "max") or len(args) == 2, f"{op} has two arguments")
            return apply(op, *map(_number, args))
    return term


def _block(cells: list[list[Term]]) -> Term:
    widths = [dimensions(cell)[1] for cell in cells[0]]
    for row in cells:
        fitting = [(dimensions(row[0])[0], width) for width in widths]
        insist([dimensions(cell) for cell in row] == fitting, "the blocks do not fit")
    return block(cells)


def _binder(term: Binder) -> Term:
    op, bound, body = term.op, term.bound, term.body
    if op == "sequence_limit":  # it is the real limit of the function that is constant between integers
        op, body = "limit", substitute(body, {bound[0]: apply("floor", Name(bound[0]))})
    if op == "matrix":
        args = tuple(map(_size, term.args))
    else:
        ends = INFINITIES if op == "limit" else (INFINITY,)
        args = (*map(_number, term.args[:-1]), _number_or(term.args[-1], *ends))
    body = settle(body) if op == "sum" else _number(body)
    matrices = {part.name for part in subterms(body) if isinstance(part, MatrixName)}
    fixed = matrices.union(*(size.names for size in sizes_in(body)))
    insist(fixed.isdisjoint(bound), "an index is also a matrix, or the size of one")
    insist(len(set(bound)) == len(bound), "an index is bound twice")
    return Binder(op, bound, body, args)
