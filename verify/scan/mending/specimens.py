"""A few points that meet a step's givens, at which hundreds of its edits are tried for little work."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, cycle, islice

import numpy as np
from flint import fmpq

from verify.errors import InputError
from verify.language.fact_terms import links_of, names_in
from verify.language.problem import Problem
from verify.language.scope import Scope
from verify.language.tree import OUTCOME, Fact, Property, Relation, Statement, Term
from verify.language.unknown_checker import UnknownChecker
from verify.numeric.arithmetic import Undefined, Unsure, Value
from verify.numeric.evaluate import Budget, Evaluation, Point
from verify.numeric.facts import QUICK, parts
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
        """Generic points; and some with positive numbers, or with equal vectors, where bounds are attained."""
        caster, stop = Caster(self.problem), self.work // 2
        count = count if self.problem.variables else 1
        for turn, (style, reach) in enumerate(islice(zip(cycle(_STYLES), cycle(_REACHES)), count)):
            if self.work < stop:
                return
            budget, point = Budget(_ONE_POINT), None
            seed = turn // 3 if turn % 3 == 2 else turn + len(EXTREMES)
            with suppress(Undefined, Unsure):
                if cast := caster.cast(Draw(style, reach, turn), seed, budget):
                    plain = dict(cast.plain)
                    for name in (v.name for v in caster.problem.variables if not v.shape and turn % 2):
                        plain[name] = abs(x) if type(x := plain[name]) is fmpq else x
                    for first, second in combinations(caster.problem.variables, 2) if turn % 8 == 7 else ():
                        if first.shape and first.shape == second.shape:
                            plain[second.name] = plain[first.name]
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
        residue = self.residue(checked and Property(checked, "real"), at)
        return np.nan if residue is None else sum(residue)

    def is_positive(self, at: Evaluation) -> bool:
        """Whether no number of the step is negative here."""
        names = names_in(*self.problem.links)
        numbers = (v.name for v in self.problem.variables if not (v.shape or v.unknown) and v.name in names)
        return not any(type(x := at.values[name]) is fmpq and x < 0 for name in numbers)


def _rounded(x: Value) -> float:
    ball = QUICK.lift(x)
    return 0.0 if ball.contains(0) else float(ball)
