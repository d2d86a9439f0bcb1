"""Simple fractions that seem to solve the equations among the givens. Like every lead, they are then checked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from math import inf

import mpmath
from flint import fmpq

from verify.language.fact_terms import names_in
from verify.language.problem import Problem
from verify.language.shapes import is_spectrum, shape
from verify.language.tree import Relation
from verify.numeric.arithmetic import nearest_fraction
from verify.numeric.evaluate import Budget, Point
from verify.numeric.facts import QUICK, FullEvaluation, decide

_STARTS = (2.3, 0.4, 11.0, -1.7, -0.3)
_MOST_NAMES = 6
_STEPS = 40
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

    def residuals(*values: float) -> list[float]:
        point: Point = {name: fmpq(*x.as_integer_ratio()) for name, x in zip(names, values, strict=True)}
        outcomes = [decide(fact, FullEvaluation(QUICK, point, budget)) for fact in equations]
        # Outside the domain a step counts as too long, and is halved.
        return [float(o.sides[0]) - float(o.sides[1]) if o.sides else inf for o in outcomes]

    def slopes(*values: float) -> mpmath.matrix:
        """mpmath's own differences have a fixed step, which is lost in a large value."""
        errors, columns = mpmath.fp.matrix(residuals(*values)), []
        for place, x in enumerate(values):
            step = 1e-7 * (1 + abs(x))
            moved = mpmath.fp.matrix(residuals(*values[:place], x + step, *values[place + 1 :]))
            columns.append(list((moved - errors) / step))
        return mpmath.fp.matrix(columns).T

    for start in _STARTS:
        with suppress(ArithmeticError, TypeError, ValueError):  # a side has no finite value on the way
            first = [start * (1 + place / 7) for place in range(len(names))]
            values = mpmath.fp.findroot(residuals, first, J=slopes, tol=0, maxsteps=_STEPS, verify=False)
            simple = (nearest_fraction(x, _LARGEST_DENOMINATOR) for x in values)
            yield dict(zip(names, simple, strict=True))
