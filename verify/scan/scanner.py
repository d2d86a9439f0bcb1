"""The scan of a paper: its steps, each settled in a worker that can be cut off."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import get_args

from verify.judging.workers import Call, Failure, Task, core_count, perform
from verify.language.printer import show
from verify.language.recursion import deep_recursion
from verify.scan.offers import with_offers
from verify.scan.questions import Question
from verify.scan.reading import Shown, Written, read_paper
from verify.scan.sources import Message
from verify.scan.statuses import Outcome, Status, settle

TIMEOUT = 20.0  # seconds a step: a backstop, as the engines bound their own work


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
        if self.outcome.result:
            return self.outcome.result.given
        return tuple(map(show, self.written.question.certain)) if self.written.question else ()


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
    chosen = [step for step in reading.steps if only is None or (step.file, step.line) in only]
    questions = list(dict.fromkeys(step.question for step in chosen if step.question))
    answers: dict[Question, Outcome | Failure] = {}
    with closing(perform((_settled(asked, timeout) for asked in questions), jobs or core_count())) as ending:
        for index, answer in ending:
            answers[questions[index]] = answer
            if progress:
                progress(len(answers), len(questions))
    if offers:
        settled = {asked: found for asked, found in answers.items() if isinstance(found, Outcome)}
        answers |= zip(settled, with_offers([*settled.values()], timeout, jobs, progress), strict=True)
    steps, bugs = [], []
    for written in chosen:
        status: Status = "unread" if written.statement is None else "needs-context"
        found = answers[written.question] if written.question else Outcome(status, written.reason)
        if bug := found.bug if isinstance(found, Failure) else found.result and found.result.bug:
            bugs.append(f"{written.file}:{written.line}: {bug}")
        if isinstance(found, Failure):
            found = Outcome("needs-context", f"undecided: the search {found.reason}")
        steps.append(Step(written, found))
    return Scan(str(paper), tuple(steps), reading.messages, reading.displays, tuple(bugs))


def _settled(question: Question, timeout: float) -> Task[Outcome | Failure]:
    answer = yield Call(partial(settle, question), timeout)
    return answer.value
