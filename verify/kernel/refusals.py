"""How the kernel says no, and how much work it does before that."""

from __future__ import annotations

MAX_WORK = 10_000_000  # for one file; a unit is about one product of two monomials


class Rejected(Exception):
    """A step does not follow."""


class OverLimit(Rejected):
    """A step may follow, but it is too large to be checked, or cannot be read."""


class NotACertificate(Exception):
    """The text is not a certificate at all."""


def insist(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


class Meter:
    """Work is counted, never timed, so that a certificate has the same fate on every machine."""

    def __init__(self) -> None:
        self.left = MAX_WORK

    def spend(self, units: int) -> None:
        self.left -= units
        if self.left < 0:
            raise OverLimit(f"it takes more than the limit of {MAX_WORK:,} units of work")
