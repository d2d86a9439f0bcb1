"""z3, handed polynomial constraints only: no division, no roots, no functions, and a limit on its work."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import z3

from verify.prove.normal.ratios import Ratio

if TYPE_CHECKING:
    from verify.prove.context import Search

_RESOURCES_PER_UNIT = 2_000
_BACKSTOP_MS = 15_000  # z3 does not count all of its work


def numeral(value: Fraction) -> str:
    text = f"{abs(value.numerator)}.0"
    text = text if value.denominator == 1 else f"(/ {text} {value.denominator}.0)"
    return f"(- {text})" if value < 0 else text


def polynomial(value: Ratio) -> str:
    """The numerator, in SMT-LIB, over the constants g0, g1, …"""
    monomials = [
        f"(* {numeral(coefficient)} {' '.join(f'g{i}' for i, power in powers.items() for _ in range(power))})"
        if powers
        else numeral(coefficient)
        for coefficient, powers in value.monomials()
    ]
    return f"(+ 0.0 {' '.join(monomials)})" if monomials else "0.0"


class Solver:
    def __init__(self, search: Search) -> None:
        self.search, self.z3 = search, z3.Context()

    def contradictory(
        self,
        reals: Iterable[int],
        integers: Iterable[int],
        formulas: Sequence[str],
        work: int,
        complete: bool,
    ) -> bool | None:
        """Whether the formulas have no common solution; None if z3 cannot tell within `work` units."""
        text = "".join(f"(declare-const g{index} Real)" for index in reals)
        text += "".join(f"(declare-const i{i} Int)(define-fun g{i} () Real (to_real i{i}))" for i in integers)
        solver = z3.Tactic("qfnra-nlsat", self.z3).solver() if complete else z3.SimpleSolver(ctx=self.z3)
        solver.set("rlimit", int(min(work, max(self.search.work, 1)) * _RESOURCES_PER_UNIT))
        solver.set("timeout", _BACKSTOP_MS)
        solver.from_string(text + "".join(f"(assert {formula})" for formula in formulas))
        answer = solver.check()
        self.search.spend(work if answer == z3.unknown else 5)
        return None if answer == z3.unknown else bool(answer == z3.unsat)
