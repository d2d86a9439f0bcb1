"""Lines as the steps of a certificate: numbered, in the language, with names for long terms that recur."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from verify.kernel.certificates import CLAIM
from verify.kernel.premises import Line
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import is_formula, settle
from verify.language.fact_terms import map_sides, sides
from verify.language.printer import show
from verify.language.problem import Problem
from verify.language.shapes import shape
from verify.language.substitution import fresh
from verify.language.term_parts import is_a
from verify.language.tree import (
    ONE,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    Unknown,
    children,
    map_children,
    subterms,
)

_WORTH_A_NAME = 30  # nodes, in a term that recurs
_LONGEST = 600  # nodes in one text, which keeps it within the parser's limits


def in_order(ends: Iterable[Line]) -> list[Line]:
    """The lines that these rest on, each after those that it cites."""
    done: dict[Line, None] = {}
    stack = [(line, False) for line in reversed(list(ends))]
    while stack:
        line, is_ready = stack.pop()
        if is_ready:
            done[line] = None
        elif line not in done:
            stack += [(line, True), *((part, False) for part in reversed((*line.uses, *line.discharges)))]
    return list(done)


def written_out(ends: Sequence[Line], statement: str, problem: Problem) -> tuple[list[Any], list[Any]]:
    """The abbreviations and the steps."""
    numbers: dict[Line, int] = {}
    kept: dict[object, int] = {}  # a fact is shown once under the same assumptions
    first: list[Line] = []
    for line in in_order(ends):
        if (key := (line.fact, line.assumptions)) not in kept:
            kept[key] = len(first)
            first.append(line)
    chosen = {line: first[kept[line.fact, line.assumptions]] for line in in_order(ends)}
    needed = {chosen[line] for line in ends}
    for line in reversed(first):
        if line in needed:
            needed.update(chosen[part] for part in (*line.uses, *line.discharges))
    lines = [line for line in first if line in needed]
    numbers = {line: number for number, line in enumerate(lines, 1)}
    names = _Abbreviations([term for line in lines for term in _terms(line)], problem)
    steps: list[Any] = []
    for line in lines:
        step = {
            "fact": names.text(line.fact),
            "kind": line.kind,
            "uses": sorted({numbers[chosen[part]] for part in line.uses}),
            "discharges": [numbers[chosen[part]] for part in line.discharges],
            "witness": names.text(dict(line.witness)),
        }
        steps.append({key: value for key, value in step.items() if value})
    steps.append({"fact": statement, "kind": CLAIM, "uses": sorted({numbers[chosen[line]] for line in ends})})
    return names.let, steps


def _terms(line: Line) -> Iterator[Term]:
    values = [line.fact, *line.witness.values()]
    for value in values:
        if isinstance(value, dict):
            values += value.values()
        elif isinstance(value, list):
            values += value
        elif isinstance(value, Term | Relation | Property):
            yield from [value] if isinstance(value, Term) else sides(value)


class _Abbreviations:
    """The claim's own names come first."""

    def __init__(self, terms: Sequence[Term], problem: Problem) -> None:
        self.let: list[Any] = []
        self.short: dict[Term, Term] = {}
        self.taken = {variable.name for variable in problem.variables}.union(*(t.all_names for t in terms))
        matrices = {part.name for part in subterms(*terms) if isinstance(part, MatrixName)}
        self.bound_matrices = matrices - {variable.name for variable in problem.variables if variable.shape}
        self.own: dict[Term, str] = {}
        for name, term in problem.definitions:
            with suppress(Rejected):
                if name not in self.taken and not isinstance(term, Name | MatrixName) and term.weight > 2:
                    self.own.setdefault(settle(term), name)
        self.taken.update(name for name, _ in problem.definitions)
        self.counts = Counter([*terms, *(child for part in subterms(*terms) for child in children(part))])

    def text(self, value: object) -> Any:
        if isinstance(value, dict):
            return {key: self.text(part) for key, part in value.items()}
        if isinstance(value, list):
            return [*map(self.text, value)]
        if isinstance(value, Relation | Property):
            return show(map_sides(value, self._shortened))
        return show(self._shortened(value)) if isinstance(value, Term) else value

    def _with_names(self, term: Term) -> Term:
        if isinstance(term, Unknown):
            return term
        return Name(term.name) if isinstance(term, MatrixName) else map_children(term, self._shortened)

    def _shortened(self, term: Term) -> Term:
        if term not in self.short:
            short = self._with_names(term)
            is_long = short.weight > (_WORTH_A_NAME if self.counts[term] > 1 else _LONGEST)
            if term in self.own or (
                is_long and _stands_alone(term) and self.bound_matrices.isdisjoint(term.names)
            ):
                name = self.own.get(term) or fresh(f"t{len(self.let) + 1}", self.taken)
                self.taken.add(name)
                self.let.append([name, show(short)])
                short = Name(name)
            self.short[term] = short
        return self.short[term]


def _stands_alone(term: Term) -> bool:
    is_part = is_a(term, "row", "eig", "together")
    return shape(term) != (ONE, ONE) and not (is_part or is_formula(term))
