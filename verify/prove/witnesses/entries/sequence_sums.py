"""Sums and products over sequences that no recurrence ties: algebra serves them better than induction does."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from verify.kernel.premises import Line, body_at
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.settled_terms import compares_numbers, put, settle, settle_fact
from verify.kernel.sum_steps import fold, is_finite_sum, piece
from verify.language.definedness import in_range
from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import shape, tidy
from verify.language.substitution import replace
from verify.language.tree import ONE, ZERO, Apply, Binder, Fact, Name, Relation, Term, apply, subterms
from verify.prove.context import Tier
from verify.prove.proof import GiveUp
from verify.prove.witnesses.convergence.instantiating import instances_for, sequence_indices, universals
from verify.prove.witnesses.entries.closing_sums import closing_step, cut
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.entries.working_out import Worker, with_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.proving import Ground

_WORK = 400


def without_induction(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or ground.quest.depth > 1 or _has_recurrence(ground):
        return None
    if not any(sequence_indices(whole.body) for whole in folds_of(*sides(fact))):
        return None
    with under_way(ground, without_induction):
        for way in (_by_logarithms, _by_vector_sums, _by_tangents, _as_it_stands):
            with suppress(GiveUp), ground.limited(work=min(_WORK, ground.quest.work * 2 / 3)):
                if line := way(fact, ground):
                    return line
    return None


def _has_recurrence(ground: Ground) -> bool:
    wholes = (quantifier(line.fact) for line in universals(ground))
    return any(len(sequence_indices(whole.body)) > 1 for whole in wholes if whole)


def _as_it_stands(fact: Fact, ground: Ground) -> Line | None:
    return ground.having().prove(fact, Tier.STANDARD)


def _with_laws(fact: Fact, laws: list[Line], ground: Ground) -> Line:
    return ground.equals(fact, ground.having().need(with_values(fact, laws), Tier.STANDARD), *laws)


def _term_by_term(
    law: Callable[[Term], Relation],
    moving: Callable[[Term], list[Binder]],
    whole: Binder,
    ground: Ground,
    helps: Callable[[Term, Ground], list[Line]] = lambda *_: [],
) -> Line:
    """A law of the folds up to any last index, by induction on that index, from the empty range."""
    low, high = whole.args
    index, start = ground.fresh("m", *sides(law(high))), tidy(low - 1)

    def cut_down(last: Term, lines: list[Line], place: Ground) -> Line:
        wanted = settle_fact(law(last))
        goal = with_values(wanted, lines)
        informed = place.having(*instances_for([body_at(whole, last)], place)) if last != start else place
        return place.equals(wanted, informed.need(goal, Tier.STANDARD), *lines)

    empty = [ground.step("split", Relation("==", f, piece(f, *f.args))) for f in moving(start)]
    base, formula = cut_down(start, empty, ground), settle_fact(law(index))
    inside = ground.assume(*in_range(index, start, high - 1))
    assumed = inside.assume(formula).having(*helps(index, inside))
    step = cut_down(index + 1, [cut(f, index, inside) for f in moving(index + 1)], assumed)
    witness = {"names": [index.name], "formula": formula, "start": start, "end": high}
    return ground.step("induction", put(formula, {index.name: high}), base, by=lambda *_: step, **witness)


def _up_to(whole: Binder, last: Term) -> Binder:
    return Binder(whole.op, whole.bound, whole.body, (whole.args[0], settle(last)))


def _by_logarithms(fact: Fact, ground: Ground) -> Line | None:
    """The logarithm of a product of positive factors is the sum of theirs."""
    parts = subterms(*sides(fact), under_binders=False)
    logarithms = [part for part in parts if isinstance(part, Apply) and part.op == "log"]
    products = [whole for whole in folds_of(*logarithms) if whole.op == "prod"]
    laws = [_logarithm_of(whole, ground) for whole in products]
    if not laws:
        return None
    if not any(whole.op == "prod" for whole in folds_of(*sides(with_values(fact, laws)))):
        return _with_laws(fact, laws, ground)
    signs = [ground.need(Relation(">", whole, ZERO), Tier.STANDARD) for whole in products]
    return ground.having(*signs, *laws).prove(fact, Tier.STANDARD)


def _logarithm_of(product: Binder, ground: Ground) -> Line:
    index = ground.fresh(product.bound[0], product)
    total = fold("sum", apply("log", body_at(product, index)), index, *product.args)

    def law(last: Term) -> Relation:
        return Relation("==", apply("log", _up_to(product, last)), _up_to(total, last))

    def helps(last: Term, inside: Ground) -> list[Line]:
        so_far, factor = _up_to(product, last), settle(body_at(product, last + 1))
        signs = [inside.need(Relation(">", part, ZERO), Tier.STANDARD) for part in (so_far, factor)]
        return [inside.having(*signs).theorem("log-product", x=so_far, y=factor)]

    return _term_by_term(
        law, lambda last: [_up_to(product, last), _up_to(total, last)], product, ground, helps
    )


def _by_vector_sums(fact: Fact, ground: Ground) -> Line | None:
    """A sum of numbers that are linear in the terms of a sum of vectors is that function of the sum."""
    vectors = [part for part in subterms(*sides(fact)) if is_finite_sum(part) and shape(part)]
    if not vectors or all(map(shape, folds_of(*sides(fact)))):
        return None
    goal, lines = Worker(ground, closing_step).worked_fact(fact)
    laws = [
        law
        for total in folds_of(*sides(goal))
        for vector in vectors
        if is_finite_sum(total) and not shape(total) and total.args == vector.args
        if (law := _linear_in(total, vector, ground))
    ]
    return ground.equals(fact, _with_laws(goal, laws, ground), *lines) if laws else None


def _linear_in(total: Binder, vector: Binder, ground: Ground) -> Line | None:
    index = ground.fresh(total.bound[0], total, vector)
    body, term = settle(body_at(total, index)), settle(body_at(vector, index))
    if index.name in replace(body, {term: vector}).names:
        return None
    if not ground.expands_to_zero(settle(replace(body, {term: 2 * term}) - 2 * body)):
        return None

    def law(last: Term) -> Relation:
        return Relation("==", _up_to(total, last), replace(body, {term: _up_to(vector, last)}))

    return _term_by_term(law, lambda last: [_up_to(total, last), _up_to(vector, last)], total, ground)


def _by_tangents(fact: Fact, ground: Ground) -> Line | None:
    """Jensen's inequality, and Gibbs's: each log or exp in a sum is bounded by its tangent at one point."""
    if getattr(fact, "op", "") not in ("<=", ">="):
        return None
    for whole, index, call, point in _tangent_points(fact, ground):
        [x], touching = call.args, apply(call.op, point)
        tangent = touching + x / point - 1 if call.op == "log" else touching * (1 + x - point)
        if call.op == "log" and point == ONE and _is_bounded_below(whole, fact):
            tangent = 1 - 1 / x
        bound = fold("sum", replace(body_at(whole, index), {call: tangent}), index, *whole.args)
        relaxed = settle_fact(map_sides(fact, lambda side, swap={whole: bound}: replace(side, swap)))  # type: ignore[misc]  # noqa: B006
        with suppress(GiveUp):
            rest = ground.having().need(relaxed, Tier.STANDARD)
            op = ">=" if _is_bounded_below(whole, fact) else "<="
            each = _each_term(Relation(op, whole, bound), index, call, point, ground)
            return ground.having(rest, each).need(fact, Tier.QUICK)
    return None


def _is_bounded_below(whole: Binder, fact: Fact) -> bool:
    """Whether the fact needs the sum to be large. It looks only at a sign in front of it."""
    left, right = sides(fact)
    is_left = whole in subterms(left)
    is_negated = getattr(left if is_left else right, "op", "") == "neg"
    return (is_left == (getattr(fact, "op", "") == ">=")) != is_negated


def _tangent_points(fact: Fact, ground: Ground) -> Iterator[tuple[Binder, Name, Apply, Term]]:
    outside = [part for part in subterms(*sides(fact), under_binders=False) if isinstance(part, Apply)]
    sums = [whole for whole in folds_of(*sides(fact)) if is_finite_sum(whole)]
    for whole in sums:
        index = ground.fresh(whole.bound[0], *sides(fact))
        parts = subterms(body_at(whole, index), under_binders=False)
        calls = [
            p for p in parts if isinstance(p, Apply) and p.op in ("log", "exp") and index.name in p.names
        ]
        for call in calls if len(calls) == 1 else ():
            means = [part.args[0] for part in outside if part.op == call.op and folds_of(part)]
            for point in means or [ONE if call.op == "log" else ZERO] * (len(sums) == 1):
                yield whole, index, call, point


def _each_term(fact: Relation, index: Name, call: Apply, point: Term, ground: Ground) -> Line:
    [x], (low, high) = call.args, folds_of(fact.left)[0].args
    signs = [ground.need(Relation(">", point, ZERO), Tier.STANDARD)] if call.op == "log" else []

    def by_tangent(goal: Fact, inside: Ground) -> Line:
        inside = inside.having(*signs, *instances_for(sides(goal), inside))
        if call.op == "log":
            bounds = inside.theorems("log-tangent", x=x if point == ONE else x / point)
        else:
            bounds = [inside.theorem("exp-tangent", x=x - point)]
        return inside.having(*bounds).need(goal, Tier.STANDARD)

    return ground.step("linearity", fact, by=by_tangent, names=[index.name], low=low, high=high)
