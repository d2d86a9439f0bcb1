"""The limit of a sequence from its first terms. An estimate, with an error that is only estimated."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import arb, ctx

from verify.numeric.arithmetic import Unsure
from verify.numeric.process_state import precision

_PLACES = range(40, 140, 2)  # even, so that an alternating sequence looks smooth
LAST_PLACE = _PLACES[-1] + 1
_CAUTION = 64  # two estimates can be far closer to each other than to a limit that is approached slowly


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
