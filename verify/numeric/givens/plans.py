"""In what order to choose the variables, so that each given can be met when its last name is chosen."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import islice, product
from random import Random

from verify.language.fact_terms import as_term, denial, is_joined, names_in, operands, sides, with_value
from verify.language.problem import Problem, Variable
from verify.language.substitution import substitute
from verify.language.tree import ZERO, Apply, Fact, Property, Relation, Term, subterms
from verify.numeric.givens.solving import compares_numbers, is_affine, roots

_MOST_SPECIALS = 12
MOST_WAYS = 24


@dataclass(frozen=True)
class Stage:
    variable: Variable
    facts: tuple[Fact, ...]  # what can be decided once this variable is chosen
    formula: Term | None  # its value, if an equality fixes it
    borders: tuple[Term, ...]  # where one of the facts may change from true to false
    specials: tuple[Term, ...]  # where the claim is tight, or has a kink or a pole
    levels: tuple[Term, ...]  # where an equality among the givens holds if all its variables are equal


Plan = tuple[Stage, ...]


def make_plan(problem: Problem, random: Random, first: Collection[str] = ()) -> Plan:
    """One order among the sensible ones. The variables in `first` will be set by the caller."""
    formulas, implied = _eliminate(problem, random, first)
    declarations = [variable.declaration for variable in problem.variables]
    facts = [fact for fact in dict.fromkeys([*problem.assumptions, *implied]) if fact not in declarations]
    waiting = list(problem.variables)
    random.shuffle(waiting)
    chosen: set[str] = set()
    stages = []

    def completed(variable: Variable) -> list[Fact]:
        return [f for f in facts if names_in(f) - chosen == {variable.name}]

    def rank(variable: Variable) -> tuple[object, ...]:
        name = variable.name
        needs = formulas[name].names if name in formulas else variable.term.names - {name}
        own = completed(variable)
        hard = sum(not names_in(f) <= variable.term.names and not _can_meet(f, variable) for f in own)
        return not needs <= chosen, name not in first, name not in formulas, hard, not own

    while waiting:
        variable = min(waiting, key=rank)
        own, name = completed(variable), variable.name
        borders = [r for f in own if isinstance(f, Relation) for r in _solutions(f, variable)]
        specials = [r for f in _tight(problem) for r in _solutions(f, variable) if r.names <= chosen]
        marks = tuple(borders), tuple(specials[:_MOST_SPECIALS]), _levels(problem, variable)
        stages.append(Stage(variable, tuple(own), formulas.get(name), *marks))
        waiting.remove(variable)
        chosen.add(name)
    return tuple(stages)


def lone_stage(variable: Variable, facts: tuple[Fact, ...]) -> Stage:
    """For choosing one variable again, when all the others have their values."""
    borders = [root for fact in facts if isinstance(fact, Relation) for root in _solutions(fact, variable)]
    return Stage(variable, facts, None, tuple(borders), (), ())


def _solutions(relation: Relation, variable: Variable) -> tuple[Term, ...]:
    if variable.shape or variable.name not in names_in(relation) or not compares_numbers(relation):
        return ()
    return roots(relation.left, relation.right, variable.name)


def _levels(problem: Problem, variable: Variable) -> tuple[Term, ...]:
    if variable.shape or variable.integer:
        return ()
    same = {other.name: variable.term for other in problem.variables if not (other.shape or other.integer)}
    return tuple(
        root
        for fact in problem.assumptions
        if isinstance(fact, Relation) and fact.op == "==" and compares_numbers(fact)
        for root in roots(substitute(fact.left, same), substitute(fact.right, same), variable.name)
        if not root.names
    )


def _can_meet(fact: Fact, variable: Variable) -> bool:
    if variable.shape:
        inequality = isinstance(fact, Relation) and fact.op != "=="
        return inequality or all(is_affine(side, variable.name) for side in sides(fact))
    return isinstance(fact, Relation) and bool(_solutions(fact, variable))


def _tight(problem: Problem) -> list[Relation]:
    facts = dict.fromkeys(fact for link in problem.links for way in ways(link) for fact in way)
    found = [f for f in facts if isinstance(f, Relation) and (f.op != "==" or f not in problem.links)]
    for part in subterms(*(side for fact in facts for side in sides(fact)), under_binders=False):
        match part:
            case Apply("/", (_, inner)) | Apply("abs" | "sqrt" | "log", (inner,)):
                found.append(Relation("==", inner, ZERO))
            case Apply("min" | "max" | "delta", (x, y)):
                found.append(Relation("==", x, y))
    return found


def _eliminate(problem: Problem, random: Random, kept: Collection[str]) -> tuple[dict[str, Term], list[Fact]]:
    """Solve each equality between numbers for a variable; and what the other givens then say of the rest."""
    formulas: dict[str, Term] = {}
    facts = [fact for fact in problem.assumptions if isinstance(fact, Relation) and compares_numbers(fact)]
    matrices = {variable.name for variable in problem.variables if variable.shape}
    implied: list[Fact] = []
    while equalities := [fact for fact in facts if fact.op == "==" and fact.left != fact.right]:
        choices = [
            (len(found), variable.integer, random.random(), equality, variable.name, random.choice(found))
            for equality in equalities
            for variable in problem.variables
            if variable.name not in kept and not (variable.integer and names_in(equality) & matrices)
            if (found := _solutions(equality, variable))
        ]
        if not choices:
            break
        *_, equality, name, formula = min(choices, key=lambda choice: choice[:3])
        formulas[name] = formula
        rewritten = (with_value(fact, name, formula) for fact in facts if fact != equality)
        facts = [fact for fact in rewritten if isinstance(fact, Relation)]
        implied = [*facts]
    return formulas, implied


def is_compound(fact: Fact) -> bool:
    return isinstance(fact, Property) and is_joined(as_term(fact))


def ways(fact: Fact, holds: bool = True) -> list[list[Fact]]:
    """How it can hold: each way is some facts with no connective. A failing property is left to chance."""
    if not is_joined(whole := as_term(fact)):
        return [[fact] if holds else [denial(fact)] if isinstance(fact, Relation) else []]
    first, second = operands(whole)
    lefts, rights = ways(first, holds != (whole.op == "=>")), ways(second, holds)
    if (whole.op == "and") != holds:
        return lefts + rights
    return [left + right for left, right in islice(product(lefts, rights), MOST_WAYS)]


def narrowed(problem: Problem, number: int) -> Problem:
    """With one way of meeting each given. In every other round, also with what chance would never bring about
    of a way in which the claim fails: the equation before a `=>`, say."""
    wished: list[Fact] = []
    for choices in map(ways, filter(is_compound, problem.assumptions)):
        number, place = divmod(number, len(choices))
        wished += choices[place]
    failures = [way for link in filter(is_compound, problem.links) for way in ways(link, holds=False)]
    if failures and number % 2:
        way = failures[number // 2 % len(failures)]
        wished += [fact for fact in way if isinstance(fact, Property) or fact.op == "=="]
    return replace(problem, assumptions=(*wished, *problem.assumptions))
