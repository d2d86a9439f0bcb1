"""z3, handed polynomial constraints only: no division, no roots, no functions, and a limit on its work."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import z3

from verify.language.shapes import linear_form
from verify.language.tree import ONE, Fact, Name, Property, Relation, Term
from verify.prove.normal.algebra import is_scalar_relation
from verify.prove.normal.ratios import Ratio

if TYPE_CHECKING:
    from verify.prove.context import Context, Search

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
        self.linear = z3.SimpleSolver(ctx=self.z3)
        self.linear.set("rlimit", 50 * _RESOURCES_PER_UNIT)
        self.switches: dict[Fact, Any] = {}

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

    def linearly_impossible(self, context: Context, *facts: Relation) -> bool:
        """Whether `facts` contradict the linear assumptions on integer names."""
        integers = integer_names(context)
        known = [f for f in context.facts if isinstance(f, Relation) and is_integer_linear(f, integers)]
        self.search.spend(0.3)
        return bool(self.linear.check(*map(self._switch, [*known, *facts])) == z3.unsat)

    def _switch(self, fact: Relation) -> Any:
        """A Boolean that turns the fact on, so that each is sent to z3 once."""
        if fact not in self.switches:
            form = linear_form(fact.left - fact.right)
            names = {part: f"|{part.name}'|" for part in form if isinstance(part, Name)}
            summands = [
                f"(* {numeral(factor)} (to_real {names[part]}))" if part != ONE else numeral(factor)
                for part, factor in form.items()
            ]
            op = {"==": "=", "!=": "distinct"}.get(fact.op, fact.op)
            text = "".join(f"(declare-const {name} Int)" for name in names.values())
            text += f"(assert ({op} (+ 0.0 0.0 {' '.join(summands)}) 0.0))"
            self.switches[fact] = z3.Bool(f"s{len(self.switches)}", self.z3)
            self.linear.add(z3.Implies(self.switches[fact], z3.parse_smt2_string(text, ctx=self.z3)[0]))
        return self.switches[fact]


def integer_names(context: Context) -> frozenset[Term]:
    stated = (f.term for f in context.facts if isinstance(f, Property) and f.name == "integer")
    return frozenset(term for term in stated if isinstance(term, Name))


@lru_cache(maxsize=16384)
def is_integer_linear(fact: Relation, integers: frozenset[Term]) -> bool:
    names = fact.left.names | fact.right.names
    if not all(Name(name) in integers for name in names) or not is_scalar_relation(fact):
        return False
    return all(part == ONE or part in integers for part in linear_form(fact.left - fact.right))
