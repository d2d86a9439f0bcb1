"""Which theorems to try for which eigenvalues and determinants."""

from __future__ import annotations

from contextlib import suppress

from verify.kernel.entry_steps import Entries
from verify.kernel.premises import Line
from verify.kernel.refusals import Meter
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import op_of
from verify.language.tree import ONE, ZERO, Apply, Binder, Relation, Term, apply, children, subterms, unsigned
from verify.prove.decompositions import (
    factor_pairs,
    factors,
    identity_beside,
    inverted,
    is_vector,
    low_rank_parts,
    summand_pair,
    summands,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.matrix_algebra.property_routes import PD
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap, plain
from verify.prove.witnesses.spectra.citing import cite, parts_in
from verify.prove.witnesses.spectra.equal_spectra import known_spectra, matrices_of
from verify.prove.witnesses.spectra.estimate_ideas import ENDS, Ideas, Sight
from verify.prove.witnesses.spectra.matrix_readings import TWO_BY_TWO, may_be_triangular


def equal_arguments(term: Apply, sight: Sight) -> Ideas:
    """A known equation that rewriting misses, as its side has been rewritten in another way."""
    for line in sight.ground.known if term.op != "scalar" else ():
        if op_of(line.fact) == "==" and term.args[0] in sides(line.fact):
            left, right = (apply(term.op, side) for side in sides(line.fact))
            if not sight.same(*sides(line.fact)):
                yield sight.ground.equals(Relation("==", left, right), line)


def as_norm(term: Apply, sight: Sight) -> Ideas:
    """Where several functions of a matrix agree."""
    compares_radii = sight.goal.op != "==" and len(sight.under("rho")) > 1
    if term.op == "rho" and (compares_radii or sight.under("norm", *ENDS)):
        yield cite("symmetric-norm", A=term.args[0])
    if term.op == "lambda_max" and (sight.under("norm", "rho") or any(map(inverted, sight.under(*ENDS)))):
        yield cite("semidefinite", 2, A=term.args[0])


def within_radius(term: Apply, sight: Sight) -> Ideas:
    """The radius is the larger of two ends, so it bounds each."""
    if term.op != "rho" or term.args[0] not in sight.under(*ENDS):
        return
    with suppress(GiveUp):
        radius = sight.ground.theorem("real-radius", 1, A=term.args[0])
        # A known equation would rewrite the maximum, before its cases are told apart.
        apart = sight.ground.afresh(line for line in sight.ground.known if op_of(line.fact) != "==")
        for end in children(larger := sides(radius.fact)[1]):
            below = apart.need(Relation("<=", end, larger), Tier.STANDARD)
            yield sight.ground.by_form(Relation("<=", end, term), gap(below) - gap(radius))


def same_spectra(term: Apply, sight: Sight) -> Ideas:
    if term.op not in ("rho", *ENDS):
        return
    matrix = term.args[0]
    pairs = [matrices_of(line.fact) for line in known_spectra(sight.ground)]
    if term not in subterms(*sides(sight.goal)):
        return
    pairs += [
        [matrix, other] for other in sight.under(term.op)[:2] if other != matrix and sight.goal.op == "=="
    ]
    if may_be_triangular(matrix, sight.ground):
        constant = Entries(Meter()).at(matrix, ONE, ONE) * identity_beside(matrix)
        if line := sight.ground.prove(Relation("==", apply("diagonal", matrix), constant), Tier.STANDARD):
            sight.ground.learn(line)
            pairs.append([matrix, constant])
    for a, b in pairs:
        if shape(a) == shape(b):
            yield (
                cite("same-radius", A=a, B=b) if term.op == "rho" else cite("same-extremes", 0, 1, A=a, B=b)
            )
    if term.op == "rho":
        yield from (cite("commuted-radius", X=x, Y=y) for x, y in factor_pairs(matrix))


def of_determinants(term: Apply, sight: Sight) -> Ideas:
    if term.op != "det":
        return
    matrix = term.args[0]
    products = [side for pair in sight.equations(dimensions(matrix)) for side in pair]
    for whole in [*products, *(known.T * known for known in sight.stated("orthogonal"))]:
        for a, b in (pair for pair in factor_pairs(whole) if is_square(pair[0])):
            yield Relation("!=", apply("det", a), ZERO)  # so that the equation can be solved for det(b)
            yield cite("determinant-product", A=a, B=b)
    if sight.same(matrix.T, -matrix):
        yield _of_skew(matrix, sight.ground)
    for base, x, y in low_rank_parts(matrix):
        yield cite("determinant-lemma", A=base, X=x, Y=y)
    parts = [matrices[0] for _, matrices in summands(matrix) if len(matrices) == 1 and matrices != [matrix]]
    if bases := [*filter(None, map(inverted, parts))]:  # a sum is cleared of its inverses
        yield cite("determinant-product", A=bases[0], B=matrix)
        yield cite("determinant-product", A=bases[0] * matrix, B=bases[-1])


def _of_skew(matrix: Term, ground: Ground) -> Line:
    """det(A) == (-1)^n*det(A). Left to the laws, the two sides would be rewritten into each other."""
    turned = ground.theorem("determinant-multiple", 1, c=-ONE, A=matrix)
    back = ground.need(Relation("==", -ONE * matrix.T, matrix))
    return ground.equals(Relation("==", sides(turned.fact)[0], apply("det", matrix)), turned, back)


def determinant_bounds(term: Apply, sight: Sight) -> Ideas:
    if term.op == "det":
        matrix = term.args[0]
        yield cite("determinant-radius", 0, 1, A=matrix)
        yield cite("semidefinite-determinant", 1, 2, A=matrix)
        if any(op_of(part) in ("prod", "entry") for part in subterms(*sides(sight.goal))):
            yield cite("hadamard-determinant", A=matrix)
        if halves := summand_pair(matrix):
            yield cite("minkowski-determinant", A=halves[0], B=halves[1])
        yield from (cite("determinant-order", A=matrix, B=b) for b in sight.under("det") if b != matrix)


def comparisons(term: Apply, sight: Sight) -> Ideas:
    """The functions of one matrix against each other."""
    matrix = term.args[0]
    if term.op in ENDS or (term.op == "norm" and is_square(matrix) and sight.under(*ENDS)):
        yield cite("symmetric-spectrum", 0, 1, 2, A=matrix)
        yield cite("semidefinite", 0, 2, A=matrix)
    if term.op == "rho" or (term.op == "trace" and sight.under("norm", "rho")):
        yield cite("radius-bounds", 0, 1, A=matrix)
    if term.op == "trace" and matrix in sight.under("rho"):
        yield cite("semidefinite-trace", A=matrix)
    if term.op == "frobenius" and apply("tril", matrix) in sight.under("norm"):
        yield cite("frobenius-dominates", 1, A=matrix)
    if term.op == "norm" and not is_vector(matrix):
        yield from [cite("frobenius-dominates", A=matrix)] * bool(sight.under("frobenius", "trace"))
    if term.op == "frobenius" and matrix in sight.under("norm"):
        yield cite("frobenius-product", A=matrix, B=identity_beside(matrix, 1))
        yield cite("frobenius-product", A=matrix.T, B=identity_beside(matrix))
    if term.op in ENDS and dimensions(matrix) == TWO_BY_TWO:
        yield cite("quadratic-spectrum", 0, 1, A=matrix)


def of_entries(term: Apply, sight: Sight) -> Ideas:
    for entry in parts_in([sight.goal], "entry"):
        matrix, i, j = entry.args
        if matrix == term.args[0] and term.op in ("norm", "frobenius"):
            yield cite("entry-norm", A=matrix, i=i, j=j)
        elif matrix == term.args[0] and term.op in ENDS and i == j:
            with suppress(GiveUp):
                yield beside_entry(term.op, matrix, i, sight.ground)


def beside_entry(end: str, matrix: Term, place: Term, ground: Ground) -> Line:
    """An extreme eigenvalue against an entry on the diagonal, which is the Rayleigh quotient of a unit vector."""
    i, j = (ground.fresh(name, matrix, place) for name in "ij")
    unit = Binder("matrix", (i.name, j.name), apply("delta", i, place), (dimensions(matrix)[0], ONE))
    extreme, is_largest = apply(end, matrix), end == "lambda_max"
    quotient = gap(ground.theorem("rayleigh", int(is_largest), A=matrix, x=unit))
    length = gap(ground.need(Relation("==", unit.T * unit, ONE)))
    entry = ground.theorem("unit-form", A=matrix, i=place, j=place)
    form = (-quotient if is_largest else quotient) - plain(extreme) * length + gap(entry)
    return ground.by_form(Relation(">=" if is_largest else "<=", extreme, sides(entry.fact)[1]), form)


def eigenvectors(term: Apply, sight: Sight) -> Ideas:
    if term.op == "rho":
        for side in (side for pair in sight.equations((dimensions(term.args[0])[0], ONE)) for side in pair):
            scale, matrices = factors(side)
            if len(matrices) == 1:
                yield cite("eigenvalue", A=term.args[0], x=matrices[0], t=scale)


def iterations(term: Apply, sight: Sight) -> Ideas:
    """Why an iteration converges: it comes from a splitting, or it shrinks a definite form."""
    if term.op != "rho":
        return
    matrix = term.args[0]
    for known in sight.stated(PD):
        if shape(known) != shape(matrix):
            continue
        for splitting in filter(None, (_splitting(*piece) for piece in summands(matrix))):
            if sight.same(matrix, usual := identity_beside(matrix) - splitting**-1 * known):
                yield cite("householder-john", A=known, M=splitting)
                yield sight.ground.equals(
                    Relation("==", term, apply("rho", usual)),
                    sight.ground.need(Relation("==", matrix, usual)),
                )
        yield cite("stein", G=matrix, P=known)


def _splitting(scale: Term, matrices: list[Term]) -> Term | None:
    """The M of a product that starts with M^-1."""
    base = inverted(matrices[0]) if matrices else None
    size = unsigned(scale)
    return base and (base if rational_value(size) in (1, -1) else base / size)


def at_an_end(term: Apply, sight: Sight) -> Ideas:
    """The norm of a symmetric matrix is at one end of its spectrum."""
    if term.op in ("norm", "rho") and is_square(matrix := term.args[0]):
        yield cite("real-radius", 1, A=matrix)
        yield from [cite("symmetric-norm", A=matrix)] * (term.op == "norm")
