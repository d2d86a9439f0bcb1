"""A sum of monotone terms lies between two integrals, as a Riemann sum does."""

from __future__ import annotations

from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import settle
from verify.language.definedness import in_range
from verify.language.fact_terms import sides
from verify.language.shapes import tidy
from verify.language.substitution import substitute
from verify.language.tree import Binder, Relation, Term
from verify.prove.effort import GiveUp
from verify.prove.witnesses.entries.estimating_sums import by_rectangle
from verify.prove.witnesses.entries.sum_proposals import is_plausible
from verify.prove.witnesses.integration.primitives import primitive
from verify.prove.witnesses.proving import Ground


def between_integrals(whole: Binder, far: Ground) -> tuple[Line, Line]:
    """`low <= whole` and `whole <= high`. Each term is compared with the area just before it, and just after."""
    k = far.fresh(whole.bound[0], whole)
    t, (low, high) = far.fresh("t", whole, k), whole.args
    span = far.assume(Relation(">", t, tidy(low - 1)), Relation("<", t, tidy(high + 1)))
    area, inside = primitive(body_at(whole, t), t, span, far), far.assume(*in_range(k, low, high))

    def at(function: Term, point: Term) -> Term:
        return settle(substitute(function, {t.name: point}))

    def compared(op: str, ahead: int) -> Line | None:
        term, partial = body_at(whole, k), at(area, k + ahead if ahead else k)
        each = Relation(op, term, partial - settle(substitute(partial, {k.name: k - 1})))
        if not is_plausible(each, inside):
            return None
        part = by_rectangle(op, term, partial, k, inside)
        last, first = (substitute(partial, {k.name: point}) for point in (high, tidy(low - 1)))
        fact = Relation(op, whole, last - first)
        return far.step("telescoping", fact, by=lambda *_: part, names=[k.name], F=partial)

    for ahead in (0, 1):
        if (above := compared("<=", ahead)) and (below := compared(">=", 1 - ahead)):
            return far.step("evident", Relation("<=", *sides(below.fact)[::-1]), below), above
    raise GiveUp
