"""The files of a paper: found inside its folder or archive, decoded, and cut into TeX's tokens."""

from __future__ import annotations

import codecs
import os
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError
from verify.scan.inputs.archives import (
    MARKDOWN,
    MAX_BYTES,
    MAX_MEMBERS,
    STYLES,
    TEX,
    Members,
    is_litter,
    unpacked,
)
from verify.scan.inputs.from_markdown import as_latex
from verify.scan.inputs.main_file import SOURCE_NEEDED, VERBATIM, main_file, root_named

_FILE_COST = 2_000  # so that tiny files that include each other many times reach the limit too
DIRECTIVE = "%verify:"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TOKEN = r"""(?P<directive>%++[ \t]*verify[ \t]*:[^\n\f]*)
  | (?P<silent>%[^\n]*(?:\n[ \t]*(?![ \t]*\n))?
      | \\begin\{(?P<verbatim>VERBATIM)\}.*?(?:\\end\{(?P=verbatim)\}|(?P<unclosed>\Z))
      | \\(?:verb\*?|lstinline)(?P<fence>[^A-Za-z\s{[])[^\n]*?(?P=fence)
      | \\(?:url|href)\{[^{}\n]*\})
  | (?P<paragraph>\n\s*\n\s*) | (?P<space>\s+) | \\[LETTERS]+ | \\. | \#[1-9\#] | ."""
_DOCUMENT_TOKEN, _STYLE_TOKEN = (
    re.compile(_TOKEN.replace("VERBATIM", VERBATIM).replace("LETTERS", letters), re.VERBOSE | re.DOTALL)
    for letters in ("A-Za-z", "A-Za-z@")
)
_AT_SIGN = {r"\makeatletter": _STYLE_TOKEN, r"\makeatother": _DOCUMENT_TOKEN}


@dataclass(frozen=True, eq=False)
class Source:
    path: Path
    name: str  # as it is shown
    text: str  # LaTeX, with the lines of the file

    @cached_property
    def is_style(self) -> bool:
        """Such a file is read for its macros alone."""
        return self.path.suffix in STYLES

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
    found = []
    for match in _tokens(source):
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


def _tokens(source: Source) -> Iterator[re.Match[str]]:
    pattern, position = _STYLE_TOKEN if source.is_style else _DOCUMENT_TOKEN, 0
    while match := pattern.match(source.text, position):
        position = match.end()
        if match.group() not in _AT_SIGN:
            yield match
        elif not source.is_style:
            pattern = _AT_SIGN[match.group()]


@dataclass(frozen=True)
class Root:
    """The main file that a chapter names."""

    source: Source
    is_allowed: bool  # if not, it lies in a parent folder, and counts only if it includes the chapter
    named_at: Piece


class Files:
    """Opens the paper and what it includes: from its archive, or from its folder and the allowed ones."""

    def __init__(self, paper: str | Path, allowed: Iterable[str | Path] = ()) -> None:
        path = Path(paper)
        self.spent = 0  # bytes, with a file counted each time that it is included
        self.members: Members | None = None
        self.roots = [self.identity(folder) for folder in allowed]
        # `paper.zip/main.tex` names a member.
        archive = next(filter(os.path.isfile, (path, *path.parents)), None)
        try:
            self.members = unpacked(archive) if archive else None
        except OSError as error:
            raise InputError(f"cannot read {archive}: {error.strerror}") from None
        if archive and self.members is not None:
            self.members = {self.identity(name): data for name, data in self.members.items()}
            self.roots, path = [self.identity(archive)], self.identity(path)
            inside = [name for name in self.members if path in name.parents]
            if path not in self.members and (inside or path in self.roots):
                path = self._main_file(path, inside)
        elif os.path.isdir(path):
            self.roots.append(self.identity(path))
            path = self._main_file(path, self._listing(path))
        else:
            self.roots.append(self.identity(path.parent))
        self.folder = path.parent  # where TeX would run
        self.paper = self.open(path)
        if not self.paper.text.strip():
            raise InputError(f"{self.paper.name} is empty")

    def identity(self, path: str | Path) -> Path:
        """The same for every name of one file. The disk is never asked about a name in an archive."""
        return Path(os.path.realpath(path) if self.members is None else os.path.normpath(path))

    def _is_inside(self, path: Path) -> bool:
        return any(map(self.identity(path).is_relative_to, self.roots))

    def _is_file(self, path: Path) -> bool:
        return os.path.isfile(path) if self.members is None else self.identity(path) in self.members

    def _listing(self, folder: Path) -> list[Path]:
        paths: list[Path] = []
        for parent, folders, names in os.walk(folder):
            folders[:] = [name for name in folders if not is_litter(name)]
            paths += [Path(os.path.normpath(Path(parent, name))) for name in names if not is_litter(name)]
            if len(paths) > MAX_MEMBERS:
                raise InputError(f"{folder} has more than {MAX_MEMBERS:,} files: name the paper's main file")
        return [path for path in paths if self._is_inside(path) and self._is_file(path)]

    def _main_file(self, place: Path, paths: list[Path]) -> Path:
        path = main_file(place, paths, self._text)
        self.spent = 0
        return path

    def find(self, name: str, suffix: str, beside: Source) -> Path | None:
        """The file that TeX would take. One outside the allowed folders is refused without a look at it."""
        if "\0" in name:
            return None
        names = [name] if name.endswith(suffix) else [name + suffix, name][: 2 if suffix == ".tex" else 1]
        paths = [folder / candidate for folder in (self.folder, beside.path.parent) for candidate in names]
        for path in filter(self._is_inside, paths):
            if self._is_file(path):
                return path
        if not all(map(self._is_inside, paths)):
            raise self.outside(name)
        return None

    def outside(self, name: str) -> InputError:
        if self.members is not None:
            return InputError(f"{name} is outside the archive, and is not read")
        return InputError(f"{name} is outside the paper's folder; to read it, pass --allow FOLDER")

    def root(self, chapter: Source) -> Root | Message | None:
        """The main file that this one names, or why it cannot be had."""
        if not (named := root_named(chapter.text)) or "\0" in named[0]:
            return None
        name, place = named[0], Piece("", chapter, named[1], named[1])
        path = chapter.path.parent / (name if name.lower().endswith(TEX) else f"{name}.tex")
        real, own = self.identity(path), self.identity(chapter.path)
        is_above = self.members is None and real.parent in own.parents and real.suffix.lower() in TEX
        try:
            if not self._is_inside(path) and not is_above:
                raise self.outside(name)
            if not self._is_file(path):
                raise InputError(f"there is no file {name}")
            return None if real == own else Root(self.open(path), self._is_inside(path), place)
        except InputError as error:
            return Message.at(place, f"the root's macros are missing: {error.cause}")

    def seen_from(self, root: Root) -> Files:
        files = copy(self)
        files.folder = root.source.path.parent
        files.roots = [*self.roots, *([] if root.is_allowed else [self.identity(root.source.path).parent])]
        return files

    def open(self, path: Path) -> Source:
        name, text = os.path.normpath(path), self._text(path)
        if text.startswith("%PDF-"):
            raise InputError(f"{name} is a PDF: {SOURCE_NEEDED}")
        if text.startswith("%!PS"):
            raise InputError(f"{name} is PostScript: {SOURCE_NEEDED}")
        if (binary := text.rstrip("\0").find("\0")) >= 0:
            line = text.count("\n", 0, binary) + 1
            raise InputError(f"{name} is not LaTeX source or Markdown: line {line} has a NUL byte")
        is_markdown = name.lower().removesuffix(".gz").endswith(MARKDOWN)
        return Source(path, name, as_latex(text) if is_markdown else text)

    def _text(self, path: Path) -> str:
        data = self._bytes(path)
        if data.startswith(b"%PDF-"):
            return "%PDF-"
        self.spent += len(data) + _FILE_COST
        if self.spent > MAX_BYTES:
            name = os.path.normpath(path)
            raise InputError(f"with {name}, the paper is longer than the limit of {MAX_BYTES:,} bytes")
        return decoded(data)

    def _bytes(self, path: Path) -> bytes:
        name = os.path.normpath(path)
        if self.members is None:
            try:
                with path.open("rb") as file:
                    return file.read(max(0, MAX_BYTES - self.spent) + 1)
            except OSError as error:
                raise InputError(f"cannot read {name}: {error.strerror}") from None
        if Path(name) not in self.members:
            raise InputError(f"cannot read {name}: the archive has no such file")
        if (data := self.members[Path(name)]) is None:
            raise InputError(f"{name} is not LaTeX source, or is too large for a file of its kind")
        return data
