"""Statements as SymPy objects."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.tensor.array.array_derivatives import ArrayDerivative

from verify.errors import InputError
from verify.language.derived_terms import definition_of
from verify.language.fact_terms import as_fact, is_joined, names_in, sides
from verify.language.input_limits import ARITHMETIC, MAX_DEPTH
from verify.language.library_settings import default_parameters
from verify.language.orders import order_in
from verify.language.printer import show
from verify.language.problem import Problem
from verify.language.recursion import deep_recursion
from verify.language.reversed_bounds import Known, for_sympy
from verify.language.scope import Scope
from verify.language.shapes import dimensions, shape
from verify.language.substitution import fresh, renamed, substitute
from verify.language.tree import (
    DERIVATIVES,
    ONE,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Number,
    Property,
    Relation,
    Term,
    children,
    map_children,
    number,
)

_SAME_NAME = "exp log sin cos tan asin acos atan sinh cosh tanh floor factorial binomial"
FUNCTIONS = {name: getattr(sp, name) for name in _SAME_NAME.split()} | {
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
    "gamma": sp.gamma,
    "kron": sp.KroneckerProduct,
    "hadamard": sp.HadamardProduct,
}
_CONNECTIVES = {"and": sp.And, "or": sp.Or, "=>": sp.Implies}
_OPERATORS: dict[str, Callable[..., Any]] = {
    **ARITHMETIC,
    "^": operator.pow,
    "neg": operator.neg,
    "sqrt": sp.sqrt,
    "pi": lambda: sp.pi,
    "oo": lambda: sp.oo,
}
PREDICATES = {"integer", "invertible", "symmetric", "orthogonal", "diagonal"}
PREDICATES |= {"lower_triangular", "upper_triangular", "positive_definite"}


@deep_recursion
@default_parameters()
def to_sympy(problem: Problem) -> Any:
    """The statement with its definitions written out: a relation, a predicate, or the `And` of a chain."""
    problem.refuse_unknowns("written in SymPy")
    integers = frozenset(variable.name for variable in problem.variables if variable.integer)
    if order_in(problem.statement):
        cause = "an order is no relation in SymPy, where O(…) absorbs terms"
        raise InputError(cause, show(problem.statement))
    premises, links = Scope(problem.givens, {}, problem.statement).claim(problem.statement)
    taken = names_in(*premises, *links) | {variable.name for variable in problem.variables}

    def proposition(fact: Fact, known: Known) -> Any:
        if isinstance(fact, Property) and is_joined(whole := fact.term):
            parts = (proposition(as_fact(part), known) for part in (*whole.args, whole.body))
            return _connected(whole.op, *parts)
        terms = [_expression(for_sympy(_apart(side, taken), known), integers) for side in sides(fact)]
        if isinstance(fact, Relation):
            return sp.Rel(*terms, fact.op, evaluate=False)
        if (word := fact.name.replace(" ", "_")) not in PREDICATES:
            raise InputError(f"SymPy has no predicate for '{fact.name}'")
        return getattr(sp.Q, word)(*terms)

    conclusion = _connected("and", *(proposition(link, problem.assumptions) for link in links))
    supposed = [proposition(premise, ()) for premise in premises]
    return _connected("=>", _connected("and", *supposed), conclusion) if premises else conclusion


def _connected(op: str, *facts: Any) -> Any:
    return _CONNECTIVES[op](*facts, evaluate=False) if len(facts) > 1 else facts[0]


def _apart(term: Term, taken: frozenset[str]) -> Term:
    """With no index named as a free name or an outer index is, since SymPy substitutes without looking."""
    # SymPy binds nothing in a derivative at its own name.
    if not isinstance(term, Binder) or (term.op in DERIVATIVES and show(term.args[-1]) == term.bound[0]):
        return map_children(term, lambda child: _apart(child, taken))
    bound, body = list(term.bound), term.body
    for place, name in enumerate(term.bound):
        if name in taken:
            bound[place] = fresh(name, {*taken, *bound})
            body = renamed(body, name, bound[place])
    renamed_term = Binder(term.op, tuple(bound), body, term.args)
    return map_children(renamed_term, lambda child: _apart(child, taken.union(bound)))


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
        case Binder("gradient", (name,), body, (point,)):
            if show(point) != name:
                raise InputError("SymPy has a gradient only at the matrix itself", show(term))
            return ArrayDerivative(convert(body), convert(point), evaluate=False)
        case Binder("maximum" | "minimum" as op, (name,), body, args):
            low, high = map(convert, args)
            if not (low.is_Integer and high.is_Integer and 0 <= high - low < MAX_DEPTH):
                raise InputError(f"SymPy has a {op} only of a fixed list of terms", show(term))
            values = (convert(substitute(body, {name: number(k)})) for k in range(low, high + 1))
            return FUNCTIONS[op[:3]](*values)
        case Binder(op, bound, body, args):
            inner = integers - {*bound} if op in ("limit", "diff", "integral") else integers | {*bound}
            entry, ends = _expression(body, inner), [*map(convert, args)]
            indices = [_expression(Name(name), inner) for name in bound]
            if op == "matrix":
                shifted = entry.xreplace({index: index + 1 for index in indices})
                return sp.FunctionMatrix(*ends, sp.Lambda(tuple(indices), shifted))
            if op == "diff":
                slope = sp.Derivative(entry, (*indices, ends[0]), evaluate=False)
                return slope if ends[1] == indices[0] else sp.Subs(slope, *indices, ends[1])
            if op == "integral":
                return sp.Integral(entry, (*indices, *ends))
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
        case Apply("root", (matrix,)):
            return sp.MatPow(convert(matrix), sp.S.Half)
        case Apply("unit" | "vec") if meaning := definition_of(term):
            return convert(meaning)
        case Apply(op, args) if op in _OPERATORS or op in FUNCTIONS:
            return (_OPERATORS.get(op) or FUNCTIONS[op])(*map(convert, args))
    raise InputError("SymPy has no expression for this", show(term))
