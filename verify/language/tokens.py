"""Text to tokens. Unicode and other ways of typing a sign end here."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from verify.errors import InputError
from verify.language.limits import MAX_LENGTH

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
    **dict.fromkeys("·⋅×∗∙", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("′’", "'"),
    **dict.fromkeys("≔≜", ":="),
    **{"≠": "!=", "=": "==", "**": "^", "∥": "‖", "∣": "|", "⪰": "≽"},
}
_WORDS = {"∞": "oo", "∈": "in", "ℤ": "Z", "ℝ": "R", "ℕ": "N", "⊤": "T"}
_VULGAR = "½⅓⅔¼¾⅕⅙⅛"
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵏᵐᵗᵀ", "0123456789+-nikmtT", strict=True))
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_LETTER = "A-Za-zα-ωΑ-Ωµϵϕϑϱℓ"
_TOKEN = re.compile(
    rf"""(?P<space>[\s\u200b\u2060\ufeff]+)
      | (?P<number>(?:[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+)(?:[eE][-+]?[0-9]+)?)
      | (?P<name>[{_LETTER}](?:[{_LETTER}0-9_{_LOWERED}])*)
      | (?P<raised>[{"".join(_RAISED)}]+)
      | (?P<index>_[A-Za-z0-9]+|[{_LOWERED}]+)
      | (?P<sign>:=|==|!=(?!=)|<=|>=|\*\*|.)""",
    re.VERBOSE | re.DOTALL,
)
_KNOWN_SIGNS = {*"+-*/^()[],<>!'|‖⟨⟩√⌊⌋⌈⌉≻≽", ":=", "==", "!=", "<=", ">="}


@dataclass(frozen=True)
class Token:
    kind: str  # number, name, sign, index (as in ‖A‖_F), raised (a superscript), end
    text: str
    position: int


def _spell(name: str) -> str:
    spelled = "".join(GREEK.get(letter, letter) for letter in unicodedata.normalize("NFKC", name))
    return {"lambdamax": "lambda_max", "lambdamin": "lambda_min"}.get(spelled, spelled)


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the text is longer than the limit of {MAX_LENGTH:,} characters", text, MAX_LENGTH)
    tokens = []
    for match in _TOKEN.finditer(text.rstrip().removesuffix(".")):
        kind, piece, position = str(match.lastgroup), match.group(), match.start()
        if kind == "space":
            continue
        if kind == "name" and len(piece) > 1 and "π" in piece and not re.search("[_0-9]", piece):
            # `2πr` is a product, never a name with pi in it.
            parts = list(re.finditer("π|[^π]+", piece))
            for part in parts:
                tokens += [Token("sign", "*", position)] * (part is not parts[0])
                tokens.append(Token("name", _spell(part.group()), position + part.start()))
            continue
        if kind in ("name", "index"):
            piece = _spell(piece).removeprefix("_")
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
            if piece not in _KNOWN_SIGNS:
                raise InputError(f"the language has no sign {piece!r}", text, position)
        tokens.append(Token(kind, piece, position))
    return [*tokens, Token("end", "", len(text.rstrip()))]
