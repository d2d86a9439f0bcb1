"""What the givens declare and define, and the checking of anything written under them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from verify.errors import InputError
from verify.language.checker import Checker
from verify.language.derived_terms import LETTERS
from verify.language.fact_terms import held, implication, links_of, names_in, stated, terms_of
from verify.language.orders import order_in, order_links, refuse_ties
from verify.language.printer import show
from verify.language.shapes import dimensions, shape
from verify.language.term_parts import is_a
from verify.language.tree import (
    ONE,
    Apply,
    Definition,
    Fact,
    Given,
    MatrixDeclaration,
    MatrixName,
    Name,
    Property,
    Statement,
    Term,
    Unknown,
    UnknownDeclaration,
    children,
    subterms,
)
from verify.language.unknown_checker import Declared, UnknownChecker
from verify.language.unknowns import surely


def is_a_value(name: str, items: Sequence[Given]) -> bool:
    """Whether the name is defined, or stands anywhere but before a bracket."""
    terms = [term for item in items for term in terms_of(item) if name in term.all_names]
    inner = (child for part in subterms(*terms) for child in children(part)[is_a(part, "call") :])
    return Name(name) in (*terms, *inner) or any(isinstance(i, Definition) and i.name == name for i in items)


class Scope:
    """The declarations and definitions among the givens, and the checking of anything written under them."""

    def __init__(self, givens: Sequence[Given], texts: Mapping[Given, str], *also: Statement) -> None:
        self.texts = texts
        self.definitions: dict[str, tuple[Term, str]] = {}
        self.matrices: dict[str, MatrixName] = {}
        declarations: dict[str, MatrixDeclaration] = {}
        facts = [*(premise for claim in also for premise in implication(claim)[0]), *stated(givens)]
        others: dict[str, UnknownDeclaration | Definition] = {}
        for given in dict.fromkeys(givens):
            match given:
                case MatrixDeclaration(name) if name not in declarations:
                    declarations[name] = given
                case Definition(name, term, ()) if name not in self.definitions:
                    self.definitions[name] = term, texts.get(given, "")
                case UnknownDeclaration(name) | Definition(name, _, (_, *_)) if name not in others:
                    others[name] = given
                case MatrixDeclaration(name) | Definition(name) | UnknownDeclaration(name):
                    raise InputError(f"{name} is introduced twice", self.text(given))
        self.said, self.statements = facts, [given for given in givens if isinstance(given, Statement)]
        typed = [(f.term.name, f.name) for f in facts if isinstance(f, Property) and isinstance(f.term, Name)]
        self.integers = frozenset(name for name, kind in typed if kind == "integer")
        self.reals = frozenset(name for name, kind in typed if kind == "real") - self.integers
        self.numbers = self.integers | self.reals
        if "T" in names_in(*facts, *stated(also)):
            self.numbers |= {"T"} - declarations.keys() - self.definitions.keys()
        used = {name for item in (*givens, *also) for term in terms_of(item) for name in term.names}
        values = {name for name in LETTERS.keys() & used if is_a_value(name, [*givens, *also])}
        self.numbers |= values - declarations.keys() - others.keys()
        self.declared_unknowns = Declared({}, frozenset(), {})
        self._declare(others, facts, {*declarations, *self.definitions})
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

    def _declare(
        self, others: dict[str, UnknownDeclaration | Definition], facts: list[Fact], taken: set[str]
    ) -> None:
        terms = (term for term in map(held, facts) if isinstance(term, Apply))
        said = [(term.args[0].name, term.op) for term in terms if isinstance(term.args[0], Name)]
        for name in (name for name, word in said if word in ("uniform", "weighted")):
            others.setdefault(name, UnknownDeclaration(name, "random", None))
        unknowns: dict[str, Unknown] = {}
        for name, given in others.items():
            is_number = name in self.numbers and getattr(given, "kind", "") != "random" and name != "T"
            if name in taken or is_number:
                raise InputError(f"{name} is introduced twice", self.text(given))
            if isinstance(given, UnknownDeclaration):
                size = given.size or ONE
                if misused := sorted(size.names & (others.keys() | taken - self.definitions.keys())):
                    raise InputError(f"{misused[0]} is no number, so it cannot be a size", self.text(given))
                unknowns[name] = Unknown(name, given.kind, self.checker(given).size(size))
        macros = {name: given for name, given in others.items() if isinstance(given, Definition)}
        self.declared_unknowns = Declared(unknowns, frozenset(said), macros)

    @property
    def unknowns(self) -> Mapping[str, Unknown]:
        return self.declared_unknowns.unknowns

    @property
    def is_random(self) -> bool:
        return any("random" in unknown.kind for unknown in self.unknowns.values())

    def text(self, given: Given) -> str:
        return self.texts.get(given) or show(given)

    def checker(self, source: Given | None = None) -> Checker:
        text = self.texts.get(source, "") if source else ""
        checker = UnknownChecker(
            text, self.definitions, self.matrices, self.integers, self.reals, self.numbers
        )
        checker.declared = self.declared_unknowns
        return checker

    def facts(self, statement: Statement) -> tuple[Fact, ...]:
        if whole := order_in(statement):
            links = tuple(order_links(self.checker(statement), whole, self.said))
            checked = (fact for given in self.statements if not order_in(given) for fact in self.facts(given))
            refuse_ties(self.checker(statement), whole, checked)
            return links
        return tuple(map(self.checker(statement).fact, links_of(statement)))

    def claim(self, statement: Statement) -> tuple[tuple[Fact, ...], tuple[Fact, ...]]:
        """What it supposes, and its links."""
        premises, links = implication(statement)
        if not premises:
            return (), self.facts(statement)
        return self.premises(statement), tuple(map(self.checker(statement).fact, links))

    def premises(self, statement: Statement) -> tuple[Fact, ...]:
        return self._assumed(tuple(map(self.checker(statement).fact, implication(statement)[0])))

    def assumptions(self, given: Statement) -> tuple[Fact, ...]:
        return self._assumed(self.facts(given))

    def _assumed(self, facts: tuple[Fact, ...]) -> tuple[Fact, ...]:
        """A given about random terms holds at every outcome."""
        return tuple(map(surely, facts)) if self.is_random else facts

    def term(self, term: Term) -> Term:
        return self.checker().term(term)

    def expansions(self) -> tuple[tuple[str, Term], ...]:
        checker = self.checker()
        return tuple((name, checker.term(Name(name))) for name in self.definitions)
