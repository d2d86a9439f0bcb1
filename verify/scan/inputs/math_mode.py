"""The expanded tokens, collected with an eye on whether they are in a formula, and in whose argument."""

from __future__ import annotations

from dataclasses import dataclass

from verify.language.latex.vocabulary import ACCENTS, ASIDES, FENCE_COMMANDS, FONT_SWITCHES, FONTS, TEXTS
from verify.scan.inputs.sources import Piece
from verify.scan.inputs.token_stack import commands

# Marks its group as one that only colours or scales: `a {\color{red} + b} c` is printed as a + bc.
DECORATION = r"\@decoration"

_FRACTIONS = commands("frac dfrac tfrac cfrac nicefrac sfrac binom dbinom tbinom")
_WORDS = {*TEXTS, r"\intertext", r"\shortintertext", r"\tag", r"\footnote", r"\textbf"}
_ARITIES = {
    **dict.fromkeys((*ACCENTS, *ASIDES, *FENCE_COMMANDS, *FONTS, *_WORDS), 1),
    **dict.fromkeys(("^", "_", r"\sqrt", r"\underbrace", r"\overbrace", r"\underline", r"\pmod"), 1),
    **dict.fromkeys((*_FRACTIONS, r"\stackrel", r"\overset", r"\underset"), 2),
}
_NEED_A_GROUP = {*FONT_SWITCHES, r"\over", r"\choose", r"\atop"}
_CLOSINGS = {r"\(": r"\)", r"\[": r"\]"}


@dataclass
class _Group:
    start: int
    closing: str
    command: str  # whose argument it is
    owed: int  # how many more that command takes
    formula: str  # the closing of the formula that it stands in
    opened: int  # where that formula starts
    is_needed: bool
    is_decoration: bool = False


class Output:
    def __init__(self, formula: str = "") -> None:
        self.pieces: list[Piece] = []
        self.formula = formula  # what will close the formula that is open; nothing, in text
        self.opened = -1  # where it starts
        self.groups: list[_Group] = []
        self.command, self.owed = "", 0  # the last command with arguments, and how many it still takes

    @property
    def awaits_operand(self) -> bool:
        r"""Whether the next token is a whole argument of a fraction or a root, as in `\frac\a\b`."""
        return self.owed > 0 and self.command in (*_FRACTIONS, r"\sqrt")

    def add(self, piece: Piece) -> None:
        text = piece.text
        group = self.groups[-1] if self.groups else None
        if text == DECORATION:
            if group and group.formula == self.formula:
                group.is_decoration = True
            return
        self.pieces.append(piece)
        if text == "{" or (text == "[" and self.owed and self.command == r"\sqrt"):
            self.open_group(text)
        elif group and text == group.closing:
            self.close_group()
        elif text in ("$", r"\(", r"\)", r"\[", r"\]"):
            self.shift(piece, group)
        elif text == "\n\n" and self.formula in ("$", "$$", r"\)"):
            self.formula = ""
        elif text in _ARITIES:
            self.command, self.owed = text, _ARITIES[text]
        elif group and text in _NEED_A_GROUP:
            group.is_needed = True
        elif self.owed and text != " " and (text != "*" or self.command in ("^", "_")):
            self.owed -= 1

    def open_group(self, opening: str) -> None:
        command = self.command if self.owed else ""
        # In text, whatever stands directly before a brace may be a command that takes it.
        is_attached = not self.formula and len(self.pieces) > 1 and bool(self.pieces[-2].text.strip())
        closing, owed = ("}", max(0, self.owed - 1)) if opening == "{" else ("]", self.owed)
        start = len(self.pieces) - 1
        is_needed = bool(command) or is_attached
        self.groups.append(_Group(start, closing, command, owed, self.formula, self.opened, is_needed))
        self.owed = 0
        if command in _WORDS:
            self.formula = ""

    def close_group(self) -> None:
        group = self.groups.pop()
        self.command, self.owed = group.command, group.owed
        if group.command in _WORDS:
            self.formula, self.opened = group.formula, group.opened
        if group.is_decoration and not group.is_needed:
            self.blank(group.start, -1)

    def blank(self, *indices: int) -> None:
        for index in indices:
            self.pieces[index] = self.pieces[index]._replace(text="")

    def shift(self, piece: Piece, group: _Group | None) -> None:
        """Into a formula, or out of one."""
        text, index = piece.text, len(self.pieces) - 1
        if group and group.formula and self.formula and group.is_decoration and group.start > self.opened:
            self.blank(index)  # the formula in a box, which itself stands in a formula
        elif not self.formula and text not in _CLOSINGS.values():
            self.formula, self.opened = _CLOSINGS.get(text, text), index
        elif text == "$" == self.formula and self.opened == index - 1 and self.touches(piece):
            self.formula = "$$"
        elif text == "$" and self.formula == "$$":
            self.formula, self.opened = "$", -1
        elif text == self.formula:
            self.formula = ""
            body = range(self.opened + 1, index)
            if self.opened >= 0 and not any(self.pieces[inner].text.strip() for inner in body):
                self.blank(self.opened, index)  # it held only definitions, or deleted text
        if group and group.formula and group.command in _WORDS and self.pieces[index].text in (r"\(", r"\)"):
            self.pieces[index] = piece._replace(text="$")

    def touches(self, piece: Piece) -> bool:
        before = self.pieces[-2]
        return piece.start in (before.start, before.end)

    def written(self) -> tuple[str, list[Piece], list[int]]:
        """The text, the place of each of its characters, and the length that each piece has in it."""
        texts: list[str] = []
        places: list[Piece] = []
        after_command = False
        for piece in self.pieces:
            if text := piece.text:
                if after_command and text[0].isalpha():
                    text = f" {text}"
                after_command = piece.text[0] == "\\" and text[-1].isalpha()
            texts.append(text)
            places += [piece] * len(text)
        return "".join(texts), places, list(map(len, texts))
