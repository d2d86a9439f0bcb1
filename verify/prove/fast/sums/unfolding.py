"""Entries of matrices as formulas, branches resolved and finite sums closed, on one region of the integers."""

from __future__ import annotations

from verify.language.definedness import in_range
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, linear_form, shape, tidy
from verify.language.substitution import substitute
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    MatrixName,
    Name,
    Relation,
    Term,
    apply,
    children,
    map_children,
    number,
    product,
    subterms,
    total,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.branches import Undecided, always, is_linear, nonnegative
from verify.prove.fast.sums.finite_sums import by_linearity, closed_form

MAX_WRITTEN_OUT = 5  # rows of a determinant or an inverse
_MAX_TERMS = 64  # of a sum with constant bounds that is simply written out
_MAX_POWER = 8


def small_size(size: Term) -> int | None:
    value = rational_value(size)
    return int(value) if value is not None and value <= MAX_WRITTEN_OUT else None


def is_explicit(matrix: Term) -> bool:
    """Whether its entries can be written down, as formulas or one by one."""
    for part in subterms(matrix):
        small = all(map(small_size, dimensions(part)))
        if isinstance(part, MatrixName) and not small:
            return False
        if isinstance(part, Apply) and part.op == "^" and shape(part):
            power = rational_value(part.args[1])
            if power is None or (power < 0 and not small):
                return False
    return True


def _determinant(rows: list[list[Term]]) -> Term:
    if len(rows) <= 1:
        return rows[0][0] if rows else ONE
    minors = (_determinant([row[:j] + row[j + 1 :] for row in rows[1:]]) for j in range(len(rows)))
    return total((-1) ** j * rows[0][j] * minor for j, minor in enumerate(minors))


def _cells(matrix: Term, size: int) -> list[list[Term]]:
    return [[apply("entry", matrix, i + 1, j + 1) for j in range(size)] for i in range(size)]


class Unfolder:
    """Every term that it is given is defined, and so is every term that it returns.

    With `everything` it also writes products of matrices of unknown entries as sums. It raises `Undecided`
    when the answer differs from one part of the context to another.
    """

    def __init__(self, everything: bool, beside: tuple[Term, ...]) -> None:
        self.everything, self.beside = everything, beside
        self.done: dict[tuple[Term, Context], Term] = {}
        self.sums: dict[Term, Term] = {}  # what was closed, for the proof

    def unfold(self, term: Term, context: Context) -> Term:
        if (term, context) not in self.done:
            context.search.spend(0.02)
            self.done[term, context] = self._unfold(term, context)
        return self.done[term, context]

    def _unfold(self, term: Term, context: Context) -> Term:
        match term:
            case Apply("entry", (matrix, row, column)):
                row, column = (tidy(self.unfold(index, context)) for index in (row, column))
                formula = self._entry(matrix, row, column, context)
                return self.unfold(formula, context) if formula else apply("entry", matrix, row, column)
            case Apply(op, (matrix,)) if shape(matrix):
                formula = (
                    self._measure(op, matrix, context) if self.everything or is_explicit(matrix) else None
                )
                return self.unfold(formula, context) if formula else term
            case Apply("*", (left, right)):
                return self._product(left, right, context)
            case Apply("abs" | "min" | "max" | "delta" as op, args):
                return self._branch(op, [self.unfold(arg, context) for arg in args], context)
            case Apply():
                return _without_zeros(map_children(term, lambda child: self.unfold(child, context)))
            case Binder("sum" | "prod", _, _, (low, high)) if high != INFINITY:
                return self._fold(
                    term, tidy(self.unfold(low, context)), tidy(self.unfold(high, context)), context
                )
        return term

    def _product(self, left: Term, right: Term, context: Context) -> Term:
        factors, undecided = [], None
        for factor in (left, right):
            try:
                factors.append(self.unfold(factor, context))
            except Undecided as error:
                undecided = undecided or error  # no need to split if the other factor is 0
            if ZERO in factors:
                return ZERO
        if undecided:
            raise undecided
        return product(factor for factor in factors if factor != ONE)

    def _branch(self, op: str, args: list[Term], context: Context) -> Term:
        first, second = args if len(args) == 2 else (args[0], -args[0])
        gap = first if op == "abs" else first - second
        if not is_linear(gap, context):
            return apply(op, *args)
        if op == "delta":
            equal = (
                not always("!=", gap, context) and nonnegative(gap, context) and nonnegative(-gap, context)
            )
            return ONE if equal else ZERO
        larger = not always("<=", gap, context) and nonnegative(gap, context)
        return tidy(first if larger == (op != "min") else second)

    def _measure(self, op: str, matrix: Term, context: Context) -> Term | None:
        rows, columns = dimensions(matrix)
        i = context.fresh("i", matrix, *self.beside)
        j = context.fresh("j", matrix, *self.beside)
        if op == "scalar":
            return apply("entry", matrix, 1, 1)
        if op == "trace":
            return Binder("sum", (i.name,), apply("entry", matrix, i, i), (ONE, rows))
        if op == "frobenius" or (op == "norm" and ONE in (rows, columns)):
            inner = Binder("sum", (j.name,), apply("entry", matrix, i, j) ** 2, (ONE, columns))
            return apply("sqrt", Binder("sum", (i.name,), inner, (ONE, rows)))
        if op == "det" and (size := small_size(rows)):
            return _determinant(_cells(matrix, size))
        return None

    def _entry(self, matrix: Term, row: Term, column: Term, context: Context) -> Term | None:
        """One step towards a formula for this entry, if there is one."""

        def of(inner: Term, i: Term = row, j: Term = column) -> Term:
            return apply("entry", inner, i, j) if shape(inner) else inner

        match matrix:
            case Apply("I"):
                return apply("delta", row, column)
            case Apply("ones" | "zeros" as op):
                return ONE if op == "ones" else ZERO
            case Binder("matrix", (i, j), body):
                return substitute(body, {i: row, j: column})
            case Binder("sum", (name,), body, ends) if INFINITY not in ends:
                index = context.index(matrix, 0, row, column, *self.beside)
                return Binder("sum", (index.name,), of(substitute(body, {name: index})), ends)
            case Apply("T", (inner,)):
                return of(inner, column, row)
            case Apply("*", (left, right)) if shape(left) and shape(right):
                k = context.fresh("k", matrix, row, column, *self.beside)
                body = of(left, row, k) * of(right, k, column)
                return Binder("sum", (k.name,), body, (ONE, dimensions(left)[1]))
            case Apply("+" | "-" | "*" | "/" | "neg"):
                return map_children(matrix, of)
            case Apply("diagonal", (inner,)):
                return apply("delta", row, column) * of(inner)
            case Apply("tril", (inner,)) if is_linear(row - column, context):
                return of(inner) if nonnegative(row - column, context) else ZERO
            case Apply("^", (base, exponent)):
                return self._power_entry(base, exponent, row, column)
            case Apply("block", rows):
                down, row = _locate(row, [dimensions(children(cells)[0])[0] for cells in rows], context)
                across, column = _locate(column, [dimensions(cell)[1] for cell in children(rows[0])], context)
                return of(children(rows[down])[across], row, column)
        return None

    def _power_entry(self, base: Term, exponent: Term, row: Term, column: Term) -> Term | None:
        power, size = rational_value(exponent), small_size(dimensions(base)[0])
        i, j = rational_value(row), rational_value(column)
        if power == -1 and size and i and j:
            cells = _cells(base, size)
            minor = [cells[r][: int(i) - 1] + cells[r][int(i) :] for r in range(size) if r != j - 1]
            return (-1) ** int(i + j) * _determinant(minor) / _determinant(cells)
        if power is None or power == -1 or abs(power) > _MAX_POWER:
            return None
        factors = [base if power > 0 else base**-1] * abs(int(power))
        return apply("entry", product(factors), row, column) if factors else apply("delta", row, column)

    def _fold(self, term: Binder, low: Term, high: Term, context: Context) -> Term:
        (name,), combine = term.bound, total if term.op == "sum" else product
        linear = is_linear(high - low, context)
        count = ZERO if linear and always("==", high - low, context) else tidy(high - low)
        if (last := rational_value(count)) is not None and last < _MAX_TERMS:
            values = (substitute(term.body, {name: tidy(low + step)}) for step in range(int(last) + 1))
            return _without_zeros(combine(self.unfold(value, context) for value in values))
        if linear and always("<", high - low, context):
            return combine([])
        if not linear and not context.prove(Relation("<=", low, high), Tier.QUICK):
            return Binder(term.op, term.bound, term.body, (low, high))
        index = context.index(term, 0, low, high, *self.beside)
        inside = context.assume(*in_range(index, low, high))
        body = substitute(term.body, {name: index})
        try:
            body = self.unfold(body, inside)
        except Undecided as error:
            if index.name not in error.gap.names:
                raise
            if not (middle := _last_before_change(error.gap, index)) or not is_linear(middle - low, context):
                return Binder(term.op, term.bound, term.body, (low, high))
            # Either part may be empty.
            if not (
                linear and nonnegative(middle + 1 - low, context) and nonnegative(high - middle, context)
            ):
                raise GiveUp from None
            ranges = ((low, middle), (tidy(middle + 1), high))
            return _without_zeros(combine(self._fold(term, *ends, context) for ends in ranges))
        if body == combine([]) or (linear and not nonnegative(high - low, context)):
            return combine([])
        whole = Binder(term.op, (index.name,), body, (low, high))
        if index.name not in body.names:
            return (
                _without_zeros(body * tidy(high - low + 1))
                if term.op == "sum"
                else body ** tidy(high - low + 1)
            )
        if term.op == "prod":
            return whole
        if not (closed := closed_form(whole, context)):
            return by_linearity(whole, context)
        self.sums[whole] = closed
        return closed


def _last_before_change(gap: Term, index: Name) -> Term | None:
    """The last value of the index before `gap >= 0` changes its truth."""
    slope = linear_form(gap)[index]
    rest = gap - slope * index
    return tidy(rest if slope == -1 else -rest - 1) if abs(slope) == 1 else None


def _locate(index: Term, sizes: list[Term], context: Context) -> tuple[int, Term]:
    """The block in which an index falls, and its place there."""
    for place, size in enumerate(sizes[:-1]):
        if not is_linear(size - index, context):
            raise GiveUp
        if nonnegative(size - index, context):
            return place, index
        index = tidy(index - size)
    return len(sizes) - 1, index


def _without_zeros(term: Term) -> Term:
    match term:
        case Apply("+", (left, right)) if ZERO in (left, right):
            return _without_zeros(right if left == ZERO else left)
        case Apply("-", (left, right)) if right == ZERO:
            return left
        case Apply("*", args) if ZERO in args:
            return ZERO
        case Apply("/" | "neg", (left, *_)) if left == ZERO:
            return ZERO
    value = rational_value(term)
    return term if value is None else number(value)
