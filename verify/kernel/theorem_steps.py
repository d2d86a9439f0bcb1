"""A theorem of the table, or a lemma, at particular terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from verify.kernel.approaches import stated_limit, tending
from verify.kernel.domain_steps import necessary
from verify.kernel.premises import Step
from verify.kernel.refusals import insist
from verify.kernel.settled_terms import DEFINED, as_matrix, defined, put, settle, settle_fact, unwrapped
from verify.kernel.theorems import RULES
from verify.language.definedness import can_be_undefined, conditions, finite_sides, is_calculus
from verify.language.derived_terms import definition_of
from verify.language.fact_terms import sides
from verify.language.problem import Problem
from verify.language.shapes import dimensions, shape, tidy_size
from verify.language.substitution import substitute
from verify.language.tree import Fact, Property, Relation, Term, Unknown
from verify.language.unknowns import behind


def theorem(step: Step) -> None:
    """A theorem of the table holds at any terms for which its hypotheses are defined and true."""
    name = step.text("name")
    insist(name in RULES, "the table has no such theorem")
    _instance(step, RULES[name].problem)


def lemma(step: Step) -> None:
    """A claim that comes earlier in the certificate is used as a theorem is."""
    name = step.text("name")
    insist(name in step.setting.lemmas, "no such lemma comes before this proof")
    _instance(step, step.setting.lemmas[name])


def definition(step: Step) -> None:
    """A term that is defined equals what its word stands for."""
    side = sides(step.fact)[0]
    term = unwrapped(side)
    meaning = definition_of(term)
    insist(meaning and step.fact == settle_fact(Relation("==", side, meaning)), "it is not the definition")
    step.require_any(conditions(term))


def _instance(step: Step, general: Problem) -> None:
    values, facts = step.terms("values"), (*general.links, *general.assumptions)
    step.setting.meter.spend(sum(side.weight for fact in facts for side in sides(fact)))
    insist(values.keys() == {v.name for v in general.variables}, "each of its names needs one value")
    for variable in general.variables:
        value = values[variable.name]
        if variable.unknown:
            values[variable.name] = value = behind(value)
            wanted_unknown = replace(variable.unknown, size=substitute(variable.unknown.size, values))
            is_alike = (
                isinstance(value, Unknown) and settle(replace(wanted_unknown, name=value.name)) == value
            )
            insist(is_alike, f"{variable.name} must be a {variable.unknown.kind} of that size")
        elif variable.shape:
            wanted = tuple(tidy_size(settle(substitute(size, values))) for size in variable.shape)
            insist(dimensions(as_matrix(value)) == wanted, f"{variable.name} has the wrong shape")
        else:
            insist(not (shape(value) or isinstance(value, Unknown)), f"{variable.name} must be a number")
    if isinstance(step.fact, Property) and step.fact.name == DEFINED:
        own = (put(defined(side), values) for link in general.links for side in finite_sides(link))
        insist(step.fact in own, "it is not a side of what the theorem concludes there")
        step.require(*map(defined, values.values()))  # an undefined term has a value too
    else:
        instances = (put(fact, values) for fact in concluded_by(general.links))
        insist(step.fact in instances, "it is not what the theorem concludes there")
    step.require(*hypotheses(general, values))


def hypotheses(general: Problem, values: Mapping[str, Term]) -> Iterator[Fact]:
    """A theorem speaks only of the points where its givens are defined and true."""
    for fact in general.assumptions:
        yield from (put(defined(side), values) for side in sides(fact) if can_be_undefined(side))
        yield put(settle_fact(fact), values)


def conclusions(general: Problem, values: Mapping[str, Term]) -> list[Fact]:
    return [put(fact, values) for fact in concluded_by(general.links)]


@lru_cache(maxsize=4096)
def concluded_by(chain: tuple[Fact, ...]) -> tuple[Fact, ...]:
    """Its links, and then what follows from their being defined, and what their limits tend to."""
    links = [settle_fact(link) for link in chain if is_finite(link)]
    implied = [fact for link in links for side in sides(link) for fact in necessary(side)]
    implied += [defined(side) for link in links for side in sides(link) if is_calculus(side)]
    implied += [fact for stated in map(stated_limit, chain) if stated for fact in tending(*stated)]
    return tuple(dict.fromkeys([*links, *implied]))


def is_finite(fact: Fact) -> bool:
    """The language lets a limit be oo where the kernel would read 0, so such facts are kept out."""
    return len(finite_sides(fact)) == len(sides(fact))
