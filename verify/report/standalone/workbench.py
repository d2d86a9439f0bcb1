"""What the code of one proof has named so far. Each name is defined just before it is first needed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

from verify.judging.narration.shorthand import MACHINE_MADE
from verify.kernel.premises import Line
from verify.kernel.refusals import Rejected
from verify.kernel.replay import Replayed
from verify.kernel.settled_terms import as_matrix, settle
from verify.language.fact_terms import sides
from verify.language.printer import show
from verify.language.shapes import tidy
from verify.language.term_parts import is_a, is_binder, op_of
from verify.language.tree import (
    ONE,
    ZERO,
    Binder,
    MatrixName,
    Name,
    Property,
    Term,
    apply,
    children,
    subterms,
)
from verify.report.standalone.python_terms import SympySpelling
from verify.report.standalone.python_text import Identifiers, assigned, called, returning
from verify.report.standalone.tidying import Abbreviations, tidied

_OVER_REALS = ("limit", "every", "E", "E given", "independent", "diff", "gradient", "integral", "as")
_WORTH_A_NAME = 70  # characters


class Workbench:
    def __init__(self, proof: Replayed) -> None:
        self.problem = proof.problem
        terms = [*subterms(*_terms_in(proof))]
        declared = [variable.name for variable in self.problem.variables]
        taken = frozenset(declared).union(*(term.all_names for term in terms))
        self.identifiers = Identifiers({*taken, *proof.abbreviations, *dict(self.problem.definitions)})
        self.spell = SympySpelling(self.identifiers)
        self.named = _abbreviations(proof, taken)
        self._name_recurring(terms)
        reals = {variable.name for variable in self.problem.variables if not variable.integer}
        facts = {*self.problem.assumptions, *(line.fact for line in proof.lines)}
        self.integers = {name for name in taken - reals if Property(Name(name), "integer") in facts}
        counters = (term for term in terms if isinstance(term, Binder) and term.op not in _OVER_REALS)
        self.integers |= {name for term in counters for name in term.bound} - reals
        self.free: set[str] = set()  # the names that need a symbol
        self.defined: set[str] = set()
        self.entry_functions: dict[str, str] = {}  # of each matrix that is given by a formula
        self.differences: dict[Term, Term] = {}  # the names of some whose signs a step has shown
        self.of_givens: list[str] = []  # the definitions that the givens make
        self.asserted: set[tuple[str, str]] = set()
        self.pending: list[str] = []

    def _name_recurring(self, terms: Sequence[Term]) -> None:
        """Matrices that are given by a formula, and the block columns of I."""
        numbers = count(1)
        for term in terms:
            if term not in self.named.symbols:
                if is_binder(term, "matrix"):
                    self.named.add(self.identifiers.new(f"M{next(numbers)}"), term)
                elif _is_block_column(term):
                    self.named.add(self.identifiers.new(f"E{next(numbers)}"), term)

    def prepared(self, term: Term) -> Term:
        """In its abbreviations, which are defined from now on."""
        shortened = self.named.shortened(term)
        for name in self.named.behind(shortened):
            self.define(name)
        self.free |= shortened.names
        return tidied(shortened)

    def code(self, term: Term) -> str:
        return self.spell(self.prepared(term))

    def same(self, left: Term, right: Term) -> None:
        codes = self.code(left), self.code(right)
        if codes[0] != codes[1] and codes not in self.asserted:
            self.asserted.add(codes)
            self.spell.calls.add("same")
            self.pending.append(called("assert same", codes))

    def function(self, wish: str, names: Sequence[str], body: Term) -> Name:
        """Defines it. `call` then applies it."""
        whole = self.prepared(Binder("function", tuple(names), body, ()))
        assert isinstance(whole, Binder)
        name = self.identifiers.new(wish)
        self.defined.add(name)
        self.pending.append(self._function(name, whole))
        return Name(name)

    def _function(self, name: str, whole: Binder) -> str:
        return returning(name, [self.identifiers[index] for index in whole.bound], self.spell(whole.body))

    def define(self, name: str) -> None:
        if name in self.defined:
            return
        self.defined.add(name)
        meaning, identifier = tidied(self.named.meaning(name)), self.identifiers[name]
        self.free |= meaning.names
        is_given = {name, *self.named.behind(meaning)} <= dict(self.problem.definitions).keys()
        place = self.of_givens if is_given else self.pending
        if is_binder(meaning, "matrix"):
            entries = self.entry_functions[name] = self.identifiers.new(f"{identifier}_at")
            self.defined.add(entries)
            place.append(self._function(entries, meaning))
            self.spell.has_matrices = True
            place.append(assigned(identifier, self.spell.call("matrix", *meaning.args, entries)[0]))
        else:
            place.append(assigned(identifier, self.spell.exact(meaning)))

    def taken_code(self) -> tuple[str, ...]:
        code, self.pending = tuple(self.pending), []
        return code

    def symbols(self) -> Iterator[str]:
        """The declarations of all that the code has used."""
        matrices = [v for v in self.problem.variables if v.shape and v.name in self.free]
        sizes = [[self.spell(size) for size in variable.shape or ()] for variable in matrices]
        numbers = (
            self.free.union(*(v.term.names for v in matrices)) - self.defined - {v.name for v in matrices}
        )
        numbers -= {variable.name for variable in self.problem.variables if variable.unknown}
        integers = numbers & self.integers
        for names, kind in ((integers, "integer"), (numbers - integers, "real")):
            if listed := [self.identifiers[name] for name in sorted(names)]:
                yield f'{", ".join(listed)} = sp.symbols("{" ".join(listed)}", {kind}=True)'
        for variable, (rows, columns) in zip(matrices, sizes, strict=True):
            name = self.identifiers[variable.name]
            yield assigned(name, self.spell.call("matrix_symbol", f'"{name}"', rows, columns)[0])
        for (op, unknown), name in self.spell.unknowns.items():
            length = [unknown.size] * (op != "call" and tidy(unknown.size) != ONE)
            maker = "opaque_vector" if length else "opaque"
            yield assigned(name, self.spell.call(maker, f'"{name}"', *length)[0])


def call(function: Name, *arguments: Term) -> Term:
    return apply("call", function, *arguments)


def witness_term(line: Line, key: str, default: Term = ZERO) -> Term:
    term = line.witness.get(key, default)
    assert isinstance(term, Term)
    return term


def witness_names(line: Line) -> list[Name]:
    names = line.witness["names"]
    assert isinstance(names, list)
    return [*map(Name, names)]


def _terms_in(proof: Replayed) -> Iterator[Term]:
    for line in proof.lines:
        yield from sides(line.fact)
        yield from (value for value in line.witness.values() if isinstance(value, Term))


def _abbreviations(proof: Replayed, taken: frozenset[str]) -> Abbreviations:
    named = Abbreviations({})
    meanings = (*proof.problem.definitions, *proof.abbreviations.items())
    for name, term in sorted(meanings, key=lambda pair: bool(MACHINE_MADE.fullmatch(pair[0]))):
        if name in taken or name in named.meanings or isinstance(term, MatrixName):
            continue
        with suppress(Rejected):  # a definition that the kernel cannot spell occurs in no step
            if not MACHINE_MADE.fullmatch(name) or len(show(tidied(named.shortened(term)))) > _WORTH_A_NAME:
                named.add(name, settle(term))
    return named


def _is_block_column(term: Term) -> bool:
    if not (is_a(term, "block") and len(children(term.args[0])) == 1):
        return False
    return all(op_of(as_matrix(children(row)[0])) in ("I", "zeros") for row in term.args)
