"""The two kinds of problem, checked when they are made, and the paper's test matrices.

A method's state z is x, or x followed by the multipliers. Its error is ‖gauge·(z − solution)‖.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import hankel, lstsq

from verify.errors import InputError

Array = NDArray[np.float64]

_ROUNDING = 1e-12  # relative to a matrix's largest entry or eigenvalue


class Quadratic:
    """Minimise ½xᵀQx − bᵀx. Least squares, Eq. (1), is Q = AᵀA, and the error is then ‖A(x − x*)‖."""

    def __init__(self, Q: ArrayLike, b: ArrayLike | None = None) -> None:
        self.Q = symmetric_matrix("Q", Q)
        require_positive_diagonal("Q", self.Q)
        self.b = _vector("b", b, len(self.Q))
        self.solution = _solve(self.Q, self.b, "b is not in the range of Q, so there is no minimum")

    @cached_property
    def lipschitz(self) -> float:
        return float(np.linalg.eigvalsh(self.Q)[-1])

    @cached_property
    def gauge(self) -> Array:
        values, vectors = _range_of(self.Q)
        return np.sqrt(np.abs(values))[:, None] * vectors.T


class Constrained:
    """Minimise ½xᵀHx − gᵀx subject to Ax = b, with penalty `sigma` and step `beta`. The error is ‖x − x*‖."""

    def __init__(
        self,
        H: ArrayLike,
        A: ArrayLike,
        b: ArrayLike | None = None,
        *,
        g: ArrayLike | None = None,
        sigma: float = 1.0,
        beta: float = 1.0,
    ) -> None:
        self.H, self.A = symmetric_matrix("H", H), finite_array("A", A)
        self.n = len(self.H)
        if self.A.ndim != 2 or self.A.shape[1] != self.n:
            raise InputError(f"A must be a matrix with {self.n} columns, like H; its shape is {self.A.shape}")
        m = len(self.A)
        self.b, self.g = _vector("b", b, m), _vector("g", g, self.n)
        self.sigma, self.beta = positive_number("sigma", sigma), positive_number("beta", beta)
        self.K = self.H + self.sigma * self.A.T @ self.A  # the Hessian of the augmented Lagrangian
        require_positive_diagonal("H + sigma*A^T*A", self.K)
        self.solution = _solve(
            np.block([[self.H, -self.A.T], [self.A, np.zeros((m, m))]]),
            np.concatenate([self.g, self.b]),
            "the problem has no solution: Ax = b is infeasible, or the objective is unbounded on it",
        )

    @cached_property
    def gauge(self) -> Array:
        """Reads x off the state, leaving out the directions in which the solution is not unique."""
        _, vectors = _range_of(self.K)
        return np.pad(vectors.T, ((0, 0), (0, len(self.A))))


def worst_case(n: int, c: float) -> Array:
    """Eq. (25): ones on the diagonal and c elsewhere."""
    return (1 - c) * np.eye(n) + c


def circulant_hankel(n: int, rng: np.random.Generator) -> Array:
    """Appendix E: A[i, j] = δ[i + j − 1], with n standard normal δ that repeat."""
    delta = rng.standard_normal(n)
    return hankel(delta, np.roll(delta, 1))


def tridiagonal(n: int, rng: np.random.Generator) -> Array:
    """Appendix E: ones on the diagonal and standard normal entries beside it."""
    return np.eye(n) + np.diag(rng.standard_normal(n - 1), 1) + np.diag(rng.standard_normal(n - 1), -1)


def finite_array(name: str, entries: ArrayLike) -> Array:
    """A copy in doubles."""
    try:
        given = np.asarray(entries)
        if np.iscomplexobj(given):
            raise InputError("it has complex entries")
        array = given.astype(float, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} is not an array of real numbers: {error}") from None
    if not array.size:
        raise InputError(f"{name} is empty")
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(np.atleast_1d(array)))[0]
        raise InputError(f"{name} has NaN or infinity at entry {(place + 1).tolist()}")
    return array


def square_matrix(name: str, entries: ArrayLike) -> Array:
    matrix = finite_array(name, entries)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{name} must be a square matrix; its shape is {matrix.shape}")
    return matrix


def is_symmetric(matrix: Array) -> bool:
    return bool(np.abs(matrix - matrix.T).max() <= _ROUNDING * np.abs(matrix).max())


def symmetric_matrix(name: str, entries: ArrayLike) -> Array:
    matrix = square_matrix(name, entries)
    if not is_symmetric(matrix):
        i, j = np.add(np.unravel_index(np.abs(matrix - matrix.T).argmax(), matrix.shape), 1)
        raise InputError(f"{name} must be symmetric, but its entries [{i}, {j}] and [{j}, {i}] differ")
    return (matrix + matrix.T) / 2


def require_positive_diagonal(name: str, matrix: Array) -> None:
    for i, entry in enumerate(np.diag(matrix), 1):
        if entry <= 0:
            found = "a zero" if entry == 0 else "a negative entry"
            raise InputError(f"{name} has {found} on its diagonal, at [{i}, {i}]: it must be positive there")


def positive_number(name: str, value: float) -> float:
    number = finite_array(name, value)
    if number.ndim or number <= 0:
        raise InputError(f"{name} must be a positive number, not {value!r}")
    return float(number)


def _vector(name: str, entries: ArrayLike | None, size: int) -> Array:
    vector = np.zeros(size) if entries is None else finite_array(name, entries)
    if vector.shape not in ((size,), (size, 1)):
        raise InputError(f"{name} must be a vector of {size} entries; its shape is {vector.shape}")
    return vector.ravel()


def _solve(matrix: Array, right: Array, complaint: str) -> Array:
    if not right.any():
        return np.zeros_like(right)
    solution = lstsq(matrix, right, cond=len(matrix) * np.finfo(float).eps)[0]
    scale = np.linalg.norm(matrix) * np.linalg.norm(solution) + np.linalg.norm(right)
    if np.linalg.norm(matrix @ solution - right) > _ROUNDING * scale:
        raise InputError(complaint)
    return solution


def _range_of(symmetric: Array) -> tuple[Array, Array]:
    """The eigenvalues that are not zero, and their eigenvectors."""
    values, vectors = np.linalg.eigh(symmetric)
    kept = np.abs(values) > len(values) * np.finfo(float).eps * np.abs(values).max()
    return values[kept], vectors[:, kept]
