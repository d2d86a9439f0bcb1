"""How far a search may go, the two ways in which it ends early, and what it may remember."""

from collections.abc import Callable
from enum import IntEnum
from functools import lru_cache
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])
FORGETTERS: list[Callable[[], None]] = []


class Tier(IntEnum):
    """How far a search may go. A sub-goal never goes further than its parent."""

    QUICK = 0  # normal forms and signs
    STANDARD = 1  # also entries, solvers and cases
    DEEP = 2  # also calculus, induction, long searches


class GiveUp(Exception):
    """This method cannot go on, as when an expression grows too large. Others may still succeed."""


class OutOfWork(Exception):
    """The whole search has used up its allowance."""


def per_claim(size: int) -> Callable[[_Function], _Function]:
    """A cache for what is charged for only once. `restart_costs` empties it."""

    def cached(function: _Function) -> Any:
        remembering = lru_cache(maxsize=size)(function)
        FORGETTERS.append(remembering.cache_clear)
        return remembering

    return cached


def restart_costs() -> None:
    """So that the work counted for a claim does not depend on the claims before it."""
    for forget in FORGETTERS:
        forget()
