"""The certificate as a file: its format and its limits. Nothing in it is trusted."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

from verify.kernel.refusals import NotACertificate, Rejected

FORMAT = 1
MAX_BYTES = 5_000_000
MAX_STEPS = 20_000  # in all, with those of the lemmas
MAX_LEMMAS = 200
MAX_GIVENS = 200  # of one claim
CLAIM = "claim"  # the kind of the last step, whose fact is the statement
COUNTEREXAMPLE = "counterexample"  # the kind of the last step where the statement is refuted


@dataclass(frozen=True)
class Part:
    """The proof of one claim. A lemma that is cited has no steps."""

    id: str
    statement: str
    given: tuple[str, ...]
    needs: tuple[str, ...]  # side conditions: taken as givens, and listed
    let: list[Any]  # abbreviations for the steps, as pairs of a name and a term
    steps: list[Any]

    @property
    def refutes(self) -> bool:
        return any(isinstance(last, dict) and last.get("kind") == COUNTEREXAMPLE for last in self.steps[-1:])


def parsed(text: str | bytes) -> Any:
    if len(text) > MAX_BYTES:
        raise NotACertificate(f"it is larger than the limit of {MAX_BYTES:,} bytes")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
        raise NotACertificate(f"it is not JSON: {cause}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With two statements in a file, a reader might see one and the kernel the other."""
    if len(found := dict(pairs)) < len(pairs):
        raise NotACertificate("a field occurs twice")
    return found


def parts_of(certificate: Any) -> list[Part]:
    """The lemmas, each before its first use, and then the claim."""
    if not isinstance(certificate, dict) or "format" not in certificate:
        raise NotACertificate("it has no field 'format'")
    if type(certificate["format"]) is not int or certificate["format"] != FORMAT:
        raise NotACertificate(f"its format is not {FORMAT}, the one that this release reads")
    lemmas = _list(certificate, "lemmas", MAX_LEMMAS)
    if "steps" not in certificate:
        raise NotACertificate("it has no field 'steps'")
    parts = [*map(_part, lemmas), _part(certificate)]
    if sum(len(part.steps) + len(part.let) for part in parts) > MAX_STEPS:
        raise NotACertificate(f"it has more than the limit of {MAX_STEPS:,} steps")
    return parts


def _part(fields: Any) -> Part:
    if not (isinstance(fields, dict) and isinstance(fields.get("statement"), str) and "given" in fields):
        raise NotACertificate("a claim needs its 'statement' and its 'given'")
    given, needs = (tuple(_list(fields, key, MAX_GIVENS)) for key in ("given", "needs"))
    name = fields.get("id", "")
    if not all(isinstance(text, str) for text in (name, *given, *needs)):
        raise NotACertificate("an id, a given or a side condition is not text")
    let, steps = (_list(fields, key, MAX_STEPS) for key in ("let", "steps"))
    return Part(name, fields["statement"], given, needs, let, steps)


def _list(fields: dict[str, Any], key: str, limit: int) -> list[Any]:
    value = fields.get(key, [])
    if not isinstance(value, list):
        raise NotACertificate(f"{key!r} is not a list")
    if len(value) > limit:
        raise NotACertificate(f"{key!r} is longer than the limit of {limit:,}")
    return value


def field_of(step: Any, key: str, kind: type) -> Any:
    """A field of a step; one that is left out is empty."""
    value = step.get(key, kind()) if isinstance(step, dict) else None
    if not isinstance(value, kind):
        raise Rejected(f"its {key!r} is malformed")
    return value
