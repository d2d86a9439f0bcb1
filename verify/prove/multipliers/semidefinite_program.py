"""A polynomial as a sum of squares times given factors, with exact weights.

Clarabel finds Gram matrices of the highest rank. Where they are singular, as for an inequality that is tight,
rounding would leave the cone: so each basis is cut down to the integer combinations that the matrix uses, and the
program is solved again. Rounded squares are then handed to the linear program, which makes the sum exact.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import sqrt
from typing import Any

from flint import fmpz_mat

from verify.prove.multipliers.linear_program import Spend, coefficient_matrix, combination, size_of
from verify.prove.ratios import Polynomial

_REDUCTIONS = 5
_NEGLIGIBLE = 1e-6  # an eigenvalue, as a share of the largest
_LATTICE_SCALE = 3_000  # about the inverse of the error in an eigenvector
_MAX_HEIGHT = 100  # of an integer combination that is believed
_PRECISIONS = (6, 120, 100_000)  # denominators, in rounding a square
_MAX_BASIS = 45


@dataclass(frozen=True)
class Block:
    """`factor` times a sum of squares of combinations of `basis`."""

    factor: Polynomial
    basis: Sequence[Polynomial]


@dataclass(frozen=True)
class Square:
    """weight*root^2, times the factor of the block with this number."""

    block: int
    weight: Fraction
    root: Polynomial


Solution = tuple[list[Square], list[Fraction]]


def sum_of_squares(
    target: Polynomial, blocks: Sequence[Block], free: Sequence[Polynomial], spend: Spend
) -> Solution | None:
    """Squares, and weights of any sign for `free`, that add up to `target` exactly. None proves nothing."""
    blocks = _pruned(target, blocks, free, spend)
    if not 0 < max((len(block.basis) for block in blocks), default=0) <= _MAX_BASIS:
        return None
    stages: list[tuple[Sequence[Block], list[Any]]] = []
    while len(stages) < _REDUCTIONS and (grams := _gram_matrices(target, blocks, free, spend)):
        stages.append((blocks, grams))
        floor = _NEGLIGIBLE * max(gram.max(initial=0) for gram in grams)
        smaller = [_on_face(block, gram, floor) for block, gram in zip(blocks, grams, strict=True)]
        if all(len(new.basis) == len(old.basis) for new, old in zip(smaller, blocks, strict=True)):
            break
        blocks = smaller
    for blocks, grams in reversed(stages[-2:]):
        for precision in (0, *_PRECISIONS):
            if solution := _rounded(target, blocks, grams, free, precision, spend):
                return solution
    return None


def _pairs(size: int) -> list[tuple[int, int]]:
    """The upper triangle by columns, as Clarabel has it."""
    return [(i, j) for j in range(size) for i in range(j + 1)]


def _pruned(
    target: Polynomial, blocks: Sequence[Block], free: Sequence[Polynomial], spend: Spend
) -> list[Block]:
    """A monomial that only diagonal entries reach, all with one sign, forces their rows to be 0."""
    spend(sum(len(block.basis) ** 2 * len(block.factor) for block in blocks) / 400)
    reach = defaultdict(list)
    for place, block in enumerate(blocks):
        for i, j in _pairs(len(block.basis)):
            for monomial, value in (block.factor * block.basis[i] * block.basis[j]).terms():
                reach[monomial].append(((place, i), (place, j), value > 0))
    exempt = {monomial for part in (target, *free) for monomial in part.monoms()}
    groups = [entries for monomial, entries in reach.items() if monomial not in exempt]
    dropped: set[tuple[int, int]] = set()
    before = -1
    while before < len(dropped):
        before = len(dropped)
        for entries in groups:
            entries[:] = [entry for entry in entries if entry[0] not in dropped and entry[1] not in dropped]
            if all(row == column and sign == entries[0][2] for row, column, sign in entries):
                dropped.update(row for row, _, _ in entries)
    return [
        Block(block.factor, [part for i, part in enumerate(block.basis) if (place, i) not in dropped])
        for place, block in enumerate(blocks)
    ]


def _gram_matrices(
    target: Polynomial, blocks: Sequence[Block], free: Sequence[Polynomial], spend: Spend
) -> list[Any] | None:
    """In floating point, for factors scaled to size 1."""
    import clarabel
    import numpy as np
    from scipy import sparse

    sizes = [len(block.basis) for block in blocks]
    spend(3 + sum(size**2 / 8 + size**6 / 8e6 for size in sizes))
    entries = [
        block.factor / size_of(block.factor) * block.basis[i] * block.basis[j]
        for block in blocks
        for i, j in _pairs(len(block.basis))
    ]
    stretch = np.array([1.0 if i == j else sqrt(2) for size in sizes for i, j in _pairs(size)])
    matrix = coefficient_matrix([*entries, *(part / size_of(part) for part in (*free, target))])
    spend(matrix.nnz / 100 + matrix.shape[0] ** 2 * len(entries) / 1e6)
    count = len(entries) + len(free)
    equations = matrix[:, :-1] @ sparse.diags([*stretch, *[1.0] * len(free)])
    cones = [clarabel.PSDTriangleConeT(size) for size in sizes if size]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_iter, settings.max_threads = False, 50, 1
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = 1e-10
    solver = clarabel.DefaultSolver(
        sparse.csc_matrix((count, count)),
        np.zeros(count),
        sparse.vstack([equations, -sparse.eye(len(entries), count)], format="csc").sorted_indices(),
        np.concatenate([matrix[:, -1].toarray().ravel(), np.zeros(len(entries))]),
        [clarabel.ZeroConeT(matrix.shape[0]), *cones],
        settings,
    )
    result = solver.solve()
    if "Infeasible" in str(result.status) or not result.r_prim < 1e-6:
        return None
    values = iter(result.x[: len(entries)] / stretch)
    grams = [np.zeros((size, size)) for size in sizes]
    for gram in grams:
        for i, j in _pairs(len(gram)):
            gram[i, j] = gram[j, i] = next(values)
    return grams


def _on_face(block: Block, gram: Any, floor: float) -> Block:
    """With a basis of short integer combinations that are orthogonal to the kernel of `gram`, found by LLL."""
    import numpy as np

    values, vectors = np.linalg.eigh(gram)
    kernel, size = vectors[:, values < floor], len(gram)
    if kernel.shape[1] in (0, size):
        return Block(block.factor, []) if kernel.size else block
    lattice = np.hstack([np.eye(size), np.rint(_LATTICE_SCALE * kernel)]).astype(int)
    rows = np.array(fmpz_mat(lattice.tolist()).lll().tolist(), dtype=int)
    rows = rows[np.argsort(np.linalg.norm(rows, axis=1), kind="stable")][: size - kernel.shape[1]]
    believed = [row[:size] for row in rows if abs(row).max() <= _MAX_HEIGHT]
    return Block(block.factor, [_combined(row, block.basis) for row in believed])


def _combined(weights: Any, basis: Sequence[Polynomial]) -> Polynomial:
    return sum(int(weight) * part for weight, part in zip(weights, basis, strict=True))


def _roots(basis: Sequence[Polynomial], gram: Any, precision: int) -> Iterator[Polynomial]:
    """The rows of a Cholesky factor, rounded; and sums and differences of two, which take up the error."""
    import numpy as np

    yield from basis
    for first, second in combinations(basis, 2):
        yield from (first - second, first + second)
    for _ in basis if precision else ():
        pivot = gram.diagonal().argmax()
        if gram[pivot, pivot] > 0:
            row = gram[pivot] / gram[pivot, pivot]
            gram = gram - np.outer(row, gram[pivot])
            yield _combined(np.rint(precision * row.clip(-1, 1)), basis) / precision


def _rounded(
    target: Polynomial,
    blocks: Sequence[Block],
    grams: Sequence[Any],
    free: Sequence[Polynomial],
    precision: int,
    spend: Spend,
) -> Solution | None:
    roots = [
        (place, root)
        for place, block in enumerate(blocks)
        for root in _roots(block.basis, grams[place], precision)
    ]
    rays = [blocks[place].factor * root * root for place, root in roots]
    if (weights := combination(target, rays, free, spend)) is None:
        return None
    squares = [Square(place, w, root) for (place, root), w in zip(roots, weights, strict=False) if w]
    return squares, weights[len(rays) :]
