"""What a proof script holds: claims, their hints, and what the author expects of them. Never a verdict."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from verify.scripts import outlets

Verdict = Literal["proved", "conditional", "checked", "refuted", "undecided"]
FindingKind = Literal["misprint", "missing hypothesis", "gap in a proof", "false"]


@dataclass(frozen=True)
class Finding:
    """What is wrong with a printed statement. `repair` is the id of the claim that mends it."""

    kind: FindingKind
    why: str
    repair: str | None = None
    survives: bool = True  # whether the source's conclusion does
    affects: tuple[str, ...] = ()  # the ids of the claims whose proofs in the source use this step


@dataclass(frozen=True)
class Claim:
    """A statement with its givens. Plain text throughout, so that it can travel to a worker."""

    id: str
    statement: str
    given: tuple[str, ...] = ()
    where: str = ""
    title: str = ""
    note: str = ""
    expect: Verdict = "proved"
    using: tuple[Hint, ...] = ()
    cited: str = ""  # the source of a theorem that is taken from the literature
    finding: Finding | None = None
    origin: str = ""  # file and line, for messages
    grid: tuple[tuple[str, str], ...] = ()  # names, each with its values as `--over` takes them

    def at(self, **values: str) -> Instance:
        """This claim as a lemma, with expressions put for some of its names."""
        return Instance(self, tuple(values.items()))

    def __repr__(self) -> str:
        return f"<Claim {self.id}: {self.statement}>"

    def _repr_markdown_(self) -> str:
        return outlets.claim_markdown(self)


@dataclass(frozen=True)
class Instance:
    """A claim, or a trusted rule by its name, with expressions for its names. The others stand for themselves."""

    source: Claim | str
    values: tuple[tuple[str, str], ...] = ()


def rule(name: str, /, **values: str) -> Instance:
    """A trusted rule as a hint: `rule("rayleigh", A="Q", x="e")`. Its hypotheses must still be proved."""
    return Instance(name, tuple(values.items()))


@dataclass(frozen=True)
class Case:
    """Where `condition` holds, these hints lead to the claim. Later hints have the other points to deal with."""

    condition: str
    using: tuple[Hint, ...] = ()


def case(condition: str, /, *using: Hint) -> Case:
    """A case distinction as a hint: `case("n <= 3", lemma)` settles the claim for those n."""
    return Case(condition, using)


# Hints are taken in order. Text is a definition (`x := …`) or a statement to prove and then use.
Hint = str | Claim | Instance | Case


def every_hint(hints: Iterable[Hint]) -> Iterator[Hint]:
    """The hints, with those inside their cases."""
    for hint in hints:
        yield hint
        if isinstance(hint, Case):
            yield from every_hint(hint.using)
