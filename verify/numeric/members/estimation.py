"""A claim at fixed parameters as a performance estimation problem. It only proposes, so it may approximate.

A vector is a linear form in symbols that stand for vectors, and a product of two forms is their inner product. A
number is a form in those products, in symbols that stand for numbers, and in 1.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from verify.language.shapes import dimensions, shape
from verify.language.tree import INFINITY, ONE, Apply, Binder, MatrixName, Term, Unknown, subterms
from verify.numeric.arithmetic import OutOfReach, nearest_fraction
from verify.numeric.evaluate import Evaluation, Point
from verify.numeric.members.defining_rules import INDEX, Rule
from verify.numeric.members.interpolants import Curvature, Datum, Lowest

VECTORS, _NUMBERS = 20, 20  # symbols of each kind
_FORMS = fmpq_mpoly_ctx.get(("s", VECTORS + _NUMBERS))
_SYMBOLS, _NIL = _FORMS.gens(), _FORMS.constant(0)
_LONGEST = 8  # of a sum, or a run of a sequence
Form: TypeAlias = fmpq_mpoly


@dataclass(frozen=True)
class _Root:
    square: Form


class Estimation:
    """`at` has the numbers and the sequences of numbers. What does not fit raises OutOfReach."""

    def __init__(self, at: Evaluation, classes: Mapping[str, Curvature], rules: Mapping[str, Rule]) -> None:
        self.at, self.classes, self.rules = at, classes, rules
        self.data: dict[str, list[Datum]] = {name: [] for name in classes}
        self.free: dict[tuple[str, int], Form] = {}  # the named vectors, and the terms that no rule gives
        self.known: dict[object, Form] = {}
        self.demands: list[Form] = []  # none is negative
        self.equations: list[Form] = []
        self.horizon = 0
        self.images = list(_SYMBOLS)  # once the equations are solved
        self.unused = {True: list(_SYMBOLS[:VECTORS]), False: list(_SYMBOLS[VECTORS:])}

    def _symbol(self, key: object, is_vector: bool) -> Form:
        if key not in self.known:
            if not self.unused[is_vector]:
                raise OutOfReach("there are too many points")
            self.known[key] = self.unused[is_vector].pop(0)
        return self.known[key]

    def _whole(self, term: Term, scope: Point) -> int:
        if not term.names <= {*self.at.values, *scope}:
            raise OutOfReach("an index depends on the vectors")
        return self.at.at(scope).integer(term, "an index")

    def _number(self, term: Term, scope: Point) -> fmpq:
        value = self.at.at(scope).value(term)
        return value if type(value) is fmpq else nearest_fraction(float(value), 1000)

    def _constant(self, term: Term, scope: Point) -> fmpq:
        if not (form := self.form(term, scope)).is_constant() or form == 0:
            raise OutOfReach("a factor is not a constant")
        return form.leading_coefficient()

    def _datum(self, name: str, place: Form, slope: Form | None = None, kind: type[Datum] = Datum) -> Datum:
        if slope is None:
            if found := next((datum for datum in self.data[name] if datum.place == place), None):
                return found
            slope = self._symbol(("slope", name, str(place)), True)
        self.data[name].append(kind(place, slope, self._symbol((name, str(place)), False)))
        return self.data[name][-1]

    def form(self, term: Term, scope: Point) -> Form:
        found = self._value(term, scope)
        # A length becomes its tangent at 1, which loses nothing if it is to be small and the scale is free.
        return (found.square + 1) / 2 if isinstance(found, _Root) else found

    def _value(self, term: Term, scope: Point) -> Form | _Root:
        if shape(term) and ONE not in dimensions(term):
            raise OutOfReach("a matrix has no form")
        if term.names <= {*self.at.values, *scope} and not any(map(shape, subterms(term))):
            return _NIL + self._number(term, scope)
        match term:
            case MatrixName(name):
                return self.free.setdefault((name, 0), self._symbol(name, True))
            case Apply("value", (Unknown(name), index)):
                return self._term(name, self._whole(index, scope))
            case Apply("call" | "grad" as op, (Unknown(name), x)):
                datum = self._datum(name, self.form(x, scope))
                return datum.height if op == "call" else datum.slope
            case Apply("prox" | "proj" as op, (Unknown(name), *steps, x)):
                start, step = self.form(x, scope), self._constant(steps[0], scope) if steps else 1
                if (key := (op, name, step, str(start))) not in self.known:
                    slope = self._symbol(key, True)
                    self._placed(name, start - step * slope, slope, op == "proj")
                return start - step * self.known[key]
            case Apply("zeros"):
                return _NIL
            case Apply("T" | "scalar" | "abs", (inner,)):
                return self._value(inner, scope)
            case Apply("neg", (inner,)):
                return -self.form(inner, scope)
            case Apply("+" | "-" as op, (left, right)):
                return self.form(left, scope) + self.form(right, scope) * (1 if op == "+" else -1)
            case Apply("*", (left, right)):
                return _product(self._value(left, scope), self._value(right, scope))
            case Apply("/", (left, right)):
                return _product(self._value(left, scope), _NIL + 1 / self._constant(right, scope))
            case Apply("^", (base, power)) if self._constant(power, scope) == 2:
                return _square(self._value(base, scope))
            case Apply("norm" | "frobenius" | "sqrt" as op, (inner,)):
                return _Root(self.form(inner, scope) if op == "sqrt" else _square(self.form(inner, scope)))
            case Apply("min" | "max" as op, parts):
                # Right where a minimum is to be large, as the best iterate's gap is.
                bound = self._symbol((term, str(scope)), False)
                self.demands += [(self.form(x, scope) - bound) * (1 if op == "min" else -1) for x in parts]
                return bound
            case Binder("sum", (name,), body, (low, high)) if high != INFINITY:
                indices = range(self._whole(low, scope), self._whole(high, scope) + 1)
                if len(indices) <= _LONGEST:
                    return sum((self.form(body, {**scope, name: fmpq(k)}) for k in indices), _NIL)
        raise OutOfReach("a term has no form")

    def _placed(self, name: str, place: Form, slope: Form, is_set: bool) -> None:
        if is_set:
            self.data[name].append(Datum(place, slope, _NIL))
        else:
            self._datum(name, place, slope)

    def _term(self, name: str, index: int) -> Form:
        if not 0 <= index <= _LONGEST:
            raise OutOfReach("an index is out of range")
        self.horizon = max(self.horizon, index)
        rule = self.rules.get(name)
        if rule is None or index < start_of(rule, self.at):
            return self.free.setdefault((name, index), self._symbol((name, index), True))
        if (name, index) not in self.known:
            self.known[name, index] = self.form(rule.value, {INDEX.name: fmpq(index)})
        return self.known[name, index]

    def _gap(self, fact: Apply, scope: Point) -> Form:
        """The left side minus the right; of their squares, if both are lengths."""
        found = [self._value(side, scope) for side in fact.args]
        if all(isinstance(x, _Root) or x.is_constant() for x in found):
            return _square(found[0]) - _square(found[1])
        return self.form(fact.args[0], scope) - self.form(fact.args[1], scope)

    def assume(self, fact: Term, scope: Point) -> None:
        """What it does not understand, it leaves to the check of the point."""
        match fact:
            case Apply("minimizes", (x, Unknown(name))):
                self._datum(name, self.form(x, scope), _NIL, Lowest)
            case Apply("subgradient", (g, Unknown(name), x)):
                self._datum(name, self.form(x, scope), self.form(g, scope))
            case Apply("in", (x, Unknown(name))):
                self._placed(name, self.form(x, scope), _NIL, True)
            case Apply("=="):
                self.equations.append(self._gap(fact, scope))
            case Apply("<" | "<=" | ">" | ">=" as op):
                self.demands.append(self._gap(fact, scope) * (1 if ">" in op else -1))
            case Apply("chain", links):
                for link in links:
                    self.assume(link, scope)
            case Binder("all", (name,), body, (low, high)) if low != -INFINITY:
                last = horizon = self.horizon
                last = last if high == INFINITY else min(last, self._whole(high, scope))
                for index in range(max(self._whole(low, scope), 0), last + 1):
                    self.assume(body, {**scope, name: fmpq(index)})
                self.horizon = horizon

    def excess(self, claim: Term, scope: Point, variant: int) -> Form:
        """Positive where the claim fails. The variant picks the index of a `for all`, and a side of an equation."""
        match claim:
            case Binder("all", (name,), body, (low, high)) if low != -INFINITY:
                index = self._whole(low, scope) + variant
                index = index if high == INFINITY else min(index, self._whole(high, scope))
                return self.excess(body, {**scope, name: fmpq(index)}, variant)
            case Apply("==", (left, _)):
                gap = self._gap(claim, scope)
                return gap**2 if shape(left) else gap * (-1) ** variant
            case Apply("<" | "<=" | ">" | ">=" as op):
                return self._gap(claim, scope) * (-1 if ">" in op else 1)
        raise OutOfReach("the claim is no comparison")

    def solved(self, form: Form) -> Form:
        return form.compose(*self.images)

    def solve(self) -> None:
        """Take one symbol out for each linear equation. Equal points have equal values, and gradients."""
        while True:
            equations = list(self.equations)
            for name, data in self.data.items():
                placed = [(self.solved(datum.place), datum) for datum in data]
                for first, second in ((a, b) for (x, a), (y, b) in combinations(placed, 2) if x == y):
                    equations.append(first.height - second.height)
                    equations += [first.slope - second.slope] * (self.classes[name].most is not None)
            linear = next((x for x in map(self.solved, equations) if x.total_degree() == 1), None)
            if linear is None:
                return
            powers, factor = max(linear.terms(), key=lambda pair: pair[0][::-1])
            step = [x - linear / factor if power else x for x, power in zip(_SYMBOLS, powers, strict=True)]
            self.images = [image.compose(*step) for image in self.images]

    def solved_data(self, name: str) -> list[Datum]:
        return [type(datum)(*map(self.solved, datum)) for datum in self.data[name]]

    def ties(self) -> list[Form]:
        return [form for form in map(self.solved, self.equations) if form != 0]

    def conditions(self) -> list[Form]:
        found = [*map(self.solved, self.demands)]
        for name, curvature in self.classes.items():
            found += curvature.conditions(self.solved_data(name))
        return [form for form in found if form != 0]


def start_of(rule: Rule, at: Evaluation) -> int:
    return max(at.integer(rule.low, "an index") + rule.offset, int(rule.reads_the_start))


def _linear(form: Form) -> Form:
    if form.total_degree() > 2:
        raise OutOfReach("a term is not linear in the Gram matrix")
    return form


def _square(value: Form | _Root) -> Form:
    return value.square if isinstance(value, _Root) else _linear(value * value)


def _product(left: Form | _Root, right: Form | _Root) -> Form | _Root:
    if isinstance(left, _Root) or isinstance(right, _Root):
        return _Root(_linear(_square(left) * _square(right)))
    return _linear(left * right)
