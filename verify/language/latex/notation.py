"""How a written symbol gets its name in the plain language, and what is known around a formula."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache

from verify.errors import InputError
from verify.language.latex.documents.document_terms import Extremum
from verify.language.latex.lexer import Token, Tokens, argument, closing, texts
from verify.language.latex.vocabulary import ACCENTS
from verify.language.parser import parse_term
from verify.language.scope import Scope
from verify.language.shapes import Shape, shape
from verify.language.tree import ONE, Name, Term

_SIGN_WORDS = {"+": "plus", "-": "minus", "*": "star", "'": "prime", "†": "dagger", "/": "over", "∞": "inf"}
_SIGN_WORDS |= {"∇": "grad", "⊤": "T", ":": "to"}
_SHORT_FORMS = {"epsilon": "eps", "lambda": "lam"}
_ALWAYS_SPELLED = ("cal", "scr", "frak", "bb")


@dataclass(frozen=True)
class Written:
    """A letter with its scripts. `marks` are part of its name; `upper` may be a power."""

    head: Token
    lower: Tokens
    marks: Tokens
    upper: Tokens
    end: int  # the index of the token after it

    @property
    def counted(self) -> Written:
        """With its superscript taken for a part of its name."""
        at = [replace(token, kind="text", text="at") for token in self.upper[:1]]
        return replace(self, marks=[*self.marks, *at, *self.upper], upper=())

    @property
    def whole(self) -> Written:
        """What its subscript may be an index of."""
        return replace(self, lower=())

    @property
    def unmarked(self) -> Written:
        return replace(self, marks=())

    @property
    def signature(self) -> tuple[object, ...]:
        return signature([self.head]), signature(self.lower), signature(self.marks)


@dataclass(frozen=True)
class Symbol:
    """What a name stands for in the source."""

    signature: tuple[object, ...]
    stem: str  # the name of its letter alone
    bold: bool = False


def signature(tokens: Tokens) -> tuple[object, ...]:
    """Equal for two spellings of one thing, as `x_{1}` and `x_1` are, and for no others."""
    kept, index = [], 0
    while index < len(tokens):
        if tokens[index].is_sign("{") and closing(tokens, index) == index + 2:
            kept.append(tokens[index + 1])
            index += 3
        else:
            kept.append(tokens[index])
            index += 1
    return tuple((token.text, token.style * (token.kind == "name"), token.accents) for token in kept)


def written_at(tokens: Tokens, start: int) -> Written:
    lower: Tokens = ()
    upper: Tokens = ()
    marks: list[Token] = []
    index = start + 1
    while index < len(tokens):
        token = tokens[index]
        script, after = argument(tokens, index + 1) if token.is_sign("_", "^") else ((), index + 1)
        if token.is_sign("'") and not upper:
            marks.append(token)
        elif not script or script[0].kind == "stop":
            break
        elif token.text == "_" and not lower:
            lower = script
        elif token.text == "^" and not upper and all(map(_is_mark, script)):
            marks += script
        elif token.text == "^" and not upper:
            upper = script
        else:
            break
        index = after
    return Written(tokens[start], lower, marks, upper, index)


def symbols_in(tokens: Tokens) -> Iterator[Written]:
    """Each letter with its scripts, those in scripts too."""
    return (written_at(tokens, index) for index, token in enumerate(tokens) if token.kind == "name")


def is_symbol(tokens: Tokens) -> bool:
    """Whether these are one letter with its scripts."""
    return bool(tokens) and tokens[0].kind == "name" and written_at(tokens, 0).end == len(tokens)


def is_transpose(upper: Tokens) -> bool:
    return texts(upper) in (("T",), ("⊤",), ("-", "T"), ("-", "⊤"))


def _is_mark(token: Token) -> bool:
    is_word = token.kind == "name" and token.style == "rm" and len(token.text) > 1
    return token.is_sign("*", "'", "†", "+", "-") or token.kind in ("text", "function") or is_word


def values_in(tokens: Tokens) -> set[tuple[object, ...]]:
    """The symbols that stand somewhere with no bracket after them, and so are not functions."""
    found = set()
    for index, token in enumerate(tokens):
        if token.kind == "name" and not (index and tokens[index - 1].is_sign("∇")):
            written = written_at(tokens, index)
            if not (written.end < len(tokens) and tokens[written.end].is_sign("(", "[")):
                found.add(written.signature)
    return found


def font_clashes(formulas: Iterable[Tokens], *, subscripts: bool = True) -> frozenset[tuple[str, bool]]:
    """The letters that occur in two fonts, each with whether it has a subscript there."""
    styles: dict[tuple[str, bool], set[str]] = defaultdict(set)
    for written in (written for tokens in formulas for written in symbols_in(tokens)):
        if not written.head.style.endswith(_ALWAYS_SPELLED):
            styles[written.head.text, subscripts and bool(written.lower)].add(written.head.style)
    return frozenset(letter for letter, found in styles.items() if len(found) > 1)


def spell(tokens: Tokens) -> str:
    pieces = []
    for token in tokens:
        if token.kind in ("name", "digit") and len(token.text) == 1 and not token.accents:
            pieces.append(token.text)
        else:
            pieces.append("_".join(["", _SIGN_WORDS.get(token.text, token.text), *token.accents, ""]))
    return re.sub("[^A-Za-z0-9]+", "_", "".join(pieces)).strip("_")


@lru_cache(maxsize=4096)
def _is_free_name(name: str) -> bool:
    try:
        return parse_term(name) == Name(name)
    except InputError:
        return False


@dataclass
class Notation:
    """What the reading of a formula depends on. It also records the symbols read, to keep them apart."""

    known: frozenset[str] = frozenset()  # the names that the givens use
    scope: Scope = field(default_factory=lambda: Scope((), {}))
    clashes: frozenset[tuple[str, bool]] = frozenset()
    euler: bool = False  # whether a bare e is Euler's number
    declaring: str = ""  # "name" or "range", while the subject of a declaration is read
    # A document's shapes are worked out afterwards. These kinds of letters guide its reading alone.
    in_document: bool = False
    vectors: frozenset[str] = frozenset()  # letters whose superscripts count iterations
    iterates: frozenset[str] = frozenset()  # letters for which a superscript k or t does
    matrices: frozenset[str] = frozenset()
    numbers: frozenset[str] = frozenset()
    functions: frozenset[str] = frozenset()
    size: Term | None = None  # the only one that the letters of the formula were declared with
    grams: dict[str, Term] = field(default_factory=dict)  # by the letter A, the name that A^T A was given
    values: set[tuple[object, ...]] = field(default_factory=set)
    symbols: dict[str, Symbol] = field(default_factory=dict)
    extrema: dict[str, Extremum] = field(default_factory=dict)  # by their labels

    def shape(self, term: Term) -> Shape | None:
        """None for a number, and for what cannot be checked yet."""
        try:
            return shape(self.scope.term(term))
        except InputError:
            return None

    def sizes(self) -> list[Term]:
        """The lengths that a vector with none stated may have."""
        shapes = (self.shape(Name(name)) for name in (*self.scope.matrices, *self.scope.definitions))
        return list(dict.fromkeys(size for found in shapes for size in found or () if size != ONE))

    def stem(self, head: Token, lowered: bool = False) -> str:
        spelled = head.style.endswith(_ALWAYS_SPELLED) or (head.text, lowered) in self.clashes
        reserved = head.text == "pi" and head.style
        return f"{head.text}_{head.style}" if head.style and (spelled or reserved) else head.text

    def spelling(self, written: Written) -> str:
        stem = self.stem(written.head, bool(written.lower))
        parts = [stem, *written.head.accents, spell(written.lower), spell(written.marks)]
        return self.as_given("_".join(filter(None, parts)))

    def name(self, written: Written) -> Name:
        return Name(self.spelling(written), position=written.head.position)

    def as_given(self, name: str) -> str:
        """The givens' own spelling of a name: `x1` for `x_1`, `eps` for `epsilon`, `hat_x` for `x_hat`."""
        letter, *rest = name.split("_")
        for first in (letter, _SHORT_FORMS.get(letter, letter), f"var{letter}"):
            orders = [[first, *rest]]
            if rest and rest[0] in ACCENTS.values():
                orders.append([rest[0], first, *rest[1:]])
            for spelling in (joint.join(order) for order in orders for joint in ("_", "")):
                if spelling in self.known:
                    return spelling
        return name

    def register(self, spelling: str, symbol: Symbol) -> str:
        """The name of this symbol and of no other."""
        name, count = spelling, 1
        while not _is_free_name(name) or self.symbols.setdefault(name, symbol).signature != symbol.signature:
            count += 1
            name = f"{spelling}_v{count}"
        return name
