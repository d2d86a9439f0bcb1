"""The laws of determinants: of multiples, products, small and triangular matrices, blocks and updates."""

from __future__ import annotations

from functools import partial

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import applications, is_a, op_of
from verify.language.tree import ONE, ZERO, Fact, Property, Relation, Term, apply, block, product
from verify.prove.decompositions import (
    factors,
    identity_beside,
    inverted,
    low_rank_parts,
    quarters,
)
from verify.prove.effort import Tier
from verify.prove.witnesses.matrix_algebra.property_routes import INVERTIBLE, LOWER, are_equal, has
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import Reading, first_law, once
from verify.prove.witnesses.spectra.equal_spectra import matrices_of, shifted_products
from verify.prove.witnesses.spectra.matrix_readings import may_be_triangular, rank_one, unshifted
from verify.prove.witnesses.spectra.measure_laws import of_multiple


def of_determinant(atom: Term, ground: Ground) -> list[Line]:
    if not is_a(atom, "det"):
        return []
    return first_law(atom, atom.op, atom.args[0], _READINGS, ground)


def of_triangles(atom: Term, ground: Ground) -> list[Line]:
    """Before its matrix is rewritten, which may turn the transpose of a triangle into a sum."""
    if not (is_a(atom, "det") and applications(atom.args, "tril")):
        return []
    return first_law(atom, atom.op, atom.args[0], (_of_product, _of_power, _of_triangle), ground)


def _of_identity(op: str, matrix: Term, ground: Ground) -> Line | None:
    shift, rest = unshifted(ground.speller.matrix(matrix))
    return None if rest.words else ground.theorem("identity-determinant", c=ground.term(shift), n=rest.rows)


def _of_product(op: str, matrix: Term, ground: Ground) -> Line | None:
    scale, matrices = factors(matrix)
    for cut in range(1, len(matrices)):
        if is_square(left := product(matrices[:cut])):
            left = left if scale == ONE else scale * left
            return ground.theorem("determinant-product", A=left, B=product(matrices[cut:]))
    return None


def _of_power(op: str, matrix: Term, ground: Ground) -> Line | None:
    if base := inverted(matrix):
        return ground.theorem("determinant-inverse", A=base)
    if is_a(matrix, "^"):
        return ground.theorem("determinant-power", A=matrix.args[0], k=matrix.args[1])
    return None


def _of_small(op: str, matrix: Term, ground: Ground) -> Line | None:
    size = rational_value(dimensions(matrix)[0])
    return ground.theorem(f"determinant-{size}", A=matrix) if size in (2, 3) else None


def _of_rank_one(op: str, matrix: Term, ground: Ground) -> Line | None:
    parts = rank_one(matrix, ground)
    return ground.theorem("rank-one-determinant", A=matrix, **parts) if parts else None


def _of_update(op: str, matrix: Term, ground: Ground) -> Line | None:
    for base, x, y in low_rank_parts(matrix):
        if dimensions(x)[1] == ONE and has(base, "invertible", ground):
            return ground.theorem("determinant-lemma", A=base, X=x, Y=y)
    return None


def _of_blocks(op: str, matrix: Term, ground: Ground) -> Line | None:
    if not (cells := quarters(matrix)):
        return None
    a, x, y, d = cells
    if has(a, "invertible", ground):
        return ground.theorem("schur-determinant", A=a, X=x, Y=y, D=d)
    return (
        ground.theorem("schur-determinant", 1, A=d, X=y, Y=x, D=a) if has(d, "invertible", ground) else None
    )


def _of_triangular_blocks(op: str, matrix: Term, ground: Ground) -> Line | None:
    """It is a product of two matrices that have an identity for a pivot, be its own blocks singular or not."""
    if not (cells := quarters(matrix)):
        return None
    a, x, y, d = cells
    first, last = (identity_beside(cell) for cell in (a, d))
    above, below = (apply("zeros", *dimensions(cell)) for cell in (x, y))
    pair = [block([[first, x], [y, d]]), block([[a, above], [below, last]])]
    if ground.matrix(y)[0].words:
        if ground.matrix(x)[0].words:
            return None
        pair.reverse()
    return _as_product(matrix, pair[0], pair[1], ground)


def _of_alike_blocks(op: str, matrix: Term, ground: Ground) -> Line | None:
    """Adding one block row to the other, and taking one block column from the other, leaves a triangle."""
    if not (cells := quarters(matrix)) or shape(cells[0]) != shape(cells[3]):
        return None
    a, x, y, d = cells
    if ground.matrix(a + y - x - d)[0].words:
        return None
    one, zero = identity_beside(a), apply("zeros", *dimensions(a))
    rows, columns = (block([[one, corner], [zero, one]]) for corner in (-one, one))
    return _as_product(matrix, rows, block([[a + y, zero], [y, d - y]]) * columns, ground)


def _as_product(matrix: Term, left: Term, right: Term, ground: Ground) -> Line:
    line = ground.theorem("determinant-product", A=left, B=right)
    same = ground.need(Relation("==", matrix, left * right))
    return ground.equals(Relation("==", apply("det", matrix), sides(line.fact)[1]), line, same)


def _of_triangle(op: str, matrix: Term, ground: Ground) -> Line | None:
    return by_diagonal(matrix, ground) if may_be_triangular(matrix, ground) else None


def by_diagonal(matrix: Term, ground: Ground) -> Line:
    """The determinant of a triangular matrix, as a product."""
    if has(matrix, LOWER, ground):
        return ground.theorem("triangular-determinant", A=matrix)
    ground.need(Property(matrix.T, LOWER), Tier.STANDARD)
    line = ground.theorem("triangular-determinant", 1, A=matrix.T)
    return ground.by_form(Relation("==", apply("det", matrix), sides(line.fact)[0]), -gap(line))


_READINGS: tuple[Reading, ...] = (
    _of_identity,
    _of_product,
    _of_power,
    _of_small,
    _of_rank_one,
    _of_update,
    _of_blocks,
    _of_triangular_blocks,
    _of_alike_blocks,
    _of_triangle,
    of_multiple,
)


def by_commuting(fact: Fact, ground: Ground) -> Line | None:
    """det(a*I + X*Y) == det(a*I + Y*X). The determinant lemma divides by a, so a == 0 is taken apart."""
    if not (op_of(fact) == "==" and all(is_a(side, "det") for side in sides(fact))):
        return None
    first, second = matrices_of(fact)
    for shift, x, y in shifted_products(first, ground):
        base = shift * identity_beside(first)
        if shift != ZERO and are_equal(base + y * x, second, ground):
            with once(by_commuting, ground):
                return ground.cases(Relation("==", shift, ZERO), fact, partial(_commuted, base, x, y))
    return None


def _commuted(base: Term, x: Term, y: Term, fact: Fact, ground: Ground) -> Line | None:
    if not has(base, INVERTIBLE, ground):
        return ground.prove(fact)
    small = identity_beside(base) + y * base**-1 * x
    lemma = ground.theorem("determinant-lemma", A=base, X=x, Y=y)
    split = ground.theorem("determinant-product", A=base, B=small)
    line = ground.equals(Relation("==", sides(lemma.fact)[0], sides(split.fact)[0]), lemma, split)
    pairs = zip(matrices_of(fact), matrices_of(line.fact), strict=True)
    return ground.equals(fact, line, *(ground.need(Relation("==", *pair)) for pair in pairs))
