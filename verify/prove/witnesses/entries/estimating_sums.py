"""Bounds on a sum: by terms that telescope, and by the Cauchy–Schwarz inequality."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from verify.kernel.derivatives import derivative
from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import compares_numbers, settle, settle_fact
from verify.kernel.sum_steps import fold, is_finite_sum
from verify.language.definedness import in_range
from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.term_parts import applications
from verify.language.tree import ONE, Apply, Binder, Fact, Name, Relation, Term, apply, number, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast import probes
from verify.prove.fast.sums.integrals import antiderivative
from verify.prove.witnesses.entries.closing_sums import Terms, closing_step, cut, restating_step
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.entries.sum_proposals import fast_context, is_plain, is_plausible
from verify.prove.witnesses.entries.working_out import Worker, with_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap

_WORK, _WORK_TO_FINISH = 2_000, 300
_FIRST_TERMS = (0, 1, 2, 3)  # how many are set apart


def _lone_sum(fact: Fact) -> Binder | None:
    if not (compares_numbers(fact) and fact.op not in ("==", "!=")):
        return None
    folds = folds_of(*sides(fact))
    return folds[0] if len(folds) == 1 and is_finite_sum(folds[0]) and is_plain(*sides(fact)) else None


def by_telescoping_bound(fact: Fact, ground: Ground) -> Line | None:
    """Each term is compared with F(k) - F(k - 1), where F is the claimed bound or an antiderivative."""
    if not (whole := _lone_sum(fact)) or not is_plausible(fact, ground):
        return None
    index, (low, high) = ground.fresh(whole.bound[0], *sides(fact)), whole.args
    partials = [*_as_claimed(fact, whole, index), *_from_antiderivative(whole, index, ground)]
    for count in _FIRST_TERMS:
        if count > 1 and not Region(ground).holds("<=", tidy(low + count - 1), high):
            break
        for partial in partials:
            with suppress(GiveUp), ground.limited(work=_WORK):
                return _by_partial_sums(fact, whole, count, fold("sum", partial, index, low, high), ground)
    return None


def _as_claimed(fact: Fact, whole: Binder, index: Name) -> list[Term]:
    """The bound itself, as a function of the last index."""
    high, others = whole.args[1], [side for side in sides(fact) if side != whole]
    if len(others) == 1 and isinstance(high, Name) and high.name in others[0].names - whole.body.names:
        return [substitute(others[0], {high.name: index})]
    return []


def _from_antiderivative(whole: Binder, index: Name, ground: Ground) -> list[Term]:
    """For the rules of the rectangle at either end, of the midpoint and of the trapezoid."""
    body, (low, high) = body_at(whole, index), whole.args
    between = ground.assume(Relation(">=", index, low), Relation("<=", index, high))
    with suppress(GiveUp), fast_context(between) as context:
        primitive = antiderivative(body, index, context)[0]
        shifted = [substitute(primitive, {index.name: index + shift}) for shift in (ONE, ONE / 2)]
        return [primitive, *shifted, primitive + body / 2]
    return []


def _by_partial_sums(fact: Fact, whole: Binder, count: int, partial: Binder, ground: Ground) -> Line:
    """`partial` holds F as its body. The first `count` terms are set apart."""
    (low, high), index = whole.args, Name(partial.bound[0])
    before = tidy(low + count - 1)
    tail = Binder("sum", whole.bound, whole.body, (tidy(low + count), high)) if count else whole
    first = [body_at(whole, tidy(low + k)) for k in range(count)]
    bound = sum(first, body_at(partial, high) - body_at(partial, before))
    relaxed = settle_fact(map_sides(fact, lambda side: replace(side, {whole: bound})))
    inside = ground.assume(*in_range(index, *tail.args))
    growth = partial.body - body_at(partial, index - 1)
    ops = [op for op in ("<=", ">=") if _is_seen(Relation(op, body_at(whole, index), growth), inside)]
    if not ops or not _is_seen(relaxed, ground) or not _is_seen(Relation(ops[0], whole, bound), ground):
        raise GiveUp
    if not ground.assume(Relation(ops[0], whole, bound), relaxed).prove(fact, Tier.QUICK):
        raise GiveUp
    lines = [cut(whole, before, ground)] if count else []
    terms = Terms(tail, Worker(ground, closing_step))
    each = terms.inner.ground
    with suppress(GiveUp), each.limited(work=_WORK_TO_FINISH):
        each.learn(by_rectangle(ops[0], terms.body, body_at(partial, terms.index), terms.index, each))
    lines.append(terms.telescoped(ops[0], body_at(partial, terms.index)))
    return ground.having(*lines, ground.need(relaxed)).need(fact, Tier.QUICK)


def by_rectangle(op: str, term: Term, partial: Term, k: Name, ground: Ground) -> Line:
    """`term op F(k) - F(k - 1)`, where the term compares so with the slope of F all the way between."""
    t, before = ground.fresh("t", term, partial), k - 1
    area = substitute(partial, {k.name: t})
    between, slope = ground.assume(Relation(">", t, before), Relation("<", t, k)), derivative(area, t.name)
    if slope is None or not is_plausible(Relation(op, term, slope), between):
        raise GiveUp
    excess = area - term * t
    rise = Relation(op, *(substitute(excess, {t.name: end}) for end in (before, k)))
    line = ground.step("mean value", rise, names=[t.name], function=excess, start=before, end=k)
    growth = partial - substitute(partial, {k.name: before})
    return ground.by_form(settle_fact(Relation(op, term, growth)), gap(line))


def _is_seen(fact: Fact, ground: Ground) -> bool:
    """Whether it seems to be defined, and true."""
    with fast_context(ground) as context:
        elementary = filter(probes.is_elementary, sides(fact))
        is_defined = all(probes.seems_defined(context, side) for side in elementary)
    return is_defined and is_plausible(fact, ground)


def by_cauchy_schwarz(fact: Fact, ground: Ground) -> Line | None:
    """For a goal that holds a sum of products and those of their squares. A vector's length is one of these."""
    if not (compares_numbers(fact) and fact.op in ("<=", ">=")):
        return None
    folds, lengths = folds_of(*sides(fact)), applications(sides(fact), "norm", under_binders=False)
    if not folds or len(folds + lengths) < 2 or any(map(shape, folds)) or not is_plausible(fact, ground):
        return None
    for u, v in _vectors(fact, bool(lengths), ground):
        with suppress(GiveUp), under_way(ground, by_cauchy_schwarz), ground.limited(Tier.STANDARD, _WORK):
            return _from_bound(fact, ground.theorem("cauchy-schwarz-sums", u=u, v=v), ground)
    return None


def _from_bound(fact: Fact, bound: Line, ground: Ground) -> Line:
    """Each sum of the bound is spelled as the goal has it, or else closed."""
    worker = Worker(ground, restating_step)
    (goal, lines), (known, restated) = map(worker.worked_fact, (fact, bound.fact))
    bound, wanted = ground.equals(known, bound, *restated), folds_of(*sides(goal))
    for whole in (whole for whole in folds_of(*sides(known)) if whole not in wanted):
        equations = _as_one_of(whole, wanted, ground) or Worker(ground, closing_step).worked(whole)[1]
        bound = ground.equals(with_values(bound.fact, equations), bound, *equations)
    return ground.equals(fact, ground.having(bound).need(goal, work=_WORK_TO_FINISH), *lines)


def _as_one_of(whole: Binder, others: list[Binder], ground: Ground) -> list[Line]:
    for other in others:
        k = ground.fresh("k", whole, other)
        with suppress(GiveUp), ground.limited(work=_WORK_TO_FINISH):
            return [ground.step("termwise", Relation("==", whole, other), names=[k.name])]
    return []


def _vectors(fact: Fact, has_lengths: bool, ground: Ground) -> Iterator[tuple[Term, Term]]:
    sums = [whole for whole in folds_of(*sides(fact)) if is_finite_sum(whole) and whole.args[0] == ONE]
    i = ground.fresh("i", *sides(fact))
    names = i.name, ground.fresh("j", *sides(fact), i).name

    def column(entry: Term, whole: Binder) -> Term:
        return settle(Binder("matrix", names, entry, (whole.args[1], ONE)))

    parts = set(subterms(*sides(fact), under_binders=False))
    for whole in sums:
        if whole**2 in parts or (has_lengths and whole in sides(fact)):
            left, right = _two_factors(body_at(whole, i))
            yield column(left, whole), column(right, whole)
    for first, second in combinations(sums, 2):
        if first.args == second.args and (first * second in parts or second * first in parts):
            yield column(_root(body_at(first, i)), first), column(_root(body_at(second, i)), first)


def _two_factors(term: Term) -> tuple[Term, ...]:
    match term:
        case Apply("*", factors):
            return factors
        case Apply("/", (top, bottom)) if top != ONE:
            return top, 1 / bottom
        case Apply("abs", (Apply("*", factors),)):
            return tuple(apply("abs", factor) for factor in factors)
    return term, ONE


def _root(term: Term) -> Term:
    match term:
        case Apply("^", (base, power)) if power == number(2):
            return base
        case Apply("/", (top, bottom)):
            return _root(top) / _root(bottom)
    return term if term == ONE else apply("sqrt", term)
