"""Simple fractions that seem to solve the equations among the givens. Like every lead, they are then checked."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import hypot

import mpmath
from flint import fmpq

from verify.language.fact_terms import names_in
from verify.language.problem import Problem
from verify.language.shapes import is_spectrum, shape
from verify.language.tree import Relation
from verify.numeric.endless import FullEvaluation
from verify.numeric.evaluate import Budget, Point
from verify.numeric.facts import QUICK, decide

Residuals = Callable[[list[float]], list[float]]

_STARTS = (2.3, 0.4, 11.0, -1.7, -0.3)
_MOST_NAMES = 6
_STEPS, _HALVINGS = 40, 8
_LARGEST_DENOMINATOR = 1_000
_WORK = 400_000


def newton_leads(problem: Problem) -> Iterator[Point]:
    """Where the equations are enough to fix all the numbers in them."""
    equations = [
        fact
        for fact in problem.assumptions
        if isinstance(fact, Relation) and fact.op == "==" and not (shape(fact.left) or is_spectrum(fact.left))
    ]
    unknowns = [variable for variable in problem.variables if variable.name in names_in(*equations)]
    if not 0 < len(unknowns) <= min(len(equations), _MOST_NAMES) or any(v.shape for v in unknowns):
        return
    names, budget = [variable.name for variable in unknowns], Budget(_WORK)

    def residuals(values: list[float]) -> list[float]:
        point: Point = {name: fmpq(*x.as_integer_ratio()) for name, x in zip(names, values, strict=True)}
        outcomes = [decide(fact, FullEvaluation(QUICK, point, budget)) for fact in equations]
        if not all(outcome.sides for outcome in outcomes):
            raise ArithmeticError
        return [float(outcome.sides[0]) - float(outcome.sides[1]) for outcome in outcomes]

    for start in _STARTS:
        with suppress(ArithmeticError, TypeError, ValueError):  # a side has no finite value on the way
            values = _solved(residuals, [start * (1 + place / 7) for place in range(len(names))])
            simple = (Fraction(x).limit_denominator(_LARGEST_DENOMINATOR) for x in values)
            yield {name: fmpq(x.numerator, x.denominator) for name, x in zip(names, simple, strict=True)}


def _solved(residuals: Residuals, values: list[float]) -> list[float]:
    """By the Gauss-Newton method, with differences for the derivatives."""
    errors = residuals(values)
    for _ in range(_STEPS):
        if hypot(*errors) < 1e-11:
            break
        slopes = []
        for place, x in enumerate(values):
            step = 1e-7 * (1 + abs(x))
            moved = residuals([*values[:place], x + step, *values[place + 1 :]])
            slopes.append([(new - old) / step for new, old in zip(moved, errors, strict=True)])
        turned = mpmath.fp.matrix(slopes)
        direction = mpmath.fp.lu_solve(turned * turned.T, turned * mpmath.fp.matrix(errors))
        values, errors = _improved(residuals, values, list(direction), hypot(*errors))
    return values


def _improved(
    residuals: Residuals, values: list[float], direction: list[float], error: float
) -> tuple[list[float], list[float]]:
    for halvings in range(_HALVINGS):
        moved = [x - change / 2**halvings for x, change in zip(values, direction, strict=True)]
        with suppress(ArithmeticError):
            if hypot(*(errors := residuals(moved))) < error:
                return moved, errors
    return values, [0.0]  # no better point is near, so this one is offered
