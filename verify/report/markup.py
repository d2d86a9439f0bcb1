"""The pieces of Markdown. Whatever comes from a script goes through `text`, `code` or `fenced`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from verify.language.tree import Given
from verify.report.grounds import Phrase
from verify.report.latex_output import latex
from verify.report.layout import printable
from verify.report.typeset import typeset

# Signs with a meaning anywhere, those that open a list or a rule, and those that make a link or an emoji.
_MARKUP = re.compile(r"[\\`*_\[\]{}#|~^$!@]|^[-+=:]|(?<=\d)[.)](?= |$)|:(?=//|\w+:)|(?<=www)\.")
_ENTITIES = {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;"}


def text(words: str) -> str:
    """On one line, with nothing left that Markdown or HTML would obey."""
    return _escaped(printable(words).strip())


def _escaped(words: str) -> str:
    def escape(found: re.Match[str]) -> str:
        is_harmless = (
            found[0] in ".)" and words[found.start() - 1].isdigit() and not words[: found.start()].isdigit()
        )
        return found[0] if is_harmless else f"\\{found[0]}"

    return _MARKUP.sub(escape, words).translate(_ENTITIES)


def code(words: str) -> str:
    fence = _fence(words, 1)
    return f"{fence}{printable(words)}{fence}" if len(fence) == 1 else f"{fence} {printable(words)} {fence}"


def fenced(lines: Iterable[str]) -> str:
    body = "\n".join(map(printable, lines))
    return f"{_fence(body, 3)}text\n{body}\n{_fence(body, 3)}"


def _fence(words: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", words))])


def formula(thing: Given, *, large: bool = False) -> str:
    return "$" + r"\displaystyle " * large + latex(typeset(thing)) + "$"


def formulas(things: Iterable[Given]) -> str:
    return ", &ensp; ".join(map(formula, things))


def phrase(parts: Phrase) -> str:
    return "".join(
        _escaped(printable(part)) if isinstance(part, str) else f"${latex(part)}$" for part in parts
    )


def cells(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, [":--"] * len(heads), *rows))


def blocks(*parts: str) -> str:
    return "\n\n".join(filter(None, parts))
