"""The suppositions that are open in running text. What was derived under one ends with it."""

from __future__ import annotations

from collections import defaultdict

from verify.language.tree import Chain
from verify.scan.argument.ledger import Ledger
from verify.scan.english.stances import setting_of
from verify.scan.english.turns import Turn
from verify.scan.structure.regions import Region

_MOST_OPEN = 8
_REACH = 3  # displays over which a supposition outside a proof is still a case, and not yet the setting


class Suppositions:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.open: dict[Region, list[tuple[Turn, int]]] = defaultdict(list)

    def follow(self, turn: Turn, region: Region, displays: int) -> None:
        setting, held = setting_of(region), self.open[region]
        if setting in ("assumption", "definition", "algorithm"):
            return
        reach = 0 if setting in ("proof", "theorem") else displays - _REACH
        held[:] = [(other, before) for other, before in held[-_MOST_OPEN:] if before >= reach]
        if turn.kind == "join" and region.kind == "case":
            self.withdraw(Turn("suppose", -1), turn, region)
        ended = [place for place, (other, _) in enumerate(held) if _ends(other, turn, setting)]
        if ended:
            # A contradiction ends the supposition that was made for it.
            place = next((place for place in reversed(ended) if held[place][0].is_first), ended[-1])
            self.withdraw(held[place][0], turn, region)
            del held[place:]
        if turn.kind in ("suppose", "if", "value"):
            held.append((turn, displays))

    def withdraw(self, start: Turn, end: Turn, region: Region) -> None:
        for entry in reversed(self.ledger.by_region[region]):
            known = entry.known
            if entry.offset < start.offset:
                break
            is_supposed = isinstance(known.given, Chain) and (
                known.letters <= start.letters or (known.role == "hypothesis" and not start.letters)
            )
            if entry.offset < end.offset and (
                is_supposed or (known.role == "step" and region.kind != "theorem")
            ):
                self.ledger.withdrawn.add(entry)


def _ends(earlier: Turn, turn: Turn, setting: str) -> bool:
    if setting == "theorem":  # of "If A, then B. If C, then D", neither part is under the other's condition
        return earlier.kind == turn.kind == "if" and not turn.adds
    if earlier.kind == "value" or turn.kind in ("value", "generalise"):
        return (earlier.kind, turn.kind) == ("value", "generalise")
    if turn.kind in ("leave", "join"):
        return True
    is_opposite = bool(turn.sides) and turn.sides == earlier.sides
    is_next = (earlier.is_first and turn.kind == "suppose") or turn.is_instead
    return not turn.adds and (is_opposite or (is_next and turn.letters == earlier.letters))
