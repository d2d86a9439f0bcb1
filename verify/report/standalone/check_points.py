"""A few points that meet the givens, spread over the sizes and the ranges, and short enough to print."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from flint import fmpq, fmpq_mat

from verify.language.problem import Problem
from verify.numeric.eigenvectors import eigenvector_points
from verify.numeric.evaluate import Budget, Point
from verify.numeric.facts import Truth, examine
from verify.numeric.process_state import precision
from verify.numeric.random_numbers import Style
from verify.numeric.sampling import Draw, Sampler

_MOST = 8
_MOST_WITH_MATRICES = 4  # which are written out entry by entry
_STYLES: tuple[Style, ...] = ("simple", "simple", "spread", "low", "spread", "high", "simple", "spread")
_REACHES = (0, 1, 2, 3, 4, 7, 11, 19)  # how far an integer is from its least value
_REACHES_WITH_MATRICES = (1, 2, 0, 3)
_DRAWS = 48
_WORK = 100_000  # at one point
_TAME_BITS = 48  # beyond that, cancellation eats the guard digits


@precision()
def check_points(problem: Problem) -> list[Point]:
    """A point is left out only if the claim has no value there that is within reach."""
    has_matrices = any(variable.shape for variable in problem.variables)
    found: dict[str, Point] = {}
    for point in chain(islice(eigenvector_points(problem), 3), _drawn(problem, has_matrices)):
        outcomes = examine(problem.links, point, Budget(_WORK)) if point else []
        if not any(outcome.truth in (Truth.UNREACHED, Truth.UNDEFINED) for outcome in outcomes):
            found.setdefault(str(point), point)
        if len(found) == (_MOST_WITH_MATRICES if has_matrices else _MOST):
            break
    return list(found.values())


def _drawn(problem: Problem, has_matrices: bool) -> Iterator[Point]:
    sampler, wild = Sampler(problem), []
    reaches = _REACHES_WITH_MATRICES if has_matrices else _REACHES
    integers = [variable.name for variable in problem.variables if variable.integer]
    counts = sorted(integers, key=lambda name: name != "n")  # the first runs through small and large values
    for number in range(_DRAWS if problem.variables else 1):
        style = "simple" if has_matrices else _STYLES[number % len(_STYLES)]
        reach = reaches[number % len(reaches)]
        preferred = dict.fromkeys(counts[:1], fmpq(reach + 1)) if number < len(reaches) else {}
        point = sampler.draw(Draw(style, reach, number, preferred), Budget(_WORK))
        if point is not None and all(map(_is_tame, point.values())):
            yield point
        elif point is not None:
            wild.append(point)
    yield from wild


def _is_tame(value: object) -> bool:
    """A matrix of zeros tests nothing, so it comes last too."""
    if isinstance(value, fmpq_mat):
        return any(value.entries()) and all(map(_is_tame, value.entries()))
    return not isinstance(value, fmpq) or value.height_bits() <= _TAME_BITS
