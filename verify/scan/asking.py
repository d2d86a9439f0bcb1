"""Putting one statement to the engines and the judge, with the small effort that a scan can afford."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from verify.judging.judge import Evidence, judge
from verify.judging.results import Result
from verify.judging.witnessing import prove_by_witnesses, recheck
from verify.language.printer import show
from verify.language.problem import build_problem
from verify.language.tree import Given, Statement
from verify.numeric.attack import attack, glance
from verify.prove.derivation import Derivation, derive
from verify.scripts.claims import Claim

_EFFORT = 0.1  # of the fast provers
_WORK = 600  # of the search for witnesses


def ask(statement: Statement, givens: Sequence[Given], *, prove: bool = True) -> Result:
    """Shapes that do not fit raise InputError."""
    problem = build_problem(statement, givens)
    claim = Claim(Result.ANONYMOUS, show(statement), tuple(map(show, problem.givens)))
    is_slow = prove and problem.is_about_unknowns  # to attack: so a proof is looked for first
    evidence = Evidence(claim, problem, glance(problem) if is_slow else attack(problem, thorough=False))
    found = evidence.attack
    assert found
    if not prove or found.counterexample:
        return judge(evidence)
    if found.defined and (
        checked := prove_by_witnesses(claim, work=_WORK, seems_defined=not found.undefined_at)
    ):
        proof = Derivation(checked.steps, checked.theorems, (), checked.part.needs)
        return judge(replace(evidence, derivation=proof, recheck=checked))
    if is_slow:
        return judge(replace(evidence, attack=attack(problem, thorough=False)))
    if problem.needs_witnesses or not found.defined:
        return judge(evidence)
    derivation = derive(problem, effort=_EFFORT)
    witnessed = recheck(claim, derivation, _WORK) if isinstance(derivation, Derivation) else None
    return judge(replace(evidence, derivation=derivation, recheck=witnessed))


def proof_of(statement: Statement, givens: Sequence[Given]) -> Result | None:
    result = ask(statement, givens)
    return result if result.verdict in ("proved", "conditional") else None
