"""The limit of a sequence from its first terms. An estimate, with an error that is only estimated."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import arb, ctx

from verify.numeric.arithmetic import Unsure

_PLACES = range(40, 140, 2)  # even, so that an alternating sequence looks smooth
_ODD_PLACE = 139


def extrapolated(terms_at: Callable[[Sequence[int]], list[arb]]) -> arb:
    """The last term if the terms settle quickly, or else Richardson's polynomial in 1/n at 0."""
    *values, odd = terms_at([*_PLACES, _ODD_PLACE])
    if not abs(odd - values[-1]) < (1 + abs(odd)) / 20:
        raise Unsure("the terms do not settle")
    with ctx.workprec(max(ctx.prec, 1024)):
        estimates = [(values[-1], values[-8]), (_at_zero(values, 0), _at_zero(values, 3))]
        best, other = min(estimates, key=lambda pair: (pair[0] - pair[1]).abs_upper())
        return best + arb(0, (4 * (best - other)).abs_upper())


def _at_zero(values: list[arb], skipped: int) -> arb:
    places, column = _PLACES[skipped:], values[skipped:]
    for order in range(1, len(places)):
        column = [
            (column[k + 1] * places[k + order] - column[k] * places[k]) / (places[k + order] - places[k])
            for k in range(len(column) - 1)
        ]
    return column[0]
