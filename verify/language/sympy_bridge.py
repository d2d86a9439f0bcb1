"""SymPy objects as statements and givens. No text goes to SymPy's parser."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy as sp

from verify.errors import InputError
from verify.language.fact_terms import all_joined, as_fact, as_term, joined, map_sides, sides_of
from verify.language.input_limits import MAX_DEPTH
from verify.language.library_settings import default_parameters
from verify.language.parser import parse_term
from verify.language.printer import show
from verify.language.problem import read_problem
from verify.language.recursion import deep_recursion
from verify.language.reversed_bounds import Known, from_sympy
from verify.language.substitution import substitute
from verify.language.sympy_objects import FUNCTIONS, PREDICATES
from verify.language.tree import (
    FLIPPED,
    INFINITY,
    ONE,
    PI,
    SIDES,
    Binder,
    Chain,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    apply,
    block,
    number,
    product,
    subterms,
)

_OPS = {function: op for op, function in FUNCTIONS.items()}
_CONSTANTS = {sp.pi: PI, sp.oo: INFINITY, -sp.oo: -INFINITY, sp.E: apply("exp", 1)}
# The first that a symbol has is its strongest.
_SIGNS = {"zero": "==", "positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}
_SIGNS |= {"nonzero": "!="}


@deep_recursion
@default_parameters()
def statement_text(statement: Any, given: Sequence[str] = ()) -> str:
    """A relation or a predicate, or several of them joined. An expression says, as in `solve`, that it is 0."""
    facts = _meant(statement, given)
    if len(facts) == 1:
        return show(facts[0])
    links = [fact for fact in facts if isinstance(fact, Relation)]
    turned = [Relation(FLIPPED[link.op], link.right, link.left) for link in links]
    rising_first = sorted((*links, *turned), key=lambda link: link.op.startswith(">"))
    for first in rising_first if len(links) == len(facts) else ():
        chain, rest = Chain((first.left,), ()), list(zip(links, turned, strict=True))
        while step := next(((pair, r) for pair in rest for r in pair if r.left == chain.terms[-1]), None):
            rest.remove(step[0])
            chain = Chain((*chain.terms, step[1].right), (*chain.ops, step[1].op))
        if not rest:
            return show(chain)
    return show(all_joined("and", map(as_term, facts)))


@deep_recursion
@default_parameters()
def given_texts(given: Any, others: Sequence[str] = ()) -> list[str]:
    return [show(fact) for fact in _meant(given, others)]


@deep_recursion
@default_parameters()
def term_text(expression: Any) -> str:
    return show(from_sympy(_term(expression), ()))


@deep_recursion
@default_parameters()
def assumed(thing: Any) -> list[str]:
    """What the symbols of a SymPy object assume, as givens."""
    limits = {limit.args[1] for limit in thing.atoms(sp.Limit) if limit.args[1].is_integer}
    matrices = thing.atoms(sp.MatrixSymbol)
    sizes = [size.free_symbols for matrix in matrices for size in matrix.shape]
    named: dict[str, Any] = {}
    free = thing.free_symbols.union(*sizes, *(slope.variables for slope in thing.atoms(sp.Derivative)))
    # A bound symbol counts too: as text, it would capture a free one of its name.
    binders = thing.atoms(sp.Sum, sp.Product, sp.Lambda, sp.Integral, sp.Subs)
    bound = {symbol for binder in binders for symbol in binder.variables}
    bound |= {limit.args[1] for limit in thing.atoms(sp.Limit)}
    for symbol in sorted(free | bound, key=sp.default_sort_key):
        if named.setdefault(name := _name(symbol).name, symbol) != symbol:
            raise InputError(f"two different SymPy symbols are called {name}")
    givens = []
    for symbol in sorted(free | limits, key=sp.default_sort_key):
        name = _name(symbol).name
        if symbol in matrices:
            givens.append(f"{name} matrix({term_text(symbol.rows)}, {term_text(symbol.cols)})")
        else:
            givens += _assumptions(symbol, name) if symbol in free else [f"{name} integer"]
    return givens


def _assumptions(symbol: Any, name: str) -> list[str]:
    sign = next((word for word in _SIGNS if getattr(symbol, f"is_{word}")), None)
    kind = next((word for word in ("even", "odd", "integer") if getattr(symbol, f"is_{word}")), None)
    carried = sp.Symbol(name, real=True, **{word: True for word in (sign, kind) if word}).assumptions0
    lost = [word for word, value in symbol.assumptions0.items() if carried.get(word) != value]
    if lost or (symbol.is_complex and not symbol.is_real):
        what = ", ".join(sorted(lost)) or "complex"
        raise InputError(f"the language cannot say what the symbol {name} assumes ({what})")
    parity = {"even": [f"{name}/2 integer"], "odd": [f"({name} + 1)/2 integer"]}.get(kind or "", [])
    signed = [f"{name} {_SIGNS[sign]} 0"] if sign and (sign, kind) != ("nonzero", "odd") else []
    return [f"{name} integer"] * bool(kind) + parity + signed


def _meant(thing: Any, given: Sequence[str]) -> list[Fact]:
    """The facts, with SymPy's meaning of reversed bounds spelled out where the givens allow such bounds."""
    facts = _facts(thing)
    if not any(isinstance(part, Binder) for part in subterms(*sides_of(facts))):
        return facts
    known = _known([*given, *assumed(thing)])
    return [map_sides(fact, lambda side: from_sympy(side, known)) for fact in facts]


def _known(given: Sequence[str]) -> Known:
    try:
        setting = read_problem("0 == 0", given)
    except InputError:  # it is reported when the claim is read, with its place
        return ()
    return (*setting.assumptions, *(Relation("==", Name(name), term) for name, term in setting.definitions))


def _facts(thing: Any) -> list[Fact]:
    if isinstance(thing, bool) or thing is sp.true or thing is sp.false:
        raise InputError(
            f"this was already evaluated to {thing}, so there is nothing left to check: "
            "write it as text, or as Eq(a, b, evaluate=False) and its kin"
        )
    if isinstance(thing, sp.And):
        return [fact for part in sorted(thing.args, key=sp.default_sort_key) for fact in _facts(part)]
    if isinstance(thing, sp.Or | sp.Implies | sp.Equivalent):
        parts = thing.args if isinstance(thing, sp.Implies) else sorted(thing.args, key=sp.default_sort_key)
        terms = [all_joined("and", map(as_term, _facts(part))) for part in parts]
        if isinstance(thing, sp.Equivalent):
            return [as_fact(joined("<=>", terms[0], term)) for term in terms[1:]]
        return [as_fact(all_joined("or" if isinstance(thing, sp.Or) else "=>", terms))]
    if isinstance(thing, sp.Rel) and thing.has(sp.Order):
        return [_order(thing)]
    if isinstance(thing, sp.Rel):
        return [Relation(thing.rel_op, _term(thing.lhs), _term(thing.rhs))]
    if isinstance(thing, sp.AppliedPredicate):
        word, subject = str(thing.function.name), _term(thing.arguments[0])
        if word in _SIGNS:
            return [Relation(_SIGNS[word], subject, number(0))]
        if word in PREDICATES:
            return [Property(subject, word.replace("_", " "))]
    if isinstance(thing, sp.Expr | sp.MatrixBase):
        return [Relation("==", _term(thing), number(0))]
    raise InputError(f"expected text or a SymPy relation, found {type(thing).__name__}", str(thing))


def _order(relation: Any) -> Fact:
    """`Eq(f, g + O(h))`, where the order says itself what tends to what."""
    order, *others = relation.atoms(sp.Order)
    is_added = relation.rel_op == "==" and order in sp.Add.make_args(relation.rhs)
    if others or not is_added or len(order.variables) != 1:
        raise InputError("an order is read as Eq(f, g + O(h, (x, x0))), in one variable", str(relation))
    rest, bound = relation.rhs.removeO(), apply("O", _term(order.expr))
    body = apply("==", _term(relation.lhs), bound if rest == 0 else _term(rest) + bound)
    return as_fact(Binder("as", (_name(order.variables[0]).name,), body, (_term(order.point[0]),)))


def _name(symbol: Any) -> Name:
    try:
        term = parse_term(symbol.name)
    except InputError:
        term = ONE
    if not isinstance(term, Name):
        raise InputError(f"a symbol cannot be called {symbol.name!r} in the language; choose another name")
    return term


def _term(value: Any) -> Term:
    match value:
        case sp.Add() | sp.Mul() if len(value.args) > 2 * MAX_DEPTH:  # a quotient has two such runs
            raise InputError(f"the expression is more than {MAX_DEPTH} operations deep")
        case sp.Rational() | int() | Fraction():
            return number(Fraction(int(value.numerator), int(value.denominator)))
        case sp.Float():
            return number(Fraction(str(value)))
        case sp.Symbol() | sp.MatrixSymbol():
            return _name(value)
        case sp.MatrixBase():
            return block([map(_term, row) for row in value.tolist()])
        case sp.BlockMatrix():
            return _term(value.blocks)
        case sp.Add():
            first, *rest = value.args if value.is_Matrix else value.as_ordered_terms()
            term = _term(first)
            for part in rest:
                term = term - _term(-part) if _is_negative(part) else term + _term(part)
            return term
        case sp.Mul():
            return _quotient(value)
        case sp.Pow(exp=sp.S.Half):
            return apply("sqrt", _term(value.base))
        case sp.Pow() if value.exp.is_Rational and value.exp < 0:
            return _quotient(value)
        case sp.Pow() | sp.MatPow():
            return _term(value.base) ** _term(value.exp)
        case sp.Sum() | sp.Product():
            term = _term(value.function)
            for index, *ends in value.limits:
                op = "sum" if isinstance(value, sp.Sum) else "prod"
                term = Binder(op, (_name(index).name,), term, tuple(map(_term, ends)))
            return term
        case sp.Limit(args=(body, index, target, side)):
            sides = [word for word, sign in SIDES.items() if sign == str(side) and not target.is_infinite]
            point = apply(sides[0], _term(target)) if sides else _term(target)
            return Binder("limit", (_name(index).name,), _term(body), (point,))
        case sp.Derivative() | sp.Integral() | sp.Subs():
            return _of_calculus(value)
        case sp.MatrixSlice():
            return _line_of(value)
        case sp.Mod():
            return apply("mod", *map(_term, value.args))
        case sp.KroneckerProduct() | sp.HadamardProduct():
            return reduce(lambda left, right: apply(_OPS[type(value)], left, right), map(_term, value.args))
        case sp.Order():
            raise InputError("an order stands only in a whole claim, Eq(f, g + O(h))", str(value))
        case sp.matrices.expressions.matexpr.MatrixElement():
            return apply("entry", _term(value.parent), _term(value.i + 1), _term(value.j + 1))
        case sp.FunctionMatrix(lamda=entry):
            names = tuple(_name(index).name for index in entry.variables)
            body = substitute(_term(entry.expr), {name: Name(name) - 1 for name in names})
            return Binder("matrix", names, body, tuple(map(_term, value.shape)))
        case sp.Basic() if value in _CONSTANTS:
            return _CONSTANTS[value]
        case _ if type(value) in _OPS:
            return apply(_OPS[type(value)], *map(_term, value.args))
    raise InputError(f"the language has nothing for {type(value).__name__}", str(value))


def _of_calculus(value: Any) -> Term:
    term = _term(value.args[0])
    if isinstance(value, sp.Subs):
        points = zip(value.variables, value.point, strict=True)
        return substitute(term, {_name(variable).name: _term(point) for variable, point in points})
    for variable, *rest in value.args[1:]:
        if not isinstance(variable, sp.Symbol | sp.MatrixSymbol):
            raise InputError("only a symbol can vary", str(value))
        name = _name(variable)
        if isinstance(value, sp.Integral):
            if len(rest) != 2:
                raise InputError("an integral needs both of its ends: Integral(f, (t, a, b))", str(value))
            term = Binder("integral", (name.name,), term, tuple(map(_term, rest)))
        elif not variable.is_Matrix:
            term = Binder("diff", (name.name,), term, (_term(rest[0]), name))
        elif rest == [1]:
            term = Binder("gradient", (name.name,), term, (name,))
        else:
            raise InputError("the language has only the first derivative by a matrix", str(value))
    return term


def _line_of(part: Any) -> Term:
    (rows, columns), whole = part.parent.shape, _term(part.parent)
    if part.rows == 1 and tuple(part.colslice) == (0, columns, 1):
        return apply("row of", whole, _term(part.rowslice[0] + 1))
    if part.cols == 1 and tuple(part.rowslice) == (0, rows, 1):
        return apply("column of", whole, _term(part.colslice[0] + 1))
    cause = "the language has a whole row, A[i, :], or a whole column, and no other slice"
    raise InputError(cause, str(part))


def _is_negative(value: Any) -> bool:
    first = value.args[0] if isinstance(value, sp.Mul) else value
    return bool(first.is_Number and first.is_negative)


def _quotient(value: Any) -> Term:
    above: list[Term] = []
    below: list[Term] = []
    for factor in value.args if isinstance(value, sp.Mul) else [value]:
        if factor.is_Rational:
            above += [number(abs(factor.p))] * (abs(factor.p) != 1)
            below += [number(factor.q)] * (factor.q != 1)
        elif isinstance(factor, sp.Pow) and factor.exp.is_Rational and factor.exp < 0:
            below.append(_term(factor.base if factor.exp == -1 else sp.Pow(factor.base, -factor.exp, False)))
        else:
            above.append(_term(factor))
    if sum(bool(factor.is_Rational and factor < 0) for factor in value.args * value.is_Mul) % 2:
        above = [-(above or [ONE])[0], *above[1:]]
    return product(above) / product(below) if below else product(above)
