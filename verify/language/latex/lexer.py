"""LaTeX to tokens. Spacing, sizes and labels go; a letter with its font and accents becomes one token.

What is not understood is kept as a token, for the reader to refuse at its place.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from verify.errors import InputError
from verify.language import tokens as plain
from verify.language.input_limits import MAX_NESTING
from verify.language.latex import vocabulary as words

_PIECE = re.compile(
    r"""\\(?:begin|end)\s*\{[A-Za-z*]+\} | \\(?:operatorname|tag|[hv]space)\*
      | \\\\\*?(?:\[\s*-?[0-9.]+\s*[a-z]{2}\s*\])? | \\[A-Za-z]+ | \\.
      | (?<=[0-9])(?:\\,|\{,\})(?=[0-9]{3}(?![0-9^])) | :\s*= | =: | == | <= | >= | [^\s\u200b\ufeff]""",
    re.VERBOSE | re.DOTALL,
)
_SIZE = re.compile(r"\\(?:m?left|m?right|[bB]igg?[lrm]?)")
# A note that cites a definition, by its label or its number, makes none.
_DEFINING = re.compile(r"^(?![\s\S]*(?:ref|[0-9]|by))[\s\S]*(?:def|\\triangle|\\Delta|\\vartriangle)")
_WORD = re.compile("[A-Za-z]{2,}")
_OPERATOR_NAME = re.compile(r"(?=[\s\S]*[A-Za-z])(?:[A-Za-z\s-]|\\[ ,;!])+")
THIN, WIDE = 1, 2


@dataclass(frozen=True)
class Token(plain.Token):
    """Its kind is name, digit, function, sign (any other command too), text, begin, end or stop."""

    end: int
    style: str = ""  # a name's font; "open" or "close" for a bar whose side is known
    gap: int = 0  # the explicit space before it
    accents: tuple[str, ...] = ()

    def is_sign(self, *texts: str) -> bool:
        return self.kind == "sign" and self.text in texts

    @property
    def nesting(self) -> int:
        """1 if it opens a bracket or an environment, -1 if it closes one."""
        if self.kind == "sign":
            opens = self.text in words.OPENING or self.style == "open"
            return opens - (self.text in words.CLOSING or self.style == "close")
        return (self.kind == "begin") - (self.kind == "end")


Tokens = Sequence[Token]


def tokenize(text: str) -> list[Token]:
    plain.refuse_long(text)
    return _Lexer(text).run("", 0)


def closing(tokens: Tokens, start: int) -> int:
    """The index of what closes the bracket at `start`, or the length if nothing does."""
    depth = 0
    for index in range(start, len(tokens)):
        depth += tokens[index].nesting
        if depth <= 0:
            return index
    return len(tokens)


def argument(tokens: Tokens, start: int) -> tuple[Tokens, int]:
    """TeX's argument at `start`, which is a group or else one token, and the index after it."""
    if start < len(tokens) and tokens[start].is_sign("{"):
        end = closing(tokens, start)
        return unbraced(tokens[start + 1 : end]), end + 1
    end = start + 1
    if start < len(tokens) and tokens[start].is_sign(r"\frac"):  # TeX lets x^\frac12 pass
        for _ in range(2):
            end = closing(tokens, end) + 1
    return tokens[start:end], end


def is_wrapped(tokens: Tokens, *openings: str) -> bool:
    """Whether one bracket of these kinds holds them all."""
    return bool(tokens) and tokens[0].is_sign(*openings) and closing(tokens, 0) == len(tokens) - 1


def unbraced(tokens: Tokens) -> Tokens:
    while is_wrapped(tokens, "{"):
        tokens = tokens[1:-1]
    return tokens


def outermost(tokens: Tokens) -> Iterator[tuple[int, Token]]:
    """The tokens that are inside no bracket, with their indices."""
    depth = 0
    for index, token in enumerate(tokens):
        if depth == 0 and token.nesting == 0:
            yield index, token
        depth = max(0, depth + token.nesting)


def has(tokens: Tokens, *signs: str) -> bool:
    """Whether one of these signs stands outside every bracket."""
    return any(token.is_sign(*signs) for _, token in outermost(tokens))


def places_of(tokens: Tokens, *signs: str) -> list[int]:
    """Where these signs stand outside every bracket."""
    return [index for index, token in outermost(tokens) if token.is_sign(*signs)]


def cut_at(tokens: Tokens, places: list[int]) -> list[Tokens]:
    return [tokens[start + 1 : end] for start, end in pairwise([-1, *places, len(tokens)])]


def split(tokens: Tokens, *signs: str) -> list[Tokens]:
    return cut_at(tokens, places_of(tokens, *signs))


def texts(tokens: Tokens) -> tuple[str, ...]:
    return tuple(token.text for token in tokens)


def word_at(text: str, position: int) -> str:
    """The letters that start there, if there are several."""
    return found.group() if (found := _WORD.match(text, position)) else ""


class _Lexer:
    def __init__(self, text: str) -> None:
        self.text, self.pieces, self.index = text, list(_PIECE.finditer(text)), 0

    def peek(self) -> str:
        return self.pieces[self.index].group() if self.index < len(self.pieces) else ""

    def token(self, kind: str, text: str, start: int, style: str = "") -> Token:
        return Token(kind, text, start, self.pieces[self.index - 1].end(), style)

    def skip_argument(self) -> str:
        """Pass over an argument, and return its text."""
        if not self.peek():
            raise InputError("an argument is missing", self.text, len(self.text))
        first, depth = self.pieces[self.index], 0
        for piece in self.pieces[self.index :]:
            self.index += 1
            depth += (piece.group() == "{") - (piece.group() == "}")
            if depth <= 0:
                return self.text[first.end() : piece.start()] if piece is not first else piece.group()
        raise InputError("this { is never closed", self.text, first.start())

    def run(self, style: str, depth: int) -> list[Token]:
        """The tokens up to the brace that closes this group."""
        tokens: list[Token] = []
        gap = 0
        while (piece := self.peek()) and (piece != "}" or depth == 0):
            if piece in words.FONT_SWITCHES:
                self.index += 1
                font = words.FONT_SWITCHES[piece]
                start = self.pieces[self.index].start() if self.peek() else len(self.text)
                if font == "rm" and (word := word_at(self.text, start)):
                    self.index += len(word)
                    tokens.append(self.word(word, start, "rm"))
                style = _combined(style, font)
            elif piece in words.THIN_SPACES and not self.between_thousands():
                self.index, gap = self.index + 1, max(gap, THIN)
            elif piece in words.WIDE_SPACES or piece == "$":
                self.index, gap = self.index + 1, WIDE
            elif found := self.item(style, depth):
                tokens += [replace(found[0], gap=gap), *found[1:]] if gap else found
                gap = 0
            elif piece.startswith(r"\hspace"):
                gap = WIDE
        return tokens

    def between_thousands(self) -> bool:
        piece = self.pieces[self.index]
        before, after = self.text[piece.start() - 1 : piece.start()], self.text[piece.end() : piece.end() + 4]
        return piece.group() == r"\," and before.isdigit() and bool(re.match(r"[0-9]{3}(?![0-9^])", after))

    def item(self, style: str, depth: int) -> list[Token]:
        """The tokens of one character, group or command with its arguments."""
        if not (piece := self.peek()):
            raise InputError("an argument is missing", self.text, len(self.text))
        start = self.pieces[self.index].start()
        if depth > MAX_NESTING:
            raise InputError(f"the expression is nested more than {MAX_NESTING} deep", self.text, start)
        self.index += 1
        if piece == "{":
            return self.group(start, style, depth + 1)
        if piece in words.INVISIBLE or piece in ("{,}", r"\,", "$"):
            return []
        if piece in words.ASIDES:
            self.skip_argument()
            return []
        if piece.isascii() and piece.isalnum():
            return [self.token("digit" if piece.isdigit() else "name", piece, start, style)]
        if piece in words.LETTERS:
            return [self.token("name", words.LETTERS[piece], start, style)]
        if piece in words.VARIANTS:
            return [self.token("name", words.VARIANTS[piece], start, f"{style}var")]
        if piece[1:] in words.FUNCTIONS:
            return [self.token("function", piece[1:], start)]
        if piece in words.FONTS or piece in words.TEXTS:
            return self.styled(piece, start, style, depth + 1)
        if piece in words.ACCENTS:
            return self.accented(piece, start, self.item(style, depth + 1))
        if piece.startswith((r"\begin", r"\end")) and piece.endswith("}"):
            return self.environment(piece, start)
        if _SIZE.fullmatch(piece):
            return self.sized(piece, start, self.item(style, depth + 1))
        return self.command(piece, start, style, depth + 1)

    def group(self, start: int, style: str, depth: int) -> list[Token]:
        opening = self.token("sign", "{", start)
        inner = self.run(style, depth)
        if not self.peek():
            raise InputError("this { is never closed", self.text, start)
        self.index += 1
        last = self.token("sign", "}", self.pieces[self.index - 1].start())
        is_bare_digit = bool(inner) and inner[0].kind == "digit" and not inner[0].style
        if len(inner) == 1 and not (is_bare_digit or inner[0].is_sign("-", ".")):
            return [replace(inner[0], position=start, end=last.end)]
        before = self.text[max(0, start - 20) : start].rstrip()[-1:]
        return [opening, *inner, last] if inner or before in ("^", "_") or self.peek() in ("^", "_") else []

    def word(self, word: str, start: int, style: str) -> Token:
        if word in words.CONNECTIVES:
            return self.token("text", word, start)
        return self.token("function" if word in words.FUNCTIONS else "name", word, start, style)

    def styled(self, command: str, start: int, style: str, depth: int) -> list[Token]:
        font, index = words.FONTS.get(command, "rm"), self.index
        content = self.skip_argument()
        is_text = command in words.TEXTS
        bare = content.strip()
        if font in ("rm", "it") and re.fullmatch("[A-Za-z][A-Za-z0-9]+", content if is_text else bare):
            return [self.word(bare, start, _combined(style, "rm"))]
        is_operator = "operatorname" in command and _OPERATOR_NAME.fullmatch(content)
        if is_operator or (font == "bold" and re.fullmatch("[a-z]{3,}", content)):
            return [self.word(re.sub("[^A-Za-z]", "", content), start, "rm")]
        is_phrase = font == "rm" and len(bare) > 1 and re.fullmatch(r"(?:[A-Za-z.\s~-]|\\[ ,;]){3,}", content)
        if is_phrase or (is_text and not re.fullmatch(r"[A-Za-z]|\s*\\(boldmath|bf)\b.*", content)):
            return [self.token("text", bare, start)] if bare else []
        self.index = index
        inner = self.item(_combined(style, font), depth)
        return [replace(inner[0], position=start), *inner[1:]] if inner else []

    def accented(self, command: str, start: int, inner: list[Token]) -> list[Token]:
        bare = unbraced(inner)
        lowered = len(bare) > 2 and bare[1].is_sign("_") and argument(bare, 2)[1] == len(bare)
        if not bare or bare[0].kind != "name" or not (len(bare) == 1 or lowered):
            return [self.token("sign", command, start), *inner]
        accents = (*bare[0].accents, words.ACCENTS[command])
        return [replace(bare[0], accents=accents, position=start), *bare[1:]]

    def environment(self, piece: str, start: int) -> list[Token]:
        kind = "begin" if piece.startswith(r"\begin") else "end"
        name = piece[:-1].partition("{")[2].rstrip("*")
        if kind == "begin":
            option = "".join(later.group() for later in self.pieces[self.index : self.index + 3])
            self.index += 3 * (option in ("[t]", "[b]", "[c]") and not name.endswith("matrix"))
            if name in ("array", "alignat", "alignedat", "IEEEeqnarray"):
                self.skip_argument()
        return [] if name in words.LAYOUT_ENVIRONMENTS else [self.token(kind, name, start)]

    def sized(self, command: str, start: int, inner: list[Token]) -> list[Token]:
        if len(inner) != 1 or inner[0].is_sign("."):
            return inner if len(inner) != 1 else []
        sign = {"<": "⟨", ">": "⟩"}.get(inner[0].text, inner[0].text)
        side = "open" if command.endswith(("left", "l")) else "close" * command.endswith(("right", "r"))
        style = (side or inner[0].style) if sign in ("|", "‖") else inner[0].style
        return [replace(inner[0], text=sign, position=start, style=style)]

    def command(self, piece: str, start: int, style: str, depth: int) -> list[Token]:
        if piece in (r"\stackrel", r"\overset", r"\underset"):
            note, inner = self.skip_argument(), self.item(style, depth)
            if len(inner) == 1 and inner[0].is_sign("==") and _DEFINING.search(note.replace("Def", "def")):
                return [self.token("sign", ":=", start)]
            if len(inner) == 1 and inner[0].kind == "sign" and not inner[0].is_sign(r"\sum", r"\prod"):
                return [self.token("sign", inner[0].text, start)]
            return [self.token("sign", piece, start), *inner]
        if piece in (r"\underbrace", r"\overbrace"):
            inner = self.item(style, depth)
            if self.peek() == ("_" if piece == r"\underbrace" else "^"):
                self.index += 1
                self.item("", depth)
            return list(unbraced(inner)) if inner[1:] and inner[1].is_sign("+", "-") else inner
        if piece in words.FENCE_COMMANDS:
            self.index += self.peek() == "*"
            left, right = words.FENCE_COMMANDS[piece]
            opening = self.token("sign", left, start, "open")
            return [opening, *self.item(style, depth), self.token("sign", right, start, "close")]
        if piece == r"\not" and self.peek() == "=":
            self.index += 1
            return [self.token("sign", "!=", start)]
        side = {r"\lv": "open", r"\rv": "close"}.get(piece[:3].lower(), "")
        sign = "\\\\" if piece.startswith("\\\\") else ":=" if re.fullmatch(r":\s*=", piece) else piece
        return [self.token("sign", words.SIGNS.get(sign, sign), start, side)]


def _combined(outer: str, inner: str) -> str:
    """The style of a font inside another. Italic is what mathematics has anyway."""
    if inner in ("it", outer) or (outer, inner) == ("bold", "rm"):
        return outer
    return "bold" + (outer + inner).replace("bold", "") if "bold" in outer + inner else inner
