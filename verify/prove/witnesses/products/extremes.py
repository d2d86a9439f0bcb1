"""Maxima and minima over a range: each is one of its terms, and bounds all the others."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import compares_numbers, settle
from verify.kernel.sum_steps import fold, is_finite_sum, offset
from verify.language.definedness import in_range
from verify.language.fact_terms import names_in, sides, sides_of
from verify.language.shapes import shape, tidy
from verify.language.term_parts import binders, op_of
from verify.language.tree import (
    EXTREMES,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Relation,
    Term,
    subterms,
    unsigned,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.entries.entrywise_proofs import in_regions
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.products.single_places import places_of
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import known_relations

_WORK = 700  # for each attempt
_FEW = 4  # terms, which are all compared


def _extremes(*facts: Fact) -> list[Binder]:
    return binders(sides_of(facts), *EXTREMES, under_binders=False)


def by_extremes(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or by_extremes in ground.quest.under_way:
        return None
    own = _extremes(fact)
    if not own and not (ground.quest.depth <= 2 and names_in(fact)):
        return None
    stated = _extremes(*known_relations(ground))
    if not own and not any(whole.body.names & names_in(fact) for whole in stated):
        return None
    if own and (line := ground.having().prove(fact, Tier.QUICK)):
        return line
    if fact.op == "==" and own:
        return ground.step("evident", fact, *(ground.need(Relation(op, *sides(fact))) for op in ("<=", ">=")))
    hard = [whole for whole in own if _hinders(whole, fact)]
    everything = list(dict.fromkeys([*own, *stated]))
    choices = [hard] if hard == everything else [hard, everything]
    for attained in choices:
        with suppress(GiveUp):
            return _attaining(attained, fact, everything, [], ground)
    return None


def _hinders(whole: Binder, fact: Relation) -> bool:
    """Whether the goal needs it bounded on its far side, if names are taken for positive."""

    def slopes(term: Term, sign: int) -> Iterator[int]:
        match term:
            case _ if term == whole:
                yield sign
            case Apply("-" | "/" | "neg", args):
                for place, arg in enumerate(args, 1):
                    yield from slopes(arg, -sign if place == len(args) else sign)
            case Apply("*", (left, right)) if unsigned(left) is not left:
                yield from slopes(unsigned(left) * right, -sign)
            case Apply(op, args):
                yield from (slope for arg in args for slope in slopes(arg, sign if op != "abs" else 0))

    helpful = 1 if (whole.op == "maximum") == (fact.op in (">", ">=")) else -1
    return fact.op == "!=" or any(slope != helpful for slope in slopes(fact.left - fact.right, 1))


def _attaining(
    waiting: list[Binder],
    fact: Fact,
    everything: list[Binder],
    places: list[tuple[Name, Line]],
    ground: Ground,
) -> Line:
    """`places` holds the index at which each earlier one is attained, and the equation that says so."""
    if not waiting:
        return _compared(fact, everything, places, ground)
    whole = waiting[0]
    index = ground.fresh(whole.bound[0], *sides(fact), *everything)
    equation = ground.step("assume", Relation("==", whole, body_at(whole, index)))
    inner = ground.assume(*in_range(index, *whole.args))
    inner.assumed.add(equation.fact)  # but not as a rule, which would rewrite what is said of the others
    line = _attaining(waiting[1:], fact, everything, [*places, (index, equation)], inner)
    return ground.step("extremum", fact, by=lambda *_: line, of=whole, names=[index.name])


def _compared(fact: Fact, everything: list[Binder], places: list[tuple[Name, Line]], ground: Ground) -> Line:
    """The goal, from what each maximum or minimum says of the terms at the indices in sight."""
    equations = [line for _, line in places]
    goal = with_values(fact, equations)

    def restated(line: Line) -> Line:
        return ground.equals(with_values(line.fact, equations), line, *equations)

    known = [restated(line) for line in ground.known if compares_numbers(line.fact) and _extremes(line.fact)]
    indices = list(dict.fromkeys([*(index for index, _ in places), *places_of(goal, ground)]))
    wholes = dict.fromkeys([*everything, *_extremes(goal)])
    bounds = [line for whole in wholes for line in _at_indices(whole, indices, ground)]
    bounds = [line for line in map(restated, bounds) if len({*sides(line.fact)}) == 2]
    inner = ground.having(*known, *bounds)
    return ground.equals(fact, _from_bounds(goal, bounds, inner), *equations)


def _from_bounds(goal: Fact, bounds: list[Line], ground: Ground) -> Line:
    left = _extremes(goal)
    means = [line for whole in left for line in _of_means(whole, goal, ground)]
    if line := _plainly(goal, ground.having(*means), is_last=not left):
        return line
    for whole in left[:1]:
        ends = _at_indices(whole, list(whole.args), ground)
        for bound in (
            *(line for line in bounds if sides(line.fact)[0] == whole),
            *_mean(whole, ground),
            *ends,
        ):
            with suppress(GiveUp), ground.limited(work=3 * _WORK):
                weaker = _from_bounds(with_values(goal, [bound]), bounds, ground)
                if line := _plainly(goal, ground.having(bound, weaker), is_last=False):
                    return line
    raise GiveUp


def _plainly(goal: Fact, ground: Ground, *, is_last: bool) -> Line | None:
    """With the maxima and minima that are left as unknown numbers."""
    quest = ground.quest
    depth, quest.depth = quest.depth, quest.depth if not is_last else 0  # some finders take only a first goal
    quest.under_way.append(by_extremes)
    try:
        if is_last:
            return in_regions(goal, ground) if _has_cases(goal) else ground.prove(goal)
        return ground.prove(goal, Tier.STANDARD, work=_WORK)
    finally:
        quest.depth = depth
        quest.under_way.remove(by_extremes)


def _has_cases(goal: Fact) -> bool:
    return any(op_of(part) in ("block", "delta", "unit") for part in subterms(*sides(goal)))


def _at_indices(whole: Binder, indices: list[Term], ground: Ground) -> list[Line]:
    (low, high), region = whole.args, Region(ground)
    if (last := offset(high, low)) is not None and last < _FEW:
        indices = [tidy(low + k) for k in range(last + 1)]
    within = (at for at in indices if region.holds("<=", low, at) and region.holds("<=", at, high))
    return [_bound(whole, at, ground) for at in within]


def _bound(whole: Binder, at: Term, ground: Ground) -> Line:
    fact = Relation(">=" if whole.op == "maximum" else "<=", whole, body_at(whole, at))
    return ground.step("extremum", fact, of=whole, at=at)


def _summed(whole: Binder, terms: Binder, weights: Term, ground: Ground) -> Line:
    """`weights` is the total of the weights by which these terms are multiples of its own."""
    index = ground.fresh(whole.bound[0], whole, terms)

    def each(goal: Fact, inner: Ground) -> Line | None:
        return _plainly(goal, inner.having(_bound(whole, index, inner)), is_last=False)

    fact = Relation(">=" if whole.op == "maximum" else "<=", weights * whole, terms)
    return ground.step("linearity", fact, by=each, names=[index.name], low=terms.args[0], high=terms.args[1])


def _mean(whole: Binder, ground: Ground) -> Iterator[Line]:
    (low, high), terms = whole.args, Binder("sum", whole.bound, whole.body, whole.args)
    count = tidy(high - low + 1)
    with suppress(GiveUp):
        line = _summed(whole, terms, count, ground)
        positive = ground.need(Relation(">", count, ZERO))
        fact = Relation(op_of(line.fact), whole, terms / count)
        yield ground.by_form(fact, gap(line), gap(positive))


def _of_means(whole: Binder, goal: Fact, ground: Ground) -> Iterator[Line]:
    """It bounds each mean of its terms, with or without weights, whose sum is in sight."""
    facts = (goal, *known_relations(ground))
    parts = subterms(*sides_of(facts), under_binders=False)
    for terms in dict.fromkeys(part for part in parts if is_finite_sum(part) and not shape(part)):
        assert isinstance(terms, Binder)
        (low, high), index, aside = terms.args, ground.fresh(whole.bound[0], whole, terms), ground.having()
        with suppress(GiveUp):
            own, summed = (aside.speller.number(body_at(part, index)) for part in (whole, terms))
            if not own or not {*own.generators} <= {*summed.generators}:
                continue
            weight = aside.term(summed / own)
            count = weight * tidy(high - low + 1) if weight != ONE else tidy(high - low + 1)
            total = fold("sum", weight, index, low, high) if index.name in weight.names else settle(count)
            yield _summed(whole, terms, total, ground)
