"""SymPy objects as statements and givens, and statements as SymPy objects. No text goes to SymPy's parser."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import sympy as sp

from verify.errors import InputError
from verify.language.input_limits import MAX_DEPTH
from verify.language.parser import parse_term
from verify.language.printer import show
from verify.language.problem import Problem, read_problem
from verify.language.recursion import deep_recursion
from verify.language.reversed_bounds import Known, for_sympy, from_sympy
from verify.language.shapes import dimensions, shape
from verify.language.sympy_settings import default_parameters
from verify.language.tree import (
    FLIPPED,
    INFINITY,
    ONE,
    PI,
    Apply,
    Binder,
    Chain,
    Fact,
    MatrixName,
    Name,
    Number,
    Property,
    Relation,
    Term,
    apply,
    block,
    children,
    fresh,
    map_children,
    map_sides,
    names_in,
    number,
    product,
    sides,
    substitute,
    subterms,
)

_SAME_NAME = "exp log sin cos tan asin acos atan sinh cosh tanh floor factorial binomial"
_FUNCTIONS = {name: getattr(sp, name) for name in _SAME_NAME.split()} | {
    "abs": sp.Abs,
    "ceil": sp.ceiling,
    "min": sp.Min,
    "max": sp.Max,
    "delta": sp.KroneckerDelta,
    "trace": sp.Trace,
    "det": sp.Determinant,
    "T": sp.Transpose,
    "I": sp.Identity,
    "ones": sp.OneMatrix,
    "zeros": sp.ZeroMatrix,
}
_OPS = {function: op for op, function in _FUNCTIONS.items()}
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "sqrt": sp.sqrt,
    "pi": lambda: sp.pi,
    "oo": lambda: sp.oo,
}
_CONSTANTS = {sp.pi: PI, sp.oo: INFINITY, -sp.oo: -INFINITY, sp.E: apply("exp", 1)}
# The first that a symbol has is its strongest.
_SIGNS = {"zero": "==", "positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}
_SIGNS |= {"nonzero": "!="}
_PREDICATES = {"integer", "invertible", "symmetric", "orthogonal", "diagonal"}
_PREDICATES |= {"lower_triangular", "upper_triangular", "positive_definite"}


@deep_recursion
@default_parameters()
def statement_text(statement: Any, given: Sequence[str] = ()) -> str:
    """A relation, a chain joined by `&`, or a predicate. An expression says, as in `solve`, that it is 0."""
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
    raise InputError("relations joined by & must form one chain, as a < b and b < c do", str(statement))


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
    free = thing.free_symbols.union(*sizes)
    # A bound symbol counts too: as text, it would capture a free one of its name.
    bound = {symbol for binder in thing.atoms(sp.Sum, sp.Product, sp.Lambda) for symbol in binder.variables}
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
    if not any(isinstance(part, Binder) for fact in facts for part in subterms(*sides(fact))):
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
    if isinstance(thing, sp.Rel):
        return [Relation(thing.rel_op, _term(thing.lhs), _term(thing.rhs))]
    if isinstance(thing, sp.AppliedPredicate):
        word, subject = str(thing.function.name), _term(thing.arguments[0])
        if word in _SIGNS:
            return [Relation(_SIGNS[word], subject, number(0))]
        if word in _PREDICATES:
            return [Property(subject, word.replace("_", " "))]
    if isinstance(thing, sp.Expr | sp.MatrixBase):
        return [Relation("==", _term(thing), number(0))]
    raise InputError(f"expected text or a SymPy relation, found {type(thing).__name__}", str(thing))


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
        case sp.Limit(args=(body, index, target, side)) if target.is_infinite or str(side) == "+-":
            return Binder("limit", (_name(index).name,), _term(body), (_term(target),))
        case sp.Limit():
            raise InputError("the language's limits are two-sided: give dir='+-'", str(value))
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


@deep_recursion
@default_parameters()
def to_sympy(problem: Problem) -> Any:
    """The statement with its definitions written out: a relation, a predicate, or the `And` of a chain."""
    problem.refuse_unknowns("written in SymPy")
    integers = frozenset(variable.name for variable in problem.variables if variable.integer)
    facts = []
    taken = names_in(*problem.links) | {variable.name for variable in problem.variables}
    for stated in problem.links:
        link = map_sides(stated, lambda side: for_sympy(_apart(side, taken), problem.assumptions))
        if isinstance(link, Relation):
            left, right = _expression(link.left, integers), _expression(link.right, integers)
            facts.append(sp.Rel(left, right, link.op, evaluate=False))
        elif (word := link.name.replace(" ", "_")) in _PREDICATES:
            facts.append(getattr(sp.Q, word)(_expression(link.term, integers)))
        else:
            raise InputError(f"SymPy has no predicate for '{link.name}'")
    return sp.And(*facts, evaluate=False) if len(facts) > 1 else facts[0]


def _apart(term: Term, taken: frozenset[str]) -> Term:
    """With no index named as a free name or an outer index is, since SymPy substitutes without looking."""
    if not isinstance(term, Binder):
        return map_children(term, lambda child: _apart(child, taken))
    bound, body = list(term.bound), term.body
    for place, name in enumerate(term.bound):
        if name in taken:
            bound[place] = fresh(name, {*taken, *bound})
            body = substitute(body, {name: Name(bound[place])})
    inside = taken.union(bound)
    return Binder(
        term.op, tuple(bound), _apart(body, inside), tuple(_apart(arg, inside) for arg in term.args)
    )


def _expression(term: Term, integers: frozenset[str]) -> Any:
    def convert(part: Term) -> Any:
        return _expression(part, integers)

    def as_matrix(part: Term) -> Any:
        return convert(part) if shape(part) else sp.ImmutableMatrix([[convert(part)]])

    match term:
        case Number(value):
            return sp.Rational(value.numerator, value.denominator)
        case Name(name):
            return sp.Symbol(name, integer=True) if name in integers else sp.Symbol(name, real=True)
        case MatrixName(name, rows, columns):
            return sp.MatrixSymbol(name, convert(rows), convert(columns))
        case Binder(op, bound, body, args):
            inner = integers - {*bound} if op == "limit" else integers | {*bound}
            entry, ends = _expression(body, inner), [*map(convert, args)]
            indices = [_expression(Name(name), inner) for name in bound]
            if op == "matrix":
                shifted = entry.xreplace({index: index + 1 for index in indices})
                return sp.FunctionMatrix(*ends, sp.Lambda(tuple(indices), shifted))
            if op.endswith("limit"):
                return sp.Limit(entry, *indices, *ends, "+-")
            return (sp.Sum if op == "sum" else sp.Product)(entry, (*indices, *ends))
        case Apply("scalar", (inner_matrix,)):
            return sp.Trace(convert(inner_matrix))
        case Apply("entry", (matrix, row, column)):
            return convert(matrix)[convert(row) - 1, convert(column) - 1]
        case Apply("block", lines):
            if any(shape(cell) for line in lines for cell in children(line)):
                return sp.BlockMatrix([[*map(as_matrix, children(line))] for line in lines])
            return sp.ImmutableMatrix([[*map(convert, children(line))] for line in lines])
        case Apply("norm" | "frobenius" as op, (matrix,)) if op != "norm" or ONE in dimensions(matrix):
            return sp.sqrt(sp.Trace(convert(matrix).T * convert(matrix)))
        case Apply(op, args) if op in _OPERATORS or op in _FUNCTIONS:
            return (_OPERATORS.get(op) or _FUNCTIONS[op])(*map(convert, args))
    raise InputError("SymPy has no expression for this", show(term))
