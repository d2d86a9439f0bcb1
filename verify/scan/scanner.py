"""The scan of a paper: its steps, each settled in a worker that can be cut off."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, get_args

from verify.judging.workers import Call, Failure, Task, core_count, perform
from verify.language.fact_terms import terms_of
from verify.language.recursion import deep_recursion
from verify.scan.argument.choosing import is_rewriting
from verify.scan.argument.displays import Written
from verify.scan.argument.questions import Question
from verify.scan.inputs.sources import Message
from verify.scan.reading import Shown, read_paper
from verify.scan.settling.asking import ask
from verify.scan.settling.offers import offer
from verify.scan.settling.statuses import Outcome, Status, settle, unsettled

TIMEOUT = 20.0  # seconds a step: a backstop, as the engines bound their own work
_OFFER_TIMEOUT = 5.0


@dataclass(frozen=True)
class Step:
    written: Written
    outcome: Outcome

    @property
    def place(self) -> str:
        return f"{self.written.file}:{self.written.line}"

    @property
    def given(self) -> tuple[str, ...]:
        """The givens under which it was judged."""
        return self.outcome.given


@dataclass(frozen=True)
class Scan:
    paper: str
    steps: tuple[Step, ...]
    messages: tuple[Message, ...]
    displays: tuple[Shown, ...]
    bugs: tuple[str, ...] = ()

    @property
    def counts(self) -> dict[Status, int]:
        counts = Counter(step.outcome.status for step in self.steps)
        return {status: counts[status] for status in get_args(Status)}


@deep_recursion
def scan(
    paper: str | Path,
    *,
    allowed: Iterable[str | Path] = (),
    timeout: float = TIMEOUT,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
    only: Container[tuple[str, int]] | None = None,
    offers: bool = False,
) -> Scan:
    """With `only`, just the steps at these places (file, line) are judged and returned."""
    reading = read_paper(paper, allowed)
    chosen = {
        n: step for n, step in enumerate(reading.steps) if only is None or (step.file, step.line) in only
    }
    questions = {number: step.question for number, step in chosen.items() if step.question}
    answers: dict[int, Outcome | Failure] = {}
    run = partial(_answers, jobs=jobs or core_count(), progress=progress)
    waiting, slips = questions, set[int]()
    while waiting:
        calls = {number: Call(partial(settle, asked), timeout) for number, asked in waiting.items()}
        answers |= run(calls, before=len(answers))
        new = {n for n, found in answers.items() if getattr(found, "status", "") == "suspect"} - slips
        slips |= new
        waiting = {
            number: _doubting(questions[number], slips)
            for number, found in answers.items()
            if isinstance(found, Outcome) and _doubts(found, questions[number], new)
        }
    if offers:
        answers |= _with_offers(answers, run, min(timeout, _OFFER_TIMEOUT))
    steps: list[Step] = []
    bugs = []
    for number, written in chosen.items():
        found = answers.get(number, Outcome("unread", written.reason))
        if bug := found.bug if isinstance(found, Failure) else found.result and found.result.bug:
            bugs.append(f"{written.file}:{written.line}: {bug}")
        if isinstance(found, Failure):
            found = unsettled(questions[number], f"undecided: the search {found.reason}")
        if written.follows and number - 1 in chosen and _is_same_slip(steps[-1].outcome, found):
            line = steps[-1].written.line
            found = found.excused(f"not true as written, but it starts from the suspect step at line {line}")
        steps.append(Step(replace(written, statement=found.statement), found))
    return Scan(str(paper), tuple(steps), reading.messages, reading.displays, tuple(bugs))


def _answers(
    calls: Mapping[int, Call], *, jobs: int, progress: Callable[[int, int], None] | None, before: int = 0
) -> dict[int, Any]:
    """The value of each call, or its Failure. The progress counts on from `before`."""

    def task(call: Call) -> Task[Any]:
        return (yield call).value

    numbers, answers = list(calls), {}
    with closing(perform(map(task, calls.values()), jobs)) as ending:
        for done, (index, answer) in enumerate(ending, before + 1):
            answers[numbers[index]] = answer
            if progress:
                progress(done, before + len(calls))
    return answers


def _with_offers(
    answers: Mapping[int, Outcome | Failure],
    run: Callable[[Mapping[int, Call]], dict[int, Any]],
    seconds: float,
) -> Iterator[tuple[int, Outcome]]:
    """The refuted steps that need context, each with its offer. A bug in the search is put in the result."""
    outcomes = {number: found for number, found in answers.items() if isinstance(found, Outcome)}
    results = {n: one.result for n, one in outcomes.items() if one.status == "needs-context" and one.result}
    calls = {n: Call(partial(offer, found, ask), seconds) for n, found in results.items() if found.refutation}
    for number, answer in run(calls).items():
        outcome, result = outcomes[number], results[number]
        if isinstance(answer, str):
            yield number, replace(outcome, offer=answer)
        elif isinstance(answer, Failure) and answer.bug:
            yield number, replace(outcome, result=replace(result, bug=answer.bug))


def _doubts(outcome: Outcome, question: Question, slips: set[int]) -> bool:
    """Whether these suspect steps may have proved this one, or excused it."""
    is_offered = any(slips.intersection(known.steps) for known in question.facts)
    return bool(outcome.rests_on & slips) or (is_offered and outcome.status == "needs-context")


def _doubting(question: Question, slips: set[int]) -> Question:
    """A suspect step proves nothing. It still explains a later step that follows from it, which gives no alarm."""
    sides = {*terms_of(question.statement)}
    facts = []
    for known in question.facts:
        if slips.isdisjoint(known.steps):
            facts.append(known)
        elif not is_rewriting(known) or (known.given and sides.intersection(terms_of(known.given))):
            facts.append(replace(known, standing="possible"))
    return replace(question, facts=tuple(facts))


def _is_same_slip(earlier: Outcome, later: Outcome) -> bool:
    """A slip in the middle of a chain spoils the link before it and the link after it."""
    is_apart = (earlier.mended_side, later.mended_side) == (0, 1)
    return earlier.status == later.status == "suspect" and not is_apart
