"""The text of a script: names that Python accepts, comments that stay comments, lines that fit, and its prelude."""

from __future__ import annotations

import ast
import builtins
import keyword
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import chain, count

from verify.language.derived_terms import OF_MATRICES
from verify.language.expressions import ARITY
from verify.report.layout import printable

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
_OPTIONAL = re.compile(r"  # with (\w+)$")  # marks a line that is kept only if that name is in use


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


@cache
def definitions(*preludes: str) -> dict[str, str]:
    """The source of each name in these files of `preludes/`. A later file overrides an earlier one."""
    found = {}
    for prelude in preludes:
        text = (files(__package__) / "preludes" / f"{prelude}.txt").read_text(encoding="utf-8")
        for source in text.strip().split("\n\n\n"):
            name = re.findall(r"\w+", re.sub(r"^(@.*\n)?def ", "", source))[0]
            found[name] = source
    return found


def needed(preludes: Sequence[str], called: Iterable[str]) -> list[str]:
    """A script defines only the functions that it calls, and those that they use in turn."""
    sources = definitions(*preludes)
    names, waiting = set[str](), [*called]
    while waiting:
        if (name := waiting.pop()) in sources and name not in names:
            names.add(name)
            tree = ast.parse(_trimmed(sources[name], set()))
            waiting += [node.id for node in ast.walk(tree) if isinstance(node, ast.Name)]
    return [_trimmed(source, names) for name, source in sources.items() if name in names]


def _trimmed(source: str, names: set[str]) -> str:
    marked = ((line, _OPTIONAL.search(line)) for line in source.split("\n"))
    return "\n".join(_OPTIONAL.sub("", line) for line, mark in marked if not mark or mark[1] in names)
