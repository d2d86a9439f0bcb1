"""Running a method epoch by epoch until it converges, diverges or reaches its limit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from verify.errors import InputError

from .problems import Array, Constrained, Quadratic, finite_array, positive_number

Problem = TypeVar("Problem", Quadratic, Constrained)

DIVERGED = 1e12  # an error this many times the first one


@dataclass(frozen=True)
class Method(Generic[Problem]):
    """`epoch` advances states, one a row, as the paper states it.

    `update_matrix(problem)` is M in z⁺ − z* = M(z − z*); for a random method that holds in the mean.
    """

    name: str
    solves: type[Problem]
    epoch: Callable[[Problem, Array, np.random.Generator], Array]
    update_matrix: Callable[..., Array]
    random: bool = False


@dataclass(frozen=True, eq=False)
class Run:
    """`epochs` has an entry for each start: the first epoch within the tolerance, or infinity.

    `errors[k]` holds each start's relative error after k epochs, and `states` the last states.
    """

    outcome: Literal["converged", "diverged", "limit reached"]
    epochs: Array
    errors: Array
    states: Array


def run(
    method: Method[Problem],
    problem: Problem,
    starts: ArrayLike,
    *,
    tolerance: float = 1e-8,
    limit: int = 100_000,
    seed: int = 0,
) -> Run:
    """Iterate from one start, or from one in each row, until every start has been within the tolerance."""
    if not isinstance(problem, method.solves):
        raise InputError(
            f"{method.name} solves a {method.solves.__name__} problem, not {type(problem).__name__}"
        )
    rng = np.random.default_rng(seed)
    return iterate(lambda z: method.epoch(problem, z, rng), problem, starts, tolerance, limit)


def iterate(
    epoch: Callable[[Array], Array], problem: Problem, starts: ArrayLike, tolerance: float, limit: int
) -> Run:
    states, tolerance = start_states(problem, starts), positive_number("tolerance", tolerance)
    first = error(problem, states)
    scale = np.where(first > 0, first, np.inf)
    errors = [first / scale]
    epochs = np.where(errors[0] <= tolerance, 0, np.inf)
    with np.errstate(over="ignore", invalid="ignore"):
        while np.isinf(epochs).any():
            if not (errors[-1] < DIVERGED).all():
                return Run("diverged", epochs, np.array(errors), states)
            if len(errors) > limit:
                return Run("limit reached", epochs, np.array(errors), states)
            states = epoch(states)
            errors.append(error(problem, states) / scale)
            epochs[np.isinf(epochs) & (errors[-1] <= tolerance)] = len(errors) - 1
    return Run("converged", epochs, np.array(errors), states)


def error(problem: Problem, states: Array) -> Array:
    return np.linalg.norm((states - problem.solution) @ problem.gauge.T, axis=1)


def start_states(problem: Problem, starts: ArrayLike) -> Array:
    """Starts as rows. Multipliers that are left out start at zero."""
    states, size = np.atleast_2d(finite_array("the start", starts)), len(problem.solution)
    n = problem.n if isinstance(problem, Constrained) else size
    if states.ndim != 2 or states.shape[1] not in (n, size):
        raise InputError(f"a start must be a row of {n} entries; the shape given is {np.shape(starts)}")
    return np.pad(states, ((0, 0), (0, size - states.shape[1])))
