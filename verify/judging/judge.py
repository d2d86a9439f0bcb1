"""The only maker of verdicts: from what the provers and the numerical side found, to one result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from verify.judging.rechecking import Derivation, NoDerivation, Recheck
from verify.judging.results import Result, point_text
from verify.judging.script_grids import GridCheck, with_objections
from verify.language.problem import Problem
from verify.numeric.evidence import Attack, Doubt
from verify.scripts.claims import Claim, Verdict
from verify.scripts.loading import lemmas_of


@dataclass(frozen=True)
class Evidence:
    """What the engines found for one claim, with its lemmas taken as true."""

    claim: Claim
    problem: Problem
    attack: Attack | None = None
    thorough: bool = False  # whether the thorough attack has been tried
    derivation: Derivation | NoDerivation | None = None
    refuted_despite_needs: bool = False  # a counterexample also meets the derivation's side conditions
    troubles: tuple[str, ...] = ()  # the engines that did not finish, and why
    bug: str = ""  # the traceback of an engine that raised
    seconds: float = 0.0
    grid: GridCheck | None = None
    recheck: Recheck | None = None  # of the derivation

    def with_proof(self, found: Recheck | NoDerivation | None) -> Evidence:
        if not isinstance(found, Recheck):
            return replace(self, derivation=found)
        lemmas = tuple(dict.fromkeys(lemma.id for lemma in lemmas_of(self.claim)))
        proof = Derivation(found.steps, found.theorems, lemmas, found.part.needs)
        return replace(self, derivation=proof, recheck=found)


def judge(evidence: Evidence, lemmas: Mapping[str, Result] | None = None) -> Result:
    """The verdict that the evidence bears out. `lemmas` holds the results of the claims that a proof uses."""
    proof, attack = evidence.derivation, evidence.attack
    result = Result(evidence.claim, evidence.problem, "undecided", attack=attack, bug=evidence.bug)
    result = replace(result, seconds=evidence.seconds)
    if grid := evidence.grid:
        if attack or grid.objections.counterexample:
            attack = with_objections(attack or Attack(), grid.objections)
        result = replace(result, attack=attack, grid=grid.rows, bug=result.bug or grid.bug)
    if isinstance(proof, NoDerivation) and proof.contradictory:
        if attack and attack.admissible:
            return _bug(result, "the givens were shown to contradict each other, yet a point meets them")
        return replace(result, reason="the givens contradict each other")
    if not isinstance(proof, Derivation):
        source = evidence.claim.cited
        why = [f"cited from {source}"] if source else [f"no proof: {proof.reason}"] if proof else []
        return _by_numbers(result, *why, *evidence.troubles)

    recheck = evidence.recheck
    if recheck and recheck.rejection:
        return _bug(
            replace(result, steps=proof.steps), f"the kernel rejects its proof, at {recheck.rejection}"
        )
    standing: dict[str, Verdict] = {id: (lemmas or {})[id].verdict for id in proof.lemmas}
    if void := [id for id, verdict in standing.items() if verdict == "refuted"]:
        return _by_numbers(result, f"its proof is void: it uses the refuted {', '.join(void)}")
    weak = tuple(id for id, verdict in standing.items() if verdict != "proved")
    if attack and attack.false_near:
        if weak or proof.needs:
            return _by_numbers(result)
        return _bug(replace(result, steps=proof.steps), f"it has a proof, yet is {_false_near(attack)}")
    if attack and attack.counterexample:
        if weak:
            return _by_numbers(result, f"it would follow from {', '.join(weak)}, which cannot then hold")
        if proof.needs and not evidence.refuted_despite_needs:
            return _by_numbers(result, f"it holds given {', '.join(proof.needs)}")
        point = point_text(attack.counterexample.point) or "with no variable"
        return _bug(replace(result, steps=proof.steps), f"it has both a proof and a counterexample, {point}")
    if attack and attack.undefined_at is not None and not proof.needs:
        if weak:
            return _by_numbers(result)
        return _bug(replace(result, steps=proof.steps), f"it has a proof, yet is {_undefined(attack)}")
    if not attack or not attack.defined:
        return _by_numbers(result, *evidence.troubles)
    if recheck:
        recheck = recheck.resting_on(
            {id: (found.claim, found.recheck) for id, found in (lemmas or {}).items()}
        )
    return replace(
        result,
        verdict="conditional" if proof.needs or weak else "proved",
        reason="; ".join(f"{id} is only {(lemmas or {})[id].standing}" for id in weak),
        steps=recheck.steps if recheck else proof.steps,
        lemmas=proof.lemmas,
        rules=recheck.theorems if recheck else proof.rules,
        recheck=recheck,
        needs=proof.needs + weak,
    )


def _by_numbers(result: Result, *why: str) -> Result:
    """The verdict of a claim that has no proof to stand on."""
    attack = result.attack
    verdict: Verdict = "undecided"
    if attack is None:
        pass
    elif attack.counterexample:
        verdict, why = "refuted", tuple(reason for reason in why if not reason.startswith("no proof"))
    elif attack.false_near:
        why = (f"it is {_false_near(attack)}, a point with no exact form to give as a counterexample",)
    elif attack.undefined_at is not None:
        why = (f"it is {_undefined(attack)}", *why)
    elif attack.doubt:
        why = (_doubt(attack.doubt), *why)
    elif not attack.admissible:
        why = ("no point was found that meets the givens; they may contradict each other",)
    elif not attack.points:
        why = ("no point was found at which it could be confirmed", *why)
    elif attack.only_degenerate:
        why = ("it could be confirmed only at special points, such as those with a 0 or a 1", *why)
    else:
        verdict = "checked"
    return replace(result, verdict=verdict, reason="; ".join(why))


def _undefined(attack: Attack) -> str:
    place = f" at {point_text(attack.undefined_at)}" if attack.undefined_at else ""
    return f"undefined{place}" + f" ({attack.undefined_because})" * bool(attack.undefined_because)


def _doubt(doubt: Doubt) -> str:
    place = f" at {point_text(doubt.point)}" if doubt.point else ""
    if not doubt.left:
        return f"it seems undefined{place} ({doubt.cause}), but that could not be certified"
    values = (
        f"the sides come to {doubt.left} and {doubt.right}" if doubt.right else f"it is said of {doubt.left}"
    )
    return f"it seems false{place}: {values}, but that could not be certified"


def _false_near(attack: Attack) -> str:
    return f"false at {point_text(attack.false_near or {})}"


def _bug(result: Result, contradiction: str) -> Result:
    return replace(result, reason=f"the toolkit contradicts itself: {contradiction}", bug=contradiction)
