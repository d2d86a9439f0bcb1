"""The text of a script: names that Python accepts, comments that stay comments, and lines that fit."""

from __future__ import annotations

import builtins
import keyword
import re
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, count

from verify.language.derived_terms import OF_MATRICES
from verify.language.expressions import ARITY
from verify.report.layout import printable
from verify.report.standalone.prelude import definitions

WIDTH = 110
# The language's functions whose names mean something else in Python.
FUNCTION_NAMES = {"abs": "Abs", "min": "Min", "max": "Max", "sum": "Sum", "prod": "Product"}
FUNCTION_NAMES |= {"E": "Expectation", "E given": "Conditional", "together": "Together"}
_OWN_NAMES = {
    "sp",
    "mp",
    "iv",
    "DIGITS",
    "TRANSPOSES",
    "check",
    "givens",
    "left",
    "right",
    "limit",
    *("diff", "gradient", "integral", "maximum", "minimum", "gamma", "root", "unit", *OF_MATRICES),
    *FUNCTION_NAMES.values(),
}


@dataclass(frozen=True)
class Paragraph:
    """Some words, and the statements that they explain."""

    words: tuple[str, ...] = ()
    code: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        spaced = [f"\n{code}\n" if code.startswith("def ") else code for code in self.code]
        return "\n".join([*map(comment, self.words), *spaced]).strip()


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: tuple[Paragraph, ...]


class Identifiers:
    """A Python name for each of the user's, the same where it can be. No two get the same one."""

    def __init__(self, names: Iterable[str]) -> None:
        self.reserved = {*keyword.kwlist, *vars(builtins), *ARITY, *_OWN_NAMES} - {"I"}
        self.reserved |= {*definitions("numbers", "matrices", "numerical")}
        self.taken = set(names)
        self.given: dict[str, str] = {}

    def __getitem__(self, name: str) -> str:
        if name not in self.given:
            is_fit = name.isascii() and name.isidentifier() and name not in self.reserved
            is_free = name not in self.given.values()
            self.given[name] = name if is_fit and is_free else self.new(name)
        return self.given[name]

    def new(self, wish: str) -> str:
        stem = re.sub(r"\W|^(?=\d)", "_", ascii(wish)[1:-1])
        candidates = chain([stem], [f"{stem}_"] * (stem in self.reserved), (f"{stem}_{k}" for k in count(2)))
        used = {*self.reserved, *self.taken, *self.given.values()}
        name = next(candidate for candidate in candidates if candidate not in used)
        self.taken.add(name)
        self.given[name] = name
        return name


def comment(words: str) -> str:
    """Whatever the words hold, nothing in them ends the comment."""
    words = printable(words)
    indent = " " * (len(words) - len(words.lstrip()))
    hanging = f"# {indent}" + "    " * bool(indent or words[:1].isdigit())
    lines = textwrap.wrap(
        words, WIDTH, initial_indent="# ", subsequent_indent=hanging, break_on_hyphens=False
    )
    return "\n".join(lines) or "#"


def assigned(name: str, value: str, indent: str = "") -> str:
    if len(line := f"{indent}{name} = {value}") <= WIDTH:
        return line
    return "\n".join([f"{indent}{name} = (", *_folded(value, indent + "    "), f"{indent})"])


def returning(name: str, parameters: Iterable[str], value: str) -> str:
    body = assigned("return", value, "    ").replace("return =", "return", 1)
    return f"def {name}({', '.join(parameters)}):\n{body}"


def called(start: str, arguments: Iterable[str], indent: str = "", *, brackets: str = "()") -> str:
    """`start(…)`, with a line for each argument if they do not fit on one."""
    arguments, opening, closing = list(arguments), brackets[0], brackets[1]
    if len(line := f"{indent}{start}{opening}{', '.join(arguments)}{closing}") <= WIDTH:
        return line
    lines = [line for argument in arguments for line in _folded(f"{argument},", indent + "    ")]
    return "\n".join([f"{indent}{start}{opening}", *lines, f"{indent}{closing}"])


def _folded(code: str, indent: str) -> list[str]:
    """Broken after a comma or before a sign, as far outside all brackets as can be."""
    lines: list[str] = []
    room = WIDTH - len(indent)
    while len(code) > room:
        places = [found.start() for found in re.finditer(r" (?=[-+] )|(?<=,) (?!\d+\))", code)]
        fitting = [place for place in places if room // 4 <= place <= room] or places[:1]
        if not fitting:
            break
        place = min(reversed(fitting), key=lambda place: (_depth(code[:place]), code[place - 1] == ","))
        lines.append(indent + code[:place])
        code = code[place + 1 :]
    return [*lines, indent + code]


def _depth(code: str) -> int:
    return sum(map(code.count, "([")) - sum(map(code.count, ")]"))
