"""Models from z3, as leads. The translation is loose, and nothing is believed until it is evaluated."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

import z3
from flint import fmpq

from verify.language.limits import rational_value
from verify.language.problem import Problem
from verify.language.tree import NEGATED, Apply, Fact, Name, Property, Relation, Term
from verify.numeric.evaluate import Point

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


def leads(problem: Problem, *, against_claim: bool) -> Iterator[Point]:
    """Values for the numbers that seem to meet the givens and, if asked, to break a link."""
    opposites = [
        [Relation(NEGATED[link.op], link.left, link.right)]
        for link in problem.links
        if isinstance(link, Relation)
    ]
    for goal in opposites if against_claim else [[]]:
        try:
            point = _Query(problem).model(goal)
        except (_NotAlgebraic, z3.Z3Exception):
            continue
        if point:
            yield point


class _Query:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.context = problem, z3.Context()
        self.conditions: list[Any] = []
        self.known: dict[Term, Any] = {}

    def model(self, goal: Sequence[Fact]) -> Point | None:
        required = [self.fact(fact) for fact in goal]
        for fact in self.problem.assumptions:
            try:
                required.append(self.fact(fact))
            except _NotAlgebraic:
                continue
        numbers = [v for v in self.problem.variables if v.term in self.known]
        # The method for real polynomials is much the stronger, so integers are first treated as reals.
        relaxed = z3.Tactic("qfnra-nlsat", self.context).solver()
        for solver in (relaxed, z3.SimpleSolver(self.context)):
            solver.set(rlimit=_WORK, timeout=_BACKSTOP_MS)
            solver.add(*required, *self.conditions)
            if solver is not relaxed:
                solver.add(*(z3.IsInt(self.known[v.term]) for v in numbers if v.integer))
            if solver.check() != z3.sat:
                return None
            point = {v.name: _rational(solver.model().eval(self.known[v.term], True)) for v in numbers}
            if all(point[v.name].q == 1 for v in numbers if v.integer):
                return point
        return None

    def fact(self, fact: Fact) -> Any:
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
            case Apply("pi"):
                return z3.RealVal("3.14159265358979323846", self.context)
            case Apply("+" | "-" | "*" | "neg" as op, args):
                return _OPERATORS[op](*map(self.term, args))  # type: ignore[operator]
            case Apply("/", (top, bottom)):
                self.conditions.append(self.term(bottom) != 0)
                return self.term(top) / self.term(bottom)
            case Apply("^", (base, exponent)) if (power := rational_value(exponent)) is not None:
                if max(abs(power.numerator), power.denominator) <= _HIGHEST_POWER and power:
                    result = z3.Product([self.root(base, power.denominator)] * abs(power.numerator))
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
    if z3.is_algebraic_value(value):
        value = value.approx(20)
    if not z3.is_rational_value(value):
        raise _NotAlgebraic
    return fmpq(value.as_string())
