"""Points that certainly exist and meet the givens, though they cannot be written down: each lies in balls."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from flint import fmpq

from verify.language.fact_terms import names_in
from verify.language.problem import Problem
from verify.language.tree import Relation
from verify.numeric.arithmetic import Undefined, Unsure, Value
from verify.numeric.endless import FullEvaluation
from verify.numeric.evaluate import Budget, Point
from verify.numeric.facts import QUICK, admits
from verify.numeric.models import leads
from verify.numeric.process_state import precision
from verify.numeric.sampling import Draw, Sampler
from verify.numeric.solving import compares_numbers

_DRAWS = 12
_WORK = 400_000
_NARROWINGS = 400
_SIZES = [fmpq(k, 7) for k in range(1, 29)] + [fmpq(3, 2) ** k for k in range(-30, 50, 2)]
_GRID = sorted({*_SIZES, *(-size for size in _SIZES)})


def enclosed_points(problem: Problem) -> Iterator[Point]:
    """By changes of sign, and from the algebraic models of z3."""
    yield from _by_changes_of_sign(problem)
    for point in leads(problem, against_claim=False, certain=True):
        yield point
        yield from leads(problem, against_claim=True, certain=True)


def _by_changes_of_sign(problem: Problem) -> Iterator[Point]:
    """Draw a point for the other givens, then move one real variable for each equation in turn."""
    equations = _triangular(problem)
    others = tuple(fact for fact in problem.assumptions if fact not in [eq for eq, _ in equations])
    sampler, budget = Sampler(replace(problem, assumptions=others)), Budget(_WORK)
    for number in range(_DRAWS if equations else 0):
        if (drawn := sampler.draw(Draw("simple", number % 3, number), budget)) is None:
            continue
        point = dict(drawn)
        for equation, name in equations:
            if (root := _root(equation, name, point, number, budget)) is None:
                break
            point[name] = root
        else:
            if admits(others, point, budget):
                yield point


def _triangular(problem: Problem) -> list[tuple[Relation, str]]:
    """Equations between numbers, each with a real variable that no earlier one has."""
    reals = [v.name for v in problem.variables if not (v.integer or v.shape)]
    sizes = {name for v in problem.variables for size in v.shape or () for name in size.names}
    waiting = [
        f for f in problem.assumptions if isinstance(f, Relation) and f.op == "==" and compares_numbers(f)
    ]
    ordered: list[tuple[Relation, str]] = []
    while own := [
        (equation, name)
        for name in reals
        for equation in waiting
        if name not in sizes and [other for other in waiting if name in names_in(other)] == [equation]
    ]:
        ordered.insert(0, own[0])
        waiting.remove(own[0][0])
    return ordered


def _root(equation: Relation, name: str, point: Point, choice: int, budget: Budget) -> Value | None:
    """A ball that holds a solution, by the intermediate value theorem.

    The evaluator gives a value on a ball only where the term is continuous: at a pole or a jump it is unsure.
    """

    def sign(x: Value) -> int | None:
        at = FullEvaluation(QUICK, {**point, name: x}, budget)
        try:
            found = QUICK.sign(at.value(equation.left - equation.right))
        except (Undefined, Unsure):
            return None
        return (found or 0) if at.basis.rigorous else None

    with precision(QUICK.bits):
        signed = [(x, found) for x in _GRID if (found := sign(x))]
        changes = [(low, high, first) for (low, first), (high, last) in pairwise(signed) if first != last]
        if not changes:
            return None
        changes.sort(key=lambda change: abs(change[0]))  # a wave has them everywhere
        low, high, first = changes[choice % len(changes)]
        for _ in range(_NARROWINGS):
            # Two tries, as one may fall on the root itself.
            inner = (QUICK.lift(low + (high - low) * fmpq(k, 11)).mid().fmpq() for k in (5, 6))
            middle, found = next(((x, s) for x in inner if low < x < high and (s := sign(x))), (None, None))
            if middle is None:
                break
            low, high = (middle, high) if found == first else (low, middle)
        ball = QUICK.lift(low).union(QUICK.lift(high))
        return ball if sign(ball) == 0 else None
