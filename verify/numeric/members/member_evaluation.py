"""The evaluation that also knows expectations and `for all`. Their methods evaluate terms, so they stand above it."""

from __future__ import annotations

from verify.language.tree import Binder, Term
from verify.numeric.arithmetic import Value
from verify.numeric.facts import FullEvaluation, Outcome, Truth
from verify.numeric.members import quantifiers
from verify.numeric.members.defining_rules import atoms_in, index_of
from verify.numeric.members.whole_line import holds_everywhere


class MemberEvaluation(FullEvaluation):
    def expectation(self, term: Binder) -> Value:
        return quantifiers.expectation(self, term)

    def endless(self, term: Binder) -> Value:
        indices = (index_of(atom) for atom in atoms_in(term.body))
        is_over_terms = any(not index.names.isdisjoint(term.bound) for index in indices)
        return quantifiers.endless(self, term) if is_over_terms else super().endless(term)

    def statement(self, term: Term) -> Outcome:
        return Outcome(Truth.TRUE) if holds_everywhere(self, term) else quantifiers.statement(self, term)
