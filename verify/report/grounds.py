"""The grounds for a verdict, ready to be typeset: the steps of a proof, and a counterexample's values."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from verify.errors import InputError
from verify.judging.narration import HOLE_MARK
from verify.judging.results import Result, value_text
from verify.language.parser import parse_givens, parse_term
from verify.language.printer import show
from verify.language.tree import Given, Term
from verify.language.unknowns import FACTS
from verify.report.boxes import Box, Fenced, Glyph, Grid, Scripts, line
from verify.report.claim_text import numbers_in_brief
from verify.report.lettering import MINUS, listed, relation, symbol
from verify.report.typeset import typeset

Phrase = tuple[Box | str, ...]  # formulas among words

_LONGEST_FORMULA = 400  # characters; beyond it a step reads no better for being typeset
_LARGEST_MATRIX = 8
_DECIMAL = re.compile(r"(-?)(\d+(?:\.\d+)?)(?:e([-+]?\d+))?")
_JOINED = r"(?: (?:[-+<>=]|[=!<>:]=) [^ ,]+)"
_SAID_OF = rf"(?: (?:{'|'.join(FACTS)})_[^ ,]*)"  # as in f smooth(L)
_RUN = re.compile(rf"[^ ,]+{_JOINED}*{_SAID_OF}?(?: for all [^ ,]+{_JOINED}+)?")


@dataclass(frozen=True)
class Step:
    text: str
    parts: list[Step] = field(default_factory=list)

    @property
    def size(self) -> int:
        return 1 + sum(part.size for part in self.parts)

    @property
    def assertion(self) -> str:
        return self.text.partition(": ")[0]

    @property
    def reason(self) -> str:
        return self.text.partition(": ")[2]

    @property
    def is_hole(self) -> bool:
        return self.reason.startswith(HOLE_MARK)


def steps_of(lines: Iterable[str]) -> list[Step]:
    """The tree that lines indented by two spaces a level stand for."""
    path = [Step("")]
    for text in lines:
        del path[1 + (len(text) - len(text.lstrip(" "))) // 2 :]
        path[-1].parts.append(step := Step(text.strip()))
        path.append(step)
    return path[0].parts


def phrase(text: str) -> Phrase:
    """Text from the provers, with its formulas typeset. What does not read back exactly stays text."""
    parts: list[Box | str] = []
    for piece in text.split("; "):
        whole = _formula(piece) if " " in piece else None
        parts += ["; ", *([whole] if whole else [piece] if "…" in piece else _among_words(piece))]
    return tuple(parts[1:])


def _among_words(text: str) -> Iterator[Box | str]:
    """A formula is a run of words that signs join, with brackets kept whole."""
    outline, depth = "", 0
    for character in text:
        depth += (character in "([") - (character in ")]")
        outline += "_" if depth > 0 else character
    done = 0
    for run in _RUN.finditer(outline):
        piece = text[run.start() : run.end()]
        if re.search(r"[ *^(/]", piece) and (box := _formula(piece.replace(" = ", " == "))):
            yield from (text[done : run.start()], box)
            done = run.end()
    yield text[done:]


def _formula(text: str) -> Box | None:
    tree = _read_back(text)
    return None if tree is None else typeset(tree)


@lru_cache(maxsize=4096)
def _read_back(text: str) -> Term | Given | None:
    for parse in (lambda: parse_givens(text)[0], lambda: parse_term(text)):
        with suppress(InputError):
            if len(text) <= _LONGEST_FORMULA and show(tree := parse()) == text:
                return tree
    return None


def value(text: str | list[list[str]]) -> Box | str:
    """A number, a matrix or a list of eigenvalues from the numerical side; anything else stays text."""
    if not isinstance(text, str):
        return _matrix(text)
    if found := _DECIMAL.fullmatch(text):
        digits = line(*[MINUS] * bool(found[1]), Glyph("number", found[2]))
        if not found[3]:
            return digits
        power = Scripts(Glyph("number", "10"), upper=typeset(parse_term(str(int(found[3])))))
        return line(digits, Glyph("operator", "×"), power)
    if found := re.fullmatch(r"(-?)(\d+/\d+)", text):
        return line(*[MINUS] * bool(found[1]), Glyph("number", found[2]))
    if text.startswith("[[") and text.endswith("]]") and "…" not in text:
        return _matrix([row.split(", ") for row in text[2:-2].split("], [")])
    if text.startswith("{"):
        members = [value(member) for member in text[1:-1].split(", ")]
        boxes = [member for member in members if not isinstance(member, str)]
        return Fenced("{", listed(boxes), "}") if len(boxes) == len(members) else text
    try:
        term = parse_term(text)
    except InputError:
        return text
    return text if term.names else typeset(term)


def _matrix(rows: list[list[str]]) -> Box | str:
    if max(len(rows), len(rows[0])) > _LARGEST_MATRIX:
        return f"a {len(rows)}×{len(rows[0])} matrix, which `verify show --json` gives in full"
    cells = [[value(cell) for cell in row] for row in rows]
    boxes = tuple(tuple(cell for cell in row if not isinstance(cell, str)) for row in cells)
    whole = all(len(kept) == len(row) for kept, row in zip(boxes, rows, strict=True))
    return Fenced("[", Grid(boxes), "]") if whole else value_text(rows)


def assignment(name: str, text: str | list[list[str]]) -> Phrase:
    shown = value(text)
    if isinstance(shown, str):
        return symbol(name), f" is {shown}"
    return (line(symbol(name), relation("="), shown),)


def counterexample(result: Result) -> list[tuple[str, list[Phrase]]]:
    """Labelled lines: the link that fails, the point, and both sides' values there."""
    if not (found := result.refutation):
        return []
    links = result.problem.written_links
    lines: list[tuple[str, list[Phrase]]] = []
    if len({*links}) > 1:
        lines.append(("Fails in", [(_formula(show(links[found.link])) or f"link {found.link + 1}",)]))
    lines += [("Fails at", [assignment(*pair) for pair in found.point.items()])] * bool(found.point)
    if found.along:
        return [*lines, ("Growth", [(found.left,)])]
    lines += [("Sides of", [(_formula(found.part) or found.part,)])] if found.part else []
    lines.append(("Left side" if found.right else "Value", [(value(found.left),)]))
    return lines + [("Right side", [(value(found.right),)])] * bool(found.right)


def file_name(id: str, ending: str) -> str:
    """A name that every file system takes, and that no other id has."""
    return re.sub(r"[^a-z0-9.+-]", lambda found: f"_{ord(found[0]):x}_", id) + f".{ending}"


def numerical_check(result: Result) -> str:
    """The grid, the worst residual and the tightest margin, where no counterexample was found."""
    brief = "" if result.refutation else numbers_in_brief(result)
    brief = re.sub(r"\d{30,}", lambda digits: f"{digits[0][:6]}…({len(digits[0])} digits)", brief)
    return brief and f"no counterexample in {brief}"
