"""The tokens that are still to be read, and the ways in which TeX takes arguments from them."""

from __future__ import annotations

from collections.abc import Iterable

from verify.errors import InputError
from verify.scan.inputs.sources import Piece


def commands(names: str) -> set[str]:
    return {f"\\{name}" for name in names.split()}


def spelled(found: Iterable[Piece]) -> tuple[str, ...]:
    return tuple(piece.text for piece in found)


class TokenStack:
    def __init__(self) -> None:
        self.pieces: list[Piece] = []  # last first; an empty text ends a file
        self.last: Piece | None = None  # the last one taken as part of an argument
        self.wasted = 0  # tokens searched for an ending that never came

    def push(self, found: list[Piece]) -> None:
        self.pieces += reversed(found)

    def pop(self) -> Piece:
        self.last = self.pieces.pop()
        return self.last

    def peek(self, ahead: int = 0) -> str:
        return self.pieces[-1 - ahead].text if ahead < len(self.pieces) else ""

    def skip_spaces(self) -> None:
        while self.peek() == " ":
            self.pieces.pop()

    def take(self, text: str) -> bool:
        """Take this token if it is the next one but for spaces."""
        ahead = 0
        while self.peek(ahead) == " " and ahead < 20:
            ahead += 1
        if self.peek(ahead) != text:
            return False
        self.skip_spaces()
        self.pop()
        return True

    def until(self, ending: tuple[str, ...], caller: Piece, opening: tuple[str, ...] = ()) -> list[Piece]:
        """The tokens before `ending`, outside braces. Each `opening` on the way needs its own ending."""
        found: list[Piece] = []
        braces = nested = 0
        while self.peek():
            found.append(piece := self.pop())
            text = piece.text
            outside = braces == (text == "}" and len(ending) > 1)  # an ending may have braces: \end{name}
            if outside and text == ending[-1] and spelled(found[-len(ending) :]) == ending:
                if not nested:
                    return found[: -len(ending)]
                nested -= 1
            elif outside and opening and text == opening[-1] and spelled(found[-len(opening) :]) == opening:
                nested += 1
            braces += (text == "{") - (text == "}")
        self.push(found)
        self.wasted += len(found)
        raise InputError(f"an argument of {caller.text} is never closed")

    def argument(self, caller: Piece) -> list[Piece]:
        if self.take("{"):
            return self.until(("}",), caller)
        self.skip_spaces()
        if self.peek() in ("", "}"):
            raise InputError(f"{caller.text} lacks an argument")
        return [self.pop()]

    def word(self, caller: Piece) -> str:
        return "".join(spelled(self.argument(caller))).strip()

    def option(self, caller: Piece) -> list[Piece] | None:
        return self.until(("]",), caller) if self.take("[") else None
