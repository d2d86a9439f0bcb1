"""A document's tokens before they are read: one spelling for each thing, and how far an operator reaches."""

from __future__ import annotations

import re
from dataclasses import replace
from string import ascii_lowercase

from verify.errors import InputError
from verify.language.latex.lexer import (
    Token,
    Tokens,
    argument,
    closing,
    has,
    is_wrapped,
    split,
    texts,
    tokenize,
    unbraced,
)
from verify.language.latex.notation import is_symbol, signature, written_at
from verify.language.latex.vocabulary import FUNCTIONS, MATRIX_ORDERS, RELATIONS

EXTREMA = ("min", "max", "sup", "inf", "limsup", "liminf", "argmin", "argmax")
SAYING = (*RELATIONS, *MATRIX_ORDERS, "∈", r"\notin", r"\sim", r"\subset", r"\subseteq", r"\subsetneq")
SET_SIGNS = (r"\cup", r"\cap", r"\setminus", r"\backslash", r"\bigcup", r"\bigcap", r"\emptyset")
COMPARING = ("!=", "<", "<=", ">", ">=", r"\sim")
_WORDS = {*EXTREMA, "arg", "deg", "dim", "ker", "gcd", "Var", "Cov", "Pr", "Prob", "prox", "proj"}
_WORDS |= {"rank", "sign", "sgn", "span", "dist"}
_PAIRS = ("ij", "jk", "kl", "uv", "ab", "xy", "st")  # in a sum over i < j, both vary
_DEEPEST = 30  # brackets inside brackets, each of which is scanned to its end
_ARITY = {"^": 1, "_": 1, r"\sqrt": 1, r"\frac": 2, r"\binom": 2}
_ENDS = (*SAYING, ",", ";", "&", ":", ":=", "=:", r"\mid", r"\middle")
_OPERATORS = ("+", "-", "·", "×", "*", "/")


def tidied(tokens: Tokens, text: str) -> list[Token]:
    tokens = _with_lone_bars(tokens)
    depth = 0
    for token in tokens:
        depth = max(0, depth + token.nesting)
        if depth > _DEEPEST:
            raise InputError(f"the formula is nested more than {_DEEPEST} deep", text, token.position)
    scripts = (index for index, token in enumerate(tokens) if token.is_sign("^", "_"))
    if unclosed := [index for index in scripts if argument(tokens, index + 1)[1] > len(tokens)]:
        raise InputError("this script is never closed", text, tokens[unclosed[0]].position)
    kept: list[Token] = []
    for token in _without_idle_braces(_with_words(_with_scripts_in_place(tokens, text))):
        word, before = re.sub(r"\\[,;!]|[\\\s~]", "", token.text), texts(kept[-2:])
        if before[-1:] in (("arg",), (r"\lim",)) and (joined := before[-1].lstrip("\\") + word) in EXTREMA:
            kept[-1] = _word(kept[-1], joined, token)
        elif word in _WORDS and token.kind in ("sign", "text"):
            kept.append(_word(token, word, token))
        elif token.is_sign(".") and before == (".", "."):
            kept[-2:] = [replace(kept[-2], text="…", end=token.end)]
        elif token.is_sign(r"\perp", r"\bot") and before[-1:] in (("^",), ("_",)):
            kept.append(replace(token, kind="text", text="perp"))
        else:
            kept.append(token)
    return kept


def _with_lone_bars(tokens: Tokens) -> list[Token]:
    r"""The bar of `[\left. X \right| Y]` or `[X \left| Y \right.]` is no bracket."""
    kept, opened = list(tokens), list[int]()
    for index, token in enumerate(tokens):
        is_in_bar = bool(opened) and kept[opened[-1]].is_sign("|")
        if token.nesting > 0:
            opened.append(index)
        elif token.nesting < 0 and token.is_sign("|") and opened and not is_in_bar:
            kept[index] = replace(token, style="")
        elif token.nesting < 0:
            if is_in_bar and not token.is_sign("|"):
                bar = opened.pop()
                kept[bar] = replace(kept[bar], style="")
            del opened[-1:]
    return kept


def _word(first: Token, word: str, last: Token) -> Token:
    kind = "function" if word in FUNCTIONS else "name"
    return replace(first, kind=kind, text=word, style="rm", end=last.end)


def _with_words(tokens: list[Token]) -> list[Token]:
    """The letters of `diag(v)` or `cost(v)` are no product, though they lack a font."""
    kept: list[Token] = []
    start = 0
    while start < len(tokens):
        end = start + 1
        is_script = bool(start) and tokens[start - 1].is_sign("^", "_")
        while not is_script and end < len(tokens) and _are_joined(tokens[end - 1], tokens[end]):
            end += 1
        word, is_called = "".join(texts(tokens[start:end])), texts(tokens[end : end + 1]) == ("(",)
        is_known = (word in FUNCTIONS or word in _WORDS) and (len(word) > 2 or is_called)
        is_known |= word == "Pr" and texts(tokens[end : end + 1]) == ("[",)
        is_spoken = is_called and re.fullmatch("(?=.+[aeiou])[a-z]{3,}", word) and word not in ascii_lowercase
        is_word = end > start + 1 and (is_known or is_spoken)
        kept += [_word(tokens[start], word, tokens[end - 1])] if is_word else tokens[start:end]
        start = end
    return kept


def _are_joined(first: Token, second: Token) -> bool:
    are_letters = all(t.kind == "name" and t.end == t.position + 1 and not t.style for t in (first, second))
    return are_letters and first.end == second.position


def _with_scripts_in_place(tokens: Tokens, text: str) -> list[Token]:
    r"""`{}^{a}/{}_{b}` is a fraction, any other `{}` is nothing, and \underset gives a subscript."""
    kept: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        if token.is_sign(r"\underset") and text.startswith(token.text, token.position):
            start = token.position + len(token.text)
            both = [
                replace(part, position=part.position + start, end=part.end + start)
                for part in tokenize(text[start : token.end])
            ]
            end = closing(both, 0) + 1
            kept += [*unbraced(both[end:]), replace(token, text="_", gap=0), *both[:end]]
            index += 1 + len(both[end:])
        elif token.is_sign("^", "_") and texts(tokens[index + 1 : index + 3]) == ("{", "}"):
            index += 3
        elif texts(tokens[index : index + 2]) == ("{", "}"):
            index += 2
            slash = argument(tokens, index + 1)[1]
            if texts([*tokens[index : index + 1], *tokens[slash : slash + 4]]) == ("^", "/", "{", "}", "_"):
                kept += [replace(token, text=r"\frac"), *tokens[index + 1 : slash]]
                index = slash + 4
        else:
            kept.append(token)
            index += 1
    return kept


def _without_idle_braces(tokens: list[Token]) -> list[Token]:
    r"""Macros leave braces round a symbol, which must not part `{f_i}` from its `(x)`."""
    arguments: set[int] = set()
    dropped: set[int] = set()
    for index, token in enumerate(tokens):
        start = index + 1
        for _ in range(_ARITY.get(token.text, token.kind == "function")):
            arguments.add(start)
            start = closing(tokens, start) + 1
        if not token.is_sign("{") or (end := closing(tokens, index)) >= len(tokens) or end == index + 1:
            continue
        inner = unbraced(tokens[index + 1 : end])
        if inner and inner[0].style == "bold" and is_symbol(inner):  # \mathbf{x_i} has the index i
            first = tokens.index(inner[0], index) + 1
            tokens[first:end] = [replace(t, style=t.style.removeprefix("bold")) for t in tokens[first:end]]
        if index in arguments or not inner:
            continue
        if "".join(texts(inner)) in _WORDS and all(part.style for part in inner):
            tokens[index] = _word(token, "".join(texts(inner)), tokens[end])
            dropped.update(range(index + 1, end + 1))
        elif _is_idle(inner, texts(tokens[end + 1 : end + 2])):
            tokens[index + 1] = replace(tokens[index + 1], gap=token.gap)
            dropped |= {index, end}
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _is_idle(inner: Tokens, following: tuple[str, ...]) -> bool:
    if has(inner, ",") or (texts(inner[:1]) in (("arg",), (r"\arg",)) and len(inner) == 2):
        return True
    symbol = inner[written_at(inner, 0).end :] if inner[0].is_sign("∇") else inner
    if not is_symbol(symbol):
        return False
    written = written_at(symbol, 0)
    if following == ("_",):
        return symbol is inner and not (written.lower or written.upper)
    return following != ("^",) or (symbol is inner and not written.upper)


def term_end(tokens: Tokens, start: int, bar: str) -> int:
    """Where the product that begins at `start` ends. `bar` would close the bracket that it stands in."""
    index, wants_operand = start, True
    bars: list[str] = []
    while index < len(tokens) - 1:
        token = tokens[index]
        if token.is_sign("^", "_"):
            index = argument(tokens, index + 1)[1]
            continue
        if token.nesting < 0 or token.kind == "text":
            break
        if token.is_sign("|", "‖") and not token.nesting:
            if wants_operand or token.text != (bars[-1] if bars else bar):
                bars.append(token.text)
                wants_operand = True
            elif bars:
                bars.pop()
            else:
                break
        elif not bars and (token.is_sign(*_ENDS) or (token.is_sign("+", "-") and not wants_operand)):
            break
        else:
            wants_operand = token.is_sign(*_OPERATORS) or _is_big(token) or token.kind == "function"
        index = closing(tokens, index) + 1
    return min(index, len(tokens) - 1)


def _is_big(token: Token) -> bool:
    return token.is_sign(r"\sum", r"\prod", r"\lim") or token.text in EXTREMA


def pair_in(lower: Tokens) -> list[Tokens]:
    r"""The letters of `i < j` or `v \sim u`, of which either or both may vary."""
    sides, letters = split(lower, *COMPARING), "".join(texts(lower[::2]))
    is_pair = len(lower) == 3 and len(sides) == 2 and (letters in _PAIRS or letters[::-1] in _PAIRS)
    return sides if is_pair else []


def variables(lower: Tokens) -> list[Tokens]:
    """What the subscript of a sum or a minimum lets vary; nothing if that is not plain."""
    if all(token.kind == "name" and token.text in "ijkl" for token in lower):
        return [[token] for token in lower]
    if (pair := pair_in(lower)) and lower[0].text < lower[2].text:
        return pair
    lower = unbraced(lower[1:]) if lower[0].is_sign(r"\substack") else lower
    clauses = split(split(lower, ":", r"\mid", "|")[0], ",", ";", "\\\\")
    found: dict[object, Tokens] = {}
    for place, clause in enumerate(clauses):
        sides = split(clause, *SAYING, "→")
        is_between = len(sides) > 2 and not has(clause, "∈", "==", "!=", r"\subset", r"\subseteq")
        named = sides[1:-1] if is_between else sides[:1]
        lists = (side[1:-1] if is_wrapped(side, "(", r"\{") else side for side in named)
        parts = [part for listed in lists for part in split(listed, ",")]
        if all(is_symbol(part) and not written_at(part, 0).upper for part in parts):
            is_listed = len(sides) == 1 and any(has(earlier, "==") for earlier in clauses[:place])
            found |= {} if is_listed else {signature(part): part for part in parts}
        elif not place:
            return []
    return [*found.values()]


def suspects(lower: Tokens) -> list[Tokens]:
    """The variables, or else every letter that may be one."""
    return variables(lower) or [[token] for token in lower if token.kind == "name"]


def mentions(tokens: Tokens, symbols: list[Tokens], *, by_entry: bool = False) -> bool:
    """Whether one of the symbols stands here, before any operator that binds it anew."""

    def key(place: Tokens, index: int) -> object:
        written = written_at(place, index)
        return (written.whole if by_entry else written).signature

    wanted = {key(symbol, 0) for symbol in symbols}
    for index, token in enumerate(tokens):
        if _is_big(token):
            lower = written_at(tokens, index).lower
            is_bare = not lower and token.kind == "sign"
            wanted -= {key(symbol, 0) for symbol in (symbols if is_bare else suspects(lower))}
        elif token.kind == "name" and key(tokens, index) in wanted:
            return True
    return False


def is_lone(inner: Tokens) -> bool:
    """Whether a product would need no bracket round this, under any power."""
    if inner and all(token.kind == "digit" for token in inner):
        return True
    upper = written_at(inner, 0).upper if inner else ()
    return is_symbol(inner) and (not upper or upper[0].text in ("(", "k", "t", "0"))


def is_capital(token: Token) -> bool:
    return token.kind == "name" and token.text[0].isupper() and not (token.style == "rm" and token.text[1:])
