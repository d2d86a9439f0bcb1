"""The parser of expressions, by recursive descent, so that each message can point at its place."""

from __future__ import annotations

import re

from verify.errors import InputError
from verify.language import typed_signs
from verify.language.input_limits import HIGHEST_ORDER, MAX_LITERAL_DIGITS
from verify.language.printer import show
from verify.language.term_parts import is_a
from verify.language.token_reader import TokenReader
from verify.language.tokens import Token
from verify.language.tree import (
    EXTREMES,
    INFINITY,
    MATRIX_MEASURES,
    MATRIX_PROPERTIES,
    ONE,
    SCALAR_FUNCTIONS,
    SIDES,
    Apply,
    Binder,
    Name,
    Term,
    number,
    unsigned,
)

ARITY = {
    **dict.fromkeys([*SCALAR_FUNCTIONS, *MATRIX_MEASURES, "eig", "tril", "diagonal", "I"], 1),
    **dict.fromkeys(["binomial", "delta", "ones", "zeros", "min", "max"], 2),
}
ALIASES = {"ln": "log", "tr": "trace", "Tr": "trace", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
RESERVED = frozenset({"pi", "oo", "I"})
_BINDERS = {
    "sum": "sum(body, i, lo, hi)",
    "prod": "prod(body, i, lo, hi)",
    "limit": "limit(body, n, oo)",
    "matrix": "matrix(rows, columns, i, j, entry)",
}
# These are binders only before a bracket.
_NAMES_OR_BINDERS = {
    "diff": "diff(body, x), or diff(body, x, order)",
    "gradient": "gradient(body, X)",
    **dict.fromkeys(["integral", "integrate"], "integral(body, t, lo, hi)"),
    **{op: f"{op}(body, i, lo, hi)" for op in EXTREMES},
}
_NORMS = {number(1): "norm1", number(2): "norm", INFINITY: "norm_oo", Name("inf"): "norm_oo"}
# These are often variables too; the other functions' names never are.
_ALSO_NAMES = {"rho", "delta", "lambda_max", "lambda_min", "tr", "Tr"}
_KEYWORDS = {"integer", "real", "in", "is", "matrix", *(re.split("[ -]", p)[0] for p in MATRIX_PROPERTIES)}
# A word only where two names would otherwise meet, before a bracket, or at the end of a text's first term.
_WORDS = {"function", "sequence", "random", "convex", "strongly", "differentiable", "smooth", "lipschitz"}
_WORDS |= {"minimizes", "subgradient", "uniform", "weighted", "independent"}
_LOOSE_PRODUCTS = {"⊗": "kron", "⊙": "hadamard", "∘": "hadamard"}
_FENCES = {"⌊": ("⌋", "floor"), "⌈": ("⌉", "ceil"), "‖": ("‖", "norm"), "|": ("|", "abs")}


class ExpressionParser(TokenReader):
    def expression(self) -> Term:
        term = self.product()
        while (token := self.next) and (self.take("+") or self.take("-")):
            term = self.node(token, token.text, term, self.product())
        return term

    def product(self) -> Term:
        """A*C ⊗ B*D is (A*C) ⊗ (B*D)."""
        term, first = self.factors(), self.next
        while (token := self.next).text in _LOOSE_PRODUCTS and self.take(first.text):
            term = self.call(token, _LOOSE_PRODUCTS[token.text], term, self.factors())
        if self.next.text in _LOOSE_PRODUCTS:
            raise self.fail("it is not clear which of these products comes first: add brackets")
        return term

    def factors(self) -> Term:
        term = self.signed()
        while True:
            token = self.next
            if self.take("*") or self.take("/"):
                term = self.node(token, token.text, term, self.signed())
            elif self.factor_follows():
                term = self.implicit_product(term)
            else:
                return term

    def factor_follows(self) -> bool:
        token = self.next
        if token.kind == "name":
            if self.ahead("for", "all") or self.tends() or (token.text in _WORDS and self.is_word()):
                return False
            return token.text not in _KEYWORDS or self.ahead("diagonal", "(")
        if token.text in ("|", "‖"):
            return self.open[-1:] != [token.text]
        return token.kind == "sign" and token.text in "(√⟨⌊⌈∇∫∂"

    def tends(self) -> bool:
        """Whether `as n ->` follows."""
        return self.ahead("as") and [token.text for token in self.tokens[self.index + 2 :][:1]] == ["->"]

    def mark_side(self) -> None:
        """A sign that ends the bracket, or the text, is the side of a target: `0+`, `0^+` or `0⁺`."""
        depth, end = 0, self.index
        while self.tokens[end].kind != "end" and (depth or self.tokens[end].text != ")"):
            depth += (self.tokens[end].text == "(") - (self.tokens[end].text == ")")
            end += 1
        if (last := self.tokens[end - 1]).text in SIDES.values():
            start = end - 1 - (self.tokens[end - 2].text == "^")
            self.tokens[start:end] = [Token("side", last.text, last.position)] * (end - start)

    def sided(self, point: Term) -> Term:
        token = self.next
        if not self.take_kind("side"):
            return point
        self.take_kind("side")  # the ^ of 0^+ was marked too
        return self.node(token, next(side for side, sign in SIDES.items() if sign == token.text), point)

    def is_word(self) -> bool:
        after = self.after_next
        if after.kind == "name":
            return after.text != "pi" and after.text not in _KEYWORDS and not self.open
        return not self.open and (after.text == "(" or (self.in_subject and after.text in ("", "∀")))

    def implicit_product(self, left: Term) -> Term:
        before, token, start = self.tokens[self.index - 1], self.next, self.index
        right = self.signed()
        together = self.node(token, "*", left, right)
        last = unsigned(left.args[1] if is_a(left, "*") else left)
        if is_a(last, "/", "^", "sqrt"):
            closed = before.text == ")"
            bracketed = closed and (last.op != "/" or self.closes_group(start - 1, last))
            spaced = last.op != "/" and self.text[token.position - 1].isspace()
            if not (bracketed or spaced or (last.op, before.kind) == ("^", "raised")):
                tight = Apply(last.op, (*last.args[:-1], last.args[-1] * right))
                cause = f"this is ambiguous: write ({show(last)})*{show(right)} or {show(tight)}"
                raise self.fail(cause, token)
        if before.kind == token.kind == "name" and before.text not in ("T", "pi") and token.text != "pi":
            raise self.fail(f"expected an operator between {before.text} and {token.text}, such as *", token)
        return together

    def closes_group(self, index: int, term: Term) -> bool:
        """Whether the bracket that closes at `index` encloses the operator of `term`."""
        depth = 0
        for token in reversed(self.tokens[: index + 1]):
            depth += (token.text == ")") - (token.text == "(")
            if depth == 0:
                return token.position < (term.position or 0)
        return False

    def signed(self) -> Term:
        token = self.next
        self.descend()
        if self.take("-"):
            term = self.node(token, "neg", self.signed())
        elif self.take("+"):
            term = self.signed()
        elif self.take("√"):
            term = self.node(token, "sqrt", self.signed())
        else:
            term = self.suffixed(self.primary())
        self.nesting -= 1
        return term

    def suffixed(self, term: Term) -> Term:
        while True:
            token = self.next
            if token.text not in ("^", "'", "!", "[", "†") and token.kind != "raised":
                return term
            if self.ahead("^", "T", "^") or self.ahead("^", "-", "T", "^"):
                raise self.fail("this is ambiguous: write (A^T)^k or x^(T^k)")
            if self.take("^", "T") or self.take("'"):
                term = self.node(token, "T", term)
            elif self.take("†") or self.take("^", "†"):
                term = self.raised(token, term, "+")
            elif self.take("^", "-", "T"):
                term = self.raised(token, term, "-T")
            elif self.take("^"):
                return self.node(token, "^", term, self.signed())
            elif self.take_kind("raised"):
                term = self.raised(token, term, token.text)
            elif self.take("!"):
                self.refuse_double_factorial()
                term = self.node(token, "factorial", term)
            elif self.take("[", ":", ","):
                term = self.node(token, "column of", term, self.enclosed("]"))
            elif self.take("["):
                if row := typed_signs.row_index(self):
                    term = self.node(token, "row of", term, row)
                    continue
                indices = self.arguments_of(term, "]")
                if len(indices) > 2:
                    raise self.fail("an entry is written A[i, j], or x[i] for a vector", token)
                term = self.node(token, "entry", term, *indices)
            else:
                return term

    def raised(self, token: Token, base: Term, exponent: str) -> Term:
        if exponent == "+":
            return self.call(token, "pinv", base)
        if exponent in ("T", "-T"):
            return self.node(token, "T", base if exponent == "T" else self.node(token, "^", base, number(-1)))
        return self.node(token, "^", base, self.exponent(token, exponent))

    def exponent(self, token: Token, text: str) -> Term:
        if not re.fullmatch(r"-?(\d+[a-z]?|[a-z])([-+](\d+|[a-z]))*", text):
            raise self.fail("this superscript cannot be read; write it with ^(…)", token)
        return ExpressionParser(text).expression()

    def arguments(self, closing: str) -> list[Term]:
        self.open.append(closing)
        terms = [self.expression()]
        while self.take(","):
            terms.append(self.sided(self.expression()))
        self.open.pop()
        self.expect(closing)
        return terms

    def arguments_of(self, head: Term, closing: str) -> list[Term]:
        """After E or Var they may be `T | Z`, where that does not read as absolute values."""
        if head not in (Name("E"), Name("Var")):
            return self.arguments(closing)
        token = self.next
        if self.index not in self.conditioned:
            if not isinstance(found := self.attempt(lambda: self.arguments(closing)), InputError):
                return found
            if not any(later.text == "|" for later in self.tokens[self.index :]):
                raise found
            self.conditioned.add(self.index)
        return [self.node(token, "|", self.enclosed("|"), *self.arguments(closing))]

    def primary(self) -> Term:
        token = self.next
        if self.take_kind("number"):
            digits, _, exponent = token.text.lower().partition("e")
            shift = abs(int(exponent or 0)) if len(exponent) <= 9 else MAX_LITERAL_DIGITS
            return self.literal(token, token.text, len(digits.replace(".", "")) + shift)
        if self.take_kind("name"):
            return self.named(token)
        if self.take("("):
            return self.enclosed(")")
        if self.take("["):
            return self.rows(token)
        if self.take("∇"):
            return typed_signs.gradient(self, token)
        if self.take("⟨"):
            left = self.enclosed(",")
            right, row = self.enclosed("⟩"), self.node(token, "T", left)
            return self.node(token, "*", typed_signs.weighted(self, row) or row, right)
        if self.take("∫") or self.take("∂"):
            return (typed_signs.integral if token.text == "∫" else typed_signs.derivative)(self, token)
        if self.ahead("|", "|") and (norm := typed_signs.double_bars(self)):
            return norm
        if token.text in _FENCES and self.take(token.text):
            closing, op = _FENCES[token.text]
            inner = self.enclosed(closing)
            return typed_signs.norm(self, token, inner) if op == "norm" else self.node(token, op, inner)
        raise self.unexpected("a number, a name or a bracket")

    def rows(self, token: Token) -> Term:
        rows: list[Term] = []
        while not rows or self.take(","):
            start = self.next
            if not self.take("["):
                raise self.unexpected("a row, as in [[a, b], [c, d]]")
            rows.append(self.node(start, "row", *self.arguments("]")))
        self.expect("]")
        return self.node(token, "block", *rows)

    def named(self, token: Token) -> Term:
        name = ALIASES.get(token.text, token.text)
        if name in ("pi", "oo") or (name == "I" and not self.ahead("(")):
            return self.node(token, name)
        if not self.take("("):
            if (name in ARITY or name in _BINDERS) and token.text not in _ALSO_NAMES:
                raise self.fail(f"{token.text} is a function: write {token.text}(…)", token)
            return Name(token.text, position=token.position)
        if name in _NAMES_OR_BINDERS:
            return self.bound_by(token, self.arguments(")"))
        if name not in ARITY and name not in _BINDERS:  # only the givens can tell whether it is a function
            return self.call(token, name, *self.arguments_of(Name(name), ")"))
        if name == "limit":
            self.mark_side()
        args = self.arguments(")")
        if name in _BINDERS:
            return self.bound_by(token, args)
        if name == "norm" and len(args) == 2:
            if args[1] not in _NORMS:
                cause = "the language has norm(A, 1), norm(A, 2), norm(A, oo) and frobenius(A)"
                raise self.fail(cause, token)
            return self.node(token, _NORMS[args[1]], args[0])
        if len(args) != ARITY[name] and not (name in ("min", "max") and len(args) > 2):
            count = "one argument" if ARITY[name] == 1 else "two arguments"
            raise self.fail(f"{token.text} takes {count}, not {len(args)}", token)
        return self.node(token, name, *args)

    def bound_by(self, token: Token, args: list[Term]) -> Term:
        bound: tuple[str, ...]
        op = "integral" if token.text == "integrate" else token.text
        match op, args:
            case "sum" | "prod" | "integral" | "maximum" | "minimum", [body, Name(index), low, high]:
                bound, rest = (index,), [low, high]
            case "diff", [body, Name(index) as name, *rest] if len(rest) <= 2:
                bound, rest = (index,), [*rest, *[ONE, name][len(rest) :]]
                if rest[0] not in map(number, range(1, HIGHEST_ORDER + 1)):
                    cause = f"the order of a derivative is an integer from 1 to {HIGHEST_ORDER}"
                    raise self.fail(cause, token)
            case "gradient", [body, Name(index) as name, *rest] if len(rest) <= 1:
                bound, rest = (index,), rest or [name]
            case "limit", [body, Name(index), target]:
                bound, rest = (index,), [target]
            case "matrix", [rows, columns, Name(row), Name(column), body] if row != column:
                bound, rest = (row, column), [rows, columns]
            case _:
                raise self.fail(f"expected {(_BINDERS | _NAMES_OR_BINDERS)[op]}", token)
        return Binder(op, bound, body, tuple(rest), position=token.position)
