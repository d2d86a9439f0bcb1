"""Eigenvalues, norms and determinants of a matrix of any size that is given by a formula."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.derived_terms import NORMS
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, tidy
from verify.language.substitution import substitute
from verify.language.term_parts import is_a, is_binder, op_of, times
from verify.language.tree import (
    FLIPPED,
    ONE,
    PI,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    apply,
    children,
    number,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.entries.working_out import by_values
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    LOWER,
    PD,
    PSD,
    UPPER,
    has,
    restated,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap, plain
from verify.prove.witnesses.spectra.citing import concluded, justified, once, parts_in, readings
from verify.prove.witnesses.spectra.determinant_laws import by_diagonal
from verify.prove.witnesses.spectra.eigenvalue_triggers import beside_entry
from verify.prove.witnesses.spectra.estimate_ideas import ENDS
from verify.prove.witnesses.spectra.matrix_order import by_square
from verify.prove.witnesses.spectra.matrix_readings import entries_at, is_explicit, toeplitz_bands

_MAX_DEPTH = 1
_WORK = 1_500
_WORK_OF_A_GUESS = 700
_LARGE = 9  # a size at which the third row is far from the last


def by_formula(fact: Fact, ground: Ground) -> Line | None:
    """A value of one measure of such a matrix, or a bound on it; or else what follows from guessed values."""
    if not compares_numbers(fact) or fact.op == "!=" or ground.quest.depth > _MAX_DEPTH:
        return None
    measures = [part for part in parts_in([fact], "det", "norm", "rho", *ENDS) if is_explicit(part.args[0])]
    for reading in readings(fact):
        if reading.left in measures:
            [matrix] = children(reading.left)
            for way in (
                (_by_minors, _by_elimination) if is_a(reading.left, "det") else (_by_bounds, _by_perron)
            ):
                with suppress(GiveUp), once(by_formula, ground), ground.limited(work=_WORK):
                    return ground.step("evident", fact, way(reading, matrix, ground))
    if not measures or (fact.op == "==" and len(measures) == 1 and measures[0] in sides(fact)):
        return None
    with once(by_formula, ground), ground.limited(work=2 * _WORK):
        return by_values(fact, [_guessed_value(part, ground) for part in dict.fromkeys(measures)], ground)


def _guessed_value(measure: Apply, ground: Ground) -> Line:
    """The product of the pivots, an end of a triangle's diagonal, or the eigenvalue of a sine."""
    [matrix], size = measure.args, dimensions(measure.args[0])[0]
    if measure.op == "det":
        for step in _eliminations(matrix, ground):
            pivots = sides(by_diagonal(step * matrix, ground).fact)[1]
            return _by_elimination(Relation("==", measure, pivots), matrix, ground)
    elif measure.op != "norm" and _is_triangular(matrix, ground):
        for corner in (apply("entry", matrix, place, place) for place in (ONE, size)):
            with suppress(GiveUp):
                value = corner if measure.op in ENDS else apply("abs", corner)
                return _by_bounds(Relation("==", measure, value), matrix, ground)
    elif measure.op in ENDS:
        centre, band, far = _middle_row(matrix, ground)
        if band and not far:
            size_of_band = ground.term(-band if ground.sign(band).signs == {-1} else band)
            reach = 2 * size_of_band * apply("cos", PI / (2 * size + 1))
            value = ground.term(centre) + (reach if measure.op == "lambda_max" else -reach)
            return _by_perron(Relation("==", measure, value), matrix, ground)
    raise GiveUp


def _middle_row(matrix: Term, ground: Ground) -> list[Ratio]:
    """An entry on the diagonal and the next two, away from the corners."""
    return entries_at(_large(matrix), ground, (3, 3), (3, 4), (3, 5))


def _large(matrix: Term) -> Term:
    return substitute(matrix, dict.fromkeys(dimensions(matrix)[0].names, number(_LARGE)))


def _by_bounds(fact: Relation, matrix: Term, ground: Ground) -> Line:
    """Sums along the rows bound it from outside, and the ends of the diagonal from inside."""
    name, bound = op_of(fact.left), fact.right
    if name != "norm" and not has(matrix, "symmetric", ground) and _is_triangular(matrix, ground):
        diagonal = apply("diagonal", matrix)
        line = _by_bounds(Relation(fact.op, apply(name, diagonal), bound), diagonal, ground)
        return ground.equals(fact, line, _with_one_spectrum(name, matrix, diagonal, ground))
    outer = ">" if name == "lambda_min" else "<"
    if fact.op == "==":
        inside = _at_an_end(Relation(FLIPPED[outer + "="], fact.left, bound), matrix, ground)
        return ground.step(
            "evident", fact, inside, _by_rows(Relation(outer + "=", fact.left, bound), matrix, ground)
        )
    return (_by_rows if outer in fact.op else _at_an_end)(fact, matrix, ground)


def _is_triangular(matrix: Term, ground: Ground) -> bool:
    return any(has(matrix, side, ground) for side in (LOWER, UPPER))


def _with_one_spectrum(name: str, matrix: Term, other: Term, ground: Ground) -> Line:
    if name == "rho":
        return ground.theorem("same-radius", A=matrix, B=other)
    line = ground.theorem("same-extremes", ENDS.index(name), A=matrix, B=other)
    form = gap(line) if name == "lambda_max" else -gap(line)
    return ground.by_form(Relation("==", apply(name, matrix), apply(name, other)), form)


def _by_rows(fact: Relation, matrix: Term, ground: Ground) -> Line:
    """By Gershgorin's discs, or for the norm of a matrix that is not symmetric, by Schur's bound."""
    name, bound, suffix = op_of(fact.left), fact.right, "" if "=" in fact.op else "-strict"
    if name in ENDS:
        signed, radius = (-matrix, -bound) if name == "lambda_min" else (matrix, bound)
        lines = [ground.theorem("gershgorin" + suffix, A=signed, r=radius)]
    elif name == "rho":
        return ground.theorem("row-sums" + suffix, A=matrix, r=bound)
    elif has(matrix, "symmetric", ground):
        radius_bound = ground.theorem("row-sums" + suffix, A=matrix, r=bound)
        return ground.equals(fact, radius_bound, ground.theorem("symmetric-norm", A=matrix))
    else:
        lines = [ground.need(Relation(fact.op, apply(op, matrix), bound)) for op in NORMS]
        ground = ground.having(*lines, ground.theorem("norm-interpolation", A=matrix))
        lines = [line for idea in by_square(fact.left, bound, fact.op) for line in justified(idea, ground)]
    return ground.having(*lines).need(fact, Tier.STANDARD)


def _at_an_end(fact: Relation, matrix: Term, ground: Ground) -> Line:
    name = op_of(fact.left)
    for place in (ONE, dimensions(matrix)[0]):
        entry = apply("entry", matrix, place, place)
        reached = Relation(fact.op, entry if name in ENDS else apply("abs", entry), fact.right)
        if not (line := ground.prove(reached, Tier.STANDARD)):
            continue
        if name in ENDS:
            return ground.by_form(fact, gap(line) + gap(beside_entry(name, matrix, place, ground)))
        form = gap(line) - gap(ground.theorem("entry-norm", A=matrix, i=place, j=place))
        return ground.by_form(
            fact, form - gap(ground.theorem("symmetric-norm", A=matrix)) if name == "rho" else form
        )
    return _by_mean(fact, matrix, ground)


def _by_mean(fact: Relation, matrix: Term, ground: Ground) -> Line:
    """The mean of the rows' sums is the Rayleigh quotient of a constant vector."""
    name, size = op_of(fact.left), dimensions(matrix)[0]
    ones, is_least = apply("ones", size, 1), name == "lambda_min"
    end = apply("lambda_min" if is_least else "lambda_max", matrix)
    quotient = gap(ground.theorem("rayleigh", int(not is_least), A=matrix, x=ones))
    total = gap(ground.need(Relation(fact.op, ones.T * matrix * ones, fact.right * size), Tier.STANDARD))
    length = gap(ground.need(Relation("==", ones.T * ones, size)))
    form = total + (quotient if is_least else -quotient) - plain(end) * length
    lines = [
        ground.by_form(Relation(fact.op, end, fact.right), form, gap(ground.need(Relation(">", size, ZERO))))
    ]
    if name not in ENDS:
        lines += [
            ground.theorem("symmetric-spectrum", 2, A=matrix),
            ground.theorem("symmetric-norm", A=matrix),
        ]
    return ground.having(*lines).need(fact, Tier.QUICK)


def _by_perron(fact: Relation, matrix: Term, ground: Ground) -> Line:
    """By a positive eigenvector: a constant, or a sine that vanishes beyond one end and is level at the other."""
    name, size = op_of(fact.left), dimensions(matrix)[0]
    if fact.op != "==" or name == "norm":
        raise GiveUp
    i, j = (ground.fresh(index, *sides(fact)) for index in "ij")
    (centre, band, _), [corner] = _middle_row(matrix, ground), entries_at(_large(matrix), ground, (1, 1))
    angle = PI / (2 * size + 1)
    sine = apply("sin", i * angle) if corner == centre else apply("cos", (2 * i - 1) * angle / 2)
    has_angle = PI in subterms(fact.right)
    vector = Binder("matrix", (i.name, j.name), sine, (size, ONE)) if has_angle else apply("ones", size, 1)
    signed, value = (-matrix, -fact.right) if name == "lambda_min" else (matrix, fact.right)
    if name in ENDS and ground.sign(-band if name == "lambda_min" else band).signs == {-1}:
        # A change of every other sign turns the band round, and keeps the eigenvalues.
        signs = Binder("matrix", (i.name, j.name), apply("delta", i, j) * number(-1) ** i, (size, size))
        turned = 2 * apply("diagonal", matrix) - matrix
        inner = ground.having(ground.theorem("similar", A=matrix, B=turned, P=signs))
        line = _by_perron(Relation("==", apply(name, turned), fact.right), turned, ground)
        return ground.equals(fact, line, _with_one_spectrum(name, matrix, turned, inner))
    line = ground.theorem("perron" if name == "rho" else "perron-largest", A=signed, v=vector, r=value)
    return ground.having(line).need(fact, Tier.STANDARD)


def _by_minors(fact: Relation, matrix: Term, ground: Ground) -> Line:
    """A formula in n for a tridiagonal determinant obeys the recurrence of the leading minors."""
    size, value = dimensions(matrix)[0], fact.right
    if not (fact.op == "==" and isinstance(size, Name) and (bands := toeplitz_bands(matrix, ground))):
        raise GiveUp
    i, j = (ground.fresh(name, value) for name in "ij")
    minors = Binder("matrix", (i.name, j.name), substitute(value, {size.name: i - 2}), (size + 2, ONE))
    line = ground.theorem("continuant", A=matrix, d=minors, **bands)
    return ground.equals(fact, line, ground.need(Relation("==", sides(line.fact)[1], value)))


def _eliminations(matrix: Term, ground: Ground) -> Iterator[Term]:
    """Each takes one multiple of every row from the row below, or from the row above, and leaves a triangle."""
    size, (i, j) = dimensions(matrix)[0], (ground.fresh(name, matrix) for name in "ij")
    for shift, side, cleared in ((1, UPPER, (2, 1)), (-1, LOWER, (1, 3))):
        top, bottom = entries_at(matrix, ground, cleared, (cleared[0] - shift, cleared[1]))
        if bottom and 0 not in ground.sign((top / bottom).bottom).signs:
            body = apply("delta", i, j) - times(ground.term(top / bottom), apply("delta", i, tidy(j + shift)))
            step = Binder("matrix", (i.name, j.name), body, (size, size))
            if ground.prove(Property(step * matrix, side), Tier.STANDARD, work=_WORK_OF_A_GUESS):
                yield step


def _by_elimination(fact: Relation, matrix: Term, ground: Ground) -> Line:
    for step in _eliminations(matrix, ground):
        unit, reduced = (by_diagonal(factor, ground) for factor in (step, step * matrix))
        one = ground.need(Relation("==", sides(unit.fact)[1], ONE))
        value = ground.need(Relation(fact.op, sides(reduced.fact)[1], fact.right))
        split = gap(ground.theorem("determinant-product", A=step, B=matrix))
        return ground.by_form(
            fact, gap(value) + gap(reduced) - split - (gap(unit) + gap(one)) * plain(fact.left)
        )
    raise GiveUp


def by_reduced_matrix(fact: Fact, ground: Ground) -> Line | None:
    """A matrix is invertible if the triangle is that elimination leaves of it."""
    if not (isinstance(fact, Property) and fact.name == INVERTIBLE and is_binder(fact.term, "matrix")):
        return None
    if not is_explicit(fact.term) or _is_triangular(fact.term, ground):
        return None
    with once(by_reduced_matrix, ground), ground.limited(work=_WORK):
        for step in _eliminations(fact.term, ground):
            return concluded(fact, ground, "invertible-factors", A=step, B=fact.term)
    return None


def by_least_eigenvalue(fact: Fact, ground: Ground) -> Line | None:
    """Gershgorin's discs bound it, or a sine gives its value."""
    if not (isinstance(fact, Property) and fact.name in (PD, PSD) and is_explicit(fact.term)):
        return None
    kind, least = "definite" if fact.name == PD else "semidefinite", Apply("lambda_min", (fact.term,))
    with once(by_least_eigenvalue, ground), ground.limited(work=2 * _WORK):
        with suppress(GiveUp), ground.limited(work=_WORK_OF_A_GUESS):
            return ground.theorem(f"dominant-{kind}", A=fact.term)
        wanted = Relation(">" if fact.name == PD else ">=", least, ZERO)
        sign = by_values(wanted, [_guessed_value(least, ground)], ground)
        return ground.having(sign).theorem(f"{kind}-by-eigenvalue", A=fact.term)


def by_pivots(fact: Fact, ground: Ground) -> Line | None:
    """Elimination from both sides leaves a diagonal matrix, which is as definite as the first."""
    if not (isinstance(fact, Property) and fact.name in (PD, PSD) and is_explicit(fact.term)):
        return None
    with once(by_pivots, ground), ground.limited(work=2 * _WORK):
        for step in _eliminations(fact.term, ground):
            pivots = step * fact.term * step.T
            line = ground.theorem("nonnegative-diagonal", A=pivots)
            if fact.name == PD:
                ground.theorem("invertible-triangle", A=pivots)
                line = ground.theorem("semidefinite-is-definite", A=pivots)
            inner = ground.having(line, ground.need(Property(step, INVERTIBLE)))
            name = "definite-congruence" if fact.name == PD else "semidefinite-congruence"
            return restated(fact, inner.theorem(name, A=pivots, X=(step**-1).T), inner)
    return None
