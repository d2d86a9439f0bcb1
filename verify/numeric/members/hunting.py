"""The search for a counterexample among members. It is bounded by work done, so it is the same on every run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, cycle, islice
from math import inf
from random import Random

from flint import fmpq, fmpq_mat

from verify.language.problem import Problem
from verify.language.unknowns import surely
from verify.numeric.arithmetic import NOUGHT, UNIT, Undefined, Unsure, Value, rationals
from verify.numeric.evaluate import Budget, Point
from verify.numeric.evidence import Attack
from verify.numeric.facts import examine
from verify.numeric.members.casting import Cast, Caster
from verify.numeric.members.member_evaluation import MemberEvaluation
from verify.numeric.members.recipes import EXTREMES, Recipe, plainer_profiles, varied
from verify.numeric.process_state import precision
from verify.numeric.random_numbers import SIMPLE, Style, rounded
from verify.numeric.readable import point_text
from verify.numeric.sampling import Draw
from verify.numeric.trials import Trial, Trials, key_of

_STYLES: tuple[Style, ...] = ("simple", "simple", "mixed", "simple", "spread", "simple", "mixed")
_REACHES = (0, 1, 0, 1, 2, 0, 4, 1, 0, 3, 8, 0, 1, 2, 0, 16, 1, 0, 5, 1, 2, 0, 40, 1, 2, 0, 3, 1, 80)
_FACTORS = rationals("2 1/2 3/2 2/3 5/4 4/5 11/10 9/10 33/32 31/32")
_HORIZONS = (1, 2, 3, 0, 4)
_FIRST_DRAWS = 60
_ONE_POINT = 60_000
_UNTIL_A_POINT = 600_000
_FEW_POINTS, _UNTIL_A_FEW = 10, 150_000
_SHRINKING = 120_000
_LONGEST_DRAWING = 700_000
_PATIENCE = 40  # steps of a descent without real progress
_AS_GOOD_AS_A_TIE = 1e-4


class Hunt(Trials):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.caster = Caster(problem)
        self.links = [surely(link) for link in problem.links]
        self.casts: dict[int, Cast] = {}  # by the id of a trial
        self.draws = 0

    def drawn(self, how: Draw, number: int) -> Trial | None:
        budget = Budget(_ONE_POINT)
        try:
            cast = self.caster.cast(how, number, budget)
        except (Undefined, Unsure):
            cast = None
        self.spent += _ONE_POINT - budget.left + 30
        return self.tried(cast) if cast else None

    def tried(self, cast: Cast) -> Trial | None:
        budget, trial = Budget(_ONE_POINT), None
        try:
            point = self.caster.point(cast, budget)
        except (Undefined, Unsure):
            point = None
        if point is not None and (trial := self.seen.get(key := key_of(point))) is None:
            outcomes = examine(self.links, point, budget, kind=MemberEvaluation)
            trial = self.seen[key] = Trial(cast.how, point, outcomes)
            self.casts[id(trial)] = cast
        self.spent += _ONE_POINT - budget.left + 100
        return trial


def hunt(problem: Problem, draws: int, work: int, descent: int, *, is_hasty: bool = False) -> Attack:
    trials = Hunt(problem)
    if is_hasty:
        found = _by_drawing(trials, 2 * draws, work, until_a_point=4 * work)
        return trials.summary(found or (_by_interpolation(trials) if draws > _FIRST_DRAWS else None), 0)
    found = _early(trials) if descent else None
    found = found or _by_drawing(trials, 2 * draws, min(2 * work, _LONGEST_DRAWING))
    found = found or (_by_descent(trials, 3 * descent) if descent else _by_interpolation(trials))
    return trials.summary(_shrunk(trials, found) if found and id(found) in trials.casts else found, 0)


def _early(trials: Hunt) -> Trial | None:
    """A formula reads better than data, but a long search for one costs far more than a few programs."""
    if not trials.caster.shaped:
        return None
    return _by_drawing(trials, 2 * _FIRST_DRAWS, 2 * _ONE_POINT) or _by_interpolation(trials)


@precision()
def refuting_cast(problem: Problem) -> Cast | None:
    trials = Hunt(problem)
    found = _early(trials) or _by_drawing(trials, 10 * _FIRST_DRAWS, _UNTIL_A_POINT)
    return trials.casts.get(id(found))


@precision()
def fails_on_data(problem: Problem) -> bool:
    return _by_interpolation(Hunt(problem)) is not None


@precision()
def fails_on_first_members(problem: Problem, known: Cast | None = None) -> bool:
    """`known` has refuted a claim like this one, with the same variables."""
    trials = Hunt(problem)
    if known and (trial := trials.tried(known)) and trial.refutes:
        return True
    for number, how in enumerate(islice(_draws(), _FIRST_DRAWS)):
        if trials.spent < _ONE_POINT and (trial := trials.drawn(how, number)) and trial.refutes:
            return True
    return False


def _draws() -> Iterator[Draw]:
    yield from (Draw("plain", 0) for _ in range(4))
    opening: tuple[Style, ...] = ("simple", "simple", "low", "high")
    yield from (Draw(style, 1) for style in opening)
    yield from map(Draw, cycle(_STYLES), cycle(_REACHES), count())


def _by_drawing(trials: Hunt, draws: int, work: int, until_a_point: int = _UNTIL_A_POINT) -> Trial | None:
    """It goes on where the last call stopped."""
    has_served = any(trial.confirms for trial in trials.seen.values())
    # A point of a random sequence costs as much as ten others.
    is_noisy = any(v.unknown and v.unknown.kind == "random sequence" for v in trials.problem.variables)
    for number, how in islice(enumerate(_draws()), trials.draws, max(draws, 1000)):
        is_scarce = is_noisy and sum(trial.confirms for trial in trials.seen.values()) < _FEW_POINTS
        enough = max(work, min(_UNTIL_A_FEW, until_a_point) * is_scarce if has_served else until_a_point)
        if trials.spent > enough or (has_served and number >= draws):
            break
        trials.draws += 1
        if trial := trials.drawn(how, number):
            if trial.refutes:
                return trial
            has_served |= trial.confirms
    return None


def _slack(trial: Trial | None) -> float:
    """The least relative margin. A tie says nothing of where to go: most bounds are tight at a minimiser."""
    least = inf
    for outcome in trial.outcomes if trial and trial.confirms else ():
        if (gap := outcome.relative_gap) is not None and gap > 1e-12:
            # Beside a side that is 0 the margin is absolute, and mere smallness is no sign of tightness.
            least = min(least, gap if outcome.scale is not None and outcome.scale > 0 else 2 + gap)
    return least


def _by_descent(trials: Hunt, work: int) -> Trial | None:
    """From tight points, change one thing at a time while the margin shrinks."""
    random, stop = Random(0), trials.spent + work
    for best in _starts(trials) if work else ():
        failures, own_stop = 0, min(stop, trials.spent + work // 5)
        while trials.spent < own_stop and failures < _PATIENCE and _slack(best) > _AS_GOOD_AS_A_TIE:
            trial = trials.tried(_nearby(trials, trials.casts[id(best)], random))
            if trial and trial.refutes:
                return trial
            failures += 1
            if trial and _slack(trial) < _slack(best):
                failures *= _slack(trial) > 0.98 * _slack(best)
                best = trial
    return None


def _starts(trials: Hunt) -> list[Trial]:
    """The tightest point for each choice of the integers, small ones first; then the next tightest."""
    integers = [variable.name for variable in trials.problem.variables if variable.integer]
    groups: dict[tuple[fmpq, ...], list[Trial]] = {}
    for trial in sorted(trials.seen.values(), key=_slack):
        if _AS_GOOD_AS_A_TIE < _slack(trial) < inf and trial.how.style not in ("low", "high"):
            groups.setdefault(tuple(trial.point[name] for name in integers), []).append(trial)
    ranked = [
        ((1 + place) * (1 + sum(abs(x - 1) for x in key)), trial)
        for key, group in groups.items()
        for place, trial in enumerate(group[:20])
    ]
    return [trial for _, trial in sorted(ranked, key=lambda pair: pair[0])]


def _by_interpolation(trials: Hunt) -> Trial | None:
    """The worst case at each of a few parameters and short horizons."""
    if not trials.caster.shaped:
        return None
    from verify.numeric.members.interpolating import Interpolator

    interpolator = Interpolator(trials.problem)
    for point in interpolator.points(_parameters(trials)) if interpolator.applies else ():
        trial = Trial(Draw(), point, examine(trials.links, point, Budget(_ONE_POINT), kind=MemberEvaluation))
        if trial.refutes:
            trials.seen[id(trial)] = trial
            return trial
    return None


def _parameters(trials: Hunt) -> Iterator[Point]:
    """Plain numbers at each short horizon; then by turns those of tight points, and other simple ones."""
    caster = Caster(trials.problem)
    numbers = [v for v in caster.problem.variables if not v.shape and v.name not in caster.sizes]
    counts = [variable.name for variable in numbers if variable.integer]
    tight = (t.point for t in _starts(trials) if all(abs(t.point[name]) <= 5 for name in counts))
    for number, horizon in enumerate(_HORIZONS * 6):
        is_first = number < len(_HORIZONS)
        preferred = {v.name: UNIT for v in numbers if is_first} | dict.fromkeys(counts, fmpq(horizon))
        preferred |= dict.fromkeys(caster.sizes, UNIT)
        if not is_first and number % 2:
            preferred |= {name: x for name, x in next(tight, {}).items() if name in {v.name for v in numbers}}
        if point := caster.draw(Draw("simple", 1, number, preferred), Budget(_ONE_POINT)):
            yield point


def _nearby(trials: Hunt, cast: Cast, random: Random) -> Cast:
    variables = [v for v in trials.caster.problem.variables if v.name not in trials.caster.sizes]
    factor = random.choice(_FACTORS)
    if trials.caster.has_processes and random.random() < 0.2:
        return replace(cast, stretch=cast.stretch * factor)
    if cast.recipes and (not variables or random.random() < 0.4):
        name = random.choice(list(cast.recipes))
        return replace(cast, recipes={**cast.recipes, name: varied(cast.recipes[name], factor, random)})
    if not variables or random.random() < 0.1:
        return replace(cast, seed=random.randrange(10**6))

    def moved(x: fmpq) -> fmpq:
        y = x * factor if x and random.random() < 0.6 else x + factor - 1
        return rounded(y, abs(y) / 1000) if y.height_bits() > 16 else y

    variable = random.choice(variables)
    value = cast.plain[variable.name]
    if type(value) is fmpq_mat:
        value = fmpq_mat(value)
        place = random.randrange(value.nrows()), random.randrange(value.ncols())
        value[place] = moved(value[place])
    elif type(value) is fmpq:
        value = value + (1 if factor > 1 else -1) if variable.integer else moved(value)
    return replace(cast, plain={**cast.plain, variable.name: value})


def _length(trial: Trial) -> int:
    return len(str(point_text(trial.point)))


def _shrunk(trials: Hunt, found: Trial) -> Trial:
    """A counterexample that is shorter to write down."""
    stop = trials.spent + _SHRINKING
    for number in range(60 * (found.how.style not in ("plain", "simple") or found.how.reach > 0)):
        if trials.spent > stop - _SHRINKING // 2:
            break
        reach = min(found.how.reach, (0, 1, 0, 2, 4, 8)[number % 6])
        trial = trials.drawn(Draw("simple", reach, number), number)
        if trial and trial.refutes and _length(trial) < _length(found):
            found = trial
    is_shorter = True
    while is_shorter:
        is_shorter, length = False, _length(found)
        for cast in _simpler(trials, trials.casts[id(found)]):
            if trials.spent > stop:
                break
            if (trial := trials.tried(cast)) and trial.refutes and _length(trial) < length:
                found, is_shorter = trial, True
                break
    return found


def _simpler(trials: Hunt, cast: Cast) -> Iterator[Cast]:
    yield from _in_one_dimension(trials, cast)
    yield from _moved_to_origin(cast)
    if cast.stretch != 1:
        yield replace(cast, stretch=UNIT)
    for name, recipe in cast.recipes.items():
        recipes = [Recipe((profile,) * len(recipe.profiles)) for profile in EXTREMES[:5]]
        recipes += [replace(recipe, level=NOUGHT), replace(recipe, is_turned=False)]
        recipes += [
            replace(recipe, profiles=(*recipe.profiles[:place], plainer, *recipe.profiles[place + 1 :]))
            for place, profile in enumerate(recipe.profiles)
            for plainer in plainer_profiles(profile)
        ]
        yield from (replace(cast, recipes={**cast.recipes, name: r}) for r in recipes if r != recipe)
    for variable in trials.caster.problem.variables if trials.caster.has_processes else ():
        if variable.integer and variable.name not in trials.caster.sizes:  # a shorter run
            steps = range(2, min(int(cast.plain[variable.name].p), 10))
            yield from (replace(cast, plain={**cast.plain, variable.name: fmpq(k)}) for k in steps)
    for name, value in cast.plain.items():
        if name not in trials.caster.sizes:
            yield from (replace(cast, plain={**cast.plain, name: x}) for x in _plainer(value))


def _in_one_dimension(trials: Hunt, cast: Cast) -> Iterator[Cast]:
    """Each coordinate by itself, where every matrix is a column of one length."""
    columns = {name: x for name, x in cast.plain.items() if type(x) is fmpq_mat}
    lengths = {x.nrows() for x in columns.values()} | {len(r.profiles) for r in cast.recipes.values()}
    if len(lengths) == 1 and max(lengths) > 1 and all(x.ncols() == 1 for x in columns.values()):
        for row in range(max(lengths)):
            plain = {**cast.plain, **dict.fromkeys(trials.caster.sizes, UNIT)}
            plain |= {name: fmpq_mat(1, 1, [x[row, 0]]) for name, x in columns.items()}
            recipes = {name: Recipe((r.profiles[row],), level=r.level) for name, r in cast.recipes.items()}
            yield replace(cast, plain=plain, recipes=recipes)


def _moved_to_origin(cast: Cast) -> Iterator[Cast]:
    """All columns moved alike, so that one is 0: a function is centred on its minimiser."""
    columns = {name: x for name, x in cast.plain.items() if type(x) is fmpq_mat and x.ncols() == 1}
    for origin in columns.values():
        if any(origin.entries()):
            moved = {name: x - origin for name, x in columns.items() if x.nrows() == origin.nrows()}
            yield replace(cast, plain={**cast.plain, **moved})


def _plainer(value: Value) -> Iterator[Value]:
    if type(value) is fmpq_mat:
        entries = value.entries()
        for place, entry in enumerate(entries):
            for x in _plainer(entry):
                yield fmpq_mat(value.nrows(), value.ncols(), [*entries[:place], x, *entries[place + 1 :]])
    elif type(value) is fmpq:
        near = [fmpq((value * scale).round(), scale) for scale in (1, 2, 10, 100)]
        options = dict.fromkeys([NOUGHT, UNIT, *near, *SIMPLE[1:3]])
        yield from (x for x in options if len(str(x)) < len(str(value)))
