"""Goals that single out one place: one term of a sum, or a step along one coordinate."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations

from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import compares_numbers
from verify.kernel.sum_steps import is_finite_sum
from verify.language.fact_terms import names_in, sides
from verify.language.shapes import shape, tidy
from verify.language.term_parts import is_a, op_of
from verify.language.tree import Apply, Binder, Fact, Name, Relation, Term, children, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.class_instances import stated
from verify.prove.witnesses.entries.comparing_sums import cut_at
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import once

_WORK = 400
_MAX_DEPTH = 3


def places_of(goal: Fact, ground: Ground) -> Iterator[Term]:
    """The indices of its entries, unit vectors and terms of sequences, and its integers."""
    for part in subterms(*sides(goal), under_binders=False):
        if op_of(part) in ("entry", "value", "unit"):
            yield from (index for index in children(part)[1:] if not shape(index) and index.names)
        elif isinstance(part, Name) and ground.integers.is_integer(part):
            yield part
    for part in subterms(*sides(goal)):
        if op_of(part) == "unit" and (place := children(part)[1]).names <= names_in(goal):
            yield place


def by_single_terms(fact: Fact, ground: Ground) -> Line | None:
    """A sum with no negative term is at least each of them. A bound on abs(sum) is two bounds on the sum."""
    if not compares_numbers(fact) or fact.op in ("==", "!=") or ground.quest.depth > _MAX_DEPTH:
        return None
    parts = [*subterms(*sides(fact), under_binders=False)]
    if not (sums := [part for part in parts if is_finite_sum(part) and not shape(part)]):
        return None
    low, high = sides(fact) if "<" in fact.op else sides(fact)[::-1]
    with once(by_single_terms, ground), ground.limited(work=3 * _WORK):
        if is_a(low, "abs") and low.args[0] in sums:
            op = fact.op.replace(">", "<")
            lines = [ground.need(Relation(op, sum_, high)) for sum_ in (low.args[0], -low.args[0])]
        else:
            places = dict.fromkeys(places_of(fact, ground))
            lines = [line for whole in sums for at in places for line in _above(whole, at, parts, ground)]
        return ground.having(*lines).prove(fact) if lines else None


def _above(whole: Binder, at: Term, in_sight: list[Term], ground: Ground) -> Iterator[Line]:
    term = body_at(whole, at)
    if any(op_of(part) in ("entry", "value") and part in in_sight for part in subterms(term)):
        with suppress(GiveUp):
            fact, pieces = Relation(">=", whole, term), cut_at([tidy(at - 1), at], [whole], ground)
            line = ground.need(with_values(fact, pieces), Tier.STANDARD, work=_WORK)
            yield ground.equals(fact, line, *pieces)


def by_coordinate_descent(fact: Fact, ground: Ground) -> Line | None:
    """By the descent lemma. Performance estimation sees inner products alone, and so no entry of a gradient."""
    if not compares_numbers(fact) or not (classes := stated(ground, "smooth")):
        return None
    parts = [part for part in subterms(*sides(fact), under_binders=False) if isinstance(part, Apply)]
    lines = []
    for f, modulus in classes:
        points = dict.fromkeys(part.args[1] for part in parts if part.args[:1] == (f,))
        for x, y in permutations(points, 2):
            if any(op_of(part) in ("unit", "matrix") for part in {*subterms(y)} - {*subterms(x)}):
                lines += ground.theorems("descent-lemma", f=f, L=modulus, x=x, y=y)
    with once(by_coordinate_descent, ground):
        return ground.having(*lines).prove(fact, Tier.STANDARD, work=_WORK) if lines else None
