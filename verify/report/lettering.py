"""Names on the page: how they are lettered and listed, and what they stand for."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from verify.language.derived_terms import WORDS
from verify.language.fact_terms import terms_of
from verify.language.problem import Problem
from verify.language.tokens import GREEK
from verify.language.tree import Definition
from verify.report.boxes import Box, Fenced, Glyph, Scripts, line

_LETTERS = {name: letter for letter, name in GREEK.items()} | {"ell": "ℓ"}
_SHIFTED = re.compile(r"(?P<letter>[A-Za-z]+)_(?P<index>[a-zA-Z])_(?P<sign>plus|minus)_(?P<by>[0-9]+)")
_VALUE = re.compile(
    r"(?P<gradient>grad_)?(?P<function>[A-Za-z]+)_of_"
    r"(?P<point>[A-Za-z]+(?:_star|_[0-9]+|_[ijkmnt](?:_(?:plus|minus)_[0-9]+)?)?)"
)
GAP, _COMMA = Glyph("gap"), Glyph("sign", ",")
MINUS, TIMES, AT_MOST = Glyph("sign", "−"), Glyph("sign", "×"), Glyph("relation", "≤")


def symbol(name: str) -> Box:
    """`kappa`, `c0`, `M_sGS` and `grad_f_of_x_k_plus_1` as they would be printed."""
    if value := _VALUE.fullmatch(name):
        operator = [Glyph("sign", "∇")] * bool(value["gradient"])
        return line(*operator, symbol(value["function"]), bracketed(symbol(value["point"])))
    if (member := _SHIFTED.fullmatch(name)) and _is_letter(member["letter"]):
        sign = Glyph("operator", "+" if member["sign"] == "plus" else "−")
        return Scripts(_glyph(member["letter"]), line(_glyph(member["index"]), sign, _glyph(member["by"])))
    head, *tails = name.split("_")
    if not tails and (found := re.fullmatch(r"([A-Za-z]+)([0-9]+)", name)) and _is_letter(found[1]):
        head, tails = found[1], [found[2]]
    if not all((head, *tails)):
        return Glyph("word", name)
    return Scripts(_glyph(head), listed(map(_glyph, tails))) if tails else _glyph(head)


def _is_letter(text: str) -> bool:
    return len(text) == 1 or text in _LETTERS


def _glyph(text: str) -> Glyph:
    if text.isdecimal():
        return Glyph("number", text)
    slanted = len(text) == 1 or (text in _LETTERS and text.islower())
    return Glyph("letter" if slanted else "word", _LETTERS.get(text, text))


def listed(boxes: Iterable[Box]) -> Box:
    return line(*[part for box in boxes for part in (_COMMA, box)][1:])


def bracketed(box: Box) -> Box:
    return Fenced("(", box, ")")


def relation(sign: str) -> Box:
    return Glyph("relation", sign)


def words(text: str) -> Box:
    return Glyph("text", text)


@dataclass(frozen=True)
class Roles:
    """A parsed tree does not say whether x(k) is a sequence's, or E[X] a mean."""

    sequences: frozenset[str] = frozenset()
    has_random: bool = False
    taken: frozenset[str] = frozenset()  # by the variables and abbreviations
    declared: frozenset[str] = frozenset()  # as functions or sequences, and so no words of the language


_ROLES: ContextVar[Roles | None] = ContextVar("roles", default=None)


def current_roles() -> Roles:
    return _ROLES.get() or Roles()


@contextmanager
def names_as_in(problems: Iterable[Problem]) -> Iterator[None]:
    """A name that is a sequence in one of them and a function in another keeps its brackets in both."""
    kinds: set[tuple[str, str]] = set()
    words: set[str] = set()
    for problem in problems:
        kinds |= {(v.name, v.unknown.kind if v.unknown else "") for v in problem.variables}
        definitions = (given for given in problem.givens if isinstance(given, Definition))
        kinds |= {(given.name, "function" * bool(given.parameters)) for given in definitions}
        own = {getattr(given, "name", "") for given in problem.givens}
        words |= WORDS.keys() & {name for term in terms_of(problem.statement) for name in term.names} - own
    sequences = frozenset(
        name
        for name, kind in kinds
        if kind.endswith("sequence") and (name, "function") not in kinds and name not in words
    )
    has_random = any("random" in kind for _, kind in kinds)
    declared = frozenset(name for name, kind in kinds if kind)
    before = _ROLES.set(Roles(sequences, has_random, frozenset(name for name, _ in kinds), declared))
    try:
        yield
    finally:
        _ROLES.reset(before)
