"""The signs of norms, extreme eigenvalues, traces and determinants, from the properties of their matrices."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import ZERO, Apply, Relation, Term, apply, sides
from verify.prove.context import Tier
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import DEFINITE, SEMIDEFINITE, aside, concluded, has, once


def of_measure(atom: Term, ground: Ground) -> list[Line]:
    lines: list[Line] = []
    if isinstance(atom, Apply) and atom.op in _SIGNS:
        with aside(ground), once((of_measure, atom), ground):
            lines = _SIGNS[atom.op](atom.args[0], ground)
    return lines


def least_sign(matrix: Term, ground: Ground) -> list[Line]:
    least = apply("lambda_min", matrix)
    if has(matrix, DEFINITE, ground, Tier.QUICK):
        apart = concluded(Relation("!=", least, ZERO), ground, "definite-inverse", A=matrix)
        return [
            ground.step(
                "evident", Relation(">", least, ZERO), apart, ground.theorem("semidefinite", A=matrix)
            )
        ]
    if has(matrix, SEMIDEFINITE, ground, Tier.QUICK):
        return [ground.step("evident", Relation(">=", least, ZERO), ground.theorem("semidefinite", A=matrix))]
    return []


def _of_norm(matrix: Term, ground: Ground) -> list[Line]:
    zero = apply("zeros", *dimensions(matrix))
    unequal = (sides(line.fact)[0] for line in ground.known if getattr(line.fact, "op", "") == "!=")
    if any(map(shape, unequal)) and ground.prove(Relation("!=", matrix, zero)):
        return [ground.theorem("norm-positive", A=matrix)]
    if is_square(matrix) and has(matrix, DEFINITE, ground, Tier.QUICK):
        form = gap(_of_largest(matrix, ground)[0]) - gap(ground.theorem("semidefinite", 2, A=matrix))
        return [ground.by_form(Relation(">", apply("norm", matrix), ZERO), form)]
    return []


def _of_largest(matrix: Term, ground: Ground) -> list[Line]:
    if not (least := least_sign(matrix, ground)):
        return []
    form = gap(least[0]) - gap(ground.theorem("semidefinite", 1, A=matrix))
    return [
        ground.by_form(Relation(">" if form.is_strict else ">=", apply("lambda_max", matrix), ZERO), form)
    ]


def _of_trace(matrix: Term, ground: Ground) -> list[Line]:
    if not (least := least_sign(matrix, ground)):
        return []
    size = dimensions(matrix)[0]
    mean = ground.theorem("trace-bounds", A=matrix, B=apply("I", size))
    positive = gap(ground.need(Relation(">", size, ZERO)))
    form = positive * gap(least[0]) - gap(mean)
    return [ground.by_form(Relation(">" if form.is_strict else ">=", apply("trace", matrix), ZERO), form)]


def _of_determinant(matrix: Term, ground: Ground) -> list[Line]:
    lines, determinant = [], apply("det", matrix)
    is_semidefinite = has(matrix, DEFINITE, ground) or has(matrix, SEMIDEFINITE, ground)
    if has(matrix, "invertible", ground, Tier.QUICK):
        lines.append(concluded(Relation("!=", determinant, ZERO), ground, "determinant-inverse", A=matrix))
    if is_semidefinite:
        low, high = (ground.theorem("semidefinite-determinant", link, A=matrix) for link in (0, 1))
        lines.append(ground.by_form(Relation(">=", determinant, ZERO), -gap(low) - gap(high)))
    return [ground.step("evident", Relation(">", determinant, ZERO), *lines)] if len(lines) == 2 else lines


_SIGNS = {
    "lambda_min": least_sign,
    "lambda_max": _of_largest,
    "norm": _of_norm,
    "trace": _of_trace,
    "det": _of_determinant,
}
