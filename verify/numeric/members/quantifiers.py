"""`for all`, expectations and facts about distributions at a point.

A fact about infinitely many values is Truth.TRUE only where it is shown for all of them, and CLOSE on samples.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial, reduce
from math import inf
from random import Random
from typing import TypeVar

from flint import fmpq, fmpq_mat

from verify.language.fact_terms import as_fact
from verify.language.shapes import shape
from verify.language.term_parts import INFINITIES, is_binder
from verify.language.tree import INFINITY, OUTCOME, Apply, Binder, Term, children
from verify.language.unknowns import drawn_by
from verify.numeric.arithmetic import NOUGHT, OutOfReach, Undefined, Unsure, Value, rationals, size_of
from verify.numeric.evaluate import Evaluation, Point
from verify.numeric.facts import Outcome, Truth, decide
from verify.numeric.members.defining_rules import INDEX, offsets
from verify.numeric.members.guessed_induction import Induction
from verify.numeric.members.outcome_spaces import index_law, label
from verify.numeric.members.process_values import World, world_at
from verify.numeric.members.signed_ratios import Ratio
from verify.numeric.readable import exact_text

Found = TypeVar("Found")
_STEPS = (*range(13), 16, 20, 24)
_REALS = rationals("0 1 -1 2 -2 1/2 -1/2 3 -5 1/10 -1/10 100 -100")
_DELAYS = (0, 6)  # a recurrence may take some steps to settle
_CERTAIN = Outcome(Truth.TRUE)
_NOT_SHOWN = Outcome(Truth.UNREACHED, cause="a given was not shown for all values")


def across(at: Evaluation, term: Term) -> list[Value]:
    """Its value on each outcome."""
    outcomes = world_at(at).space.outcomes
    if OUTCOME.name not in term.names:
        return [at.value(term)] * len(outcomes)
    return [at.at({OUTCOME.name: fmpq(outcome)}).value(term) for outcome in outcomes]


def labels(at: Evaluation, conditions: Iterable[Term]) -> list[Hashable]:
    """For each outcome: the values of the conditions there."""
    columns = [[*map(label, across(at, condition))] for condition in conditions]
    return [tuple(column[outcome] for column in columns) for outcome in world_at(at).space.outcomes]


def _remembered(at: Evaluation, term: Term, find: Callable[[], Found], *details: Hashable) -> Found:
    """What is found for a term on all outcomes at once, so that the next outcome need not find it again."""
    world = world_at(at)
    bound = [n for n in sorted(term.names - {OUTCOME.name}) if at.values[n] is not world.point.get(n)]
    if any(type(at.values[name]) is not fmpq for name in bound):
        return find()
    key = (term, at.arithmetic, *details, *((name, at.values[name]) for name in bound))
    found = world.known[key] if key in world.known else find()
    if at.basis.rigorous:
        world.known[key] = found
    return found


def expectation(at: Evaluation, term: Binder) -> Value:
    space = world_at(at).space
    if term.op == "E":
        return space.mean(at, across(at, term.body), space.outcomes)
    body, *conditions = children(term.body)
    own = at.integer(term.args[0], "an outcome")
    return _remembered(at, term, lambda: space.means(at, across(at, body), labels(at, conditions)))[own]


def statement(at: Evaluation, term: Term) -> Outcome:
    world = world_at(at)
    match term:
        case Binder("independent", _, body):
            holds = world.space.are_independent([labels(at, [part]) for part in children(body)])
        case Apply("uniform" | "weighted") if drawn := drawn_by(term):
            holds = index_law(at, term) == world.space.law([*map(label, across(at, drawn))])
        case Binder("every", (OUTCOME.name,), body):
            return _surely(at, world, body)
        case Binder("every"):
            return _for_all_reals(at, world, term)
        case Binder("all") if term in world.givens and _is_own(at, world):
            outcome = at.values.get(OUTCOME.name) if OUTCOME.name in term.names else None
            return _remembered(at, term, partial(_for_all_integers, at, world, term), "all", outcome)
        case Binder("all"):
            return _for_all_integers(at, world, term)
        case _:
            return _weakest(decide(as_fact(link), at) for link in children(term))
    return _CERTAIN if holds else Outcome(Truth.FALSE)


def _weakest(outcomes: Iterable[Outcome]) -> Outcome:
    """The first that fails; or else the least certain, with the tightest margin."""
    found = []
    for outcome in outcomes:
        if outcome.truth in (Truth.FALSE, Truth.UNDEFINED, Truth.UNREACHED):
            return outcome
        found.append(outcome)
    if left_open := [outcome for outcome in found if not outcome.holds]:
        return left_open[0]
    tightest = min(found, key=lambda outcome: outcome.relative_gap or inf, default=_CERTAIN)
    truth = Truth.TRUE if all(outcome.truth is Truth.TRUE for outcome in found) else Truth.CLOSE
    return tightest._replace(truth=truth, rigorous=all(outcome.rigorous for outcome in found))


def _instance(at: Evaluation, body: Term, values: Point) -> Outcome:
    outcome = decide(as_fact(body), at.at(values))
    if outcome.truth is not Truth.FALSE:
        return outcome
    [(name, value)] = values.items()
    place = f"on outcome {value + 1}" if name == OUTCOME.name else f"at {name} = {exact_text(value)}"
    for process in world_at(at).drawn if name == OUTCOME.name else ():
        first = ", ".join(str(draw[int(value.p)]) for draw in process.draws)
        place += f", where {process.unknown.name} begins {first}"
    return outcome._replace(methods=(f"it fails {place}", *outcome.methods))


def _surely(at: Evaluation, world: World, body: Term) -> Outcome:
    return _weakest(_instance(at, body, {OUTCOME.name: fmpq(outcome)}) for outcome in world.space.outcomes)


def _at_indices(at: Evaluation, world: World, fact: Binder, indices: Iterable[int]) -> Outcome:
    # Where a term is by definition on the border of this given, rounding must not leave that open.
    defined_from = [
        len(process.head) - rule.offset
        for process in world.processes.values()
        if (rule := process.rule) and rule.source == fact and rule.is_exact and _is_own(at, world)
    ]

    def instance(index: int) -> Outcome:
        outcome = _instance(at, fact.body, {fact.bound[0]: fmpq(index)})
        is_tie = outcome.truth in (Truth.CLOSE, Truth.UNSURE) and outcome.sides and outcome.rigorous
        return _CERTAIN if is_tie and any(index >= start for start in defined_from) else outcome

    return _weakest(map(instance, indices))


def _is_own(at: Evaluation, world: World) -> bool:
    """Whether the names in the rules mean here what they meant when the rules were made."""
    return all(at.values.get(name) is value for name, value in world.point.items())


def _may_be_given(at: Evaluation, world: World, fact: Binder) -> bool:
    return _is_own(at, world) and (not world.processes or fact in world.givens)


def induction_of(at: Evaluation, world: World, delay: int) -> Induction:
    first = delay + world.first_ruled
    if not world.processes:
        return Induction(at, world, first)
    if (key := ("induction", at.arithmetic, first)) not in world.known:
        world.known[key] = Induction(at.at({}), world, first)
    found: Induction = world.known[key]
    return found


def _for_all_integers(at: Evaluation, world: World, fact: Binder) -> Outcome:
    [name] = fact.bound
    low, high = (None if end in INFINITIES else at.integer(end, "an end of a range") for end in fact.args)
    if low is not None and high is not None:
        at.budget.spend(max(0, high - low))
        return _at_indices(at, world, fact, range(low, high + 1))
    if low is None:
        samples = [sign * step for step in _STEPS for sign in (1, -1)]
        found = _at_indices(at, world, fact, samples if high is None else [high - step for step in _STEPS])
        return _beyond_samples(at, world, fact, found)
    for delay in _DELAYS if _may_be_given(at, world, fact) else ():
        reach_back = min(0, offsets(name, fact)[0]) + offsets(INDEX.name, *world.tails)[0]
        start = max(low, delay + world.first_ruled - reach_back)
        found = _at_indices(at, world, fact, range(low, start + 1))
        if found.truth is not Truth.TRUE:
            if not found.holds:
                return found
            break
        try:
            shows = partial(induction_of(at, world, delay).shows, at, fact, start)
            if _remembered(at, fact, shows, start) and at.basis.rigorous:
                return found
        except (Unsure, Undefined):
            break
    else:
        if fact in world.givens:
            return _NOT_SHOWN
    last = min((len(p.draws) for p in world.drawn), default=inf) - offsets(name, fact)[-1]
    return _sampled(_at_indices(at, world, fact, (low + s for s in _STEPS if not s or low + s < last)))


def _sampled(found: Outcome) -> Outcome:
    return found._replace(truth=Truth.CLOSE) if found.holds else found


def _for_all_reals(at: Evaluation, world: World, fact: Binder) -> Outcome:
    if is_binder(fact.body, "every"):  # the samples of nested names multiply
        if (shown := _beyond_samples(at, world, fact, _CERTAIN)).truth is Truth.TRUE:
            return shown
        if fact in world.givens:
            return _NOT_SHOWN
    found = _weakest(_instance(at, fact.body, {fact.bound[0]: x}) for x in _samples(at, fact))
    return _beyond_samples(at, world, fact, found)


def _samples(at: Evaluation, fact: Binder) -> Iterator[Value]:
    """Some fixed values, and those that the point's own names have."""
    if not fact.args:
        yield from dict.fromkeys([*_REALS, *(x for x in at.values.values() if type(x) is fmpq)])
        return
    rows, columns = map(at.dimension, fact.args)
    yield fmpq_mat(rows, columns)
    yield from (x for x in at.values.values() if type(x) is fmpq_mat and size_of(x) == (rows, columns))
    random = Random(0)
    for _ in _REALS:
        at.budget.spend(rows * columns)
        yield fmpq_mat(rows, columns, random.choices(_REALS, k=rows * columns))


def _beyond_samples(at: Evaluation, world: World, fact: Binder, found: Outcome) -> Outcome:
    if found.holds and _may_be_given(at, world, fact):
        try:
            induction = induction_of(at, world, 0)
            if induction.shows_everywhere(at, fact) and at.basis.rigorous:
                return found._replace(truth=Truth.TRUE)
        except (Unsure, Undefined):
            pass
    return _sampled(found)


def endless(at: Evaluation, term: Binder) -> Value:
    """A series or limit over a sequence's terms, if they, or their differences, are geometric in the end."""
    world, [name], is_series = world_at(at), term.bound, term.op == "sum"
    if not (_is_own(at, world) and term.op != "prod" and term.args[-1] == INFINITY) or shape(term.body):
        raise OutOfReach("no method finds this limit over a sequence")
    induction = induction_of(at, world, 0)
    low = at.integer(term.args[0], "a bound of a sum") if is_series else 0
    start = max(low, induction.start - min(0, offsets(name, term.body)[0]))
    later, *others = induction.views(at, start, inf)
    terms = [later.value(term.body, {name: [[later.index + Ratio.of(k)]]})[0][0] for k in range(3)]
    first, second = terms[:2] if is_series else (terms[1] - terms[0], terms[2] - terms[1])
    is_nil = first.constant == 0
    ratio = NOUGHT if is_nil else None if 0 in later.signs(first) else (second / first).constant
    if others or ratio is None or abs(ratio) >= 1:
        raise OutOfReach("no method finds this limit over a sequence")
    at.budget.spend(start - low)
    values = [at.at({name: fmpq(k)}).value(term.body) for k in range(low if is_series else start, start + 2)]
    arithmetic = at.arithmetic
    if is_series:
        return reduce(arithmetic.add, values[:-2], arithmetic.divide(values[-2], 1 - ratio))
    return arithmetic.add(values[0], arithmetic.divide(arithmetic.subtract(values[1], values[0]), 1 - ratio))
