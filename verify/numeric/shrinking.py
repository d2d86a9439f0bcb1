"""From any counterexample to the one that a person would write in a referee report."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import log2

from flint import fmpq, fmpq_mat

from verify.language.problem import Variable
from verify.language.tree import Term
from verify.numeric.arithmetic import Value, size_of
from verify.numeric.evaluate import Budget, Point
from verify.numeric.facts import QUICK, FullEvaluation
from verify.numeric.random_matrices import identity, tabulate
from verify.numeric.random_numbers import SIMPLE, decimal_unit, rounded
from verify.numeric.sampling import Draw
from verify.numeric.trials import Trial, Trials

_PLAIN = (fmpq(0), *(x for size in SIMPLE if size for x in (size, -size)))
_FRESH_DRAWS = 12
_MOST_ENTRIES = 64  # to simplify one by one
_ROUND_FROM = 1000  # above this, a round integer reads better than the least one
Proposals = Callable[[Trial], Iterator[Draw]]


def shrink(trials: Trials, found: Trial, work: int, allowance: int) -> Trial:
    """Take any simpler counterexample nearby, until there is none or the work is used up."""
    stop, improved = trials.spent + work, True
    variables = sorted(trials.problem.variables, key=lambda variable: not variable.integer)
    while improved:
        improved = False
        for proposals in (*(_neighbours(v) for v in variables), _smaller_draws):
            moved = True
            while moved:
                moved = False
                for how in proposals(found):
                    if trials.spent > stop:
                        return found
                    trial = trials.refuting(how, allowance)
                    if trial and _burden(trial.point) < _burden(found.point):
                        found, moved, improved = replace(trial, how=how), True, True
                        break
    return found


def _neighbours(variable: Variable) -> Proposals:
    def proposals(found: Trial) -> Iterator[Draw]:
        value = found.point[variable.name]
        length = _length(value)
        starts = [found.point, *(_uniform(found.point) if variable.integer else ())]
        for simpler in _simpler_matrices(value) if variable.shape else _simpler(value, variable.integer):
            if _length(simpler) < length:
                yield from (
                    replace(found.how, preferred={**start, variable.name: simpler}) for start in starts
                )

    return proposals


def _uniform(point: Point) -> Iterator[Point]:
    """When only large matrices break a claim, identities and matrices of ones are often the first to."""
    large = {name: size_of(x) for name, x in point.items() if type(x) is fmpq_mat and x.nrows() > 4}
    for entry in (lambda i, j: 1, lambda i, j: int(i == j)) if large else ():
        yield {**point, **{name: tabulate(*size, entry) for name, size in large.items()}}


def _smaller_draws(found: Trial) -> Iterator[Draw]:
    """Fresh simple points, for when no single change keeps the claim false."""
    for number in range(_FRESH_DRAWS):
        yield Draw("simple", number % 3, number)


def _burden(point: Point) -> tuple[int, float]:
    entries = sum(x.nrows() * x.ncols() for x in point.values() if type(x) is fmpq_mat)
    return entries, sum(map(_length, point.values()))


def _length(value: Value) -> float:
    """About how much there is to write; round numbers count for less."""
    if isinstance(value, Term):
        return 8.0 + 2 * value.weight
    if type(value) is fmpq_mat:
        return sum(map(_length, value.entries()))
    bottom = int(value.q)
    cost = log2(bottom) * (0.5 if 10 ** len(str(value.q)) == 10 * bottom else 1)
    if bottom == 1 and _ROUND_FROM < abs(value) < 10**100:
        cost = len(str(value.p).strip("-0"))
    return log2(1 + abs(int(value.p))) + 1.1 * cost + 0.4 * (value < 0)


def _simpler(value: Value, integer: bool) -> Iterator[fmpq]:
    if isinstance(value, Term):
        value = QUICK.lift(FullEvaluation(QUICK, {}, Budget(10**6)).value(value)).mid().fmpq()
    if integer:
        yield from (fmpq(x) for x in range(4))
        for divisor in (1000, 10, 2, 1) if abs(value) > _ROUND_FROM else ():
            yield from (x for x in _either_side(value / divisor, abs(value) / divisor) if x.q == 1)
        step = value.p // 2
        while step not in (0, -1):
            yield value - step
            step //= 2
        yield from (value - (1 if value > 0 else -1) * k for k in (1, 2))
        return
    yield from sorted(_PLAIN, key=_length)
    if value:
        gap = abs(value - value.round()) or abs(value)
        for scale in dict.fromkeys((abs(value), gap)):
            for digits in range(-1, 7):
                yield from _either_side(value, scale * fmpq(10) ** -digits)
        yield from (value.round() + (value - value.round()) * 10**k for k in (4, 2, 1))
        yield from (value / 10**k for k in (4, 2, 1))


def _either_side(value: fmpq, step: fmpq) -> tuple[fmpq, ...]:
    unit = decimal_unit(step)
    return (value / unit).floor() * unit, (value / unit).ceil() * unit


def _simpler_matrices(matrix: fmpq_mat) -> Iterator[fmpq_mat]:
    rows, columns = matrix.nrows(), matrix.ncols()
    yield fmpq_mat(rows, columns)
    if rows == columns:
        yield identity(rows)
    if largest := max(map(abs, matrix.entries())):
        yield matrix * matrix.numer_denom()[1]
        for factor in (1, 1 / largest, 2 / largest, 4 / largest, 10 / largest):
            yield fmpq_mat(rows, columns, [(x * factor).round() for x in matrix.entries()])
        for parts in (2, 10, 100):
            yield fmpq_mat(rows, columns, [rounded(x, largest / parts) for x in matrix.entries()])
    for place, entry in enumerate(matrix.entries() if rows * columns <= _MOST_ENTRIES else ()):
        nearby = (fmpq(entry.round()), rounded(entry, abs(entry) / 2)) if entry else ()
        for simpler in dict.fromkeys((*_PLAIN[:4], fmpq(1, 2), *nearby)):
            if _length(simpler) < _length(entry):
                changed = fmpq_mat(matrix)
                changed[divmod(place, columns)] = simpler
                yield changed
