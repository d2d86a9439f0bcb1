"""The reader of LaTeX expressions: sums, products, powers and brackets."""

from __future__ import annotations

import re

from verify.errors import InputError
from verify.language.latex import calculus_terms, operators, symbols
from verify.language.latex.cursor import BRACKETS, Cursor
from verify.language.latex.lexer import WIDE, Token, Tokens, argument, closing, has, places_of, texts
from verify.language.latex.notation import is_transpose, written_at
from verify.language.latex.unknown_terms import unknown_term
from verify.language.latex.vocabulary import CLOSING, LOOSE_PRODUCTS, MATRIX_ORDERS, RELATIONS
from verify.language.printer import show
from verify.language.term_parts import is_binder
from verify.language.tree import ONE, ZERO, Apply, Binder, Term, number

_SCIENTIFIC = re.compile(r"(?<=[0-9])[eE][-+][0-9]")
_ROUNDINGS = {"⌊": ("⌋", "floor"), "⌈": ("⌉", "ceil")}
_NO_FACTOR = {*CLOSING, *RELATIONS, *LOOSE_PRODUCTS, *MATRIX_ORDERS, *"+-·×*/,;.:&∈→^_", ":=", "=:", "\\\\"}


class Reader(Cursor):
    def expression(self) -> Term:
        start, term = self.index, self.product()
        is_remainder = has(self.tokens[start : self.index], r"\bmod")
        is_open = not self.tokens[start].is_sign(*BRACKETS)
        while (token := self.next) and self.take("+", "-"):
            start, right = self.index, self.product()
            if has(self.tokens[start : self.index], r"\bmod") and not is_remainder:
                raise self.fail(r"is \bmod taken of the whole sum? Add brackets", token)
            if is_open and is_binder(term, "limit") and term.bound[0] in right.names:
                self.index = start  # it is read once more, now that it is known to be under the limit
                with self.binding(*term.bound):
                    body = self.node(token, token.text, term.body, self.product())
                term = Binder("limit", term.bound, body, term.args, position=term.position)
                continue
            if self.has_binder and (escaped := sorted(right.names & (term.all_names - term.names))):
                raise self.fail(f"does the sum or product over {escaped[0]} go on here? Add brackets", token)
            term = self.node(token, token.text, term, right)
        return term

    def product(self) -> Term:
        """AC ⊗ BD is (AC) ⊗ (BD)."""
        term, first = self.factors(), self.next
        while (token := self.next) and self.take(*LOOSE_PRODUCTS):
            if token.text != first.text:
                raise self.fail("it is not clear which of these operations comes first: add brackets", token)
            term = self.loose_product(token, term, self.factors())
        return term

    def loose_product(self, token: Token, left: Term, right: Term) -> Term:
        return self.word(token, LOOSE_PRODUCTS[token.text], left, right)

    def factors(self) -> Term:
        term, divided = self.signed(), False
        while True:
            token = self.next
            if self.take("/"):
                term, divided = self.node(token, "/", term, self.signed()), True
            elif self.take("·", "×", "*"):
                term, divided = self.times(token, term, self.signed()), False
            elif self.factor_follows():
                self.check_juxtaposition()
                right = self.signed()
                if divided and isinstance(term, Apply):
                    raise self.fail(self.ambiguity(term, right), token)
                term = self.node(token, "*", term, right)
            else:
                return term

    def ambiguity(self, quotient: Apply, right: Term) -> str:
        tight = quotient.args[0] / (quotient.args[1] * right)
        return f"this is ambiguous: ({show(quotient)})*{show(right)} or {show(tight)}"

    def times(self, token: Token, left: Term, right: Term) -> Term:
        found = self.notation.shape(right) if token.text == "·" else None
        if found and found[1] == ONE and self.notation.shape(left) == found:
            left = self.node(token, "T", left)
        return self.node(token, "*", left, right)

    def factor_follows(self) -> bool:
        token = self.next
        if token.is_sign("|", "‖"):
            opens = token.style == "open" or (not token.style and token.text != self.bar)
            return opens and not self.point_follows()
        return token.kind not in ("stop", "text", "end") and not token.is_sign(*_NO_FACTOR)

    def check_juxtaposition(self) -> None:
        """Refuse neighbours that are no product, or not surely one."""
        before, token, after = self.tokens[self.index - 1 : self.index + 2]
        scripted = self.index > 1 and self.tokens[self.index - 2].is_sign("^", "_")
        if token.gap == WIDE:
            cause = r"a wide space or a new line separates two formulas here; for a product write \cdot"
            raise self.fail(cause)
        undirected = token.is_sign("|", "‖") and not token.style and before.text != token.text
        if undirected and after.is_sign("+", "-"):
            raise self.fail(r"these bars can be paired in two ways: write \left| and \right|")
        if token.kind == "digit" and not token.style:
            rest = next(later for later in self.tokens[self.index :] if later.kind != "digit")
            touching = before.end == token.position
            if before.kind == "digit" and touching and scripted:
                raise self.fail("a script without braces is one digit long: add braces, or a space")
            if not rest.is_sign("^") and (before.kind == "digit" or (before.kind == "name" and touching)):
                cause = r"a number cannot follow here: write \cdot for a product, or _ for a subscript"
                raise self.fail(cause)
        if token.is_sign(r"\frac") and before.kind == "digit" and not scripted:
            top, after_top = argument(self.tokens, self.index + 1)
            if all(part.kind == "digit" for part in (*top, *argument(self.tokens, after_top)[0])):
                raise self.fail(r"write this mixed number as a sum or a product, with + or \cdot")

    def signed(self) -> Term:
        token = self.next
        try:
            self.descend()
            if self.take("-"):
                return self.node(token, "neg", self.signed())
            return self.signed() if self.take("+") else self.suffixed(self.primary())
        finally:
            self.nesting -= 1

    def suffixed(self, term: Term) -> Term:
        while True:
            token = self.next
            if token.is_sign("^", "_"):
                lower, upper = self.scripts()
                if lower and upper and ONE not in (self.notation.shape(term) or ()):
                    raise self.fail("an entry of a power, or a power of an entry? Add brackets", token)
                term = self.raised(symbols.entry(self, term, lower) if lower else term, upper)
                self.refuse_second_script()
            elif self.take("!"):
                self.refuse_double_factorial()
                if re.compile(r" !=|.!=\s*0(?![.0-9])").match(self.text, token.position - 1):
                    raise self.fail(r"in LaTeX != is a factorial and an equals sign: write \ne", token)
                term = self.node(token, "factorial", term)
            elif token.is_sign("'") and self.notation.shape(term):
                self.index += 1
                term = self.node(token, "T", term)
            elif token.is_sign("'"):
                raise self.fail(r"a prime does not say what varies: write \frac{d}{dx}(…)")
            else:
                return term

    def raised(self, base: Term, upper: Tokens) -> Term:
        if not upper or (base == ZERO and len(upper) == 1 and is_transpose(upper)):
            return base
        token, last = upper[0], upper[-1]
        if is_transpose(upper):
            # The checker takes ^T of a number for a power when T is a name, which \top never is.
            notation = self.notation
            at_risk = last.text == "⊤" and not (self.unsized or notation.in_document)
            if at_risk and "T" in {*notation.known, *notation.symbols} and not notation.shape(base):
                raise self.fail(f"{show(base)} is transposed, so declare it as a matrix", token)
            return self.node(token, "T", self.node(token, "^", base, number(-1)) if upper[1:] else base)
        if inverse := symbols.pseudoinverse(self, base, upper):
            return inverse
        if all(part.is_sign("*", "†", "+", "'") for part in upper):
            raise self.fail(f"the superscript {self.source(token, last)} can only be part of a name", token)
        return self.node(token, "^", base, self.read(upper, token))

    def primary(self) -> Term:
        if term := calculus_terms.subscripted_derivative(self) or unknown_term(self):
            return term
        token = self.next
        if token.kind == "digit" or (token.is_sign(".") and self.after_next.kind == "digit"):
            return symbols.constant_vector(self) if token.style not in ("", "rm") else self.number()
        if token.kind == "name":
            return symbols.symbol(self)
        if token.kind == "function":
            return operators.function(self)
        if token.is_sign(r"\sum", r"\prod", r"\lim"):
            self.has_binder = True
            return operators.binder(self)
        if token.is_sign(*calculus_terms.INTEGRAL):
            return calculus_terms.integral(self)
        if token.kind == "begin":
            return operators.matrix(self)
        if token.is_sign(*BRACKETS):
            inner = self.bracketed()
            if token.text == r"\{" and (len(inner) == 1 or "∈" in texts(inner)):
                raise self.fail("the language has no sets", token)
            if token.text == "[" and texts(inner[1:2]) == ("_",) and written_at(inner, 0).end == len(inner):
                raise self.fail("this may be a matrix given by its entries; if not, drop the brackets", token)
            return self.read(inner, token)
        if token.is_sign("{"):
            return self.group()
        if token.is_sign("|", "‖") and token.style != "close":
            return self.bars()
        if self.take("∞"):
            return self.node(token, "oo")
        if self.take("⟨"):
            return operators.inner_product(self, token, self.enclosed(","), self.enclosed("⟩"))
        if self.take(*_ROUNDINGS):
            end, function = _ROUNDINGS[token.text]
            return self.node(token, function, self.enclosed(end))
        if self.take(r"\frac", r"\binom"):
            return self.fraction(token, self.argument(), self.argument())
        if self.take(r"\sqrt"):
            degree = self.read(self.bracketed(), token) if self.next.is_sign("[") else None
            radicand = self.read(self.argument(), token)
            if degree:
                return self.node(token, "^", radicand, ONE / degree)
            return self.node(token, "sqrt", radicand)
        raise self.unexpected("a number, a name or a bracket")

    def number(self) -> Term:
        first, digits = self.next, ""
        while (token := self.next).kind == "digit" or (
            token.is_sign(".") and "." not in digits and self.after_next.kind == "digit"
        ):
            between = self.text[self.tokens[self.index - 1].end : token.position]
            separators = ("",) if digits == "0" else ("", r"\,", "{,}")  # 0{,}500 is not five hundred
            if digits and (between not in separators or token.gap or token.style != first.style):
                break
            digits += token.text
            self.index += 1
        if _SCIENTIFIC.match(self.text, self.tokens[self.index - 1].end) and self.tokens[self.index + 3 :]:
            raise self.fail(r"1e-6 is ambiguous in LaTeX: write 1 \cdot 10^{-6} or 1e - 6", first)
        if digits == ".":
            raise self.fail("a space cannot follow a decimal point", first)
        return self.literal(first, digits, len(digits))

    def fraction(self, token: Token, top: Tokens, bottom: Tokens) -> Term:
        op = "binomial" if token.text in (r"\binom", r"\choose") else "/"
        if op == "/" and (derivative := calculus_terms.derivative(self, token, top, bottom)):
            return derivative
        return self.node(token, op, self.read(top, token), self.read(bottom, token))

    def infix_fraction(self, tokens: Tokens) -> Term | None:
        for index in places_of(tokens, r"\over", r"\choose"):
            return self.fraction(tokens[index], tokens[:index], tokens[index + 1 :])
        return None

    def group(self) -> Term:
        """Braces do not show on the page, so they are refused where they would change the meaning."""
        token, before = self.next, self.tokens[self.index - 1]
        inner = self.argument()
        if fraction := self.infix_fraction(inner):
            return fraction
        term = self.read(inner, token)
        if not isinstance(term, Apply) or (inner[0].nesting and closing(inner, 0) == len(inner) - 1):
            return term
        scripted = self.next.is_sign("^", "_", "!")
        if term.op in ("+", "-") or inner[0].is_sign("-", "+"):
            starts = before.kind == "stop" or before.is_sign("+", "(", "[", "⟨", ",", "⌊", "⌈", "|", "‖")
            ends = term.op not in ("+", "-") or not (self.factor_follows() or self.next.is_sign(*"·×*/"))
            closes = before.is_sign("|", "‖") and before.text != self.bar and before.style != "open"
            misleading = scripted or closes or not (starts and ends)
        else:
            misleading = scripted and term.op in ("*", "/") and not inner[0].is_sign(r"\frac")
        if misleading:
            raise self.fail("these braces do not show on the page: write brackets", token)
        return term

    def enclosed(self, end: str, paired: bool = False) -> Term:
        outer, self.bar = self.bar, "" if paired else end
        try:
            term = self.expression()
        finally:
            self.bar = outer
        self.expect(end)
        return term

    def bars(self) -> Term:
        token, start = self.next, self.index
        if token.text == "|" == self.tokens[start + 1].text and token.position not in self.not_norms:
            state = len(self.bound), len(self.unsized)
            try:  # ||x|| is a norm, unless it only reads as nested absolute values
                self.index += 2
                inner = self.enclosed("|")
                self.expect("|")
            except InputError:
                self.index = start
                self.not_norms.add(token.position)
                del self.bound[state[0] :], self.unsized[state[1] :]
            else:
                return self.normed(start, inner)
        self.index += 1
        # A bar that is known to open is closed by one that is known to close, if there is one.
        paired = token.style == "open" and closing(self.tokens, start) < len(self.tokens)
        paired = paired and self.tokens[closing(self.tokens, start)].text == token.text
        inner = self.enclosed(token.text, paired)
        return self.node(token, "abs", inner) if token.text == "|" else self.normed(start, inner)

    def normed(self, start: int, inner: Term) -> Term:
        return operators.norm(self, self.tokens[start], inner)
