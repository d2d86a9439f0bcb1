"""Formulas as MathML Core, which browsers show with no script and no download."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from verify.report.boxes import (
    Box,
    Fenced,
    Glyph,
    Grid,
    Line,
    Marked,
    Root,
    Scripts,
    Stack,
    bars_within,
    is_tall,
)

_BOLD = {"0": "𝟎", "1": "𝟏", "e": "𝐞"}
_SHORTEST_PIECE = 260  # characters of markup


def mathml(box: Box, *, display: bool = False) -> str:
    def opens_a_line(part: Box) -> bool:
        sign = part.inner if isinstance(part, Marked) else part
        return isinstance(sign, Glyph) and sign.kind in ("relation", "operator")

    parts = box.parts if isinstance(box, Line) else (box,)
    return in_pieces(((_element(part), opens_a_line(part)) for part in parts), display=display)


def in_pieces(parts: Iterable[tuple[str, bool]], *, display: bool) -> str:
    """Several <math> elements if it is long: browsers break lines between them, and never inside one."""
    pieces = [""]
    for markup, may_open_a_line in parts:
        if may_open_a_line and len(pieces[-1]) >= _SHORTEST_PIECE:
            pieces.append("")
        pieces[-1] += markup
    opening = '<math displaystyle="true">' if display else "<math>"
    return "<wbr>".join(f"{opening}{piece}</math>" for piece in pieces)


def _element(box: Box) -> str:
    match box:
        case Glyph():
            return _token(box)
        case Line(parts):
            return f"<mrow>{''.join(map(_element, parts))}</mrow>"
        case Stack(top, bottom, bar):
            opening = "<mfrac>" if bar else '<mfrac linethickness="0">'
            return f"{opening}{_element(top)}{_element(bottom)}</mfrac>"
        case Scripts(base, lower, upper):
            limits = isinstance(base, Glyph) and base.kind == "large" and base.text != "∫"
            tags = ("munder", "mover", "munderover") if limits else ("msub", "msup", "msubsup")
            tag = tags[2 if lower and upper else 1 if upper else 0]
            return f"<{tag}>{''.join(_element(part) for part in (base, lower, upper) if part)}</{tag}>"
        case Fenced(opening, inner, closing):
            start = "<mo>" if is_tall(inner) else '<mo stretchy="false">'
            if opening in "|‖" and (depth := bars_within(inner)):
                start = f'<mo minsize="{1 + 0.4 * depth:g}em" lspace="0.1em" rspace="0.1em">'
            return f"<mrow>{start}{opening}</mo>{_element(inner)}{start}{closing}</mo></mrow>"
        case Root(inner):
            return f"<msqrt>{_element(inner)}</msqrt>"
        case Grid(rows):
            cells = ("".join(f"<mtd>{_element(cell)}</mtd>" for cell in row) for row in rows)
            return f"<mtable>{''.join(f'<mtr>{row}</mtr>' for row in cells)}</mtable>"
        case Marked(Glyph("operator" | "relation") as sign):
            return _token(sign).replace("<mo", '<mo class="changed"', 1)
        case Marked(inner):
            return f'<mrow class="changed">{_element(inner)}</mrow>'


def _token(glyph: Glyph) -> str:
    text = escape(glyph.text)
    match glyph.kind:
        case "word" if glyph.text == "⊤":
            return "<mi>𝖳</mi>"
        case "word" if len(glyph.text) == 1:
            return f'<mi mathvariant="normal">{text}</mi>'
        case "letter" | "word":
            return f"<mi>{text}</mi>"
        case "number" | "bold":
            return f"<mn>{_BOLD[text] if glyph.kind == 'bold' else text}</mn>"
        case "text":
            return f"<mtext>{text.replace(' ', '&nbsp;')}</mtext>"
        case "gap":
            return '<mspace width="0.17em"></mspace>'
        case "sign" if glyph.text != ",":
            return f'<mo lspace="0" rspace="0">{text}</mo>'
        case "operator" if glyph.text != "⋅":
            return f'<mo form="infix">{text}</mo>'  # also where it starts a line
        case "large" if glyph.text.isalpha():
            return f'<mo lspace="0" rspace="0.17em" movablelimits="true">{text}</mo>'
    return f"<mo>{text}</mo>"
