"""Values of the parameters, in floating point, that meet what is known of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from verify.prove.ratios import Ratio

_DRAWS = 3_000
_KEPT = 150  # of each kind of draw
_SPREADS = ((0.7, 0.0), (2.0, 0.0), (1.0, 0.4))  # of the logarithm, and the share of negative values

Samples = Mapping[int, Any]  # for each generator, an array of its values


def evaluated(ratio: Ratio, samples: Samples) -> Any:
    def polynomial(part: Ratio) -> Any:
        total: Any = 0.0
        for coefficient, powers in part.monomials():
            term: Any = float(coefficient)
            for generator, power in powers.items():
                term = term * samples[generator] ** power
            total = total + term
        return total

    return polynomial(ratio) / polynomial(ratio.bottom)


def sampled(
    generators: set[int], not_negative: Sequence[Ratio], squares: Mapping[int, Ratio]
) -> tuple[Samples, int]:
    """Samples, the best scaled first, and their number. `squares` tells what some generators' squares equal."""
    import numpy as np

    random = np.random.default_rng(0)
    names = sorted(generators.union(*(ratio.generators for ratio in (*not_negative, *squares.values()))))
    kept: dict[int, list[Any]] = {generator: [] for generator in names}
    count = 0
    for spread, negative in _SPREADS:
        drawn = {
            generator: random.lognormal(0, spread, _DRAWS) * np.sign(random.random(_DRAWS) - negative)
            for generator in names
        }
        fits = np.ones(_DRAWS, dtype=bool)
        with np.errstate(all="ignore"):
            for generator, square in sorted(squares.items()):
                rest = evaluated(square, drawn | {generator: 0.0})
                half = (evaluated(square, drawn | {generator: 1.0}) - rest) / 2
                drawn[generator] = half + np.sign(drawn[generator]) * np.sqrt(half**2 + rest)
                fits &= np.isfinite(drawn[generator])
            for ratio in not_negative:
                fits &= evaluated(ratio, drawn) >= 0
        places = np.flatnonzero(fits)[: _KEPT if names else 1]
        count += len(places)
        for generator in names:
            kept[generator].append(drawn[generator][places])
    return {generator: np.concatenate(parts) for generator, parts in kept.items()}, count
