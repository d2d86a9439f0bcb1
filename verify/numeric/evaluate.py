"""The one evaluator: the value of a checked term at a point, in any arithmetic, within a bound on work."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial, reduce

from flint import fmpq, fmpq_mat

from verify.language.derived_terms import definition_of
from verify.language.input_limits import MAX_MATRIX_SIZE
from verify.language.shapes import shape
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
from verify.numeric.balls import Balls
from verify.numeric.kronecker_values import rearranged
from verify.numeric.spectra import root_of_square
from verify.numeric.sure_symmetry import is_symmetric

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


@dataclass
class Budget:
    """Work left, in units of about one operation on short numbers."""

    left: int

    def spend(self, work: int) -> None:
        if work > self.left:
            raise OutOfReach("the value takes too much work")
        self.left -= work


@dataclass
class Basis:
    """What the values so far rest on."""

    rigorous: bool = True  # False once an estimate has been used
    subsequence: bool = False  # whether a limit over the reals was taken of what is only a sequence
    methods: list[str] = field(default_factory=list)  # how limits and series were found


class Evaluation:
    """Values at one point."""

    def __init__(self, arithmetic: Arithmetic, point: Point, budget: Budget) -> None:
        self.arithmetic, self.budget = arithmetic, budget
        self.values = dict(point)
        self.known: dict[Code, Value] = {}
        self.basis = Basis()

    def value(self, term: Term) -> Value:
        self.budget.spend(min(term.weight, 200) * self.arithmetic.cost)
        return compiled(term, frozenset())(self)

    def side(self, term: Term) -> Value:
        """As `value`; a whole side may also be a spectrum, or infinite (a float)."""
        match term:
            case Apply("oo"):
                return math.inf
            case Apply("neg", (Apply("oo"),)):
                return -math.inf
            case Apply("eig", (inner,)):
                return Spectrum(self.value(inner))
            case Binder("limit" | "sequence_limit"):
                return self.endless(term)
        return self.value(term)

    def endless(self, term: Binder) -> Value:
        """A limit, series or infinite product; a float if it is infinite. `FullEvaluation` finds them."""
        raise OutOfReach("limits and series are found in ball arithmetic only")

    def derivative(self, term: Binder) -> Value:
        """`diff` or `gradient`. `DerivativeEvaluation` finds them."""
        raise OutOfReach("no method finds this derivative")

    def integral(self, term: Binder) -> Value:
        raise OutOfReach("no method finds this integral")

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
        other = type(self)(arithmetic or self.arithmetic, {**self.values, **values}, self.budget)
        other.basis = self.basis
        return other

    @contextmanager
    def binding(self, names: tuple[str, ...]) -> Iterator[dict[str, Value]]:
        outer, self.values = self.values, dict(self.values)
        try:
            yield self.values
        finally:
            self.values = outer

    def size(self, value: Value) -> int:
        size = self.arithmetic.whole(value, "a size")
        if size < 1:
            raise Undefined("a size is below 1")
        if size > MAX_MATRIX_SIZE:
            raise OutOfReach("a matrix is too large")
        return size

    def tabulate(self, rows: int, columns: int, entry: Callable[[int, int], Value]) -> Value:
        self.budget.spend(rows * columns)
        return self.arithmetic.matrix(
            rows, columns, [entry(i, j) for i in range(rows) for j in range(columns)]
        )

    def spend_on(self, matrix: Value, products: int) -> None:
        """Charge for something that costs about as much as that many products with this matrix."""
        rows, columns = matrix.nrows(), matrix.ncols()
        length = 1 + self.arithmetic.bits // 256
        if type(matrix) is fmpq_mat:
            length = 1 + max(matrix[rows - 1, j].height_bits() for j in (0, columns // 2, columns - 1)) // 96
        self.budget.spend(products * (4 + rows * columns * (16 + min(rows, columns)) * length // 64))

    def product(self, left: Value, right: Value) -> Value:
        self.spend_on(left, max(1, right.ncols() // left.ncols()) if hasattr(right, "ncols") else 1)
        return operator.mul(*self.arithmetic.alike(left, right))

    def identity(self, size: int) -> Value:
        return self.tabulate(size, size, lambda i, j: UNIT if i == j else NOUGHT)

    def unit(self, size: int, index: Value) -> Value:
        if not 1 <= (place := self.arithmetic.whole(index, "an index")) <= size:
            raise Undefined("an index is out of range")
        return self.tabulate(size, 1, lambda i, j: UNIT if i + 1 == place else NOUGHT)

    def matrix_power(self, matrix: Value, exponent: Value) -> Value:
        count = self.arithmetic.whole(exponent, "the exponent of a matrix")
        if count < 0:
            self.spend_on(matrix, 6)
            matrix, count = self.arithmetic.inverse(matrix), -count
        if count == 0:
            return self.identity(matrix.nrows())
        is_long = type(matrix) is fmpq_mat and count > 2
        if is_long and count * max(x.height_bits() for x in matrix.entries()) > self.arithmetic.exact_bits:
            matrix, _ = self.arithmetic.alike(matrix, self.arithmetic.lift(UNIT))
        result = matrix
        for digit in bin(count)[3:]:
            result = self.product(result, result)
            if digit == "1":
                result = self.product(result, matrix)
        return result

    def measure(self, name: str, matrix: Value) -> Value:
        arithmetic = self.arithmetic
        if name in ("pinv", "rank", "root"):
            self.spend_on(matrix, {"rank": 3, "pinv": 12, "root": 100}[name])
            return arithmetic.of_matrix(name, matrix)
        if name == "trace":
            return reduce(arithmetic.add, (matrix[i, i] for i in range(matrix.nrows())))
        if name == "det":
            self.spend_on(matrix, 3)
            return matrix.det()
        if name == "frobenius" or (name == "norm" and 1 in (matrix.nrows(), matrix.ncols())):
            self.budget.spend(2 * matrix.nrows() * matrix.ncols())
            square = reduce(arithmetic.add, (arithmetic.multiply(x, x) for x in matrix.entries()))
            if isinstance(arithmetic, Balls):
                return root_of_square(arithmetic, square)
            return arithmetic.call("sqrt", square)
        self.spend_on(matrix, 30 if name == "norm" or matrix == matrix.transpose() else 30 + matrix.nrows())
        value, certain = arithmetic.spectral(name, matrix)
        self.basis.rigorous &= certain
        return value

    def root(self, term: Term, matrix: Value) -> Value:
        value = self.measure("root", matrix)
        self.basis.rigorous &= type(matrix) is fmpq_mat or is_symmetric(term, self.at({}).value)
        return value

    def entry(self, matrix: Value, row: Value, column: Value) -> Value:
        i, j = (self.arithmetic.whole(index, "an index") for index in (row, column))
        if not (1 <= i <= matrix.nrows() and 1 <= j <= matrix.ncols()):
            raise Undefined("an index is out of range")
        return matrix[i - 1, j - 1]

    def blocks(self, cells: list[list[Value]]) -> Value:
        lines: list[list[Value]] = []
        for row in cells:
            grids = [rows_of(cell) if hasattr(cell, "nrows") else [[cell]] for cell in row]
            lines += [[entry for part in parts for entry in part] for parts in zip(*grids, strict=True)]
        return self.tabulate(len(lines), len(lines[0]), lambda i, j: lines[i][j])


def rows_of(matrix: Value) -> list[list[Value]]:
    entries, width = matrix.entries(), matrix.ncols()
    return [entries[start : start + width] for start in range(0, len(entries), width)]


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
            return lambda at: (
                NOUGHT if at.arithmetic.sure_sign(at.arithmetic.subtract(x(at), y(at))) else UNIT
            )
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
            return lambda at: masked(at, x(at), keeps)
        case "kron" | "vec" | "hadamard":
            return lambda at: at.tabulate(*rearranged(op, x(at), y(at), at.arithmetic.multiply))
        case "scalar":
            return lambda at: x(at)[0, 0]
        case "entry":
            return lambda at: at.entry(x(at), parts[1](at), y(at))
    return lambda at: at.measure(op, x(at))


def masked(at: Evaluation, matrix: Value, keeps: Callable[[int, int], bool]) -> Value:
    return at.tabulate(matrix.nrows(), matrix.ncols(), lambda i, j: matrix[i, j] if keeps(i, j) else NOUGHT)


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
        with at.binding(term.bound) as values:

            def entry(i: int, j: int) -> Value:
                values[term.bound[0]], values[term.bound[1]] = fmpq(i + 1), fmpq(j + 1)
                return body(at)

            return at.tabulate(rows, columns, entry)

    def accumulate(at: Evaluation) -> Value:
        low, high = (at.arithmetic.whole(end(at), f"a bound of a {term.op}") for end in (first, second))
        at.budget.spend(max(0, high - low + 1) * cost * (1 + at.arithmetic.bits // 512))
        result = UNIT if term.op == "prod" else NOUGHT
        step = at.arithmetic.multiply if term.op == "prod" else at.arithmetic.add
        if size:
            result = at.tabulate(at.size(size[0](at)), at.size(size[1](at)), lambda i, j: NOUGHT)
        with at.binding(term.bound) as values:
            for index in range(low, high + 1):
                values[term.bound[0]] = fmpq(index)
                result = (
                    operator.add(*at.arithmetic.alike(result, body(at))) if size else step(result, body(at))
                )
        return result

    def extreme(at: Evaluation) -> Value:
        low, high = (at.arithmetic.whole(end(at), f"a bound of a {term.op}") for end in (first, second))
        if high < low:
            raise Undefined(f"the range of a {term.op} is empty")
        at.budget.spend((high - low + 1) * cost)
        found = []
        with at.binding(term.bound) as values:
            for index in range(low, high + 1):
                values[term.bound[0]] = fmpq(index)
                found.append(body(at))
        return reduce(partial(at.arithmetic.extreme, 1 if term.op == "maximum" else -1), found)

    return {"matrix": table, "maximum": extreme, "minimum": extreme}.get(term.op, accumulate)


def _varying_weight(term: Term, bound: frozenset[str]) -> int:
    if not term.names & bound:
        return 0
    cheap = not isinstance(term, Apply) or term.op in ("+", "-", "*", "neg")
    return (1 if cheap else 4) + sum(_varying_weight(child, bound) for child in children(term))
