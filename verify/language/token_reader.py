"""A place in the tokens of a plain text, with the moves and messages that all rules of the grammar share."""

from __future__ import annotations

from abc import ABC, abstractmethod

from verify.errors import InputError
from verify.language.input_limits import excess
from verify.language.tokens import Token, tokenize
from verify.language.tree import Apply, Term


class TokenReader(ABC):
    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.index = text, tokenize(text), 0
        self.open: list[str] = []  # the closing signs that are awaited
        self.not_a_norm: set[int] = set()
        self.nesting = 0
        self.in_subject = False
        self.conditioned: set[int] = set()  # the brackets that only read with a bar in them

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    @property
    def after_next(self) -> Token:
        return self.tokens[min(self.index + 1, len(self.tokens) - 1)]

    def ahead(self, *texts: str) -> bool:
        if self.tokens[self.index].text != texts[0]:
            return False
        if len(texts) == 1:
            return self.tokens[self.index].kind in ("name", "sign")
        window = self.tokens[self.index : self.index + len(texts)]
        return tuple(token.text for token in window if token.kind in ("name", "sign")) == texts

    def take_kind(self, kind: str) -> bool:
        found = self.next.kind == kind
        self.index += found
        return found

    def take(self, *texts: str) -> bool:
        found = self.tokens[self.index].text == texts[0] and self.ahead(*texts)
        self.index += len(texts) * found
        return found

    def fail(self, cause: str, token: Token | None = None) -> InputError:
        return InputError(cause, self.text, (token or self.next).position)

    def unexpected(self, wanted: str) -> InputError:
        around = self.tokens[max(0, self.index - 1) : self.index + 2]
        if [token.kind for token in around] == ["number", "sign", "number"] and self.ahead(","):
            whole, part = around[0].text, around[2].text
            return self.fail(f"{whole},{part} is ambiguous: write {whole}.{part} or {whole}{part}")
        found = "the end" if self.next.kind == "end" else repr(self.next.text)
        return self.fail(f"expected {wanted}, found {found}")

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise self.unexpected(repr(text))

    def node(self, token: Token, op: str, *args: Term) -> Term:
        return self.within_limits(Apply(op, args, position=token.position), token)

    def within_limits(self, term: Term, token: Token) -> Term:
        if cause := excess(term):
            raise self.fail(cause, token)
        return term

    def enclosed(self, closing: str) -> Term:
        self.open.append(closing)
        term = self.expression()
        self.open.pop()
        self.expect(closing)
        return term

    @abstractmethod
    def expression(self) -> Term: ...

    @abstractmethod
    def factor_follows(self) -> bool: ...

    @abstractmethod
    def primary(self) -> Term: ...

    @abstractmethod
    def suffixed(self, term: Term) -> Term: ...

    @abstractmethod
    def exponent(self, token: Token, text: str) -> Term: ...
