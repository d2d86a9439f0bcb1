"""Putting one statement to the engines and the judge, with the small effort that a scan can afford."""

from __future__ import annotations

from collections.abc import Sequence

from verify.judging.judge import Evidence, judge
from verify.judging.results import Result
from verify.language.printer import show
from verify.language.problem import build_problem
from verify.language.tree import Given, Statement
from verify.numeric.attack import attack
from verify.prove.derivation import derive
from verify.scripts.claims import Claim

_EFFORT = 0.2


def ask(statement: Statement, givens: Sequence[Given], *, prove: bool = True) -> Result:
    """Shapes that do not fit raise InputError."""
    problem = build_problem(statement, givens)
    claim = Claim(Result.ANONYMOUS, show(statement), tuple(map(show, problem.givens)))
    found = attack(problem, thorough=False)
    proof = derive(problem, effort=_EFFORT) if prove and not found.counterexample else None
    return judge(Evidence(claim, problem, found, derivation=proof))
