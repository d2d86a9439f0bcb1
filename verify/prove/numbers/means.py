"""Certificates that a polynomial is not negative: weighted means, and orderings of its variables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations

from flint import fmpq, fmpq_mpoly_ctx

Powers = tuple[int, ...]
Polynomial = dict[Powers, Fraction]
Spend = Callable[[float], None]

_MAX_PAIRS = 30_000
_MAX_DENOMINATOR = 100_000
_MAX_ROUNDS = 4


@dataclass(frozen=True)
class Mean:
    """The sum of weight*x^powers is at least (the sum of the weights)*|x^centre|."""

    centre: Powers
    weights: Polynomial


def _is_nonnegative(powers: Powers, nonnegative: Sequence[bool]) -> bool:
    return all(known or power % 2 == 0 for power, known in zip(powers, nonnegative, strict=True))


def means_suffice(polynomial: Polynomial, nonnegative: Sequence[bool], means: Sequence[Mean]) -> bool:
    """The exact check: each mean is centred, and what they leave of the polynomial has no negative term."""
    left = defaultdict(Fraction, {p: c for p, c in polynomial.items() if _is_nonnegative(p, nonnegative)})
    left.update({p: -abs(c) for p, c in polynomial.items() if not _is_nonnegative(p, nonnegative)})
    for mean in means:
        for place, middle in enumerate(mean.centre):
            if sum(weight * (powers[place] - middle) for powers, weight in mean.weights.items()):
                return False
        for powers, weight in mean.weights.items():
            if weight <= 0 or not _is_nonnegative(powers, nonnegative):
                return False
            left[powers] -= weight
            left[mean.centre] += weight
    return all(coefficient >= 0 for coefficient in left.values())


def propose_means(polynomial: Polynomial, nonnegative: Sequence[bool], spend: Spend) -> list[Mean] | None:
    """Share the positive terms out among the negative ones, by a linear program in floating point."""
    supply = [p for p, c in polynomial.items() if c > 0 and _is_nonnegative(p, nonnegative)]
    demand = [p for p in polynomial if p not in set(supply)]
    if sum(polynomial[p] for p in supply) < sum(abs(polynomial[p]) for p in demand):
        return None
    if not demand or len(supply) * len(demand) > _MAX_PAIRS or max(map(abs, polynomial.values())) > 10**12:
        return None
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    pairs = [(i, j) for i in range(len(demand)) for j in range(len(supply))]
    spend(10 + len(pairs) / 20)
    size = len(nonnegative) + 1
    entries = [
        (value, i * size + place, column)
        for column, (i, j) in enumerate(pairs)
        for place, value in enumerate([1, *(a - b for a, b in zip(supply[j], demand[i], strict=True))])
        if value
    ]
    values, rows, columns = zip(*entries, strict=True)
    result = linprog(
        [sum((a - b) ** 2 for a, b in zip(supply[j], demand[i], strict=True)) for i, j in pairs],
        A_ub=coo_array(([1] * len(pairs), ([j for _, j in pairs], range(len(pairs))))),
        b_ub=[float(polynomial[p]) for p in supply],
        A_eq=coo_array((values, (rows, columns)), shape=(size * len(demand), len(pairs))),
        b_eq=[value for p in demand for value in (float(abs(polynomial[p])), *[0] * (size - 1))],
        method="highs-ds",
        options={"maxiter": 5_000},
    )
    if not result.success:
        return None
    means = [Mean(centre, {}) for centre in demand]
    for (i, j), value in zip(pairs, result.x, strict=True):
        if value and (weight := Fraction(float(value)).limit_denominator(_MAX_DENOMINATOR)):
            means[i].weights[supply[j]] = weight
    return means


def rounds_of_ordering(polynomial: Polynomial, strict: bool, spend: Spend) -> int | None:
    """How often the variables, none negative, must be ordered and replaced by their differences until no
    coefficient is negative. With `strict` they are positive, and the polynomial is shown to be."""
    ring = fmpq_mpoly_ctx.get(("u", len(next(iter(polynomial)))), "lex")
    count, steps = ring.nvars(), ring.gens()
    # The least variable is steps[0]; the scaling keeps repeated rounds centred.
    ascending = [sum(steps[j] / (count - j) for j in range(i + 1)) for i in range(count)]
    pending = [ring.from_dict({p: fmpq(c.numerator, c.denominator) for p, c in polynomial.items()})]
    for rounds in range(1, _MAX_ROUNDS + 1):
        arranged = {}
        for current in pending:
            for order in permutations(steps):
                spend(0.05 + len(current) / 100)
                permuted = current.compose(*order)
                arranged[str(permuted)] = permuted
        pending = []
        for current in arranged.values():
            result = current.compose(*ascending)
            spend(0.2 + len(result) * (1 + len(current) / 100) / 100)
            least = [c for powers, c in result.terms() if not any(powers[1:])]
            if sum(least) < 0 or (strict and rounds == 1 and not (least and min(least) > 0)):
                return None
            if any(coefficient < 0 for coefficient in result.coeffs()):
                pending.append(result)
        if not pending:
            return rounds
        if strict:
            return None
    return None
