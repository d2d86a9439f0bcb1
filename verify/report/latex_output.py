"""Formulas as LaTeX that survives Markdown: no backslash before punctuation, no `<`, `*`, `|` or `[`."""

from __future__ import annotations

import re

from verify.language.tokens import GREEK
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

# TeX has no command for a Greek letter that looks like a Latin one.
_LOOKALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_COMMANDS = (
    GREEK
    | {
        "≠": "ne",
        "≤": "le",
        "≥": "ge",
        "<": "lt",
        ">": "gt",
        "∼": "sim",
        "≈": "approx",
        "∈": "in",
        "∣": "mid",
    }
    | {"→": "to", "⟹": "implies", "⟺": "iff", "⋅": "cdot", "×": "times", "⊗": "otimes", "⊙": "odot"}
    | {"⌊": "lfloor", "⌋": "rfloor", "⌈": "lceil", "⌉": "rceil"}
    | {"[": "lbrack", "]": "rbrack", "{": "lbrace", "}": "rbrace"}
    | {"∑": "sum", "∏": "prod", "∫": "int", "∇": "nabla", "∂": "partial"}
    | {
        "ℓ": "ell",
        "∞": "infty",
        "⊤": "top",
        "…": "dots",
        "ℤ": "mathbb{Z}",
        "ℝ": "mathbb{R}",
        "𝔼": "mathbb{E}",
    }
    | {name: name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan")}
    | {name: name for name in ("exp", "log", "det", "min", "max", "lim")}
    | {letter: f"mathrm{{{latin}}}" for letter, latin in _LOOKALIKES.items()}
)
_SPELLINGS = {sign: f"\\{name}" for sign, name in _COMMANDS.items()} | {"−": "-"}
_BARS = {"|": (r"\lvert", r"\rvert"), "‖": (r"\lVert", r"\rVert")}
_COMMAND_AT_END = re.compile(r"\\[A-Za-z]+$")


def latex(box: Box) -> str:
    match box:
        case Glyph("gap"):
            return r"\thinspace"
        case Glyph("text", text):
            return rf"\text{{{text}}}"
        case Glyph("bold", text):
            return rf"\mathbf{{{text}}}"
        case Glyph("operator" | "relation", text):
            return f" {_SPELLINGS.get(text, text)} "
        case Glyph("word", text) if text not in _SPELLINGS:
            return r"\mathrm{" + text.replace("_", r"\_") + "}"
        case Glyph(_, text):
            return _SPELLINGS.get(text, text)
        case Line(parts):
            return _joined(*map(latex, parts))
        case Stack(top, bottom):
            return rf"\frac{{{latex(top)}}}{{{latex(bottom)}}}"
        case Scripts(base, lower, upper):
            text = f"{{{latex(base)}}}" if isinstance(base, Scripts | Line) else latex(base)
            if lower:  # Markdown takes an underscore between two signs for the start of emphasis
                text += f"{'_' if text[-1].isalnum() else ' _ '}{{{latex(lower)}}}"
            return text + (f"^{{{latex(upper)}}}" if upper else "")
        case Fenced(_, Stack(top, bottom, False)):
            return rf"\binom{{{latex(top)}}}{{{latex(bottom)}}}"
        case Fenced(_, Grid() as grid):
            return latex(grid)
        case Fenced(opening, inner, closing):
            left, right = _BARS.get(opening) or (_SPELLINGS.get(sign, sign) for sign in (opening, closing))
            if is_tall(inner):
                left, right = rf"\left{left}", rf"\right{right}"
            elif opening in _BARS and (depth := bars_within(inner)):
                size = "big" if depth == 1 else "Big"
                left, right = rf"\{size}l{left}", rf"\{size}r{right}"
            return _joined(left, latex(inner), right)
        case Root(inner):
            return rf"\sqrt{{{latex(inner)}}}"
        case Grid(rows):
            cells = r" \cr ".join(" & ".join(map(latex, row)) for row in rows)
            return rf"\begin{{bmatrix}} {cells} \end{{bmatrix}}"
        case Marked(inner):
            return latex(inner)
    raise TypeError(f"not a box: {box!r}")


def _joined(*texts: str) -> str:
    spaced = (
        text + " " * bool(after[:1].isalnum() and _COMMAND_AT_END.search(text[-20:]))
        for text, after in zip(texts, (*texts[1:], ""), strict=True)
    )
    return "".join(spaced)
