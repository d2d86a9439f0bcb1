"""The limit of a sequence from its first terms, and whether those can speak for the rest: an estimate, no proof."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from flint import arb, ctx, fmpq

from verify.language.shapes import shape
from verify.language.substitution import substitute
from verify.language.term_parts import applications, is_a
from verify.language.tree import INFINITY, Binder, Name, Term, children, subterms
from verify.numeric.arithmetic import Doubted, Undefined, Unsure, entries_of
from verify.numeric.evaluate import Evaluation
from verify.numeric.process_state import precision

_PLACES = range(40, 140, 2)  # even, so that an alternating sequence looks smooth
LAST_PLACE = _PLACES[-1] + 1
_CAUTION = 64  # two estimates can be far closer to each other than to a limit that is approached slowly
_MULTIPLES = (2, 4, 16, 64, 2**8, 2**12, 2**24, 2**64)
_FEWEST_PLACES = 3
_FAR_EXPONENTS = (24, 64, 400)  # x^k/k! grows until k = x, and x may be huge


def extrapolated(terms_at: Callable[[Sequence[int]], list[arb]]) -> arb:
    """The common limit of the terms at even and at odd places."""
    values = terms_at(range(_PLACES[0], LAST_PLACE + 1))
    with precision(max(ctx.prec, 1024)):
        even, odd = _settled(values[::2], 0), _settled(values[1::2], 1)
        if not even.overlaps(odd):
            raise Unsure("the terms at even and at odd places do not settle together")
        return even.union(odd)


def _settled(values: list[arb], shift: int) -> arb:
    """The last term if the terms settle quickly, or else Richardson's polynomial in 1/n at 0."""
    places = [place + shift for place in _PLACES]
    estimates = [(values[-1], values[-8]), (_at_zero(places, values), _at_zero(places[3:], values[3:]))]
    best, other = min(estimates, key=lambda pair: (pair[0] - pair[1]).abs_upper())
    # Measured against the sequence's own movement, so that neither a factor nor a constant changes it.
    if abs(best - other) > abs(values[-1] - values[0]) / 400:
        raise Unsure("the terms settle too slowly to tell that they converge")
    return best + arb(0, (4 * _CAUTION * (best - other)).abs_upper())


def _at_zero(places: list[int], column: list[arb]) -> arb:
    for order in range(1, len(places)):
        column = [
            (column[k + 1] * places[k + order] - column[k] * places[k]) / (places[k + order] - places[k])
            for k in range(len(column) - 1)
        ]
    return column[0]


@lru_cache(maxsize=1024)
def grows_in_work(term: Term, name: str) -> bool:
    """Whether the index is a bound or a size, so that it cannot be made huge."""
    ranges = (part.args if isinstance(part, Binder) else shape(part) or () for part in subterms(term))
    return any(name in end.names for ends in ranges for end in ends)


def require_steady(at: Evaluation, term: Term, name: str, start: int) -> None:
    """Unsure if some part of the term is seen to turn, from growing to shrinking or back, after `start`."""
    for part in dict.fromkeys(_parts(term, name)):
        if not grows_in_work(part, name) and not _oscillates(at, part, name, start):
            try:
                sizes = _sizes(at, part, name, start)
            except Undefined:
                continue
            steps = list(pairwise(sizes))
            if any(x < y for x, y in steps) and any(x > y for x, y in steps):
                raise Unsure("the later terms are unlike the first")


def require_vanishing(at: Evaluation, term: Term, name: str, start: int) -> None:
    """Unsure if the terms of a series are seen to shrink too slowly, and Doubted if not at all."""
    if not grows_in_work(term, name) and not _oscillates(at, term, name, start):
        sizes = (_size(at, term, name, abs(start) + 2**exponent) for exponent in _FAR_EXPONENTS)
        if all(x is not None and y is not None and y > x * 0.99 for x, y in pairwise(sizes)):
            raise Doubted("the terms of a series do not seem to tend to 0")
        pair = term + substitute(term, {name: Name(name) + 1})
        far, further = (
            _size(at, pair * Name(name), name, abs(start) + 2**exponent) for exponent in (64, 128)
        )
        if far is not None and further is not None and further > far * 0.4:
            raise Unsure("the terms may fall no faster than 1/(k*log(k))")


def _parts(term: Term, name: str) -> Iterator[Term]:
    """The subterms that vary, the differences that decide between cases, and the last terms of sums."""
    if name not in term.names:
        return
    yield term
    match term:
        case Binder("sum" | "prod", (index,), body, ends):
            for end in ends:
                yield from _parts(end, name)
                if end != INFINITY:
                    yield from _parts(substitute(body, {index: end}), name)
        case Binder():
            pass
        case _:
            if is_a(term, "min", "max", "delta", "binomial"):
                yield term.args[0] - term.args[1]
            if not is_a(term, "block"):
                for child in children(term):
                    yield from _parts(child, name)


def _oscillates(at: Evaluation, term: Term, name: str, start: int) -> bool:
    """Whether it holds a periodic function of something that grows."""
    for part in applications([term], "sin", "cos", "tan", under_binders=False):
        if name in part.names:
            sizes = [] if grows_in_work(part, name) else _sizes(at, part.args[0], name, start)
            if not sizes or not sizes[-1] < 2 * sizes[0] + 1:
                return True
    return False


def _sizes(at: Evaluation, term: Term, name: str, start: int) -> list[arb]:
    """At places of one parity, ever further out, until the numbers are too large."""
    sizes: list[arb] = []
    for place in (start, start + 2, *(start + abs(start) * 2 * (m - 1) for m in _MULTIPLES)):
        if (size := _size(at, term, name, place)) is None:
            break
        sizes.append(size)
    if len(sizes) < _FEWEST_PLACES:
        raise Unsure("the later terms cannot be computed")
    return sizes


def _size(at: Evaluation, term: Term, name: str, place: int) -> arb | None:
    try:
        value = at.at({name: fmpq(place)}).value(term)
    except Unsure:
        return None
    return sum((abs(at.arithmetic.lift(entry)) for entry in entries_of(value)), arb(0))
