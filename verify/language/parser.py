"""The parser of statements and givens in the plain language."""

from __future__ import annotations

import re
from contextlib import suppress

from verify.errors import InputError
from verify.language.connective_parser import ConnectiveParser, Part
from verify.language.expressions import RESERVED
from verify.language.fact_terms import as_term, links_of
from verify.language.shapes import tidy
from verify.language.substitution import substitute
from verify.language.term_parts import INFINITIES, is_a
from verify.language.tree import (
    CONNECTIVES,
    FLIPPED,
    HOLDS,
    INFINITY,
    MATRIX_PROPERTIES,
    ONE,
    ORDERS,
    ZERO,
    Apply,
    Binder,
    Chain,
    Definition,
    FromZero,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Relation,
    Statement,
    Term,
    UnknownDeclaration,
)
from verify.language.unknowns import FACTS

_INFINITE = ("inf", "infty", "infinity")
_PROPERTIES = {tuple(re.findall(r"\w+|-", name)): name for name in (*MATRIX_PROPERTIES, "integer", "real")}


def parse_term(text: str) -> Term:
    parser = _Parser(text)
    term = parser.expression()
    parser.finish()
    return term


def parse_statement(text: str) -> Statement:
    parser = _Parser(text)
    if parser.is_order():
        return parser.order()
    first, *others = found = parser.whole(parser.claim)
    if isinstance(first, Statement) and not others:
        return first
    return Property(parser.conjunction(found, parser.tokens[0]), HOLDS)


def parse_index_range(text: str) -> tuple[str, tuple[Term, ...]]:
    """What follows `for all`: the name, and its ends."""
    parser = _Parser(text)
    found = parser.range()
    parser.finish()
    return found


def parse_givens(text: str) -> list[Given]:
    """One text can say the same of several names: `a, b > 0`."""
    parser = _Parser(text)
    if parser.is_order():
        cause = "an order cannot be a given or a hint: give the bound with its constant, as in A <= C*B"
        raise parser.fail(cause)
    return parser.whole(parser.givens)


def interval(subject: Term, low: Term, high: Term, brackets: str) -> list[Given]:
    lower, upper = ("<=" if bracket in "[]" else "<" for bracket in brackets)
    bounds: list[Given] = [Chain((low, subject), (lower,))] * (low != -INFINITY)
    bounds += [Chain((subject, high), (upper,))] * (high != INFINITY)
    return bounds or [Property(subject, "real")]


def relation(sign: str, left: Term, right: Term) -> Statement:
    """Between numbers, or in the order of matrices."""
    if sign in FLIPPED:
        return Chain((left, right), (sign,))
    large, small = (left, right) if sign in "≻≽" else (right, left)
    name = "positive definite" if sign in "≻≺" else "positive semidefinite"
    return Property(large if small == ZERO else large - small, name)


def _with_orders(term: Term) -> Term:
    match term:
        case Apply("call", (Name(word), inner)) if word in ORDERS:
            return Apply(word, (_with_orders(inner),), position=term.position)
        case Apply(op, args):
            return Apply(op, tuple(map(_with_orders, args)), position=term.position)
        case Binder(op, bound, body, args):
            return Binder(op, bound, _with_orders(body), args, position=term.position)
    return term


class _Parser(ConnectiveParser):
    def whole(self, part: Part) -> list[Given]:
        """`and` and `or` join facts where the whole text can be read so, and are names elsewhere."""
        if not any(token.text in CONNECTIVES for token in self.tokens):
            return self._read(part, joins=False)
        try:
            return self._read(part, joins=True)
        except InputError:
            with suppress(InputError):
                return self._read(part, joins=False)
            raise

    def _read(self, part: Part, *, joins: bool) -> list[Given]:
        self.index, self.open, self.nesting, self.joins = 0, [], 0, joins
        found = self.compound(self.givens) if joins else self.quantified(part())
        self.finish()
        return found

    def claim(self) -> list[Given]:
        subjects = self.subjects(are_names=False)
        return self._with_rounding([self.independence(subjects) or self.predicate(subjects[0])])

    def givens(self) -> list[Given]:
        subjects = self.subjects(are_names=True)
        start = self.index
        givens: list[Given] = [*filter(None, [self.independence(subjects)])]
        for subject in () if givens else subjects:
            self.index = start
            givens += self._with_rounding(self.given(subject))
        return givens

    def _with_rounding(self, found: list[Given]) -> list[Given]:
        """A chain may end in a rounded value."""
        if isinstance(found[-1], Chain) and self.take("≈"):
            return [*found, self.printed(found[-1].terms[-1])]
        return found

    def finish(self) -> None:
        if self.next.kind != "end":
            raise self.unexpected("an operator or the end")

    def is_order(self) -> bool:
        return any(token.kind == "sign" and token.text in ("->", "~") for token in self.tokens)

    def order(self) -> Statement:
        """`A == O(B) as n -> oo`, which is a whole statement."""
        left, sign = self.expression(), self.next
        if self.ahead("->"):
            raise self.fail("a limit is written limit(body, n, oo) == value")
        if not any(map(self.take, ("==", "<=", ">=", "~"))):
            raise self.unexpected("==, <=, >= or ~, as an order has")
        body = self.node(sign, sign.text, _with_orders(left), _with_orders(self.expression()))
        self.take(",")
        token, name = self.next, self.after_next
        if not self.tends() or name.kind != "name" or name.text in RESERVED:
            raise self.unexpected("where the order holds, such as 'as n -> oo'")
        self.index += 3
        self.mark_side()
        target = self.sided(substitute(self.expression(), dict.fromkeys(_INFINITE, INFINITY)))
        self.finish()
        return Property(Binder("as", (name.text,), body, (target,), position=token.position), HOLDS)

    def subjects(self, *, are_names: bool) -> list[Term]:
        """The first term; or several, if they are names or are said to be independent."""
        is_list = any(token.text == "independent" for token in self.tokens)
        self.in_subject = True
        found = [self.expression()]
        while (is_list or (are_names and isinstance(found[-1], Name))) and self.take(","):
            found.append(self.expression())
        self.in_subject = False
        if len(found) > 1 and not (are_names or self.ahead("independent")):
            raise self.unexpected("'independent'")
        return found

    def independence(self, subjects: list[Term]) -> Statement | None:
        token = self.next
        if not self.take("independent"):
            return None
        if len(subjects) < 2:
            raise self.fail("independence is said of several terms: X, Y independent", token)
        return Property(self.node(token, "independent", *subjects), HOLDS)

    def quantified(self, givens: list[Given]) -> list[Given]:
        """The last range that is written is the outermost, except within a list: `for all i >= 1, j >= i`."""
        token = self.next
        if not any(self.take(*comma, *words) for comma in ((), (",",)) for words in (("for", "all"), ("∀",))):
            return givens
        ranges = [self.range()]
        while self.take(","):
            ranges.append(self.range())
        facts = [given for given in givens if isinstance(given, Statement)]
        if self.joins and len(givens) > 1 and len(facts) == len(givens):
            givens = [*(facts := [Property(self.conjunction(facts, token), HOLDS)])]
        if len(facts) < len(givens):
            raise self.fail("'for all' follows a fact, not a declaration or a definition", token)
        for name, ends in reversed(ranges):
            op = "all" if ends else "every"
            wholes = (Binder(op, (name,), as_term(fact), ends, position=token.position) for fact in facts)
            facts = [Property(whole, HOLDS) for whole in wholes]
        return self.quantified([*facts])

    def range(self) -> tuple[str, tuple[Term, ...]]:
        token, first = self.next, self.expression()
        if isinstance(first, Name) and self.next.text not in FLIPPED:
            return first.name, (-INFINITY, INFINITY) if self.take("integer") else ()
        chain = self.predicate(first)
        terms = chain.terms if isinstance(chain, Chain) else ()
        index = terms[len(terms) == 3 or not isinstance(terms[0], Name)] if len(terms) in (2, 3) else None
        ends: dict[bool, Term] = {}
        for link in links_of(chain) if isinstance(index, Name) else ():
            assert isinstance(link, Relation)
            op, end = (link.op, link.right) if link.left == index else (FLIPPED[link.op], link.left)
            if op in ("<", ">") and end not in INFINITIES:
                end = tidy(end - 1 if op == "<" else end + 1)
            if op not in ("==", "!=") and index.names.isdisjoint(end.names):  # type: ignore[union-attr]
                ends["<" in op] = end
        if not isinstance(index, Name) or len(ends) != len(terms) - 1:
            raise self.fail("a range is written 'for all k >= 0' or 'for all 1 <= i <= n'", token)
        return index.name, (ends.get(False, -INFINITY), ends.get(True, INFINITY))

    def said_of(self, subject: Term) -> Statement | None:
        """A fact about a function, a set or a random index."""
        token = self.next
        for name in FACTS:
            if self.take(*name.split()):
                if name in ("minimizes", "in"):
                    args = [self.primary()]
                else:
                    args = self.arguments(")") if self.take("(") else []
                if len(args) + 1 != len(FACTS[name]):
                    raise self.fail(f"{name} has the wrong number of arguments", token)
                return Property(self.node(token, name, subject, *args), HOLDS)
        return None

    def declared(self, subject: Term) -> UnknownDeclaration | None:
        for words in ("function", "convex set", "random sequence", "sequence", "random"):
            if self.take(*words.split()):
                size = self.enclosed(")") if self.take("(") else None
                return UnknownDeclaration(self.own_name(subject), words.removeprefix("convex "), size)
        return None

    def predicate(self, subject: Term) -> Statement:
        self.take("is")
        if self.take("≈"):
            return self.printed(subject)
        if fact := self.said_of(subject):
            return fact
        for words, name in _PROPERTIES.items():
            if self.take(*words):
                return Property(subject, name)
        for sign in "≻≽":
            if self.take(sign):
                return relation(sign, subject, self.expression())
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
            return [self.definition(subject)]
        if declaration := self.declared(subject):
            return [declaration]
        if self.take("matrix", "("):
            sizes = self.arguments(")")
            if len(sizes) != 2:
                raise self.fail("a matrix is declared as A matrix(rows, columns)", self.tokens[0])
            return [MatrixDeclaration(self.own_name(subject), *sizes)]
        if self.take("positive", "integer"):
            return [Property(subject, "integer"), Chain((subject, ONE), (">=",))]
        if (self.after_next.kind != "name" or self.after_next.text in ("Z", "N", "R")) and self.take("in"):
            return self.membership(subject)
        return [self.predicate(subject)]

    def definition(self, subject: Term) -> Definition:
        head, *args = subject.args if is_a(subject, "call") else (subject,)
        name, parameters = self.own_name(head), tuple(map(self.own_name, args))
        if len({*parameters}) < len(parameters):
            raise self.fail("each argument needs a name of its own", self.tokens[0])
        return Definition(name, self.expression(), parameters)

    def own_name(self, subject: Term) -> str:
        if isinstance(subject, Name):
            return subject.name
        if is_a(subject, *RESERVED):
            raise self.fail(f"{subject.op} belongs to the language; choose another name", self.tokens[0])
        raise self.fail("only a name can be declared or defined", self.tokens[0])

    def membership(self, subject: Term) -> list[Given]:
        if self.take("Z"):
            return [Property(subject, "integer")]
        if self.ahead("N"):
            if self.joins or not isinstance(subject, Name) or self.after_next.kind != "end":
                raise self.fail("N is ambiguous: give 'integer' with '>= 0', or 'integer' with '>= 1'")
            self.index += 1
            return [Property(subject, "integer"), FromZero((subject, ZERO), (">=",))]
        if self.ahead("R") and (raised := self.after_next).kind == "raised":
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
