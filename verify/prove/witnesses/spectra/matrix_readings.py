"""Ways to read a matrix off its normal form: as a multiple, a transpose, a shift, an update of rank one."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import gcd, lcm

from verify.kernel.entry_steps import Entries
from verify.kernel.normal_form import Matrix, Word
from verify.kernel.refusals import Meter
from verify.language.shapes import is_square, shape
from verify.language.term_parts import applications, is_binder, op_of, without
from verify.language.tree import (
    ONE,
    ZERO,
    Binder,
    MatrixName,
    Term,
    number,
    subterms,
)
from verify.prove.decompositions import separated
from verify.prove.ratios import Ratio
from verify.prove.witnesses.matrix_algebra.triangle_laws import triangular_sides
from verify.prove.witnesses.proving import Ground

TWO_BY_TWO = (number(2), number(2))
_FEW_WORDS = 4


def speaks_of_entries(matrix: Term) -> bool:
    """Whether something is said of its entries."""
    parts = filter(shape, subterms(matrix, under_binders=False))
    return any(isinstance(part, Binder) or op_of(part) in ("tril", "diagonal") for part in parts)


def may_be_triangular(matrix: Term, ground: Ground) -> bool:
    return isinstance(without("T", matrix), Binder) or bool(triangular_sides(matrix, ground))


def primitive(form: Matrix) -> tuple[Ratio, Matrix]:
    """A common factor, and what is left: its coefficients are polynomials, so it is defined if the factor is 0."""
    values = form.words.values()
    top = reduce(lambda a, b: a.gcd(b), (value.num for value in values))
    bottom = reduce(lambda a, b: a * b / a.gcd(b), (value.den for value in values))
    scale = Ratio(top, bottom)
    numbers = [part for value in values for part, _ in (value / scale).monomials()]
    scale *= Fraction(gcd(*(n.numerator for n in numbers)), lcm(*(n.denominator for n in numbers)))
    scale *= -1 if (form.words[min(form.words, key=_rank)] / scale).lead < 0 else 1
    return scale, Matrix(form.rows, form.columns, {word: value / scale for word, value in form.words.items()})


def _rank(word: Word) -> tuple[object, ...]:
    return len(word), word


def plainer_transpose(form: Matrix, ground: Ground) -> bool:
    """Of a matrix and its transpose, one is chosen to stand under norms and determinants."""

    def key(matrix: Matrix) -> tuple[object, ...]:
        words = primitive(matrix)[1].words
        turned = sum(is_turned for word in words for _, is_turned in word)
        return matrix.rows == ONE, len(words), turned, sorted((w, value.key) for w, value in words.items())

    if len(form.words) > _FEW_WORDS:
        return False
    mirrored = ground.rewriter.matrix(ground.speller.transposed(form))[0]
    return bool(mirrored.words) and key(mirrored) < key(form)


def unshifted(form: Matrix) -> tuple[Ratio, Matrix]:
    """The multiple of I in it, and the rest."""
    rest = {word: value for word, value in form.words.items() if word}
    return form.words.get((), Ratio.of(0)), Matrix(form.rows, form.columns, rest)


def rank_one(matrix: Term, ground: Ground) -> dict[str, Term] | None:
    """a, u and v with matrix == a*I + u*v^T. For a formula they are a guess."""
    if is_binder(matrix, "matrix"):
        found = separated(matrix)
        return dict(zip("auv", found, strict=True)) if found else None
    shift, rest = unshifted(ground.speller.matrix(matrix))
    table: dict[tuple[Word, Word], Ratio] = {}
    for word, value in rest.words.items():
        cuts = [k + 1 for k, letter in enumerate(word[:-1]) if ground.speller.width(letter) == ONE]
        if not cuts:
            return None
        table[word[: cuts[0]], word[cuts[0] :]] = value
    if not table:
        return None
    (first_left, first_right), pivot = next(iter(table.items()))
    u = {left: value for (left, right), value in table.items() if right == first_right}
    v = {right: value / pivot for (left, right), value in table.items() if left == first_left}
    if table != {(left, right): a * b for left, a in u.items() for right, b in v.items()}:
        return None
    if any(value.bottom.constant is None for value in v.values()):  # the pivot may be 0
        scale, row = primitive(Matrix(ONE, rest.columns, v))
        u, v = {left: value * scale for left, value in u.items()}, row.words
    return {
        "a": ground.term(shift) if is_square(matrix) else ZERO,
        "u": ground.term(Matrix(rest.rows, ONE, u)),
        "v": ground.term(ground.speller.transposed(Matrix(ONE, rest.columns, v))),
    }


def is_explicit(matrix: Term) -> bool:
    is_named = any(isinstance(part, MatrixName) for part in subterms(matrix))
    return is_square(matrix) and speaks_of_entries(matrix) and not is_named


def entries_at(matrix: Term, ground: Ground, *places: tuple[int, int]) -> list[Ratio]:
    formula = Entries(Meter()).at
    return [ground.number(formula(matrix, number(i), number(j)))[0] for i, j in places]


def toeplitz_bands(matrix: Term, ground: Ground) -> dict[str, Term] | None:
    """A guess at the diagonal a and the band b beside it, where the first rows show nothing else."""
    if not (is_explicit(matrix) and applications([matrix], "delta")):
        return None
    if any(isinstance(part, Binder) for part in subterms(Entries(Meter()).at(matrix, ONE, ONE))):
        return None
    a, b, far, a_next, b_next, b_mirrored = entries_at(
        matrix, ground, (1, 1), (1, 2), (1, 3), (2, 2), (2, 3), (2, 1)
    )
    is_banded = not far and a == a_next and b == b_next == b_mirrored
    return {"a": ground.term(a), "b": ground.term(b)} if is_banded else None
