"""The fast provers' theorems on matrices of any size: the few that the kernel has no rule for."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from verify.kernel.entry_steps import Entries
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.settled_terms import settle
from verify.language.definedness import in_range
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.substitution import substitute
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    apply,
    number,
    subterms,
)
from verify.prove.fast.context import Context
from verify.prove.fast.proof import Proof, joined

_WORK = 800


def known_spectra(fact: Fact, context: Context) -> Proof | None:
    """The determinant is the product of the eigenvalues, and those of a power are their powers."""
    known: list[Fact] = []
    match fact:
        case Relation("==", Apply("det", (left,)), Apply("det", (right,))):
            first, second = apply("eig", left), apply("eig", right)
            known = [Relation("==", first, second), Relation("==", second, first)]
        case Property(Apply("^", (base, _)), "has real eigenvalues" as name):
            known = [Property(base, name)]
    reason = next((said for said in known if said in context.facts), None)
    return context.step(fact, f"since {context.show(reason)}") if reason else None


def continuant(fact: Fact, context: Context) -> Proof | None:
    """The leading minors of a tridiagonal matrix obey d(k) == A[k, k]*d(k - 1) - A[k, k - 1]*A[k - 1,
    k]*d(k - 2), with d(0) == 1 and d(1) == A[1, 1]; they are the only sequence that does."""
    for side, value in (sides(fact), sides(fact)[::-1]) if op_of(fact) == "==" else ():
        if not is_a(side, "det") or any(map(shape, subterms(value))):
            continue
        matrix, size = side.args[0], dimensions(side.args[0])[0]
        with suppress(Rejected):
            if isinstance(size, Name) and (proof := _recurrence(settle(matrix), size, value, context)):
                return context.step(fact, "tridiagonal, by the recurrence of its leading minors", proof)
    return None


def _recurrence(matrix: Term, size: Name, value: Term, context: Context) -> Proof | None:
    def minor(order: Term) -> Term:
        return substitute(value, {size.name: order})

    at = partial(Entries(Meter()).at, matrix)
    k, j = context.fresh("k", matrix, value), context.fresh("j", matrix, value)
    later = context.assume(*in_range(k, number(2), size))
    far = later.assume(*in_range(j, ONE, k - 2))
    step = at(k, k) * minor(k - 1) - at(k, k - 1) * at(k - 1, k) * minor(k - 2)
    goals = [(context, minor(ZERO), ONE), (context, minor(ONE), at(ONE, ONE)), (later, minor(k), step)]
    proofs = []
    for where, left, right in [(far, at(k, j), ZERO), (far, at(j, k), ZERO), *goals]:
        if not (proof := where.prove(Relation("==", left, right), work=_WORK)):
            return None
        proofs.append(proof)
    return joined(*proofs)
