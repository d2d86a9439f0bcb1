"""A step's status, from the judge's verdicts on it under more and more of its context."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Literal

from verify.errors import InputError
from verify.judging.results import Fix, Result
from verify.language.edits import change_text
from verify.language.latex.together import names_of
from verify.language.printer import show
from verify.language.tree import Chain, Definition
from verify.numeric.evidence import Attack
from verify.scan.argument.ledger import Known
from verify.scan.argument.originals import difference
from verify.scan.argument.quantities import atoms_of, is_count, is_equation, owner_of, subject_of
from verify.scan.argument.questions import Question
from verify.scan.mending.retouching import refitted, retouched
from verify.scan.mending.searching import Mend, likely_mend
from verify.scan.mending.shortlists import Candidate
from verify.scan.settling.asking import (
    FULL,
    PROVED,
    SHORT,
    ask,
    first_look,
    proof_of,
    seems_true,
    unused_in_proof,
    with_small_counterexample,
)
from verify.scan.settling.excuses import excuse, is_informed, missing_reason, reservation
from verify.scan.translation.posing import Posed, pose
from verify.scan.translation.rewordings import Rewording, rewordings, rewritten, without_roots

Status = Literal["holds", "suspect", "needs-context", "unread"]
_MOST_DROPPED, _MOST_REFITS = 12, 3


@dataclass(frozen=True)
class Use:
    """A fact of the paper that a proof needed."""

    file: str
    line: int
    text: str  # in the language


@dataclass(frozen=True)
class Outcome:
    status: Status
    reason: str = ""
    result: Result | None = None
    fix: Fix | None = None
    uses: tuple[Use, ...] = ()
    offer: str = ""  # a comment that would settle it
    statement: str | None = None  # as it was read
    given: tuple[str, ...] = ()
    rests_on: frozenset[int] = frozenset()  # the earlier steps among its givens that it may have needed
    mended_side: int | None = None  # 0 if its fix changes the left side alone, and 1 if the right

    def excused(self, reason: str) -> Outcome:
        return replace(self, status="needs-context", reason=reason, fix=None, uses=())


def settle(question: Question) -> Outcome:
    outcome = _alone(replace(question, originals=()))
    for rival in question.rivals if outcome.status == "suspect" else ():
        (used, other), *_ = rival
        lines = {use.line for use in outcome.uses}
        is_idle = all(rule.line not in lines for rule, _ in rival)  # another rule seldom explains a sign then
        is_idle &= bool(outcome.fix and outcome.fix.edit.startswith("sign"))
        if not is_idle and _is_true_of(question.under_rules(rival)):
            reason = (
                f"not true by the formula at line {used.line}; the text may mean that at line {other.line}"
            )
            return outcome.excused(reason)
    if question.originals and outcome.status == "needs-context":
        copied = _alone(question.beside_originals())
        return copied if copied.status == "suspect" else outcome
    return outcome


def _is_true_of(question: Question) -> bool:
    with suppress(InputError):
        trial = _Trial(question)
        posed = trial.posed(trial.usable)
        return seems_true(ask(posed.statement, posed.givens, prove=False).attack)
    return False


def _alone(question: Question) -> Outcome:
    if not question.is_judged:
        return unsettled(question, question.caution.reason)
    try:
        trial = _Trial(question)
        outcome = trial.reworded(without_roots(question)) or trial.outcome()
        return outcome if outcome.status == "holds" else trial.reworded(rewritten(question)) or outcome
    except InputError as error:
        return _with_a_transpose(question, error.cause) or Outcome("unread", error.cause)


def _with_a_transpose(question: Question, cause: str) -> Outcome | None:
    """What has no value has no counterexample, so it is not suspect; but its reason names the edit."""
    if question.caution.reason or not cause.startswith("no shapes fit"):
        return None
    for edit, edited in islice(refitted(question), _MOST_REFITS):
        with suppress(InputError):
            if _Trial(edited).outcome().status == "holds":
                return Outcome("unread", f"{cause}; it is proved after one edit, {edit}")
    return None


def unsettled(question: Question, reason: str) -> Outcome:
    """With only its reading."""
    try:
        posed = pose(question, ())
    except InputError as error:
        return Outcome("unread", error.cause)
    return Outcome(
        "needs-context", reason, statement=show(posed.statement), given=(*map(show, posed.givens),)
    )


class _Trial:
    """Few facts make an easy claim, so they are added in stages, and the first proof ends it."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.claims: dict[tuple[Known, ...], Posed] = {}
        self.asked: dict[tuple[object, ...], Result] = {}
        self.usable = [known for known in question.facts if known.is_usable]
        # Hypotheses and formulas, and what it cites. The other earlier steps mostly follow from these.
        stated = [known for known in self.usable if known.role != "step" or known.standing == "cited"]
        defined = {None, *(subject_of(known.given) for known in stated)}
        self.main = [
            known for known in self.usable if known in stated or subject_of(known.given) not in defined
        ]
        own = {*atoms_of(question.statement)}
        counts = (k.given for k in self.main if k.given and subject_of(k.given) in own and is_count(k.given))
        own |= {atom for given in counts for atom in atoms_of(given)}
        self.near = [
            k for k in self.main if k.given and {*atoms_of(k.given)} <= own and not owner_of(k.given)
        ]
        # The formulas for its quantities, also those that the prose states in passing.
        stated = [k for k in question.facts if k in self.main or (k.role == "step" and not k.steps)]
        self.formulas = [known for known in stated if subject_of(known.given) in own]
        self.is_equation = is_equation(question.statement)

    def posed(self, facts: Sequence[Known]) -> Posed:
        """It is costly to find the facts that do not fit, so those are not tried again."""
        if (key := (*facts,)) not in self.claims:
            misfits = {known for claim in self.claims.values() for known in claim.dropped}
            posed = pose(self.question, [known for known in facts if known not in misfits])
            dropped = tuple(known for known in facts if known in misfits or known in posed.dropped)
            self.claims[key] = replace(posed, dropped=dropped)
        return self.claims[key]

    def under(self, facts: Sequence[Known], work: int = SHORT) -> tuple[Posed, Result]:
        posed = self.posed(facts)
        claim = posed.statement, posed.givens
        earlier = self.asked.get((*claim, FULL)) or self.asked.get((*claim, SHORT))
        if not (earlier and (earlier.verdict in (*PROVED, "refuted") or (*claim, work) in self.asked)):
            earlier = self.asked[*claim, work] = ask(*claim, work=work)
        return posed, earlier

    def outcome(self) -> Outcome:
        posed, result = self.under(self.near)
        if result.verdict != "proved" and not result.bug:
            posed, result = self.in_context(result)
        if result.verdict in PROVED and not posed.is_misfit:
            return _holding(*self.without_idle_formulas(posed, result))
        outcome = _judged("needs-context", posed, result)
        if result.verdict in PROVED:
            return replace(outcome, reason="it is true only with other shapes than the text declares")
        if result.verdict == "refuted":
            return self.refuted(outcome, posed, result)
        reason = "no counterexample was found, but no proof either"
        outcome = replace(outcome, reason=reason if result.points else f"undecided: {result.reason}")
        # Many givens are met only at special points, where a slip does not show.
        if self.is_equation and self.under(self.formulas)[1].verdict == "refuted":
            found = self.refuted(outcome, posed, result, only_firm=True)
            return found if found.status == "suspect" else outcome
        return outcome

    def reworded(self, rewordings: Iterable[Rewording]) -> Outcome | None:
        """One may no longer fit the language, which says nothing of the step as it was."""
        for rewording in rewordings:
            with suppress(InputError):
                trial = _Trial(rewording.question)
                for facts in (trial.near, trial.main, trial.usable):
                    posed, result = trial.under(facts)
                    if result.verdict in PROVED and not posed.is_misfit:
                        if facts is trial.usable and (trial.looks_miscopied or self.looks_miscopied):
                            break
                        outcome = _holding(posed, result)
                        uses = (Use(k.file, k.line, text) for k, text in rewording.definitions.items())
                        return replace(outcome, uses=(*uses, *outcome.uses))
        return None

    def without_idle_formulas(self, posed: Posed, result: Result) -> tuple[Posed, Result]:
        """The kernel counts a definition as used wherever its name occurs, though the step may hold without it."""
        used = {known for given, known in posed.sources.items() if show(given) not in result.unused}
        facts = kept = [known for known in self.question.facts if known in used]
        for given, known in posed.sources.items():
            if isinstance(given, Definition) and known in kept:
                others = [other for other in kept if other != known]
                kept = others if seems_true(self.look(others)) else kept
        fewer, proof = self.under(kept) if kept != facts else (posed, result)
        return (fewer, proof) if proof.verdict == result.verdict and not fewer.is_misfit else (posed, result)

    def in_context(self, near: Result) -> tuple[Posed, Result]:
        """Each stage gets a short search; the long one is kept for the fewest facts that make the step true."""
        if near.verdict == "conditional":
            return self.under(self.near)
        stages: list[tuple[Sequence[Known], Posed, Result]] = []
        for facts in (self.main, self.usable):
            posed, result = self.under(facts)
            if stages and result.verdict != "refuted" and self.looks_miscopied:
                return stages[0][1:]
            if result.verdict in PROVED or result.bug:
                return posed, result
            stages.append((facts, posed, result))
        if result.verdict == "refuted":
            return posed, result
        for some in self.promising([(self.near, *self.under(self.near)), *stages]):
            if (found := self.under(some, FULL))[1].verdict in PROVED:
                return found
        # Earlier steps may be too many for a point to be found: then each is tried as an excuse.
        is_wider = result.points and self.under(self.main)[1].verdict != "refuted"
        return (posed, result) if is_wider else self.under(self.main)

    @cached_property
    def looks_miscopied(self) -> bool:
        """An earlier slip that went unnoticed can make terms vanish, and so make a wrong sign or number true."""
        has_equations = any(is_equation(known.given) for known in self.usable if known not in self.main)
        if not (has_equations and self.fails()):
            return False
        return bool(likely_mend(self.under(self.main)[1], proof_of, is_wanted=_is_miscopied))

    def promising(self, stages: Sequence[tuple[Sequence[Known], Posed, Result]]) -> Iterator[Sequence[Known]]:
        for facts, posed, result in stages:
            if result.attack and not result.attack.admissible and (needed := _needed(posed, facts)):
                yield needed
        for facts in [facts for facts, _, result in stages if seems_true(result.attack)][:1]:
            yield (fewest := self.fewest(facts))
            if self.under(fewest, FULL)[1].verdict == "refuted":  # a few points were too few
                yield facts

    def fewest(self, facts: Sequence[Known]) -> Sequence[Known]:
        """Without those that a few points show to be idle. A definition would be written out all over the step."""
        kept = [known for known in facts if known not in self.posed(facts).dropped]
        is_defined = self.look(facts).undefined_at is None
        for known in sorted(kept, key=lambda known: known in self.near)[:_MOST_DROPPED]:
            found = self.look(others := [other for other in kept if other != known])
            if seems_true(found) and (found.undefined_at is None or not is_defined):
                kept = others
        return kept

    def refuted(self, outcome: Outcome, posed: Posed, result: Result, *, only_firm: bool = False) -> Outcome:
        question = self.question
        if reason := reservation(question, posed):
            return replace(outcome, reason=reason)
        informed = not only_firm and is_informed(question, posed)
        missing = missing_reason(question, posed)
        for mended, refutation in self.refutations(posed, result, informed=informed):
            own = [given for given, known in mended.sources.items() if known in question.caution.hypotheses]
            mend = self.restored(mended) or likely_mend(
                refutation,
                proof_of,
                hypotheses=own,
                formulas=[*posed.formulas.values()],
                course=question.caution.course,
                is_informed=informed,
                is_wanted=lambda found: found.is_firm or not (missing or only_firm),
            )
            if mend:
                uses = _holding(mended, mend.result).uses
                break
        else:
            is_unsure = bool(missing or question.caution.unread or question.caution.follows_unread)
            if only_firm or not (found := self.retouch(only_firm=is_unsure)):
                return replace(outcome, reason=missing or "not true under what was read of the text")
            mended, refutation, (mend, uses) = posed, result, found
        if reason := excuse(question, posed, mended, mend):
            return replace(outcome, reason=f"not true under what was read of the text; {reason}")
        old, new = (getattr(statement, "terms", ()) for statement in (mended.statement, mend.statement))
        sides = [side for side, (one, other) in enumerate(zip(old, new, strict=False)) if one != other]
        return replace(
            _judged("suspect", mended, refutation),
            result=with_small_counterexample(refutation),
            reason="refuted, and after one edit it is proved",
            fix=Fix(mend.edit, show(mend.statement), mend.result.needs),
            uses=uses,
            rests_on=outcome.rests_on,
            mended_side=sides[0] if len(sides) == 1 else None,
        )

    def retouch(self, *, only_firm: bool) -> tuple[Mend, tuple[Use, ...]] | None:
        """A mend inside a name, or one that another reading proves. The step must fail under each of those too."""
        question = self.question
        with suppress(InputError):
            if not self.is_equation or not all(_Trial(r.question).fails() for r in rewordings(question)):
                return None
            for edit, edited in retouched(question):
                is_firm = atoms_of(edited.statement) == atoms_of(question.statement)  # no argument is changed
                with suppress(InputError):
                    before, after = self.posed(()).statement, pose(edited, ()).statement
                    is_renamed = names_of([after]) != names_of([before])
                    readings = [*[Rewording(edited)] * is_renamed, *rewordings(edited)]
                    likely = (found for found in readings if _Trial(found.question).seems_true())
                    if (is_firm or not only_firm) and (proof := self.reworded(likely)) and proof.result:
                        posed = pose(edited, self.main)
                        mend = Mend(edit, posed.statement, posed.givens, is_firm=is_firm, result=proof.result)
                        return mend, proof.uses
        return None

    def fails(self) -> bool:
        return self.under(self.main)[1].verdict == "refuted"

    def look(self, facts: Sequence[Known]) -> Attack:
        posed = self.posed(facts)
        return first_look(posed.statement, posed.givens)

    def seems_true(self) -> bool:
        return seems_true(self.look(self.main))

    def refutations(self, posed: Posed, result: Result, *, informed: bool) -> Iterator[tuple[Posed, Result]]:
        """An identity is mended most easily alone, while a bound is sharp only under its hypotheses."""
        stages: list[Sequence[Known] | None] = [None, self.main, *[self.near] * informed]
        seen = set()
        for facts in [self.near, self.formulas, None] if self.is_equation else stages:
            claim, found = (posed, result) if facts is None else self.under(facts)
            if found.verdict == "refuted" and claim.givens not in seen:
                seen.add(claim.givens)
                yield claim, found

    def restored(self, posed: Posed) -> Mend | None:
        """A step with one original is mended by copying that out."""
        if len(self.question.originals) != 1:
            return None
        original = self.question.originals[0].given
        assert isinstance(original, Chain)
        right = pose(replace(self.question, statement=original), self.main)
        assert isinstance(posed.statement, Chain) and isinstance(right.statement, Chain)
        edit = f"miscopied: {change_text(*difference(posed.statement, right.statement))}"
        proof = proof_of(right.statement, right.givens)
        return Mend(edit, right.statement, right.givens, result=proof) if proof else None


def _is_miscopied(mend: Candidate) -> bool:
    return mend.edit.startswith(("sign", "constant", "factor", "power", "off by one"))


def _needed(posed: Posed, facts: Sequence[Known]) -> list[Known] | None:
    """The facts that a proof uses, if there is one: a point may meet these, where none was found for all."""
    if (unused := unused_in_proof(posed.statement, posed.givens)) is None:
        return None
    used = [known for given, known in posed.sources.items() if show(given) not in unused]
    return [known for known in facts if known in used]


def _judged(status: Status, posed: Posed, result: Result) -> Outcome:
    steps = frozenset(step for known in posed.sources.values() for step in known.steps)
    return Outcome(status, result=result, statement=result.statement, given=result.given, rests_on=steps)


def _holding(posed: Posed, result: Result) -> Outcome:
    used = {*result.given} - {*result.unused}
    needed = {show(given): known for given, known in posed.sources.items() if show(given) in used}
    uses = sorted({(known.file, known.line, text) for text, known in needed.items()})
    steps = frozenset(step for known in needed.values() for step in known.steps)
    return replace(_judged("holds", posed, result), uses=tuple(Use(*use) for use in uses), rests_on=steps)
