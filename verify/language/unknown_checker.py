"""The checker, for what speaks of unknowns, holds for all values of a name, or abbreviates with arguments."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from verify.errors import InputError
from verify.language.checker import integer_uses
from verify.language.definedness import finite_sides
from verify.language.derived_terms import LETTERS, WORDS
from verify.language.fact_terms import all_joined, as_fact, as_term, joined, links_of, sides
from verify.language.printer import show
from verify.language.shapes import shape
from verify.language.substitution import reached, substitute
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    CONNECTIVES,
    HOLDS,
    INFINITY,
    ORDERS,
    OUTCOME,
    Apply,
    Binder,
    Definition,
    Fact,
    Name,
    Property,
    Term,
    Unknown,
    apply,
    children,
    subterms,
)
from verify.language.unknowns import (
    MOMENTS,
    called,
    is_about_unknown,
    misfit,
    over_outcomes,
    standing_for,
    without_outcome,
)
from verify.language.word_checker import WordChecker

# Of each construct: what one of the givens must say of its function.
_NEEDS = {
    "grad": ("differentiable", "smooth"),
    "prox": ("convex", "strongly convex"),
    "subgradient": ("convex", "strongly convex"),
}
_LIMIT_AS_A_SIDE = "under 'or' and '=>', a limit or oo cannot be a whole side: state it by itself"


def _equates_a_limit(term: Term) -> bool:
    """Where such an equation may fail, its limit may be oo, which the kernel does not count as defined."""
    return is_a(term, "==") and any(op_of(side).endswith("limit") for side in term.args)


@dataclass(frozen=True)
class Declared:
    unknowns: Mapping[str, Unknown]
    classes: frozenset[tuple[str, str]]  # a function's name, and a class that a given puts it in
    macros: Mapping[str, Definition]  # the abbreviations with arguments


class UnknownChecker(WordChecker):
    declared = Declared({}, frozenset(), {})

    def fact(self, fact: Fact) -> Fact:
        if not (isinstance(fact, Property) and fact.name == HOLDS):
            return super().fact(fact)
        match fact.term:
            case Binder("all" | "every") as whole:
                return Property(self._quantified(whole), HOLDS)
            case Binder(op, _, right, (left,)) if op in CONNECTIVES:
                first = self._operand(left)
                if op != "and" and any(map(_equates_a_limit, subterms(first))):
                    raise self.fail(_LIMIT_AS_A_SIDE, left)
                return Property(joined(op, first, self._operand(right)), HOLDS)
            case Apply("independent", args):
                return Property(over_outcomes("independent", *map(self._random, args)), HOLDS)
            case Apply(op, args):
                return Property(self._fitting(apply(op, *map(self._argument, args)), fact.term), HOLDS)
        raise self.fail("this is no fact", fact.term)

    def _operand(self, fact: Term) -> Term:
        """Of a connective. A chain, `≈` and `<=>` become their links, joined by `and`."""
        links = [self.fact(link) for link in links_of(Property(fact, HOLDS))]
        if any(len(finite_sides(link)) < len(sides(link)) for link in links):
            raise self.fail(_LIMIT_AS_A_SIDE, fact)
        return all_joined("and", map(as_term, links))

    def _quantified(self, whole: Binder) -> Term:
        [name], op = whole.bound, whole.op
        if name in self.declared.unknowns or name in self.definitions:
            raise self.fail(f"{name} has a meaning of its own, so 'for all' cannot run over it", whole)
        if op == "all" and (name in self.matrices or name in self.reals):
            raise self.fail(f"'for all' with a range runs over the integers, and {name} is not one", whole)
        args = tuple(map(self.end, whole.args))
        if op == "every" and name in self.integers:
            op, args = "all", (-INFINITY, INFINITY)
        if name in self.matrices:
            return Binder(op, (name,), as_term(self.fact(as_fact(whole.body))), children(self.matrices[name]))
        with self.binding(name):
            body = as_term(self.fact(as_fact(whole.body)))
        if op == "every" and name in integer_uses(body):
            cause = f"{name} is used as an integer: give its range, as in 'for all {name} >= 0'"
            raise self.fail(cause, whole)
        return Binder(op, (name,), body, args)

    def _random(self, term: Term) -> Term:
        if OUTCOME.name not in (checked := self.term(term)).names:
            raise self.fail(f"{show(term)} is not random: a given such as 'X random' is missing", term)
        return checked

    def _argument(self, term: Term) -> Term:
        """Here an unknown may stand by itself."""
        unknown = self._unknown(term)
        return standing_for(unknown) if unknown else self.value(term)

    def _unknown(self, term: Term) -> Unknown | None:
        if not (isinstance(term, Name) and term.name not in self.bound):
            return None
        unknown = self.declared.unknowns.get(term.name)
        if unknown and (varying := sorted(unknown.size.names & {*self.bound})):
            raise self.fail(f"{varying[0]} is a size of {term.name}, so it cannot be an index here", term)
        return unknown

    def _fitting(self, built: Term, place: Term) -> Term:
        if not (isinstance(built, Apply) and is_about_unknown(built)):
            return built
        if built.op in ("uniform", "weighted"):
            built = Apply(built.op, (*without_outcome(built.args[0]), *built.args[1:]))
        if cause := misfit(built):
            raise self.fail(cause, place)
        name = next(arg.name for arg in built.args if isinstance(arg, Unknown))
        needed = _NEEDS.get(built.op, ())
        if needed and self.declared.classes.isdisjoint((name, word) for word in needed):
            raise self.fail(f"{built.op}({name}, …) needs the given '{name} {needed[0]}'", place)
        return built

    def build(self, term: Term) -> Term:
        match term:
            case Name() if unknown := self._unknown(term):
                if unknown.kind != "random":
                    raise self.fail(f"{unknown.name} is a {unknown.kind}, where a value is needed", term)
                return standing_for(unknown)
            case Name(name) if name in self.declared.macros and name not in self.bound:
                raise self.fail(f"{name} takes arguments: write {name}(…)", term)
            case Apply("entry" | "call", (Name(name), inner)) if self._is_moment(name):
                parts = inner.args if is_a(inner, "|") else (inner,)
                conditions = map(self._random, parts[1:])
                return called(Name(name), [self.sized(self.term(parts[0]), term), *conditions])
            case Apply("entry" | "call", (_, Apply("|"))):
                raise self.fail("E[… | …] needs random terms: a given such as 'X random' is missing", term)
            case Apply("call", (Name(name), *args)) if name in self.declared.macros:
                return self._expanded(self.declared.macros[name], args, term)
            case Apply("call", (Name(name) as head, *args)) if name in LETTERS and not self._unknown(head):
                if name in self.numbers or name in self.matrices:
                    return self._call(head, args, term)  # it may be meant as a product
                return self.word(LETTERS[name], args, term)
            case Apply("call", (Name(name) as head, *args)) if name in WORDS and not self._unknown(head):
                return self.word(name, args, term)
            case Apply("call", (Name(name) as head, *args)):
                return self._call(self._unknown(head) or Name(name), args, term)
        return super().build(term)

    def _is_moment(self, name: str) -> bool:
        unknowns = self.declared.unknowns
        own = (self.matrices, self.definitions, self.numbers, self.bound, unknowns, self.declared.macros)
        is_free = name in MOMENTS and not any(name in names for names in own)
        return is_free and any("random" in unknown.kind for unknown in unknowns.values())

    def _call(self, head: Term, args: list[Term], place: Term) -> Term:
        is_word = isinstance(head, Name) and head.name in ("grad", "prox", "proj")
        if not (is_word or (isinstance(head, Unknown) and head.kind not in ("set", "random"))):
            name = show(head)
            advice = "for an order end with 'as n -> oo', and " * (name in ORDERS)
            raise self.fail(f"there is no function {name}; {advice}for a product write {name}*(…)", place)
        return self._fitting(called(head, [*map(self._argument, args)]), place)

    def transpose(self, inner: Term, place: Term) -> Term:
        macros = (self.declared.macros.get(name) for name in self.expanding)
        if not shape(inner) and any(macro and "T" in macro.parameters for macro in macros):
            raise self.fail("T is an argument, so ^T of a number is unclear: for a power write ^(T)", place)
        return super().transpose(inner, place)

    def _expanded(self, macro: Definition, args: list[Term], place: Term) -> Term:
        if len(args) != len(macro.parameters):
            raise self.fail(f"{macro.name} has the wrong number of arguments", place)
        if macro.name in self.expanding:
            raise self.fail(f"{macro.name} is defined in terms of itself", place)
        # An argument is checked first, so that it may itself use the abbreviation.
        names = [f"{macro.name}'s argument {len(self.arguments) + k}" for k in range(len(args))]
        self.arguments |= {name: self._argument(arg) for name, arg in zip(names, args, strict=True)}
        held = frozenset().union(*(self.arguments[name].names for name in names))
        body = substitute(macro.term, dict(zip(macro.parameters, map(Name, names), strict=True)))
        indices = {name for part in subterms(body) if isinstance(part, Binder) for name in part.bound}
        if captured := sorted(held & indices):
            raise self.fail(f"{captured[0]} is also an index inside {macro.name}: rename one of them", place)
        definitions = [Definition(name, term) for name, (term, _) in self.definitions.items()]
        definitions += self.declared.macros.values()
        for inner in sorted(body.names):
            if hidden := sorted(reached(frozenset({inner}), definitions) & {*macro.parameters}):
                cause = f"{hidden[0]} is an argument of {macro.name} and also a name inside {inner}"
                raise self.fail(f"{cause}: make it an argument of {inner}, or rename it", place)
        self.expanding.append(macro.name)
        try:
            return self.term(body)
        except InputError as error:
            raise self.fail(f"in {macro.name}, {error.cause}", place) from None
        finally:
            self.expanding.pop()
