"""The signs of norms, extreme eigenvalues, traces and determinants, from the properties of their matrices."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import is_a, op_of
from verify.language.tree import ZERO, Apply, Fact, Property, Relation, Term, apply
from verify.prove.effort import Tier
from verify.prove.witnesses.matrix_algebra.property_routes import PD, PSD, has
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import Form, gap
from verify.prove.witnesses.spectra.citing import AT_EIGENVALUE, aside, concluded, once, parts_in

_TELLING = {"norm": (PD,), "frobenius": (), "det": (PD, PSD, "invertible")}


def of_measure(atom: Term, ground: Ground) -> list[Line]:
    """Where a property of this very matrix is at hand."""
    if is_a(atom, *_SIGNS) and is_square(matrix := atom.args[0]):
        names = _TELLING.get(atom.op, (PD, PSD))
        return _sign(atom, ground) if any(ground.lookup(Property(matrix, name)) for name in names) else []
    return []


def by_signs(fact: Fact, ground: Ground) -> Line | None:
    """The properties are looked for, of the matrices as the goal spells them."""
    if not compares_numbers(fact) or fact.op == "==" or ZERO not in sides(fact):
        return None
    if AT_EIGENVALUE in ground.quest.under_way:
        return None
    if fact.op == "!=" and is_a(fact.left, "det") and has(fact.left.args[0], "invertible", ground):
        return concluded(fact, ground, "determinant-inverse", A=fact.left.args[0])
    wanted = {*_SIGNS} - {"norm", "frobenius"} if fact.op in ("<=", ">=") else {*_SIGNS}
    atoms = parts_in([fact], *wanted)
    with once(by_signs, ground):
        unsigned = [atom for atom in atoms if not ground.sign(ground.number(atom)[0]).is_strict]
        lines = [line for atom in unsigned for line in _sign(atom, ground)]
        return ground.having(*lines).prove(fact, Tier.QUICK) if lines else None


def _sign(atom: Apply, ground: Ground) -> list[Line]:
    with aside(ground), once((_sign, atom), ground):
        if form := _SIGNS[atom.op](atom.args[0], ground):
            op = ">" if form.is_strict else ">=" if form.has_sign else "!="
            return [ground.by_form(Relation(op, atom, ZERO), form)]
    return []


def least_sign(matrix: Term, ground: Ground) -> Form | None:
    """lambda_min(matrix), as a form that shows its sign. The others are alike."""
    least = apply("lambda_min", matrix)
    is_enough = ground.lookup(Property(matrix, PSD)) and by_signs not in ground.quest.under_way
    if not (ground.lookup(Property(matrix, PD)) if is_enough else has(matrix, PD, ground)):
        return -gap(ground.theorem("semidefinite", A=matrix)) if has(matrix, PSD, ground) else None
    weak = ground.theorem("semidefinite", A=matrix)
    apart = concluded(Relation("!=", least, ZERO), ground, "definite-inverse", A=matrix)
    return gap(ground.step("evident", Relation(">", least, ZERO), apart, weak))


def _of_largest(matrix: Term, ground: Ground) -> Form | None:
    least = least_sign(matrix, ground)
    return least and least - gap(ground.theorem("semidefinite", 1, A=matrix))


def _of_norm(matrix: Term, ground: Ground) -> Form | None:
    unequal = (sides(line.fact)[0] for line in ground.known if op_of(line.fact) == "!=")
    if any(map(shape, unequal)) and ground.prove(Relation("!=", matrix, apply("zeros", *dimensions(matrix)))):
        return -gap(ground.theorem("norm-positive", A=matrix))
    if is_square(matrix) and has(matrix, PD, ground) and (largest := _of_largest(matrix, ground)):
        return largest - gap(ground.theorem("semidefinite", 2, A=matrix))
    return None


def _of_frobenius(matrix: Term, ground: Ground) -> Form | None:
    if not ground.prove(Relation("!=", matrix, apply("zeros", *dimensions(matrix))), Tier.QUICK):
        return None
    above, below = ground.theorems("norm-positive", A=matrix)
    return -gap(above) - gap(below)


def _of_trace(matrix: Term, ground: Ground) -> Form | None:
    if not (least := least_sign(matrix, ground)):
        return None
    size = dimensions(matrix)[0]
    mean = ground.theorem("trace-bounds", A=matrix, B=apply("I", size))
    return gap(ground.need(Relation(">", size, ZERO))) * least - gap(mean)


def _of_determinant(matrix: Term, ground: Ground) -> Form | None:
    lines, determinant = [], apply("det", matrix)
    if is_definite := has(matrix, PD, ground):
        ground.theorem("invertible-definite", A=matrix)
    if is_definite or has(matrix, PSD, ground):
        low, high = (ground.theorem("semidefinite-determinant", link, A=matrix) for link in (0, 1))
        lines.append(ground.by_form(Relation(">=", determinant, ZERO), -gap(low) - gap(high)))
    if has(matrix, "invertible", ground, Tier.QUICK):
        lines.append(concluded(Relation("!=", determinant, ZERO), ground, "determinant-inverse", A=matrix))
    if len(lines) == 2:
        return gap(ground.step("evident", Relation(">", determinant, ZERO), *lines))
    return gap(lines[0]) if lines else None


_SIGNS = {
    "lambda_min": least_sign,
    "lambda_max": _of_largest,
    "norm": _of_norm,
    "frobenius": _of_frobenius,
    "trace": _of_trace,
    "det": _of_determinant,
}
