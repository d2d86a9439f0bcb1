"""A script's hints, read into facts. Each must be proved, so a wrong one can lose a proof but never make one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from verify.errors import InputError
from verify.kernel.theorems import RULES
from verify.language.derived_terms import is_for_witnesses
from verify.language.fact_terms import links_of, names_in
from verify.language.parser import parse_term
from verify.language.problem import Problem, read_problem, read_statement, read_texts
from verify.language.scope import Scope
from verify.language.term_parts import is_a
from verify.language.tree import (
    OUTCOME,
    Definition,
    Fact,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Relation,
    Statement,
    Term,
    UnknownDeclaration,
    subterms,
)
from verify.language.unknowns import standing_for
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.instances import Specialised, specialise
from verify.scripts.claims import Case, Claim, Hint, Instance, every_hint


@dataclass(frozen=True)
class Use:
    name: str
    instance: Specialised
    is_rule: bool
    indices: tuple[str, ...] = ()  # names that only index sequences: it is used at every value of them


@dataclass(frozen=True)
class CaseHint:
    condition: Relation
    steps: tuple[Step, ...]


Step = Fact | Use | CaseHint


class Hints:
    def __init__(self, problem: Problem, hints: Sequence[Hint]) -> None:
        written = [hint for hint in every_hint(hints) if isinstance(hint, str)]
        # How a hint in LaTeX is read depends on the givens, and on what the other hints define.
        self.read = dict(zip(written, read_texts(None, written, problem.givens)[1], strict=True))
        texts: dict[Given, str] = {item: hint for hint in written for item in self.read[hint]}
        added = [item for item in texts if isinstance(item, Definition)]
        self.names = {variable.name for variable in problem.variables}
        for item in texts:
            if isinstance(item, MatrixDeclaration | UnknownDeclaration) or (
                isinstance(item, Definition) and item.name in self.names
            ):
                raise InputError(f"a hint cannot declare or redefine {item.name}", texts[item], 0)
        self.scope = Scope([*problem.givens, *added], texts, problem.statement)
        self.problem = replace(problem, definitions=self.scope.expansions()) if added else problem
        self.lemmas: dict[str, None] = {}
        self.needs_witnesses = False  # then only the search for witnesses can follow them
        self.names |= (
            {OUTCOME.name} if any("random" in u.kind for u in self.scope.unknowns.values()) else set()
        )
        self.steps = list(self._steps(hints))
        self.names |= {name for name, _ in self.problem.definitions}

    def _steps(self, hints: Sequence[Hint]) -> Iterator[Step]:
        for hint in hints:
            if isinstance(hint, str):
                for item in self.read[hint]:
                    if not isinstance(item, Definition):
                        yield from self._facts(item, hint)
            elif isinstance(hint, Case):
                match self._facts(read_statement(hint.condition, self.problem.givens), hint.condition):
                    case (Relation() as condition,) if is_scalar_relation(condition):
                        yield CaseHint(condition, tuple(self._steps(hint.using)))
                    case _:
                        raise InputError("a case is one relation between numbers", hint.condition)
            else:
                yield self._use(Instance(hint) if isinstance(hint, Claim) else hint)

    def _facts(self, item: Given, text: str) -> tuple[Fact, ...]:
        assert isinstance(item, Statement)
        checker = self.scope.checker()
        checker.text = text
        facts = tuple(map(checker.fact, links_of(item)))
        self._check_names(names_in(*facts), text)
        self.needs_witnesses |= any(map(is_for_witnesses, facts))
        return facts

    def _check_names(self, names: frozenset[str], text: str) -> None:
        if unknown := sorted(names - self.names):
            raise InputError(f"the hint uses {unknown[0]}, which the claim does not have", text)

    def _term(self, text: str) -> Term:
        checker = self.scope.checker()
        checker.text = text
        parsed = parse_term(text)
        unknown = self.scope.unknowns.get(parsed.name) if isinstance(parsed, Name) else None
        return standing_for(unknown) if unknown else checker.sized(checker.term(parsed), parsed)

    def _use(self, instance: Instance) -> Use:
        source = instance.source
        if isinstance(source, Claim):
            name, theorem = source.id, read_problem(source.statement, source.given)
            self.lemmas[name] = None
        elif source in RULES:
            name, theorem = source, RULES[source].problem
        else:
            raise InputError(f"there is no rule {source!r}; `verify rules` lists them")
        self.needs_witnesses |= theorem.needs_witnesses
        variables = [variable.name for variable in theorem.variables]
        chosen = {key: self._term(text) for key, text in instance.values}
        if unknown := sorted(chosen.keys() - variables):
            raise InputError(f"{name} has no variable {unknown[0]}; it has {', '.join(variables)}")
        matrices = [variable.name for variable in theorem.variables if variable.shape or variable.unknown]
        defined = {key for key, _ in self.problem.definitions} | self.scope.matrices.keys()
        sizes = frozenset().union(*(size.names for v in theorem.variables for size in v.shape or ()))
        same = {key: self.scope.term(Name(key)) for key in variables if key in defined and key not in sizes}
        same |= {v.name: self._term(v.name) for v in theorem.variables if v.name in self.scope.unknowns}
        if missing := [key for key in matrices if key not in chosen and key not in same]:
            raise InputError(f"say what to put for {missing[0]} in {name}")
        try:
            specialised = specialise(theorem, same | chosen)
        except InputError as error:
            raise InputError(f"in the use of {name}, {error.cause}") from None
        values = [value for _, value in specialised.values]
        indices = _index_names(values) - self.names
        self._check_names(frozenset().union(*(value.names for value in values)) - indices, name)
        self.needs_witnesses |= bool(indices) or any(is_for_witnesses(Property(v, "real")) for v in values)
        return Use(name, specialised, isinstance(source, str), tuple(sorted(indices)))


def _index_names(values: Sequence[Term]) -> frozenset[str]:
    """The free names in the indices of sequences."""
    entries = (part for part in subterms(*values) if is_a(part, "value"))
    inside = frozenset().union(*(entry.args[1].names for entry in entries)) - {OUTCOME.name}
    return inside & frozenset().union(*(value.names for value in values))
