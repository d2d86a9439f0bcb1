"""What the givens declare and define, and the checking of anything written under them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from verify.errors import InputError
from verify.language.checker import Checker
from verify.language.printer import show
from verify.language.shapes import dimensions, shape
from verify.language.tree import (
    Definition,
    Fact,
    Given,
    MatrixDeclaration,
    MatrixName,
    Name,
    Property,
    Statement,
    Term,
    links_of,
    names_in,
)


class Scope:
    """The declarations and definitions among the givens, and the checking of anything written under them."""

    def __init__(self, givens: Iterable[Given], texts: Mapping[Given, str], *also: Statement) -> None:
        self.texts = texts
        self.definitions: dict[str, tuple[Term, str]] = {}
        self.matrices: dict[str, MatrixName] = {}
        declarations: dict[str, MatrixDeclaration] = {}
        facts: list[Fact] = []
        for given in givens:
            if isinstance(given, Statement):
                facts += links_of(given)
            elif given.name in (self.definitions if isinstance(given, Definition) else declarations):
                raise InputError(f"{given.name} is introduced twice", self.text(given))
            elif isinstance(given, Definition):
                self.definitions[given.name] = given.term, texts.get(given, "")
            else:
                declarations[given.name] = given
        typed = [(f.term.name, f.name) for f in facts if isinstance(f, Property) and isinstance(f.term, Name)]
        self.integers = frozenset(name for name, kind in typed if kind == "integer")
        self.reals = frozenset(name for name, kind in typed if kind == "real") - self.integers
        self.numbers = self.integers | self.reals
        if "T" in names_in(*facts, *(link for statement in also for link in links_of(statement))):
            self.numbers |= {"T"} - declarations.keys() - self.definitions.keys()
        for name, declaration in declarations.items():
            checker = self.checker(declaration)
            if misused := sorted((declaration.rows.names | declaration.columns.names) & declarations.keys()):
                raise InputError(f"{misused[0]} is a matrix, so it cannot be a size", self.text(declaration))
            sizes = checker.size(declaration.rows), checker.size(declaration.columns)
            self.matrices[name] = MatrixName(name, *sizes)
        self.declared = tuple(self.matrices.values())  # with those that are abbreviations too
        for name in [name for name in self.matrices if name in self.definitions]:
            declared = self.matrices.pop(name)
            if dimensions(self.term(Name(name))) != shape(declared):
                raise InputError(f"{name} is defined with another shape", self.text(declarations[name]))

    def text(self, given: Given) -> str:
        return self.texts.get(given) or show(given)

    def checker(self, source: Given | None = None) -> Checker:
        text = self.texts.get(source, "") if source else ""
        return Checker(text, self.definitions, self.matrices, self.integers, self.reals, self.numbers)

    def facts(self, statement: Statement) -> tuple[Fact, ...]:
        return tuple(map(self.checker(statement).fact, links_of(statement)))

    def term(self, term: Term) -> Term:
        return self.checker().term(term)

    def expansions(self) -> tuple[tuple[str, Term], ...]:
        checker = self.checker()
        return tuple((name, checker.term(Name(name))) for name in self.definitions)
