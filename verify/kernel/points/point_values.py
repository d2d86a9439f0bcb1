"""The value of a settled term at a point, and the truth of a fact. What may be undefined there is refused."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from verify.kernel.evident import SIGNS
from verify.kernel.points import exact_spectra
from verify.kernel.points.reckoning import ends, reckoned, signs
from verify.kernel.refusals import Meter, OverLimit, Rejected, insist
from verify.kernel.settled_terms import DEFINED, settle, settle_fact
from verify.language.definedness import conditions, is_calculus, is_infinite, reaching
from verify.language.derived_terms import definition_of
from verify.language.fact_terms import as_fact, is_joined
from verify.language.shapes import dimensions, is_spectrum, shape
from verify.language.tree import (
    NEGATED,
    ONE,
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
    block,
    children,
    number,
)

Value = Any  # a fraction, an interval, or a list of rows of those
_KEPT = {"diagonal": operator.eq, "tril": operator.ge}  # row against column


class Point:
    def __init__(self, values: Mapping[str, Value], meter: Meter, outer: Point | None = None) -> None:
        self.values, self.meter, self.outer = values, meter, outer
        self.known: dict[Term, Value] = {}
        self.do: Callable[..., Value] = partial(reckoned, meter)

    def holds(self, fact: Fact) -> bool:
        """Raises Rejected where that cannot be told for certain."""
        if isinstance(fact, Relation):
            insist(fact.op in SIGNS, "a limit has no value at a point")
            left, right = (self._numbers(side) for side in (fact.left, fact.right))
            if len(left) != len(right):  # spectra of different sizes
                return fact.op == "!="
            gaps = (self.do("-", *pair) for pair in zip(left, right, strict=True))
            return not self._all("==", gaps) if fact.op == "!=" else self._all(fact.op, gaps)
        if is_joined(term := fact.term):
            return self.holds(as_fact(term.body)) if self.holds(reaching(term)) else term.op != "and"
        numbers = self._numbers(term)
        match fact.name:
            case name if name in ("real", DEFINED):
                return True
            case "integer":
                return self._all("==", [self.do("-", numbers[0], self.do("floor", numbers[0]))])
            case "has positive entries" | "has nonnegative entries":
                return self._all(">" if "positive" in fact.name else ">=", numbers)
            case "has real eigenvalues":
                return exact_spectra.has_real_spectrum(self._rational(term), self.meter)
        return all(self.holds(settle_fact(part)) for part in _meaning(fact.name, term))

    def _all(self, op: str, gaps: Iterable[Value]) -> bool:
        found = [*map(signs, gaps)]
        if any(possible <= SIGNS[NEGATED[op]] for possible in found):
            return False
        insist(all(possible <= SIGNS[op] for possible in found), "intervals cannot tell whether it holds")
        return True

    def _numbers(self, term: Term) -> list[Value]:
        if is_spectrum(term):
            return exact_spectra.characteristic(self._rational(children(term)[0]), self.meter)
        return [entry for row in self.rows(term) for entry in row]

    def rows(self, term: Term) -> Value:
        return self.value(term) if shape(term) else [[self.value(term)]]

    def _rational(self, term: Term) -> exact_spectra.Rows:
        insist(all(isinstance(x, Fraction) for x in self._numbers(term)), "a matrix is not rational")
        return list(self.rows(term))

    def count(self, term: Term) -> int:
        low, high = ends(self.value(term))
        insist(low == high and low.denominator == 1, "a size or an index is not an integer")
        return int(low)

    def value(self, term: Term) -> Value:
        if self.outer and term.names.isdisjoint(self.values):
            return self.outer.value(term)
        if term not in self.known:
            self.meter.spend(10)
            insist(not (is_infinite(term) or is_calculus(term)), "a limit has no value at a point")
            if isinstance(term, Apply) and term.op == "^":
                self.value(term.args[0])  # if it is undefined, each alternative would find that out anew
                self.value(term.args[1])
            insist(any(map(self._are_met, conditions(term))), "a term may be undefined there")
            if meaning := definition_of(term):
                self.known[term] = (self.rows if shape(term) else self.value)(settle(meaning))
            else:
                self.known[term] = self._matrix(term) if shape(term) else self._number(term)
        return self.known[term]

    def _are_met(self, facts: list[Fact]) -> bool:
        try:
            return all(self.holds(settle_fact(fact)) for fact in facts)
        except OverLimit:
            raise
        except Rejected:
            return False

    def _at(self, binder: Binder, *indices: int) -> Value:
        values = dict(zip(binder.bound, map(Fraction, indices), strict=True))
        self.meter.spend(20)
        return Point(values, self.meter, self).value(binder.body)

    def _terms(self, binder: Binder) -> Iterable[Value]:
        low, high = map(self.count, binder.args)
        return (self._at(binder, index) for index in range(low, high + 1))

    def _total(self, values: Iterable[Value]) -> Value:
        return reduce(partial(self.do, "+"), values, Fraction(0))

    def _inner(self, row: Value, column: Value) -> Value:
        return self._total(self.do("*", x, y) for x, y in zip(row, column, strict=True) if x and y)

    def _number(self, term: Term) -> Value:
        match term:
            case Number(value):
                return value
            case Name(name):
                insist(name in self.values, f"{name} has no value")
                return self.values[name]
            case Binder("sum"):
                return self._total(self._terms(term))
            case Binder("prod"):
                return reduce(partial(self.do, "*"), self._terms(term), Fraction(1))
            case Binder("maximum" | "minimum" as op):
                return reduce(partial(self.do, op[:3]), self._terms(term))
            case Apply("scalar" | "entry", (matrix, *indices)):
                row, column = map(self.count, indices or (ONE, ONE))
                return self.rows(matrix)[row - 1][column - 1]
            case Apply(op, (matrix,)) if shape(matrix):
                return self._measure(op, matrix)
            case Apply(op, args):
                return self.do(op, *map(self.value, args))
        raise Rejected("a term has no value at a point")

    def _measure(self, op: str, matrix: Term) -> Value:
        rows = self.rows(matrix)
        if op == "trace":
            return self._total(row[place] for place, row in enumerate(rows))
        if op == "frobenius" or (op == "norm" and 1 in (len(rows), len(rows[0]))):
            return self.do("sqrt", self._total(self.do("^", x, Fraction(2)) for x in self._numbers(matrix)))
        if op == "norm":
            return self._norm(self.rows(matrix.T * matrix))
        if op == "det":
            return self._eliminated(rows)[0]
        rows = self._rational(matrix)
        if op == "rho":
            # The eigenvalues of the Kronecker square are the products of two, and rho^2 is among them.
            is_real = exact_spectra.has_real_spectrum(rows, self.meter)
            square = self._rational(matrix * matrix if is_real else apply("kron", matrix, matrix))
            return self.do("sqrt", exact_spectra.rightmost(square, self.meter))
        largest = exact_spectra.rightmost(rows if op == "lambda_max" else self._rational(-matrix), self.meter)
        return largest if op == "lambda_max" else self.do("neg", largest)

    def _norm(self, gram: Value) -> Value:
        """By Weyl's inequality, no eigenvalue is further from that of a symmetric neighbour than their entries are."""
        places = range(len(gram))
        near = [[ends(gram[min(i, j)][max(i, j)])[0] for j in places] for i in places]
        slack = ends(self._total(self.do("-", *ends(x)[::-1]) for row in gram for x in row))[1]
        low, high = ends(exact_spectra.rightmost(near, self.meter))
        low, high = max(low - 2 * slack, Fraction(0)), high + 2 * slack
        return self.do("sqrt", low if low == high else (low, high))

    def _eliminated(self, rows: Value) -> tuple[Value, Value]:
        """Gauss-Jordan elimination: the determinant, and the rest of the rows once their square part is I."""
        do, rows, determinant = self.do, list(rows), Fraction(1)
        for k in range(len(rows)):
            usable = [i for i in range(k, len(rows)) if 0 not in signs(rows[i][0])]
            if not usable:
                self._all("==", (row[0] for row in rows[k:]))  # which raises unless they are surely 0
                return Fraction(0), None
            rows[k], rows[usable[0]] = rows[usable[0]], rows[k]
            pivot, *rest = rows[k]
            determinant = do("*", determinant, pivot if usable[0] == k else do("neg", pivot))
            rest = [do("/", x, pivot) for x in rest]
            rows = [
                [do("-", x, do("*", lead, y)) for x, y in zip(row, rest, strict=True)] for lead, *row in rows
            ]
            rows[k] = rest
        return determinant, rows

    def _matrix(self, term: Term) -> Value:
        height, width = map(self.count, dimensions(term))
        self.meter.spend(height * width)

        def table(entry: Callable[[int, int], Value]) -> Value:
            return [[entry(i, j) for j in range(width)] for i in range(height)]

        match term:
            case MatrixName(name):
                rows = self.values[name]
                insist((len(rows), *{*map(len, rows)}) == (height, width), f"{name} has the wrong shape")
                return rows
            case Binder("matrix"):
                return table(lambda i, j: self._at(term, i + 1, j + 1))
            case Binder("sum"):
                terms = list(self._terms(term))
                return table(lambda i, j: self._total(rows[i][j] for rows in terms))
            case Apply("I" | "ones" | "zeros" as op):
                return table(lambda i, j: Fraction(op == "ones" or (op == "I" and i == j)))
            case Apply("T", (inner,)):
                return [[*column] for column in zip(*self.rows(inner), strict=True)]
            case Apply(op, (inner,)) if op in _KEPT:
                rows = self.rows(inner)
                return table(lambda i, j: rows[i][j] if _KEPT[op](i, j) else Fraction(0))
            case Apply("block", lines):
                strips = (zip(*map(self.rows, children(line)), strict=True) for line in lines)
                return [[x for part in parts for x in part] for strip in strips for parts in strip]
            case Apply("*", (left, right)) if shape(left) and shape(right):
                rows, columns = self.rows(left), self.rows(right.T)
                self.meter.spend(height * width * len(rows[0]))
                return table(lambda i, j: self._inner(rows[i], columns[j]))
            case Apply("^", (base, exponent)):
                return self._power(base, self.count(exponent))
            case Apply("pinv" | "root" as op, (inner,)):
                return self._pseudoinverse(inner) if op == "pinv" else self._semidefinite_root(inner)
        assert isinstance(term, Apply)
        op, args = term.op, [*map(self.value, term.args)]
        return table(lambda i, j: self.do(op, *(x[i][j] if isinstance(x, list) else x for x in args)))

    def _pseudoinverse(self, matrix: Term) -> Value:
        """Decell's formula, from the characteristic polynomial of A*A^T without its roots at 0."""
        gram, result = matrix * matrix.T, 0 * matrix.T
        coefficients = exact_spectra.characteristic(self._rational(gram), self.meter)
        rank = max(place for place, value in enumerate(coefficients) if value)
        for value in coefficients[:rank]:
            result = result * gram - number(value / coefficients[rank]) * matrix.T
        return self.rows(result)

    def _semidefinite_root(self, matrix: Term) -> Value:
        """By Ando's inequality, norm(sqrt(A) - S)^2 <= norm(A - S^2) for any semidefinite S, such as mpmath's guess."""
        from mpmath import MPContext

        (context := MPContext()).prec = 200
        values, vectors = context.eigsy(context.matrix(self._rational(matrix)))
        scaled = vectors * context.diag([abs(value) ** 0.25 * 2**100 for value in values])
        factor = block([number(int(x)) for x in row] for row in scaled.tolist())
        near = factor * factor.T / 4**100
        slack = ends(self.value(apply("sqrt", apply("frobenius", matrix - near * near))))[1]
        return [[self.do("+", x, (-slack, slack)) for x in row] for row in self.rows(near)]

    def _power(self, base: Term, count: int) -> Value:
        rows = self.rows(base)
        if count == -1:
            identity = self.rows(apply("I", len(rows)))
            return self._eliminated([left + right for left, right in zip(rows, identity, strict=True)])[1]
        if count in (0, 1):
            return rows if count else self.rows(apply("I", len(rows)))
        return self.rows(base ** (count // 2) * base ** (count - count // 2))


def _meaning(name: str, matrix: Term) -> list[Fact]:
    """The definition of a property."""
    symmetry = Relation("==", matrix.T, matrix)
    if name.startswith("positive"):
        return [symmetry, Relation(">=" if "semi" in name else ">", apply("lambda_min", matrix), ZERO)]
    definitions = {
        "invertible": Relation("!=", apply("det", matrix), ZERO),
        "symmetric": symmetry,
        "skew-symmetric": Relation("==", matrix.T, -matrix),
        "orthogonal": Relation("==", matrix.T * matrix, apply("I", dimensions(matrix)[1])),
        "diagonal": Relation("==", apply("diagonal", matrix), matrix),
        "lower triangular": Relation("==", apply("tril", matrix), matrix),
        "upper triangular": Relation("==", apply("tril", matrix.T), matrix.T),
    }
    return [definitions[name]]
