"""A step's status, from the judge's verdicts on it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from verify.errors import InputError
from verify.judging.results import Fix, Result
from verify.language.tree import Chain, Name
from verify.scan.asking import ask
from verify.scan.questions import Question
from verify.scan.slips import excuse, likely_edit

Status = Literal["holds", "suspect", "needs-context", "unread"]
_STRENGTH = ("proved", "conditional", "checked", "undecided", "refuted")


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
    offer: str = ""  # a `% verify: given` comment under which it would hold


def settle(question: Question) -> Outcome:
    """Judge a step by itself, then with what the text has said; if it is still refuted, look for a slip."""
    try:
        result = ask(question.statement, question.certain)
        if result.verdict != "proved" and question.told and not result.bug:
            informed = ask(question.statement, (*question.certain, *question.told))
            # The text's givens can only clear a step: one that stood without them keeps its verdict.
            stronger = _STRENGTH.index(informed.verdict) < _STRENGTH.index(result.verdict)
            if stronger or informed.bug or result.refutation:
                result = informed
        if result.verdict in ("proved", "conditional"):
            return Outcome("holds", result=result)
        if result.verdict == "refuted":
            return _refuted(question, result)
    except InputError as error:
        return Outcome("unread", error.cause)
    if result.points:
        return Outcome("needs-context", "no counterexample was found, but no proof either", result)
    return Outcome("needs-context", f"undecided: {result.reason}", result)


def _refuted(question: Question, result: Result) -> Outcome:
    if lone := _lone_name(question):
        return Outcome("needs-context", f"it says what {lone} is, as a definition or an update does", result)
    if not question.asserted:
        return Outcome(
            "needs-context", "not true on its own, and the text does not assert it outright", result
        )
    found = likely_edit(question, result.problem)
    if found is None:
        return Outcome("needs-context", "not true on its own", result)
    if hypothesis := excuse(question, result.problem.givens):
        return Outcome("needs-context", f"not true on its own; the text may be using {hypothesis}", result)
    edit, mended = found
    standing = "no counterexample is found" if mended.verdict == "checked" else "it is proved"
    return Outcome(
        "suspect",
        f"refuted, and after one edit {standing}",
        result,
        Fix(edit, mended.statement, mended.needs),
    )


def _lone_name(question: Question) -> str | None:
    match question.statement:
        case Chain((Name(name), other) | (other, Name(name)), ("==",)) if name not in other.names:
            return name
    return None
