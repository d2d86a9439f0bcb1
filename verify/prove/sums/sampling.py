"""Short sums and products at sample points. Like all samples, they can only rule a sub-goal out."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from flint import arb

from verify.language.tree import Apply, Binder, Term
from verify.prove.normal.balls import Ball, Enclosures

_MAX_TERMS = 9


def _small_integer(value: Ball) -> int | None:
    whole = value.unique_fmpz() if value.is_finite() and value.is_exact() and abs(value) < 10**6 else None
    return None if whole is None else int(whole)


class ShortSums(Enclosures):
    def __init__(self, box: Mapping[str, Ball], spend: Callable[[float], None]) -> None:
        super().__init__(box)
        self.spend = spend

    def _node(self, term: Term) -> Ball:
        match term:
            case Binder("sum" | "prod" as op, (index,), body, ends):
                low, high = (_small_integer(self(end)) for end in ends)
                if low is None or high is None or high - low >= _MAX_TERMS:
                    return arb.nan()
                result = arb(op == "prod")
                for place in range(low, high + 1):
                    self.spend(body.weight / 150)
                    value = ShortSums({**self.box, index: arb(place)}, self.spend)(body)
                    result = result * value if op == "prod" else result + value
                return result
            case Apply("binomial", (top, count)):
                few = _small_integer(self(count))
                return arb.nan() if few is None else self(top).bin(few) if few >= 0 else arb(0)
        return super()._node(term)
