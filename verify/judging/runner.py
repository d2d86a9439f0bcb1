"""Putting claims to the two engines, in workers and in the right order, and what they find to the judge."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

from verify.errors import InputError
from verify.judging.far_refutations import has_limits, refuted_by_witnesses
from verify.judging.finding_proofs import find_proof, on_the_fast_provers_word
from verify.judging.fixes import likely_fix
from verify.judging.judge import Evidence, judge
from verify.judging.rechecking import Derivation, Recheck
from verify.judging.results import TIMEOUT, Result, Run
from verify.judging.script_grids import check_grid
from verify.judging.workers import Call, Failure, Task, core_count, perform
from verify.language.misreadings import refuse_misreadings
from verify.language.problem import Problem, naturals, read_problem
from verify.language.recursion import deep_recursion
from verify.numeric.attack import attack, glance
from verify.numeric.evidence import Attack
from verify.scripts.claims import Claim
from verify.scripts.folders import short_path
from verify.scripts.loading import Audit, with_lemmas

_PROVERS_SHARE = 0.75  # of the time that is left, so that the thorough attack still has some
_SHARE_BESIDE_UNKNOWNS = 0.4  # which are slow to attack
_SHORT_EFFORT = 0.1
_FIX_SECONDS = 10  # a backstop: the verdict is known by then, and is being kept waiting

Engine = Callable[[], Any]
Progress = Callable[[int, int], None]  # told how many claims are done, of how many


def run_audit(
    audit: Audit, *, timeout: float = TIMEOUT, jobs: int | None = None, progress: Progress | None = None
) -> Run:
    """Judge an audit's claims, with the lemmas that they use and the claims that its findings name."""
    started = time.monotonic()
    named = [id for placed in audit.findings for id in (*placed.claims, placed.finding.repair) if id]
    claims = [*audit.claims, *map(audit.claim, named)]
    results = judge_claims(claims, timeout=timeout, jobs=jobs, progress=progress)
    chosen = tuple(results.pop(claim.id) for claim in audit.claims)
    return Run(audit, chosen, tuple(results.values()), time.monotonic() - started)


@deep_recursion
def judge_claims(
    claims: Iterable[Claim],
    *,
    timeout: float = TIMEOUT,
    jobs: int | None = None,
    progress: Progress | None = None,
    judged: Mapping[str, Result] | None = None,
) -> dict[str, Result]:
    """The results of these claims and their lemmas, by id. Those in `judged` are not judged again."""
    if not (isinstance(timeout, int | float) and timeout > 0):
        raise InputError(f"the timeout is a positive number of seconds, not {timeout!r}")
    jobs, judged = max(1, jobs or core_count()), judged or {}
    wanted = [claim for claim in with_lemmas(claims).values() if claim.id not in judged]
    evidence = _examined([Evidence(claim, problem_of(claim)) for claim in wanted], timeout, jobs, progress)
    results = _verdicts(evidence, judged)
    # A proof that turns out to be void leaves its claim in need of the thorough attack.
    standing = ("proved", "conditional")
    tasks = [_attacked(e, timeout) for e in evidence if results[e.claim.id].verdict not in standing]
    again = {found.claim.id: found for found in _gathered(tasks, jobs, None)}
    results = _verdicts([again.get(found.claim.id, found) for found in evidence], judged)
    return results | {claim.id: _whatever_zero(results[claim.id], timeout, results) for claim in wanted}


def _whatever_zero(result: Result, timeout: float, judged: Mapping[str, Result]) -> Result:
    """`n in N` has been read with 0. Unless the claim holds so, the verdict must be the same without it."""
    claim = result.claim
    lacking = [
        bound for name in naturals(result.problem.givens) if (bound := f"{name} >= 1") not in claim.given
    ]
    if not lacking or result.verdict in ("proved", "checked"):
        return result
    others = {id: found for id, found in judged.items() if id != claim.id}
    without = replace(claim, given=(*claim.given, *lacking))
    other = judge_claims([without], timeout=timeout, jobs=1, judged=others)[claim.id]
    if other.verdict == result.verdict:
        return other if result.verdict == "refuted" else result
    cause = f"N is ambiguous here: the claim is {result.verdict} with 0, and {other.verdict} without it"
    raise _placed(InputError(f"{cause}; give 'integer' with '>= 0' or '>= 1'", claim.statement), claim)


@deep_recursion
def with_fix(result: Result, *, timeout: float = TIMEOUT) -> Result:
    """A refuted result with its likely fix, if one is found in the time that the claim has left."""

    def search() -> Task[Result]:
        seconds = _FIX_SECONDS / 2 if result.problem.is_about_unknowns else _FIX_SECONDS
        answer = yield Call(partial(likely_fix, result.problem), min(timeout - result.seconds, seconds))
        if isinstance(answer.value, Failure):
            return replace(result, bug=result.bug or answer.value.bug)
        return replace(result, fix=answer.value)

    has_slip = result.verdict == "refuted" and not result.rounding
    return _gathered([search()], 1, None)[0] if has_slip else result


def problem_of(claim: Claim) -> Problem:
    try:
        problem = read_problem(claim.statement, claim.given)
        refuse_misreadings(problem)
        return problem
    except InputError as error:
        raise _placed(error, claim) from None


def _placed(error: InputError, claim: Claim) -> InputError:
    return error.at(f"{short_path(claim.origin)}: in {claim.id}") if claim.origin else error


def _gathered(tasks: list[Task[Any]], jobs: int, progress: Progress | None) -> list[Any]:
    done = {}
    with closing(perform(tasks, jobs)) as ending:
        for index, value in ending:
            done[index] = value
            if progress:
                progress(len(done), len(tasks))
    return [done[index] for index in range(len(tasks))]


def _examined(blank: list[Evidence], timeout: float, jobs: int, progress: Progress | None) -> list[Evidence]:
    """The grids are tasks of their own, and go first: a bad one stops the run before it has cost much."""
    grids = {e.claim.id: check_grid(e.claim, e.problem, timeout) for e in blank if e.claim.grid}
    tasks: list[Task[Any]] = [*grids.values(), *(_examine(e, timeout) for e in blank)]
    of_claims = progress and (lambda done, _: progress(max(0, done - len(grids)), len(blank)))
    found = _gathered(tasks, jobs, of_claims)
    checks = dict(zip(grids, found, strict=False))
    evidence = [replace(e, grid=checks.get(e.claim.id)) for e in found[len(grids) :]]
    return _gathered([_grid_within_needs(e, timeout) for e in evidence], jobs, None)


def _grid_within_needs(evidence: Evidence, timeout: float) -> Task[Evidence]:
    """A row that fails contradicts a proof with side conditions only if it meets them."""
    claim, proof, grid = evidence.claim, evidence.derivation, evidence.grid
    if not (isinstance(proof, Derivation) and proof.needs and grid and grid.objections.counterexample):
        return evidence
    narrowed = yield from check_grid(claim, read_problem(claim.statement, claim.given + proof.needs), timeout)
    return replace(evidence, refuted_despite_needs=True) if narrowed.objections.counterexample else evidence


def _verdicts(evidence: Iterable[Evidence], judged: Mapping[str, Result]) -> dict[str, Result]:
    results = dict(judged)
    for found in evidence:
        results[found.claim.id] = judge(found, results)
    return results


def _expects_proof(claim: Claim, problem: Problem) -> bool:
    """Then a glance at it comes first: a script is run again and again, and unknowns are slow to attack."""
    if problem.is_about_unknowns:
        return not claim.cited and claim.expect != "refuted"
    return bool(claim.origin) and claim.expect in ("proved", "conditional") and not claim.cited


def _examine(evidence: Evidence, timeout: float) -> Task[Evidence]:
    claim, problem = evidence.claim, evidence.problem
    search = partial(attack, problem, thorough=False)
    thorough = partial(attack, problem, thorough=True)
    is_glance = _expects_proof(claim, problem)
    first_search = partial(glance, problem) if is_glance else search
    evidence, quick = yield from _ask(evidence, "numerical search", first_search, timeout)
    evidence = replace(evidence, attack=quick)
    if not (claim.cited or (quick and quick.counterexample and claim.expect == "refuted")):
        evidence = yield from _proved(evidence, timeout, None if is_glance else thorough)
    if is_glance:
        if quick and quick.points and not quick.counterexample and _is_whole(evidence.recheck):
            return evidence
        evidence, found = yield from _ask(evidence, "numerical search", search, timeout)
        if found and (found.counterexample or not (quick and quick.counterexample)):
            evidence = replace(evidence, attack=(quick := found))
    proof = evidence.derivation
    # The thorough attack on unknowns takes many seconds, and outside their side conditions little is defined.
    is_settled = isinstance(proof, Derivation) and (not proof.needs or problem.is_about_unknowns)
    if not (is_settled and quick and quick.defined):
        evidence = yield from _attacked(evidence, timeout, thorough)
    if not (isinstance(proof, Derivation) and not proof.needs):
        evidence = yield from _refuted_far_out(evidence, timeout)
    if isinstance(proof, Derivation) and proof.needs and evidence.attack and evidence.attack.counterexample:
        # Side conditions may ask for more than being defined does: the proof speaks only where they hold.
        narrowed = partial(_refuted_given, claim, proof.needs)
        evidence, found = yield from _ask(evidence, "numerical search", narrowed, timeout)
        evidence = replace(evidence, refuted_despite_needs=bool(found))
    return evidence


def _is_whole(found: Recheck | None) -> bool:
    return bool(found and not (found.holes or found.part.needs))


def _proved(evidence: Evidence, timeout: float, thorough: Engine | None) -> Task[Evidence]:
    """With a proof and the kernel's word on it, or the reason for having none. `thorough` may start meanwhile."""
    claim, quick = evidence.claim, evidence.attack or Attack()
    # A script that expects no proof and gives no hint should not pay for a long search on every run.
    is_unpromising = quick.counterexample or (claim.origin and claim.expect == "checked" and not claim.using)
    effort = _SHORT_EFFORT if is_unpromising else 1.0
    unwitnessed = partial(on_the_fast_provers_word, claim, effort)
    search = partial(
        find_proof, claim, effort, seems_defined=quick.defined > 0 and quick.undefined_at is None
    )
    if quick.counterexample and not claim.using:  # they are asked only to catch a fault of either side
        search = unwitnessed
    limit, ahead = _limit(evidence, timeout), None if quick.counterexample else thorough
    evidence, found = yield from _ask(evidence, "search for a proof", search, limit, ahead)
    if found is None and search is not unwitnessed and not evidence.problem.needs_witnesses:
        evidence, found = yield from _ask(
            evidence, "last search for a proof", unwitnessed, _limit(evidence, timeout)
        )
        found = found if isinstance(found, Recheck) else None
    return evidence.with_proof(found)


def _limit(evidence: Evidence, timeout: float) -> float:
    share = _SHARE_BESIDE_UNKNOWNS if evidence.problem.is_about_unknowns else _PROVERS_SHARE
    return evidence.seconds + (timeout - evidence.seconds) * share


def _attacked(evidence: Evidence, timeout: float, search: Engine | None = None) -> Task[Evidence]:
    """After the thorough attack, unless that has been tried or has nothing to add."""
    quick = evidence.attack
    hopeless = getattr(evidence.derivation, "contradictory", False)
    if evidence.thorough or hopeless or quick is None or quick.counterexample:
        return evidence
    search = search or partial(attack, evidence.problem, thorough=True)
    evidence, found = yield from _ask(evidence, "thorough numerical search", search, timeout)
    if found and found.undefined_at is None:
        found = replace(found, undefined_at=quick.undefined_at, undefined_because=quick.undefined_because)
    if found:
        found = replace(found, doubt=found.doubt or quick.doubt)
    return replace(evidence, attack=found or quick, thorough=True)


def _refuted_far_out(evidence: Evidence, timeout: float) -> Task[Evidence]:
    """A limit or an order that the numerical side left open may be worked out, at its points, by witnesses."""
    found = evidence.attack
    if not found or found.counterexample or not (found.unsettled and has_limits(evidence.problem)):
        return evidence
    search = partial(refuted_by_witnesses, evidence.claim, found.unsettled)
    tried, counterexample = yield from _ask(evidence, "search for a refutation", search, timeout)
    return replace(tried, attack=replace(found, counterexample=counterexample), troubles=evidence.troubles)


def _ask(
    evidence: Evidence, engine: str, function: Engine, limit: float, ahead: Engine | None = None
) -> Task[tuple[Evidence, Any]]:
    """Call an engine, until the claim has taken `limit` seconds in all. The value is None if it failed."""
    value, seconds = Failure("ran out of time"), 0.0
    if evidence.seconds < limit:
        answer = yield Call(function, limit - evidence.seconds, ahead)
        value, seconds = answer.value, answer.seconds
    if isinstance(value, InputError):
        raise _placed(value, evidence.claim)
    evidence = replace(evidence, seconds=evidence.seconds + seconds)
    if isinstance(value, Failure):
        troubles = (*evidence.troubles, f"the {engine} {value.reason}")
        return replace(evidence, troubles=troubles, bug=evidence.bug or value.bug), None
    return evidence, value


def _refuted_given(claim: Claim, conditions: tuple[str, ...]) -> bool:
    narrowed = read_problem(claim.statement, (*claim.given, *conditions))
    return attack(narrowed, thorough=True).counterexample is not None
