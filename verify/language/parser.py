"""The parser of statements and givens in the plain language."""

from __future__ import annotations

import re

from verify.language.expressions import RESERVED, ExpressionParser
from verify.language.tree import (
    FLIPPED,
    INFINITY,
    MATRIX_PROPERTIES,
    ONE,
    ZERO,
    Apply,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Statement,
    Term,
)

_PROPERTIES = {tuple(re.findall(r"\w+|-", name)): name for name in (*MATRIX_PROPERTIES, "integer", "real")}


def parse_term(text: str) -> Term:
    parser = _Parser(text)
    term = parser.expression()
    parser.finish()
    return term


def parse_statement(text: str) -> Statement:
    parser = _Parser(text)
    statement = parser.predicate(parser.expression())
    parser.finish()
    return statement


def parse_givens(text: str) -> list[Given]:
    """One text can say the same of several names: `a, b > 0`."""
    parser = _Parser(text)
    subjects = [parser.expression()]
    while isinstance(subjects[-1], Name) and parser.take(","):
        subjects.append(parser.expression())
    start = parser.index
    givens: list[Given] = []
    for subject in subjects:
        parser.index = start
        givens += parser.given(subject)
    parser.finish()
    return givens


def interval(subject: Term, low: Term, high: Term, brackets: str) -> list[Given]:
    lower, upper = ("<=" if bracket in "[]" else "<" for bracket in brackets)
    bounds: list[Given] = [Chain((low, subject), (lower,))] * (low != -INFINITY)
    bounds += [Chain((subject, high), (upper,))] * (high != INFINITY)
    return bounds or [Property(subject, "real")]


class _Parser(ExpressionParser):
    def finish(self) -> None:
        if self.next.kind != "end":
            raise self.unexpected("an operator or the end")

    def predicate(self, subject: Term) -> Statement:
        self.take("is")
        for words, name in _PROPERTIES.items():
            if self.take(*words):
                return Property(subject, name)
        for sign, name in (("≻", "positive definite"), ("≽", "positive semidefinite")):
            if self.take(sign):
                other = self.expression()
                return Property(subject if other == ZERO else subject - other, name)
        terms, ops = [subject], []
        while self.next.kind == "sign" and self.next.text in FLIPPED:
            if self.may_be_factorial():
                raise self.fail("this is ambiguous: write '! ==' for a factorial, or ' != ' with spaces")
            ops.append(self.next.text)
            self.index += 1
            terms.append(self.expression())
        if not ops:
            raise self.unexpected("a relation such as == or <=, or a property such as 'symmetric'")
        return Chain(tuple(terms), tuple(ops))

    def may_be_factorial(self) -> bool:
        """As the first ! of n!=n*(n-1)! may, and that of x!=0 may not."""
        place = self.next.position
        touches = self.text.startswith("!=", place) and not self.text[place - 1].isspace()
        return touches and any(token.text == "!" for token in self.tokens)

    def given(self, subject: Term) -> list[Given]:
        if self.take(":="):
            return [Definition(self.own_name(subject), self.expression())]
        if self.take("matrix", "("):
            sizes = self.arguments(")")
            if len(sizes) != 2:
                raise self.fail("a matrix is declared as A matrix(rows, columns)", self.tokens[0])
            return [MatrixDeclaration(self.own_name(subject), *sizes)]
        if self.take("positive", "integer"):
            return [Property(subject, "integer"), Chain((subject, ONE), (">=",))]
        if self.take("in"):
            return self.membership(subject)
        return [self.predicate(subject)]

    def own_name(self, subject: Term) -> str:
        if isinstance(subject, Name):
            return subject.name
        if isinstance(subject, Apply) and subject.op in RESERVED:
            raise self.fail(f"{subject.op} belongs to the language; choose another name", self.tokens[0])
        raise self.fail("only a name can be declared or defined", self.tokens[0])

    def membership(self, subject: Term) -> list[Given]:
        if self.take("Z"):
            return [Property(subject, "integer")]
        if self.ahead("N"):
            raise self.fail("N is ambiguous: give 'integer' with '>= 0', or 'integer' with '>= 1'")
        if self.ahead("R") and (raised := self.tokens[self.index + 1]).kind == "raised":
            self.index += 2
            return [MatrixDeclaration(self.own_name(subject), self.exponent(raised, raised.text), ONE)]
        if self.take("R", "^"):
            stars = {token.position for token in self.tokens if token.text == "*"}
            match self.signed():
                case Apply("*", (rows, columns), position=place) if place in stars:  # R^(2n) holds vectors
                    return [MatrixDeclaration(self.own_name(subject), rows, columns)]
                case rows:
                    return [MatrixDeclaration(self.own_name(subject), rows, ONE)]
        if self.take("R"):
            return [Property(subject, "real")]
        opening = self.next.text
        if not (self.take("[") or self.take("(")):
            raise self.unexpected("Z, R, R^n, R^(n*m) or an interval")
        low = self.enclosed(",")
        high = self.expression()
        closing = self.next.text
        if not self.take("]"):
            self.expect(")")
        return interval(subject, low, high, opening + closing)
