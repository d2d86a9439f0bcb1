"""The files of a paper: found inside its folder, decoded, and cut into TeX's tokens."""

from __future__ import annotations

import codecs
import os
import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError

MAX_BYTES = 20_000_000  # in all, with a file counted each time that it is included
_FILE_COST = 2_000  # so that tiny files that include each other many times reach the limit too
DIRECTIVE = "%verify:"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_VERBATIM = r"verbatim\*?|Verbatim|lstlisting|minted|comment|filecontents\*?|tikzpicture"
_TOKEN = r"""(?P<directive>%+[ \t]*verify[ \t]*:[^\n]*)
  | (?P<silent>%[^\n]*(?:\n[ \t]*(?![ \t]*\n))?
      | \\begin\{(?P<verbatim>VERBATIM)\}.*?(?:\\end\{(?P=verbatim)\}|(?P<unclosed>\Z))
      | \\(?:verb\*?|lstinline)(?P<fence>[^A-Za-z\s{[])[^\n]*?(?P=fence)
      | \\(?:url|href)\{[^{}\n]*\})
  | (?P<paragraph>\n\s*\n\s*) | (?P<space>\s+) | \\[LETTERS]+ | \\. | \#[1-9\#] | ."""
_DOCUMENT_TOKEN, _STYLE_TOKEN = (
    re.compile(_TOKEN.replace("VERBATIM", _VERBATIM).replace("LETTERS", letters), re.VERBOSE | re.DOTALL)
    for letters in ("A-Za-z", "A-Za-z@")
)


@dataclass(frozen=True, eq=False)
class Source:
    path: Path
    name: str  # as it is shown
    text: str

    @cached_property
    def is_style(self) -> bool:
        """Such a file is read for its macros alone."""
        return self.path.suffix == ".sty"

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.text))]

    def line(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)


class Piece(NamedTuple):
    """A token of TeX. What a macro puts in takes the place of its whole call."""

    text: str
    source: Source
    start: int
    end: int
    depth: int = 0  # how many macros deep


@dataclass(frozen=True)
class Message:
    """Something that kept a part of the paper from being scanned."""

    file: str
    line: int
    text: str

    @staticmethod
    def at(piece: Piece, text: str) -> Message:
        return Message(piece.source.name, piece.source.line(piece.start), text)

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.text}"


def decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252" if encoding == "utf-8-sig" else encoding, errors="replace")
    return re.sub("\r+\n|\r", "\n", text)


def pieces(source: Source) -> list[Piece]:
    pattern = _STYLE_TOKEN if source.is_style else _DOCUMENT_TOKEN
    found = []
    for match in pattern.finditer(source.text):
        kind, text = match.lastgroup, match.group()
        if kind == "silent":
            if match["unclosed"] is None:
                continue
            # Keep the opening alone, to be reported as never closed.
            letters = (r"\begin", "{", *match["verbatim"], "}")
            found += [Piece(letter, source, match.start(), match.start() + 1) for letter in letters]
            continue
        if kind == "directive":
            text = DIRECTIVE + text.partition(":")[2]
        found.append(Piece({"paragraph": "\n\n", "space": " "}.get(kind or "", text), source, *match.span()))
    return found


class Files:
    """Opens the paper and what it includes, from its own folder and those that the user allows."""

    def __init__(self, paper: str | Path, allowed: Iterable[str | Path] = ()) -> None:
        self.folder, self.spent = Path(paper).parent, 0
        self.roots = [Path(os.path.realpath(folder)) for folder in (self.folder, *allowed)]
        self.paper = self.open(Path(paper))
        if not self.paper.text.strip():
            raise InputError(f"{self.paper.name} is empty")

    def find(self, name: str, suffix: str, beside: Source) -> Path | None:
        """The file that TeX would take. One outside the allowed folders is refused without a look at it."""
        if "\0" in name:
            return None
        names = [name] if name.endswith(suffix) else [name + suffix, name][: 2 if suffix == ".tex" else 1]
        paths = [folder / candidate for folder in (self.folder, beside.path.parent) for candidate in names]
        for path in filter(self._is_inside, paths):
            if os.path.isfile(path):
                return path
        if not all(map(self._is_inside, paths)):
            raise InputError(f"{name} is outside the paper's folder; to read it, pass --allow FOLDER")
        return None

    def _is_inside(self, path: Path) -> bool:
        return any(map(Path(os.path.realpath(path)).is_relative_to, self.roots))

    def open(self, path: Path) -> Source:
        name = os.path.normpath(path)
        try:
            if path.is_dir():
                raise InputError(f"{name} is a folder: name the paper's main .tex file")
            with path.open("rb") as file:
                data = file.read(max(0, MAX_BYTES - self.spent) + 1)
        except OSError as error:
            raise InputError(f"cannot read {name}: {error.strerror}") from None
        self.spent += len(data) + _FILE_COST
        if self.spent > MAX_BYTES:
            raise InputError(f"with {name}, the paper is longer than the limit of {MAX_BYTES:,} bytes")
        text = decoded(data)
        if text.startswith("%PDF") or "\0" in text.rstrip("\0"):
            raise InputError(f"{name} is not LaTeX source")
        return Source(path, name, text)
