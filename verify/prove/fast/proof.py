"""A proof by the fast provers, as a tree of steps."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from verify.language.tree import Fact


@dataclass(frozen=True)
class Proof:
    """`text` is one line for a mathematician; it follows from `parts`. A routine step is not shown."""

    text: str
    parts: tuple[Proof, ...] = ()
    rule: str | None = None  # the trusted theorem that it applies
    routine: bool = False
    fact: Fact | None = field(default=None, compare=False)  # what this step shows

    def walk(self) -> Iterator[Proof]:
        """Every step, after those that it follows from."""
        for part in self.parts:
            yield from part.walk()
        yield self

    def lines(self, indent: int = 0) -> Iterator[str]:
        if self.text and not self.routine:
            yield "  " * indent + self.text
        for part in dict.fromkeys(self._steps()):
            yield from part.lines(indent + bool(self.text and not self.routine))

    def _steps(self) -> Iterator[Proof]:
        for part in self.parts:
            yield from [part] if part.text else part._steps()

    def rules(self) -> Iterator[str]:
        return (step.rule for step in self.walk() if step.rule)


def joined(*parts: Proof) -> Proof:
    """Several steps in a row, with no heading of their own."""
    return Proof("", parts)


EVIDENT = joined()
