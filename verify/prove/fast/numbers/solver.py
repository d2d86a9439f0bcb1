"""z3, handed polynomial constraints only: no division, no roots, no functions, and a limit on its work."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from typing import Protocol

import z3

from verify.prove.effort import per_claim
from verify.prove.ratios import Ratio

_RESOURCES_PER_UNIT = 2_000
# z3 does not count its arithmetic on algebraic numbers, and can stall there. Only a clock stops that.
_BACKSTOP_MS, _BACKSTOP_MS_PER_UNIT = 2_500, 8


def numeral(value: Fraction) -> str:
    text = f"{abs(value.numerator)}.0"
    text = text if value.denominator == 1 else f"(/ {text} {value.denominator}.0)"
    return f"(- {text})" if value < 0 else text


def polynomial(value: Ratio, integers: Collection[int] = ()) -> str:
    """The numerator, in SMT-LIB, over the constants g0, g1, …"""
    monomials = []
    for coefficient, powers in value.monomials():
        indices = [index for index, power in powers.items() for _ in range(power)]
        factors = [f"g{index}" for index in indices if index not in integers]
        if whole := [f"i{index}" for index in indices if index in integers]:
            factors.append(f"(to_real (* 1 {' '.join(whole)}))")  # so that z3 knows the product to be whole
        monomials.append(
            f"(* {numeral(coefficient)} {' '.join(factors)})" if factors else numeral(coefficient)
        )
    return f"(+ 0.0 {' '.join(monomials)})" if monomials else "0.0"


class Budget(Protocol):
    work: float

    def spend(self, units: float) -> None: ...


class Solver:
    def __init__(self) -> None:
        self.z3 = z3.Context()
        self.resources = 0  # z3 counts on from one question to the next
        self.answers: dict[str, bool] = {}

    def contradictory(
        self,
        budget: Budget,
        reals: Iterable[int],
        integers: Iterable[int],
        formulas: Sequence[str],
        work: int,
        complete: bool,
    ) -> bool | None:
        """Whether the formulas have no common solution; None if z3 cannot tell within `work` units."""
        text = "".join(f"(declare-const g{index} Real)" for index in reals)
        text += "".join(f"(declare-const i{index} Int)" for index in integers)
        text += "".join(f"(assert {formula})" for formula in formulas)
        if text in self.answers:
            return self.answers[text]
        asked = z3.Tactic("qfnra-nlsat", self.z3).solver() if complete else z3.SimpleSolver(ctx=self.z3)
        asked.set("rlimit", int(min(work, max(budget.work, 1)) * _RESOURCES_PER_UNIT))
        asked.set("timeout", _BACKSTOP_MS + _BACKSTOP_MS_PER_UNIT * work)
        asked.from_string(text)
        answer = asked.check()
        before, self.resources = self.resources, asked.statistics().get_key_value("rlimit count")
        used = work if answer == z3.unknown else (self.resources - before) / _RESOURCES_PER_UNIT
        budget.spend(3 + len(text) / 500 + used)
        if answer != z3.unknown:
            self.answers[text] = bool(answer == z3.unsat)
        return self.answers.get(text)


@per_claim(1)
def solver() -> Solver:
    """One for each claim: its answers depend on the questions before, and a new one takes 16 MB."""
    return Solver()
