"""Points with members for the unknowns: first numbers and matrices, then functions and sets, then the rest."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from random import Random

from flint import fmpq, fmpq_mat

from verify.language.fact_terms import as_fact, as_term, held, is_joined, names_in
from verify.language.problem import Problem, Variable
from verify.language.shapes import tidy
from verify.language.term_parts import is_a
from verify.language.tree import (
    ONE,
    OUTCOME,
    Apply,
    Binder,
    Fact,
    Property,
    Relation,
    Term,
    Unknown,
    apply,
    children,
)
from verify.numeric.arithmetic import NOUGHT, UNIT, OutOfReach, Undefined, Unsure, Value, entries_of, size_of
from verify.numeric.balls import middle_of
from verify.numeric.evaluate import Budget, Evaluation, Point
from verify.numeric.facts import QUICK, admits
from verify.numeric.givens.plans import lone_stage
from verify.numeric.members.member_evaluation import MemberEvaluation
from verify.numeric.members.processes import with_processes
from verify.numeric.members.recipes import (
    EXTREMES,
    Demands,
    Recipe,
    box_from,
    function_from,
    random_recipe,
    slow_profile,
)
from verify.numeric.members.separable import Axes, Disc, Function
from verify.numeric.sampling import Draw, Sampler

_CLASSES = ("convex", "strongly convex", "differentiable", "smooth", "lipschitz")
_LARGEST_SIZE = 12
_PASSES = 3
_RADII = (UNIT, fmpq(2), fmpq(1, 2))


@dataclass(frozen=True)
class Cast:
    """All that a point is made from, so that a search can change one part and keep the others."""

    how: Draw
    plain: Point  # the numbers and matrices
    recipes: Mapping[str, Recipe]
    seed: int
    stretch: fmpq = UNIT  # of the first terms of sequences, and of random values


def _is_quantified(fact: Fact) -> bool:
    if isinstance(fact, Property) and is_joined(fact.term):
        return any(_is_quantified(as_fact(part)) for part in children(fact.term))
    return isinstance(held(fact), Binder)


class Caster(Sampler):
    """As a Sampler it knows the givens without unknowns."""

    def __init__(self, whole: Problem) -> None:
        self.whole = whole
        unknowns = [variable.unknown for variable in whole.variables if variable.unknown]
        self.shaped = [unknown for unknown in unknowns if unknown.kind in ("function", "set")]
        self.has_processes = len(unknowns) > len(self.shaped)
        variables = tuple(variable for variable in whole.variables if not variable.unknown)
        plain = {variable.name for variable in variables}
        known = plain | {unknown.name for unknown in self.shaped}
        facts = [fact for fact in whole.assumptions if names_in(fact) <= known and not _is_quantified(fact)]
        self.facts = facts
        self.mixed = [fact for fact in facts if not names_in(fact) <= plain]
        quantified = (fact for fact in whole.assumptions if _is_quantified(fact) and names_in(fact) <= known)
        # Such a given about a function is certified in dimension 1, and seldom above it.
        self.prefers_a_line = any(not names_in(fact) <= plain for fact in quantified)
        self.sizes = frozenset().union(*(v.term.names - {v.name} for v in whole.variables))
        links = [link for link in whole.links if OUTCOME.name not in names_in(link)]
        assumptions = tuple(fact for fact in facts if fact not in self.mixed)
        relations = tuple(link for link in links if isinstance(link, Relation) and names_in(link) <= plain)
        super().__init__(replace(whole, variables=variables, assumptions=assumptions, links=relations))

    def cast(self, how: Draw, number: int, budget: Budget) -> Cast | None:
        """The first few numbers stand for the extreme members."""
        # A counterexample seldom needs many dimensions, while it may need many steps.
        is_small = how.reach > 3 or (self.prefers_a_line and number % 8 != 5)
        small = {name: fmpq(1 + (number % 8 == 3)) for name in self.sizes} if is_small else {}
        plain = self.draw(replace(how, preferred=small), budget) if small else None
        if plain is None and (plain := self.draw(how, budget)) is None:
            return None
        at, recipes = MemberEvaluation(QUICK, plain, budget), {}
        counts = (plain[v.name] for v in self.problem.variables if v.integer and v.name not in self.sizes)
        steps = max(map(abs, counts), default=NOUGHT)
        for unknown in self.shaped:
            if (size := at.dimension(unknown.size)) > _LARGEST_SIZE:
                return None
            if steps and number >= len(EXTREMES) and self.random.random() < (0.8 if steps > 5 else 0.4):
                recipes[unknown.name] = Recipe((slow_profile(steps, self.random),) * size)
                continue
            is_extreme = number < len(EXTREMES)
            recipes[unknown.name] = (
                Recipe((EXTREMES[number],) * size) if is_extreme else random_recipe(size, self.random)
            )
        if not self.has_processes or number < len(EXTREMES):
            return Cast(how, plain, recipes, number)
        # A slow method is at its worst from a start about as many steps away as it takes.
        stretches = (UNIT, UNIT, UNIT, UNIT, NOUGHT, fmpq(1, 10), fmpq(1, 100), fmpq(2 * how.reach + 3))
        return Cast(how, plain, recipes, number, self.random.choice(stretches))

    def point(self, cast: Cast, budget: Budget) -> Point | None:
        """A point that certainly meets every given, or None if the cast gives none."""
        random, point = Random(cast.seed), dict(cast.plain)
        if not admits(self.problem.assumptions, point, budget):  # a search has changed one value
            if (repaired := self.draw(Draw(plan=cast.seed, preferred=point), budget)) is None:
                return None
            point = dict(repaired)
        at = MemberEvaluation(QUICK, point, budget)
        for variable in self.problem.variables:
            if variable.shape and tuple(map(at.dimension, variable.shape)) != size_of(point[variable.name]):
                return None
        for unknown in self.shaped:
            point[unknown.name] = self._member(unknown, cast, MemberEvaluation(QUICK, point, budget))
        for _ in range(_PASSES):
            mended = [self._mend(fact, point, cast.how, random, budget) for fact in self.mixed]
            if not any(mended):
                break
        found = with_processes(self.whole, MemberEvaluation(QUICK, point, budget), cast.stretch, random)
        is_admitted = found is not None and admits(self.whole.assumptions, found, budget, MemberEvaluation)
        return found if is_admitted else None

    def _member(self, unknown: Unknown, cast: Cast, at: Evaluation) -> Value:
        recipe = cast.recipes[unknown.name]
        demands, centre = Demands(), [NOUGHT] * len(recipe.profiles)
        if at.dimension(unknown.size) != len(centre):
            raise Undefined("the recipe is for another size")
        for term in map(as_term, self.mixed):
            match term:
                case Apply(op, (subject, *parameters)) if subject == unknown and op in _CLASSES:
                    if all(parameter.names <= at.values.keys() for parameter in parameters):
                        _demand(demands, op, *map(at.value, parameters))
                case _ if not demands.is_centred and (anchor := _anchor(term, unknown)):
                    entries = entries_of(at.value(anchor)) if anchor.names <= at.values.keys() else [None]
                    if all(type(entry) is fmpq for entry in entries):
                        centre = entries
                        demands.is_centred = is_a(term, "minimizes") or cast.seed % 3 > 0
        axes = Axes(tuple(centre), recipe.is_turned, tidy(unknown.size) == ONE)
        if unknown.kind == "set" and len(centre) > 1 and cast.seed % 4 == 2 and not self.has_processes:
            return Disc(Axes(axes.centre), _RADII[cast.seed % len(_RADII)])
        return function_from(recipe, axes, demands) if unknown.kind == "function" else box_from(recipe, axes)

    def _mend(self, fact: Fact, point: dict[str, Value], how: Draw, random: Random, budget: Budget) -> bool:
        """Change one value so that the fact holds, if it does not. Whether one was changed."""
        if admits([fact], point, budget):
            return False
        at = MemberEvaluation(QUICK, point, budget)
        free = [v for v in self.problem.variables if v.name in names_in(fact) - self.sizes]
        for variable in free:
            value = _solved(as_term(fact), variable.term, at, random)
            if type(value) is fmpq_mat and not variable.shape:
                value = value[0, 0]
            if type(value) in (fmpq, fmpq_mat):
                point[variable.name] = value
                return True
        for name, function in _adjusted(as_term(fact), at, random):
            kept = [f for f in self.mixed if name in names_in(f) and admits([f], point, budget)]
            if admits([fact, *kept], {**point, name: function}, budget):
                point[name] = function
                return True
        if isinstance(fact, Relation):
            for variable in random.sample(free, len(free)):
                if (value := self._redrawn(variable, fact, how, at, random)) is not None:
                    point[variable.name] = value
                    return True
        return False

    def _redrawn(self, variable: Variable, fact: Fact, how: Draw, at: Evaluation, random: Random) -> Value:
        """A value that meets the fact, and the other givens that hold so far; or None."""
        name, point = variable.name, at.values
        kept = [f for f in self.facts if name in names_in(f) and admits([f], point, at.budget)]
        stage = lone_stage(variable, (fact, *(f for f in kept if f != variable.declaration)))
        others = MemberEvaluation(QUICK, {key: x for key, x in point.items() if key != name}, at.budget)
        outer, self.random = self.random, random
        try:
            for value in self._candidates(stage, replace(how, style="simple", preferred={}), others):
                if admits([fact, *kept], {**point, name: value}, at.budget):
                    return value
        except OutOfReach:
            raise
        except (Undefined, Unsure):
            pass
        finally:
            self.random = outer
        return None


def _anchor(given: Term, unknown: Unknown) -> Term | None:
    """A point that the given makes special: a minimiser, or one at which a gradient or a prox is prescribed."""
    match given:
        case Apply("minimizes", (point, subject)) if subject == unknown:
            return point
        case Apply("subgradient", (_, subject, point)) if subject == unknown:
            return point
        case Apply("==", sides):
            for side, other in (sides, sides[::-1]):
                match side:
                    case Apply("grad", (subject, point)) if subject == unknown:
                        return point
                    case Apply("+" | "-", parts):
                        anchors = (_anchor(apply("==", part, other), unknown) for part in parts)
                        return next(filter(None, anchors), None)
                if unknown.name in side.names and other.names <= side.names and other in _leaves(side):
                    return other
    return None


def _leaves(term: Term) -> Iterator[Term]:
    yield term
    for arg in term.args if isinstance(term, Apply) else ():
        yield from _leaves(arg)


def _solved(given: Term, variable: Term, at: Evaluation, random: Random) -> Value:
    """The value that the given hands to this variable, if it has such a form."""
    match given:
        case Apply("minimizes", (point, Unknown(name))) if point == variable:
            return at.values[name].some_minimiser(QUICK, random)
        case Apply("subgradient", (slope, Unknown(name), point)) if slope == variable:
            return at.values[name].some_subgradient(QUICK, at.value(point), random)
        case Apply("in", (point, subject)) if point == variable:
            return at.value(apply("proj", subject, point))
        case Apply("==", sides) if variable in sides:
            other = sides[sides[0] == variable]
            return None if variable in _leaves(other) else at.value(other)
    return None


def _adjusted(given: Term, at: Evaluation, random: Random) -> Iterator[tuple[str, Function]]:
    """Functions with a constant or a linear function added, of which one may meet the given."""
    match given:
        case Apply("==", (point, Apply("prox", (subject, step, start)))) | Apply(
            "==", (Apply("prox", (subject, step, start)), point)
        ):
            yield from _adjusted(apply("subgradient", (start - point) / step, subject, point), at, random)
            return
        case Apply("subgradient", (slope, Unknown(name), point)):
            wanted, names = at.value(slope), [name]
            present = at.values[name].some_subgradient(QUICK, at.value(point), random)
        case Apply("==", (left, right)):
            wanted, present = at.value(left), at.value(right)
            names = [name for name in sorted(given.names) if isinstance(at.values[name], Function)]
        case _:
            return
    if not all(type(x) in (fmpq, fmpq_mat) for x in (wanted, present)):
        return
    for name in random.sample(names, len(names)):
        function = at.values[name]
        for change in (wanted - present, present - wanted):
            if type(change) is fmpq:
                yield name, replace(function, level=function.level + change)
            if len(entries_of(change)) == len(function.profiles):
                yield name, function.tilted(QUICK, change)


def _demand(demands: Demands, name: str, parameter: Value = NOUGHT) -> None:
    if type(parameter) is not fmpq:  # a rational on the safe side of it
        margin = 1 + fmpq(1 if name == "strongly convex" else -1, 10**6)
        parameter = middle_of(parameter) * margin
    least = {"convex": NOUGHT, "strongly convex": parameter, "smooth": -parameter}.get(name)
    if least is not None:
        demands.least = least if demands.least is None else max(least, demands.least)
    if name == "smooth":
        demands.most = parameter if demands.most is None else min(parameter, demands.most)
    if name == "lipschitz":
        demands.steepest = parameter if demands.steepest is None else min(parameter, demands.steepest)
    demands.is_differentiable |= name in ("differentiable", "smooth")
