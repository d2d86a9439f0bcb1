"""Text to tokens. Unicode and other ways of typing a sign end here."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from verify.errors import InputError
from verify.language.input_limits import MAX_LENGTH

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split(), strict=True))
GREEK |= {letter.upper(): name.capitalize() for letter, name in GREEK.items()}

_SIGNS = {
    **dict.fromkeys(["≤", "⩽", "≦"], "<="),
    **dict.fromkeys(["≥", "⩾", "≧"], ">="),
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("·⋅×∗∙@", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("′’", "'"),
    **dict.fromkeys("≔≜", ":="),
    **dict.fromkeys("→⟶", "->"),
    "∼": "~",
    **dict.fromkeys(["⇒", "⟹", "==>"], "=>"),
    **dict.fromkeys(["⇔", "⟺", "<==>"], "<=>"),
    **{"∧": "and", "∨": "or", "~=": "≈"},
    **{"≠": "!=", "=": "==", "**": "^", ".T": "'", "∥": "‖", "∣": "|", "⪰": "≽"},
}
_WORDS = {"∞": "oo", "∈": "in", "ℤ": "Z", "ℝ": "R", "ℕ": "N", "⊤": "T", "𝔼": "E", "𝒪": "O"}
_VULGAR = "½⅓⅔¼¾⅕⅙⅛"
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵏᵐᵗᵀ", "0123456789+-nikmtT", strict=True))
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_IN_AN_INDEX = "ₖᵢⱼₗₘₙₜ₊₋"
_LETTER = "A-Za-zα-ωΑ-Ωµϵϕϑϱℓ"
_TOKEN = re.compile(
    rf"""(?P<space>[\s\u200b\u2060\ufeff]+)
      | (?P<number>(?:[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+)(?:[eE][-+]?[0-9]+)?)
      | (?P<name>[{_LETTER}][{_LETTER}0-9_]*(?:[{_LOWERED}]+(?![{_LOWERED}{_IN_AN_INDEX}])(?:_[{_LETTER}0-9_]*)?)?)
      | (?P<raised>[{"".join(_RAISED)}]+)
      | (?P<item>[{_LOWERED}]*[{_IN_AN_INDEX}][{_LOWERED}{_IN_AN_INDEX}]*)
      | (?P<index>_[A-Za-z0-9]+|_∞|[{_LOWERED}]+)
      | (?P<sign>\.T(?![{_LETTER}0-9_])|->|<==?>|==?>|~=|:=|==|!=(?!=)|<=|>=|\*\*|.)""",
    re.VERBOSE | re.DOTALL,
)
_KNOWN_SIGNS = {*"+-*/^()[],<>!'|‖⟨⟩√⌊⌋⌈⌉≻≽∇∀:", "->", "~", ":=", "==", "!=", "<=", ">="}
_KNOWN_SIGNS |= {"and", "or", "=>", "<=>", "≈", *"⊗⊙∘†∫∂"}


@dataclass(frozen=True)
class Token:
    kind: str  # number, name, sign, index (as in ‖A‖_F), raised (a superscript), side (as in 0+), end
    text: str
    position: int


def is_latex(text: str) -> bool:
    return "\\" in text or text.lstrip().startswith("$")


def _spell(name: str) -> str:
    spelled = "".join(GREEK.get(letter, letter) for letter in unicodedata.normalize("NFKC", name))
    return {"lambdamax": "lambda_max", "lambdamin": "lambda_min"}.get(spelled, spelled)


def _name(typed: str, text: str, position: int) -> Token:
    if typed.isascii() and not typed.startswith("lambda"):
        return Token("name", typed, position)
    name, stem = _spell(typed), unicodedata.normalize("NFKC", typed).partition("_")[0]
    letters = re.findall(r"\D\d*", stem)
    if typed[0] == "d" and len(letters) == 2 and "∫" in text[:position]:  # a differential
        return Token("name", name, position)
    if len(letters) > 1 and re.search("[α-ω]", stem) and name not in ("lambda_max", "lambda_min"):
        product = "*".join(map(_spell, letters))
        raise InputError(f"{typed} is ambiguous: write {product}, or {name} for one name", text, position)
    return Token("name", name, position)


def refuse_long(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the text is longer than the limit of {MAX_LENGTH:,} characters", text, MAX_LENGTH)


def tokenize(text: str) -> list[Token]:
    refuse_long(text)
    tokens = []
    for match in _TOKEN.finditer(text.rstrip().removesuffix(".")):
        kind, piece, position = str(match.lastgroup), match.group(), match.start()
        if kind == "space":
            continue
        if kind == "name" and len(piece) > 1 and "π" in piece and not re.search("[_0-9]", piece):
            # `2πr` is a product, never a name with pi in it.
            parts = re.finditer("π|[^π]+", piece)
            tokens += [_name(part.group(), text, position + part.start()) for part in parts]
            continue
        if kind == "name":
            tokens.append(_name(piece, text, position))
            continue
        if kind == "item":  # xₖ₊₁ is x(k + 1)
            inner = tokenize(f"({' '.join(re.findall(r'[0-9]+|.', unicodedata.normalize('NFKC', piece)))})")
            tokens += [Token(token.kind, token.text, position) for token in inner[:-1]]
            continue
        if kind == "index":
            piece = _spell(piece).removeprefix("_").replace("∞", "oo")
        elif kind == "raised":
            piece = "".join(_RAISED[letter] for letter in piece)
        elif piece in _WORDS:
            kind, piece = "name", _WORDS[piece]
        elif piece in _VULGAR:
            if tokens and tokens[-1].kind == "number":
                raise InputError("write this mixed number as a sum or a product, with + or *", text, position)
            top, bottom = unicodedata.normalize("NFKC", piece).split("⁄")
            pieces = [("sign", "("), ("number", top), ("sign", "/"), ("number", bottom), ("sign", ")")]
            tokens += [Token(*pair, position) for pair in pieces]
            continue
        elif kind == "sign":
            piece = _SIGNS.get(piece, piece)
            if piece in "…⋯" or text.startswith("...", position):
                raise InputError("dots are not read: write sum(body, k, lo, hi), or prod(…)", text, position)
            if piece not in _KNOWN_SIGNS and text[position - 1 :][:2] != "∫_":
                raise InputError(f"the language has no sign {piece!r}", text, position)
        tokens.append(Token(kind, piece, position))
    return [*tokens, Token("end", "", len(text.rstrip()))]
