"""The evaluation that also knows expectations and `for all`. Their methods evaluate terms, so they stand above it."""

from __future__ import annotations

from verify.language.tree import Binder, Term
from verify.numeric.arithmetic import Value
from verify.numeric.endless import FullEvaluation
from verify.numeric.facts import Outcome, Truth
from verify.numeric.members import processes
from verify.numeric.members.whole_line import holds_everywhere


class MemberEvaluation(FullEvaluation):
    def expectation(self, term: Binder) -> Value:
        return processes.expectation(self, term)

    def statement(self, term: Term) -> Outcome:
        return Outcome(Truth.TRUE) if holds_everywhere(self, term) else processes.statement(self, term)
