"""The value of a derivative, from the power series of its body on either side. No formula of the kernel is used."""

from __future__ import annotations

from dataclasses import dataclass
from math import factorial

from flint import fmpq

from verify.language import smoothness
from verify.language.shapes import shape
from verify.language.substitution import fresh
from verify.language.term_parts import INFINITIES
from verify.language.tree import Binder, Name, Term, Unknown
from verify.numeric.arithmetic import (
    NOUGHT,
    UNIT,
    OutOfReach,
    Undefined,
    Unsure,
    Value,
    entries_of,
    is_matrix,
)
from verify.numeric.evaluate import Budget, Evaluation, Member
from verify.numeric.jets import Jets

_SPARE_TERMS = 3  # at a kink, where a root halves their number


class DerivativeEvaluation(Evaluation):
    def derivative(self, term: Binder) -> Value:
        point = self.value(term.args[-1])
        if term.op == "gradient" and not is_matrix(point):
            point = self.arithmetic.matrix(1, 1, [point])
        centre = self.at({term.bound[0]: point}).value(term.body)
        if term.op == "diff":
            return self._along(term, point, UNIT, centre)
        rows, columns = point.nrows(), point.ncols()

        self.budget.spend((rows * columns) ** 2 * term.body.weight)  # so that a large one stops at once

        def partial(*place: int) -> Value:
            axis = self.tabulate(rows, columns, lambda *other: UNIT if other == place else NOUGHT)
            return self._along(term, point, axis, centre)

        return self.tabulate(rows, columns, partial)

    def _along(self, term: Binder, point: Value, direction: Value, centre: Value) -> Value:
        order = smoothness.order_of(term)
        ring = Jets(self.arithmetic, order + 1)
        try:
            series = self._series(term, ring, point, direction)
        except Unsure:
            if not ring.met_kink:
                raise
        if ring.met_kink:
            series = self._across_kink(term, point, direction, centre)
        if len(series) <= order:
            raise Unsure("a term has no power series here")
        return self.arithmetic.times(series[order], fmpq(factorial(order)))

    def _series(self, term: Binder, ring: Jets, point: Value, direction: Value) -> list[Value]:
        budget = _Dearer(self.budget, 2 * ring.length**2)
        nearby = _Nearby(
            ring, {**self.values, term.bound[0]: ring.line(point, direction)}, budget, self.basis
        )
        nearby.outer = self
        try:
            return ring.terms(nearby.value(term.body))
        except Undefined as error:
            raise Undefined(f"what is differentiated is undefined nearby: {error}") from None

    def _across_kink(self, term: Binder, point: Value, direction: Value, centre: Value) -> list[Value]:
        """The series on which the two sides agree. If they certainly differ, there is no derivative."""
        order, found = smoothness.order_of(term), list[list[Value]]()
        for way in (direction, -direction):
            try:
                found.append(self._series(term, Jets(self.arithmetic, order + 1 + _SPARE_TERMS), point, way))
            except Unsure:
                found.append([])
        ahead, behind = found[0][: order + 1], [-x if k % 2 else x for k, x in enumerate(found[1])]
        pairs = [*zip(ahead, behind, strict=False), *((centre, side[0]) for side in found if side)]
        signs = [sign for pair in pairs for sign in map(self.arithmetic.compare, *map(entries_of, pair))]
        if any(signs):
            raise Undefined("the derivative does not exist at a kink or a jump")
        # Partial derivatives do not make a gradient exist.
        is_whole = term.op == "diff" or smoothness.needs(term, True, self.budget.spend) == []
        if None in signs or len(behind) <= order or not is_whole:
            raise Unsure("it is not known whether the derivative exists at a kink")
        return ahead


class _Dearer(Budget):
    """An operation on series is many on numbers."""

    def __init__(self, whole: Budget, factor: int) -> None:
        super().__init__(whole.left // factor)
        self.whole, self.factor = whole, factor

    def spend(self, work: int) -> None:
        self.whole.spend(work * self.factor)
        self.left = self.whole.left // self.factor


class _Nearby(DerivativeEvaluation):
    """Values as power series. Limits, integrals and expectations that do not vary are left to `outer`."""

    arithmetic: Jets
    outer: Evaluation

    def at(self, *args: Value, **named: Value) -> Evaluation:
        other = super().at(*args, **named)
        assert isinstance(other, _Nearby)
        other.outer = self.outer
        return other

    def _varies(self, term: Term) -> bool:
        return self.arithmetic.varies(*map(self.values.get, term.names))

    def _fixed(self, term: Term) -> Value:
        if self._varies(term):
            raise OutOfReach("no method finds this derivative")
        values = {name: self.values[name] for name in term.names & self.values.keys()}
        return self.outer.at(values).value(term)

    endless = expectation = _fixed

    def integral(self, term: Binder) -> Value:
        """Where only its ends vary, by the fundamental theorem."""
        if not self._varies(term) or self._varies(Binder(term.op, term.bound, term.body, ())):
            return self._fixed(term)
        ring, names = self.arithmetic, (fresh("low", (), term), fresh("high", (), term))
        if shape(term) or any(end in INFINITIES for end in term.args):
            raise OutOfReach("no method finds this derivative")
        ends = [*map(self.value, term.args)]
        starts = {name: ring.terms(end)[0] for name, end in zip(names, ends, strict=True)}
        between = self.at(starts).value(Binder(term.op, term.bound, term.body, tuple(map(Name, names))))
        try:
            heights = [
                self.at({term.bound[0]: end}).value(term.body) if ring.varies(end) else NOUGHT for end in ends
            ]
        except Undefined:
            raise Unsure("an integrand is undefined near an end") from None
        low, high = map(ring.multiply, heights, map(ring.slope, ends))
        return ring.accumulated(between, ring.subtract(high, low))

    def member(self, unknown: Unknown) -> Member:
        return _Passing(super().member(unknown), self.outer.member(unknown))


@dataclass
class _Passing(Member):
    """Only a function that has a formula can be given a series."""

    member: Member
    outside: Member  # as the outer evaluation has it

    def text(self) -> str:
        return self.member.text()

    def apply(self, op: str, at: Evaluation, *args: Value) -> Value:
        assert isinstance(at, _Nearby)
        if not at.arithmetic.varies(*args):
            return self.outside.apply(op, at.outer, *args)
        if not (op == "call" and self.member.has_formula):
            raise OutOfReach("no method finds this derivative")
        return self.member.apply(op, at, *args)
