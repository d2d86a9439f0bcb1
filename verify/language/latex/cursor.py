"""A place in a LaTeX formula, and the ways to move on from it."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from verify.errors import InputError
from verify.language.latex.lexer import Token, Tokens, argument, closing, split
from verify.language.latex.notation import Notation, is_symbol
from verify.language.token_reader import Place
from verify.language.tree import Term

BRACKETS = {"(": ")", "[": "]", r"\{": r"\}"}
_REASONS = {
    "…": "dots cannot be read: write a sum, a product or the matrix's entries",
    "%": "% starts a comment in LaTeX: remove it",
    r"\partial": r"a derivative is read as \frac{\partial}{\partial x}(…)",
    "∇": r"a gradient is read as \nabla_x (…)",
    **dict.fromkeys((r"\imath", r"\jmath", r"\Re", r"\Im"), "the language has no complex numbers"),
    r"\pm": r"\pm is two statements: check each",
}


class Cursor(Place[Token]):
    """What operators and symbols are read with. The grammar around them is left to `formulas.Reader`."""

    def __init__(self, text: str, notation: Notation) -> None:
        super().__init__(text, ())
        self.notation = notation
        self.bar = ""  # the bar that would close the innermost bracket
        self.bound: list[str] = []
        self.has_binder = False
        self.unsized: list[Token] = []  # the all-ones vectors whose length is still to be found
        self.has_units = False  # whether e_i is a unit vector
        self.has_norms = False  # whether the 1-norm of a vector stays a norm, and is not written as a sum
        self.has_orders = False  # whether O(…) is an order

    @contextmanager
    def inside(self, tokens: Tokens, after: Token) -> Iterator[None]:
        """Turn to these tokens, all of which must be read. `after` places the error if there are none."""
        state = self.tokens, self.index, self.bar
        end = (tokens[-1] if tokens else after).end
        self.tokens, self.index, self.bar = [*tokens, Token("stop", "", end, end)], 0, ""
        try:
            yield
            if self.next.kind != "stop":
                raise self.unexpected("an operator or the end")
        finally:
            self.tokens, self.index, self.bar = state

    @contextmanager
    def binding(self, *names: str) -> Iterator[None]:
        outer = list(self.bound)
        self.bound += names
        try:
            yield
        finally:
            self.bound[:] = outer

    def read(self, tokens: Tokens, after: Token) -> Term:
        with self.inside(tokens, after):
            return self.expression()

    def read_each(self, parts: Iterable[Tokens], after: Token) -> list[Term]:
        return [self.read(part, after) for part in parts]

    def read_list(self, tokens: Tokens, after: Token) -> list[Term]:
        return self.read_each(split(tokens, ","), after)

    def read_subject(self, tokens: Tokens, after: Token, declaring: str) -> Term:
        """Of a declaration or a definition. See `Notation.declaring`."""
        self.notation.declaring = declaring * is_symbol(tokens)
        try:
            return self.read(tokens, after)
        finally:
            self.notation.declaring = ""

    def point_follows(self) -> bool:
        """Whether the next bar says where a derivative is taken."""
        return self.next.is_sign("|") and self.after_next.is_sign("_")

    def take(self, *signs: str) -> bool:
        found = self.next.is_sign(*signs)
        self.index += found
        return found

    def source(self, first: Token, last: Token | None = None) -> str:
        return " ".join(self.text[first.position : (last or first).end].split())

    def unexpected(self, wanted: str) -> InputError:
        token = self.next
        if token.kind == "text":
            return self.fail(f"the words '{token.text}' cannot be read as mathematics")
        if token.kind == "sign" and token.text in _REASONS:
            return self.fail(_REASONS[token.text])
        if token.kind == "sign" and token.text[1:].isalpha():
            return self.fail(f"the command {token.text} cannot be read")
        found = f"'{self.source(token)}'" if token.text else "the end"
        return self.fail(f"expected {wanted}, found {found}")

    def word(self, token: Token, name: str, *args: Term) -> Term:
        """A call of a word of the language, which a sign or another word stands for."""
        scope = self.notation.scope
        if name in (*scope.unknowns, *scope.declared_unknowns.macros, *scope.matrices):
            cause = f"this is the language's {name}, which a given uses as a name: choose another"
            raise self.fail(cause, token)
        return self.call(token, name, *args)

    def argument(self) -> Tokens:
        if self.next.kind == "stop":
            raise self.unexpected("an argument")
        tokens, self.index = argument(self.tokens, self.index)
        if self.index >= len(self.tokens):
            raise self.fail("the brackets in this argument do not match", tokens[0])
        return tokens

    def scripts(self) -> tuple[Tokens, Tokens]:
        """The subscript and the superscript that follow, in either order."""
        found: dict[str, Tokens] = {}
        while (token := self.next).text not in found and self.take("_", "^"):
            found[token.text] = self.argument()
            if not found[token.text]:
                raise self.fail("this script is empty", token)
        return found.get("_", ()), found.get("^", ())

    def scripted(self) -> tuple[Token, Tokens, Tokens]:
        """Pass over the next token and its scripts."""
        token = self.next
        self.index += 1
        return token, *self.scripts()

    def bracket_ahead(self) -> Tokens:
        """What stands in the round or square bracket that comes next, if one does."""
        is_open = self.next.is_sign("(", "[")
        return self.tokens[self.index + 1 : closing(self.tokens, self.index)] if is_open else ()

    def bracketed(self) -> Tokens:
        """The tokens inside the bracket that comes next."""
        start, end = self.index, closing(self.tokens, self.index)
        if end >= len(self.tokens) or self.tokens[end].text != BRACKETS[self.next.text]:
            raise self.fail("this bracket is never closed")
        self.index = end + 1
        return self.tokens[start + 1 : end]

    @abstractmethod
    def product(self) -> Term:
        """Factors, up to the next + or -."""

    @abstractmethod
    def signed(self) -> Term:
        """One factor, with its sign and its scripts."""

    @abstractmethod
    def raised(self, base: Term, upper: Tokens) -> Term:
        """`base` under this superscript: a power or a transpose. Under none, it is itself."""

    def refuse_second_script(self) -> None:
        if self.next.is_sign("^", "_"):
            raise self.fail("this is a double script: add braces")
