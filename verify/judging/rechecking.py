"""From a proof to what the kernel says of it, and from results to a self-contained certificate."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from verify.kernel.certificates import FORMAT, Part
from verify.kernel.refusals import Meter
from verify.language.problem import read_problem

if TYPE_CHECKING:
    from verify.scripts.claims import Claim


@dataclass(frozen=True)
class Derivation:
    steps: tuple[str, ...]  # a sub-step is indented by two spaces a level
    rules: tuple[str, ...]  # the trusted rules used
    lemmas: tuple[str, ...]  # the ids of the claims it takes as true: the judge must see to those
    needs: tuple[str, ...]  # unproved conditions for the sides to be defined, in the language


@dataclass(frozen=True)
class NoDerivation:
    reason: str
    contradictory: bool = False  # the givens were shown to contradict each other


@dataclass(frozen=True)
class Recheck:
    """The kernel's word on one proof, with its lemmas taken as true."""

    part: Part
    holes: tuple[str, ...]
    steps: tuple[str, ...] = ()  # the idea
    theorems: tuple[str, ...] = ()
    lemmas: tuple[str, ...] = ()  # those that its steps use
    unused: tuple[str, ...] = ()
    rejection: str = ""  # why a witness failed, which is a bug
    below: tuple[Recheck, ...] = ()  # of all the lemmas that it rests on, each before its first use

    @property
    def all_holes(self) -> tuple[str, ...]:
        return (*self.holes, *(f"in {lemma.part.id}: {hole}" for lemma in self.below for hole in lemma.holes))

    @property
    def is_whole(self) -> bool:
        return not self.all_holes and all(lemma.part.steps for lemma in self.below)

    @property
    def full_steps(self) -> tuple[str, ...]:
        """Few ask for these, so the proof is replayed for them."""
        from verify.judging.narration.telling import narrate_in_full
        from verify.kernel.replay import replay_part

        lemmas = {lemma.part.id: read_problem(lemma.part.statement, lemma.part.given) for lemma in self.below}
        proof = replay_part(self.part, lemmas, Meter())
        return narrate_in_full(proof) if proof.ends else self.steps

    def resting_on(self, lemmas: Mapping[str, tuple[Claim, Recheck | None]]) -> Recheck:
        """A lemma with no proof, or with side conditions that its use did not meet, is only cited."""
        below: dict[str, Recheck] = {}
        for claim, found in map(lemmas.__getitem__, self.lemmas):
            if found is None or found.part.needs:
                found = Recheck(Part(claim.id, claim.statement, claim.given, (), [], []), ())
            below |= {lemma.part.id: lemma for lemma in (*found.below, replace(found, below=()))}
        return replace(self, below=tuple(below.values()))

    def certificate(self) -> dict[str, Any]:
        return certificate_of(self.part, (lemma.part for lemma in self.below))


def certificate_of(claim: Part, lemmas: Iterable[Part] = ()) -> dict[str, Any]:
    def fields(part: Part) -> dict[str, Any]:
        optional = {"needs": list(part.needs), "let": part.let}
        stated = {"id": part.id, "statement": part.statement, "given": list(part.given)}
        return stated | {key: value for key, value in optional.items() if value} | {"steps": part.steps}

    return {"format": FORMAT, **fields(claim), "lemmas": [*map(fields, lemmas)]}
