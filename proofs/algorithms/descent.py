"""Gradient descent and the five orders of coordinate descent: each one's epoch, then its update matrix."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from .iteration import Method, run
from .problems import Array, Quadratic
from .sweeps import (
    back_substitute,
    correction_matrix,
    double_sweep,
    expected_sweep_inverse,
    permuted_sweep,
    sweep,
    sweep_inverse,
)


def gd_epoch(p: Quadratic, x: Array, rng: Generator) -> Array:
    return x - (x @ p.Q - p.b) / p.lipschitz


def gd_matrix(p: Quadratic) -> Array:
    return np.eye(len(p.Q)) - p.Q / p.lipschitz


def cyclic_epoch(p: Quadratic, x: Array, rng: Generator) -> Array:
    return sweep(p.Q, p.b, x, range(len(p.Q)))


def cyclic_matrix(p: Quadratic) -> Array:
    """Eq. (4)."""
    return _pass_matrix(p, sweep_inverse(p.Q))


def randomized_epoch(p: Quadratic, x: Array, rng: Generator) -> Array:
    """n coordinates drawn with replacement."""
    n = len(p.Q)
    return sweep(p.Q, p.b, x, rng.integers(n, size=(n, len(x))))


def randomized_matrix(p: Quadratic) -> Array:
    n = len(p.Q)
    return np.linalg.matrix_power(np.eye(n) - p.Q / np.diag(p.Q)[:, None] / n, n)


def permuted_epoch(p: Quadratic, x: Array, rng: Generator) -> Array:
    return permuted_sweep(p.Q, p.b, x, rng)


def permuted_matrix(p: Quadratic, W: Array | None = None) -> Array:
    """`W` stands in for the mean of Γ⁻¹ over all orders, where that is out of reach."""
    return _pass_matrix(p, expected_sweep_inverse(p.Q) if W is None else W)


def sgs_epoch(p: Quadratic, x: Array, rng: Generator) -> Array:
    """Algorithm 1."""
    return double_sweep(p.Q, p.b, x)


def sgs_matrix(p: Quadratic) -> Array:
    """Eq. (5)."""
    W = sweep_inverse(p.Q)
    return _pass_matrix(p, W.T) @ _pass_matrix(p, W)


def gbs_epoch(p: Quadratic, x: Array, rng: Generator) -> Array:
    """Algorithm 2."""
    prediction = cyclic_epoch(p, x, rng)
    return x - back_substitute(p.Q, x - prediction)


def gbs_matrix(p: Quadratic) -> Array:
    """Eq. (10)."""
    return _pass_matrix(p, correction_matrix(p.Q) @ sweep_inverse(p.Q))


def _pass_matrix(p: Quadratic, W: Array) -> Array:
    return np.eye(len(p.Q)) - W @ p.Q


DESCENT: dict[str, Method[Quadratic]] = {
    method.name: method
    for method in (
        Method("GBS-CD", Quadratic, gbs_epoch, gbs_matrix),
        Method("sGS-CD", Quadratic, sgs_epoch, sgs_matrix),
        Method("C-CD", Quadratic, cyclic_epoch, cyclic_matrix),
        Method("GD", Quadratic, gd_epoch, gd_matrix),
        Method("R-CD", Quadratic, randomized_epoch, randomized_matrix, random=True),
        Method("RP-CD", Quadratic, permuted_epoch, permuted_matrix, random=True),
    )
}


def convergence(
    problem: Quadratic, *, tolerance: float = 1e-8, limit: int = 5_000, seed: int = 0
) -> dict[str, Array]:
    """Each method's relative error after 0, 1, 2, … epochs, from one seeded start uniform on [0, 1]ⁿ."""
    start = np.random.default_rng(seed).random(len(problem.Q))
    return {
        name: run(method, problem, start, tolerance=tolerance, limit=limit, seed=seed + 1).errors[:, 0]
        for name, method in DESCENT.items()
    }
