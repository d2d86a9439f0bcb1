"""Exact values and rigorous enclosures of eigenvalues, and tests of definiteness."""

from __future__ import annotations

from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq, fmpq_mat

from verify.language.library_settings import importing
from verify.numeric.arithmetic import NOUGHT, Arithmetic, Undefined, Unsure, Value
from verify.numeric.process_state import precision

_SMALL = 12  # up to this size the characteristic polynomial is the quickest way
_REFINEMENTS = 8


def measure(arithmetic: Arithmetic, name: str, matrix: Value) -> tuple[Value, bool]:
    """The measure, and whether it is certainly defined."""
    if name == "norm":
        wide = matrix.nrows() < matrix.ncols()
        gram = matrix * matrix.transpose() if wide else matrix.transpose() * matrix
        square = _from_polynomial(arithmetic, "rho", gram) if _by_polynomial(arithmetic, gram) else None
        return root_of_square(arithmetic, top(arb_mat(gram)) if square is None else square), True
    symmetric = _is_nearly_symmetric(matrix)
    if type(matrix) is fmpq_mat and (_by_polynomial(arithmetic, matrix) or not symmetric):
        return _from_polynomial(arithmetic, name, matrix), True
    balls = arb_mat(matrix)
    if not symmetric:
        return _from_isolation(arithmetic, name, balls)
    if name == "rho":
        return arithmetic.extreme(1, top(balls), top(-balls)), True
    value = top(balls) if name == "lambda_max" else -top(-balls)
    return value, type(matrix) is fmpq_mat or (arithmetic.careful and _are_real(_isolated(balls)))


def root_of_square(arithmetic: Arithmetic, square: Value) -> Value:
    """The root of a number that is known not to be negative, though its ball may reach below zero."""
    if arithmetic.sign(square) is None:
        return arb(0).union(arithmetic.lift(square).abs_upper().sqrt())
    return arithmetic.call("sqrt", square)


def eigenvalues(arithmetic: Arithmetic, matrix: fmpq_mat) -> list[tuple[Value, Value, int]]:
    """Real part, imaginary part and multiplicity; exact for the factors of degree 1 and 2."""
    found: list[tuple[Value, Value, int]] = []
    for factor, count in matrix.charpoly().factor()[1]:
        monic = [fmpq(c) / factor[factor.degree()] for c in factor.coeffs()]
        if factor.degree() == 1:
            found.append((-monic[0], NOUGHT, count))
        elif factor.degree() == 2:
            centre, square = -monic[1] / 2, monic[1] ** 2 / 4 - monic[0]
            root = arithmetic.call("sqrt", abs(square))
            for offset in (root, -root):
                parts = (arithmetic.add(centre, offset), NOUGHT) if square > 0 else (centre, offset)
                found.append((*parts, count))
        else:
            found += [(root.real, root.imag, count) for root, _ in factor.complex_roots()]
    return found


def has_real_spectrum(arithmetic: Arithmetic, matrix: Value) -> bool | None:
    if type(matrix) is fmpq_mat:
        return all(arithmetic.sign(imaginary) == 0 for _, imaginary, _ in eigenvalues(arithmetic, matrix))
    roots = _isolated(matrix)
    return False if any(not root.imag.contains(0) for root in roots) else _are_real(roots) or None


def is_definite(matrix: fmpq_mat, strictly: bool) -> bool:
    """A symmetric A has no negative eigenvalue exactly when det(x*I + A) has no negative coefficient."""
    coefficients = (-matrix).charpoly().coeffs()
    return all(c >= 0 for c in coefficients) and (not strictly or coefficients[0] > 0)


def gram_matrix(quadratic: Value) -> fmpq_mat:
    """The symmetric G for which the polynomial is z^T*G*z, where z is the variables that occur in it, and 1."""
    used = [place for place, degree in enumerate(quadratic.degrees()) if degree > 0]
    last = len(used)
    gram = fmpq_mat(last + 1, last + 1)
    for powers, factor in quadratic.terms():
        rows = [row for row, place in enumerate(used) for _ in range(int(powers[place]))]
        i, j = [*rows, last, last][:2]
        gram[i, j] += factor / 2
        gram[j, i] += factor / 2
    return gram


def _by_polynomial(arithmetic: Arithmetic, matrix: Value) -> bool:
    return type(matrix) is fmpq_mat and matrix.nrows() <= _SMALL * (4 if arithmetic.careful else 1)


def _from_polynomial(arithmetic: Arithmetic, name: str, matrix: fmpq_mat) -> Value:
    candidates = []
    for real, imaginary, _ in eigenvalues(arithmetic, matrix):
        if arithmetic.sign(imaginary) == 0:
            candidates.append(arithmetic.call("abs", real) if name == "rho" else real)
        elif name == "rho":
            square = arithmetic.dot((real, imaginary), (real, imaginary))
            candidates.append(root_of_square(arithmetic, square))
        else:
            raise Undefined(f"{name} of a matrix whose eigenvalues are not all real")
    return arithmetic.extreme(-1 if name == "lambda_min" else 1, *candidates)


def _isolated(matrix: arb_mat) -> list[acb]:
    roots = acb_mat(matrix).eig(multiple=True, nonstop=True)
    return roots if all(root.is_finite() for root in roots) else []


def _are_real(roots: list[acb]) -> bool:
    """The conjugate of an eigenvalue is one too, so a ball whose mirror image meets no other is real."""
    return bool(roots) and all(
        (i == j) == root.conjugate().overlaps(other)
        for i, root in enumerate(roots)
        for j, other in enumerate(roots)
    )


def _from_isolation(arithmetic: Arithmetic, name: str, matrix: arb_mat) -> tuple[Value, bool]:
    if not (roots := _isolated(matrix)):
        raise Unsure("the eigenvalues could not be enclosed")
    if name != "rho" and any(not root.imag.contains(0) for root in roots):
        raise Undefined(f"{name} of a matrix whose eigenvalues are not all real")
    candidates = [abs(root) if name == "rho" else root.real for root in roots]
    value = arithmetic.extreme(-1 if name == "lambda_min" else 1, *candidates)
    return value, name == "rho" or _are_real(roots)


def _is_nearly_symmetric(matrix: Value) -> bool:
    if type(matrix) is fmpq_mat:
        return bool(matrix == matrix.transpose())
    return bool(matrix.overlaps(matrix.transpose()))


def top(matrix: arb_mat) -> arb:
    """The largest eigenvalue of a matrix that is symmetric, or within its radii of being so.

    For the symmetric midpoint M, a Rayleigh quotient r is a lower bound, and r + h is an upper bound once
    (r + h)*I - M is shown positive definite. By Bauer and Fike, the radii move it by at most 2n times
    their norm.
    """
    size, bits = matrix.nrows(), ctx.prec
    middle = ((matrix + matrix.transpose()) / 2).mid()
    moved = 2 * size * size * max(entry.abs_upper() for entry in (matrix - middle).entries())
    scale = max(entry.abs_upper() for entry in middle.entries())
    if not sum(matrix.entries(), arb(0)).is_finite():
        raise Unsure("a matrix is too large to enclose")
    if scale.is_zero():
        return arb(0, moved.abs_upper())
    identity = arb_mat(size, size, 1)
    slack = scale * arb(2) ** (24 - bits)
    lower = _rayleigh(middle, identity, slack)
    for height in (slack, (slack * scale).sqrt(), scale * arb(2) ** -36):
        with precision(bits + 128):
            upper = (lower + height).upper()
            if is_positive((identity * upper - middle).tolist()):
                return lower.union(upper) + arb(0, moved.abs_upper())
    raise Unsure("the largest eigenvalue could not be enclosed")


def _rayleigh(matrix: arb_mat, identity: arb_mat, slack: arb) -> arb:
    """A lower bound on the top eigenvalue: NumPy's eigenvector, refined by inverse iteration."""
    with importing("numpy"):
        import numpy

    size = matrix.nrows()
    centred = (matrix - identity * (matrix.trace() / size)).entries()
    spread = max(entry.abs_upper() for entry in centred) + slack
    floats = numpy.array([float(entry / spread) for entry in centred]).reshape(size, size)
    vector = arb_mat(size, 1, numpy.linalg.eigh(floats)[1][:, -1].tolist())
    for _ in range(_REFINEMENTS):
        image, length = matrix * vector, _dot(vector, vector)
        quotient = _dot(vector, image) / length
        residual = (image - vector * quotient).mid()
        error = _dot(residual, residual) / length
        if error < slack * spread * arb(2) ** -30:
            break
        shifted = (matrix - identity * (quotient + error / spread + slack)).mid()
        solved = shifted.solve(vector, nonstop=True, algorithm="approx").mid()
        if not _dot(solved, solved) > 0:
            break
        vector = solved
    return quotient.lower()


def _dot(left: arb_mat, right: arb_mat) -> arb:
    return (left.transpose() * right)[0, 0]


def is_positive(rows: list[list[arb]]) -> bool:
    """Whether a symmetric matrix is certainly positive definite: a corner and its Schur complement are."""
    if len(rows) == 1:
        return bool(rows[0][0] > 0)
    half = len(rows) // 2
    corner = [row[:half] for row in rows[:half]]
    if not is_positive(corner):
        return False
    side = arb_mat([row[half:] for row in rows[:half]])
    correction = side.transpose() * arb_mat(corner).solve(side, nonstop=True)
    return is_positive((arb_mat([row[half:] for row in rows[half:]]) - correction).tolist())
