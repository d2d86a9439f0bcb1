"""Pseudoinverses, ranks and semidefinite roots: exact where they are rational, and enclosed elsewhere."""

from __future__ import annotations

from fractions import Fraction

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from verify.numeric.arithmetic import Undefined, Unsure, Value, nearest_fraction, size_of
from verify.numeric.random_matrices import identity, tabulate
from verify.numeric.spectra import is_definite, is_positive, top

_NO_ROOT = "the root of a matrix that is not positive semidefinite"
_ITERATIONS = 80


def pseudoinverse(matrix: Value) -> Value:
    """It jumps where the rank does, so that of balls is found only at full rank."""
    matrix = _exact_if_thin(matrix)
    turned = matrix.transpose()
    if type(matrix) is not fmpq_mat:
        try:
            is_tall = matrix.nrows() >= matrix.ncols()
            return (turned * matrix).solve(turned) if is_tall else (matrix * turned).solve(matrix).transpose()
        except ZeroDivisionError:
            raise Unsure("the rank of a matrix cannot be told") from None
    if not matrix.rank():
        return turned
    rows, columns = _row_basis(matrix), _row_basis(turned)
    return rows.transpose() * (columns * matrix * rows.transpose()).solve(columns)


def rank(matrix: Value) -> fmpq:
    if type(matrix := _exact_if_thin(matrix)) is fmpq_mat:
        return fmpq(matrix.rank())
    pseudoinverse(matrix)  # which raises unless the rank is full
    return fmpq(min(size_of(matrix)))


def _row_basis(matrix: fmpq_mat) -> fmpq_mat:
    reduced, count = matrix.rref()
    return fmpq_mat(reduced.tolist()[:count])


def _exact_if_thin(matrix: Value) -> Value:
    is_thin = type(matrix) is arb_mat and all(x.is_exact() and _is_modest(x) for x in matrix.entries())
    return tabulate(*size_of(matrix), lambda i, j: matrix[i, j].fmpq()) if is_thin else matrix


def _is_modest(x: arb) -> bool:
    return bool(x.is_zero() or arb(2) ** -ctx.prec < abs(x) < arb(2) ** ctx.prec)


def root(matrix: Value) -> Value:
    """Of balls, it encloses the root of each symmetric matrix in them, and all of those have one."""
    if type(matrix := _exact_if_thin(matrix)) is not fmpq_mat:
        if not matrix.overlaps(matrix.transpose()) or top(-matrix) > 0:
            raise Undefined(_NO_ROOT)
        return _definite_root(matrix)
    if matrix != matrix.transpose() or not is_definite(matrix, strictly=False):
        raise Undefined(_NO_ROOT)
    # The projector onto the null space is its own root, and makes the matrix definite.
    null = identity(matrix.nrows()) - matrix * pseudoinverse(matrix)
    whole = matrix + null
    balls = _definite_root(arb_mat(whole))
    near = [None] if _rational_in(balls.trace()) is None else [*map(_rational_in, balls.entries())]
    if None not in near:
        exact = fmpq_mat(matrix.nrows(), matrix.nrows(), near)
        if exact * exact == whole and exact == exact.transpose() and is_definite(exact, strictly=True):
            return exact - null
    return balls - arb_mat(null)


def _rational_in(ball: arb) -> fmpq | None:
    middle = ball.mid().fmpq()
    value = nearest_fraction(Fraction(int(middle.p), int(middle.q)), 2 ** (ctx.prec // 4))
    return value if ball.overlaps(arb(value)) else None


def _definite_root(matrix: arb_mat) -> arb_mat:
    """For a definite X, the error E solves sqrt(A)*E + E*X == A - X^2. So |E| <= |A - X^2|*|X^-1|."""
    guess = _approximate_root(matrix)
    residual, reach = _length(matrix - guess * guess), _length(guess.inv(nonstop=True))
    if not (residual * reach * reach < 1 and is_positive(guess.tolist())):
        raise Unsure("a matrix is too close to singular to enclose its root")
    error = arb(0, (residual * reach).abs_upper())
    return arb_mat([[entry + error for entry in row] for row in guess.tolist()])


def _approximate_root(matrix: arb_mat) -> arb_mat:
    """The iteration of Denman and Beavers, scaled by determinants while it is far from its limit."""
    unit = arb_mat(*size_of(matrix), 1)
    guess, inverse, is_far = matrix.mid(), unit, True
    for _ in range(_ITERATIONS):
        scale = (abs(guess.det() * inverse.det()) ** (-1 / arb(2 * unit.nrows()))).mid() if is_far else arb(1)
        pair = [part * scale for part in (guess, inverse)]
        inverted = [part.solve(unit, nonstop=True, algorithm="approx") for part in pair]
        guess, inverse = (
            ((part + other) / 2).mid() for part, other in zip(pair, inverted[::-1], strict=True)
        )
        change = _length(guess - pair[0]) / _length(guess)
        if not change > arb(2) ** -(ctx.prec // 2):
            break
        is_far = change > 0.01
    return ((guess + guess.transpose()) / 2).mid()


def _length(matrix: arb_mat) -> arb:
    """At least the Frobenius norm."""
    return sum((entry.abs_upper() for entry in matrix.entries()), arb(0))
