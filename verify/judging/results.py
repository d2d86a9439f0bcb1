"""What judging gives: a result for each claim, and a run of them. Every output is made from these."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, get_args

from verify.judging.rechecking import Recheck
from verify.judging.rounding import rounding_note
from verify.language.misreadings import reading_notes
from verify.language.printer import show
from verify.language.problem import Problem
from verify.scripts import outlets
from verify.scripts.claims import Claim, Verdict

if TYPE_CHECKING:
    from verify.numeric.evidence import Attack, Counterexample, PointText, Row
    from verify.scripts.loading import Audit

TIMEOUT = 60.0  # seconds a claim: a backstop, as the engines bound their own work
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

# The verdicts that meet each expectation: `conditional` and `checked` are floors.
_MEETS: dict[Verdict, tuple[Verdict, ...]] = {
    "proved": ("proved",),
    "conditional": ("proved", "conditional"),
    "checked": ("proved", "conditional", "checked"),
    "refuted": ("refuted",),
    "undecided": ("undecided",),
}


def point_text(point: PointText) -> str:
    """`n = 2, W = [[1, 0], [0, 2]]`."""
    return ", ".join(f"{name} = {value_text(value)}" for name, value in point.items())


def value_text(value: str | list[list[str]]) -> str:
    return value if isinstance(value, str) else f"[{', '.join('[' + ', '.join(r) + ']' for r in value)}]"


@dataclass(frozen=True)
class Fix:
    """One edit that makes a refuted statement provable, given the side conditions in `needs`."""

    edit: str
    statement: str
    needs: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False)
class Result:
    """A claim's verdict and the grounds for it. `problem` holds the tree that was judged."""

    ANONYMOUS: ClassVar[str] = "statement"  # the id of a claim that comes from no script

    claim: Claim
    problem: Problem
    verdict: Verdict
    reason: str = ""  # why the verdict is no stronger
    steps: tuple[str, ...] = ()  # a sub-step is indented by two spaces a level
    lemmas: tuple[str, ...] = ()  # the ids of the claims that the proof rests on
    rules: tuple[str, ...] = ()  # the trusted rules that it uses
    needs: tuple[str, ...] = ()  # conditions in the language, then the ids of lemmas that are not proved
    attack: Attack | None = None  # the numerical evidence
    fix: Fix | None = None  # of a refuted claim, where one was looked for and found
    bug: str = ""  # how the toolkit failed or contradicted itself on this claim
    seconds: float = 0.0
    grid: tuple[Row, ...] | None = None  # a row for each point, if its script gives it a grid
    recheck: Recheck | None = None  # what the kernel made of its proof
    must_be_rechecked: bool = False  # a proof with a hole then counts as not proved

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def statement(self) -> str:
        return show(self.problem.statement)

    @property
    def given(self) -> tuple[str, ...]:
        return tuple(map(show, self.problem.givens))

    @property
    def uses(self) -> tuple[str, ...]:
        return self.lemmas + self.rules

    @property
    def rechecked(self) -> bool:
        """Whether the kernel accepted its proof, and those of its lemmas, with no hole."""
        return bool(self.recheck and self.recheck.is_whole)

    @property
    def holes(self) -> tuple[str, ...]:
        """The facts that are taken on the fast provers' word, here or in a lemma."""
        return self.recheck.all_holes if self.recheck else ()

    @property
    def unused(self) -> tuple[str, ...]:
        """The givens that its proof did not need."""
        return self.recheck.unused if self.recheck else ()

    @property
    def full_steps(self) -> tuple[str, ...]:
        return self.recheck.full_steps if self.recheck else self.steps

    @property
    def conditions(self) -> tuple[str, ...]:
        """Those of `needs` that can be pasted as givens."""
        return tuple(need for need in self.needs if need not in self.lemmas)

    @property
    def refutation(self) -> Counterexample | None:
        """The counterexample with the failing link and its two sides' values."""
        return self.attack.counterexample if self.attack and self.verdict == "refuted" else None

    @property
    def counterexample(self) -> PointText | None:
        """An exact value for every free name, as text in the language; a matrix as its rows."""
        return self.refutation.point if self.refutation else None

    @property
    def failing_link(self) -> str | None:
        return show(self.problem.written_links[self.refutation.link]) if self.refutation else None

    @property
    def rounding(self) -> str:
        """A note, if it is refuted only because a decimal in it is rounded."""
        return rounding_note(self.problem, self.claim.statement, self.refutation) if self.refutation else ""

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Where the statement may not say what was meant."""
        return tuple(filter(None, (*reading_notes(self.problem), self.rounding)))

    @property
    def points(self) -> int:
        return self.attack.points if self.attack else 0

    @property
    def standing(self) -> str:
        """The verdict, or `cited` for a checked claim that is taken from the literature."""
        return "cited" if self.claim.cited and self.verdict == "checked" else self.verdict

    @property
    def as_expected(self) -> bool:
        return self.verdict in _MEETS[self.claim.expect] and not self.bug and not self.falls_short

    @property
    def falls_short(self) -> bool:
        """Whether a proof is expected, with no hole, and this one has a hole."""
        return self.must_be_rechecked and self.claim.expect in ("proved", "conditional") and bool(self.holes)

    def __str__(self) -> str:
        return outlets.result_text(self)

    def __repr__(self) -> str:
        return f"<Result {self.verdict}: {self.statement}>"

    def _repr_markdown_(self) -> str:
        return outlets.result_markdown(self)


def claim_of(problem: Problem) -> Claim:
    """For a statement that comes from no script."""
    return Claim(Result.ANONYMOUS, show(problem.statement), tuple(map(show, problem.givens)))


@dataclass(frozen=True)
class Run:
    """An audit, judged. `results` follows `audit.claims`; `support` has the other lemmas and repairs."""

    audit: Audit
    results: tuple[Result, ...]
    support: tuple[Result, ...] = ()
    seconds: float = 0.0

    def requiring_rechecks(self) -> Run:
        return replace(
            self, results=tuple(replace(result, must_be_rechecked=True) for result in self.results)
        )

    @cached_property
    def by_id(self) -> dict[str, Result]:
        return {result.id: result for result in (*self.support, *self.results)}

    @property
    def counts(self) -> dict[Verdict, int]:
        counts = Counter(result.verdict for result in self.results)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @property
    def unexpected(self) -> tuple[Result, ...]:
        return tuple(result for result in self.results if not result.as_expected)
