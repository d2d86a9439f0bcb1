"""What CD and ADMM share: passes of exact coordinate minimisation of ½xᵀKx − rᵀx, and their matrices.

A pass takes x to x − W(Kx − r) for a matrix W that depends only on K and the order. Points are rows, so
that many starts advance at once.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_triangular

from verify.errors import InputError

from .problems import Array, symmetric_matrix

MAX_EXACT_SIZE = 12  # the exact mean over all orders visits 2^n subsets


def sweep(K: Array, r: Array, x: Array, order: Iterable[int | NDArray[np.int64]]) -> Array:
    """Minimise over each coordinate of `order` in turn. An array in it names one coordinate for each row."""
    x, rows, r = x.copy(), np.arange(len(x)), np.broadcast_to(r, x.shape)
    for i in order:
        x[rows, i] -= (np.vecdot(K.take(i, axis=0, mode="clip"), x) - r[rows, i]) / K[i, i]
    return x


def double_sweep(K: Array, r: Array, x: Array) -> Array:
    """The sGS order: 1, …, n and then n − 1, …, 1."""
    halfway = sweep(K, r, x, range(len(K)))
    return sweep(K, r, halfway, reversed(range(len(K) - 1)))


def permuted_sweep(K: Array, r: Array, x: Array, rng: np.random.Generator) -> Array:
    """A fresh permutation for each row."""
    return sweep(K, r, x, rng.permuted(np.tile(np.arange(len(K)), (len(x), 1)), axis=1).T)


def back_substitute(K: Array, v: Array) -> Array:
    """Bv for each row v, with B of Eq. (7) built from K: coordinates n, …, 2 in turn; the first stays."""
    v = v.copy()
    for i in range(len(K) - 1, 0, -1):
        v[:, i] -= v[:, i + 1 :] @ K[i, i + 1 :] / K[i, i]
    return v


def correction_matrix(K: Array) -> Array:
    """B of Eq. (7), and F of Algorithm 4 when K is AᵀA."""
    B = np.eye(len(K))
    B[1:, 1:] = sweep_inverse(K).T[1:, 1:] * np.diag(K)[1:]
    return B


def sweep_inverse(K: Array) -> Array:
    """W of a cyclic pass: Γ⁻¹, for the lower triangle Γ of K."""
    return solve_triangular(K, np.eye(len(K)), lower=True)


def expected_sweep_inverse(K: Array) -> Array:
    """The mean of W over all n! orders."""
    n = len(K)
    off_diagonal = K[~np.eye(n, dtype=bool)]
    if n > 1 and np.ptp(np.diag(K)) <= 1e-13 * K[0, 0] and np.ptp(off_diagonal) <= 1e-13 * K[0, 0]:
        # Every order sees the same matrix, so the mean spreads the cyclic W evenly on and off the diagonal.
        W = sweep_inverse(K)
        on, off = np.trace(W) / n, (W.sum() - np.trace(W)) / (n * (n - 1))
        return (on - off) * np.eye(n) + off
    if n > MAX_EXACT_SIZE:
        raise InputError(
            f"the exact mean over all orders needs a permutation-invariant matrix or n <= {MAX_EXACT_SIZE}, "
            f"and n is {n}: pass W=sampled_sweep_inverse(matrix) for an estimate"
        )
    # The mean for a set of coordinates, from the means for that set without its last coordinate i.
    means: dict[tuple[int, ...], Array] = {(): np.zeros((n, n))}
    for size in range(1, n + 1):
        smaller, means = means, {}
        for chosen in combinations(range(n), size):
            total = np.zeros((n, n))
            for i in chosen:
                W = smaller[tuple(j for j in chosen if j != i)]
                total += W
                total[i] += (np.eye(1, n, i)[0] - K[i] @ W) / K[i, i]
            means[chosen] = total / size
    return means[tuple(range(n))]


def sampled_sweep_inverse(K: Array, *, orders: int = 100, seed: int = 0) -> Array:
    """An estimate of the mean of W, from seeded random orders and their reverses."""
    K, rng = symmetric_matrix("the matrix", K), np.random.default_rng(seed)
    if orders < 1:
        raise InputError(f"orders must be at least 1, not {orders}")
    total = np.zeros_like(K)
    for _ in range(orders):
        order = rng.permutation(len(K))
        total[np.ix_(order, order)] += sweep_inverse(K[np.ix_(order, order)])
    return (total + total.T) / (2 * orders)
