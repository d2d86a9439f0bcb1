"""The provers' door: a problem and its hints in, a derivation out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from verify.claims import Hint
from verify.language.problem import Problem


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


def derive(problem: Problem, hints: Sequence[Hint] = (), *, effort: float = 1.0) -> Derivation | NoDerivation:
    """Search for a proof, within `effort` times the usual amount of work. A malformed hint raises InputError."""
    return NoDerivation("no method applies")
