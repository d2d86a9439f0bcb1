"""How far a search may go, and the two ways in which it ends early."""

from enum import IntEnum


class Tier(IntEnum):
    """How far a search may go. A sub-goal never goes further than its parent."""

    QUICK = 0  # normal forms and signs
    STANDARD = 1  # also entries, solvers and cases
    DEEP = 2  # also calculus, induction, long searches


class GiveUp(Exception):
    """This method cannot go on, as when an expression grows too large. Others may still succeed."""


class OutOfWork(Exception):
    """The whole search has used up its allowance."""
