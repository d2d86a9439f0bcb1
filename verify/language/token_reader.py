"""A place in the tokens of a text, with the moves and messages that all rules of a grammar share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from verify.errors import InputError
from verify.language.input_limits import MAX_LITERAL_DIGITS, MAX_NESTING, excess
from verify.language.tokens import Token, tokenize
from verify.language.tree import Apply, Binder, Name, Number, Term

AnyToken = TypeVar("AnyToken", bound=Token)
Found = TypeVar("Found")


class Place(ABC, Generic[AnyToken]):
    """In plain text or in LaTeX. All that is built here is held to the limits on input."""

    def __init__(self, text: str, tokens: Sequence[AnyToken]) -> None:
        self.text, self.tokens = text, list(tokens)
        self.index = self.nesting = 0
        self.not_norms: set[int] = set()  # the places where || only reads as two bars

    @property
    def next(self) -> AnyToken:
        return self.tokens[min(self.index, len(self.tokens) - 1)]

    @property
    def after_next(self) -> AnyToken:
        return self.tokens[min(self.index + 1, len(self.tokens) - 1)]

    def expect(self, sign: str) -> None:
        if not self.take(sign):
            raise self.unexpected(f"'{sign}'")

    def fail(self, cause: str, token: Token | None = None) -> InputError:
        return InputError(cause, self.text, (token or self.next).position if token or self.tokens else 0)

    def descend(self) -> None:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self.fail(f"the expression is nested more than {MAX_NESTING} deep")

    def limited(self, term: Term, token: Token) -> Term:
        if cause := excess(term):
            raise self.fail(cause, token)
        return term

    def node(self, token: Token, op: str, *args: Term) -> Term:
        return self.limited(Apply(op, args, position=token.position), token)

    def binder(self, token: Token, op: str, name: str, body: Term, *args: Term) -> Term:
        return self.limited(Binder(op, (name,), body, args, position=token.position), token)

    def call(self, token: Token, name: str, *args: Term) -> Term:
        return self.node(token, "call", Name(name, position=token.position), *args)

    def literal(self, token: Token, typed: str, digits: int) -> Term:
        if digits > MAX_LITERAL_DIGITS:
            raise self.fail(f"this number has more than {MAX_LITERAL_DIGITS:,} digits", token)
        return Number(Fraction(typed), position=token.position)

    def refuse_double_factorial(self) -> None:
        if self.next.kind == "sign" and self.next.text == "!":
            raise self.fail("the language has no double factorial; for (n!)! write the brackets")

    @abstractmethod
    def take(self, *texts: str) -> bool: ...

    @abstractmethod
    def unexpected(self, wanted: str) -> InputError: ...

    @abstractmethod
    def expression(self) -> Term:
        """A sum of products."""

    @abstractmethod
    def factor_follows(self) -> bool:
        """Whether the next token starts another factor."""


class TokenReader(Place[Token]):
    """In plain text."""

    def __init__(self, text: str) -> None:
        super().__init__(text, tokenize(text))
        self.open: list[str] = []  # the closing signs that are awaited
        self.in_subject = False
        self.conditioned: set[int] = set()  # the brackets that only read with a bar in them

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

    def unexpected(self, wanted: str) -> InputError:
        around = self.tokens[max(0, self.index - 1) : self.index + 2]
        if [token.kind for token in around] == ["number", "sign", "number"] and self.ahead(","):
            whole, part = around[0].text, around[2].text
            return self.fail(f"{whole},{part} is ambiguous: write {whole}.{part} or {whole}{part}")
        found = "the end" if self.next.kind == "end" else repr(self.next.text)
        return self.fail(f"expected {wanted}, found {found}")

    def attempt(self, rule: Callable[[], Found]) -> Found | InputError:
        """What it reads; or else its error, with nothing moved."""
        state = self.index, list(self.open), self.nesting
        try:
            return rule()
        except InputError as error:
            self.index, self.open, self.nesting = state
            return error

    def enclosed(self, closing: str) -> Term:
        self.open.append(closing)
        term = self.expression()
        self.open.pop()
        self.expect(closing)
        return term

    @abstractmethod
    def primary(self) -> Term: ...

    @abstractmethod
    def suffixed(self, term: Term) -> Term: ...

    @abstractmethod
    def exponent(self, token: Token, text: str) -> Term: ...
