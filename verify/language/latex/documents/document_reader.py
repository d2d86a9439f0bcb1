"""The reader of a document's formulas. It asks for no shape, and yields the terms of `document_terms`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from verify.language.latex import calculus_terms, operators
from verify.language.latex.cursor import BRACKETS
from verify.language.latex.documents import document_givens, document_operators, document_sums
from verify.language.latex.documents import document_symbols as symbols
from verify.language.latex.documents.document_cursor import DocumentCursor
from verify.language.latex.documents.document_habits import respelled
from verify.language.latex.documents.document_terms import HEADED, MATRIX, VECTOR, letter_of
from verify.language.latex.documents.document_tokens import (
    EXTREMA,
    SAYING,
    SET_SIGNS,
    is_capital,
    is_lone,
    tidied,
)
from verify.language.latex.documents.dotted_matrices import dotted_matrix
from verify.language.latex.lexer import Token, Tokens, closing, has, outermost, places_of, split, texts
from verify.language.latex.notation import symbols_in, written_at
from verify.language.latex.vocabulary import ACCENTS, NORM_SUBSCRIPTS
from verify.language.term_parts import is_a
from verify.language.tree import Apply, Given, Name, Term

_OVER = (*ACCENTS, r"\overrightarrow")
_USUAL_WEIGHTS = (*"ADMPQW", "Sigma")


class DocumentReader(DocumentCursor):
    def givens(self, tokens: Tokens) -> list[Given]:
        """What a formula says or declares."""
        return document_givens.givens(self, respelled(self, tidied(tokens, self.text)))

    @contextmanager
    def inside(self, tokens: Tokens, after: Token) -> Iterator[None]:
        self.spend(len(tokens))
        with super().inside(tokens if self.tokens else respelled(self, tidied(tokens, self.text)), after):
            yield

    def read(self, tokens: Tokens, after: Token) -> Term:
        with self.inside(tokens, after):
            tokens = self.tokens[:-1]
            if fraction := self.infix_fraction(tokens):  # of a whole side, whose braces are gone
                self.index = len(tokens)
                return fraction
            parts = [texts(part) for part in split(tokens, "+", "-")]
            is_dotted = ("…",) in parts[1:-1] and ("…",) not in (parts[0], parts[-1])
            is_set = has(tokens, *SET_SIGNS) and not has(tokens, "|")
            if not (is_dotted or is_set) or has(tokens, *SAYING, ","):
                return self.expression()
            self.index = len(tokens)
            return self.attempt(lambda: document_sums.dotted_sum(self, tokens)) or self.piece(tokens)

    def product(self) -> Term:
        start, end = self.index, self.product_end()
        self.spend((end - start) // 4)
        dots = places_of(self.tokens[start:end], "…")
        if any(0 < index < end - start - 1 for index in dots) and not self.next.is_sign("-", "+"):
            self.index = end
            return self.since(start)
        return super().product()

    def loose_product(self, token: Token, left: Term, right: Term) -> Term:
        if token.text == "∘" and not {letter_of(left), letter_of(right)} <= self.notation.matrices:
            raise self.fail(r"\circ may compose functions", token)
        return super().loose_product(token, left, right)

    def ambiguity(self, quotient: Apply, right: Term) -> str:
        return "it is not clear whether this factor is under the slash: add brackets"

    def times(self, token: Token, left: Term, right: Term) -> Term:
        """x · A y is the inner product of x with A y."""
        while token.text == "·" and self.factor_follows():
            self.check_juxtaposition()
            right = self.node(self.next, "*", right, self.signed())
        are_named = left.names and right.names
        if token.text == "*" and are_named:
            self.doubt("* is read as a product, and may be a convolution")
        return self.node(token, "dot" if token.text == "·" and are_named else "*", left, right)

    def primary(self) -> Term:
        start = self.index
        return self.with_scripts(start, self.applied(start, self.atom()))

    def atom(self) -> Term:
        token, following = self.next, self.after_next
        if op := document_operators.moment_ahead(self):
            return document_operators.moment(self, op)
        if token.text in EXTREMA and token.kind in ("name", "function"):
            return document_sums.extremum(self)
        if token.kind == "name":
            return symbols.symbol(self)
        if token.kind == "digit" and token.style not in ("", "rm"):
            return symbols.constant_vector(self)
        if token.kind == "function" and token.text in ("diag", "Diag"):
            return self.diagonal()
        if token.is_sign("∇", *calculus_terms.PARTIAL) or (token.text in _OVER and following.is_sign("∇")):
            return document_operators.gradient(self)
        if token.is_sign(r"\frac") and document_operators.is_derivative(self):
            return document_operators.quotient_derivative(self)
        if token.is_sign(r"\sum", r"\prod"):
            return document_sums.big_operator(self)
        if token.is_sign(r"\lim"):
            return document_operators.limit(self)
        if token.is_sign(*calculus_terms.INTEGRAL):
            return document_operators.integral(self)
        if token.is_sign("⟨"):
            return self.inner_product()
        is_under_bar = token.text in _OVER and following.nesting > 0
        if token.kind == "begin" or token.is_sign(*BRACKETS) or is_under_bar:
            return self.bracket()
        return super().primary()

    def diagonal(self) -> Term:
        start = self.index
        token, lower, upper = self.scripted()
        if lower or upper:
            first, is_bracketed = self.index, self.next.is_sign(*BRACKETS)
            self.index = closing(self.tokens, first) + 1 if is_bracketed else self.product_end()
            body = self.tokens[first + is_bracketed : self.index - is_bracketed]
            is_entry = texts(body[1:]) == ("(", *texts(lower[:1]), ")") and "bold" in body[0].style
            is_whole = not upper and (len(lower) == 1 or texts(lower[1:]) in (("∈", "E"), ("∈", "V")))
            if is_entry and is_whole:
                return self.node(token, "diag_of", self.read(body[:1], token))
            return self.since(start)
        if not self.next.is_sign(*BRACKETS):
            return self.node(token, "diag_of", operators.operand_of(self, token, "diag"))
        inner = self.bracketed()
        is_listed = has(inner, ",") or any(part.text in ("i", "j") for part in inner)
        return self.since(start) if is_listed else self.node(token, "diag_of", self.read(inner, token))

    def bracket(self) -> Term:
        """A bracket or a matrix; a tuple, a set, cases and a bar over a formula are opaque."""
        start, token = self.index, self.next
        end = closing(self.tokens, start + (token.text in _OVER))
        inner = self.tokens[start + 1 : end]
        if token.kind == "begin":
            if "…" not in texts(inner) and (term := self.attempt(lambda: operators.matrix(self))):
                return term
            is_bracketed = token.text in ("bmatrix", "pmatrix")
            if is_bracketed and (term := self.attempt(lambda: dotted_matrix(self, inner))):
                self.index = end + 1
                return term
        elif token.is_sign(r"\{") and inner and inner[0].kind == "begin" and end >= len(self.tokens):
            end = closing(self.tokens, start + 1)
        elif token.is_sign(*BRACKETS) and not has(inner, ",", ";", ":", r"\mid", *SAYING):
            is_sum = has(inner, "+", "-")
            is_row = token.text == "[" and not is_sum and any(t.gap for _, t in outermost(inner))
            is_entries = token.text == "[" and is_lone(inner) and self.tokens[end + 1 :][:1] != []
            is_member = token.text == r"\{" and not is_sum
            if not (is_row or is_member or (is_entries and not self.tokens[end + 1].is_sign("_"))):
                return self.read(self.bracketed(), token)
        self.index = end + 1
        return self.since(start)

    def applied(self, start: int, term: Term) -> Term:
        """(f + g)(x) is a sum of values, and (Ax)(i) is no product either."""
        first, inner = self.tokens[start], self.bracket_ahead()
        if not (inner and self.next.is_sign("(")):
            return term
        tokens = self.tokens[start : self.index]
        if first.is_sign("(", "[") and self.has_bare_function(tokens):
            args = self.attempt(lambda: self.read_list(inner, first))
            self.bracketed()
            if args and (spread := self.spread(term, args)):
                return spread
            self.doubt("a bracket is read as a function, and may be a factor")
            return self.since(start)
        has_vector = any("bold" in t.style for t in tokens) or self.letters(tokens) & self.notation.vectors
        is_array = first.is_sign("(", "[") and (has_vector or self.has_matrix(tokens))
        is_indexable = is_a(term, *HEADED) or is_array
        if (is_indexable and is_lone(inner)) or (has(inner, ",") and (is_indexable or first.nesting)):
            return self.through_bracket(start)
        return term

    def has_bare_function(self, tokens: Tokens) -> bool:
        """A letter that is only usually a function counts if the bracket after it is idle."""
        is_idle = is_lone(self.bracket_ahead())
        return any(
            self.letter(written).name in self.notation.functions or (is_idle and self.is_function(written))
            for written in symbols_in(tokens)
            if not tokens[written.end].is_sign("(", "[")
        )

    def spread(self, term: Term, args: list[Term]) -> Term | None:
        """The value of a linear combination of functions."""
        functions = self.notation.functions
        if (isinstance(term, Name) or is_a(term, "item")) and letter_of(term) in functions:
            return Apply("at", (term, *args), position=term.position)
        if not is_a(term, "+", "-", "neg", "*"):
            return None
        factors = term.args[:1] if term.op == "*" else ()
        values = [value for part in term.args[len(factors) :] if (value := self.spread(part, args))]
        if len(factors) + len(values) < len(term.args) or any(part.names & functions for part in factors):
            return None
        return Apply(term.op, (*factors, *values), position=term.position)

    def with_scripts(self, start: int, term: Term) -> Term:
        """An entry of a formula; under any other subscript, and under a mark, it is opaque."""
        while (token := self.next).is_sign("_", "^", "'"):
            written = self.marked(written_at(self.tokens, self.index - 1))
            tokens = self.tokens[start : self.index]
            if not (written.lower or written.marks):
                break
            self.index = written.end
            indices = [part for part in written.lower if not part.is_sign(",")]
            is_entry = 0 < len(indices) < 3 and all(t.text in (*"ijkl", *self.bound) for t in indices)
            if is_entry and not (written.marks or written.upper):
                term = self.node(token, "entry", term, *(self.read([index], token) for index in indices))
            elif texts(written.marks) in (("+",), ("†",)) and not written.lower and self.are_matrices(tokens):
                term = self.raised(self.word(token, "pinv", term), written.upper)
            else:
                term = self.since(start)
        return term

    def are_matrices(self, tokens: Tokens) -> bool:
        is_small = any("bold" in token.style and not is_capital(token) for token in tokens)
        return self.has_matrix(tokens) and not (is_small or self.letters(tokens) & self.notation.vectors)

    def bars(self) -> Term:
        start, token = self.index, self.next
        later = self.tokens[start + 1 :]
        end = next(iter(places_of(later, token.text)), len(later))
        inner = later[: closing(self.tokens, start) - start - 1 if token.nesting else end]
        if token.text == "|" and inner and len(inner) < len(later) and later[len(inner)].is_sign("|"):
            is_matrix = is_lone(inner) and self.has_matrix(inner[:1]) and not written_at(inner, 0).lower
            if is_matrix or symbols.is_set(self, inner):
                self.index += len(inner) + 2
                return self.since(start) if is_matrix else symbols.cardinality(self, inner)
        return super().bars()

    def normed(self, start: int, inner: Term) -> Term:
        token, end = self.tokens[start], self.index
        lower, upper = self.scripts()
        if op := NORM_SUBSCRIPTS.get("".join(texts(lower))):
            term = self.node(token, op, inner)
        elif weight := self.weight(lower):
            square = self.limited(inner.T * weight * inner, token)
            if texts(upper) == ("2",):
                return square
            term = self.node(token, "sqrt", square)
        else:
            script = replace(token, kind="sign", text="_", style="")
            term = self.piece([*self.tokens[start:end], script, *lower], "quantity")
        return self.raised(term, upper)

    def weight(self, lower: Tokens) -> Term | None:
        """The matrix in the subscript of a norm. Any other letter there may name a space."""
        is_usual = lower[0].text in _USUAL_WEIGHTS and not lower[0].style and lower[0].kind == "name"
        if self.has_matrix(lower) or is_usual or texts(lower[:3]) == ("∇", "^", "2"):
            return self.attempt(lambda: self.read(lower, lower[0]))
        return None

    def inner_product(self) -> Term:
        start, token = self.index, self.next
        end = closing(self.tokens, start)
        if end >= len(self.tokens) or not self.tokens[end].is_sign("⟩"):
            raise self.fail("this bracket is never closed")
        parts, self.index = split(self.tokens[start + 1 : end], ",", r"\mid"), end + 1
        lower = self.argument() if self.take("_") else ()
        weight = self.weight(lower) if lower else None
        if len(parts) != 2 or not (weight or texts(lower) in ((), ("2",), ("F",))):
            return self.since(start, "quantity")
        left, right = self.read_each(parts, token)
        row = self.node(token, "T", left)
        product = self.node(token, "*", self.node(token, "*", row, weight) if weight else row, right)
        # The trace is right for vectors too, so it is the reading wherever matrices are likely.
        likely = {self.likely_shape(left), self.likely_shape(right)}
        is_trace = texts(lower) == ("F",) or (MATRIX in likely and VECTOR not in likely)
        return self.node(token, "trace", product) if is_trace else product

    def likely_shape(self, term: Term) -> str:
        """VECTOR or MATRIX, by its letters; empty if they do not tell."""
        if isinstance(term, Name) or is_a(term, "item"):
            letter, notation = letter_of(term), self.notation
            is_bold = letter in notation.symbols and notation.symbols[letter].bold
            if letter in notation.vectors or (is_bold and letter[0].islower()):
                return VECTOR
            is_usual = letter[0].isupper() and letter not in notation.numbers
            return MATRIX * (letter in notation.matrices or is_usual)
        if is_a(term, "*", "grad_at"):
            return self.likely_shape(term.args[-1])
        if is_a(term, "+", "-", "neg", "^", "/"):
            return self.likely_shape(term.args[0])
        return MATRIX * is_a(term, "I", "T")  # as in x y^T
