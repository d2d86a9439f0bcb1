"""What every part of a document's reader needs: the names of letters, their items, and opaque pieces."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from hashlib import sha256
from typing import TypeVar

from verify.errors import InputError
from verify.language.latex.documents.document_terms import letter_of
from verify.language.latex.documents.document_tokens import EXTREMA, is_capital, is_lone, term_end, tidied
from verify.language.latex.formulas import Reader
from verify.language.latex.lexer import Token, Tokens, closing, is_wrapped, split, texts, tokenize
from verify.language.latex.notation import (
    Notation,
    Symbol,
    Written,
    is_symbol,
    is_transpose,
    signature,
    spell,
    symbols_in,
    written_at,
)
from verify.language.term_parts import applications
from verify.language.tree import Name, Term

Found = TypeVar("Found")
POWERS = (("2",), ("3",), ("4",))  # superscripts that count no iteration
_MARKS = ("*", "'", "†", "+", "-", "∞", "∘", r"\parallel", r"\sharp", r"\flat")
_LABELS = ("min", "max", "opt", "avg", "eff", "new", "old", "init", "out", "best")
_COUNTERS = ("k", "t", "0", "1", "K", "T")
_USUAL_FUNCTIONS = ("f", "g", "h", "F", "phi", "psi", "Phi", "Psi", "ell")
_EFFORT = 20  # tokens passed over for each character; trying one reading after another must stay cheap


@lru_cache(maxsize=8)
def _tokens_of(text: str) -> Tokens:
    try:
        return tidied(tokenize(text), text)
    except InputError:
        return ()


class DocumentCursor(Reader):
    def __init__(self, text: str, notation: Notation) -> None:
        super().__init__(text, notation)
        self.doubts: list[str] = []  # where another reading is possible
        self.effort = _EFFORT * (len(text) + 200)
        self.meanings: dict[object, object] = {}

    @property
    def everything(self) -> Tokens:
        """The whole text, of which one side is read at a time."""
        return _tokens_of(self.text)

    @cached_property
    def called(self) -> set[tuple[object, ...]]:
        """The symbols that the text applies to a lone argument."""
        tokens = self.everything
        heads = (w for w in symbols_in(tokens) if texts(tokens[w.end : w.end + 1]) == ("(",) and not w.upper)
        return {head.signature for head in heads if is_lone(tokens[head.end + 1 : closing(tokens, head.end)])}

    def spend(self, tokens: int) -> None:
        self.effort -= tokens
        if self.effort < 0:
            raise InputError("this formula is too intricate to read", self.text, 0)

    def doubt(self, line: str) -> None:
        if line not in self.doubts:
            self.doubts.append(line)

    def keep_apart(self, reading: object, writing: object, token: Token) -> None:
        """Two things that are written differently must not silently become one."""
        if self.meanings.setdefault(reading, writing) != writing:
            raise self.fail(f"{self.source(token)} is used in two ways here", token)

    def attempt(self, reading: Callable[[], Found]) -> Found | None:
        """None, with nothing moved, if it cannot be read that way."""
        index, bound, doubts = self.index, list(self.bound), len(self.doubts)
        try:
            return reading()
        except InputError:
            self.index, self.bound[:] = index, bound
            del self.doubts[doubts:]
            return None

    def letter(self, written: Written) -> Name:
        """Its name, in which accents, marks and words have a part, and indices have none."""
        head, notation = written.head, self.notation
        stem = notation.stem(head, (head.text, True) in notation.clashes)
        words = tuple(spell(part) for part in split(written.lower, ",") if self.is_word(part))
        marks = spell(self.marked(written).marks)
        spelling = "_".join(filter(None, [stem, *head.accents, *words, marks]))
        symbol = Symbol((signature([head]), words or (), marks or ()), stem, "bold" in head.style)
        return Name(notation.register(spelling, symbol), position=head.position)

    def letters(self, tokens: Tokens) -> set[str]:
        return {self.letter(written).name for written in symbols_in(tokens)}

    def is_word(self, part: Tokens) -> bool:
        r"""As the subscripts of L_{\max}, x_*, x_{opt} and M_{GS} are."""
        typed = "".join(texts(part))
        if not part or "$" in typed:
            return False
        if all(t.is_sign(*_MARKS) or t.kind in ("text", "function") or t.style == "rm" for t in part):
            return typed not in self.bound
        if typed in _LABELS:
            return True
        is_plain = all(t.kind == "name" and len(t.text) == 1 and t.text not in self.bound for t in part)
        is_abbreviation = len(part) == 2 and typed.isupper()
        return is_plain and (is_abbreviation or (len(part) > 2 and bool({*typed} - {*"ijklmn"})))

    def marked(self, written: Written) -> Written:
        r"""With the marks of x^{*\top}, x^\perp and x^{new} taken out of the superscript."""
        upper = written.upper
        is_mark = (len(upper) == 1 and upper[0].is_sign(*_MARKS)) or "".join(texts(upper)) in _LABELS
        count = len(upper) if is_mark else int(bool(upper) and upper[0].is_sign("*", "'"))
        return replace(written, marks=[*written.marks, *upper[:count]], upper=upper[count:])

    def is_matrix(self, written: Written) -> bool:
        is_bold = "bold" in written.head.style and is_capital(written.head)
        return is_bold or self.letter(written).name in self.notation.matrices

    def has_matrix(self, tokens: Tokens) -> bool:
        return any(self.is_matrix(found) or self.is_matrix(found.unmarked) for found in symbols_in(tokens))

    def is_function(self, written: Written) -> bool:
        """Whether it is declared as one, or else is a letter that usually is one."""
        notation, letter = self.notation, self.letter(written).name
        is_declared = letter in notation.numbers or letter in notation.vectors or self.is_matrix(written)
        is_declared |= letter in self.bound or "bold" in written.head.style
        return letter in notation.functions or (written.head.text in _USUAL_FUNCTIONS and not is_declared)

    def member(self, written: Written) -> tuple[Term, Tokens]:
        """The letter or its item, and what is left of the superscript."""
        written = self.marked(written)
        head, letter, lower = written.head, self.letter(written), written.lower
        if is_wrapped(lower, "(") and len(split(lower[1:-1], ",")) > 1:
            lower = lower[1:-1]
        parts = [part for part in split(lower, ",") if lower and not self.is_word(part)]
        below = [self.subscript(index, head) for part in parts for index in _side_by_side(part, head)]
        counter, upper = self.counter(written, letter.name)
        above = self.read_list(counter, head) if counter else []
        if not below and not above:
            return letter, upper
        is_raised_first = bool(upper and lower) and upper[0].position < lower[0].position
        if len(below) > 1 and is_raised_first and is_capital(head):
            raise self.fail("an entry of a power, or a power of an entry? Add brackets", head)
        item = self.node(head, "item", letter, *below, *above)
        self.keep_apart(item, len(below), head)
        return item, upper

    def plain(self, tokens: Tokens, head: Token) -> Term:
        """An index or an argument, where a lone e is an edge rather than Euler's number."""
        with self.binding(*["e"] * (texts(tokens) == ("e",))):
            return self.read(tokens, head)

    def subscript(self, tokens: Tokens, head: Token) -> Term:
        """x_{(i)} is not x_i, and the indices of A_{(i+1)j} do not commute."""
        index = self.plain(tokens, head)
        is_product = any(all(x.names for x in part.args) for part in applications([index], "*"))
        if is_product or is_wrapped(tokens, "(", "["):
            raise self.fail("this subscript is no index", tokens[0])
        return index

    def counter(self, written: Written, letter: str) -> tuple[Tokens, Tokens]:
        """The part of a superscript that counts iterations, and the rest."""
        upper, notation = written.upper, self.notation
        if upper and upper[0].is_sign("("):
            end = closing(upper, 0)
            if end + 1 == len(upper) or is_transpose(upper[end + 1 :]):
                return upper[1:end], upper[end + 1 :]
        if not upper or is_transpose(upper) or upper[0].is_sign("-") or texts(upper) in POWERS:
            return (), upper
        is_counter = upper[0].text in _COUNTERS and not {"/", r"\frac"} & {*texts(upper[1:2])}
        is_vector = letter in notation.vectors or notation.declaring == "name"
        stem = notation.symbols[letter].stem  # \hat x^k is an iterate if x^k is
        is_iterate = letter in notation.iterates or stem in notation.iterates or stem in notation.vectors
        if not (is_vector or (is_iterate and is_counter)):
            return (), upper
        if written.lower and not is_counter:
            self.doubt(f"the superscript of {letter} is read as an index, and may be a power")
        is_transposed = upper[-1].is_sign("⊤") or (upper[0].kind == "name" and texts(upper[1:]) == ("T",))
        return (upper[:-1], upper[-1:]) if is_transposed else (upper, ())

    def since(self, start: int, op: str = "opaque", bound: Iterable[Tokens] = ()) -> Term:
        """All that has been passed over from `start` on, as one piece."""
        if self.index >= len(self.tokens):
            raise self.fail("this bracket is never closed", self.tokens[start])
        return self.piece(self.tokens[start : self.index], op, bound)

    def through_bracket(self, start: int, op: str = "opaque") -> Term:
        """The same, with the bracket that comes next."""
        self.bracketed()
        return self.since(start, op)

    def product_end(self, start: int | None = None) -> int:
        """Of the one that begins at `start`, or else comes next."""
        return term_end(self.tokens, self.index if start is None else start, self.bar)

    def piece(self, tokens: Tokens, op: str = "opaque", bound: Iterable[Tokens] = ()) -> Term:
        """What is known only by how it is written. The `bound` symbols are its own, and no parts of it."""
        self.spend(len(tokens))
        for token, following in zip(tokens, [*texts(tokens[1:]), ""], strict=True):
            if token.is_sign(r"\pm", r"\mp") or (token.text in ("O", "o") and following == "("):
                raise self.fail("this has no one value, so it cannot be read here", token)
        key = (signature(tokens), [token.style for token in tokens if token.kind == "digit"])
        words = re.sub("^[^A-Za-z]+", "", spell(tokens)[:20]).rstrip("_") or "piece"
        label = f"{words}_{sha256(repr(key).encode()).hexdigest()[:10]}"
        label = self.notation.register(label, Symbol(key, label))
        own = {self.letter(written_at(s, 0)).name for s in bound if not written_at(s, 0).lower}
        parts = dict.fromkeys(self.parts(tokens, own - {*self.bound}))
        self.spend(0)  # with no effort left, a part may have been missed
        return self.node(tokens[0], op, Name(label, position=tokens[0].position), *parts)

    def parts(self, tokens: Tokens, own: set[str]) -> list[Term]:
        found: list[Term] = []
        index, is_listed = 0, "…" in texts(tokens)
        while index < len(tokens):
            token, written = tokens[index], written_at(tokens, index)
            index += 1
            if token.kind == "text":
                for formula in re.findall(r"\$([^$]*)\$|\b([b-zB-Z])\b", token.text):
                    found += self.parts(tokenize("".join(formula)), own)
            is_operator = token.style == "rm" and texts(tokens[written.end :][:1]) in (("(",), ("[",))
            is_operator |= token.style == "bb" or token.text in (*EXTREMA, "Pr", "I")
            if token.kind != "name" or is_operator:
                continue
            member = self.attempt(partial(self.member, written))
            if member and not member[0].names & own and not is_listed:
                found += [member[0], *self.parts(member[1], own)]
                index = written.end
            elif (letter := self.letter(written)).name not in own:
                found.append(letter)
        return found

    def named(self, tokens: Tokens) -> Term | None:
        """The letter or item that these tokens are, if they are one."""
        member = self.attempt(lambda: self.member(written_at(tokens, 0))) if is_symbol(tokens) else None
        return member[0] if member and not member[1] and letter_of(member[0]) else None


def _side_by_side(part: Tokens, head: Token) -> list[Tokens]:
    """`ij` and `1j` are two indices; `11` is one, and so is the `2k` of a small letter."""
    pieces, index = [], 0
    while index < len(part):
        end = written_at(part, index).end
        pieces.append(part[index:end])
        index = end
    kinds = [piece[0].kind for piece in pieces]
    is_multiple = kinds == ["digit", "name"] and part[0].text not in "01" and not is_capital(head)
    is_listed = "name" in kinds and {*kinds} <= {"name", "digit"} and kinds.count("digit") < 2
    return pieces if is_listed and not is_multiple else [part]
