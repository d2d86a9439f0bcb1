"""Putting one statement to the engines and the judge, with the small effort that a scan can afford."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from verify.judging.finding_proofs import needs_of, on_the_fast_provers_word, prove_given
from verify.judging.judge import Evidence, judge
from verify.judging.results import Result, claim_of
from verify.language.latex.together import names_of
from verify.language.problem import build_problem, read_problem
from verify.language.tree import Chain, Definition, Given, MatrixDeclaration, Statement, UnknownDeclaration
from verify.numeric.attack import Attack, attack, probe
from verify.scan.argument.quantities import is_written_out
from verify.scripts.claims import Claim

SHORT, FULL = 150, 600  # work of the search for witnesses; a unit is about 1 ms
_FOR_NEEDS = 240
PROVED = ("proved", "conditional")
_EFFORT = 0.15  # of the fast provers
# A claim is asked again: with more work, in another reading of its step, or once an earlier step is suspect.
_probe = lru_cache(maxsize=256)(probe)
_needs_of = lru_cache(maxsize=256)(needs_of)
_prove_given = lru_cache(maxsize=256)(prove_given)


def ask(statement: Statement, givens: Sequence[Given], *, prove: bool = True, work: int = FULL) -> Result:
    """A proof may assume that the terms are defined, by its `needs`. Shapes that do not fit raise InputError."""
    evidence = _unexamined(statement, givens)
    claim, problem = evidence.claim, evidence.problem
    is_slow = prove and problem.is_about_unknowns  # to attack: so a proof is looked for first
    found = _probe(problem, briefly=is_slow)
    if is_slow and not found.admissible:
        is_slow, found = False, _probe(problem, briefly=False)
    evidence = replace(evidence, attack=found)
    if not prove or found.counterexample or found.false_near or not found.admissible:
        return judge(evidence)
    needs = _needs_of(claim, _FOR_NEEDS)
    may_be_implied = needs and found.undefined_at is None and work == SHORT
    if may_be_implied and (checked := _prove_given(claim, (), SHORT)):
        return judge(evidence.with_proof(checked))
    where_defined = _where(claim, needs, found)
    if where_defined.counterexample:
        return judge(replace(evidence, attack=where_defined))
    if where_defined.defined and (checked := _prove_given(claim, needs, work)):
        return judge(replace(evidence, attack=where_defined).with_proof(checked))
    if is_slow:
        return judge(replace(evidence, attack=_probe(problem, briefly=False)))
    has_matrices = any(variable.shape for variable in problem.variables)  # the fast provers add little there
    is_defined = found.defined and where_defined.defined
    if problem.needs_witnesses or has_matrices or not is_defined or work < FULL:
        return judge(evidence)
    vouched = on_the_fast_provers_word(claim, _EFFORT, needs)
    return judge(replace(evidence, attack=where_defined).with_proof(vouched))


def proof_of(statement: Statement, givens: Sequence[Given]) -> Result | None:
    if any(map(is_written_out, givens)):  # its entries are seldom needed, and slow the search
        sized = {given.name for given in givens if isinstance(given, MatrixDeclaration)}
        fewer = [g for g in givens if isinstance(g, MatrixDeclaration) or sized.isdisjoint(names_of([g]))]
        if (result := ask(statement, fewer, work=2 * FULL)).verdict in PROVED:
            return result
    result = ask(statement, givens, work=SHORT)
    if result.verdict not in PROVED and seems_true(result.attack):
        bare = _without_equations(givens)
        if len(bare) < len(givens) and (law := ask(statement, bare)).verdict in PROVED:
            return law
        result = ask(statement, givens)
    return result if result.verdict in PROVED else None


def _without_equations(givens: Sequence[Given]) -> list[Given]:
    """Or inequalities. A law such as Cauchy-Schwarz is hard to see once its matrices are written out."""
    if any(isinstance(given, UnknownDeclaration) for given in givens):  # a formula may say what is random
        return list(givens)
    sized = {given.name for given in givens if isinstance(given, MatrixDeclaration)}
    kept = (given for given in givens if not (isinstance(given, Definition) and given.name in sized))
    return [given for given in kept if not (isinstance(given, Chain) and sized & names_of([given]))]


def seems_true(found: Attack | None) -> bool:
    return bool(found and found.points and not (found.counterexample or found.false_near or found.doubt))


def first_look(statement: Statement, givens: Sequence[Given]) -> Attack:
    """A hint of whether it is true, at a few points."""
    return _probe(build_problem(statement, givens), briefly=True)


def unused_in_proof(statement: Statement, givens: Sequence[Given]) -> tuple[str, ...] | None:
    """None if no proof is found. One that is found says nothing yet, as the givens may contradict each other."""
    claim = _unexamined(statement, givens).claim
    checked = _prove_given(claim, _needs_of(claim, _FOR_NEEDS), SHORT)
    return checked.unused if checked else None


def with_small_counterexample(refuted: Result) -> Result:
    found = attack(refuted.problem, thorough=False)
    return replace(refuted, attack=found) if found.counterexample else refuted


def _unexamined(statement: Statement, givens: Sequence[Given]) -> Evidence:
    problem = build_problem(statement, givens)
    return Evidence(claim_of(problem), problem)


def _where(claim: Claim, needs: tuple[str, ...], anywhere: Attack) -> Attack:
    """Chance may seldom meet the needs, and a proof under needs that no point meets would be empty."""
    return _probe(read_problem(claim.statement, (*claim.given, *needs)), briefly=True) if needs else anywhere
