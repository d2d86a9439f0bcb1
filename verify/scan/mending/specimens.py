"""A few points that meet a step's givens, at which hundreds of its edits are tried for little work."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, cycle, islice

import numpy as np
from flint import fmpq

from verify.errors import InputError
from verify.language.fact_terms import links_of, names_in, sides
from verify.language.problem import Problem
from verify.language.scope import Scope
from verify.language.term_parts import op_of
from verify.language.tree import (
    INFINITY,
    ORDERS,
    OUTCOME,
    SIDES,
    Fact,
    Property,
    Relation,
    Statement,
    Term,
    unsigned,
)
from verify.language.unknown_checker import UnknownChecker
from verify.numeric.arithmetic import Undefined, Unsure, Value
from verify.numeric.evaluate import Budget, Evaluation, Point
from verify.numeric.facts import QUICK, admits, parts
from verify.numeric.members.casting import Caster
from verify.numeric.members.member_evaluation import MemberEvaluation
from verify.numeric.members.recipes import EXTREMES
from verify.numeric.random_numbers import Style
from verify.numeric.sampling import Draw

_STYLES: tuple[Style, ...] = ("spread", "spread", "simple", "spread", "simple", "mixed", "simple")
_REACHES = (1, 2, 1, 1, 2, 0, 0, 3, 0)
_ONE_POINT, _ONE_VALUE = 30_000, 20_000


class _Remembering(UnknownChecker):
    """An edit shares all but one path of its tree with the step."""

    checked: dict[tuple[Term, tuple[str, ...]], Term]

    def term(self, term: Term) -> Term:
        if op_of(term) in ("row", "|", *SIDES, *ORDERS):
            raise self.fail("this has no value by itself", term)
        if not term.names.isdisjoint(self.arguments):
            return super().term(term)
        if (key := (term, self.bound)) not in self.checked:
            self.checked[key] = super().term(term)
        return self.checked[key]


class Specimens:
    """Statements and terms are given as parsed. Once `work` is spent, nothing has a value any more."""

    def __init__(self, problem: Problem, work: int) -> None:
        self.problem, self.work = problem, work
        scope = Scope(problem.givens, {}, problem.statement)
        self.checker = _Remembering(
            "", scope.definitions, scope.matrices, scope.integers, scope.reals, scope.numbers
        )
        self.checker.declared, self.checker.checked = scope.declared_unknowns, {}

    def draw(self, count: int) -> Iterator[Evaluation]:
        """Generic points and simple ones, in few dimensions."""
        caster, stop = Caster(self.problem), self.work // 2
        count = count if self.problem.variables else 1
        for turn, (style, reach) in enumerate(islice(zip(cycle(_STYLES), cycle(_REACHES)), count)):
            if self.work < stop:
                return
            budget, point = Budget(_ONE_POINT), None
            seed = turn // 3 if turn % 3 == 2 else turn + len(EXTREMES)
            with suppress(Undefined, Unsure):
                if cast := caster.cast(Draw(style, reach, turn), seed, budget):
                    plain = (
                        _sharpened(caster.problem, dict(cast.plain), turn, budget) if turn % 2 else cast.plain
                    )
                    point = caster.point(replace(cast, plain=plain), budget) or caster.point(cast, budget)
            self.work -= _ONE_POINT - budget.left
            if point is not None:
                yield self.at(point)

    def at(self, point: Point) -> Evaluation:
        return MemberEvaluation(QUICK, {OUTCOME.name: fmpq(0), **point}, Budget(0))

    def checked(self, term: Term) -> Term | None:
        try:
            return self.checker.term(term)
        except InputError:
            self.checker.bound, self.checker.expanding = (), []
            return None

    def fact(self, statement: Statement) -> Fact | None:
        try:
            return self.checker.fact(links_of(statement)[0])
        except InputError:
            self.checker.bound, self.checker.expanding = (), []
            return None

    def residue(self, fact: Fact | None, at: Evaluation) -> list[float] | None:
        """The entries of left - right; of a property, those of its term."""
        if fact is None or self.work < 0 or not names_in(fact) <= at.values.keys():
            return None
        at.budget.left = _ONE_VALUE
        try:
            if isinstance(fact, Property):
                return [*map(_rounded, parts(QUICK, at.side(fact.term)))]
            left, right = at.side(fact.left), at.side(fact.right)
            if isinstance(left, float) or isinstance(right, float):
                return None
            return [*map(_rounded, map(QUICK.subtract, parts(QUICK, left), parts(QUICK, right)))]
        except (Undefined, Unsure):
            return None
        finally:
            self.work -= _ONE_VALUE - at.budget.left

    def margin(self, fact: Fact | None, at: Evaluation) -> float | None:
        """Negative where the fact fails, and 0 where its sides are equal."""
        if (residue := self.residue(fact, at)) is None or not all(abs(x) < 1e150 for x in residue):
            return None
        if isinstance(fact, Relation):
            return -max(map(abs, residue)) if fact.op == "==" else residue[0] * (1 if ">" in fact.op else -1)
        matrix = np.reshape(residue, (round(len(residue) ** 0.5), -1))
        least = float(np.linalg.eigvalsh(matrix)[0] if (matrix == matrix.T).all() else -abs(matrix).max())
        return least if abs(least) > 1e-12 * abs(matrix).max() else 0.0

    def value(self, term: Term, at: Evaluation) -> float:
        """The sum of its entries, or nan."""
        checked = self.checked(term)
        residue = self.residue(Property(checked, "real") if checked else None, at)
        return np.nan if residue is None else sum(residue)

    def is_positive(self, at: Evaluation, but: frozenset[str]) -> bool:
        """Whether no number of the step is negative here."""
        names = names_in(*self.problem.links) - but
        numbers = (v.name for v in self.problem.variables if v.is_number and v.name in names)
        return not any(type(x := at.values[name]) is fmpq and x < 0 for name in numbers)


def is_on_numbers(problem: Problem) -> bool:
    return all(variable.is_number for variable in problem.variables)


def _sharpened(problem: Problem, point: dict[str, Value], turn: int, budget: Budget) -> Point:
    """Nearer to where bounds are attained: with positive numbers, equality in the givens, or equal vectors."""
    reals = [v.name for v in problem.variables if type(point[v.name]) is fmpq and not v.integer]
    point |= {name: abs(point[name]) for name in reals}
    for first, second in combinations(problem.variables, 2) if turn % 8 == 7 else ():
        if first.shape and first.shape == second.shape:
            point[second.name] = point[first.name]
    for fact in problem.assumptions:
        is_bound = len(names_in(fact)) > 2 and INFINITY not in map(unsigned, sides(fact))
        if is_bound and isinstance(fact, Relation) and fact.op in ("<=", ">="):
            for name in (name for name in reals if name in names_in(fact)):
                moved = ({**point, name: point[name] + step} for step in (0, 1))
                here, there = (
                    MemberEvaluation(QUICK, p, budget).value(fact.left - fact.right) for p in moved
                )
                if type(here) is fmpq is type(there) and here != there:
                    tight = {**point, name: point[name] + here / (here - there)}
                    if admits(problem.assumptions, tight, budget) and admits(
                        [replace(fact, op="==")], tight, budget
                    ):
                        point = tight
                        break
    return point


def _rounded(x: Value) -> float:
    ball = QUICK.lift(x)
    return 0.0 if ball.contains(0) else float(ball)
