"""A replayed proof as lines of text; a sub-step is indented by two spaces a level."""

from __future__ import annotations

from verify.kernel.replay import Replayed
from verify.language.printer import show


def narrate(proof: Replayed, *, full: bool) -> tuple[str, ...]:
    return tuple(f"{show(line.fact)}: {line.kind}" for line in proof.lines)
