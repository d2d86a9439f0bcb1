"""What the whole search for one proof shares: its tools, and the work that is left."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from verify.kernel.premises import Line, Setting
from verify.language.tree import (
    Fact,
    Term,
)
from verify.prove.context import Tier
from verify.prove.proof import Proof

if TYPE_CHECKING:
    from verify.prove.witnesses.proving import Ground

Finder = Callable[[Fact, "Ground"], Line | None]  # it may also raise GiveUp
Law = Callable[[Term, "Ground"], Iterable[Line]]  # what is true of an atom or a letter; it may raise GiveUp


@dataclass(frozen=True)
class Toolbox:
    by_spelling: Finder  # tried before a long product is shortened
    finders: Sequence[tuple[Tier, Finder]]
    laws: Sequence[Law]  # equations, by which the atom is rewritten
    bounds: Sequence[Law]  # inequalities, taken in wherever the atom's sign is asked for
    meanings: Mapping[str, str]  # for a property of a matrix A, the theorem that states it as equations


@dataclass
class Quest:
    """What all the places of one proof share. Work is counted, never timed; a unit is about 1 ms."""

    toolbox: Toolbox
    setting: Setting
    reserved: set[str]
    sketch: Proof  # how the fast provers did it
    vouched: bool  # whether they have proved the hints and the claim
    work: float = 0.0  # what is left
    share: float = 0.0  # of each hint and each goal
    tier: Tier = Tier.DEEP
    depth: int = 0
    under_way: list[object] = field(default_factory=list)  # marks by which a finder keeps from nesting itself
    dead_ends: set[object] = field(default_factory=set)  # costly attempts that are not worth repeating
    side_grounds: dict[tuple[Line, ...], Ground] = field(default_factory=dict)  # by all that is known there
