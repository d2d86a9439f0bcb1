"""A step in the making. The kernel's own rule is run on it, and what the rule asks for is proved on demand."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

from verify.kernel.premises import Line, Setting, Step
from verify.kernel.settled_terms import settle, settle_fact
from verify.language.fact_terms import sides
from verify.language.tree import Fact, Property, Relation, Term
from verify.prove.effort import GiveUp, Tier

_SHORT = 12  # weights closer than this count as alike


class Supplier(Protocol):
    def prove(self, fact: Fact, tier: Tier = ...) -> Line | None: ...
    def supply(self, fact: Fact) -> Line: ...
    def expands_to_zero(self, term: Term) -> bool: ...


def _heaviest(facts: Sequence[Fact]) -> int:
    """That an exponent is natural is cheaper to settle than the sign of a long base."""
    return max((side.weight for fact in facts for side in sides(fact)), default=0) // _SHORT


class Draft(Step):
    def __init__(
        self,
        fact: Fact,
        witness: Mapping[str, object],
        uses: Sequence[Line],
        setting: Setting,
        supplier: Supplier,
        part: Callable[[Sequence[Fact], Fact], Line],
    ) -> None:
        super().__init__(fact, witness, list(dict.fromkeys(uses)), (), setting)
        self.supplier, self.part = supplier, part

    def require(self, *facts: Fact) -> None:
        for fact in map(settle_fact, facts):
            if not self.evident.holds(fact):
                self.uses.append(self.supplier.supply(fact))
                del self.evident

    def require_any(self, alternatives: Sequence[Sequence[Fact]]) -> None:
        for tier in (Tier.QUICK, Tier.DEEP) if len(alternatives) > 1 else ():
            for facts in sorted(alternatives, key=_heaviest):
                if all(self.supplier.prove(fact, tier) for fact in facts):
                    return self.require(*facts)
        self.require(*alternatives[0])

    def require_under(self, names: Sequence[str], assumed: Sequence[Fact], fact: Fact) -> None:
        line = self.part([*map(settle_fact, assumed)], settle_fact(fact))
        if line.fact != settle_fact(fact):
            raise GiveUp
        self.discharge(line, names, assumed)

    def expands_to_zero(self, term: Term) -> bool:
        return self.supplier.expands_to_zero(term)

    def read_term(self, raw: object) -> Term:
        assert isinstance(raw, Term)
        return settle(raw)

    def read_fact(self, raw: object) -> Fact:
        assert isinstance(raw, Relation | Property)
        return settle_fact(raw)
