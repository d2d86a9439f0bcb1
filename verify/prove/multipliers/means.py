"""AM-GM: each term that may be negative is outweighed by positive terms whose exponents have its own as a mean."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product

from flint import fmpq, fmpq_mpoly_ctx

from verify.prove.multipliers.linear_program import Spend, combination

Powers = tuple[int, ...]
Means = dict[Powers, dict[Powers, Fraction]]  # for each term to outweigh, the weights of the others

_MAX_PAIRS = 15_000
_ROWS = fmpq_mpoly_ctx.get(("row", 1), "lex")  # a power of its variable stands for a row of the program


def means_of(terms: Mapping[Powers, Fraction], nonnegative: Sequence[bool], spend: Spend) -> Means | None:
    """Exact weights, which leave no term negative. `nonnegative` says which variables are known not to be."""
    supply = [
        powers
        for powers, value in terms.items()
        if value > 0
        and all(known or power % 2 == 0 for power, known in zip(powers, nonnegative, strict=True))
    ]
    demand = sorted(terms.keys() - supply)
    if sum(terms[p] for p in supply) < sum(abs(terms[p]) for p in demand):
        return None
    if not 0 < len(supply) * len(demand) <= _MAX_PAIRS:
        return None
    # A row for each term; and below that of a mean, one for each exponent, in which the excesses cancel.
    height = len(nonnegative) + 1
    row = {powers: _ROWS.gen(0) ** (place * height) for place, powers in enumerate(terms)}
    pairs = list(product(demand, supply))
    spend(len(pairs) / 20)
    excesses = [[a - b for a, b in zip(part, centre, strict=True)] for centre, part in pairs]
    rays = [
        row[part] + row[centre] * _ROWS.from_dict({(k,): value for k, value in enumerate([1, *excess])})
        for (centre, part), excess in zip(pairs, excesses, strict=True)
    ]
    target = sum(row[powers] * fmpq(*abs(value).as_integer_ratio()) for powers, value in terms.items())
    costs = [sum(value**2 for value in excess) for excess in excesses] + [0] * len(supply)
    if (weights := combination(target, rays + [row[part] for part in supply], [], spend, costs)) is None:
        return None
    means: Means = {centre: {} for centre in demand}
    for (centre, part), weight in zip(pairs, weights, strict=False):
        if weight:
            means[centre][part] = weight
    return means
