"""The evaluation that also knows expectations and `for all`. Their methods evaluate terms, so they stand above it."""

from __future__ import annotations

from verify.language.tree import Binder, Term
from verify.numeric.arithmetic import Value
from verify.numeric.endless import FullEvaluation
from verify.numeric.facts import Outcome
from verify.numeric.members import processes


class MemberEvaluation(FullEvaluation):
    def expectation(self, term: Binder) -> Value:
        return processes.expectation(self, term)

    def statement(self, term: Term) -> Outcome:
        return processes.statement(self, term)
