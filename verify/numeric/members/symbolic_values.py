"""The value of a term at all values of its bound names at once. What has no formula becomes a symbol.

A value is found only where the term is defined at all those values; otherwise `Unsure` is raised.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from functools import reduce

from flint import fmpq, fmpq_mat

from verify.language.shapes import shape
from verify.language.term_parts import INFINITIES
from verify.language.tree import Apply, Binder, MatrixName, Name, Term, Unknown, apply, number
from verify.numeric.arithmetic import Unsure, Value, entries_of, rows_of
from verify.numeric.balls import Balls
from verify.numeric.evaluate import Evaluation
from verify.numeric.members.signed_ratios import ANY, NONNEGATIVE, POSITIVE, Ratio, Signs, Symbols
from verify.numeric.readable import term_of

Grid = list[list[Ratio]]  # a number is 1×1
Scope = Mapping[str, Grid]
NIL, WHOLE = Ratio.of(0), Ratio.of(1)
_TOTAL = {"exp": POSITIVE, "cosh": POSITIVE} | dict.fromkeys(("sin", "cos", "atan", "sinh", "tanh"), ANY)
_HIGHEST_POWER = 8


def entries(grid: Grid) -> list[Ratio]:
    return [x for row in grid for x in row]


def each(change: Callable[..., Ratio], *grids: Grid) -> Grid:
    return [[*map(change, *rows)] for rows in zip(*grids, strict=True)]


def constant_of(grid: Grid, as_matrix: bool) -> Value | None:
    found = [x.constant for x in entries(grid)]
    if None in found:
        return None
    return fmpq_mat(len(grid), len(grid[0]), found) if as_matrix else found[0]


def _sum(terms: list[Ratio]) -> Ratio:
    return reduce(Ratio.__add__, terms)


def _product(left: Grid, right: Grid) -> Grid:
    for factor, other in ((left, right), (right, left)):
        if len(entries(factor)) == 1:
            return each(factor[0][0].__mul__, other)
    return [[_sum([*map(Ratio.__mul__, row, column)]) for column in zip(*right, strict=True)] for row in left]


def _lifted(x: Ratio | fmpq) -> Ratio:
    return x if isinstance(x, Ratio) else Ratio.of(x)


class _Column(list[Ratio]):
    def nrows(self) -> int:
        return len(self)

    def entries(self) -> list[Ratio]:
        return [*self]


class _OnRatios(Balls):
    """As much of an arithmetic as functions and sets use. A sign is one that holds for all values of the symbols."""

    def __init__(self, symbols: Symbols) -> None:
        super().__init__()
        self.symbols = symbols

    def combine(self, operation: Callable[[Value, Value], Value], x: Value, y: Value) -> Value:
        return operation(_lifted(x), _lifted(y))

    def sign(self, x: Value) -> int | None:
        sign, *others = self.symbols.signs(_lifted(x))
        return None if others else sign

    def call(self, function: str, x: Value) -> Value:
        raise Unsure(f"{function} has no formula here")

    def matrix(self, rows: int, columns: int, entries: Sequence[Value]) -> Value:
        return _Column(entries)


class Symbolic(Symbols):
    def __init__(self, at: Evaluation) -> None:
        super().__init__()
        self.at = at
        self.squares: list[tuple[Ratio, Ratio]] = []  # each root that became a symbol, and its square

    def value(self, term: Term, scope: Scope) -> Grid:
        self.at.budget.spend(8)
        if term in INFINITIES:
            raise Unsure("a series has no formula here")
        # A bound matrix always holds symbols, so what is fixed is a number.
        fixed = {name: scope[name][0][0].constant for name in term.names & {*scope}}
        if None not in fixed.values():
            return self.known(self.at.at(fixed).value(term), (term, str(sorted(fixed.items()))))
        if isinstance(term, Name | MatrixName):
            return scope[term.name]
        if isinstance(term, Binder):
            return self.bound(term, scope)
        assert isinstance(term, Apply)
        return self.applied(term, scope)

    def known(self, value: Value, key: Hashable) -> Grid:
        """An irrational number becomes a symbol of its sign."""

        def lifted(x: Value, *place: int) -> Ratio:
            if type(x) is fmpq:
                return Ratio.of(x)
            sign = self.at.arithmetic.sign(x)
            return self.symbol((key, place), ANY) if sign is None else self._signed((key, place), sign)

        return [[lifted(x, i, j) for j, x in enumerate(row)] for i, row in enumerate(rows_of(value))]

    def _signed(self, key: Hashable, sign: int) -> Ratio:
        return Ratio.of(sign) * self.symbol(key, POSITIVE)

    def unknown(self, key: Hashable, rows: int, columns: int = 1) -> Grid:
        return [[self.symbol((key, i, j), ANY) for j in range(columns)] for i in range(rows)]

    def bound(self, term: Binder, scope: Scope) -> Grid:
        if term.op == "matrix":
            (row, column), sizes = term.bound, (self.integer(n, scope) for n in term.args)
            rows, columns = ([[[Ratio.of(k + 1)]] for k in range(self.at.size(fmpq(n)))] for n in sizes)
            return [
                [self.value(term.body, {**scope, row: i, column: j})[0][0] for j in columns] for i in rows
            ]
        if term.op != "sum":
            raise Unsure(f"a {term.op} has no formula here")
        terms = [self.value(term.body, inner) for inner in self.scopes(term, scope)]
        if not terms:
            raise Unsure("an empty sum has no formula here")
        return each(lambda *parts: _sum([*parts]), *terms)

    def scopes(self, term: Binder, scope: Scope) -> list[Scope]:
        """One for each integer of a fixed range."""
        low, high = (self.integer(end, scope) for end in term.args)
        self.at.budget.spend(max(0, high - low))
        return [{**scope, term.bound[0]: [[Ratio.of(index)]]} for index in range(low, high + 1)]

    def integer(self, term: Term, scope: Scope) -> int:
        return self.whole(self.value(term, scope)[0][0])

    def whole(self, x: Ratio) -> int:
        if (value := x.constant) is None or value.q != 1:
            raise Unsure("an index is not a fixed integer")
        return int(value.p)

    def applied(self, term: Apply, scope: Scope) -> Grid:
        match term:
            case Apply("^", (Apply("norm", (inner,)), power)) if power == number(2):
                return [[self._square(self.value(inner, scope))]]
            case Apply("block" | "row" | "eig"):
                raise Unsure(f"a {term.op} has no formula here")
        grids = {arg: self.value(arg, scope) for arg in term.args if not isinstance(arg, Unknown)}
        fixed = {arg: constant_of(grid, bool(shape(arg))) for arg, grid in grids.items()}
        args = [grids[arg] for arg in term.args if arg in grids]
        match term.op:
            case "+" | "-":
                return each(Ratio.__add__ if term.op == "+" else Ratio.__sub__, *args)
            case "*":
                return _product(*args)
            case "/" if 0 not in self.signs(divisor := args[1][0][0]):
                return each(lambda x: x / divisor, args[0])
            case "neg":
                return each(Ratio.__neg__, args[0])
            case "T":
                return [[*column] for column in zip(*args[0], strict=True)]
            case "scalar":
                return args[0]
        if not any(value is None for value in fixed.values()):
            plain = apply(term.op, *(term_of(fixed[arg]) if arg in fixed else arg for arg in term.args))
            return self.known(self.at.at({}).value(plain), plain)
        if isinstance(term.args[0], Unknown):
            return self.of_member(term, args)
        if term.op == "norm":
            return [[self._root(self._square(args[0]))]]
        if term.op == "entry":
            i, j = (self.whole(arg[0][0]) for arg in args[1:])
            if 1 <= i <= len(args[0]) and 1 <= j <= len(args[0][0]):
                return [[args[0][i - 1][j - 1]]]
        if any(map(shape, term.args)):
            raise Unsure(f"{term.op} has no formula here")
        return [[self._on_numbers(term.op, args[0][0][0], args[-1][0][0])]]

    def of_member(self, term: Apply, args: list[Grid]) -> Grid:
        """A function's value, gradient or prox, or a projection."""
        if term.op == "prox" and self.signs(args[0][0][0]) != POSITIVE:
            raise Unsure("the step of a prox may not be positive")
        assert isinstance(term.args[0], Unknown)
        values = [
            _Column(entries(g)) if shape(a) else g[0][0] for a, g in zip(term.args[1:], args, strict=True)
        ]
        with suppress(Unsure):  # the member has a formula if its argument stays in one of its pieces
            at = Evaluation(_OnRatios(self), {}, self.at.budget)
            found = self.at.values[term.args[0].name].apply(term.op, at, *values)
            return [[_lifted(x)] for x in entries_of(found)]
        return self.unknown((term.op, term.args[0], str(args)), 1 if term.op == "call" else len(args[-1]))

    def _square(self, vector: Grid) -> Ratio:
        if len(vector) > 1 < len(vector[0]):
            raise Unsure("the norm of a matrix has no formula here")
        square = _sum([x * x for x in entries(vector)])
        return square if self.signs(square) <= NONNEGATIVE else self.symbol(str(square), NONNEGATIVE)

    def _root(self, square: Ratio) -> Ratio:
        signs = self.signs(square)
        if not signs <= NONNEGATIVE:
            raise Unsure("a root may be of a negative number")
        least = NIL
        if square.bottom.is_one():
            start = max(fmpq(0), fmpq(square.top(*[0] * square.top.context().nvars())))
            least = Ratio.of(fmpq((start * 4**20).floor().isqrt(), 2**20))
            least = least if self.signs(square - least * least) <= NONNEGATIVE else NIL
        kind = POSITIVE if signs == POSITIVE and least == NIL else NONNEGATIVE
        root = least + self.symbol(("root", str(square)), kind)
        self.squares.append((root, square))
        return root

    def _on_numbers(self, op: str, x: Ratio, y: Ratio) -> Ratio:
        key, signs = (op, str(x), str(y)), self.signs(x)
        match op:
            case "^":
                return self.power(x, y)
            case "sqrt":
                return self._root(x)
            case "abs":
                return x if -1 not in signs else -x if 1 not in signs else self._root(self._square([[x]]))
            case "min" | "max":
                sign = Ratio.of(1 if op == "max" else -1)
                gap = self.signs(sign * (x - y))
                if -1 not in gap or 1 not in gap:
                    return y if -1 in gap else x
                if op == "min" and (both := signs | self.signs(y)) <= NONNEGATIVE:
                    return self.symbol(key, POSITIVE if both == POSITIVE else NONNEGATIVE)
                return (y if x.constant is None else x) + sign * self.symbol(key, NONNEGATIVE)
            case "log" if signs == POSITIVE:
                above = self.signs(x - WHOLE)
                return self.symbol(key, above if above in (POSITIVE, NONNEGATIVE) else ANY)
            case _ if op in _TOTAL:
                return self.symbol(key, _TOTAL[op])
        raise Unsure(f"{op} may be undefined")

    def power(self, base: Ratio, exponent: Ratio) -> Ratio:
        count, signs = exponent.constant, self.signs(base)
        if count is not None and count.q == 1 and abs(count) <= _HIGHEST_POWER:
            result = reduce(Ratio.__mul__, [base] * abs(int(count.p)), WHOLE)
            if count >= 0 or 0 not in signs:
                return result if count >= 0 else WHOLE / result
        if signs != POSITIVE:
            raise Unsure("a power may be undefined")
        return self.symbol(("^", str(base), str(exponent)), POSITIVE)

    def compared(self, left: Ratio, right: Ratio) -> Signs:
        """The signs that left - right may have."""
        found = self.signs(left - right)
        if self.signs(left) | self.signs(right) <= NONNEGATIVE:
            first, second = (next((s for root, s in self.squares if root == x), x * x) for x in (left, right))
            found &= self.signs(first - second)
        return found
