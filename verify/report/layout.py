"""Text for a terminal: wrapped to its width, coloured where that is wanted, and free of control codes."""

from __future__ import annotations

import os
import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

WIDEST, NARROWEST = 120, 30
_CODES = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33, "blue": 34, "magenta": 35, "cyan": 36}
_REDRAW_SECONDS = 0.1


def printable(text: str) -> str:
    """A user's text on one line, with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else ascii(c)[1:-1] for c in text)


def columns(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum((not unicodedata.combining(c)) + (unicodedata.east_asian_width(c) in "WF") for c in text)


def shortened(text: str, room: int) -> str:
    text = printable(text)
    if columns(text) <= room:
        return text
    text = text[:room]
    while text and columns(text) >= room:
        text = text[:-1]
    return f"{text.rstrip()}…"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def titled(place: str, title: str) -> str:
    """Either may be empty."""
    return ": ".join(filter(None, (place, title)))


def padded(text: str, room: int) -> str:
    return text + " " * (room - columns(text))


class Page:
    """Lines being gathered for a stream. With no stream they are plain, as for a test's failure."""

    def __init__(self, stream: TextIO | None = None) -> None:
        self.stream = stream
        terminal = stream is not None and stream.isatty()
        fitted = terminal or (stream is not None and "COLUMNS" in os.environ)
        self.width = max(NARROWEST, min(WIDEST, shutil.get_terminal_size().columns)) if fitted else WIDEST
        wanted = stream is not None and (terminal or bool(os.environ.get("FORCE_COLOR")))
        self.colour = wanted and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self.lines: list[str] = []

    def styled(self, text: str, style: str) -> str:
        """`style` is some of: bold, dim, red, green, yellow, blue, magenta, cyan."""
        codes = ";".join(str(_CODES[word]) for word in style.split())
        return f"\x1b[{codes}m{text}\x1b[0m" if self.colour and codes and text else text

    def gap(self) -> None:
        if self.lines and self.lines[-1]:
            self.lines.append("")

    def heading(self, text: str) -> None:
        self.gap()
        self.paragraph(text, style="bold")

    def paragraph(self, text: str, *, indent: int = 0, hang: int = 0, style: str = "") -> None:
        for number, line in enumerate(self.wrapped(text, indent + hang)):
            self.lines.append(" " * (indent + hang * (number > 0)) + self.styled(line, style))

    def field(self, label: str, *texts: str, indent: int = 2, room: int = 11, style: str = "dim") -> None:
        """A label, with each text wrapped beside it; in a narrow window, below it. No text, no field."""
        texts = tuple(filter(None, texts))
        room = max(room, columns(label) + 1)
        lead = " " * indent + self.styled(padded(printable(label), room), style)
        if texts and self.width - indent - room < NARROWEST:
            self.paragraph(label, indent=indent, style=style)
            lead, room = " " * (indent + 2), 2
        hang = 2 * (len(texts) > 1)
        for text in texts:
            for number, line in enumerate(self.wrapped(text, indent + room + hang)):
                self.lines.append(lead + " " * (hang * (number > 0)) + line)
                lead = " " * (indent + room)

    def table(self, rows: Sequence[Sequence[str]], *, indent: int = 0) -> None:
        """Rows in aligned columns under the first, never cut: a figure is shown whole."""
        cells = [[printable(cell) for cell in row] for row in rows]
        rooms = [max(map(columns, column)) for column in zip(*cells, strict=True)]
        for number, row in enumerate(cells):
            line = "  ".join(map(padded, row, rooms)).rstrip()
            self.lines.append(" " * indent + self.styled(line, "" if number else "bold"))

    def wrapped(self, text: str, taken: int) -> list[str]:
        room = max(self.width - taken, NARROWEST // 2)
        return textwrap.wrap(printable(text), room, break_long_words=False, break_on_hyphens=False)

    def __str__(self) -> str:
        return "\n".join(self.lines)

    def print(self) -> None:
        print(self, file=self.stream)


@contextmanager
def progress_bar(label: str, *, under_output: bool = False) -> Iterator[Callable[[int, int], None]]:
    """A function of (done, total) that draws a bar on stderr, if that is a terminal.

    It starts no thread, which would keep workers from being forked. With `under_output` it is drawn at every
    call, for a caller that erases it to print a line.
    """
    drawn = 0.0

    def draw(done: int, total: int) -> None:
        nonlocal drawn
        if _can_draw() and (under_output or time.monotonic() - drawn > _REDRAW_SECONDS or done == total):
            drawn, width = time.monotonic(), shutil.get_terminal_size().columns - 1
            room = max(0, min(30, width - len(f"{label}  {total}/{total}")))
            bar = ("━" * (room * done // max(total, 1))).ljust(room, "·")
            print(f"\r\x1b[K{f'{label} {bar} {done}/{total}'[:width]}", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if drawn:
            erase_bar()


def erase_bar() -> None:
    if _can_draw():
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def _can_draw() -> bool:
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
