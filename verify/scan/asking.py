"""Putting one statement to the engines and the judge, with the small effort that a scan can afford."""

from __future__ import annotations

from collections.abc import Sequence

from verify.judging.judge import Evidence, judge
from verify.judging.results import Result
from verify.judging.witnessing import prove_by_witnesses
from verify.language.printer import show
from verify.language.problem import build_problem
from verify.language.tree import Given, Statement
from verify.numeric.attack import attack
from verify.prove.derivation import Derivation, derive
from verify.scripts.claims import Claim

_EFFORT = 0.2


def ask(statement: Statement, givens: Sequence[Given], *, prove: bool = True) -> Result:
    """Shapes that do not fit raise InputError."""
    problem = build_problem(statement, givens)
    claim = Claim(Result.ANONYMOUS, show(statement), tuple(map(show, problem.givens)))
    found = attack(problem, thorough=False)
    if not prove or found.counterexample:
        return judge(Evidence(claim, problem, found))
    if problem.needs_witnesses and (checked := prove_by_witnesses(claim, _EFFORT)):
        proof = Derivation(checked.steps, checked.theorems, (), checked.part.needs)
        return judge(Evidence(claim, problem, found, derivation=proof, recheck=checked))
    return judge(Evidence(claim, problem, found, derivation=derive(problem, effort=_EFFORT)))
