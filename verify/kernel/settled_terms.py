"""One spelling for each term and fact, with its shapes checked, so that steps can be matched as trees."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import TypeGuard

from verify.kernel.refusals import insist
from verify.language.definedness import can_be_undefined, finite_sides
from verify.language.derived_terms import OF_MATRICES
from verify.language.fact_terms import as_fact, as_term, map_sides, sides
from verify.language.input_limits import excess
from verify.language.shapes import dimensions, is_spectrum, is_square, linear_form, shape, tidy_size
from verify.language.substitution import substitute
from verify.language.tree import (
    CONNECTIVES,
    FLIPPED,
    HOLDS,
    INFINITY,
    MATRIX_MEASURES,
    ONE,
    ORDER_BINDERS,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    Unknown,
    apply,
    block,
    children,
    map_children,
    subterms,
)
from verify.language.unknowns import FACTS, is_about_unknown, misfit

DEFINED = "defined"  # a property that only the kernel has
TENDS = "->"  # `limit(…) -> a` says that the limit exists and is a, which may be oo or -oo
INFINITIES = (INFINITY, -INFINITY)
QUANTIFIERS = ("all", "every")
OVER_OUTCOMES = ("E", "E given", "independent")
_OF_OBLONGS = ("norm", "frobenius", "tril", "diagonal", *OF_MATRICES)


def defined(term: Term) -> Fact:
    return Property(term, DEFINED)


def compares_numbers(fact: Fact) -> TypeGuard[Relation]:
    return (
        isinstance(fact, Relation) and fact.op in FLIPPED and not (shape(fact.left) or is_spectrum(fact.left))
    )


def unwrapped(term: Term) -> Term:
    """The 1×1 matrix that a number was read from; any other term as it is."""
    return term.args[0] if isinstance(term, Apply) and term.op == "scalar" else term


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
            return defined(_formula(fact.term) if is_formula(fact.term) else _side(fact.term))
        if fact.name == HOLDS:
            insist(is_formula(fact.term), "it is not a fact")
            return as_fact(_formula(fact.term))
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


def is_formula(term: Term) -> bool:
    """Whether it is a fact that stands as a term."""
    op = getattr(term, "op", "")
    words = (*QUANTIFIERS, *CONNECTIVES, *ORDER_BINDERS, "independent", *FACTS, *FLIPPED)
    return op in words or op.startswith("is ")


def _formula(term: Term) -> Term:
    fact = as_fact(term)
    if fact != Property(term, HOLDS):
        insist(len(finite_sides(fact)) == len(sides(fact)), "under 'for all', no side may be infinite")
        return as_term(settle_fact(fact))
    if isinstance(term, Binder) and term.op in ORDER_BINDERS:
        return _binder(term)
    if isinstance(term, Binder) and term.op in CONNECTIVES:
        insist(term.op != "<=>" and all(map(is_formula, children(term))), "it is not a fact")
        return map_children(term, _formula)
    if not (isinstance(term, Binder) and term.op in QUANTIFIERS):
        return _rebuilt(term)
    insist(is_formula(term.body), "it is not a fact")
    args = (_size(arg) if term.op == "every" else _number_or(arg, *INFINITIES) for arg in term.args)
    whole = Binder(term.op, term.bound, _formula(term.body), tuple(args))
    insist(
        whole.op == "every" or (whole.args[0] != INFINITY and whole.args[1] != -INFINITY),
        "the range is empty",
    )
    own = MatrixName(whole.bound[0], *whole.args) if whole.op == "every" and whole.args else None
    insist(not own or Name(own.name) not in subterms(whole.body), "a matrix is also a number")
    return _apart(whole, own)


def _apart(whole: Binder, own: MatrixName | None = None) -> Binder:
    """No name that it binds has another meaning in its body."""
    parts = [part for part in subterms(whole.body) if isinstance(part, MatrixName | Unknown)]
    sizes = (*sizes_in(whole.body), *(part.size for part in parts if isinstance(part, Unknown)))
    fixed = {part.name for part in parts if part != own}.union(*(size.names for size in sizes))
    insist(fixed.isdisjoint(whole.bound), "an index is also a matrix, or the size of one")
    return whole


def _side(term: Term) -> Term:
    return apply("eig", _square(children(term)[0])) if is_spectrum(term) else settle(term)


def _number(term: Term) -> Term:
    settled = settle(term)
    insist(not (shape(settled) or isinstance(settled, Unknown)), "a matrix stands where a number is needed")
    return settled


def _number_or(term: Term, *infinities: Term) -> Term:
    return term if term in infinities else _number(term)


def _size(term: Term) -> Term:
    tidied = tidy_size(size := _number(term))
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
        case Unknown(name, kind, size):
            return Unknown(name, kind, _size(size))
        case Binder(op, bound, body, args) if op in OVER_OUTCOMES:
            inner = settle(body) if op == "E" else map_children(body, settle)
            return _apart(Binder(op, bound, inner, tuple(map(_number, args))))
        case Binder():
            insist(not is_formula(term), "a fact stands where a term is needed")
            return _binder(term)
        case Apply() if is_about_unknown(term):
            built = Apply(term.op, tuple(map(settle, term.args)))
            insist(not (cause := misfit(built)), cause or "")
            return built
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
        case Apply(op, args) if op in _OF_OBLONGS:
            matrices = [as_matrix(settle(arg)) for arg in args]
            insist(op != "hadamard" or len({*map(shape, matrices)}) == 1, "its factors differ in shape")
            return apply(op, *matrices)
        case Apply("sqrt" | "root", (inner,)) if shape(settle(inner)):
            return apply("root", _square(inner))
        case Apply("root", (inner,)):
            return apply("sqrt", _number(inner))
        case Apply("unit", (size, index)):
            return apply("unit", _size(size), _number(index))
        case Apply(op, (inner,)) if op in MATRIX_MEASURES:
            return apply(op, _square(inner))
        case Apply("entry", (inner, *indices)):
            insist(len(indices) == 2, "an entry has two indices")
            return apply("entry", as_matrix(settle(inner)), *map(_number, indices))
        case Apply("block", rows):
            return _block([[settle(cell) for cell in children(row)] for row in rows])
        case Apply(op, args):
            insist(
                op not in ("oo", "eig", "row", "|", "row of", "column of"), f"{op} cannot stand inside a term"
            )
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
    if op.startswith("sequence_"):  # it speaks of the function that is constant between integers
        op, body = op.removeprefix("sequence_"), substitute(body, {bound[0]: apply("floor", Name(bound[0]))})
    if op == "gradient":
        point = settle(term.args[0])
        own = MatrixName(bound[0], *dimensions(point))
        insist(Name(own.name) not in subterms(body), "a matrix is also a number")
        return _apart(Binder(op, bound, _number(body), (point,)), own)
    if op == "matrix":
        args = tuple(map(_size, term.args))
    else:
        ends = INFINITIES if op in ("limit", "integral") else (INFINITY,) * (op in ("sum", "prod", "as"))
        firsts = (_number_or(arg, *ends * (op == "integral")) for arg in term.args[:-1])
        args = (*firsts, _number_or(term.args[-1], *ends))
    body = settle(body) if op in ("sum", "diff", "integral") else _number(body)
    insist(len(set(bound)) == len(bound), "an index is bound twice")
    return _apart(Binder(op, bound, body, args))
