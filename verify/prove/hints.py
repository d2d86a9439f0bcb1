"""A script's hints, taken in order. Each is checked, so a wrong one can lose a proof but never make one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from verify.claims import Claim, Hint, Instance
from verify.errors import InputError
from verify.language.parser import parse_term
from verify.language.printer import show
from verify.language.problem import Problem, Scope, read_givens, read_problem
from verify.language.tree import Definition, Fact, Given, MatrixDeclaration, Name, Term, names_in
from verify.prove.context import Context
from verify.prove.instances import Specialised, specialise
from verify.prove.proof import Proof, joined
from verify.prove.rules import RULES


class HintFailed(Exception):
    """A hint could not be justified."""


@dataclass(frozen=True)
class _Use:
    name: str
    title: str
    instance: Specialised
    chosen: str
    is_rule: bool


class Hints:
    def __init__(self, problem: Problem, hints: Sequence[Hint]) -> None:
        written = [(hint, read_givens(hint) if isinstance(hint, str) else []) for hint in hints]
        texts: dict[Given, str] = {item: str(hint) for hint, items in written for item in items}
        added = [item for item in texts if isinstance(item, Definition)]
        self.names = {variable.name for variable in problem.variables}
        for item in texts:
            if isinstance(item, MatrixDeclaration) or (
                isinstance(item, Definition) and item.name in self.names
            ):
                raise InputError(f"a hint cannot declare or redefine {item.name}", texts[item], 0)
        self.scope = Scope([*problem.givens, *added], texts, problem.statement)
        self.problem = replace(problem, definitions=self.scope.expansions()) if added else problem
        self.steps: list[Proof | Fact | _Use] = []
        for hint, items in written:
            if not isinstance(hint, str):
                self.steps.append(self._use(Instance(hint) if isinstance(hint, Claim) else hint))
            for item in items:
                if isinstance(item, Definition):
                    self.steps.append(Proof(f"let {show(item)}"))
                elif not isinstance(item, MatrixDeclaration):
                    facts = self.scope.facts(item)
                    self._check_names(names_in(*facts), str(hint))
                    self.steps += facts
        self.lemmas = tuple(
            dict.fromkeys(s.name for s in self.steps if isinstance(s, _Use) and not s.is_rule)
        )
        self.names |= {name for name, _ in self.problem.definitions}

    def _check_names(self, names: frozenset[str], text: str) -> None:
        if unknown := sorted(names - self.names):
            raise InputError(f"the hint uses {unknown[0]}, which the claim does not have", text)

    def _term(self, text: str) -> Term:
        checker = self.scope.checker()
        checker.text = text
        parsed = parse_term(text)
        return checker.sized(checker.term(parsed), parsed)

    def _use(self, instance: Instance) -> _Use:
        source = instance.source
        if isinstance(source, Claim):
            name, title, theorem = source.id, "", read_problem(source.statement, source.given)
        elif source in RULES:
            name, title, theorem = source, RULES[source].title, RULES[source].problem
        else:
            raise InputError(f"there is no rule {source!r}; `verify rules` lists them")
        variables = [variable.name for variable in theorem.variables]
        chosen = {key: self._term(text) for key, text in instance.values}
        if unknown := sorted(chosen.keys() - variables):
            raise InputError(f"{name} has no variable {unknown[0]}; it has {', '.join(variables)}")
        matrices = [variable.name for variable in theorem.variables if variable.shape]
        defined = {key for key, _ in self.problem.definitions} | self.scope.matrices.keys()
        sizes = frozenset().union(*(size.names for v in theorem.variables for size in v.shape or ()))
        same = {key: self.scope.term(Name(key)) for key in variables if key in defined and key not in sizes}
        if missing := [key for key in matrices if key not in chosen and key not in same]:
            raise InputError(f"say what to put for {missing[0]} in {name}")
        try:
            specialised = specialise(theorem, same | chosen)
        except InputError as error:
            raise InputError(f"in the use of {name}, {error.cause}") from None
        self._check_names(frozenset().union(*(value.names for _, value in specialised.values)), name)
        shown = ", ".join(f"{key} = {text}" for key, text in instance.values)
        return _Use(name, title, specialised, shown, isinstance(source, str))

    def follow(self, context: Context) -> tuple[Context, Proof]:
        """The context with all that the hints give, and the proof of it."""
        proofs = []
        for step in self.steps:
            facts: tuple[Fact, ...] = ()
            if isinstance(step, Proof):
                proof = step
            elif isinstance(step, _Use):
                proof, facts = _apply(step, context), step.instance.conclusions
            elif found := context.prove(step):
                proof, facts = found if any(found.lines()) else context.step(step, "immediate"), (step,)
            else:
                raise HintFailed(f"no method proves the hint {context.show(step)}")
            proofs.append(proof)
            context = context.assume(*facts)
        return context, joined(*proofs)


def _apply(use: _Use, context: Context) -> Proof:
    if not (proof := use.instance.discharge(context)):
        unmet = next((fact for fact in use.instance.hypotheses if not context.prove(fact)), None)
        what = context.show(unmet) if unmet else "that its terms are defined"
        raise HintFailed(f"{use.name} does not apply: no method proves {what}")
    source = f"the rule {use.name} ({use.title})" if use.is_rule else use.name
    text = f"{'; '.join(map(context.show, use.instance.conclusions))}: by {source}"
    return Proof(
        text + (f" with {use.chosen}" if use.chosen else ""), (proof,), use.name if use.is_rule else None
    )
