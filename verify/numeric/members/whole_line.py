"""Certifies `for all y` in dimension 1, where both sides are piecewise quadratic in y.

With several bound names, the sides must be quadratics without pieces. All that is read here is continuous, so what
holds between the cuts holds at them.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from verify.language.term_parts import is_binder
from verify.language.tree import OUTCOME, Apply, MatrixName, Name, Term, Unknown
from verify.numeric.arithmetic import NOUGHT, UNIT, Undefined, Unsure, entries_of
from verify.numeric.evaluate import Evaluation
from verify.numeric.members.profiles import Piece, clamped
from verify.numeric.members.separable import Function
from verify.numeric.spectra import gram_matrix, is_definite

Polynomial = Any
_MOST_CELLS = 60


class _Cut(Exception):
    def __init__(self, place: fmpq) -> None:
        self.place = place


def holds_everywhere(at: Evaluation, term: Term) -> bool:
    """True only if it certainly does."""
    names: list[str] = []
    try:
        while is_binder(term, "every") and term.bound != (OUTCOME.name,):
            if any(size.names & {*names} or at.dimension(size) != 1 for size in term.args):
                return False
            names, term = [*names, *term.bound], term.body
        if not (names and len(names) == len({*names}) and isinstance(term, Apply)):
            return False
        is_closed = term.op in ("<=", ">=", "==")
        return is_closed and _in_every_cell(_Cell(at, tuple(names)), term) and at.basis.rigorous
    except (Undefined, Unsure):
        return False


def _in_every_cell(whole: _Cell, relation: Apply) -> bool:
    waiting = [whole]
    for _ in range(_MOST_CELLS):
        cell = waiting.pop()
        cell.at.budget.spend(4 * relation.weight)
        try:
            if not cell.holds(relation):
                return False
        except _Cut as cut:
            waiting += [
                _Cell(cell.at, cell.names, *ends) for ends in ((cell.low, cut.place), (cut.place, cell.high))
            ]
        if not waiting:
            return True
    return False


@dataclass(frozen=True)
class _Cell:
    at: Evaluation
    names: tuple[str, ...]
    low: fmpq | None = None
    high: fmpq | None = None

    @property
    def ring(self) -> Any:
        return fmpq_mpoly_ctx.get(("y", len(self.names)), "lex")

    def holds(self, relation: Apply) -> bool:
        squares: list[Polynomial] = [*map(self._square, relation.args)] if len(self.names) > 1 else [None]
        left, right = map(self._read, relation.args) if any(x is None for x in squares) else squares
        difference = left - right if relation.op == ">=" else right - left
        return difference.is_zero() or (relation.op != "==" and self._is_nonnegative(difference))

    def _square(self, term: Term) -> Polynomial:
        """Of a term that is plainly not negative; else None."""
        match term:
            case Apply("norm" | "abs", (inner,)):
                return self._read(inner) ** 2
            case Apply("*", (factor, inner)) if factor.names.isdisjoint(self.names):
                square, constant = self._square(inner), self._constant(factor)
                return None if square is None or constant < 0 else square * constant**2
        return None

    def _constant(self, term: Term) -> fmpq:
        entries = entries_of(self.at.value(term))
        if len(entries) > 1 or type(entries[0]) is not fmpq:
            raise Unsure("only rationals in dimension 1 are read")
        return entries[0]

    def _read(self, term: Term) -> Polynomial:
        if term.names.isdisjoint(self.names):
            return self.ring.constant(self._constant(term))
        match term:
            case Name(name) | MatrixName(name) if name in self.names:
                return self.ring.gen(self.names.index(name))
            case Apply("T" | "scalar", (inner,)):
                return self._read(inner)
            case Apply("neg", (inner,)):
                return -self._read(inner)
            case Apply("+" | "-" | "*" as op, (left, right)):
                x, y = self._read(left), self._read(right)
                return x * y if op == "*" else x + y if op == "+" else x - y
            case Apply("/", (top, bottom)) if bottom.names.isdisjoint(self.names) and self._constant(bottom):
                return self._read(top) / self._constant(bottom)
            case Apply("^", (base, power)) if (
                power.names.isdisjoint(self.names) and self._constant(power) == 2
            ):
                square = self._square(base)
                return self._read(base) ** 2 if square is None else square
            case Apply("norm" | "abs", (inner,)):
                x = self._read(inner)
                return -x if self._is_below(x, NOUGHT) else x
            case Apply("call" | "grad" as op, (Unknown(name), inner)):
                return self._through(self.at.values[name], op, self._read(inner))
        raise Unsure("this is not piecewise quadratic")

    def _through(self, function: object, op: str, x: Polynomial) -> Polynomial:
        if not isinstance(function, Function):
            raise Unsure("this is not piecewise quadratic")
        if len(function.profiles) > 1 or (op == "grad" and any(function.jumps)):
            raise Unsure("only continuous terms in dimension 1 are read")
        u, pieces = x - function.axes.centre[0], function.profiles[0].pieces
        is_whole = len({(piece.bend, piece.tilt) for piece in pieces}) == 1
        piece = next(p for p in pieces if is_whole or p.high is None or self._is_below(u, p.high))
        return piece.slope(u) if op == "grad" else piece.height(u) + function.level

    def _is_below(self, x: Polynomial, bound: fmpq) -> bool:
        """In all of the cell. If it is on both sides of the bound, the cell is cut."""
        if len(self.names) > 1 or x.total_degree() > 1:
            raise Unsure("the pieces are not intervals")
        level, tilt = x(NOUGHT), x(UNIT) - x(NOUGHT)
        if not tilt:
            return bool(level <= bound)
        place = (bound - level) / tilt
        if self.high is not None and self.high <= place:
            return bool(tilt > 0)
        if self.low is not None and place <= self.low:
            return bool(tilt < 0)
        raise _Cut(place)

    def _is_nonnegative(self, x: Polynomial) -> bool:
        if x.total_degree() > 2:
            return False
        gram = gram_matrix(x)
        if x.is_constant() or (self.low is None and self.high is None):
            return is_definite(gram, False)
        piece = Piece(self.low, self.high, 2 * gram[0, 0], 2 * gram[0, 1], gram[1, 1])
        for end, outwards in ((self.low, -1), (self.high, 1)):
            if end is None and (piece.bend, outwards * piece.tilt) < (0, 0):
                return False
        vertex = [clamped(-piece.tilt / piece.bend, self.low, self.high)] if piece.bend > 0 else []
        return all(piece.height(u) >= 0 for u in (*piece.ends, *vertex))
