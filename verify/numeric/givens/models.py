"""Models from z3. As a lead, a model comes from a loose translation and is not believed until evaluated."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

import z3
from flint import arb, fmpq

from verify.language.fact_terms import as_term, denial, is_joined, operands
from verify.language.input_limits import rational_value
from verify.language.problem import Problem
from verify.language.tree import Apply, Fact, Name, Property, Relation, Term
from verify.numeric.arithmetic import Value
from verify.numeric.evaluate import Point
from verify.numeric.facts import QUICK
from verify.numeric.givens.plans import is_compound
from verify.numeric.process_state import precision

_WORK = 300_000  # z3's own deterministic measure
_BACKSTOP_MS = 10_000
_HIGHEST_POWER = 12
_OPERATORS = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "neg": operator.neg},
    **{"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le},
    **{">": operator.gt, ">=": operator.ge},
}


class _NotAlgebraic(Exception):
    pass


def leads(problem: Problem, *, against_claim: bool, certain: bool = False) -> Iterator[Point]:
    """Values for the numbers that seem to meet the givens and, if asked, to break a link.

    With `certain`, every given is translated exactly, and an algebraic value comes as a ball around it.
    """
    opposites = [[denial(link)] for link in problem.links if isinstance(link, Relation) or is_compound(link)]
    for goal in opposites if against_claim else [[]]:
        try:
            point = _Query(problem, certain).model(goal)
        except (_NotAlgebraic, z3.Z3Exception):
            continue
        if point:
            yield point


class _Query:
    def __init__(self, problem: Problem, certain: bool) -> None:
        self.problem, self.certain, self.context = problem, certain, z3.Context()
        self.conditions: list[Any] = []
        self.known: dict[Term, Any] = {}

    def model(self, goal: Sequence[Fact]) -> Point | None:
        required = [self.fact(fact) for fact in goal]
        for fact in self.problem.assumptions:
            try:
                required.append(self.fact(fact))
            except _NotAlgebraic:
                if self.certain and not any(v.declaration == fact for v in self.problem.variables):
                    raise
        numbers = [v for v in self.problem.variables if self.certain or v.term in self.known]
        unknowns = {v.name: self.term(v.term) for v in numbers}
        # The method for real polynomials is much the stronger, so integers are first treated as reals.
        relaxed = z3.Tactic("qfnra-nlsat", self.context).solver()
        for solver in (relaxed, z3.SimpleSolver(self.context)):
            solver.set(rlimit=_WORK, timeout=_BACKSTOP_MS)
            solver.add(*required, *self.conditions)
            if solver is not relaxed:
                solver.add(*(z3.IsInt(unknowns[v.name]) for v in numbers if v.integer))
            if solver.check() != z3.sat:
                return None
            point = {name: self.value(solver.model().eval(x, True)) for name, x in unknowns.items()}
            if all(type(point[v.name]) is fmpq and point[v.name].q == 1 for v in numbers if v.integer):
                return point
        return None

    def value(self, found: Any) -> Value:
        if not z3.is_algebraic_value(found):
            return _rational(found)
        if not self.certain:
            return _rational(found.approx(20))
        with precision(QUICK.bits):
            return arb(_rational(found.approx(75))) + arb(0, 1e-74)

    def fact(self, fact: Fact) -> Any:
        if is_joined(whole := as_term(fact)):
            join = {"and": z3.And, "or": z3.Or, "=>": z3.Implies}[whole.op]
            return join(*map(self.fact, operands(whole)))
        if isinstance(fact, Property):
            raise _NotAlgebraic
        return _OPERATORS[fact.op](self.term(fact.left), self.term(fact.right))  # type: ignore[operator]

    def term(self, term: Term) -> Any:
        if term not in self.known:
            self.known[term] = self.translate(term)
        return self.known[term]

    def translate(self, term: Term) -> Any:
        match term:
            case _ if (value := rational_value(term)) is not None:
                if max(abs(value.numerator), value.denominator).bit_length() > 1000:
                    raise _NotAlgebraic
                return z3.RealVal(str(value), self.context)
            case Name(name):
                return z3.Real(name, self.context)
            case Apply("pi") if not self.certain:
                return z3.RealVal("3.14159265358979323846", self.context)
            case Apply("+" | "-" | "*" | "neg" as op, args):
                return _OPERATORS[op](*map(self.term, args))  # type: ignore[operator]
            case Apply("/", (top, bottom)):
                self.conditions.append(self.term(bottom) != 0)
                return self.term(top) / self.term(bottom)
            case Apply("^", (base, exponent)) if (power := rational_value(exponent)) is not None:
                if max(abs(power.numerator), power.denominator) <= _HIGHEST_POWER and power:
                    result = z3.Product([self.root(base, power.denominator)] * abs(power.numerator))
                    self.conditions += [result != 0] * (power < 0)
                    return result if power > 0 else 1 / result
            case Apply("sqrt", (inner,)):
                return self.root(inner, 2)
            case Apply("abs", (inner,)):
                return z3.If(self.term(inner) >= 0, self.term(inner), -self.term(inner))
            case Apply("min" | "max" as op, args):
                x, y = map(self.term, args)
                return z3.If(x <= y if op == "min" else x >= y, x, y)
        raise _NotAlgebraic

    def root(self, term: Term, degree: int) -> Any:
        if degree == 1:
            return self.term(term)
        root = z3.FreshReal(ctx=self.context)
        self.conditions += [root >= 0, z3.Product([root] * degree) == self.term(term)]
        return root


def _rational(value: Any) -> fmpq:
    if not z3.is_rational_value(value):
        raise _NotAlgebraic
    return fmpq(value.as_string())
