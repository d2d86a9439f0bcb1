"""The search for a counterexample. It is bounded by work done, so it gives the same answer on every run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, cycle, islice

from verify.language.fact_terms import sides, sides_of
from verify.language.orders import order_in
from verify.language.problem import Problem
from verify.language.shapes import shape
from verify.language.tree import Binder, subterms
from verify.numeric.descent import descend, rescale
from verify.numeric.evidence import Attack, Counterexample
from verify.numeric.facts import Truth
from verify.numeric.givens.enclosures import eigenvector_points, enclosed_points
from verify.numeric.givens.matrix_givens import speaks_of
from verify.numeric.givens.newton_leads import newton_leads
from verify.numeric.givens.plans import ways
from verify.numeric.givens.solving import compares_numbers
from verify.numeric.process_state import precision
from verify.numeric.random_numbers import Style
from verify.numeric.sampling import Draw
from verify.numeric.shrinking import shrink
from verify.numeric.trials import Trial, Trials

__all__ = ["Attack", "Counterexample", "attack", "glance", "probe"]

_STYLES: tuple[Style, ...] = ("simple", "mixed", "spread", "simple", "mixed")

_FAR: tuple[int, ...] = (8, 10, 14, 22, 32, 48, 64, 98, 200, 500, 1000, 3000, 10**4, 3 * 10**4)
_FAR += (10**5, 10**6, 10**9, 10**12, 10**18)
_LONE_POINT = 4_000_000  # for a claim without variables, or whose smallest case is large


@dataclass(frozen=True)
class Effort:
    """Numbers of draws, and work in the units of `Budget`."""

    draws: int
    near: int  # on small sizes and integers
    far: int  # on large ones
    rescaling: int
    descent: int
    in_mpmath: int
    is_hasty: bool = False  # a counterexample is left as it was found, and a scarce point is soon given up


_GLANCE = Effort(draws=14, near=14_000, far=6_000, rescaling=0, descent=0, in_mpmath=2)
_CHEAP = Effort(draws=64, near=45_000, far=15_000, rescaling=25_000, descent=0, in_mpmath=2)
_THOROUGH = Effort(draws=1200, near=250_000, far=700_000, rescaling=80_000, descent=300_000, in_mpmath=8)
_ORDER_POINT, _ORDER_POINTS = 600_000, (6, 24)
_SHRINKING = 150_000
_QUADRATURE = 5  # how much more work the first draws get, where each takes hundreds of values
_RECHECKED = 3  # points that an estimate confirms


def attack(problem: Problem, *, thorough: bool) -> Attack:
    """Look for a certified counterexample, and say what was confirmed on the way."""
    return _attack(problem, _THOROUGH if thorough else _CHEAP)


def glance(problem: Problem) -> Attack:
    """The smallest cases, both ends of each range and a few larger sizes: enough beside a rechecked proof."""
    return _attack(problem, _GLANCE)


def probe(problem: Problem, *, briefly: bool = False) -> Attack:
    """The draws of a quick attack, or of a glance, for one who asks many times and wants only the verdicts."""
    return _attack(problem, replace(_GLANCE if briefly else _CHEAP, in_mpmath=0, is_hasty=True))


@precision()
def _attack(problem: Problem, effort: Effort) -> Attack:
    if problem.is_about_unknowns:
        from verify.numeric.members.hunting import hunt

        return hunt(problem, effort.draws, effort.near + effort.far, effort.descent, is_hasty=effort.is_hasty)
    thorough, trials = effort is _THOROUGH, Trials(problem)
    if order_in(problem.statement):
        return trials.summary(_for_an_order(trials, effort), 0)
    if speaks_of(("integral",), *problem.links):
        effort = replace(effort, near=_QUADRATURE * effort.near)
    found = _near(trials, effort) or _any_point(trials, effort)
    found = found or rescale(trials, effort.rescaling) or _far(trials, effort, thorough)
    if thorough and not found:
        found = descend(trials, effort.descent, effort.descent // 20) or _from_models(trials)
        found = found or trials.without_estimates(_RECHECKED, _LONE_POINT // _RECHECKED)
    if found and effort.is_hasty:
        return trials.summary(found, 0)
    if found:
        is_large = found.how.reach > _FAR[0]
        work = _SHRINKING + 3 * effort.far * is_large
        return trials.summary(shrink(trials, found, work, _LONE_POINT if is_large else _SHRINKING), 0)
    in_mpmath = _second_opinions(trials, effort.in_mpmath)
    # An equation among the givens may have a plain solution, such as 0, beside those with no exact form.
    if problem.variables and (not trials.seen or (thorough and trials.are_all_degenerate())):
        for point in enclosed_points(problem):
            trials.attempt_enclosed(point, effort.near)
    for point in eigenvector_points(problem):
        trials.attempt_enclosed(point, effort.near)
    return trials.summary(None, in_mpmath)


def _small_draws() -> Iterator[Draw]:
    """The smallest cases first, then both ends of every range, then a mix."""
    opening: tuple[Style, ...] = ("plain", "simple", "low", "high")
    yield from (Draw(style, reach) for style in opening for reach in (0, 1))
    reaches = cycle((1, 0, 2, 1, 3, 1, 2, 0, 1, 4, 2, 1, 5))
    for number, style in zip(count(), cycle(_STYLES)):
        if number % 16 == 3:
            yield Draw("level", 1, number // 16)
        yield Draw(style, next(reaches), number)


def _near(trials: Trials, effort: Effort) -> Trial | None:
    if not trials.problem.variables:
        return trials.refuting(Draw(), _LONE_POINT)
    for how in islice(_small_draws(), effort.draws):
        if trials.spent > effort.near:
            break
        if trial := trials.refuting(how, effort.near if trials.seen else _LONE_POINT):
            return trial
    return None


def _for_an_order(trials: Trials, effort: Effort) -> Trial | None:
    """Each point costs an expansion, so there are few, and the simple ones come first."""
    simple = (Draw("simple", number % 3, number) for number in count())
    mixed = (draw for pair in zip(simple, _small_draws(), strict=False) for draw in pair)
    for how in islice(mixed, effort.draws if trials.problem.variables else 1):
        if trial := trials.refuting(how, _ORDER_POINT):
            return trial
        if len(trials.seen) >= _ORDER_POINTS[effort is _THOROUGH]:
            break
    return _any_point(trials, effort)


def _any_point(trials: Trials, effort: Effort) -> Trial | None:
    """When no point has served yet: many more draws, then z3, then Newton's method."""

    def draws() -> Iterator[Draw]:
        stop = trials.spent + (effort if effort.is_hasty else _THOROUGH).near
        for number, style in zip(range(_THOROUGH.draws), cycle(_STYLES)):
            if trials.spent < stop:
                yield Draw(style, number % 4 if number % 3 else _FAR[number // 3 % len(_FAR)], number // 2)
        if effort.is_hasty and effort.draws == _GLANCE.draws:
            return
        from verify.numeric.givens.models import leads

        for lead in leads(trials.problem, against_claim=False):
            yield from (Draw(plan=number, preferred=lead) for number in range(6))
        for lead in newton_leads(trials.problem):
            yield from (Draw(plan=number, preferred=lead) for number in range(2))

    if not trials.problem.variables or not all(trial.why_undefined for trial in trials.seen.values()):
        return None
    for how in draws():
        if (trial := trials.attempt(how, _THOROUGH.near)) and not trial.why_undefined:
            return trial if trial.refutes else None
    return None


def _far(trials: Trials, effort: Effort, thorough: bool) -> Trial | None:
    """Ever larger integers while the work lasts; then those that were skipped, and other reals with them."""
    if not any(variable.integer for variable in trials.problem.variables):
        return None
    stop = trials.spent + effort.far
    styles: tuple[Style, ...] = ("spread", "high", "low", "mixed", "simple", "mixed", "spread", "mixed")
    rounds = [(_FAR, style) for style in (styles * 3 if thorough else styles[:2])]
    rounds.insert(2, (tuple(range(6, 130 if thorough else 48)), "simple"))
    for number, (reaches, style) in enumerate(rounds):
        # The first round may use most of the work, to get as far as it can.
        share = trials.spent + (stop - trials.spent) * (2 if number == 0 else 1) // 3
        for reach in reaches:
            if trials.spent >= share:
                break
            trial = trials.attempt(Draw(style, reach, number), share - trials.spent)
            if trial and trial.refutes:
                return trial
            if trial and any(outcome.truth is Truth.UNREACHED for outcome in trial.outcomes):
                break
    return None


def _from_models(trials: Trials) -> Trial | None:
    problem = trials.problem
    facts = [fact for link in problem.links for way in ways(link) for fact in way]
    terms = subterms(*sides_of(facts))
    if not problem.variables or not any(map(compares_numbers, facts)):
        return None
    if any(shape(term) or isinstance(term, Binder) for term in terms):
        return None
    from verify.numeric.givens.models import leads

    for lead in leads(problem, against_claim=True):
        for number in range(6):
            if trial := trials.refuting(Draw(plan=number, preferred=lead), _SHRINKING):
                return trial
    return None


def _second_opinions(trials: Trials, most: int) -> int:
    """At how many of a few confirmed points mpmath finds the same values."""
    from verify.numeric.multiprecision import second_opinion

    small = [trial for trial in trials.seen.values() if trial.confirms and trial.how.reach <= 2]
    small.sort(key=lambda trial: (trial.how.style not in ("low", "high"), -trial.how.reach))
    return sum(
        all(
            second_opinion(sides(outcome.part or link), outcome.sides, trial.point, digits=50, work=50_000)
            is not None
            for link, outcome in zip(trials.problem.links, trial.outcomes, strict=True)
        )
        for trial in small[:most]
    )
