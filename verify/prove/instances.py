"""Using a theorem: put terms for its names, prove its hypotheses, take its conclusions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from verify.errors import InputError
from verify.language.fact_terms import map_sides
from verify.language.problem import Problem
from verify.language.shapes import describe, dimensions, linear_form, shape, tidy
from verify.language.substitution import substitute
from verify.language.tree import ONE, Apply, Fact, Name, Term, Unknown, block
from verify.language.unknowns import behind
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.proof import Proof, joined


@dataclass(frozen=True)
class Specialised:
    """A theorem at particular terms."""

    values: tuple[tuple[str, Term], ...]
    hypotheses: tuple[Fact, ...]
    conclusions: tuple[Fact, ...]

    def discharge(self, context: Context, tier: Tier = Tier.DEEP) -> Proof | None:
        """A proof that the theorem applies here. Its conclusions are then defined and true."""
        with context.limited(tier):
            defined = context.is_defined(*(value for _, value in self.values))
            return defined and (proof := context.prove_all(self.hypotheses)) and joined(defined, proof)


def specialise(theorem: Problem, chosen: Mapping[str, Term]) -> Specialised:
    """Sizes that are not chosen are read off the matrices; any other name left out stands for itself."""
    values = dict(chosen)
    matrices = [variable for variable in theorem.variables if variable.shape]
    for variable in matrices:
        value = values.setdefault(variable.name, variable.term)
        if not shape(value):
            inner = value.args[0] if isinstance(value, Apply) and value.op == "scalar" else block([[value]])
            values[variable.name] = inner
        for size, actual in zip(variable.shape or (), dimensions(values[variable.name]), strict=True):
            form = linear_form(size)
            offset = form.pop(ONE, 0)
            match list(form.items()):
                case [(Name(name), 1)]:
                    values.setdefault(name, tidy(actual - offset))
    for variable in (variable for variable in theorem.variables if variable.unknown):
        value = values[variable.name] = behind(values.get(variable.name, variable.term))
        wanted = variable.term
        if not (isinstance(value, Unknown) and isinstance(wanted, Unknown) and value.kind == wanted.kind):
            raise InputError(f"{variable.name} must be the name of a {getattr(wanted, 'kind', '')}")
        if isinstance(wanted.size, Name):
            values.setdefault(wanted.size.name, tidy(value.size))
    for variable in theorem.variables:
        value = values.setdefault(variable.name, variable.term)
        numbers = {name: term for name, term in values.items() if name != variable.name}
        wanted = substitute(variable.term, numbers) if variable.shape else ONE
        if shape(value) != shape(wanted):
            raise InputError(f"{variable.name} is {describe(value)} here, where {describe(wanted)} is needed")

    def at(fact: Fact) -> Fact:
        return map_sides(fact, lambda side: substitute(side, values))

    return Specialised(
        tuple(values.items()), tuple(map(at, theorem.assumptions)), tuple(map(at, theorem.links))
    )
