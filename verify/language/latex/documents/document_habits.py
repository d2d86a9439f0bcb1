r"""Habits of notation that only the whole formula shows: X' for a transpose, and \Delta x for one symbol."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from verify.language.latex.documents.document_cursor import DocumentCursor
from verify.language.latex.documents.document_tokens import is_capital, mentions, term_end
from verify.language.latex.lexer import Token, Tokens, closing, texts
from verify.language.latex.notation import written_at

_USUAL_INCREMENTS = ("t", "x", "y", "z")


def respelled(reader: DocumentCursor, tokens: Tokens) -> Tokens:
    if "'" in texts(tokens) and any(is_sure for _, is_sure in _primes(reader, reader.everything)):
        tokens = _with_transposes(tokens, {prime.position for prime, _ in _primes(reader, tokens)})
    if "Delta" in texts(tokens) and _is_increment(reader):
        tokens = _with_increments(reader, tokens)
    return _with_products(reader, tokens) if "Pi" in texts(tokens) else tokens


def _with_products(reader: DocumentCursor, tokens: Tokens) -> list[Token]:
    r"""\Pi_i is a product sign if a factor with the same index follows, and the text has no Π of its own."""
    kept = list(tokens)
    for index, token in enumerate(tokens):
        if token.text != "Pi" or token.style or "Pi" in reader.notation.matrices:
            continue
        written = written_at(tokens, index)
        rest = tokens[written.end : term_end(tokens, written.end, "")]
        reader.spend(len(rest))
        is_index = texts(written.lower[:1]) in (("i",), ("j",), ("k",), ("t",))
        if is_index and mentions(rest, [written.lower[:1]]):
            kept[index] = replace(token, kind="sign", text=r"\prod")
    return kept


def _primes(reader: DocumentCursor, tokens: Tokens) -> Iterator[tuple[Token, bool]]:
    """Those on a vector or a matrix, each with whether it can only be a transpose, as in X'X or x'A."""
    notation = reader.notation
    reader.spend(len(tokens))

    def is_vector(token: Token) -> bool:
        is_bold = token.kind == "name" and "bold" in token.style and not is_capital(token)
        return is_bold or token.text in notation.vectors

    def is_array(token: Token) -> bool:
        is_other = token.text in notation.numbers or token.text in notation.functions
        return is_vector(token) or (is_capital(token) and not is_other)

    for index, token in enumerate(tokens):
        end = closing(tokens, index) if token.is_sign("(") else index
        if not any(map(is_array, tokens[index : end + 1])):
            continue
        written = written_at(tokens, end) if end < len(tokens) else None
        if written and texts(written.marks) == ("'",) and not written.upper:
            after = tokens[min(written.end, len(tokens) - 1)]
            is_followed = written.end < len(tokens) and is_array(after)
            is_paired = is_followed and (is_vector(token) or after.text == token.text)
            is_form = (is_followed or after.is_sign("(")) and any(map(is_vector, tokens[index:end]))
            yield written.marks[0], is_paired or is_form


def _with_transposes(tokens: Tokens, places: set[int]) -> list[Token]:
    kept: list[Token] = []
    for token in tokens:
        if token.is_sign("'") and token.position in places:
            kept += [] if kept[-1].is_sign("^") else [replace(token, text="^")]
            token = replace(token, text="⊤")
        kept.append(token)
    return kept


def _is_increment(reader: DocumentCursor) -> bool:
    """Whether each Δ stands right before a letter, and so is no number of its own."""
    tokens, notation = reader.everything, reader.notation
    reader.spend(len(tokens))
    followers = [tokens[index + 1 : index + 2] for index, token in enumerate(tokens) if token.text == "Delta"]
    is_own = any("Delta" in kind for kind in (notation.numbers, notation.matrices, notation.known))
    return not is_own and all(after and after[0].kind == "name" and not after[0].gap for after in followers)


def _with_increments(reader: DocumentCursor, tokens: Tokens) -> list[Token]:
    kept: list[Token] = []
    has_usual = "Delta x" in " ".join(texts(reader.everything))
    for token in tokens:
        is_script = len(kept) > 1 and kept[-2].is_sign("^", "_")
        if kept and kept[-1].text == "Delta" and not (is_script or kept[-1].accents) and token.kind == "name":
            first = kept.pop()
            token = replace(token, accents=(*token.accents, "Delta"), position=first.position, gap=first.gap)
            if token.text not in _USUAL_INCREMENTS and not has_usual:
                reader.doubt(f"{reader.source(token)} is read as one symbol, and may be a product")
        kept.append(token)
    return kept
