"""What the reader of prose asks about a formula in it."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from verify.errors import InputError
from verify.language.latex import statements
from verify.language.latex.documents.document_reader import DocumentReader
from verify.language.latex.documents.document_terms import HEADED
from verify.language.latex.documents.document_tokens import SAYING
from verify.language.latex.lexer import Tokens, closing, has, is_wrapped, split, tokenize
from verify.language.term_parts import is_a
from verify.language.tree import Chain, Given, Name, Term, apply, children

_SIGNS = (*SAYING, ":=", "=:", ":", r"\perp")
_ASSIGNS = re.compile(r"\\(?:gets|(?:long)?leftarrow)(?![a-zA-Z])")


@lru_cache(maxsize=4096)
def inline_tokens(formula: str) -> Tokens:
    try:
        return statements.without_layout(tokenize(formula))
    except InputError:
        return ()


def _tokenized(latex: str) -> tuple[str, Tokens]:
    text = _ASSIGNS.sub("=", latex)
    return text, inline_tokens(text)


class InlineFormulas:
    def __init__(self, reader_for: Callable[[str, Tokens], DocumentReader]) -> None:
        self.reader_for = reader_for

    def givens(self, latex: str) -> list[Given] | None:
        """What it says; None if it cannot be read."""
        text, tokens = _tokenized(latex)
        with suppress(InputError):
            found = self.reader_for(text, tokens).givens(tokens) if tokens else []
            if has(split(tokens, *_SIGNS)[0], "…"):
                found = list(dict.fromkeys(map(_for_each, found)))
            # An assignment that overwrites a letter is no equation.
            chains = [given.terms for given in found if isinstance(given, Chain) and text != latex]
            if not any(occurs(left, right) or _is_start(left, right) for left, right, *_ in chains):
                return found or None
        return None

    def terms(self, latex: str) -> list[Term] | None:
        r"""Its subjects: those of `x, y`, of `x \in R^d`, of `0 < t < 1` or of `Q = A^T A`."""
        text, tokens = _tokenized(latex)
        sides = split(tokens, *_SIGNS)
        is_between = len(sides) > 2 and not has(tokens, "==", ":=", "∈", ":", ",")
        side = sides[1] if is_between or (sides[1:] and sides[0][:1] and _is_bound(sides[0])) else sides[0]
        if side and side[0].is_sign(r"\{", "(") and (_is_indexed(side) or is_wrapped(side, r"\{")):
            side = side[1 : closing(side, 0)]
        parts = [part for part in split(side, ",", "…") if part]
        reader = self.reader_for(text, tokens)
        with suppress(InputError):
            terms = [reader.read(part, part[0]) for part in parts]
            if has(side, "…"):
                terms = [apply("item", children(t)[0], Name("i")) if _is_member(t) else t for t in terms]
            return list(dict.fromkeys(terms)) or None
        return None

    def letters(self, latex: str) -> frozenset[str]:
        text, tokens = _tokenized(latex)
        with suppress(InputError):
            return frozenset(self.reader_for(text, tokens).letters(tokens))
        return frozenset()

    def is_relation(self, latex: str) -> bool:
        text, tokens = _tokenized(latex)
        return has(tokens, *_SIGNS) if tokens else bool(re.search(r"[=<>]|\\(?:[lg]eq?|in)\b", text))


def occurs(part: Term, whole: Term) -> bool:
    """Whether it stands there as a value: x does not in x_k."""
    return part == whole or any(occurs(part, child) for child in children(whole)[is_a(whole, *HEADED) :])


def _is_start(left: Term, right: Term) -> bool:
    """A letter that is assigned a constant is there to be overwritten."""
    return isinstance(left, Name) and not right.names


def _for_each(given: Given) -> Given:
    r"""What `y_1, \dots, y_n > 0` says of its first and last member, it says of each."""
    if isinstance(given, Chain) and _is_member(given.terms[0]) and "==" not in given.ops:
        return Chain((apply("item", children(given.terms[0])[0], Name("i")), *given.terms[1:]), given.ops)
    return given


def _is_bound(side: Tokens) -> bool:
    return all(token.kind == "digit" for token in side)


def _is_indexed(side: Tokens) -> bool:
    r"""As (x_k)_{k \ge 0} is."""
    return any(token.is_sign("_") for token in side[closing(side, 0) + 1 :][:1])


def _is_member(term: Term) -> bool:
    return is_a(term, "item") and len(children(term)) == 2
