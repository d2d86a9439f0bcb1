"""Rational matrices that have their properties by construction."""

from __future__ import annotations

from collections.abc import Callable, Collection
from random import Random

from flint import fmpq, fmpq_mat

from verify.numeric.arithmetic import rationals
from verify.numeric.random_numbers import Style

_SCALES = rationals("1/2 1/4 1/10 1/100 2 10 100")


def tabulate(rows: int, columns: int, entry: Callable[[int, int], fmpq | int]) -> fmpq_mat:
    return fmpq_mat(rows, columns, [entry(i, j) for i in range(rows) for j in range(columns)])


def identity(size: int) -> fmpq_mat:
    return tabulate(size, size, lambda i, j: int(i == j))


def patterned(matrix: fmpq_mat, kinds: Collection[str]) -> fmpq_mat:
    """`matrix` with the symmetry and the zeros that `kinds` ask for, taken from its lower triangle."""
    mirrored = any(kind in kinds for kind in ("symmetric", "positive definite", "positive semidefinite"))
    lower, upper = (kind in kinds or "diagonal" in kinds for kind in ("lower triangular", "upper triangular"))

    def entry(i: int, j: int) -> fmpq | int:
        if (lower and i < j) or (upper and i > j) or (mirrored and (lower or upper) and i != j):
            return 0
        if "skew-symmetric" in kinds and i <= j:
            return 0 if i == j else -matrix[j, i]
        return matrix[j, i] if mirrored and i < j else matrix[i, j]

    return tabulate(matrix.nrows(), matrix.ncols(), entry) if kinds else matrix


def orthogonal(size: int, random: Random) -> fmpq_mat:
    """A signed permutation, turned by up to two reflections: either determinant occurs."""
    order = random.sample(range(size), size)
    result = tabulate(size, size, lambda i, j: random.choice((1, -1)) if order[i] == j else 0)
    for _ in range(random.choice((0, 1, 1, 2))):
        normal = tabulate(size, 1, lambda i, j: random.randint(-2, 3))
        if length := (normal.transpose() * normal)[0, 0]:
            result -= normal * (normal.transpose() * result) * (2 / length)
    return result


def random_matrix(rows: int, columns: int, kinds: Collection[str], style: Style, random: Random) -> fmpq_mat:
    """Besides the properties of the language, a kind may be `idempotent` or `involution`."""
    if "orthogonal" in kinds:
        whole = orthogonal(max(rows, columns), random)
        return tabulate(rows, columns, lambda i, j: whole[i, j])
    if "idempotent" in kinds or "involution" in kinds:
        spectrum = _diagonal(rows, rows, (int("idempotent" in kinds) - 1, 1), random)
        return _similar(spectrum, random, symmetric=len(kinds) > 1 or random.random() < 0.3)
    if "positive definite" in kinds or "positive semidefinite" in kinds:
        return patterned(_definite(rows, "positive definite" in kinds, style, random), kinds)
    if "has positive entries" in kinds or "has nonnegative entries" in kinds:
        drawn, least = _general(rows, columns, style, random), int("has positive entries" in kinds)
        return patterned(tabulate(rows, columns, lambda i, j: abs(drawn[i, j]) or least), kinds)
    if "has real eigenvalues" in kinds:
        return patterned(
            _similar(_diagonal(rows, rows, range(-3, 4), random), random, symmetric=False), kinds
        )
    return patterned(_general(rows, columns, style, random), kinds)


def of_rank(rows: int, columns: int, rank: int, kinds: Collection[str], random: Random) -> fmpq_mat:
    """Mostly of that rank. A square one is often defective, with Jordan blocks at 0."""
    if rows == columns and not kinds and random.random() < 0.5:
        shift = int(rank < rows)
        ones = random.sample(range(rows - shift), rank)
        jordan = tabulate(rows, rows, lambda i, j: int(i in ones and j == i + shift))
        return jordan if random.random() < 0.5 else _similar(jordan, random, symmetric=False)
    left, right = (
        tabulate(size, rank, lambda i, j: random.choice((-1, 0, 1, 1, 2))) for size in (rows, columns)
    )
    is_mirrored = any(kind == "symmetric" or kind.startswith("positive") for kind in kinds)
    return patterned(left * (left if is_mirrored else right).transpose(), kinds)


def _diagonal(rows: int, columns: int, values: Collection[int], random: Random) -> fmpq_mat:
    return tabulate(rows, columns, lambda i, j: random.choice(list(values)) if i == j else 0)


def _similar(matrix: fmpq_mat, random: Random, symmetric: bool) -> fmpq_mat:
    size = matrix.nrows()
    shear = tabulate(size, size, lambda i, j: random.randint(-2, 2) if i > j else int(i == j))
    basis = orthogonal(size, random) * (1 if symmetric else shear)
    return basis * matrix * basis.inv()


def _definite(size: int, strictly: bool, style: Style, random: Random) -> fmpq_mat:
    if random.random() < 0.25:
        values = (1, 2, 3, 10, 100) if strictly else (0, 0, 1, 2, 10)
        result = _similar(_diagonal(size, size, values, random), random, symmetric=True)
    else:
        factor = _general(size, size if strictly else random.randint(1, size), "simple", random)
        result = factor * factor.transpose()
        if strictly and not result.det():
            result += identity(size) * random.choice((1, 1, fmpq(1, 10)))
    return result * (random.choice(_SCALES) if style != "simple" and random.random() < 0.5 else 1)


def _general(rows: int, columns: int, style: Style, random: Random) -> fmpq_mat:
    families = ["small", "small", "sparse", "positive", "dominant"]
    if style != "simple":
        families += ["constant", "dominant", "rank one", "singular values", "uneven", "decimal"]
    match "small" if style == "plain" else random.choice(families):
        case "small":
            result = tabulate(rows, columns, lambda i, j: random.choice((-2, -1, 0, 1, 1, 2, 3)))
        case "sparse":
            result = tabulate(rows, columns, lambda i, j: random.choice((-1, 0, 0, 1, 1)))
        case "constant":
            result = tabulate(rows, columns, lambda i, j: 1)
        case "positive":
            result = tabulate(rows, columns, lambda i, j: random.randint(1, 3))
        case "dominant":
            spread, is_square = 2 * max(rows, columns), rows == columns
            result = tabulate(
                rows, columns, lambda i, j: 1 if is_square and i == j else fmpq(random.randint(-2, 2), spread)
            )
        case "rank one":
            result = _general(rows, 1, "simple", random) * _general(1, columns, "simple", random)
        case "singular values":
            middle = _diagonal(rows, columns, (0, 1, 1, 2, 3), random)
            result = orthogonal(rows, random) * middle * orthogonal(columns, random)
        case "uneven":
            result = tabulate(rows, columns, lambda i, j: random.choice(_SCALES) * random.randint(-1, 2))
        case _:
            result = tabulate(rows, columns, lambda i, j: fmpq(random.randint(-30, 30), 10))
    is_scaled = style not in ("plain", "simple") and random.random() < 0.3
    return result * random.choice(_SCALES) if is_scaled else result
