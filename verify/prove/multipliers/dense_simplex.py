"""The simplex method on a full tableau. A small program takes it less time than SciPy takes to load."""

from __future__ import annotations

from typing import Any

import numpy as np

_TOLERANCE = 1e-9
_RESIDUE = (
    1e-13  # what counts as 0 in a solution: close bounds of a constant must not pass for a contradiction
)
_MAX_PIVOTS = 200


class Stalled(Exception):
    """No answer either way."""


def vertex_of(values: list[float], rows: list[int], starts: list[int], costs: list[float], rays: int) -> Any:
    """The cheapest weights with which sparse columns add up to the last. The first `rays` are not negative."""
    matrix = np.zeros((max(rows, default=0) + 1, len(starts) - 1))
    matrix[rows, np.repeat(range(len(starts) - 1), np.diff(starts))] = values
    both_ways = np.column_stack([matrix[:, :-1], -matrix[:, rays:-1]])
    if (found := _least_cost(both_ways, matrix[:, -1], [*costs, *costs[rays:]])) is None:
        return None
    found[rays : len(costs)] -= found[len(costs) :]
    return found[: len(costs)]


def _least_cost(matrix: Any, target: Any, costs: Any) -> Any:
    """A vertex x >= 0 with matrix @ x == target and the least costs @ x, or None. No cost is negative."""
    rows, columns = matrix.shape
    body = np.column_stack([matrix, target]) * np.where(target < 0, -1, 1)[:, None]
    # The last two rows are the reduced costs: the real ones, and those of a slack in each row.
    tableau = np.vstack([body, [*costs, 0], -body.sum(axis=0)])
    basis = np.full(rows, columns)  # `columns` stands for a slack, which never comes back once it has left
    _descend(tableau, basis, -1)
    if tableau[-1, -1] < -_RESIDUE:
        return None
    for row in np.flatnonzero(basis == columns):
        if abs(tableau[row, column := abs(tableau[row, :-1]).argmax()]) > _TOLERANCE:
            _pivot(tableau, basis, row, column)
    _descend(tableau, basis, -2)
    values = np.zeros(columns + 1)
    values[basis] = tableau[:rows, -1]
    return np.where(values > _RESIDUE, values, 0)[:-1]


def _descend(tableau: Any, basis: Any, objective: int) -> None:
    """Along the steepest edge. Of the rows that tie, that with the largest pivot leaves."""
    body = tableau[: len(basis)]
    for _ in range(_MAX_PIVOTS):
        slopes = tableau[objective, :-1] / np.sqrt(1 + np.square(body[:, :-1]).sum(axis=0))
        if slopes[column := slopes.argmin()] > -_TOLERANCE:
            return
        if not len(rows := np.flatnonzero(body[:, column] > _TOLERANCE)):
            break
        steps = body[rows, -1] / body[rows, column]
        ties = rows[steps <= steps.min() + _RESIDUE]
        _pivot(tableau, basis, ties[body[ties, column].argmax()], column)
    raise Stalled


def _pivot(tableau: Any, basis: Any, row: Any, column: Any) -> None:
    scaled = tableau[row] / tableau[row, column]
    tableau -= np.outer(tableau[:, column], scaled)
    tableau[row], basis[row] = scaled, column
