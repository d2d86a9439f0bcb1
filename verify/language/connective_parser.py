"""The parser of facts that are joined by `and`, `or`, `=>` and `<=>`, and of `≈`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

from verify.errors import InputError
from verify.language.expressions import ExpressionParser
from verify.language.fact_terms import as_term, joined, last_place, rounds_to
from verify.language.input_limits import MAX_NESTING
from verify.language.tokens import Token
from verify.language.tree import CONNECTIVES, HOLDS, Binder, Given, Number, Property, Statement, Term

Part = Callable[[], list[Given]]


class ConnectiveParser(ExpressionParser):
    """Each rule gives a list of givens, all of which hold. `part` reads what has no connective in it."""

    joins = False  # whether `and` and `or` are connectives here, and not names

    def quantified(self, givens: list[Given]) -> list[Given]:
        raise NotImplementedError

    def factor_follows(self) -> bool:
        return not (self.joins and self.next.text in CONNECTIVES) and super().factor_follows()

    def is_word(self) -> bool:
        after = self.after_next.text
        ends_fact = self.joins and self.in_subject and not self.open and after in (*CONNECTIVES, ")")
        return ends_fact or super().is_word()

    def compound(self, part: Part) -> list[Given]:
        """From the loosest to the tightest: `for all`, `<=>`, `=>`, `or`, `and`."""
        self.nesting += 5
        if self.nesting > MAX_NESTING:
            raise self.fail("the facts are nested too deeply")
        found, token = self._implication(part), self.next
        if self.take("<=>"):
            found = self._joined(token, found, self._implication(part))
            if self.ahead("<=>"):
                raise self.fail("this is ambiguous: write (P <=> Q) and (Q <=> R)")
        found = self.quantified(found)
        if self.next.text in CONNECTIVES:
            raise self.fail("'for all' covers all that stands before it: write (… for all …) in brackets")
        self.nesting -= 5
        return found

    def _implication(self, part: Part) -> list[Given]:
        operands, signs = [self._alternatives(part)], []
        while (token := self.next) and self.take("=>"):
            signs.append(token)
            operands.append(self._alternatives(part))
        if len(signs) > 1:  # a logician means the one, and a calculation the other
            raise self.fail("this is ambiguous: write P and Q => R, or (P => Q) and (Q => R)", signs[1])
        return self._joined(signs[0], *operands) if signs else operands[0]

    def _alternatives(self, part: Part) -> list[Given]:
        found = self._conjuncts(part)
        while (token := self.next) and self.take("or"):
            found = self._joined(token, found, self._conjuncts(part))
        return found

    def _conjuncts(self, part: Part) -> list[Given]:
        found = self._operand(part)
        while self.take("and") or self.take(",", "and"):
            found += self._operand(part)
        return found

    def _operand(self, part: Part) -> list[Given]:
        """A bracket opens a term, unless it only reads as opening a fact."""
        if not isinstance(as_a_term := self.attempt(part), InputError):
            return as_a_term
        self.in_subject = False
        if not self.take("("):
            raise as_a_term
        try:
            found = self.compound(part)
            self.expect(")")
        except InputError as as_a_fact:
            raise max(as_a_term, as_a_fact, key=lambda error: error.position or 0) from None
        return found

    def _joined(self, token: Token, left: list[Given], right: list[Given]) -> list[Given]:
        first, second = self.conjunction(left, token), self.conjunction(right, token)
        whole = Binder(token.text, (), second, (first,), position=token.position)
        return [Property(self.limited(whole, token), HOLDS)]

    def conjunction(self, givens: Sequence[Given], token: Token) -> Term:
        facts = [as_term(given) for given in givens if isinstance(given, Statement)]
        if len(facts) < len(givens):
            raise self.fail("a declaration or a definition is a given of its own, and is no fact", token)
        return reduce(lambda left, right: self.limited(joined("and", left, right), token), facts)

    def printed(self, term: Term) -> Statement:
        """What follows `term ≈`: a decimal, whose last digit says how far it is meant."""
        is_negative = self.take("-")
        token = self.next
        value = self.primary() if token.kind == "number" else None
        if not isinstance(value, Number) or self.next.text in (*"+-*/^",) or self.factor_follows():
            raise self.fail("≈ is followed by a decimal number alone, as in pi ≈ 3.14", token)
        return rounds_to(term, -value.value if is_negative else value.value, last_place(token.text))
