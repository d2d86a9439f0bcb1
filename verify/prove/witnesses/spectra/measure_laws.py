"""The laws of norms, spectral radii and extreme eigenvalues.

Factors, shifts and transposes come out. A law is tried on every atom, so it looks at the
spelling before it asks for any proof.
"""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.language.fact_terms import map_sides
from verify.language.shapes import dimensions, is_square
from verify.language.substitution import replace
from verify.language.term_parts import is_a, without
from verify.language.tree import ONE, ZERO, Apply, MatrixName, Relation, Term, apply, product
from verify.prove.decompositions import (
    factors,
    inverted,
    is_vector,
    summands,
    transpose,
)
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.elementary import is_sealed
from verify.prove.witnesses.matrix_algebra.property_routes import PD, REAL, has
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import Reading, first_law
from verify.prove.witnesses.spectra.matrix_readings import (
    TWO_BY_TWO,
    plainer_transpose,
    primitive,
    rank_one,
    toeplitz_bands,
    unshifted,
)

_IDENTITY_LINK = {"norm": 0, "rho": 1, "lambda_min": 2, "lambda_max": 3}


def of_measure(atom: Term, ground: Ground) -> list[Line]:
    if not is_a(atom, *_READINGS) or is_sealed(atom, ground):
        return []
    return first_law(atom, atom.op, atom.args[0], _READINGS[atom.op], ground)


def _of_identity(op: str, matrix: Term, ground: Ground) -> Line | None:
    shift, rest = unshifted(ground.speller.matrix(matrix))
    if rest.words or not is_square(matrix) or not ground.prove(Relation(">=", ground.term(shift), ZERO)):
        return None
    return ground.theorem("identity-spectrum", _IDENTITY_LINK[op], c=ground.term(shift), n=rest.rows)


def of_multiple(op: str, matrix: Term, ground: Ground) -> Line | None:
    name = {"rho": "radius", "det": "determinant", "sigma_min": "singular"}.get(op, op) + "-multiple"
    form = ground.speller.matrix(matrix)
    if not form.words:
        return ground.theorem(name, c=ZERO, A=apply("ones", form.rows, form.columns))
    scale, rest = primitive(form)
    if plainer_transpose(form, ground):
        return ground.theorem(name, 1, c=ground.term(scale), A=ground.term(ground.speller.transposed(rest)))
    return ground.theorem(name, c=ground.term(scale), A=ground.term(rest)) if scale != 1 else None


def _of_shift(op: str, matrix: Term, ground: Ground) -> Line | None:
    shift, rest = unshifted(ground.speller.matrix(matrix))
    scale, base = Ratio.of(0), apply("I", rest.rows)
    if rest.words:
        scale, plain = primitive(rest)
        if not ground.sign(scale).has_sign:
            scale, plain = Ratio.of(1), rest
        base = ground.term(plain)
    if not shift and scale == 1:
        return None
    is_negated = -1 in ground.sign(scale).signs
    a, b = (ground.term(-value if is_negated else value) for value in (shift, scale))
    name = "shifted-largest" if (op == "lambda_max") != is_negated else "shifted-least"
    return ground.theorem(name, int(is_negated), a=a, b=b, A=base)


def _of_length(op: str, matrix: Term, ground: Ground) -> Line | None:
    return ground.theorem("length", x=matrix) if dimensions(matrix)[1] == ONE else None


def _of_frobenius(op: str, matrix: Term, ground: Ground) -> Line | None:
    if dimensions(matrix)[1] == ONE:
        return ground.theorem("vector-frobenius", x=matrix)
    if dimensions(matrix)[0] == ONE:
        return ground.theorem("vector-frobenius", 1, x=matrix.T)
    return ground.theorem("frobenius-norm", A=matrix)


def _of_rank_one(op: str, matrix: Term, ground: Ground) -> Line | None:
    if is_vector(matrix) or not (parts := rank_one(matrix, ground)):
        return None
    if op == "norm" and parts["a"] == ZERO:
        return ground.theorem("rank-one-norm", A=matrix, u=parts["u"], v=parts["v"])
    if op in ("norm", "rho"):
        return _by_ends(op, matrix, ground)
    line = ground.theorem("rank-one-largest" if op == "lambda_max" else "rank-one-least", A=matrix, **parts)
    # Within max and min, a product of vectors that comes to a plain number would stay as it is spelled.
    simple, equation = ground.simplified(inner := settle(apply("scalar", parts["v"].T * parts["u"])))
    return ground.equals(map_sides(line.fact, lambda side: replace(side, {inner: simple})), line, equation)


def _by_ends(op: str, matrix: Term, ground: Ground) -> Line | None:
    """For a matrix whose extreme eigenvalues have values."""
    if op == "norm":
        return ground.theorem("symmetric-norm", A=matrix) if has(matrix, "symmetric", ground) else None
    return ground.theorem("real-radius", 1, A=matrix) if has(matrix, REAL, ground) else None


def _of_tridiagonal(op: str, matrix: Term, ground: Ground) -> Line | None:
    if not (bands := toeplitz_bands(matrix, ground)):
        return None
    if op in ("norm", "rho"):
        return _by_ends(op, matrix, ground)
    return ground.theorem("tridiagonal-spectrum", int(op == "lambda_min"), A=matrix, **bands)


def _of_two_by_two(op: str, matrix: Term, ground: Ground) -> Line | None:
    """For one that is written out: of a name, the formula tells nothing more."""
    if dimensions(matrix) != TWO_BY_TWO:
        return None
    letters = (
        ground.speller.letters[index] for word in ground.speller.matrix(matrix).words for index, _ in word
    )
    if not all(letter.part for letter in letters):
        return None
    if op == "rho" and ground.prove(Relation("<=", apply("trace", matrix) ** 2, 4 * apply("det", matrix))):
        return ground.theorem("conjugate-radius", A=matrix)
    if op == "norm" and not has(matrix, "symmetric", ground):
        return ground.theorem("gram", 1, A=matrix)
    if op in ("norm", "rho"):
        return _by_ends(op, matrix, ground)
    return ground.theorem("quadratic-spectrum", int(op == "lambda_min"), A=matrix)


def _of_inverse(op: str, matrix: Term, ground: Ground) -> Line | None:
    if not ((base := inverted(matrix)) and has(base, PD, ground, Tier.QUICK)):
        return None
    return ground.theorem("definite-inverse", A=base)


def _of_gram(op: str, matrix: Term, ground: Ground) -> Line | None:
    scale, matrices = factors(matrix)
    half = len(matrices) // 2
    if scale != ONE or not half or is_vector(matrix):
        return None
    right = product(matrices[half:])
    if [*map(transpose, reversed(matrices[:half]))] == matrices[half:]:
        return ground.theorem("gram", A=right)
    if matrices != [right, right] or not (equation := ground.same(right.T * right, matrix)):
        return None
    line = ground.theorem("gram", A=right)
    return ground.equals(Relation("==", apply("norm", matrix), apply("norm", right) ** 2), line, equation)


def _of_isometry(op: str, matrix: Term, ground: Ground) -> Line | None:
    """Orthonormal columns on the left, or rows on the right, are dropped."""
    scale, matrices = factors(matrix)
    if scale != ONE or not matrices or is_vector(matrix):
        return None
    first, last = matrices[0], transpose(matrices[-1])
    on_left = _is_isometry(first, ground)
    on_right = len(matrices) > 1 and _is_isometry(last, ground)
    if not (on_left or on_right):
        return None
    inner = matrices[on_left : len(matrices) - on_right]
    middle = product(inner) if inner else apply("I", dimensions(first)[1])
    rows, columns = (apply("I", size) for size in dimensions(middle))
    return ground.theorem("isometry", U=first if on_left else rows, A=middle, V=last if on_right else columns)


def _is_isometry(matrix: Term, ground: Ground) -> bool:
    """Only a name, or a reflection such as I - 2*P: a longer factor is too dear to square unasked."""
    letters = [without("T", letter) for _, word in summands(matrix) for letter in word]
    is_short = len(letters) == 1 and isinstance(letters[0], MatrixName)
    return is_short and ground.matrix(matrix.T * matrix)[0].words == {(): ground.speller.one}


def _of_power(op: str, matrix: Term, ground: Ground) -> Line | None:
    match matrix:
        case Apply("^", (base, power)) if not inverted(matrix):
            return ground.theorem("power-radius", A=base, k=power)
    return None


_VALUES = (_of_identity, _of_rank_one, _of_tridiagonal, _of_two_by_two)
_READINGS: dict[str, tuple[Reading, ...]] = {
    "frobenius": (_of_frobenius,),
    "norm": (*_VALUES, of_multiple, _of_isometry, _of_length, _of_inverse, _of_gram),
    "rho": (*_VALUES, _of_power, of_multiple),
    "lambda_max": (*_VALUES, _of_shift),
    "lambda_min": (*_VALUES, _of_shift),
}
