"""Sequences, random variables and `for all` at a point."""

from __future__ import annotations

from random import Random

from verify.language.problem import Problem
from verify.language.tree import Binder, Term
from verify.numeric.arithmetic import OutOfReach, Value
from verify.numeric.evaluate import Evaluation, Point
from verify.numeric.facts import Outcome
from verify.numeric.sampling import Draw


def with_processes(problem: Problem, at: Evaluation, how: Draw, random: Random) -> Point | None:
    """`at.values`, which has the numbers, matrices, functions and sets, with a Member for each other unknown.

    It may change values, and add the outcomes under a name of its own. The caller checks every given afterwards.
    """
    return at.values if all(variable.name in at.values for variable in problem.variables) else None


def expectation(at: Evaluation, term: Binder) -> Value:
    raise OutOfReach("there are no outcomes here")


def statement(at: Evaluation, term: Term) -> Outcome:
    """`all`, `every`, `independent`, `uniform` or `weighted`. A given counts only if it is Truth.TRUE."""
    raise OutOfReach("a 'for all' is not decided here")
