"""Local descent on the margin of an inequality, for what is false only in a narrow window."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from math import inf
from random import Random

from flint import fmpq, fmpq_mat

from verify.language.tree import Property
from verify.numeric.arithmetic import Value
from verify.numeric.random_numbers import rounded
from verify.numeric.trials import Trial, Trials

_STARTS = 8
_SCALES = (*(fmpq(1, bottom) for bottom in (2, 4, 8, 16, 32, 100)), fmpq(3), fmpq(10))


def rescale(trials: Trials, work: int) -> Trial | None:
    """Small points in other units: an inequality between matrices that ignores scale fails at some scale."""
    variables = trials.problem.variables
    if not any(variable.shape for variable in variables) or not any(_open_links(trials)):
        return None
    stop = trials.spent + work
    starts = [t for t in trials.seen.values() if any(o.scale is not None and o.scale > 0 for o in t.outcomes)]
    for start in sorted(starts, key=lambda trial: trial.how.reach):
        names = [v.name for v in variables if not v.integer and type(start.point[v.name]) in (fmpq, fmpq_mat)]
        for scale in _SCALES:
            if trials.spent >= stop:
                return None
            point = {**start.point, **{name: start.point[name] * scale for name in names}}
            if trial := trials.refuting(replace(start.how, preferred=point), work):
                return trial
    return None


def _open_links(trials: Trials) -> list[bool]:
    """Which links have a margin to descend on."""
    return [isinstance(link, Property) or link.op != "==" for link in trials.problem.links]


def descend(trials: Trials, work: int, allowance: int) -> Trial | None:
    """From the tightest points seen and from random ones, on the relative and on the absolute margin."""
    random = Random(1)
    open_links = _open_links(trials)

    def relative(trial: Trial) -> float:
        gaps = (o.relative_gap for o, counts in zip(trial.outcomes, open_links, strict=True) if counts)
        return min((gap for gap in gaps if gap is not None), default=inf)

    def absolute(trial: Trial) -> float:
        gaps = (o.gap for o, counts in zip(trial.outcomes, open_links, strict=True) if counts)
        return min((float(gap) for gap in gaps if gap is not None), default=inf)

    # Where the sides are all but equal the claim is tight by design, and descent would only stay there.
    seen = [trial for trial in trials.seen.values() if 1e-9 < relative(trial) < inf and trial.how.reach <= 8]
    if not seen or not trials.problem.variables:
        return None
    seen.sort(key=relative)
    stop, number = trials.spent + work, 0
    while trials.spent < stop and number < 5 * _STARTS:
        start = seen[min(len(seen) - 1, number**2)] if number % 2 == 0 else random.choice(seen)
        margin = absolute if number % 4 == 3 else relative
        own_stop = min(stop, trials.spent + work // _STARTS)
        if found := _walk(trials, start, margin, own_stop, allowance, random):
            return found
        number += 1
    return None


def _walk(
    trials: Trials, best: Trial, margin: Callable[[Trial], float], stop: int, allowance: int, random: Random
) -> Trial | None:
    """Random steps, which grow after a success and shrink after a failure."""
    variables = trials.problem.variables
    sizes = {name for variable in variables if variable.shape for name in variable.term.names}
    movable = [variable for variable in variables if variable.shape or variable.name not in sizes]
    step = 0.3
    while trials.spent < stop and step > 1e-7:
        point = dict(best.point)
        for variable in movable if random.random() < 0.5 else [random.choice(movable)]:
            point[variable.name] = _moved(point[variable.name], variable.integer, step, random)
        trial = trials.attempt(replace(best.how, preferred=point), allowance)
        if trial and trial.refutes:
            return trial
        if trial and margin(trial) < margin(best):
            best, step = trial, min(2.0, step * 1.8)
        else:
            step *= 0.87
    return None


def _moved(value: Value, integer: bool, step: float, random: Random) -> Value:
    def shifted(x: fmpq, scale: fmpq) -> fmpq:
        length = scale * fmpq(int(step * 1e9) + 1, 10**9)
        return rounded(x + length * fmpq(round(random.gauss(0, 1000)), 1000), length / 30)

    if type(value) is fmpq_mat:
        scale = max(map(abs, value.entries())) or fmpq(1)
        return fmpq_mat(value.nrows(), value.ncols(), [shifted(x, scale / 2) for x in value.entries()])
    if type(value) is not fmpq:
        return value
    if integer:
        return fmpq(shifted(value, abs(value) + 1).round() + random.choice((-1, 0, 0, 0, 1)))
    return shifted(value, abs(value) if value and random.random() < 0.8 else fmpq(1))
