"""`diff` and `gradient`: that they exist, and their formulas, by which the other finders see them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from verify.kernel.derivatives import differential
from verify.kernel.entry_steps import places_in
from verify.kernel.premises import Line, Step, inside
from verify.kernel.settled_terms import DEFINED, settle, unwrapped
from verify.language import smoothness
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.term_parts import applications, is_binder
from verify.language.tree import (
    DERIVATIVES,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Property,
    Relation,
    Term,
    apply,
    children,
    subterms,
    total,
)
from verify.prove.effort import GiveUp
from verify.prove.witnesses.divisors import divisors
from verify.prove.witnesses.elementary import indices
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.proving import Ground

_AS_POLYNOMIAL = {"polynomial": "yes"}
_WORK_ON_A_NEED = 600


def by_differentiating(fact: Fact, ground: Ground) -> Line | None:
    """A derivative exists, or the fact holds of the formulas of its derivatives."""
    if isinstance(fact, Property) and fact.name == DEFINED:
        if not (whole := _derivative_in(fact.term)):
            return None
        return ground.step("derivative", fact, by=None, **_reading(whole, ground, for_formula=False))
    found = filter(None, map(_derivative_in, subterms(*sides(fact), under_binders=False)))
    lines = [_formula(whole, ground) for whole in dict.fromkeys(found)]
    if not lines or (goal := with_values(fact, lines)) == fact:
        return None
    return ground.equals(fact, *lines, _on_and_off_kinks(goal, ground))


def _on_and_off_kinks(goal: Fact, ground: Ground) -> Line:
    """Where a derivative exists although abs(u) may be 0, its formula divides by that."""
    for size in applications(divisors(*sides(goal)), "abs"):
        split = Relation("==", size.args[0], ZERO)
        if not (ground.lookup(split) or ground.prove(replace(split, op="!="), work=_WORK_ON_A_NEED)):
            return ground.cases(split, goal, _on_and_off_kinks)
    return ground.need(goal)


def of_derivative(atom: Term, ground: Ground) -> Iterator[Line]:
    if whole := _derivative_in(atom):
        yield _formula(whole, ground)


def ways_to_exist(term: Term) -> list[list[Fact]]:
    """For a derivative: alternatives, each of which is enough where its body is defined."""
    found = (smoothness.needs(term, polynomial, lambda units: None) for polynomial in (False, True))
    return [needs for needs in found if needs is not None]


def _derivative_in(term: Term) -> Binder | None:
    whole = unwrapped(term)
    return whole if is_binder(whole, *DERIVATIVES) else None


def _reading(whole: Binder, ground: Ground, *, for_formula: bool) -> dict[str, str]:
    """The witness under which the conditions are met. Jacobi's formula is for determinants that are not written out."""
    ways = [*zip(({}, _AS_POLYNOMIAL), ways_to_exist(whole), strict=False)]
    matrices = [part.args[0] for part in applications([whole], "det")]
    if matrices and (not for_formula or all(map(_is_written_out, matrices))):
        ways.reverse()
    for witness, needs in ways:
        if all(ground.prove(need, work=_WORK_ON_A_NEED) for need in needs):
            return witness
    raise GiveUp


def _is_written_out(matrix: Term) -> bool:
    return bool(places_in(matrix)) and not any(isinstance(part, MatrixName) for part in subterms(matrix))


def _formula(whole: Binder, ground: Ground) -> Line:
    witness, along = _reading(whole, ground, for_formula=True), smoothness.direction(whole)
    blank = Step(Relation("==", whole, whole), witness, (), (), ground.quest.setting)
    slope = differential(whole, along, blank)
    value = smoothness.by_entries(slope, along)
    if isinstance(along, MatrixName):
        with suppress(GiveUp):
            value = _pulled_back(slope, ONE, along, ground)
            value = ground.term(ground.speller.matrix(value))
    else:
        value = _tidied(value, ground)
    ground.speller.matrix(settle(value))  # which finds the divisors that are not 0
    ground.speller.matrix(slope)
    cancelled = [ground.divisors[part] for part in divisors(slope, value) if part in ground.divisors]
    line = ground.step("derivative", Relation("==", whole, value), *cancelled, by=None, **witness)
    is_table = is_binder(value, "matrix") and along != ONE
    if is_table and applications([slope], "kron", "vec"):
        tidied = _by_laws(value, ground)
        return ground.equals(Relation("==", whole, sides(tidied.fact)[1]), line, tidied)
    return line


def _by_laws(table: Term, ground: Ground) -> Line:
    """Its entries rewritten, where the laws of a word say more than the indices of its definition do."""
    assert isinstance(table, Binder)
    names = tuple(index.name for index in indices(table, ground))
    ranges, entry = inside(table, names)
    simple = ground.assume(*ranges).simplified(entry)[0]
    fact = Relation("==", table, Binder("matrix", names, simple, table.args))
    return ground.step("termwise", fact, by=lambda goal, inner: inner.same(*sides(goal)), names=[*names])


def _tidied(formula: Term, ground: Ground) -> Term:
    """Multiplied out, unless it is shorter as it stands."""
    expanded = ground.term(ground.speller.matrix(formula))
    return expanded if expanded.weight < formula.weight else formula


def _pulled_back(term: Term, weight: Term, along: MatrixName, ground: Ground) -> Term:
    """The G for which trace(G^T*H) is trace(weight^T*term), where the term is linear in the direction H."""

    def back(part: Term, other: Term) -> Term:
        return _pulled_back(part, settle(other), along, ground)

    if along.name not in term.names:
        return settle(apply("zeros", *dimensions(along)))
    match term:
        case MatrixName():
            return weight
        case Apply("+" | "-" | "neg" as op, args):
            return settle(apply(op, *(back(arg, weight) for arg in args)))
        case Apply("*", (left, right)):
            linear, fixed = (left, right) if along.name in left.names else (right, left)
            if shape(left) and shape(right):
                return back(linear, weight * fixed.T if linear is left else fixed.T * weight)
            return back(linear, smoothness.inner(fixed, weight) if shape(fixed) else weight * fixed)
        case Apply("/", (top, bottom)):
            return back(top, weight / bottom)
        case Apply("T" | "scalar", (inner,)):
            return back(inner, weight.T)
        case Apply("trace", (inner,)):
            return back(inner, weight * apply("I", dimensions(inner)[0]))
        case Apply("block", rows):
            cells = [children(row) for row in rows]
            downs = _strips([dimensions(row[0])[0] for row in cells], ground)
            acrosses = _strips([dimensions(cell)[1] for cell in cells[0]], ground)
            return total(
                back(cell, down.T * weight * across)
                for row, down in zip(cells, downs, strict=True)
                for cell, across in zip(row, acrosses, strict=True)
            )
    raise GiveUp


def _strips(sizes: list[Term], ground: Ground) -> list[Term]:
    """The block columns of the identity."""
    return [ground.term(ground.speller.embedding(tuple(sizes), place)) for place in range(len(sizes))]
