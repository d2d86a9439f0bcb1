"""Matrices are equal where what is known leaves their difference no size."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, sizes_of
from verify.language.fact_terms import names_in
from verify.language.shapes import dimensions, shape
from verify.language.term_parts import op_of
from verify.language.tree import ONE, ZERO, Apply, Fact, Relation, Term, apply
from verify.prove.decompositions import factors
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.matrix_algebra.property_routes import (
    PD,
    PSD,
    are_equal,
    equates_matrices,
    known_with,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import known_facts, once, parts_in

_WORK = 300
_MAX_DEPTH = 2
_EQUIVALENT = {"norm1": "equivalent-1-norm", "norm_oo": "equivalent-oo-norm"}


def by_vanishing(fact: Fact, ground: Ground) -> Line | None:
    if not equates_matrices(fact):
        return None
    if ground.quest.depth > _MAX_DEPTH:
        return None
    gap = fact.left if op_of(fact.right) == "zeros" else fact.left - fact.right
    with once(by_vanishing, ground):
        for form, inner in _readings(gap, ground):
            with suppress(GiveUp), ground.limited(work=_WORK):
                here = ground.having(*_signs(form, inner, ground))
                line = here.theorem("vanishing-form", A=form, X=inner)
                if not are_equal(form * inner, gap, ground):  # a definite form is cancelled
                    nought = apply("zeros", *dimensions(inner))
                    line = here.equals(Relation("==", form**-1 * (form * inner), form**-1 * nought), line)
                    cancelled = ground.need(Relation("==", form**-1 * (form * inner), gap))
                    line = here.equals(Relation("==", gap, form**-1 * nought), line, cancelled)
                return ground.having(line).need(fact, Tier.QUICK) if line.fact != fact else line
    return None


def _readings(gap: Term, ground: Ground) -> Iterator[tuple[Term, Term]]:
    """Each A and X, where A*X is the difference, or A is definite and X is."""
    rows, columns = (apply("I", size) for size in dimensions(gap))
    near = [line.fact for line in ground.known if gap.names <= names_in(line.fact) and sizes_of(line.fact)]
    if any(isinstance(fact, Relation) for fact in near):
        yield rows, gap
    forms = [fact for fact in known_with(ground, PD, PSD) if shape(fact.term) == shape(rows)]
    for fact in forms if any(map(compares_numbers, near)) else ():
        if fact.name == PD:
            yield fact.term, gap
        elif (matrices := factors(gap)[1])[:1] == [fact.term] and len(matrices) == 2:
            yield fact.term, matrices[1]
    if shape(rows) == shape(columns) and any(are_equal(fact.term, -gap, ground) for fact in forms):
        yield gap, columns


def _signs(form: Term, inner: Term, ground: Ground) -> Iterator[Line]:
    """What bounds the form from above, beside the known facts themselves."""
    if op_of(inner) == "I":
        yield ground.theorem("semidefinite-form", A=-form, X=inner)
    for part in parts_in(known_facts(ground), "norm", "frobenius", *_EQUIVALENT):
        if ground.prove(Relation("<=", part, ZERO), Tier.QUICK):
            yield _without_size(part, ground)


def _without_size(norm: Apply, ground: Ground) -> Line:
    """From a norm that is at most 0, to one whose square is a trace."""
    [matrix] = norm.args
    width = dimensions(matrix)[1]
    ground = ground.having(
        ground.step("evident", Relation("==", norm, ZERO), ground.need(Relation("<=", norm, ZERO)))
    )
    if norm.op in _EQUIVALENT:
        bound, norm = ground.theorem(_EQUIVALENT[norm.op], 1, A=matrix), Apply("norm", (matrix,))
    elif norm.op == "norm" and width != ONE:
        bound = ground.theorem("frobenius-product", A=matrix, B=apply("I", width))
        norm = Apply("frobenius", (matrix,))
    else:
        return ground.need(Relation("<=", norm**2, ZERO))
    return _without_size(norm, ground.having(ground.having(bound).need(Relation("<=", norm, ZERO))))
