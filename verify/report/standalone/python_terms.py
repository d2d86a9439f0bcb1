"""Terms as Python expressions: what SymPy's and mpmath's spellings share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping

from verify.language.fact_terms import map_sides
from verify.language.printer import ATOM, POWER, PRODUCT, SIGN, SUM
from verify.language.shapes import shape
from verify.language.substitution import replace
from verify.language.tree import Apply, Binder, Fact, MatrixName, Name, Number, Term, children
from verify.report.standalone.python_text import Identifiers

Code = tuple[str, int]  # an expression, and how tightly it binds


class Abbreviations:
    """Names for terms. Each is spelled with the names of its parts."""

    def __init__(self, meanings: Mapping[str, Term]) -> None:
        self.meanings: dict[str, Term] = {}
        self.symbols: dict[Term, Term] = {}
        for name, term in meanings.items():
            self.add(name, term)

    def add(self, name: str, term: Term) -> None:
        if isinstance(term, Apply | Binder) and term.weight > 2 and term not in self.symbols:
            sizes = shape(term)
            self.meanings[name] = term
            self.symbols[term] = MatrixName(name, *sizes) if sizes else Name(name)

    def shortened(self, term: Term) -> Term:
        return replace(term, self.symbols)

    def shortened_fact(self, fact: Fact) -> Fact:
        return map_sides(fact, self.shortened)

    def meaning(self, name: str) -> Term:
        whole = self.meanings[name]
        return replace(whole, {term: symbol for term, symbol in self.symbols.items() if term != whole})

    def behind(self, *shortened: Term) -> list[str]:
        """The names that these terms need, each after those that it needs itself."""
        found: dict[str, None] = {}

        def visit(term: Term) -> None:
            for name in self.meanings:
                if name in term.names and name not in found:
                    visit(self.meaning(name))
                    found[name] = None

        for term in shortened:
            visit(term)
        return list(found)


class Spelling(ABC):
    """`calls` gathers the functions that the script must then define."""

    def __init__(self, identifiers: Identifiers) -> None:
        self.identifiers = identifiers
        self.calls: set[str] = set()

    def __call__(self, term: Term) -> str:
        return self.code(term)[0]

    def operand(self, term: Term, least: int) -> str:
        text, binding = self.code(term)
        return text if binding >= least else f"({text})"

    def call(self, function: str, *arguments: Term | str) -> Code:
        self.calls.add(function)
        return f"{function}({', '.join(a if isinstance(a, str) else self(a) for a in arguments)})", ATOM

    def function(self, names: tuple[str, ...], body: Term) -> str:
        return f"lambda {', '.join(self.identifiers[name] for name in names)}: {self(body)}"

    def rows(self, block: Term) -> str:
        return f"[{', '.join('[' + ', '.join(map(self, children(row))) + ']' for row in children(block))}]"

    def raised(self, base: str, exponent: int) -> Code:
        return f"{base}**{exponent}", POWER

    def code(self, term: Term) -> Code:
        if (own := self.special(term)) is not None:
            return own
        match term:
            case Number(value):
                return str(value), ATOM
            case Name(name) | MatrixName(name):
                return self.identifiers[name], ATOM
            case Apply("+" | "-" as op, (left, right)):
                return f"{self(left)} {op} {self.operand(right, PRODUCT)}", SUM
            case Apply("*" | "/" as op, (left, right)):
                return f"{self.operand(left, PRODUCT)}{op}{self.operand(right, POWER)}", PRODUCT
            case Apply("neg", (inner,)):
                return f"-{self.operand(inner, POWER)}", SIGN
            case Apply("T", (inner,)):
                return (f"{self.operand(inner, ATOM)}.T", ATOM) if shape(inner) else self.code(inner)
        assert isinstance(term, Apply | Binder)
        return self.other(term)

    @abstractmethod
    def special(self, term: Term) -> Code | None:
        """Where Python's own arithmetic would not do, as for 1/3."""

    @abstractmethod
    def other(self, term: Apply | Binder) -> Code:
        """A function, a constant or a binder."""
