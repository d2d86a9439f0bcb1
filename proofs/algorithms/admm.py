"""The augmented Lagrangian method and three orders of ADMM: each one's epoch, then its update matrix.

In x, the augmented Lagrangian is ½xᵀKx − rᵀx and a constant, with r = g + Aᵀ(λ + σb).
"""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.random import Generator
from scipy.linalg import pinvh

from .iteration import Method
from .problems import Array, Constrained, require_positive_diagonal
from .sweeps import (
    back_substitute,
    correction_matrix,
    double_sweep,
    expected_sweep_inverse,
    permuted_sweep,
    sweep,
    sweep_inverse,
)


def alm_epoch(p: Constrained, z: Array, rng: Generator) -> Array:
    """One block: the exact minimiser that is nearest to x."""
    x, multipliers, r = _unpack(p, z)
    x = x - np.linalg.lstsq(p.K, (x @ p.K - r).T)[0].T
    return np.hstack([x, multipliers - p.sigma * _violation(p, x)])


def alm_matrix(p: Constrained) -> Array:
    return _primal_dual_matrix(p, pinvh(p.K), p.sigma)


def permuted_epoch(p: Constrained, z: Array, rng: Generator) -> Array:
    x, multipliers, r = _unpack(p, z)
    x = permuted_sweep(p.K, r, x, rng)
    return np.hstack([x, multipliers - p.sigma * _violation(p, x)])


def permuted_matrix(p: Constrained, W: Array | None = None) -> Array:
    """`W` stands in for the mean of tril(K)⁻¹ over all orders, where that is out of reach."""
    return _primal_dual_matrix(p, expected_sweep_inverse(p.K) if W is None else W, p.sigma)


def sgs_epoch(p: Constrained, z: Array, rng: Generator) -> Array:
    """Algorithm 3, with every Tᵢ = 0 as the paper chooses."""
    x, multipliers, r = _unpack(p, z)
    x = double_sweep(p.K, r, x)
    return np.hstack([x, multipliers - p.beta * _violation(p, x)])


def sgs_matrix(p: Constrained) -> Array:
    W = sweep_inverse(p.K)
    return _primal_dual_matrix(p, W.T * np.diag(p.K) @ W, p.beta)


def gbs_epoch(p: Constrained, z: Array, rng: Generator, dual_sign: int = 1) -> Array:
    """Algorithm 4 with λ⁺ = λ − β(λ − λ̃). The paper prints λ − β(λ̃ − λ), which is `dual_sign=-1`."""
    x, multipliers, r = _unpack(p, z)
    predicted_x = sweep(p.K, r, x, range(p.n))
    predicted_multipliers = multipliers - p.sigma * _violation(p, predicted_x)
    x = x - p.beta * back_substitute(_omega(p), x - predicted_x)
    return np.hstack([x, multipliers - dual_sign * p.beta * (multipliers - predicted_multipliers)])


def gbs_matrix(p: Constrained, dual_sign: int = 1) -> Array:
    identity = np.eye(len(p.solution))
    correction = dual_sign * identity
    correction[: p.n, : p.n] = correction_matrix(_omega(p))
    prediction = _primal_dual_matrix(p, sweep_inverse(p.K), p.sigma)
    return identity - p.beta * correction @ (identity - prediction)


def _unpack(p: Constrained, z: Array) -> tuple[Array, Array, Array]:
    x, multipliers = z[:, : p.n], z[:, p.n :]
    return x, multipliers, p.g + (multipliers + p.sigma * p.b) @ p.A


def _violation(p: Constrained, x: Array) -> Array:
    return x @ p.A.T - p.b


def _omega(p: Constrained) -> Array:
    omega = p.A.T @ p.A
    require_positive_diagonal("A^T*A, from which GBS-ADMM builds its correction,", omega)
    return omega


def _primal_dual_matrix(p: Constrained, W: Array, dual_step: float) -> Array:
    """Of x⁺ = x − W(Kx − Aᵀλ) followed by λ⁺ = λ − dual_step·Ax⁺."""
    primal = np.hstack([np.eye(p.n) - W @ p.K, W @ p.A.T])
    dual = np.eye(len(p.A), len(p.solution), p.n) - dual_step * p.A @ primal
    return np.vstack([primal, dual])


ADMM: dict[str, Method[Constrained]] = {
    method.name: method
    for method in (
        Method("GBS-ADMM", Constrained, gbs_epoch, gbs_matrix),
        Method("sGS-ADMM", Constrained, sgs_epoch, sgs_matrix),
        Method("RP-ADMM", Constrained, permuted_epoch, permuted_matrix, random=True),
        Method("ALM", Constrained, alm_epoch, alm_matrix),
    )
}

GBS_ADMM_AS_PRINTED: Method[Constrained] = Method(
    "GBS-ADMM as printed", Constrained, partial(gbs_epoch, dual_sign=-1), partial(gbs_matrix, dual_sign=-1)
)
