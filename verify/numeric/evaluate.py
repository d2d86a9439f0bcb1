"""The one evaluator: the value of a checked term at a point, in any arithmetic, within a bound on work."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial

from flint import fmpq, fmpq_mat

from verify.language.derived_terms import definition_of
from verify.language.shapes import shape
from verify.language.term_parts import INFINITIES, is_a, op_of
from verify.language.tree import (
    INFINITY,
    ORDERS,
    Apply,
    Binder,
    MatrixName,
    Name,
    Number,
    Term,
    Unknown,
    children,
)
from verify.numeric.arithmetic import NOUGHT, UNIT, Arithmetic, OutOfReach, Undefined, Unsure, Value
from verify.numeric.matrix_operations import Basis, Budget, MatrixOperations

Point = Mapping[str, Value]  # an fmpq, an fmpq_mat, a term without free names, or a Member
Code = Callable[["Evaluation"], Value]
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul}


@dataclass(frozen=True)
class Spectrum:
    matrix: Value


class Member(ABC):
    """What a point holds for an unknown: one function, set, sequence or random variable."""

    family = "values"  # what the report of a check calls those of its kind
    has_formula = False  # whether its values are worked out in any arithmetic

    @abstractmethod
    def text(self) -> str:
        """All of it, so that a reader can check a counterexample on paper."""

    @abstractmethod
    def apply(self, op: str, at: Evaluation, *args: Value) -> Value:
        """A node about it, from its other arguments. A fact comes to True, False, or None if that is open."""

    def __str__(self) -> str:
        return self.text()


class Evaluation(MatrixOperations):
    """Values at one point."""

    def __init__(
        self, arithmetic: Arithmetic, point: Point, budget: Budget, basis: Basis | None = None
    ) -> None:
        self.arithmetic, self.budget = arithmetic, budget
        self.values = dict(point)
        self.known: dict[Code, Value] = {}
        self.basis = basis or Basis()

    def value(self, term: Term) -> Value:
        self.budget.spend(min(term.weight, 200) * self.arithmetic.cost)
        return compiled(term, frozenset())(self)

    def side(self, term: Term) -> Value:
        """As `value`; a whole side may also be a spectrum, or infinite (a float)."""
        match op_of(term):
            case "oo" | "neg" if term in INFINITIES:
                return math.inf if term == INFINITY else -math.inf
            case "eig":
                return Spectrum(self.value(children(term)[0]))
            case "limit" | "sequence_limit" if isinstance(term, Binder):
                return self.endless(term)
        return self.value(term)

    def integer(self, term: Term, role: str) -> int:
        return self.arithmetic.whole(self.value(term), role)

    def dimension(self, term: Term) -> int:
        return self.size(self.value(term))

    def endless(self, term: Binder) -> Value:
        """A limit, series or infinite product; a float if it is infinite. `FullEvaluation` finds them."""
        raise OutOfReach("limits and series are found in ball arithmetic only")

    def derivative(self, term: Binder) -> Value:
        """`diff` or `gradient`. `DerivativeEvaluation` finds them."""
        raise OutOfReach("no method finds this derivative")

    def integral(self, term: Binder) -> Value:
        raise OutOfReach("no method finds this integral")

    def root(self, term: Term, matrix: Value) -> Value:
        value = self.measure("root", matrix)
        self.basis.rigorous &= type(matrix) is fmpq_mat or self.at({})._is_symmetric(term)
        return value

    def _is_symmetric(self, term: Term) -> bool:
        """Balls cannot show that a matrix is symmetric, but the way in which they were computed can."""
        if not shape(term):
            return True
        if type(value := self.value(term)) is fmpq_mat:
            return bool(value == value.transpose())
        match term:
            case Apply("root"):
                return True
            case Apply("+" | "-" | "neg" | "/" | "^" | "T" | "pinv", args):
                return all(map(self._is_symmetric, args))
            case Apply("*"):
                pairs = zip(factors := _matrices_in(term), reversed(factors), strict=True)
                return all(y == x.T or x == y.T or (x == y and self._is_symmetric(x)) for x, y in pairs)
        is_square = value.nrows() == value.ncols()
        return is_square and all(value[i, j] == value[j, i] for i in range(value.nrows()) for j in range(i))

    def member(self, unknown: Unknown) -> Member:
        if not isinstance(found := self.values.get(unknown.name), Member):
            raise OutOfReach(f"the {unknown.kind} {unknown.name} has no value here")
        return found

    def expectation(self, term: Binder) -> Value:
        """`E` or `E given`. `MemberEvaluation` finds them."""
        raise OutOfReach("there are no outcomes here")

    def statement(self, term: Term) -> Value:
        """The Outcome of a `for all`, or of a fact about distributions. `MemberEvaluation` finds it."""
        raise OutOfReach("a 'for all' is not decided here")

    def at(self, values: Point, arithmetic: Arithmetic | None = None) -> Evaluation:
        """A new evaluation on the same budget and basis, with some names changed."""
        return type(self)(arithmetic or self.arithmetic, {**self.values, **values}, self.budget, self.basis)

    @contextmanager
    def binding(self) -> Iterator[dict[str, Value]]:
        outer, self.values = self.values, dict(self.values)
        try:
            yield self.values
        finally:
            self.values = outer


def _matrices_in(term: Term) -> list[Term]:
    return [x for arg in term.args if shape(arg) for x in _matrices_in(arg)] if is_a(term, "*") else [term]


@lru_cache(maxsize=16384)
def compiled(term: Term, bound: frozenset[str]) -> Code:
    """`term` as a function. What does not depend on the bound names is computed once for a point."""
    code = _compile(term, bound)
    if term.names & bound or (term.weight < 4 and not shape(term)):
        return code
    if bound:
        return compiled(term, frozenset())

    def remembered(at: Evaluation) -> Value:
        if code not in at.known:
            at.known[code] = code(at)
        return at.known[code]

    return remembered


def _compile(term: Term, bound: frozenset[str]) -> Code:
    match term:
        case Number(value):
            constant = fmpq(value.numerator, value.denominator)
            return lambda at: constant
        case Name(name):
            return lambda at: at.value(x) if isinstance(x := at.values[name], Term) else x
        case MatrixName(name):
            return lambda at: at.arithmetic.matrix((m := at.values[name]).nrows(), m.ncols(), m.entries())
        case Binder("E" | "E given"):
            return lambda at: at.at({}).expectation(term)  # afresh, since the bound names have changed
        case Apply(op, args) if unknown := next((arg for arg in args if isinstance(arg, Unknown)), None):
            others = [compiled(arg, bound) for arg in args if arg is not unknown]
            return lambda at: at.member(unknown).apply(op, at, *[other(at) for other in others])
        case Binder("diff" | "gradient"):
            return lambda at: at.at({}).derivative(term)
        case Binder("integral"):
            return lambda at: at.at({}).integral(term)
        case Binder():
            return _binder(term, bound)
        case Apply("unit", args):
            size, place = (compiled(arg, bound) for arg in args)
            return lambda at: at.unit(at.size(size(at)), place(at))
        case Apply("root", (inner,)):
            square = compiled(inner, bound)
            return lambda at: at.root(inner, square(at))
        case Apply(op) if op not in ("rank", "kron", "vec", "hadamard") and (meaning := definition_of(term)):
            return compiled(meaning, bound)
        case Apply("block", rows):
            cells = [[compiled(cell, bound) for cell in children(row)] for row in rows]
            return lambda at: at.blocks([[cell(at) for cell in row] for row in cells])
    assert isinstance(term, Apply)
    parts = [compiled(arg, bound) for arg in term.args]
    on_matrices = shape(term) or any(map(shape, term.args))
    return _on_matrices(term, parts) if on_matrices else _on_numbers(term.op, parts)


def _on_numbers(op: str, parts: list[Code]) -> Code:
    if op == "pi":
        return lambda at: at.arithmetic.pi()
    x, y = parts[0], parts[-1]
    match op:
        case "+" | "-" | "*":
            operation = _OPERATIONS[op]
            return lambda at: at.arithmetic.combine(operation, x(at), y(at))
        case "/":
            return lambda at: at.arithmetic.divide(x(at), y(at))
        case "^":
            return lambda at: at.arithmetic.power(x(at), y(at))
        case "neg":
            return lambda at: -x(at)
        case "min" | "max":
            return lambda at: at.arithmetic.extreme(1 if op == "max" else -1, x(at), y(at))
        case "binomial":
            return lambda at: at.arithmetic.binomial(x(at), y(at))
        case "delta":
            return lambda at: NOUGHT if at.arithmetic.order(x(at), y(at)) else UNIT
    return _of_order if op in ORDERS else lambda at: at.arithmetic.call(op, x(at))


def _of_order(_: Evaluation) -> Value:
    raise Unsure("an order has no value at a point")


def _on_matrices(term: Apply, parts: list[Code]) -> Code:
    op, x, y = term.op, parts[0], parts[-1]
    match op:
        case "+" | "-":
            return lambda at: _OPERATIONS[op](*at.arithmetic.alike(x(at), y(at)))
        case "*":
            first, second = (x, y) if shape(term.args[0]) else (y, x)
            return lambda at: at.product(first(at), second(at))
        case "/":
            return lambda at: at.product(x(at), at.arithmetic.divide(UNIT, y(at)))
        case "^":
            return lambda at: at.matrix_power(x(at), y(at))
        case "neg":
            return lambda at: -x(at)
        case "T":
            return lambda at: x(at).transpose()
        case "I":
            return lambda at: at.identity(at.size(x(at)))
        case "ones" | "zeros":
            fill = UNIT if op == "ones" else NOUGHT
            return lambda at: at.tabulate(at.size(x(at)), at.size(y(at)), lambda i, j: fill)
        case "tril" | "diagonal":
            keeps = operator.ge if op == "tril" else operator.eq
            return lambda at: at.masked(x(at), keeps)
        case "kron" | "vec" | "hadamard":
            return lambda at: at.rearranged(op, x(at), y(at))
        case "scalar":
            return lambda at: x(at)[0, 0]
        case "entry":
            return lambda at: at.entry(x(at), parts[1](at), y(at))
    return lambda at: at.measure(op, x(at))


def _binder(term: Binder, bound: frozenset[str]) -> Code:
    def endless(at: Evaluation) -> Value:
        value = at.endless(term)
        if isinstance(value, float):
            raise Undefined("a limit or series is not finite")
        return value

    if term.op.endswith("limit") or term.args[-1] == INFINITY:
        return endless
    body = compiled(term.body, bound | set(term.bound))
    first, second = (compiled(arg, bound) for arg in term.args)
    cost = _varying_weight(term.body, frozenset(term.bound)) + 1
    size = [compiled(side, bound) for side in shape(term.body) or ()]

    def table(at: Evaluation) -> Value:
        rows, columns = at.size(first(at)), at.size(second(at))
        at.budget.spend(rows * columns * cost)
        with at.binding() as values:

            def entry(i: int, j: int) -> Value:
                values[term.bound[0]], values[term.bound[1]] = fmpq(i + 1), fmpq(j + 1)
                return body(at)

            return at.tabulate(rows, columns, entry)

    def indices(at: Evaluation) -> tuple[range, int]:
        low, high = (at.arithmetic.whole(end(at), f"a bound of a {term.op}") for end in (first, second))
        return range(low, high + 1), max(0, high - low + 1) * cost

    def folded(at: Evaluation, step: Callable[[Value, Value], Value], result: Value, over: range) -> Value:
        with at.binding() as values:
            for index in over:
                values[term.bound[0]] = fmpq(index)
                result = body(at) if result is None else step(result, body(at))
        return result

    def accumulate(at: Evaluation) -> Value:
        over, work = indices(at)
        at.budget.spend(work * (1 + at.arithmetic.bits // 512))
        if size:
            zeros = at.tabulate(at.size(size[0](at)), at.size(size[1](at)), lambda i, j: NOUGHT)
            return folded(at, at.arithmetic.plus, zeros, over)
        step, start = (at.arithmetic.multiply, UNIT) if term.op == "prod" else (at.arithmetic.add, NOUGHT)
        return folded(at, step, start, over)

    def extreme(at: Evaluation) -> Value:
        over, work = indices(at)
        if not over:
            raise Undefined(f"the range of a {term.op} is empty")
        at.budget.spend(work)
        return folded(at, partial(at.arithmetic.extreme, 1 if term.op == "maximum" else -1), None, over)

    return {"matrix": table, "maximum": extreme, "minimum": extreme}.get(term.op, accumulate)


def _varying_weight(term: Term, bound: frozenset[str]) -> int:
    if not term.names & bound:
        return 0
    cheap = not isinstance(term, Apply) or term.op in ("+", "-", "*", "neg")
    return (1 if cheap else 4) + sum(_varying_weight(child, bound) for child in children(term))
