"""Rates, and counts of millions of epochs, from the eigendecomposition of an update matrix."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from verify.errors import InputError

from .iteration import Problem, error, iterate, start_states
from .problems import Array, is_symmetric, square_matrix

_PLAIN_EPOCHS = (32, 1_000, 100_000)  # taken before the modes are followed; more where that fails
_MAX_EVALUATIONS = 200_000  # of the error, in one count
_MAX_EPOCHS = 1e12  # beyond it, the rounding of an eigenvalue shows in its power
_NEGLIGIBLE = 1e-12  # of the tolerance
_MAX_CANCELLATION = 1e4  # how much larger than a vector its modes may be
_MAX_REMAINDER = 1e-9  # how much of it they may miss


def spectral_radius(matrix: ArrayLike) -> float:
    M = square_matrix("the update matrix", matrix)
    return float(np.abs(np.linalg.eigvalsh(M) if is_symmetric(M) else np.linalg.eigvals(M)).max())


def count_epochs(matrix: ArrayLike, problem: Problem, starts: ArrayLike, *, tolerance: float = 1e-8) -> Array:
    """For each start, the first epoch of z⁺ − z* = M(z − z*) at which the error is within the tolerance.

    Infinity stands for a start that diverges or is not there within the limits above.
    """
    M, states = square_matrix("the update matrix", matrix), start_states(problem, starts)
    if len(M) != len(problem.solution):
        raise InputError(f"the update matrix has {len(M)} rows, and a state {len(problem.solution)} entries")

    def epoch(z: Array) -> Array:
        return problem.solution + (z - problem.solution) @ M.T

    spectrum = None
    for plain in _PLAIN_EPOCHS:
        early = iterate(epoch, problem, states, tolerance, plain)
        epochs, unfinished = early.epochs.copy(), np.isinf(early.epochs)
        if early.outcome != "limit reached":
            break
        spectrum = spectrum or (np.linalg.eigh(M) if is_symmetric(M) else np.linalg.eig(M))
        values, vectors = spectrum
        if np.abs(values).max() > 1 + 1 / _MAX_EPOCHS:
            continue  # a growing mode allows no safe jump
        offsets = (early.states - problem.solution)[unfinished] / error(problem, states[unfinished])[:, None]
        # A pass over a banded matrix is defective at its small eigenvalues; the plain epochs wore those off.
        for kept in (slice(None), np.abs(values) ** plain > np.finfo(float).eps):
            if (weights := _weights(vectors[:, kept], offsets.T)) is not None:
                modes = problem.gauge @ vectors[:, kept]
                epochs[unfinished] = plain + _first_passage(values[kept] + 0j, modes, weights, tolerance)
                return epochs
    return epochs


def _weights(vectors: NDArray, offsets: Array) -> NDArray | None:
    """Each column of `offsets` as a sum of the eigenvectors, unless they are too near to dependent for it."""
    weights, sizes = np.linalg.lstsq(vectors, offsets)[0], np.linalg.norm(offsets, axis=0)
    spanned = np.linalg.norm(vectors @ weights - offsets, axis=0) <= _MAX_REMAINDER * sizes
    modest = np.linalg.norm(weights, axis=0) <= _MAX_CANCELLATION * sizes
    return weights if (spanned & modest).all() else None


def _first_passage(
    values: NDArray[np.complex128], modes: NDArray, weights: NDArray, tolerance: float
) -> Array:
    """For each column w of `weights`, the least k with ‖Σᵢ wᵢλᵢᵏ·modeᵢ‖ ≤ tolerance, given all |λᵢ| ≤ 1.

    From epoch k on, that norm changes by at most √(sᵀ|G|s) an epoch, where sᵢ = |wᵢλᵢᵏ(λᵢ − 1)| and G is the
    modes' Gram matrix. A jump of the distance left over that speed therefore never passes the first
    crossing, even a narrow dip that bisection would miss.
    """
    gram, lengths = modes.conj().T @ modes, np.linalg.norm(modes, axis=0)
    overlaps = np.abs(gram)
    logarithms = np.log(np.where(values == 0, np.finfo(float).tiny, values))
    found = np.full(weights.shape[1], np.inf)
    starts, k = np.arange(len(found)), np.zeros(len(found))
    for _ in range(_MAX_EVALUATIONS):
        now = weights * np.exp(np.outer(logarithms, k))
        amplitudes = np.abs(now)
        steps = amplitudes * np.abs(values - 1)[:, None]
        distance = np.sqrt(np.abs(np.vecdot(now.T, (gram @ now).T))) - tolerance
        speed = np.sqrt(np.vecdot(steps.T, (overlaps @ steps).T)) + np.finfo(float).eps * tolerance
        found[starts[distance <= 0]] = k[distance <= 0]
        k = k + np.maximum(1, np.floor(distance / speed))
        going = (distance > 0) & (k < _MAX_EPOCHS)
        if not going.all():
            starts, k, weights = starts[going], k[going], weights[:, going]
        if not len(starts):
            break
        alive = amplitudes.max(axis=1) * lengths > _NEGLIGIBLE * tolerance
        if not alive.all():
            values, logarithms, lengths = values[alive], logarithms[alive], lengths[alive]
            weights, gram = weights[alive], gram[np.ix_(alive, alive)]
            overlaps = np.abs(gram)
    return found
