"""Names, lists and brackets on the page."""

from __future__ import annotations

import re
from collections.abc import Iterable

from verify.language.tokens import GREEK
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
